"""An input's rows by shard. It is routed once, however many shards then take their part."""

from collections import defaultdict
from typing import NamedTuple

from strikebook.intake.checking import Extent, Spool
from strikebook.intake.homes import Homes, by_shard, for_every_shard
from strikebook.intake.infer import Foresight, Rows
from strikebook.schemas.routing import Router


class Part(NamedTuple):
    """The rows of a chunk that a shard takes, and their places in it."""

    rows: list[bytes]
    places: list[int]
    shared: list[int]  # the places of those that every shard takes


class Routed:
    """With `foresight`, it also keeps what `--infer` must know of each row."""

    def __init__(self, spool: Spool, router: Router, foresight: Foresight | None) -> None:
        self.spool = spool
        self.is_whole = router.shards == 1
        self._parts: list[dict[int, Extent]] = []
        self._cues: list[Extent] = []
        self._ends: dict[int, int] = defaultdict(int)
        if self.is_whole and foresight is None:
            return
        start, finder = 0, Homes(router)
        for rows in spool:
            homes = [0] * len(rows) if self.is_whole else finder.of(rows)
            if foresight is not None:
                self._cues.append(spool.put((homes, foresight.kinds_of(rows))))
            if not self.is_whole:
                self._divide(rows, homes, router.shards, start)
            start += len(rows)

    def end(self, shard: int) -> int:
        """How many rows there are up to the last that the shard takes."""
        return self.spool.stamps.rows if self.is_whole else self._ends[shard]

    def part(self, chunk: int, shard: int) -> Part:
        if self.is_whole:
            rows = self.spool.get(self.spool.chunks[chunk])
            return Part(rows, list(range(len(rows))), [])
        extent = self._parts[chunk].get(shard)
        return Part([], [], []) if extent is None else Part(*self.spool.get(extent))

    def for_inference(self, chunk: int, first: int) -> Rows:
        rows, (homes, kinds) = map(self.spool.get, (self.spool.chunks[chunk], self._cues[chunk]))
        return Rows(rows[first:], homes[first:], kinds[first:])

    def _divide(self, rows: list[bytes], homes: list[int], shards: int, start: int) -> None:
        shared = for_every_shard(homes)
        self._parts.append(parts := {})
        for shard, (own, places) in enumerate(by_shard(rows, homes, shards)):
            if own:
                parts[shard] = self.spool.put((own, places, shared))
                self._ends[shard] = start + places[-1] + 1
