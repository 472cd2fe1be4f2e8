"""Reference data: members, accounts, classes and series. Rules 504, 706 and 802(c)."""

from typing import Final

from strikebook.matcher import editions, rules
from strikebook.matcher.day.phases import schedule_close
from strikebook.matcher.order_entry.quotes import pull_unappointed
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.amendments import amended
from strikebook.matcher.state.exchange import Exchange
from strikebook.matcher.state.member import Member
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import AccountKind, Role
from strikebook.schemas.values.prices import MAX_PRICE, MAX_QUANTITY, format_price
from strikebook.schemas.values.symbols import (
    SYMBOL_FORM,
    Contract,
    format_series,
    is_flex,
    is_root,
    parse_series,
    root_of,
)
from strikebook.schemas.values.terms import MOST_SHARES, STANDARD
from strikebook.schemas.values.times import DAY

_BOUNDS: Final = {
    "tick_size": (1, MAX_PRICE),
    "position_limit": (1, MAX_QUANTITY),
    "report_threshold": (1, MAX_QUANTITY),
    "hedge_threshold": (0, MAX_QUANTITY),
    "otc_limit_multiple": (0, 100),
    "index_ratio": (1, MAX_PRICE),
    "max_legging_legs": (2, 3),
    "close_time": (0, DAY - 1),
    # Low enough that the size at one price can never leave 64 bits.
    "max_order_qty": (1, 1_000_000_000),
    "price_protection_amount": (0, MAX_PRICE),
    "small_order_qty": (0, MAX_QUANTITY),
    "flash_ms": (0, 60_000),
    "complex_exposure_ms": (1, 1000),
    "auction_ms": (1, 60_000),
    "directed_ms": (1, 60_000),
    "block_min_qty": (1, MAX_QUANTITY),
    "facilitation_min_qty": (1, MAX_QUANTITY),
    "solicitation_min_qty": (1, MAX_QUANTITY),
    "qcc_min_qty": (1, MAX_QUANTITY),
}


def set_member(exchange: Exchange, command: commands.Member) -> Reason | None:
    """Emits member_set and account_set, and pulls the quotes of one that is no longer a maker."""
    name, role = command.member, command.role
    if not name:
        return rules.out_of_range("member", "at least one character")
    account = exchange.accounts.get(name)
    if account is not None and account.member != name:
        return rules.FOREIGN_ACCOUNT.about(name)
    old = exchange.members.get(name)
    role_changed = old is not None and old.role is not role
    exchange.members.setdefault(name, Member(name, role)).role = role
    exchange.journal.record(events.MemberSet(member=name, role=role))
    if old is None or role_changed:
        kind = AccountKind.MARKET_MAKER if role is Role.MARKET_MAKER else AccountKind.FIRM
        set_account(exchange, commands.Account(time=0, account=name, member=name, kind=kind))
    if role_changed:
        for option_class in exchange.classes.values():
            pull_unappointed(exchange, option_class)
    return None


def set_account(exchange: Exchange, command: commands.Account) -> Reason | None:
    """Emits account_set."""
    old = exchange.accounts.get(command.account)
    if not command.account:
        return rules.out_of_range("account", "at least one character")
    if (reason := _check_clear(command, ("account", "member"))) is not None:
        return reason
    if command.member is None:
        if old is None:
            return rules.ACCOUNT_WITHOUT_MEMBER
    elif command.member not in exchange.members:
        return rules.UNKNOWN_MEMBER.about(command.member)
    elif command.account in exchange.members and command.account != command.member:
        return rules.FOREIGN_ACCOUNT.about(command.account)
    account = exchange.accounts[command.account] = events.AccountSet(**amended(old, command))
    exchange.journal.record(account)
    return None


def set_class(exchange: Exchange, command: commands.Class) -> Reason | None:
    """Emits class_set and perhaps limit_confirmed, and pulls unappointed makers' quotes."""
    if (reason := _check_clear(command, ("symbol",))) is not None:
        return reason
    option_class = exchange.classes.get(command.symbol)
    old = None if option_class is None else option_class.terms
    terms = events.ClassSet(**amended(old, command))
    if (reason := _check_ranges(terms)) is not None:
        return reason
    named = [*(command.cmms or ()), *(command.backup_pmms or ())]
    for name in named if command.pmm is None else [command.pmm, *named]:
        if name not in exchange.members:
            return rules.UNKNOWN_MEMBER.about(name)
        if exchange.members[name].role is not Role.MARKET_MAKER:
            return rules.NOT_A_MAKER.about(name)

    exchange.journal.record(terms)
    limit_before = (old or events.ClassSet(symbol=terms.symbol)).position_limit
    if command.position_limit == limit_before and exchange.edition.has(
        editions.RESTATED_LIMITS_ARE_RECORDED
    ):
        exchange.journal.record(
            events.LimitConfirmed(symbol=terms.symbol, position_limit=limit_before)
        )
    if option_class is None:
        option_class = exchange.add_class(terms)
    else:
        option_class.amend(terms)
        pull_unappointed(exchange, option_class)
        for book in exchange.strategy_books(option_class):
            exchange.touch(book)  # the strategy may now leg in
    if exchange.day_open and (old is None or old.close_time != terms.close_time):
        schedule_close(exchange, option_class)
    return None


def read_contract(exchange: Exchange, name: str) -> Contract | Reason:
    try:
        contract = parse_series(name)
        if not is_flex(contract.root) or exchange.edition.has(editions.TERMS_COME_FROM_THE_ROOT):
            return contract
    except ValueError:
        pass
    return rules.out_of_range("series", "an OSI symbol, such as XYZ140719C00050000")


def series_terms(
    exchange: Exchange, name: str, multiplier: int | None = None
) -> events.SeriesListed | Reason:
    """Returns what listing the series would record. Its root gives any missing multiplier."""
    contract = read_contract(exchange, name)
    if isinstance(contract, Reason):
        return contract
    if multiplier is not None and not 0 < multiplier <= MOST_SHARES:
        return rules.not_between("multiplier", 1, MOST_SHARES)
    option_class = exchange.class_of(contract.root)
    if option_class is None:
        return rules.UNKNOWN_CLASS.about(contract.root)
    if contract.expiry < exchange.date:
        return rules.EXPIRED_SERIES
    multiplier = multiplier or exchange.terms_of(contract.root).multiplier
    return listing(contract, option_class.symbol, multiplier)


def listing(contract: Contract, symbol: str, multiplier: int) -> events.SeriesListed:
    return events.SeriesListed(
        series=format_series(contract),
        symbol=symbol,
        expiry=contract.expiry,
        put_call=contract.right,
        strike=contract.strike,
        multiplier=multiplier,
    )


def list_series(exchange: Exchange, command: commands.Series) -> Reason | None:
    """Emits series_listed."""
    own_multiplier = None if command.multiplier == STANDARD else command.multiplier
    terms = series_terms(exchange, command.series, own_multiplier)
    if isinstance(terms, Reason):
        return terms
    root, listed = root_of(terms.series), exchange.series.get(terms.series)
    if is_sized(exchange, root) and terms.multiplier != exchange.terms_of(root).multiplier:
        return rules.RELISTED_SERIES.about(f"its root has {exchange.terms_of(root).multiplier}")
    if listed is None:
        exchange.add_series(terms)
    elif listed.terms.multiplier != terms.multiplier:
        if own_multiplier is not None or listed.terms.multiplier != STANDARD:
            return rules.RELISTED_SERIES
        terms.multiplier = STANDARD  # the series was listed before its root's terms counted
    if listed is not None and exchange.edition.has(editions.TERMS_COME_FROM_THE_ROOT):
        terms.symbol = listed.terms.symbol
    exchange.journal.record(terms)
    return None


def is_sized(exchange: Exchange, root: str) -> bool:
    """Returns whether the root was given a multiplier, which all its series must then have."""
    return any(each.multiplier is not None for each in exchange.roots.get(root, []))


def _check_clear(
    command: commands.Account | commands.Class, needed: tuple[str, ...]
) -> Reason | None:
    for name in command.clear or ():
        if name not in command.as_dict() or name in needed or name == "clear":
            return rules.out_of_range("clear", "a list of optional fields", f"clear names {name!r}")
    return None


def _check_ranges(terms: events.ClassSet) -> Reason | None:
    if not is_root(terms.symbol):
        return rules.out_of_range("symbol", SYMBOL_FORM)
    if terms.index_symbol == terms.symbol:
        return rules.out_of_range("index_symbol", "another class")
    for name, value in terms.as_dict().items():
        if "percent" in name and isinstance(value, int) and not 0 <= value <= 100:
            return rules.not_between(name, 0, 100)
    for name, (low, high) in _BOUNDS.items():
        number: int | None = getattr(terms, name)
        if number is None or low <= number <= high:
            continue
        if name in ("tick_size", "index_ratio", "price_protection_amount"):
            return rules.out_of_range(name, f"from {format_price(low)} to {format_price(high)}")
        if name == "close_time":
            return rules.out_of_range(name, "a time of day")
        return rules.not_between(name, low, high)
    return None
