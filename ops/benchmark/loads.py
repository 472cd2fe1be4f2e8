"""A back office's evening: load a statement, report and file, against DuckDB's bare export."""

import datetime
import tempfile
import time
from pathlib import Path
from statistics import median

import duckdb

from ops.benchmark.harness import strikebook, with_peak_memory
from strikebook.schemas.values.business_days import business_days
from strikebook.schemas.values.times import calendar_date

FIRST_DAY = datetime.date(2014, 6, 2)
DAYS = 60
SERIES_PER_ACCOUNT = 100
# Every holding is reportable, which is the worst case, and a fiftieth of them change each day.
STATEMENT = f"""
    SELECT
        'A' || (n // {SERIES_PER_ACCOUNT}) AS "Account",
        repeat(chr((65 + n % 5)::INTEGER), 3) AS "Underlying",
        DATE '2015-12-19' AS "Expiry",
        20 + n % {SERIES_PER_ACCOUNT} AS "Strike",
        if(n % 2 = 0, 'C', 'P') AS "Put/Call",
        200 + n % 97 + ($day + n % 50) // 50 AS "Quantity"
    FROM range($count) AS numbers(n)
    ORDER BY hash(n + $day)"""
ACCOUNTS = f"""
    SELECT
        'A' || n AS account, md5(n::VARCHAR) AS name, n || ' Example Way' AS address,
        format('00-{{:07}}', n + 1) AS tax_id, '0123' AS member
    FROM range($count // {SERIES_PER_ACCOUNT} + 1) AS numbers(n)"""


def bare_export(path: Path) -> float:
    start = time.perf_counter()
    with duckdb.connect() as connection:
        rows = connection.sql("FROM read_csv(?) ORDER BY ALL", params=[str(path)])
        rows.write_csv(str(path.with_name("bare.csv")))
    return time.perf_counter() - start


def evening(ledger: Path, count: int, day: int, date: datetime.date) -> list[float]:
    """The seconds of `load`, the report, the peer and `file`; the most megabytes; and the rows."""
    statement, report = ledger.with_name("statement.csv"), ledger.with_name("report.csv")
    with duckdb.connect() as connection:
        connection.sql(STATEMENT, params={"count": count, "day": day}).write_csv(str(statement))
    where = ("--date", date, "--ledger", ledger)
    load, load_mb = with_peak_memory("load", "holdings", statement, *where)
    ours, report_mb = with_peak_memory("report", "positions", "--output", report, *where)
    filed, file_mb = with_peak_memory("file", "--into", ledger.parent, "--format=csv", *where)
    for path in ledger.parent.glob("*.xml"):
        path.unlink()
    rows = report.read_bytes().count(b"\n") - 1
    return [load, ours, bare_export(statement), filed, max(load_mb, report_mb, file_mb), rows]


def show(name: str, evenings: list[list[float]]) -> None:
    load, report, peer, filed, megabytes, rows = map(median, zip(*evenings, strict=True))
    figures = f"{load:8.2f}{report:10.2f}{peer:10.2f}{(load + report) / peer:8.1f}x"
    figures += f"{filed:8.2f}{filed / report:10.1f}x"
    print(f"{name:16}{rows:12,.0f}{figures}{megabytes:8,.0f}", flush=True)


def compare(count: int, rounds: int) -> None:
    """Each later line is the median of `rounds` days in a row."""
    dates = [date for date in map(calendar_date, business_days()) if date >= FIRST_DAY]
    print(f"{count:,} holdings a day")
    titles = f"{'':16}{'reported':>12}{'load s':>8}{'report s':>10}{'DuckDB s':>10}{'cost':>9}"
    print(f"{titles}{'file s':>8}{'to report':>11}{'MB':>8}")
    with tempfile.TemporaryDirectory() as folder:
        ledger, evenings = Path(folder, "ledger"), []
        with duckdb.connect() as connection:
            connection.sql(ACCOUNTS, params={"count": count}).write_csv(f"{ledger}.csv")
        strikebook("load", "accounts", f"{ledger}.csv", "--ledger", ledger)
        for day in range(DAYS):
            evenings.append(evening(ledger, count, day, dates[day]))
            if day == 0:
                show("day 1", evenings)
            elif day in (rounds, DAYS - 1):
                show(f"days {day + 2 - rounds} to {day + 1}", evenings[-rounds:])


def ten_times(count: int, rounds: int) -> None:
    """Two days' statements alone, of the usual size and of ten times that. One round."""
    print(f"{'holdings':>12}{'day':>5}{'load s':>8}{'memory MB':>11}{'logs MB':>9}")
    for size in (count, 10 * count):
        with tempfile.TemporaryDirectory() as folder:
            ledger, statement, before = Path(folder, "ledger"), Path(folder, "statement.csv"), 0
            for day in range(2):
                with duckdb.connect() as connection:
                    rows = connection.sql(STATEMENT, params={"count": size, "day": day})
                    rows.write_csv(str(statement))
                where = ("--date", FIRST_DAY + datetime.timedelta(day), "--ledger", ledger)
                seconds, megabytes = with_peak_memory("load", "holdings", statement, *where)
                stored = sum(path.stat().st_size for path in ledger.glob("*/[ce]*/*.avro"))
                figures = f"{seconds:8.1f}{megabytes:11,}{(stored - before) / 1e6:9.1f}"
                print(f"{size:12,}{day + 1:5}{figures}", flush=True)
                before = stored
