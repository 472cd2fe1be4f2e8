"""The programs in examples/ run, and what they print is right."""

import re
import runpy
from decimal import Decimal

import pytest

from strikebook import Simulation
from support import ROOT, SHARED, needs_shared, rows_of

EXAMPLES = ROOT / "examples"


def printed_by(program, name, *arguments):
    with program.python(EXAMPLES / name, *arguments) as process:
        printed, errors = process.communicate(timeout=300)
    assert (process.returncode, errors) == (0, "")
    return printed


@pytest.fixture
def example(monkeypatch, capsys, program):
    """Runs one as a user would, and again here to catch its result."""
    monkeypatch.syspath_prepend(EXAMPLES)
    monkeypatch.chdir(program.folder)
    results, run = [], Simulation.run
    monkeypatch.setattr(
        Simulation, "run", lambda s, until: results.append(run(s, until)) or results[0]
    )

    def run_twice(name, *arguments):
        printed = printed_by(program, name, *arguments)
        monkeypatch.setattr("sys.argv", [name, *arguments])
        runpy.run_path(str(EXAMPLES / name), run_name="__main__")
        assert capsys.readouterr().out == printed
        return printed, results[0]

    return run_twice


def figure(printed, word):
    return Decimal(re.search(rf"{word} \$?(-?[\d,.]+\d)", printed)[1].replace(",", ""))


def from_the_trades(result):
    """The maker's contracts and profit, worked out apart from the views that it prints."""
    own = """SELECT series, if(buy_member = 'ME', qty, -qty), price FROM trades
        WHERE 'ME' IN (buy_member, sell_member)"""
    middles = """SELECT series, arg_max((bid + ask) * 0.5, seq) FROM top_of_book
        WHERE bid > 0 AND ask > 0 GROUP BY ALL"""
    fills, mark = rows_of(result.sql(own)), dict(rows_of(result.sql(middles)))
    profit = sum(100 * qty * (mark[series] - price) for series, qty, price in fills)
    return sum(abs(qty) for _, qty, _ in fills), profit, {qty > 0 for _, qty, _ in fills}


@pytest.mark.slow
def test_the_market_maker(example):
    printed, result = example("market_maker.py")
    traded, profit, sides = from_the_trades(result)
    assert (figure(printed, "traded"), figure(printed, "profit")) == (traded, profit)
    assert traded > 1000
    assert sides == {True, False}


@pytest.mark.slow
@needs_shared("data/lean")
def test_the_backtest(example, program):
    day = ["--symbol", "TWX", "--date", "2014-06-05"]
    program("import", "lean", SHARED / "data/lean", *day, "--output", "twx.jsonl")
    program("run", "twx.jsonl", "--ledger", "twx")
    printed, result = example("backtest.py", "twx", "2014-06-05")
    traded, profit, sides = from_the_trades(result)
    assert (figure(printed, "traded"), figure(printed, "profit")) == (traded, profit)
    assert sides == {True, False}


@pytest.mark.slow
def test_the_sweep(program, tmp_path):
    printed = printed_by(program, "sweep.py", "chart.html")
    shares = [float(each) for each in re.findall(r"([\d.]+)% of the volume", printed)]
    assert len(shares) == 6
    assert 33 < shares[0] == shares[1] < 36  # up to a third, its pro-rata share is the greater
    assert 60 < shares[3] < 62
    assert shares[-1] == 100
    assert "pmm_percent_two" in (tmp_path / "chart.html").read_text()
