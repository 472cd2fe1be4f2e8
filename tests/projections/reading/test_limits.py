"""Rules 412 to 414 and 415(b). Every figure is worked by hand from the rule."""

import datetime

import pytest

from support import rows_of
from support.rows import CALL, DATES, PUT, account, order, position, row

HIGH_CALL, HIGH_PUT, MINI = "XYZ140719C00055000", "XYZ140719P00055000", "XYZ7140719C00050000"
SETUP = [
    row("class", symbol="XYZ", position_limit=100, hedge_threshold=150),
    row("series", series=HIGH_CALL),
    row("series", series=HIGH_PUT),
    row("series", series=MINI, multiplier=10),
]
HOLDINGS = {
    "at the limit": ({CALL: 60, PUT: -40}, [("bullish", 100, None)]),
    "sides apart": ({CALL: 101, PUT: 100}, [("bearish", 100, None), ("bullish", 101, None)]),
    "minis": ({CALL: 90, MINI: 101}, [("bullish", 101, None)]),
    "covered": ({CALL: -150, "XYZ": 5099}, [("bearish", 100, "413(a)(1): 50")]),
    "same side": ({CALL: 150, "XYZ": 5000}, [("bullish", 150, None)]),
    "reversal": ({CALL: 80, PUT: -80, "XYZ": -8000}, [("bullish", 0, "413(a)(2): 160")]),
    "conversion": (
        {CALL: -90, PUT: 80, "XYZ": 8500},
        [("bearish", 5, "413(a)(1): 5; 413(a)(3): 160")],
    ),
    "collar": ({HIGH_CALL: -80, PUT: 80, "XYZ": 8000}, [("bearish", 0, "413(a)(4): 160")]),
    "no collar": ({CALL: -80, HIGH_PUT: 80, "XYZ": 8000}, [("bearish", 80, "413(a)(1): 80")]),
    "reverse collar": (
        {HIGH_CALL: 80, PUT: -80, "XYZ": -8000},
        [("bullish", 0, "413(a)(5): 160")],
    ),
    "box": (
        {CALL: 70, PUT: -70, HIGH_CALL: -60, HIGH_PUT: 60},
        [("bearish", 0, "413(a)(6): 120"), ("bullish", 20, "413(a)(6): 120")],
    ),
}


def limits(ledger, *columns, **options):
    return rows_of(ledger.report_limits(DATES[0], **options).select(columns))


def test_each_hedge_is_exempt_under_its_own_paragraph(days):
    rows = [account(name) for name in HOLDINGS]
    rows += [position(n, qty, s) for n, (held, _) in HOLDINGS.items() for s, qty in held.items()]
    ledger = days(SETUP + rows)
    expected = sorted((name, *side) for name, (_, sides) in HOLDINGS.items() for side in sides)
    assert limits(ledger, "holder", "side", "counted", "exemptions", all_holders=True) == expected
    assert limits(ledger, "holder") == [("minis",), ("same side",), ("sides apart",)]
    hedges = ledger.report_hedges(DATES[0]).select(["holder", "hedged_contracts", "shares"])
    assert rows_of(hedges) == [
        ("collar", 160, 8000),
        ("conversion", 165, 8500),
        ("no collar", 80, 8000),
        ("reversal", 160, -8000),
        ("reverse collar", 160, -8000),
    ]


def test_an_otc_hedge_adds_five_times_the_limit_at_most(days):
    otc = row("otc_position", account="A", series=CALL, qty=-900)
    ledger = days([*SETUP, account("A"), position("A", 700), otc])
    assert limits(ledger, "counted", "exemptions") == [(200, "413(a)(8): 500")]


def test_a_delta_hedged_account_counts_only_its_net_delta(days):
    accounts = [
        *(account(name, delta_hedged=True) for name in ("net", "undelta")),
        account("occ", delta_hedged=True, kind="market_maker", occ_model=True),
        *(account(u, delta_hedged=True, group="units", aggregation_unit=u) for u in "UV"),
    ]
    holdings = [
        *(position(name, 1000) for name in ("net", "occ", "U")),
        *(position(name, -49_899, "XYZ") for name in ("net", "occ", "V")),
        position("undelta", 1000, HIGH_CALL),
    ]
    ledger = days([*SETUP, *accounts, *holdings, row("delta", series=CALL, delta="0.5")])
    assert limits(ledger, "holder", "counted", "net_delta", "flags", all_holders=True) == [
        ("net", 2, 101, None),
        ("occ", 2, None, None),
        ("undelta", 1000, None, "missing delta"),
        ("units", 500, 101, None),  # one unit's shares do not hedge the other's calls
    ]


def test_an_etf_may_be_hedged_with_options_on_its_index(days):
    index = "IDX140719C00500000"
    rows = [
        row("class", symbol="IDX"),
        row("class", symbol="XYZ", index_symbol="IDX", index_ratio=10),
        row("series", series=index),
        account("A", delta_hedged=True),
        position("A", 1010),
        position("A", -100, index),
        *(row("delta", series=series, delta="0.5") for series in (CALL, index)),
    ]
    assert limits(days(SETUP + rows), "symbol", "counted", all_holders=True) == [
        ("IDX", 0),
        ("XYZ", 5),
    ]


def test_a_breach_that_is_gone_by_the_close_shows_intraday_with_its_trade(days):
    def trade(id, side, qty):
        other = "sell" if side == "buy" else "buy"
        return [order(id, side, qty, 1, account="A"), order(id, other, qty, 1, "EAM2")]

    trades = [*trade("1", "buy", 10), *trade("2", "buy", 1), *trade("3", "buy", 5)]
    ledger = days([*SETUP, account("A"), position("A", 90), *trades, *trade("4", "sell", 16)])
    assert limits(ledger, "holder") == []
    assert limits(ledger, "holder", "counted", "trade_id", intraday=True) == [("A", 101, 2)]


@pytest.mark.parametrize(("last", "breaches"), [("2014-07-08", 1), ("2014-07-09", 0)])
def test_exercises_count_over_five_business_days_with_4_july_left_out(days, last, breaches):
    def exercises(qty):
        return [
            row("exercise", account="A", series=CALL, qty=qty),
            row("exercise", account="A", series=PUT, qty=50),
        ]

    held = [account("A"), position("A", 500), position("A", 500, PUT)]
    ledger = days([*SETUP, *held, *exercises(60)], exercises(41), dates=["2014-07-01", last])
    found = ledger.report_exercises(last).select(["put_call", "first_date", "contracts"])
    assert rows_of(found) == [("call", datetime.date(2014, 7, 1), 101)][:breaches]


def stock(price, time="10:00:00"):
    return row("underlying", time, symbol="XYZ", state="normal", price=price)


def collar(name, sign=1):
    held = {HIGH_CALL: -80, PUT: 80, "XYZ": 8000}
    return [account(name), *(position(name, sign * qty, series) for series, qty in held.items())]


def collar_flags(ledger, date):
    found = ledger.report_limits(date, all_holders=True).select(["holder", "flags"])
    assert rows_of(found) == rows_of(ledger.report_hedges(date).select(["holder", "flags"]))
    return {holder: flag for holder, flag in rows_of(found) if flag}


@pytest.mark.slow
def test_a_collar_is_flagged_if_an_option_was_in_the_money_when_it_was_set_up(days):
    ledger = days(
        [*SETUP, stock(52), *collar("fair"), stock(56, "11:00:00")],
        [stock(49), *collar("put"), *collar("reverse", -1), position("fair", -79, HIGH_CALL)],
        collar("unknown"),
    )
    flag = f"{PUT} was in the money when its collar was set up on {DATES[1]}"
    flag += ", with the stock at 49.0000"
    assert collar_flags(ledger, DATES[0]) == {}
    assert collar_flags(ledger, DATES[2]) == {"put": flag, "reverse": flag}


@pytest.mark.slow
def test_a_loaded_collar_was_set_up_by_the_first_statement_that_shows_it(ledger, days):
    held = {HIGH_CALL: -80, PUT: 80, "XYZ": 8000}
    for date, names in zip(DATES, ("A", "AB"), strict=False):
        rows = [{"account": n, "series": s, "qty": qty} for n in names for s, qty in held.items()]
        ledger.load("holdings", rows, date=date)
    days([*SETUP, stock(56)], [stock(52)])
    assert list(collar_flags(ledger, DATES[1])) == ["A"]
    assert collar_flags(ledger, DATES[1])["A"].startswith(f"{HIGH_CALL} was in the money")


@pytest.mark.parametrize(
    ("other", "counted"), [(-25_000, 5), (-99_000, 0), (25_000, 505)], ids=["part", "all", "adds"]
)
def test_an_etf_may_be_hedged_with_another_fund_on_its_index(days, other, counted):
    rows = [
        row("class", symbol="XYZ", index_symbol="IDX", index_ratio=10),
        row("class", symbol="ABC", index_symbol="IDX", index_ratio=5),
        account("A", delta_hedged=True),
        position("A", 1010),
        row("position", account="A", symbol="ABC", qty=other),
        row("delta", series=CALL, delta="0.5"),
    ]
    assert limits(days(SETUP + rows), "symbol", "counted", all_holders=True) == [("XYZ", counted)]
