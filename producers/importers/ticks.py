"""`import ticks`: puts the trades and quotes of some files in order, as a tape for each day."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, groupby

from strikebook.producers.files import formats, opening
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.options import Spelling
from strikebook.producers.importers import databento
from strikebook.producers.importers.tape import (
    Cancel,
    Print,
    Quote,
    StockPrice,
    Tape,
    Tick,
    rows_of,
)
from strikebook.producers.importers.tick_tables import Cancellation, Entry, read_table
from strikebook.producers.streams.writing import Row
from strikebook.schemas.display import counted
from strikebook.schemas.errors import InputError
from strikebook.schemas.notices import about
from strikebook.schemas.values.symbols import parse_series, root_of
from strikebook.schemas.values.terms import conventional
from strikebook.schemas.values.times import new_york_date

Say = Callable[[str], None]


def import_ticks(
    paths: Sequence[str], mapped: Mapping[str, str], spelling: Spelling, say: Say
) -> Iterator[Row]:
    seen = Counter[tuple[object, ...]]()
    files = [_read(path, mapped, spelling, seen, say) for path in paths]
    # At one instant a file of quotes goes first, and otherwise rows keep their order.
    files.sort(key=lambda entries: any(isinstance(each.tick, Print) for each in entries))
    entries = [each for file in files for each in file]
    entries.sort(key=lambda each: (each.tick.time, isinstance(each.tick, Cancellation)))
    tapes = []
    for date, ticks in groupby(_with_cancels(entries, say), lambda tick: new_york_date(tick.time)):
        tape = Tape(date, ticks=list(ticks))
        tape.series = {each.series for each in tape.ticks if isinstance(each, Quote | Print)}
        symbols = {conventional(root_of(series)).symbol for series in tape.series}
        stocks = {each.series for each in tape.ticks if isinstance(each, StockPrice)}
        if unused := sorted(stocks - symbols):
            say(f"Left out the prices of {', '.join(unused)} on a day with no options on them.")
        tapes += [tape] * bool(tape.series)
    if not tapes:
        raise InputError(f"{', '.join(map(opening.name_of, paths))}: no row is of an option")
    for tape in tapes:
        yield from rows_of(tape)


def _read(
    path: str,
    mapped: Mapping[str, str],
    spelling: Spelling,
    seen: Counter[tuple[object, ...]],
    say: Say,
) -> list[Entry]:
    """`seen` counts the trades and cancels of the files before, which may overlap this one."""
    name, entries, own = opening.name_of(path), [], Counter[tuple[object, ...]]()

    def tell(notice: str) -> None:
        say(about(name, notice))

    with opening.opened(path) as file:
        if databento.is_dbn(formats.head_of(file)):
            found = databento.read_dbn(file, os.fstat(file.fileno()).st_size, tell)
        else:
            found = read_table(file, mapped, spelling, tell)
        for entry in found:
            tick = entry.tick
            if isinstance(tick, Print) and parse_series(tick.series).expiry < new_york_date(
                tick.time
            ):
                raise FormatError(entry.place, "a trade is after the series' expiry")
            if isinstance(tick, Cancellation):
                entry = entry._replace(place=f"{name}, {entry.place}")
            if isinstance(tick, Print | Cancellation):
                own[key := (type(tick), *tick[:4], entry.trade_id)] += 1
                if own[key] <= seen[key]:
                    continue
            entries.append(entry)
    if repeats := (own & seen).total():
        tell(f"repeats {counted(repeats, 'trade')} of an earlier file, and each counts once")
    seen |= own
    return entries


def _with_cancels(entries: list[Entry], say: Say) -> list[Tick]:
    """Marks each print that is cancelled, and says when it was."""
    ticks: list[Tick] = []
    unmatched: list[str] = []
    standing: dict[str, list[tuple[int, Print, str | None]]] = {}
    for tick, place, trade_id in entries:
        prints = standing.setdefault(tick.series, [])
        if isinstance(tick, Print) and tick.is_cancelled:
            # A flag is on the trade itself, unless the row repeats an earlier trade's id.
            if trade_id is None or all(trade_id != each[2] for each in prints):
                ticks += [tick, Cancel(tick.time, tick.series, tick.time)]
                continue
            tick = Cancellation(*tick[:4])
        if not isinstance(tick, Cancellation):
            if isinstance(tick, Print):
                prints.append((len(ticks), tick, trade_id))
            ticks.append(tick)
        elif (found := _cancelled(tick, trade_id, prints)) is None:
            unmatched.append(place)
        else:
            index, trade, _ = prints.pop(found)
            ticks[index] = trade._replace(is_cancelled=True)
            ticks.append(Cancel(tick.time, tick.series, trade.time))
    if unmatched:
        more = f" So do {len(unmatched) - 1:,} more rows." * (len(unmatched) > 1)
        say(f"{unmatched[0]} cancels a trade that the files do not have, and busts none.{more}")
    return ticks


def _cancelled(
    cancel: Cancellation, trade_id: str | None, prints: list[tuple[int, Print, str | None]]
) -> int | None:
    """Returns the place of the print with its id, or else of the latest with its price and size."""
    places = range(len(prints))[:: 1 if cancel.is_of_the_first else -1]
    by_id = (n for n in places if trade_id is not None and prints[n][2] == trade_id)
    alike = (
        n
        for n in places
        if cancel.price in (None, prints[n][1].price)
        and cancel.qty in (None, prints[n][1].qty)
        and (trade_id is None or cancel.price is not None)
    )
    return next(chain(by_id, alike), None)
