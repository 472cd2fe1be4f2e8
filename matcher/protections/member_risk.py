"""Market Wide Risk Protection. Rule 714(d). The counts themselves are in risk_counts.py."""

from strikebook.matcher import rules
from strikebook.matcher.protections import speed_bump
from strikebook.matcher.protections.mass_cancels import cancel_orders
from strikebook.matcher.risk_counts import COUNTS, REGULAR_CONTRACTS, Program
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.amendments import amended
from strikebook.matcher.state.exchange import Exchange
from strikebook.schemas.generated import commands, events
from strikebook.schemas.generated.enums import RiskCount, RiskScope, Venue, Venues
from strikebook.schemas.values.prices import MAX_QUANTITY


def set_exchange(exchange: Exchange, command: commands.Exchange) -> Reason | None:
    """Emits exchange_set. New bounds leave the windows that members have already set."""
    terms = events.ExchangeSet(**amended(exchange.risk.defaults, command))
    for name in command.FIELDS[1:]:
        if not 0 < getattr(terms, name) <= MAX_QUANTITY:
            return rules.not_between(name, 1, MAX_QUANTITY)
    if not terms.risk_window_min_ms <= terms.risk_window_ms <= terms.risk_window_max_ms:
        return rules.BAD_WINDOW.about("risk_window_ms")
    exchange.risk.set_defaults(terms)
    exchange.journal.record(terms)
    return None


def set_limits(exchange: Exchange, command: commands.RiskLimits) -> Reason | None:
    """Emits risk_limits_set for each venue. New limits do not lift a trip."""
    risk, named = exchange.risk, command.as_dict()
    if command.member not in exchange.members:
        return rules.UNKNOWN_MEMBER.about(command.member)
    for count in COUNTS:
        limit, length_ms = named[count.value], named[f"{count}_ms"]
        if isinstance(limit, int) and not 0 <= limit <= MAX_QUANTITY:
            return rules.not_between(count.value, 0, MAX_QUANTITY)
        low, high = risk.defaults.risk_window_min_ms, risk.defaults.risk_window_max_ms
        if isinstance(length_ms, int) and not low <= length_ms <= high:
            return rules.BAD_WINDOW.about(f"{count}_ms is not from {low} to {high}")
    named_venue = None if command.scope is RiskScope.BOTH else command.venue
    programs = _chosen(risk.pair(command.member, command.risk_group), named_venue)
    # One count over both venues needs one set of limits, so these replace the other venue's.
    shared = risk.own(command.member, command.risk_group, command.venue or Venue.ISE).terms
    for program in programs:
        old = shared if command.scope is RiskScope.BOTH else program.terms
        terms = events.RiskLimitsSet(**amended(old, command, venue=program.venue))
        risk.set_limits(terms)
        exchange.journal.record(terms)
    return None


def reset(exchange: Exchange, command: commands.RiskReset) -> Reason | None:
    """Emits risk_cleared for each venue. It lifts a kill switch and a speed bump too."""
    if command.member not in exchange.members:
        return rules.UNKNOWN_MEMBER.about(command.member)
    if not exchange.risk.has(command.member, command.risk_group):
        return rules.UNKNOWN_GROUP.about(command.risk_group or "")
    for program in _chosen(exchange.risk.pair(command.member, command.risk_group), command.venue):
        exchange.risk.reset(program)
        exchange.journal.record(
            events.RiskCleared(
                member=program.member,
                risk_group=program.group,
                venue=program.venue,
                rule=rules.RISK_RESET,
            )
        )
    return None


def trip_from_outside(exchange: Exchange, command: commands.RiskTrip) -> Reason | None:
    """The risk process found a count exceeded over all shards together."""
    if command.member not in exchange.members:
        return rules.UNKNOWN_MEMBER.about(command.member)
    if not exchange.risk.has(command.member, command.risk_group):
        return rules.UNKNOWN_GROUP.about(command.risk_group or "")
    program = exchange.risk.own(command.member, command.risk_group, command.venue)
    if command.resets != program.resets:
        return rules.STALE_TRIP
    if command.count is not RiskCount.QUOTE_TRIPS:
        program.tripped = command.count
        _engage(exchange, program, None)
    elif (command.member, command.venue) in exchange.risk.bumps:
        speed_bump.engage(exchange, command.member, command.venue, None)
    else:
        return rules.out_of_range("count", "one that the member has set", command.count.value)
    return None


def enforce(exchange: Exchange, of_contracts_only: bool = False) -> None:
    """Act on the programs that the last order tripped."""
    trips, exchange.risk.trips = exchange.risk.trips, []
    for program, total in trips:
        if of_contracts_only and program.tripped in COUNTS[:REGULAR_CONTRACTS]:
            exchange.risk.trips.append((program, total))
        else:
            _engage(exchange, program, total)


def _engage(exchange: Exchange, program: Program, total: int | None) -> None:
    """Emits risk_tripped, then cancelled for each order if the member chose that."""
    assert program.tripped is not None
    exchange.journal.record(
        events.RiskTripped(
            member=program.member,
            risk_group=program.group,
            venue=program.venue,
            count=program.tripped,
            total=total,
            rule=rules.RISK_TRIP,
        )
    )
    if program.terms is not None and program.terms.cancel_all:
        risk, orders = exchange.risk, exchange.members[program.member].orders.values()
        where = program.terms.cancel_on or Venues(program.venue.value)
        governed = [
            each
            for each in orders
            if risk.governing(each.member, each.risk_group, program.venue) is program
            and where.value in (Venues.BOTH.value, each.book.venue.value)
        ]
        cancel_orders(exchange, governed, rules.RISK_CANCEL)


def _chosen(pair: list[Program], venue: Venue | None) -> list[Program]:
    """Programs that count both venues together can only change together."""
    return [each for each in pair if venue is None or each.venue is venue or each.spans_venues]
