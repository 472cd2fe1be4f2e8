"""`submit` and `match` on a real broker, against bare kafka-python loops; and latency."""

import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import quantiles
from typing import Any

from kafka import KafkaConsumer, KafkaProducer, TopicPartition

from ops.benchmark import flow
from ops.benchmark.harness import PROGRAM, print_rates, strikebook
from strikebook.logs.kafka.client import Client
from strikebook.logs.kafka.registry import HEAD_SIZE
from strikebook.logs.kafka.streams import RECORDS_PER_TRANSACTION
from strikebook.schemas.wire import Reader

LAUNCHER = Path(__file__).resolve().parent.parent / "kafka"
STEADY_PER_SECOND = 1000
STEADY_SECONDS = 20
WARM_UP_SECONDS = 2


@contextmanager
def broker(folder: Path) -> Iterator[str]:
    launch = [sys.executable, str(LAUNCHER)]
    try:
        yield subprocess.check_output([*launch, "start", f"--dir={folder}"], text=True).split()[-1]
    finally:
        subprocess.check_call([*launch, "stop", f"--dir={folder}"])


def polls(servers: str, topic: str) -> Iterator[list[Any]]:
    with KafkaConsumer(
        bootstrap_servers=servers,
        isolation_level="read_committed",
        max_poll_records=8192,
        metrics_enabled=False,
    ) as consumer:
        consumer.assign([partition := TopicPartition(topic, 0)])
        consumer.seek(partition, 0)
        while True:
            yield consumer.poll(1000).get(partition, [])


def read_all(servers: str, topic: str) -> list[tuple[bytes, bytes]]:
    client = Client(servers, None)
    chunks = client.records(TopicPartition(topic, 0), 0)
    records = [(record.key, record.value) for chunk in chunks for record in chunk]
    client.close()
    return records


def command_seq(event: bytes) -> int:
    reader = Reader(event, HEAD_SIZE)
    return [reader.read_long() for _ in range(3)][-1]


def bare_submit(servers: str, prefix: str, commands: list[tuple[bytes, bytes]]) -> float:
    """Send ready-made records, with Strikebook's own producer settings and transaction size."""
    start = time.perf_counter()
    with Client(servers, None).producer(f"{prefix}.submit") as producer:
        producer.init_transactions()
        for first in range(0, len(commands), RECORDS_PER_TRANSACTION):
            producer.begin_transaction()
            for key, value in commands[first : first + RECORDS_PER_TRANSACTION]:
                producer.send(f"{prefix}.commands", value, key, partition=0)
            producer.commit_transaction()
    return time.perf_counter() - start


def bare_match(servers: str, prefix: str, answers: list[list[bytes]]) -> float:
    """Read each command and send its ready-made events, a transaction to a poll."""
    start, done = time.perf_counter(), 0
    with Client(servers, None).producer(f"{prefix}.match") as producer:
        producer.init_transactions()
        for records in filter(None, polls(servers, f"{prefix}.commands")):
            producer.begin_transaction()
            for events in answers[done : done + len(records)]:
                for value in events:
                    producer.send(f"{prefix}.events", value, partition=0)
            producer.commit_transaction()
            if (done := done + len(records)) == len(answers):
                break
    return time.perf_counter() - start


def latencies(servers: str, ledger: Path, commands: list[tuple[bytes, bytes]]) -> list[float]:
    """Seconds from when each command is due to be sent until its first event is read."""
    answered: dict[int, float] = {}

    def watch() -> None:
        for records in polls(servers, "steady.events"):
            now = time.perf_counter()
            for record in records:
                answered.setdefault(command_seq(record.value), now)
            if len(answered) == len(commands):
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    follow: list[Any] = [PROGRAM, "match", "--follow", "--ledger", ledger]
    with (
        subprocess.Popen(follow, stderr=subprocess.PIPE, text=True) as matcher,
        KafkaProducer(bootstrap_servers=servers, metrics_enabled=False) as producer,
    ):
        try:
            next(line for line in matcher.stderr or () if "leading" in line)
            start = time.perf_counter()
            due = [start + index / STEADY_PER_SECOND for index in range(len(commands))]
            for moment, (key, value) in zip(due, commands, strict=True):
                time.sleep(max(moment - time.perf_counter(), 0))
                producer.send("steady.commands", value, key, partition=0)
            watcher.join(60)
        finally:
            matcher.terminate()
    return [answered[number] - moment for number, moment in enumerate(due, 1)]


def compare(commands: int, rounds: int) -> None:
    submits: dict[str, list[float]] = {"kafka-python, bare send": [], "submit": []}
    matches: dict[str, list[float]] = {"kafka-python, bare read and send": [], "match": []}
    with tempfile.TemporaryDirectory() as name, broker((folder := Path(name)) / "kafka") as servers:

        def init(prefix: str) -> Path:
            strikebook(
                "init", "--kafka", servers, "--topic-prefix", prefix, "--ledger", folder / prefix
            )
            return folder / prefix

        path = flow.write(flow.make_flow(commands), folder)
        for number in range(rounds):
            ledger, bare = init(f"ours{number}"), init(f"bare{number}").name
            submits["submit"].append(strikebook("submit", path, "--ledger", ledger)[0])
            matches["match"].append(strikebook("match", "--ledger", ledger)[0])
            sent = read_all(servers, f"{ledger.name}.commands")
            answers: list[list[bytes]] = [[] for _ in sent]
            for _, event in read_all(servers, f"{ledger.name}.events"):
                answers[command_seq(event) - 1].append(event)
            submits["kafka-python, bare send"].append(bare_submit(servers, bare, sent))
            matches["kafka-python, bare read and send"].append(bare_match(servers, bare, answers))
        print(f"{commands:,} commands, one broker on this machine")
        print_rates(commands, submits)
        print_rates(commands, matches)

        steady = sent[: STEADY_PER_SECOND * (WARM_UP_SECONDS + STEADY_SECONDS)]
        warm_up = len(steady) * WARM_UP_SECONDS // (WARM_UP_SECONDS + STEADY_SECONDS)
        cuts = quantiles(latencies(servers, init("steady"), steady)[warm_up:], n=100)
    print(
        f"submit to event at {STEADY_PER_SECOND:,} a second: "
        f"median {cuts[49] * 1000:.0f} ms, 99th percentile {cuts[98] * 1000:.0f} ms"
    )
