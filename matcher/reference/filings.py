"""What was sent to the clearing house. Rule 415(a).

A filing comes as a load does: its records, and then one `file` that makes them all count.
"""

from strikebook.matcher import rules
from strikebook.matcher.reference import loads
from strikebook.matcher.reference.roots import is_date
from strikebook.matcher.rules import Reason
from strikebook.matcher.state.amendments import amended
from strikebook.matcher.state.exchange import Exchange
from strikebook.schemas.generated import commands, events
from strikebook.schemas.values.times import YEARS


def take_record(exchange: Exchange, row: commands.FileRecord) -> Reason | None:
    """Emits record_filed."""
    if not is_date(row.date) or not is_date(row.effective_date):
        return rules.out_of_range("date and effective_date", YEARS)
    loads.count_row(exchange, row.attempt)
    exchange.journal.record(row.as_event())
    return None


def record_filing(exchange: Exchange, command: commands.File) -> Reason | None:
    """Emits filed."""
    if reason := loads.check_attempt(exchange, command.attempt, command.revision, command.rows):
        return reason
    if not is_date(command.date):
        return rules.out_of_range("date", YEARS)
    loads.revise(exchange)
    exchange.journal.record(events.Filed(**amended(None, command)))
    return None
