"""The commands for what is sent to the clearing house."""

from pathlib import Path
from typing import Any

import click

from strikebook.cli.options import (
    allow_gap_option,
    author_options,
    format_option,
    known_at_option,
    ledger_option,
    open_ledger,
    say,
    say_when,
    table_options,
)
from strikebook.cli.output.printing import print_table
from strikebook.schemas.display import counted


@click.command()
@click.option("--date", required=True, metavar="DATE", help="The business day.")
@click.option("--into", required=True, metavar="DIR", help="The folder for the two FIXML files.")
@allow_gap_option
@author_options
@ledger_option
@format_option
def file(date: str, into: str, folder: Path, style: str, **options: Any) -> None:
    """File a day's large positions, and the groups that act in concert.

    It records in the log each record that the clearing house is owed, makes the day final, and
    writes the records as FIXML. That cannot be undone. Run again, it writes the same bytes.
    """
    ledger = open_ledger(folder)
    done = ledger.file(date, into, **options)
    print_table(done.records, style, None)
    for notice in done.notices:
        say(notice)
    lead = f"{date} was filed already and has not changed" if done.is_repeat else f"Filed {date}"
    say(
        f"{lead}: {counted(len(done.records), 'record')} in {done.positions_file}, and "
        f"{done.memberships:,} in {done.groups_file}.\ndigest {ledger.status().digest}"
    )


@click.command()
@click.option("--date", metavar="DATE", help="Only that day's filing.")
@known_at_option
@table_options()
def filings(folder: Path, style: str, output: str | None, **which: Any) -> None:
    """List the records that were sent, and whether each stands, was rejected or was superseded."""
    table = open_ledger(folder).filings(**which)
    print_table(table, style, output)
    say_when(table)
