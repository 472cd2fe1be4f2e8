"""The DuckDB file, as other programs open it."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pytest

from strikebook import Ledger, LedgerError, StaleWarning
from strikebook.producers.simulator import simulate
from strikebook.projections.definition.portable import portable
from support import rows_of, slow_but
from support.rows import CALL, day, order, reference, write_jsonl

# Prints how many rows each view and report has, and a hash of them.
READER = """
import duckdb, hashlib, json, sys
path, prefix, left_out = sys.argv[1:]
client = duckdb.connect() if prefix else duckdb.connect(path, read_only=True)
if prefix:
    client.execute(f"ATTACH '{path}' AS other (READ_ONLY)")
ours = "NOT internal AND schema_name = 'main'"
names = client.execute(f"SELECT view_name FROM duckdb_views() WHERE {ours}").fetchall()
sources = [prefix + name for (name,) in names if name != left_out]
sources += [f"(SELECT {prefix}new_york({prefix}utc('2014-06-05T10:00:00.123456789-04:00')) AS t)"]
found = {}
def read(source):
    query = f"SELECT columns(*)::VARCHAR FROM {source}"
    rows = sorted(map(str, client.execute(query).fetchall()))
    found[source.replace("other.", "")] = [len(rows), hashlib.md5(str(rows).encode()).hexdigest()]
for source in sources:
    read(source)
if prefix:
    client.execute("USE other")
ours += " AND function_type = 'table_macro'"
macros = f"SELECT function_name FROM duckdb_functions() WHERE {ours}"
for (name,) in client.execute(macros).fetchall() if not left_out else ():
    read(f"{name}('2014-06-05')")
print(json.dumps(found))
"""
CLIENTS = [("1.2", ""), ("1.2", "other."), ("1.4", "other."), ("1.4", ""), ("2", "other.")]
HOLDER = "import duckdb, sys; c = duckdb.connect(sys.argv[1], True); print(flush=True); input()"
PAIR = [order("s", "sell", 5, "1.00", "EAM2"), order("b", "buy", 5, "1.00"), order("x", "buy", 0)]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    with Ledger.open(tmp_path_factory.mktemp("outside")) as ledger:
        ledger.run(simulate(1, 3000, days=2))
        ledger.load("holdings", [{"account": "A", "series": CALL, "qty": 500}], date="2014-06-05")
    return ledger.folder / "projections.duckdb"


def read(file, client, prefix, left_out=""):
    command = [sys.executable, "-c", READER, file, prefix, left_out]
    return json.loads(subprocess.check_output(command, env={"PYTHONPATH": client}, timeout=300))


@pytest.fixture(scope="module")
def as_we_read_it(file):
    return read(file, "", "")


@pytest.mark.slow
@pytest.mark.xdist_group("outside")  # so that the ledger is made once
@pytest.mark.parametrize(("version", "prefix"), slow_but(CLIENTS, *CLIENTS[:3]))
def test_each_version_reads_the_same_rows(file, as_we_read_it, version, prefix):
    client = Path(sys.prefix, f"duckdb-{version}")
    if version != "2" and not client.is_dir() and not os.environ.get("CI"):
        pytest.skip(f"`make test` installs DuckDB {version}")
    assert client.is_dir() == (version != "2")
    # DuckDB 1.2 takes minutes to plan this view, and the reports.
    found = read(file, client, prefix, "position_changes" * (version == "1.2"))
    assert len(found) > 15
    assert found == {name: as_we_read_it[name] for name in found}
    assert all(found[name][0] for name in ("positions", "auctions", "time_quoted", "audit_trail"))


def test_if_becomes_case_and_nothing_else_changes():
    sql = "select if(a, 'if(,', if(f(b, c), [1, 2], diff(x))) -- if(a, b"
    assert portable(sql) == (
        "select (CASE WHEN a THEN 'if(,' ELSE (CASE WHEN f(b, c) THEN [1, 2] ELSE diff(x) END) END)"
        " -- if(a, b"
    )


@contextmanager
def held_by_another_program(path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER, path], **pipes) as holder:
        holder.stdout.readline()
        yield
        holder.communicate(b"\n")


def held_by_this_one(path):
    return duckdb.connect(path, read_only=True)


@pytest.mark.slow
@pytest.mark.parametrize("held", [held_by_another_program, held_by_this_one])
def test_a_reader_delays_the_projections_and_nothing_else(ledger, program, tmp_path, held):
    ledger.run(reference() + day("2014-06-05", *PAIR))
    path = write_jsonl(tmp_path / "friday.jsonl", day("2014-06-06", *PAIR))
    with held(ledger.folder / "projections.duckdb"):
        ran = program("run", path, "--format", "json")
        assert "safe in the log" in ran.stderr
        assert "rebuild" not in ran.stderr
        with pytest.warns(StaleWarning, match="events behind the log.*has it open"):
            assert rows_of(ledger.sql("select count(*) from trades")) == [(1,)]
        commands = ledger.status().commands
        with pytest.raises(LedgerError, match="Close it and try again; nothing was changed"):
            ledger.load("holdings", [{"account": "A", "series": CALL, "qty": 5}], date="2014-06-06")
        assert ledger.status().commands == commands
    totals = json.loads(ran.stdout)
    assert (totals["trades"], totals["contracts"], sum(totals["rejects"].values())) == (1, 5, 1)
    assert totals["digest"] == ledger.status().digest
    assert rows_of(ledger.sql("select count(*) from trades")) == [(2,)]


@pytest.mark.slow
def test_a_plain_attach_keeps_out_readers_too(ledger, real_program, tmp_path):
    ledger.run(reference() + day("2014-06-05", *PAIR))
    path = write_jsonl(tmp_path / "friday.jsonl", day("2014-06-06", *PAIR))
    with duckdb.connect() as client:
        client.execute(f"ATTACH '{ledger.folder}/projections.duckdb' AS ledger")
        assert "safe in the log" in real_program("run", path).stderr
        refusal = real_program("sql", "from trades", status=2).stderr
        assert f"another program has it open (process {os.getpid()})" in refusal
        refusal = real_program("finalize", "--date", "2014-06-09", status=2).stderr
        assert "nothing was changed" in refusal
        projector = real_program.service("project", "--follow").wait_for("retrying")
    projector.wait_for("projected").stop()
    assert len(real_program.csv("sql", "from trades")) == 2


def test_rebuilding_is_advised_only_for_damage(ledger, monkeypatch):
    ledger.run(reference())

    def fail(*arguments, **options):
        raise duckdb.IOException("IO Error: Could not write file: No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(duckdb, "connect", fail)
        with pytest.raises(LedgerError, match=r"No space left on device$"):
            ledger.project()
    path = ledger.folder / "projections.duckdb"
    for damaged in (path.read_bytes()[:20_000], b"not a database"):
        path.write_bytes(damaged)
        with pytest.raises(LedgerError, match="project --rebuild"):
            ledger.sql("from trades")
