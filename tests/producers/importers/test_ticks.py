import csv
import random
from collections import Counter
from decimal import Decimal

import pytest

from strikebook import Ledger
from support import SHARED, needs_shared, rows_of

CALL, PUT = "SPY240621C00500000", "QQQ240621P00400000"
HEADER = "time,series,price,size,bid,bid_size,ask,ask_size,condition"
TRADES = "select price::double, qty, aggressor from trades order by time, seq"
TICKS = SHARED / "data/ticks"


def quote(second, bid, ask, series=CALL):
    return f"2024-06-14 10:00:{second:02},{series},,,{bid},{bid and 10},{ask},{ask and 10},"


def trade(second, price, qty, condition="", series=CALL):
    return f"2024-06-14 10:00:{second:02},{series},{price},{qty},,,,,{condition}"


@pytest.fixture
def run(program, ledger, tmp_path):
    def run(*lines, header=HEADER, flags=()):
        (tmp_path / "ticks.csv").write_text("\n".join([header, *lines]))
        done = program("import", "ticks", "ticks.csv", *flags, "--output", "day.jsonl")
        assert ledger.run(tmp_path / "day.jsonl").rejects == {}
        return done.stderr

    return run


def test_the_aggressor_is_by_the_quote_and_then_by_the_tick_test_in_any_order_of_rows(run, ledger):
    prints = [(1.1, 30), (1.05, 2), (1.05, 1), (1.0, 4), (1.05, 5), (1.03, 6), (1.25, 7), (0.5, 8)]
    lines = [quote(0, "1.00", "1.10"), *(trade(n, *each) for n, each in enumerate(prints, 1))]
    random.Random(1).shuffle(lines)
    run(*lines)
    sides = ["buy", "sell", "sell", "sell", "buy", "sell", "buy", "sell"]
    assert rows_of(ledger.sql(TRADES)) == [(*p, s) for p, s in zip(prints, sides, strict=True)]
    before = "select distinct bid::double, ask::double from fills where price between 1 and 1.1"
    assert rows_of(ledger.sql(before)) == [(1.0, 1.1)]


@pytest.mark.parametrize(
    ("price", "side", "capacity", "filled"),
    [
        ("1.08", "sell", "firm", 1),
        ("1.08", "buy", "firm", 0),
        ("1.02", "buy", "firm", 1),
        ("1.02", "sell", "firm", 0),
        ("1.10", "sell", "priority_customer", 1),
        ("1.00", "buy", "priority_customer", 1),
        ("1.10", "sell", "firm", 0),  # its share of 6, beside the maker's 10, rounds to none
    ],
)
def test_a_resting_order_is_filled_by_the_side_that_began_the_print(
    run, ledger, price, side, capacity, filled
):
    run(quote(0, "1.00", "1.10"), trade(5, price, 6))
    market = ledger.market(at="2024-06-14T10:00:01")
    market.send(member="ME", id=1, capacity=capacity, series=CALL, side=side, qty=1, price=price)
    trades = [each for each in market.play(until="10:01") if each.type == "trade"]
    assert sum(each.qty for each in trades) == 6
    assert sum(each.qty for each in trades if "ME" in (each.buy_member, each.sell_member)) == filled
    assert market.orders("SYN-BUYERS") == market.orders("SYN-SELLERS") == []


def test_a_cancel_busts_its_own_trade_in_a_ledger_that_has_others(program, tmp_path):
    lines = [trade(1, 1.1, 5), trade(2, 2.0, 1, series=PUT), trade(3, 1.2, 6), trade(4, 1.1, 5, 40)]
    lines += [trade(5, 1.3, 7), trade(6, "", "", "CNCL"), trade(7, 9.0, 9, "CANC")]
    lines += [trade(8, 2.0, 1, 64)]
    with Ledger.init(tmp_path / "two", shards=2) as ledger:
        for day in ("13", "14"):
            (tmp_path / "t.csv").write_text("\n".join([HEADER, *lines]).replace("-14 ", f"-{day} "))
            said = program("import", "ticks", "t.csv", "--output", "t.jsonl").stderr
            assert ledger.run(tmp_path / "t.jsonl").rejects == {}
        assert rows_of(ledger.sql("select qty from trades order by time")) == [(1,), (6,)] * 2
        assert ledger.what_if({"allocation": "time"}, tmp_path / "w").members.num_rows == 2
    assert "t.csv, line 8 cancels a trade that the files do not have" in said
    assert "1 row with ThetaData's condition 64" in said


def test_a_bust_keeps_to_its_trade_when_a_researcher_trades_after_it(run, ledger):
    run(quote(0, "1.00", "1.10"), trade(1, 1.1, 5), trade(9, 1.1, 5, "CANC"))
    market = ledger.market(at="2024-06-14T10:00:05")
    market.send(member="ME", id=1, capacity="firm", series=CALL, side="buy", qty=2, price="1.10")
    assert [each.trade_id for each in market.play() if each.type == "trade_corrected"][:1] == [1]
    assert market.positions("ME") == {CALL: 2}


def test_columns_are_found_as_load_finds_them(run, ledger):
    header = "Day;Clock;Ticker;Expiry;Strike;Put/Call;Px;Lots;Side"
    lines = [
        "2024-06-14;14:00:00.5;SPY;2024-06-21;500;C;1,05;3;S",
        "2024-06-14;14:01;SPY;;;;540,2;9;",
    ]
    flags = ["--map", "date=Day", "--map", "time=Clock", "--map", "qty=Lots", "--zone", "UTC"]
    run(*lines, header=header, flags=flags)
    assert rows_of(ledger.sql(TRADES)) == [(1.05, 3, "sell")]
    when = "select new_york(time)::text, series from trades"
    assert rows_of(ledger.sql(when)) == [("2024-06-14 10:00:00.5", CALL)]
    stock = "select max(price)::double from log.underlying_reported"
    assert rows_of(ledger.sql(stock)) == [(540.2,)]


@pytest.mark.parametrize("side", ["-1", "ask"])
def test_a_side_that_could_mean_either_is_refused(program, tmp_path, side):
    lines = f"time,series,price,size,side\n2024-06-14 10:00,{CALL},1.1,3,{side}"
    (tmp_path / "t.csv").write_text(lines)
    assert "is not buy or sell" in program("import", "ticks", "t.csv", status=2).stderr


def test_a_time_may_count_from_1970(run, ledger):
    stamps = ["1718373600001", "1718373600001002", "1718373600001002003"]
    run(*(f"O:{CALL},{each},1.1,3" for each in stamps), header="ticker,sip_timestamp,price,size")
    times = "select epoch_ns(time) - 1718373600000000000 from trades order by seq"
    assert rows_of(ledger.sql(times)) == [(1_000_000,), (1_002_000,), (1_002_003,)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (trade(1, "abc", 1), "line 2: column 'price': 'abc'"),
        (trade(1, "1.10", ""), "line 2: column 'size': has no figure"),
        (trade(1, "1.10", -2), "line 2: column 'size': '-2' is out of range"),
        (trade(1, "1.10", 2).replace("06-14", "07-01"), "line 2: a trade is after the series'"),
        (trade(1, "1.10", 2).removeprefix("2024-06-14 "), "line 2: column 'time': has no date"),
        ("", "no row is of an option"),
    ],
)
def test_bad_data_is_named_and_no_file_is_left(program, tmp_path, line, message):
    (tmp_path / "ticks.csv").write_text(f"{HEADER}\n{line}\n")
    assert message in program("import", "ticks", "ticks.csv", "--output", "out", status=2).stderr
    assert not list(tmp_path.glob("*out*"))


@needs_shared("data/ticks")
def test_thetadata_s_sample_has_the_tape_s_volume_at_every_price(program, ledger, tmp_path):
    path, tape = TICKS / "thetadata/spy-trades-with-quotes.csv", Counter()
    program("import", "ticks", path, "--output", "spy.csv")
    result = ledger.run(tmp_path / "spy.csv")
    assert (result.trades, result.contracts, result.rejects) == (98, 682, {})
    for row in csv.DictReader(path.read_text().splitlines()):
        tape[Decimal(row["price"])] += int(row["size"])
    assert dict(rows_of(ledger.sql("select price, sum(qty)::int from trades group by 1"))) == tape


@needs_shared("data/ticks")
def test_databento_s_samples_overlap_and_each_trade_counts_once(program, ledger, tmp_path):
    files = sorted(TICKS.glob("databento/*.zst"))
    assert "repeats 4 trades" in program("import", "ticks", *files, "--output", "a.csv").stderr
    assert ledger.run(tmp_path / "a.csv").rejects == {}
    sold = [(0.24, 1, "sell"), (0.2, 2, "sell"), (0.19, 1, "sell"), (0.19, 4, "sell")]
    assert rows_of(ledger.sql(TRADES)) == sold
    (tmp_path / "cut.zst").write_bytes(files[-1].read_bytes()[:-9])
    assert "cut.zst" in program("import", "ticks", "cut.zst", status=2).stderr
