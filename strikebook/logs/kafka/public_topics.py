"""The topics that `publish` fills. Its place in the log goes in the same transactions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import lru_cache

import msgspec

from strikebook.logs.kafka.drivers.interface import Partition, Producer
from strikebook.logs.kafka.faults import Need
from strikebook.logs.kafka.streams import Cluster
from strikebook.logs.kafka.topics import MISSING_WAIT_S
from strikebook.schemas import records as schemas
from strikebook.schemas.errors import LedgerError

# Not under `public.`, so that a pattern for those topics leaves it out.
POSITIONS = "published"
# A dead publisher's open transaction holds up the topics' readers for so long.
TIMEOUT_S = 60


class Position(msgspec.Struct, frozen=True):
    """How far a shard's events have been read. `done` has the last `seq` published of each type."""

    event_offset: int = 0
    events: int = 0
    digest: str = ""
    done: dict[str, int] = {}


Record = tuple[str, bytes | None, bytes]  # an event's type, its key and its value


class PublicTopics:
    def __init__(self, cluster: Cluster, producer: Producer, need: Need) -> None:
        self._cluster = cluster
        self._producer = producer
        self._need = need
        self._partitions: dict[str, int] = {}

    def name(self, type: str) -> str:
        return self._cluster.topics.name(_kind(type))

    def is_empty(self, type: str) -> bool:
        topics = self._cluster.topics
        return not topics.partitions(_kind(type), MISSING_WAIT_S) or not topics.size(_kind(type))

    def prepare(self, type: str) -> None:
        """A topic that was made by hand keeps its partitions and settings."""
        topics, kind = self._cluster.topics, _kind(type)
        if not topics.partitions(kind):
            topics.create(kind, self._cluster.shards)
        self._partitions[type] = topics.partitions(kind, MISSING_WAIT_S) or self._cluster.shards

    def position(self, shard: int) -> Position:
        cluster = self._cluster
        partition = cluster.topics.partition(POSITIONS, shard)
        cluster.wait_out(partition)
        for start in cluster.client.looking_back(partition):
            found = [each.values[-1] for each in cluster.client.records(partition, start)]
            if found:
                try:
                    return msgspec.json.decode(found[-1] or b"", type=Position)
                except msgspec.DecodeError:
                    raise LedgerError(f"{partition} ends in a record that is not ours") from None
        return Position()

    def commit(self, shard: int, records: Sequence[Record], position: Position) -> None:
        """All of them with the position, or none."""
        runs: dict[tuple[Partition, bool], list[Record]] = defaultdict(list)
        topics, producer = self._cluster.topics, self._producer
        for record in records:
            type, key, _ = record
            number = (shard if key is None else _hash(key)) % self._partitions[type]
            runs[topics.partition(_kind(type), number), key is None].append(record)
        with self._cluster.client.errors(self._need):
            producer.begin()
            for (partition, has_no_key), run in runs.items():
                keys = None if has_no_key else [key or b"" for _, key, _ in run]
                producer.send(partition, [value for _, _, value in run], keys)
            producer.send(topics.partition(POSITIONS, shard), [msgspec.json.encode(position)])
            producer.flush()
            producer.commit()


@contextmanager
def opened(cluster: Cluster) -> Iterator[PublicTopics]:
    """This fences any other publisher, and ends what that left open."""
    topics = cluster.topics
    cluster.partition("events", 0)  # which checks the ledger's own topics
    if not topics.partitions(POSITIONS):
        if used := [each for each in schemas.records("events") if topics.size(_kind(each.type))]:
            raise LedgerError(
                f"the topic {topics.name(POSITIONS)} is missing, so it is not known how much "
                f"{topics.name(_kind(used[0].type))} has. Delete the public topics to begin again"
            )
        topics.create(POSITIONS, cluster.shards)
    topics.check_settings(POSITIONS)
    name = f"{topics.prefix}.publish"
    need = Need("Write", f"{topics.name(_kind('*'))} or {topics.name(POSITIONS)}", name)
    with cluster.client.errors(need):
        producer = cluster.producer(topics.partition(POSITIONS), name, TIMEOUT_S)
    with closing(producer):
        yield PublicTopics(cluster, producer, need)


def _kind(type: str) -> str:
    return f"public.{type}"


@lru_cache(maxsize=1 << 16)
def _hash(key: bytes) -> int:
    """As Kafka's Java client does it, so that stream joins find a key where they expect."""
    from kafka.partitioner import murmur2

    return int(murmur2(key)) & 0x7FFFFFFF
