"""`import fix`: what members sent, as the commands that would replay it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from strikebook.producers.fix import answers, logs, reading, requests, tags
from strikebook.producers.fix.answers import KINDS, Answers, Kind, Subject, day_sent
from strikebook.producers.fix.logs import Logged, Members, Tell
from strikebook.producers.fix.messages import Message
from strikebook.producers.fix.reading import MissingTagError, TagError, UnsupportedError
from strikebook.producers.fix.requests import Origin
from strikebook.producers.streams.writing import row_of
from strikebook.schemas.display import counted
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import TimeInForce
from strikebook.schemas.values.symbols import root_of

_Command = commands.Order | commands.Cross | commands.Cancel | commands.KillSwitch
# What is counted, and the noun and sentence that tell of it.
_NOTICES = {
    "repeat": ("repeat", "Left out {} of a message."),
    "refused": ("message", "Left out {} that the exchange refused; see --with-refused."),
    "stock": ("message", "Left out {} about stock."),
    "unasked": ("cancel", "Added {} that the exchange reported and no one sent."),
    "unanswered": ("message", "Took the sender's own time for {} with no answer."),
    "guess": ("order", "Guessed the capacity of {} without tag 204, by tag 47 or 528 if any."),
    "unentered": ("order", "The logs fill {} that they do not show being entered."),
    "bust": (
        "report",
        "No command stands for {} of a bust or a correction, since a trade's id is known only "
        "after a run. `reconcile` will name the trades.",
    ),
}


@dataclass(slots=True)
class _Request:
    place: str
    position: int
    subject: Subject
    firm: str | None
    previous_id: str
    number: str = ""
    qty: str | None = None
    time: int | None = None
    command: _Command | None = None
    error: TagError | None = None
    event: int = 0
    is_unasked: bool = False  # a cancel that only a report tells of


def import_fix(
    paths: Iterable[str], clients: Mapping[str, str], with_refused: bool, tell: Tell
) -> list[dict[str, Any]]:
    reader = _Reader(clients, tell)
    for position, logged in enumerate(logs.read_logs(paths, tell)):
        with logs.blamed(logged):
            if logged.message.type in KINDS:
                reader.take_request(position, logged)
            elif logged.message.type in answers.TYPES:
                reader.take_answer(position, logged)
    return list(reader.rows(with_refused))


class _Reader:
    def __init__(self, clients: Mapping[str, str], tell: Tell) -> None:
        self._tell = tell
        self._members = Members(clients)
        self._answers = Answers()
        self._requests: list[_Request] = []
        self._copies: dict[Subject, list[tuple[bool, object]]] = {}
        self._cancels: dict[tuple[object, ...], _Request] = {}
        self._filled: set[str] = set()
        self._entered: set[str] = set()
        self._counts: Counter[str] = Counter()

    def take_request(self, position: int, logged: Logged) -> None:
        message, get = logged.message, logged.message.get
        self._members.note(logged)
        kind, number = KINDS[message.type], get(tags.MSG_SEQ_NUM, "").lstrip("0")
        id = get(tags.ENTITLEMENT_REQUEST_ID if kind is Kind.KILL_SWITCH else tags.CL_ORD_ID, "")
        subject = Subject(logged.comp_id, kind, id, day_sent(message))
        # The same message is often in two logs, and then has no mark of being a repeat.
        form = (number, get(tags.SENDING_TIME)) if number else hash(tuple(message.fields))
        earlier, is_marked = self._copies.setdefault(subject, []), message.is_possible_repeat
        if any(is_marked or was_marked or form == known for was_marked, known in earlier):
            self._counts["repeat"] += 1
            return
        earlier.append((is_marked, form))
        request = _Request(
            logged.place, position, subject, logged.firm, get(tags.ORIG_CL_ORD_ID, "")
        )
        request.number, request.qty = number, get(tags.ORDER_QTY)
        self._requests.append(request)
        self._entered.update(value for tag, value in message.fields if tag == tags.CL_ORD_ID)
        try:
            request.time = reading.time_of(message)
            request.command = _command(message)
        except TagError as error:
            request.error = error  # it is no matter, if the exchange refused the message too
        if request.command is not None and kind is Kind.ENTRY:
            self._counts["guess"] += tags.CUSTOMER_OR_FIRM not in message

    def take_answer(self, position: int, logged: Logged) -> None:
        message, get = logged.message, logged.message.get
        self._answers.add(position, logged)
        if message.type != reading.EXECUTION_REPORT:
            return
        self._members.note(logged)
        id, exec_type = get(tags.CL_ORD_ID, ""), get(tags.EXEC_TYPE)
        if get(tags.EXEC_TRANS_TYPE) in ("1", "2") or exec_type in ("G", "H"):
            self._counts["bust"] += not message.is_possible_repeat
        elif exec_type in ("1", "2", "F"):
            self._filled.add(id)
        elif exec_type == "4" and get(tags.ORIG_CL_ORD_ID, id) == id:
            subject = Subject(logged.comp_id, Kind.CANCEL, id, None)
            request = _Request(logged.place, position, subject, logged.firm, id, is_unasked=True)
            request.time, request.event = reading.time_of(message), answers.event_number(message)
            request.command = commands.Cancel(time=0, member="", id=id)
            self._cancels.setdefault((subject, request.time), request)

    def rows(self, with_refused: bool) -> Iterator[dict[str, Any]]:
        if not self._requests:
            raise InputError(
                "the logs have no orders, cancels or replaces. If they have only execution "
                "reports, `load fills` and `reconcile` read those"
            )
        self._answers.settle(self._members.comp_id)
        kept = [each for each in self._requests if self._is_kept(each, with_refused)]
        kept += [each for each in self._cancels.values() if each.time is not None]
        kept.sort(key=lambda each: (each.time, each.event, each.position))
        history, members = _History(self._tell), set()
        for request in kept:
            assert request.command is not None
            request.command.time = request.time or 0
            if not isinstance(request.command, commands.KillSwitch):
                request.command.member = self._members.of(request.subject.comp_id, request.firm)
            if (command := history.completed(request, request.command)) is not None:
                self._counts["unasked"] += request.is_unasked
                members.add(command.member)
                yield row_of(command)
        self._sum_up(members)

    def _is_kept(self, request: _Request, with_refused: bool) -> bool:
        subject = request.subject._replace(comp_id=self._members.comp_id(request.subject.comp_id))
        answer = self._answers.take(subject, request.number, request.qty)
        if answer is not None and answer.is_refusal and (request.error or not with_refused):
            self._counts["refused"] += 1
            return False
        if isinstance(request.error, UnsupportedError):
            self._tell(f"Left out {request.place}: {request.error}.")
            return False
        if request.error is None and request.command is None:
            self._counts["stock"] += 1
            return False
        if answer is None:
            self._counts["unanswered"] += 1
        else:
            request.time, request.event = answer.time or request.time, answer.event
            request.position, request.firm = answer.position, request.firm or answer.firm
        if request.error or request.time is None:
            error = request.error or MissingTagError(tags.TRANSACT_TIME)
            raise InputError(f"{request.place}: {error}")
        return True

    def _sum_up(self, members: set[str]) -> None:
        self._counts["unentered"] = len(self._filled - self._entered)
        for name, (noun, sentence) in _NOTICES.items():
            if self._counts[name]:
                self._tell(sentence.format(counted(self._counts[name], noun)))
        if self._filled and len(members) == 1:
            self._tell(
                "These are one member's orders. A run will give only the fills in which it was on "
                "both sides; `load fills` reads them all."
            )
        for notice in self._members.notices():
            self._tell(notice)


class _History:
    """Follows each order through the commands, for what a cancel or a replace needs of it."""

    def __init__(self, tell: Tell) -> None:
        self._orders: dict[tuple[str, str], commands.Order | commands.Cross] = {}
        self._tell = tell
        self._killed: dict[str, int] = {}

    def completed(self, request: _Request, command: _Command) -> _Command | commands.Replace | None:
        member, before = command.member, self._orders.get((command.member, request.previous_id))
        if isinstance(command, commands.KillSwitch):
            self._killed[member] = command.time
        elif isinstance(command, commands.Cancel):
            if request.is_unasked and not self._would_rest(before, command):
                return None
            if before is not None:
                command.series = requests.a_series_of(before)
                del self._orders[member, command.id]
        else:
            self._orders[member, command.id or ""] = command
            if isinstance(command, commands.Order) and request.subject.kind is Kind.REPLACE:
                return self._replace(request, command, before)
        return command

    def _would_rest(self, order: object, cancel: commands.Cancel) -> bool:
        """The matcher cancels the others by itself."""
        if not isinstance(order, commands.Order) or self._killed.get(cancel.member) == cancel.time:
            return False
        return order.tif not in (TimeInForce.IOC, TimeInForce.FOK) and not order.block

    def _replace(
        self, request: _Request, restated: commands.Order, order: object
    ) -> commands.Replace:
        before = order if isinstance(order, commands.Order) else None
        if before is not None:
            try:
                requests.check_unchanged(restated, before)
            except TagError as error:
                self._tell(f"{request.place}: {error}. Only the size and prices are taken.")
            restated.account = before.account
        return requests.replace(request.previous_id, restated, before)


def _command(message: Message) -> _Command | None:
    """Its time and member are filled in later. None for a message about stock."""
    origin, kind = Origin(0, ""), KINDS[message.type]
    if kind is Kind.KILL_SWITCH:
        return requests.kill_switch(message, 0)
    if _is_about_stock(message):
        return None
    if message.type in requests.CROSSES:
        return requests.cross(message, origin)
    if kind is not Kind.ENTRY:
        id = reading.needed(message, tags.ORIG_CL_ORD_ID, reading.name)
        if kind is Kind.CANCEL:
            return commands.Cancel(time=0, member="", id=id)
    return requests.order(message, origin)


def _is_about_stock(message: Message) -> bool:
    if message.type == requests.CANCEL:  # it may name no more than the root
        return message.get(tags.SECURITY_TYPE) == "CS"
    is_single = message.type in ("D", "G") and tags.NO_LEGS not in message
    return is_single and not root_of(reading.instrument(message))
