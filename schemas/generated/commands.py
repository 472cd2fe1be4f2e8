"""Generated from the .avsc files by ops/generate.py."""

from typing import ClassVar, final

from librt.strings import BytesWriter
from mypy_extensions import i64, mypyc_attr

from strikebook.schemas import wire
from strikebook.schemas.generated import enums, events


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
class Order(wire.Command):
    """Enters an order."""

    TYPE: ClassVar[str] = "order"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "member",
        "id",
        "capacity",
        "series",
        "side",
        "qty",
        "price",
        "tif",
        "account",
        "venue",
        "preferred",
        "effect",
        "risk_group",
        "legs",
        "expire_date",
        "stop_price",
        "display_qty",
        "all_or_none",
        "min_qty",
        "iso",
        "do_not_route",
        "add_liquidity",
        "directed_to",
        "price_improvement",
        "block",
    )

    def __init__(
        self,
        *,
        time: int,
        member: str,
        id: str,
        capacity: enums.Capacity,
        series: str | None = None,
        side: enums.Side,
        qty: int,
        price: int | None = None,
        tif: enums.TimeInForce = enums.TimeInForce.DAY,
        account: str | None = None,
        venue: enums.Venue = enums.Venue.ISE,
        preferred: str | None = None,
        effect: enums.Effect | None = None,
        risk_group: str | None = None,
        legs: str | None = None,
        expire_date: int | None = None,
        stop_price: int | None = None,
        display_qty: int | None = None,
        all_or_none: bool = False,
        min_qty: int | None = None,
        iso: bool = False,
        do_not_route: bool = False,
        add_liquidity: enums.AddLiquidity | None = None,
        directed_to: str | None = None,
        price_improvement: bool = False,
        block: bool = False,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.id = id
        self.capacity = capacity
        self.series = series
        self.side = side
        self.qty = qty
        self.price = price
        self.tif = tif
        self.account = account
        self.venue = venue
        self.preferred = preferred
        self.effect = effect
        self.risk_group = risk_group
        self.legs = legs
        self.expire_date = expire_date
        self.stop_price = stop_price
        self.display_qty = display_qty
        self.all_or_none = all_or_none
        self.min_qty = min_qty
        self.iso = iso
        self.do_not_route = do_not_route
        self.add_liquidity = add_liquidity
        self.directed_to = directed_to
        self.price_improvement = price_improvement
        self.block = block

    def type_number(self) -> i64:
        return 0

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        enums.write_capacity(out, self.capacity)
        wire.write_optional_string(out, self.series)
        enums.write_side(out, self.side)
        wire.write_long(out, self.qty)
        wire.write_optional_long(out, self.price)
        enums.write_time_in_force(out, self.tif)
        wire.write_optional_string(out, self.account)
        enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.preferred)
        if self.effect is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_effect(out, self.effect)
        wire.write_optional_string(out, self.risk_group)
        wire.write_optional_string(out, self.legs)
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
        wire.write_optional_string(out, self.directed_to)
        wire.write_boolean(out, self.price_improvement)
        wire.write_boolean(out, self.block)

    @staticmethod
    def read(reader: wire.Reader) -> "Order":
        return Order(
            time=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            capacity=enums.read_capacity(reader),
            series=reader.read_optional_string(),
            side=enums.read_side(reader),
            qty=reader.read_long(),
            price=reader.read_optional_long(),
            tif=enums.read_time_in_force(reader),
            account=reader.read_optional_string(),
            venue=enums.read_venue(reader),
            preferred=reader.read_optional_string(),
            effect=enums.read_effect(reader) if reader.read_present() else None,
            risk_group=reader.read_optional_string(),
            legs=reader.read_optional_string(),
            expire_date=reader.read_int() if reader.read_present() else None,
            stop_price=reader.read_optional_long(),
            display_qty=reader.read_optional_long(),
            all_or_none=reader.read_boolean(),
            min_qty=reader.read_optional_long(),
            iso=reader.read_boolean(),
            do_not_route=reader.read_boolean(),
            add_liquidity=enums.read_add_liquidity(reader) if reader.read_present() else None,
            directed_to=reader.read_optional_string(),
            price_improvement=reader.read_boolean(),
            block=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Cancel(wire.Command):
    """Cancels a live order."""

    TYPE: ClassVar[str] = "cancel"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member", "id", "venue", "series")

    def __init__(
        self,
        *,
        time: int,
        member: str,
        id: str,
        venue: enums.Venue | None = None,
        series: str | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.id = id
        self.venue = venue
        self.series = series

    def type_number(self) -> i64:
        return 1

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.series)

    @staticmethod
    def read(reader: wire.Reader) -> "Cancel":
        return Cancel(
            time=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            series=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Replace(wire.Command):
    """Changes a live order."""

    TYPE: ClassVar[str] = "replace"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "member",
        "id",
        "qty",
        "price",
        "new_id",
        "venue",
        "series",
        "stop_price",
    )

    def __init__(
        self,
        *,
        time: int,
        member: str,
        id: str,
        qty: int | None = None,
        price: int | None = None,
        new_id: str | None = None,
        venue: enums.Venue | None = None,
        series: str | None = None,
        stop_price: int | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.id = id
        self.qty = qty
        self.price = price
        self.new_id = new_id
        self.venue = venue
        self.series = series
        self.stop_price = stop_price

    def type_number(self) -> i64:
        return 2

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_optional_long(out, self.qty)
        wire.write_optional_long(out, self.price)
        wire.write_optional_string(out, self.new_id)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.series)
        wire.write_optional_long(out, self.stop_price)

    @staticmethod
    def read(reader: wire.Reader) -> "Replace":
        return Replace(
            time=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            qty=reader.read_optional_long(),
            price=reader.read_optional_long(),
            new_id=reader.read_optional_string(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            series=reader.read_optional_string(),
            stop_price=reader.read_optional_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Quote(wire.Command):
    """Replaces a market maker's quote."""

    TYPE: ClassVar[str] = "quote"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "member",
        "series",
        "bid",
        "bid_size",
        "ask",
        "ask_size",
        "venue",
        "legs",
    )

    def __init__(
        self,
        *,
        time: int,
        member: str,
        series: str | None = None,
        bid: int | None = None,
        bid_size: int | None = None,
        ask: int | None = None,
        ask_size: int | None = None,
        venue: enums.Venue = enums.Venue.ISE,
        legs: str | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.series = series
        self.bid = bid
        self.bid_size = bid_size
        self.ask = ask
        self.ask_size = ask_size
        self.venue = venue
        self.legs = legs

    def type_number(self) -> i64:
        return 3

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.series)
        wire.write_optional_long(out, self.bid)
        wire.write_optional_long(out, self.bid_size)
        wire.write_optional_long(out, self.ask)
        wire.write_optional_long(out, self.ask_size)
        enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.legs)

    @staticmethod
    def read(reader: wire.Reader) -> "Quote":
        return Quote(
            time=reader.read_long(),
            member=reader.read_string(),
            series=reader.read_optional_string(),
            bid=reader.read_optional_long(),
            bid_size=reader.read_optional_long(),
            ask=reader.read_optional_long(),
            ask_size=reader.read_optional_long(),
            venue=enums.read_venue(reader),
            legs=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Member(wire.Command):
    """Admits a member or changes its role, and opens an account of the same name."""

    TYPE: ClassVar[str] = "member"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member", "role")

    def __init__(self, *, time: int, member: str, role: enums.Role) -> None:
        super().__init__(time)
        self.member = member
        self.role = role

    def type_number(self) -> i64:
        return 4

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        enums.write_role(out, self.role)

    @staticmethod
    def read(reader: wire.Reader) -> "Member":
        return Member(
            time=reader.read_long(),
            member=reader.read_string(),
            role=enums.read_role(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Account(wire.Command):
    """Opens an account."""

    TYPE: ClassVar[str] = "account"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        "clear",
    )

    def __init__(
        self,
        *,
        time: int,
        account: str,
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
        clear: tuple[str, ...] | None = None,
    ) -> None:
        super().__init__(time)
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
        self.clear = clear

    def type_number(self) -> i64:
        return 5

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.account)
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
        if self.clear is None:
            out.append(0)
        else:
            out.append(2)
            if self.clear:
                wire.write_long(out, len(self.clear))
                for clear_item in self.clear:
                    wire.write_string(out, clear_item)
            out.append(0)

    @staticmethod
    def read(reader: wire.Reader) -> "Account":
        return Account(
            time=reader.read_long(),
            account=reader.read_string(),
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
            clear=_read_string_array(reader) if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Class(wire.Command):
    """Lists a class of options."""

    TYPE: ClassVar[str] = "class"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        "clear",
        "allocation",
    )

    def __init__(
        self,
        *,
        time: int,
        symbol: str,
        ticks: enums.Ticks | None = None,
        tick_size: int | None = None,
        pmm: str | None = None,
        cmms: tuple[str, ...] | None = None,
        backup_pmms: tuple[str, ...] | None = None,
        position_limit: int | None = None,
        report_threshold: int | None = None,
        complex_allocation: enums.ComplexAllocation | None = None,
        max_legging_legs: int | None = None,
        opening_market: enums.OpeningMarket | None = None,
        close_time: int | None = None,
        max_order_qty: int | None = None,
        price_protection: bool | None = None,
        price_protection_amount: int | None = None,
        price_protection_percent: int | None = None,
        small_order_qty: int | None = None,
        pmm_percent_one: int | None = None,
        pmm_percent_two: int | None = None,
        pmm_percent_many: int | None = None,
        preferred_percent_one: int | None = None,
        preferred_percent_many: int | None = None,
        flash_ms: int | None = None,
        limit_state_stops: enums.LimitStateStops | None = None,
        same_direction_legging: bool | None = None,
        legging_orders: bool | None = None,
        complex_exposure_ms: int | None = None,
        auction_ms: int | None = None,
        block_min_qty: int | None = None,
        facilitation_min_qty: int | None = None,
        solicitation_min_qty: int | None = None,
        qcc_min_qty: int | None = None,
        contra_percent: int | None = None,
        directed_ms: int | None = None,
        hedge_threshold: int | None = None,
        otc_limit_multiple: int | None = None,
        cash_settled: bool | None = None,
        index_symbol: str | None = None,
        index_ratio: int | None = None,
        clear: tuple[str, ...] | None = None,
        allocation: enums.Allocation | None = None,
    ) -> None:
        super().__init__(time)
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
        self.clear = clear
        self.allocation = allocation

    def type_number(self) -> i64:
        return 6

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.symbol)
        if self.ticks is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_ticks(out, self.ticks)
        wire.write_optional_long(out, self.tick_size)
        wire.write_optional_string(out, self.pmm)
        if self.cmms is None:
            out.append(0)
        else:
            out.append(2)
            if self.cmms:
                wire.write_long(out, len(self.cmms))
                for cmms_item in self.cmms:
                    wire.write_string(out, cmms_item)
            out.append(0)
        if self.backup_pmms is None:
            out.append(0)
        else:
            out.append(2)
            if self.backup_pmms:
                wire.write_long(out, len(self.backup_pmms))
                for backup_pmms_item in self.backup_pmms:
                    wire.write_string(out, backup_pmms_item)
            out.append(0)
        wire.write_optional_long(out, self.position_limit)
        wire.write_optional_long(out, self.report_threshold)
        if self.complex_allocation is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_complex_allocation(out, self.complex_allocation)
        wire.write_optional_long(out, self.max_legging_legs)
        if self.opening_market is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_opening_market(out, self.opening_market)
        wire.write_optional_long(out, self.close_time)
        wire.write_optional_long(out, self.max_order_qty)
        if self.price_protection is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_boolean(out, self.price_protection)
        wire.write_optional_long(out, self.price_protection_amount)
        wire.write_optional_long(out, self.price_protection_percent)
        wire.write_optional_long(out, self.small_order_qty)
        wire.write_optional_long(out, self.pmm_percent_one)
        wire.write_optional_long(out, self.pmm_percent_two)
        wire.write_optional_long(out, self.pmm_percent_many)
        wire.write_optional_long(out, self.preferred_percent_one)
        wire.write_optional_long(out, self.preferred_percent_many)
        wire.write_optional_long(out, self.flash_ms)
        if self.limit_state_stops is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_limit_state_stops(out, self.limit_state_stops)
        if self.same_direction_legging is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_boolean(out, self.same_direction_legging)
        if self.legging_orders is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_boolean(out, self.legging_orders)
        wire.write_optional_long(out, self.complex_exposure_ms)
        wire.write_optional_long(out, self.auction_ms)
        wire.write_optional_long(out, self.block_min_qty)
        wire.write_optional_long(out, self.facilitation_min_qty)
        wire.write_optional_long(out, self.solicitation_min_qty)
        wire.write_optional_long(out, self.qcc_min_qty)
        wire.write_optional_long(out, self.contra_percent)
        wire.write_optional_long(out, self.directed_ms)
        wire.write_optional_long(out, self.hedge_threshold)
        wire.write_optional_long(out, self.otc_limit_multiple)
        if self.cash_settled is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_boolean(out, self.cash_settled)
        wire.write_optional_string(out, self.index_symbol)
        wire.write_optional_long(out, self.index_ratio)
        if self.clear is None:
            out.append(0)
        else:
            out.append(2)
            if self.clear:
                wire.write_long(out, len(self.clear))
                for clear_item in self.clear:
                    wire.write_string(out, clear_item)
            out.append(0)
        if self.allocation is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_allocation(out, self.allocation)

    @staticmethod
    def read(reader: wire.Reader) -> "Class":
        return Class(
            time=reader.read_long(),
            symbol=reader.read_string(),
            ticks=enums.read_ticks(reader) if reader.read_present() else None,
            tick_size=reader.read_optional_long(),
            pmm=reader.read_optional_string(),
            cmms=_read_string_array(reader) if reader.read_present() else None,
            backup_pmms=_read_string_array(reader) if reader.read_present() else None,
            position_limit=reader.read_optional_long(),
            report_threshold=reader.read_optional_long(),
            complex_allocation=enums.read_complex_allocation(reader)
            if reader.read_present()
            else None,
            max_legging_legs=reader.read_optional_long(),
            opening_market=enums.read_opening_market(reader) if reader.read_present() else None,
            close_time=reader.read_optional_long(),
            max_order_qty=reader.read_optional_long(),
            price_protection=reader.read_boolean() if reader.read_present() else None,
            price_protection_amount=reader.read_optional_long(),
            price_protection_percent=reader.read_optional_long(),
            small_order_qty=reader.read_optional_long(),
            pmm_percent_one=reader.read_optional_long(),
            pmm_percent_two=reader.read_optional_long(),
            pmm_percent_many=reader.read_optional_long(),
            preferred_percent_one=reader.read_optional_long(),
            preferred_percent_many=reader.read_optional_long(),
            flash_ms=reader.read_optional_long(),
            limit_state_stops=enums.read_limit_state_stops(reader)
            if reader.read_present()
            else None,
            same_direction_legging=reader.read_boolean() if reader.read_present() else None,
            legging_orders=reader.read_boolean() if reader.read_present() else None,
            complex_exposure_ms=reader.read_optional_long(),
            auction_ms=reader.read_optional_long(),
            block_min_qty=reader.read_optional_long(),
            facilitation_min_qty=reader.read_optional_long(),
            solicitation_min_qty=reader.read_optional_long(),
            qcc_min_qty=reader.read_optional_long(),
            contra_percent=reader.read_optional_long(),
            directed_ms=reader.read_optional_long(),
            hedge_threshold=reader.read_optional_long(),
            otc_limit_multiple=reader.read_optional_long(),
            cash_settled=reader.read_boolean() if reader.read_present() else None,
            index_symbol=reader.read_optional_string(),
            index_ratio=reader.read_optional_long(),
            clear=_read_string_array(reader) if reader.read_present() else None,
            allocation=enums.read_allocation(reader) if reader.read_present() else None,
        )

    def has_added_fields(self) -> bool:
        return True


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Series(wire.Command):
    """Lists a series, with the class and terms of its root."""

    TYPE: ClassVar[str] = "series"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "series", "multiplier")

    def __init__(self, *, time: int, series: str, multiplier: int = 100) -> None:
        super().__init__(time)
        self.series = series
        self.multiplier = multiplier

    def type_number(self) -> i64:
        return 7

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.series)
        wire.write_long(out, self.multiplier)

    @staticmethod
    def read(reader: wire.Reader) -> "Series":
        return Series(
            time=reader.read_long(),
            series=reader.read_string(),
            multiplier=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OpenDay(wire.Command):
    """Opens a trading day."""

    TYPE: ClassVar[str] = "open_day"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "date")

    def __init__(self, *, time: int, date: int) -> None:
        super().__init__(time)
        self.date = date

    def type_number(self) -> i64:
        return 8

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_int(out, self.date)

    @staticmethod
    def read(reader: wire.Reader) -> "OpenDay":
        return OpenDay(
            time=reader.read_long(),
            date=reader.read_int(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CloseDay(wire.Command):
    """Closes the trading day."""

    TYPE: ClassVar[str] = "close_day"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "provisional")

    def __init__(self, *, time: int, provisional: bool = False) -> None:
        super().__init__(time)
        self.provisional = provisional

    def type_number(self) -> i64:
        return 9

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_boolean(out, self.provisional)

    @staticmethod
    def read(reader: wire.Reader) -> "CloseDay":
        return CloseDay(
            time=reader.read_long(),
            provisional=reader.read_boolean(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Tick(wire.Command):
    """Moves the clock, which fires the timers that are due."""

    TYPE: ClassVar[str] = "tick"
    FIELDS: ClassVar[tuple[str, ...]] = ("time",)

    def __init__(self, *, time: int) -> None:
        super().__init__(time)

    def type_number(self) -> i64:
        return 10

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)

    @staticmethod
    def read(reader: wire.Reader) -> "Tick":
        return Tick(
            time=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Underlying(wire.Command):
    """Reports the state of an underlying security."""

    TYPE: ClassVar[str] = "underlying"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "symbol", "state", "market", "price", "bid", "ask")

    def __init__(
        self,
        *,
        time: int,
        symbol: str,
        state: enums.UnderlyingState,
        market: enums.Market = enums.Market.LISTING,
        price: int | None = None,
        bid: int | None = None,
        ask: int | None = None,
    ) -> None:
        super().__init__(time)
        self.symbol = symbol
        self.state = state
        self.market = market
        self.price = price
        self.bid = bid
        self.ask = ask

    def type_number(self) -> i64:
        return 11

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.symbol)
        enums.write_underlying_state(out, self.state)
        enums.write_market(out, self.market)
        wire.write_optional_long(out, self.price)
        wire.write_optional_long(out, self.bid)
        wire.write_optional_long(out, self.ask)

    @staticmethod
    def read(reader: wire.Reader) -> "Underlying":
        return Underlying(
            time=reader.read_long(),
            symbol=reader.read_string(),
            state=enums.read_underlying_state(reader),
            market=enums.read_market(reader),
            price=reader.read_optional_long(),
            bid=reader.read_optional_long(),
            ask=reader.read_optional_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Position(wire.Command):
    """Sets a holding."""

    TYPE: ClassVar[str] = "position"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "account",
        "series",
        "symbol",
        "qty",
        "effective_date",
    )

    def __init__(
        self,
        *,
        time: int,
        account: str,
        series: str | None = None,
        symbol: str | None = None,
        qty: int,
        effective_date: int | None = None,
    ) -> None:
        super().__init__(time)
        self.account = account
        self.series = series
        self.symbol = symbol
        self.qty = qty
        self.effective_date = effective_date

    def type_number(self) -> i64:
        return 12

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.account)
        wire.write_optional_string(out, self.series)
        wire.write_optional_string(out, self.symbol)
        wire.write_long(out, self.qty)
        if self.effective_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.effective_date)

    @staticmethod
    def read(reader: wire.Reader) -> "Position":
        return Position(
            time=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_optional_string(),
            symbol=reader.read_optional_string(),
            qty=reader.read_long(),
            effective_date=reader.read_int() if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Delta(wire.Command):
    """Gives a series' delta from the firm's pricing model."""

    TYPE: ClassVar[str] = "delta"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "series", "delta")

    def __init__(self, *, time: int, series: str, delta: int) -> None:
        super().__init__(time)
        self.series = series
        self.delta = delta

    def type_number(self) -> i64:
        return 13

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.series)
        wire.write_long(out, self.delta)

    @staticmethod
    def read(reader: wire.Reader) -> "Delta":
        return Delta(
            time=reader.read_long(),
            series=reader.read_string(),
            delta=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AwayQuote(wire.Command):
    """Gives the best bid and offer of all other exchanges."""

    TYPE: ClassVar[str] = "away_quote"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "series",
        "bid",
        "bid_size",
        "ask",
        "ask_size",
        "venue",
    )

    def __init__(
        self,
        *,
        time: int,
        series: str,
        bid: int | None = None,
        bid_size: int | None = None,
        ask: int | None = None,
        ask_size: int | None = None,
        venue: enums.Venue = enums.Venue.ISE,
    ) -> None:
        super().__init__(time)
        self.series = series
        self.bid = bid
        self.bid_size = bid_size
        self.ask = ask
        self.ask_size = ask_size
        self.venue = venue

    def type_number(self) -> i64:
        return 14

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.series)
        wire.write_optional_long(out, self.bid)
        wire.write_optional_long(out, self.bid_size)
        wire.write_optional_long(out, self.ask)
        wire.write_optional_long(out, self.ask_size)
        enums.write_venue(out, self.venue)

    @staticmethod
    def read(reader: wire.Reader) -> "AwayQuote":
        return AwayQuote(
            time=reader.read_long(),
            series=reader.read_string(),
            bid=reader.read_optional_long(),
            bid_size=reader.read_optional_long(),
            ask=reader.read_optional_long(),
            ask_size=reader.read_optional_long(),
            venue=enums.read_venue(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Response(wire.Command):
    """Offers to trade with an exposed order."""

    TYPE: ClassVar[str] = "response"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "member",
        "id",
        "capacity",
        "to_member",
        "to_id",
        "qty",
        "price",
        "account",
        "side",
        "venue",
        "series",
        "risk_group",
    )

    def __init__(
        self,
        *,
        time: int,
        member: str,
        id: str,
        capacity: enums.Capacity,
        to_member: str,
        to_id: str,
        qty: int,
        price: int,
        account: str | None = None,
        side: enums.Side | None = None,
        venue: enums.Venue | None = None,
        series: str | None = None,
        risk_group: str | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.id = id
        self.capacity = capacity
        self.to_member = to_member
        self.to_id = to_id
        self.qty = qty
        self.price = price
        self.account = account
        self.side = side
        self.venue = venue
        self.series = series
        self.risk_group = risk_group

    def type_number(self) -> i64:
        return 15

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        enums.write_capacity(out, self.capacity)
        wire.write_string(out, self.to_member)
        wire.write_string(out, self.to_id)
        wire.write_long(out, self.qty)
        wire.write_long(out, self.price)
        wire.write_optional_string(out, self.account)
        if self.side is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_side(out, self.side)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.series)
        wire.write_optional_string(out, self.risk_group)

    @staticmethod
    def read(reader: wire.Reader) -> "Response":
        return Response(
            time=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            capacity=enums.read_capacity(reader),
            to_member=reader.read_string(),
            to_id=reader.read_string(),
            qty=reader.read_long(),
            price=reader.read_long(),
            account=reader.read_optional_string(),
            side=enums.read_side(reader) if reader.read_present() else None,
            venue=enums.read_venue(reader) if reader.read_present() else None,
            series=reader.read_optional_string(),
            risk_group=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RouteResult(wire.Command):
    """Reports what another exchange filled of a routed order."""

    TYPE: ClassVar[str] = "route_result"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member", "id", "qty", "price", "venue", "series")

    def __init__(
        self,
        *,
        time: int,
        member: str,
        id: str,
        qty: int,
        price: int | None = None,
        venue: enums.Venue | None = None,
        series: str | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.id = id
        self.qty = qty
        self.price = price
        self.venue = venue
        self.series = series

    def type_number(self) -> i64:
        return 16

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_string(out, self.id)
        wire.write_long(out, self.qty)
        wire.write_optional_long(out, self.price)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.series)

    @staticmethod
    def read(reader: wire.Reader) -> "RouteResult":
        return RouteResult(
            time=reader.read_long(),
            member=reader.read_string(),
            id=reader.read_string(),
            qty=reader.read_long(),
            price=reader.read_optional_long(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            series=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Bust(wire.Command):
    """Voids a trade, or adjusts its price."""

    TYPE: ClassVar[str] = "bust"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "trade_id", "price", "last_in")

    def __init__(
        self, *, time: int, trade_id: int, price: int | None = None, last_in: str | None = None
    ) -> None:
        super().__init__(time)
        self.trade_id = trade_id
        self.price = price
        self.last_in = last_in

    def type_number(self) -> i64:
        return 17

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_long(out, self.trade_id)
        wire.write_optional_long(out, self.price)
        wire.write_optional_string(out, self.last_in)

    @staticmethod
    def read(reader: wire.Reader) -> "Bust":
        return Bust(
            time=reader.read_long(),
            trade_id=reader.read_long(),
            price=reader.read_optional_long(),
            last_in=reader.read_optional_string(),
        )

    def has_added_fields(self) -> bool:
        return True


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class MarketHalt(wire.Command):
    """Halts every class, or lets each reopen when its underlying does."""

    TYPE: ClassVar[str] = "market_halt"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "state")

    def __init__(self, *, time: int, state: enums.MarketState = enums.MarketState.HALTED) -> None:
        super().__init__(time)
        self.state = state

    def type_number(self) -> i64:
        return 18

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        enums.write_market_state(out, self.state)

    @staticmethod
    def read(reader: wire.Reader) -> "MarketHalt":
        return MarketHalt(
            time=reader.read_long(),
            state=enums.read_market_state(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Rotation(wire.Command):
    """Orders a rotation."""

    TYPE: ClassVar[str] = "rotation"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "symbol")

    def __init__(self, *, time: int, symbol: str) -> None:
        super().__init__(time)
        self.symbol = symbol

    def type_number(self) -> i64:
        return 19

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.symbol)

    @staticmethod
    def read(reader: wire.Reader) -> "Rotation":
        return Rotation(
            time=reader.read_long(),
            symbol=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CorporateAction(wire.Command):
    """Adjusts a class's contracts, which cancels the orders and quotes in them."""

    TYPE: ClassVar[str] = "corporate_action"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "symbol",
        "split",
        "replacements",
        "multiplier",
        "factor",
    )

    def __init__(
        self,
        *,
        time: int,
        symbol: str,
        split: str | None = None,
        replacements: tuple[str, ...] | None = None,
        multiplier: int | None = None,
        factor: int | None = None,
    ) -> None:
        super().__init__(time)
        self.symbol = symbol
        self.split = split
        self.replacements = replacements
        self.multiplier = multiplier
        self.factor = factor

    def type_number(self) -> i64:
        return 20

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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

    @staticmethod
    def read(reader: wire.Reader) -> "CorporateAction":
        return CorporateAction(
            time=reader.read_long(),
            symbol=reader.read_string(),
            split=reader.read_optional_string(),
            replacements=_read_string_array(reader) if reader.read_present() else None,
            multiplier=reader.read_optional_long(),
            factor=reader.read_optional_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Exchange(wire.Command):
    """Sets exchange-wide parameters."""

    TYPE: ClassVar[str] = "exchange"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "risk_orders",
        "risk_contracts",
        "risk_window_ms",
        "risk_window_min_ms",
        "risk_window_max_ms",
    )

    def __init__(
        self,
        *,
        time: int,
        risk_orders: int | None = None,
        risk_contracts: int | None = None,
        risk_window_ms: int | None = None,
        risk_window_min_ms: int | None = None,
        risk_window_max_ms: int | None = None,
    ) -> None:
        super().__init__(time)
        self.risk_orders = risk_orders
        self.risk_contracts = risk_contracts
        self.risk_window_ms = risk_window_ms
        self.risk_window_min_ms = risk_window_min_ms
        self.risk_window_max_ms = risk_window_max_ms

    def type_number(self) -> i64:
        return 21

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_optional_long(out, self.risk_orders)
        wire.write_optional_long(out, self.risk_contracts)
        wire.write_optional_long(out, self.risk_window_ms)
        wire.write_optional_long(out, self.risk_window_min_ms)
        wire.write_optional_long(out, self.risk_window_max_ms)

    @staticmethod
    def read(reader: wire.Reader) -> "Exchange":
        return Exchange(
            time=reader.read_long(),
            risk_orders=reader.read_optional_long(),
            risk_contracts=reader.read_optional_long(),
            risk_window_ms=reader.read_optional_long(),
            risk_window_min_ms=reader.read_optional_long(),
            risk_window_max_ms=reader.read_optional_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RiskLimits(wire.Command):
    """Sets a counting program of Rule 714(d)."""

    TYPE: ClassVar[str] = "risk_limits"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        "cancel_on",
    )

    def __init__(
        self,
        *,
        time: int,
        member: str,
        risk_group: str | None = None,
        venue: enums.Venue | None = None,
        scope: enums.RiskScope | None = None,
        cancel_all: bool | None = None,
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
        cancel_on: enums.Venues | None = None,
    ) -> None:
        super().__init__(time)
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
        self.cancel_on = cancel_on

    def type_number(self) -> i64:
        return 22

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.risk_group)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        if self.scope is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_risk_scope(out, self.scope)
        if self.cancel_all is None:
            out.append(0)
        else:
            out.append(2)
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
        if self.cancel_on is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venues(out, self.cancel_on)

    @staticmethod
    def read(reader: wire.Reader) -> "RiskLimits":
        return RiskLimits(
            time=reader.read_long(),
            member=reader.read_string(),
            risk_group=reader.read_optional_string(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            scope=enums.read_risk_scope(reader) if reader.read_present() else None,
            cancel_all=reader.read_boolean() if reader.read_present() else None,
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
            cancel_on=enums.read_venues(reader) if reader.read_present() else None,
        )

    def has_added_fields(self) -> bool:
        return True


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RiskReset(wire.Command):
    """Lifts a member's trip, kill switch and speed bump, and empties its counts."""

    TYPE: ClassVar[str] = "risk_reset"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member", "risk_group", "venue")

    def __init__(
        self,
        *,
        time: int,
        member: str,
        risk_group: str | None = None,
        venue: enums.Venue | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.risk_group = risk_group
        self.venue = venue

    def type_number(self) -> i64:
        return 23

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.risk_group)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)

    @staticmethod
    def read(reader: wire.Reader) -> "RiskReset":
        return RiskReset(
            time=reader.read_long(),
            member=reader.read_string(),
            risk_group=reader.read_optional_string(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class QuoteLimits(wire.Command):
    """Replaces a maker's quote protections in a class."""

    TYPE: ClassVar[str] = "quote_limits"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "member",
        "symbol",
        "book",
        "window_ms",
        "contracts",
        "percent",
        "net_contracts",
        "net_delta",
        "venue",
    )

    def __init__(
        self,
        *,
        time: int,
        member: str,
        symbol: str,
        book: enums.BookKind,
        window_ms: int,
        contracts: int | None = None,
        percent: int | None = None,
        net_contracts: int | None = None,
        net_delta: int | None = None,
        venue: enums.Venue | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.symbol = symbol
        self.book = book
        self.window_ms = window_ms
        self.contracts = contracts
        self.percent = percent
        self.net_contracts = net_contracts
        self.net_delta = net_delta
        self.venue = venue

    def type_number(self) -> i64:
        return 24

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_string(out, self.symbol)
        enums.write_book_kind(out, self.book)
        wire.write_long(out, self.window_ms)
        wire.write_optional_long(out, self.contracts)
        wire.write_optional_long(out, self.percent)
        wire.write_optional_long(out, self.net_contracts)
        wire.write_optional_long(out, self.net_delta)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)

    @staticmethod
    def read(reader: wire.Reader) -> "QuoteLimits":
        return QuoteLimits(
            time=reader.read_long(),
            member=reader.read_string(),
            symbol=reader.read_string(),
            book=enums.read_book_kind(reader),
            window_ms=reader.read_long(),
            contracts=reader.read_optional_long(),
            percent=reader.read_optional_long(),
            net_contracts=reader.read_optional_long(),
            net_delta=reader.read_optional_long(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Cross(wire.Command):
    """Enters an agency order with its contra side."""

    TYPE: ClassVar[str] = "cross"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "mechanism",
        "member",
        "id",
        "capacity",
        "series",
        "side",
        "qty",
        "price",
        "tif",
        "account",
        "venue",
        "preferred",
        "effect",
        "risk_group",
        "legs",
        "expire_date",
        "stop_price",
        "display_qty",
        "all_or_none",
        "min_qty",
        "iso",
        "do_not_route",
        "add_liquidity",
        "directed_to",
        "price_improvement",
        "block",
        "contra_id",
        "contra_capacity",
        "contra_account",
        "auto_match",
        "to_member",
        "to_id",
    )

    def __init__(
        self,
        *,
        time: int,
        mechanism: enums.CrossMechanism,
        member: str,
        id: str | None = None,
        capacity: enums.Capacity | None = None,
        series: str | None = None,
        side: enums.Side | None = None,
        qty: int | None = None,
        price: int | None = None,
        tif: enums.TimeInForce = enums.TimeInForce.DAY,
        account: str | None = None,
        venue: enums.Venue = enums.Venue.ISE,
        preferred: str | None = None,
        effect: enums.Effect | None = None,
        risk_group: str | None = None,
        legs: str | None = None,
        expire_date: int | None = None,
        stop_price: int | None = None,
        display_qty: int | None = None,
        all_or_none: bool = False,
        min_qty: int | None = None,
        iso: bool = False,
        do_not_route: bool = False,
        add_liquidity: enums.AddLiquidity | None = None,
        directed_to: str | None = None,
        price_improvement: bool = False,
        block: bool = False,
        contra_id: str,
        contra_capacity: enums.Capacity,
        contra_account: str | None = None,
        auto_match: int | None = None,
        to_member: str | None = None,
        to_id: str | None = None,
    ) -> None:
        super().__init__(time)
        self.mechanism = mechanism
        self.member = member
        self.id = id
        self.capacity = capacity
        self.series = series
        self.side = side
        self.qty = qty
        self.price = price
        self.tif = tif
        self.account = account
        self.venue = venue
        self.preferred = preferred
        self.effect = effect
        self.risk_group = risk_group
        self.legs = legs
        self.expire_date = expire_date
        self.stop_price = stop_price
        self.display_qty = display_qty
        self.all_or_none = all_or_none
        self.min_qty = min_qty
        self.iso = iso
        self.do_not_route = do_not_route
        self.add_liquidity = add_liquidity
        self.directed_to = directed_to
        self.price_improvement = price_improvement
        self.block = block
        self.contra_id = contra_id
        self.contra_capacity = contra_capacity
        self.contra_account = contra_account
        self.auto_match = auto_match
        self.to_member = to_member
        self.to_id = to_id

    def type_number(self) -> i64:
        return 25

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        enums.write_cross_mechanism(out, self.mechanism)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.id)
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
        enums.write_time_in_force(out, self.tif)
        wire.write_optional_string(out, self.account)
        enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.preferred)
        if self.effect is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_effect(out, self.effect)
        wire.write_optional_string(out, self.risk_group)
        wire.write_optional_string(out, self.legs)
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
        wire.write_optional_string(out, self.directed_to)
        wire.write_boolean(out, self.price_improvement)
        wire.write_boolean(out, self.block)
        wire.write_string(out, self.contra_id)
        enums.write_capacity(out, self.contra_capacity)
        wire.write_optional_string(out, self.contra_account)
        wire.write_optional_long(out, self.auto_match)
        wire.write_optional_string(out, self.to_member)
        wire.write_optional_string(out, self.to_id)

    @staticmethod
    def read(reader: wire.Reader) -> "Cross":
        return Cross(
            time=reader.read_long(),
            mechanism=enums.read_cross_mechanism(reader),
            member=reader.read_string(),
            id=reader.read_optional_string(),
            capacity=enums.read_capacity(reader) if reader.read_present() else None,
            series=reader.read_optional_string(),
            side=enums.read_side(reader) if reader.read_present() else None,
            qty=reader.read_optional_long(),
            price=reader.read_optional_long(),
            tif=enums.read_time_in_force(reader),
            account=reader.read_optional_string(),
            venue=enums.read_venue(reader),
            preferred=reader.read_optional_string(),
            effect=enums.read_effect(reader) if reader.read_present() else None,
            risk_group=reader.read_optional_string(),
            legs=reader.read_optional_string(),
            expire_date=reader.read_int() if reader.read_present() else None,
            stop_price=reader.read_optional_long(),
            display_qty=reader.read_optional_long(),
            all_or_none=reader.read_boolean(),
            min_qty=reader.read_optional_long(),
            iso=reader.read_boolean(),
            do_not_route=reader.read_boolean(),
            add_liquidity=enums.read_add_liquidity(reader) if reader.read_present() else None,
            directed_to=reader.read_optional_string(),
            price_improvement=reader.read_boolean(),
            block=reader.read_boolean(),
            contra_id=reader.read_string(),
            contra_capacity=enums.read_capacity(reader),
            contra_account=reader.read_optional_string(),
            auto_match=reader.read_optional_long(),
            to_member=reader.read_optional_string(),
            to_id=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AcceptDirected(wire.Command):
    """Elects to accept Directed Orders for the rest of the day."""

    TYPE: ClassVar[str] = "accept_directed"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member")

    def __init__(self, *, time: int, member: str) -> None:
        super().__init__(time)
        self.member = member

    def type_number(self) -> i64:
        return 26

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)

    @staticmethod
    def read(reader: wire.Reader) -> "AcceptDirected":
        return AcceptDirected(
            time=reader.read_long(),
            member=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Release(wire.Command):
    """Releases a Directed Order to the book."""

    TYPE: ClassVar[str] = "release"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member", "to_member", "to_id", "venue", "series")

    def __init__(
        self,
        *,
        time: int,
        member: str,
        to_member: str,
        to_id: str,
        venue: enums.Venue | None = None,
        series: str | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.to_member = to_member
        self.to_id = to_id
        self.venue = venue
        self.series = series

    def type_number(self) -> i64:
        return 27

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_string(out, self.to_member)
        wire.write_string(out, self.to_id)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.series)

    @staticmethod
    def read(reader: wire.Reader) -> "Release":
        return Release(
            time=reader.read_long(),
            member=reader.read_string(),
            to_member=reader.read_string(),
            to_id=reader.read_string(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            series=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class AwayFill(wire.Command):
    """Records a trade made elsewhere."""

    TYPE: ClassVar[str] = "away_fill"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "account",
        "series",
        "symbol",
        "side",
        "qty",
        "price",
        "effective_date",
    )

    def __init__(
        self,
        *,
        time: int,
        account: str,
        series: str | None = None,
        symbol: str | None = None,
        side: enums.Side,
        qty: int,
        price: int,
        effective_date: int | None = None,
    ) -> None:
        super().__init__(time)
        self.account = account
        self.series = series
        self.symbol = symbol
        self.side = side
        self.qty = qty
        self.price = price
        self.effective_date = effective_date

    def type_number(self) -> i64:
        return 28

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.account)
        wire.write_optional_string(out, self.series)
        wire.write_optional_string(out, self.symbol)
        enums.write_side(out, self.side)
        wire.write_long(out, self.qty)
        wire.write_long(out, self.price)
        if self.effective_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.effective_date)

    @staticmethod
    def read(reader: wire.Reader) -> "AwayFill":
        return AwayFill(
            time=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_optional_string(),
            symbol=reader.read_optional_string(),
            side=enums.read_side(reader),
            qty=reader.read_long(),
            price=reader.read_long(),
            effective_date=reader.read_int() if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Exercise(wire.Command):
    """Records the exercise of long contracts, and the shares that they deliver."""

    TYPE: ClassVar[str] = "exercise"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "account", "series", "qty", "effective_date")

    def __init__(
        self, *, time: int, account: str, series: str, qty: int, effective_date: int | None = None
    ) -> None:
        super().__init__(time)
        self.account = account
        self.series = series
        self.qty = qty
        self.effective_date = effective_date

    def type_number(self) -> i64:
        return 29

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_long(out, self.qty)
        if self.effective_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.effective_date)

    @staticmethod
    def read(reader: wire.Reader) -> "Exercise":
        return Exercise(
            time=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_string(),
            qty=reader.read_long(),
            effective_date=reader.read_int() if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Assignment(wire.Command):
    """Records the assignment of short contracts, and the shares that they deliver."""

    TYPE: ClassVar[str] = "assignment"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "account", "series", "qty", "effective_date")

    def __init__(
        self, *, time: int, account: str, series: str, qty: int, effective_date: int | None = None
    ) -> None:
        super().__init__(time)
        self.account = account
        self.series = series
        self.qty = qty
        self.effective_date = effective_date

    def type_number(self) -> i64:
        return 30

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_long(out, self.qty)
        if self.effective_date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.effective_date)

    @staticmethod
    def read(reader: wire.Reader) -> "Assignment":
        return Assignment(
            time=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_string(),
            qty=reader.read_long(),
            effective_date=reader.read_int() if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class OtcPosition(wire.Command):
    """Sets a holding of OTC options, which counts only as a hedge."""

    TYPE: ClassVar[str] = "otc_position"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "account", "series", "qty", "delta")

    def __init__(
        self, *, time: int, account: str, series: str, qty: int, delta: int | None = None
    ) -> None:
        super().__init__(time)
        self.account = account
        self.series = series
        self.qty = qty
        self.delta = delta

    def type_number(self) -> i64:
        return 31

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_long(out, self.qty)
        wire.write_optional_long(out, self.delta)

    @staticmethod
    def read(reader: wire.Reader) -> "OtcPosition":
        return OtcPosition(
            time=reader.read_long(),
            account=reader.read_string(),
            series=reader.read_string(),
            qty=reader.read_long(),
            delta=reader.read_optional_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class RiskTrip(wire.Command):
    """Trips a counting program whose count spans shards."""

    TYPE: ClassVar[str] = "risk_trip"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member", "risk_group", "venue", "count", "resets")

    def __init__(
        self,
        *,
        time: int,
        member: str,
        risk_group: str | None = None,
        venue: enums.Venue,
        count: enums.RiskCount,
        resets: int,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.risk_group = risk_group
        self.venue = venue
        self.count = count
        self.resets = resets

    def type_number(self) -> i64:
        return 32

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.risk_group)
        enums.write_venue(out, self.venue)
        enums.write_risk_count(out, self.count)
        wire.write_long(out, self.resets)

    @staticmethod
    def read(reader: wire.Reader) -> "RiskTrip":
        return RiskTrip(
            time=reader.read_long(),
            member=reader.read_string(),
            risk_group=reader.read_optional_string(),
            venue=enums.read_venue(reader),
            count=enums.read_risk_count(reader),
            resets=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Unreadable(wire.Command):
    """Stands for a record that did not decode."""

    TYPE: ClassVar[str] = "unreadable"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "cause", "data")

    def __init__(self, *, time: int, cause: str, data: bytes) -> None:
        super().__init__(time)
        self.cause = cause
        self.data = data

    def type_number(self) -> i64:
        return 33

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.cause)
        wire.write_bytes(out, self.data)

    @staticmethod
    def read(reader: wire.Reader) -> "Unreadable":
        return Unreadable(
            time=reader.read_long(),
            cause=reader.read_string(),
            data=reader.read_bytes(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadAccount(wire.LoadRow):
    """One row of a file of accounts."""

    TYPE: ClassVar[str] = "load_account"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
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
        super().__init__(time, load, attempt, line)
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
        return 34

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadAccount":
        return LoadAccount(
            time=reader.read_long(),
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

    def as_event(self) -> events.AccountLoaded:
        return events.AccountLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            account=self.account,
            date=self.date,
            member=self.member,
            name=self.name,
            address=self.address,
            tax_id=self.tax_id,
            group=self.group,
            kind=self.kind,
            delta_hedged=self.delta_hedged,
            affiliate=self.affiliate,
            aggregation_unit=self.aggregation_unit,
            occ_model=self.occ_model,
            address2=self.address2,
            city=self.city,
            state=self.state,
            postcode=self.postcode,
            country=self.country,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadHolding(wire.LoadRow):
    """One row of a statement of holdings."""

    TYPE: ClassVar[str] = "load_holding"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
        date: int,
        account: str,
        series: str,
        qty: int,
        otc: bool = False,
    ) -> None:
        super().__init__(time, load, attempt, line)
        self.date = date
        self.account = account
        self.series = series
        self.qty = qty
        self.otc = otc

    def type_number(self) -> i64:
        return 35

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.line)
        wire.write_int(out, self.date)
        wire.write_string(out, self.account)
        wire.write_string(out, self.series)
        wire.write_long(out, self.qty)
        wire.write_boolean(out, self.otc)

    @staticmethod
    def read(reader: wire.Reader) -> "LoadHolding":
        return LoadHolding(
            time=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int(),
            account=reader.read_string(),
            series=reader.read_string(),
            qty=reader.read_long(),
            otc=reader.read_boolean(),
        )

    def as_event(self) -> events.HoldingLoaded:
        return events.HoldingLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            date=self.date,
            account=self.account,
            series=self.series,
            qty=self.qty,
            otc=self.otc,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadFill(wire.LoadRow):
    """One row of a file of fills."""

    TYPE: ClassVar[str] = "load_fill"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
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
        super().__init__(time, load, attempt, line)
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
        return 36

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadFill":
        return LoadFill(
            time=reader.read_long(),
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

    def as_event(self) -> events.FillLoaded:
        return events.FillLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            date=self.date,
            account=self.account,
            series=self.series,
            qty=self.qty,
            action=self.action,
            is_reversal=self.is_reversal,
            delivers=self.delivers,
            filled=self.filled,
            price=self.price,
            fill_id=self.fill_id,
            order_id=self.order_id,
            booking=self.booking,
            is_rebooking=self.is_rebooking,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadDelta(wire.LoadRow):
    """One row of a file of deltas."""

    TYPE: ClassVar[str] = "load_delta"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
        date: int | None = None,
        series: str,
        delta: int,
    ) -> None:
        super().__init__(time, load, attempt, line)
        self.date = date
        self.series = series
        self.delta = delta

    def type_number(self) -> i64:
        return 37

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadDelta":
        return LoadDelta(
            time=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int() if reader.read_present() else None,
            series=reader.read_string(),
            delta=reader.read_long(),
        )

    def as_event(self) -> events.DeltaLoaded:
        return events.DeltaLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            date=self.date,
            series=self.series,
            delta=self.delta,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Load(wire.Command):
    """Puts the rows of one file in force, all at once."""

    TYPE: ClassVar[str] = "load"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "load",
        "attempt",
        "revision",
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
        time: int,
        load: int,
        attempt: int,
        revision: int,
        kind: enums.LoadKind,
        source: str,
        file: str,
        sha256: str,
        rows: int,
        dates: tuple[int, ...],
        fields: tuple[str, ...],
        replaces: bool = False,
    ) -> None:
        super().__init__(time)
        self.load = load
        self.attempt = attempt
        self.revision = revision
        self.kind = kind
        self.source = source
        self.file = file
        self.sha256 = sha256
        self.rows = rows
        self.dates = dates
        self.fields = fields
        self.replaces = replaces

    def type_number(self) -> i64:
        return 38

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.revision)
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
    def read(reader: wire.Reader) -> "Load":
        return Load(
            time=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            revision=reader.read_long(),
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
class Unload(wire.Command):
    """Withdraws a load."""

    TYPE: ClassVar[str] = "unload"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "load", "revision")

    def __init__(self, *, time: int, load: int, revision: int) -> None:
        super().__init__(time)
        self.load = load
        self.revision = revision

    def type_number(self) -> i64:
        return 39

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_long(out, self.load)
        wire.write_long(out, self.revision)

    @staticmethod
    def read(reader: wire.Reader) -> "Unload":
        return Unload(
            time=reader.read_long(),
            load=reader.read_long(),
            revision=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Finalize(wire.Command):
    """Makes the reports of a day, and of all earlier days, final."""

    TYPE: ClassVar[str] = "finalize"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "date")

    def __init__(self, *, time: int, date: int) -> None:
        super().__init__(time)
        self.date = date

    def type_number(self) -> i64:
        return 40

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_int(out, self.date)

    @staticmethod
    def read(reader: wire.Reader) -> "Finalize":
        return Finalize(
            time=reader.read_long(),
            date=reader.read_int(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Edition(wire.Command):
    """Moves the ledger up to an edition of the rules, between days."""

    TYPE: ClassVar[str] = "edition"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "edition")

    def __init__(self, *, time: int, edition: enums.EditionName) -> None:
        super().__init__(time)
        self.edition = edition

    def type_number(self) -> i64:
        return 41

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        enums.write_edition_name(out, self.edition)

    @staticmethod
    def read(reader: wire.Reader) -> "Edition":
        return Edition(
            time=reader.read_long(),
            edition=enums.read_edition_name(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Root(wire.Command):
    """Gives a root's class and terms, in place of those that its spelling implies."""

    TYPE: ClassVar[str] = "root"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "root",
        "symbol",
        "multiplier",
        "shares",
        "settlement",
        "expires",
        "also_delivers",
        "position_limit",
        "date",
    )

    def __init__(
        self,
        *,
        time: int,
        root: str,
        symbol: str | None = None,
        multiplier: int | None = None,
        shares: int | None = None,
        settlement: enums.Settlement | None = None,
        expires: enums.Expires | None = None,
        also_delivers: str | None = None,
        position_limit: int | None = None,
        date: int | None = None,
    ) -> None:
        super().__init__(time)
        self.root = root
        self.symbol = symbol
        self.multiplier = multiplier
        self.shares = shares
        self.settlement = settlement
        self.expires = expires
        self.also_delivers = also_delivers
        self.position_limit = position_limit
        self.date = date

    def type_number(self) -> i64:
        return 42

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
        if self.date is None:
            out.append(0)
        else:
            out.append(2)
            wire.write_int(out, self.date)

    @staticmethod
    def read(reader: wire.Reader) -> "Root":
        return Root(
            time=reader.read_long(),
            root=reader.read_string(),
            symbol=reader.read_optional_string(),
            multiplier=reader.read_optional_long(),
            shares=reader.read_optional_long(),
            settlement=enums.read_settlement(reader) if reader.read_present() else None,
            expires=enums.read_expires(reader) if reader.read_present() else None,
            also_delivers=reader.read_optional_string(),
            position_limit=reader.read_optional_long(),
            date=reader.read_int() if reader.read_present() else None,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Reorganization(wire.Command):
    """A corporate action with more terms."""

    TYPE: ClassVar[str] = "reorganization"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int,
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
        super().__init__(time)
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
        return 43

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "Reorganization":
        return Reorganization(
            time=reader.read_long(),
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
class LoadContract(wire.LoadRow):
    """One row of a file of contract terms."""

    TYPE: ClassVar[str] = "load_contract"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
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
        super().__init__(time, load, attempt, line)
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
        return 44

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadContract":
        return LoadContract(
            time=reader.read_long(),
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

    def as_event(self) -> events.ContractLoaded:
        return events.ContractLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            date=self.date,
            root=self.root,
            symbol=self.symbol,
            multiplier=self.multiplier,
            shares=self.shares,
            settlement=self.settlement,
            expires=self.expires,
            also_delivers=self.also_delivers,
            position_limit=self.position_limit,
            holder=self.holder,
            last_date=self.last_date,
            exercise_limit=self.exercise_limit,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadAction(wire.LoadRow):
    """One row of a file of corporate actions."""

    TYPE: ClassVar[str] = "load_action"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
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
        super().__init__(time, load, attempt, line)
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
        return 45

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadAction":
        return LoadAction(
            time=reader.read_long(),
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

    def as_event(self) -> events.ActionLoaded:
        return events.ActionLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            date=self.date,
            symbol=self.symbol,
            split=self.split,
            replacements=self.replacements,
            multiplier=self.multiplier,
            factor=self.factor,
            new_symbol=self.new_symbol,
            shares=self.shares,
            cash=self.cash,
            also_delivers=self.also_delivers,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadedRoot(wire.Command):
    """Tells every shard the terms in one row of a load that is in force."""

    TYPE: ClassVar[str] = "loaded_root"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
        "load",
        "line",
        "date",
        "root",
        "symbol",
        "multiplier",
        "shares",
        "settlement",
        "expires",
        "also_delivers",
    )

    def __init__(
        self,
        *,
        time: int,
        load: int,
        line: int,
        date: int | None = None,
        root: str,
        symbol: str | None = None,
        multiplier: int | None = None,
        shares: int | None = None,
        settlement: enums.Settlement | None = None,
        expires: enums.Expires | None = None,
        also_delivers: str | None = None,
    ) -> None:
        super().__init__(time)
        self.load = load
        self.line = line
        self.date = date
        self.root = root
        self.symbol = symbol
        self.multiplier = multiplier
        self.shares = shares
        self.settlement = settlement
        self.expires = expires
        self.also_delivers = also_delivers

    def type_number(self) -> i64:
        return 46

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_long(out, self.load)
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

    @staticmethod
    def read(reader: wire.Reader) -> "LoadedRoot":
        return LoadedRoot(
            time=reader.read_long(),
            load=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int() if reader.read_present() else None,
            root=reader.read_string(),
            symbol=reader.read_optional_string(),
            multiplier=reader.read_optional_long(),
            shares=reader.read_optional_long(),
            settlement=enums.read_settlement(reader) if reader.read_present() else None,
            expires=enums.read_expires(reader) if reader.read_present() else None,
            also_delivers=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class UnloadedRoots(wire.Command):
    """Tells every shard that a load's terms were withdrawn."""

    TYPE: ClassVar[str] = "unloaded_roots"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "load")

    def __init__(self, *, time: int, load: int) -> None:
        super().__init__(time)
        self.load = load

    def type_number(self) -> i64:
        return 47

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_long(out, self.load)

    @staticmethod
    def read(reader: wire.Reader) -> "UnloadedRoots":
        return UnloadedRoots(
            time=reader.read_long(),
            load=reader.read_long(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class CancelAll(wire.Command):
    """Cancels a member's orders and pulls its quotes."""

    TYPE: ClassVar[str] = "cancel_all"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member", "symbol", "venue", "risk_group")

    def __init__(
        self,
        *,
        time: int,
        member: str,
        symbol: str | None = None,
        venue: enums.Venue | None = None,
        risk_group: str | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.symbol = symbol
        self.venue = venue
        self.risk_group = risk_group

    def type_number(self) -> i64:
        return 48

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_optional_string(out, self.symbol)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.risk_group)

    @staticmethod
    def read(reader: wire.Reader) -> "CancelAll":
        return CancelAll(
            time=reader.read_long(),
            member=reader.read_string(),
            symbol=reader.read_optional_string(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            risk_group=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class KillSwitch(wire.Command):
    """As `cancel_all`, and then rejects new orders and quotes until `risk_reset`."""

    TYPE: ClassVar[str] = "kill_switch"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member", "venue", "risk_group")

    def __init__(
        self,
        *,
        time: int,
        member: str,
        venue: enums.Venue | None = None,
        risk_group: str | None = None,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.venue = venue
        self.risk_group = risk_group

    def type_number(self) -> i64:
        return 49

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        if self.venue is None:
            out.append(0)
        else:
            out.append(2)
            enums.write_venue(out, self.venue)
        wire.write_optional_string(out, self.risk_group)

    @staticmethod
    def read(reader: wire.Reader) -> "KillSwitch":
        return KillSwitch(
            time=reader.read_long(),
            member=reader.read_string(),
            venue=enums.read_venue(reader) if reader.read_present() else None,
            risk_group=reader.read_optional_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class SpeedBump(wire.Command):
    """Sets the number of trips that pulls all of a maker's quotes until `risk_reset`."""

    TYPE: ClassVar[str] = "speed_bump"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "member", "trips", "window_ms", "scope")

    def __init__(
        self,
        *,
        time: int,
        member: str,
        trips: int,
        window_ms: int,
        scope: enums.RiskScope = enums.RiskScope.VENUE,
    ) -> None:
        super().__init__(time)
        self.member = member
        self.trips = trips
        self.window_ms = window_ms
        self.scope = scope

    def type_number(self) -> i64:
        return 50

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.member)
        wire.write_long(out, self.trips)
        wire.write_long(out, self.window_ms)
        enums.write_risk_scope(out, self.scope)

    @staticmethod
    def read(reader: wire.Reader) -> "SpeedBump":
        return SpeedBump(
            time=reader.read_long(),
            member=reader.read_string(),
            trips=reader.read_long(),
            window_ms=reader.read_long(),
            scope=enums.read_risk_scope(reader),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadCheck(wire.LoadRow):
    """One thing in a loaded file that was not accounted for, or a column that the user ignored."""

    TYPE: ClassVar[str] = "load_check"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
        check: str,
        heading: str | None = None,
        date: int | None = None,
        account: str | None = None,
        series: str | None = None,
        fill_id: str | None = None,
        facts: str,
    ) -> None:
        super().__init__(time, load, attempt, line)
        self.check = check
        self.heading = heading
        self.date = date
        self.account = account
        self.series = series
        self.fill_id = fill_id
        self.facts = facts

    def type_number(self) -> i64:
        return 51

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadCheck":
        return LoadCheck(
            time=reader.read_long(),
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

    def as_event(self) -> events.CheckLoaded:
        return events.CheckLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            check=self.check,
            heading=self.heading,
            date=self.date,
            account=self.account,
            series=self.series,
            fill_id=self.fill_id,
            facts=self.facts,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Reread(wire.Command):
    """Says that a file has the rows of a load, and puts its checks in place of that load's."""

    TYPE: ClassVar[str] = "reread"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "load", "attempt", "file", "sha256")

    def __init__(self, *, time: int, load: int, attempt: int, file: str, sha256: str) -> None:
        super().__init__(time)
        self.load = load
        self.attempt = attempt
        self.file = file
        self.sha256 = sha256

    def type_number(self) -> i64:
        return 52

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_long(out, self.load)
        wire.write_long(out, self.attempt)
        wire.write_string(out, self.file)
        wire.write_string(out, self.sha256)

    @staticmethod
    def read(reader: wire.Reader) -> "Reread":
        return Reread(
            time=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            file=reader.read_string(),
            sha256=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Feed(wire.Command):
    """Describes a feed, as its profile does."""

    TYPE: ClassVar[str] = "feed"
    FIELDS: ClassVar[tuple[str, ...]] = ("time", "source", "kind", "daily", "flags")

    def __init__(
        self, *, time: int, source: str, kind: enums.LoadKind, daily: bool, flags: str
    ) -> None:
        super().__init__(time)
        self.source = source
        self.kind = kind
        self.daily = daily
        self.flags = flags

    def type_number(self) -> i64:
        return 53

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_string(out, self.source)
        enums.write_load_kind(out, self.kind)
        wire.write_boolean(out, self.daily)
        wire.write_string(out, self.flags)

    @staticmethod
    def read(reader: wire.Reader) -> "Feed":
        return Feed(
            time=reader.read_long(),
            source=reader.read_string(),
            kind=enums.read_load_kind(reader),
            daily=reader.read_boolean(),
            flags=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class Acknowledge(wire.Command):
    """Closes an open check, for as long as its facts stay the same."""

    TYPE: ClassVar[str] = "acknowledge"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int,
        date: int,
        check: str,
        account: str | None = None,
        series: str | None = None,
        facts: str,
        note: str,
    ) -> None:
        super().__init__(time)
        self.date = date
        self.check = check
        self.account = account
        self.series = series
        self.facts = facts
        self.note = note

    def type_number(self) -> i64:
        return 54

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_int(out, self.date)
        wire.write_string(out, self.check)
        wire.write_optional_string(out, self.account)
        wire.write_optional_string(out, self.series)
        wire.write_string(out, self.facts)
        wire.write_string(out, self.note)

    @staticmethod
    def read(reader: wire.Reader) -> "Acknowledge":
        return Acknowledge(
            time=reader.read_long(),
            date=reader.read_int(),
            check=reader.read_string(),
            account=reader.read_optional_string(),
            series=reader.read_optional_string(),
            facts=reader.read_string(),
            note=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadGroup(wire.LoadRow):
    """One row of a list of the accounts that act in concert."""

    TYPE: ClassVar[str] = "load_group"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
        group: str,
        account: str,
        date: int | None = None,
        last_date: int | None = None,
        controller: str | None = None,
    ) -> None:
        super().__init__(time, load, attempt, line)
        self.group = group
        self.account = account
        self.date = date
        self.last_date = last_date
        self.controller = controller

    def type_number(self) -> i64:
        return 55

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadGroup":
        return LoadGroup(
            time=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            group=reader.read_string(),
            account=reader.read_string(),
            date=reader.read_int() if reader.read_present() else None,
            last_date=reader.read_int() if reader.read_present() else None,
            controller=reader.read_optional_string(),
        )

    def as_event(self) -> events.GroupLoaded:
        return events.GroupLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            group=self.group,
            account=self.account,
            date=self.date,
            last_date=self.last_date,
            controller=self.controller,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadReject(wire.LoadRow):
    """One of the clearing house's rejects."""

    TYPE: ClassVar[str] = "load_reject"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
        record: str | None = None,
        date: int | None = None,
        account: str | None = None,
        series: str | None = None,
        reason: str | None = None,
    ) -> None:
        super().__init__(time, load, attempt, line)
        self.record = record
        self.date = date
        self.account = account
        self.series = series
        self.reason = reason

    def type_number(self) -> i64:
        return 56

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadReject":
        return LoadReject(
            time=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            record=reader.read_optional_string(),
            date=reader.read_int() if reader.read_present() else None,
            account=reader.read_optional_string(),
            series=reader.read_optional_string(),
            reason=reader.read_optional_string(),
        )

    def as_event(self) -> events.RejectLoaded:
        return events.RejectLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            record=self.record,
            date=self.date,
            account=self.account,
            series=self.series,
            reason=self.reason,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadOnFile(wire.LoadRow):
    """One row of the clearing house's list of what it holds."""

    TYPE: ClassVar[str] = "load_on_file"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
        account: str,
        series: str,
        long_qty: int,
        short_qty: int,
        covered_qty: int | None = None,
        member: str | None = None,
    ) -> None:
        super().__init__(time, load, attempt, line)
        self.account = account
        self.series = series
        self.long_qty = long_qty
        self.short_qty = short_qty
        self.covered_qty = covered_qty
        self.member = member

    def type_number(self) -> i64:
        return 57

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadOnFile":
        return LoadOnFile(
            time=reader.read_long(),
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

    def as_event(self) -> events.OnFileLoaded:
        return events.OnFileLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            account=self.account,
            series=self.series,
            long_qty=self.long_qty,
            short_qty=self.short_qty,
            covered_qty=self.covered_qty,
            member=self.member,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class FileRecord(wire.Command):
    """One record of a filing."""

    TYPE: ClassVar[str] = "file_record"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int,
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
        super().__init__(time)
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
        return 58

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "FileRecord":
        return FileRecord(
            time=reader.read_long(),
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

    def as_event(self) -> events.RecordFiled:
        return events.RecordFiled(
            date=self.date,
            attempt=self.attempt,
            line=self.line,
            record=self.record,
            action=self.action,
            account=self.account,
            series=self.series,
            side=self.side,
            long_qty=self.long_qty,
            short_qty=self.short_qty,
            covered_qty=self.covered_qty,
            effective_date=self.effective_date,
            is_on_file=self.is_on_file,
            groups=self.groups,
            controller=self.controller,
            member=self.member,
            kind=self.kind,
            name=self.name,
            street=self.street,
            address2=self.address2,
            city=self.city,
            state=self.state,
            postcode=self.postcode,
            country=self.country,
            tax_id=self.tax_id,
            flags=self.flags,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class File(wire.Command):
    """Records a day's filing, whose records came before it."""

    TYPE: ClassVar[str] = "file"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int,
        date: int,
        attempt: int,
        revision: int,
        rows: int,
        positions_sha256: str,
        groups_sha256: str,
    ) -> None:
        super().__init__(time)
        self.date = date
        self.attempt = attempt
        self.revision = revision
        self.rows = rows
        self.positions_sha256 = positions_sha256
        self.groups_sha256 = groups_sha256

    def type_number(self) -> i64:
        return 59

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
        wire.write_int(out, self.date)
        wire.write_long(out, self.attempt)
        wire.write_long(out, self.revision)
        wire.write_long(out, self.rows)
        wire.write_string(out, self.positions_sha256)
        wire.write_string(out, self.groups_sha256)

    @staticmethod
    def read(reader: wire.Reader) -> "File":
        return File(
            time=reader.read_long(),
            date=reader.read_int(),
            attempt=reader.read_long(),
            revision=reader.read_long(),
            rows=reader.read_long(),
            positions_sha256=reader.read_string(),
            groups_sha256=reader.read_string(),
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadUnchanged(wire.LoadRow):
    """Rows of a large statement that an earlier one has too."""

    TYPE: ClassVar[str] = "load_unchanged"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
        date: int,
        earlier_load: int,
        earlier_attempt: int,
        earlier_lines: tuple[int, ...],
    ) -> None:
        super().__init__(time, load, attempt, line)
        self.date = date
        self.earlier_load = earlier_load
        self.earlier_attempt = earlier_attempt
        self.earlier_lines = earlier_lines

    def type_number(self) -> i64:
        return 60

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadUnchanged":
        return LoadUnchanged(
            time=reader.read_long(),
            load=reader.read_long(),
            attempt=reader.read_long(),
            line=reader.read_long(),
            date=reader.read_int(),
            earlier_load=reader.read_long(),
            earlier_attempt=reader.read_long(),
            earlier_lines=_read_long_array(reader),
        )

    def as_event(self) -> events.UnchangedLoaded:
        return events.UnchangedLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            date=self.date,
            earlier_load=self.earlier_load,
            earlier_attempt=self.earlier_attempt,
            earlier_lines=self.earlier_lines,
        )


@final
@mypyc_attr(acyclic=True, free_list_len=1)
class LoadFee(wire.LoadRow):
    """One row of a schedule of fees."""

    TYPE: ClassVar[str] = "load_fee"
    FIELDS: ClassVar[tuple[str, ...]] = (
        "time",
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
        time: int = 0,
        load: int = 0,
        attempt: int = 0,
        line: int = 0,
        fee: int,
        capacity: enums.Capacity | None = None,
        liquidity: enums.Liquidity | None = None,
        member: str | None = None,
        symbol: str | None = None,
        venue: enums.Venue | None = None,
        date: int | None = None,
    ) -> None:
        super().__init__(time, load, attempt, line)
        self.fee = fee
        self.capacity = capacity
        self.liquidity = liquidity
        self.member = member
        self.symbol = symbol
        self.venue = venue
        self.date = date

    def type_number(self) -> i64:
        return 61

    def write(self, out: BytesWriter) -> None:
        wire.write_long(out, self.time)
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
    def read(reader: wire.Reader) -> "LoadFee":
        return LoadFee(
            time=reader.read_long(),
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

    def as_event(self) -> events.FeeLoaded:
        return events.FeeLoaded(
            load=self.load,
            attempt=self.attempt,
            line=self.line,
            fee=self.fee,
            capacity=self.capacity,
            liquidity=self.liquidity,
            member=self.member,
            symbol=self.symbol,
            venue=self.venue,
            date=self.date,
        )


def read_command(reader: wire.Reader) -> wire.Command:
    number = reader.read_long()
    if number == 0:
        return Order.read(reader)
    if number == 1:
        return Cancel.read(reader)
    if number == 2:
        return Replace.read(reader)
    if number == 3:
        return Quote.read(reader)
    if number == 4:
        return Member.read(reader)
    if number == 5:
        return Account.read(reader)
    if number == 6:
        return Class.read(reader)
    if number == 7:
        return Series.read(reader)
    if number == 8:
        return OpenDay.read(reader)
    if number == 9:
        return CloseDay.read(reader)
    if number == 10:
        return Tick.read(reader)
    if number == 11:
        return Underlying.read(reader)
    if number == 12:
        return Position.read(reader)
    if number == 13:
        return Delta.read(reader)
    if number == 14:
        return AwayQuote.read(reader)
    if number == 15:
        return Response.read(reader)
    if number == 16:
        return RouteResult.read(reader)
    if number == 17:
        return Bust.read(reader)
    if number == 18:
        return MarketHalt.read(reader)
    if number == 19:
        return Rotation.read(reader)
    if number == 20:
        return CorporateAction.read(reader)
    if number == 21:
        return Exchange.read(reader)
    if number == 22:
        return RiskLimits.read(reader)
    if number == 23:
        return RiskReset.read(reader)
    if number == 24:
        return QuoteLimits.read(reader)
    if number == 25:
        return Cross.read(reader)
    if number == 26:
        return AcceptDirected.read(reader)
    if number == 27:
        return Release.read(reader)
    if number == 28:
        return AwayFill.read(reader)
    if number == 29:
        return Exercise.read(reader)
    if number == 30:
        return Assignment.read(reader)
    if number == 31:
        return OtcPosition.read(reader)
    if number == 32:
        return RiskTrip.read(reader)
    if number == 33:
        return Unreadable.read(reader)
    if number == 34:
        return LoadAccount.read(reader)
    if number == 35:
        return LoadHolding.read(reader)
    if number == 36:
        return LoadFill.read(reader)
    if number == 37:
        return LoadDelta.read(reader)
    if number == 38:
        return Load.read(reader)
    if number == 39:
        return Unload.read(reader)
    if number == 40:
        return Finalize.read(reader)
    if number == 41:
        return Edition.read(reader)
    if number == 42:
        return Root.read(reader)
    if number == 43:
        return Reorganization.read(reader)
    if number == 44:
        return LoadContract.read(reader)
    if number == 45:
        return LoadAction.read(reader)
    if number == 46:
        return LoadedRoot.read(reader)
    if number == 47:
        return UnloadedRoots.read(reader)
    if number == 48:
        return CancelAll.read(reader)
    if number == 49:
        return KillSwitch.read(reader)
    if number == 50:
        return SpeedBump.read(reader)
    if number == 51:
        return LoadCheck.read(reader)
    if number == 52:
        return Reread.read(reader)
    if number == 53:
        return Feed.read(reader)
    if number == 54:
        return Acknowledge.read(reader)
    if number == 55:
        return LoadGroup.read(reader)
    if number == 56:
        return LoadReject.read(reader)
    if number == 57:
        return LoadOnFile.read(reader)
    if number == 58:
        return FileRecord.read(reader)
    if number == 59:
        return File.read(reader)
    if number == 60:
        return LoadUnchanged.read(reader)
    if number == 61:
        return LoadFee.read(reader)
    raise wire.DecodeError("the type number is unknown")
