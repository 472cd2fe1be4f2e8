"""Pairs each request in a log with the exchange's answer, which says if and when it took effect."""

import re
from collections.abc import Callable
from contextlib import suppress
from enum import Enum
from typing import NamedTuple

from strikebook.producers.fix import reading, requests, tags
from strikebook.producers.fix.logs import Logged
from strikebook.producers.fix.messages import Message, parse_timestamp
from strikebook.schemas.values.times import new_york_date


class Kind(Enum):
    ENTRY = "an order or a cross"
    CANCEL = "a cancel"
    REPLACE = "a replace"
    KILL_SWITCH = "a kill switch"
    NUMBERED = "whichever message had this sequence number"


KINDS = {
    **dict.fromkeys((*requests.ORDERS, *requests.CROSSES), Kind.ENTRY),
    **dict.fromkeys(requests.REPLACES, Kind.REPLACE),
    requests.CANCEL: Kind.CANCEL,
    requests.KILL_SWITCH: Kind.KILL_SWITCH,
}
TYPES = ("8", "9", "j", "3", "UDB")
_BY_EXEC_TYPE = {"0": Kind.ENTRY, "8": Kind.ENTRY, "4": Kind.CANCEL, "5": Kind.REPLACE}
# Our gateway's ids hold the event's number, which orders what one millisecond cannot.
_OUR_EXEC_ID = re.compile(r"\d{1,4}-(\d{1,18})-\w{1,2}", re.ASCII)


class Subject(NamedTuple):
    """What a request is known by. `day` is when it was sent, since ids can begin again each day."""

    comp_id: str
    kind: Kind
    id: str
    day: int | None


class Answer(NamedTuple):
    position: int
    event: int
    firm: str | None
    # The rest are the same in each leg's report, and in a repeat.
    is_refusal: bool
    time: int | None
    order_id: str | None
    qty: str | None


class Answers:
    def __init__(self) -> None:
        self._found: dict[Subject, list[Answer]] = {}

    def add(self, position: int, logged: Logged) -> None:
        message = logged.message
        if (about := _about(message)) is None:
            return
        kind, id, is_refusal = about
        answer = Answer(
            position,
            event_number(message),
            logged.firm,
            is_refusal,
            reading.optional(message, tags.TRANSACT_TIME, parse_timestamp),
            message.get(tags.ORDER_ID),
            None if tags.LEG_REF_ID in message else message.get(tags.ORDER_QTY),
        )
        earlier = self._found.setdefault(Subject(logged.comp_id, kind, id, day_sent(message)), [])
        if all(each[3:] != answer[3:] for each in earlier):
            earlier.append(answer)

    def settle(self, comp_id: Callable[[str], str]) -> None:
        """Put in the comp ids that some lines left out."""
        for subject in [each for each in self._found if not each.comp_id]:
            answers = self._found.pop(subject)
            self._found.setdefault(subject._replace(comp_id=comp_id("")), []).extend(answers)

    def take(self, subject: Subject, number: str, qty: str | None) -> Answer | None:
        subjects = [subject, subject._replace(kind=Kind.NUMBERED, id=number)]
        if subject.kind is Kind.REPLACE:
            subjects.append(subject._replace(kind=Kind.CANCEL))  # as when it cuts all that is left
        for answers in filter(None, map(self._found.get, subjects)):
            # Where an id was used twice, the answer that repeats this quantity is this one's.
            answer = next((each for each in answers if each.qty == qty), answers[0])
            answers.remove(answer)
            return answer
        return None


def event_number(report: Message) -> int:
    match = _OUR_EXEC_ID.fullmatch(report.get(tags.EXEC_ID, ""))
    return int(match[1]) if match else 0


def day_sent(message: Message) -> int | None:
    for tag in (tags.ORIG_SENDING_TIME, tags.SENDING_TIME, tags.TRANSACT_TIME):
        if text := message.get(tag):
            with suppress(ValueError):
                return new_york_date(parse_timestamp(text))
    return None


def _about(message: Message) -> tuple[Kind, str, bool] | None:
    """The kind and id of the request that it answers, and whether it refuses that."""
    get, type = message.get, message.type
    if type in ("3", "j"):
        if number := get(tags.REF_SEQ_NUM, "").lstrip("0"):
            return Kind.NUMBERED, number, True
        kind = KINDS.get(get(tags.REF_MSG_TYPE, ""))
        return None if kind is None else (kind, get(tags.BUSINESS_REJECT_REF_ID, ""), True)
    if type == "UDB":
        is_refusal = get(tags.ENTITLEMENT_REQUEST_STATUS) == "2"
        return Kind.KILL_SWITCH, get(tags.ENTITLEMENT_REQUEST_ID, ""), is_refusal
    id, exec_type = get(tags.CL_ORD_ID, ""), get(tags.EXEC_TYPE, "")
    if type == "9":
        return Kind.REPLACE if get(tags.CXL_REJ_RESPONSE_TO) == "2" else Kind.CANCEL, id, True
    is_fill = exec_type == "0" and get(tags.LAST_SHARES, "").strip("0.")
    if exec_type not in _BY_EXEC_TYPE or get(tags.EXEC_TRANS_TYPE, "0") != "0" or is_fill:
        return None
    return _BY_EXEC_TYPE[exec_type], id, exec_type == "8"
