"""Connections to a Kafka cluster, with safe settings, our errors, and a limit on every wait."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from kafka import KafkaAdminClient, KafkaConsumer, KafkaProducer, TopicPartition
from kafka import errors as kafka_errors

from strikebook.logs.base import InterruptedWriteError, UnreachableError
from strikebook.logs.kafka.security import Security
from strikebook.schemas.errors import LedgerError, VerificationError

CONNECT_WAIT_S = 6
# Longer than a cluster takes to replace a dead leader, which is about ten seconds.
ANSWER_WAIT_S = 15
POLL_MS = 100

Record = Any
T = TypeVar("T")


def bounded(call: Callable[[], T], seconds: float = ANSWER_WAIT_S) -> T:
    """kafka-python waits for ever in commit and in several other calls, so they get a thread."""
    results: list[T] = []
    errors: list[Exception] = []

    def run() -> None:
        try:
            results.append(call())
        except Exception as error:
            errors.append(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    thread.join(seconds)
    if errors:
        raise errors[0]
    if not results:
        raise kafka_errors.KafkaTimeoutError(f"no answer in {seconds:.0f} seconds")
    return results[0]


def flush(producer: KafkaProducer, sent: list[Any]) -> int:
    """Wait for the records' futures, raise if any failed, and return the offset after the last."""
    producer.flush()
    for future in sent:
        if not future.succeeded():
            future.get(ANSWER_WAIT_S)
    return int(sent[-1].value.offset) + 1


def close_quietly(client: Any) -> None:
    options = {}
    if isinstance(client, KafkaProducer):
        # What is unsent belongs to a failed write. Flushing it would raise, and leave it open.
        client.flush = lambda timeout=None: None
        options = {"timeout": 0}
    with suppress(Exception):
        bounded(lambda: client.close(**options), 2)


@dataclass
class _Cursor:
    """A consumer, and the offset from which it would go on without a seek."""

    consumer: KafkaConsumer
    at: tuple[TopicPartition, int] | None = None


class Client:
    def __init__(self, servers: str, config_file: str | None) -> None:
        self.servers = servers
        self._config_file = config_file
        self._idle: list[_Cursor] = []
        self._gauges: dict[str, KafkaConsumer] = {}
        self._lock = threading.RLock()

    @contextmanager
    def errors(self, *, writing: bool = False) -> Iterator[None]:
        try:
            yield
        except (kafka_errors.KafkaError, OSError) as error:
            raise self._translated(error, writing) from None

    def producer(self, transactional_id: str | None, timeout_s: int = 60) -> KafkaProducer:
        return self._connect(
            KafkaProducer,
            transactional_id=transactional_id,
            transaction_timeout_ms=timeout_s * 1000,
            enable_idempotence=True,
            acks="all",
            batch_size=512 << 10,
            # Records go when a batch is full or is flushed, not a few at a time as they come.
            linger_ms=500,
            max_block_ms=ANSWER_WAIT_S * 1000,
            allow_auto_create_topics=False,
            metrics_enabled=False,
        )

    @contextmanager
    def admin(self) -> Iterator[KafkaAdminClient]:
        admin = self._connect(KafkaAdminClient)
        try:
            with self.errors():
                yield admin
        finally:
            close_quietly(admin)

    def end(self, partition: TopicPartition, isolation: str = "read_committed") -> int:
        """Committed records stop at the first open transaction."""
        # On a consumer that also fetches, this request would queue behind the long poll.
        with self._lock, self.errors():
            if isolation not in self._gauges:
                self._gauges[isolation] = self._consumer(isolation)
            gauge = self._gauges[isolation]
            try:
                ends = bounded(lambda: gauge.end_offsets([partition], ANSWER_WAIT_S * 1000))
            except kafka_errors.KafkaError:
                close_quietly(self._gauges.pop(isolation))
                raise
        return int(ends[partition])

    def settle(self, partition: TopicPartition, offset: int | None, seconds: float) -> bool:
        """Wait until no transaction is open before `offset`, by default the present end."""
        target = self.end(partition, "read_uncommitted") if offset is None else offset
        deadline = time.monotonic() + seconds
        while self.end(partition) < target:
            if time.monotonic() > deadline:
                return False
            time.sleep(0.02)
        return True

    def records(self, partition: TopicPartition, offset: int) -> Iterator[list[Record]]:
        """The committed records from `offset` to the present end, and perhaps a few more."""
        end = self.end(partition)
        if offset >= end:
            return
        with self.poller(partition, offset) as poll:
            # Transaction markers and aborted records take offsets, so only a position can end this.
            position, moved = offset, time.monotonic()
            while position < end:
                records, reached = poll(POLL_MS // 10)
                if records:
                    yield records
                if reached > position:
                    position, moved = reached, time.monotonic()
                elif time.monotonic() - moved > ANSWER_WAIT_S:
                    raise kafka_errors.KafkaTimeoutError(f"no answer in {ANSWER_WAIT_S} seconds")

    @contextmanager
    def poller(
        self, partition: TopicPartition, offset: int
    ) -> Iterator[Callable[[int], tuple[list[Record], int]]]:
        """A function that waits so many milliseconds for records, and gives the position too."""
        cursor = self._take_cursor((partition, offset))
        consumer = cursor.consumer

        def poll(wait_ms: int) -> tuple[list[Record], int]:
            records = consumer.poll(wait_ms).get(partition, [])
            if records:
                cursor.at = (partition, records[-1].offset + 1)
            return records, consumer.position(partition, 0) or 0

        with self.errors():
            try:
                if cursor.at != (partition, offset):
                    consumer.assign([partition])
                    consumer.seek(partition, offset)
                    cursor.at = (partition, offset)
                yield poll
            except kafka_errors.KafkaError:
                close_quietly(consumer)
                cursor.at = None
                raise
            finally:
                if cursor.at is not None:
                    with self._lock:
                        self._idle.append(cursor)

    def close(self) -> None:
        with self._lock:
            consumers = [cursor.consumer for cursor in self._idle] + list(self._gauges.values())
            self._idle, self._gauges = [], {}
        for consumer in consumers:
            close_quietly(consumer)

    def _take_cursor(self, at: tuple[TopicPartition, int]) -> _Cursor:
        """The one that stopped at this very offset, else any of the partition's, else a new one."""
        with self._lock:
            same = [cursor for cursor in self._idle if cursor.at and cursor.at[0] == at[0]]
            if same:
                cursor = max(same, key=lambda each: each.at == at)
                self._idle.remove(cursor)
                return cursor
        return _Cursor(self._consumer("read_committed"))

    def _consumer(self, isolation: str) -> KafkaConsumer:
        return self._connect(
            KafkaConsumer,
            isolation_level=isolation,
            enable_auto_commit=False,
            auto_offset_reset="none",
            allow_auto_create_topics=False,
            fetch_max_wait_ms=POLL_MS,
            max_poll_records=8192,
            metrics_enabled=False,
        )

    @cached_property
    def _security(self) -> Security:
        return Security(self._config_file)

    def _connect(self, kind: Any, **options: Any) -> Any:
        options |= self._security.options
        options |= {
            "bootstrap_servers": self.servers.split(","),
            "client_id": "strikebook",
            "bootstrap_timeout_ms": CONNECT_WAIT_S * 1000,
            "request_timeout_ms": 10_000,
            "reconnect_backoff_max_ms": 1000,
            "retry_backoff_ms": 20,
        }
        try:
            return bounded(lambda: kind(**options), CONNECT_WAIT_S + 2)
        except (kafka_errors.KafkaError, OSError, ValueError, AssertionError) as error:
            raise self._translated(error, writing=False) from None

    def _translated(self, error: Exception, writing: bool) -> Exception:
        name = type(error).__name__
        cause = self._security.redact(str(error) if name in str(error) else f"{name}: {error}")
        if isinstance(error, kafka_errors.OffsetOutOfRangeError):
            return VerificationError(f"Kafka at {self.servers} has lost records: {cause}")
        if "Auth" in name or not isinstance(error, kafka_errors.KafkaError):
            return LedgerError(f"cannot use Kafka at {self.servers}: {cause}")
        if writing:
            return InterruptedWriteError(f"a write to Kafka at {self.servers} failed: {cause}")
        return UnreachableError(
            f"Kafka at {self.servers} does not answer; check the address, and any TLS and SASL "
            f"settings ({cause})"
        )
