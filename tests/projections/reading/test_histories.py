"""Random multi-day histories: the SQL against a naive calculation, and against itself."""

import random
from collections import Counter

import pytest

from support import rows_of, slow_but
from support.rows import account, position, row

DATES = [f"2014-06-{day:02}" for day in (5, 6, 9, 10, 11, 12, 13, 16, 17)]
NOT_OPENED = "2014-06-13"  # it has a report all the same, and a series expires on it
SERIES = [
    f"XYZ{e}{r}000{k}000" for e in ("140610", "140613", "140719") for r in "CP" for k in (45, 50)
]
ACCOUNTS = "ABCDE"
COLUMNS = ["account", "series", "side", "long_qty", "short_qty", "covered_qty", "group"]


def expiry(series):
    return f"20{series[3:5]}-{series[5:7]}-{series[7:9]}"


def side_of(series, qty):
    return "bullish" if (qty > 0) == (series[9] == "C") else "bearish"


class Books:
    def __init__(self):
        self.held, self.groups, self.makers = Counter(), {}, set()

    def draw_row(self, draw, date):
        name, series = draw.choice(ACCOUNTS), draw.choice([s for s in SERIES if expiry(s) >= date])
        held, chance = self.held[name, series], draw.random()
        if chance < 0.1:
            group = self.groups[name] = draw.choice([None, "G", "A"])
            return account(name, group=group, clear=["group"])
        if chance < 0.14:
            self.makers ^= {name}
            return account(name, kind="market_maker" if name in self.makers else "customer")
        if chance < 0.3:
            qty = self.held[name, "XYZ"] = draw.randint(-20_000, 20_000)
            return position(name, qty, "XYZ")
        if chance < 0.6 and held:
            qty = draw.choice([abs(held), draw.randint(1, abs(held))])
            gone = qty if held > 0 else -qty
            self.held[name, series] -= gone
            self.held[name, "XYZ"] += gone * (100 if series[9] == "C" else -100)
            kind = "exercise" if held > 0 else "assignment"
            return row(kind, account=name, series=series, qty=qty)
        if chance < 0.75:
            qty = self.held[name, series] = draw.choice([0, draw.randint(-150, 150)])
            return position(name, qty, series)
        qty, side = draw.randint(1, 120), draw.choice(["buy", "sell"])
        self.held[name, series] += qty if side == "buy" else -qty
        return row("away_fill", account=name, series=series, side=side, qty=qty, price=1)

    def positions(self, date):
        """Those outside makers' accounts, each with whether it is reportable."""
        rows, totals, used = [], Counter(), Counter()
        for name, series in sorted(self.held, key=lambda key: (key[1][3:9], key[1][10:])):
            qty, shares = self.held[name, series], self.held[name, "XYZ"]
            if series == "XYZ" or not qty or expiry(series) <= date or name in self.makers:
                continue
            covered, group, side = 0, self.groups.get(name), side_of(series, qty)
            if qty < 0 and (shares > 0) == (series[9] == "C"):
                covered = min(-qty, abs(shares) // 100 - used[name])
                used[name] += covered
            key = (group, None if group else name, side)
            totals[key] += abs(qty)
            rows.append((key, (name, series, side, max(qty, 0), max(-qty, 0), covered, group)))
        return {each: totals[key] >= 200 for key, each in rows}


@pytest.mark.slow
@pytest.mark.parametrize("seed", slow_but(range(4), 0))
def test_the_daily_changes_add_up_to_each_snapshot(days, seed):
    draw, books, history, expected = random.Random(seed), Books(), [], []
    for date in DATES:
        if date != NOT_OPENED:
            history.append([books.draw_row(draw, date) for _ in range(60)])
        expected.append(books.positions(date))
    history[0][:0] = [*map(account, ACCOUNTS), *(row("series", series=s) for s in SERIES)]
    ledger = days(*history, dates=[date for date in DATES if date != NOT_OPENED])
    filed, actions = {}, set()

    for date, positions in zip(DATES, expected, strict=True):
        snapshot = rows_of(ledger.report_positions(date, snapshot=True).select(COLUMNS))
        assert set(snapshot) == {each for each, reportable in positions.items() if reportable}
        for action, *fields in rows_of(ledger.report_positions(date).select(["action", *COLUMNS])):
            key = tuple(fields[:3])
            assert (key in filed) == (action != "add")
            filed[key] = tuple(fields)
            if action == "delete":
                del filed[key]
            actions.add(action)
        # The receiver drops what expired, and then what it has been told is under the threshold.
        filed = {key: each for key, each in filed.items() if expiry(key[1]) > date}
        assert set(filed.values()) <= set(positions)
        filed = {key: each for key, each in filed.items() if positions[each]}
        assert set(filed.values()) == set(snapshot)
    assert actions == {"add", "modify", "delete"}

    unexplained = """
        select account, series from (
            select account, series, change from position_changes
            union all
            select account, series, short_qty - long_qty from positions where date = ?
        ) group by all having sum(change) <> 0"""
    assert rows_of(ledger.sql(unexplained, [DATES[-1]])) == []
