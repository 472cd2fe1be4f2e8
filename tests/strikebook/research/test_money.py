"""`load fees`, and the views `fills`, `markouts` and `pnl`, on whole ledgers."""

from decimal import Decimal

import pytest

from strikebook import InputError, Ledger
from support import ROOT, rows_of, slow_but
from support.dense import rows_of_a_flow
from support.rows import CALL, day, order, reference, row

EXAMPLE = ROOT / "strikebook/samples/fees-example.csv"
PROFITS = "select date::text, account, premium, fees, value, pnl from pnl order by 1, 2"


def quote(time, bid, ask, series=CALL):
    sides = {"bid": bid, "bid_size": 50, "ask": ask, "ask_size": 50}
    return row("quote", time, member="PMM", series=series, **sides)


FIRST_DAY = reference() + day(
    "2014-06-05",
    quote("09:40:00", "1.00", "1.10"),
    order("far-bid", "buy", 1, "0.10", "EAM2", tif="gtc"),
    order("far-offer", "sell", 1, "5.00", "EAM2", tif="gtc"),
    order("a", "buy", 10, "1.10"),
    quote("10:00:05", "1.20", "1.30"),
)


def test_a_day_s_fees_markouts_and_profit(ledger):
    ledger.run(FIRST_DAY)
    assert rows_of(ledger.sql("select sum(fees), sum(without_fee)::int from pnl")) == [(0, 20)]
    ledger.finalize("2014-06-05")
    assert ledger.load("fees", EXAMPLE)[0].status == "in_force"
    fills = "select member, liquidity, premium, fee, bid, ask from fills order by 1"
    assert rows_of(ledger.sql(fills)) == [
        ("EAM1", "taker", -1100, 3, 1, Decimal("1.1")),
        ("PMM", "maker", 1100, 1, 1, Decimal("1.1")),
    ]
    markouts = "select markout::double from markouts where member = 'EAM1' order by seconds"
    assert rows_of(ledger.sql(markouts)) == [(0,), (0.2,), (0.2,), (0.2,)]
    # The lasting orders leave 0.10 to 5.00 after the close, which values nothing.
    assert rows_of(ledger.sql(PROFITS)) == [
        ("2014-06-05", "EAM1", -1100, 3, 1250, 147),
        ("2014-06-05", "PMM", 1100, 1, -1250, -151),
    ]


def test_a_split_makes_no_profit_and_a_later_move_counts_on_every_new_contract(ledger):
    new = "XYZ140719C00025000"
    split = row("corporate_action", "09:20:00", "2014-06-06", symbol="XYZ", split="2:1")
    second = day("2014-06-06", quote("10:00:00", "0.60", "0.65", new))
    third = day("2014-06-09", quote("10:00:00", "0.70", "0.75", new))
    assert ledger.run([*FIRST_DAY, second[0], split, *second[1:], *third]).rejects == {}
    daily = "select pnl, closing_value from pnl where account = 'EAM1' order by date"
    assert rows_of(ledger.sql(daily)) == [(150, 1250), (0, 1250), (200, 1450)]


@pytest.mark.slow
@pytest.mark.parametrize("seed", slow_but([5, 2, 11], 5))
def test_profits_before_fees_add_up_to_nothing(tmp_path, seed):
    with Ledger.init(tmp_path, shards=1 + seed % 2) as ledger:
        ledger.submit(rows_of_a_flow(seed, 1500), allow_gap=True)
        ledger.match()
        ledger.load("fees", EXAMPLE)
        sums = "select sum(pnl + fees), sum(premium - fees + value - pnl) from pnl group by date"
        assert set(rows_of(ledger.sql(sums))) == {(0, 0)}
        totals = "select sum(abs(pnl)) > 0, sum(fees) = (select sum(fee) from fills) from pnl"
        assert rows_of(ledger.sql(totals)) == [(True, True)]


def test_a_fee_changes_only_with_replace_and_comes_back_with_unload(ledger):
    ledger.run(FIRST_DAY)
    taken = "select fee from fills where liquidity = 'taker'"
    fee = {"capacity": "Priority Customer", "liquidity": "take", "fee": "($0.05)"}
    ledger.load("fees", EXAMPLE)
    with pytest.raises(InputError, match=r"another fee at line 1 than load 1.*--replace"):
        ledger.load("fees", [fee])
    ledger.load("fees", [fee], replace=True)
    ledger.load("fees", [fee | {"fee": 4}], date="2014-06-06")
    assert rows_of(ledger.sql(taken)) == [(Decimal("-0.5"),)]
    ledger.unload(2)
    assert rows_of(ledger.sql(taken)) == [(3,)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("retail,maker,0.1", "line 3: column 'capacity': 'retail' is not one of"),
        ("firm,both,0.1", "line 3: column 'liquidity': 'both' is not one of"),
        ("firm,maker,", "line 3: column 'fee': is blank"),
        ("firm,taker,0.2", "line 3: column 'fee': '0.2' differs from line 2"),
    ],
)
def test_a_bad_fee_is_named(ledger, tmp_path, line, message):
    (tmp_path / "fees.csv").write_text(f"capacity,liquidity,fee\nfirm,taker,0.1\n{line}\n")
    with pytest.raises(InputError, match=message):
        ledger.load("fees", tmp_path / "fees.csv")


def test_a_what_if_shows_profit_fees_and_rejects(ledger, tmp_path):
    first = order("first", "sell", 4, "1.10", "EAM2", capacity="firm")
    rows = [first, quote("10:00:00", "1.00", "1.10"), order("a", "buy", 4, "1.10")]
    ledger.run(reference() + day("2014-06-05", *rows, row("cancel", member="EAM2", id="first")))
    ledger.load("fees", EXAMPLE)
    members = ledger.what_if({"allocation": "time"}, tmp_path / "other").members
    assert rows_of(
        members.select(["member", "profit_change", "fees_change", "rejects_change"])
    ) == [
        ("EAM1", 0, 0, 0),
        ("EAM2", Decimal("19.6"), Decimal("0.4"), 1),
        ("PMM", Decimal("-19.6"), Decimal("-0.4"), 0),
    ]
