"""Generated from the .avsc files by ops/generate.py."""

from typing import ClassVar, final

from librt.strings import BytesWriter
from mypy_extensions import i64, mypyc_attr

from strikebook.schemas import wire
from strikebook.schemas.generated import enums


def _read_int_array(reader: wire.Reader) -> tuple[int, ...]:
    items: list[int] = []
    while count := reader.read_count():
        for _ in range(count):
            items.append(reader.read_int())
    return tuple(items)


def _read_long_array(reader: wire.Reader) -> tuple[int, ...]:
    items: list[int] = []
    while count := reader.read_count():
        for _ in range(count):
            items.append(reader.read_long())
    return tuple(items)


def _read_string_array(reader: wire.Reader) -> tuple[str, ...]:
    items: list[str] = []
    while count := reader.read_count():
        for _ in range(count):
            items.append(reader.read_string())
    return tuple(items)


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Accepted(wire.Event):
    """An order passed its checks."""

    TYPE: ClassVar[str] = "accepted"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "venue",
        "member",
        "id",
        "account",
        "capacity",
        "series",
        "side",
        "qty",
        "price",
        "tif",
        "preferred",
        "effect",
        "risk_group",
        "expire_date",
        "stop_price",
        "display_qty",
        "all_or_none",
        "min_qty",
        "iso",
        "do_not_route",
        "add_liquidity",
        "responds_to",
        "strategy",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        venue: enums.Venue,
        member: str,
        id: str,
        account: str,
        capacity: enums.Capacity,
        series: str,
        side: enums.Side,
        qty: int,
        price: int | None = None,
        tif: enums.TimeInForce,
        preferred: str | None = None,
        effect: enums.Effect | None = None,
        risk_group: str | None = None,
        expire_date: int | None = None,
        stop_price: int | None = None,
        display_qty: int | None = None,
        all_or_none: bool = False,
        min_qty: int | None = None,
        iso: bool = False,
        do_not_route: bool = False,
        add_liquidity: enums.AddLiquidity | None = None,
        responds_to: int | None = None,
        strategy: str | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.venue = venue
        self.member = member
        self.id = id
        self.account = account
        self.capacity = capacity
        self.series = series
        self.side = side
        self.qty = qty
        self.price = price
        self.tif = tif
        self.preferred = preferred
        self.effect = effect
        self.risk_group = risk_group
        self.expire_date = expire_date
        self.stop_price = stop_price
        self.display_qty = display_qty
        self.all_or_none = all_or_none
        self.min_qty = min_qty
        self.iso = iso
        self.do_not_route = do_not_route
        self.add_liquidity = add_liquidity
        self.responds_to = responds_to
        self.strategy = strategy

    def type_number(self) -> i64:
        return 0

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_string(out, self.account)
        enums.write_capacity(out, self.capacity)
        wire.write_string(out, self.series)
        enums.write_side(out, self.side)
        wire.write_long(out, self.qty)
        wire.write_optional_long(out, self.price)
        enums.write_time_in_force(out, self.tif)
        wire.write_optional_string(out, self.preferred)
        if self.effect is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_effect(out, self.effect)
        wire.write_optional_string(out, self.risk_group)
        if self.expire_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.expire_date)
        wire.write_optional_long(out, self.stop_price)
        wire.write_optional_long(out, self.display_qty)
        wire.write_boolean(out, self.all_or_none)
        wire.write_optional_long(out, self.min_qty)
        wire.write_boolean(out, self.iso)
        wire.write_boolean(out, self.do_not_route)
        if self.add_liquidity is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_add_liquidity(out, self.add_liquidity)
        wire.write_optional_long(out, self.responds_to)
        wire.write_optional_string(out, self.strategy)

    @staticmethod
    def read(reader: wire.Reader) -> "Accepted":
        return Accepted(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            venue=enums.read_venue(reader),
            member=reader.read_string(),
            id=reader.read_string(),
            account=reader.read_string(),
            capacity=enums.read_capacity(reader),
            series=reader.read_string(),
            side=enums.read_side(reader),
            qty=reader.read_long(),
            price=reader.read_optional_long(),
            tif=enums.read_time_in_force(reader),
            preferred=reader.read_optional_string(),
            effect=enums.read_effect(reader) if reader.read_present() else None,
            risk_group=reader.read_optional_string(),
            expire_date=reader.read_int() if reader.read_present() else None,
            stop_price=reader.read_optional_long(),
            display_qty=reader.read_optional_long(),
            all_or_none=reader.read_boolean(),
            min_qty=reader.read_optional_long(),
            iso=reader.read_boolean(),
            do_not_route=reader.read_boolean(),
            add_liquidity=enums.read_add_liquidity(reader) if reader.read_present() else None,
            responds_to=reader.read_optional_long(),
            strategy=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Rejected(wire.Event):
    """A command was refused and changed nothing."""

    TYPE: ClassVar[str] = "rejected"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "command",
        "reason",
        "rule",
        "detail",
        "stamped",
        "member",
        "id",
        "order_id",
        "venue",
        "account",
        "capacity",
        "series",
        "side",
        "qty",
        "price",
        "tif",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        command: str,
        reason: str,
        rule: str,
        detail: str | None = None,
        stamped: int | None = None,
        member: str | None = None,
        id: str | None = None,
        order_id: int | None = None,
        venue: enums.Venue | None = None,
        account: str | None = None,
        capacity: enums.Capacity | None = None,
        series: str | None = None,
        side: enums.Side | None = None,
        qty: int | None = None,
        price: int | None = None,
        tif: enums.TimeInForce | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.command = command
        self.reason = reason
        self.rule = rule
        self.detail = detail
        self.stamped = stamped
        self.member = member
        self.id = id
        self.order_id = order_id
        self.venue = venue
        self.account = account
        self.capacity = capacity
        self.series = series
        self.side = side
        self.qty = qty
        self.price = price
        self.tif = tif

    def type_number(self) -> i64:
        return 1

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.command)
        wire.write_string(out, self.reason)
        wire.write_string(out, self.rule)
        wire.write_optional_string(out, self.detail)
        wire.write_optional_long(out, self.stamped)
        wire.write_optional_string(out, self.member)
        wire.write_optional_string(out, self.id)
        wire.write_optional_long(out, self.order_id)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.account)
        if self.capacity is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_capacity(out, self.capacity)
        wire.write_optional_string(out, self.series)
        if self.side is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_side(out, self.side)
        wire.write_optional_long(out, self.qty)
        wire.write_optional_long(out, self.price)
        if self.tif is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_time_in_force(out, self.tif)

    @staticmethod
    def read(reader: wire.Reader) -> "Rejected":
        return Rejected(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            command=reader.read_string(),
            reason=reader.read_string(),
            rule=reader.read_string(),
            detail=reader.read_optional_string(),
            stamped=reader.read_optional_long(),
            member=reader.read_optional_string(),
            id=reader.read_optional_string(),
            order_id=reader.read_optional_long(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            account=reader.read_optional_string(),
            capacity=enums.read_capacity(reader) if reader.read_present() else None,
            series=reader.read_optional_string(),
            side=enums.read_side(reader) if reader.read_present() else None,
            qty=reader.read_optional_long(),
            price=reader.read_optional_long(),
            tif=enums.read_time_in_force(reader) if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Replaced(wire.Event):
    """An order was changed."""

    TYPE: ClassVar[str] = "replaced"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "member",
        "id",
        "qty",
        "price",
        "kept_priority",
        "stop_price",
        "venue",
        "risk_group",
        "strategy",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        member: str,
        id: str,
        qty: int,
        price: int | None = None,
        kept_priority: bool,
        stop_price: int | None = None,
        venue: enums.Venue,
        risk_group: str | None = None,
        strategy: str | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.member = member
        self.id = id
        self.qty = qty
        self.price = price
        self.kept_priority = kept_priority
        self.stop_price = stop_price
        self.venue = venue
        self.risk_group = risk_group
        self.strategy = strategy

    def type_number(self) -> i64:
        return 2

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_long(out, self.qty)
        wire.write_optional_long(out, self.price)
        wire.write_boolean(out, self.kept_priority)
        wire.write_optional_long(out, self.stop_price)
        enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.risk_group)
        wire.write_optional_string(out, self.strategy)

    @staticmethod
    def read(reader: wire.Reader) -> "Replaced":
        return Replaced(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            qty=reader.read_long(),
            price=reader.read_optional_long(),
            kept_priority=reader.read_boolean(),
            stop_price=reader.read_optional_long(),
            venue=enums.read_venue(reader),
            risk_group=reader.read_optional_string(),
            strategy=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Cancelled(wire.Event):
    """An order's balance was cancelled."""

    TYPE: ClassVar[str] = "cancelled"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "member",
        "id",
        "qty",
        "reason",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        member: str,
        id: str,
        qty: int,
        reason: str,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.member = member
        self.id = id
        self.qty = qty
        self.reason = reason
        self.rule = rule

    def type_number(self) -> i64:
        return 3

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_long(out, self.qty)
        wire.write_string(out, self.reason)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "Cancelled":
        return Cancelled(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            qty=reader.read_long(),
            reason=reader.read_string(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Expired(wire.Event):
    """An order's balance ran out of time."""

    TYPE: ClassVar[str] = "expired"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "member",
        "id",
        "qty",
        "reason",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        member: str,
        id: str,
        qty: int,
        reason: str,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.member = member
        self.id = id
        self.qty = qty
        self.reason = reason
        self.rule = rule

    def type_number(self) -> i64:
        return 4

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_long(out, self.qty)
        wire.write_string(out, self.reason)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "Expired":
        return Expired(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            qty=reader.read_long(),
            reason=reader.read_string(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Reinstated(wire.Event):
    """What a provisional close took off the book is back, in its old place."""

    TYPE: ClassVar[str] = "reinstated"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "venue",
        "member",
        "series",
        "side",
        "qty",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int | None = None,
        venue: enums.Venue,
        member: str,
        series: str,
        side: enums.Side,
        qty: int,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.venue = venue
        self.member = member
        self.series = series
        self.side = side
        self.qty = qty

    def type_number(self) -> i64:
        return 5

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_optional_long(out, self.order_id)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.member)
        wire.write_string(out, self.series)
        enums.write_side(out, self.side)
        wire.write_long(out, self.qty)

    @staticmethod
    def read(reader: wire.Reader) -> "Reinstated":
        return Reinstated(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_optional_long(),
            venue=enums.read_venue(reader),
            member=reader.read_string(),
            series=reader.read_string(),
            side=enums.read_side(reader),
            qty=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Quoted(wire.Event):
    """A market maker's quote was replaced."""

    TYPE: ClassVar[str] = "quoted"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "venue",
        "member",
        "series",
        "bid",
        "bid_size",
        "ask",
        "ask_size",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        venue: enums.Venue,
        member: str,
        series: str,
        bid: int | None = None,
        bid_size: int,
        ask: int | None = None,
        ask_size: int,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.venue = venue
        self.member = member
        self.series = series
        self.bid = bid
        self.bid_size = bid_size
        self.ask = ask
        self.ask_size = ask_size

    def type_number(self) -> i64:
        return 6

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.member)
        wire.write_string(out, self.series)
        wire.write_optional_long(out, self.bid)
        wire.write_long(out, self.bid_size)
        wire.write_optional_long(out, self.ask)
        wire.write_long(out, self.ask_size)

    @staticmethod
    def read(reader: wire.Reader) -> "Quoted":
        return Quoted(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            venue=enums.read_venue(reader),
            member=reader.read_string(),
            series=reader.read_string(),
            bid=reader.read_optional_long(),
            bid_size=reader.read_long(),
            ask=reader.read_optional_long(),
            ask_size=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class QuotePulled(wire.Event):
    """The exchange removed a quote, or one side of it."""

    TYPE: ClassVar[str] = "quote_pulled"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "venue",
        "member",
        "series",
        "reason",
        "rule",
        "side",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        venue: enums.Venue,
        member: str,
        series: str,
        reason: str,
        rule: str,
        side: enums.Side | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.venue = venue
        self.member = member
        self.series = series
        self.reason = reason
        self.rule = rule
        self.side = side

    def type_number(self) -> i64:
        return 7

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.member)
        wire.write_string(out, self.series)
        wire.write_string(out, self.reason)
        wire.write_string(out, self.rule)
        if self.side is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_side(out, self.side)

    @staticmethod
    def read(reader: wire.Reader) -> "QuotePulled":
        return QuotePulled(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            venue=enums.read_venue(reader),
            member=reader.read_string(),
            series=reader.read_string(),
            reason=reader.read_string(),
            rule=reader.read_string(),
            side=enums.read_side(reader) if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Trade(wire.Event):
    """A fill between two parties, with the inputs of its allocation."""

    TYPE: ClassVar[str] = "trade"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "trade_id",
        "date",
        "venue",
        "series",
        "price",
        "qty",
        "buy_order_id",
        "buy_member",
        "buy_account",
        "buy_id",
        "buy_capacity",
        "buy_risk_group",
        "sell_order_id",
        "sell_member",
        "sell_account",
        "sell_id",
        "sell_capacity",
        "sell_risk_group",
        "aggressor",
        "rule",
        "tier",
        "to_allocate",
        "own_size",
        "total_size",
        "percent",
        "package_id",
        "allocated",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        trade_id: int,
        date: int,
        venue: enums.Venue,
        series: str,
        price: int,
        qty: int,
        buy_order_id: int | None = None,
        buy_member: str,
        buy_account: str,
        buy_id: str | None = None,
        buy_capacity: enums.Capacity,
        buy_risk_group: str | None = None,
        sell_order_id: int | None = None,
        sell_member: str,
        sell_account: str,
        sell_id: str | None = None,
        sell_capacity: enums.Capacity,
        sell_risk_group: str | None = None,
        aggressor: enums.Side | None = None,
        rule: str,
        tier: enums.Tier,
        to_allocate: int,
        own_size: int,
        total_size: int,
        percent: int | None = None,
        package_id: int | None = None,
        allocated: enums.Side,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.trade_id = trade_id
        self.date = date
        self.venue = venue
        self.series = series
        self.price = price
        self.qty = qty
        self.buy_order_id = buy_order_id
        self.buy_member = buy_member
        self.buy_account = buy_account
        self.buy_id = buy_id
        self.buy_capacity = buy_capacity
        self.buy_risk_group = buy_risk_group
        self.sell_order_id = sell_order_id
        self.sell_member = sell_member
        self.sell_account = sell_account
        self.sell_id = sell_id
        self.sell_capacity = sell_capacity
        self.sell_risk_group = sell_risk_group
        self.aggressor = aggressor
        self.rule = rule
        self.tier = tier
        self.to_allocate = to_allocate
        self.own_size = own_size
        self.total_size = total_size
        self.percent = percent
        self.package_id = package_id
        self.allocated = allocated

    def type_number(self) -> i64:
        return 8

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.trade_id)
        wire.write_int(out, self.date)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.series)
        wire.write_long(out, self.price)
        wire.write_long(out, self.qty)
        wire.write_optional_long(out, self.buy_order_id)
        wire.write_string(out, self.buy_member)
        wire.write_string(out, self.buy_account)
        wire.write_optional_string(out, self.buy_id)
        enums.write_capacity(out, self.buy_capacity)
        wire.write_optional_string(out, self.buy_risk_group)
        wire.write_optional_long(out, self.sell_order_id)
        wire.write_string(out, self.sell_member)
        wire.write_string(out, self.sell_account)
        wire.write_optional_string(out, self.sell_id)
        enums.write_capacity(out, self.sell_capacity)
        wire.write_optional_string(out, self.sell_risk_group)
        if self.aggressor is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_side(out, self.aggressor)
        wire.write_string(out, self.rule)
        enums.write_tier(out, self.tier)
        wire.write_long(out, self.to_allocate)
        wire.write_long(out, self.own_size)
        wire.write_long(out, self.total_size)
        wire.write_optional_long(out, self.percent)
        wire.write_optional_long(out, self.package_id)
        enums.write_side(out, self.allocated)

    @staticmethod
    def read(reader: wire.Reader) -> "Trade":
        return Trade(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            trade_id=reader.read_long(),
            date=reader.read_int(),
            venue=enums.read_venue(reader),
            series=reader.read_string(),
            price=reader.read_long(),
            qty=reader.read_long(),
            buy_order_id=reader.read_optional_long(),
            buy_member=reader.read_string(),
            buy_account=reader.read_string(),
            buy_id=reader.read_optional_string(),
            buy_capacity=enums.read_capacity(reader),
            buy_risk_group=reader.read_optional_string(),
            sell_order_id=reader.read_optional_long(),
            sell_member=reader.read_string(),
            sell_account=reader.read_string(),
            sell_id=reader.read_optional_string(),
            sell_capacity=enums.read_capacity(reader),
            sell_risk_group=reader.read_optional_string(),
            aggressor=enums.read_side(reader) if reader.read_present() else None,
            rule=reader.read_string(),
            tier=enums.read_tier(reader),
            to_allocate=reader.read_long(),
            own_size=reader.read_long(),
            total_size=reader.read_long(),
            percent=reader.read_optional_long(),
            package_id=reader.read_optional_long(),
            allocated=enums.read_side(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class TopOfBook(wire.Event):
    """The displayed best prices or sizes changed."""

    TYPE: ClassVar[str] = "top_of_book"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "venue",
        "series",
        "bid",
        "bid_size",
        "ask",
        "ask_size",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        venue: enums.Venue,
        series: str,
        bid: int | None = None,
        bid_size: int,
        ask: int | None = None,
        ask_size: int,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.venue = venue
        self.series = series
        self.bid = bid
        self.bid_size = bid_size
        self.ask = ask
        self.ask_size = ask_size

    def type_number(self) -> i64:
        return 9

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.series)
        wire.write_optional_long(out, self.bid)
        wire.write_long(out, self.bid_size)
        wire.write_optional_long(out, self.ask)
        wire.write_long(out, self.ask_size)

    @staticmethod
    def read(reader: wire.Reader) -> "TopOfBook":
        return TopOfBook(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            venue=enums.read_venue(reader),
            series=reader.read_string(),
            bid=reader.read_optional_long(),
            bid_size=reader.read_long(),
            ask=reader.read_optional_long(),
            ask_size=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class MemberSet(wire.Event):
    """A member, as it now stands."""

    TYPE: ClassVar[str] = "member_set"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "member", "role", "carried")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        role: enums.Role,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.role = role
        self.carried = carried

    def type_number(self) -> i64:
        return 10

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        enums.write_role(out, self.role)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "MemberSet":
        return MemberSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            role=enums.read_role(reader),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AccountSet(wire.Event):
    """An account, as it now stands."""

    TYPE: ClassVar[str] = "account_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "account",
        "member",
        "name",
        "address",
        "tax_id",
        "group",
        "kind",
        "delta_hedged",
        "affiliate",
        "aggregation_unit",
        "occ_model",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        account: str,
        member: str,
        name: str | None = None,
        address: str | None = None,
        tax_id: str | None = None,
        group: str | None = None,
        kind: enums.AccountKind = enums.AccountKind.CUSTOMER,
        delta_hedged: bool = False,
        affiliate: bool = False,
        aggregation_unit: str | None = None,
        occ_model: bool = False,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.account = account
        self.member = member
        self.name = name
        self.address = address
        self.tax_id = tax_id
        self.group = group
        self.kind = kind
        self.delta_hedged = delta_hedged
        self.affiliate = affiliate
        self.aggregation_unit = aggregation_unit
        self.occ_model = occ_model
        self.carried = carried

    def type_number(self) -> i64:
        return 11

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.account)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.name)
        wire.write_optional_string(out, self.address)
        wire.write_optional_string(out, self.tax_id)
        wire.write_optional_string(out, self.group)
        enums.write_account_kind(out, self.kind)
        wire.write_boolean(out, self.delta_hedged)
        wire.write_boolean(out, self.affiliate)
        wire.write_optional_string(out, self.aggregation_unit)
        wire.write_boolean(out, self.occ_model)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "AccountSet":
        return AccountSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            account=reader.read_string(),
            member=reader.read_string(),
            name=reader.read_optional_string(),
            address=reader.read_optional_string(),
            tax_id=reader.read_optional_string(),
            group=reader.read_optional_string(),
            kind=enums.read_account_kind(reader),
            delta_hedged=reader.read_boolean(),
            affiliate=reader.read_boolean(),
            aggregation_unit=reader.read_optional_string(),
            occ_model=reader.read_boolean(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ClassSet(wire.Event):
    """A class and its rule parameters, as they now stand."""

    TYPE: ClassVar[str] = "class_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "symbol",
        "ticks",
        "tick_size",
        "pmm",
        "cmms",
        "backup_pmms",
        "position_limit",
        "report_threshold",
        "complex_allocation",
        "max_legging_legs",
        "opening_market",
        "close_time",
        "max_order_qty",
        "price_protection",
        "price_protection_amount",
        "price_protection_percent",
        "small_order_qty",
        "pmm_percent_one",
        "pmm_percent_two",
        "pmm_percent_many",
        "preferred_percent_one",
        "preferred_percent_many",
        "flash_ms",
        "limit_state_stops",
        "same_direction_legging",
        "legging_orders",
        "complex_exposure_ms",
        "auction_ms",
        "block_min_qty",
        "facilitation_min_qty",
        "solicitation_min_qty",
        "qcc_min_qty",
        "contra_percent",
        "directed_ms",
        "hedge_threshold",
        "otc_limit_multiple",
        "cash_settled",
        "index_symbol",
        "index_ratio",
        "carried",
        "allocation",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        symbol: str,
        ticks: enums.Ticks = enums.Ticks.STANDARD,
        tick_size: int | None = None,
        pmm: str | None = None,
        cmms: tuple[str, ...] = (),
        backup_pmms: tuple[str, ...] = (),
        position_limit: int = 25000,
        report_threshold: int = 200,
        complex_allocation: enums.ComplexAllocation = enums.ComplexAllocation.TIME,
        max_legging_legs: int = 2,
        opening_market: enums.OpeningMarket = enums.OpeningMarket.FIRST,
        close_time: int = 57600000000000,
        max_order_qty: int = 999999,
        price_protection: bool = True,
        price_protection_amount: int = 10000,
        price_protection_percent: int = 1,
        small_order_qty: int = 5,
        pmm_percent_one: int = 60,
        pmm_percent_two: int = 40,
        pmm_percent_many: int = 30,
        preferred_percent_one: int = 60,
        preferred_percent_many: int = 40,
        flash_ms: int = 150,
        limit_state_stops: enums.LimitStateStops = enums.LimitStateStops.HOLD,
        same_direction_legging: bool = False,
        legging_orders: bool = True,
        complex_exposure_ms: int = 1000,
        auction_ms: int = 500,
        block_min_qty: int = 50,
        facilitation_min_qty: int = 50,
        solicitation_min_qty: int = 500,
        qcc_min_qty: int = 1000,
        contra_percent: int = 40,
        directed_ms: int = 1000,
        hedge_threshold: int = 10000,
        otc_limit_multiple: int = 5,
        cash_settled: bool = False,
        index_symbol: str | None = None,
        index_ratio: int = 10000,
        carried: bool = False,
        allocation: enums.Allocation = enums.Allocation.CUSTOMER_PRO_RATA,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.symbol = symbol
        self.ticks = ticks
        self.tick_size = tick_size
        self.pmm = pmm
        self.cmms = cmms
        self.backup_pmms = backup_pmms
        self.position_limit = position_limit
        self.report_threshold = report_threshold
        self.complex_allocation = complex_allocation
        self.max_legging_legs = max_legging_legs
        self.opening_market = opening_market
        self.close_time = close_time
        self.max_order_qty = max_order_qty
        self.price_protection = price_protection
        self.price_protection_amount = price_protection_amount
        self.price_protection_percent = price_protection_percent
        self.small_order_qty = small_order_qty
        self.pmm_percent_one = pmm_percent_one
        self.pmm_percent_two = pmm_percent_two
        self.pmm_percent_many = pmm_percent_many
        self.preferred_percent_one = preferred_percent_one
        self.preferred_percent_many = preferred_percent_many
        self.flash_ms = flash_ms
        self.limit_state_stops = limit_state_stops
        self.same_direction_legging = same_direction_legging
        self.legging_orders = legging_orders
        self.complex_exposure_ms = complex_exposure_ms
        self.auction_ms = auction_ms
        self.block_min_qty = block_min_qty
        self.facilitation_min_qty = facilitation_min_qty
        self.solicitation_min_qty = solicitation_min_qty
        self.qcc_min_qty = qcc_min_qty
        self.contra_percent = contra_percent
        self.directed_ms = directed_ms
        self.hedge_threshold = hedge_threshold
        self.otc_limit_multiple = otc_limit_multiple
        self.cash_settled = cash_settled
        self.index_symbol = index_symbol
        self.index_ratio = index_ratio
        self.carried = carried
        self.allocation = allocation

    def type_number(self) -> i64:
        return 12

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.symbol)
        enums.write_ticks(out, self.ticks)
        wire.write_optional_long(out, self.tick_size)
        wire.write_optional_string(out, self.pmm)
        if self.cmms:
            wire.write_long(out, len(self.cmms))
            for cmms_item in self.cmms:
                wire.write_string(out, cmms_item)
        out.append(0)
        if self.backup_pmms:
            wire.write_long(out, len(self.backup_pmms))
            for backup_pmms_item in self.backup_pmms:
                wire.write_string(out, backup_pmms_item)
        out.append(0)
        wire.write_long(out, self.position_limit)
        wire.write_long(out, self.report_threshold)
        enums.write_complex_allocation(out, self.complex_allocation)
        wire.write_long(out, self.max_legging_legs)
        enums.write_opening_market(out, self.opening_market)
        wire.write_long(out, self.close_time)
        wire.write_long(out, self.max_order_qty)
        wire.write_boolean(out, self.price_protection)
        wire.write_long(out, self.price_protection_amount)
        wire.write_long(out, self.price_protection_percent)
        wire.write_long(out, self.small_order_qty)
        wire.write_long(out, self.pmm_percent_one)
        wire.write_long(out, self.pmm_percent_two)
        wire.write_long(out, self.pmm_percent_many)
        wire.write_long(out, self.preferred_percent_one)
        wire.write_long(out, self.preferred_percent_many)
        wire.write_long(out, self.flash_ms)
        enums.write_limit_state_stops(out, self.limit_state_stops)
        wire.write_boolean(out, self.same_direction_legging)
        wire.write_boolean(out, self.legging_orders)
        wire.write_long(out, self.complex_exposure_ms)
        wire.write_long(out, self.auction_ms)
        wire.write_long(out, self.block_min_qty)
        wire.write_long(out, self.facilitation_min_qty)
        wire.write_long(out, self.solicitation_min_qty)
        wire.write_long(out, self.qcc_min_qty)
        wire.write_long(out, self.contra_percent)
        wire.write_long(out, self.directed_ms)
        wire.write_long(out, self.hedge_threshold)
        wire.write_long(out, self.otc_limit_multiple)
        wire.write_boolean(out, self.cash_settled)
        wire.write_optional_string(out, self.index_symbol)
        wire.write_long(out, self.index_ratio)
        wire.write_boolean(out, self.carried)
        enums.write_allocation(out, self.allocation)

    @staticmethod
    def read(reader: wire.Reader) -> "ClassSet":
        return ClassSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            symbol=reader.read_string(),
            ticks=enums.read_ticks(reader),
            tick_size=reader.read_optional_long(),
            pmm=reader.read_optional_string(),
            cmms=_read_string_array(reader),
            backup_pmms=_read_string_array(reader),
            position_limit=reader.read_long(),
            report_threshold=reader.read_long(),
            complex_allocation=enums.read_complex_allocation(reader),
            max_legging_legs=reader.read_long(),
            opening_market=enums.read_opening_market(reader),
            close_time=reader.read_long(),
            max_order_qty=reader.read_long(),
            price_protection=reader.read_boolean(),
            price_protection_amount=reader.read_long(),
            price_protection_percent=reader.read_long(),
            small_order_qty=reader.read_long(),
            pmm_percent_one=reader.read_long(),
            pmm_percent_two=reader.read_long(),
            pmm_percent_many=reader.read_long(),
            preferred_percent_one=reader.read_long(),
            preferred_percent_many=reader.read_long(),
            flash_ms=reader.read_long(),
            limit_state_stops=enums.read_limit_state_stops(reader),
            same_direction_legging=reader.read_boolean(),
            legging_orders=reader.read_boolean(),
            complex_exposure_ms=reader.read_long(),
            auction_ms=reader.read_long(),
            block_min_qty=reader.read_long(),
            facilitation_min_qty=reader.read_long(),
            solicitation_min_qty=reader.read_long(),
            qcc_min_qty=reader.read_long(),
            contra_percent=reader.read_long(),
            directed_ms=reader.read_long(),
            hedge_threshold=reader.read_long(),
            otc_limit_multiple=reader.read_long(),
            cash_settled=reader.read_boolean(),
            index_symbol=reader.read_optional_string(),
            index_ratio=reader.read_long(),
            carried=reader.read_boolean(),
            allocation=enums.read_allocation(reader),
        )

    def has_added_fields(self) -> bool:
        return True


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class SeriesListed(wire.Event):
    """A series is open for trading and holding."""

    TYPE: ClassVar[str] = "series_listed"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "series",
        "symbol",
        "expiry",
        "put_call",
        "strike",
        "multiplier",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        series: str,
        symbol: str,
        expiry: int,
        put_call: enums.Right,
        strike: int,
        multiplier: int,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.series = series
        self.symbol = symbol
        self.expiry = expiry
        self.put_call = put_call
        self.strike = strike
        self.multiplier = multiplier
        self.carried = carried

    def type_number(self) -> i64:
        return 13

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.series)
        wire.write_string(out, self.symbol)
        wire.write_int(out, self.expiry)
        enums.write_right(out, self.put_call)
        wire.write_long(out, self.strike)
        wire.write_long(out, self.multiplier)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "SeriesListed":
        return SeriesListed(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            series=reader.read_string(),
            symbol=reader.read_string(),
            expiry=reader.read_int(),
            put_call=enums.read_right(reader),
            strike=reader.read_long(),
            multiplier=reader.read_long(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class DayOpened(wire.Event):
    """A trading day opened."""

    TYPE: ClassVar[str] = "day_opened"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "date")

    def __init__(self, *, seq: int = 0, time: int = 0, command_seq: int = 0, date: int) -> None:
        super().__init__(seq, time, command_seq)
        self.date = date

    def type_number(self) -> i64:
        return 14

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_int(out, self.date)

    @staticmethod
    def read(reader: wire.Reader) -> "DayOpened":
        return DayOpened(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            date=reader.read_int(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class DayClosed(wire.Event):
    """A trading day closed."""

    TYPE: ClassVar[str] = "day_closed"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "date", "provisional")

    def __init__(
        self, *, seq: int = 0, time: int = 0, command_seq: int = 0, date: int, provisional: bool
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.date = date
        self.provisional = provisional

    def type_number(self) -> i64:
        return 15

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_int(out, self.date)
        wire.write_boolean(out, self.provisional)

    @staticmethod
    def read(reader: wire.Reader) -> "DayClosed":
        return DayClosed(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            date=reader.read_int(),
            provisional=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Ticked(wire.Event):
    """The answer to a tick."""

    TYPE: ClassVar[str] = "ticked"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq")

    def __init__(self, *, seq: int = 0, time: int = 0, command_seq: int = 0) -> None:
        super().__init__(seq, time, command_seq)

    def type_number(self) -> i64:
        return 16

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)

    @staticmethod
    def read(reader: wire.Reader) -> "Ticked":
        return Ticked(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Restamped(wire.Event):
    """The command was stamped earlier than the clock, and took the clock's time."""

    TYPE: ClassVar[str] = "restamped"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "stamped")

    def __init__(self, *, seq: int = 0, time: int = 0, command_seq: int = 0, stamped: int) -> None:
        super().__init__(seq, time, command_seq)
        self.stamped = stamped

    def type_number(self) -> i64:
        return 17

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.stamped)

    @staticmethod
    def read(reader: wire.Reader) -> "Restamped":
        return Restamped(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            stamped=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class UnderlyingReported(wire.Event):
    """A market reported on an underlying security."""

    TYPE: ClassVar[str] = "underlying_reported"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "symbol",
        "state",
        "market",
        "price",
        "bid",
        "ask",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        symbol: str,
        state: enums.UnderlyingState,
        market: enums.Market,
        price: int | None = None,
        bid: int | None = None,
        ask: int | None = None,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.symbol = symbol
        self.state = state
        self.market = market
        self.price = price
        self.bid = bid
        self.ask = ask
        self.carried = carried

    def type_number(self) -> i64:
        return 18

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.symbol)
        enums.write_underlying_state(out, self.state)
        enums.write_market(out, self.market)
        wire.write_optional_long(out, self.price)
        wire.write_optional_long(out, self.bid)
        wire.write_optional_long(out, self.ask)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "UnderlyingReported":
        return UnderlyingReported(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            symbol=reader.read_string(),
            state=enums.read_underlying_state(reader),
            market=enums.read_market(reader),
            price=reader.read_optional_long(),
            bid=reader.read_optional_long(),
            ask=reader.read_optional_long(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class PhaseChanged(wire.Event):
    """A class opened, halted or closed, or a Limit or Straddle State began or ended."""

    TYPE: ClassVar[str] = "phase_changed"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "symbol",
        "phase",
        "limit_state",
        "rule",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        symbol: str,
        phase: enums.Phase,
        limit_state: bool,
        rule: str,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.symbol = symbol
        self.phase = phase
        self.limit_state = limit_state
        self.rule = rule
        self.carried = carried

    def type_number(self) -> i64:
        return 19

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.symbol)
        enums.write_phase(out, self.phase)
        wire.write_boolean(out, self.limit_state)
        wire.write_string(out, self.rule)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "PhaseChanged":
        return PhaseChanged(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            symbol=reader.read_string(),
            phase=enums.read_phase(reader),
            limit_state=reader.read_boolean(),
            rule=reader.read_string(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class PositionSet(wire.Event):
    """A holding was set."""

    TYPE: ClassVar[str] = "position_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "account",
        "series",
        "qty",
        "effective_date",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        account: str,
        series: str,
        qty: int,
        effective_date: int | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.account = account
        self.series = series
        self.qty = qty
        self.effective_date = effective_date

    def type_number(self) -> i64:
        return 20

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_long(out, self.qty)
        if self.effective_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.effective_date)

    @staticmethod
    def read(reader: wire.Reader) -> "PositionSet":
        return PositionSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_string(),
            qty=reader.read_long(),
            effective_date=reader.read_int() if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class DeltaSet(wire.Event):
    """A series' delta was given."""

    TYPE: ClassVar[str] = "delta_set"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "series", "delta")

    def __init__(
        self, *, seq: int = 0, time: int = 0, command_seq: int = 0, series: str, delta: int
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.series = series
        self.delta = delta

    def type_number(self) -> i64:
        return 21

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.series)
        wire.write_long(out, self.delta)

    @staticmethod
    def read(reader: wire.Reader) -> "DeltaSet":
        return DeltaSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            series=reader.read_string(),
            delta=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CarriedCounters(wire.Event):
    """Begins the carried state: the day and the matcher's counters."""

    TYPE: ClassVar[str] = "carried_counters"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "date",
        "day_open",
        "provisional",
        "order_id",
        "trade_id",
        "priority",
        "package_id",
        "market_halted",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        date: int,
        day_open: bool,
        provisional: bool,
        order_id: int,
        trade_id: int,
        priority: int,
        package_id: int,
        market_halted: bool,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.date = date
        self.day_open = day_open
        self.provisional = provisional
        self.order_id = order_id
        self.trade_id = trade_id
        self.priority = priority
        self.package_id = package_id
        self.market_halted = market_halted

    def type_number(self) -> i64:
        return 22

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_int(out, self.date)
        wire.write_boolean(out, self.day_open)
        wire.write_boolean(out, self.provisional)
        wire.write_long(out, self.order_id)
        wire.write_long(out, self.trade_id)
        wire.write_long(out, self.priority)
        wire.write_long(out, self.package_id)
        wire.write_boolean(out, self.market_halted)

    @staticmethod
    def read(reader: wire.Reader) -> "CarriedCounters":
        return CarriedCounters(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            date=reader.read_int(),
            day_open=reader.read_boolean(),
            provisional=reader.read_boolean(),
            order_id=reader.read_long(),
            trade_id=reader.read_long(),
            priority=reader.read_long(),
            package_id=reader.read_long(),
            market_halted=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CarriedInterest(wire.Event):
    """Carried state: a live order, or one side of a quote."""

    TYPE: ClassVar[str] = "carried_interest"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "venue",
        "member",
        "id",
        "account",
        "capacity",
        "series",
        "side",
        "price",
        "qty",
        "leaves",
        "tif",
        "preferred",
        "priority",
        "suspended",
        "place",
        "shown",
        "risk_group",
        "expire_date",
        "stop_price",
        "display_qty",
        "all_or_none",
        "min_qty",
        "iso",
        "do_not_route",
        "add_liquidity",
        "responds_to",
        "cancel_reason",
        "cancel_rule",
        "flipped",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int | None = None,
        venue: enums.Venue,
        member: str,
        id: str | None = None,
        account: str,
        capacity: enums.Capacity,
        series: str,
        side: enums.Side,
        price: int | None = None,
        qty: int,
        leaves: int,
        tif: enums.TimeInForce,
        preferred: str | None = None,
        priority: int,
        suspended: bool,
        place: enums.Place,
        shown: int,
        risk_group: str | None = None,
        expire_date: int | None = None,
        stop_price: int | None = None,
        display_qty: int | None = None,
        all_or_none: bool = False,
        min_qty: int | None = None,
        iso: bool = False,
        do_not_route: bool = False,
        add_liquidity: enums.AddLiquidity | None = None,
        responds_to: int | None = None,
        cancel_reason: str | None = None,
        cancel_rule: str | None = None,
        flipped: bool,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.venue = venue
        self.member = member
        self.id = id
        self.account = account
        self.capacity = capacity
        self.series = series
        self.side = side
        self.price = price
        self.qty = qty
        self.leaves = leaves
        self.tif = tif
        self.preferred = preferred
        self.priority = priority
        self.suspended = suspended
        self.place = place
        self.shown = shown
        self.risk_group = risk_group
        self.expire_date = expire_date
        self.stop_price = stop_price
        self.display_qty = display_qty
        self.all_or_none = all_or_none
        self.min_qty = min_qty
        self.iso = iso
        self.do_not_route = do_not_route
        self.add_liquidity = add_liquidity
        self.responds_to = responds_to
        self.cancel_reason = cancel_reason
        self.cancel_rule = cancel_rule
        self.flipped = flipped

    def type_number(self) -> i64:
        return 23

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_optional_long(out, self.order_id)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.id)
        wire.write_string(out, self.account)
        enums.write_capacity(out, self.capacity)
        wire.write_string(out, self.series)
        enums.write_side(out, self.side)
        wire.write_optional_long(out, self.price)
        wire.write_long(out, self.qty)
        wire.write_long(out, self.leaves)
        enums.write_time_in_force(out, self.tif)
        wire.write_optional_string(out, self.preferred)
        wire.write_long(out, self.priority)
        wire.write_boolean(out, self.suspended)
        enums.write_place(out, self.place)
        wire.write_long(out, self.shown)
        wire.write_optional_string(out, self.risk_group)
        if self.expire_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.expire_date)
        wire.write_optional_long(out, self.stop_price)
        wire.write_optional_long(out, self.display_qty)
        wire.write_boolean(out, self.all_or_none)
        wire.write_optional_long(out, self.min_qty)
        wire.write_boolean(out, self.iso)
        wire.write_boolean(out, self.do_not_route)
        if self.add_liquidity is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_add_liquidity(out, self.add_liquidity)
        wire.write_optional_long(out, self.responds_to)
        wire.write_optional_string(out, self.cancel_reason)
        wire.write_optional_string(out, self.cancel_rule)
        wire.write_boolean(out, self.flipped)

    @staticmethod
    def read(reader: wire.Reader) -> "CarriedInterest":
        return CarriedInterest(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_optional_long(),
            venue=enums.read_venue(reader),
            member=reader.read_string(),
            id=reader.read_optional_string(),
            account=reader.read_string(),
            capacity=enums.read_capacity(reader),
            series=reader.read_string(),
            side=enums.read_side(reader),
            price=reader.read_optional_long(),
            qty=reader.read_long(),
            leaves=reader.read_long(),
            tif=enums.read_time_in_force(reader),
            preferred=reader.read_optional_string(),
            priority=reader.read_long(),
            suspended=reader.read_boolean(),
            place=enums.read_place(reader),
            shown=reader.read_long(),
            risk_group=reader.read_optional_string(),
            expire_date=reader.read_int() if reader.read_present() else None,
            stop_price=reader.read_optional_long(),
            display_qty=reader.read_optional_long(),
            all_or_none=reader.read_boolean(),
            min_qty=reader.read_optional_long(),
            iso=reader.read_boolean(),
            do_not_route=reader.read_boolean(),
            add_liquidity=enums.read_add_liquidity(reader) if reader.read_present() else None,
            responds_to=reader.read_optional_long(),
            cancel_reason=reader.read_optional_string(),
            cancel_rule=reader.read_optional_string(),
            flipped=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CarriedTimer(wire.Event):
    """Carried state: a timer that has not fired."""

    TYPE: ClassVar[str] = "carried_timer"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "deadline",
        "kind",
        "subject",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        deadline: int,
        kind: enums.TimerKind,
        subject: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.deadline = deadline
        self.kind = kind
        self.subject = subject

    def type_number(self) -> i64:
        return 24

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.deadline)
        enums.write_timer_kind(out, self.kind)
        wire.write_string(out, self.subject)

    @staticmethod
    def read(reader: wire.Reader) -> "CarriedTimer":
        return CarriedTimer(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            deadline=reader.read_long(),
            kind=enums.read_timer_kind(reader),
            subject=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Elected(wire.Event):
    """A stop order was elected, and enters once the orders before it are done."""

    TYPE: ClassVar[str] = "elected"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "member",
        "id",
        "trigger",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        member: str,
        id: str,
        trigger: int,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.member = member
        self.id = id
        self.trigger = trigger
        self.rule = rule

    def type_number(self) -> i64:
        return 25

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_long(out, self.trigger)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "Elected":
        return Elected(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            trigger=reader.read_long(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Refilled(wire.Event):
    """A reserve order's display was refilled, and took a new place in time."""

    TYPE: ClassVar[str] = "refilled"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "order_id", "shown", "rule")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        shown: int,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.shown = shown
        self.rule = rule

    def type_number(self) -> i64:
        return 26

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_long(out, self.shown)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "Refilled":
        return Refilled(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            shown=reader.read_long(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Repriced(wire.Event):
    """An add-liquidity order was moved to a price at which it does not trade."""

    TYPE: ClassVar[str] = "repriced"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "member",
        "id",
        "price",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        member: str,
        id: str,
        price: int,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.member = member
        self.id = id
        self.price = price
        self.rule = rule

    def type_number(self) -> i64:
        return 27

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_long(out, self.price)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "Repriced":
        return Repriced(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            price=reader.read_long(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AwayQuoted(wire.Event):
    """The best bid and offer of the other exchanges changed."""

    TYPE: ClassVar[str] = "away_quoted"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "venue",
        "series",
        "bid",
        "bid_size",
        "ask",
        "ask_size",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        venue: enums.Venue,
        series: str,
        bid: int | None = None,
        bid_size: int,
        ask: int | None = None,
        ask_size: int,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.venue = venue
        self.series = series
        self.bid = bid
        self.bid_size = bid_size
        self.ask = ask
        self.ask_size = ask_size

    def type_number(self) -> i64:
        return 28

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.series)
        wire.write_optional_long(out, self.bid)
        wire.write_long(out, self.bid_size)
        wire.write_optional_long(out, self.ask)
        wire.write_long(out, self.ask_size)

    @staticmethod
    def read(reader: wire.Reader) -> "AwayQuoted":
        return AwayQuoted(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            venue=enums.read_venue(reader),
            series=reader.read_string(),
            bid=reader.read_optional_long(),
            bid_size=reader.read_long(),
            ask=reader.read_optional_long(),
            ask_size=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Exposed(wire.Event):
    """An order is open to responses until a deadline."""

    TYPE: ClassVar[str] = "exposed"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "venue",
        "member",
        "id",
        "mechanism",
        "series",
        "side",
        "qty",
        "price",
        "deadline",
        "rule",
        "carried",
        "national_bid",
        "national_ask",
        "contra_order_id",
        "auto_match",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        venue: enums.Venue,
        member: str,
        id: str,
        mechanism: enums.Mechanism,
        series: str,
        side: enums.Side,
        qty: int,
        price: int | None = None,
        deadline: int,
        rule: str,
        carried: bool = False,
        national_bid: int | None = None,
        national_ask: int | None = None,
        contra_order_id: int | None = None,
        auto_match: int | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.venue = venue
        self.member = member
        self.id = id
        self.mechanism = mechanism
        self.series = series
        self.side = side
        self.qty = qty
        self.price = price
        self.deadline = deadline
        self.rule = rule
        self.carried = carried
        self.national_bid = national_bid
        self.national_ask = national_ask
        self.contra_order_id = contra_order_id
        self.auto_match = auto_match

    def type_number(self) -> i64:
        return 29

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        enums.write_mechanism(out, self.mechanism)
        wire.write_string(out, self.series)
        enums.write_side(out, self.side)
        wire.write_long(out, self.qty)
        wire.write_optional_long(out, self.price)
        wire.write_long(out, self.deadline)
        wire.write_string(out, self.rule)
        wire.write_boolean(out, self.carried)
        wire.write_optional_long(out, self.national_bid)
        wire.write_optional_long(out, self.national_ask)
        wire.write_optional_long(out, self.contra_order_id)
        wire.write_optional_long(out, self.auto_match)

    @staticmethod
    def read(reader: wire.Reader) -> "Exposed":
        return Exposed(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            venue=enums.read_venue(reader),
            member=reader.read_string(),
            id=reader.read_string(),
            mechanism=enums.read_mechanism(reader),
            series=reader.read_string(),
            side=enums.read_side(reader),
            qty=reader.read_long(),
            price=reader.read_optional_long(),
            deadline=reader.read_long(),
            rule=reader.read_string(),
            carried=reader.read_boolean(),
            national_bid=reader.read_optional_long(),
            national_ask=reader.read_optional_long(),
            contra_order_id=reader.read_optional_long(),
            auto_match=reader.read_optional_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ExposureEnded(wire.Event):
    """An order is no longer open to responses."""

    TYPE: ClassVar[str] = "exposure_ended"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "order_id", "reason", "rule")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        reason: str,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.reason = reason
        self.rule = rule

    def type_number(self) -> i64:
        return 30

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.reason)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "ExposureEnded":
        return ExposureEnded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            reason=reader.read_string(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Routed(wire.Event):
    """An order's balance was sent to the exchange with the best price."""

    TYPE: ClassVar[str] = "routed"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "venue",
        "member",
        "id",
        "series",
        "side",
        "qty",
        "price",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        venue: enums.Venue,
        member: str,
        id: str,
        series: str,
        side: enums.Side,
        qty: int,
        price: int,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.venue = venue
        self.member = member
        self.id = id
        self.series = series
        self.side = side
        self.qty = qty
        self.price = price
        self.rule = rule

    def type_number(self) -> i64:
        return 31

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_string(out, self.series)
        enums.write_side(out, self.side)
        wire.write_long(out, self.qty)
        wire.write_long(out, self.price)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "Routed":
        return Routed(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            venue=enums.read_venue(reader),
            member=reader.read_string(),
            id=reader.read_string(),
            series=reader.read_string(),
            side=enums.read_side(reader),
            qty=reader.read_long(),
            price=reader.read_long(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelPending(wire.Event):
    """A routed order will be cancelled when its result is in."""

    TYPE: ClassVar[str] = "cancel_pending"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "member",
        "id",
        "reason",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        member: str,
        id: str,
        reason: str,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.member = member
        self.id = id
        self.reason = reason
        self.rule = rule

    def type_number(self) -> i64:
        return 32

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_string(out, self.reason)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "CancelPending":
        return CancelPending(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            reason=reader.read_string(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RouteReturned(wire.Event):
    """Another exchange answered a routed order."""

    TYPE: ClassVar[str] = "route_returned"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "member",
        "id",
        "account",
        "series",
        "side",
        "qty",
        "price",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        member: str,
        id: str,
        account: str,
        series: str,
        side: enums.Side,
        qty: int,
        price: int | None = None,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.member = member
        self.id = id
        self.account = account
        self.series = series
        self.side = side
        self.qty = qty
        self.price = price
        self.rule = rule

    def type_number(self) -> i64:
        return 33

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        enums.write_side(out, self.side)
        wire.write_long(out, self.qty)
        wire.write_optional_long(out, self.price)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "RouteReturned":
        return RouteReturned(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            account=reader.read_string(),
            series=reader.read_string(),
            side=enums.read_side(reader),
            qty=reader.read_long(),
            price=reader.read_optional_long(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class TradeCorrected(wire.Event):
    """A trade was voided or its price adjusted."""

    TYPE: ClassVar[str] = "trade_corrected"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "trade_id",
        "price",
        "rule",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        trade_id: int,
        price: int | None = None,
        rule: str,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.trade_id = trade_id
        self.price = price
        self.rule = rule
        self.carried = carried

    def type_number(self) -> i64:
        return 34

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.trade_id)
        wire.write_optional_long(out, self.price)
        wire.write_string(out, self.rule)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "TradeCorrected":
        return TradeCorrected(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            trade_id=reader.read_long(),
            price=reader.read_optional_long(),
            rule=reader.read_string(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class MarketHalted(wire.Event):
    """The whole market was halted, or that halt was lifted."""

    TYPE: ClassVar[str] = "market_halted"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "state", "rule")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        state: enums.MarketState,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.state = state
        self.rule = rule

    def type_number(self) -> i64:
        return 35

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        enums.write_market_state(out, self.state)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "MarketHalted":
        return MarketHalted(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            state=enums.read_market_state(reader),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RotationOrdered(wire.Event):
    """A rotation was ordered."""

    TYPE: ClassVar[str] = "rotation_ordered"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "symbol", "rule")

    def __init__(
        self, *, seq: int = 0, time: int = 0, command_seq: int = 0, symbol: str, rule: str
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.symbol = symbol
        self.rule = rule

    def type_number(self) -> i64:
        return 36

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.symbol)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "RotationOrdered":
        return RotationOrdered(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            symbol=reader.read_string(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ClassAdjusted(wire.Event):
    """A corporate action adjusted a class's contracts."""

    TYPE: ClassVar[str] = "class_adjusted"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "symbol", "split")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        symbol: str,
        split: int | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.symbol = symbol
        self.split = split

    def type_number(self) -> i64:
        return 37

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.symbol)
        wire.write_optional_long(out, self.split)

    @staticmethod
    def read(reader: wire.Reader) -> "ClassAdjusted":
        return ClassAdjusted(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            symbol=reader.read_string(),
            split=reader.read_optional_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class HoldingAdjusted(wire.Event):
    """A corporate action turned each contract or share into others."""

    TYPE: ClassVar[str] = "holding_adjusted"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "action_seq",
        "series",
        "new_series",
        "factor",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        action_seq: int,
        series: str,
        new_series: str,
        factor: int,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.action_seq = action_seq
        self.series = series
        self.new_series = new_series
        self.factor = factor

    def type_number(self) -> i64:
        return 38

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.action_seq)
        wire.write_string(out, self.series)
        wire.write_string(out, self.new_series)
        wire.write_long(out, self.factor)

    @staticmethod
    def read(reader: wire.Reader) -> "HoldingAdjusted":
        return HoldingAdjusted(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            action_seq=reader.read_long(),
            series=reader.read_string(),
            new_series=reader.read_string(),
            factor=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ExchangeSet(wire.Event):
    """The exchange-wide parameters, as they now stand."""

    TYPE: ClassVar[str] = "exchange_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "risk_orders",
        "risk_contracts",
        "risk_window_ms",
        "risk_window_min_ms",
        "risk_window_max_ms",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        risk_orders: int = 1000000,
        risk_contracts: int = 10000000,
        risk_window_ms: int = 1000,
        risk_window_min_ms: int = 100,
        risk_window_max_ms: int = 86400000,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.risk_orders = risk_orders
        self.risk_contracts = risk_contracts
        self.risk_window_ms = risk_window_ms
        self.risk_window_min_ms = risk_window_min_ms
        self.risk_window_max_ms = risk_window_max_ms
        self.carried = carried

    def type_number(self) -> i64:
        return 39

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.risk_orders)
        wire.write_long(out, self.risk_contracts)
        wire.write_long(out, self.risk_window_ms)
        wire.write_long(out, self.risk_window_min_ms)
        wire.write_long(out, self.risk_window_max_ms)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "ExchangeSet":
        return ExchangeSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            risk_orders=reader.read_long(),
            risk_contracts=reader.read_long(),
            risk_window_ms=reader.read_long(),
            risk_window_min_ms=reader.read_long(),
            risk_window_max_ms=reader.read_long(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RiskLimitsSet(wire.Event):
    """A counting program on one venue, as it now stands."""

    TYPE: ClassVar[str] = "risk_limits_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "risk_group",
        "venue",
        "scope",
        "cancel_all",
        "regular_orders",
        "regular_orders_ms",
        "complex_orders",
        "complex_orders_ms",
        "stock_complex_orders",
        "stock_complex_orders_ms",
        "regular_contracts",
        "regular_contracts_ms",
        "complex_contracts",
        "complex_contracts_ms",
        "carried",
        "cancel_on",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        risk_group: str | None = None,
        venue: enums.Venue,
        scope: enums.RiskScope = enums.RiskScope.VENUE,
        cancel_all: bool = False,
        regular_orders: int | None = None,
        regular_orders_ms: int | None = None,
        complex_orders: int | None = None,
        complex_orders_ms: int | None = None,
        stock_complex_orders: int | None = None,
        stock_complex_orders_ms: int | None = None,
        regular_contracts: int | None = None,
        regular_contracts_ms: int | None = None,
        complex_contracts: int | None = None,
        complex_contracts_ms: int | None = None,
        carried: bool = False,
        cancel_on: enums.Venues | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.risk_group = risk_group
        self.venue = venue
        self.scope = scope
        self.cancel_all = cancel_all
        self.regular_orders = regular_orders
        self.regular_orders_ms = regular_orders_ms
        self.complex_orders = complex_orders
        self.complex_orders_ms = complex_orders_ms
        self.stock_complex_orders = stock_complex_orders
        self.stock_complex_orders_ms = stock_complex_orders_ms
        self.regular_contracts = regular_contracts
        self.regular_contracts_ms = regular_contracts_ms
        self.complex_contracts = complex_contracts
        self.complex_contracts_ms = complex_contracts_ms
        self.carried = carried
        self.cancel_on = cancel_on

    def type_number(self) -> i64:
        return 40

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.risk_group)
        enums.write_venue(out, self.venue)
        enums.write_risk_scope(out, self.scope)
        wire.write_boolean(out, self.cancel_all)
        wire.write_optional_long(out, self.regular_orders)
        wire.write_optional_long(out, self.regular_orders_ms)
        wire.write_optional_long(out, self.complex_orders)
        wire.write_optional_long(out, self.complex_orders_ms)
        wire.write_optional_long(out, self.stock_complex_orders)
        wire.write_optional_long(out, self.stock_complex_orders_ms)
        wire.write_optional_long(out, self.regular_contracts)
        wire.write_optional_long(out, self.regular_contracts_ms)
        wire.write_optional_long(out, self.complex_contracts)
        wire.write_optional_long(out, self.complex_contracts_ms)
        wire.write_boolean(out, self.carried)
        if self.cancel_on is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venues(out, self.cancel_on)

    @staticmethod
    def read(reader: wire.Reader) -> "RiskLimitsSet":
        return RiskLimitsSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            risk_group=reader.read_optional_string(),
            venue=enums.read_venue(reader),
            scope=enums.read_risk_scope(reader),
            cancel_all=reader.read_boolean(),
            regular_orders=reader.read_optional_long(),
            regular_orders_ms=reader.read_optional_long(),
            complex_orders=reader.read_optional_long(),
            complex_orders_ms=reader.read_optional_long(),
            stock_complex_orders=reader.read_optional_long(),
            stock_complex_orders_ms=reader.read_optional_long(),
            regular_contracts=reader.read_optional_long(),
            regular_contracts_ms=reader.read_optional_long(),
            complex_contracts=reader.read_optional_long(),
            complex_contracts_ms=reader.read_optional_long(),
            carried=reader.read_boolean(),
            cancel_on=enums.read_venues(reader) if reader.read_present() else None,
        )

    def has_added_fields(self) -> bool:
        return True


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RiskTripped(wire.Event):
    """A count exceeded its limit, so new orders are refused until a reset."""

    TYPE: ClassVar[str] = "risk_tripped"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "risk_group",
        "venue",
        "count",
        "total",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        risk_group: str | None = None,
        venue: enums.Venue,
        count: enums.RiskCount,
        total: int | None = None,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.risk_group = risk_group
        self.venue = venue
        self.count = count
        self.total = total
        self.rule = rule

    def type_number(self) -> i64:
        return 41

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.risk_group)
        enums.write_venue(out, self.venue)
        enums.write_risk_count(out, self.count)
        wire.write_optional_long(out, self.total)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "RiskTripped":
        return RiskTripped(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            risk_group=reader.read_optional_string(),
            venue=enums.read_venue(reader),
            count=enums.read_risk_count(reader),
            total=reader.read_optional_long(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RiskCleared(wire.Event):
    """A counting program was reset."""

    TYPE: ClassVar[str] = "risk_cleared"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "risk_group",
        "venue",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        risk_group: str | None = None,
        venue: enums.Venue,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.risk_group = risk_group
        self.venue = venue
        self.rule = rule

    def type_number(self) -> i64:
        return 42

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.risk_group)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "RiskCleared":
        return RiskCleared(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            risk_group=reader.read_optional_string(),
            venue=enums.read_venue(reader),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class QuoteLimitsSet(wire.Event):
    """A maker's quote protections on one venue."""

    TYPE: ClassVar[str] = "quote_limits_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "symbol",
        "book",
        "window_ms",
        "contracts",
        "percent",
        "net_contracts",
        "net_delta",
        "venue",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        symbol: str,
        book: enums.BookKind,
        window_ms: int,
        contracts: int | None = None,
        percent: int | None = None,
        net_contracts: int | None = None,
        net_delta: int | None = None,
        venue: enums.Venue,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.symbol = symbol
        self.book = book
        self.window_ms = window_ms
        self.contracts = contracts
        self.percent = percent
        self.net_contracts = net_contracts
        self.net_delta = net_delta
        self.venue = venue
        self.carried = carried

    def type_number(self) -> i64:
        return 43

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_string(out, self.symbol)
        enums.write_book_kind(out, self.book)
        wire.write_long(out, self.window_ms)
        wire.write_optional_long(out, self.contracts)
        wire.write_optional_long(out, self.percent)
        wire.write_optional_long(out, self.net_contracts)
        wire.write_optional_long(out, self.net_delta)
        enums.write_venue(out, self.venue)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "QuoteLimitsSet":
        return QuoteLimitsSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            symbol=reader.read_string(),
            book=enums.read_book_kind(reader),
            window_ms=reader.read_long(),
            contracts=reader.read_optional_long(),
            percent=reader.read_optional_long(),
            net_contracts=reader.read_optional_long(),
            net_delta=reader.read_optional_long(),
            venue=enums.read_venue(reader),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class QuoteLimitReached(wire.Event):
    """A maker reached a quote protection."""

    TYPE: ClassVar[str] = "quote_limit_reached"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "symbol",
        "book",
        "venue",
        "measure",
        "total",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        symbol: str,
        book: enums.BookKind,
        venue: enums.Venue,
        measure: str,
        total: int,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.symbol = symbol
        self.book = book
        self.venue = venue
        self.measure = measure
        self.total = total
        self.rule = rule

    def type_number(self) -> i64:
        return 44

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_string(out, self.symbol)
        enums.write_book_kind(out, self.book)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.measure)
        wire.write_long(out, self.total)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "QuoteLimitReached":
        return QuoteLimitReached(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            symbol=reader.read_string(),
            book=enums.read_book_kind(reader),
            venue=enums.read_venue(reader),
            measure=reader.read_string(),
            total=reader.read_long(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CarriedBook(wire.Event):
    """Carried state: what a book remembers besides its interest."""

    TYPE: ClassVar[str] = "carried_book"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "venue",
        "series",
        "last_price",
        "away_bid",
        "away_ask",
        "makers",
        "quoted",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        venue: enums.Venue,
        series: str,
        last_price: int | None = None,
        away_bid: int | None = None,
        away_ask: int | None = None,
        makers: tuple[str, ...],
        quoted: tuple[int, ...],
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.venue = venue
        self.series = series
        self.last_price = last_price
        self.away_bid = away_bid
        self.away_ask = away_ask
        self.makers = makers
        self.quoted = quoted

    def type_number(self) -> i64:
        return 45

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.series)
        wire.write_optional_long(out, self.last_price)
        wire.write_optional_long(out, self.away_bid)
        wire.write_optional_long(out, self.away_ask)
        if self.makers:
            wire.write_long(out, len(self.makers))
            for makers_item in self.makers:
                wire.write_string(out, makers_item)
        out.append(0)
        if self.quoted:
            wire.write_long(out, len(self.quoted))
            for quoted_item in self.quoted:
                wire.write_long(out, quoted_item)
        out.append(0)

    @staticmethod
    def read(reader: wire.Reader) -> "CarriedBook":
        return CarriedBook(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            venue=enums.read_venue(reader),
            series=reader.read_string(),
            last_price=reader.read_optional_long(),
            away_bid=reader.read_optional_long(),
            away_ask=reader.read_optional_long(),
            makers=_read_string_array(reader),
            quoted=_read_long_array(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CarriedRisk(wire.Event):
    """Carried state: a counting program on one venue."""

    TYPE: ClassVar[str] = "carried_risk"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "risk_group",
        "venue",
        "tripped",
        "resets",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        risk_group: str | None = None,
        venue: enums.Venue,
        tripped: enums.RiskCount | None = None,
        resets: int,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.risk_group = risk_group
        self.venue = venue
        self.tripped = tripped
        self.resets = resets

    def type_number(self) -> i64:
        return 46

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.risk_group)
        enums.write_venue(out, self.venue)
        if self.tripped is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_risk_count(out, self.tripped)
        wire.write_long(out, self.resets)

    @staticmethod
    def read(reader: wire.Reader) -> "CarriedRisk":
        return CarriedRisk(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            risk_group=reader.read_optional_string(),
            venue=enums.read_venue(reader),
            tripped=enums.read_risk_count(reader) if reader.read_present() else None,
            resets=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CarriedWindow(wire.Event):
    """Carried state: part of a rolling count of the program or protection before it."""

    TYPE: ClassVar[str] = "carried_window"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "number", "times", "amounts")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        number: int,
        times: tuple[int, ...],
        amounts: tuple[int, ...],
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.number = number
        self.times = times
        self.amounts = amounts

    def type_number(self) -> i64:
        return 47

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.number)
        if self.times:
            wire.write_long(out, len(self.times))
            for times_item in self.times:
                wire.write_long(out, times_item)
        out.append(0)
        if self.amounts:
            wire.write_long(out, len(self.amounts))
            for amounts_item in self.amounts:
                wire.write_long(out, amounts_item)
        out.append(0)

    @staticmethod
    def read(reader: wire.Reader) -> "CarriedWindow":
        return CarriedWindow(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            number=reader.read_long(),
            times=_read_long_array(reader),
            amounts=_read_long_array(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Package(wire.Event):
    """Whole strategies traded at one net price."""

    TYPE: ClassVar[str] = "package"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "package_id",
        "date",
        "venue",
        "strategy",
        "price",
        "qty",
        "contracts",
        "buy_order_id",
        "buy_member",
        "buy_id",
        "buy_risk_group",
        "sell_order_id",
        "sell_member",
        "sell_id",
        "sell_risk_group",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        package_id: int,
        date: int,
        venue: enums.Venue,
        strategy: str,
        price: int,
        qty: int,
        contracts: int,
        buy_order_id: int | None = None,
        buy_member: str | None = None,
        buy_id: str | None = None,
        buy_risk_group: str | None = None,
        sell_order_id: int | None = None,
        sell_member: str | None = None,
        sell_id: str | None = None,
        sell_risk_group: str | None = None,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.package_id = package_id
        self.date = date
        self.venue = venue
        self.strategy = strategy
        self.price = price
        self.qty = qty
        self.contracts = contracts
        self.buy_order_id = buy_order_id
        self.buy_member = buy_member
        self.buy_id = buy_id
        self.buy_risk_group = buy_risk_group
        self.sell_order_id = sell_order_id
        self.sell_member = sell_member
        self.sell_id = sell_id
        self.sell_risk_group = sell_risk_group
        self.rule = rule

    def type_number(self) -> i64:
        return 48

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.package_id)
        wire.write_int(out, self.date)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.strategy)
        wire.write_long(out, self.price)
        wire.write_long(out, self.qty)
        wire.write_long(out, self.contracts)
        wire.write_optional_long(out, self.buy_order_id)
        wire.write_optional_string(out, self.buy_member)
        wire.write_optional_string(out, self.buy_id)
        wire.write_optional_string(out, self.buy_risk_group)
        wire.write_optional_long(out, self.sell_order_id)
        wire.write_optional_string(out, self.sell_member)
        wire.write_optional_string(out, self.sell_id)
        wire.write_optional_string(out, self.sell_risk_group)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "Package":
        return Package(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            package_id=reader.read_long(),
            date=reader.read_int(),
            venue=enums.read_venue(reader),
            strategy=reader.read_string(),
            price=reader.read_long(),
            qty=reader.read_long(),
            contracts=reader.read_long(),
            buy_order_id=reader.read_optional_long(),
            buy_member=reader.read_optional_string(),
            buy_id=reader.read_optional_string(),
            buy_risk_group=reader.read_optional_string(),
            sell_order_id=reader.read_optional_long(),
            sell_member=reader.read_optional_string(),
            sell_id=reader.read_optional_string(),
            sell_risk_group=reader.read_optional_string(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LeggingOrder(wire.Event):
    """A side of a book shows a new legging order, or no longer shows one."""

    TYPE: ClassVar[str] = "legging_order"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "venue",
        "series",
        "side",
        "order_id",
        "price",
        "qty",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        venue: enums.Venue,
        series: str,
        side: enums.Side,
        order_id: int | None = None,
        price: int | None = None,
        qty: int,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.venue = venue
        self.series = series
        self.side = side
        self.order_id = order_id
        self.price = price
        self.qty = qty
        self.rule = rule

    def type_number(self) -> i64:
        return 49

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.series)
        enums.write_side(out, self.side)
        wire.write_optional_long(out, self.order_id)
        wire.write_optional_long(out, self.price)
        wire.write_long(out, self.qty)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "LeggingOrder":
        return LeggingOrder(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            venue=enums.read_venue(reader),
            series=reader.read_string(),
            side=enums.read_side(reader),
            order_id=reader.read_optional_long(),
            price=reader.read_optional_long(),
            qty=reader.read_long(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CarriedStrategy(wire.Event):
    """Carried state: a strategy that has a book."""

    TYPE: ClassVar[str] = "carried_strategy"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "venue", "strategy")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        venue: enums.Venue,
        strategy: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.venue = venue
        self.strategy = strategy

    def type_number(self) -> i64:
        return 50

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.strategy)

    @staticmethod
    def read(reader: wire.Reader) -> "CarriedStrategy":
        return CarriedStrategy(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            venue=enums.read_venue(reader),
            strategy=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class DirectedElected(wire.Event):
    """A market maker accepts Directed Orders for the rest of the day."""

    TYPE: ClassVar[str] = "directed_elected"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "member", "rule", "carried")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        rule: str,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.rule = rule
        self.carried = carried

    def type_number(self) -> i64:
        return 51

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_string(out, self.rule)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "DirectedElected":
        return DirectedElected(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            rule=reader.read_string(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Directed(wire.Event):
    """A market maker received a Directed Order, and is told who sent it."""

    TYPE: ClassVar[str] = "directed"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "member",
        "id",
        "maker",
        "guarantee_price",
        "guarantee_qty",
        "rule",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        member: str,
        id: str,
        maker: str,
        guarantee_price: int | None = None,
        guarantee_qty: int,
        rule: str,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.member = member
        self.id = id
        self.maker = maker
        self.guarantee_price = guarantee_price
        self.guarantee_qty = guarantee_qty
        self.rule = rule
        self.carried = carried

    def type_number(self) -> i64:
        return 52

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_string(out, self.maker)
        wire.write_optional_long(out, self.guarantee_price)
        wire.write_long(out, self.guarantee_qty)
        wire.write_string(out, self.rule)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "Directed":
        return Directed(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            maker=reader.read_string(),
            guarantee_price=reader.read_optional_long(),
            guarantee_qty=reader.read_long(),
            rule=reader.read_string(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Released(wire.Event):
    """A Directed Order was released to the book."""

    TYPE: ClassVar[str] = "released"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "order_id", "maker", "rule")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        maker: str,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.maker = maker
        self.rule = rule

    def type_number(self) -> i64:
        return 53

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.maker)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "Released":
        return Released(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            maker=reader.read_string(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class MakerBarred(wire.Event):
    """A maker's own orders may not trade with a Directed Order that it released."""

    TYPE: ClassVar[str] = "maker_barred"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "maker",
        "deadline",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        maker: str,
        deadline: int,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.maker = maker
        self.deadline = deadline
        self.rule = rule

    def type_number(self) -> i64:
        return 54

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.maker)
        wire.write_long(out, self.deadline)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "MakerBarred":
        return MakerBarred(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            maker=reader.read_string(),
            deadline=reader.read_long(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Flagged(wire.Event):
    """Something was accepted that surveillance should look at."""

    TYPE: ClassVar[str] = "flagged"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "venue",
        "series",
        "order_id",
        "reason",
        "rule",
        "detail",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        venue: enums.Venue,
        series: str,
        order_id: int,
        reason: str,
        rule: str,
        detail: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.venue = venue
        self.series = series
        self.order_id = order_id
        self.reason = reason
        self.rule = rule
        self.detail = detail

    def type_number(self) -> i64:
        return 55

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.series)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.reason)
        wire.write_string(out, self.rule)
        wire.write_string(out, self.detail)

    @staticmethod
    def read(reader: wire.Reader) -> "Flagged":
        return Flagged(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            venue=enums.read_venue(reader),
            series=reader.read_string(),
            order_id=reader.read_long(),
            reason=reader.read_string(),
            rule=reader.read_string(),
            detail=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AwayFilled(wire.Event):
    """A trade was made elsewhere."""

    TYPE: ClassVar[str] = "away_filled"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "account",
        "series",
        "side",
        "qty",
        "price",
        "effective_date",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        account: str,
        series: str,
        side: enums.Side,
        qty: int,
        price: int,
        effective_date: int | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.account = account
        self.series = series
        self.side = side
        self.qty = qty
        self.price = price
        self.effective_date = effective_date

    def type_number(self) -> i64:
        return 56

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        enums.write_side(out, self.side)
        wire.write_long(out, self.qty)
        wire.write_long(out, self.price)
        if self.effective_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.effective_date)

    @staticmethod
    def read(reader: wire.Reader) -> "AwayFilled":
        return AwayFilled(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_string(),
            side=enums.read_side(reader),
            qty=reader.read_long(),
            price=reader.read_long(),
            effective_date=reader.read_int() if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Exercised(wire.Event):
    """Contracts were exercised or assigned."""

    TYPE: ClassVar[str] = "exercised"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "account",
        "series",
        "symbol",
        "qty",
        "is_assignment",
        "delivers",
        "effective_date",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        account: str,
        series: str,
        symbol: str,
        qty: int,
        is_assignment: bool,
        delivers: bool,
        effective_date: int,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.account = account
        self.series = series
        self.symbol = symbol
        self.qty = qty
        self.is_assignment = is_assignment
        self.delivers = delivers
        self.effective_date = effective_date

    def type_number(self) -> i64:
        return 57

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_string(out, self.symbol)
        wire.write_long(out, self.qty)
        wire.write_boolean(out, self.is_assignment)
        wire.write_boolean(out, self.delivers)
        wire.write_int(out, self.effective_date)

    @staticmethod
    def read(reader: wire.Reader) -> "Exercised":
        return Exercised(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_string(),
            symbol=reader.read_string(),
            qty=reader.read_long(),
            is_assignment=reader.read_boolean(),
            delivers=reader.read_boolean(),
            effective_date=reader.read_int(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OtcPositionSet(wire.Event):
    """A holding of OTC options was set."""

    TYPE: ClassVar[str] = "otc_position_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "account",
        "series",
        "symbol",
        "expiry",
        "put_call",
        "qty",
        "delta",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        account: str,
        series: str,
        symbol: str,
        expiry: int,
        put_call: enums.Right,
        qty: int,
        delta: int | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.account = account
        self.series = series
        self.symbol = symbol
        self.expiry = expiry
        self.put_call = put_call
        self.qty = qty
        self.delta = delta

    def type_number(self) -> i64:
        return 58

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_string(out, self.symbol)
        wire.write_int(out, self.expiry)
        enums.write_right(out, self.put_call)
        wire.write_long(out, self.qty)
        wire.write_optional_long(out, self.delta)

    @staticmethod
    def read(reader: wire.Reader) -> "OtcPositionSet":
        return OtcPositionSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_string(),
            symbol=reader.read_string(),
            expiry=reader.read_int(),
            put_call=enums.read_right(reader),
            qty=reader.read_long(),
            delta=reader.read_optional_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AccountLoaded(wire.Event):
    """A row of a file of accounts arrived."""

    TYPE: ClassVar[str] = "account_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "account",
        "date",
        "member",
        "name",
        "address",
        "tax_id",
        "group",
        "kind",
        "delta_hedged",
        "affiliate",
        "aggregation_unit",
        "occ_model",
        "address2",
        "city",
        "state",
        "postcode",
        "country",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        account: str,
        date: int | None = None,
        member: str | None = None,
        name: str | None = None,
        address: str | None = None,
        tax_id: str | None = None,
        group: str | None = None,
        kind: enums.AccountKind | None = None,
        delta_hedged: bool | None = None,
        affiliate: bool | None = None,
        aggregation_unit: str | None = None,
        occ_model: bool | None = None,
        address2: str | None = None,
        city: str | None = None,
        state: str | None = None,
        postcode: str | None = None,
        country: str | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.account = account
        self.date = date
        self.member = member
        self.name = name
        self.address = address
        self.tax_id = tax_id
        self.group = group
        self.kind = kind
        self.delta_hedged = delta_hedged
        self.affiliate = affiliate
        self.aggregation_unit = aggregation_unit
        self.occ_model = occ_model
        self.address2 = address2
        self.city = city
        self.state = state
        self.postcode = postcode
        self.country = country

    def type_number(self) -> i64:
        return 59

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_string(out, self.account)
        if self.date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.date)
        wire.write_optional_string(out, self.member)
        wire.write_optional_string(out, self.name)
        wire.write_optional_string(out, self.address)
        wire.write_optional_string(out, self.tax_id)
        wire.write_optional_string(out, self.group)
        if self.kind is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_account_kind(out, self.kind)
        if self.delta_hedged is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_boolean(out, self.delta_hedged)
        if self.affiliate is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_boolean(out, self.affiliate)
        wire.write_optional_string(out, self.aggregation_unit)
        if self.occ_model is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_boolean(out, self.occ_model)
        wire.write_optional_string(out, self.address2)
        wire.write_optional_string(out, self.city)
        wire.write_optional_string(out, self.state)
        wire.write_optional_string(out, self.postcode)
        wire.write_optional_string(out, self.country)

    @staticmethod
    def read(reader: wire.Reader) -> "AccountLoaded":
        return AccountLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            account=reader.read_string(),
            date=reader.read_int() if reader.read_present() else None,
            member=reader.read_optional_string(),
            name=reader.read_optional_string(),
            address=reader.read_optional_string(),
            tax_id=reader.read_optional_string(),
            group=reader.read_optional_string(),
            kind=enums.read_account_kind(reader) if reader.read_present() else None,
            delta_hedged=reader.read_boolean() if reader.read_present() else None,
            affiliate=reader.read_boolean() if reader.read_present() else None,
            aggregation_unit=reader.read_optional_string(),
            occ_model=reader.read_boolean() if reader.read_present() else None,
            address2=reader.read_optional_string(),
            city=reader.read_optional_string(),
            state=reader.read_optional_string(),
            postcode=reader.read_optional_string(),
            country=reader.read_optional_string(),
        )

    def has_added_fields(self) -> bool:
        return True


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class HoldingLoaded(wire.Event):
    """A row of a statement arrived."""

    TYPE: ClassVar[str] = "holding_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "date",
        "account",
        "series",
        "qty",
        "otc",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        date: int,
        account: str,
        series: str,
        qty: int,
        otc: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.date = date
        self.account = account
        self.series = series
        self.qty = qty
        self.otc = otc

    def type_number(self) -> i64:
        return 60

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_int(out, self.date)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_long(out, self.qty)
        wire.write_boolean(out, self.otc)

    @staticmethod
    def read(reader: wire.Reader) -> "HoldingLoaded":
        return HoldingLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int(),
            account=reader.read_string(),
            series=reader.read_string(),
            qty=reader.read_long(),
            otc=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class FillLoaded(wire.Event):
    """A row of a file of fills arrived."""

    TYPE: ClassVar[str] = "fill_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "date",
        "account",
        "series",
        "qty",
        "action",
        "is_reversal",
        "delivers",
        "filled",
        "price",
        "fill_id",
        "order_id",
        "booking",
        "is_rebooking",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        date: int,
        account: str,
        series: str,
        qty: int,
        action: enums.FillAction = enums.FillAction.TRADE,
        is_reversal: bool = False,
        delivers: bool = False,
        filled: int | None = None,
        price: int | None = None,
        fill_id: str | None = None,
        order_id: str | None = None,
        booking: str | None = None,
        is_rebooking: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.date = date
        self.account = account
        self.series = series
        self.qty = qty
        self.action = action
        self.is_reversal = is_reversal
        self.delivers = delivers
        self.filled = filled
        self.price = price
        self.fill_id = fill_id
        self.order_id = order_id
        self.booking = booking
        self.is_rebooking = is_rebooking

    def type_number(self) -> i64:
        return 61

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_int(out, self.date)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_long(out, self.qty)
        enums.write_fill_action(out, self.action)
        wire.write_boolean(out, self.is_reversal)
        wire.write_boolean(out, self.delivers)
        wire.write_optional_long(out, self.filled)
        wire.write_optional_long(out, self.price)
        wire.write_optional_string(out, self.fill_id)
        wire.write_optional_string(out, self.order_id)
        wire.write_optional_string(out, self.booking)
        wire.write_boolean(out, self.is_rebooking)

    @staticmethod
    def read(reader: wire.Reader) -> "FillLoaded":
        return FillLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int(),
            account=reader.read_string(),
            series=reader.read_string(),
            qty=reader.read_long(),
            action=enums.read_fill_action(reader),
            is_reversal=reader.read_boolean(),
            delivers=reader.read_boolean(),
            filled=reader.read_optional_long(),
            price=reader.read_optional_long(),
            fill_id=reader.read_optional_string(),
            order_id=reader.read_optional_string(),
            booking=reader.read_optional_string(),
            is_rebooking=reader.read_boolean(),
        )

    def has_added_fields(self) -> bool:
        return True


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class DeltaLoaded(wire.Event):
    """A row of a file of deltas arrived."""

    TYPE: ClassVar[str] = "delta_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "date",
        "series",
        "delta",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        date: int | None = None,
        series: str,
        delta: int,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.date = date
        self.series = series
        self.delta = delta

    def type_number(self) -> i64:
        return 62

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        if self.date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.date)
        wire.write_string(out, self.series)
        wire.write_long(out, self.delta)

    @staticmethod
    def read(reader: wire.Reader) -> "DeltaLoaded":
        return DeltaLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int() if reader.read_present() else None,
            series=reader.read_string(),
            delta=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Loaded(wire.Event):
    """The rows of one file came into force."""

    TYPE: ClassVar[str] = "loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "kind",
        "source",
        "file",
        "sha256",
        "rows",
        "dates",
        "fields",
        "replaces",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        kind: enums.LoadKind,
        source: str,
        file: str,
        sha256: str,
        rows: int,
        dates: tuple[int, ...],
        fields: tuple[str, ...],
        replaces: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.kind = kind
        self.source = source
        self.file = file
        self.sha256 = sha256
        self.rows = rows
        self.dates = dates
        self.fields = fields
        self.replaces = replaces

    def type_number(self) -> i64:
        return 63

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        enums.write_load_kind(out, self.kind)
        wire.write_string(out, self.source)
        wire.write_string(out, self.file)
        wire.write_string(out, self.sha256)
        wire.write_long(out, self.rows)
        if self.dates:
            wire.write_long(out, len(self.dates))
            for dates_item in self.dates:
                wire.write_int(out, dates_item)
        out.append(0)
        if self.fields:
            wire.write_long(out, len(self.fields))
            for fields_item in self.fields:
                wire.write_string(out, fields_item)
        out.append(0)
        wire.write_boolean(out, self.replaces)

    @staticmethod
    def read(reader: wire.Reader) -> "Loaded":
        return Loaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            kind=enums.read_load_kind(reader),
            source=reader.read_string(),
            file=reader.read_string(),
            sha256=reader.read_string(),
            rows=reader.read_long(),
            dates=_read_int_array(reader),
            fields=_read_string_array(reader),
            replaces=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Unloaded(wire.Event):
    """A load was withdrawn."""

    TYPE: ClassVar[str] = "unloaded"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "load")

    def __init__(self, *, seq: int = 0, time: int = 0, command_seq: int = 0, load: int) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load

    def type_number(self) -> i64:
        return 64

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)

    @staticmethod
    def read(reader: wire.Reader) -> "Unloaded":
        return Unloaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Finalized(wire.Event):
    """The reports of a day, and of all earlier days, became final."""

    TYPE: ClassVar[str] = "finalized"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "date")

    def __init__(self, *, seq: int = 0, time: int = 0, command_seq: int = 0, date: int) -> None:
        super().__init__(seq, time, command_seq)
        self.date = date

    def type_number(self) -> i64:
        return 65

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_int(out, self.date)

    @staticmethod
    def read(reader: wire.Reader) -> "Finalized":
        return Finalized(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            date=reader.read_int(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CarriedLoads(wire.Event):
    """Carried state: the loads so far, and the rows of any that is under way."""

    TYPE: ClassVar[str] = "carried_loads"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "loads",
        "revision",
        "attempts",
        "rows",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        loads: int,
        revision: int,
        attempts: tuple[int, ...],
        rows: tuple[int, ...],
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.loads = loads
        self.revision = revision
        self.attempts = attempts
        self.rows = rows

    def type_number(self) -> i64:
        return 66

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.loads)
        wire.write_long(out, self.revision)
        if self.attempts:
            wire.write_long(out, len(self.attempts))
            for attempts_item in self.attempts:
                wire.write_long(out, attempts_item)
        out.append(0)
        if self.rows:
            wire.write_long(out, len(self.rows))
            for rows_item in self.rows:
                wire.write_long(out, rows_item)
        out.append(0)

    @staticmethod
    def read(reader: wire.Reader) -> "CarriedLoads":
        return CarriedLoads(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            loads=reader.read_long(),
            revision=reader.read_long(),
            attempts=_read_long_array(reader),
            rows=_read_long_array(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class EditionSet(wire.Event):
    """The edition of the rules, as it now stands."""

    TYPE: ClassVar[str] = "edition_set"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "edition", "carried")

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        edition: int,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.edition = edition
        self.carried = carried

    def type_number(self) -> i64:
        return 67

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.edition)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "EditionSet":
        return EditionSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            edition=reader.read_long(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RootSet(wire.Event):
    """A root was given terms."""

    TYPE: ClassVar[str] = "root_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "root",
        "origin",
        "date",
        "symbol",
        "multiplier",
        "shares",
        "settlement",
        "expires",
        "also_delivers",
        "position_limit",
        "sent",
        "load",
        "line",
        "mini",
        "assumed",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        root: str,
        origin: enums.TermsOrigin,
        date: int | None = None,
        symbol: str | None = None,
        multiplier: int | None = None,
        shares: int | None = None,
        settlement: enums.Settlement | None = None,
        expires: enums.Expires | None = None,
        also_delivers: str | None = None,
        position_limit: int | None = None,
        sent: int | None = None,
        load: int | None = None,
        line: int | None = None,
        mini: bool = False,
        assumed: bool = False,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.root = root
        self.origin = origin
        self.date = date
        self.symbol = symbol
        self.multiplier = multiplier
        self.shares = shares
        self.settlement = settlement
        self.expires = expires
        self.also_delivers = also_delivers
        self.position_limit = position_limit
        self.sent = sent
        self.load = load
        self.line = line
        self.mini = mini
        self.assumed = assumed
        self.carried = carried

    def type_number(self) -> i64:
        return 68

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.root)
        enums.write_terms_origin(out, self.origin)
        if self.date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.date)
        wire.write_optional_string(out, self.symbol)
        wire.write_optional_long(out, self.multiplier)
        wire.write_optional_long(out, self.shares)
        if self.settlement is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_settlement(out, self.settlement)
        if self.expires is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_expires(out, self.expires)
        wire.write_optional_string(out, self.also_delivers)
        wire.write_optional_long(out, self.position_limit)
        if self.sent is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.sent)
        wire.write_optional_long(out, self.load)
        wire.write_optional_long(out, self.line)
        wire.write_boolean(out, self.mini)
        wire.write_boolean(out, self.assumed)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "RootSet":
        return RootSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            root=reader.read_string(),
            origin=enums.read_terms_origin(reader),
            date=reader.read_int() if reader.read_present() else None,
            symbol=reader.read_optional_string(),
            multiplier=reader.read_optional_long(),
            shares=reader.read_optional_long(),
            settlement=enums.read_settlement(reader) if reader.read_present() else None,
            expires=enums.read_expires(reader) if reader.read_present() else None,
            also_delivers=reader.read_optional_string(),
            position_limit=reader.read_optional_long(),
            sent=reader.read_int() if reader.read_present() else None,
            load=reader.read_optional_long(),
            line=reader.read_optional_long(),
            mini=reader.read_boolean(),
            assumed=reader.read_boolean(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RootsWithdrawn(wire.Event):
    """The terms that a load gave no longer hold for trading."""

    TYPE: ClassVar[str] = "roots_withdrawn"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "load")

    def __init__(self, *, seq: int = 0, time: int = 0, command_seq: int = 0, load: int) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load

    def type_number(self) -> i64:
        return 69

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)

    @staticmethod
    def read(reader: wire.Reader) -> "RootsWithdrawn":
        return RootsWithdrawn(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Reorganized(wire.Event):
    """The terms of the corporate action that class_adjusted began."""

    TYPE: ClassVar[str] = "reorganized"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "action_seq",
        "symbol",
        "split",
        "replacements",
        "multiplier",
        "factor",
        "new_symbol",
        "shares",
        "cash",
        "also_delivers",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        action_seq: int,
        symbol: str,
        split: str | None = None,
        replacements: tuple[str, ...] | None = None,
        multiplier: int | None = None,
        factor: int | None = None,
        new_symbol: str | None = None,
        shares: int | None = None,
        cash: int | None = None,
        also_delivers: str | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.action_seq = action_seq
        self.symbol = symbol
        self.split = split
        self.replacements = replacements
        self.multiplier = multiplier
        self.factor = factor
        self.new_symbol = new_symbol
        self.shares = shares
        self.cash = cash
        self.also_delivers = also_delivers

    def type_number(self) -> i64:
        return 70

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.action_seq)
        wire.write_string(out, self.symbol)
        wire.write_optional_string(out, self.split)
        if self.replacements is None:
            out.append(0)
        else:
            out.append(2)
            if self.replacements:
                wire.write_long(out, len(self.replacements))
                for replacements_item in self.replacements:
                    wire.write_string(out, replacements_item)
            out.append(0)
        wire.write_optional_long(out, self.multiplier)
        wire.write_optional_long(out, self.factor)
        wire.write_optional_string(out, self.new_symbol)
        wire.write_optional_long(out, self.shares)
        wire.write_optional_long(out, self.cash)
        wire.write_optional_string(out, self.also_delivers)

    @staticmethod
    def read(reader: wire.Reader) -> "Reorganized":
        return Reorganized(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            action_seq=reader.read_long(),
            symbol=reader.read_string(),
            split=reader.read_optional_string(),
            replacements=_read_string_array(reader) if reader.read_present() else None,
            multiplier=reader.read_optional_long(),
            factor=reader.read_optional_long(),
            new_symbol=reader.read_optional_string(),
            shares=reader.read_optional_long(),
            cash=reader.read_optional_long(),
            also_delivers=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LimitConfirmed(wire.Event):
    """A command stated the position limit that its class already had."""

    TYPE: ClassVar[str] = "limit_confirmed"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "symbol", "position_limit")

    def __init__(
        self, *, seq: int = 0, time: int = 0, command_seq: int = 0, symbol: str, position_limit: int
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.symbol = symbol
        self.position_limit = position_limit

    def type_number(self) -> i64:
        return 71

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.symbol)
        wire.write_long(out, self.position_limit)

    @staticmethod
    def read(reader: wire.Reader) -> "LimitConfirmed":
        return LimitConfirmed(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            symbol=reader.read_string(),
            position_limit=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ContractLoaded(wire.Event):
    """A row of a file of contract terms arrived."""

    TYPE: ClassVar[str] = "contract_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "date",
        "root",
        "symbol",
        "multiplier",
        "shares",
        "settlement",
        "expires",
        "also_delivers",
        "position_limit",
        "holder",
        "last_date",
        "exercise_limit",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        date: int | None = None,
        root: str,
        symbol: str | None = None,
        multiplier: int | None = None,
        shares: int | None = None,
        settlement: enums.Settlement | None = None,
        expires: enums.Expires | None = None,
        also_delivers: str | None = None,
        position_limit: int | None = None,
        holder: str | None = None,
        last_date: int | None = None,
        exercise_limit: int | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.date = date
        self.root = root
        self.symbol = symbol
        self.multiplier = multiplier
        self.shares = shares
        self.settlement = settlement
        self.expires = expires
        self.also_delivers = also_delivers
        self.position_limit = position_limit
        self.holder = holder
        self.last_date = last_date
        self.exercise_limit = exercise_limit

    def type_number(self) -> i64:
        return 72

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        if self.date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.date)
        wire.write_string(out, self.root)
        wire.write_optional_string(out, self.symbol)
        wire.write_optional_long(out, self.multiplier)
        wire.write_optional_long(out, self.shares)
        if self.settlement is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_settlement(out, self.settlement)
        if self.expires is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_expires(out, self.expires)
        wire.write_optional_string(out, self.also_delivers)
        wire.write_optional_long(out, self.position_limit)
        wire.write_optional_string(out, self.holder)
        if self.last_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.last_date)
        wire.write_optional_long(out, self.exercise_limit)

    @staticmethod
    def read(reader: wire.Reader) -> "ContractLoaded":
        return ContractLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int() if reader.read_present() else None,
            root=reader.read_string(),
            symbol=reader.read_optional_string(),
            multiplier=reader.read_optional_long(),
            shares=reader.read_optional_long(),
            settlement=enums.read_settlement(reader) if reader.read_present() else None,
            expires=enums.read_expires(reader) if reader.read_present() else None,
            also_delivers=reader.read_optional_string(),
            position_limit=reader.read_optional_long(),
            holder=reader.read_optional_string(),
            last_date=reader.read_int() if reader.read_present() else None,
            exercise_limit=reader.read_optional_long(),
        )

    def has_added_fields(self) -> bool:
        return True


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class ActionLoaded(wire.Event):
    """A row of a file of corporate actions arrived."""

    TYPE: ClassVar[str] = "action_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "date",
        "symbol",
        "split",
        "replacements",
        "multiplier",
        "factor",
        "new_symbol",
        "shares",
        "cash",
        "also_delivers",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        date: int,
        symbol: str,
        split: str | None = None,
        replacements: tuple[str, ...] | None = None,
        multiplier: int | None = None,
        factor: int | None = None,
        new_symbol: str | None = None,
        shares: int | None = None,
        cash: int | None = None,
        also_delivers: str | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.date = date
        self.symbol = symbol
        self.split = split
        self.replacements = replacements
        self.multiplier = multiplier
        self.factor = factor
        self.new_symbol = new_symbol
        self.shares = shares
        self.cash = cash
        self.also_delivers = also_delivers

    def type_number(self) -> i64:
        return 73

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_int(out, self.date)
        wire.write_string(out, self.symbol)
        wire.write_optional_string(out, self.split)
        if self.replacements is None:
            out.append(0)
        else:
            out.append(2)
            if self.replacements:
                wire.write_long(out, len(self.replacements))
                for replacements_item in self.replacements:
                    wire.write_string(out, replacements_item)
            out.append(0)
        wire.write_optional_long(out, self.multiplier)
        wire.write_optional_long(out, self.factor)
        wire.write_optional_string(out, self.new_symbol)
        wire.write_optional_long(out, self.shares)
        wire.write_optional_long(out, self.cash)
        wire.write_optional_string(out, self.also_delivers)

    @staticmethod
    def read(reader: wire.Reader) -> "ActionLoaded":
        return ActionLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int(),
            symbol=reader.read_string(),
            split=reader.read_optional_string(),
            replacements=_read_string_array(reader) if reader.read_present() else None,
            multiplier=reader.read_optional_long(),
            factor=reader.read_optional_long(),
            new_symbol=reader.read_optional_string(),
            shares=reader.read_optional_long(),
            cash=reader.read_optional_long(),
            also_delivers=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CarriedLastTrade(wire.Event):
    """Carried state: the trade that gave the last price of the book before it."""

    TYPE: ClassVar[str] = "carried_last_trade"
    FIELDS: ClassVar[tuple[str, ...]] = ("seq", "time", "command_seq", "trade_id")

    def __init__(self, *, seq: int = 0, time: int = 0, command_seq: int = 0, trade_id: int) -> None:
        super().__init__(seq, time, command_seq)
        self.trade_id = trade_id

    def type_number(self) -> i64:
        return 74

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.trade_id)

    @staticmethod
    def read(reader: wire.Reader) -> "CarriedLastTrade":
        return CarriedLastTrade(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            trade_id=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Marked(wire.Event):
    """A complex order is marked for price improvement, until it ends."""

    TYPE: ClassVar[str] = "marked"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "order_id",
        "rule",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        order_id: int,
        rule: str,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.order_id = order_id
        self.rule = rule
        self.carried = carried

    def type_number(self) -> i64:
        return 75

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.order_id)
        wire.write_string(out, self.rule)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "Marked":
        return Marked(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            order_id=reader.read_long(),
            rule=reader.read_string(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AllCancelled(wire.Event):
    """A member asked to cancel all of its interest."""

    TYPE: ClassVar[str] = "all_cancelled"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "symbol",
        "venue",
        "risk_group",
        "rule",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        symbol: str | None = None,
        venue: enums.Venue | None = None,
        risk_group: str | None = None,
        rule: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.symbol = symbol
        self.venue = venue
        self.risk_group = risk_group
        self.rule = rule

    def type_number(self) -> i64:
        return 76

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.symbol)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.risk_group)
        wire.write_string(out, self.rule)

    @staticmethod
    def read(reader: wire.Reader) -> "AllCancelled":
        return AllCancelled(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            symbol=reader.read_optional_string(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            risk_group=reader.read_optional_string(),
            rule=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class KillSwitchEngaged(wire.Event):
    """A member's new orders and quotes are refused until a reset."""

    TYPE: ClassVar[str] = "kill_switch_engaged"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "risk_group",
        "venue",
        "rule",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        risk_group: str | None = None,
        venue: enums.Venue,
        rule: str,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.risk_group = risk_group
        self.venue = venue
        self.rule = rule
        self.carried = carried

    def type_number(self) -> i64:
        return 77

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.risk_group)
        enums.write_venue(out, self.venue)
        wire.write_string(out, self.rule)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "KillSwitchEngaged":
        return KillSwitchEngaged(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            risk_group=reader.read_optional_string(),
            venue=enums.read_venue(reader),
            rule=reader.read_string(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class SpeedBumpSet(wire.Event):
    """A maker's speed bump on one venue."""

    TYPE: ClassVar[str] = "speed_bump_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "trips",
        "window_ms",
        "scope",
        "venue",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        trips: int,
        window_ms: int,
        scope: enums.RiskScope = enums.RiskScope.VENUE,
        venue: enums.Venue,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.trips = trips
        self.window_ms = window_ms
        self.scope = scope
        self.venue = venue
        self.carried = carried

    def type_number(self) -> i64:
        return 78

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        wire.write_long(out, self.trips)
        wire.write_long(out, self.window_ms)
        enums.write_risk_scope(out, self.scope)
        enums.write_venue(out, self.venue)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "SpeedBumpSet":
        return SpeedBumpSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            trips=reader.read_long(),
            window_ms=reader.read_long(),
            scope=enums.read_risk_scope(reader),
            venue=enums.read_venue(reader),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class SpeedBumpEngaged(wire.Event):
    """A maker's new quotes are refused until a reset."""

    TYPE: ClassVar[str] = "speed_bump_engaged"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "member",
        "venue",
        "total",
        "rule",
        "carried",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        member: str,
        venue: enums.Venue,
        total: int | None = None,
        rule: str,
        carried: bool = False,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.member = member
        self.venue = venue
        self.total = total
        self.rule = rule
        self.carried = carried

    def type_number(self) -> i64:
        return 79

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.member)
        enums.write_venue(out, self.venue)
        wire.write_optional_long(out, self.total)
        wire.write_string(out, self.rule)
        wire.write_boolean(out, self.carried)

    @staticmethod
    def read(reader: wire.Reader) -> "SpeedBumpEngaged":
        return SpeedBumpEngaged(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            member=reader.read_string(),
            venue=enums.read_venue(reader),
            total=reader.read_optional_long(),
            rule=reader.read_string(),
            carried=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CheckLoaded(wire.Event):
    """A file had something that was not accounted for."""

    TYPE: ClassVar[str] = "check_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "check",
        "heading",
        "date",
        "account",
        "series",
        "fill_id",
        "facts",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        check: str,
        heading: str | None = None,
        date: int | None = None,
        account: str | None = None,
        series: str | None = None,
        fill_id: str | None = None,
        facts: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.check = check
        self.heading = heading
        self.date = date
        self.account = account
        self.series = series
        self.fill_id = fill_id
        self.facts = facts

    def type_number(self) -> i64:
        return 80

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_string(out, self.check)
        wire.write_optional_string(out, self.heading)
        if self.date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.date)
        wire.write_optional_string(out, self.account)
        wire.write_optional_string(out, self.series)
        wire.write_optional_string(out, self.fill_id)
        wire.write_string(out, self.facts)

    @staticmethod
    def read(reader: wire.Reader) -> "CheckLoaded":
        return CheckLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            check=reader.read_string(),
            heading=reader.read_optional_string(),
            date=reader.read_int() if reader.read_present() else None,
            account=reader.read_optional_string(),
            series=reader.read_optional_string(),
            fill_id=reader.read_optional_string(),
            facts=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Reread(wire.Event):
    """A file had the rows of a load, and its checks took the place of that load's."""

    TYPE: ClassVar[str] = "reread"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "file",
        "sha256",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        file: str,
        sha256: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.file = file
        self.sha256 = sha256

    def type_number(self) -> i64:
        return 81

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_string(out, self.file)
        wire.write_string(out, self.sha256)

    @staticmethod
    def read(reader: wire.Reader) -> "Reread":
        return Reread(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            file=reader.read_string(),
            sha256=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class FeedSet(wire.Event):
    """A profile described a feed."""

    TYPE: ClassVar[str] = "feed_set"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "source",
        "kind",
        "daily",
        "flags",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        source: str,
        kind: enums.LoadKind,
        daily: bool,
        flags: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.source = source
        self.kind = kind
        self.daily = daily
        self.flags = flags

    def type_number(self) -> i64:
        return 82

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_string(out, self.source)
        enums.write_load_kind(out, self.kind)
        wire.write_boolean(out, self.daily)
        wire.write_string(out, self.flags)

    @staticmethod
    def read(reader: wire.Reader) -> "FeedSet":
        return FeedSet(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            source=reader.read_string(),
            kind=enums.read_load_kind(reader),
            daily=reader.read_boolean(),
            flags=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Acknowledged(wire.Event):
    """A check was closed with a reason."""

    TYPE: ClassVar[str] = "acknowledged"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "date",
        "check",
        "account",
        "series",
        "facts",
        "note",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        date: int,
        check: str,
        account: str | None = None,
        series: str | None = None,
        facts: str,
        note: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.date = date
        self.check = check
        self.account = account
        self.series = series
        self.facts = facts
        self.note = note

    def type_number(self) -> i64:
        return 83

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_int(out, self.date)
        wire.write_string(out, self.check)
        wire.write_optional_string(out, self.account)
        wire.write_optional_string(out, self.series)
        wire.write_string(out, self.facts)
        wire.write_string(out, self.note)

    @staticmethod
    def read(reader: wire.Reader) -> "Acknowledged":
        return Acknowledged(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            date=reader.read_int(),
            check=reader.read_string(),
            account=reader.read_optional_string(),
            series=reader.read_optional_string(),
            facts=reader.read_string(),
            note=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class GroupLoaded(wire.Event):
    """A row of a list of groups arrived."""

    TYPE: ClassVar[str] = "group_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "group",
        "account",
        "date",
        "last_date",
        "controller",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        group: str,
        account: str,
        date: int | None = None,
        last_date: int | None = None,
        controller: str | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.group = group
        self.account = account
        self.date = date
        self.last_date = last_date
        self.controller = controller

    def type_number(self) -> i64:
        return 84

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_string(out, self.group)
        wire.write_string(out, self.account)
        if self.date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.date)
        if self.last_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.last_date)
        wire.write_optional_string(out, self.controller)

    @staticmethod
    def read(reader: wire.Reader) -> "GroupLoaded":
        return GroupLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            group=reader.read_string(),
            account=reader.read_string(),
            date=reader.read_int() if reader.read_present() else None,
            last_date=reader.read_int() if reader.read_present() else None,
            controller=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RejectLoaded(wire.Event):
    """A row of a file of rejects arrived."""

    TYPE: ClassVar[str] = "reject_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "record",
        "date",
        "account",
        "series",
        "reason",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        record: str | None = None,
        date: int | None = None,
        account: str | None = None,
        series: str | None = None,
        reason: str | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.record = record
        self.date = date
        self.account = account
        self.series = series
        self.reason = reason

    def type_number(self) -> i64:
        return 85

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_optional_string(out, self.record)
        if self.date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.date)
        wire.write_optional_string(out, self.account)
        wire.write_optional_string(out, self.series)
        wire.write_optional_string(out, self.reason)

    @staticmethod
    def read(reader: wire.Reader) -> "RejectLoaded":
        return RejectLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            record=reader.read_optional_string(),
            date=reader.read_int() if reader.read_present() else None,
            account=reader.read_optional_string(),
            series=reader.read_optional_string(),
            reason=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OnFileLoaded(wire.Event):
    """A row of the clearing house's list arrived."""

    TYPE: ClassVar[str] = "on_file_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "account",
        "series",
        "long_qty",
        "short_qty",
        "covered_qty",
        "member",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        account: str,
        series: str,
        long_qty: int,
        short_qty: int,
        covered_qty: int | None = None,
        member: str | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.account = account
        self.series = series
        self.long_qty = long_qty
        self.short_qty = short_qty
        self.covered_qty = covered_qty
        self.member = member

    def type_number(self) -> i64:
        return 86

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_long(out, self.long_qty)
        wire.write_long(out, self.short_qty)
        wire.write_optional_long(out, self.covered_qty)
        wire.write_optional_string(out, self.member)

    @staticmethod
    def read(reader: wire.Reader) -> "OnFileLoaded":
        return OnFileLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_string(),
            long_qty=reader.read_long(),
            short_qty=reader.read_long(),
            covered_qty=reader.read_optional_long(),
            member=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RecordFiled(wire.Event):
    """A record of a filing arrived."""

    TYPE: ClassVar[str] = "record_filed"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "date",
        "attempt",
        "line",
        "record",
        "action",
        "account",
        "series",
        "side",
        "long_qty",
        "short_qty",
        "covered_qty",
        "effective_date",
        "is_on_file",
        "groups",
        "controller",
        "member",
        "kind",
        "name",
        "street",
        "address2",
        "city",
        "state",
        "postcode",
        "country",
        "tax_id",
        "flags",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        date: int,
        attempt: int,
        line: int,
        record: str | None = None,
        action: str | None = None,
        account: str,
        series: str | None = None,
        side: str | None = None,
        long_qty: int = 0,
        short_qty: int = 0,
        covered_qty: int = 0,
        effective_date: int,
        is_on_file: bool,
        groups: tuple[str, ...],
        controller: str | None = None,
        member: str,
        kind: str | None = None,
        name: str | None = None,
        street: str | None = None,
        address2: str | None = None,
        city: str | None = None,
        state: str | None = None,
        postcode: str | None = None,
        country: str | None = None,
        tax_id: str | None = None,
        flags: str | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.date = date
        self.attempt = attempt
        self.line = line
        self.record = record
        self.action = action
        self.account = account
        self.series = series
        self.side = side
        self.long_qty = long_qty
        self.short_qty = short_qty
        self.covered_qty = covered_qty
        self.effective_date = effective_date
        self.is_on_file = is_on_file
        self.groups = groups
        self.controller = controller
        self.member = member
        self.kind = kind
        self.name = name
        self.street = street
        self.address2 = address2
        self.city = city
        self.state = state
        self.postcode = postcode
        self.country = country
        self.tax_id = tax_id
        self.flags = flags

    def type_number(self) -> i64:
        return 87

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_int(out, self.date)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_optional_string(out, self.record)
        wire.write_optional_string(out, self.action)
        wire.write_string(out, self.account)
        wire.write_optional_string(out, self.series)
        wire.write_optional_string(out, self.side)
        wire.write_long(out, self.long_qty)
        wire.write_long(out, self.short_qty)
        wire.write_long(out, self.covered_qty)
        wire.write_int(out, self.effective_date)
        wire.write_boolean(out, self.is_on_file)
        if self.groups:
            wire.write_long(out, len(self.groups))
            for groups_item in self.groups:
                wire.write_string(out, groups_item)
        out.append(0)
        wire.write_optional_string(out, self.controller)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.kind)
        wire.write_optional_string(out, self.name)
        wire.write_optional_string(out, self.street)
        wire.write_optional_string(out, self.address2)
        wire.write_optional_string(out, self.city)
        wire.write_optional_string(out, self.state)
        wire.write_optional_string(out, self.postcode)
        wire.write_optional_string(out, self.country)
        wire.write_optional_string(out, self.tax_id)
        wire.write_optional_string(out, self.flags)

    @staticmethod
    def read(reader: wire.Reader) -> "RecordFiled":
        return RecordFiled(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            date=reader.read_int(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            record=reader.read_optional_string(),
            action=reader.read_optional_string(),
            account=reader.read_string(),
            series=reader.read_optional_string(),
            side=reader.read_optional_string(),
            long_qty=reader.read_long(),
            short_qty=reader.read_long(),
            covered_qty=reader.read_long(),
            effective_date=reader.read_int(),
            is_on_file=reader.read_boolean(),
            groups=_read_string_array(reader),
            controller=reader.read_optional_string(),
            member=reader.read_string(),
            kind=reader.read_optional_string(),
            name=reader.read_optional_string(),
            street=reader.read_optional_string(),
            address2=reader.read_optional_string(),
            city=reader.read_optional_string(),
            state=reader.read_optional_string(),
            postcode=reader.read_optional_string(),
            country=reader.read_optional_string(),
            tax_id=reader.read_optional_string(),
            flags=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Filed(wire.Event):
    """A day's filing was recorded."""

    TYPE: ClassVar[str] = "filed"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "date",
        "attempt",
        "revision",
        "rows",
        "positions_sha256",
        "groups_sha256",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        date: int,
        attempt: int,
        revision: int,
        rows: int,
        positions_sha256: str,
        groups_sha256: str,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.date = date
        self.attempt = attempt
        self.revision = revision
        self.rows = rows
        self.positions_sha256 = positions_sha256
        self.groups_sha256 = groups_sha256

    def type_number(self) -> i64:
        return 88

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_int(out, self.date)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.revision)
        wire.write_long(out, self.rows)
        wire.write_string(out, self.positions_sha256)
        wire.write_string(out, self.groups_sha256)

    @staticmethod
    def read(reader: wire.Reader) -> "Filed":
        return Filed(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            date=reader.read_int(),
            attempt=reader.read_long(),
            revision=reader.read_long(),
            rows=reader.read_long(),
            positions_sha256=reader.read_string(),
            groups_sha256=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class UnchangedLoaded(wire.Event):
    """Rows of a large statement arrived that an earlier one has too."""

    TYPE: ClassVar[str] = "unchanged_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "date",
        "earlier_load",
        "earlier_attempt",
        "earlier_lines",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        date: int,
        earlier_load: int,
        earlier_attempt: int,
        earlier_lines: tuple[int, ...],
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.date = date
        self.earlier_load = earlier_load
        self.earlier_attempt = earlier_attempt
        self.earlier_lines = earlier_lines

    def type_number(self) -> i64:
        return 89

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_int(out, self.date)
        wire.write_long(out, self.earlier_load)
        wire.write_long(out, self.earlier_attempt)
        if self.earlier_lines:
            wire.write_long(out, len(self.earlier_lines))
            for earlier_lines_item in self.earlier_lines:
                wire.write_long(out, earlier_lines_item)
        out.append(0)

    @staticmethod
    def read(reader: wire.Reader) -> "UnchangedLoaded":
        return UnchangedLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int(),
            earlier_load=reader.read_long(),
            earlier_attempt=reader.read_long(),
            earlier_lines=_read_long_array(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class FeeLoaded(wire.Event):
    """A row of a schedule of fees arrived."""

    TYPE: ClassVar[str] = "fee_loaded"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "seq",
        "time",
        "command_seq",
        "load",
        "attempt",
        "line",
        "fee",
        "capacity",
        "liquidity",
        "member",
        "symbol",
        "venue",
        "date",
    )

    def __init__(
        self,
        *,
        seq: int = 0,
        time: int = 0,
        command_seq: int = 0,
        load: int,
        attempt: int,
        line: int,
        fee: int,
        capacity: enums.Capacity | None = None,
        liquidity: enums.Liquidity | None = None,
        member: str | None = None,
        symbol: str | None = None,
        venue: enums.Venue | None = None,
        date: int | None = None,
    ) -> None:
        super().__init__(seq, time, command_seq)
        self.load = load
        self.attempt = attempt
        self.line = line
        self.fee = fee
        self.capacity = capacity
        self.liquidity = liquidity
        self.member = member
        self.symbol = symbol
        self.venue = venue
        self.date = date

    def type_number(self) -> i64:
        return 90

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.seq)
        wire.write_long(out, self.time)
        wire.write_long(out, self.command_seq)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_long(out, self.fee)
        if self.capacity is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_capacity(out, self.capacity)
        if self.liquidity is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_liquidity(out, self.liquidity)
        wire.write_optional_string(out, self.member)
        wire.write_optional_string(out, self.symbol)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        if self.date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.date)

    @staticmethod
    def read(reader: wire.Reader) -> "FeeLoaded":
        return FeeLoaded(
            seq=reader.read_long(),
            time=reader.read_long(),
            command_seq=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            fee=reader.read_long(),
            capacity=enums.read_capacity(reader) if reader.read_present() else None,
            liquidity=enums.read_liquidity(reader) if reader.read_present() else None,
            member=reader.read_optional_string(),
            symbol=reader.read_optional_string(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            date=reader.read_int() if reader.read_present() else None,
        )


def read_event(reader: wire.Reader) -> wire.Event:
    number = reader.read_long()
    if number == 0:
        return Accepted.read(reader)
    if number == 1:
        return Rejected.read(reader)
    if number == 2:
        return Replaced.read(reader)
    if number == 3:
        return Cancelled.read(reader)
    if number == 4:
        return Expired.read(reader)
    if number == 5:
        return Reinstated.read(reader)
    if number == 6:
        return Quoted.read(reader)
    if number == 7:
        return QuotePulled.read(reader)
    if number == 8:
        return Trade.read(reader)
    if number == 9:
        return TopOfBook.read(reader)
    if number == 10:
        return MemberSet.read(reader)
    if number == 11:
        return AccountSet.read(reader)
    if number == 12:
        return ClassSet.read(reader)
    if number == 13:
        return SeriesListed.read(reader)
    if number == 14:
        return DayOpened.read(reader)
    if number == 15:
        return DayClosed.read(reader)
    if number == 16:
        return Ticked.read(reader)
    if number == 17:
        return Restamped.read(reader)
    if number == 18:
        return UnderlyingReported.read(reader)
    if number == 19:
        return PhaseChanged.read(reader)
    if number == 20:
        return PositionSet.read(reader)
    if number == 21:
        return DeltaSet.read(reader)
    if number == 22:
        return CarriedCounters.read(reader)
    if number == 23:
        return CarriedInterest.read(reader)
    if number == 24:
        return CarriedTimer.read(reader)
    if number == 25:
        return Elected.read(reader)
    if number == 26:
        return Refilled.read(reader)
    if number == 27:
        return Repriced.read(reader)
    if number == 28:
        return AwayQuoted.read(reader)
    if number == 29:
        return Exposed.read(reader)
    if number == 30:
        return ExposureEnded.read(reader)
    if number == 31:
        return Routed.read(reader)
    if number == 32:
        return CancelPending.read(reader)
    if number == 33:
        return RouteReturned.read(reader)
    if number == 34:
        return TradeCorrected.read(reader)
    if number == 35:
        return MarketHalted.read(reader)
    if number == 36:
        return RotationOrdered.read(reader)
    if number == 37:
        return ClassAdjusted.read(reader)
    if number == 38:
        return HoldingAdjusted.read(reader)
    if number == 39:
        return ExchangeSet.read(reader)
    if number == 40:
        return RiskLimitsSet.read(reader)
    if number == 41:
        return RiskTripped.read(reader)
    if number == 42:
        return RiskCleared.read(reader)
    if number == 43:
        return QuoteLimitsSet.read(reader)
    if number == 44:
        return QuoteLimitReached.read(reader)
    if number == 45:
        return CarriedBook.read(reader)
    if number == 46:
        return CarriedRisk.read(reader)
    if number == 47:
        return CarriedWindow.read(reader)
    if number == 48:
        return Package.read(reader)
    if number == 49:
        return LeggingOrder.read(reader)
    if number == 50:
        return CarriedStrategy.read(reader)
    if number == 51:
        return DirectedElected.read(reader)
    if number == 52:
        return Directed.read(reader)
    if number == 53:
        return Released.read(reader)
    if number == 54:
        return MakerBarred.read(reader)
    if number == 55:
        return Flagged.read(reader)
    if number == 56:
        return AwayFilled.read(reader)
    if number == 57:
        return Exercised.read(reader)
    if number == 58:
        return OtcPositionSet.read(reader)
    if number == 59:
        return AccountLoaded.read(reader)
    if number == 60:
        return HoldingLoaded.read(reader)
    if number == 61:
        return FillLoaded.read(reader)
    if number == 62:
        return DeltaLoaded.read(reader)
    if number == 63:
        return Loaded.read(reader)
    if number == 64:
        return Unloaded.read(reader)
    if number == 65:
        return Finalized.read(reader)
    if number == 66:
        return CarriedLoads.read(reader)
    if number == 67:
        return EditionSet.read(reader)
    if number == 68:
        return RootSet.read(reader)
    if number == 69:
        return RootsWithdrawn.read(reader)
    if number == 70:
        return Reorganized.read(reader)
    if number == 71:
        return LimitConfirmed.read(reader)
    if number == 72:
        return ContractLoaded.read(reader)
    if number == 73:
        return ActionLoaded.read(reader)
    if number == 74:
        return CarriedLastTrade.read(reader)
    if number == 75:
        return Marked.read(reader)
    if number == 76:
        return AllCancelled.read(reader)
    if number == 77:
        return KillSwitchEngaged.read(reader)
    if number == 78:
        return SpeedBumpSet.read(reader)
    if number == 79:
        return SpeedBumpEngaged.read(reader)
    if number == 80:
        return CheckLoaded.read(reader)
    if number == 81:
        return Reread.read(reader)
    if number == 82:
        return FeedSet.read(reader)
    if number == 83:
        return Acknowledged.read(reader)
    if number == 84:
        return GroupLoaded.read(reader)
    if number == 85:
        return RejectLoaded.read(reader)
    if number == 86:
        return OnFileLoaded.read(reader)
    if number == 87:
        return RecordFiled.read(reader)
    if number == 88:
        return Filed.read(reader)
    if number == 89:
        return UnchangedLoaded.read(reader)
    if number == 90:
        return FeeLoaded.read(reader)
    raise wire.DecodeError("the type number is unknown")
