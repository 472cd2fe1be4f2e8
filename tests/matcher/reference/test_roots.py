"""A series' class and terms come from its root, and its last day from the calendar."""

import random

import pytest

from strikebook.matcher import editions
from strikebook.schemas.generated import commands, events
from support import ROOT
from support.market import SERIES, Market

WEEKLY, MONTHLY = "SPXW140711C01900000", "SPX140719C01900000"


@pytest.fixture
def index(market):
    market.given("class symbol=SPX", f"series series={WEEKLY}", f"series series={MONTHLY}")
    market.given("underlying symbol=SPX state=open")
    return market


def on(market, date):
    market.when("close_day at=17:00:00")
    outcome = market.next_day(date)
    market.given("underlying state=open at=09:30:00")
    return outcome


def test_a_spread_across_an_index_and_its_weeklies_trades(index):
    legs = f"legs='+1 {MONTHLY} -1 {WEEKLY}' series="
    index.given(f"a buy 1 @ 5.00 {legs}")
    assert index.when(f"b sell 1 @ 5.00 {legs}").startswith("package 1 @ 5.00")


@pytest.mark.parametrize(("root", "multiplier"), [("XYZ7", 10), ("XYZ1", 100), ("2XYZ", 100)])
def test_a_root_joins_its_class(market, root, multiplier):
    market.given(f"series series={root}140719C00050000")
    listed = market.last(events.SeriesListed)
    assert (listed.symbol, listed.multiplier) == ("XYZ", multiplier)
    market.given(f"a buy 1 @ 1.00 series={listed.series}")


def test_edition_1_knows_no_weekly_mini_or_flex_root():
    market = Market(edition=1)
    market.given("class symbol=SPX", "series series=XYZ7140719C00050000")
    assert market.last(events.SeriesListed).multiplier == 100
    assert market.when(f"series series={WEEKLY}") == "rejected 504 unknown class"
    assert market.when("series series=2XYZ140719C00050000") == "rejected 712 a field is out of range"
    legs = f"legs='+1 {SERIES} -1 2XYZ140719C00050000' series="
    assert market.when(f"a buy 1 @ 1.00 {legs}").endswith("not a signed ratio and a symbol")


@pytest.mark.parametrize("edition", [1, 2])
def test_a_root_command_gives_the_class_and_terms_and_survives_a_restart(edition):
    market = Market(edition=edition)
    market.given("root root=ABCW symbol=XYZ multiplier=50 settlement=cash")
    market.restart()
    market.given("series series=ABCW140719C00050000")
    listed = market.last(events.SeriesListed)
    assert (listed.symbol, listed.multiplier) == ("XYZ", 50)
    market.given("exercise account=EAM1 series=ABCW140719C00050000 qty=1")
    assert not market.last(events.Exercised).delivers
    assert market.when("series series=ABCW140719C00055000 multiplier=10").endswith("another multiplier")


def test_terms_that_come_after_the_series_list_it_again(market):
    adjusted = "XYZ1140719C00050000"
    market.given(f"series series={adjusted}", f"a buy 1 @ 1.00 series={adjusted}", "b buy 1 @ 1.00")
    assert market.when("root root=XYZ1 shares=12") == ""
    assert market.when("root root=XYZ1 multiplier=150") == "a cancelled 1 504"
    assert market.last(events.SeriesListed).multiplier == 150
    market.given(f"a buy 1 @ 1.00 series={adjusted}", f"series series={adjusted}")


def test_loaded_and_dated_terms_reach_listed_series_as_a_day_opens_until_they_are_withdrawn(market):
    def multipliers_listed(date):
        market.when("close_day at=17:00:00")
        market.restart()
        market.next_day(date)
        return [event.multiplier for event in market.events if event.TYPE == "series_listed"]

    market.given("series series=XYZ1140719C00050000")
    market.send(commands.LoadedRoot(time=0, load=1, line=2, root="XYZ1", multiplier=150))
    assert market.types() == ["root_set"]
    assert multipliers_listed("2014-06-06") == [150]
    market.send(commands.UnloadedRoots(time=0, load=1))
    assert multipliers_listed("2014-06-09") == [100]
    market.given("root root=XYZ1 multiplier=125 date=2014-06-11")
    assert [multipliers_listed(date) for date in ("2014-06-10", "2014-06-11")] == [[], [125]]


def test_an_index_option_delivers_no_shares(index):
    index.given(f"assignment account=EAM1 series={WEEKLY} qty=1")
    assert not index.last(events.Exercised).delivers


def test_a_saturday_series_ends_at_fridays_close_and_a_morning_one_a_day_sooner(index):
    on(index, "2014-07-17")
    index.given("stock buy 1 @ 1.00 gtc", f"morning buy 1 @ 1.00 gtc series={MONTHLY}")
    assert index.when("close_day") == "morning expired 1 715(r)"
    index.next_day("2014-07-18")
    refused = "rejected 504 the series' last trading day has passed"
    assert index.when(f"a buy 1 @ 1.00 series={MONTHLY}") == refused
    index.given(f"position account=EAM1 series={MONTHLY} qty=5", "day buy 1 @ 1.00")
    assert index.when("close_day") == "stock expired 1 715(r) \n day expired 1 715(l)"


@pytest.mark.parametrize(("edition", "outcome"), [(1, "a 1 @ 1.00 pro-rata"), (2, "")])
def test_a_short_day_closes_at_one(edition, outcome):
    market = Market(edition=edition)
    on(market, "2014-07-03")
    market.given("a buy 1 @ 1.00 at=12:59:00")
    assert market.when("b sell 1 @ 1.00 at=13:00:00") == outcome


def test_an_assignment_applies_as_of_expiry_when_it_is_booked_on_the_next_business_day(market):
    notice = f"assignment account=EAM1 series={SERIES} qty=1"
    friday = market.matcher._exchange.series[SERIES].terms.expiry - 1
    on(market, "2014-07-21")
    market.given(notice)
    assert market.last(events.Exercised).effective_date == friday
    on(market, "2014-07-22")
    assert market.when(notice) == "rejected 504 the series expired before the last business day"
    market.given(f"{notice} effective_date=2014-07-18")


def test_edition_1_rejects_a_late_assignment():
    market = Market(edition=1)
    on(market, "2014-07-21")
    assert market.when(f"assignment account=EAM1 series={SERIES} qty=1").endswith("unknown series")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("class auction_ms=0", "auction_ms must be from 1 to 60,000"),
        ("class clear=symbol", "clear must be a list of optional fields"),
        ("class index_symbol=XYZ", "index_symbol must be another class"),
        ("exchange risk_orders=0", "risk_orders must be from 1 to 1,000,000,000,000"),
        ("risk_limits member=EAM1 regular_orders=-1", "regular_orders must be from 0 to 1,000,000,000,000"),
        ("quote_limits member=PMM book=regular window_ms=0", "window_ms must be from 1 to 1,000,000,000,000"),
        ("position account=EAM1 symbol=XYZ qty=1 effective_date=2015-01-01", "effective_date must be today or earlier"),
        ("root root=XYZ1 shares=-1", "shares must be from 0 to 1,000,000"),
        ("corporate_action factor=0", "factor must be from 1 to 9,999"),
        ("corporate_action replacements=C50", "replacements must be pairs of series, each as OLD=NEW"),
    ],
)
def test_a_reject_names_the_field_and_what_would_be_valid(market, line, reason):
    assert market.when(line) == f"rejected 712 {reason}"


def test_only_edition_1s_own_code_gives_the_bare_reason():
    users = [p.name for p in (ROOT / "matcher").rglob("*.py") if "BAD_VALUE" in p.read_text()]
    assert sorted(users) == ["rules.py", "whole_splits.py"]
    assert Market(edition=editions.FIRST).when("class auction_ms=0").endswith("out of range")


@pytest.mark.slow
@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize("seed", range(8))
def test_terms_and_actions_among_live_orders_give_the_same_events_after_any_restart(seed, edition):
    draw, markets = random.Random(seed), [Market(edition=edition).open().with_legs() for _ in range(2)]
    dates = iter(f"2014-07-{day:02}" for day in range(1, 32))
    for number in range(250):
        exchange = markets[0].matcher._exchange
        symbol, root = draw.choice(list(exchange.classes)), draw.choice(["XYZ", "XYZ1", "XYZ7", "ABC", "XYZW"])
        one, other = (draw.choice([SERIES, *exchange.series]) for _ in range(2))
        order = f"o{number} {draw.choice(['buy', 'sell'])} 2 @ 1.00 {draw.choice(['day', 'gtc'])}"
        lines = draw.choices(
            [
                [f"{order} series={one}"],
                [f"{order} series= legs='+1 {one} -1 {other}'"],
                [f"series series={root}1407{draw.choice([11, 19, 25])}C000{draw.randint(10, 99)}000"],
                [f"underlying symbol={symbol} state=open"],
                [f"root root={root} {draw.choice([f'symbol={symbol}', 'multiplier=50', 'expires=am', 'shares=7'])}"],
                [f"corporate_action symbol={symbol} {draw.choice(['split=3:2', 'split=2:1', 'split=1:4', 'new_symbol=ABC', 'cash=5', f'replacements={one}={root}{other[-15:]}'])}"],
                [f"close_day provisional={draw.choice([True, False])}", f"corporate_action symbol={symbol} cash=1"],
            ],
            [8, 5, 4, 2, 2, 1, 0.5],
        )[0]
        markets[1].restart()
        for market in markets:
            market.when(*lines)
        assert markets[0].events == markets[1].events
        if not exchange.day_open:
            date = next(dates)
            assert markets[0].next_day(date) == markets[1].next_day(date)
    assert markets[0].matcher.snapshot() == markets[1].matcher.snapshot()


@pytest.mark.parametrize(("edition", "delivers"), [(2, True), (3, False)])
def test_every_index_settles_in_cash(either_side, edition, delivers):
    market, series = either_side(edition=edition), "series=XSP140719C00190000"
    market.given("class symbol=XSP", f"series {series}", f"exercise account=EAM1 {series} qty=1")
    assert market.events[-1].delivers == delivers
