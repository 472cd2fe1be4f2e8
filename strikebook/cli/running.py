"""The commands that write to a ledger."""

from dataclasses import asdict
from pathlib import Path

import click

from strikebook import layout
from strikebook.cli.options import counted, format_option, ledger_option, open_ledger, say
from strikebook.cli.output import print_record, print_rows
from strikebook.ledger import Run
from strikebook.submitting import Submission

files_argument = click.argument("files", nargs=-1, required=True, metavar="FILE...")
infer_option = click.option(
    "--infer",
    is_flag=True,
    help="Add the members, accounts, classes, series and days that the rows leave out, "
    "and take a row with no type as an order.",
)
ignore_extra_option = click.option(
    "--ignore-extra", is_flag=True, help="Skip unknown fields instead of refusing the file."
)


@click.command()
@ledger_option
def init(folder: Path) -> None:
    """Make an empty ledger."""
    existed = layout.exists(folder)
    open_ledger(folder, create=True)
    say(f"{folder} is already a ledger." if existed else f"Made a ledger in {folder}.")


@click.command()
@files_argument
@ledger_option
@infer_option
@ignore_extra_option
@format_option
def run(files: tuple[str, ...], folder: Path, infer: bool, ignore_extra: bool, style: str) -> None:
    """Submit files, match them and project the events.

    A FILE is JSON Lines, CSV or Avro, gzipped or not, or - for standard input. Rows that the
    ledger already has are not added again.
    """
    result = open_ledger(folder, create=True).run(files, infer=infer, ignore_extra=ignore_extra)
    print_run(result, style)


@click.command()
@files_argument
@ledger_option
@infer_option
@ignore_extra_option
def submit(files: tuple[str, ...], folder: Path, infer: bool, ignore_extra: bool) -> None:
    """Check files whole, then append their commands."""
    ledger = open_ledger(folder, create=True)
    say(_submitted(ledger.submit(files, infer=infer, ignore_extra=ignore_extra)))


@click.command()
@ledger_option
def match(folder: Path) -> None:
    """Answer the commands that are waiting."""
    say(f"Matched {counted(open_ledger(folder).match(), 'command')}.")


@click.command()
@ledger_option
@click.option("--rebuild", is_flag=True, help="Delete the projections and load every event again.")
def project(folder: Path, rebuild: bool) -> None:
    """Load new events into the DuckDB projections."""
    say(f"Projected {counted(open_ledger(folder).project(rebuild=rebuild), 'event')}.")


def print_run(result: Run, style: str) -> None:
    say(_submitted(result.submission))
    counts = asdict(result)
    del counts["submission"]
    if style != "json":
        counts["rejects"] = sum(result.rejects.values())
    if style != "table":
        print_record(counts, style)
        return
    digest = counts.pop("digest")
    print_record(counts, style)
    if result.rejects:
        print()
        print_rows(["rejects", "reason"], ((n, why) for why, n in result.rejects.items()), style)
    print(f"\ndigest {digest}")


def _submitted(submission: Submission) -> str:
    message = f"Added {counted(submission.added, 'row')}"
    if submission.inferred:
        message += f" and {counted(submission.inferred, 'inferred command')}"
    if known := submission.rows - submission.added:
        message += f"; the ledger already had the other {known:,}"
    return f"{message}."


COMMANDS = [init, run, submit, match, project]
