"""`strikebook demo`: the whole path, from order flow to a report and a replay."""

import shlex
import shutil
import sys
from pathlib import Path

import click

from strikebook.cli.options import ledger_option, open_ledger, say
from strikebook.cli.reading import print_replay
from strikebook.cli.reporting import print_report
from strikebook.cli.running import print_run
from strikebook.schemas.errors import InputError

SEED = 1
COMMAND_COUNT = 10_000
DAYS = 2
SUGGESTIONS = [
    ["status"],
    ["sql", "select series, sum(qty) as contracts from trades group by all order by 2 desc"],
    ["sql", "select tier, rule, sum(qty) as contracts from trades group by all order by 3 desc"],
    ["report", "positions", "--date", "2014-06-06", "--format", "csv"],
    ["report", "limits", "--date", "2014-06-06", "--all"],
    ["replay", "--date", "2014-06-06"],
]


@click.command()
@ledger_option
def demo(folder: Path) -> None:
    """Simulate two days, then run, report and replay them."""
    from strikebook.producers.simulator import simulate

    ledger = open_ledger(folder, create=True)
    marker = folder / "demo"
    # A log cannot be unwritten, so made-up orders must never reach a real ledger.
    if ledger.status().commands and not marker.exists():
        raise InputError(f"{folder} already holds commands; give the demo a new --ledger")
    marker.touch()

    say(f"== Running {COMMAND_COUNT:,} simulated commands over {DAYS} days into {folder}")
    result = ledger.run(simulate(SEED, COMMAND_COUNT, DAYS))
    print_run(result, "table")
    first_day = ledger.status().days[0]
    say(f"\n== Rule 415(a) report for {first_day}")
    print_report(ledger.report_positions(first_day), "table", None)
    say("\n== Replaying both days")
    print_replay(ledger.replay(expect=result.digest))
    say("\n== Try next")
    for words in SUGGESTIONS:
        print(shlex.join([*_program(), *words, "--ledger", str(folder)]))


def _program() -> list[str]:
    """How to call this installation from the user's shell."""
    called, found = Path(sys.argv[0]), shutil.which("strikebook")
    if called.name != "strikebook":
        return [sys.executable, "-m", "strikebook"]
    return ["strikebook" if found and called.samefile(found) else str(called)]
