"""What is learned late about a final day: it is listed, raised, and filed with its true date."""

import pytest

from strikebook import InputError
from support.office import FRI, MON, THU, TUE, WED, Office, as_text
from support.rows import CALL, day, order, reference, row

SHOWN = "date kind account was now"


def corrections(office, columns=SHOWN):
    return as_text(office.ledger.report_corrections().select(columns.split()))


@pytest.mark.slow
def test_a_correction_that_has_since_reversed_is_listed_raised_and_filed(office):
    office.describe("A")
    office.load("contracts", "underlying,position_limit; XYZ,25000")
    assert corrections(office) == []
    for date in (MON, TUE, WED):
        office.statement(date, "A,CALL,100")
    office.file(MON)
    office.file(WED)
    said = office.statement(TUE, "A,CALL,26000", replace=True).notices
    assert "`report corrections` lists" in said[0]
    assert corrections(office, f"{SHOWN} series days_late record") == [
        (TUE, "position", "A", 100, 26000, CALL, 2, None),
        (TUE, "breach", "A", 100, 26000, "XYZ", 2, None),
    ]
    with pytest.raises(InputError, match=f"late_breach A XYZ: On {TUE} its bullish side of 26000"):
        office.file(THU)
    office.ledger.finalize(THU)
    assert office.checks(THU, "late_breach") == office.checks(FRI, "late_breach") != []
    office.ledger.acknowledge(THU, "Told the exchange")
    assert office.file(THU) == [("add", "A", 26000, TUE), ("modify", "A", 100, WED)]
    assert office.file(FRI) == []
    assert corrections(office, "days_late record") == [(2, f"{THU}-1"), (2, None)]


@pytest.mark.slow
def test_a_correction_that_is_withdrawn_is_corrected_back(office):
    office.describe("A", "B")
    office.statement(MON, "A,CALL,300; B,CALL,300")
    office.file(MON)
    office.statement(TUE, "A,CALL,400")
    office.file(TUE)
    wrong = office.statement(MON, "A,CALL,400", replace=True)
    assert office.file(WED) == [("modify", "A", 400, MON), ("delete", "B", 0, MON)]
    office.ledger.unload(wrong.load)
    assert corrections(office) == []
    assert office.file(THU) == [
        ("modify", "A", 300, MON),
        ("modify", "A", 400, TUE),
        ("add", "B", 300, MON),
        ("delete", "B", 0, TUE),
    ]


@pytest.mark.slow
def test_a_group_that_is_learned_late_dates_its_adds_from_when_they_were_reportable(office):
    office.describe("A", "B")
    office.statement(MON, "A,CALL,150; B,CALL,40")
    office.statement(TUE, "A,CALL,15000; B,CALL,12000")
    office.statement(WED, "A,CALL,150; B,CALL,60")
    office.ledger.finalize(THU)
    office.load("groups", f"group,account,from; G,A,{MON}; G,B,{MON}")
    assert office.report(FRI, "action account effective_date") == [
        ("add", "A", WED),
        ("add", "B", WED),
    ]
    assert office.checks(FRI, "late_breach") == [("late_breach", "G")]
    assert corrections(office)[:2] == [
        (TUE, "breach", "G", 0, 27000),
        (WED, "position", "A", 150, 150),
    ]
    office.ledger.acknowledge(FRI, "Seen")
    assert office.file(FRI) == [("add", "A", 150, WED), ("add", "B", 60, WED)]


def test_an_undated_change_of_group_corrects_no_day_unless_it_is_the_first_word(office):
    office.statement(MON, "A,CALL,150; B,CALL,60")
    office.ledger.finalize(MON)
    office.load("accounts", "account,group; A,G; B,G")
    assert [row[2] for row in corrections(office)] == ["A", "B"]
    office.ledger.finalize(TUE)
    office.load("accounts", "account,group; B,")
    assert [row[0] for row in corrections(office)] == [MON, MON]


@pytest.mark.parametrize(
    ("kind", "text", "now"),
    [
        ("contracts", f"holder,underlying,position_limit,date,to; A,XYZ,100,{TUE},{TUE}", 20000),
        ("fills", f"date,account,series,qty; {TUE},A,CALL,6000", 26000),
        ("holdings", f"date,account,series,qty; {TUE},A,CALL,27000", 27000),
    ],
    ids=["limit", "fill", "statement"],
)
def test_any_kind_of_late_file_can_bring_a_breach(office, kind, text, now):
    office.statement(MON, "A,CALL,20000")
    office.statement(WED, "A,CALL,20000")
    office.ledger.finalize(WED)
    office.load(kind, text)
    assert corrections(office)[-1] == (TUE, "breach", "A", 20000, now)
    assert office.checks(THU, "late_breach") == [("late_breach", "A")]


def test_a_bust_corrects_the_day_of_its_trade(ledger):
    office = Office(ledger)
    trade = [order("s", "sell", 300, "1.00", "EAM2"), order("b", "buy", 300, "1.00")]
    ledger.run(reference(MON) + day(MON, *trade))
    office.describe("EAM1", "EAM2")
    office.file(MON)
    ledger.run(day(TUE, row("bust", trade_id=1)))
    assert corrections(office) == [(MON, "position", name, 300, 0) for name in ("EAM1", "EAM2")]
    assert office.file(TUE) == [("delete", name, 0, MON) for name in ("EAM1", "EAM2")]


def test_a_corrected_fill_that_a_statement_overrides_is_said_to_show_as_a_break(office):
    office.statement(MON, "A,CALL,300")
    office.statement(TUE, "A,CALL,320")
    office.fills(f"{TUE},A,CALL,20")
    office.ledger.finalize(TUE)
    said = office.fills(f"{TUE},A,CALL,50", replace=True).notices[-1]
    assert f"shows as a `break`, in `report checks --date {TUE} --restated`" in said
    assert office.checks(TUE, "break", restated=True) == [("break", "A")]
    assert corrections(office) == []
    assert "break" not in office.fills(f"{MON},A,CALL,5").notices[-1]
