"""A shard's two streams on Kafka. Every append is a transaction."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from strikebook.logs.base import Batch, InterruptedWriteError, Note, Receipted, Stream, Writer
from strikebook.logs.kafka import framing
from strikebook.logs.kafka.client import Client
from strikebook.logs.kafka.drivers.interface import Partition, Producer, Production, Records
from strikebook.logs.kafka.faults import Need
from strikebook.logs.kafka.meta_topic import Registry
from strikebook.logs.kafka.topics import EVENTS, RECEIPTS, Topics
from strikebook.logs.kafka.writing import KafkaWriter, Pace
from strikebook.schemas.catalog import Topic
from strikebook.schemas.errors import LedgerError
from strikebook.schemas.generated.notes import Delivery, Progress

META_COPY = "meta.json"
# A dead submitter's open transaction hides all later commands until it times out.
SUBMIT_TIMEOUT_S = 10
# A dead matcher's transaction is ended by the next matcher, so this can be as long as any close.
MATCH_TIMEOUT_S = 600
# A transaction that is open for longer than this is not just on its way to a commit.
BRIEFLY_S = 1.0
# Beyond the 15 minutes that Kafka allows a transaction, unless it is set otherwise.
LONGEST_WAIT_S = 16 * 60
# A matcher gives up sooner and starts again, so that a service can still be stopped.
MATCHER_WAIT_S = 20


class Cluster:
    """What the streams of one ledger share. Nothing connects until it is used."""

    def __init__(self, client: Client, prefix: str, shards: int, folder: Path) -> None:
        self.client = client
        self.shards = shards
        self.topics = Topics(client, prefix)
        self.registry = Registry(self.topics, shards, folder / META_COPY)
        self.pace = Pace()
        self._record_limit = 0

    def partition(self, kind: str, shard: int) -> Partition:
        self._record_limit = self._record_limit or self.topics.check(self.shards)
        return self.topics.partition(kind, shard)

    def producer(
        self, partition: Partition, name: str | None = None, timeout_s: int = 0
    ) -> Producer:
        """It is transactional if it has a `name`."""
        batch_bytes = self.pace.batch_bytes(self._record_limit)
        return self.client.producer(Production(partition.topic, name, timeout_s, batch_bytes))

    def wait_out(self, partition: Partition, offset: int | None = None) -> None:
        """Until no transaction is open before `offset`, by default the present end."""
        client = self.client
        offset = client.end(partition, committed=False) if offset is None else offset
        if client.settle(partition, offset, BRIEFLY_S):
            return
        place = f"{partition}, offset {client.end(partition)}"
        client.warn(
            f"Waiting for the open transaction at {place}, which hides all that follows it."
        )
        if partition.topic == self.topics.name(EVENTS):
            if not client.settle(partition, offset, MATCHER_WAIT_S):
                raise InterruptedWriteError(f"{place}: another client's transaction is still open")
        elif not client.settle(partition, offset, LONGEST_WAIT_S):
            raise LedgerError(
                f"{place}: a transaction has been open for {LONGEST_WAIT_S} seconds. If no "
                "producer is at work, Kafka's kafka-transactions tool can end it"
            )


class KafkaStream(Stream[Note]):
    topic: Topic

    def __init__(self, cluster: Cluster, shard: int) -> None:
        self.name = str(cluster.topics.partition(self.topic, shard))
        self.cluster = cluster
        self.client = cluster.client
        self.shard = shard
        # The end of our own last commit, until it is known that readers can see it.
        self._committed = 0

    @property
    def partition(self) -> Partition:
        return self.cluster.partition(self.topic, self.shard)

    def read(self, offset: int = 0) -> Iterator[Batch[Note]]:
        self._await_own_commits()
        return self._batches(self.client.records(self.partition, offset))

    def last(self) -> Batch[Note] | None:
        self._await_own_commits()
        for start in self.client.looking_back(self.partition):
            if batches := list(self.read(start)):
                return batches[-1]
        return None

    def hidden(self) -> int:
        client, partition = self.client, self.partition
        end = client.end(partition, committed=False)
        if client.settle(partition, end, BRIEFLY_S):
            return 0
        first = client.end(partition)
        client.warn(
            f"A client's open transaction at {partition}, offset {first} hides all that follows "
            "it, until the client ends it or it times out."
        )
        return max(end - first, 0)

    def mend(self) -> None:
        """Transactions leave no torn writes."""

    def check_tail(self) -> None:
        """Transactions leave no torn writes."""

    def close(self) -> None:
        self.client.close()

    @contextmanager
    def _transactional(self, name: str, timeout_s: int, topics: str) -> Iterator[Writer[Note]]:
        cluster, transactional_id = self.cluster, f"{self.cluster.topics.prefix}.{name}"
        need = Need("Write", topics, transactional_id)
        self.client.end(self.partition)  # a broker that is gone is no write to try again
        with self.client.errors(need):
            producer = cluster.producer(self.partition, transactional_id, timeout_s)
        try:
            yield KafkaWriter(
                self.client, need, cluster.pace, producer, self._send, self._note_commit
            )
            # The caller's next step may be another process that reads.
            self._await_own_commits()
        finally:
            producer.close()

    def _note_commit(self, end: int) -> None:
        self._committed = end

    def _await_own_commits(self) -> None:
        """A commit is durable a moment before it is visible, and a writer must see its own."""
        if committed := self._committed:
            self.cluster.wait_out(self.partition, committed)
            if self._committed == committed:
                self._committed = 0

    @abstractmethod
    def _send(self, producer: Producer, batch: Batch[Note]) -> None: ...

    @abstractmethod
    def _batches(self, chunks: Iterable[Records]) -> Iterator[Batch[Note]]: ...


class KafkaCommands(KafkaStream[Delivery]):
    topic: Topic = "commands"
    _plain: Producer | None = None

    @contextmanager
    def writer(self, name: str = "") -> Iterator[Writer[Delivery]]:
        """Writers of different names may work at once, since the broker orders their records."""
        topics = f"{self.partition.topic} or {self._receipts.topic}"
        timeout_s = self.cluster.pace.timeout_s(SUBMIT_TIMEOUT_S)
        with self._transactional(f"submit.{self.shard}.{name}", timeout_s, topics) as writer:
            self.wait_out()
            yield writer

    def wait(self, offset: int, seconds: float) -> Iterator[Batch[Delivery]]:
        with self.client.cursor(self.partition, offset) as cursor:
            records = cursor.poll(seconds)
        return self._batches([records] if records else [])

    def wait_out(self) -> None:
        self.cluster.wait_out(self.partition)

    def receipted(self, offset: int = 0) -> Iterator[Receipted]:
        # Someone's open transaction could hide receipts that are committed behind it. And a commit
        # becomes visible one partition at a time, so the receipts may lag the commands.
        self.cluster.wait_out(self._receipts)
        self.cluster.topics.check_receipts(self.shard)
        for records in self.client.records(self._receipts, offset):
            for at, value in zip(records.offsets, records.values, strict=True):
                yield Receipted(at, [value] if value else [], 0)

    def send(self, batch: Batch[Delivery]) -> None:
        with self.client.errors(Need("Write", self.partition.topic)):
            producer, self._plain = (
                self._plain or self.cluster.producer(self.partition),
                None,
            )
            try:
                self._send(producer, batch)
                producer.flush()
                self._plain = producer
            finally:
                if self._plain is None:
                    producer.close()

    def close(self) -> None:
        if self._plain is not None:
            self._plain.close()
        self._plain = None
        super().close()

    @property
    def _receipts(self) -> Partition:
        return self.cluster.partition(RECEIPTS, self.shard)

    def _send(self, producer: Producer, batch: Batch[Delivery]) -> None:
        values = framing.values(batch, self.cluster.registry.register(batch.catalog))
        if batch.note.receipts:
            producer.send(self._receipts, list(batch.note.receipts))
        producer.send(self.partition, values, framing.keys(batch))

    def _batches(self, chunks: Iterable[Records]) -> Iterator[Batch[Delivery]]:
        for records in chunks:
            yield from framing.command_batches(records, self.partition, self.cluster.registry)


class KafkaEvents(KafkaStream[Progress]):
    topic: Topic = "events"

    @contextmanager
    def writer(self, name: str = "") -> Iterator[Writer[Progress]]:
        partition = self.partition
        with self._transactional(f"match.{self.shard}", MATCH_TIMEOUT_S, partition.topic) as writer:
            self.cluster.wait_out(partition)
            yield writer

    def wait(self, offset: int, seconds: float) -> Iterator[Batch[Progress]]:
        events, found = self._framing(), []
        with self.client.cursor(self.partition, offset) as cursor:
            while (records := cursor.poll(seconds)) is not None:
                found += list(events.batches([records]))
                if not events.is_waiting():
                    break
                seconds = BRIEFLY_S
        return iter(found)

    def trailing(self) -> list[tuple[str, bytes]]:
        last, events = self.last(), self._framing()
        chunks = self.client.records(self.partition, 0 if last is None else last.end)
        if list(events.batches(chunks)):
            return []  # a matcher is at work, and the end of its latest batch may be yet to come
        return events.unfinished()

    def _send(self, producer: Producer, batch: Batch[Progress]) -> None:
        values = framing.values(batch, self.cluster.registry.register(batch.catalog))
        producer.send(self.partition, values, None, (framing.PROGRESS_HEADER, batch.note.body()))

    def _batches(self, chunks: Iterable[Records]) -> Iterator[Batch[Progress]]:
        return self._framing().batches(chunks)

    def _framing(self) -> framing.EventFraming:
        return framing.EventFraming(self.partition, self.cluster.registry, self.client.warn)
