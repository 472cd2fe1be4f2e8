"""The rows under a header: data, and among it totals, footers and other text.

Only a row that does not read as data can be passed over, and any doubt leaves it an error.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any, Final

from strikebook.producers.back_office.cells import CellError
from strikebook.producers.back_office.findings import UNREAD_ROW, finding
from strikebook.producers.back_office.headers import Columns, squashed
from strikebook.producers.back_office.instruments import OSI, TOTAL
from strikebook.producers.back_office.readers import MAY_HAVE_A_QUANTITY, LineError, Reader
from strikebook.producers.back_office.totals import Totals, is_trailer
from strikebook.producers.back_office.unread import Watch
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.tables import Rows, is_filled, is_ragged, joined
from strikebook.producers.files.values import shown
from strikebook.schemas.display import counted
from strikebook.schemas.generated.commands import LoadCheck

ROWS_PER_PROGRESS: Final = 1 << 14
_TOTAL_OF = re.compile(r"(grand |sub[- ]?)?totals?\b.*|.* (sub[- ]?)?totals?:?", re.I)
_FOOTER = re.compile(
    r"\W*(end|eof|trailer|page|printed|generated|created|confidential|disclaimer|notes?|source|"
    r"records?|rows?|count)\b.*|[-=_*]+",
    re.I | re.S,
)
_WORDS_OF_A_SENTENCE = 5
_ROW_WITH_ANOTHER_DELIMITER = re.compile(r"([,;\t|])[^ ].*\1 *[-+(]?[0-9]")


def take_all(
    reader: Reader,
    columns: Columns,
    watch: Watch,
    rows: Rows,
    unit: str,
    counts_rows: bool,
    on_progress: Callable[[], None],
) -> list[int]:
    """Give the reader every row of data, and finish it. Returns the numbers of the other rows.

    With `counts_rows`, a trailer's count must be right.
    """
    width = len(columns.titles)
    others, totals, taken = _OtherRows(reader, columns), Totals(reader), 0
    takes_any_text = reader.takes_any_text
    passed_over: list[int] = []
    footer: FormatError | None = None  # what is wrong with a footer, should data follow it
    for number, cells in rows:
        if number % ROWS_PER_PROGRESS == 0:
            on_progress()
        try:
            if len(cells) != width:
                cells = _fitted(cells, columns.titles, unit)
            if takes_any_text and (others.is_spacer(cells) or _is_one_sentence(cells)):
                raise CellError("is not an account")
            reader.take(number, cells)
        except CellError as cause:
            if reader.is_all_data:
                raise FormatError(f"{unit} {number}", str(cause)) from None
            if others.is_spacer(cells):
                continue
            if others.is_trailer(cells):
                if counts_rows and (miscount := totals.miscount(cells, taken)):
                    raise FormatError(f"{unit} {number}", miscount) from None
            elif not others.can_be_anywhere(cells):
                footer = footer or FormatError(f"{unit} {number}", str(cause))
                if not others.can_be_last(cells):
                    raise footer from None
            if others.is_of_sums(cells):
                totals.see(number, cells, taken)
            elif doubt := reader.doubt(cells):
                reader.checks.append(unread_text(number, cells, doubt))
            passed_over.append(number)
        else:
            taken += 1
            watch.see(number, cells)
            if footer is not None:
                raise footer
    try:
        reader.finish()
    except LineError as error:
        raise FormatError(f"{unit} {error.line}", str(error)) from None
    totals.settle()
    return passed_over


def unread_text(line: int, cells: Sequence[object], doubt: str = MAY_HAVE_A_QUANTITY) -> LoadCheck:
    facts = f"A row was passed over as text, and {doubt}: {shown(joined(cells))}."
    return finding(UNREAD_ROW, line, facts)


class _OtherRows:
    def __init__(self, reader: Reader, columns: Columns) -> None:
        self._reader = reader
        self._columns = columns
        self._accounts: set[str] = set()
        self._rows_seen = 0

    def is_spacer(self, cells: list[Any]) -> bool:
        """Returns whether the row is blank, or the header again."""
        titles = self._columns.titles
        return not any(map(is_filled, cells)) or all(
            squashed(_at(cells, index)) == squashed(titles[index])
            for index in self._columns.by_field.values()
        )

    def can_be_anywhere(self, cells: list[Any]) -> bool:
        """Returns whether the row is a total, or has only a heading or remark."""
        return self._is_total(cells) or (sum(map(is_filled, cells)) == 1 and self._is_text(cells))

    def can_be_last(self, cells: list[Any]) -> bool:
        """Returns whether the row is text that its commas have split, or totals with no label."""
        return self._is_text(cells) or self._is_bare_sum(cells)

    def is_trailer(self, cells: list[Any]) -> bool:
        first = str(next(filter(is_filled, cells))).strip()
        return is_trailer(cells) and not self._is_account(first) and not _has_a_series(cells)

    def is_of_sums(self, cells: list[Any]) -> bool:
        return self._is_total(cells) or self._is_bare_sum(cells) or self.is_trailer(cells)

    def _is_bare_sum(self, cells: list[Any]) -> bool:
        account = self._reader.account
        is_bare = not any(isinstance(cell, str) and _has_letters(cell) for cell in cells)
        is_sum = is_bare and account.is_there and not is_filled(_at(cells, account.index))
        return is_sum and bool(self._reader.key_indexes)

    def _is_total(self, cells: list[Any]) -> bool:
        texts = {n: cell.strip() for n, cell in enumerate(cells) if isinstance(cell, str)}
        keys = [texts.get(index, "") for index in self._reader.key_indexes]
        if TOTAL.fullmatch(texts.get(self._reader.account.index, "")):
            return True
        if any(map(_TOTAL_OF.fullmatch, keys)):
            return True
        # A label in any other place counts only where the row has no instrument.
        labels = [t for t in texts.values() if _TOTAL_OF.fullmatch(t) and not self._is_account(t)]
        return bool(labels and keys) and not any(map(_has_letters, keys))

    def _is_text(self, cells: list[Any]) -> bool:
        """A row of text begins with words that name no account, and has no option's symbol."""
        first, *rest = filter(is_filled, cells)
        if not isinstance(first, str) or self._is_account(first := first.strip()):
            return False
        if _ROW_WITH_ANOTHER_DELIMITER.search(first) or _has_a_series(cells):
            return False
        is_whole_row = any(
            is_filled(_at(cells, index)) for index in self._reader.key_indexes[-1:]
        ) and len(cells) == len(self._columns.titles)
        return (" " in first and not rest) or (_is_sentence(first) and not (is_whole_row and rest))

    def _is_account(self, name: str) -> bool:
        rows = self._reader.rows
        self._accounts.update(getattr(row, "account", "") for row in rows[self._rows_seen :])
        self._rows_seen = len(rows)
        return name in self._accounts


def _fitted(cells: list[Any], titles: list[str], unit: str) -> list[Any]:
    if is_ragged(cells, titles, unit):
        raise CellError(f"has {counted(len(cells), 'cell')}, but the header has {len(titles)}")
    return [*cells, *[None] * len(titles)][: len(titles)]


def _is_one_sentence(cells: list[Any]) -> bool:
    first, *rest = filter(is_filled, cells)
    return not rest and isinstance(first, str) and _is_sentence(first.strip())


def _is_sentence(text: str) -> bool:
    return len(text.split()) >= _WORDS_OF_A_SENTENCE or _FOOTER.fullmatch(text) is not None


def _has_a_series(cells: list[Any]) -> bool:
    return any(OSI.search(str(cell)) for cell in cells)


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def _at(cells: list[Any], index: int) -> Any:
    return cells[index] if index < len(cells) else None
