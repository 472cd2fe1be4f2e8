"""Generated from the .avsc files by ops/generate.py."""

from enum import StrEnum
from typing import Final

from librt.strings import BytesWriter

from strikebook.schemas import wire


class Venue(StrEnum):
    """An exchange with its own books."""

    ISE = "ISE"
    GEMINI = "GEMINI"


_VENUE: Final = list(Venue)


def read_venue(reader: wire.Reader) -> Venue:
    return _VENUE[reader.read_index(2)]


def write_venue(out: BytesWriter, value: Venue) -> None:
    if value is Venue.ISE:
        out.append(0)
    elif value is Venue.GEMINI:
        out.append(2)


class Role(StrEnum):
    """What a member is admitted as: an Electronic Access Member or a market maker."""

    EAM = "eam"
    MARKET_MAKER = "market_maker"


_ROLE: Final = list(Role)


def read_role(reader: wire.Reader) -> Role:
    return _ROLE[reader.read_index(2)]


def write_role(out: BytesWriter, value: Role) -> None:
    if value is Role.EAM:
        out.append(0)
    elif value is Role.MARKET_MAKER:
        out.append(2)


class AccountKind(StrEnum):
    """Whose positions an account holds."""

    CUSTOMER = "customer"
    FIRM = "firm"
    MARKET_MAKER = "market_maker"


_ACCOUNT_KIND: Final = list(AccountKind)


def read_account_kind(reader: wire.Reader) -> AccountKind:
    return _ACCOUNT_KIND[reader.read_index(3)]


def write_account_kind(out: BytesWriter, value: AccountKind) -> None:
    if value is AccountKind.CUSTOMER:
        out.append(0)
    elif value is AccountKind.FIRM:
        out.append(2)
    elif value is AccountKind.MARKET_MAKER:
        out.append(4)


class Ticks(StrEnum):
    """A class's schedule of minimum increments, Rule 710."""

    STANDARD = "standard"
    PENNY = "penny"
    PENNY_ALL = "penny_all"


_TICKS: Final = list(Ticks)


def read_ticks(reader: wire.Reader) -> Ticks:
    return _TICKS[reader.read_index(3)]


def write_ticks(out: BytesWriter, value: Ticks) -> None:
    if value is Ticks.STANDARD:
        out.append(0)
    elif value is Ticks.PENNY:
        out.append(2)
    elif value is Ticks.PENNY_ALL:
        out.append(4)


class ComplexAllocation(StrEnum):
    """How a class allocates at one price on its complex book, Rule 722(b)(3)(i)."""

    TIME = "time"
    CUSTOMER_PRO_RATA = "customer_pro_rata"
    PRO_RATA = "pro_rata"


_COMPLEX_ALLOCATION: Final = list(ComplexAllocation)


def read_complex_allocation(reader: wire.Reader) -> ComplexAllocation:
    return _COMPLEX_ALLOCATION[reader.read_index(3)]


def write_complex_allocation(out: BytesWriter, value: ComplexAllocation) -> None:
    if value is ComplexAllocation.TIME:
        out.append(0)
    elif value is ComplexAllocation.CUSTOMER_PRO_RATA:
        out.append(2)
    elif value is ComplexAllocation.PRO_RATA:
        out.append(4)


class OpeningMarket(StrEnum):
    """The market whose opening starts a class's rotation, Rule 701(b)(2)."""

    FIRST = "first"
    LISTING = "listing"
    VOLUME = "volume"


_OPENING_MARKET: Final = list(OpeningMarket)


def read_opening_market(reader: wire.Reader) -> OpeningMarket:
    return _OPENING_MARKET[reader.read_index(3)]


def write_opening_market(out: BytesWriter, value: OpeningMarket) -> None:
    if value is OpeningMarket.FIRST:
        out.append(0)
    elif value is OpeningMarket.LISTING:
        out.append(2)
    elif value is OpeningMarket.VOLUME:
        out.append(4)


class Market(StrEnum):
    """A market for the underlying security."""

    LISTING = "listing"
    VOLUME = "volume"
    OTHER = "other"


_MARKET: Final = list(Market)


def read_market(reader: wire.Reader) -> Market:
    return _MARKET[reader.read_index(3)]


def write_market(out: BytesWriter, value: Market) -> None:
    if value is Market.LISTING:
        out.append(0)
    elif value is Market.VOLUME:
        out.append(2)
    elif value is Market.OTHER:
        out.append(4)


class UnderlyingState(StrEnum):
    """What a market reports about the underlying security."""

    OPEN = "open"
    HALTED = "halted"
    LIMIT = "limit"
    STRADDLE = "straddle"
    NORMAL = "normal"


_UNDERLYING_STATE: Final = list(UnderlyingState)


def read_underlying_state(reader: wire.Reader) -> UnderlyingState:
    return _UNDERLYING_STATE[reader.read_index(5)]


def write_underlying_state(out: BytesWriter, value: UnderlyingState) -> None:
    if value is UnderlyingState.OPEN:
        out.append(0)
    elif value is UnderlyingState.HALTED:
        out.append(2)
    elif value is UnderlyingState.LIMIT:
        out.append(4)
    elif value is UnderlyingState.STRADDLE:
        out.append(6)
    elif value is UnderlyingState.NORMAL:
        out.append(8)


class Phase(StrEnum):
    """Where a class is in its trading day."""

    PRE_OPEN = "pre_open"
    OPEN = "open"
    HALTED = "halted"
    CLOSED = "closed"


_PHASE: Final = list(Phase)


def read_phase(reader: wire.Reader) -> Phase:
    return _PHASE[reader.read_index(4)]


def write_phase(out: BytesWriter, value: Phase) -> None:
    if value is Phase.PRE_OPEN:
        out.append(0)
    elif value is Phase.OPEN:
        out.append(2)
    elif value is Phase.HALTED:
        out.append(4)
    elif value is Phase.CLOSED:
        out.append(6)


class Capacity(StrEnum):
    """For whom an order is entered."""

    PRIORITY_CUSTOMER = "priority_customer"
    PROFESSIONAL_CUSTOMER = "professional_customer"
    BROKER_DEALER = "broker_dealer"
    FIRM = "firm"
    MARKET_MAKER = "market_maker"


_CAPACITY: Final = list(Capacity)


def read_capacity(reader: wire.Reader) -> Capacity:
    return _CAPACITY[reader.read_index(5)]


def write_capacity(out: BytesWriter, value: Capacity) -> None:
    if value is Capacity.PRIORITY_CUSTOMER:
        out.append(0)
    elif value is Capacity.PROFESSIONAL_CUSTOMER:
        out.append(2)
    elif value is Capacity.BROKER_DEALER:
        out.append(4)
    elif value is Capacity.FIRM:
        out.append(6)
    elif value is Capacity.MARKET_MAKER:
        out.append(8)


class Side(StrEnum):
    """The side of an order."""

    BUY = "buy"
    SELL = "sell"


_SIDE: Final = list(Side)


def read_side(reader: wire.Reader) -> Side:
    return _SIDE[reader.read_index(2)]


def write_side(out: BytesWriter, value: Side) -> None:
    if value is Side.BUY:
        out.append(0)
    elif value is Side.SELL:
        out.append(2)


class TimeInForce(StrEnum):
    """How long an order lasts, Rule 715."""

    DAY = "day"
    GTC = "gtc"
    GTD = "gtd"
    IOC = "ioc"
    FOK = "fok"
    OPENING = "opening"


_TIME_IN_FORCE: Final = list(TimeInForce)


def read_time_in_force(reader: wire.Reader) -> TimeInForce:
    return _TIME_IN_FORCE[reader.read_index(6)]


def write_time_in_force(out: BytesWriter, value: TimeInForce) -> None:
    if value is TimeInForce.DAY:
        out.append(0)
    elif value is TimeInForce.GTC:
        out.append(2)
    elif value is TimeInForce.GTD:
        out.append(4)
    elif value is TimeInForce.IOC:
        out.append(6)
    elif value is TimeInForce.FOK:
        out.append(8)
    elif value is TimeInForce.OPENING:
        out.append(10)


class AddLiquidity(StrEnum):
    """What becomes of an add-liquidity order that would trade on arrival."""

    CANCEL = "cancel"
    REPRICE = "reprice"


_ADD_LIQUIDITY: Final = list(AddLiquidity)


def read_add_liquidity(reader: wire.Reader) -> AddLiquidity:
    return _ADD_LIQUIDITY[reader.read_index(2)]


def write_add_liquidity(out: BytesWriter, value: AddLiquidity) -> None:
    if value is AddLiquidity.CANCEL:
        out.append(0)
    elif value is AddLiquidity.REPRICE:
        out.append(2)


class Effect(StrEnum):
    """Whether an order opens or closes a position."""

    OPEN = "open"
    CLOSE = "close"


_EFFECT: Final = list(Effect)


def read_effect(reader: wire.Reader) -> Effect:
    return _EFFECT[reader.read_index(2)]


def write_effect(out: BytesWriter, value: Effect) -> None:
    if value is Effect.OPEN:
        out.append(0)
    elif value is Effect.CLOSE:
        out.append(2)


class Right(StrEnum):
    """Whether a series is a call or a put."""

    CALL = "call"
    PUT = "put"


_RIGHT: Final = list(Right)


def read_right(reader: wire.Reader) -> Right:
    return _RIGHT[reader.read_index(2)]


def write_right(out: BytesWriter, value: Right) -> None:
    if value is Right.CALL:
        out.append(0)
    elif value is Right.PUT:
        out.append(2)


class Tier(StrEnum):
    """The allocation step that gave a fill, Rule 713."""

    CUSTOMER = "customer"
    PREFERRED = "preferred"
    SMALL_ORDER = "small_order"
    PRIMARY = "primary"
    PRO_RATA = "pro_rata"
    CUSTOMER_RESERVE = "customer_reserve"
    RESERVE = "reserve"
    CONTINGENT = "contingent"
    LEGGING = "legging"
    TIME = "time"
    CONTRA = "contra"
    AUTO_MATCH = "auto_match"
    GUARANTEE = "guarantee"
    RESERVE_BY_TIME = "reserve_by_time"


_TIER: Final = list(Tier)


def read_tier(reader: wire.Reader) -> Tier:
    return _TIER[reader.read_index(14)]


def write_tier(out: BytesWriter, value: Tier) -> None:
    if value is Tier.CUSTOMER:
        out.append(0)
    elif value is Tier.PREFERRED:
        out.append(2)
    elif value is Tier.SMALL_ORDER:
        out.append(4)
    elif value is Tier.PRIMARY:
        out.append(6)
    elif value is Tier.PRO_RATA:
        out.append(8)
    elif value is Tier.CUSTOMER_RESERVE:
        out.append(10)
    elif value is Tier.RESERVE:
        out.append(12)
    elif value is Tier.CONTINGENT:
        out.append(14)
    elif value is Tier.LEGGING:
        out.append(16)
    elif value is Tier.TIME:
        out.append(18)
    elif value is Tier.CONTRA:
        out.append(20)
    elif value is Tier.AUTO_MATCH:
        out.append(22)
    elif value is Tier.GUARANTEE:
        out.append(24)
    elif value is Tier.RESERVE_BY_TIME:
        out.append(26)


class TimerKind(StrEnum):
    """What happens when a timer fires."""

    CLASS_CLOSE = "class_close"
    EXPOSURE_END = "exposure_end"
    BAR_END = "bar_end"


_TIMER_KIND: Final = list(TimerKind)


def read_timer_kind(reader: wire.Reader) -> TimerKind:
    return _TIMER_KIND[reader.read_index(3)]


def write_timer_kind(out: BytesWriter, value: TimerKind) -> None:
    if value is TimerKind.CLASS_CLOSE:
        out.append(0)
    elif value is TimerKind.EXPOSURE_END:
        out.append(2)
    elif value is TimerKind.BAR_END:
        out.append(4)


class Place(StrEnum):
    """Where an order is waiting."""

    INCOMING = "incoming"
    BOOK = "book"
    STOP = "stop"
    EXPOSED = "exposed"
    RESPONSE = "response"
    ROUTED = "routed"
    GONE = "gone"
    CONTRA = "contra"


_PLACE: Final = list(Place)


def read_place(reader: wire.Reader) -> Place:
    return _PLACE[reader.read_index(8)]


def write_place(out: BytesWriter, value: Place) -> None:
    if value is Place.INCOMING:
        out.append(0)
    elif value is Place.BOOK:
        out.append(2)
    elif value is Place.STOP:
        out.append(4)
    elif value is Place.EXPOSED:
        out.append(6)
    elif value is Place.RESPONSE:
        out.append(8)
    elif value is Place.ROUTED:
        out.append(10)
    elif value is Place.GONE:
        out.append(12)
    elif value is Place.CONTRA:
        out.append(14)


class Mechanism(StrEnum):
    """How an order is exposed to responses."""

    FLASH = "flash"
    COMPLEX_EXPOSURE = "complex_exposure"
    BLOCK = "block"
    FACILITATION = "facilitation"
    SOLICITATION = "solicitation"
    PIM = "pim"
    DIRECTED = "directed"
    BROADCAST = "broadcast"


_MECHANISM: Final = list(Mechanism)


def read_mechanism(reader: wire.Reader) -> Mechanism:
    return _MECHANISM[reader.read_index(8)]


def write_mechanism(out: BytesWriter, value: Mechanism) -> None:
    if value is Mechanism.FLASH:
        out.append(0)
    elif value is Mechanism.COMPLEX_EXPOSURE:
        out.append(2)
    elif value is Mechanism.BLOCK:
        out.append(4)
    elif value is Mechanism.FACILITATION:
        out.append(6)
    elif value is Mechanism.SOLICITATION:
        out.append(8)
    elif value is Mechanism.PIM:
        out.append(10)
    elif value is Mechanism.DIRECTED:
        out.append(12)
    elif value is Mechanism.BROADCAST:
        out.append(14)


class CrossMechanism(StrEnum):
    """How an agency order and its contra side are brought together."""

    PIM = "pim"
    FACILITATION = "facilitation"
    SOLICITATION = "solicitation"
    CUSTOMER = "customer"
    QCC = "qcc"


_CROSS_MECHANISM: Final = list(CrossMechanism)


def read_cross_mechanism(reader: wire.Reader) -> CrossMechanism:
    return _CROSS_MECHANISM[reader.read_index(5)]


def write_cross_mechanism(out: BytesWriter, value: CrossMechanism) -> None:
    if value is CrossMechanism.PIM:
        out.append(0)
    elif value is CrossMechanism.FACILITATION:
        out.append(2)
    elif value is CrossMechanism.SOLICITATION:
        out.append(4)
    elif value is CrossMechanism.CUSTOMER:
        out.append(6)
    elif value is CrossMechanism.QCC:
        out.append(8)


class LimitStateStops(StrEnum):
    """What a Limit or Straddle State does to resting stops, Rule 703A(b)(2)."""

    HOLD = "hold"
    CANCEL = "cancel"


_LIMIT_STATE_STOPS: Final = list(LimitStateStops)


def read_limit_state_stops(reader: wire.Reader) -> LimitStateStops:
    return _LIMIT_STATE_STOPS[reader.read_index(2)]


def write_limit_state_stops(out: BytesWriter, value: LimitStateStops) -> None:
    if value is LimitStateStops.HOLD:
        out.append(0)
    elif value is LimitStateStops.CANCEL:
        out.append(2)


class MarketState(StrEnum):
    """The state of the whole market, Rule 703."""

    HALTED = "halted"
    OPEN = "open"


_MARKET_STATE: Final = list(MarketState)


def read_market_state(reader: wire.Reader) -> MarketState:
    return _MARKET_STATE[reader.read_index(2)]


def write_market_state(out: BytesWriter, value: MarketState) -> None:
    if value is MarketState.HALTED:
        out.append(0)
    elif value is MarketState.OPEN:
        out.append(2)


class RiskScope(StrEnum):
    """Whether each venue is counted alone, or both together, Rule 714(d)."""

    VENUE = "venue"
    BOTH = "both"


_RISK_SCOPE: Final = list(RiskScope)


def read_risk_scope(reader: wire.Reader) -> RiskScope:
    return _RISK_SCOPE[reader.read_index(2)]


def write_risk_scope(out: BytesWriter, value: RiskScope) -> None:
    if value is RiskScope.VENUE:
        out.append(0)
    elif value is RiskScope.BOTH:
        out.append(2)


class RiskCount(StrEnum):
    """One of the five counts of Rule 714(d), or a speed bump's."""

    REGULAR_ORDERS = "regular_orders"
    COMPLEX_ORDERS = "complex_orders"
    STOCK_COMPLEX_ORDERS = "stock_complex_orders"
    REGULAR_CONTRACTS = "regular_contracts"
    COMPLEX_CONTRACTS = "complex_contracts"
    QUOTE_TRIPS = "quote_trips"


_RISK_COUNT: Final = list(RiskCount)


def read_risk_count(reader: wire.Reader) -> RiskCount:
    return _RISK_COUNT[reader.read_index(6)]


def write_risk_count(out: BytesWriter, value: RiskCount) -> None:
    if value is RiskCount.REGULAR_ORDERS:
        out.append(0)
    elif value is RiskCount.COMPLEX_ORDERS:
        out.append(2)
    elif value is RiskCount.STOCK_COMPLEX_ORDERS:
        out.append(4)
    elif value is RiskCount.REGULAR_CONTRACTS:
        out.append(6)
    elif value is RiskCount.COMPLEX_CONTRACTS:
        out.append(8)
    elif value is RiskCount.QUOTE_TRIPS:
        out.append(10)


class BookKind(StrEnum):
    """The regular book or the complex book."""

    REGULAR = "regular"
    COMPLEX = "complex"


_BOOK_KIND: Final = list(BookKind)


def read_book_kind(reader: wire.Reader) -> BookKind:
    return _BOOK_KIND[reader.read_index(2)]


def write_book_kind(out: BytesWriter, value: BookKind) -> None:
    if value is BookKind.REGULAR:
        out.append(0)
    elif value is BookKind.COMPLEX:
        out.append(2)


class LoadKind(StrEnum):
    """What a loaded file holds."""

    ACCOUNTS = "accounts"
    HOLDINGS = "holdings"
    FILLS = "fills"
    DELTAS = "deltas"
    CONTRACTS = "contracts"
    ACTIONS = "actions"
    GROUPS = "groups"
    REJECTS = "rejects"
    ON_FILE = "on_file"
    FEES = "fees"


_LOAD_KIND: Final = list(LoadKind)


def read_load_kind(reader: wire.Reader) -> LoadKind:
    return _LOAD_KIND[reader.read_index(10)]


def write_load_kind(out: BytesWriter, value: LoadKind) -> None:
    if value is LoadKind.ACCOUNTS:
        out.append(0)
    elif value is LoadKind.HOLDINGS:
        out.append(2)
    elif value is LoadKind.FILLS:
        out.append(4)
    elif value is LoadKind.DELTAS:
        out.append(6)
    elif value is LoadKind.CONTRACTS:
        out.append(8)
    elif value is LoadKind.ACTIONS:
        out.append(10)
    elif value is LoadKind.GROUPS:
        out.append(12)
    elif value is LoadKind.REJECTS:
        out.append(14)
    elif value is LoadKind.ON_FILE:
        out.append(16)
    elif value is LoadKind.FEES:
        out.append(18)


class FillAction(StrEnum):
    """What moved a holding in a file of fills."""

    TRADE = "trade"
    EXERCISE = "exercise"
    ASSIGNMENT = "assignment"
    EXPIRY = "expiry"
    ADJUSTMENT = "adjustment"
    TRANSFER = "transfer"
    CANCEL = "cancel"


_FILL_ACTION: Final = list(FillAction)


def read_fill_action(reader: wire.Reader) -> FillAction:
    return _FILL_ACTION[reader.read_index(7)]


def write_fill_action(out: BytesWriter, value: FillAction) -> None:
    if value is FillAction.TRADE:
        out.append(0)
    elif value is FillAction.EXERCISE:
        out.append(2)
    elif value is FillAction.ASSIGNMENT:
        out.append(4)
    elif value is FillAction.EXPIRY:
        out.append(6)
    elif value is FillAction.ADJUSTMENT:
        out.append(8)
    elif value is FillAction.TRANSFER:
        out.append(10)
    elif value is FillAction.CANCEL:
        out.append(12)


class EditionName(StrEnum):
    """An edition of the rules."""

    EDITION_1 = "edition_1"
    EDITION_2 = "edition_2"
    EDITION_3 = "edition_3"


_EDITION_NAME: Final = list(EditionName)


def read_edition_name(reader: wire.Reader) -> EditionName:
    return _EDITION_NAME[reader.read_index(3)]


def write_edition_name(out: BytesWriter, value: EditionName) -> None:
    if value is EditionName.EDITION_1:
        out.append(0)
    elif value is EditionName.EDITION_2:
        out.append(2)
    elif value is EditionName.EDITION_3:
        out.append(4)


class Settlement(StrEnum):
    """What an exercise delivers."""

    PHYSICAL = "physical"
    CASH = "cash"


_SETTLEMENT: Final = list(Settlement)


def read_settlement(reader: wire.Reader) -> Settlement:
    return _SETTLEMENT[reader.read_index(2)]


def write_settlement(out: BytesWriter, value: Settlement) -> None:
    if value is Settlement.PHYSICAL:
        out.append(0)
    elif value is Settlement.CASH:
        out.append(2)


class Expires(StrEnum):
    """Whether a series is settled on its last day's opening prices or at the close."""

    PM = "pm"
    AM = "am"


_EXPIRES: Final = list(Expires)


def read_expires(reader: wire.Reader) -> Expires:
    return _EXPIRES[reader.read_index(2)]


def write_expires(out: BytesWriter, value: Expires) -> None:
    if value is Expires.PM:
        out.append(0)
    elif value is Expires.AM:
        out.append(2)


class TermsOrigin(StrEnum):
    """What gave a root's terms."""

    COMMAND = "command"
    LOAD = "load"
    CREATED = "created"
    ADJUSTED = "adjusted"
    WITHDRAWN = "withdrawn"


_TERMS_ORIGIN: Final = list(TermsOrigin)


def read_terms_origin(reader: wire.Reader) -> TermsOrigin:
    return _TERMS_ORIGIN[reader.read_index(5)]


def write_terms_origin(out: BytesWriter, value: TermsOrigin) -> None:
    if value is TermsOrigin.COMMAND:
        out.append(0)
    elif value is TermsOrigin.LOAD:
        out.append(2)
    elif value is TermsOrigin.CREATED:
        out.append(4)
    elif value is TermsOrigin.ADJUSTED:
        out.append(6)
    elif value is TermsOrigin.WITHDRAWN:
        out.append(8)


class Venues(StrEnum):
    """One venue, or both."""

    ISE = "ISE"
    GEMINI = "GEMINI"
    BOTH = "both"


_VENUES: Final = list(Venues)


def read_venues(reader: wire.Reader) -> Venues:
    return _VENUES[reader.read_index(3)]


def write_venues(out: BytesWriter, value: Venues) -> None:
    if value is Venues.ISE:
        out.append(0)
    elif value is Venues.GEMINI:
        out.append(2)
    elif value is Venues.BOTH:
        out.append(4)


class Allocation(StrEnum):
    """How a series' book shares an order at one price."""

    CUSTOMER_PRO_RATA = "customer_pro_rata"
    PRO_RATA = "pro_rata"
    TIME = "time"


_ALLOCATION: Final = list(Allocation)


def read_allocation(reader: wire.Reader) -> Allocation:
    return _ALLOCATION[reader.read_index(3)]


def write_allocation(out: BytesWriter, value: Allocation) -> None:
    if value is Allocation.CUSTOMER_PRO_RATA:
        out.append(0)
    elif value is Allocation.PRO_RATA:
        out.append(2)
    elif value is Allocation.TIME:
        out.append(4)


class Liquidity(StrEnum):
    """A party's part in a trade, by which exchanges set their fees."""

    MAKER = "maker"
    TAKER = "taker"
    CROSS = "cross"
    OPENING = "opening"


_LIQUIDITY: Final = list(Liquidity)


def read_liquidity(reader: wire.Reader) -> Liquidity:
    return _LIQUIDITY[reader.read_index(4)]


def write_liquidity(out: BytesWriter, value: Liquidity) -> None:
    if value is Liquidity.MAKER:
        out.append(0)
    elif value is Liquidity.TAKER:
        out.append(2)
    elif value is Liquidity.CROSS:
        out.append(4)
    elif value is Liquidity.OPENING:
        out.append(6)
