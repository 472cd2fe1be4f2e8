"""The database's definition: a table per event type from the .avsc files, then the .sql files."""

import hashlib
import re
from collections.abc import Iterator
from functools import cache, reduce
from importlib import metadata

import duckdb

from strikebook.projections.definition.models import SQL_FOLDER, expanded
from strikebook.projections.definition.scripts import script
from strikebook.schemas import records
from strikebook.schemas.values import prices

EVERYTHING = 1 << 62  # beyond any event's number

# In the order in which they build on each other.
_SCRIPTS = (
    "macros state reference trading complex orders auctions audit quoting loads cutoffs terms "
    "positions money"
)
# Any DuckDB client can call these models with a date.
REPORTS = (
    "position_report position_snapshot position_exclusions limit_report intraday_breaches "
    "hedge_report exercise_report check_report"
)
# A class that no command has set has the schema's defaults, and the reports need these.
_CLASS_DEFAULTS = ("position_limit", "report_threshold", "hedge_threshold", "otc_limit_multiple")

# Raise this when building/terms.py would fill its tables differently.
_VERSION_OF_TERMS = 3

_UNIT_TYPES = {
    "price": f"DECIMAL(18,{prices.PRICE_PLACES})",
    "delta": f"DECIMAL(18,{prices.DELTA_PLACES})",
    "millionths": f"DECIMAL(18,{prices.MILLIONTHS_PLACES})",
    "time": "TIMESTAMP_NS",
    "time_of_day": "TIME",
    "date": "DATE",
}
_KIND_TYPES = {"long": "BIGINT", "boolean": "BOOLEAN", "string": "VARCHAR", "enum": "VARCHAR"}
# One `unchanged_loaded` event stands for many rows of another type's table.
_NOT_EVENTS = {"holding_loaded": " ANTI JOIN log.unchanged_loaded USING (shard, seq)"}
_SHARD = "The shard whose matcher recorded the event."

# The comment above a view or table documents it, and the one beside a column documents that.
_RELATION = re.compile(r"((?:^--.*\n)+)CREATE (VIEW|TABLE) (\S+) \(\n((?: .*\n)+)\)", re.M)
_COLUMN = re.compile(r'^ +("?\w+"?).*? -- (.*(?:\n +-- .*)*)', re.M)


def column_type(field: records.Field) -> str:
    item = _UNIT_TYPES.get(field.unit) or _KIND_TYPES[field.kind]
    return f"{item}[]" if field.array else item


def definition() -> str:
    scripts = [script(f"tables/{name}") for name in _SCRIPTS.split()]
    comments = [comment for text in scripts for comment in _comments(text)]
    reports = [
        f"CREATE MACRO {name}(day, restated := false) AS TABLE "
        f"WITH asked AS (SELECT day::DATE AS date, restated AS restated) FROM {{{{ {name} }}}};"
        for name in REPORTS.split()
    ]
    parts = [*_event_tables(), *_constants(), *scripts, *reports, *comments]
    return expanded("\n".join(parts))


@cache
def fingerprint() -> str:
    """Returns a hash that changes whenever the tables would be built differently."""
    parts = [*_event_tables(), *_constants(), REPORTS, str(_VERSION_OF_TERMS)]
    # Another DuckDB may spell a stored view otherwise, which would look like an edit.
    parts += [duckdb.__version__, metadata.version("holidays")]
    parts += [path.read_text("utf-8") for path in sorted(SQL_FOLDER.rglob("*.sql"))]
    return hashlib.sha256("".join(parts).encode()).hexdigest()


def _constants() -> Iterator[str]:
    yield "CREATE SCHEMA state;"
    yield f"CREATE MACRO state.everything() AS {EVERYTHING};"
    [class_set] = (each for each in records.records("events") if each.type == "class_set")
    for field in class_set.fields:
        if field.name in _CLASS_DEFAULTS:
            yield f"CREATE MACRO state.default_{field.name}() AS {field.default}::BIGINT;"


def _comment(kind: str, name: str, text: str) -> str:
    quoted = text.replace("'", "''")
    return f"COMMENT ON {kind} {name} IS '{quoted}';"


def _event_tables() -> Iterator[str]:
    yield "CREATE SCHEMA log;"
    for record in records.records("events"):
        table = f"log.{record.type}"
        columns = ", ".join(f'"{field.name}" {column_type(field)}' for field in record.fields)
        yield f"CREATE TABLE {table} (shard INTEGER, {columns});"
        yield _comment("TABLE", table, record.doc)
        yield _comment("COLUMN", f"{table}.shard", _SHARD)
        for field in record.fields:
            yield _comment("COLUMN", f'{table}."{field.name}"', field.doc)
    selects = [
        f"SELECT shard, seq, time, '{record.type}' AS type, command_seq FROM log.{record.type}"
        + _NOT_EVENTS.get(record.type, "")
        for record in records.records("events")
    ]
    # One long UNION is stored as a balanced tree, and DuckDB 1 streams only some rows of that.
    union = reduce(lambda before, select: f"FROM ({before}) UNION ALL {select}", selects)
    yield f"CREATE VIEW events AS {union};"
    yield _comment("VIEW", "events", "Every event. Its other fields are in the table log.<type>.")
    yield _comment("COLUMN", "events.shard", _SHARD)
    yield _comment("COLUMN", "events.type", "The event's type.")
    for field in records.records("events")[0].fields[:3]:
        yield _comment("COLUMN", f"events.{field.name}", field.doc)


def _comments(text: str) -> Iterator[str]:
    for header, kind, name, columns in _RELATION.findall(text):
        yield _comment(kind, name, " ".join(line[3:] for line in header.splitlines()))
        for column, doc in _COLUMN.findall(columns):
            yield _comment("COLUMN", f"{name}.{column}", re.sub(r"\n +--", "", doc))
