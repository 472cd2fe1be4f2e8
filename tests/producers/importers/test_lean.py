import zipfile
from collections import Counter
from decimal import Decimal

import pytest

from strikebook import Ledger
from support import SHARED, needs_shared, rows_of

TAPE = "select series, price, sum(qty)::int from trades where date = ? group by all"
CALL = "SPY200320C00300500"


def write_zip(data, kind, lines, member="call_3005000_20200320"):
    folder = data / "option/usa/minute/spy"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / f"20200106_{kind}_american.zip", "a") as archive:
        archive.writestr(f"20200106_spy_minute_{kind}_american_{member}.csv", "\n".join(lines))


def quote(time, bid, ask):
    return ",".join(map(str, [time, *[bid] * 4, 10 if bid else 0, *[ask] * 4, 10 if ask else 0]))


def trade(time, close, volume):
    return f"{time},1,1,1,{close},{volume}"


@pytest.fixture
def run_spy(program, ledger, tmp_path):
    def run():
        program(
            "import", "lean", ".", "--symbol", "SPY", "--date", "2020-01-06", "--output", "a.csv"
        )
        assert ledger.run(tmp_path / "a.csv").rejects == {}
        return sorted(rows_of(ledger.sql(TAPE, ["2020-01-06"])))

    return run


@pytest.mark.slow
@needs_shared("data/lean")
def test_both_twx_days_match_the_tape_in_every_series_and_at_every_price(program, ledger, tmp_path):
    data = SHARED / "data/lean"
    dates = ["2014-06-05", "2014-06-06"]
    program("import", "lean", data, "--symbol", "TWX", "--date", *dates, "--output", "twx.jsonl")
    result = ledger.run(tmp_path / "twx.jsonl")
    assert result.rejects == {}
    for date, contracts in zip(dates, [5250, 1240], strict=True):
        tape = Counter()
        name = f"option/usa/minute/twx/{date.replace('-', '')}_trade_american.zip"
        with zipfile.ZipFile(data / name) as archive:
            for member in archive.namelist():
                *_, right, strike, expiry = member.removesuffix(".csv").split("_")
                series = f"TWX{expiry[2:]}{right[0].upper()}{int(strike) // 10:08}"
                for line in archive.read(member).decode().split():
                    *_, close, volume = line.split(",")
                    tape[series, Decimal(close) / 10_000] += int(volume)
        assert {(s, price): qty for s, price, qty in rows_of(ledger.sql(TAPE, [date]))} == tape
        assert tape.total() == contracts
        assert ledger.report_positions(date).num_rows > 0
    assert ledger.replay().digest == result.digest
    sides = """select avg((side = 'buy')::int),
            avg(2 * abs(price - (bid + ask) / 2)) / avg(ask - bid)
        from fills where liquidity = 'taker' and bid > 0 and ask > 0"""
    [(purchases, effective)] = rows_of(ledger.sql(sides))
    assert 0.35 < purchases < 0.65
    assert effective < 0.9


def test_trades_alone_are_enough(tmp_path, run_spy):
    write_zip(tmp_path, "trade", [trade(36_000_000, 12_300, 7)])
    assert run_spy() == [(CALL, Decimal("1.23"), 7)]


def test_each_bar_is_one_trade_wherever_it_prints(tmp_path, run_spy, ledger):
    minutes = [36_000_000 + 60_000 * n for n in range(6)]
    markets = [(10_000, 11_000)] * 4 + [(10_500, 10_500), ("", 11_000)]
    prices = [9_000, 10_000, 11_000, 50_000, 10_500, 10_700]
    write_zip(tmp_path, "quote", [quote(t, *m) for t, m in zip(minutes, markets, strict=True)])
    write_zip(tmp_path, "trade", [trade(t, p, 3) for t, p in zip(minutes, prices, strict=True)])
    assert run_spy() == [(CALL, Decimal(price) / 10_000, 3) for price in sorted(prices)]
    assert ledger.sql("from trades").num_rows == len(prices)


def test_the_aggressor_is_found_from_the_quote_of_the_minute_before(tmp_path, run_spy, ledger):
    minutes = [36_000_000 + 60_000 * n for n in range(3)]
    markets = [(10_000, 11_000), (11_000, 12_000), (9_000, 10_000)]
    write_zip(tmp_path, "quote", [quote(t, *m) for t, m in zip(minutes, markets, strict=True)])
    write_zip(tmp_path, "trade", [trade(minutes[1], 11_000, 3), trade(minutes[2], 11_200, 3)])
    stock = tmp_path / "equity/usa/minute/spy"
    stock.mkdir(parents=True)
    with zipfile.ZipFile(stock / "20200106_trade.zip", "w") as archive:
        archive.writestr(
            "bars.csv", f"{trade(15_000_000, 3_001_000, 9)}\n{trade(70_000_000, 5, 9)}"
        )
    run_spy()
    taken = (
        "select side, bid::double, ask::double from fills where liquidity = 'taker' order by seq"
    )
    assert rows_of(ledger.sql(taken)) == [("buy", 1.0, 1.1), ("sell", 1.1, 1.2)]
    prices = "select price::double from log.underlying_reported where price > 0 and not carried"
    assert rows_of(ledger.sql(prices)) == [(300.1,), (0.0005,)]


def test_sub_penny_huge_early_and_late_bars(tmp_path, run_spy):
    bars = [trade(30_000_000, 10_050, 1), trade(58_440_000, 20_000, 2_000_000)]
    write_zip(tmp_path, "trade", bars)
    assert run_spy() == [(CALL, Decimal("1.005"), 1), (CALL, Decimal("2"), 2_000_000)]


def test_open_interest_is_the_starting_position_and_expired_series_are_left_out(
    tmp_path, run_spy, ledger
):
    write_zip(tmp_path, "openinterest", ["23520000,900"])
    write_zip(tmp_path, "openinterest", ["23520000,5"], member="put_3005000_20200103")
    write_zip(tmp_path, "trade", [trade(36_000_000, 12_300, 7)])
    run_spy()
    held = (
        "select series, sum(long_qty)::int, sum(short_qty)::int as short from positions group by 1"
    )
    assert rows_of(ledger.sql(held)) == [(CALL, 907, 907)]


@pytest.mark.parametrize(
    ("line", "symbol", "date", "message"),
    [
        ("36000000,1,1,1,abc,5", "SPY", "2020-01-06", ".csv, line 1, field 'close': 'abc'"),
        ("36000000,1", "SPY", "2020-01-06", "line 1: has 2 cells"),
        ("36000000,1,1,1,0,5", "SPY", "2020-01-06", "has no closing price"),
        ("", "QQQ", "2020-01-06", "symbols found: SPY"),
        ("", "SPY", "2020-01-07", "it has 20200106 to 20200106"),
    ],
)
def test_bad_data_is_named_and_no_file_is_left(program, tmp_path, line, symbol, date, message):
    write_zip(tmp_path, "trade", [line])
    arguments = ["--symbol", symbol, "--date", date, "--output", "out.jsonl"]
    assert message in program("import", "lean", ".", *arguments, status=2).stderr
    assert not list(tmp_path.glob("*out*"))


def test_help_says_that_the_participants_are_synthetic(program):
    assert "synthetic" in program("import", "lean", "--help").stdout


@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize(("root", "symbol"), [("SPXW", "SPX"), ("XSP", "XSP")])
def test_an_index_option_joins_its_class_and_settles_in_cash_on_a_short_day(
    program, tmp_path, root, symbol, edition
):
    folder = tmp_path / "indexoption/usa/minute" / root.lower()
    folder.mkdir(parents=True)
    with zipfile.ZipFile(folder / "20201127_trade_european.zip", "w") as archive:
        ten_past_one = (13 * 60 + 10) * 60_000
        archive.writestr("day_call_36000000_20201204.csv", trade(ten_past_one, 100_000, 7))
    program("import", "lean", ".", "--symbol", root, "--date", "2020-11-27", "--output", "a.csv")
    series = f"{root}201204C03600000"
    notice = {"type": "exercise", "time": "2020-11-27T17:00", "series": series, "qty": 1}
    with Ledger.init(tmp_path / "ledger", edition=edition) as ledger:
        result = ledger.run([tmp_path / "a.csv", notice | {"account": "SYN-BUY-1"}])
        assert (result.rejects, result.contracts) == ({}, 7)
        assert rows_of(ledger.sql("select symbol, delivers from log.exercised")) == [
            (symbol, False)
        ]
