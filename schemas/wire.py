"""Avro's binary encoding of primitives, and the base of the generated message classes.

No step here leaves 64 bits, so compiled and interpreted code give the same bytes.
"""

from typing import ClassVar, Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64, mypyc_attr

_SHORT: Final = 12  # a text that is no longer is quicker to copy than to encode


class DecodeError(ValueError):
    """The bytes are not a value of the expected type."""


def write_long(out: BytesWriter, value: i64) -> None:
    # Zigzag shifts left by one, which could overflow, so the first byte is built apart.
    sign = value >> 63
    rest = value ^ sign
    byte = ((rest & 0x3F) << 1) | (sign & 1)
    rest >>= 6
    while rest:
        out.append(int(byte | 0x80))  # mypyc inlines `append` for an int, but not for an i64
        byte = rest & 0x7F
        rest >>= 7
    out.append(int(byte))


def write_int(out: BytesWriter, value: i64) -> None:
    if not -0x8000_0000 <= value <= 0x7FFF_FFFF:
        raise OverflowError(f"{value} does not fit an Avro int")
    write_long(out, value)


def write_boolean(out: BytesWriter, value: bool) -> None:
    out.append(1 if value else 0)


def write_bytes(out: BytesWriter, value: bytes) -> None:
    write_long(out, len(value))
    out.write(value)


def write_string(out: BytesWriter, value: str) -> None:
    size: i64 = len(value)
    if size > _SHORT or not value.isascii():
        write_bytes(out, value.encode())
        return
    out.append(int(size << 1))
    for index in range(size):
        out.append(ord(value[index]))


def write_optional_long(out: BytesWriter, value: int | None) -> None:
    if value is None:
        out.append(0)
    else:
        out.append(2)
        write_long(out, value)


def write_optional_string(out: BytesWriter, value: str | None) -> None:
    if value is None:
        out.append(0)
    else:
        out.append(2)
        write_string(out, value)


@final
@mypyc_attr(acyclic=True)
class Reader:
    """A position in Avro binary data."""

    def __init__(self, data: bytes, position: i64 = 0) -> None:
        self.data = data
        self.position = position
        self.size: i64 = len(data)

    def read_byte(self) -> i64:
        position = self.position
        if position >= self.size:
            raise DecodeError("the data ends inside a value")
        self.position = position + 1
        return self.data[position]

    def read_long(self) -> i64:
        data, position = self.data, self.position
        if position >= self.size:
            raise DecodeError("the data ends inside a value")
        byte: i64 = data[position]
        position += 1
        sign = -(byte & 1)
        value = (byte & 0x7F) >> 1
        shift: i64 = 6
        while byte & 0x80:
            if position >= self.size:
                raise DecodeError("the data ends inside a value")
            byte = data[position]
            position += 1
            if shift == 62 and byte > 1:
                raise DecodeError("a number is longer than 64 bits")
            value |= (byte & 0x7F) << shift
            shift += 7
        self.position = position
        return value ^ sign

    def read_int(self) -> i64:
        value = self.read_long()
        if not -0x8000_0000 <= value <= 0x7FFF_FFFF:
            raise DecodeError("an int is longer than 32 bits")
        return value

    def read_boolean(self) -> bool:
        byte = self.read_byte()
        if byte > 1:
            raise DecodeError("a boolean is neither 0 nor 1")
        return byte == 1

    def read_index(self, count: i64) -> i64:
        """Read which of `count` enum symbols or union branches follows."""
        index = self.read_long()
        if not 0 <= index < count:
            raise DecodeError("an enum or union index is out of range")
        return index

    def read_present(self) -> bool:
        """Read the branch of a union with null."""
        position = self.position
        if position < self.size and self.data[position] == 0:
            self.position = position + 1
            return False
        byte = self.read_byte()
        if byte & ~2:
            raise DecodeError("an enum or union index is out of range")
        return byte == 2

    def read_count(self) -> i64:
        """Read how many items the next block of an array holds; 0 ends the array."""
        count = self.read_long()
        if not -self.size <= count <= self.size:
            raise DecodeError("an array is longer than the data")
        if count < 0:
            self.read_long()  # the block's size, which only helps readers that skip
            return -count
        return count

    def read_bytes(self) -> bytes:
        length = self.read_long()
        start = self.position
        if not 0 <= length <= self.size - start:
            raise DecodeError("a length runs past the end of the data")
        self.position = start + length
        return self.data[start : start + length]

    def skip_bytes(self) -> None:
        length = self.read_long()
        if not 0 <= length <= self.size - self.position:
            raise DecodeError("a length runs past the end of the data")
        self.position += length

    def copy_bytes(self, out: BytesWriter) -> None:
        """For the short texts that we have, this is quicker than making an object of them."""
        length = self.read_long()
        start, data = self.position, self.data
        if not 0 <= length <= self.size - start:
            raise DecodeError("a length runs past the end of the data")
        self.position = start + length
        for index in range(start, start + length):
            out.append(data[index])

    def read_string(self) -> str:
        data = self.read_bytes()
        try:
            return data.decode()
        except UnicodeDecodeError:
            raise DecodeError("a string is not UTF-8") from None

    def read_optional_long(self) -> int | None:
        return int(self.read_long()) if self.read_present() else None

    def read_optional_string(self) -> str | None:
        return self.read_string() if self.read_present() else None


@mypyc_attr(acyclic=True)
class Message:
    """An Avro record. Subclasses are generated from the .avsc files."""

    TYPE: ClassVar[str] = ""
    FIELDS: ClassVar[tuple[str, ...]] = ()

    def type_number(self) -> i64:
        """The record's place in its .avsc file, which never changes."""
        raise NotImplementedError

    def write(self, out: BytesWriter) -> None:
        raise NotImplementedError

    def has_added_fields(self) -> bool:
        """Whether the record has grown since its release, and so is not hashed as it is stored."""
        return False

    def body(self) -> bytes:
        out = BytesWriter()
        self.write(out)
        return out.getvalue()

    def as_dict(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in self.FIELDS}

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Message) and type(other) is type(self) and other.body() == self.body()
        )

    def __repr__(self) -> str:
        values = [f"{name}={value}" for name, value in self.as_dict().items() if value is not None]
        return f"{self.TYPE}({', '.join(values)})"


@mypyc_attr(acyclic=True)
class Command(Message):
    def __init__(self, time: int) -> None:
        self.time = time


@mypyc_attr(acyclic=True)
class Event(Message):
    """The journal stamps the three common fields when it records the event."""

    def __init__(self, seq: int, time: int, command_seq: int) -> None:
        self.seq = seq
        self.time = time
        self.command_seq = command_seq


@mypyc_attr(acyclic=True)
class LoadRow(Command):
    """One row of a loaded file, of any kind."""

    def __init__(self, time: int, load: int, attempt: int, line: int) -> None:
        super().__init__(time)
        self.load = load
        self.attempt = attempt
        self.line = line

    def as_event(self) -> Event:
        raise NotImplementedError
