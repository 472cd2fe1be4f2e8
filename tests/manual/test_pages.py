"""The examples that need only a folder."""

import json
import re
import shutil
import subprocess
from dataclasses import replace

import openpyxl
import pytest

from strikebook import Ledger
from strikebook.producers.simulator import simulate
from strikebook.schemas.entries import decode_events, encode
from support import ROOT
from support.fix_logs import a_day
from support.forgery import rewrite
from support.inputs import write_lean_trades
from support.manual import Page, examples_in, shows
from support.rows import row

[ORDERS] = (text for language, text in examples_in(ROOT / "README.md") if language == "csv")


def run_the_readmes_orders(program, *flags):
    (program.folder / "orders.csv").write_text(ORDERS)
    return program.json("run", "orders.csv", "--infer", *flags)["digest"]


def values(program, query):
    return [tuple(each.values()) for each in program.json("sql", query)]


def what_make_would_run(lines):
    """These install the package and run this very suite, so they are only planned here."""
    planned = (["make", "--dry-run", "--always-make", target] for _, target in lines)
    return [subprocess.check_output(words, cwd=ROOT, text=True) for words in planned]


@pytest.mark.slow
def test_the_readme(program):
    with Page("README.md", program) as page:
        demo, test = what_make_would_run(page.lines())
        assert ("strikebook demo" in demo, "bin/pytest" in test) == (True, True)
        page.save("csv", "orders.csv")
        page.console()
        assert page.python("print(trades.num_rows)") == "2\n"
        assert page.python("print(fills)") == "[('EAM1', 10), ('EAM1', 180), ('ME', 60)]\n"
        page.run()
    assert (program.folder / "outbox/positions-2014-06-03.xml").read_text().count("<PosMntReq") == 3


def test_contributing(program):
    with Page("docs/contributing.md", program) as page:
        [check] = what_make_would_run(page.lines())
    assert ("ruff check" in check, "-m pytest" in check) == (True, True)


def test_input(program):
    lines = ["type,time,member,prise", *["tick,2014-06-05T09:00,,"] * 12]
    (program.folder / "day.csv").write_text("\n".join([*lines, "order,2014-06-05T10:00,EAM1,1.10"]))
    with Page("docs/input.md", program) as page:
        page.console()


@pytest.mark.slow
def test_research(program):
    write_lean_trades(program.folder / "Lean/Data", "20140605", "20140606")
    with Page("docs/research.md", program) as page:
        page.run()
        page.save("csv", "spy.csv")
        page.run()
        page.console()
        assert int(page.python("print(result.fills.num_rows)")) > 100
        assert page.python("print(table.column_names, len(table))") == (
            "['seed', 'latency', 'pnl'] 4\n"
        )
    assert program.json("run", "twx.jsonl", "--ledger", "twx")["contracts"] == 14


@pytest.mark.slow
def test_loading(program):
    with Page("docs/loading.md", program) as page:
        printed = page.run()
    assert "has 2150, and that of 2014-06-02 with the fills since gives 350" in printed[3]
    assert printed[-1].count("replaced") == 1
    assert program.json("report", "checks", "--date", "2014-06-03") == []
    report = openpyxl.load_workbook(program.folder / "positions.xlsx").worksheets[0]
    assert [cell.value for cell in report["A"]] == ["action", "modify", "delete"]


def test_feeds(program):
    (program.folder / "drop").mkdir()
    with Page("docs/feeds.md", program) as page:
        page.save("toml", "clearing.toml")
        page.save("csv", "drop/POS_20250616.csv")
        printed = page.run()
    assert "known only as '000111AB2'" in printed[1]
    left = program.json("report", "checks", "--date", "2025-06-16")
    assert [row["check"] for row in left] == ["missing_details"]


def test_brokers(program):
    (program.folder / "history.csv").write_text(
        "Date,Type,Action,Symbol,Instrument Type,Description,Value,Quantity\n"
        "2019-01-02T10:00:00-0500,Trade,BUY_TO_OPEN,DEF,Equity,Bought 5 DEF @ 9.00,-45.00,5\n"
    )
    with Page("docs/brokers.md", program) as page:
        page.run()
        page.save("csv", "activity.csv")
        page.save("toml", "example.toml")
        [load] = page.commands()
        assert "1 cash" in program(*load).stderr
    fills = "select date::text, account, series, action, qty::int from loaded_fills order by 1"
    assert values(program, fills) == [
        ("2019-01-02", "T", "DEF", "trade", 5),
        ("2019-01-03", "J-204", "ABC", "trade", 1000),
        ("2019-01-07", "J-204", "ABC190201C00030000", "trade", -3),
        ("2019-02-01", "J-204", "ABC190201C00030000", "assignment", 3),
    ]
    shares = "select long_qty from positions where date = '2019-02-01' and account = 'J-204'"
    assert values(program, shares) == [(700,)]


@pytest.mark.slow
def test_contracts(program):
    held = ["AAPL230120C00400000", "FB230120C00200000", "USO1230120C00005000", "XSP230120C00300000"]
    lines = ["account,series,qty", *(f"A,{series},100" for series in held)]
    (program.folder / "held.csv").write_text("\n".join(lines))
    program("load", "holdings", "held.csv", "--date", "2020-08-28")
    with Page("docs/contracts.md", program) as page:
        program("load", "contracts", page.save("csv", "contracts.csv"))
        program("load", "actions", page.save("csv", "actions.csv"))
    limits = program.json("report", "limits", "--date", "2022-06-09", "--all")
    assert {each["symbol"]: (each["contracts"], each["limit"]) for each in limits} == {
        "AAPL": (400, 1_000_000),
        "META": (100, 25_000),
        "USO": (100, 25_000),
        "XSP": (100, None),
    }


@pytest.mark.slow
def test_looking_inside_a_day(program):
    with Page("docs/inspecting.md", program) as page:
        page.run()
        series, strategy = page.run()
        assert ("market_maker" in series, strategy.startswith("side,price")) == (True, True)
        assert "(this trade)" in page.run()[0]
        assert "net_contracts" in page.run()[0]
        page.run()
        assert "2014-06-05" in (program.folder / "day.html").read_text()

        run_the_readmes_orders(program, "--ledger", "forged")
        with Ledger.open(program.folder / "forged") as forged:
            rewrite(forged._shards[0].events, with_240_as_230)
        printed = program("replay", "--ledger", "forged", status=1).output
        assert shows(page.take("text"), printed), printed


def with_240_as_230(batch):
    recorded, _ = decode_events(batch.entries)
    for trade in (each for each in recorded if each.TYPE == "trade" and each.qty == 240):
        trade.qty = 230
    return replace(batch, entries=b"".join(map(encode, recorded)))


@pytest.mark.slow
def test_reports(program, ledger):
    ledger.run(simulate(7, 5000, days=2))
    with Page("docs/reports.md", program) as page:
        _, limits, compliance, audit = page.run()
    assert "<PosMntReq" in (program.folder / "positions.xml").read_text()
    assert "Close of 2014-06-05" in limits
    assert "breach " not in compliance
    assert "balance" in audit


def test_python(program):
    with program.python("-c", "import pandas") as probe:
        if "No module named 'pandas'" in probe.communicate()[1]:
            pytest.skip("the page begins with pandas, which this install lacks")
    with Page("docs/python.md", program) as page:
        page.python()
        page.python()
        assert page.python("print(sellers)") == "[('EAM1', 15), ('ME', 5)]\n"


def test_times(program):
    run_the_readmes_orders(program)
    with Page("docs/times.md", program) as page:
        found = values(program, page.take("sql"))
    assert [time[:19] for time, _ in found] == ["2014-06-05 10:00:02"] * 2


@pytest.mark.slow
def test_tables(program):
    run_the_readmes_orders(program)
    with Page("docs/tables.md", program) as page:
        assert page.run()[0].split()[-2:] == ["XYZ140719C00050000", "250"]
        page.run()
        page.run()
        assert re.search(r"2014-06-05 . XYZ140719C00050000 . +250", page.python())
    assert (program.folder / "warehouse/trades/date=2014-06-05/part-0.parquet").is_file()


def test_guarantees(program):
    digest = run_the_readmes_orders(program)
    with Page("docs/guarantees.md", program) as page:
        assert "identical" in page.run({"DIGEST": digest})[0]


@pytest.mark.slow
def test_proof(program):
    key = "export STRIKEBOOK_SIGNING_KEY=desk-key\n"
    with Page("docs/proof.md", program) as page:
        assert re.search(r"2 .* evening-shift +load .* SHA256:", page.shell())
        assert "The latest is signed by desk@example.com" in page.shell()
        assert re.search(r"EXAMPLE-FUNDS +XYZ +bullish +2150", page.shell())
        assert "The manifest is signed by desk@example.com" in page.shell(key)
        printed = page.shell()
    assert printed.count('Good "strikebook" signature for desk@example.com') == 2
    last = json.loads((program.folder / "funds/checkpoints/000004.json").read_text())
    assert printed.endswith(f"{last['previous']}  checkpoints/000003.json\n")


@pytest.mark.slow
def test_upgrading(program):
    home = ROOT / "tests/releases/format-1"
    shutil.copytree(home / "ledger", program.folder / "ledger")
    digest = json.loads((home / "facts.json").read_text())["digest"]
    with Page("docs/upgrading.md", program) as page:
        assert "identical" in page.run({"DIGEST": digest})[0]
        assert "net_contracts" in page.run()[0]
        program("run", "-", stdin=json.dumps(row("close_day", "16:00", "2014-06-06")))
        assert program.json("status")["edition"] == 1
        program("run", page.save("json", "edition.jsonl"))
    assert program.json("status")["edition"] == 3


def test_fix_logs(program):
    program("import", "fix", a_day().write(program), "--output", "day.jsonl")
    program("run", "day.jsonl", "--infer")
    a_day(b2_filled=2).write(program)
    with Page("docs/fix-logs.md", program) as page:
        page.console(status=1)
