"""Checks a message against ISE42.xml, the same dictionary that clients are given."""

import re
from collections.abc import Callable, Iterator
from enum import IntEnum
from functools import cache
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from strikebook.producers.fix.messages import Message

PATH = Path(__file__).with_name("ISE42.xml")

_DECIMAL = r"-?(\d{1,20}\.?\d{0,20}|\.\d{1,20})"
_FORMS = {
    "INT": r"-?\d{1,18}",
    "LENGTH": r"\d{1,9}",
    "PRICE": _DECIMAL,
    "PRICEOFFSET": _DECIMAL,
    "QTY": _DECIMAL,
    "CHAR": r".",
    "BOOLEAN": r"[YN]",
    "UTCTIMESTAMP": r"\d{8}-\d\d:\d\d:\d\d(\.(\d{3}){1,4})?",
    "LOCALMKTDATE": r"\d{8}",
    "MONTHYEAR": r"\d{6}(\d\d)?",
    "DAYOFMONTH": r"\d\d?",
}


class Cause(IntEnum):
    """Tag 373. FIX 4.2 has no numbers above 11, so a reject leaves those out."""

    INVALID_TAG_NUMBER = 0
    REQUIRED_TAG_MISSING = 1
    TAG_NOT_DEFINED_FOR_THIS_MESSAGE_TYPE = 2
    TAG_SPECIFIED_WITHOUT_A_VALUE = 4
    VALUE_IS_OUT_OF_RANGE = 5
    INCORRECT_DATA_FORMAT = 6
    COMP_ID_PROBLEM = 9
    SENDING_TIME_ACCURACY_PROBLEM = 10
    INVALID_MESSAGE_TYPE = 11
    TAG_APPEARS_MORE_THAN_ONCE = 13
    TAG_SPECIFIED_OUT_OF_ORDER = 14
    INCORRECT_COUNT_FOR_REPEATING_GROUP = 16


class Flaw(NamedTuple):
    cause: Cause
    tag: int | None = None

    def __str__(self) -> str:
        text = self.cause.name.replace("_", " ").capitalize()
        return text if self.tag is None else f"{text}: {named(self.tag)}"


class Layout(NamedTuple):
    """The tags of a header or a type of message. `groups` gives the members for each count."""

    tags: set[int]
    required: list[int]
    groups: dict[int, set[int]]


class Dictionary:
    def __init__(self, path: Path) -> None:
        root = ElementTree.parse(path).getroot()
        fields = {int(each.attrib["number"]): each for each in root.iterfind("fields/field")}
        self.names = {tag: each.attrib["name"] for tag, each in fields.items()}
        self._numbers = {name: tag for tag, name in self.names.items()}
        self._components = {each.attrib["name"]: each for each in root.iterfind("components/*")}
        self._forms: dict[int, Callable[[str], object]] = {
            tag: re.compile(_FORMS[each.attrib["type"]], re.ASCII).fullmatch
            for tag, each in fields.items()
            if each.attrib["type"] in _FORMS
        }
        self._choices = {
            tag: {value.attrib["enum"] for value in each}
            for tag, each in fields.items()
            if len(each)
        }
        self.header = self._layout(next(root.iter("header")))
        self.layouts = {each.attrib["msgtype"]: self._layout(each) for each in root.iter("message")}

    def flaw_in(self, message: Message) -> Flaw | None:
        """The first one. A type that the dictionary lacks is for the application to refuse."""
        if not (message.type.isascii() and message.type.isalnum()):
            return Flaw(Cause.INVALID_MESSAGE_TYPE)
        layout, header = self.layouts.get(message.type), self.header
        in_body = False
        for tag, value in message.fields[:-1]:
            if not value:
                return Flaw(Cause.TAG_SPECIFIED_WITHOUT_A_VALUE, tag)
            if tag not in header.tags:
                in_body = True
                if layout is None:
                    continue
                if tag not in self.names:
                    return Flaw(Cause.INVALID_TAG_NUMBER, tag)
                if tag not in layout.tags:
                    return Flaw(Cause.TAG_NOT_DEFINED_FOR_THIS_MESSAGE_TYPE, tag)
            elif in_body:
                return Flaw(Cause.TAG_SPECIFIED_OUT_OF_ORDER, tag)
            if tag in self._forms and not self._forms[tag](value):
                return Flaw(Cause.INCORRECT_DATA_FORMAT, tag)
            if tag in self._choices and value not in self._choices[tag]:
                return Flaw(Cause.VALUE_IS_OUT_OF_RANGE, tag)
        for tag in header.required + (layout.required if layout else []):
            if tag not in message.values:
                return Flaw(Cause.REQUIRED_TAG_MISSING, tag)
        return None if layout is None else _repeat_in(message, layout)

    def _layout(self, element: ElementTree.Element) -> Layout:
        layout = Layout(set(), [], {})
        for each in self._expanded(element):
            tag = self._numbers[each.attrib["name"]]
            layout.tags.add(tag)
            if each.attrib["required"] == "Y":
                layout.required.append(tag)
            if each.tag == "group":
                layout.groups[tag] = self._layout(each).tags
                layout.tags.update(layout.groups[tag])
        return layout

    def _expanded(self, element: ElementTree.Element) -> Iterator[ElementTree.Element]:
        for each in element:
            if each.tag == "component":
                yield from self._expanded(self._components[each.attrib["name"]])
            else:
                yield each


def _repeat_in(message: Message, layout: Layout) -> Flaw | None:
    """A tag comes once, or once in each entry of its group."""
    scopes, grouped = [], set()
    for count, members in layout.groups.items():
        if count in message.values:
            entries = message.group(count, members)
            if len(entries) != int(message.values[count]):
                return Flaw(Cause.INCORRECT_COUNT_FOR_REPEATING_GROUP, count)
            scopes += entries
            grouped |= members
    for scope in [*scopes, message]:
        if len(scope.fields) > len(scope.values):
            seen = set()
            for tag, _ in scope.fields:
                if tag in seen and not (scope is message and tag in grouped):
                    return Flaw(Cause.TAG_APPEARS_MORE_THAN_ONCE, tag)
                seen.add(tag)
    return None


@cache
def ise() -> Dictionary:
    return Dictionary(PATH)


def named(tag: int) -> str:
    name = ise().names.get(tag)
    return f"tag {tag}" if name is None else f"tag {tag} ({name})"
