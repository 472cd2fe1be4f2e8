"""Finds a run of receipts without reading the log for it.

The file only saves time. One that is damaged, or from another history, is built again.
"""

import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from strikebook.intake.receipts import FINGERPRINT_SIZE
from strikebook.logs.base import Receipted, Shard
from strikebook.schemas.errors import LedgerError, VerificationError
from strikebook.support import disk

# Reading so few places again costs less than writing the file.
PLACES_WORTH_SAVING = 8

_HEAD = struct.Struct("<qI")  # the last place that was read, and its checksum
_ENTRY = struct.Struct("<8s8sqq")
_CHECK_SIZE = 4


class _Run(NamedTuple):
    first: bytes
    last: bytes
    size: int
    offset: int


class ReceiptIndex:
    """It covers the log as that stands when this is made."""

    def __init__(self, shard: Shard) -> None:
        self._log = shard.commands
        self._path = shard.snapshots.with_name("receipts.index")
        self._runs: dict[bytes, _Run] = {}
        place, count = None, 0
        for place in self._unread():
            count += 1
            for run in place.runs:
                first, last = run[:FINGERPRINT_SIZE], run[-FINGERPRINT_SIZE:]
                if len(first) == FINGERPRINT_SIZE:
                    self._runs[first] = _Run(first, last, len(run), place.offset)
        if place is not None and count >= PLACES_WORTH_SAVING:
            self._save(place)

    def __contains__(self, first: bytes) -> bool:
        return first in self._runs

    def last_of(self, first: bytes) -> bytes:
        """The last receipt of the run that begins with this one."""
        return self._runs[first].last

    def run_at(self, first: bytes) -> bytes:
        """The whole of that run, which only the log has."""
        run = self._runs[first]
        for place in self._log.receipted(run.offset):
            for stored in reversed(place.runs):
                if stored.startswith(run.first):
                    return stored
            break
        raise VerificationError(f"{self._log.name} has lost receipts that {self._path} lists")

    def _unread(self) -> Iterator[Receipted]:
        with suppress(OSError, struct.error):
            data = self._path.read_bytes()
            body = data[_CHECK_SIZE:]
            offset, checksum = _HEAD.unpack_from(body)
            if data[:_CHECK_SIZE] == _check(body):
                places = self._log.receipted(offset)
                last = next(places, None)
                if last is not None and (last.offset, _checksum(last)) == (offset, checksum):
                    runs = map(_Run._make, _ENTRY.iter_unpack(body[_HEAD.size :]))
                    self._runs = {run.first: run for run in runs}
                    return places
        return self._log.receipted()

    def _save(self, last: Receipted) -> None:
        body = _HEAD.pack(last.offset, _checksum(last))
        body += b"".join(_ENTRY.pack(*run) for run in self._runs.values())
        with suppress(OSError, LedgerError):
            disk.make_folder(self._path.parent)
            disk.write_whole(self._path, _check(body) + body)


def _checksum(place: Receipted) -> int:
    return zlib.crc32(b"".join(place.runs), place.checksum)


def _check(body: bytes) -> bytes:
    return zlib.crc32(body).to_bytes(_CHECK_SIZE)
