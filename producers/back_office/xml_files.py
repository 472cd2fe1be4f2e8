"""Parses XML within the limits on what a file may unfold to. It expands no entity."""

import re
from collections.abc import Callable
from typing import IO
from xml.parsers import expat

from strikebook.producers.files import limits
from strikebook.producers.files.limits import FormatError

_BLOCK_SIZE = 1 << 20
_XML = re.compile(rb"[\xef\xbb\xbf\xfe\xff\0\s]*<")


def is_xml(head: bytes) -> bool:
    return _XML.match(head) is not None


def parse(
    file: IO[bytes], stored: int, dialect: str, see: Callable[[int, int, str, dict[str, str]], None]
) -> None:
    """`see` is given each element's line, depth, tag and attributes."""
    parser = expat.ParserCreate()
    count = values = depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count, values, depth
        count, values, depth = count + 1, values + len(attributes), depth + 1
        see(parser.CurrentLineNumber, depth, tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse_entities(*declaration: object) -> None:
        cause = f"has a DOCTYPE, which {dialect} never does"
        raise FormatError(f"line {parser.CurrentLineNumber}", cause)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.StartDoctypeDeclHandler = refuse_entities
    try:
        while block := file.read(_BLOCK_SIZE):
            limits.BYTES.check(stored, file.tell(), f"line {parser.CurrentLineNumber}")
            parser.Parse(block, False)
            limits.TAGS.check(stored, count, f"line {parser.CurrentLineNumber}")
            limits.VALUES.check(stored, values, f"line {parser.CurrentLineNumber}")
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = f"is not valid XML: {expat.ErrorString(error.code)}"
        raise FormatError(f"line {error.lineno}", cause) from None
    except (LookupError, ValueError) as error:
        if isinstance(error, FormatError):
            raise
        raise FormatError("line 1", f"is XML in an encoding that is not read: {error}") from None
