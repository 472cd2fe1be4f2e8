"""What members send, as commands. The gateway and `import fix` both read them here."""

import re
from typing import Any, NamedTuple

from strikebook.producers.fix import reading, tags
from strikebook.producers.fix.messages import Message
from strikebook.producers.fix.reading import (
    BUY,
    SELL,
    MissingTagError,
    TagError,
    UnsupportedError,
    Why,
    choice,
    needed,
    optional,
)
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import (
    AddLiquidity,
    Capacity,
    CrossMechanism,
    Effect,
    Side,
    TimeInForce,
    Venue,
)
from strikebook.schemas.values.legs import format_legs, parse_legs
from strikebook.schemas.values.prices import CENT
from strikebook.schemas.values.symbols import root_of

ORDERS = ("D", "AB")
CROSSES = ("s", "As")
REPLACES = ("G", "AC")
CANCEL = "F"
KILL_SWITCH = "UDA"
LARGEST_PRICE = 9_999_999 * CENT

CAPACITIES = {
    "0": Capacity.PRIORITY_CUSTOMER,
    "1": Capacity.FIRM,
    "2": Capacity.BROKER_DEALER,
    "3": Capacity.BROKER_DEALER,
    "4": Capacity.MARKET_MAKER,
    "5": Capacity.BROKER_DEALER,  # another exchange's maker is no maker here
    "6": Capacity.PRIORITY_CUSTOMER,
    "7": Capacity.FIRM,
    "8": Capacity.PROFESSIONAL_CUSTOMER,
    "9": Capacity.BROKER_DEALER,
}
# The letters of tags 47 and 528, which other venues use in its place.
_LETTERS = {
    **dict.fromkeys("CAI", Capacity.PRIORITY_CUSTOMER),
    **dict.fromkeys("FPG", Capacity.FIRM),
    "M": Capacity.MARKET_MAKER,
    "U": Capacity.PROFESSIONAL_CUSTOMER,
}
_TIMES_IN_FORCE = {
    "0": TimeInForce.DAY,
    "1": TimeInForce.GTC,
    "2": TimeInForce.OPENING,
    "3": TimeInForce.IOC,
    "4": TimeInForce.FOK,
    "6": TimeInForce.GTD,
}
# Whether each type of order has a limit, and a stop.
_ORDER_TYPES = {"1": (False, False), "2": (True, False), "3": (False, True), "4": (True, True)}
_SIDES = {BUY: Side.BUY, SELL: Side.SELL}
_SIDES_OF_LEGS = _SIDES | {"B": Side.BUY, "C": Side.SELL}
_EFFECTS = {"O": Effect.OPEN, "C": Effect.CLOSE}
_VENUES = {"XISX": Venue.ISE, "GMNI": Venue.GEMINI}
_MECHANISMS = {
    "P": CrossMechanism.PIM,
    "F": CrossMechanism.FACILITATION,
    "S": CrossMechanism.SOLICITATION,
    "C": CrossMechanism.CUSTOMER,
    "Q": CrossMechanism.QCC,
}
_ALL_OR_NONE, _SWEEP, _DO_NOT_ROUTE, _ADD_LIQUIDITY, _REPRICE = "G", "f", "h", "6", "1"
# H and Q say what to do if the exchange fails, and the log keeps every order.
_INSTRUCTIONS = {_ALL_OR_NONE, _SWEEP, _DO_NOT_ROUTE, _ADD_LIQUIDITY, _REPRICE, "H", "Q"}
# Each would change the outcome: with this value, or with any where it is empty.
_LACKING = {
    126: ("", "a time of expiry"),
    168: ("", "a stopped cross, or a later start"),
    211: ("", "a pegged order"),
    386: ("", "a choice of trading hours"),
    388: ("", "discretion"),
    389: ("", "discretion"),
    810: ("", "a QCC with stock"),
    879: ("", "a QCC with stock"),
    1083: ("2", "a reserve that refills only once its display is gone"),
    1092: ("2", "protection of the legs' prices at other exchanges"),
    8020: ("", "a random refill"),
    8601: ("1", "an order that is not flashed"),
    9303: ("1", "a sweep"),
    9811: ("", "a QCC with stock"),
}
PARTY_TAGS = {
    tags.CL_ORD_ID,
    tags.SIDE,
    tags.ACCOUNT,
    tags.OPEN_CLOSE,
    tags.CUSTOMER_OR_FIRM,
    tags.RULE_80A,
    tags.ORDER_CAPACITY,
    tags.TEXT,
    tags.EXEC_BROKER,
    tags.CLEARING_FIRM,
    tags.CLEARING_ACCOUNT,
    tags.STOCK_GIVE_UP,
    tags.BRANCH_SEQ_NBR,
}
# A replace restates the whole order, and may change none of these fields.
_FIXED = {
    "series": tags.SYMBOL,
    "legs": tags.NO_LEGS,
    "side": tags.SIDE,
    "capacity": tags.CUSTOMER_OR_FIRM,
    "tif": tags.TIME_IN_FORCE,
    "expire_date": tags.EXPIRE_DATE,
    "effect": tags.OPEN_CLOSE,
    "venue": tags.SECURITY_EXCHANGE,
    "display_qty": tags.MAX_FLOOR,
    "min_qty": tags.MIN_QTY,
    **dict.fromkeys(("all_or_none", "iso", "do_not_route", "add_liquidity"), tags.EXEC_INST),
    **dict.fromkeys(("preferred", "directed_to"), tags.DIRECTED_TO),
    **dict.fromkeys(("block", "price_improvement"), tags.SPECIAL_ORD_TYPE),
}
_PRICES = ("price", "stop_price")
_BEYOND_FOUR_DECIMALS = re.compile(r"(?<=\.\d{4})\d+$")


class Origin(NamedTuple):
    """What a command takes from the port, or from the log, and not from the message."""

    time: int
    member: str
    venue: Venue = Venue.ISE


def order(message: Message, origin: Origin) -> commands.Order:
    """The order that a D or an AB enters, or that a G or an AC restates."""
    terms = _terms(message, origin) | _party(message, message)
    is_complex = terms["legs"] is not None
    kinds = {"A": "price_improvement", "N": ""} if is_complex else {"B": "block", "N": ""}
    if kind := choice(message, tags.SPECIAL_ORD_TYPE, kinds, "N"):
        terms[kind] = True
    if (maker := optional(message, tags.DIRECTED_TO, reading.name)) and kind != "block":
        field = {"PR": "preferred", "DO": "directed_to"}.get(maker[-2:])
        if field is None or not maker[:-2]:
            raise UnsupportedError(tags.DIRECTED_TO, "is not a maker's name and then PR or DO")
        terms[field] = maker[:-2]
    return commands.Order(**terms)


def sides(message: Message) -> list[Message]:
    """A cross's agency side, and then its contra side."""
    found = message.group(tags.NO_SIDES, PARTY_TAGS)
    if len(found) != 2:
        raise UnsupportedError(tags.NO_SIDES, "must give the agency side, and then the contra side")
    return found


def cross(message: Message, origin: Origin) -> commands.Cross:
    agency, contra = sides(message)
    terms = _terms(message, origin) | _party(agency, message)
    mechanism, contra_capacity = choice(message, tags.CROSS_TYPE, _MECHANISMS), capacity(contra)
    if tags.SIDE in contra and choice(contra, tags.SIDE, _SIDES_OF_LEGS) is terms["side"]:
        raise UnsupportedError(tags.SIDE, "is the same on both sides")
    are_customers = terms["capacity"] is contra_capacity is Capacity.PRIORITY_CUSTOMER
    if mechanism is CrossMechanism.SOLICITATION and are_customers and terms["legs"] is None:
        mechanism = CrossMechanism.CUSTOMER
    # A cross ends with its auction, and the other three mechanisms are all or none already.
    if terms["tif"] in (TimeInForce.GTC, TimeInForce.GTD, TimeInForce.FOK):
        terms["tif"], terms["expire_date"] = TimeInForce.DAY, None
    if mechanism not in (CrossMechanism.PIM, CrossMechanism.FACILITATION):
        terms["all_or_none"] = False
    return commands.Cross(
        mechanism=mechanism,
        contra_id=needed(contra, tags.CL_ORD_ID, reading.name),
        contra_capacity=contra_capacity,
        contra_account=optional(contra, tags.ACCOUNT, reading.name),
        auto_match=_auto_match(message, terms["side"], terms["legs"] is not None),
        **terms,
    )


def replace(id: str, restated: commands.Order, before: commands.Order | None) -> commands.Replace:
    """An elected stop can no longer take a stop price, so one that is unchanged is left out."""
    is_same_stop = before is not None and before.stop_price == restated.stop_price
    return commands.Replace(
        time=restated.time,
        member=restated.member,
        id=id,
        new_id=restated.id,
        qty=restated.qty,
        price=restated.price,
        stop_price=None if is_same_stop else restated.stop_price,
        series=a_series_of(restated),
    )


def check_unchanged(restated: commands.Order, before: commands.Order) -> None:
    changed = [t for name, t in _FIXED.items() if getattr(restated, name) != getattr(before, name)]
    if restated.account not in (None, before.account):
        changed.append(tags.ACCOUNT)
    if any((getattr(restated, n) is None) != (getattr(before, n) is None) for n in _PRICES):
        changed.append(tags.ORD_TYPE)
    if changed:
        raise cannot_change(changed[0])


def cannot_change(tag: int) -> UnsupportedError:
    return UnsupportedError(tag, "differs from the order's, and a replace cannot change it")


def kill_switch(message: Message, time: int) -> commands.KillSwitch:
    choice(message, tags.LIST_UPDATE_ACTION, {"D": "bar"})
    choice(message, tags.PARTY_DETAIL_ROLE, {"59": "a firm"})
    member = needed(message, tags.PARTY_DETAIL_ID, reading.name)
    return commands.KillSwitch(time=time, member=member)


def a_series_of(entered: commands.Order | commands.Cross) -> str | None:
    """A cancel or a replace names it, and so goes to the order's shard alone."""
    symbols = (symbol for _, symbol in parse_legs(entered.legs or ""))
    return entered.series or next(filter(root_of, symbols), None)


def capacity(party: Message) -> Capacity:
    """Without tag 204 it is a guess. A broker-dealer has no priority that it may not be due."""
    if tags.CUSTOMER_OR_FIRM in party:
        return choice(party, tags.CUSTOMER_OR_FIRM, CAPACITIES)
    letter = party.get(tags.RULE_80A) or party.get(tags.ORDER_CAPACITY, "")
    return _LETTERS.get(letter, Capacity.BROKER_DEALER)


def _party(party: Message, message: Message) -> dict[str, Any]:
    is_complex = tags.NO_LEGS in message
    entries = reading.leg_entries(message) if is_complex else []
    effects = {leg.get(tags.LEG_POSITION_EFFECT, "") for leg in entries} - {""}
    effects = effects or {party.get(tags.OPEN_CLOSE, "")}
    return {
        "id": needed(party, tags.CL_ORD_ID, reading.name),
        "side": choice(party, tags.SIDE, *((_SIDES_OF_LEGS, BUY) if is_complex else (_SIDES, ""))),
        "capacity": capacity(party),
        "account": optional(party, tags.ACCOUNT, reading.name),
        "effect": _EFFECTS.get(effects.pop()) if len(effects) == 1 else None,
    }


def _terms(message: Message, origin: Origin) -> dict[str, Any]:
    """All that an order and a cross have in common, but for who is trading."""
    series, legs = _traded(message)
    for tag in sorted(_LACKING.keys() & message.values.keys()):
        value, what = _LACKING[tag]
        if value in ("", message.get(tag)):
            raise UnsupportedError(tag, f"asks for {what}, which is not supported")
    instructions = set(message.get(tags.EXEC_INST, "").split())
    if unknown := instructions - _INSTRUCTIONS:
        raise UnsupportedError(tags.EXEC_INST, f"has {min(unknown)[:8]!r}, which is not supported")
    add_liquidity = None
    if _ADD_LIQUIDITY in instructions:
        add_liquidity = AddLiquidity.REPRICE if _REPRICE in instructions else AddLiquidity.CANCEL
    has_limit, has_stop = choice(message, tags.ORD_TYPE, _ORDER_TYPES)
    has_stock = not all(root_of(symbol) for _, symbol in legs)
    tif = choice(message, tags.TIME_IN_FORCE, _TIMES_IN_FORCE, "0")
    if tif is TimeInForce.GTD and tags.EXPIRE_DATE not in message:
        raise MissingTagError(tags.EXPIRE_DATE)
    has_venue = tags.SECURITY_EXCHANGE in message
    return {
        "time": origin.time,
        "member": origin.member,
        "venue": choice(message, tags.SECURITY_EXCHANGE, _VENUES) if has_venue else origin.venue,
        "series": series,
        "legs": format_legs(legs) or None,
        "qty": needed(message, tags.ORDER_QTY, reading.quantity, Why.BAD_QUANTITY),
        "price": _price(message, tags.PRICE, has_limit, has_stock),
        "stop_price": _price(message, tags.STOP_PX, has_stop, has_stock),
        "tif": tif,
        "expire_date": optional(message, tags.EXPIRE_DATE, reading.date),
        # Many clients send a zero for what they do not use.
        "display_qty": optional(message, tags.MAX_FLOOR, reading.quantity) or None,
        "min_qty": optional(message, tags.MIN_QTY, reading.quantity) or None,
        "all_or_none": _ALL_OR_NONE in instructions,
        "iso": _SWEEP in instructions,
        "do_not_route": _SWEEP in instructions or _DO_NOT_ROUTE in instructions,
        "add_liquidity": add_liquidity,
    }


def _traded(message: Message) -> tuple[str | None, list[tuple[int, str]]]:
    if tags.NO_LEGS in message or message.type in ("AB", "AC", "As"):
        return None, reading.legs(message)
    if not root_of(series := reading.instrument(message)):
        raise UnsupportedError(tags.SECURITY_TYPE, "is not OPT, and only options trade here")
    return series, []


def _price(message: Message, tag: int, is_wanted: bool, has_stock: bool) -> int | None:
    def parse(text: str) -> int:
        return reading.price(_BEYOND_FOUR_DECIMALS.sub("", text) if has_stock else text)

    if is_wanted:
        return needed(message, tag, parse)
    if optional(message, tag, parse):
        raise TagError(tag, "does not go with this type of order", Why.UNSUPPORTED)
    return None


def _auto_match(message: Message, agency: Side, is_complex: bool) -> int | None:
    kind = choice(message, tags.AUTO_MATCH_TYPE, {"0": "none", "1": "any", "2": "limit"}, "0")
    if kind == "limit":
        return needed(message, tags.AUTO_MATCH_PRICE, reading.price)
    if optional(message, tags.AUTO_MATCH_PRICE, reading.price):
        raise UnsupportedError(tags.AUTO_MATCH_PRICE, "goes only with 9043=2")
    if kind == "none":
        return None
    lowest = -LARGEST_PRICE if is_complex else CENT
    return lowest if agency is Side.BUY else LARGEST_PRICE
