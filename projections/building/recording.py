"""What the projector works out as events arrive: changes to holdings, and the loads in force."""

import duckdb

from strikebook.projections.building import cutoffs, days, terms
from strikebook.projections.definition import scripts
from strikebook.projections.definition.memory import sparing
from strikebook.projections.definition.runner import Runner
from strikebook.projections.definition.schema import EVERYTHING
from strikebook.schemas.routing import LOADS_SHARD

_MOVES_BETWEEN_DAYS = {
    "position_set",
    "away_filled",
    "exercised",
    "trade_corrected",
    "holding_adjusted",
}
_DAY_EVENTS = {"day_opened", "day_closed", "finalized"}
_BEARS_ON_TERMS = _DAY_EVENTS | {
    "loaded",
    "unloaded",
    "contract_loaded",
    "class_set",
    "series_listed",
    "root_set",
    "class_adjusted",
    "otc_position_set",
    "exercised",
}
_SCRIPT_BY_KIND = {"holdings": "recording/statements", "fills": "recording/fills"}


def record(
    connection: duckdb.DuckDBPyConnection, after: dict[int, int], types: dict[int, set[str]]
) -> None:
    """Bring `state` up to date with some shards' events after their numbers, of these types."""
    every = set().union(*types.values())
    if "unchanged_loaded" in every:
        record_unchanged(connection, after.get(LOADS_SHARD, EVERYTHING))
    if every.isdisjoint(_BEARS_ON_TERMS | _MOVES_BETWEEN_DAYS):
        return
    shards = cutoffs.read_days(connection)
    last_old = [after.get(number, EVERYTHING) for number in range(len(shards))]
    if "position_set" in every and "restamped" in every:
        scripts.run(connection, "recording/outdated", {"after": last_old})
    moved = [n for n, own in types.items() if own & {"day_closed", *_MOVES_BETWEEN_DAYS}]
    days.record(connection, shards, {number: after[number] for number in moved})
    if "loaded" in every or "unloaded" in every:
        _record_loads(connection, after[LOADS_SHARD])
    if every & _DAY_EVENTS:
        cutoffs.record(connection, shards)
    if every & _BEARS_ON_TERMS:
        terms.record(connection, last_old)
    only_loads = every & (_BEARS_ON_TERMS | _MOVES_BETWEEN_DAYS) <= {"loaded", "unloaded"}
    _record_carried(connection, last_old[LOADS_SHARD], only_loads)


def record_unchanged(connection: duckdb.DuckDBPyConnection, after: int) -> None:
    earlier = scripts.execute(connection, "recording.earlier_statements", after=after).fetchall()
    for load, attempt, lines in earlier:
        with sparing(connection, lines):
            values = {"after": after, "load": load, "attempt": attempt}
            scripts.run(connection, "recording/unchanged", values)


def _record_carried(connection: duckdb.DuckDBPyConnection, after: int, only_loads: bool) -> None:
    scripts.run(connection, "recording/carried", {"after": after, "only_loads": only_loads})
    [(days,)] = connection.fetchall()
    if days:
        connection.execute(
            f"INSERT INTO state.carried {Runner(connection).query('carried_amounts')}"
        )


def _record_loads(connection: duckdb.DuckDBPyConnection, after: int) -> None:
    entries = scripts.execute(connection, "recording.load_entries", after=after).fetchall()
    for seq, load, attempt, kind, source in entries:
        entry = {"seq": seq, "load": load, "attempt": attempt, "source": source}
        if kind in _SCRIPT_BY_KIND:
            scripts.run(connection, _SCRIPT_BY_KIND[kind], entry)
        scripts.run(connection, "recording/names", entry)
