"""A ledger's folder: ledger.json says where its logs are."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from strikebook import disk
from strikebook.logs.base import Shard
from strikebook.logs.local import LocalStream
from strikebook.schemas.errors import LedgerError
from strikebook.schemas.notes import Delivery, Progress
from strikebook.version import FORMAT

SETTINGS_FILE = "ledger.json"


@dataclass(frozen=True)
class Settings:
    format: int = FORMAT
    shards: int = 1


def exists(folder: Path) -> bool:
    return (folder / SETTINGS_FILE).is_file()


def create(folder: Path, settings: Settings) -> None:
    try:
        disk.make_folder(folder)
        disk.write_whole(folder / SETTINGS_FILE, json.dumps(asdict(settings)).encode() + b"\n")
    except OSError as error:
        raise LedgerError(f"{folder}: cannot make a ledger here: {error.strerror}") from None


def load(folder: Path) -> Settings:
    path = folder / SETTINGS_FILE
    if not exists(folder):
        raise LedgerError(f"{folder}: no ledger here; `strikebook run FILE` or `init` makes one")
    try:
        fields = json.loads(path.read_bytes())
        if fields["format"] > FORMAT:
            raise LedgerError(
                f"{folder}: the ledger has format {fields['format']}, and this version of "
                f"Strikebook reads up to format {FORMAT}"
            )
        return Settings(**fields)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise LedgerError(f"{path}: cannot be read: {error}") from None


def open_shards(folder: Path, settings: Settings) -> list[Shard]:
    homes = [folder / f"shard-{number}" for number in range(settings.shards)]
    return [
        Shard(
            number,
            LocalStream(home / "commands", "commands", Delivery),
            LocalStream(home / "events", "events", Progress),
            home / "snapshots",
        )
        for number, home in enumerate(homes)
    ]
