"""The scenes of meetings.txt. `t` takes, and `w` waits."""

import re
from itertools import product
from pathlib import Path

import pytest

from strikebook.schemas.values.prices import format_price
from support import ROOT
from support.audit import AuditedMarket
from support.market import spelled

SPREAD = "in='+1 C50 -1 C55'"
SETTING = """
    class auction_ms=100 flash_ms=100 complex_exposure_ms=200
    class block_min_qty=10 facilitation_min_qty=10 solicitation_min_qty=10 qcc_min_qty=10
    series in=C55
    series in=C60
    accept_directed member=CMM1
    accept_directed member=CMM3
    PMM quote buy 100 @ 2.90 sell 100 @ 3.20 at=10:00:00
    PMM quote buy 100 @ 1.00 sell 100 @ 1.10 in=C55
    PMM quote buy 100 @ 0.30 sell 100 @ 0.40 in=C60
"""
BUY = "t buy 10 @ {price} {own} {where}"
RELEASE = "directed_to=CMM3 \n release member=CMM3 to_member=EAM1 to_id=t"
FLASH = "away quote sell 10 @ 3.05 \n t buy 10 @ 3.05 priority_customer"


def auction(name):
    return f"t {name} buy 10 @ {{price}} {{own}} {{where}}"


# What each taker does before the other comes, and what it does after.
TAKERS = {
    "order": ("", BUY),
    "ioc": ("", f"{BUY} ioc"),
    "fok": ("", f"{BUY} fok"),
    "quote": ("", "CMM1 quote buy 10 @ {price} {where}"),
    "facilitation": (auction("facilitation"), ""),
    "solicitation": (auction("solicitation"), ""),
    "pim": (auction("pim"), ""),
    "rotation": ("", f"underlying state=halted \n {BUY} \n underlying state=open"),
}
IN_A_SERIES = TAKERS | {
    "hidden": ("", f"{BUY} all_or_none"),
    "market": ("", "t buy 10 {own}"),
    "stop": (f"{BUY} stop_price=2.95", "elects buy 1 @ 2.95"),
    "directed": ("", f"t buy 10 @ 3.05 {RELEASE}"),
    "directed_ioc": ("", f"t buy 10 @ 3.05 ioc {RELEASE}"),
    "returned": (f"{FLASH} \n tick at=10:00:00.2 \n away quote", "t route_result qty=0"),
    "flash": (FLASH, ""),
    "block": (f"{BUY} block", ""),
    "cross": ("", auction("qcc")),
    "legs": ("", f"t buy 10 @ 2.05 {{own}} {SPREAD}"),
}
# An order that is exposed for price improvement needs something that it could have traded with.
IN_A_STRATEGY = TAKERS | {
    "exposure": (f"lure sell 1 @ 2.05 {SPREAD} \n {BUY} price_improvement \n lure cancel", "")
}
SELL = "w sell 10 @ {price} member=EAM2 {where}"
BOOK = {
    "order": SELL,
    "quote": "CMM2 quote sell 10 @ {price} {where}",
    "all_or_none": f"{SELL} all_or_none",
    "min_qty": f"{SELL} min_qty=2",
}
WAITING = BOOK | {
    "response": "{host} \n w response 10 @ {price} to={to}",
    "agency": "w facilitation sell 10 @ {price} firm member=EAM2 contra_id=its {where}",
    "pim": "w pim sell 10 @ {price} firm member=EAM2 contra_id=its {where}",
}
WAITING_IN_A_SERIES = WAITING | {
    "reserve": f"{SELL} display_qty=1",
    "legging": "w sell 10 @ {legging} member=EAM2 in='+1 C50 -1 C60'",
    "flashed": f"away quote buy 10 @ {{price}} {{away}} \n {SELL} professional_customer",
    "barred": f"{SELL} directed_to=CMM1 \n release member=CMM1 to_member=EAM2 to_id=w",
}
WAITING_IN_A_STRATEGY = WAITING | {
    "exposed": f"bait buy 1 @ {{price}} {SPREAD} \n {SELL} price_improvement \n bait cancel"
}
GROUPS = {"book": [*BOOK, "reserve"], "*book": [f"*{name}" for name in BOOK]}


def read_the_table():
    text = Path(__file__).with_name("meetings.txt").read_text()
    _, *rows = (line.split() for line in text.splitlines() if line and line[0] != "#")
    return [
        (taker, kind, cells)
        for takers, kinds, *cells in rows
        for taker, group in product(takers.split(","), kinds.split(","))
        for kind in GROUPS.get(group, [group])
    ]


TABLE = read_the_table()


def scene(taker, kind, cents):
    is_complex = taker[0] == "*"
    before, after = (IN_A_STRATEGY if is_complex else IN_A_SERIES)[taker.lstrip("*")]
    waiting = (WAITING_IN_A_STRATEGY if is_complex else WAITING_IN_A_SERIES)[kind.lstrip("*")]
    limit, where = (205, SPREAD) if is_complex else (305, "")
    own = "market_maker member=CMM1" if kind == "barred" else "firm"
    before, after = (
        each.format(price=f"{limit / 100:.2f}", own=own, where=where) for each in (before, after)
    )
    waiting = waiting.format(
        price=f"{(limit + cents) / 100:.2f}",
        legging=f"{(limit + cents - 40) / 100:.2f}",
        where=where,
        away="sell 10 @ 3.05" * (taker == "flash"),
        host=f"x facilitation buy 10 @ {(limit + 2) / 100:.2f} {where}" * bool(after),
        to="x" if after else "t",
    )
    if kind == "response" and after:
        waiting = waiting.replace(" \n", " contra_id=its \n")
    return f"{before} \n {waiting} \n {after} \n tick at=10:00:00.9"


def prices_between_them(market, is_complex):
    def is_between(event):
        buyer, seller = event.buy_id or event.buy_member, event.sell_id or event.sell_member
        return buyer in ("t", "CMM1") and seller in ("w", "CMM2")

    kind = "package" if is_complex else "trade"
    fills = (each for each in market.events if kind == each.TYPE and is_between(each))
    return {format_price(e.price) for e in fills if is_complex or e.series == spelled("C50")}


@pytest.mark.parametrize("mirrored", [False, True], ids=["as-written", "mirrored"])
@pytest.mark.parametrize("taker", dict.fromkeys(taker for taker, _, _ in TABLE))
def test_they_trade_or_a_rule_says_why_not(taker, mirrored):
    wrong = []
    for _, kind, cells in (row for row in TABLE if row[0] == taker):
        for cents, cell in zip((-1, 0, 1), cells, strict=True):
            market = AuditedMarket(mirrored).open()
            market.given(SETTING)
            market.when(scene(taker, kind, cents))
            found = prices_between_them(market, taker[0] == "*")
            if found != ({cell} if re.fullmatch(r"\d\.\d\d", cell) else set()):
                wrong.append((kind, cents, cell, found))
            assert market.breaches() == [], (kind, cents)
    assert wrong == []


def test_the_table_has_each_pair_once_and_cites_only_rules_that_the_manual_has():
    strategies = product(IN_A_STRATEGY, WAITING_IN_A_STRATEGY)
    pairs = [
        *product(IN_A_SERIES, WAITING_IN_A_SERIES),
        *((f"*{t}", f"*{w}") for t, w in strategies),
    ]
    assert sorted((taker, kind) for taker, kind, _ in TABLE) == sorted(pairs)
    listed = re.findall(r"^\| (\d\S*) \|", (ROOT / "docs/rules.md").read_text(), re.M)
    assert {cell for _, _, cells in TABLE for cell in cells if cell[1] != "."} <= set(listed)
