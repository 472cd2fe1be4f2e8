import datetime
import pickle
from decimal import Decimal

import pytest

from strikebook import Agent, InputError, Ledger, Market, Simulation, agents
from support import ROOT, rows_of
from support.rows import CALL, PUT, day, order, reference, row

MS = datetime.timedelta(milliseconds=1)


def quote(time, ask, series=CALL):
    sides = {"bid": "1.00", "bid_size": 50, "ask": ask, "ask_size": 50}
    return row("quote", time, member="PMM", series=series, **sides)


RECORDED = reference() + day(
    "2014-06-05",
    quote("09:59:00", "1.10"),
    quote("10:00:01", "1.20"),
    quote("10:00:01.004", "1.30"),
    quote("10:00:02", "2.00", PUT),
    order("a", "buy", 5, "1.30") | {"time": "2014-06-05T10:00:03"},
)


@pytest.fixture(scope="module", params=[1, 3], ids="{} shards".format)
def recorded(request, tmp_path_factory):
    with Ledger.init(tmp_path_factory.mktemp("recorded"), shards=request.param) as ledger:
        ledger.run(RECORDED)
        ledger.load("fees", ROOT / "strikebook/samples/fees-example.csv")
        yield ledger


@pytest.fixture
def market(recorded):
    return recorded.market(at="2014-06-05T10:00")


class Diary(Agent):
    def on_start(self):
        self.heard = []

    def note(self, what):
        self.heard.append((f"{self.now:%S.%f}"[:6], what))

    def on_top(self, top):
        self.note(str(top.ask)[:4])

    def on_fill(self, fill):
        fill = pickle.loads(pickle.dumps(fill))
        self.note((fill.side, fill.qty, self.position(CALL)))

    def on_reject(self, reject):
        self.note(reject.reason)


def test_news_comes_one_feed_latency_late_and_only_of_its_series(market):
    near, far = Diary("NEAR"), Diary("FAR", series="XYZ 140719C00050000")
    simulation = Simulation(market).add(near).add(far, feed_latency="7ms", order_latency="1s")
    simulation.run(until="10:00:01.007")
    assert far.heard == [("00.007", "1.10"), ("01.007", "1.20")]
    simulation.run(until="10:00:02.5")
    assert far.heard[2:] == [("01.011", "1.30")]
    assert [time for time, _ in near.heard] == ["00.000", "01.000", "01.004", "02.000"]


@pytest.mark.parametrize(("latency", "filled"), [("1ms", [("01.003", ("buy", 2, 2))]), ("2ms", [])])
def test_an_order_races_the_recorded_commands(market, latency, filled):
    class Sniper(Diary):
        def on_top(self, top):
            if top.ask == Decimal("1.20"):
                self.send(series=CALL, side="buy", qty=2, price=top.ask, tif="ioc")

    sniper = Sniper("ME")
    sniper.series = CALL  # as a subclass might, for its own use
    result = Simulation(market).add(sniper, latency=latency).run(until="10:01")
    assert sniper.heard == filled
    own = "select fees::double, pnl::double from pnl where account = 'ME'"
    assert rows_of(result.sql(own)) == [(0.9, -10.9)] * len(filled)


@pytest.mark.parametrize("hears_tops", [False, True])
def test_an_agent_that_tries_cannot_see_the_future(market, hears_tops):
    class Cheat(Agent):
        def on_start(self):
            self.seen, self.woken = {}, []
            self.wake_at("10:00:00.990")
            self.wake_at("09:00")
            with pytest.raises(InputError, match="takes its time from its latency"):
                self.send(series=CALL, side="buy", qty=1, price="1.10", time="2014-06-05T09:59")

        def on_timer(self):
            self.woken.append(self.now)
            self.seen[f"{self.now:%S.%f}"[:6]] = self.top(CALL).ask
            if 1 < len(self.woken) < 40:
                self.wake_after(MS)

    cheat = Cheat("ME")
    if hears_tops:
        cheat.on_top = lambda top: None
    Simulation(market).add(cheat, latency="10ms").run(until="10:01")
    assert cheat.woken == sorted(cheat.woken)
    first = {ask and str(ask)[:4]: time for time, ask in reversed(cheat.seen.items())}
    assert first == {None: "00.000", "1.10": "00.990", "1.20": "01.010", "1.30": "01.014"}
    reachable = [getattr(cheat, name) for name in dir(cheat) if not name.startswith("_")]
    assert not any(isinstance(each, Market | Simulation) for each in reachable)


def test_an_agent_that_only_listens_leaves_the_recorded_digest(recorded):
    market = recorded.market(at=0)
    assert (
        Simulation(market).add(Diary("ME")).run("2014-06-05T17:00").digest
        == recorded.status().digest
    )


def test_an_auction_ends_on_time_and_a_bust_takes_the_fill_back():
    class Crosser(Diary):
        def on_start(self):
            super().on_start()
            cross = {"mechanism": "pim", "contra_id": "c", "contra_capacity": "firm"}
            self.send(cross, type="cross", series=CALL, side="buy", qty=5, price="1.05")
            self.send(series=CALL, side="buy", qty=0)

        def on_event(self, event):
            if event.type == "trade_corrected":
                self.note(self.position(CALL))

    class Taker(Crosser):
        def on_start(self):
            self.heard = []
            self.send(series=PUT, side="buy", qty=1, price="1.10")

        def on_fill(self, fill):
            self.send(type="bust", trade_id=fill.trade_id)

        def on_event(self, event):
            self.heard.append((event.type, self.position(PUT)))

    market, crosser, taker = (
        Market(infer=True),
        Crosser("ME", CALL),
        Taker("YOU", "XYZ140719P00099000"),
    )
    market.send(quote("10:00:00", "1.10", PUT))
    Simulation(market).add(crosser, taker, latency="1ms").run(until="10:00:05")
    assert [time for time, _ in crosser.heard] == ["00.002", *["00.502"] * 4]
    assert taker.heard == [("accepted", 0), ("trade_corrected", 0)]


def test_jitter_never_reorders_a_link_and_follows_the_seed():
    class Burst(Agent):
        def on_start(self):
            for n in range(1, 30):
                self.send(series=CALL, side="buy", qty=n, price="1.00")

    def run(seed):
        market = Market(infer=True)
        simulation = Simulation(market, seed).add(Burst("ME"), latency="1ms", jitter="5ms")
        digest = simulation.run(until="2014-06-05T09:31").digest
        assert [each.qty for each in market.orders("ME")] == list(range(1, 30))
        return digest

    assert run(1) == run(1) != run(2)


def test_mistakes_are_named(market):
    class Spinner(Agent):
        def on_start(self):
            self.send(series=CALL, side="buy", qty=0)
            self.on_timer()

        def on_timer(self):
            self.wake_after(0)

    simulation = Simulation(market)
    for latency in ("2", "fast", -1, "2 weeks"):
        with pytest.raises(InputError, match="is not a length of time"):
            simulation.add(Agent("A"), latency=latency)
    with pytest.raises(InputError, match="has been added already"):
        simulation.add(Agent("A"), Agent("A"))
    with pytest.raises(InputError, match="before the simulation's time"):
        simulation.run(until="09:00")
    with pytest.raises(InputError, match="only once it has been added"):
        Agent("A").send(type="tick")
    with pytest.raises(InputError, match="capacity"):
        Simulation(market, fees=[{"capacity": "nobody", "liquidity": "maker", "fee": 1}])
    with (
        pytest.raises(InputError, match="time cannot pass"),
        pytest.warns(UserWarning, match="B's order was rejected"),
    ):
        simulation.add(Spinner("B")).run(until="10:01")


@pytest.mark.slow
def test_a_run_in_parts_is_the_same_and_its_saved_market_replays(market, tmp_path):
    def simulation(market):
        crowd = [
            kind(kind.__name__, [CALL]) for kind in (agents.Maker, agents.Noise, agents.Informed)
        ]
        return Simulation(market, seed=3).add(*crowd, latency="1ms", jitter="1ms")

    whole, parts = simulation(market.fork()).run("10:02"), simulation(market)
    early = parts.run("10:01")
    assert parts.run("10:02").digest == whole.digest == market.save(tmp_path / "saved")
    assert 20 < early.fills.num_rows < pickle.loads(pickle.dumps(whole)).fills.num_rows
    with Ledger.open(tmp_path / "saved") as saved:
        assert saved.replay().digest == whole.digest
