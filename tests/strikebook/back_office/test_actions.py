"""Corporate actions, loaded and commanded, on holdings of every origin."""

import datetime
from itertools import permutations

import openpyxl
import pytest

from strikebook import InputError, Ledger
from support import rows_of, slow_but
from support.office import FRI, MON, THU, TUE, WED, Office
from support.rows import CALL, row

HALVED, DOUBLE = "XYZ140719C00025000", "XYZ140719C00100000"


def act(office, text, **options):
    return office.load("actions", f"date,underlying,split; {text}", **options)


def command(ledger, date, time="10:00:00", **fields):
    rows = [row("corporate_action", time, date, symbol="XYZ", **fields)]
    assert ledger.run(rows, infer=True).rejects == {}


def position(name, qty, date=MON, time="10:00:00"):
    named = {"series" if len(name) > 6 else "symbol": name}
    return row("position", time, date, account="A", qty=qty, **named)


def trail_total(ledger):
    query = "select account, series, sum(change)::int as n from position_changes group by all"
    return {(a, series): n for a, series, n in rows_of(ledger.sql(query)) if n}


@pytest.mark.slow
@pytest.mark.parametrize("order", slow_but(map(list, permutations(range(3))), [0, 1, 2], [2, 1, 0]))
def test_a_split_moves_what_came_before_it_in_any_order_of_arrival(office, order):
    steps = [
        lambda: office.statement(MON, f"A,CALL,100; A,{DOUBLE},7; A,XYZ,1000"),
        lambda: office.fills(f"{TUE},A,CALL,10; {WED},A,CALL,1; {WED},A,{HALVED},2"),
        lambda: act(office, f"{WED},XYZ,2:1"),
    ]
    for step in order:
        steps[step]()
    assert office.held(TUE) == {("A", CALL): 110, ("A", DOUBLE): 7, ("A", "XYZ"): 1000}
    after = {("A", HALVED): 222, ("A", CALL): 15, ("A", "XYZ"): 2000}
    assert office.held(WED) == trail_total(office.ledger) == after
    office.statement(THU, f"A,{HALVED},222; A,CALL,15; A,XYZ,2000")
    assert office.checks(THU, "break") == []
    assert office.held(THU) == trail_total(office.ledger) == after


def test_the_report_closes_the_old_series_and_adds_the_new(office):
    office.statement(MON, "A,CALL,300")
    act(office, f"{TUE},XYZ,2:1")
    assert office.report(TUE, "action series long_qty") == [
        ("add", HALVED, 600),
        ("delete", CALL, 0),
    ]
    trail = office.ledger.audit_positions("A").select(["series", "cause", "balance"])
    assert rows_of(trail) == [
        (HALVED, "corporate_action", 600),
        (CALL, "statement", 300),
        (CALL, "corporate_action", 0),
    ]


@pytest.mark.slow
def test_a_late_or_wrong_action_changes_no_final_day(office):
    office.statement(MON, "A,CALL,300")
    office.ledger.finalize(TUE)
    act(office, f"{TUE},XYZ,4:1")
    assert office.report(WED, "action long_qty effective_date") == [
        ("add", 1200, TUE),
        ("delete", 0, TUE),
    ]
    office.ledger.finalize(WED)
    filed = [office.ledger.report_positions(date) for date in (TUE, WED)]
    with pytest.raises(InputError, match=r"another action on 2014-06-03 .* give --replace\.$"):
        act(office, f"{TUE},XYZ,2:1")
    corrected = act(office, f"{TUE},XYZ,2:1", replace=True)
    assert office.report(TUE, "series long_qty", restated=True) == [(HALVED, 600)]
    assert office.report(THU) == [("delete", "A", 0), ("add", "A", 600)]
    assert office.statuses() == ["in_force", "replaced", "in_force"]
    office.ledger.unload(corrected.load)
    assert office.report(THU) == []
    for report, date in zip(filed, (TUE, WED), strict=True):
        assert office.ledger.report_positions(date).equals(report, check_metadata=True)


@pytest.mark.slow
@pytest.mark.parametrize("loaded_on", [TUE, WED, THU])
def test_an_action_that_is_both_commanded_and_loaded_counts_once(office, loaded_on):
    office.statement(MON, "B,CALL,10; B,XYZ,100")
    office.ledger.run([position(CALL, 300)], infer=True)
    command(office.ledger, WED, split="2:1")
    act(office, f"{loaded_on},XYZ,2:1")
    office.ledger.run([row("tick", date=FRI)], infer=True)
    after = {("A", HALVED): 600, ("B", HALVED): 20, ("B", "XYZ"): 200}
    assert office.held(FRI) == trail_total(office.ledger) == after
    assert ("taken as one" in office.warnings(FRI)) == (loaded_on != WED)


@pytest.mark.slow
def test_a_position_sets_the_holding_in_the_terms_of_its_own_moment(office):
    rows = [position(CALL, 10), position(DOUBLE, 1), position("XYZ", 101)]
    office.ledger.run([*rows, position(CALL, 20, TUE, "09:00:00")], infer=True)
    command(office.ledger, TUE, split="2:1")
    office.ledger.run([position(CALL, 5, TUE, "11:00:00")], infer=True)
    act(office, f"{WED},XYZ,1:3")
    office.ledger.run([row("tick", date=WED)], infer=True)
    assert office.held(TUE) == {("A", HALVED): 40, ("A", CALL): 5, ("A", "XYZ"): 202}
    after = {("A", f"XYZ1{HALVED[3:]}"): 40, ("A", f"XYZ1{CALL[3:]}"): 5, ("A", "XYZ"): 67}
    assert office.held(WED) == trail_total(office.ledger) == after


def test_thirds_of_a_share_add_up(office):
    office.fills("; ".join([f"{MON},A,XYZ,100"] * 3))
    act(office, f"{TUE},XYZ,1:3")
    assert office.held(TUE) == {("A", "XYZ"): 100}


@pytest.mark.slow
def test_a_second_adjustment_takes_the_next_root_unless_the_first_was_a_mistake(office):
    wrong = office.statement(MON, "A,CALL,-300; A,XYZ1140719C00060000,5; A,XYZ,15000")
    office.load("contracts", "root,multiplier; XYZ1,150", date=MON)
    act(office, f"{TUE},XYZ,1:10")
    query = "select series[:4], multiplier, shares from contracts semi join (from positions where date = ?) using (series) order by all"  # noqa: E501
    assert rows_of(office.ledger.sql(query, [TUE])) == [("XYZ1", 150, 15), ("XYZ2", 100, 10)]
    assert office.report(TUE, "covered_qty", snapshot=True) == [(150,)]
    office.ledger.unload(wrong.load)
    office.statement(MON, "A,CALL,-300")
    assert rows_of(office.ledger.sql(query, [TUE])) == [("XYZ1", 100, 10)]


@pytest.mark.slow
@pytest.mark.parametrize("shards", slow_but([1, 2], 2))
@pytest.mark.parametrize("by", ["load", "new_symbol", "replacements"])
def test_a_change_of_symbol_moves_holdings_history_and_the_limit(tmp_path, by, shards):
    moved = f"ABC{CALL[3:]}"
    with Ledger.init(tmp_path / "ledger", shards=shards) as ledger:
        office, terms = Office(ledger), {"member": "EAM1", "capacity": "firm", "qty": 1, "price": 1}
        rows = [row("class", date=MON, symbol="XYZ", position_limit=500), position(CALL, 700)]
        rows += [
            row("order", date=MON, id=s, side=s, series=CALL, **terms) for s in ("buy", "sell")
        ]
        rows += [row("exercise", date=MON, account="A", series=CALL, qty=100)]
        ledger.run(rows, infer=True)
        if by == "load":
            office.load("actions", f"date,underlying,new_symbol; {TUE},XYZ,ABC")
        else:
            command(ledger, TUE, **{by: "ABC" if by == "new_symbol" else [f"{CALL}={moved}"]})
        assert ledger.run([position(moved, 650, WED)], infer=True).rejects == {}
        assert office.held(TUE) == {("A", moved): 600, ("A", "ABC"): 10000}
        assert office.held(WED) == trail_total(ledger) == {("A", moved): 650, ("A", "ABC"): 10000}
        columns = ["symbol", "limit"]
        assert rows_of(ledger.report_limits(WED).select(columns)) == [("ABC", 500)]
        assert rows_of(ledger.report_exercises(WED, all_holders=True).select(columns)) == [
            ("ABC", 500)
        ]
        assert CALL in ledger.audit_positions("A", series=moved)["series"].to_pylist()
        query = "select symbol from orders join contracts using (series)"
        assert rows_of(ledger.sql(query)) == [("ABC",)] * 2
        assert ledger.replay().digest == ledger.status().digest


@pytest.mark.slow
def test_a_limit_follows_a_split_until_it_is_stated_again(office):
    ledger, stated = office.ledger, row("class", date=MON, symbol="XYZ", position_limit=500)
    notice = row("exercise", date=MON, account="A", series=CALL, qty=501)
    ledger.run([stated, position(CALL, 1002), notice], infer=True)
    command(ledger, TUE, split="2:1")
    for report in (ledger.report_limits(TUE), ledger.report_exercises(TUE)):
        assert rows_of(report.select(["contracts", "limit"])) == [(1002, 1000)]
    assert office.checks(TUE, "default_limit") == [("default_limit", "A")]
    ledger.run([row("tick", date=WED), stated | {"time": f"{WED}T11:00"}], infer=True)
    assert ledger.report_limits(WED)["limit"].to_pylist() == [500]
    assert office.checks(WED, "default_limit") == []


@pytest.mark.slow
def test_a_split_from_before_the_ledgers_holdings_leaves_undated_figures_alone(office):
    act(office, f"{MON},XYZ,2:1")
    office.load("contracts", "underlying,position_limit; XYZ,500")
    office.load("accounts", "account,delta_hedged; A,true")
    office.load("deltas", "series,delta; CALL,0.5")
    office.statement(TUE, "A,CALL,100")
    report = office.ledger.report_limits(TUE, all_holders=True)
    assert rows_of(report.select(["limit", "net_delta"])) == [(500, 5000)]
    act(office, f"{WED},XYZ,3:1")
    report = office.ledger.report_limits(WED, all_holders=True)
    assert rows_of(report.select(["limit", "net_delta"])) == [(1500, 15000)]
    assert "an undated 500, multiplied" in report.schema.metadata[b"warnings"].decode()


@pytest.mark.slow
@pytest.mark.parametrize("by", ["load", "command"])
def test_cover_and_hedges_that_rest_on_a_part_of_the_deliverable_are_flagged(office, by):
    office.ledger.run([position(CALL, -20000), position("XYZ", 2000000)], infer=True)
    merger = {"new_symbol": "ABC", "shares": 52, "cash": "1250.50", "also_delivers": "3 DEF"}
    if by == "load":
        office.ledger.load("actions", [{"date": TUE, "underlying": "XYZ", **merger}])
    else:
        command(office.ledger, TUE, **merger)
    assert office.held(TUE) == {("A", f"ABC1{CALL[3:]}"): -20000, ("A", "ABC"): 1040000}
    [(covered, flags)] = office.report(TUE, "covered_qty flags", snapshot=True)
    assert (covered, flags.split("; ")[-1]) == (20000, "cover leaves out $1250.50 and 3 DEF")
    assert "only a part" in office.warnings(TUE)
    for report in (
        office.ledger.report_hedges(TUE),
        office.ledger.report_limits(TUE, all_holders=True),
    ):
        assert report["flags"].to_pylist() == ["hedge leaves out $1250.50 and 3 DEF"]


def test_replacements_override_a_split_and_come_on_rows_of_their_own(office):
    office.statement(MON, f"A,CALL,10; A,{DOUBLE},1; A,{HALVED},2")
    rows = [
        f"{TUE},XYZ,3:2,CALL=XYZ2140719C00033375",
        f"{TUE},XYZ,,{DOUBLE} = XYZ2  140719C00066625",
    ]
    office.load("actions", "; ".join(["date,underlying,split,replacements", *rows]))
    strikes = {
        series.replace("140719C000", " "): qty for (_, series), qty in office.held(TUE).items()
    }
    assert strikes == {"XYZ2 33375": 10, "XYZ2 66625": 1, "XYZ2 16670": 2}


@pytest.mark.slow
def test_a_brokers_own_rows_for_an_action_count_only_while_the_ledger_lacks_it(office):
    rows = [
        f"{MON},A,CALL,6,",
        f"{TUE},A,CALL,-6,adjustment",
        f"{TUE},A,XYZ1{CALL[3:]},6,adjustment",
    ]
    office.load("fills", "; ".join(["date,account,series,qty,action", *rows]))
    assert office.checks(TUE, "assumed_terms") == [("assumed_terms", "A")]
    before = office.held(TUE)
    act(office, f"{TUE},XYZ,1:8")
    assert office.held(TUE) == before == trail_total(office.ledger) == {("A", f"XYZ1{CALL[3:]}"): 6}
    assert office.checks(TUE, "assumed_terms") == []


def test_a_ratio_that_a_spreadsheet_took_for_a_time_is_still_a_ratio(office, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Ex-Date", "Ticker", "Ratio"])
    for symbol, ratio in (("A", datetime.time(4, 1)), ("B", "01:10:00"), ("C", "3-for-2")):
        book.active.append([datetime.date(2014, 6, 3), symbol, ratio])
    book.save(tmp_path / "actions.xlsx")
    office.ledger.load("actions", tmp_path / "actions.xlsx")
    found = office.ledger.sql("select split from log.action_loaded order by line")
    assert found["split"].to_pylist() == ["4:1", "1:10", "3:2"]


def test_the_same_action_on_a_nearby_date_is_pointed_out(office):
    act(office, f"{TUE},XYZ,2:1")
    assert act(office, f"{TUE},XYZ,4:2", source="other").changes == "0 new and 0 changed"
    assert "both apply" in act(office, f"{WED},XYZ,2:1").notices[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"split; {TUE},XYZ,4", "column 'split': '4' is not new shares for old, such as 4:1"),
        (f"split; {TUE},XYZ,", "says nothing of XYZ"),
        (f"new_symbol; {TUE},XYZ,XYZ", "changes nothing of XYZ"),
        (f"split; {TUE},XYZ,2:1; {TUE},XYZ,3:1", "differs from line 2"),
        (f"replacements,shares; {TUE},XYZ,CALL={HALVED},150", "give them one such as XYZ1"),
        ("split; ,XYZ,2:1", "column 'date': is blank"),
    ],
)
def test_a_bad_action_names_its_place(office, text, cause):
    with pytest.raises(InputError, match=cause):
        office.load("actions", f"date,underlying,{text}")


@pytest.mark.slow
def test_a_final_day_keeps_its_names_when_a_later_command_ties_two_classes(office):
    ledger, adjusted = office.ledger, f"XYZ1{CALL[3:]}"
    ledger.run([position(adjusted, 300), position(CALL, 1)], infer=True)
    act(office, f"{MON},AAA,1:3")
    office.statement(MON, "B,NEW1140719P00010000,1")  # which the matcher does not know is taken
    command(ledger, TUE, new_symbol="NEW")
    ledger.finalize(TUE)
    final = ledger.report_positions(TUE, snapshot=True)
    assert final["series"].to_pylist() == [f"NEW1{CALL[3:]}", f"NEW{CALL[3:]}"]
    ledger.run([row("root", date=WED, root="NEW", symbol="AAA")], infer=True)
    assert ledger.report_positions(TUE, snapshot=True) == final
