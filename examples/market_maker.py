"""A maker that joins the best prices and limits what it holds, among the stock agents.

Run it with `python examples/market_maker.py`.
"""

from strikebook import Agent, Market, Result, Simulation, agents

SIZE, MOST = 10, 30


class Joiner(Agent):
    """Each second it joins the best bid and offer, unless that could take it past `MOST`."""

    def on_start(self) -> None:
        self.shown: dict[str, object] = {}
        self.wake_at("09:30")

    def on_timer(self) -> None:
        for series in self.series:
            top, held = self.top(series), self.position(series)
            bid = {"bid": top.bid, "bid_size": SIZE * (held < MOST)}
            ask = {"ask": top.ask, "ask_size": SIZE * (held > -MOST)}
            if top.bid and top.ask and self.shown.get(series) != (bid, ask, held):
                self.shown[series] = bid, ask, held
                self.send(type="quote", series=series, **bid, **ask)
        self.wake_after("1s")


def report(result: Result) -> None:
    own = "SELECT sum(qty) AS qty FROM fills WHERE account = 'ME'"
    print(f"traded {result.sql(own)['qty'][0].as_py() or 0:,} contracts")
    for row in result.sql("FROM pnl WHERE account = 'ME'").to_pylist():
        print(f"profit ${row['pnl']:,.2f}, after fees of ${row['fees']:,.2f}")


def main() -> None:
    series = ["XYZ140719C00050000"]
    simulation = Simulation(Market(infer=True), seed=1)
    simulation.add(Joiner("ME", series), latency="2ms")
    simulation.add(agents.Maker("MM", series), latency="1ms")
    simulation.add(agents.Noise("C", series), agents.Informed("I", series))
    report(simulation.run(until="2014-06-05T10:00"))


if __name__ == "__main__":
    main()
