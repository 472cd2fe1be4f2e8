"""The rows under one header of a broker's export, read by that section's columns and rules."""

import re
from collections.abc import Sequence
from typing import Any

from strikebook.producers.back_office.headers import squashed
from strikebook.producers.back_office.layouts import PLACEHOLDER, Rule, Section, Source
from strikebook.producers.back_office.mapping import Matching
from strikebook.producers.back_office.unread import Watch
from strikebook.producers.files import tables, values
from strikebook.producers.files.tables import is_filled
from strikebook.schemas.display import counted

FLAGS = re.I | re.S
LONGEST_TESTED = 1000
_WORDS = re.compile(r"[^0-9]*[A-Za-z] +\S.*", re.S)
_MOST_CELLS_OF_TEXT = 2


class OpenSection:
    """`sources` has, for each field, those of its sources that this header has."""

    def __init__(
        self,
        section: Section,
        header: Sequence[object],
        aliases: dict[str, list[str]],
        matching: Matching,
    ) -> None:
        self.header = titles = ["" if cell is None else str(cell).strip() for cell in header]
        self._section = section
        self._aliases = aliases
        self._places = {squashed(t): n for n, t in reversed(list(enumerate(titles)))}
        self._places |= {title: n for n, title in enumerate(titles)}
        self._found: dict[str, int | None] = {}
        self._above: dict[int, Any] = {}
        self._rules = [
            (rule, [(title, re.compile(form, FLAGS)) for title, form in rule.when.items()])
            for rule in section.rows
        ]
        self.sources = {field: self._present(section.sources(field)) for field in section.columns}
        for field, title in matching.mapped.items():
            if not title or self.place(title) is not None:
                self.sources[field] = [Source(title)] * bool(title)
        named = [*section.named_columns(), *matching.mapped.values()]
        known = {
            squashed(each) for name in named for each in [name, *aliases.get(name, [])] if name
        }
        harmless = re.compile(matching.form.harmless)
        unexplained = [
            index
            for index, name in enumerate(map(squashed, titles))
            if name not in known and not harmless.fullmatch(name)
        ]
        self.watch = Watch(
            titles, unexplained, matching.ignored_among(titles).intersection(unexplained)
        )

    def place(self, title: str) -> int | None:
        if title not in self._found:
            names = [title, *self._aliases.get(title, [])]
            places = (self._places.get(name, self._places.get(squashed(name))) for name in names)
            self._found[title] = next((each for each in places if each is not None), None)
        return self._found[title]

    def is_header(self, cells: list[Any]) -> bool:
        return list(map(squashed, cells[:3])) == list(map(squashed, self.header[:3]))

    def is_text(self, cells: list[Any]) -> bool:
        is_short = not any(map(is_filled, cells[_MOST_CELLS_OF_TEXT:]))
        is_wide = len(self.header) > _MOST_CELLS_OF_TEXT + 1
        return is_short and is_wide and bool(_WORDS.fullmatch(str(cells[0])[:LONGEST_TESTED]))

    def fill_down(self, cells: list[Any]) -> None:
        for place in map(self.place, self._section.fill_down):
            if place is not None and place < len(cells):
                if is_filled(cells[place]):
                    self._above[place] = cells[place]
                cells[place] = self._above.get(place, "")

    def rule_for(self, cells: list[Any]) -> Rule:
        for rule, tests in self._rules:
            if all(form.fullmatch(self._text(title, cells)) for title, form in tests):
                return rule
        return Rule()

    def misfit(self, rule: Rule, cells: list[Any], unit: str) -> str | None:
        """A total is often short. But a short row may have lost the very cell that was tested."""
        is_tested_whole = all((self.place(title) or 0) < len(cells) for title in rule.when)
        if (rule.skip is None or not is_tested_whole) and tables.is_ragged(
            cells, self.header, unit
        ):
            return f"has {counted(len(cells), 'cell')}, but the header has {len(self.header)}"
        return None

    def filled_in(self, text: str, cells: list[Any]) -> str:
        return PLACEHOLDER.sub(lambda place: self._text(place[1], cells), text)

    def value(self, field: str, rule: Rule, cells: list[Any]) -> Any:
        if field in rule.set:
            return self.filled_in(rule.set[field], cells)
        if field == "unread" and rule.unread is not None:
            return " ".join(self.filled_in(rule.unread, cells).split())[:200]
        for source in self.sources.get(field, []):
            if source.join:
                value = ", ".join(filter(None, (self._text(each, cells) for each in source.join)))
            elif source.pattern is None:
                value = self._cell(source.column, cells)
            else:
                match = re.search(source.pattern, self._text(source.column, cells), FLAGS)
                value = match[1] if match else ""
            if is_filled(value):
                return value
        return None

    def _present(self, sources: list[Source]) -> list[Source]:
        return [each for each in sources if each.join or self.place(each.column) is not None]

    def _cell(self, title: str, cells: list[Any]) -> Any:
        place = self.place(title)
        return None if place is None or place >= len(cells) else cells[place]

    def _text(self, title: str, cells: list[Any]) -> str:
        cell = self._cell(title, cells)
        if not is_filled(cell):
            return ""
        try:
            return values.as_text(tables.unwrapped(cell))[:LONGEST_TESTED]
        except ValueError:
            return "?"  # whichever field reads the cell says what is wrong with it
