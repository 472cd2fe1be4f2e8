"""Seeded random flow. A failure names its seed, which reproduces it."""

from collections import Counter

import pytest

from strikebook.matcher.risk_counts import Window
from strikebook.schemas import records
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import LoadKind, Phase, Tier
from support import flows
from support.market import SERIES, Market
from support.naive import NaiveBook, summary

NOT_ON_A_PLAIN_BOOK = list(Tier)[list(Tier).index(Tier.LEGGING) :]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_every_event_agrees_with_the_naive_book(market, seed):
    naive, tiers = NaiveBook(), set()
    for command in flows.continuous(seed, 2000):
        given = market.apply(command)
        assert [summary(event) for event in given] == naive.apply(command), command
        tiers |= {event.tier for event in given if isinstance(event, events.Trade)}
    assert tiers >= set(Tier) - {Tier.SMALL_ORDER, *NOT_ON_A_PLAIN_BOOK}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_contracts_are_conserved_and_no_open_book_is_left_crossed(pre_open, seed):
    """What the events say is still open of each order is just what the matcher holds."""
    total, gone, complex_ids, exchange = {}, Counter(), set(), pre_open.matcher._exchange
    for command in flows.eventful(seed, 2000, pre_open):
        for event in pre_open.apply(command):
            if isinstance(event, events.Accepted | events.Replaced):
                total[event.order_id] = event.qty
                complex_ids |= {event.order_id} if event.strategy else set()
            elif isinstance(event, events.Cancelled | events.Expired | events.RouteReturned):
                gone[event.order_id] += event.qty
            elif isinstance(event, events.Reinstated) and event.order_id:
                gone[event.order_id] -= event.qty
            elif isinstance(event, events.Trade | events.Package):
                assert event.qty > 0
                for id in (event.buy_order_id, event.sell_order_id):
                    if (id in complex_ids) == isinstance(event, events.Package):
                        gone[id] += event.qty
        held = {
            each.order_id: each.leaves for book in exchange.all_books() for each in book.orders()
        }
        total = {id: qty for id, qty in total.items() if qty != gone[id] or exchange.provisional}
        assert held == {id: qty - gone[id] for id, qty in total.items() if qty != gone[id]}
        assert len(held) == sum(len(member.orders) for member in exchange.members.values())
        for book in exchange.all_books():
            bid, ask = book.bids.best_displayed(), book.asks.best_displayed()
            if bid and ask and book.option_class.phase is Phase.OPEN and not book.strategy:
                assert bid.price < ask.price
            if book.bids.shown_size and book.asks.shown_size:
                assert book.bids.shown_price < book.asks.shown_price
    assert gone[None] > 0  # quotes traded too


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_no_fill_breaks_a_limit_a_least_size_or_the_away_quote(pre_open, seed):
    orders, limits, away, filled = {}, {}, {}, Counter()
    for command in flows.eventful(seed, 2000, pre_open):
        before = Counter(filled)
        for event in pre_open.apply(command):
            if isinstance(event, events.Accepted):
                orders[event.order_id] = event
            if isinstance(event, events.Accepted | events.Replaced | events.Repriced):
                limits[event.order_id] = event.price
                if isinstance(event, events.Replaced):
                    orders[event.order_id].qty = event.qty
            elif isinstance(event, events.AwayQuoted):
                away = {"buy": event.ask, "sell": event.bid}
            elif isinstance(event, events.DayClosed | events.DayOpened):
                away = away if pre_open.matcher._exchange.all_books()[0].asks.away < 10**9 else {}
            elif isinstance(event, events.Trade):
                for side, sign, id in (
                    ("buy", 1, event.buy_order_id),
                    ("sell", -1, event.sell_order_id),
                ):
                    if (id and orders[id].strategy) or not (id or event.package_id is None):
                        continue  # strategies ignore away prices, and have tests of their own
                    filled[id] += event.qty
                    if event.tier != "auto_match":  # where the contra side goes past its price
                        assert sign * event.price <= sign * (limits.get(id) or event.price)
                    is_protected = event.aggressor in (side, None) and event.venue == "ISE"
                    is_protected = is_protected and event.series == SERIES
                    if is_protected and not (id and orders[id].iso):
                        assert sign * event.price <= sign * (away.get(side) or event.price)
                    assert not (id and orders[id].add_liquidity and event.aggressor == side)
        for id, qty in (filled - before).items():
            if id and (order := orders[id]):
                is_whole = order.all_or_none or order.tif == "fok"
                left = order.qty - before[id]
                assert qty >= (left if is_whole else min(order.min_qty or 1, left))


@pytest.mark.slow
def test_the_flow_reaches_every_kind_of_event():
    seen = set()
    for seed in range(10):
        market = Market()
        seen |= {
            e.TYPE for command in flows.eventful(seed, 2000, market) for e in market.apply(command)
        }
    holdings = {"position_set", "away_filled", "exercised", "otc_position_set", "holding_adjusted"}
    # Other tests cover the back office's events, and those that change what is listed.
    rows = {records.row_types(kind)[1] for kind in LoadKind}
    loads = {"loaded", "unloaded", "finalized", "carried_loads", *rows}
    loads |= {"check_loaded", "reread", "feed_set", "acknowledged", "record_filed", "filed"}
    loads |= {"unchanged_loaded"}
    terms = {"root_set", "roots_withdrawn", "reorganized", "limit_confirmed"}
    never = {"restamped", "delta_set", "carried_timer", *holdings, *loads, *terms}
    assert {record.type for record in records.records("events")} - seen == never


def test_a_rolling_count_keeps_only_its_window_and_handles_each_amount_twice():
    """So its cost per order is constant, however long the day or the window."""
    window, moved = Window(), 0
    for now in range(20_000):
        times = window.times
        assert window.add(now, 2, 500) == 2 * min(now + 1, 500)
        moved += len(window.times) if window.times is not times else 0
        assert len(window.times) <= 1002
    assert moved <= 20_000


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_a_restart_after_every_command_gives_the_same_events(seed):
    unbroken, restarted = Market(), Market()
    for command in flows.eventful(seed, 1200, unbroken):
        assert restarted.apply(command) == unbroken.apply(command), command
        restarted.restart()


@pytest.mark.parametrize("seed", range(5))
def test_every_command_is_answered_and_every_event_says_why(pre_open, seed):
    journal = pre_open.matcher._journal
    for command in flows.eventful(seed, 1500, pre_open):
        seq, now = journal.seq, journal.now
        answer = pre_open.apply(command)
        assert answer
        assert [event.seq - seq for event in answer] == list(range(1, len(answer) + 1))
        assert {event.command_seq for event in answer} == {journal.command_seq}
        assert all(now <= event.time <= journal.now for event in answer)
        assert all(event.rule for event in answer if "rule" in event.FIELDS)
