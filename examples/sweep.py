"""How the Primary Market Maker's share of the volume follows its entitlement, under Rule 713.01.

Run it with `python examples/sweep.py sweep.html`.
"""

import sys

import plotly.graph_objects as go

from strikebook import Market, Simulation, agents, sweep

SERIES, MAKERS = ["XYZ140719C00050000"], ["PMM", "CMM1", "CMM2"]
SHARE = """SELECT 100 * sum(qty) FILTER (member = 'PMM') / sum(qty) AS share
    FROM fills WHERE liquidity = 'maker'"""


def share_of_the_primary(percent: int) -> object:
    """Three makers quote alike, and the same seeded customers trade with them."""
    market = Market(infer=True)
    terms = {"pmm": "PMM", "pmm_percent_two": percent, "small_order_qty": 0, "ticks": "penny_all"}
    market.send(type="class", time="2014-06-05T10:00", symbol="XYZ", **terms)
    makers = [agents.Maker(name, SERIES, size=200, lean=0) for name in MAKERS]
    simulation = Simulation(market).add(*makers, agents.Noise("C", SERIES, size=100))
    return simulation.add(agents.Stock("XYZ", news_rate=0)).run(until="10:05").sql(SHARE)


if __name__ == "__main__":
    found = sweep(share_of_the_primary, {"percent": range(0, 101, 20)}).to_pydict()
    for percent, share in zip(found["percent"], found["share"], strict=True):
        print(f"{percent:3}% entitlement: {share:5.1f}% of the volume")
    chart = go.Figure(go.Scatter(x=found["percent"], y=found["share"], mode="lines+markers"))
    chart.update_layout(xaxis_title="pmm_percent_two", yaxis_title="The PMM's share of volume, %")
    chart.write_html(*sys.argv[1:] or ["sweep.html"])
