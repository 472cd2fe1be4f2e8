"""Turns input rows into entries of the commands log, as the .avsc files direct."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64

from strikebook.producers.back_office.headers import term_named_by
from strikebook.producers.files import values
from strikebook.producers.files.dialect import Dialect
from strikebook.producers.files.options import Options
from strikebook.producers.files.values import shown
from strikebook.producers.streams.gaps import GapError, GapGuard
from strikebook.schemas import entries, records
from strikebook.schemas.errors import suggest
from strikebook.schemas.values import zones
from strikebook.schemas.wire import write_boolean, write_bytes, write_long

# A row of these types must name one of two fields that are each optional.
_EITHER: Final = {
    "order": ("series", "legs"),
    "cross": ("id", "to_id"),
    "quote": ("series", "legs"),
    "position": ("series", "symbol"),
    "away_fill": ("series", "symbol"),
}
# Any other unknown field may be one of ours under another name, which must not be skipped.
_HARMLESS: Final = (
    "comment",
    "comments",
    "note",
    "notes",
    "memo",
    "remark",
    "remarks",
    "desk",
    "trader",
)
# Like `edition`, these are in a record of their own so that no older command's bytes change.
_REORGANIZES: Final = ("new_symbol", "shares", "cash", "also_delivers")
REMEMBERED_VALUES: Final = 20_000


class RowError(ValueError):
    pass


class FieldError(RowError):
    def __init__(self, field: str, cause: str) -> None:
        super().__init__(f"field {shown(field)}: {cause}")
        self.field = field
        self.cause = cause


def _is_decimal(value: object) -> bool:
    return isinstance(value, Decimal) and value.is_finite()


@final
class FieldEncoder:
    def __init__(self, field: records.Field, slot: int, dialect: Dialect) -> None:
        self.name = field.name
        self.bit: i64 = 1 << slot
        self.kind = field.kind
        self.unit = field.unit
        self.symbols = field.symbols
        self.nullable = field.nullable
        self.array = field.array
        self._dialect = dialect
        self._out = BytesWriter()
        # Members, series, prices and sizes repeat all day. Times and ids do not.
        self._remembers = field.unit != "time" and field.name != "id"
        self._known: dict[object, bytes] = {}
        self.given = b""  # its value in the row that is being encoded
        self.absent: bytes | None = None
        if not field.required:
            self.absent = b"\0" if field.nullable else self.encode(field.default)

    def encode(self, value: object) -> bytes | None:
        """Returns the value's bytes, or None if it is blank."""
        # A bool or a float is not remembered, because as a key True and 1.0 both equal 1.
        is_exact = isinstance(value, str) or type(value) is int
        remembers = self._remembers and (is_exact or (self.unit == "price" and _is_decimal(value)))
        if remembers and (known := self._known.get(value)) is not None:
            return known
        try:
            data = self._encode(value)
        except ValueError as error:
            raise FieldError(self.name, f"{shown(value)} {error}") from None
        if remembers and data is not None:
            if len(self._known) >= REMEMBERED_VALUES:
                self._known.clear()
            self._known[value] = data
        return data

    def _encode(self, value: object) -> bytes | None:
        if values.is_absent(value):
            return None
        out = self._out
        out.truncate(0)
        if self.nullable:
            out.append(2)
        if self.array:
            items = values.as_list(value)
            if items:
                write_long(out, len(items))
            for item in items:
                self._write(item, True)
            out.append(0)
        elif isinstance(value, str) or self.kind == "string":
            self._write(values.as_text(value), True)
        else:
            self._write(values.number_text(value, self.unit), False)
        return out.getvalue()

    def _write(self, text: str, is_typed: bool) -> None:
        if self.kind == "string":
            write_bytes(self._out, values.parse_string(text, self.unit))
        elif self.kind == "enum":
            write_long(self._out, values.parse_symbol(text, self.symbols))
        elif self.kind == "boolean":
            write_boolean(self._out, values.parse_boolean(text))
        else:
            write_long(self._out, values.parse_number(text, self.unit, self._dialect, is_typed))


@final
class CommandEncoder:
    def __init__(self, record: records.Record, dialect: Dialect) -> None:
        self.type = record.type
        self.prefix = entries.prefix(record.number)
        self.ordered = [
            FieldEncoder(field, slot, dialect) for slot, field in enumerate(record.fields)
        ]
        self.fields = {field.name: field for field in self.ordered}
        self.either = [self.fields[name] for name in _EITHER.get(record.type, ())]
        self.takes_shares = "symbol" in self.fields and "series" in self.fields
        self._out = BytesWriter()
        self._is_a_term: dict[str, bool] = {}  # of each extra field so far
        # Sets of fields are bit masks.
        self._required: i64 = sum(field.bit for field in self.ordered if field.absent is None)
        self._either: i64 = sum(field.bit for field in self.either)

    def encode(self, row: dict[object, object], ignore_extra: bool) -> bytes:
        given: i64 = 0
        for key, value in row.items():
            if value is None:
                continue  # a table of several types of command is mostly these
            if not isinstance(key, str):
                raise FieldError(str(key), "a field's name must be text")
            field = self.fields.get(key)
            if field is None and key != "type":
                field = self._find(key, row, ignore_extra)
            if field is not None and (data := field.encode(value)) is not None:
                if given & field.bit:
                    raise FieldError(key, "is given twice")
                given |= field.bit
                field.given = data
        if not self.is_complete(given):
            raise self._missing(given)
        out = self._out
        out.truncate(0)
        out.write(self.prefix)
        for each in self.ordered:
            part = each.given if given & each.bit else each.absent
            assert part is not None
            if len(part) == 1:
                out.append(part[0])  # most are, and this spares a call
            else:
                out.write(part)
        if len(out) > entries.LARGEST_COMMAND:
            raise RowError(f"the command is larger than {entries.LARGEST_COMMAND:,} bytes")
        return out.getvalue()

    def is_complete(self, given: i64) -> bool:
        return not self._required & ~given and (not self._either or bool(self._either & given))

    def is_a_term(self, name: str) -> bool:
        """Whether an extra field could be part of the series, where the command takes shares."""
        if name not in self._is_a_term:
            self._is_a_term[name] = self.takes_shares and term_named_by(name) is not None
        return self._is_a_term[name]

    def _missing(self, given: i64) -> FieldError:
        for field in self.ordered:
            if field.bit & self._required & ~given:
                return FieldError(field.name, f"is missing; every {self.type} needs it")
        first, second = self.either
        return FieldError(first.name, f"is missing; every {self.type} needs it or {second.name}")

    def _find(self, key: str, row: dict[object, object], ignore_extra: bool) -> FieldEncoder | None:
        name, value = values.plain_name(key), row[key]
        if name in self.fields or name == "type" or _is_empty(value):
            return self.fields.get(name)
        if self.is_a_term(name) and "series" not in _given(row):
            raise FieldError(
                key,
                "is an option's term, and without it the row would be shares; give `series` as an "
                "OSI symbol, or use `strikebook load`, which reads such columns",
            )
        if ignore_extra:
            return None
        hint = suggest(name, self.fields)
        way_out = " (--ignore-extra skips it)" if name in _HARMLESS else ""
        raise FieldError(key, f"is not a field of {self.type}; {hint}{way_out}")


def _is_empty(value: object) -> bool:
    return value == "" if isinstance(value, str) else values.is_absent(value)


def _given(row: dict[object, object]) -> set[str]:
    return {values.plain_name(str(key)) for key, value in row.items() if not _is_empty(value)}


@final
class RowEncoder:
    def __init__(
        self,
        options: Options | None = None,
        dialect: Dialect | None = None,
        guard: GapGuard | None = None,
    ) -> None:
        options = options or {}
        self.number = 0
        self._default_type = "order" if options.get("infer") else None
        self.ignore_extra = bool(options.get("ignore_extra"))
        self._dialect = dialect or Dialect(options)
        self.is_in_new_york = self._dialect.zone == zones.NEW_YORK
        self._guard = guard
        self._records = {each.type: each for each in records.records("commands") if each.is_input}
        self._commands: dict[str, CommandEncoder] = {}  # each is made when it is first needed

    def encode(self, row: dict[object, object]) -> bytes:
        name = row.get("type")
        command = (self._commands.get(name) if isinstance(name, str) else None) or self._find(row)
        if command.type == "exchange" or command.type == "edition":
            command, row = self._edition_apart(command, row)
        elif command.type == "corporate_action" and not _given(row).isdisjoint(_REORGANIZES):
            command = self._find({"type": "reorganization"})
        return self.guarded(command, command.encode(row, self.ignore_extra))

    def command_for(self, name: object) -> CommandEncoder | None:
        """The encoder of rows whose `type` is this, unless that depends on their other fields."""
        try:
            command = self._find({"type": name})
        except RowError:
            return None
        return None if command.type in ("exchange", "edition", "corporate_action") else command

    def guarded(self, command: CommandEncoder, entry: bytes) -> bytes:
        if self._guard is not None:
            try:
                self._guard.check(command.type, entry)
            except GapError as error:
                raise FieldError("time", str(error)) from None
        return entry

    def encode_chunk(self, rows: Iterator[tuple[int, object]], limit: int) -> list[bytes]:
        """Returns the entries of the next rows. `number` tells which one failed."""
        chunk: list[bytes] = []
        for number, row in rows:
            self.number = number
            if not isinstance(row, dict):
                raise RowError(f"{shown(row)} is not an object")
            chunk.append(self.encode(row))
            if len(chunk) == limit:
                break
        return chunk

    def _edition_apart(
        self, command: CommandEncoder, row: dict[object, object]
    ) -> tuple[CommandEncoder, dict[object, object]]:
        """`edition` has a record of its own. As a field it would change every `exchange` command's
        bytes, and so the digests of ledgers that never name it."""
        given = _given(row)
        if "edition" not in given:
            return command, row
        if others := sorted(given.intersection(command.fields) - {"time", "edition"}):
            raise FieldError(
                "edition", f"needs a row of its own, and this one also has {others[0]}"
            )
        named: dict[object, object] = {}
        for key, value in row.items():
            name = values.plain_name(str(key))
            try:
                named[key] = values.edition_name(value) if name == "edition" else value
            except ValueError as error:
                raise FieldError("edition", str(error)) from None
        return self._find({"type": "edition"}), named

    def _find(self, row: dict[object, object]) -> CommandEncoder:
        name = self._default_type
        for key, value in row.items():
            if values.plain_name(str(key)) == "type" and not _is_empty(value):
                name = values.plain_name(value if isinstance(value, str) else shown(value))
                if key == "type":
                    break  # as in `encode`, this spelling goes before any other
        if name is None and {"member", "side", "id"} <= _given(row):
            raise FieldError("type", "is missing (--infer takes such a row as an order)")
        if name is None:
            raise FieldError("type", "is missing (`strikebook load` reads holdings and fills)")
        if name not in self._records:
            hint = suggest(name, self._records)
            raise FieldError("type", f"{shown(name)} is not a command; {hint}")
        if name not in self._commands:
            self._commands[name] = CommandEncoder(self._records[name], self._dialect)
        return self._commands[name]
