"""The DuckDB file as Strikebook last left it, so that another program's write is noticed.

The seal has no secret. Whoever mends it too can conceal an edit, until `verify`.
"""

import json
import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple, Self

from strikebook.schemas.errors import LedgerError
from strikebook.support import disk

# DuckDB begins each block with a checksum, which it checks whenever it reads the block.
_HEADERS, _BLOCK, _CHECKSUM = 3 * 4096, 1 << 18, 8


class Seal(NamedTuple):
    """`stat` is quick to take, but differs in a copy of the folder. `content` does not."""

    stat: str
    content: str

    @classmethod
    def of(cls, path: Path) -> Self:
        """No connection may be open, since closing the file would release DuckDB's lock on it."""
        before, content = stat(path), sha256()
        with suppress(FileNotFoundError), path.open("rb", buffering=0) as file:
            content.update(file.read(_HEADERS))
            for block in range(_HEADERS, os.fstat(file.fileno()).st_size, _BLOCK):
                content.update(os.pread(file.fileno(), _CHECKSUM, block))
        with suppress(FileNotFoundError), wal_of(path).open("rb") as wal:
            while piece := wal.read(_BLOCK):
                content.update(piece)
        return cls(before, content.hexdigest())

    @classmethod
    def stored(cls, path: Path) -> Self | None:
        with suppress(OSError, ValueError, TypeError):
            return cls(**json.loads(path.with_suffix(".seal").read_bytes()))
        return None

    def store(self, path: Path) -> None:
        """Without it the next command checks the tables, which is no reason to fail this one."""
        with suppress(OSError, LedgerError):
            disk.write_whole(path.with_suffix(".seal"), json.dumps(self._asdict()).encode())


def stat(path: Path) -> str:
    """No program can set back a file's ctime."""
    parts = []
    for each in (path, wal_of(path)):
        with suppress(FileNotFoundError):
            found = each.stat()
            parts.append(f"{found.st_ino} {found.st_size} {found.st_mtime_ns} {found.st_ctime_ns}")
    return ", ".join(parts)


def intact(path: Path) -> Seal | None:
    """Returns the seal, unless the file has been written since."""
    stored = Seal.stored(path)
    if stored is None or stored.stat == stat(path):
        return stored
    if (found := Seal.of(path)).content != stored.content:
        return None
    found.store(path)
    return found


def wal_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")
