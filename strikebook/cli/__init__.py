"""The command line. Results go to standard output, and everything else to standard error."""

import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from strikebook.schemas.errors import (
    LogWarning,
    StaleWarning,
    StrikebookError,
    VerificationError,
    ZoneWarning,
    suggest,
)
from strikebook.support.version import VERSION, is_compiled

EXIT_NOT_VERIFIED = 1
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130  # as a shell reports Ctrl-C
_OUR_WARNINGS = (StaleWarning, LogWarning, ZoneWarning)

# Each command's module and summary. A module is imported only to run one of its commands.
COMMANDS = {
    "demo": ("demo", "Run two simulated days, and load a sample week of holdings."),
    "init": ("running", "Make an empty ledger, or attach to one on Kafka."),
    "run": ("running", "Submit files, match them and project the events."),
    "submit": ("running", "Check files whole, then append their commands."),
    "match": ("running", "Answer the commands that are waiting."),
    "project": ("running", "Load new events into the DuckDB projections."),
    "publish": ("running", "Copy events to topics that use a schema registry."),
    "gateway": ("fix", "Take orders by FIX 4.2, as ISE."),
    "copy": ("running", "Copy a ledger to a folder or to Kafka."),
    "load": ("loading", "Load accounts, holdings, fills, rejects and other files."),
    "loads": ("loading", "List the loads, and whether each is in force."),
    "unload": ("loading", "Withdraw a load."),
    "acknowledge": ("loading", "Close a day's open checks, with a reason."),
    "finalize": ("loading", "Make the reports up to a day final."),
    "file": ("filing", "Record a day's filing, and write it as FIXML."),
    "filings": ("filing", "List the records that were sent, and their fate."),
    "status": ("reading", "Show the ends of the logs, the lag and the digest."),
    "replay": ("reading", "Match the commands again and compare every byte."),
    "checkpoints": ("proving", "List who changed the ledger, when and why."),
    "verify": ("proving", "Check the whole ledger against its log, or check a bundle."),
    "evidence": ("proving", "Write a signed bundle about a holder or a trade."),
    "sql": ("reading", "Run read-only SQL on the projections."),
    "export": ("reading", "Write every table as Parquet, for another engine."),
    "report": ("reporting", "Regulatory reports, their checks, and a day's web page."),
    "audit": ("reporting", "Show an order's whole life, or what made a holding."),
    "reconcile": ("fix", "Compare the fills in FIX logs with the ledger's."),
    "view": ("viewing", "Watch a day in the browser."),
    "book": ("inspecting", "Show every order in a series at a past instant."),
    "explain": ("inspecting", "Say why a party got this size at this price."),
    "what-if": ("inspecting", "Run the same commands under other parameters."),
    "simulate": ("generating", "Write seeded order flow."),
    "import": ("generating", "Turn market data or FIX logs into commands."),
}


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            if cmd_name.startswith("-") or ctx.resilient_parsing:
                return None
            ctx.fail(f"No such command {cmd_name!r}; {suggest(cmd_name, COMMANDS)}")
        module = import_module(f"{__name__}.{COMMANDS[cmd_name][0]}")
        found = (each for each in vars(module).values() if isinstance(each, click.Command))
        return next(command for command in found if command.name == cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_, summary) in COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with _warnings_told(ctx):
                result = super().invoke(ctx)
                sys.stdout.flush()  # so that a full disk is our error, and not Python's at exit
                return result
        except BrokenPipeError:
            ctx.exit(0)  # the reader, such as `head`, has all it wants
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(EXIT_INTERRUPTED)
        except (StrikebookError, OSError) as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(EXIT_NOT_VERIFIED if isinstance(error, VerificationError) else EXIT_BAD_INPUT)
        finally:
            _drop_unwritable_results()


def _drop_unwritable_results() -> None:
    """Python would try to write them again at exit, complain, and give a status of its own."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def _warnings_told(ctx: click.Context) -> Iterator[None]:
    """Print our warnings as plain sentences, whatever Python's filters say."""
    with warnings.catch_warnings():
        usual = warnings.showwarning

        def show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
            if category is ZoneWarning and ctx.invoked_subcommand in ("run", "submit", "load"):
                return  # it is among their notices
            if category in _OUR_WARNINGS:
                click.echo(message, err=True)
            else:
                usual(message, category, *place, **more)

        for category in _OUR_WARNINGS:
            warnings.simplefilter("always", category)
        warnings.showwarning = show
        yield


def _print_version(ctx: click.Context, option: click.Parameter, is_asked: bool) -> None:
    if is_asked:
        build = "compiled" if is_compiled() else "interpreted, the slow path"
        click.echo(f"strikebook {VERSION} ({build})")
        ctx.exit()


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_version,
    help="Show the version, and whether it is compiled.",
)
def main() -> None:
    """An event-sourced, replayable ledger for an options exchange.

    Exit status: 0 done, 1 a verification failed, 2 bad usage or input. With --exit-code, a breach
    gives 1 too.
    """
    from strikebook.support.workers import spare_the_collector

    spare_the_collector()


def program() -> None:
    """Run `main` in a process that is our own."""
    from strikebook.support.workers import skip_pandas

    # A scheduler may start it with a stream closed, and a log's file would then take that number.
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: PTH123, SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")  # as tables are written
    skip_pandas()
    main()
