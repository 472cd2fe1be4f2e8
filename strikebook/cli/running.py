"""The commands that write to a ledger."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from strikebook.cli.options import (
    author_options,
    format_option,
    ledger_option,
    open_ledger,
    say,
    spelling_options,
    together,
)
from strikebook.cli.output.printing import print_record, print_rows
from strikebook.cli.service import follow_option, metrics_option, running_as_service
from strikebook.intake.submitting import Submission
from strikebook.ledger import Ledger
from strikebook.schemas.display import counted
from strikebook.services.running import Run

input_options = together(
    click.argument("files", nargs=-1, required=True, metavar="FILE..."),
    click.option(
        "--infer",
        is_flag=True,
        help="Add the members, accounts, classes, series and days that the rows leave out, "
        "and take a row with no type as an order.",
    ),
    click.option("--ignore-extra", is_flag=True, help="Skip unknown fields instead of refusing."),
    spelling_options,
    click.option("--sort", is_flag=True, help="Put the rows of all the files in time order."),
    click.option("--again", is_flag=True, help="Add the rows even if the ledger has had them."),
    click.option("--allow-gap", is_flag=True, help="Let a day open over 300 days after the last."),
)
kafka_options = together(
    click.option("--kafka", metavar="SERVERS", help="Keep the logs on Kafka: HOST:PORT,..."),
    click.option("--topic-prefix", metavar="P", help="Names the topics.  [default: strikebook]"),
    click.option("--kafka-config", metavar="FILE", help="TLS and SASL settings."),
)


@click.command()
@ledger_option
@kafka_options
@click.option(
    "--shards", type=int, metavar="N", help="Matchers that share the classes.  [default: 1]"
)
@click.option("--edition", type=int, metavar="N", help="Of the rules.  [default: the latest]")
@click.option(
    "--repair", is_flag=True, help="Rebuild a meta or receipts topic that Kafka has lost."
)
def init(folder: Path, **options: Any) -> None:
    """Make an empty ledger, or attach to one on Kafka."""
    with Ledger.init(folder, **options) as ledger:
        state = ledger.status()
    size = f"{counted(state.shards, 'shard')} and {counted(state.commands, 'command')}"
    say(f"{folder} is a ledger of {size}, under edition {state.edition} of the rules.")


@click.command()
@ledger_option
@click.option("--into", required=True, metavar="DIR", help="The new ledger's folder.")
@kafka_options
def copy(folder: Path, into: str, **options: Any) -> None:
    """Copy a ledger's logs and checkpoints to a folder or to Kafka, keeping its digest."""
    print(f"digest {open_ledger(folder).copy(into, **options)}")


@click.command()
@ledger_option
@input_options
@author_options
@format_option
def run(files: tuple[str, ...], folder: Path, style: str, **options: Any) -> None:
    """Submit files, match them and project the events.

    A FILE is JSON, CSV, .xlsx, Avro, Parquet or Arrow, gzipped or not, or - for standard input.
    Rows that the ledger already has are not added again.
    """
    result = open_ledger(folder, create=True).run(files, **options)
    print_run(result, style)


@click.command()
@ledger_option
@input_options
def submit(files: tuple[str, ...], folder: Path, **options: Any) -> None:
    """Check files whole, then append their commands."""
    ledger = open_ledger(folder, create=True)
    say(_submitted(ledger.submit(files, **options)))


@click.command()
@ledger_option
@follow_option
@click.option("--live", is_flag=True, help="Follow, and also fire timers by the wall clock.")
@click.option("--standby", is_flag=True, help="Follow, but lead only if the matcher falls silent.")
@click.option("--shard", type=int, metavar="N", help="Only this shard, counting from 0.")
@metrics_option
@author_options
def match(folder: Path, **options: Any) -> None:
    """Answer the commands that are waiting."""
    if options["follow"] or options["live"] or options["standby"]:
        with running_as_service() as stop:
            open_ledger(folder).match(stop=stop, **options)
    else:
        say(f"Matched {counted(open_ledger(folder).match(**options), 'command')}.")


@click.command()
@ledger_option
@follow_option
@click.option("--rebuild", is_flag=True, help="Delete the projections and load every event again.")
@metrics_option
def project(folder: Path, follow: bool, **options: Any) -> None:
    """Load new events into the DuckDB projections."""
    if follow:
        with running_as_service() as stop:
            open_ledger(folder).project(follow=True, stop=stop, **options)
    else:
        say(f"Projected {counted(open_ledger(folder).project(**options), 'event')}.")


@click.command()
@click.option("--registry", required=True, metavar="URL", help="The schema registry.")
@click.option("--personal-data", is_flag=True, help="Include names, addresses and tax ids.")
@ledger_option
@follow_option
@metrics_option
def publish(folder: Path, follow: bool, **options: Any) -> None:
    """Copy new events to the topics PREFIX.public.TYPE, in a schema registry's wire format.

    The first run begins at the first event, and so does a topic that has been deleted.
    """
    if follow:
        with running_as_service() as stop:
            open_ledger(folder).publish(follow=True, stop=stop, **options)
    else:
        say(f"Published {counted(open_ledger(folder).publish(**options), 'event')}.")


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
        message += f"; the ledger already had the other {known:,} (--again adds them a second time)"
    return "\n".join([*submission.notices, f"{message}."])
