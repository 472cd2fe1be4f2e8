"""Processes and brokers die while a day goes through. Each run must end at a folder's digest."""

import os
import random
import sys
import time
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path
from statistics import median

import pytest
from kafka import KafkaAdminClient

from strikebook import Ledger
from strikebook.logs.base import UnreachableError
from strikebook.producers.simulator import simulate
from support import digest_in_a_folder, rows_of
from support.brokers import Launched
from support.program import eventually
from support.rows import write_jsonl

pytestmark = [pytest.mark.faults, pytest.mark.usefixtures("each_client")]

COUNT = 120_000


@pytest.fixture(scope="module")
def day(tmp_path_factory):
    path = write_jsonl(tmp_path_factory.mktemp("day") / "day.jsonl", simulate(3, COUNT, days=3))
    return path, digest_in_a_folder(path)


def ends_well(program, day):
    path, digest = day
    with Ledger.open(program.folder / "ledger") as ledger:
        ledger.run(path)
        status = ledger.status()
        assert (status.commands, status.digest) == (COUNT, digest)
        counts = ledger.sql("select count(*), count(distinct seq) as seqs from events")
        assert rows_of(counts) == [(status.events, status.events)]
        ledger.replay(expect=digest)


def events_so_far(program):
    with Ledger.open(program.folder / "ledger") as ledger:
        last = ledger._shards[0].events.last()
    return last.note.commands if last else 0


@pytest.mark.parametrize("seed", range(2))
def test_kill_9_of_producer_matcher_and_projector_at_random(program, broker, prefix, day, seed):
    program("init", "--kafka", broker, "--topic-prefix", prefix)
    submit, *_ = roles = [("submit", day[0]), ("match", "--follow"), ("project", "--follow")]
    running = {role: program.service(*role) for role in roles}
    # Each dies as the day passes chosen points. By the clock, a fast client would finish first.
    draw, kills = random.Random(seed), Counter()
    due = {role: sorted(draw.sample(range(1, COUNT * 3 // 4), 4)) for role in roles}
    deadline = time.monotonic() + 600
    with Ledger.open(program.folder / "ledger") as ledger:
        [shard] = ledger._shards
        while any(due.values()):
            assert time.monotonic() < deadline, due
            sent, last = shard.commands.end(), shard.events.last()
            for role in roles:
                done = sent if role is submit else last.note.commands if last else 0
                if passed := [point for point in due[role] if point <= done]:
                    del due[role][: len(passed)]
                    kills[role] += running[role].process.poll() is None and done < COUNT
                    running[role].kill()
                    running[role] = program.service(*role)
    program.end_services()
    assert all(kills[role] for role in roles), kills
    ends_well(program, day)


def test_two_producers_of_one_file_and_two_matchers_at_once(program, broker, prefix, day):
    program("init", "--kafka", broker, "--topic-prefix", prefix)
    for role in (("submit", day[0]), ("match",)):
        twins = [program.service(*role) for _ in range(2)]
        assert [twin.process.wait(300) for twin in twins] == [0, 0], twins[0].log.read_text()
    ends_well(program, day)


@pytest.mark.parametrize("brokers", [1, 3], ids=["restart", "leader lost among three"])
def test_a_broker_dies_in_mid_day(program, tmp_path, day, brokers):
    with Launched(tmp_path / "kafka", "--brokers", brokers) as cluster:
        program("init", "--kafka", cluster.servers)
        with closing(KafkaAdminClient(bootstrap_servers=cluster.servers.split(","))) as admin:
            [topic] = admin.describe_topics(["strikebook.events"])
        services = [program.service(name, "--follow") for name in ("match", "project")]
        submit = program.service("submit", day[0])
        eventually(lambda: events_so_far(program) > 0)
        cluster("kill", topic["partitions"][0]["leader_id"])
        if brokers == 1:
            assert "does not answer" in program("status", status=2).stderr
            cluster("start")
        else:  # while there is no leader the log may be out of reach, but it is never empty
            with suppress(UnreachableError):
                assert events_so_far(program) > 0
        if submit.process.wait(300) != 0:
            assert brokers == 1, submit.log.read_text()
            program("submit", day[0])
        eventually(lambda: events_so_far(program) == COUNT, 300)
        for service in services:
            service.stop()
        ends_well(program, day)


def test_init_never_fails_on_three_brokers(program, tmp_path):
    with Launched(tmp_path / "kafka", "--brokers", 3) as cluster:
        for number in range(30):
            names = ["--topic-prefix", f"p{number}", "--ledger", f"ledger-{number}"]
            program("init", "--kafka", cluster.servers, "--shards", 1 + number % 3, *names)


def held_by(service):
    """Open files, threads, and megabytes of memory."""
    folder = Path(f"/proc/{service.process.pid}")
    pages = int((folder / "statm").read_text().split()[1])
    counts = [len(list((folder / name).iterdir())) for name in ("fd", "task")]
    return (*counts, pages * os.sysconf("SC_PAGE_SIZE") >> 20)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_services_leak_nothing_in_a_five_minute_outage(program, tmp_path, day):
    with Launched(tmp_path / "kafka") as cluster:
        program("init", "--kafka", cluster.servers)
        services = [program.service(name, "--follow") for name in ("match", "project")]
        for service, event in zip(services, ("leading", "projecting"), strict=True):
            service.wait_for(event)
        cluster("kill", 1)
        samples = []
        for _ in range(300):
            time.sleep(1)
            samples.append([each for service in services for each in held_by(service)])
        # The projector opens DuckDB at each try, so single samples swing.
        parts = (samples[30:90], samples[240:])
        early, late = ([*map(median, zip(*part, strict=True))] for part in parts)
        print("files, threads and MB of each service:", early, late)
        assert all(after <= before + 3 for before, after in zip(early, late, strict=True))
        for events in (service.events() for service in services):
            outage = events[events.index("retrying") :]
            assert set(outage) == {"retrying"}
            assert len(outage) > 1
        cluster("start")
        program("submit", day[0])
        eventually(lambda: events_so_far(program) == COUNT, 300)
        for service in services:
            service.stop()
        ends_well(program, day)
