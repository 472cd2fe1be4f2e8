"""The DuckDB file, shared between a projector and its readers.

DuckDB lets a writer lock out every other process. So the projector opens the file only while it
commits, and all parties queue on locks of our own.
"""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path

import duckdb

from strikebook.projections.building import loader
from strikebook.projections.definition import schema
from strikebook.schemas.errors import InUseError, LedgerError
from strikebook.services import seal
from strikebook.services.seal import Seal
from strikebook.support import disk
from strikebook.support.cache import cached
from strikebook.support.version import VERSION

WAIT_S = 60.0
ROWS_PER_GROUP = 32_768
CURE = "`strikebook project --rebuild` makes it again from the log."

_NO_DOWNLOADS = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
# Lets clients on DuckDB 1 open the file.
_STORAGE = {"storage_compatibility_version": "v1.2.0"}
# A checksum that does not match has no class of its own, but is a plain duckdb.Error.
_FILE_ERRORS = (duckdb.OperationalError, duckdb.InternalError, duckdb.FatalException)
_DAMAGE_ERRORS = (duckdb.SerializationException, duckdb.InternalError)
_DAMAGE = re.compile("corrupt|checksum|not a valid DuckDB|read enough bytes|version number", re.I)
_IN_USE = re.compile("Could not set lock|different configuration|file handle conflict")
_NOT_UTF_8 = re.compile("[\udc80-\udcff]")


class UnsealedError(LedgerError):
    """The file is not as we left it, so none of its rows may be used until they are checked."""


class DamagedError(LedgerError):
    """DuckDB cannot read the file."""


class Database:
    def __init__(self, folder: Path) -> None:
        self.path = folder / "projections.duckdb"

    @contextmanager
    def reading(self) -> Iterator[duckdb.DuckDBPyConnection]:
        with self.turn(shared=True):
            sealed = self._sealed()
            with self._connect(self.path, read_only=True) as connection:
                # Only now does DuckDB's lock keep other writers out.
                if seal.stat(self.path) != sealed.stat:
                    raise self._unsealed()
                yield connection

    @contextmanager
    def writing(self) -> Iterator[duckdb.DuckDBPyConnection]:
        with self.turn(shared=False):
            sealed, is_ours = self._sealed(), False
            try:
                with self._connect(self.path, read_only=False) as connection:
                    is_ours = True
                    yield connection
            finally:
                if is_ours and seal.stat(self.path) != sealed.stat:
                    Seal.of(self.path).store(self.path)

    def unchecked(self) -> AbstractContextManager[duckdb.DuckDBPyConnection]:
        """Opens it for reading, whoever wrote it last. The caller must have the turn."""
        return self._connect(self.path, read_only=True)

    def is_unsealed(self) -> bool:
        if (stored := Seal.stored(self.path)) and stored.stat == seal.stat(self.path):
            return False
        with self.turn(shared=True):  # our own writer seals it before its turn ends
            return self.path.exists() and seal.intact(self.path) is None

    def delete(self) -> None:
        _delete(self.path)

    def set_aside(self) -> Path:
        """Returns the file's new name. The caller must have the turn."""
        names = (self.path.with_name(f"edited-{number}.duckdb") for number in count(1))
        kept = next(name for name in names if not name.exists())
        self.path.rename(kept)
        with suppress(FileNotFoundError):
            seal.wal_of(self.path).rename(seal.wal_of(kept))
        return kept

    def create(self, shards: int, first_digest: str) -> None:
        """Replace the file with one that has all the tables, and no rows."""
        # Defining the tables takes over a second, so an empty file is kept for the next ledger.
        key = f"{VERSION} {schema.fingerprint()} {shards} {first_digest}"
        with self.turn(shared=False):
            empty = cached(key, partial(self._empty, shards, first_digest))
            _delete(self.path)
            disk.write_whole(self.path, empty)
            Seal.of(self.path).store(self.path)

    def _empty(self, shards: int, first_digest: str) -> bytes:
        # It is built under another name, so that a crash never leaves half a database.
        _delete(draft := self.path.with_suffix(".draft"))
        with self._connect(draft, read_only=False) as connection:
            loader.define(connection, shards, first_digest)
            connection.execute("CHECKPOINT")
        data = draft.read_bytes()
        _delete(draft)
        return data

    def _sealed(self) -> Seal:
        if not self.path.exists() or (found := seal.intact(self.path)) is None:
            raise self._unsealed()
        return found

    def _unsealed(self) -> UnsealedError:
        return UnsealedError(f"{self.path}: another program has just changed it; try again")

    @contextmanager
    def turn(self, shared: bool) -> Iterator[None]:
        """Whoever waits holds the gate, so neither a busy projector nor readers can starve it."""
        busy = f"{self.path}: still in use by another process after {WAIT_S:.0f} seconds"
        with ExitStack() as stack:
            with disk.locked(self.path.with_suffix(".gate"), busy, WAIT_S):
                lock = disk.locked(self.path.with_suffix(".lock"), busy, WAIT_S, shared=shared)
                stack.enter_context(lock)
            yield

    @contextmanager
    def _connect(self, path: Path, read_only: bool) -> Iterator[duckdb.DuckDBPyConnection]:
        with self.errors(), _opened(path, read_only) as connection, _interruptible():
            # The machine's zone must not colour a result, and DuckDB's bar would spoil ours.
            connection.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = false")
            yield connection

    @contextmanager
    def errors(self) -> Iterator[None]:
        """Turns DuckDB's complaints about this file into ours."""
        try:
            yield
        except duckdb.Error as error:
            if not isinstance(error, _FILE_ERRORS) and type(error) is not duckdb.Error:
                raise
            if _IN_USE.search(str(error)):
                raise InUseError(_in_use(self.path, error)) from None
            is_damage = isinstance(error, _DAMAGE_ERRORS) or _DAMAGE.search(str(error))
            if is_damage:
                raise DamagedError(f"{self.path}: {error}\n{CURE}") from None
            raise LedgerError(f"{self.path}: {error}") from None


@contextmanager
def _interruptible() -> Iterator[None]:
    """DuckDB reports Ctrl-C as a RuntimeError."""
    try:
        yield
    except RuntimeError as error:
        if str(error) != "Query interrupted":
            raise
        raise KeyboardInterrupt from None


def _opened(path: Path, read_only: bool) -> duckdb.DuckDBPyConnection:
    path = path.absolute()  # DuckDB gives its own meanings to a leading ~, md: or :memory:
    if _NOT_UTF_8.search(str(path)) or ("?" in str(path) and not read_only):
        cause = "DuckDB cannot use a path that has a question mark, or that is not UTF-8"
        raise LedgerError(f"{path.parent}: {cause}; rename the folder")
    if not read_only:
        return _attached(path)
    try:
        return duckdb.connect(path, read_only=True, config={**_NO_DOWNLOADS, **_STORAGE})
    except duckdb.ConnectionException:
        # The caller's own program has it open, and one process can have only one configuration.
        return duckdb.connect(path, read_only=True)


def _attached(path: Path) -> duckdb.DuckDBPyConnection:
    """Only ATTACH can set the size of a row group. Small ones leave little for a commit to do."""
    # Trying these two took a fifth of the time, and saved little room.
    settings = {"disabled_compression_methods": "fsst,rle", "temp_directory": f"{path}.tmp"}
    connection = duckdb.connect(config={**_NO_DOWNLOADS, **_STORAGE, **settings})
    try:
        quoted = str(path).replace("'", "''")
        options = f"TYPE duckdb, ROW_GROUP_SIZE {ROWS_PER_GROUP}"
        connection.execute(f"ATTACH '{quoted}' AS projections ({options}); USE projections")
    except BaseException:
        connection.close()
        raise
    return connection


def _in_use(path: Path, error: duckdb.Error) -> str:
    if not isinstance(error, duckdb.IOException):
        return f"{path}: another connection in this program has it open"
    process = re.search(r"\(PID (\d+)\)", str(error))
    return f"{path}: another program has it open" + (f" (process {process[1]})" if process else "")


def _delete(path: Path) -> None:
    seal.wal_of(path).unlink(missing_ok=True)
    path.unlink(missing_ok=True)
