"""A back office's files, and final reports. Rule 415(a).

A file comes as its rows, and then one `load` that puts them all in force. The matcher keeps only
counts: enough to refuse a load that is incomplete, or was checked against a ledger that has since
changed. The projections work out what the rows mean.
"""

from strikebook.matcher import rules
from strikebook.matcher.day.trading_day import end_provisional_close
from strikebook.matcher.reference.corporate_actions import read_action
from strikebook.matcher.reference.roots import check_root, is_date
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.amendments import amended
from strikebook.matcher.state.exchange import Exchange
from strikebook.schemas.generated import commands, events
from strikebook.schemas.values.prices import MAX_MILLIONTHS, MAX_QUANTITY, MILLION, UNIT_DELTA
from strikebook.schemas.values.times import EARLIEST, LATEST, YEARS, format_date
from strikebook.schemas.wire import LoadRow


def take_row(exchange: Exchange, row: LoadRow) -> Reason | None:
    """Emits the row as its kind's event, such as holding_loaded."""
    if reason := _check_values(row):
        return reason
    for field in ("date", "last_date"):
        date: int | None = getattr(row, field, None)
        if date is not None and not is_date(date):
            return rules.out_of_range(field, YEARS)
    if isinstance(row, commands.LoadUnchanged):
        if not 0 < row.earlier_load <= exchange.loads:
            return rules.UNKNOWN_LOAD.about(str(row.earlier_load))
        count_row(exchange, row.attempt, len(row.earlier_lines) - row.earlier_lines.count(0))
    elif not isinstance(row, commands.LoadCheck):
        count_row(exchange, row.attempt)
    exchange.journal.record(row.as_event())
    return None


def put_in_force(exchange: Exchange, command: commands.Load) -> Reason | None:
    """Emits loaded."""
    reason = check_attempt(exchange, command.attempt, command.revision, command.rows)
    if command.load != exchange.loads + 1:
        return rules.LEDGER_MOVED_ON
    if reason is not None:
        return reason
    if not all(is_date(date) for date in command.dates):
        return rules.out_of_range("dates", YEARS)
    exchange.loads += 1
    revise(exchange)
    fields = amended(None, command)
    del fields["revision"]
    exchange.journal.record(events.Loaded(**fields))
    return None


def withdraw(exchange: Exchange, command: commands.Unload) -> Reason | None:
    """Emits unloaded."""
    if command.revision != exchange.revision:
        return rules.LEDGER_MOVED_ON
    if not 0 < command.load <= exchange.loads:
        return rules.UNKNOWN_LOAD.about(str(command.load))
    revise(exchange)
    exchange.journal.record(events.Unloaded(load=command.load))
    return None


def reread(exchange: Exchange, command: commands.Reread) -> Reason | None:
    """Emits reread."""
    if not 0 < command.load <= exchange.loads:
        return rules.UNKNOWN_LOAD.about(str(command.load))
    exchange.journal.record(events.Reread(**amended(None, command)))
    return None


def set_feed(exchange: Exchange, command: commands.Feed) -> Reason | None:
    """Emits feed_set."""
    exchange.journal.record(events.FeedSet(**amended(None, command)))
    return None


def acknowledge(exchange: Exchange, command: commands.Acknowledge) -> Reason | None:
    """Emits acknowledged."""
    if not is_date(command.date):
        return rules.out_of_range("date", YEARS)
    exchange.journal.record(events.Acknowledged(**amended(None, command)))
    return None


def finalize(exchange: Exchange, command: commands.Finalize) -> Reason | None:
    """Emits finalized. A provisional close on or before the date can no longer resume."""
    if not is_date(command.date):
        return rules.out_of_range("date", YEARS)
    if exchange.day_open and exchange.date <= command.date:
        return rules.DAY_STILL_OPEN.about(format_date(exchange.date))
    if exchange.provisional and exchange.date <= command.date:
        end_provisional_close(exchange)
    exchange.journal.record(events.Finalized(date=command.date))
    return None


def _check_values(row: LoadRow) -> Reason | None:
    """Any program can append a row, and one that the projections cannot hold would stop them."""
    if isinstance(row, commands.LoadHolding):
        if abs(row.qty) > MAX_MILLIONTHS:
            return rules.out_of_range("qty", "under a trillion")
    elif isinstance(row, commands.LoadUnchanged):
        if not 0 <= row.line <= MAX_QUANTITY:
            return rules.not_between("line", 0, MAX_QUANTITY)
    elif isinstance(row, commands.LoadFill):
        if abs(row.qty) > MAX_MILLIONTHS or abs(row.price or 0) > MAX_MILLIONTHS:
            return rules.out_of_range("qty and price", "under a trillion")
        if row.filled is not None and not EARLIEST <= row.filled <= LATEST:
            return rules.out_of_range("filled", YEARS)
    elif isinstance(row, commands.LoadFee):
        if abs(row.fee) > MAX_MILLIONTHS:
            return rules.out_of_range("fee", "under a trillion")
    elif isinstance(row, commands.LoadOnFile):
        amounts = (row.long_qty, row.short_qty, row.covered_qty or 0)
        if min(amounts) < 0 or max(amounts) > MAX_MILLIONTHS // MILLION:
            return rules.out_of_range("long_qty, short_qty and covered_qty", "0 to a trillion")
    elif isinstance(row, commands.LoadDelta) and abs(row.delta) > UNIT_DELTA:
        return rules.not_between("delta", -1, 1)
    elif isinstance(row, commands.LoadContract):
        if not 0 <= (row.exercise_limit or 0) <= MAX_QUANTITY:
            return rules.not_between("exercise_limit", 0, MAX_QUANTITY)
        return check_root(row, row.position_limit)
    elif isinstance(row, commands.LoadAction) and isinstance(action := read_action(row), Reason):
        return action
    return None


def count_row(exchange: Exchange, attempt: int, rows: int = 1) -> None:
    exchange.rows_by_attempt[attempt] = exchange.rows_by_attempt.get(attempt, 0) + rows


def check_attempt(exchange: Exchange, attempt: int, revision: int, rows: int) -> Reason | None:
    """Ends the attempt. It must be whole, and of the ledger as it still is."""
    arrived = exchange.rows_by_attempt.pop(attempt, 0)
    if revision != exchange.revision:
        return rules.LEDGER_MOVED_ON
    return None if arrived == rows else rules.ROWS_MISSING.about(f"{arrived} of {rows}")


def revise(exchange: Exchange) -> None:
    exchange.revision += 1
    exchange.rows_by_attempt = {}  # each was checked against an earlier revision, and must fail
