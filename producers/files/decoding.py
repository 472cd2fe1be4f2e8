"""From a file's bytes to its text. One quick pass checks the limits and finds the encoding."""

import codecs
import io
import re
from collections.abc import Callable
from typing import IO

from strikebook.producers.files import limits
from strikebook.producers.files.limits import FormatError

WESTERN = "cp1252"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_BAD_BYTE = re.compile("[\udc80-\udcff]")
_MULTIBYTE = re.compile("[^\x00-\x7f\udc80-\udcff]")
# Western words have an accent or two. Cyrillic, Greek and Asian ones are all such bytes.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}")
# A JSON array may be all on one line. The zeros are for UTF-16.
_ARRAY = re.compile(rb"[\xef\xbb\xbf\xfe\xff\0\s]*\[[\0\s]*[{\]]")
_JSON = re.compile(rb"[\xef\xbb\xbf\xfe\xff\0\s]*(?:[\[{]|\Z)")


def text_of(
    file: IO[bytes], stored: int, encoding: str | None, tell: Callable[[str], None]
) -> IO[str]:
    """`stored` is the file's size before any decompression. `tell` hears of a guess."""
    head = file.read(4)
    file.seek(0)
    marked = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
    if marked is None and len(head) == 4 and 0 in head[:2]:
        marked = "utf-16-be" if head[0] == 0 else "utf-16-le"
    if _scan(file, stored, marked or encoding):
        encoding = WESTERN
        tell("is not UTF-8, and was read as Windows-1252; --encoding names another code page")
    file.seek(0)
    # A byte that does not decode is kept, so that the error can name its line and field.
    return io.TextIOWrapper(file, marked or encoding or "utf-8", "surrogateescape", newline="")


def _scan(file: IO[bytes], stored: int, encoding: str | None) -> bool:
    """Says whether a file of unknown encoding looks like Western Windows text."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    has_bad_bytes = is_utf8 = is_foreign = is_array = is_json = False
    size, line, length, values = 0, 1, 0, 0
    while block := file.read(limits.LONGEST_LINE):
        is_array = is_array or (size == 0 and _ARRAY.match(block) is not None)
        size += len(block)
        limits.BYTES.check(stored, size, f"line {line}")
        is_json = is_json or (size == len(block) and _JSON.match(block) is not None)
        if is_json and size > stored:  # only a compressed file can have too many
            values += block.count(b",") + block.count(b"{") + block.count(b"[")
        end = b"\n" if b"\n" in block else b"\r"
        length += block.find(end) if end in block else len(block)
        if length > limits.LONGEST_LINE and not is_array:
            raise FormatError(f"line {line}", f"is longer than {limits.LONGEST_LINE:,} bytes")
        if end in block:
            line += len(block) - len(block.replace(end, b""))  # thrice as fast as `count`
            length = len(block) - 1 - block.rfind(end)
        if encoding is None and not (block.isascii() and not decoder.getstate()[0]):
            text = decoder.decode(block, final=len(block) < limits.LONGEST_LINE)
            has_bad_bytes = has_bad_bytes or _BAD_BYTE.search(text) is not None
            is_utf8 = is_utf8 or _MULTIBYTE.search(text) is not None
            is_foreign = is_foreign or _NOT_WESTERN.search(block) is not None
    limits.ROWS.check(stored, line, "the file")
    limits.VALUES.check(stored, values, "the JSON")
    return has_bad_bytes and not is_utf8 and not is_foreign
