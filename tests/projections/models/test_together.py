"""The models on whole ledgers: against `Market`, against a rebuild, and against each other."""

import os
from contextlib import suppress

import duckdb
import pytest

from strikebook import InputError, Ledger, Market
from strikebook.projections.definition.models import models
from strikebook.projections.definition.runner import Runner
from support import rows_of, slow_but
from support.holdings_flow import DATES, TRADERS, Flow
from support.office import MON, TUE, WED, Office
from support.rows import CALL, account, day, order, position, reference, row

SEEDS = range(*map(int, os.environ.get("STRIKEBOOK_TEST_SEEDS", "0:60").split(":")))
HELD = "select date::varchar, account, series, long_qty - short_qty from positions"
HALVED = "XYZ1140719C00050000"


def held_by_both(market, accounts, folder):
    market.save(folder)
    with Ledger.open(folder) as ledger:
        found = rows_of(ledger.sql(f"{HELD} where date = (select max(date) from days)"))
    held = {(a, name): qty for a in accounts for name, qty in market.positions(a).items()}
    assert {(a, name): qty for _, a, name, qty in found} == held
    return held


def action(**terms):
    return row("corporate_action", **{"symbol": "XYZ", **terms})


def exercise(qty, series=CALL):
    return row("exercise", account="EAM1", series=series, qty=qty)


def abc(qty):
    return [row("class", symbol="ABC", pmm="PMM"), position("EAM1", qty, "ABC")]


CASES = {
    "an exercise is adjusted once": (
        [position("EAM1", 1), action(split="1:2")],
        [exercise(1, HALVED), action(split="3:2")],
        {"XYZ": 75},
    ),
    "also between two actions of one day": (
        [position("EAM1", 1)],
        [action(split="1:2"), exercise(1, HALVED), action(split="3:2")],
        {"XYZ": 75},
    ),
    "a notice that is dated back has the terms of the series that it names": (
        [position("EAM1", 1)],
        [action(split="1:2"), exercise(1, HALVED) | {"effective_date": MON}],
        {"XYZ": 50},
    ),
    "a root command corrects a delivery": (
        [position("EAM1", 2)],
        [exercise(2), row("root", root="XYZ", shares=150)],
        {"XYZ": 300},
    ),
    "but not once the shares have been stated": (
        [position("EAM1", 2), exercise(2), position("EAM1", 7, "XYZ")],
        [row("root", root="XYZ", shares=150)],
        {"XYZ": 7},
    ),
    "nor does it change what an action made of the root": (
        [position("EAM1", 1)],
        [action(split="1:2"), row("root", root="XYZ", shares=150), exercise(1, HALVED)],
        {"XYZ": 50},
    ),
    "a merger adds to shares that were stated before it": (
        [*abc(50), position("EAM1", 100, "XYZ")],
        [action(new_symbol="ABC", shares=40)],
        {"ABC": 90},
    ),
    "shares that are stated after it contain both": (
        [*abc(50), position("EAM1", 100, "XYZ")],
        [action(new_symbol="ABC", shares=40), position("EAM1", 5, "ABC")],
        {"ABC": 5},
    ),
    "a symbol that comes into use again is split": (
        [action(new_symbol="ABC"), position("EAM1", 100, "XYZ")],
        [action(split="3:2")],
        {"XYZ": 150},
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(("monday", "tuesday", "shares"), CASES.values(), ids=CASES)
def test_the_view_and_a_market_give_the_right_shares(tmp_path, monday, tuesday, shares):
    market = Market()
    for each in reference(MON) + day(MON, *monday) + day(TUE, *tuesday):
        assert "rejected" not in [event.type for event in market.send(each)]
        if each["type"] == "exercise":
            market.positions("EAM1")  # so that a later correction has something to correct
    held = held_by_both(market, ["EAM1"], tmp_path / "ledger")
    assert {name: qty for (_, name), qty in held.items()} == shares


@pytest.mark.slow
@pytest.mark.parametrize("seed", slow_but(SEEDS, *range(8), 14, 22, 28, 33, 41, 43))
def test_the_view_agrees_with_a_market_on_dense_flows(tmp_path, seed):
    flow = Flow(seed, edition=1 if seed % 8 == 7 else 2)
    for _ in flow.days(DATES[6:10], commands=12):
        flow.market.positions("A")
    assert held_by_both(flow.market, TRADERS, tmp_path / "ledger")


def test_a_loaded_merger_adds_to_shares_that_a_command_stated(ledger):
    office = Office(ledger)
    office.statement(MON, "EAM1,XYZ,100; EAM1,ABC,20")
    ledger.run(reference(TUE) + day(TUE, *abc(50)))
    office.load("actions", "underlying,new_symbol,shares; XYZ,ABC,40", date=WED)
    assert office.held(WED) == {("EAM1", "ABC"): 90}


def test_a_restated_day_takes_a_later_bust_in_its_own_terms(ledger):
    office = Office(ledger)
    office.statement("2014-05-30", "A,CALL,200")
    trade = [order("s", "sell", 300, "1.00", "EAM2"), order("b", "buy", 300, "1.00", account="A")]
    later = day(TUE, action(split="2:1"), action(split="3:1"), row("bust", trade_id=1))
    ledger.run(reference(MON) + day(MON, account("A"), *trade) + later)
    assert office.report(MON, "account series long_qty", restated=True) == [("A", CALL, 200)]


def run(folder, dates, names):
    with duckdb.connect(folder / "projections.duckdb", read_only=True) as connection:
        asked = "select unnest(?::date[]) as date, false as restated"
        connection.execute(f"create temp table asked as {asked}", [dates])
        runner = Runner(connection)
        return [connection.sql(runner.query(name)).to_arrow_table() for name in names]


def worked_out(folder, dates):
    [held] = run(folder, dates, ["holdings"])
    rows = rows_of(held.select(["date", "account", "series", "qty", "is_otc"]))
    return sorted((str(date), *row) for date, *row, is_otc in rows if not is_otc)


@pytest.mark.slow
@pytest.mark.parametrize("seed", slow_but(SEEDS[:8], 0))
def test_the_view_follows_each_late_load_and_withdrawal(ledger, seed):
    flow = Flow(seed)
    for _ in range(20):
        flow.date = flow.draw.choice(DATES[:8])
        with suppress(InputError):
            flow.load(ledger)
        kept = sorted(rows_of(ledger.sql(HELD)))
        dates = [date for date in DATES if kept and date <= kept[-1][0]]
        assert worked_out(ledger.folder, dates) == kept
    assert kept


@pytest.mark.slow
@pytest.mark.parametrize("seed", slow_but(SEEDS[:8], 3))
def test_the_view_is_each_days_own_holdings_whatever_order_the_facts_came_in(tmp_path, seed):
    """The view is kept a few days at a time as events arrive, and a report works out one day."""
    with Ledger.init(tmp_path, shards=1 + seed % 2) as ledger:
        Flow(seed).into(ledger, DATES[:8])
        kept = sorted(rows_of(ledger.sql(HELD)))
        ledger.project(rebuild=True)
        assert sorted(rows_of(ledger.sql(HELD))) == kept != []
    assert [row for date in DATES[:8] for row in worked_out(tmp_path, [date])] == kept

    for name in ("option_positions", "limit_counts", "owners"):
        [at_once] = run(tmp_path, DATES[3:7], [name])
        alone = [row for date in DATES[3:7] for row in rows_of(*run(tmp_path, [date], [name]))]
        assert sorted(rows_of(at_once), key=str) == sorted(alone, key=str) != [], name

    # A grain that names columns is a key.
    free = {"named", "moves", "chosen"}
    names = [
        name
        for name, model in models().items()
        if not model.grain.startswith(("a ", "an ")) and not free & {r.name for r in model.reads}
    ]
    for name, table in zip(names, run(tmp_path, DATES[6:7], names), strict=True):
        key = models()[name].grain.split(", ")
        assert len(duckdb.from_arrow(table.select(key)).distinct()) == table.num_rows, name
