"""`export --shard` and `--follow`: one Parquet dataset from many writers, exactly once."""

import json
import os
import random
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from itertools import count
from pathlib import Path

import duckdb
import pytest

from strikebook import InputError, Ledger, LedgerError, StaleWarning
from strikebook.back_office import unchanged
from strikebook.producers.simulator import simulate
from strikebook.schemas import records
from support import rows_of
from support.office import MON, TUE, WED, Office
from support.program import eventually

ROWS = list(simulate(4, 3000, days=2, series=40, classes=6))
SHARDS = 3
SPARK = Path(sys.prefix, "spark")
SPARK_SCRIPT = """
import json, sys
from pyspark.sql import SparkSession
spark = (
    SparkSession.builder.master("local[1]")
    .config("spark.driver.bindAddress", "127.0.0.1").config("spark.driver.host", "127.0.0.1")
    .config("spark.ui.enabled", "false").config("spark.sql.shuffle.partitions", "1")
    .config("spark.sql.legacy.parquet.nanosAsLong", "true").getOrCreate()
)
for table in ("trade", "trade_corrected", "class_set", "filed"):
    spark.read.parquet(f"{sys.argv[1]}/log.{table}").createOrReplaceTempView(table)
print(json.dumps([spark.sql(query).collect() for query in sys.argv[2:]], default=str))
"""


@pytest.fixture
def sharded(tmp_path):
    with Ledger.init(tmp_path / "ledger", shards=SHARDS) as ledger:
        yield ledger


def matched(ledger, rows):
    ledger.submit(rows)
    ledger.match()
    return ledger


def require_the_log_tables(ledger, into):
    """The dataset has each row of each table once, and under its date."""
    ledger.project()
    with duckdb.connect() as engine:
        engine.execute(
            f"SET TimeZone = 'UTC'; ATTACH '{ledger.folder}/projections.duckdb' AS own (READ_ONLY)"
        )
        for record in records.records("events"):
            files = (
                f"read_parquet('{into}/log.{record.type}/*/*.parquet', hive_types = {{date: DATE}})"
            )
            names = [field.name for field in record.fields]
            kept = ", ".join(
                f'epoch_ns("{f.name}")' if f.unit == "time" else f'"{f.name}"::VARCHAR'
                for f in record.fields
            )
            date = (
                "date"
                if "date" in names
                else "if(epoch_ns(time) > 0, own.new_york(time)::DATE, NULL)"
            )
            found = engine.sql(f"SELECT shard, {kept}, date FROM {files} ORDER BY ALL")
            wanted = engine.sql(
                f"SELECT shard, {kept}, {date} FROM own.log.{record.type} ORDER BY ALL"
            )
            assert found.fetchall() == wanted.fetchall(), record.type


def exported(into, shard):
    path = into / f"_shard-{shard}" / "manifest.json"
    return json.loads(path.read_text())["events"] if path.exists() else 0


def test_shards_export_apart_and_bit_by_bit_with_no_duckdb_file(sharded, tmp_path):
    into = tmp_path / "lake"
    for stop, shards in ((1000, [2]), (1700, [0, 2]), (3000, [1, 0, 2])):
        matched(sharded, ROWS[:stop])
        results = [sharded.export(into, shard=each) for each in shards]
        assert all(each.written for each in results)
    again = sharded.export(into, shard=2)
    assert (again.written, again.digest) == (0, results[-1].digest)
    assert not list(sharded.folder.glob("*.duckdb"))
    require_the_log_tables(sharded, into)


@pytest.mark.slow
def test_a_statement_has_all_its_rows_though_the_log_refers_to_earlier_ones(
    sharded, tmp_path, monkeypatch
):
    monkeypatch.setattr(unchanged, "ROWS_WORTH_ABRIDGING", 2)
    office, into = Office(sharded), tmp_path / "lake"
    office.statement(MON, "A,CALL,1; A,PUT,2; B,XYZ,0.5")
    office.statement(TUE, "B,XYZ,0.5; A,CALL,1; A,PUT,3")
    sharded.export(into, shard=0)
    office.statement(WED, "A,PUT,3; B,XYZ,0.5")
    shutil.copytree(into, tmp_path / "pruned", ignore=shutil.ignore_patterns(f"date={TUE}"))
    sharded.export(into, shard=0)
    assert sharded.sql("from log.unchanged_loaded").num_rows == 2
    require_the_log_tables(sharded, into)
    with pytest.raises(LedgerError, match="lacks the rows of load 2"):
        sharded.export(tmp_path / "pruned", shard=0)


def test_a_crash_at_any_step_loses_and_repeats_nothing(ledger, tmp_path, monkeypatch):
    class Crash(BaseException):
        pass

    into, rename = tmp_path / "lake", os.replace
    ledger.export(into, shard=0)
    matched(ledger, ROWS[:400])
    monkeypatch.setattr(os, "fsync", lambda file: None)
    for survived in count(0, 3):
        steps = count()

        def replace(source, target, steps=steps, survived=survived):
            if next(steps) == survived:
                raise Crash
            rename(source, target)

        with monkeypatch.context() as patch, suppress(Crash):
            patch.setattr(os, "replace", replace)
            ledger.export(into, shard=0)
            break
    assert survived > 9
    require_the_log_tables(ledger, into)


def test_a_folder_of_anything_else_is_refused(sharded, tmp_path):
    matched(sharded, ROWS[:900]).export(tmp_path / "lake", shard=0)
    with Ledger.init(tmp_path / "other", shards=SHARDS) as other:
        matched(other, ROWS[1:1500])
        with pytest.raises(InputError, match="events of shard 0 that this ledger does not have"):
            other.export(tmp_path / "lake", shard=1)
    with pytest.raises(InputError, match="is not an earlier export by shard"):
        sharded.export(tmp_path / "other", shard=0)
    with pytest.raises(InputError, match="is not an earlier export"):
        sharded.export(tmp_path / "lake")
    with pytest.raises(InputError, match="there is no shard 3"):
        sharded.export(tmp_path / "lake", shard=3)


def test_a_shard_that_has_lost_its_manifest_does_not_begin_again(sharded, tmp_path):
    matched(sharded, ROWS[:300]).export(tmp_path / "lake", shard=0)
    (tmp_path / "lake/_shard-0/manifest.json").unlink()
    with pytest.raises(LedgerError, match="would be there twice"):
        sharded.export(tmp_path / "lake", shard=0)


def test_it_says_when_commands_are_yet_to_be_matched(sharded, tmp_path):
    sharded.submit(ROWS[:100])
    with pytest.warns(StaleWarning, match="Not covered"):
        sharded.export(tmp_path / "lake", shard=0)


@pytest.mark.slow
def test_services_that_are_killed_again_and_again_export_each_event_once(sharded, program):
    def start(shard):
        words = ("--into", "lake", "--shard", str(shard), "--follow", "--every", "0")
        return program.service("export", *words)

    into, draw = program.folder / "lake", random.Random(1)
    services = [start(shard) for shard in range(SHARDS)]
    for stop in range(500, 3001, 500):
        victim = draw.randrange(SHARDS)
        services[victim].wait_for("exporting")
        matched(sharded, ROWS[:stop])
        time.sleep(draw.uniform(0, 0.3))
        services[victim].kill()
        services[victim] = start(victim)
    eventually(lambda: sum(exported(into, n) for n in range(SHARDS)) == sharded.status().events)
    for service in services:
        service.wait_for("exporting").stop()
    require_the_log_tables(sharded, into)


@pytest.mark.java
def test_spark_finds_the_same_trades_and_volumes_as_sql(sharded, tmp_path):
    if not SPARK.exists() and not os.environ.get("CI"):
        pytest.skip("`make test` installs PySpark")
    matched(sharded, ROWS)
    busted = sharded.sql("select min(trade_id) as id from trades")["id"][0].as_py()
    matched(sharded, [{"type": "bust", "time": ROWS[-1]["time"], "trade_id": busted}])
    for shard in range(SHARDS):
        sharded.export(tmp_path / "lake", shard=shard)
    standing = (
        "trade anti join (select * from trade_corrected where price is null) using (trade_id)"
    )
    queries = [
        "select trade_id, date, series, price, qty, buy_account, {} from {} order by 1",
        "select date, series, count(*), cast(sum(qty) as int) from {1} group by all order by all",
    ]
    asked = [queries[0].format("time", "trade"), queries[1].format("", standing)]
    asked += ["select distinct close_time from class_set", "select count(*) from filed"]
    done = subprocess.run(
        [sys.executable, "-c", SPARK_SCRIPT, tmp_path / "lake", *asked],
        env=os.environ | {"PYTHONPATH": str(SPARK), "SPARK_LOCAL_IP": "127.0.0.1"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    trades, volumes, closes, filings = json.loads(done.stdout.splitlines()[-1])
    own = [queries[0].format("epoch_ns(time)", "log.trade"), queries[1].format("", "trades")]
    as_json = json.dumps([rows_of(sharded.sql(query)) for query in own], default=str)
    assert [trades, volumes] == json.loads(as_json)
    assert sum(row[2] for row in volumes) < len(trades) > 100
    assert (closes, filings) == ([["16:00:00"]], [[0]])
