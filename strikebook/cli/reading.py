"""The commands that read a ledger."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from strikebook.cli.options import counted, format_option, ledger_option, open_ledger, say
from strikebook.cli.output import print_record, print_table
from strikebook.ledger import Ledger
from strikebook.replaying import Replay

if TYPE_CHECKING:
    import pyarrow

output_option = click.option("--output", metavar="FILE", help="Write here, not to standard output.")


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

    The hash chain has no key, so it proves history only against a digest kept elsewhere.
    """
    ledger = open_ledger(folder)
    print_replay(ledger.replay(date=date, expect=expect))
    if date is None and (lag := ledger.status().match_lag):
        say(f"Not covered: {counted(lag, 'command')} that `strikebook match` has yet to answer.")


@click.command()
@click.argument("query")
@ledger_option
@format_option
@output_option
def sql(query: str, folder: Path, style: str, output: str | None) -> None:
    """Run read-only SQL on the projections.

    The main tables are trades, orders, top_of_book, positions and events. Times are UTC, and
    new_york(time) converts them.
    """
    print_table(open_ledger(folder).sql(query), style, output)


@click.group()
def report() -> None:
    """Regulatory reports on a closed day."""


@report.command()
@click.option("--date", required=True, metavar="DATE", help="The trading date.")
@click.option("--snapshot", is_flag=True, help="List all that is reportable, not only changes.")
@ledger_option
@format_option
@output_option
def positions(date: str, snapshot: bool, folder: Path, style: str, output: str | None) -> None:
    """Large positions, Rule 415(a).

    Lists the holders with 200 or more contracts on one side of one underlying, counting accounts
    that act in concert together. The table masks tax ids; CSV and JSON hold them whole.
    """
    print_positions(open_ledger(folder), date, snapshot, style, output)


def print_replay(result: Replay) -> None:
    counts = f"{counted(result.commands, 'command')} and {counted(result.events, 'event')}"
    print(f"Replayed {counts}: identical.\ndigest {result.digest}")


def print_positions(
    ledger: Ledger, date: str, snapshot: bool, style: str, output: str | None
) -> None:
    table = ledger.report_positions(date, snapshot=snapshot)
    print_table(_masked(table) if style == "table" else table, style, output)
    if ledger.sql("FROM days WHERE date = ? AND status = 'provisional'", [date]).num_rows:
        say(f"Provisional: {date} was closed so that it can resume, and later rows would count.")
    columns = [table[name].to_pylist() for name in ("account", "name", "address", "tax_id")]
    if lacking := sorted({row[0] for row in zip(*columns, strict=True) if None in row}):
        names = ", ".join(map(repr, lacking[:10])) + (", ..." if len(lacking) > 10 else "")
        say(f"No name, address or tax id for {counted(len(lacking), 'account')}: {names}")


def _masked(table: "pyarrow.Table") -> "pyarrow.Table":
    ids = [each and each[-4:].rjust(len(each), "*") for each in table["tax_id"].to_pylist()]
    return table.set_column(table.column_names.index("tax_id"), "tax_id", [ids])


COMMANDS = [status, replay, sql, report]
