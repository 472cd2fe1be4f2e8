"""Columns and their names. kinds.py has the fields of each kind of file."""

import re
from typing import NamedTuple


class Names(NamedTuple):
    """What a field's column may be called, with spaces between the names.

    Two `usual` names in one file are an error. A `loose` name can mean other things too, so it
    serves only where no usual one does, and the first in this list wins.
    """

    usual: str
    loose: str = ""

    def all(self) -> list[str]:
        return f"{self.usual} {self.loose}".split()


INSTRUMENT = {
    "series": Names(
        "series osi osisymbol occsymbol optionsymbol osikey", "contractsymbol instrument security"
    ),
    "symbol": Names("symbol ticker sym tickersymbol"),
    "underlying": Names("underlying underlyingsymbol underlier undsymbol", "und stock"),
    "root": Names("root rootsymbol optionroot"),
    "expiry": Names(
        "expiry expiration expirydate expirationdate expdate expiredate expires",
        "exp maturity maturitydate",
    ),
    "strike": Names("strike strikeprice strikepx exerciseprice", "strk"),
    "put_call": Names(
        "putcall callput putorcall callorput pc cp optiontype opttype",
        "right putcallindicator putcallflag",
    ),
}
# These say whether a row counts at all.
SCREENS = {
    "asset_class": Names(
        "", "assetclass assetcategory assettype securitytype sectype instrumenttype producttype"
    ),
    "currency": Names("", "tradecurrency tradingcurrency currency ccy curr currencyprimary"),
}
PLACE = {
    "level": Names("", "levelofdetail level detaillevel datadiscriminator"),
    "market": Names("", "market markettype listedotc exchange exch venue"),
    "otc": Names("otc isotc"),
}
# The first and the last day of a membership or a limit.
FROM = "from fromdate datefrom validfrom effectivefrom firstday"
TO = "to todate dateto validto effectiveto through thru until lastday"
ENDS = Names(f"{TO} enddate", "end ends terminationdate dateleft left expirydate")
# Each group's fields can stand in for one another.
SYMBOLS = ("series", "symbol", "underlying", "root")
AMOUNTS = ("qty", "long", "short")
_NOT_A_LETTER = re.compile(r"[\W_]+")


def squashed(name: object) -> str:
    """Returns a column's name without its case, spacing and punctuation."""
    return "" if name is None else _NOT_A_LETTER.sub("", str(name).lower())


def title_or_place(titles: list[str], index: int) -> str:
    return titles[index] or f"column {index + 1}"


def term_named_by(column: str) -> str | None:
    """Returns the term of an option that a column of this name would hold, if any."""
    name = squashed(column)
    terms = ("expiry", "strike", "put_call")
    return next((term for term in terms if name in INSTRUMENT[term].all()), None)


class Columns(NamedTuple):
    """`loose` are the fields whose columns were taken on a loose name. `ignored` are the columns
    that the user said are harmless."""

    titles: list[str]
    by_field: dict[str, int]
    loose: set[str]
    ignored: frozenset[int] = frozenset()

    def title(self, field: str) -> str:
        """Returns the field's column, squashed, or "" if it has none."""
        return squashed(self.titles[self.by_field[field]]) if field in self.by_field else ""

    def unread(self) -> list[int]:
        return [index for index in range(len(self.titles)) if index not in self.by_field.values()]
