"""Avro container files whose blocks are batches.

Each record is `{block, message}`. `block` is null except in a block's first record, where it holds
a checksum, the block's offset and the batch's note. Avro itself has no checksums.

A file that will never grow again may have Avro's deflate codec.
"""

import fcntl
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Generic, NamedTuple, Self

from isal import isal_zlib as zlib
from librt.strings import BytesWriter

from strikebook.logs.base import Batch, Note
from strikebook.schemas import catalog, records
from strikebook.schemas.catalog import Catalog, Topic
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.wire import DecodeError, Reader, write_bytes, write_long, write_string

MAGIC = b"Obj\x01"
MARKER_SIZE = 16
_LARGEST_HEADER = 1 << 20
_BLOCK_PRESENT = b"\x02"
PLAIN, DEFLATE = b"null", b"deflate"
# Higher levels take longer, and save little more.
_DEFLATE_LEVEL = 1
_RAW = -15  # Avro's deflate has no header of zlib's
_MOST_INFLATION = 1032  # the most that deflate can give


def _longs(*values: int) -> bytes:
    out = BytesWriter()
    for value in values:
        write_long(out, value)
    return out.getvalue()


def _metadata(schema: bytes, codec: bytes) -> dict[str, bytes]:
    checksum = str(zlib.crc32(schema)).encode()
    return {"avro.codec": codec, "avro.schema": schema, "strikebook.crc32": checksum}


@cache
def _catalog_of(topic: Topic, schema: bytes) -> Catalog:
    return catalog.from_union(topic, json.loads(schema)["fields"][1]["type"])


def encode_header(
    messages: Catalog, note_type: type[Note], marker: bytes, codec: bytes = PLAIN
) -> bytes:
    note = next(each for each in records.load("notes") if each["name"] == note_type.__name__)
    block = [
        {"name": "crc32", "type": "long", "doc": "Covers the block's count and all that follows."},
        {"name": "offset", "type": "long", "doc": "How many records precede the block in the log."},
        {"name": "note", "type": note},
    ]
    fields = [
        {"name": "block", "type": ["null", {"type": "record", "name": "Block", "fields": block}]},
        {"name": "message", "type": messages.union},
    ]
    schema = {"type": "record", "namespace": "strikebook", "name": "Entry", "fields": fields}
    metadata = _metadata(json.dumps(schema, separators=(",", ":")).encode(), codec)
    out = BytesWriter()
    write_long(out, len(metadata))
    for key, value in metadata.items():
        write_string(out, key)
        write_bytes(out, value)
    write_long(out, 0)
    return MAGIC + out.getvalue() + marker


def encode_block(batch: Batch[Note], offset: int, marker: bytes, codec: bytes = PLAIN) -> bytes:
    count = _longs(batch.count)
    covered = b"".join([_longs(offset), batch.note.body(), memoryview(batch.entries)[1:]])
    lead = _BLOCK_PRESENT + _longs(zlib.crc32(covered, zlib.crc32(count)))
    if codec == DEFLATE:
        lead, covered = b"", zlib.compress(lead + covered, _DEFLATE_LEVEL, _RAW)
    return b"".join([count, _longs(len(lead) + len(covered)), lead, covered, marker])


class Frame(NamedTuple):
    """Where a block lies in its file, as its own first bytes claim."""

    start: int
    records: int
    payload: int
    stop: int  # just past its sync marker


class _Header(NamedTuple):
    data: bytes
    codec: bytes
    catalog: Catalog


# A file that is being followed is opened for every batch. These spare it most of that cost.
_MOST_REMEMBERED = 256
_headers: dict[tuple[Path, Topic], _Header] = {}
_synced: dict[bytes, int] = {}  # by each file's marker, the size that this process has synced


def note_sync(marker: bytes, size: int) -> None:
    if len(_synced) > _MOST_REMEMBERED:
        _synced.clear()
    _synced[marker] = size


class Container(Generic[Note]):
    """An open container file."""

    def __init__(self, path: Path, topic: Topic, note_type: type[Note]) -> None:
        self.path = path
        self.note_type: type[Note] = note_type
        self._descriptor = os.open(path, os.O_RDONLY)
        try:
            header = _headers.get((path, topic))
            if header is None or self._read(0, len(header.data)) != header.data:
                if len(_headers) > _MOST_REMEMBERED:
                    _headers.clear()
                header = _headers[path, topic] = self._read_header(topic)
        except BaseException:
            os.close(self._descriptor)
            raise
        self.first_block, self.marker = len(header.data), header.data[-MARKER_SIZE:]
        self.codec, self.catalog = header.codec, header.catalog

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        os.close(self._descriptor)

    def size(self) -> int:
        return os.fstat(self._descriptor).st_size

    def frames(self, position: int) -> Iterator[Frame]:
        """The blocks from `position`, without reading their contents. A torn tail ends them."""
        with self.between_writes():
            size = self.size()
            if position < size != _synced.get(self.marker):
                # A writer may have died before its sync, and nothing unsynced may be built upon.
                with suppress(OSError):
                    os.fsync(self._descriptor)
        while position < size:
            frame = self._whole_frame(position, size)
            if frame is None:
                with self.between_writes():
                    if self._whole_frame(position, self.size()) is None:
                        self._check_is_torn(position)
                return
            yield frame
            position = frame.stop

    def batch(self, frame: Frame, offset: int) -> Batch[Note]:
        """Read the block, which should follow `offset` records."""
        place = f"{self.path}, block at byte {frame.start}"
        reader = self._verified(frame)
        if reader is None:
            raise VerificationError(
                f"{place} (records from {offset + 1}): damaged, its checksum does not match"
            )
        if (found := reader.read_long()) != offset:
            raise VerificationError(
                f"{place}: holds record {found + 1} where record {offset + 1} should be; "
                "a block was removed, repeated or moved"
            )
        try:
            note = self.note_type.read(reader)
        except DecodeError as error:
            raise VerificationError(f"{place}: damaged, {error}") from None
        entries = b"\0" + reader.data[reader.position :]
        end = offset + frame.records
        return Batch(entries, frame.records, note, self.catalog, offset, end, place)

    def compressed(self, offset: int) -> bytes:
        """The whole file with the deflate codec. Its first block follows `offset` records."""
        marker = os.urandom(MARKER_SIZE)
        parts, position = (
            [encode_header(self.catalog, self.note_type, marker, DEFLATE)],
            self.first_block,
        )
        for frame in self.frames(position):
            parts.append(encode_block(self.batch(frame, offset), offset, marker, DEFLATE))
            offset, position = offset + frame.records, frame.stop
        if position != self.size():
            raise VerificationError(
                f"{self.path}, byte {position}: the file ends in part of a block"
            )
        return b"".join(parts)

    @contextmanager
    def between_writes(self) -> Iterator[None]:
        """The writer locks the file from its first byte until the sync."""
        fcntl.flock(self._descriptor, fcntl.LOCK_SH)
        try:
            yield
        finally:
            fcntl.flock(self._descriptor, fcntl.LOCK_UN)

    def read_from(self, position: int) -> bytes:
        return self._read(position, self.size() - position)

    def _read(self, position: int, size: int) -> bytes:
        return os.pread(self._descriptor, max(size, 0), position)

    def _read_header(self, topic: Topic) -> _Header:
        reader = Reader(self._read(0, _LARGEST_HEADER), len(MAGIC))
        metadata: dict[str, bytes] = {}
        with suppress(DecodeError):
            while count := reader.read_count():
                for _ in range(count):
                    key = reader.read_string()
                    metadata[key] = reader.read_bytes()
        schema = metadata.get("avro.schema", b"")
        size = reader.position + MARKER_SIZE
        is_whole = reader.data.startswith(MAGIC) and size <= len(reader.data)
        codec = DEFLATE if metadata.get("avro.codec") == DEFLATE else PLAIN
        if not is_whole or metadata != _metadata(schema, codec):
            raise VerificationError(f"{self.path}, header: damaged, or not written by Strikebook")
        return _Header(reader.data[:size], codec, _catalog_of(topic, schema))

    def _frame(self, position: int, size: int) -> Frame | None:
        reader = Reader(self._read(position, 20))
        try:
            count, length = reader.read_long(), reader.read_long()
        except DecodeError:
            return None
        payload = position + reader.position
        stop = payload + length + MARKER_SIZE
        most = length * (_MOST_INFLATION if self.codec == DEFLATE else 1)
        return Frame(position, count, payload, stop) if 0 < count <= most and stop <= size else None

    def _whole_frame(self, position: int, size: int) -> Frame | None:
        frame = self._frame(position, size)
        return frame if frame is not None and self._marker_of(frame) == self.marker else None

    def _marker_of(self, frame: Frame) -> bytes:
        return self._read(frame.stop - MARKER_SIZE, MARKER_SIZE)

    def _verified(self, frame: Frame) -> Reader | None:
        """A reader just past the block's checksum, if that matches."""
        data = self._read(frame.payload, frame.stop - MARKER_SIZE - frame.payload)
        try:
            data = zlib.decompress(data, _RAW) if self.codec == DEFLATE else data
            reader = Reader(data, 1)
            checksum = reader.read_long()
        except (DecodeError, zlib.error):  # type: ignore[misc]  # its stub is wrong
            return None
        actual = zlib.crc32(memoryview(data)[reader.position :], zlib.crc32(_longs(frame.records)))
        return reader if data.startswith(_BLOCK_PRESENT) and checksum == actual else None

    def _check_is_torn(self, position: int) -> None:
        """A write cut short never reached a sync marker. Anything that did is damage."""
        frame = self._frame(position, self.size())
        marker_is_altered = (
            frame is not None
            and self._verified(frame) is not None
            # After a power cut, the part of a write that was lost can read as zeros.
            and not self.marker.startswith(self._marker_of(frame).rstrip(b"\0"))
        )
        if marker_is_altered or self.marker in self.read_from(position):
            raise VerificationError(
                f"{self.path}, block at byte {position}: damaged, its length or end marker is wrong"
            )
