"""Splits a run of entries into Arrow's column buffers, a set for each type of message.

No Python object is made per value, which is what makes loading fast.
"""

from typing import Final, final

from librt.strings import BytesWriter, write_i32_le, write_i64_le
from mypy_extensions import i32, i64

from strikebook.schemas import records
from strikebook.schemas.entries import skip_lead
from strikebook.schemas.wire import DecodeError, Reader

_LONG: Final = 0
_STRING: Final = 1
_INT: Final = 2
_ENUM: Final = 3
_BOOLEAN: Final = 4
_LIST: Final = 5
_KINDS: Final = {"long": _LONG, "string": _STRING, "int": _INT, "enum": _ENUM, "boolean": _BOOLEAN}


@final
class Column:
    """Enums and booleans take a byte each. Strings and lists have 32-bit offsets."""

    def __init__(self, kind: i64, nullable: bool, symbols: i64, items: "Column | None") -> None:
        self.kind = kind
        self.nullable = nullable
        self.symbols = symbols
        self.items = items
        self.count: i64 = 0
        self.validity = BytesWriter()
        self.offsets = BytesWriter()
        self.values = BytesWriter()
        self._written: i64 = 0
        self._valid_bits: i64 = 0
        write_i32_le(self.offsets, 0)

    def read(self, reader: Reader) -> None:
        if not self.nullable:
            self._put(reader, True)
        elif reader.read_present():
            while self._written < self.count:
                self._put(reader, False)
            self._put(reader, True)
        elif self._written:
            self._put(reader, False)
        self.count += 1

    def is_all_null(self) -> bool:
        """Most terms of an order are, and such a column writes nothing until it has a value."""
        return self._written < self.count

    def _put(self, reader: Reader, present: bool) -> None:
        if self.nullable:
            if present:
                self._valid_bits |= 1 << (self._written & 7)
            if self._written & 7 == 7:
                self.validity.append(int(self._valid_bits))
                self._valid_bits = 0
        self._written += 1
        kind, values = self.kind, self.values
        if kind == _LONG:
            write_i64_le(values, reader.read_long() if present else 0)
        elif kind == _STRING:
            if present:
                reader.copy_bytes(values)
            write_i32_le(self.offsets, i32(len(values)))
        elif kind == _ENUM:
            values.append(int(reader.read_index(self.symbols)) if present else 0)
        elif kind == _INT:
            write_i32_le(values, i32(reader.read_int()) if present else 0)
        elif kind == _BOOLEAN:
            values.append(1 if present and reader.read_boolean() else 0)
        elif self.items is not None:
            while present and (count := reader.read_count()):
                for _ in range(count):
                    self.items.read(reader)
            write_i32_le(self.offsets, i32(self.items.count))

    def validity_bitmap(self) -> bytes:
        return self.validity.getvalue() + bytes([self._valid_bits])


def _column(field: records.Field) -> Column:
    kind, symbols = _KINDS[field.kind], len(field.symbols)
    if field.array:
        return Column(_LIST, field.nullable, 0, Column(kind, False, symbols, None))
    return Column(kind, field.nullable, symbols, None)


@final
class Columns:
    """`tables[n]` holds the columns of message type n, and is empty until one occurs.

    `shards[n]` has the shard that each of those messages came from.
    """

    def __init__(self, family: records.Family = "events") -> None:
        self.records = records.records(family)
        self.tables: list[list[Column]] = [[] for _ in self.records]
        self.shards = [BytesWriter() for _ in self.records]
        self.size = 0

    def add(self, entries: bytes, shard: i32 = 0) -> None:
        reader, tables = Reader(entries), self.tables
        while reader.position < reader.size:
            skip_lead(reader)
            number = reader.read_long()
            if not 0 <= number < len(tables):
                raise DecodeError("the type number is unknown")
            columns = tables[number]
            if not columns:
                columns += [_column(field) for field in self.records[number].fields]
            for column in columns:
                column.read(reader)
            write_i32_le(self.shards[number], shard)
        self.size += len(entries)
