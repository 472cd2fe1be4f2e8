"""Every kind of load has all of its parts. producers/back_office/kinds.py lists them."""

import pytest

from strikebook.producers.back_office import files, requests
from strikebook.producers.back_office.kinds import KINDS
from strikebook.schemas import records, wire
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import LoadKind
from strikebook.schemas.values.times import parse_date
from strikebook.viewer.positions import Positions
from strikebook.viewer.reader import Reader
from support import ROOT
from support.market import Market
from support.office import MON
from support.rows import CALL

SAMPLES = {
    "accounts": "account,name; A,Ann",
    "holdings": "account,series,qty; A,CALL,300",
    "fills": "account,series,qty; A,CALL,5",
    "deltas": "series,delta; CALL,0.5",
    "contracts": "root,shares; XYZ1,150",
    "actions": "underlying,split; XYZ,2:1",
    "groups": "group,account; G,A",
    "rejects": f"record,reason; {MON}-1,Unknown firm",
    "on_file": "account,series,long,short; A,CALL,300,0",
    "fees": "capacity,liquidity,fee; firm,taker,0.45",
}
DECIMALS_AND_TIMES = ("price", "delta", "millionths", "time", "time_of_day", "date")

pytestmark = pytest.mark.parametrize("kind", [kind.value for kind in LoadKind])


def command_and_event(kind):
    known = {each.type: each for each in records.records("commands") + records.records("events")}
    return [known[name] for name in records.row_types(kind)]


def test_its_command_and_its_event_have_the_same_fields(kind):
    command, event = command_and_event(kind)
    assert [each.name for each in command.fields[:4]] == ["time", "load", "attempt", "line"]
    assert [(f.name, f.kind, f.unit, f.nullable, f.array) for f in command.fields[1:]] == [
        (f.name, f.kind, f.unit, f.nullable, f.array) for f in event.fields[3:]
    ]
    assert issubclass(getattr(commands, command.name), wire.LoadRow)


def test_its_header_can_have_all_that_it_needs(kind):
    assert all(KINDS[kind].fields.keys() & group for group in KINDS[kind].needs)


def test_the_manual_lists_it(kind):
    assert f"\n| `{kind.replace('_', '-')}` |" in (ROOT / "docs/loading.md").read_text()


def test_a_file_loads_once_shows_in_the_viewer_and_unloads(kind, office):
    ledger = office.ledger
    if kind == "rejects":
        office.describe("A")
        office.statement(MON, "A,CALL,300")
        office.file(MON)
    number = office.count + 1
    assert office.load(kind, SAMPLES[kind], date=MON).status == "in_force"
    assert office.load(kind, SAMPLES[kind], date=MON).status == "repeated"
    assert office.statuses() == ["in_force"] * number
    [row] = Positions(Reader(ledger.folder, ledger._shards), "").load(number)["rows"]
    assert row["line"] == 2
    assert ledger.unload(number).status == "unloaded"


def test_the_matcher_refuses_a_value_that_the_projections_cannot_hold(kind):
    header, cells = (line.split(",") for line in SAMPLES[kind].replace("CALL", CALL).split("; "))
    request = requests.request(kind, parse_date(MON), None, {}, {})
    [file] = files.read_files([dict(zip(header, cells, strict=True))], request, None)
    [row], (command, event) = file.rows, command_and_event(kind)
    market = Market()
    assert [each.TYPE for each in market.apply(row)] == [event.type]
    for field in command.fields[1:]:
        if field.unit in DECIMALS_AND_TIMES:
            huge = (1 << (31 if field.kind == "int" else 63)) - 1
            wrong = type(row)(**row.as_dict() | {field.name: huge})
            assert [each.TYPE for each in market.apply(wrong)] == ["rejected"], field.name
