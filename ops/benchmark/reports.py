"""`report positions` as holdings and past days grow, against DuckDB's bare export of them."""

import datetime
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import duckdb

from ops.benchmark.harness import strikebook

FIRST_DAY = datetime.date(2014, 6, 2)
SERIES_PER_ACCOUNT = 100
LATER_DAYS = 10


def holdings(count: int) -> Iterator[str]:
    """Every one is reportable, which is the worst case."""
    yield "type,time,account,series,qty\n"
    for number in range(count):
        account, index = divmod(number, SERIES_PER_ACCOUNT)
        series = f"{'ABCDE'[index % 5] * 3}151219{'CP'[index % 2]}{(20 + index) * 1000:08}"
        yield f"position,{FIRST_DAY}T10:00:00,A{account},{series},{200 + number % 97}\n"


def changes(days: range) -> Iterator[str]:
    yield "type,time,account,series,qty\n"
    for day in days:
        date = FIRST_DAY + datetime.timedelta(day)
        yield f"position,{date}T10:00:00,A0,AAA151219C00020000,{500 + day}\n"


def load(ledger: Path, lines: Iterator[str]) -> None:
    path = ledger.with_suffix(".csv")
    path.write_text("".join(lines))
    strikebook("run", path, "--infer", "--ledger", ledger)


def export(ledger: Path, date: datetime.date) -> float:
    start = time.perf_counter()
    with duckdb.connect(ledger / "projections.duckdb", read_only=True) as connection:
        query = f"FROM state.holdings WHERE date = '{date}' ORDER BY account, series"
        connection.sql(query).write_csv(str(ledger / "bare.csv"))
    return time.perf_counter() - start


def measure(name: str, ledger: Path, day: int, rounds: int) -> None:
    date, path = FIRST_DAY + datetime.timedelta(day), ledger / "report.csv"
    words = ("report", "positions", "--date", date, "--ledger", ledger, "--output", path)
    ours = median(strikebook(*words)[0] for _ in range(rounds))
    peer = median(export(ledger, date) for _ in range(rounds))
    rows = path.read_bytes().count(b"\n") - 1
    print(f"{name:34}{rows:12,}{ours:10.2f}{peer:10.2f}{peer / ours:7.2f}x")


def compare(count: int, rounds: int) -> None:
    print(f"{'':34}{'rows':>12}{'report s':>10}{'export s':>10}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for size in (count // 4, count // 2, count):
            ledger = Path(folder, f"ledger-{size}")
            load(ledger, holdings(size))
            measure(f"{size:,} holdings, day 1", ledger, 0, rounds)
        for days in (range(1, 2), range(2, LATER_DAYS + 1)):
            load(ledger, changes(days))
            measure(f"{count:,} holdings, day {days[-1] + 1}", ledger, days[-1], rounds)
