"""What the gateway must remember through a crash, in one SQLite file.

Nothing leaves the process, for a client or for the log, before the commit that records it.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from strikebook.schemas.errors import LedgerError
from strikebook.support import disk

FILE = "gateway.sqlite"
_VERSION = 1
TABLES = f"""
BEGIN;
CREATE TABLE ports (port TEXT PRIMARY KEY, date INT, next_in INT, next_out INT);
-- `number` and `sent` are NULL while a message waits for its client.
CREATE TABLE messages (
    id INTEGER PRIMARY KEY, port TEXT, number INT, sent TEXT, type TEXT, body TEXT
);
CREATE INDEX messages_by_number ON messages (port, number);
-- Commands that the matcher has not answered yet. A restart sends them again.
CREATE TABLE requests (
    id INTEGER PRIMARY KEY, shard INT, producer TEXT, sequence INT, entry BLOB, request BLOB
);
-- `ended` is the date on which it was last changed, once it is no longer live.
CREATE TABLE orders (key INTEGER PRIMARY KEY, order_id INT UNIQUE, ended INT, state BLOB);
CREATE TABLE ids (member TEXT, id TEXT, key INT, PRIMARY KEY (member, id)) WITHOUT ROWID;
CREATE TABLE fills (
    trade_id INT, key INT, leg INT, exec_id TEXT, qty INT, price INT, date INT,
    PRIMARY KEY (trade_id, key)
) WITHOUT ROWID;
-- How far each shard's events have been reported.
CREATE TABLE positions (shard INTEGER PRIMARY KEY, event_offset INT, progress BLOB);
PRAGMA user_version = {_VERSION};
COMMIT;
"""


@contextmanager
def opened(folder: Path) -> Iterator[sqlite3.Connection]:
    path = folder / FILE
    with disk.locked(folder / "gateway.lock", f"{folder}: another gateway is serving it", 0):
        path.touch(disk.PRIVATE_FILE)
        try:
            with closing(sqlite3.connect(path)) as database:
                database.execute("PRAGMA locking_mode = EXCLUSIVE")
                database.execute("PRAGMA journal_mode = WAL")
                database.execute("PRAGMA synchronous = FULL")
                [version] = database.execute("PRAGMA user_version").fetchone()
                if version == 0:
                    database.executescript(TABLES)
                elif version != _VERSION:
                    raise LedgerError(f"{path}: was written by a later version of Strikebook")
                yield database
        except sqlite3.Error as error:
            raise LedgerError(f"{path}: {error}") from error
