"""Withholds a note, a file's name or a check's detail that names another customer."""

import re

import duckdb
import pyarrow as pa

from strikebook.projections.definition import scripts

WITHHELD = "(withheld)"

_FREE_TEXT = ("file", "source", "note", "detail", "facts", "reason")
# These are in many customers' names, and so name none of them.
_COMMON_WORDS = "the and inc llc llp ltd corp company fund funds trust group holdings capital"


class Screen:
    """The connection's table `spans` must have the holder's own accounts."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, holder: str) -> None:
        own: set[tuple[str, ...]] = {_words(holder), *((w,) for w in _COMMON_WORDS.split())}
        self._others: set[tuple[str, ...]] = set()
        for text, is_a_name, is_own in scripts.execute(connection, "proof.names").fetchall():
            parts = [(word,) for word in _words(text) if is_a_name and len(word) > 2]
            (own if is_own else self._others).update([_words(text), *parts])
        self._others -= own | {()}
        self._lengths = set(map(len, self._others))

    def table(self, table: pa.Table) -> pa.Table:
        for index, name in enumerate(table.column_names):
            if name in _FREE_TEXT:
                texts = table[name].to_pylist()
                shown = {text: text and self._text(text) for text in set(texts)}
                table = table.set_column(index, name, pa.array(map(shown.get, texts), pa.string()))
        return table

    def _text(self, text: str) -> str:
        words = _words(text)
        runs = (words[at : at + n] for n in self._lengths for at in range(len(words) - n + 1))
        return text if self._others.isdisjoint(runs) else WITHHELD


def _words(text: str) -> tuple[str, ...]:
    """A lone letter keeps its case, or an account `A` would be in most sentences."""
    return tuple(word.casefold() if word[1:] else word for word in re.findall(r"[^\W_]+", text))
