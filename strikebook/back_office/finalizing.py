"""`finalize`: from its entry on, the reports of a day and of all earlier days never change."""

import datetime
from typing import TYPE_CHECKING

from strikebook.logs.base import command_batch
from strikebook.projections.definition import scripts
from strikebook.schemas.entries import encode
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated import commands
from strikebook.schemas.values.times import calendar_date
from strikebook.services.pipeline import Pipeline

if TYPE_CHECKING:
    import duckdb

# `finalize` cannot be undone, and a mistyped month moves a date by at least this much.
DAYS_THAT_LOOK_MISTYPED = 28


def finalize(pipeline: Pipeline, date: int, allow_gap: bool) -> None:
    pipeline.catch_up()
    with pipeline.reading() as connection:
        shards = shards_to_tell(connection, len(pipeline.shards), date, allow_gap)
    if shards:
        with pipeline.answering():
            tell(pipeline, shards, date)
        with pipeline.reading() as connection:
            _standing(connection, calendar_date(date))  # raises if a day opened meanwhile


def shards_to_tell(
    connection: "duckdb.DuckDBPyConnection", shards: int, date: int, allow_gap: bool
) -> list[int]:
    """Refuses a day that cannot be made final. There are none to tell if it is final already."""
    day = calendar_date(date)
    status, known, told = _standing(connection, day)
    # After a crash, only the shards that lack the entry get it, so the digest is as for one run.
    if status == "closed" and len(told) in (0, shards):
        return []
    if known is not None and (day - known).days >= DAYS_THAT_LOOK_MISTYPED and not allow_gap:
        raise InputError(
            f"{day} is {(day - known).days:,} days after {known}, the latest date that the ledger "
            "knows, and `finalize` cannot be undone; if the date is right, give --allow-gap"
        )
    # The loads' shard is last, so that a crash leaves the day open to every correction.
    return [number for number in reversed(range(shards)) if number not in told]


def tell(pipeline: Pipeline, shards: list[int], date: int) -> None:
    batch = command_batch([encode(commands.Finalize(time=0, date=date))])
    for number in shards:
        pipeline.shards[number].commands.send(batch)


def _standing(
    connection: "duckdb.DuckDBPyConnection", day: datetime.date
) -> tuple[str, datetime.date | None, list[int]]:
    """Returns the day's status, the ledger's latest date, and the shards with this `finalize`."""
    found = scripts.execute(connection, "back_office.day_to_finalize", day=day)
    [(status, known, opened, told)] = found.fetchall()
    if status == "open":
        raise InputError(f"{min(day, opened)} is still open; it needs its close_day first")
    return status, known, told
