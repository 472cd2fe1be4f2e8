"""Reads a table of trades and quotes, tick by tick, with the header matching of `load`."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import IO, Any, NamedTuple

from strikebook.producers.back_office import cells as read
from strikebook.producers.back_office.cells import CellError, Column, Numbers
from strikebook.producers.back_office.files import as_cells
from strikebook.producers.back_office.headers import INSTRUMENT, SYMBOLS, Columns, Names, squashed
from strikebook.producers.back_office.instruments import Instruments
from strikebook.producers.back_office.kinds import Kind
from strikebook.producers.back_office.mapping import Matching
from strikebook.producers.back_office.readers import Reader
from strikebook.producers.files import formats, tables, unmarked
from strikebook.producers.files.dialect import Dialect
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.options import Spelling
from strikebook.producers.importers.tape import Print, Quote, StockPrice
from strikebook.schemas.display import counted
from strikebook.schemas.values.prices import MAX_PRICE
from strikebook.schemas.values.times import EARLIEST, LATEST, YEARS, new_york_date

_LARGEST_SIZE = 1_000_000_000
_TICKS = Kind(
    Reader,
    {
        **INSTRUMENT,
        "time": Names(
            "time timestamp datetime tradetime tradetimestamp tsevent",
            "siptimestamp participanttimestamp tsrecv ts",
        ),
        "quote_time": Names("quotetime quotetimestamp quotedatetime"),
        "date": Names("date tradedate"),
        "price": Names("price tradeprice", "px"),
        "qty": Names("qty quantity size tradesize", "volume tradevolume contracts"),
        "bid": Names("bid bidprice bidpx bidpx00 bestbid"),
        "bid_size": Names("bidsize bidsz bidsz00 bidqty bestbidsize"),
        "ask": Names("ask askprice askpx askpx00 bestask offer offerprice"),
        "ask_size": Names("asksize asksz asksz00 askqty bestasksize offersize"),
        "aggressor": Names("aggressor aggressorside", "side"),
        "action": Names("action", "event eventtype"),
        "condition": Names("condition conditions tradecondition salecondition", "cond"),
        "cancelled": Names("cancelled canceled iscancelled iscanceled"),
        "trade_id": Names("tradeid"),
    },
    needs=[SYMBOLS, ("time", "quote_time"), ("price", "bid", "ask")],
    wanted="'time', 'series' or 'symbol', and 'price' and 'qty' or 'bid' and 'ask'",
    harmless="",
)
# The letters are Databento's. The words bid and ask mean one side to some vendors, and the other to
# the rest.
_SIDES = {"buy buyer b": "buy", "sell seller s a": "sell", "n none unknown": None}
_CANCELS = "cancel canceled cancelled bust busted"
_ACTIONS = {"trade t": "trade", "quote q": "quote", _CANCELS: "cancel"}
# In words, in OPRA's names and letters, and in ThetaData's names and numbers.
_CANCEL_CONDITIONS = (
    f"{_CANCELS} canc cncl cnco cnol a c e g canclast cancopen canconly cancstpd 40 41 42 43 44"
).split()
_OF_THE_FIRST = ("cnco", "e", "cancopen", "42")
# ThetaData's numbers for a row that has a price, and adds nothing to the day's volume.
_NO_VOLUME = {
    *(19, 26, 27, 48, 49, 50, 51, 56, 61, 64, 66, 68, 69, 70, 72, 73, 74, 84, 85, 90, 91, 92, 93),
    *(94, 103, 104, 107, 108, 110, 111, 112, 113, 114, *range(116, 124)),
}


class Cancellation(NamedTuple):
    """A row that cancels an earlier trade. What it does not say of that trade is None."""

    time: int
    series: str
    price: int | None
    qty: int | None
    is_of_the_first: bool = False


class Entry(NamedTuple):
    """`place` is where its file has it, and `trade_id` is the file's own."""

    tick: Quote | Print | StockPrice | Cancellation
    place: str
    trade_id: str | None = None


def read_table(
    file: IO[bytes],
    mapped: Mapping[str, str],
    spelling: Spelling,
    tell: Callable[[str], None],
) -> Iterator[Entry]:
    matching = Matching("ticks", _TICKS, mapped, [])
    header, (content, stored) = matching.header(lambda cells: False), formats.unpacked(file)
    table = formats.read_rows(content, stored, spelling, tell, header)
    titles: Sequence[object]
    if table.has_cells:
        number, titles, above = tables.find_header(table.rows, header) or (1, [], [])
        tables.tell_of_titles(len(above), table.unit, tell)
        rows = table.rows
    else:
        number, (titles, rows) = 1, as_cells(table, stored)
    if not titles:
        return
    dialect = Dialect(spelling)
    if table.delimiter == ";":
        dialect.usual_decimal = None
    try:
        if not header.test(titles):
            raise ValueError(f"lacks {header.wanted}")
        reader = _Rows(columns := matching.columns(titles), Numbers(dialect))
        for number, cells in rows if spelling.get("zone") else unmarked.watched(rows, tell):
            if not any(map(tables.is_filled, cells)) or cells == titles:
                continue
            if tables.is_ragged(cells, columns.titles, table.unit):
                raise CellError(
                    f"has {counted(len(cells), 'cell')}, but the header has {len(titles)}"
                )
            fitted = [*cells, *[None] * (len(titles) - len(cells))]
            yield from reader.entries(f"{table.unit} {number}", fitted)
    except FormatError:
        raise
    except ValueError as error:
        raise FormatError(f"{table.unit} {number}", str(error)) from None
    if unread := [repr(columns.titles[n]) for n in columns.unread() if columns.titles[n]]:
        tell(f"has columns that were passed over: {', '.join(unread)}")
    for what, times in reader.doubts.items():
        tell(f"has {counted(times, 'row')} {what}")


class _Rows:
    """A row has a trade, a quote, or both. Its quote is then the one before its trade."""

    def __init__(self, columns: Columns, numbers: Numbers) -> None:
        if "rtype" in map(squashed, columns.titles) and "action" not in columns.by_field:
            raise ValueError("has Databento's samples, whose prices are no trades; give the DBN")
        parsers: dict[str, read.Parse] = {
            **dict.fromkeys(("time", "quote_time"), _or_since_1970(numbers.time)),
            **dict.fromkeys(("price", "bid", "ask"), _within(numbers.money, MAX_PRICE)),
            **dict.fromkeys(("qty", "bid_size", "ask_size"), _within(numbers.count, _LARGEST_SIZE)),
            "date": numbers.date,
            "aggressor": read.word(_SIDES, "buy or sell"),
            "action": read.word(_ACTIONS, "trade, quote or cancel"),
            "condition": lambda text, is_typed: squashed(text),
            "cancelled": read.boolean,
            "trade_id": read.name,
        }
        self._columns = {field: Column(columns, field, parse) for field, parse in parsers.items()}
        self._present = {field: each for field, each in self._columns.items() if each.is_there}
        self._has_quotes = "bid" in self._present or "ask" in self._present
        self._instruments = Instruments(columns, numbers)
        self._numbers = numbers
        self.doubts = Counter[str]()

    def entries(self, place: str, cells: list[Any]) -> Iterator[Entry]:
        row = {field: column.read(cells) for field, column in self._present.items()}
        instrument, price, qty = self._instruments.read(cells), row.get("price"), row.get("qty")
        name, action, condition = instrument.series, row.get("action"), row.get("condition") or ""
        is_only_quoted = row.get("quote_time") and not row.get("time")
        time = self._time(row, "quote_time" if is_only_quoted else "time")
        is_a_trade = action != "quote" and bool(price or qty or action)
        if not instrument.is_option:
            sides = row.get("bid") or 0, row.get("ask") or 0
            yield Entry(StockPrice(time, name, price or 0, *sides), place)
            return
        is_a_quote = self._is_quoted(row) and not is_a_trade  # whose conditions are others
        if action == "cancel" or (condition in _CANCEL_CONDITIONS and not is_a_quote):
            is_first = condition in _OF_THE_FIRST
            cancel = Cancellation(time, name, price or None, qty or None, is_first)
            yield Entry(cancel, place, row.get("trade_id"))
            return
        if self._is_quoted(row) or (self._has_quotes and not is_a_trade):
            quote = Quote(time, name, *self._side(row, "bid"), *self._side(row, "ask"))
            since = self._time(row, "quote_time") if row.get("quote_time") else time
            if since < time and new_york_date(since) == new_york_date(time):
                yield Entry(quote._replace(time=since), place)
            yield Entry(quote, place)
        if is_a_trade and condition.isdecimal() and int(condition) in _NO_VOLUME:
            self.doubts[f"with ThetaData's condition {condition}, which is no trade"] += 1
        elif is_a_trade and qty == 0:
            self.doubts["with a price and a size of 0, which is no trade"] += 1
        elif is_a_trade or not self._has_quotes:
            for field in ("price", "qty"):
                if not row.get(field):
                    raise self._columns[field].error("has no figure, and a trade needs one")
            terms = row["price"], row["qty"], row.get("aggressor"), bool(row.get("cancelled"))
            yield Entry(Print(time, name, *terms), place, row.get("trade_id"))

    def _is_quoted(self, row: dict[str, Any]) -> bool:
        return row.get("bid") is not None or row.get("ask") is not None

    def _side(self, row: dict[str, Any], side: str) -> tuple[int, int]:
        price, size = row.get(side) or 0, row.get(f"{side}_size")
        if price and size is None:
            self.doubts[f"with no size for the {side}, which was taken to be 1"] += 1
        return (price, size or 1) if price and size != 0 else (0, 0)

    def _time(self, row: dict[str, Any], field: str) -> int:
        date, time = row.get(field) or (None, None)
        if time is None:
            raise self._columns[field].error("has no time of day")
        if date is None and row.get("date") is None:
            raise self._columns[field].error("has no date; --map date=COLUMN gives one")
        return self._numbers.at(row["date"], time) if date is None else int(time)


def _within(parse: read.Parse, most: int) -> read.Parse:
    def checked(text: str, is_typed: bool) -> int:
        if not 0 <= (value := int(parse(text, is_typed))) <= most:
            raise ValueError("is out of range")
        return value

    return checked


def _or_since_1970(parse: read.Parse) -> read.Parse:
    """Vendors count milliseconds, microseconds or nanoseconds, and the length says which."""

    def either(text: str, is_typed: bool) -> Any:
        if len(text) not in (13, 16, 19) or not (text.isascii() and text.isdecimal()):
            return parse(text, is_typed)
        if not EARLIEST <= (time := int(text.ljust(19, "0"))) <= LATEST:
            raise ValueError(f"is not a time {YEARS}")
        return new_york_date(time), time

    return either
