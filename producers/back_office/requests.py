"""What the user says of a file: its kind, and the flags of `load` that bear on reading it."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from strikebook.producers.back_office import layouts
from strikebook.producers.back_office.cells import name
from strikebook.producers.back_office.kinds import KINDS
from strikebook.producers.back_office.layouts import Layout, Section
from strikebook.producers.back_office.mapping import Matching
from strikebook.producers.files import options, tables
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.options import Spelling
from strikebook.producers.files.values import shown
from strikebook.schemas.errors import InputError, suggest
from strikebook.schemas.generated.enums import LoadKind

LIMIT_UNITS = ("shares", "contracts")


class Request(NamedTuple):
    kind: LoadKind
    date: int | None
    account: str | None
    matching: Matching
    spelling: Spelling
    layout: Layout | None
    limit_unit: str | None

    def layout_with(self, header: Sequence[object]) -> Layout | None:
        known = layouts.built_in() if self.layout is None else [self.layout]
        return next((each for each in known if each.recognises(header)), None)

    def flex_layout(self) -> tuple[Layout, list[Section]]:
        for each in [*filter(None, [self.layout]), *layouts.built_in()]:
            if parts := [part for part in each.parts() if part.flex and part.kind is self.kind]:
                return each, parts
        raise FormatError("line 1", f"a Flex statement has no {self.kind}")

    def header(self) -> tables.Header:
        if self.layout is None:
            return self.matching.header(lambda cells: self.layout_with(cells) is not None)
        wanted = f"{', '.join(map(repr, self.layout.parts()[0].header))}, which --layout asks for"
        return tables.Header(self.layout.recognises, wanted, True)


def request(
    kind: str,
    date: int | None,
    account: str | None,
    mapped: Mapping[str, str],
    spelling: Spelling,
    layout: str | os.PathLike[str] | None = None,
    ignore: Iterable[str] = (),
    limit_unit: str | None = None,
) -> Request:
    options.check(spelling, Spelling)
    kind = kind.replace("-", "_") if isinstance(kind, str) else kind
    if kind not in list(LoadKind):
        raise InputError(f"{kind!r} is not a kind of load; {suggest(kind, map(str, LoadKind))}")
    account = None if account is None else checked_name("--account", account)
    own = None if layout is None else layouts.read(layout)
    if limit_unit is not None and limit_unit not in LIMIT_UNITS:
        raise InputError(f"--limit-unit is shares or contracts, and not {limit_unit!r}")
    if limit_unit is not None and kind != LoadKind.CONTRACTS:
        raise InputError("--limit-unit is for `load contracts`")
    ignored = [ignore] if isinstance(ignore, str) else ignore
    matching = Matching(kind, KINDS[LoadKind(kind)], mapped, ignored)
    return Request(LoadKind(kind), date, account, matching, spelling, own, limit_unit)


def checked_name(flag: str, text: str) -> str:
    try:
        if not text.strip():
            raise ValueError("is blank")
        return name(text.strip(), True)
    except ValueError as error:
        raise InputError(f"{flag} {shown(text)} {error}") from None
