"""Routes entries. Most are known by their series alone, and so are not decoded."""

from typing import Final, final

from strikebook.schemas import catalog, records
from strikebook.schemas.generated.commands import read_command
from strikebook.schemas.routing import Router
from strikebook.schemas.upgrading import NULLABLE, skip_fields
from strikebook.schemas.wire import Reader

EVERY_SHARD: Final = -1


@final
class Homes:
    def __init__(self, router: Router) -> None:
        self._router = router
        self._by_series: dict[bytes, int] = {}
        self._layouts = [_as_far_as_series(each) for each in records.records("commands")]

    def of(self, entries: list[bytes]) -> list[int]:
        """Returns each entry's shard, or EVERY_SHARD."""
        homes: list[int] = []
        for entry in entries:
            reader = Reader(entry, 1)
            series = _series(reader, self._layouts[reader.read_long()])
            home = self._by_series.get(series)
            if home is None:
                home = self._router.home_of(read_command(Reader(entry, 1)))
                if home is None:
                    home = EVERY_SHARD
                elif series:
                    self._by_series[series] = home
            homes.append(home)
        return homes


def by_shard(
    entries: list[bytes], homes: list[int], shards: int
) -> list[tuple[list[bytes], list[int]]]:
    """Returns each shard's entries, and their places."""
    places: list[list[int]] = [[] for _ in range(shards)]
    for place, home in enumerate(homes):
        if home == EVERY_SHARD:
            for each in places:
                each.append(place)
        else:
            places[home].append(place)
    return [([entries[place] for place in own], own) for own in places]


def for_every_shard(homes: list[int]) -> list[int]:
    return [place for place, home in enumerate(homes) if home == EVERY_SHARD]


def _as_far_as_series(record: records.Record) -> bytes:
    """Returns the layout of its fields up to `series`, or nothing if it has none."""
    names = [field.name for field in record.fields]
    count = names.index("series") + 1 if "series" in names and record.is_input else 0
    return catalog.layout_of("commands", record.number, count)


def _series(reader: Reader, layout: bytes) -> bytes:
    if not layout:
        return b""
    skip_fields(reader, layout, len(layout) - 1)
    return reader.read_bytes() if not layout[-1] & NULLABLE or reader.read_present() else b""
