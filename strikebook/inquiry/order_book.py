"""`book`: every order and quote of one series or strategy, at a past instant."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import pyarrow as pa

from strikebook.history import recovery
from strikebook.inquiry import instants, time_travel
from strikebook.inquiry.instants import Instant
from strikebook.inquiry.instruments import Legs, find, legs_named, name_of, shard_of, venue_named
from strikebook.inquiry.interest_rows import Row, row_of, rows_on
from strikebook.logs.base import Shard
from strikebook.matcher.state.book import Book
from strikebook.matcher.state.interest import limit_of
from strikebook.schemas.generated.enums import Place, Venue
from strikebook.schemas.values import zones
from strikebook.schemas.values.prices import format_price

SCHEMA = pa.schema(
    [
        ("side", pa.string()),
        ("price", pa.decimal128(18, 4)),
        *[(name, pa.int64()) for name in ("qty", "displayed", "hidden")],
        *[(name, pa.string()) for name in ("member", "id", "capacity", "account", "tif")],
        *[(name, pa.string()) for name in ("place", "terms")],
        ("order_id", pa.int64()),
    ]
)


def ladder(
    shards: Sequence[Shard], name: str, at: Instant | None, venue: str, zone: str | None
) -> pa.Table:
    listed, where = partial(_listed, shards), venue_named(venue)
    legs = legs_named(name, listed)
    shard = shards[shard_of(legs, shards[0].router(len(shards)))]
    if (seq := instants.event_number(shard, at)) is not None:
        matcher = time_travel.after_event(shard, seq)
        time = matcher.journal.now
    else:
        time = instants.time_of([shard], at or "", zone)
        matcher, seq = time_travel.at_time(shard, time)
    time_travel.resume(matcher)
    found = find(matcher.exchange, legs, where, listed)
    return as_table(found, legs, where, zones.format_time(time, zone or zones.NEW_YORK), seq)


def as_table(
    found: tuple[Book, bool] | None, legs: Legs, venue: Venue, time: str, seq: int
) -> pa.Table:
    about = {"series": name_of(legs), "venue": venue.value, "time": time, "seq": str(seq)}
    if found is None:
        return SCHEMA.empty_table().replace_schema_metadata(about | {"state": "not listed"})
    book, flipped = found
    table = pa.Table.from_pylist(list(rows_of(book, flipped)), SCHEMA)
    return table.replace_schema_metadata(about | {"state": state_of(book)})


def caption(table: pa.Table) -> str:
    about = {key.decode(): value.decode() for key, value in table.schema.metadata.items()}
    return "{series} on {venue} at {time}, after event {seq}: {state}".format(**about)


def _listed(shards: Sequence[Shard]) -> list[str]:
    return [name for shard in shards for name in recovery.present_state(shard).exchange.series]


def rows_of(book: Book, flipped: bool) -> Iterator[Row]:
    """Offers above bids, each price in the order of its queues. Then all that waits elsewhere."""
    asks, bids = (book.bids, book.asks) if flipped else (book.asks, book.bids)
    for side in (asks, bids):
        yield from sorted(rows_on(book, side, flipped), key=_highest_first)
    yield from (row_of(each, flipped) for each in book.interests() if each.place is not Place.BOOK)


def _highest_first(row: Row) -> tuple[bool, Any]:
    """Market orders lie between the offers and the bids."""
    return (row["price"] is None) != (row["side"] == "buy"), -(row["price"] or 0)


def state_of(book: Book) -> str:
    state = [book.option_class.phase.value, *["Limit State"] * book.option_class.limit_state]
    for name, side in (("bid", book.bids), ("offer", book.asks)):
        if limit_of(side.away) is not None:
            state.append(f"away {name} {format_price(side.away)}")
    return ", ".join(state)
