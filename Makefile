PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
DEMO := build/demo
SEEDS ?= 0:100
AUDIT_SEEDS ?= 0:5000
TARGETS ?= codec matcher container symbol strategy price time input_file loaded_file \
	fix_client fix_log
SECONDS_EACH ?= 60
PROCESSES ?= 2
SOURCES := pyproject.toml setup.py $(shell find matcher producers projections schemas strikebook \
	-name '*.py' -o -name '*.sql' -o -name '*.avsc' -o -name '*.html' -o -name '*.csv' -o -name '*.toml' \
	-o -name '*.xml' -o -name '*.js' -o -name '*.css')

# The unmarked tests, which need nothing but Python.
QUICK := not (broker or browser or java or slow or faults or installs)

.PHONY: demo check test test-audit test-faults test-installs fuzz lint format generate benchmark clean

# Installs the package as a user would, and runs its demo in a new ledger.
demo: $(DEMO)/.installed
	rm -rf $(DEMO)/ledger
	$(DEMO)/venv/bin/strikebook demo --ledger $(DEMO)/ledger

# `python -m` puts this folder first on the path, so the tests import the source and not a wheel.
check: lint
	STRIKEBOOK_TEST_WITHOUT_PANDAS=1 $(BIN)/python -m pytest --quiet --numprocesses 2 -m "$(QUICK)" $(ARGS)

# The suite runs on the compiled wheel. Its tests of parity also run the source, interpreted.
test: $(VENV)/.installed $(VENV)/duckdb-1.2 $(VENV)/duckdb-1.4 $(VENV)/spark
	$(BIN)/pytest --numprocesses $(PROCESSES) --dist loadgroup $(ARGS)

test-audit: $(VENV)/.installed
	STRIKEBOOK_TEST_SEEDS=$(AUDIT_SEEDS) $(BIN)/pytest --numprocesses 2 -k test_the_latest_edition_is_clean $(ARGS)

test-faults: $(VENV)/.installed
	$(BIN)/pytest -m faults $(ARGS)
	STRIKEBOOK_TEST_SEEDS=$(SEEDS) $(BIN)/pytest --numprocesses 2 -k test_seeded_faults $(ARGS)

test-installs: $(VENV)/.tools
	$(BIN)/python -m pytest -m installs $(ARGS)

# On the interpreted source, which is what atheris can watch.
fuzz: $(VENV)/.tools
	$(BIN)/pip install --quiet atheris==3.0.0
	for target in $(TARGETS); do $(BIN)/python -m ops.fuzz $$target -max_total_time=$(SECONDS_EACH) || exit 1; done

lint: $(VENV)/.tools node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	node_modules/.bin/eslint strikebook/viewer/assets
	$(BIN)/mypy strikebook ops ops/kafka examples
	$(BIN)/lint-imports --no-cache --no-logo

format: $(VENV)/.tools
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

generate: $(VENV)/.tools
	$(BIN)/python ops/generate.py
	$(BIN)/python -m ops.reference

benchmark: $(VENV)/.installed
	$(BIN)/python -m ops.benchmark $(ARGS)

clean:
	rm -rf build dist node_modules $(VENV) *.egg-info

$(VENV)/.tools: requirements-dev.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --requirement requirements-dev.txt
	touch $@

node_modules/.installed: package.json package-lock.json
	npm ci --silent --no-audit --no-fund --ignore-scripts
	touch $@

# Older clients, which must be able to read the projections.
$(VENV)/duckdb-%: | $(VENV)/.tools
	$(BIN)/pip install --quiet --no-deps --target $@ 'duckdb==$*.*'

# It reads the export by shard. It is large, so it stays out of the quick check's way.
$(VENV)/spark: | $(VENV)/.tools
	$(BIN)/pip install --quiet --target $@ pyspark==4.3.0

# Setuptools would put the files of an earlier build into the wheel, so those go first.
$(VENV)/.installed: $(VENV)/.tools $(SOURCES)
	rm -rf build/lib* build/bdist*
	$(BIN)/pip install --quiet --no-build-isolation --no-deps --force-reinstall .
	touch $@

$(DEMO)/.installed: requirements-dev.txt $(SOURCES)
	rm -rf build/lib* build/bdist*
	$(PYTHON) -m venv $(DEMO)/venv
	@echo "Installing. Compiling the matcher takes a minute or two."
	$(DEMO)/venv/bin/pip install --quiet --constraint requirements-dev.txt .
	touch $@
