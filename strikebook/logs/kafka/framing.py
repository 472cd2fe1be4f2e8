"""Kafka records, one message each, as the batches of the log."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from strikebook.logs.base import Batch, Note
from strikebook.logs.kafka import single_object
from strikebook.logs.kafka.drivers.interface import Partition, Records
from strikebook.logs.kafka.meta_topic import Registered, Registry
from strikebook.logs.kafka.single_object import HEAD_SIZE, MOST_DIGITS
from strikebook.schemas import catalog, entries
from strikebook.schemas.catalog import Catalog
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.notes import Delivery, Progress
from strikebook.schemas.wire import DecodeError, Reader

PROGRESS_HEADER = "strikebook.progress"
_NO_SENDER = (b"", 0)
_UNKNOWN = "its fingerprint is unknown"


def values(batch: Batch[Note], registered: Registered) -> list[bytes]:
    bounds = batch.catalog.unchecked_bounds(batch.entries)
    return single_object.as_values(batch.entries, bounds, registered.heads)


def keys(batch: Batch[Delivery]) -> list[bytes] | None:
    producer = batch.note.producer.encode()
    return single_object.as_keys(producer, batch.note.sequence, batch.count) if producer else None


def command_batches(
    records: Records, partition: Partition, registry: Registry
) -> Iterator[Batch[Delivery]]:
    """Runs of records from one sender. What does not decode becomes an `unreadable` command."""
    offsets, found, senders = records.offsets, records.values, records.keys()
    known, is_fresh = registry.known("commands"), False
    index = stop = 0
    while index < len(found):
        if index == stop:
            stop = _next_gap(offsets, index)
        offset = offsets[index]
        first = _command(found[index], partition.number, offset, known)
        if first == _UNKNOWN and not is_fresh:
            known, is_fresh = registry.known("commands", refresh=True), True
            continue
        if isinstance(first, str):
            kept = (found[index] or b"")[: entries.LARGEST_COMMAND // 2]
            run = [entries.encode(commands.Unreadable(time=0, cause=first, data=kept))]
            schemas, (producer, sequence) = catalog.current("commands"), _NO_SENDER
        else:
            run, schemas = [first[0]], first[1].catalog
            producer, sequence = _sender(senders[index])
            if schemas.is_native:
                run += single_object.sound_commands(
                    found, senders, index + 1, stop, first[1].leads, producer, sequence + 1
                )
            else:
                for later in range(index + 1, stop):
                    other = _command(found[later], partition.number, offsets[later], known)
                    sender = (producer, sequence + len(run)) if producer else _NO_SENDER
                    if isinstance(other, str) or other[1] is not first[1]:
                        break
                    if _sender(senders[later]) != sender:
                        break
                    run.append(other[0])
        note = Delivery(producer=producer.decode(), sequence=sequence, receipts=())
        place = f"{partition}, offset {offset}"
        yield Batch(b"".join(run), len(run), note, schemas, offset, offset + len(run), place)
        index += len(run)


def _next_gap(offsets: Sequence[int], start: int) -> int:
    """The index of the first record after `start` whose offset does not follow on."""
    if offsets[-1] - offsets[start] == len(offsets) - 1 - start:
        return len(offsets)
    return next(i for i in range(start, len(offsets)) if offsets[i] - offsets[start] != i - start)


def _sender(key: bytes | None) -> tuple[bytes, int]:
    producer, _, sequence = (key or b"").rpartition(b":")
    is_valid = 0 < len(producer) <= 256 and producer.isascii() and 0 < len(sequence) <= MOST_DIGITS
    return (producer, int(sequence)) if is_valid and sequence.isdigit() else _NO_SENDER


def _command(
    value: bytes | None, shard: int, offset: int, known: list[Registered]
) -> tuple[bytes, Registered] | str:
    """The entry and its catalog, or why there is none. The words are hashed, so they are fixed."""
    if value is None:
        return "it is a tombstone"
    if len(value) > entries.LARGEST_COMMAND + HEAD_SIZE:
        return "it is too large"
    if len(value) < HEAD_SIZE or not value.startswith(single_object.MARKER):
        return "it is not in Avro's single-object encoding"
    head = value[:HEAD_SIZE]
    for each in known:
        if head in each.leads and offset >= each.since[shard]:
            entry = each.leads[head] + value[HEAD_SIZE:]
            is_whole = _is_one_message(entry, each.catalog)
            return (entry, each) if is_whole else "its body does not fit its schema"
    return _UNKNOWN


def _is_one_message(entry: bytes, schemas: Catalog) -> bool:
    decode = entries.decode_commands if schemas.topic == "commands" else entries.decode_events
    try:
        return len(decode(schemas.upgrade(entry))[0]) == 1
    except DecodeError:
        return False


class EventFraming:
    """A batch ends at an event with the progress header. Other records are passed over."""

    def __init__(
        self, partition: Partition, registry: Registry, warn: Callable[[str], None]
    ) -> None:
        self._partition = partition
        self._registry = registry
        self._warn = warn
        self._offsets: list[int] = []  # of the records since the last batch
        self._values: list[bytes | None] = []

    def batches(self, chunks: Iterable[Records]) -> Iterator[Batch[Progress]]:
        for records in chunks:
            start = 0
            for index, header in records.header(PROGRESS_HEADER).items():
                if self._event(records.values[index]) is not None:
                    self._keep(records, start, index + 1)
                    start = index + 1
                    yield self._batch(header)
            self._keep(records, start, len(records.values))

    def is_waiting(self) -> bool:
        """Whether the last record is an event whose batch has not ended yet."""
        return bool(self._values) and self._event(self._values[-1]) is not None

    def unfinished(self) -> list[tuple[str, bytes]]:
        """The place and entry of each event after the last batch."""
        found = [(offset, self._event(value)) for offset, value in self._without_strays()]
        return [(self._place(offset), event[0]) for offset, event in found if event]

    def _keep(self, records: Records, start: int, stop: int) -> None:
        self._offsets += records.offsets[start:stop]
        self._values += records.values[start:stop]

    def _batch(self, header: bytes) -> Batch[Progress]:
        try:
            note = Progress.read(Reader(header))
        except DecodeError as error:
            place = self._place(self._offsets[-1])
            raise VerificationError(f"{place}: damaged progress header, {error}") from None
        batch = self._joined(note)
        if batch is None or not _counts_up(batch):
            kept = self._without_strays()
            self._offsets, self._values = [at for at, _ in kept], [value for _, value in kept]
            batch = self._joined(note)
        if batch is None:
            place = self._place(self._offsets[0])
            raise VerificationError(f"{place}: the batch from here mixes two versions' schemas")
        self._offsets, self._values = [], []
        return batch

    def _joined(self, note: Progress) -> Batch[Progress] | None:
        first, end = self._offsets[0], self._offsets[-1] + 1
        for each in self._registry.known("events"):
            if (data := single_object.as_entries(self._values, each.leads)) is not None:
                count = len(self._values)
                return Batch(data, count, note, each.catalog, first, end, self._place(first))
        return None

    def _without_strays(self) -> list[tuple[int, bytes | None]]:
        self._registry.known("events", refresh=True)
        records = list(zip(self._offsets, self._values, strict=True))
        kept = [each for each in records if self._event(each[1], refresh=False) is not None]
        if strays := sorted(set(self._offsets) - {offset for offset, _ in kept}):
            more = f", and {len(strays) - 1:,} more after it" if strays[1:] else ""
            self._warn(f"Passed over a record that is no event: {self._place(strays[0])}{more}.")
        return kept

    def _event(self, value: bytes | None, refresh: bool = True) -> tuple[bytes, Catalog] | None:
        for each in self._registry.known("events"):
            if (entry := single_object.as_entries([value], each.leads)) is not None:
                return (entry, each.catalog) if _is_one_message(entry, each.catalog) else None
        if not refresh or not (value or b"").startswith(single_object.MARKER):
            return None
        self._registry.known("events", refresh=True)
        return self._event(value, refresh=False)

    def _place(self, offset: int) -> str:
        return f"{self._partition}, offset {offset}"


def _counts_up(batch: Batch[Progress]) -> bool:
    """Whether it has as many records as events. If so, none needs a closer look."""
    try:
        return entries.event_seq(batch.entries) + batch.count - 1 == batch.note.events
    except DecodeError:
        return False
