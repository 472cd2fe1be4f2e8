"""`import lean`: minute option data in the layout of QuantConnect's LEAN."""

import csv
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from decimal import Decimal, InvalidOperation
from operator import attrgetter
from pathlib import Path

from strikebook.producers.files import limits
from strikebook.producers.importers.tape import Print, Quote, StockPrice, Tape, rows_of
from strikebook.producers.streams.writing import Row
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated.enums import Right
from strikebook.schemas.values import prices, times
from strikebook.schemas.values.symbols import Contract, format_series, parse_root, parse_series
from strikebook.schemas.values.terms import conventional

_MEMBER = re.compile(r"_(call|put)_([0-9]+)_([0-9]{4})([0-9]{2})([0-9]{2})\.csv$", re.IGNORECASE)
_TRADE_COLUMNS = ["time", "open", "high", "low", "close", "volume"]
_QUOTE_COLUMNS = ["time"] + [
    f"{side} {name}" for side in ("bid", "ask") for name in ("open", "high", "low", "close", "size")
]
_COLUMNS = {
    "trade": _TRADE_COLUMNS,
    "quote": _QUOTE_COLUMNS,
    "openinterest": ["time", "open interest"],
}


def import_lean(data: Path, symbol: str, dates: Sequence[int]) -> Iterator[Row]:
    for date in sorted(set(dates)):
        yield from rows_of(_read_day(data, symbol, date))


def _read_day(data: Path, symbol: str, date: int) -> Tape:
    try:
        root = parse_root(re.sub(r"[./ -]", "", symbol))
    except ValueError as error:
        raise InputError(f"--symbol {symbol!r} {error}") from None
    folder, tape = _find_folder(data, symbol.lower()), Tape(date, {root})
    tape.is_index = "indexoption" in folder.resolve().parts[-4:]
    stamp = f"{times.calendar_date(date):%Y%m%d}"
    if not any(folder.glob(f"{stamp}_*.zip")):
        found = sorted({path.name[:8] for path in folder.glob("*_*.zip")})
        span = f"; it has {found[0]} to {found[-1]}" if found else ""
        raise InputError(f"{folder}: no files for {times.format_date(date)}{span}")

    def bars(kind: str) -> Iterator[tuple[str, str, list[int]]]:
        for path in sorted(folder.glob(f"{stamp}_{kind}_*.zip")):
            for name, rows in _members(path, kind):
                tape.series.add(series := _series(root, path, name))
                yield from ((series, *row) for row in rows)

    def at(milliseconds: int) -> int:
        return times.new_york_time(date, milliseconds * times.MILLISECOND)

    for series, place, (time, *_, close, volume) in bars("trade"):
        if volume and (close == 0 or parse_series(series).expiry < date):
            cause = "has no closing price" if close == 0 else "is after the series' expiry"
            raise InputError(f"{place}: a trade {cause}")
        if volume:
            tape.ticks.append(Print(at(time), series, close, volume))
    if (stock := _stock_file(folder, stamp)) is not None:
        symbol = conventional(root).symbol
        for _, rows in _members(stock, "trade"):
            tape.ticks += [StockPrice(at(row[0]), symbol, row[4]) for _, row in rows]
    for series, _, row in bars("quote"):
        bid, ask = (row[4], row[5] if row[4] else 0), (row[9], row[10] if row[9] else 0)
        tape.ticks.append(Quote(at(row[0]), series, *bid, *ask))
    # The sort is stable, so a minute's trades come before its closing quotes, as they did.
    tape.ticks.sort(key=attrgetter("time"))
    for series, _, (_, contracts) in bars("openinterest"):
        tape.open_interest.setdefault(series, contracts)
    _read_deltas(tape, root, folder.parent.parent / "universes" / folder.name / f"{stamp}.csv")
    return tape


def _stock_file(folder: Path, stamp: str) -> Path | None:
    """The stock's bars are beside the options', in equity/usa/minute for option/usa/minute."""
    *above, kind, market, resolution, symbol = ["", "", "", *folder.resolve().parts]
    path = Path(*above, "equity", market, resolution, symbol, f"{stamp}_trade.zip")
    return path if kind == "option" and path.is_file() else None


def _find_folder(data: Path, symbol: str) -> Path:
    """`data` is LEAN's data folder, or any folder on the way down to the symbol's."""
    if not data.is_dir():
        raise InputError(f"{data}: no such folder")
    parents = ["option/*/minute", "indexoption/*/minute", "*/minute", "minute"]
    folders = [path for parent in parents for path in sorted(data.glob(f"{parent}/*"))]
    for folder in [*folders, data / symbol, data.resolve()]:
        if folder.name.lower() == symbol and any(folder.glob("*_*_*.zip")):
            return folder
    found = ", ".join(sorted({folder.name.upper() for folder in folders})[:10]) or "none"
    raise InputError(f"{data}: no minute option data for {symbol.upper()}; symbols found: {found}")


def _members(path: Path, kind: str) -> Iterator[tuple[str, list[tuple[str, list[int]]]]]:
    """Each member's name, with each of its rows' place and numbers. A blank cell is zero."""
    try:
        with zipfile.ZipFile(path) as archive:
            stored, count = path.stat().st_size, 0
            size = sum(each.file_size for each in archive.infolist())
            limits.BYTES.check(stored, size, str(path))
            for name in sorted(archive.namelist()):
                if name.endswith("/") or name.startswith("__MACOSX/"):
                    continue
                text = archive.read(name).decode("utf-8-sig", "replace")
                count += max(text.count("\n"), text.count("\r"))
                limits.ROWS.check(stored, count, str(path))
                lines = enumerate(text.splitlines(), 1)
                placed = ((f"{path}, {name}, line {n}", line) for n, line in lines if line.strip())
                yield name, [(at, _numbers(line, _COLUMNS[kind], at)) for at, line in placed]
    except limits.FormatError as error:
        raise InputError(str(error)) from None
    except (OSError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path}: cannot be read: {error}") from None


def _series(root: str, path: Path, name: str) -> str:
    try:
        if (match := _MEMBER.search(name)) is None:
            raise ValueError("does not end in a right, a strike and an expiry")
        expiry = times.day_number(int(match[3]), int(match[4]), int(match[5]))
        return format_series(Contract(root, expiry, Right(match[1].lower()), int(match[2])))
    except ValueError as error:
        raise InputError(f"{path}: the name {name} {error}") from None


def _numbers(line: str, columns: list[str], place: str) -> list[int]:
    cells = line.split(",")
    if len(cells) < len(columns):
        raise InputError(f"{place}: has {len(cells)} cells, not {len(columns)}")
    numbers = []
    for column, cell in zip(columns, cells, strict=False):
        try:
            number = prices.parse_quantity(cell.strip() or "0")
            if number < 0 or (column == "time" and number * times.MILLISECOND >= times.DAY):
                raise ValueError("is out of range")
        except ValueError as error:
            raise InputError(f"{place}, field {column!r}: {cell!r} {error}") from None
        numbers.append(number)
    return numbers


def _read_deltas(tape: Tape, root: str, path: Path) -> None:
    if not path.is_file():
        return
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        reader = csv.DictReader(line.lstrip("#") for line in file)
        for row in reader:
            if not row.get("expiry") or not row.get("delta"):
                continue  # the stock's own row, or a series that the model did not price
            try:
                date = int(row["expiry"])
                expiry = times.day_number(date // 10_000, date // 100 % 100, date % 100)
                right = Right.CALL if row["right"].upper().startswith("C") else Right.PUT
                strike = prices.parse_price(row["strike"])
                series = format_series(Contract(root, expiry, right, strike))
                delta = round(Decimal(row["delta"]), prices.DELTA_PLACES)
                # A numerical model can overshoot by a hair.
                tape.deltas[series] = max(Decimal(-1), min(Decimal(1), delta))
            except (ValueError, KeyError, InvalidOperation):
                raise InputError(
                    f"{path}, line {reader.line_num}: needs an expiry, strike, right and delta"
                ) from None
