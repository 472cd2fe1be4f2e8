"""Whose limit applies, what counts toward it, and the report over a range of days."""

import pytest

from strikebook import InputError
from support import rows_of
from support.office import FRI, MON, THU, TUE, WED, as_text
from support.rows import CALL

FLEX, THIRD_FRIDAY = "2XYZ140716C00051370", "2XYZ140718C00051370"


def limits(office, date=MON, columns="holder symbol counted limit", **options):
    return as_text(office.ledger.report_limits(date, **options).select(columns.split()))


def test_a_holders_own_limit_holds_for_it_alone_through_its_last_day(office):
    office.statement(MON, "A,CALL,30000; B,CALL,30000; C,CALL,600")
    header = "Account,Symbol,Position Limit,Effective Date,End Date"
    rows = f",XYZ,25000,{MON},; A,XYZ,75000,{TUE},{THU}; C,XYZ,500,{MON},"
    office.load("contracts", f"{header}; {rows}")
    over = limits(office, None, "date holder limit", from_=MON, to=FRI)
    assert [row for row in over if row[1] == "A"] == [(MON, "A", 25000), (FRI, "A", 25000)]
    assert limits(office, TUE, "holder limit") == [("B", 25000), ("C", 500)]
    assert limits(office, TUE, "holder limit", intraday=True) == [("B", 25000), ("C", 500)]
    assert office.checks(TUE, "unread_column", "unread_row", "default_limit") == []

    shorter = f"holder,underlying,position_limit,date,to; A,XYZ,75000,{TUE},{TUE}"
    with pytest.raises(InputError, match="gives XYZ of A another position_limit"):
        office.load("contracts", shorter)
    office.load("contracts", shorter, replace=True)
    assert limits(office, WED, "holder limit", holder="A") == [("A", 25000)]


def test_a_split_multiplies_a_groups_own_limit_and_an_accounts_does_not_serve_its_group(office):
    office.statement(MON, "A,CALL,30000; B,CALL,30000")
    office.load("groups", "group,account; G,A; H,B")
    office.load("contracts", "holder,underlying,position_limit; G,XYZ,40000; B,XYZ,40000", date=MON)
    office.load("actions", "underlying,split; XYZ,2:1", date=TUE)
    found = limits(office, TUE, "holder counted limit", all_holders=True)
    assert found == [("G", 60000, 80000), ("H", 60000, 50000)]
    said = office.ledger.report_limits(TUE).schema.metadata[b"warnings"].decode()
    assert "The own limit of B in XYZ does not apply, since it counts in the group H" in said


def test_an_exercise_limit_may_differ_from_the_position_limit(office):
    rows = ",XYZ,1000,100; B,XYZ,2000,; C,XYZ,,300"
    office.load("contracts", f"holder,underlying,position_limit,exercise_limit; {rows}")
    exercises = "; ".join(f"{MON},{name},CALL,200,exercise" for name in "ABC")
    office.load("fills", f"date,account,series,qty,action; {exercises}")
    found = office.ledger.report_exercises(MON, all_holders=True)
    assert rows_of(found.select(["holder", "limit", "breach"])) == [
        ("A", 100, True),
        ("B", 2000, False),
        ("C", 300, False),
    ]


def test_a_holder_has_no_terms_of_its_own(office):
    with pytest.raises(InputError, match="column 'shares': '150' is a contract's term"):
        office.load("contracts", "holder,root,shares; A,XYZ1,150")


@pytest.mark.parametrize("intraday", [False, True])
def test_equity_flex_counts_only_on_a_third_friday_in_cash_or_toward_its_own_limit(
    office, intraday
):
    in_cash = FLEX.replace("2XYZ", "4XYZ")
    office.load("contracts", "root,underlying,settlement,position_limit; 4XYZ,XYZ,cash,")
    book = f"A,CALL,9000; A,{FLEX},20000; B,CALL,9000; B,{THIRD_FRIDAY},20000; C,{in_cash},26000"
    office.statement(MON, book)
    of_the_class = [("B", "XYZ", 29000, 25000), ("C", "XYZ", 26000, 25000)]
    assert limits(office, intraday=intraday) == of_the_class
    office.load("contracts", "root,underlying,position_limit; 2XYZ,XYZ,19000; XYZ,XYZ,25000")
    of_the_root = [("A", "2XYZ", 20000, 19000), ("B", "2XYZ", 20000, 19000)]
    assert limits(office, intraday=intraday) == of_the_root + of_the_class
    assert office.ledger.report_hedges(MON)["holder"].to_pylist() == ["B", "C"]


def test_an_otc_flex_option_that_is_outside_the_limit_hedges_nothing_under_it(office):
    rows = f"A,CALL,26000,n; A,{FLEX},-5000,y"
    office.load("holdings", f"account,series,qty,otc; {rows}", date=MON)
    assert limits(office) == limits(office, intraday=True) == [("A", "XYZ", 26000, 25000)]


def test_four_indexes_have_no_limit_unless_one_is_given_and_no_index_has_a_hedge_report(office):
    roots = ("SPXW", "NDX", "RUT", "VIX", "XSP", "IDX")
    office.statement(MON, "; ".join(f"A,{root}140719C00050000,30000" for root in roots))
    office.load("contracts", "underlying,settlement,position_limit; RUT,,29000; IDX,cash,")
    assert limits(office, columns="symbol limit") == [
        ("IDX", 25000),
        ("RUT", 29000),
        ("XSP", 25000),
    ]
    assert office.ledger.report_hedges(MON).num_rows == 0


def test_contracts_on_a_statement_of_their_expiry_day_were_held_that_day(office):
    expiring = "XYZ140606C00050000"
    office.statement(THU, f"A,{expiring},20000")
    office.statement(FRI, f"A,{expiring},24000; A,CALL,2000")
    assert limits(office, FRI, intraday=True) == [("A", "XYZ", 26000, 25000)]
    assert limits(office, FRI) == []


def test_otc_options_that_would_be_reportable_are_listed_as_left_out(office):
    rows = "A,CALL,200,y; B,CALL,199,y; C,CALL,100,y; C,CALL,100,n; D,CALL,300,n"
    office.load("holdings", f"account,series,qty,otc; {rows}", date=MON)
    assert office.report(MON, "account contracts reason", exclusions=True) == [
        ("A", 200, "OTC option"),
        ("C", 100, "OTC option"),
    ]
    assert office.report(MON) == [("add", "D", 300)]
    assert "Large OTC options are left out (see --exclusions), in 2" in office.warnings(MON)


def test_a_hedge_report_is_due_at_first_and_at_each_further_step_from_the_last(office):
    office.load("accounts", "account,kind; F,firm")
    sizes = {MON: (11000, 11000), TUE: (13499, 13500), WED: (13500, 9000), THU: (15999, 10001)}
    for date, (customer, firm) in sizes.items():
        office.statement(date, f"A,CALL,{customer}; F,CALL,{firm}")
    found = [dict(rows_of(office.ledger.report_hedges(d).select(["holder", "due"]))) for d in sizes]
    assert found == [
        {"A": True, "F": True},
        {"A": False, "F": False},
        {"A": True},
        {"A": False, "F": True},
    ]


def test_a_range_has_the_rows_of_each_business_day(office, monkeypatch):
    monkeypatch.setattr("strikebook.projections.reading.limits.HOLDINGS_AT_ONCE", 6)
    collar = "C,CALL,-26000; C,XYZ140719P00045000,26000; C,XYZ,100"
    office.statement(WED, f"A,CALL,20000; B,CALL,-26000; {collar}")
    office.statement(THU, "A,CALL,24999; B,CALL,-26000")
    days = [WED, THU, FRI, "2014-06-09"]
    found = office.ledger.report_limits(from_=MON, to=days[-1], all_holders=True)
    alone = {date: office.ledger.report_limits(date, all_holders=True) for date in days}
    assert found.column_names == ["date", *alone[WED].column_names]
    assert [(str(date), *row) for date, *row in rows_of(found)] == [
        (date, *row) for date in days for row in rows_of(alone[date])
    ]
    assert b"has no statement on 2 days of these" in found.schema.metadata[b"warnings"]
    near = limits(office, None, "date used_percent", from_=WED, to=THU, holder="A", above=80)
    assert near == [(THU, 99)]


def test_an_accounts_rows_are_those_of_the_groups_that_it_counts_in(office):
    office.statement(MON, "A,CALL,20000; B,CALL,6000; C,CALL,26000; D,CALL,5")
    office.load("groups", "group,account; G,A; G,B; H,B; H,C")
    assert limits(office, holder="A") == limits(office, holder="G") == [("G", "XYZ", 26000, 25000)]
    assert limits(office, columns="holder counted", holder="B") == [("G", 26000), ("H", 32000)]


def test_exit_code_is_1_on_a_breach_even_if_above_hides_it(program):
    (program.folder / "h.csv").write_text(f"account,series,qty\nA,{CALL},26000\nB,{CALL},5\n")
    program("load", "holdings", "h.csv", "--date", MON)
    words = ("report", "limits", "--exit-code", "--date", MON)
    assert "Found 1 breach" in program(*words, "--above", 150, status=1).stderr
    assert "Found" not in program(*words, "--holder", "B").stderr
    for flags, cause in {
        ("--from", MON): "takes --date, or else both --from and --to",
        ("--date", MON, "--to", TUE): "takes --date, or else both",
        ("--from", TUE, "--to", MON): "--from is after --to",
        ("--from", "2014-06-07", "--to", "2014-06-08"): "there is no business day from",
        ("--date", MON, "--above", "nan"): "is not a percentage",
        ("--date", MON, "--holder", "AA"): "has no holder 'AA'; the nearest: 'A'",
    }.items():
        assert cause in program("report", "limits", *flags, status=2).stderr
