"""Which shard a command goes to. A class lives on one; what names no class goes to all.

It depends on the command alone, so any client can work it out, and no batching can change it.
"""

import zlib
from typing import Final, final

from strikebook.schemas.generated import commands
from strikebook.schemas.values.legs import parse_legs
from strikebook.schemas.values.symbols import is_flex, plain_root, root_of
from strikebook.schemas.values.terms import conventional
from strikebook.schemas.wire import Command, LoadRow

# Each shard gives order and trade ids from a range of its own.
IDS_PER_SHARD: Final = 1_000_000_000_000
# All loads go to one shard, so that one entry puts a whole file in force.
LOADS_SHARD: Final = 0
LOAD_PRODUCER: Final = "load-"  # begins the producer's id on each load
# The commands that belong to no trading day, so that `--infer` opens none for them.
SETTINGS: Final = (
    "member",
    "account",
    "class",
    "series",
    "root",
    "exchange",
    "edition",
    "risk_limits",
    "quote_limits",
    "speed_bump",
)


def is_of_a_load(command: Command) -> bool:
    return isinstance(
        command,
        (
            LoadRow,
            commands.Load,
            commands.Unload,
            commands.Reread,
            commands.Feed,
            commands.Acknowledge,
            commands.FileRecord,
            commands.File,
        ),
    )


def is_timeless(command: Command) -> bool:
    """A back office's entries are about dates of their own, and carry no time."""
    return is_of_a_load(command) or isinstance(
        command, (commands.Finalize, commands.LoadedRoot, commands.UnloadedRoots)
    )


def class_of(command: Command) -> str | None:
    series: str | None = getattr(command, "series", None)
    if series is not None:
        return root_of(series)
    legs: str | None = getattr(command, "legs", None)
    if legs is not None or isinstance(command, (commands.Order, commands.Quote)):
        return _class_of_legs(legs or "")
    if isinstance(command, (commands.Root, commands.LoadedRoot)):
        return None  # the root and its class can be on different shards
    symbol: str | None = getattr(command, "symbol", None)
    return symbol


@final
class Router:
    """`joins_weeklies` puts SPXW with SPX. It is fixed when a ledger is made: no class can move."""

    def __init__(self, shards: int, joins_weeklies: bool) -> None:
        self.shards = shards
        self._joins_weeklies = joins_weeklies
        self._known: dict[str, int] = {}
        self._known_series: dict[str, int] = {}

    def shard_of(self, root: str) -> int:
        shard = self._known.get(root)
        if shard is None:
            is_apart = not self._joins_weeklies and not is_flex(root)
            symbol = plain_root(root) if is_apart else conventional(root).symbol
            shard = self._known[root] = zlib.crc32(symbol.encode()) % self.shards
        return shard

    def home_of(self, command: Command) -> int | None:
        """Returns the one shard that gets the command, or None if all do."""
        if isinstance(command, (commands.Quote, commands.Order)) and command.series is not None:
            home = self._known_series.get(command.series)
            if home is None:
                home = self._known_series[command.series] = self.shard_of(root_of(command.series))
            return home
        if isinstance(command, commands.Bust):
            if command.last_in is not None:
                return self.shard_of(root_of(command.last_in))
            return max(command.trade_id, 0) // IDS_PER_SHARD % self.shards
        if is_of_a_load(command):
            return LOADS_SHARD
        symbol = class_of(command)
        return None if symbol is None else self.shard_of(symbol)

    def goes_to(self, command: Command, shard: int) -> bool:
        return self.shards == 1 or self.home_of(command) in (None, shard)


def _class_of_legs(legs: str) -> str:
    """Returns the first leg's class. Legs that make no sense still need a shard to reject them."""
    try:
        _, name = parse_legs(legs)[0]
    except (ValueError, IndexError):
        return ""
    return root_of(name) or name
