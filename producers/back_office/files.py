"""Reads one file whole, into the rows of a load. The first bad row refuses it."""

import hashlib
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any, NamedTuple

from strikebook.producers.back_office import (
    findings,
    fix_fills,
    fixml,
    flex,
    readers,
    unread,
    xml_files,
)
from strikebook.producers.back_office.body import take_all, unread_text
from strikebook.producers.back_office.cells import CellError, Numbers
from strikebook.producers.back_office.exports import Export
from strikebook.producers.back_office.headers import Columns, squashed
from strikebook.producers.back_office.instruments import OSI
from strikebook.producers.back_office.kinds import KINDS
from strikebook.producers.back_office.layouts import Layout
from strikebook.producers.back_office.requests import Request
from strikebook.producers.files import formats, limits, opening, scalars, tables, unmarked
from strikebook.producers.files.dialect import Convention, Dialect
from strikebook.producers.files.formats import Table
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.values import shown
from strikebook.producers.fix.logs import Tell
from strikebook.schemas.display import counted
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated.commands import LoadCheck
from strikebook.schemas.generated.enums import LoadKind
from strikebook.schemas.notices import about
from strikebook.schemas.values.business_days import business_day_on_or_before
from strikebook.schemas.values.times import format_date
from strikebook.schemas.wire import LoadRow

MOST_NAMED = 8
ROWS_SAMPLED = 1000


@dataclass
class LoadFile:
    """`name` is for messages. `fields` is empty if the file has not even a header."""

    kind: LoadKind
    name: str
    file: str
    sha256: str
    rows: list[LoadRow] = field(default_factory=list)
    dates: list[int] = field(default_factory=list)
    fields: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    checks: list[LoadCheck] = field(default_factory=list)


class _Content(NamedTuple):
    table: Table
    statement: flex.Statement | None = None
    is_fix: bool = False
    stored: int | None = None  # the size of its file, if it has one


class _Body(NamedTuple):
    columns: Columns
    rows: tables.Rows
    export: Export | None
    above: list[Sequence[object]]  # the rows above the header that went unread


_Meter = Callable[[str, int], AbstractContextManager[Callable[[int], None]]]
_Open = Callable[[Tell], AbstractContextManager[_Content]]


def read_files(
    inputs: opening.Input | Iterable[opening.Input], request: Request, meter: _Meter
) -> list[LoadFile]:
    return [
        _read_path(each, request, meter)
        if isinstance(each, str)
        else _read_in_memory(each, request)
        for each in opening.each_input(inputs)
    ]


def _read_path(path: str, request: Request, meter: _Meter) -> LoadFile:
    given_name = opening.name_of(path)
    with opening.opened(path) as file:
        with opening.from_the_start(file) as whole:
            digest = hashlib.file_digest(whole, "sha256").hexdigest()  # type: ignore[call-overload]
            size = whole.tell()
        stored_name = Path(given_name).name.encode(errors="replace").decode()
        loaded = LoadFile(request.kind, given_name, stored_name, digest)
        content = partial(_content, file, loaded, request)
        reading = _Reading(loaded, request, content)
        with meter(f"Checking {given_name}", size) as show:
            reading.run(lambda: show(os.lseek(file.fileno(), 0, os.SEEK_CUR)))
    return loaded


def _read_in_memory(given: Any, request: Request) -> LoadFile:
    """Read a table, or a run of dicts."""
    name = "the table" if opening.is_table(given) else "the input"
    try:
        names: list[str] = []
        if opening.is_table(given):
            from strikebook.producers.files.arrow_tables import Frame

            frame = Frame(given)
            names, given = frame.names(), (row for _, row in frame.rows())
        rows = [dict(row) for row in given]
        digest = hashlib.sha256(ascii(rows or names).encode()).hexdigest()
        loaded = LoadFile(request.kind, name, name, digest)
        _Reading(loaded, request, partial(_listed, rows, names)).run(lambda: None)
    except FormatError as error:
        raise InputError(f"{name}, {error}") from None
    return loaded


def _listed(
    rows: list[dict[str, Any]], names: list[str], tell: Tell
) -> AbstractContextManager[_Content]:
    return nullcontext(_Content(Table("row", enumerate(rows, 1), names=names)))


@contextmanager
def _content(file: IO[bytes], loaded: LoadFile, request: Request, tell: Tell) -> Iterator[_Content]:
    with opening.from_the_start(file) as again:
        content, stored = formats.unpacked(again)
        header = request.header()
        if fix_fills.is_log(content, header):
            if request.kind is not LoadKind.FILLS or request.matching.mapped or request.layout:
                cause = "is a FIX log, which `load fills` reads with neither --map nor --layout"
                raise FormatError("line 1", cause)
            encoding = request.spelling.get("encoding")
            rows = fix_fills.read(
                content, stored, loaded.name, encoding, request.account, tell, loaded.notices.append
            )
            yield _Content(
                Table("line", iter([(0, fix_fills.HEADER), *rows]), "", True), is_fix=True
            )
        elif not xml_files.is_xml(formats.head_of(content)):
            table = formats.read_rows(content, stored, request.spelling, tell, header)
            yield _Content(table, stored=stored)
        elif request.kind in fixml.HEADERS:
            messages = fixml.read(content, stored, request.kind)
            yield _Content(Table("line", iter(messages), "", True), is_fix=True)
        else:
            statement = flex.read(content, stored, request.flex_layout()[1])
            yield _Content(Table("line", iter(()), has_cells=True), statement)


class _Reading:
    def __init__(self, loaded: LoadFile, request: Request, open: _Open) -> None:
        self._loaded = loaded
        self._request = request
        self._kind = KINDS[request.kind]
        self._open = open
        self._dialect = Dialect(request.spelling, self._survey)
        self._export: Export | None = None

    def run(self, on_progress: Callable[[], None]) -> None:
        loaded, request = self._loaded, self._request
        with self._open(self._tell) as content:
            unit = content.table.unit
            if content.table.delimiter == ";":
                self._dialect.usual_decimal = None
            columns, rows, self._export, above = self._columns(content, self._tell)
            reader = self._reader(columns)
            if content.is_fix:
                reader.given.signs, self._dialect.decimal.stated = "signed", "point"
                reader.is_all_data = True
            if "time" in columns.by_field and not request.spelling.get("zone"):
                rows = unmarked.watched(rows, self._tell)
            sample = list(islice(rows, ROWS_SAMPLED))
            if "side" in self._kind.fields.keys() - {*columns.by_field, *request.matching.mapped}:
                unread.refuse_a_side(columns, sample, unit)
            if request.account is not None and not reader.account.is_there:
                unread.refuse_accounts(columns, sample)
            unexplained = unread.unexplained(columns, self._kind.harmless)
            watch = unread.Watch(columns.titles, unexplained, columns.ignored)
            rows = chain(sample, rows)
            counts_rows = "trailer" not in request.matching.ignored
            passed_over = take_all(reader, columns, watch, rows, unit, counts_rows, on_progress)
        self._check_the_account(reader)
        loaded.rows, loaded.fields = reader.rows, list(columns.by_field)
        loaded.checks = findings.each_once(
            *(unread_text(1, cells) for cells in above if OSI.search(str(cells))),
            *watch.checks,
            *unread.unknown_words(reader.words),
            *(self._export.checks() if self._export else []),
            *reader.checks,
        )
        self._tell_of_the_rest(reader, columns, passed_over, unit)
        self._settle_dates(reader, columns, self._dates_without_rows(content))

    def _tell(self, notice: str) -> None:
        self._loaded.notices.append(about(self._loaded.name, notice))

    def _tell_of_the_rest(
        self, reader: readers.Reader, columns: Columns, passed_over: list[int], unit: str
    ) -> None:
        if passed_over:
            places = f"{unit}{'s' * (len(passed_over) > 1)} {_some(list(map(str, passed_over)))}"
            self._tell(f"has totals or other text at {places}, which went unread")
        if titles := [repr(columns.titles[n]) for n in columns.unread() if columns.titles[n]]:
            self._tell(f"has columns that were passed over: {_some(titles)}")
        for skipped, why in (
            (self._export.skipped if self._export else {}, "of no US stock or option"),
            (reader.skipped, "that cannot count"),
        ):
            if skipped:
                kinds = _some([f"{n:,} {name}" for name, n in sorted(skipped.items())])
                total = counted(sum(skipped.values()), "row")
                self._tell(f"has {total} {why}, which were passed over: {kinds}")
        for notice in reader.notices:
            self._tell(notice)

    def _check_the_account(self, reader: readers.Reader) -> None:
        if self._request.account is None:
            return
        in_rows = reader.accounts_named
        for named in (in_rows, self._export.titled_accounts if self._export else set()):
            if len(named) > 1:
                names = _some(sorted(map(repr, named)))
                cause = f"is for a file of one account, and this one names {names}; leave it out"
                raise FormatError("--account", cause)
        if in_rows:
            self._tell("names its accounts, so --account stands only for any that are blank")

    def _columns(self, content: _Content, tell: Tell) -> _Body:
        table, request = content.table, self._request
        header = request.header()
        above: list[Sequence[object]] = []
        number = 1
        if content.statement is None and table.has_cells:
            number, titles, above = tables.find_header(table.rows, header) or (1, [], [])
        elif content.statement is None:
            titles, rows = as_cells(table, content.stored)
            table = table._replace(rows=rows)
        try:
            if content.statement is not None:
                export = self._new_export(request.flex_layout()[0], table.unit)
                return _Body(*export.of_flex(content.statement.parts), export, [])
            if not titles:
                return _Body(Columns([], {}, set()), iter(()), None, [])
            if not header.test(titles):
                raise ValueError(f"lacks {header.wanted}")
            if layout := request.layout_with(titles):
                return self._as_export(layout, (number, titles), above, table, tell)
            tables.tell_of_titles(len(above), table.unit, tell)
            columns = request.matching.columns(titles)
        except ValueError as error:
            raise FormatError(f"{table.unit} {number}", str(error)) from None
        if self._request.date is not None and self._is_date_in_doubt(columns):
            del columns.by_field["date"]
        return _Body(columns, table.rows, None, above)

    def _new_export(self, layout: Layout, unit: str) -> Export:
        request = self._request
        self._dialect.order.stated = self._dialect.order.stated or layout.date_order
        self._dialect.decimal.stated = self._dialect.decimal.stated or layout.decimal
        given = {field for field in ("account", "date") if getattr(request, field) is not None}
        return Export(layout, request.matching, given, unit)

    def _as_export(
        self,
        layout: Layout,
        header: tuple[int, Sequence[object]],
        above: list[Sequence[object]],
        table: Table,
        tell: Tell,
    ) -> _Body:
        export = self._new_export(layout, table.unit)
        above = [cells for cells in above if not export.read_title(cells)]
        tables.tell_of_titles(len(above), table.unit, tell)
        columns, rows = export.of_table(header, table.rows, tell)
        if found := " and ".join(f"the {f} {value!r}" for f, value in export.from_titles.items()):
            tell(f"gives {found} in its title")
        return _Body(columns, rows, export, above)

    def _is_date_in_doubt(self, columns: Columns) -> bool:
        """In a statement, a column such as Trade Date may say when each lot was bought."""
        return self._kind.is_statement and "date" in columns.loose

    def _reader(self, columns: Columns) -> readers.Reader:
        request = self._request
        given = readers.Given(request.date, request.account, limit_unit=request.limit_unit)
        if self._export is not None:
            layout, given.has_layout = self._export.layout, True
            given.signs, given.lists_deliveries = layout.signs, layout.lists_deliveries
        return self._kind.reader(columns, Numbers(self._dialect), given)

    def _dates_without_rows(self, content: _Content) -> list[int]:
        """A statement that holds nothing still has the date of its title, or of its Flex query."""
        if self._loaded.rows or self._export is None or not self._kind.is_statement:
            return []
        title_date = self._export.from_titles.get("date", "")
        written = content.statement.dates if content.statement else [title_date]
        dates = []
        for text in filter(None, written):
            try:
                dates.append(self._dialect.date(text))
            except ValueError as error:
                raise FormatError("its date", f"{shown(text)} {error}") from None
        return dates

    def _settle_dates(
        self, reader: readers.Reader, columns: Columns, other_dates: list[int]
    ) -> None:
        loaded, request, days = self._loaded, self._request, reader.days
        days.update({date: business_day_on_or_before(date) for date in other_dates})
        if request.date is not None and not days:
            days[request.date] = business_day_on_or_before(request.date)
        loaded.dates = sorted(set(days.values()))
        moved = [f"{format_date(d)} as {format_date(day)}" for d, day in days.items() if d != day]
        if moved:
            self._tell(f"has dates that are no business day, and so takes {_some(moved)}")
        if self._kind.is_statement and len(days) > 1:
            title = columns.titles[columns.by_field["date"]] if loaded.rows else "date"
            if self._is_date_in_doubt(columns):
                raise FormatError(
                    f"column {title!r}",
                    "has several dates. If they say when each lot was traded, give the "
                    f"statement's own with --date; if each is a statement's, --map 'date={title}'",
                )
            if len(loaded.dates) < len(days):
                cause = "has two dates that mean one business day, whose holdings would be added up"
                raise FormatError(f"column {title!r}", cause)

    def _survey(self, sought: Convention) -> None:
        """Show the dialect every row's values. What is wrong with them is for the real reading."""
        with suppress(FormatError), self._open(lambda notice: None) as content:
            columns, rows, _, _ = self._columns(content, lambda notice: None)
            telling = Numbers(self._dialect).columns(columns)
            for _, cells in rows:
                for column in telling:
                    with suppress(CellError, IndexError):
                        column.read(cells)
                if sought.shown:
                    return


def as_cells(table: Table, stored: int | None) -> tuple[list[str], tables.Rows]:
    """Put rows that name their own fields under a header of all the names."""
    names, rows = (list(table.names), table.rows) if table.names else _gathered(table, stored)
    cells = ((number, [_flat(key, row.get(key)) for key in names]) for number, row in rows)
    return list(map(str, names)), cells


def _gathered(table: Table, stored: int | None) -> tuple[list[Any], tables.Rows]:
    """Any row may have a new name, so all are read first."""
    rows, held = [], 0
    for number, row in table.rows:
        if not isinstance(row, dict):
            raise FormatError(f"{table.unit} {number}", f"{shown(row)} is not an object")
        rows.append((number, row))
        if stored is not None and (held := held + len(row)) > limits.VALUES.most(stored):
            limits.VALUES.check(stored, held, f"{table.unit} {number}")
    names = list(dict.fromkeys(key for _, row in rows for key in row))
    if stored is not None:
        limits.check_columns(len(names), "the file")
        limits.CELLS.check(stored, len(names) * len(rows), "the file")
    return names, iter(rows)


def _flat(key: object, value: Any) -> Any:
    if value is None or isinstance(value, str | int):
        return value
    value = None if scalars.is_missing(value) else scalars.plain(value)
    if squashed(key) == "replacements" and isinstance(value, list | tuple):
        return ";".join(map(str, value))
    is_nested = isinstance(value, list | dict | set | tuple)
    return tables.BadCell("", "holds a list or an object") if is_nested else value


def _some(items: list[str]) -> str:
    more = len(items) - MOST_NAMED
    return ", ".join(items[:MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")
