"""Reads entries in older schemas quickly.

Records, fields and enum symbols are only ever added at the end. So an older entry becomes a current
one when the defaults of the fields that it lacks are put after it. Only its length must be found.
"""

from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64

from strikebook.schemas.wire import DecodeError, Reader, write_bytes

# A layout has a byte for each field. An enum's is followed by how many symbols it has.
LONG: Final = 0
TEXT: Final = 1
BOOLEAN: Final = 2
ENUM: Final = 3
ARRAY: Final = 4  # added to the kind of its items
NULLABLE: Final = 8


@final
class Upgrader:
    """Both lists go by type number. `additions` are the encoded defaults of the later fields."""

    def __init__(self, layouts: list[bytes], additions: list[bytes]) -> None:
        self._layouts = layouts
        self._additions = additions

    def bounds(self, entries: bytes) -> list[int]:
        reader, bounds = Reader(entries), [0]
        while reader.position < reader.size:
            _skip_entry(reader, self._layouts)
            bounds.append(reader.position)
        return bounds

    def upgrade(self, entries: bytes) -> bytes:
        reader, out = Reader(entries), BytesWriter()
        copied: i64 = 0
        while reader.position < reader.size:
            addition = self._additions[_skip_entry(reader, self._layouts)]
            if addition:
                out.write(entries[copied : reader.position])
                out.write(addition)
                copied = reader.position
        out.write(entries[copied:])
        return out.getvalue()

    def only(self, entries: bytes, wanted: bytes) -> bytes:
        """Returns the entries whose type number has a byte other than zero in `wanted`."""
        reader, out = Reader(entries), BytesWriter()
        while reader.position < reader.size:
            start = reader.position
            if wanted[_skip_entry(reader, self._layouts)]:
                out.write(entries[start : reader.position])
        return out.getvalue()


def as_hashed(entries: bytes, first: list[bytes], added: list[bytes]) -> bytes:
    """Drops each entry's added fields where they are all zero bytes, which are their defaults.

    The lists have the layouts of the fields that each record was released with, and of the rest.
    """
    reader, out = Reader(entries), BytesWriter()
    copied: i64 = 0
    while reader.position < reader.size:
        if layout := added[_skip_entry(reader, first)]:
            start = reader.position
            skip_fields(reader, layout, len(layout))
            out.write(entries[copied:start])
            copied = reader.position
            if values := entries[start:copied].rstrip(b"\0"):
                out.append(1)  # no entry begins so
                write_bytes(out, values)
    out.write(entries[copied:])
    return out.getvalue()


def _skip_entry(reader: Reader, layouts: list[bytes]) -> i64:
    """Returns its type number."""
    if reader.read_byte() != 0:
        raise DecodeError("an entry does not begin with a zero byte")
    number = reader.read_long()
    if not 0 <= number < len(layouts):
        raise DecodeError("the type number is unknown")
    layout = layouts[number]
    skip_fields(reader, layout, len(layout))
    return number


def skip_fields(reader: Reader, layout: bytes, size: i64) -> None:
    """Passes over the fields that the layout's first `size` bytes describe."""
    data, end = reader.data, reader.size
    index: i64 = 0
    while index < size:
        code: i64 = layout[index]
        kind = code & 3
        symbols: i64 = layout[index + 1] if kind == ENUM else 0
        index += 2 if kind == ENUM else 1
        at = reader.position
        if at < end and data[at] == 0:
            reader.position = at + 1  # a whole value of any kind, and the commonest
        elif code & NULLABLE and not reader.read_present():
            continue
        elif code & ARRAY:
            while count := reader.read_count():
                for _ in range(count):
                    _skip(reader, kind, symbols)
        else:
            _skip(reader, kind, symbols)


def _skip(reader: Reader, kind: i64, symbols: i64) -> None:
    if kind == LONG:
        reader.read_long()
    elif kind == TEXT:
        reader.skip_bytes()
    elif kind == ENUM:
        reader.read_index(symbols)
    else:
        reader.read_boolean()
