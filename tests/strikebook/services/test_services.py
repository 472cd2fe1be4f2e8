"""`match --follow` and `project --follow` as real processes, on both kinds of log."""

import json
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from strikebook import Ledger
from strikebook.producers.simulator import simulate
from strikebook.schemas.values import times
from support import digest_in_a_folder, rows_of
from support.program import eventually

ROWS = list(simulate(8, 3000, days=2))


def submit_and_wait(ledger, stop):
    ledger.submit(ROWS[:stop])
    eventually(lambda: ledger.status().match_lag == 0)


@pytest.mark.slow
def test_sql_reports_and_run_work_beside_the_services_which_stop_cleanly(any_ledger, program):
    matcher = program.service("match", "--follow").wait_for("leading")
    projector = program.service("project", "--follow").wait_for("projecting")
    counts = []
    for stop in range(500, 3000, 500):
        any_ledger.submit(ROWS[:stop])
        counts += rows_of(any_ledger.sql("select count(*), coalesce(max(seq), 0) from events"))
    assert all(count == last for count, last in counts)
    eventually(lambda: "2014-06-06" in any_ledger.status().days)
    assert any_ledger.report_positions("2014-06-05").column_names[0] == "action"
    assert any_ledger.run(ROWS).digest == digest_in_a_folder(ROWS)
    assert any_ledger.sql("from events").num_rows == any_ledger.status().events
    matcher.stop()
    projector.stop()


@pytest.mark.slow
def test_a_standby_takes_over_from_a_matcher_that_was_killed(any_ledger, program):
    leader = program.service("match", "--follow").wait_for("leading")
    standby = program.service("match", "--standby").wait_for("standing by")
    submit_and_wait(any_ledger, 1000)
    leader.kill()
    submit_and_wait(any_ledger, 3000)
    assert "leading" in standby.events()
    assert any_ledger.replay().digest == digest_in_a_folder(ROWS)
    standby.stop()


@pytest.mark.slow
def test_two_matchers_started_together_answer_each_command_once(any_ledger, program):
    any_ledger.submit(ROWS[:1000])
    both = [program.service("match", "--follow") for _ in range(2)]
    for stop in range(1500, 3001, 500):
        submit_and_wait(any_ledger, stop)
    for service in both:
        service.stop()
    stored = sum(batch.count for batch in any_ledger._shards[0].events.read())
    assert stored == any_ledger.status().events
    assert any_ledger.replay().digest == digest_in_a_folder(ROWS)


def test_a_paused_matcher_is_fenced_by_its_successor_and_can_succeed_it(
    each_client, kafka_ledger, program
):
    old = program.service("match", "--follow").wait_for("leading")
    submit_and_wait(kafka_ledger, 1000)
    old.process.send_signal(signal.SIGSTOP)
    new = program.service("match", "--follow").wait_for("leading")
    submit_and_wait(kafka_ledger, 2000)
    old.process.send_signal(signal.SIGCONT)
    old.wait_for("standing by")
    new.stop()
    submit_and_wait(kafka_ledger, 3000)
    old.stop()
    stored = sum(batch.count for batch in kafka_ledger._shards[0].events.read())
    assert stored == kafka_ledger.status().events
    assert kafka_ledger.replay().digest == digest_in_a_folder(ROWS)


def open_a_day(ledger, date):
    stamp = {"time": f"{date}T09:00:00"}
    ledger.submit(
        [{"type": "class", "symbol": "XYZ", **stamp}, {"type": "open_day", "date": date, **stamp}]
    )


def wait_for_answers(ledger, count):
    eventually(lambda: (status := ledger.status()).commands - status.match_lag >= count)
    time.sleep(1)  # time to write a tick, if it were going to
    assert ledger.status().commands == count


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flag", "date", "fires"),
    [
        ("--live", "2014-06-05", True),
        ("--live", "2099-06-05", False),
        ("--follow", "2014-06-05", False),
    ],
)
def test_only_live_fires_a_timer_by_the_wall_clock(ledger, program, flag, date, fires):
    """These days' closes are long past or far off, so today's date plays no part."""
    matcher = program.service("match", flag).wait_for("leading")
    open_a_day(ledger, date)
    wait_for_answers(ledger, 2 + fires)
    matcher.stop()


def test_a_timer_fires_as_the_clock_passes_it_and_then_through_the_log(any_ledger, monkeypatch):
    close, stop = times.parse_time("2014-06-05T16:00:00"), threading.Event()
    monkeypatch.setattr(time, "time_ns", lambda: now)
    now = close - 1
    with Ledger.open(any_ledger.folder) as own, ThreadPoolExecutor(1) as pool:
        matching = pool.submit(own.match, live=True, stop=stop)
        try:
            open_a_day(any_ledger, "2014-06-05")
            wait_for_answers(any_ledger, 2)
            now = close + times.SECOND
            wait_for_answers(any_ledger, 3)
        finally:
            stop.set()
        matching.result()
    closes = any_ledger.sql("select epoch_ns(time) from log.phase_changed")
    assert rows_of(closes) == [(close,)]
    any_ledger.replay()


@pytest.mark.slow
def test_shards_are_served_by_a_process_for_each_core_and_one_may_die(program, monkeypatch):
    monkeypatch.setenv("STRIKEBOOK_CORES", "3")
    rows = list(simulate(8, 3000, days=2, series=40, classes=8))
    with Ledger.init(program.folder / "ledger", shards=4) as ledger:

        def answer(stop):
            ledger.submit(rows[:stop])
            eventually(lambda: ledger.status().match_lag == 0)

        matcher = program.service("match", "--follow", "--metrics", "127.0.0.1:0")
        lines = map(json.loads, matcher.wait_for("leading", 4).log.read_text().splitlines())
        workers = [line["process"] for line in lines if line["event"] == "process started"]
        assert len(workers) == 2
        answer(2000)
        eventually(lambda: matcher.metric("commands_total") == ledger.status().commands)
        eventually(lambda: "close" in ledger.checkpoints()["action"].to_pylist())
        assert (matcher.metric("leader"), matcher.health()[0]) == (4, 200)

        os.kill(workers[0], signal.SIGKILL)
        matcher.wait_for("process ended")
        answer(3000)
        assert (matcher.metric("leader"), matcher.health()[0]) == (4, 200)
        matcher.stop()
        with pytest.raises(ProcessLookupError):
            os.kill(workers[1], 0)
        assert ledger.replay().commands == ledger.status().commands
