"""The stock agents hold to a few known facts of market making."""

from collections import Counter
from statistics import correlation, mean

import pytest

from strikebook import Agent, Market, Simulation, agents
from support import rows_of, slow_but
from support.rows import CALL, PUT

SEEDS = slow_but(range(8), 0)
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error")]


class Watcher(Agent):
    def on_start(self):
        self.tops = {}

    def on_top(self, top):
        if top.bid and top.ask:
            self.tops.setdefault(top.series, {})[f"{top.time:%T}"] = float(top.bid), float(top.ask)


def simulate(seed, makers, informed=1, allocation=None, series=(CALL,), until="10:10"):
    market, watcher = Market(infer=True), Watcher("W")
    terms = {"symbol": "XYZ", "ticks": "penny_all", "allocation": allocation}
    market.send(terms, type="class", time="2014-06-05T10:00")
    simulation = Simulation(market, seed).add(watcher, agents.Noise("C", series))
    simulation.add(*(agents.Informed(f"I{n}", series) for n in range(informed)))
    for name, (size, latency) in makers.items():
        simulation.add(agents.Maker(name, series, size=size), latency=latency)
    return simulation.run(until), watcher.tops


@pytest.mark.parametrize("seed", SEEDS)
def test_spreads_widen_with_informed_flow(seed):
    tops = [simulate(seed, {"MM": (20, "1ms")}, n)[1][CALL] for n in (0, 1, 4)]
    none, some, much = (mean(ask - bid for bid, ask in each.values()) for each in tops)
    assert none + 0.005 < some < much - 0.005


@pytest.mark.parametrize("seed", SEEDS)
def test_the_slower_maker_earns_less_and_the_informed_are_proved_right(seed):
    result, _ = simulate(seed, {"FAST": (20, "1ms"), "SLOW": (20, "20ms")})
    profits = dict(rows_of(result.pnl.select(["account", "pnl"])))
    assert profits["SLOW"] < profits["FAST"]
    assert sum(profits.values()) == 0
    markouts = "select member, avg(markout) from markouts where seconds = 10 group by 1"
    by_member = dict(rows_of(result.sql(markouts)))
    assert by_member["I0"] > 0.03 > 0.015 > abs(by_member["C"])


@pytest.mark.parametrize("seed", SEEDS)
def test_pro_rata_rewards_size_and_time_priority_rewards_speed(seed):
    def share_of_the_fast(allocation):
        result, _ = simulate(seed, {"FAST": (10, "1ms"), "BIG": (50, "20ms")}, 1, allocation)
        made = Counter()
        for fill in result.fills.select(["member", "qty", "liquidity"]).to_pylist():
            made[fill["member"]] += fill["qty"] * (fill["liquidity"] == "maker")
        return made["FAST"] / made.total()

    assert share_of_the_fast("pro_rata") < 0.2 < 0.35 < share_of_the_fast("time")


def test_strikes_move_together():
    higher = "XYZ140719C00052000"
    _, tops = simulate(1, {"MM": (20, 0)}, series=(CALL, higher, PUT))
    times = sorted(tops[CALL].keys() & tops[higher].keys() & tops[PUT].keys())
    call, other, put = ([sum(tops[each][t]) for t in times] for each in (CALL, higher, PUT))
    assert correlation(call, other) > 0.95 > -0.95 > correlation(call, put)


def test_they_rest_overnight_and_at_the_weekend():
    simulation = Simulation(Market(infer=True), start="2014-06-06T15:59")
    simulation.add(agents.Maker("MM", CALL), agents.Noise("C", CALL), latency="5ms")
    result = simulation.run(until="2014-06-09T09:31")
    days = "select date::text, count(*) > 20 from trades group by 1 order by 1"
    assert rows_of(result.sql(days)) == [("2014-06-06", True), ("2014-06-09", True)]
