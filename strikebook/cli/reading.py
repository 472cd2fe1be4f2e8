"""The commands that read a ledger."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from strikebook.cli.options import (
    format_option,
    known_at_option,
    ledger_option,
    open_ledger,
    say,
    say_when,
    table_options,
)
from strikebook.cli.output.printing import print_record, print_table
from strikebook.cli.service import follow_option, metrics_option, running_as_service
from strikebook.history.replaying import Replay, identical
from strikebook.history.status import not_covered


@click.command()
@ledger_option
@format_option
def status(folder: Path, style: str) -> None:
    """Show the ends of the logs, the lag, the days and the digest."""
    print_record(asdict(open_ledger(folder).status()), style)


@click.command()
@ledger_option
@click.option("--date", metavar="DATE", help="Replay one day, from the close before it.")
@click.option("--expect", metavar="DIGEST", help="Fail unless the replay ends at this digest.")
def replay(folder: Path, date: str | None, expect: str | None) -> None:
    """Match the commands again and compare every event byte.

    `verify` does this, and also checks the checkpoints, the snapshots and the projections.
    """
    ledger = open_ledger(folder)
    print_replay(ledger.replay(date=date, expect=expect))
    if date is None and (lag := ledger.status().match_lag):
        say(not_covered(lag))


@click.command()
@click.argument("query")
@known_at_option
@table_options()
def sql(query: str, known_at: str | None, folder: Path, style: str, output: str | None) -> None:
    """Run read-only SQL on the projections.

    The main tables are trades, orders, top_of_book, positions and events. Times are UTC:
    new_york(time) gives New York's clock, and utc('TEXT') reads a time that has an offset.
    """
    print_table(table := open_ledger(folder).sql(query, known_at=known_at), style, output)
    say_when(table)


@click.command()
@click.option("--into", required=True, metavar="DIR", help="A new folder, or an earlier export.")
@click.option(
    "--shard", type=int, metavar="N", help="Only this shard's `log` tables, from its events."
)
@follow_option
@click.option(
    "--every",
    type=float,
    metavar="SECONDS",
    help="With --follow, how often to write files. The default is 10.",
)
@metrics_option
@ledger_option
@format_option
def export(into: str, folder: Path, style: str, **options: Any) -> None:
    """Write every public table as Parquet, in DIR/TABLE/date=D/ where it has a date.

    Run again, it writes only what has changed. With --shard or --follow it adds the `log` tables
    alone, with no DuckDB file, to a dataset that several machines can share.
    """
    if options["follow"]:
        with running_as_service() as stop:
            open_ledger(folder).export(into, stop=stop, **options)
    else:
        print_record(asdict(open_ledger(folder).export(into, **options)), style)


def print_replay(result: Replay) -> None:
    print(f"{identical(result)}\ndigest {result.digest}")
