"""The publisher's loop: events log in, a topic for each type of event out."""

import struct
import threading
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from strikebook.history.exactly_once import events_in, new_events
from strikebook.logs.base import InterruptedWriteError, Shard, with_retries
from strikebook.logs.kafka import public_topics
from strikebook.logs.kafka.public_topics import Position, PublicTopics, Record
from strikebook.logs.kafka.schema_registry import SchemaRegistry
from strikebook.logs.kafka.streams import KafkaEvents
from strikebook.schemas.errors import InputError, VerificationError
from strikebook.schemas.published import published
from strikebook.schemas.wire import Event
from strikebook.services import metrics, supervision

_FRAME = struct.Struct(">xI")  # a zero byte, and the schema's id


class Publisher:
    def __init__(
        self, folder: Path, shards: Sequence[Shard], url: str, with_personal_data: bool
    ) -> None:
        if not isinstance(log := shards[0].events, KafkaEvents):
            raise InputError(
                f"{folder} keeps its logs in a folder, and `publish` writes beside a ledger on "
                "Kafka; `strikebook copy --kafka` puts one there"
            )
        self.count = 0
        self._shards = shards
        self._cluster = log.cluster
        self._registry = SchemaRegistry(url, log.client.settings)
        self._types = published(with_personal_data)
        self._heads: dict[str, bytes] = {}

    def catch_up(self) -> int:
        with_retries(partial(self._serve, threading.Event(), follow=False))
        return self.count

    def follow(self, stop: threading.Event) -> int:
        self._shards[0].events.end()  # a log that cannot be reached at the start is an error
        supervision.keep_trying(partial(self._serve, stop, follow=True), stop)
        return self.count

    def _serve(self, stop: threading.Event, follow: bool) -> None:
        self._heads = {}  # topics, and the registry, may have changed since the last try
        with public_topics.opened(self._cluster) as topics:
            positions = self._positions(topics)
            supervision.log("publishing", events=sum(each.events for each in positions))
            while not stop.is_set():
                before = list(positions)
                for number, shard in enumerate(self._shards):
                    metrics.note_position("publisher", number, positions[number].events)
                    positions[number] = self._publish(topics, shard, positions[number], stop)
                if not follow:
                    return
                metrics.beat()
                stop.wait(supervision.WAIT_S if positions == before else 0)

    def _positions(self, topics: PublicTopics) -> list[Position]:
        """A topic that has been deleted is filled again from the first event."""
        positions = [topics.position(shard.number) for shard in self._shards]
        types = sorted({type for position in positions for type in position.done})
        lost = set(filter(topics.is_empty, types))
        for number, (shard, position) in enumerate(zip(self._shards, positions, strict=True)):
            if (offset := position.event_offset) and shard.digest_at(offset) != position.digest:
                raise VerificationError(
                    f"{shard.events.name} does not have the history that was published. Delete the "
                    f"public topics and {self._cluster.topics.name(public_topics.POSITIONS)}"
                )
            if lost & position.done.keys():
                done = {type: seq for type, seq in position.done.items() if type not in lost}
                positions[number] = Position(done=done)
                topics.commit(number, [], positions[number])
        return positions

    def _publish(
        self, topics: PublicTopics, shard: Shard, position: Position, stop: threading.Event
    ) -> Position:
        records: list[Record] = []
        done, reached = dict(position.done), position
        for batch in new_events(shard.events.read(position.event_offset), position.events):
            for event in events_in(batch):
                if event.seq > done.get(event.TYPE, 0):
                    done[event.TYPE] = event.seq
                    records.append(self._record(topics, shard.number, event))
            reached = Position(batch.end, batch.note.events, batch.note.digest.hex(), dict(done))
            if len(records) >= self._cluster.pace.records:
                self._commit(topics, shard.number, records, position := reached)
                records = []
            if stop.is_set():
                break
        if reached is not position:
            self._commit(topics, shard.number, records, reached)
        return reached

    def _record(self, topics: PublicTopics, shard: int, event: Event) -> Record:
        type, kind = event.TYPE, self._types[event.TYPE]
        if type not in self._heads:
            id = self._registry.register(f"{topics.name(type)}-value", kind.schema)
            topics.prepare(type)
            self._heads[type] = _FRAME.pack(id)
        series: str | None = getattr(event, "series", None)
        return (
            type,
            series.encode() if series else None,
            self._heads[type] + kind.encode(shard, event),
        )

    def _commit(
        self, topics: PublicTopics, shard: int, records: list[Record], position: Position
    ) -> None:
        began, pace = time.monotonic(), self._cluster.pace
        try:
            topics.commit(shard, records, position)
        except InterruptedWriteError:
            pace.note_failure()
            raise
        pace.note(len(records), seconds := time.monotonic() - began)
        self.count += len(records)
        metrics.note_commit("publisher", seconds, {shard: len(records)})
        metrics.note_position("publisher", shard, position.events)
