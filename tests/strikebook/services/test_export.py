"""What `export` writes is read back with Polars, which has its own Parquet reader."""

import datetime

import polars as pl
import pytest

from strikebook import InputError, Ledger
from strikebook.producers.simulator import simulate
from strikebook.services import exporting
from support.rows import CALL, day, order, reference, row

PAIR = [order("s", "sell", 5, "1.00", "EAM2"), order("b", "buy", 5, "1.00")]


def read(folder, table):
    return pl.read_parquet(folder / table, hive_partitioning=True)


def stamps(folder):
    return {
        str(p.parent.relative_to(folder)): p.stat().st_mtime_ns for p in folder.rglob("*.parquet")
    }


@pytest.mark.slow
def test_every_public_table_reads_back(tmp_path):
    out = tmp_path / "out"
    with Ledger.init(tmp_path / "ledger", shards=2, zone="UTC") as ledger:
        ledger.run(simulate(1, 3000, days=2))
        ledger.load("holdings", [{"account": "=A", "series": CALL, "qty": 5}], date="2014-06-05")
        assert ledger.export(out).digest == ledger.status().digest
        names = """select if(table_schema = 'log', 'log.', '') || table_name as name
            from information_schema.tables where table_schema <> 'state'"""
        tables = ledger.sql(names)["name"].to_pylist()
        assert sorted(tables) == sorted(p.name for p in out.iterdir() if p.is_dir())
        for name in tables:
            wanted = pl.from_arrow(ledger.sql(f"from {name}")).drop("close_time", strict=False)
            found = read(out, name).select(wanted.columns)
            assert sorted(map(str, found.rows())) == sorted(map(str, wanted.rows())), name
    assert sorted(p.name for p in (out / "top_of_book").iterdir()) == [
        "date=2014-06-05",
        "date=2014-06-06",
    ]
    assert read(out, "trades").schema["time"] == pl.Datetime("ns", "UTC")
    assert out.stat().st_mode & 0o077 == 0


@pytest.mark.slow
def test_it_writes_only_what_changed_even_on_an_earlier_date(ledger, program, tmp_path):
    out = tmp_path / "out"
    ledger.run(reference() + day("2014-06-05", *PAIR) + day("2014-06-06", *PAIR))
    first, before = program.json("export", "--into", out), stamps(out)
    assert (first["written"], first["unchanged"]) == (len(before), 0)
    assert ledger.export(out).written == 0
    assert stamps(out) == before

    ledger.run(day("2014-06-09", row("bust", trade_id=1), row("bust", trade_id=2, price="1.05")))
    again, after = ledger.export(out), stamps(out)
    changed = {name for name in after if after[name] != before.get(name)}
    assert again.written == len(changed)
    assert {name for name in changed if "trade" in name} == {
        "trades/date=2014-06-06",
        "log.trade_corrected/date=2014-06-09",
    }
    assert before.keys() - after.keys() >= {"trades/date=2014-06-05", "log.trade_corrected"}
    assert again.removed == len(before.keys() - after.keys())
    [(date, price)] = read(out, "trades").select("date", "price").rows()
    assert (date, str(price)) == (datetime.date(2014, 6, 6), "1.0500")

    (out / "orders/date=2014-06-05/part-0.parquet").unlink()
    (out / "accounts/part-0.parquet").write_bytes(b"")
    assert ledger.export(out).written == 2


@pytest.mark.slow
def test_an_export_that_was_cut_short_is_finished(ledger, tmp_path, monkeypatch):
    ledger.run(reference() + day("2014-06-05", *PAIR))
    ledger.export(tmp_path / "out")
    ledger.run(day("2014-06-06", *PAIR))
    write = exporting.write_parquet
    with monkeypatch.context() as patch:
        patch.setattr(
            exporting, "write_parquet", lambda p, *a: 1 / 0 if "trades" in p.parts else write(p, *a)
        )
        with pytest.raises(ZeroDivisionError):
            ledger.export(tmp_path / "out")
    ledger.export(tmp_path / "out")
    assert read(tmp_path / "out", "trades").height == 2


def test_it_never_writes_among_other_files(ledger, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    for into in (tmp_path, tmp_path / "notes.txt", ledger.folder):
        with pytest.raises(InputError, match="not an earlier export"):
            ledger.export(into)
