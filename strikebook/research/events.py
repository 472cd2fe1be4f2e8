"""Events as a program wants them: prices as Decimal, times with a zone, and words as plain text."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar

from strikebook.schemas import records, wire
from strikebook.schemas.display import field_texts
from strikebook.schemas.entries import decode_events, encode
from strikebook.schemas.errors import InputError, suggest
from strikebook.schemas.values import prices, times, zones

if TYPE_CHECKING:
    import pyarrow

_PLACES = {
    "price": prices.PRICE_PLACES,
    "delta": prices.DELTA_PLACES,
    "millionths": prices.MILLIONTHS_PLACES,
}


class Event:
    """`type` names it, and it has the columns of the table `log.<type>` as attributes."""

    __slots__ = ("_message", "_zone", "shard")
    type: ClassVar[str]

    def __init__(self, message: wire.Event, zone: str, shard: int) -> None:
        self._message = message
        self._zone = zone
        self.shard = shard

    def as_dict(self) -> dict[str, Any]:
        """Its type and its fields, by name."""
        return {"type": self.type, **{name: getattr(self, name) for name in self._message.FIELDS}}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        hint = suggest(name, self._message.FIELDS)
        raise AttributeError(f"the event {self.type} has no field {name!r}; {hint}")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Event) and other._key() == self._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        texts = field_texts(self._message)
        if self._message.time:
            texts["time"] = zones.format_time(self._message.time, self._zone)
        return f"<{texts.pop('type')} {' '.join(f'{name}={text}' for name, text in texts.items())}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _decoded, (encode(self._message), self._zone, self.shard)

    def _key(self) -> tuple[int, bytes]:
        return self.shard, encode(self._message)


def to_table(events: Iterable[Event]) -> "pyarrow.Table":
    """One row for each event, of whatever type, with a column for each field that any of them has.

    Prices are floats, and times have their zone. A field that an event lacks is null.
    """
    import pyarrow as pa

    from strikebook.inquiry.display.frames import column_of

    given = list(events)
    columns: dict[str, list[Any]] = {"type": [], "shard": []}
    for row, event in enumerate(given):
        if not isinstance(event, Event):
            raise InputError(f"`to_table` takes events, and item {row} is {type(event).__name__}")
        for name, value in (event.as_dict() | {"shard": event.shard}).items():
            column = columns.setdefault(name, [])
            column += [None] * (row - len(column))
            column.append(float(value) if isinstance(value, Decimal) else value)
    arrays = {}
    for name, column in columns.items():
        column += [None] * (len(given) - len(column))
        if name == "time":  # Arrow would drop a datetime's nanoseconds
            kind = pa.timestamp("ns", given[0]._zone)
            arrays[name] = pa.array([each._message.time or None for each in given], kind)
        else:
            arrays[name] = column_of(column)
    return pa.table(arrays)


def typed(messages: list[wire.Event], zone: str, shard: int) -> list[Event]:
    return [_class_for(message.type_number())(message, zone, shard) for message in messages]


def _decoded(entry: bytes, zone: str, shard: int) -> Event:
    return typed(decode_events(entry)[0], zone, shard)[0]


@cache
def _class_for(number: int) -> type[Event]:
    """A field is converted when it is read, since most never are."""
    record = records.records("events")[number]
    fields = {field.name: property(_getter(field), doc=field.doc) for field in record.fields}
    own = {"__slots__": (), "__doc__": record.doc, "__module__": __name__, "type": record.type}
    return type(record.name, (Event,), fields | own)


def _getter(field: records.Field) -> Callable[[Event], Any]:
    stored, convert = attrgetter(f"_message.{field.name}"), _converter(field)
    if convert is None:
        return stored

    def get(event: Event) -> Any:
        value = stored(event)
        if field.array and value is not None:
            return tuple(convert(item, event._zone) for item in value)
        return None if value is None else convert(value, event._zone)

    return get


def _converter(field: records.Field) -> Callable[[Any, str], Any] | None:
    if field.enum:
        return lambda value, _: value.value
    if field.unit in _PLACES:
        exponent = f"e-{_PLACES[field.unit]}"
        return lambda value, _: Decimal(f"{value}{exponent}")
    if field.unit == "time":
        return zones.as_datetime
    if field.unit == "date":
        return lambda value, _: times.calendar_date(value)
    if field.unit == "time_of_day":
        return lambda value, _: zones.as_datetime(value, zones.UTC).time()
    return None
