from decimal import Decimal

import pytest

from strikebook import InputError
from support import rows_of
from support.rows import CALL, DATES, order, row


def quote(time, **sides):
    return row("quote", time, member="PMM", series=CALL, **sides)


QUOTE = {"bid": 1, "bid_size": 10, "ask": "1.10", "ask_size": 10}


def test_an_order_is_followed_through_its_ids_to_the_bust_of_its_fill(days):
    ledger = days(
        [
            quote("10:00:00", **QUOTE),
            order("a", "buy", 15, "1.05"),
            row("replace", member="EAM1", id="a", new_id="b", price="1.10"),
            row("cancel", member="EAM1", id="b"),
        ],
        [row("bust", trade_id=1)],
    )
    trail = ledger.audit("EAM1", "a")
    assert trail == ledger.audit("EAM1", "b")
    assert rows_of(trail.select(["step", "id", "qty", "bid", "ask"])) == [
        ("accepted", "a", 15, 1, Decimal("1.10")),
        ("replaced", "b", 15, Decimal("1.05"), Decimal("1.10")),
        ("fill", "b", 10, Decimal("1.05"), Decimal("1.10")),
        ("cancelled", "b", 5, Decimal("1.10"), None),
        ("bust", "b", 10, None, None),
    ]
    assert None not in trail["rule"].to_pylist()[1:]
    with pytest.raises(InputError, match="no order id 'c'; the nearest: 'a', 'b'"):
        ledger.audit("EAM1", "c")


def test_time_quoted_stops_when_a_side_is_traded_out_or_withdrawn(days):
    hit = {**order("a", "buy", 10, "1.10"), "time": "2014-06-05T10:10:00"}
    ledger = days(
        [
            quote("10:00:00", **QUOTE),
            hit,
            quote("11:00:00", **QUOTE),
            quote("11:29:00", bid=1, bid_size=10),
        ]
    )
    found = ledger.sql(
        "select member, seconds_quoted, percent from time_quoted where date = ?", DATES[:1]
    )
    assert rows_of(found) == [("PMM", 39 * 60, 10)]
