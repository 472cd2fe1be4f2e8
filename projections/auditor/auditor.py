"""Reads one shard's events in order, and hands each to the checks that it concerns."""

from typing import final

from strikebook.projections.auditor import missed
from strikebook.projections.auditor.books import UNLIMITED, Book, Entry
from strikebook.projections.auditor.findings import Breach, Execution, Findings
from strikebook.projections.auditor.lives import Lives
from strikebook.projections.auditor.meetings import Meetings
from strikebook.projections.auditor.packages import Package
from strikebook.projections.auditor.priority import Priority
from strikebook.projections.auditor.protections import Protections
from strikebook.projections.auditor.replica import Replica
from strikebook.projections.auditor.shares import Shares
from strikebook.projections.auditor.terms import Terms
from strikebook.schemas.entries import skip_lead
from strikebook.schemas.errors import VerificationError
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Capacity, Mechanism, Place, Side, Tier
from strikebook.schemas.wire import Event, Reader


@final
class Auditor:
    """An audit starts at the log's first event, or at the state that a close carries."""

    def __init__(self) -> None:
        self.trades = 0
        self.edition: int | None = None  # the last that the events have named
        self._findings = Findings()
        self._last: Event | None = None
        self._package: Package | None = None
        self._turn: object = None  # the order that is trading, or a rotation's first trade
        self._counted: object = None  # the same, but an order's least size is all one turn
        self._lives = Lives(self._findings)
        self._replaced: Entry | None = None  # a marked order, until anything trades
        self._start_afresh()

    def read_entries(self, entries: bytes) -> None:
        """Decodes one event at a time, so that each is read while it is still in the cache."""
        reader = Reader(entries)
        while reader.position < reader.size:
            skip_lead(reader)
            self.read(events.read_event(reader))

    def read(self, event: Event) -> None:
        last = self._last
        if last is not None and (last.command_seq != event.command_seq or last.time != event.time):
            self._end_step(last)
        self._last, self.replica.now = event, event.time
        try:
            if isinstance(event, events.Trade):
                self._trade(event)
            elif isinstance(event, events.Package):
                self._begin_package(event)
            else:
                if self._turn is not None:
                    self._end_turn()
                self._follow(event)
        except KeyError as error:
            raise VerificationError(
                f"event {event.seq}, {event.TYPE}, names {error}, which no earlier event gave"
            ) from None

    def finish(self) -> list[Breach]:
        """Returns the breaches, once the last event of a command has been read."""
        if self._last is not None:
            self._end_step(self._last)
        return sorted(self._findings.breaches, key=_seq)

    def _start_afresh(self) -> None:
        self.replica = Replica()
        self._priority = Priority(self.replica, self._findings)
        self._terms = Terms(self.replica, self._findings)
        self._protections = Protections(self._findings)
        self._shares = Shares(self.replica, self._findings)
        self._meetings = Meetings(self.replica, self._findings)

    def _end_step(self, last: Event) -> None:
        if self._turn is not None:
            self._end_turn()
        if self._terms.is_unfinished():
            self._terms.end_turn(is_the_last=True)
        self._protections.end_step()
        self._meetings.end_step()
        self._lives.end_step()
        replica = self.replica
        if replica.has_arrivals():
            missed.check_guarantees(replica, self._findings, last)
            replica.end_step()
        missed.check_books(replica, self._findings, last)
        replica.step += 1
        self._replaced = None

    def _end_turn(self) -> None:
        self._end_package()
        self._priority.end_turn()
        self._terms.end_turn(is_the_last=False)
        self._shares.end_turn()
        self._turn = None

    def _follow(self, event: Event) -> None:
        replica, findings = self.replica, self._findings
        if isinstance(event, (events.TopOfBook, events.AwayQuoted, events.LeggingOrder)):
            replica.follow(event)
        elif isinstance(event, (events.Accepted, events.Quoted)):
            replica.follow(event)
            if isinstance(event, events.Accepted):
                self._lives.check_entry(event, replica.orders[event.order_id])
            if self._protections.is_blocking():
                for entry in replica.arrivals():
                    if entry.id is None or entry.order_id == getattr(event, "order_id", None):
                        self._protections.check_entry(event, entry)
        elif isinstance(event, events.CarriedCounters):
            self._lives.follow(replica, event)
            self._start_afresh()
            self.replica.follow(event)
        else:
            if isinstance(event, events.Cancelled):
                missed.check_cancel(replica, findings, event)
            elif isinstance(event, events.Elected):
                missed.check_election(replica, findings, event)
            elif isinstance(event, events.Rejected):
                missed.check_reject(replica, findings, event)
            elif isinstance(event, events.EditionSet):
                self.edition = event.edition
            self._lives.follow(replica, event)
            replica.follow(event)
            self._follow_direction(event)
            if isinstance(event, (events.Exposed, events.ExposureEnded)):
                self._meetings.follow(event)
            self._protections.follow(event)

    def _follow_direction(self, event: Event) -> None:
        orders = self.replica.orders
        if isinstance(event, events.Directed):
            order = orders[event.order_id]
            order.guarantee, order.guaranteed_qty = event, event.guarantee_qty
        elif isinstance(event, events.Released):
            self._release(orders[event.order_id], event)
        elif isinstance(event, events.Routed):
            orders[event.order_id].guaranteed_qty, orders[event.order_id].last = 0, None
        elif isinstance(event, events.Exposed):
            order, self._replaced = orders[event.order_id], None
            if order.guarantee is not None and event.mechanism is Mechanism.BROADCAST:
                order.last = order.guarantee.maker
        elif isinstance(event, events.Replaced) and not event.kept_priority:
            order = orders[event.order_id]
            order.guaranteed_qty, order.last = 0, None
            self._replaced = order if order.is_marked else None

    def _release(self, order: Entry, event: events.Released) -> None:
        """The bar on the maker begins here, though its event comes once the order rests."""
        facing, order.last = order.ladder.other(), event.maker
        will_rest = (
            not order.is_immediate() and order.value != UNLIMITED and not order.guaranteed_qty
        )
        if will_rest and order.value + max(facing.shown(), facing.away) < 0:
            order.ladder.book.bars.append(
                events.MakerBarred(
                    order_id=order.order_id, maker=event.maker, deadline=event.time + 1, rule=""
                )
            )

    def _begin_package(self, event: events.Package) -> None:
        self._end_package()
        replica, book = self.replica, self.replica.book(event.venue, event.strategy)
        buyer = seller = None
        if event.buy_member is not None:
            buyer = self._party(book, Side.BUY, event.buy_member, event.buy_order_id)
        if event.sell_member is not None:
            seller = self._party(book, Side.SELL, event.sell_member, event.sell_order_id)
        self._package = Package(event, book, buyer, seller)
        replica.note_change(book)

    def _end_package(self) -> None:
        if self._package is not None:
            self._package.check(self._findings)
            self._package = None

    def _trade(self, trade: events.Trade) -> None:
        self.trades += 1
        package = self._package
        if package is not None and trade.package_id != package.event.package_id:
            self._end_package()
            package = None
        if package is None:
            self._trade_in_a_series(trade, None)
            return
        package.trades.append(trade)
        whole = package.buyer or package.seller
        assert whole is not None
        if package.execution is None and trade.tier is Tier.LEGGING:
            self._trade_in_a_series(trade, whole)  # the turn is the single order's
            self._fill_package(package, trade, whole, self._turn)
            return
        if package.execution is None:
            # Every strategy buys its first leg, so the trade's aggressor is the package's.
            taker = (package.seller if trade.aggressor is Side.SELL else None) or whole
            self._fill_package(package, trade, taker, taker)
        if not package.is_between_complex_orders():
            self._trade_in_a_series(trade, whole)

    def _fill_package(
        self, package: Package, first: events.Trade, taker: Entry, turn: object
    ) -> None:
        passive = package.seller if taker is package.buyer else package.buyer
        event = package.event
        package.execution = Execution(first, package.book, event.price, event.qty, taker, passive)
        if taker is self._replaced:
            detail = "it lost its mark in a replace, and traded unexposed"
            self._findings.of_trade("exposed_order", package.execution, taker, detail)
        self._apply(package.execution, turn)

    def _trade_in_a_series(self, trade: events.Trade, whole: Entry | None) -> None:
        """`whole` is the complex order that this is a leg of, if it is one."""
        book = self.replica.book(trade.venue, trade.series)
        buyer = self._side_of(trade, book, Side.BUY, whole)
        seller = self._side_of(trade, book, Side.SELL, whole)
        taker, passive = (seller, buyer) if trade.allocated is Side.BUY else (buyer, seller)
        turn: object = taker
        if trade.aggressor is None:
            first = self._turn
            is_same = isinstance(first, events.Trade) and first.price == trade.price
            turn = first if is_same and _is_in(first, book) else trade
        elif taker is whole:
            turn = self._turn
        self._apply(Execution(trade, book, trade.price, trade.qty, taker, passive), turn)
        self.replica.note_trade(book, trade.trade_id)

    def _side_of(self, trade: events.Trade, book: Book, side: Side, whole: Entry | None) -> Entry:
        is_buy, ladder = side is Side.BUY, book.ladder(side)
        member = trade.buy_member if is_buy else trade.sell_member
        order_id = trade.buy_order_id if is_buy else trade.sell_order_id
        if trade.tier is Tier.GUARANTEE and trade.allocated is side:
            value = ladder.sign * trade.price
            stand_in = Entry(ladder, member, Capacity.MARKET_MAKER, value, trade.qty, None)
            stand_in.place = Place.GONE
            return stand_in
        if whole is None or order_id != whole.order_id:
            return self._party(book, side, member, order_id)
        return whole

    def _party(self, book: Book, side: Side, member: str, order_id: int | None) -> Entry:
        return (
            book.ladder(side).quotes[member] if order_id is None else self.replica.orders[order_id]
        )

    def _apply(self, execution: Execution, turn: object) -> None:
        replica = self.replica
        if turn is not self._turn:
            package, self._package = self._package, None  # the package is only beginning
            self._end_turn()
            self._package, self._turn = package, turn
            self._counted = self._counted if self._terms.is_unfinished() else turn
        self._replaced = None
        passive = execution.passive
        if passive is not None and passive.place is Place.INCOMING:
            # It came to rest within the step, unless it is passing, a guest or a contra side.
            is_passing = passive.is_immediate() or passive.cannot_rest()
            is_passing = is_passing or replica.ending(execution.taker) is not None
            if not is_passing and execution.trade.tier is not Tier.CONTRA:
                replica.rest(passive)
        self._terms.check(execution)
        self._priority.check(execution)
        self._shares.check(execution)
        self._meetings.check(execution)
        for party in execution.parties():
            self._protections.count(execution, party, self._counted)
            if party.place is not Place.GONE:
                replica.fill(party, execution.qty)
        if execution.trade.tier is Tier.LEGGING and not execution.book.legs:
            legging = execution.book.ladder(execution.trade.allocated).legging
            if legging is not None:
                legging.shown -= execution.qty


def _is_in(first: object, book: Book) -> bool:
    return (
        isinstance(first, events.Trade) and first.series == book.name and first.venue is book.venue
    )


def _seq(breach: Breach) -> int:
    return breach.seq
