"""No corporate action changes what a holder is exposed to, and so none makes or hides a breach."""

import os
import random
from collections import Counter
from fractions import Fraction

import duckdb
import pytest

from strikebook import Ledger
from strikebook.projections.definition.models import expanded
from support import rows_of, slow_but
from support.office import MON, TUE, WED
from support.rows import row

SEEDS = range(*map(int, os.environ.get("STRIKEBOOK_TEST_SEEDS", "0:12").split(":")))
LIMIT = 1000
# Each root's shares. Every pair of the actions below leaves whole shares of these.
ROOTS = {"XYZ": 100, "2XYZ": 100, "XYZ1": 200}
ACTIONS = [
    *({"split": ratio} for ratio in ("2:1", "3:1", "4:1", "7:1", "3:2", "1:2", "1:5", "1:10")),
    {"new_symbol": "ABC"},
    {"new_symbol": "ABC", "split": "2:1"},
    {"also_delivers": "25 DEF"},
    {"new_symbol": "ABC", "split": "1:2"},
]


def a_book(draw, has_minis):
    """Holders on both sides of the limit. Halving one strike gives another, as in a real chain."""
    holdings, otc, roots = {}, {}, ROOTS | ({"XYZ7": 10} if has_minis else {})
    for number in range(24):
        account, root = f"H{number}", draw.choice(list(roots))
        for _ in range(draw.randint(1, 4)):
            # Shares are held against one root, so that no odd lot is left to grow into a contract.
            own = draw.choice(list(roots)) if number % 2 else root
            terms = f"{draw.choice(['140719', '140920'])}{draw.choice('CP')}"
            series = f"{own}{terms}{draw.choice([25, 50, 100, 200]) * 1000:08}"
            qty = draw.choice([-1, 1]) * draw.choice([LIMIT, LIMIT + 1, draw.randint(200, 1500)])
            holdings[account, series] = qty * (10 if own == "XYZ7" else 1)
            if draw.random() < 0.3:
                otc[account, series] = -qty // 4 * (10 if own == "XYZ7" else 1)
        if number % 2 == 0:
            holdings[account, "XYZ"] = draw.randint(-8, 8) * 10000
    deltas = {
        series: (1 if series[-9] == "C" else -1) * draw.randint(1, 99) / 100
        for _, series in holdings | otc
        if series != "XYZ"
    }
    return holdings, otc, deltas


def enter(ledger, draw, holdings, otc, deltas):
    """Each account comes by statement, by fills or by commands."""
    origin = {account: draw.choice(["statement", "fills", "commands"]) for account, _ in holdings}
    rows = {kind: [] for kind in ("statement", "fills", "commands")}
    for (account, series), qty in holdings.items():
        name = "symbol" if series == "XYZ" else "series"
        rows[origin[account]].append({"account": account, name: series, "qty": qty})
    commands = [row("position", date=MON, **each) for each in rows["commands"]]
    for (account, series), qty in otc.items():
        entry = {"account": account, "series": series, "qty": qty}
        if origin[account] == "statement":
            rows["statement"].append(entry | {"otc": True})
        else:
            commands.append(row("otc_position", date=MON, **entry))
    priced = [{"series": series, "delta": delta} for series, delta in deltas.items()]
    commands += [row("delta", date=MON, **each) for each in priced[::2]]
    ledger.load("contracts", [{"root": "XYZ1", "multiplier": 200, "limit": LIMIT}], date=MON)
    ledger.load("accounts", [{"account": a, "delta_hedged": draw.random() < 0.3} for a in origin])
    ledger.load("holdings", rows["statement"], date=MON)
    ledger.load("fills", rows["fills"], date=MON, source="other")
    ledger.load("deltas", priced[1::2], date=MON)
    assert ledger.run(commands, infer=True).rejects == {}


def measures(ledger, date):
    """What must scale with the shares, what with the limit, and what must stay."""
    asked = f"with asked as (select date '{date}' as date, false as restated)"
    query = expanded("select series, deliverable from {{ options }}")
    with duckdb.connect(ledger.folder / "projections.duckdb", read_only=True) as connection:
        size, in_shares = dict(connection.execute(f"{asked} {query}").fetchall()), Counter()
    query = "select account, series, long_qty, short_qty from positions where date = ?"
    for account, series, long, short in rows_of(ledger.sql(query, [date])):
        kind = (series[-15:-8] if series in size else "shares", long > 0)
        in_shares[account, kind] += (long + short) * size.get(series, 1)
    for each in ledger.report_positions(date, snapshot=True).to_pylist():
        in_shares[each["account"], "covered"] += each["covered_qty"] * size[each["series"]]
    in_contracts, breaches = Counter(), set()
    for each in ledger.report_limits(date, all_holders=True).to_pylist():
        key = each["holder"], each["side"]
        assert "missing delta" not in (each["flags"] or "")
        in_shares[key, "net delta"] = Fraction(each["net_delta"] or 0)
        in_contracts[key, "limit"] = each["limit"]
        in_contracts[key, "contracts"] = each["contracts"]
        breaches |= {key} if each["breach"] else set()
    return in_shares, in_contracts, breaches


def scaled(figures, ratio):
    return {key: value * ratio for key, value in figures.items() if value}


@pytest.mark.slow
@pytest.mark.parametrize("seed", slow_but(SEEDS, 4, 10))
def test_an_action_scales_exposure_cover_and_net_delta_and_keeps_each_breach(tmp_path, seed):
    draw = random.Random(seed)
    first = ACTIONS[seed % len(ACTIONS)]
    # The same split on two days running, once loaded and once commanded, would count as one.
    actions = [first, draw.choice([each for each in ACTIONS[:8] if each != first])]
    ratios = [Fraction(*map(int, each.get("split", "1:1").split(":"))) for each in actions]
    has_minis = all((10 * each).denominator == 1 for each in (ratios[0], ratios[0] * ratios[1]))
    with Ledger.init(tmp_path, shards=draw.choice([1, 2])) as ledger:
        enter(ledger, draw, *a_book(draw, has_minis))
        in_shares, in_contracts, breaches = measures(ledger, MON)
        assert 0 < len(breaches) < len(in_contracts) / 2
        symbol = "XYZ"
        for date, action, ratio in zip((TUE, WED), actions, ratios, strict=True):
            rows = [row("tick", date=date)]
            if draw.random() < 0.5:
                ledger.load("actions", [{"underlying": symbol, **action}], date=date)
            else:
                rows.append(row("corporate_action", date=date, symbol=symbol, **action))
            assert ledger.run(rows, infer=True).rejects == {}
            in_shares = scaled(in_shares, ratio)
            in_contracts = scaled(in_contracts, ratio if ratio.denominator == 1 else 1)
            after = measures(ledger, date)
            assert scaled(after[0], 1) == in_shares, action
            assert (scaled(after[1], 1), after[2]) == (in_contracts, breaches), action
            during = ledger.report_limits(date, intraday=True).select(["holder", "side"])
            assert set(rows_of(during)) == breaches
            symbol = action.get("new_symbol", symbol)
