"""Seeded crowds of the orders that the matcher keeps a shortcut for. Dense flows have too few."""

import random

A, B, C = (f"XYZ1407{day}C00050000" for day in (11, 18, 25))
SPREAD = f"+1 {A} -1 {B}"
OPEN = {"type": "underlying", "symbol": "XYZ", "state": "open"}


def rows(crowd, seed, edition):
    draw = random.Random(seed)
    allocation = draw.choice(["time", "pro_rata", "customer_pro_rata"])
    setup = [
        {"type": "edition", "edition": edition},
        *({"type": "member", "member": name, "role": "eam"} for name in ("E1", "E2")),
        *({"type": "member", "member": name, "role": "market_maker"} for name in ("M1", "M2")),
        {"type": "class", "symbol": "XYZ", "ticks": "penny_all", "pmm": "M1", "cmms": ["M2"]}
        | {"complex_allocation": allocation, "price_protection": False},
        *({"type": "series", "series": each} for each in (A, B, C)),
        {"type": "open_day", "date": "2014-06-05"},
    ]
    for number, row in enumerate([*setup, *crowd(draw), {"type": "close_day"}]):
        yield row | {"time": f"2014-06-05T10:{number // 6000:02}:{number % 6000 / 100:05.2f}"}


def _order(draw, id, cents, qty, **terms):
    capacity = draw.choice(["firm", "firm", "priority_customer"])
    price = None if cents is None else f"{cents / 100:.2f}"
    side = draw.choice(["buy", "sell"])
    place = {} if "legs" in terms else {"series": A}
    own = {"id": f"o{id}", "capacity": capacity, "side": side, "qty": qty, "price": price}
    return {"type": "order", "member": f"E{id % 2 + 1}", **own, **place, **terms}


def _quote(draw, series, width):
    bid, ask = (f"{(105 + way * draw.randint(1, width)) / 100:.2f}" for way in (-1, 1))
    sides = {"bid": bid, "bid_size": draw.randint(1, 9), "ask": ask, "ask_size": draw.randint(1, 9)}
    return {"type": "quote", "member": draw.choice(["M1", "M2"]), "series": series, **sides}


def _change(draw, id, cents):
    old = draw.randrange(id + 1)
    which = {"member": f"E{old % 2 + 1}", "id": f"o{old}"}
    price = {"type": "replace", "price": f"{cents / 100:.2f}"}
    return which | draw.choice([{"type": "cancel"}, price, {"type": "replace", "qty": 500}])


def hidden_orders(draw):
    yield OPEN
    width, least, noise = draw.choice([0, 0, 1]), draw.choice([30, 300]), draw.choice([0.01, 0.1])
    for id in range(150):
        qty = draw.randint(least, least * draw.choice([2, 4]))
        terms = {"all_or_none": True} if draw.random() < 0.95 else {"min_qty": qty - 1}
        yield _order(draw, id, 105 + draw.randint(-width, width), qty, **terms)
        if draw.random() < 3 * noise:
            yield _quote(draw, A, 4)
        if draw.random() < noise:
            away = {"type": "away_quote", "series": A, "ask": draw.choice(["1.04", "1.20"])}
            firm = _order(
                draw, 1000 + id, 105, draw.randint(1, 20), tif=draw.choice(["day", "ioc"])
            )
            yield draw.choice([_change(draw, id, 105), away, firm])


def market_spreads(draw):
    if draw.random() < 0.3:
        yield {"type": "risk_limits", "member": "E1", "complex_contracts": 60}
    yield from (_quote(draw, each, 4) for each in (A, B) if draw.random() < 0.8)
    resting = draw.choice([0, 0.1, 0.4])
    for id in range(60):
        cents = draw.randint(-4, 4) if draw.random() < resting else None
        terms = draw.choice([{}] * 6 + [{"all_or_none": True}, {"price_improvement": True}])
        yield _order(draw, id, cents, draw.randint(1, 9), legs=SPREAD, **terms)
    yield OPEN


def legging_offers(draw):
    yield OPEN
    strategies = [f"+1 {A} {sign}1 {other}" for sign in "+-" for other in (B, C)]
    for id in range(150):
        legs = draw.choice(strategies)
        cents = draw.randint(-2, 2) + (210 if legs.count("+") == 2 else 0)
        yield _order(draw, id, cents, draw.randint(1, 3), legs=legs)
        yield draw.choice([_quote(draw, draw.choice([A, B, C]), 6), _change(draw, id, cents)])


def barred_orders(draw):
    yield from (OPEN, *({"type": "accept_directed", "member": each} for each in ("M1", "M2")))
    for id in range(120):
        maker = draw.choice(["M1", "M2"])
        order = _order(draw, id, draw.randint(100, 110), 3, directed_to=maker)
        yield order | {"capacity": "priority_customer"}
        if draw.random() < 0.8:
            yield {
                "type": "release",
                "member": maker,
                "to_member": order["member"],
                "to_id": f"o{id}",
            }
        own = _order(draw, 1000 + id, draw.randint(100, 110), 1)
        sweep = {"type": "cancel_all", "member": order["member"], "symbol": "XYZ"}
        yield draw.choice(
            [_quote(draw, A, 9), own | {"member": maker, "capacity": "market_maker"}] * 9
            + [_change(draw, id, 105)] * 4
            + [sweep]
        )


CROWDS = [hidden_orders, market_spreads, legging_offers, barred_orders]
