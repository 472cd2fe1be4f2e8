"""Reads Databento's DBN files of options, with Databento's own decoder."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import IO, Any

from strikebook.producers.files import limits
from strikebook.producers.files.limits import FormatError
from strikebook.producers.importers.tape import Print, Quote
from strikebook.producers.importers.tick_tables import Entry
from strikebook.schemas.display import counted
from strikebook.schemas.values import spellings, times
from strikebook.schemas.values.prices import DOLLAR, MAX_PRICE
from strikebook.schemas.values.symbols import format_series

_PLAIN, _ZSTD = b"DBN", b"\x28\xb5\x2f\xfd"
_NO_PRICE = (1 << 63) - 1
_PER_UNIT = 1_000_000_000 // DOLLAR
_AGGRESSORS = {"B": "buy", "A": "sell"}


def is_dbn(head: bytes) -> bool:
    return head.startswith(_ZSTD) or (head.startswith(_PLAIN) and head[3:4] < b" ")


def read_dbn(file: IO[bytes], stored: int, tell: Callable[[str], None]) -> Iterator[Entry]:
    records = _records(file, stored)
    metadata = next(records, None)
    if metadata is None:
        raise FormatError("its header", "is cut short")
    names, unread = _Names(metadata), Counter[str]()
    # In these each record has one exchange's quote, and the market is the best of them all.
    is_by_exchange = str(metadata.schema) in ("mbp-1", "mbp-10")
    by_exchange: dict[tuple[str, int], dict[int, Quote]] = {}
    for number, record in enumerate(records, 1):
        place, kind = f"record {number}", type(record).__name__
        try:
            names.learn(record)
            if not hasattr(record, "price") or not hasattr(record, "side"):
                if kind == "InstrumentDefMsg":
                    yield Entry(Quote(record.ts_event, names.of(record)), place)
                else:
                    unread[kind] += kind != "SymbolMappingMsg"
                continue
            # A sampled record has no action. Its price is the last trade's, so it adds no volume.
            action = str(getattr(record, "action", ""))
            time, series = record.ts_event if action else record.ts_recv, names.of(record)
            if hasattr(record, "levels"):
                quote = _quote(time, series, record.levels[0])
                if is_by_exchange:
                    quotes = by_exchange.setdefault((series, times.new_york_date(time)), {})
                    quotes[record.publisher_id] = quote
                    quote = _best(time, series, list(quotes.values()))
                yield Entry(quote, place)
            elif action != "T":
                unread[kind] += 1
            if action == "T":
                if not (price := _price(record.price)) or not record.size:
                    raise ValueError("is a trade with no price or no size")
                side = _AGGRESSORS.get(str(record.side))
                yield Entry(Print(time, series, price, record.size, side), place)
        except ValueError as error:
            raise FormatError(place, str(error)) from None
    if "bbo-" in str(metadata.schema):
        tell("has sampled quotes, and so gives no trades")
    for kind, count in (+unread).items():
        tell(f"has {counted(count, 'record')} of the type {kind}, which went unread")


def _records(file: IO[bytes], stored: int) -> Iterator[Any]:
    try:
        import databento_dbn
    except ImportError:
        cause = "is DBN, which needs Databento's decoder: pip install 'strikebook[databento]'"
        raise FormatError("its header", cause) from None
    data, count = file.read(), 0
    try:
        if data.startswith(_ZSTD):
            data = _unpacked(data, stored)
        decoder = databento_dbn.DBNDecoder()
        for start in range(0, len(data), 1 << 20):
            decoder.write(data[start : start + (1 << 20)])
            for record in decoder.decode():
                count += 1
                yield record
    except (databento_dbn.DBNError, OSError) as error:
        raise FormatError(f"record {count}", f"is not valid DBN: {error}") from None
    if count and decoder.buffer():
        raise FormatError(f"record {count}", "is cut short")


def _unpacked(data: bytes, stored: int) -> bytes:
    """Arrow refuses a file that is cut short, where the decoder would end without a word."""
    import pyarrow as pa

    with pa.CompressedInputStream(pa.BufferReader(data), "zstd") as stream:
        blocks, size = [], 0
        while block := stream.read(1 << 20):
            limits.BYTES.check(stored, size := size + len(block), "the file")
            blocks.append(block)
    return b"".join(blocks)


class _Names:
    """The series that each instrument's number stood for, on each day in UTC."""

    def __init__(self, metadata: Any) -> None:
        self._spans: dict[int, list[tuple[int, int, str]]] = {}
        self._known: dict[tuple[int, int], str] = {}
        for asked, intervals in metadata.mappings.items():
            for each in intervals:
                number, name = (asked, each["symbol"])[:: 1 if asked.isdecimal() else -1]
                days = (times.parse_date(str(each[end])) for end in ("start_date", "end_date"))
                if number.isdecimal():
                    self._spans.setdefault(int(number), []).append((next(days), next(days), name))

    def learn(self, record: Any) -> None:
        if name := getattr(record, "raw_symbol", None) or getattr(record, "stype_out_symbol", None):
            day = record.ts_event // times.DAY
            self._spans.setdefault(record.instrument_id, []).insert(0, (day, day + 1, name))

    def of(self, record: Any) -> str:
        number, day = key = record.instrument_id, record.ts_recv // times.DAY
        if key not in self._known:
            spans = self._spans.get(number, [])
            if (name := next((n for first, end, n in spans if first <= day < end), None)) is None:
                raise ValueError(f"has the instrument {number}, for which the file has no symbol")
            try:
                self._known[key] = format_series(spellings.read_series(name))
            except ValueError as error:
                raise ValueError(f"its symbol {name!r} {error}") from None
        return self._known[key]


def _price(billionths: int) -> int:
    price, finer = divmod(0 if billionths == _NO_PRICE else billionths, _PER_UNIT)
    if finer or not 0 <= price <= MAX_PRICE:
        raise ValueError(f"has the price {billionths / 1e9}, which no option can have")
    return price


def _quote(time: int, series: str, level: Any) -> Quote:
    bid, ask = _price(level.bid_px), _price(level.ask_px)
    return Quote(time, series, bid, level.bid_sz if bid else 0, ask, level.ask_sz if ask else 0)


def _best(time: int, series: str, quotes: list[Quote]) -> Quote:
    """Sizes are not added up, since the consolidated quote may be among them."""
    bid = max(((each.bid, each.bid_size) for each in quotes if each.bid_size), default=(0, 0))
    ask = max(((-each.ask, each.ask_size) for each in quotes if each.ask_size), default=(0, 0))
    return Quote(time, series, *bid, -ask[0], ask[1])
