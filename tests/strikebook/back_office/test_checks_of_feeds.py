"""The checks that files raise, from their opening to their closing."""

import json

import pytest

from strikebook import InputError
from strikebook.schemas import records
from strikebook.schemas.published import Published
from support import rows_of
from support.office import FRI, MON, THU, TUE, WED
from support.rows import CALL

DESK = "account,series,qty,Desk; A,CALL,5,North"
COLUMN, ROW = ("unread_column", None), ("unread_row", "A")


def test_a_column_is_raised_once_for_each_source(office):
    first = office.load("holdings", DESK, date=MON)
    assert "raises unread_column at line 2: The column 'Desk'" in first.notices[-1]
    office.load("holdings", DESK, date=TUE)
    office.load("fills", DESK, date=TUE)
    office.load("holdings", DESK.replace("A,", "B,"), date=TUE, source="other")
    assert office.raised(TUE) == [COLUMN, COLUMN]


def test_ignoring_a_column_holds_for_its_source(office):
    office.load("holdings", DESK, date=MON)
    again = office.load("holdings", DESK, date=MON, ignore=["Desk"])
    assert (again.status, again.changes) == ("repeated", "only its checks changed")
    digest = office.ledger.status().digest
    assert office.load("holdings", DESK, date=MON).changes == "nothing changed"
    assert office.ledger.status().digest == digest
    later = office.load("holdings", DESK, date=TUE)
    assert not any("raises" in each for each in later.notices)
    assert office.raised(MON) == office.raised(TUE) == []


@pytest.mark.parametrize("kind", ["holdings", "fills"])
def test_reading_a_column_closes_its_check(office, kind):
    text = "account,series,qty,Venue Cd; A,CALL,5,Listed"
    office.load(kind, text, date=MON)
    assert office.raised(MON) == [COLUMN]
    office.load(kind, text, date=MON, map={"market": "Venue Cd"})
    assert office.raised(MON) == []


def test_an_unknown_column_in_a_file_of_limits_is_raised(office):
    office.load("contracts", "symbol,limit,applies to; XYZ,50000,A")
    assert office.raised(MON) == [COLUMN]


def test_a_corrected_file_closes_a_row_and_its_withdrawal_opens_it_again(office):
    office.statement(MON, "A,CALL,5; A,000111222,100; Total,,106")
    assert office.raised(MON) == office.raised(TUE) == [("control_total", None), ROW]
    corrected = office.statement(MON, "A,CALL,5; A,XYZ,100; Total,,105", replace=True)
    assert office.raised(MON) == []
    office.ledger.unload(corrected.load)
    assert ROW in office.raised(MON)


def test_a_row_of_fills_stays_open_until_it_is_corrected_or_a_statement_follows(office):
    assert office.fills(f"{TUE},A,000111222,100").status == "in_force"
    office.fills(f"{WED},A,CALL,1")
    assert (office.raised(MON), office.raised(TUE), office.raised(THU)) == ([], [ROW], [ROW])
    office.statement(THU, "A,CALL,1; A,XYZ,100")
    assert (office.raised(WED), office.raised(THU)) == ([ROW], [])
    office.fills(f"{TUE},A,XYZ,100")
    assert office.raised(WED) == []


def test_loading_the_action_closes_a_lone_leg(office):
    new = CALL.replace("50000", "25000")
    office.load(
        "fills", f"date,account,series,qty,action; {MON},A,CALL,-5,trade; {TUE},A,{new},-5,split"
    )
    assert office.raised(TUE) == [("unmatched_adjustment", "A")]
    office.load("actions", f"date,underlying,split; {TUE},XYZ,2:1")
    assert (office.raised(TUE), office.held(TUE)) == ([], {("A", new): -10})


def test_a_statement_in_the_old_terms_is_raised_until_it_is_corrected(office):
    office.statement(MON, "A,CALL,5")
    office.statement(TUE, "A,CALL,5")
    office.load("actions", f"date,underlying,split; {TUE},XYZ,2:1")
    assert (office.raised(MON), office.raised(TUE)) == ([], [("unadjusted", "A")])
    office.statement(TUE, f"A,{CALL.replace('50000', '25000')},10", replace=True)
    assert office.raised(TUE) == []


def test_a_dated_limit_closes_a_multiplied_one(office):
    office.statement(MON, "A,CALL,30000")
    office.load("actions", f"date,underlying,split; {TUE},XYZ,2:1")
    office.load("contracts", "symbol,limit; XYZ,50000")
    assert (office.raised(MON), office.raised(WED)) == ([], [("multiplied_limit", "A")])
    office.load("contracts", "symbol,limit; XYZ,100000", date=TUE)
    assert office.raised(WED) == []


def test_an_acknowledged_check_comes_back_if_its_facts_change(office):
    for day, qty in ((MON, 100), (TUE, 100), (WED, 200)):
        office.statement(day, f"A,000111222,{qty}; B,000111222,{qty}")
    closed = office.ledger.acknowledge(MON, "A bond.", check="unread_row", account="A")
    assert rows_of(closed.select(["check", "account"])) == [ROW]
    assert office.raised(MON) == office.raised(TUE) == [("unread_row", "B")]
    assert office.raised(WED) == [ROW, ("unread_row", "B")]
    assert len(office.ledger.acknowledge(MON, "Again.", account="A")) == 0
    recorded = office.ledger.sql("select date::text, account, note from acknowledgements")
    assert rows_of(recorded) == [(MON, "A", "A bond.")]
    assert office.ledger.replay().digest == office.ledger.status().digest


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"note": " "}, "--note ' ' is blank"),
        ({"check": "unread_rows"}, "has no check 'unread_rows'; did you mean 'unread_row'"),
        ({"account": "Z"}, "no such check of the account 'Z'"),
        ({"date": "2014-06-07"}, "not a trading day or a business day"),
    ],
)
def test_a_mistaken_acknowledgement_is_refused(office, options, cause):
    office.statement(MON, "A,000111222,100")
    with pytest.raises(InputError, match=cause):
        office.ledger.acknowledge(**{"date": MON, "note": "A bond."} | options)
    assert office.raised(MON) == [ROW]


def test_a_final_day_keeps_its_checks(office):
    office.statement(MON, "A,000111222,100")
    office.ledger.finalize(MON)
    office.ledger.acknowledge(MON, "A bond.")
    assert office.raised(MON) == [ROW]
    assert office.raised(MON, restated=True) == office.raised(TUE) == []


@pytest.mark.parametrize("changed", ["1001.0", '"1,001"', "1001.00"])
def test_an_account_that_a_spreadsheet_took_for_a_number(office, changed):
    office.statement(MON, f"1001,CALL,5; {changed},CALL,5; 1001.5,CALL,1; 10010,CALL,1")
    office.statement(TUE, "1001,CALL,5")
    office.statement(WED, "1001,CALL,5")
    office.statement(THU, f"{changed},CALL,5")
    found = {day: [a for _, a in office.checks(day, "similar_account")] for day in (MON, WED, THU)}
    name = changed.strip('"')
    assert found == {MON: sorted(["1001", name]), WED: [], THU: [name]}


def test_an_account_moves_to_another_source_and_back(office):
    office.fills(f"{MON},A,CALL,300; {MON},B,CALL,5", source="old")
    office.statement(MON, "A,CALL,300; B,CALL,5", source="old")
    with pytest.raises(InputError, match=f"'old' have on {TUE}.*statement that drops it"):
        office.statement(TUE, "A,CALL,300", source="new")
    dropping = office.statement(TUE, "B,CALL,5", source="old")
    office.statement(TUE, "A,CALL,300", source="new")
    office.statement(WED, "B,CALL,5", source="old")
    office.fills(f"{WED},A,CALL,7", source="desk")
    office.statement(THU, "C,CALL,1", source="new")
    office.statement(THU, "A,CALL,307; B,CALL,5", source="old")
    office.fills(f"{FRI},A,CALL,1", source="desk")
    days = MON, TUE, WED, THU, FRI
    assert [office.held(day)["A", CALL] for day in days] == [300, 300, 307, 307, 308]
    assert [office.checks(day, "break") for day in days] == [[]] * 5
    trail = "select date::text, balance from position_changes where account = 'A' and change <> 0"
    assert rows_of(office.ledger.sql(f"{trail} order by 1")) == [(MON, 300), (WED, 307), (FRI, 308)]
    with pytest.raises(InputError, match="lists the account 'A'"):
        office.ledger.unload(dropping.load)


def test_an_address_in_parts(office):
    header = "account,name,addr1,addr2,city,state,zip,country,tax id"
    office.load(
        "accounts", f"{header}; A,One,1 Way,Floor 2,Town,MA,01103,,123; B,Two,2 Way,,,,,CA,9"
    )
    office.statement(MON, "A,CALL,200; B,CALL,200")
    assert office.report(MON, "address flags") == [
        ("1 Way, Floor 2, Town, MA, 01103", "missing tax_id"),
        ("2 Way, CA", None),
    ]
    office.load("accounts", "account,city; A,City")
    office.load("accounts", 'account,address; B,"3 Way, Town"')
    assert rows_of(office.ledger.sql("select address, city from accounts order by account")) == [
        ("1 Way, Floor 2, City, MA, 01103", "City"),
        ("3 Way, Town", None),
    ]


@pytest.mark.parametrize("root", ["XSP", "DJX", "OEX", "XEO", "XND"])
def test_an_index_option_delivers_no_shares(office, root):
    series = CALL.replace("XYZ", root)
    rows = f"{MON},A,{series},5,trade; {TUE},A,{series},2,exercise"
    office.load("fills", f"date,account,series,qty,action; {rows}")
    assert office.held(TUE) == {("A", series): 3}


def test_the_parts_of_an_address_are_personal_data():
    def names(type):
        [record] = (each for each in records.records("events") if each.type == type)
        return {field["name"] for field in json.loads(Published(record, False).schema)["fields"]}

    assert names("account_loaded").isdisjoint({"address2", "city", "state", "postcode", "country"})
    others = [r.type for r in records.records("events") if "state" in [f.name for f in r.fields]]
    assert all("state" in names(each) for each in others if each != "account_loaded")
