"""Knows an input by its rows, so that submitting it again adds nothing.

Each row has a fingerprint, which covers the input from its first row up to that one. Two inputs
with the same fingerprint at a row are the same up to there. The log keeps the fingerprints as
receipts, and a later input adds only the rows after the last one that has a receipt.

Receipts are kept in runs. A run covers consecutive rows, and the next begins where it ends. It has
a receipt for its first row, its last, and at least each row between them that its shard takes.
"""

from typing import Final

from librt.strings import BytesWriter, read_i64_le, write_i64_le
from mypy_extensions import i64

FINGERPRINT_SIZE: Final = 8

# Avro's 64-bit Rabin fingerprint. It needs no multiplication, so it cannot overflow.
_EMPTY: Final = 0xC15D213AA4D7A795


def _table() -> bytes:
    """Row `256 * n + byte` is what that byte adds, if `n` more bytes follow it."""
    rows = []
    for value in range(256):
        for _ in range(8):
            value = (value >> 1) ^ (_EMPTY if value & 1 else 0)
        rows.append(value)
    for above in range(7 * 256):
        rows.append((rows[above] >> 8) ^ rows[rows[above] & 0xFF])
    return b"".join([row.to_bytes(FINGERPRINT_SIZE, "little") for row in rows])


_TABLE: Final = _table()
EMPTY_FINGERPRINT: Final = _EMPTY.to_bytes(FINGERPRINT_SIZE, "little")


def fingerprint_rows(rows: list[bytes], previous: bytes) -> bytes:
    """The fingerprints of encoded rows, given the fingerprint of the row before them."""
    out, table = BytesWriter(), _TABLE
    fingerprint = read_i64_le(previous, 0)
    for row in rows:
        # A later version's new fields are zeros at the end, which must not change the result.
        length: i64 = len(row)
        while length and row[length - 1] == 0:
            length -= 1
        in_words = length & ~7
        for index in range(0, in_words, 8):
            word, fingerprint = fingerprint ^ read_i64_le(row, index), 0
            for place in range(i64(8)):
                at = ((7 - place) << 8) | ((word >> (place << 3)) & 0xFF)
                fingerprint ^= read_i64_le(table, at << 3)
        for index in range(in_words, length):
            byte: i64 = row[index]
            shifted = (fingerprint >> 8) & 0x00FF_FFFF_FFFF_FFFF
            fingerprint = shifted ^ read_i64_le(table, ((fingerprint ^ byte) & 0xFF) << 3)
        write_i64_le(out, fingerprint)
    return out.getvalue()


def run_of(fingerprints: bytes, first: int, taken: list[int]) -> bytes:
    """The receipts for a chunk from its row `first` on, where a shard takes the rows `taken`."""
    out, last = BytesWriter(), len(fingerprints) // FINGERPRINT_SIZE - 1
    places = [place for place in taken if first < place < last]
    for place in [first, *places, last] if first < last else [first]:
        write_i64_le(out, read_i64_le(fingerprints, place * FINGERPRINT_SIZE))
    return out.getvalue()
