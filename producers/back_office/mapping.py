"""Which column holds which field: by its name, its usual synonyms, or `--map`."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from strikebook.producers.back_office.findings import heading
from strikebook.producers.back_office.headers import (
    AMOUNTS,
    INSTRUMENT,
    SYMBOLS,
    Columns,
    squashed,
    term_named_by,
    title_or_place,
)
from strikebook.producers.back_office.kinds import FILLED, Kind
from strikebook.producers.files.tables import Header
from strikebook.schemas.errors import InputError, suggest

# Without its column an option would be read as shares, and a file as if it had no rows.
_NEVER_DROPPED = (*INSTRUMENT, *AMOUNTS, "account", "delta")


class Matching:
    """Matches headers to one kind's fields. `mapped` names a field's column, or "" for none.
    `ignored` are columns not to read. `form` describes the kind."""

    def __init__(
        self, kind: str, form: Kind, mapped: Mapping[str, str], ignored: Iterable[str]
    ) -> None:
        self.kind = kind
        self.form = form
        self._fields = form.fields
        self.mapped = {self._field(name, title): title for name, title in mapped.items()}
        self.ignored = {self._ignorable(title) for title in ignored}
        # To say that a field has no column is to say that the one with its name is something else.
        for field in (field for field, title in self.mapped.items() if not title):
            self.ignored.update(self._fields[field].all())

    def header(self, is_an_export: Callable[[Sequence[object]], bool]) -> Header:
        wanted = f"{self.form.wanted}; --map FIELD=COLUMN gives a field's column"
        if named := ", ".join(repr(title) for title in self.mapped.values() if title):
            wanted += f", and so far names {named}"
        return Header(lambda cells: self.is_header(cells) or is_an_export(cells), wanted, True)

    def columns(self, cells: Sequence[object]) -> Columns:
        """Raises ValueError where the header could be read in two ways, or lacks a column."""
        titles = ["" if cell is None else str(cell).strip() for cell in cells]
        found = Columns(titles, {}, set(), self.ignored_among(titles))
        for field, (indexes, is_loose) in self._candidates(titles).items():
            if len(indexes) > 1:
                first, second = (titles[index] for index in indexes[:2])
                if squashed(first) == squashed(second):
                    raise ValueError(f"the column {first!r} appears twice")
                raise ValueError(
                    f"{first!r} and {second!r} could each be the {field}; "
                    f"--map {field}=COLUMN says which"
                )
            found.by_field[field] = indexes[0]
            found.loose.update([field] * is_loose)
        for field, title in self.mapped.items():
            if title and field not in found.by_field:
                raise ValueError(f"has no column {title!r}; {suggest(title, filter(None, titles))}")
        return found

    def ignored_among(self, titles: list[str]) -> frozenset[int]:
        named = (heading(title_or_place(titles, n)) for n in range(len(titles)))
        ignored = self.ignored - set(map(squashed, self.mapped.values()))
        return frozenset(n for n, name in enumerate(named) if name in ignored)

    def _ignorable(self, title: str) -> str:
        name = heading(title)
        for field, given in self.mapped.items():
            if given and heading(given) == name:
                raise InputError(f"--ignore: --map gives {title!r} as the {field}")
        for field in (each for each in _NEVER_DROPPED if each in self._fields):
            if name in self._fields[field].usual.split() and field not in self.mapped:
                raise InputError(
                    f"--ignore: {title!r} is the {field}, unless --map {field}=COLUMN names another"
                )
        return name

    def _field(self, name: str, title: str) -> str:
        field = next((each for each in self._fields if squashed(each) == squashed(name)), None)
        if field is None:
            hint = suggest(name, self._fields)
            raise InputError(f"--map: {self.kind} have no field {name!r}; {hint}")
        if not title and field in _NEVER_DROPPED:
            raise InputError(f"--map: {field} needs a column")
        if "strike" in self._fields and field not in INSTRUMENT and (term := term_named_by(title)):
            raise InputError(f"--map: {title!r} is an option's {term}, and cannot be its {field}")
        return field

    def is_header(self, cells: Sequence[object]) -> bool:
        found = self._candidates([cell if isinstance(cell, str) else "" for cell in cells])
        return all(not found.keys().isdisjoint(fields) for fields in self.form.needs)

    def _candidates(self, titles: list[str]) -> dict[str, tuple[list[int], bool]]:
        """Returns the columns that could be each field's, and whether only by a loose name."""
        ignored = self.ignored_among(titles) if self.ignored else ()
        free = {n: name for n, t in enumerate(titles) if (name := squashed(t)) and n not in ignored}
        found: dict[str, tuple[list[int], bool]] = {}

        def take(field: str, names: list[str], is_loose: bool) -> None:
            if indexes := [index for index, name in free.items() if name in names]:
                found[field] = indexes, is_loose
                for index in indexes:
                    del free[index]

        for field, title in self.mapped.items():
            take(field, [squashed(title)], False)
        unmapped = {field: each for field, each in self._fields.items() if field not in self.mapped}
        for field, names in unmapped.items():
            # Beside a filled quantity, a plain one is the order's.
            filled = [n for n in FILLED.split() if n in names.all() and n in free.values()]
            take(field, filled or names.usual.split(), False)
        for field, names in unmapped.items():
            rivals = next((group for group in (SYMBOLS, AMOUNTS) if field in group), (field,))
            for name in names.loose.split():
                if found.keys().isdisjoint(rivals):
                    take(field, [name], True)
        # `Type` means many things. Beside a strike it is the put or call.
        if "strike" in found and "put_call" not in found and "put_call" in unmapped:
            take("put_call", ["type"], True)
        return found
