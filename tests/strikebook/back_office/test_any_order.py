"""A random true history, cut into files that come shuffled, repeated, overlapping and wrong."""

import os
import random
from collections import Counter

import pytest

from strikebook import InputError, Ledger
from support import rows_of, slow_but
from support.back_office import (
    COLUMNS,
    DATES,
    Receiver,
    deliveries,
    orders,
    outlasts,
    reportable,
    spoiled,
    true_history,
)

SEEDS = range(*map(int, os.environ.get("STRIKEBOOK_TEST_SEEDS", "0:3").split(":")))
LAST_FINAL = len(DATES) - 3


def load(ledger, file, **options):
    [done] = ledger.load(file.kind, file.rows, source=file.source, date=file.date, **options)
    return done


def deliver(ledger, draw, file, between):
    """Now and then a wrong copy comes first, and is replaced or unloaded."""
    if file.kind == "accounts" or draw.random() < 0.55:
        load(ledger, file)
        return
    wrong = load(ledger, spoiled(draw, file), replace=True)
    between()
    with pytest.raises(InputError, match=r"--replace.*--source"):
        load(ledger, file)
    if draw.random() < 0.5:
        load(ledger, file, replace=True)
    else:
        ledger.unload(wrong.load)
        load(ledger, file)


def a_week(ledger, seed, trades):
    draw = random.Random(seed)
    history, final = true_history(draw, trades), {}
    days_to_trade = list(DATES) if trades else []

    def note_final(last):
        for date in DATES[: last + 1]:
            if date not in final:
                final[date] = ledger.report_positions(date)

    def trade():
        date = days_to_trade.pop(0)
        assert ledger.run(orders(date, history.trades[date]), infer=True).rejects == {}
        note_final(DATES.index(date) - 1)  # opening a day makes the one before it final

    def now_and_then():
        if draw.random() < 0.25 and len(days_to_trade) > len(DATES) - LAST_FINAL:
            trade()
        elif draw.random() < 0.25:
            last = draw.randint(0, min(LAST_FINAL, len(final) + 1))
            ledger.finalize(DATES[last])
            note_final(last)

    for file in deliveries(draw, history):
        deliver(ledger, draw, file, now_and_then)
        now_and_then()
    while days_to_trade:
        trade()

    receiver = Receiver()
    for date in DATES:
        truth = reportable(history.held[date], date)
        assert set(rows_of(ledger.report_positions(date, restated=True).select(COLUMNS))) == truth
        report = ledger.report_positions(date)
        filed = receiver.apply(report, ledger.report_positions(date, snapshot=True), date)
        if date in final:
            assert report.equals(final[date], check_metadata=True), date
        else:
            assert filed == truth, date
    assert DATES[-1] not in final
    return history, final


def check_the_trail(ledger, history):
    last = DATES[-1]
    truth = {key: qty for key, qty in history.held[last].items() if qty and outlasts(key[1], last)}
    held = "select account, series, long_qty - short_qty from positions where date = ?"
    assert {(a, s): qty for a, s, qty in rows_of(ledger.sql(held, [last]))} == truth
    summed = Counter()
    for account, series, change in rows_of(
        ledger.sql("select account, series, change from position_changes")
    ):
        summed[account, series] += change
    assert {key: qty for key, qty in summed.items() if qty} == truth
    assert "break" not in ledger.report_checks(last)["check"].to_pylist()


@pytest.mark.slow
@pytest.mark.parametrize("trades", slow_but([False, True], True), ids=["loads", "trades too"])
@pytest.mark.parametrize("seed", slow_but(SEEDS, 1))
def test_the_reports_reach_the_truth(tmp_path, seed, trades):
    with Ledger.init(tmp_path / "ledger", shards=1 + seed % 2) as ledger:
        history, _ = a_week(ledger, seed, trades)
        check_the_trail(ledger, history)


@pytest.mark.faults  # it kills nothing, but takes minutes
def test_on_kafka_with_two_shards_and_trading_and_then_on_a_copy(tmp_path, broker, prefix):
    with Ledger.init(tmp_path / "ledger", kafka=broker, topic_prefix=prefix, shards=2) as ledger:
        history, final = a_week(ledger, 100, trades=True)
        digest = ledger.copy(tmp_path / "copy")
    with Ledger.open(tmp_path / "copy") as copy:
        assert copy.replay().digest == digest
        check_the_trail(copy, history)
        for date, report in final.items():
            assert copy.report_positions(date).equals(report, check_metadata=True)
