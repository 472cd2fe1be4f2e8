"""Finds the point at which a ledger had a digest that no checkpoint has.

Every digest that is printed is made of each shard's at the end of a batch. So the combinations
must be tried, and with several shards they can be too many.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

from strikebook.history.exactly_once import new_events
from strikebook.history.sequencer import start_of_log
from strikebook.logs.base import Shard
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.entries import decode_events
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.generated import events
from strikebook.schemas.values.times import format_date
from strikebook.support.progress import Meter

MOST_TRIES = 5_000_000
MOST_NAMED = 10

# The dates that were last closed and last finalized. Both reach every shard.
Period = tuple[int, int]


class Point(NamedTuple):
    """`is_full` says that its batch ended only because a link of the chain did."""

    digest: bytes
    commands: int
    events: int
    is_full: bool = False


def find(shards: Sequence[Shard], digest: str, meter: Meter) -> Sequence[Point]:
    unsearched: list[Period] = []
    if len(shards) == 1:
        tries: Iterator[Sequence[Point]] = ([point] for _, point in _points(shards[0], False))
    else:
        tries = _combinations(shards, unsearched)
    with meter("Searching", MOST_TRIES) as show:
        for count, points in enumerate(tries):
            if ledger_digest(point.digest for point in points) == digest:
                return points
            if count % 10_000 == 0:
                show(count)
    if not unsearched:
        raise VerificationError(
            f"the ledger has never had the digest {digest}. Either that is another ledger's, or "
            "this one's history has been rewritten or cut short"
        )
    dates = sorted({max(period) for period in unsearched if period != _ANY})
    spans = [f"after {format_date(date)}" if date else "before the first close" for date in dates]
    spans = [*spans[:MOST_NAMED], *["and later"] * (len(spans) > MOST_NAMED)]
    hard = f", or between two closes with much in between ({', '.join(spans)})" * bool(spans)
    raise VerificationError(
        f"the digest {digest} was not found, so it proves nothing about this ledger. With several "
        "shards, a digest that no checkpoint has cannot be found if it was printed while the "
        f"shards were on different days{hard}. Any other would have been"
    )


_ANY: Period = (-1, -1)


def _combinations(shards: Sequence[Shard], unsearched: list[Period]) -> Iterator[Sequence[Point]]:
    """`unsearched` gets each period whose combinations are too many."""
    periods: dict[Period, list[list[Point]]] = defaultdict(lambda: [[] for _ in shards])
    for shard in shards:
        for period, point in _points(shard, True):
            periods[period][shard.number].append(point)
    everything = [list(chain(*lists)) for lists in zip(*periods.values(), strict=True)]
    if _size(everything) <= MOST_TRIES:
        yield from product(*everything)
        return
    unsearched.append(_ANY)
    left = MOST_TRIES
    for period, lists in sorted(periods.items(), key=lambda item: _size(item[1])):
        if (left := left - _size(lists)) >= 0:
            yield from product(*lists)
            continue
        unsearched.append(period)
        # Most often every shard had come to rest the same number of times.
        rests = [[point for point in points if not point.is_full] for points in lists]
        yield from zip(*rests, strict=False)
        yield from zip(*map(reversed, rests), strict=False)
        # Or else only loads had come since the close, and those go to the first shard.
        yield from product(lists[0], *(points[:1] for points in lists[1:]))


def _size(lists: list[list[Point]]) -> int:
    return math.prod(map(len, lists))


def _points(shard: Shard, with_periods: bool) -> Iterator[tuple[Period, Point]]:
    closed = finalized = 0
    yield (0, 0), Point(start_of_log(shard).digest, 0, 0)
    link = start_of_log(shard).link
    for batch in new_events(shard.events.read(), 0):
        note = batch.note
        closed = note.closed or closed
        if with_periods and note.closed is None:
            last = batch.entries[batch.catalog.bounds(batch.entries)[-2] :]
            [event] = decode_events(batch.catalog.upgrade(last))[0]
            finalized = event.date if isinstance(event, events.Finalized) else finalized
        is_full, link = note.link != link and note.closed is None, note.link
        yield (closed, finalized), Point(note.digest, note.commands, note.events, is_full)
