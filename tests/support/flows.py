"""Seeded flows, crowded onto a few prices and ids so that the rules keep meeting."""

import random

from strikebook.schemas.times import MILLISECOND, SECOND, format_date, format_time, parse_time
from support.market import MAKERS, SERIES, to_command

CAPACITIES = ["priority_customer", "professional_customer", "firm"]


def price(draw, side):
    return f"{(draw.randint(97, 102) if side == 'buy' else draw.randint(99, 104)) / 100:.2f}"


def size(draw):
    return draw.choice([1, 2, 5, 6, 10, 10, draw.randint(1, 80)])


def trading_row(draw):
    """An order, cancel, replace or quote."""
    target = {"member": draw.choice(["EAM1", "EAM2"]), "id": f"o{draw.randrange(25)}"}
    side, kind = draw.choice(["buy", "sell"]), draw.random()
    if kind < 0.5:
        return {
            "type": "order",
            **target,
            "capacity": draw.choice(CAPACITIES),
            "series": SERIES,
            "side": side,
            "qty": size(draw),
            "price": None if draw.random() < 0.05 else price(draw, side),
            "tif": draw.choice(["day", "day", "gtc", "ioc"]),
            "preferred": draw.choice([None, None, *MAKERS]),
        }
    if kind < 0.6:
        return {"type": "cancel", **target}
    if kind < 0.72:
        changes = [{"qty": size(draw)}, {"price": price(draw, side)}]
        return {"type": "replace", **target, **draw.choice([*changes, changes[0] | changes[1]])}
    bid = draw.randint(98, 100)
    sides = [
        {"bid": f"{bid / 100:.2f}", "bid_size": size(draw)},
        {"ask": f"{(bid + draw.randint(1, 3)) / 100:.2f}", "ask_size": size(draw)},
    ]
    shown = draw.choice([*sides, {}, *[sides[0] | sides[1]] * 6])
    return {"type": "quote", "member": draw.choice(MAKERS), "series": SERIES, **shown}


def continuous(seed, count):
    draw, now = random.Random(seed), parse_time("2014-06-05T10:00:00")
    for step in range(count):
        yield to_command({**trading_row(draw), "time": format_time(now + step * MILLISECOND)})


def eventful(seed, count):
    """Days with openings, halts, limit states, closes and changes of appointment."""
    draw, now = random.Random(seed), parse_time("2014-06-05T09:10:00")
    day = 24 * 3600 * SECOND
    for _ in range(count):
        now += draw.choice([0, MILLISECOND, 60 * SECOND])
        kind = draw.random()
        if kind < 0.06:
            state = draw.choice(["open", "open", "open", "halted", "limit", "normal", "normal"])
            rows = [{"type": "underlying", "symbol": "XYZ", "state": state}]
        elif kind < 0.07:
            cmms = draw.sample(MAKERS[1:], 2)
            rows = [{"type": "class", "symbol": "XYZ", "cmms": cmms, "backup_pmms": cmms[:1]}]
        elif kind < 0.08:
            provisional = draw.random() < 0.5
            yield to_command(
                {"type": "close_day", "time": format_time(now), "provisional": provisional}
            )
            if not provisional or draw.random() < 0.3:
                now = (now // day + 1) * day + 13 * 3600 * SECOND
            rows = [{"type": "open_day", "date": format_date(now // day)}]
        else:
            rows = [trading_row(draw) | {"venue": draw.choice(["ISE", "ISE", "ISE", "GEMINI"])}]
        for row in rows:
            yield to_command({**row, "time": format_time(now)})
