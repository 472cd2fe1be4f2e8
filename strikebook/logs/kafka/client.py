"""A process's connections to a Kafka cluster, whichever library makes them."""

import gc
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from strikebook.logs.kafka import faults
from strikebook.logs.kafka.drivers import interface
from strikebook.logs.kafka.drivers.interface import (
    Admin,
    Code,
    Consumer,
    Driver,
    Fault,
    Partition,
    Producer,
    Production,
    Records,
)
from strikebook.logs.kafka.drivers.settings import PURE_PYTHON, Settings
from strikebook.logs.kafka.faults import Need
from strikebook.schemas.errors import InputError, LogWarning

POLL_S = 0.01
T = TypeVar("T")


@dataclass
class Cursor:
    """A consumer, and the offset from which it would go on without a seek."""

    consumer: Consumer
    at: tuple[Partition, int] | None = None

    def poll(self, seconds: float) -> Records | None:
        records = self.consumer.poll(seconds)
        if records is not None and self.at is not None:
            self.at = (self.at[0], records.offsets[-1] + 1)
        return records


class Client:
    def __init__(self, servers: str, config_file: str | None) -> None:
        self.servers = servers
        self._config_file = config_file
        self._idle: list[Cursor] = []
        self._admin: Admin | None = None
        self._longest_transaction_s = 1 << 20  # until the broker refuses a shorter one
        self._warned: set[str] = set()
        self._lock = threading.RLock()

    @contextmanager
    def errors(self, need: Need) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            cause = self.settings.redact(str(fault))
            raise faults.error_for(fault, cause, self.servers, need) from None

    def warn(self, message: str) -> None:
        """Each message once."""
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(message, LogWarning, stacklevel=2)

    def ask(self, question: Callable[[Admin], T], patience_s: float | None = None) -> T:
        """For `patience_s` it asks again of brokers that may only be behind. Raises `Fault`."""
        deadline = time.monotonic() + (
            interface.ANSWER_WAIT_S if patience_s is None else patience_s
        )
        while True:
            with self._lock:
                try:
                    self._admin = self._admin or self.driver.admin()
                    return question(self._admin)
                except Fault as fault:
                    gives_up = fault.code not in faults.STALE or time.monotonic() >= deadline
                    # A lost cluster shows as no answer, or as a partition that has no leader.
                    if fault.code < 0 or (gives_up and fault.code == Code.NO_LEADER):
                        # Idle consumers too. They would go on trying, and keep every error.
                        self.close()
                        # A failed connection leaves its socket in a cycle, and our processes
                        # seldom collect those.
                        gc.collect()
                    if gives_up:
                        raise
            time.sleep(0.1)

    def producer(self, terms: Production) -> Producer:
        """Its transactions time out sooner than is asked, if the broker allows no more."""
        while True:
            timeout_s = min(terms.timeout_s, self._longest_transaction_s)
            try:
                return self.driver.producer(terms._replace(timeout_s=timeout_s))
            except Fault as fault:
                if fault.code != Code.INVALID_TRANSACTION_TIMEOUT or timeout_s == 1:
                    raise
                self._longest_transaction_s = timeout_s // 2

    def end(self, partition: Partition, committed: bool = True) -> int:
        """Committed records stop at the first open transaction."""
        with self.errors(Need("Describe", partition.topic)):
            return self.ask(lambda admin: admin.end(partition, committed))

    def settle(self, partition: Partition, offset: int | None, seconds: float) -> bool:
        """Wait until no transaction is open before `offset`, by default the present end."""
        target = self.end(partition, committed=False) if offset is None else offset
        deadline, pause_s = time.monotonic() + seconds, 0.002
        while self.end(partition) < target:
            if time.monotonic() > deadline:
                return False
            time.sleep(pause_s := min(2 * pause_s, 0.25))
        return True

    def looking_back(self, partition: Partition) -> Iterator[int]:
        """Offsets ever further from the end, which can be all markers and aborted records."""
        end, window = self.end(partition), 16
        while end > window:
            yield end - window
            window *= 8
        yield 0

    def records(self, partition: Partition, offset: int) -> Iterator[Records]:
        """The committed records from `offset` to the present end, and perhaps a few more."""
        end = self.end(partition)
        if offset >= end:
            return
        with self.cursor(partition, offset) as cursor:
            # Transaction markers and aborted records take offsets, so only a position can end this.
            position, moved = offset, time.monotonic()
            while position < end:
                records = cursor.poll(POLL_S)
                if records is not None:
                    yield records
                if (reached := cursor.consumer.position()) > position:
                    position, moved = reached, time.monotonic()
                elif time.monotonic() - moved > interface.ANSWER_WAIT_S:
                    raise interface.no_answer(interface.ANSWER_WAIT_S)

    @contextmanager
    def cursor(self, partition: Partition, offset: int) -> Iterator[Cursor]:
        with self.errors(Need("Read", partition.topic)):
            cursor = self._take_cursor((partition, offset))
            try:
                if cursor.at != (partition, offset):
                    cursor.consumer.seek(partition, offset)
                    cursor.at = (partition, offset)
                yield cursor
            except Fault:
                cursor.at = None
                cursor.consumer.close()
                raise
            finally:
                if cursor.at is not None:
                    with self._lock:
                        self._idle.append(cursor)

    def close(self) -> None:
        with self._lock:
            cursors, admin, self._idle, self._admin = self._idle, self._admin, [], None
        for cursor in cursors:
            cursor.consumer.close()
        if admin is not None:
            admin.close()

    @cached_property
    def driver(self) -> Driver:
        """confluent-kafka, unless it is missing, cannot honour a setting, or is not wanted."""
        settings = self.settings
        if settings.client != PURE_PYTHON:
            try:
                from strikebook.logs.kafka.drivers import confluent
            except ImportError as error:
                if settings.client:
                    raise InputError(f"{settings.client} cannot be loaded: {error}") from None
            else:
                return confluent.Driver(self.servers, settings)

        from strikebook.logs.kafka.drivers import pure_python

        return pure_python.Driver(self.servers, settings)

    @cached_property
    def settings(self) -> Settings:
        return Settings(self._config_file)

    def _take_cursor(self, at: tuple[Partition, int]) -> Cursor:
        """The one that stopped at this very offset, else any of the partition's, else a new one."""
        with self._lock:
            same = [cursor for cursor in self._idle if cursor.at and cursor.at[0] == at[0]]
            if same:
                cursor = max(same, key=lambda each: each.at == at)
                self._idle.remove(cursor)
                return cursor
        return Cursor(self.driver.consumer())
