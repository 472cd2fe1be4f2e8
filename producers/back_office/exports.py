"""Turns the rows of a broker's export into rows of our own fields, as its layout directs."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

from strikebook.producers.back_office.findings import UNREAD_ROW, finding
from strikebook.producers.back_office.headers import Columns, squashed
from strikebook.producers.back_office.layouts import Layout, Section, listed
from strikebook.producers.back_office.mapping import Matching
from strikebook.producers.back_office.sections import FLAGS, LONGEST_TESTED, OpenSection
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.tables import Rows, is_filled, joined
from strikebook.producers.files.values import shown
from strikebook.schemas.display import counted
from strikebook.schemas.errors import suggest
from strikebook.schemas.generated.commands import LoadCheck

_QUANTITIES = ("quantity", "qty")


class Export:
    """`from_titles` has the fields that the title lines so far have given. `titled_accounts` are
    the accounts that they gave to any row, even if --account stands in their place."""

    def __init__(self, layout: Layout, matching: Matching, given: set[str], unit: str) -> None:
        """`given` names the fields that flags give, which a title then does not."""
        self.layout = layout
        self.from_titles: dict[str, str] = {}
        self.titled_accounts: set[str] = set()
        self.skipped: Counter[str] = Counter()
        self._parts = layout.parts()
        self._own = [each for each in self._parts if each.kind == matching.kind]
        patterns = dict.fromkeys(title for part in self._own for title in listed(part.title))
        self._titles = [re.compile(each, FLAGS) for each in patterns]
        self._matching = matching
        self._given = given
        self._unit = unit
        self._account: str | None = None
        self._opened: list[OpenSection] = []
        self._unknown: list[LoadCheck] = []
        self._fields: list[str] = []
        if not self._own:
            kinds = " or ".join(dict.fromkeys(f"`load {p.kind}`" for p in self._parts if p.kind))
            raise ValueError(f"is the header of {layout.name}, which {kinds} reads")

    def read_title(self, cells: Sequence[object]) -> bool:
        """Returns whether the row is a title. A spreadsheet may have split it at its commas."""
        return self._read_title(_text(cells))

    def checks(self) -> list[LoadCheck]:
        return [
            *(each for section in self._opened for each in section.watch.checks),
            *self._unknown,
        ]

    def of_table(
        self, header: tuple[int, Sequence[object]], rows: Rows, tell: Callable[[str], None]
    ) -> tuple[Columns, Rows]:
        if self.layout.footer is not None:
            rows = iter(whole := list(rows))
            footer = re.compile(self.layout.footer, FLAGS)
            any(self._read(footer, _text(cells)) for _, cells in reversed(whole))
        if self.layout.sections:
            return self._columns(None), self._in_sections(chain([header], rows))
        section = self._open(self.layout, header[1])
        self._require_the_mapped()
        return self._columns(section), self._plain(section, rows, tell)

    def of_flex(self, parts: Iterable[tuple[Section, list[str], Rows]]) -> tuple[Columns, Rows]:
        opened = [(self._open(part, header), rows) for part, header, rows in parts]
        self._require_the_mapped()
        converted = (self._converted(section, *row) for section, rows in opened for row in rows)
        return self._columns(None), filter(None, converted)

    def _read_title(self, text: str) -> bool:
        return any(self._read(pattern, text) for pattern in self._titles)

    def _read(self, pattern: re.Pattern[str], text: str) -> bool:
        if match := pattern.fullmatch(text):
            found = {field: value for field, value in match.groupdict().items() if value}
            self._account = found.get("account", self._account)
            self.from_titles |= {f: value for f, value in found.items() if f not in self._given}
        return match is not None

    def _open(self, part: Section, header: Sequence[object]) -> OpenSection:
        self._opened.append(OpenSection(part, header, self.layout.aliases, self._matching))
        return self._opened[-1]

    def _require_the_mapped(self) -> None:
        for title in filter(None, self._matching.mapped.values()):
            titles = [name for each in self._opened for name in each.header]
            if titles and all(each.place(title) is None for each in self._opened):
                raise ValueError(f"has no column {title!r}; {suggest(title, titles)}")

    def _columns(self, only: OpenSection | None) -> Columns:
        """Errors name the export's own columns. Without `only`, any section's may come."""
        to_come = [] if only else [field for each in self._titles for field in each.groupindex]
        titles = dict.fromkeys([*self.from_titles, *to_come], "the title")
        for part in reversed(self._own):
            titles |= {field: field for rule in part.rows for field in rule.set}
            if any(rule.unread is not None for rule in part.rows):
                titles["unread"] = "unread"
            sources = only.sources if only else {f: part.sources(f) for f in part.columns}
            titles |= {f: each[-1].column or f for f, each in sources.items() if each}
        titles |= {field: title for field, title in self._matching.mapped.items() if title}
        self._fields = list(titles)
        return Columns(list(titles.values()), {f: n for n, f in enumerate(titles)}, set())

    def _plain(self, section: OpenSection, rows: Rows, tell: Callable[[str], None]) -> Rows:
        lines_of_text, text_above = 0, None
        for number, cells in rows:
            if not any(map(is_filled, cells)) or self.read_title(cells):
                continue
            if section.is_header(cells):
                if text_above == number - 1 and self._account is not None:
                    cause = "may name the account of the rows under it, and is not known as a title"
                    raise FormatError(f"{self._unit} {text_above}", cause)
            elif section.is_text(cells):
                lines_of_text, text_above = lines_of_text + 1, number
            elif row := self._converted(section, number, cells):
                yield row
        if lines_of_text:
            tell(f"has {counted(lines_of_text, self._unit)} of other text, which went unread")

    def _in_sections(self, rows: Rows) -> Rows:
        ends = re.compile(self.layout.ends or "(?!)", FLAGS)
        others = re.compile(self.layout.other_sections or "(?!)", FLAGS)
        section: OpenSection | None = None
        unknown: _Unknown | None = _Unknown("")
        is_recognised = False
        for number, cells in rows:
            if not (text := _text(cells)) or self._read_title(text):
                continue
            if ends.fullmatch(text):
                section, unknown = None, None if others.fullmatch(text) else _Unknown(text)
            if section is not None:
                if not section.is_header(cells) and (
                    row := self._converted(section, number, cells)
                ):
                    yield row
            elif unknown is not None and (part := self._part_with(cells)):
                section = self._open(part, cells) if part in self._own else None
                unknown = unknown if part.kind is None else None
                is_recognised = is_recognised or part.kind is None
            elif unknown is not None and (facts := unknown.see(cells)):
                self._unknown.append(finding(UNREAD_ROW, number, facts))
                unknown = None
        kind = self._matching.kind
        # A whole statement has no section of trades if there were none.
        if not self._opened and not (is_recognised and self._matching.form.is_history):
            raise FormatError(f"{self._unit} 1", f"is from {self.layout.name}, and has no {kind}")
        try:
            self._require_the_mapped()
        except ValueError as error:
            raise FormatError(f"{self._unit} 1", str(error)) from None

    def _part_with(self, cells: Sequence[object]) -> Section | None:
        names = set(map(squashed, cells))
        fitting = [each for each in self._parts if each.has_header(names)]
        return max(fitting, key=lambda each: len(each.header), default=None)

    def _converted(
        self, section: OpenSection, number: int, cells: list[Any]
    ) -> tuple[int, list[Any]] | None:
        section.fill_down(cells)
        rule = section.rule_for(cells)
        if misfit := section.misfit(rule, cells, self._unit):
            raise FormatError(f"{self._unit} {number}", misfit)
        if rule.refuse is not None:
            raise FormatError(f"{self._unit} {number}", section.filled_in(rule.refuse, cells))
        if rule.skip is not None:
            self.skipped[section.filled_in(rule.skip, cells)] += 1
            return None
        if rule.unread is None:
            section.watch.see(number, cells)
        self.titled_accounts.update(filter(None, [self._account]))
        values = ((section.value(field, rule, cells), field) for field in self._fields)
        return number, [self.from_titles.get(f) if value is None else value for value, f in values]


class _Unknown:
    """A section that the layout does not describe. It matters only if it has quantities."""

    def __init__(self, heading: str) -> None:
        self._heading = heading
        self._place: int | None = None

    def see(self, cells: list[Any]) -> str | None:
        if self._place is None:
            names = list(map(squashed, cells))
            self._place = next((names.index(each) for each in _QUANTITIES if each in names), None)
        elif re.search("[1-9]", str(cells[self._place : self._place + 1])):
            return f"The section {shown(self._heading)} has quantities, and was passed over."
        return None


def _text(cells: Sequence[object]) -> str:
    return joined(cells)[:LONGEST_TESTED]
