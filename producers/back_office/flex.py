"""An Interactive Brokers Flex statement in XML, as rows under a header of its attributes."""

from collections import Counter
from typing import IO, NamedTuple

from strikebook.producers.back_office import xml_files
from strikebook.producers.back_office.layouts import Flex, Section, listed
from strikebook.producers.files import limits
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.tables import Rows

_ROOT = "FlexQueryResponse"


class Element(NamedTuple):
    """Its attributes include the `accountId` and `toDate` of its statement."""

    line: int
    tag: str
    attributes: dict[str, str]


class Statement(NamedTuple):
    """`dates` are those of its closes, which a statement with no holdings has too."""

    parts: list[tuple[Section, list[str], Rows]]
    dates: list[str]


def read(file: IO[bytes], stored: int, sections: list[Section]) -> Statement:
    """Every statement must have the first of the sections, unless another has rows."""
    places = [(each, each.flex) for each in sections if each.flex is not None]
    wanted = {tag for _, where in places for tag in listed(where.section) + listed(where.element)}
    elements = _elements(file, stored, {"FlexStatement", *wanted})
    parts = [(each, *_table(elements, where, stored)) for each, where in places]
    tags, needed = Counter(each.tag for each in elements), listed(places[0][1].section)
    is_missing = sum(tags[tag] for tag in needed) < max(tags["FlexStatement"], 1)
    if is_missing and (parts[0][1] or not any(header for _, header, _ in parts)):
        raise FormatError("line 1", f"has no {needed[0]} section; add it to the Flex query")
    dates = [each.attributes.get("toDate", "") for each in elements if each.tag == "FlexStatement"]
    return Statement(parts, dates)


def _table(elements: list[Element], where: Flex, stored: int) -> tuple[list[str], Rows]:
    rows = [each for each in elements if each.tag in listed(where.element)]
    rows = _at_level(rows, *where.levels) if where.levels else rows
    header = list(dict.fromkeys(name for row in rows for name in row.attributes))
    place = f"the {listed(where.section)[0]} section"
    limits.check_columns(len(header), place)
    limits.CELLS.check(stored, len(header) * len(rows), place)
    return header, ((row.line, [row.attributes.get(name, "") for name in header]) for row in rows)


def _elements(file: IO[bytes], stored: int, tags: set[str]) -> list[Element]:
    found: list[Element] = []
    statement: dict[str, str] | None = None

    def see(line: int, depth: int, tag: str, attributes: dict[str, str]) -> None:
        nonlocal statement
        if statement is None and tag != _ROOT:
            raise FormatError("line 1", "is XML, but not an Interactive Brokers Flex statement")
        if statement is None or tag == "FlexStatement":
            statement = {name: attributes.get(name, "") for name in ("accountId", "toDate")}
        if tag == "Order":
            attributes.setdefault("levelOfDetail", "ORDER")
        if tag in tags:
            found.append(Element(line, tag, statement | attributes))

    xml_files.parse(file, stored, "Flex", see)
    return found


def _at_level(rows: list[Element], *levels: str) -> list[Element]:
    """A query can list the same things at several levels of detail, and only one may count."""
    for level in levels:
        if chosen := [r for r in rows if r.attributes.get("levelOfDetail", level).upper() == level]:
            return chosen
    if rows:
        raise FormatError(f"line {rows[0].line}", f"has no rows at the level {' or '.join(levels)}")
    return []
