"""`what-if`: a ledger's commands under other parameters, in a new ledger."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain, groupby
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from strikebook.history.exactly_once import commands_in, events_in, first_commands, new_events
from strikebook.history.sequencer import start_of_log
from strikebook.inquiry.what_if_parameters import Overrides
from strikebook.intake.checking import Spool
from strikebook.logs import layout
from strikebook.logs.base import Shard, append_all, command_batch
from strikebook.matcher.engine import Matcher
from strikebook.producers.streams.stamps import time_of
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.entries import decode_commands, decode_events, encode
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.notes import Progress
from strikebook.schemas.wire import Command, Event
from strikebook.support.progress import Meter


class Original(NamedTuple):
    """How far a shard had come, with that offset in its events, and the trades that are busted."""

    shard: Shard
    end: Progress
    offset: int
    busted: set[int]


def prepare(
    shards: Sequence[Shard],
    settings: layout.Settings,
    parameters: Mapping[str, object],
    into: Path,
    meter: Meter,
) -> list[Original]:
    """Write the new ledger's commands."""
    overrides = Overrides(parameters)
    originals = list(map(_as_it_stands, shards))
    digest = ledger_digest(each.end.digest for each in originals)
    earlier = settings.hypothetical or {"of": digest, "set": {}}
    mark = {"of": earlier["of"], "set": earlier["set"] | overrides.stated}
    edition = overrides.edition(settings.edition)
    hypothetical = layout.Settings(shards=len(shards), hypothetical=mark, edition=edition)
    # The logs are read once, into a file: a bust has to be known before its trade is reached.
    with tempfile.TemporaryFile() as file:
        spools = [Spool(file, Path(tempfile.gettempdir())) for _ in shards]
        classes: set[str] = set()
        for original, spool in zip(originals, spools, strict=True):
            with meter("Rewriting", original.end.commands) as show:
                classes |= _rewrite(original, overrides, spool, show)
        overrides.check_classes(classes)
        targets = layout.open_shards(into, hypothetical)
        for original, spool, target in zip(originals, spools, targets, strict=True):
            _write(original, spool, overrides, target)
    layout.save(into, hypothetical)  # last, so that half of it is never taken for a ledger
    return originals


def _as_it_stands(shard: Shard) -> Original:
    if (last := shard.events.last()) is None:
        return Original(shard, start_of_log(shard), 0, set())
    return Original(shard, last.note, last.end, set())


def recorded_events(shard: Shard, count: int) -> Iterator[Event]:
    for batch in new_events(shard.events.read(), 0):
        if batch.note.events > count:
            return
        yield from events_in(batch)


def corrected_trades(shard: Shard, count: int) -> dict[int, int]:
    """Returns the trade that each bust corrected, by the bust's number among the commands."""
    found = (e for e in recorded_events(shard, count) if isinstance(e, events.TradeCorrected))
    return {each.command_seq: each.trade_id for each in found if not each.carried}


def _rewrite(
    original: Original, overrides: Overrides, spool: Spool, show: Callable[[int], None]
) -> set[str]:
    """Spool the commands with the parameters set, and note the busts. Returns the classes."""
    classes: set[str] = set()
    corrected = cache(partial(corrected_trades, original.shard, original.end.events))
    for batch in first_commands(original.shard, original.end.commands):
        chunk = commands_in(batch)
        for number, each in enumerate(chunk, spool.stamps.rows + 1):
            if isinstance(each, commands.Bust) and each.last_in and number in corrected():
                each.trade_id, each.last_in = corrected()[number], None
        classes |= {each.symbol for each in chunk if isinstance(each, commands.Class)}
        original.busted.update(each.trade_id for each in chunk if isinstance(each, commands.Bust))
        spool.add([encode(overrides.apply(each)) for each in chunk])
        show(spool.stamps.rows)
    return classes


def _write(original: Original, spool: Spool, overrides: Overrides, target: Shard) -> None:
    # A load has no time, so the parameters take that of the first command that has one.
    time = next((time for rows in spool for time in map(time_of, rows) if time), 0)
    opening = overrides.opening(time) if time else []
    chunks: Iterable[list[bytes]] = spool
    if original.busted:
        chunks = map(_Busts(original, target.first_edition, opening).follow, spool)
    every = filter(None, chain([list(map(encode, opening))], chunks))
    with target.commands.writer() as writer:
        append_all(writer, map(command_batch, every), lambda _: None)


class _Busts:
    """Other fills mean other trade ids, so a bust must follow its trade, and not its number.

    The trade's counterpart is between the same orders at the same command. Where there is none, the
    bust becomes a tick. One that was rejected stays as it is, unless it would now name a trade.
    """

    def __init__(self, original: Original, edition: int, opening: list[Command]) -> None:
        self._matcher = Matcher(original.shard.number, edition)
        self._busted = original.busted
        self._command_seq = 0
        self._made: dict[int, list[events.Trade]] = {}  # by each command that made a busted one
        self._rejected: set[int] = set()  # the busts, by their commands
        self._counterparts: dict[int, int] = {}
        recorded = recorded_events(original.shard, original.end.events)
        for command_seq, answers in groupby(recorded, attrgetter("command_seq")):
            trades = []
            for event in answers:
                if isinstance(event, events.Trade):
                    trades.append(event)
                elif isinstance(event, events.Rejected) and event.command == commands.Bust.TYPE:
                    self._rejected.add(command_seq)
            if any(each.trade_id in original.busted for each in trades):
                self._made[command_seq] = trades
        for command in opening:
            self._matcher.apply(command)

    def follow(self, rows: list[bytes]) -> list[bytes]:
        return [encode(self._followed(each)) for each in decode_commands(b"".join(rows))[0]]

    def _followed(self, command: Command) -> Command:
        self._command_seq += 1
        is_matching = bool(self._made or self._rejected)  # else all that it could tell is known
        if isinstance(command, commands.Bust):
            if is_matching:  # the trade may be that of an auction which ends just before it
                self._matcher.fire_timers(command.time)
                self._pair()
            command = self._redirected(command)
        if is_matching:
            self._matcher.apply(command)
            self._pair()
        return command

    def _redirected(self, bust: commands.Bust) -> Command:
        was_rejected = self._command_seq in self._rejected
        self._rejected.discard(self._command_seq)
        if (trade_id := self._counterparts.get(bust.trade_id)) is not None:
            bust.trade_id = trade_id
        elif not was_rejected or bust.last_in or self._matcher.queries.has_trade(bust.trade_id):
            return commands.Tick(time=bust.time)
        return bust

    def _pair(self) -> None:
        entries, made = self._matcher.drain(), self._made.pop(self._command_seq, [])
        answers = decode_events(entries)[0] if made else []
        trades = [event for event in answers if isinstance(event, events.Trade)]
        paired: set[int] = set()
        for original in (each for each in made if each.trade_id in self._busted):
            found = counterpart(original, made, trades)
            if found is not None and found.trade_id not in paired:
                self._counterparts[original.trade_id] = found.trade_id
                paired.add(found.trade_id)


def counterpart(
    original: events.Trade, recorded: list[events.Trade], others: list[events.Trade]
) -> events.Trade | None:
    """Which of `others` stands for `original`, that is one of the trades `recorded` in their place.

    Two orders can trade with each other several times at once, as in an auction.
    """
    was, now = (
        [t for t in each if _parties(t) == _parties(original)] for each in (recorded, others)
    )
    if len(was) == len(now):
        return now[was.index(original)]
    return max(
        now,
        key=lambda t: (t.price == original.price, t.tier is original.tier, t.qty == original.qty),
        default=None,
    )


def _parties(trade: events.Trade) -> tuple[str | None, ...]:
    return trade.series, trade.buy_member, trade.buy_id, trade.sell_member, trade.sell_id
