"""Seeded random flow. A failure names its seed, which reproduces it."""

from collections import Counter

import pytest

from strikebook.schemas import events
from strikebook.schemas.enums import Phase, Tier
from support import flows
from support.market import Market
from support.naive import NaiveBook, summary


def books(market):
    return [book for each in market.matcher.exchange.series.values() for book in each.books]


@pytest.mark.parametrize("seed", range(30))
def test_every_event_agrees_with_the_naive_book(market, seed):
    naive, tiers = NaiveBook(), set()
    for command in flows.continuous(seed, 2000):
        given = market.apply(command)
        assert [summary(event) for event in given] == naive.apply(command), command
        tiers |= {event.tier for event in given if isinstance(event, events.Trade)}
    assert tiers >= {Tier.CUSTOMER, Tier.PREFERRED, Tier.PRIMARY, Tier.PRO_RATA}


@pytest.mark.parametrize("seed", range(20))
def test_contracts_are_conserved_and_no_open_book_is_left_crossed(pre_open, seed):
    """What the events say is still open of each order is just what the books hold."""
    total, gone, limits = {}, Counter(), {}
    for command in flows.eventful(seed, 1500):
        for event in pre_open.apply(command):
            if isinstance(event, events.Accepted | events.Replaced):
                total[event.order_id], limits[event.order_id] = event.qty, event.price
            elif isinstance(event, events.Cancelled | events.Expired):
                gone[event.order_id] += event.qty
            elif isinstance(event, events.Reinstated) and event.order_id:
                gone[event.order_id] -= event.qty
            elif isinstance(event, events.Trade):
                assert event.qty > 0
                assert event.price <= (limits.get(event.buy_order_id) or event.price)
                assert event.price >= (limits.get(event.sell_order_id) or event.price)
                gone[event.buy_order_id] += event.qty
                gone[event.sell_order_id] += event.qty
        held = [each for book in books(pre_open) for each in book.interests() if not each.is_quote]
        still_open = {id: qty - gone[id] for id, qty in total.items() if qty != gone[id]}
        assert {each.order_id: each.leaves for each in held} == still_open
        for book in books(pre_open):
            bid, ask = book.bids.best(), book.asks.best()
            if bid and ask and book.option_class.phase is Phase.OPEN:
                assert bid.price < ask.price
    assert gone[None] > 0  # quotes traded too


@pytest.mark.parametrize("seed", range(10))
def test_a_restart_after_every_command_gives_the_same_events(seed):
    unbroken, restarted = Market(), Market()
    for command in flows.eventful(seed, 600):
        assert restarted.apply(command) == unbroken.apply(command), command
        restarted.restart()


@pytest.mark.parametrize("seed", range(5))
def test_every_command_is_answered_and_every_event_says_why(pre_open, seed):
    journal = pre_open.matcher.journal
    for command in flows.eventful(seed, 1500):
        seq, now = journal.seq, journal.now
        answer = pre_open.apply(command)
        assert answer
        assert [event.seq - seq for event in answer] == list(range(1, len(answer) + 1))
        assert {event.command_seq for event in answer} == {journal.command_seq}
        assert all(now <= event.time <= journal.now for event in answer)
        assert all(event.rule for event in answer if "rule" in event.FIELDS)
