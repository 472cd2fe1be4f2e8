"""Every command runs at least once as a real process. One that is added must be added here.

The ledger has all that has ever worked in a test's process and failed in a user's: terms, corporate
actions, times with nanoseconds and names with accents.
"""

import re
import shlex
import shutil

import click
import pytest

from strikebook.cli import main
from strikebook.producers.simulator import simulate
from support import ROOT, fix
from support.browser import Viewer
from support.fix_logs import a_day
from support.inputs import write_lean_trades
from support.program import RealProgram
from support.rows import account, position, row, write_jsonl

THU, FRI = "2014-06-05", "2014-06-06"
OLD, NEW = "ZZZ140719C00050000", "ZZZ140719C00025000"
EVENING = "17:00:00.000000001"
ROWS = [
    *(
        each | {"time": re.sub(r"(\.\d{6})-", r"\g<1>001-", each["time"])}
        for each in simulate(7, 2000)
    ),
    row("class", EVENING, symbol="ZZZ", position_limit=500),
    row("series", EVENING, series=OLD),
    row("root", EVENING, root="USO1", symbol="USO", shares=12),
    account("ZOË", name="Zoë Ω") | {"time": f"{THU}T{EVENING}"},
    position("ZOË", 6000, OLD) | {"time": f"{THU}T{EVENING}"},
    row("corporate_action", EVENING, symbol="ZZZ", split="2:1"),
    row("corporate_action", EVENING, symbol="QRS", split="3:2"),  # which makes a new root
    row("open_day", "09:00:00.000000001", FRI) | {"date": FRI},
    row("exercise", "10:00:00.000000001", FRI, account="ZOË", series=NEW, qty=10),
    row("close_day", "16:00:00.000000001", FRI),
]
FILES = {
    "contracts.csv": "root,underlying,multiplier,shares\nABC1,ABC,100,12\n",
    "groups.csv": "group,account\nG,ZOË\n",
    "on-file.csv": f"account,series,qty\nZOË,{NEW},5\n",
    "ticks.csv": f"time,series,price,size\n{FRI}T10:00:00.000000001,{NEW},1.10,5\n",
    "actions.csv": "date,underlying,split\n2014-06-09,ABC,3:1\n",
}

# Each command, with its arguments and something that it must print.
COMMANDS = {
    "demo": ("--ledger demo", "identical"),
    "init": ("--ledger new --shards 2", "2 shards"),
    "run": ("disputed.csv --infer --ledger new", "digest"),
    "submit": ("rows.jsonl", "already had the other 2,010"),
    "match": ("", "Matched 0 commands"),
    "project": ("--rebuild", "Projected"),
    "copy": ("--into new", "digest"),
    "load accounts": ("accounts.csv", "Load 2"),
    "load holdings": ("holdings-tue.csv", "Load 2"),
    "load fills": ("fills-tue.csv", "Load 2"),
    "load deltas": ("deltas.csv", "Load 2"),
    "load contracts": ("contracts.csv", "Load 2"),
    "load actions": ("actions.csv", "Load 2"),
    "load groups": ("groups.csv", "Load 2"),
    "load on-file": (f"on-file.csv --date {FRI}", "Load 2"),
    "load fees": ("fees-example.csv", "Load 2"),
    "loads": ("", "holdings-mon.csv"),
    "unload": ("1", "Load 1"),
    "acknowledge": (f"--date {FRI} --check missing_details --note Asked", "ZOË"),
    "finalize": ("--date 2014-06-09", "are final"),
    "status": ("", FRI),
    "replay": ("", "identical"),
    "checkpoints": ("", "unsigned"),
    "verify": ("", "the stored ones are the same"),
    "evidence": (f"--holder ZOË --from {FRI} --to {FRI} --output z.zip", "Wrote z.zip"),
    "sql": ("'select time, [time]::timestamp_ns[1], map{1: time} from log.exercised'", "0000001"),
    "export": ("--into warehouse", "written"),
    "report positions": (f"--date {FRI} --format fixml", "Zoë Ω"),
    "report checks": (f"--date {FRI}", "ZOË"),
    "report corrections": ("", "days_late"),
    "report limits": (f"--date {FRI}", "11990"),
    "report hedges": (f"--date {FRI}", "11990"),
    "report exercises": (f"--date {FRI} --all", "ZOË"),
    "report compliance": (f"--date {THU}", "0 breaches"),
    "report day": (f"--date {THU}", f"<title>Trading day {THU}"),
    "audit": ("--account ZOË", "corporate_action"),
    "reconcile": ("day.log --ledger from-fix", "no difference"),
    "book": ("QRS140711P00100000 --at 2014-06-05T11:00", "market_maker"),
    "explain": ("100", "(this trade)"),
    "what-if": ("--set pmm_percent_two=20 --into new", "net_contracts"),
    "simulate": ("--commands 300", "Wrote 300 commands"),
    "import lean": (f"Lean/Data --symbol TWX --date {THU}", "TWX140719C00070000"),
    "import ticks": ("ticks.csv", "10:00:00.000000001"),
    "import fix": ("day.log", '"id":"b2"'),
}


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    program = RealProgram(folder := tmp_path_factory.mktemp("prepared"))
    shutil.copytree(ROOT / "strikebook/samples", folder, dirs_exist_ok=True)
    for name, text in FILES.items():
        (folder / name).write_text(text)
    write_lean_trades(folder / "Lean/Data", "20140605")
    program("load", "holdings", "holdings-mon.csv")
    program("run", write_jsonl(folder / "rows.jsonl", ROWS))
    orders = program("import", "fix", a_day().write(program)).stdout
    program("run", "-", "--infer", "--ledger", "from-fix", stdin=orders)
    return folder


@pytest.fixture
def program(real_program, prepared):
    shutil.copytree(prepared, real_program.folder, dirs_exist_ok=True)
    return real_program


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_it_runs(program, name):
    arguments, wanted = COMMANDS[name]
    assert wanted in program(*name.split(), *shlex.split(arguments)).output


OF_A_FILING = {
    "file": (f"--date {FRI} --into out", "Zoë Ω"),
    "load rejects": ("rejects.csv", "1 newly rejected"),
    "filings": ("", "Nom mal écrit"),
}


@pytest.mark.slow
def test_a_filing(program):
    (program.folder / "members.csv").write_text("account,member\nZOË,M\n")
    (program.folder / "rejects.csv").write_text(f"record,reason\n{FRI}-1,Nom mal écrit\n")
    program("load", "accounts", "members.csv")
    program("load", "accounts", "accounts.csv")
    program("acknowledge", "--date", FRI, "--note", "Asked")
    for name, (arguments, wanted) in OF_A_FILING.items():
        assert wanted in program(*name.split(), *shlex.split(arguments)).output


@pytest.mark.slow
def test_gateway(program):
    gateway = fix.Gateway(program, clock="2014-06-09T10:00")
    gateway.client("SELLER").ask(fix.order("s", "sell", 5, "1.10"), "150=0")
    gateway.client("BUYER").ask(fix.order("b", "buy", 5, "1.10"), "150=0", "150=2|32=5")
    gateway.stop()


@pytest.mark.slow
def test_view(program):
    viewer = Viewer(program)
    book = {"date": THU, "book": viewer.ask("books", date=THU)["books"][0]["book"], "venue": "ISE"}
    assert viewer.ask("timeline", **book)["count"] > 10
    assert viewer.ask("frame", **book)["frames"]
    assert "(this trade)" in viewer.ask("trade", trade_id=100)["text"]
    assert "Zoë Ω" in str(viewer.ask("reports", date=FRI))
    viewer.stop()


def test_publish(program, broker, prefix, registry):
    program("copy", "--into", "on-kafka", "--kafka", broker, "--topic-prefix", prefix)
    events = program.json("status")["events"]
    published = program("publish", "--registry", registry, "--ledger", "on-kafka")
    assert f"Published {events:,} events" in published.stderr


def names_under(command, name=""):
    """A first argument that is a choice, as `load`'s kind is, counts as a subcommand."""
    context = click.Context(command)
    if isinstance(command, click.Group):
        own = {each: command.get_command(context, each) for each in command.list_commands(context)}
        return [found for each in own for found in names_under(own[each], f"{name} {each}")]
    first = next((each for each in command.params if isinstance(each, click.Argument)), None)
    choices = getattr(first and first.type, "choices", [""])
    return [f"{name} {choice}".strip() for choice in choices]


def test_no_command_is_left_out():
    with_own_tests = [name for name in names_under(main) if f"test_{name}" in globals()]
    assert sorted([*COMMANDS, *with_own_tests, *OF_A_FILING]) == sorted(names_under(main))
