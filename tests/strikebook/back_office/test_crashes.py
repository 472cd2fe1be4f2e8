"""A load is wholly in force or not at all, whatever cuts it short or races with it."""

import pytest

from strikebook import InputError, Ledger
from strikebook.back_office import sending
from strikebook.logs import base
from strikebook.logs.local import LocalWriter
from support.office import MON, TUE
from support.program import eventually
from support.rows import CALL

ROWS = [{"account": f"A{n}", "series": CALL, "qty": 200 + n} for n in range(10)]


def count(ledger):
    return ledger.sql("from positions").num_rows


@pytest.mark.parametrize("appends", [1, 4])
def test_a_load_that_is_cut_short_counts_for_nothing_and_is_finished_by_repeating_it(
    ledger, tmp_path, monkeypatch, appends
):
    monkeypatch.setattr(sending, "ROWS_PER_BATCH", 3)
    monkeypatch.setattr(base, "BATCHES_PER_APPEND", 1)
    append, allowed = LocalWriter.append, iter(range(appends))

    def failing(*call):
        if next(allowed, None) is None:
            raise KeyboardInterrupt
        return append(*call)

    with monkeypatch.context() as patch:
        patch.setattr(LocalWriter, "append", failing)
        with pytest.raises(KeyboardInterrupt):
            ledger.load("holdings", ROWS, date=MON)
    assert ledger.match() == min(3 * appends, 10)
    assert (count(ledger), len(ledger.loads())) == (0, 0)
    ledger.load("holdings", ROWS, date=MON)
    with Ledger.open(tmp_path / "clean") as clean:
        clean.load("holdings", ROWS, date=MON)
        assert (count(ledger), ledger.replay().digest) == (10, clean.status().digest)


@pytest.mark.parametrize("date", [MON, TUE])
def test_a_load_that_loses_a_race_is_checked_again(any_ledger, monkeypatch, date):
    append = sending.send

    def overtaken(*call):
        monkeypatch.setattr(sending, "send", append)
        with Ledger.open(any_ledger.folder) as other:
            other.load("holdings", ROWS[:1], date=MON)
        append(*call)

    monkeypatch.setattr(sending, "send", overtaken)
    if date == MON:
        with pytest.raises(InputError, match="--replace"):
            any_ledger.load("holdings", ROWS, date=date)
    else:
        assert any_ledger.load("holdings", ROWS, date=date)[0].load == 2
    assert count(any_ledger) == (1 if date == MON else 11)


@pytest.mark.slow
def test_a_load_that_is_killed(program):
    lines = [f"A{n},{CALL},200\n" for n in range(150_000)]
    (program.folder / "held.csv").write_text("".join(["account,series,qty\n", *lines]))
    words = ("load", "holdings", "held.csv", "--date", MON)
    with program.start(*words) as process:
        eventually(lambda: any(program.folder.glob("ledger/shard-0/commands/*.avro")))
        process.kill()
    program("match")
    query = ("sql", "select count(*) as n from positions")
    assert program.json(*query) in ([{"n": 0}], [{"n": 150_000}])
    program(*words)
    assert (program.json(*query), len(program.json("loads"))) == ([{"n": 150_000}], 1)
