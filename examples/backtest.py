"""The same maker inside a recorded day, in the five series that trade most often.

    strikebook import lean Lean/Data --symbol TWX --date 2014-06-05 --output twx.jsonl
    strikebook run twx.jsonl --ledger twx
    python examples/backtest.py twx 2014-06-05

The prices and sizes are real. Nobody reacts to the maker, and the series are chosen with hindsight.
"""

import sys

from market_maker import Joiner, report

from strikebook import Ledger, Simulation

BUSIEST = "SELECT series FROM trades WHERE date = ? GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT 5"


def main(folder: str, date: str) -> None:
    with Ledger.open(folder, create=False) as ledger:
        maker = Joiner("ME", ledger.sql(BUSIEST, [date])["series"].to_pylist())
        simulation = Simulation(ledger.market(at=date)).add(maker, latency="2ms")
        report(simulation.run(until="15:59:59"))


if __name__ == "__main__":
    main(*sys.argv[1:])
