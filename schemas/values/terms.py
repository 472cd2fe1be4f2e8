"""What a contract is: the class and terms that its root stands for.

This is the one description. The matcher, `--infer` and the importers ask it directly, and the
projector writes its answers into the tables that the reports read.
"""

from functools import lru_cache
from typing import Final, NamedTuple

from strikebook.schemas.generated.enums import Expires, Settlement, TermsOrigin
from strikebook.schemas.generated.events import RootSet
from strikebook.schemas.values.symbols import is_flex, plain_root

STANDARD: Final = 100
MINI: Final = 10
MOST_SHARES: Final = 1_000_000
NO_LIMIT: Final = 0  # how a position limit of `none` is stored

# The class of each index root. All of them settle in cash.
INDEX_ROOTS: Final = {
    root: index
    for index, weekly in (("SPX", "SPXW"), ("NDX", "NDXP"), ("RUT", "RUTW"), ("VIX", "VIXW"))
    for root in (index, weekly)
}
# These settle in cash too. The matcher's first two editions do not know that.
OTHER_INDEX_ROOTS: Final = frozenset(
    "XSP XSPAM NANOS SPESG SPEQX DJX DJXW OEX XEO XND NQX MRUT RUI RLG RLV MXEA MXEF MXACW MXUSA "  # noqa: SIM905
    "MXWLD UKXM CBTX CBTXW MBTX MBTXW MGTN MGTNW BKX HGX OSX SOX UTY XAU VOLQ SPIKE".split()
)
SETTLED_IN_THE_MORNING: Final = ("SPX", "NDX", "RUT", "VIX", "VIXW")
# The digit that ends a root: 7 marks a mini, 8 and 9 an adjusted mini, and any other an adjusted
# contract.
MINI_DIGITS: Final = "789"
_UNDATED: Final = -1


class Terms(NamedTuple):
    """`multiplier` scales the premium and the strike, and `shares` is what a contract delivers.

    `is_cash` is None where the root leaves that to its class. `is_assumed` marks an adjusted root
    whose size nothing has given.
    """

    symbol: str
    multiplier: int = STANDARD
    shares: int = STANDARD
    is_mini: bool = False
    is_cash: bool | None = None
    is_am: bool = False
    also_delivers: str | None = None
    is_assumed: bool = False

    def sized(self, multiplier: int) -> "Terms":
        """Returns the terms of a series that was listed with a multiplier of its own."""
        return self._replace(
            multiplier=multiplier, shares=multiplier, is_mini=multiplier == MINI, is_assumed=False
        )


@lru_cache(maxsize=1 << 16)
def conventional(root: str) -> Terms:
    """The terms that a root's spelling implies."""
    listed = root[1:] if is_flex(root) else root
    plain = plain_root(listed)
    digit = listed[len(plain) :]
    is_mini = digit != "" and digit in MINI_DIGITS
    return Terms(
        symbol=INDEX_ROOTS.get(plain, plain),
        multiplier=MINI if is_mini else STANDARD,
        shares=MINI if is_mini else STANDARD,
        is_mini=is_mini,
        is_cash=True if plain in INDEX_ROOTS else None,
        is_am=plain in SETTLED_IN_THE_MORNING,
        is_assumed=digit not in ("", "7"),
    )


@lru_cache(maxsize=1 << 16)
def as_reported(root: str) -> Terms:
    """The conventional terms, as the reports and the present rules take them."""
    terms = conventional(root)
    return terms._replace(is_cash=True) if terms.symbol in OTHER_INDEX_ROOTS else terms


def terms_on(date: int, base: Terms, given: list[RootSet]) -> Terms:
    """A root's terms on a date. `given` is all that was said of it, in the order of arrival."""
    terms, has_shares = base, False
    for each in _in_order(given, date):
        if each.symbol is not None:
            terms = terms._replace(symbol=each.symbol)
        if each.multiplier is not None:
            is_mini = each.multiplier == MINI or (base.is_mini and each.multiplier < STANDARD)
            shares = terms.shares if has_shares else each.multiplier
            terms = terms._replace(
                multiplier=each.multiplier, shares=shares, is_mini=is_mini, is_assumed=False
            )
        if each.shares is not None:
            terms, has_shares = terms._replace(shares=each.shares, is_assumed=False), True
        if each.settlement is not None:
            terms = terms._replace(is_cash=each.settlement is Settlement.CASH)
        if each.expires is not None:
            terms = terms._replace(is_am=each.expires is Expires.AM)
        if each.also_delivers is not None or _is_by_an_action(each):
            terms = terms._replace(also_delivers=each.also_delivers)
        if _is_by_an_action(each):
            terms = terms._replace(is_mini=each.mini, is_assumed=each.assumed)
    return terms


def as_of_notice(
    date: int, given: list[RootSet], earlier: list[RootSet], later: list[RootSet]
) -> tuple[int, list[RootSet]]:
    """Returns the date and the records that give an exercise the terms of its moment.

    `earlier` and `later` are those of `given` that commanded actions left, before and after it. The
    later actions will adjust its shares, so they must not have adjusted its terms too.
    """
    date = max([date, *(each.date or 0 for each in earlier)])
    # What is dated on an action's own day describes its result.
    end = min((each.date or 0 for each in later), default=date + 1)
    return date, [e for e in given if (e.date or 0) < end or any(e is each for each in earlier)]


def left_by_action(root: str, terms: Terms, date: int, is_new: bool) -> RootSet:
    """The record of the terms that a corporate action gave a root."""
    settlement = Settlement.CASH if terms.is_cash else Settlement.PHYSICAL
    return RootSet(
        root=root,
        origin=TermsOrigin.CREATED if is_new else TermsOrigin.ADJUSTED,
        date=date,
        symbol=terms.symbol,
        multiplier=terms.multiplier,
        shares=terms.shares,
        settlement=None if terms.is_cash is None else settlement,
        expires=Expires.AM if terms.is_am else Expires.PM,
        also_delivers=terms.also_delivers,
        mini=terms.is_mini,
        assumed=terms.is_assumed,
    )


def first_day(given: RootSet) -> int | None:
    """Returns the day from which terms outrank what was said before. An undated file has none."""
    if given.date is None and given.origin is TermsOrigin.COMMAND:
        return given.sent
    return given.date


def _is_an_undated_file(given: RootSet) -> bool:
    return given.origin is TermsOrigin.LOAD and given.date is None


def _is_by_an_action(given: RootSet) -> bool:
    return given.origin is TermsOrigin.CREATED or given.origin is TermsOrigin.ADJUSTED


def _in_order(given: list[RootSet], date: int) -> list[RootSet]:
    """Returns the records that count on the date, from the weakest.

    What has no date holds from the root's beginning, and so corrects the action that made the root.
    A command with no date also outranks all that is dated before its own day, until an undated file
    follows it. On any one date, what a user says outranks what an action implies.
    """
    made = [each.date or 0 for each in given if each.origin is TermsOrigin.CREATED]
    beginning = min([each for each in made if each <= date], default=_UNDATED)
    undated_files = [n for n, each in enumerate(given) if _is_an_undated_file(each)]
    ranked = []
    for place, each in enumerate(given):
        start = first_day(each)
        if each.date is None:
            is_followed = place < max(undated_files, default=0)
            start = beginning if start is None or start > date or is_followed else start
            ranked.append((max(start, beginning), 1, place))
        elif each.date <= date:
            ranked.append((each.date, 0 if _is_by_an_action(each) else 2, place))
    return [given[place] for _, _, place in sorted(ranked)]
