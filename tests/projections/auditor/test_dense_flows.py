"""The auditor on seeded flows in which every mechanism meets every other.

`make test-audit` runs 5,000 seeds. A failure names its seed, which reproduces it.
"""

import os
import random
from itertools import chain

import pytest

from strikebook.matcher.editions import LATEST
from strikebook.matcher.state import ladder
from strikebook.projections.auditor.auditor import Auditor
from strikebook.schemas.generated.enums import Mechanism, Tier
from support.audit import AuditedMarket
from support.dense import Flow
from support.market import Market, to_command

SEEDS = range(*map(int, os.environ.get("STRIKEBOOK_TEST_SEEDS", "0:24").split(":")))
# Each of these once found a fault.
SEEDS = [*SEEDS, *(seed for seed in (1427, 2907, 3129) if seed not in SEEDS)]
TURNS = 600


def played(seed, edition=LATEST):
    market = AuditedMarket(edition=edition)
    for row in Flow(seed, market.matcher._exchange).rows(TURNS):
        market.apply(to_command(row))
    return market


def never_ended(log):
    """The size of each order that is still open, by its own events alone."""
    left, sizes = {}, {}
    for event in log:
        if event.TYPE in ("accepted", "replaced"):
            change = event.qty - sizes.get(event.order_id, 0)
            left[event.order_id] = left.get(event.order_id, 0) + change
            sizes[event.order_id] = event.qty
        elif event.TYPE in ("cancelled", "expired", "route_returned"):
            left[event.order_id] -= event.qty
        elif event.TYPE == "reinstated" and event.order_id:
            left[event.order_id] += event.qty
        elif event.TYPE in ("trade", "package"):
            if event.TYPE == "package":
                in_packages = {event.buy_order_id, event.sell_order_id}
            is_a_leg = event.TYPE == "trade" and event.package_id is not None
            for order_id in filter(None, (event.buy_order_id, event.sell_order_id)):
                left[order_id] -= 0 if is_a_leg and order_id in in_packages else event.qty
    return {order_id: qty for order_id, qty in left.items() if qty}


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_the_latest_edition_is_clean(seed):
    """A twin goes on from a snapshot at one command in twenty, and must give the same events."""
    market, twin, draw = AuditedMarket(), Market(), random.Random(seed)
    flow = Flow(seed, market.matcher._exchange)
    for row in chain(flow.rows(TURNS), flow.to_the_end()):
        if row["type"] == "class" and seed % 4 == 3:
            row["allocation"] = draw.choice(["time", "pro_rata"])
        command = to_command(row)
        assert twin.apply(command) == market.apply(command), row
        if draw.random() < 0.05 or row["type"] == "close_day":
            twin.restart()
    assert market.breaches() == []
    assert never_ended(market.log) == {}
    assert any(event.TYPE == "trade" for event in market.log)


@pytest.mark.slow
def test_edition_1_breaks_each_principle_that_edition_2_brought():
    wanted = {
        ("price_priority", "713"),
        ("price_priority", "722(b)(3)(i)"),
        ("aggressive_price", "722(b)(3)(i)"),
        ("can_fill", "715(c)"),
        ("exposed_order", "722(b)(3)(iii)"),
        ("guarantee", "811(d)"),
        ("makers_bar", "811(e)(2)(ii)"),
        ("protection", "714(d)(2)"),
        ("stale_state", "703A(b)"),
        ("stale_state", "720"),
        ("own_quote", "804.03"),
    }
    for seed in range(200):
        wanted -= {(each.principle, each.rule) for each in played(seed, edition=1).breaches()}
        if not wanted:
            break
    assert wanted == set()


@pytest.mark.slow
def test_the_flows_reach_every_mechanism_and_every_way_to_stop():
    seen = set()
    for event in (event for seed in range(48) for event in played(seed).log):
        seen |= {
            event.TYPE,
            *(getattr(event, name, None) for name in ("tier", "mechanism", "rule")),
        }
    stops = {"risk_tripped", "quote_limit_reached", "speed_bump_engaged", "kill_switch_engaged"}
    stops |= {"all_cancelled", "holding_adjusted", "market_halted", "reinstated", "trade_corrected"}
    tiers = {*Tier} - {Tier.RESERVE_BY_TIME}  # only the audit's own flows set `allocation`
    assert seen >= {*tiers, *Mechanism, *stops, "721(a)", "721(b)", "716.08", "723.10", "1901.03"}


@pytest.mark.parametrize("edition", [1, LATEST])
@pytest.mark.parametrize("seed", range(6))
def test_the_books_that_the_events_imply_are_the_matchers(seed, edition):
    market, auditor, read = AuditedMarket(edition=edition), Auditor(), 0
    exchange = market.matcher._exchange
    for row in Flow(seed, exchange).rows(TURNS):
        market.apply(to_command(row))
        for event in market.log[read:]:
            auditor.read(event)
        read = len(market.log)
        auditor.finish()
        assert not ladder.NONE, "something was added to the dict that all books share"
        halves = [half for book in auditor.replica.books.values() for half in book.ladders()]
        implied = [
            *auditor.replica.orders.values(),
            *(q for h in halves for q in h.quotes.values()),
        ]
        assert {
            (e.ladder.book.name, e.ladder.book.venue, e.member, e.id, e.price(), e.leaves, e.place)
            + (e.shown,) * (e.place == "book")
            for e in implied
        } == {
            (
                b.series,
                b.venue,
                e.member,
                e.id or None,
                None if e.is_market else e.price,
                e.leaves,
                e.place,
            )
            + (e.shown,) * (e.place == "book")
            for b in exchange.all_books()
            for e in b.interests()
        }, row


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_a_restart_after_every_command_gives_the_same_events(seed):
    unbroken, restarted = Market(), Market()
    for row in Flow(seed, unbroken.matcher._exchange).rows(TURNS):
        assert restarted.apply(to_command(row)) == unbroken.apply(to_command(row)), row
        restarted.restart()
