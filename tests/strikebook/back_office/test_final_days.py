"""A final day never changes, and its corrections show in the first day that is not final."""

import duckdb
import pytest

from strikebook import InputError, Ledger
from support import rows_of
from support.office import FRI, MON, THU, TUE, WED
from support.rows import CALL, PUT, account, day, order, position, reference, row

DATED = "action account long_qty effective_date"
NEXT_MON, NEXT_TUE = "2014-06-09", "2014-06-10"


def trade(qty):
    return [
        order("b", "buy", qty, 1, account="A"),
        order("s", "sell", qty, 1, "PMM", capacity="market_maker", tif="ioc"),
    ]


def status(ledger, date):
    return ledger.report_positions(date).schema.metadata[b"status"].decode()


@pytest.mark.slow
def test_a_correction_is_dated_from_the_first_day_of_the_mistake(office):
    for date, rows in (
        (MON, "A,CALL,250"),
        (TUE, "A,CALL,3000; B,CALL,300"),
        (WED, "A,CALL,3000; B,CALL,300"),
    ):
        office.statement(date, rows)
    assert status(office.ledger, WED) == "provisional"
    office.ledger.finalize(WED)
    before = [office.ledger.report_positions(date) for date in (MON, TUE, WED)]
    for date in (TUE, WED):
        notice = office.statement(date, "A,CALL,300; B,CALL,300", replace=True).notices[-1]
        assert "days that are final, whose reports stay as they are; `report corrections`" in notice
    office.fills(f"{THU},B,CALL,1")
    office.ledger.project(rebuild=True)
    for date, report in zip((MON, TUE, WED), before, strict=True):
        assert office.ledger.report_positions(date).equals(report, check_metadata=True)
    assert (status(office.ledger, MON), office.held(TUE)["A", CALL]) == ("closed", 3000)
    assert office.report(TUE, restated=True) == [("add", "A", 300), ("add", "B", 300)]
    assert office.report(THU, DATED) == [("modify", "A", 300, TUE), ("modify", "B", 301, THU)]
    assert office.report(FRI) == []


def test_a_withdrawn_load_and_a_late_fill_are_corrections_too(office):
    office.statement(MON, "A,CALL,300")
    office.ledger.finalize(TUE)
    office.ledger.unload(1)
    office.fills(f"{TUE},B,CALL,200")
    assert office.report(WED, DATED) == [("delete", "A", 0, MON), ("add", "B", 200, TUE)]


def test_finalize_is_guarded_against_a_mistyped_month(office):
    office.statement(MON, "A,CALL,300")
    with pytest.raises(InputError, match=r"30 days after 2014-06-02.*--allow-gap"):
        office.ledger.finalize("2014-07-02")
    digest = office.ledger.finalize("2014-07-02", allow_gap=True)
    assert office.ledger.finalize(MON) == digest


def test_finalize_refuses_an_open_day_and_ends_a_provisional_close(ledger):
    ledger.run(reference() + day(THU, account("A"), *trade(300), close=False))
    with pytest.raises(InputError, match=f"{THU} is still open"):
        ledger.finalize(FRI)
    ledger.run(row("close_day", "16:00", provisional=True))
    ledger.finalize(THU)
    assert rows_of(ledger.sql("select status from days")) == [("closed",)]
    assert ledger.run(order("late", "buy", 1, 1, time="16:01"), infer=True).rejects
    assert ledger.run(day(FRI)).rejects == {}
    assert ledger.replay(date=FRI).digest == ledger.status().digest


def test_trades_here_move_the_statement_before_them_and_the_next_contains_them(office):
    office.statement(WED, "A,CALL,1000")
    office.ledger.run(reference() + day(THU, account("A"), *trade(5)))
    assert office.held(THU)["A", CALL] == 1005
    office.statement(THU, "A,CALL,1005; A,PUT,200")
    office.ledger.run(day(FRI, *trade(7)))
    assert office.report(FRI, DATED) == [("modify", "A", 1012, FRI), ("add", "A", 200, THU)]


def test_a_position_command_sets_a_loaded_holding(office):
    office.statement(WED, "A,CALL,1000; A,PUT,1")
    office.fills(f"{THU},A,CALL,30; {FRI},A,CALL,2; {WED},B,CALL,30; {FRI},B,CALL,2")
    sets = [account("A"), account("B"), position("A", 500), position("B", 100)]
    office.ledger.run(reference() + day(THU, *sets, *trade(5)))
    expected = {("A", CALL): 507, ("A", PUT): 1, ("B", CALL): 102, ("PMM", CALL): -5}
    assert office.held(FRI) == expected
    summed = "select account, series, sum(change)::int from position_changes group by all"
    assert {(a, s): n for a, s, n in rows_of(office.ledger.sql(summed))} == expected


@pytest.mark.slow
def test_what_is_sent_after_a_close_shows_on_the_next_business_day_and_restates(office):
    ledger = office.ledger
    ledger.run(
        [*reference(), *day(THU, account("A"), *trade(300)), row("bust", "18:00", trade_id=1)]
    )
    assert office.report(THU) == [("add", "A", 300)]
    assert office.report(THU, restated=True) == []
    assert office.report(FRI, DATED) == [("delete", "A", 0, THU)]
    ledger.finalize(FRI)
    friday = ledger.report_positions(FRI)
    ledger.run([{**position("A", 400), "time": f"{FRI}T19:00"}, *day(NEXT_TUE)])
    assert ledger.report_positions(FRI).equals(friday, check_metadata=True)
    assert [office.report(date) for date in (NEXT_MON, NEXT_TUE)] == [[], [("add", "A", 400)]]
    assert f"counted from {NEXT_MON}" in office.warnings(NEXT_TUE)


@pytest.mark.slow
def test_any_duckdb_client_gets_the_same_reports(office):
    office.statement(MON, "A,CALL,30000; B,PUT,300")
    office.ledger.finalize(MON)
    office.statement(MON, "A,CALL,26000", replace=True)
    ledger = office.ledger
    reports = {
        f"position_report('{TUE}')": ledger.report_positions(TUE),
        f"position_snapshot(date '{MON}', restated := true)": ledger.report_positions(
            MON, restated=True
        ),
        f"limit_report(date '{TUE}')": ledger.report_limits(TUE, all_holders=True),
        f"intraday_breaches(date '{TUE}')": ledger.report_limits(TUE, intraday=True),
        f"hedge_report(date '{TUE}')": ledger.report_hedges(TUE),
        f"check_report(date '{TUE}')": ledger.report_checks(TUE),
    }
    with duckdb.connect(ledger.folder / "projections.duckdb", read_only=True) as connection:
        for macro, report in reports.items():
            assert connection.sql(f"from {macro}").fetchall() == rows_of(report) != [], macro


def test_a_what_if_keeps_the_loads_and_takes_no_more(office, tmp_path):
    office.statement(WED, "A,CALL,150")
    office.ledger.run(reference() + day(THU))
    office.ledger.what_if({"report_threshold": 100, "risk_orders": 5}, tmp_path / "other")
    with Ledger.open(tmp_path / "other") as other:
        assert other.report_positions(THU, snapshot=True)["long_qty"].to_pylist() == [150]
        assert other.sql("from rejects").num_rows == 0
        with pytest.raises(InputError, match="what-if"):
            other.unload(1)
