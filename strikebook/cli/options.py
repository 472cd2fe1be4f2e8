"""What the commands share: options, messages and progress bars."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import click

from strikebook.ledger import Ledger

BAR_DELAY_S = 0.3

ledger_option = click.option(
    "--ledger",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default="ledger",
    envvar="STRIKEBOOK_LEDGER",
    show_default=True,
    show_envvar=True,
    metavar="DIR",
    help="The ledger's folder.",
)
format_option = click.option(
    "--format",
    "style",
    type=click.Choice(["table", "csv", "json"], case_sensitive=False),
    default="table",
    show_default=True,
    help="How to print the result.",
)


def say(message: str) -> None:
    click.echo(message, err=True)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def open_ledger(folder: Path, *, create: bool = False) -> Ledger:
    ledger = Ledger.open(folder, create=create, meter=progress_bar)
    return click.get_current_context().with_resource(ledger)


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """A bar that appears only at a terminal, and only once the work has proved long."""
    appears = time.monotonic() + BAR_DELAY_S
    is_wanted = total > 0 and sys.stderr.isatty()
    bar = None
    with ExitStack() as stack:

        def show(done: int) -> None:
            nonlocal bar
            if bar is None and is_wanted and time.monotonic() >= appears:
                bar = stack.enter_context(
                    click.progressbar(length=total, label=label, file=sys.stderr)
                )
            if bar is not None:
                bar.update(min(done, total) - bar.pos)

        yield show
        if bar is not None:
            show(total)
