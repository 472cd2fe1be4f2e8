"""FIXML 5.0 SP2: a PosMntReq for each position, and a RgstInstrctns for each member of a group.

It follows the FIX standard. OCC's own profile of it was not at hand.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any
from xml.sax.saxutils import quoteattr

import pyarrow as pa

from strikebook.projections.reading.reports import basis
from strikebook.schemas.generated.commands import FileRecord
from strikebook.schemas.values.prices import format_price
from strikebook.schemas.values.symbols import parse_series
from strikebook.schemas.values.times import format_date

NAMESPACE = "http://www.fixprotocol.org/FIXML-5-0-SP2"
LARGE_POSITION_SUBMISSION = 7
ACTIONS = {"add": 1, "modify": 2, "delete": 3}
REGISTRATIONS = {"add": 0, "modify": 1, "delete": 2}
CLEARING_FIRM, CUSTOMER_ACCOUNT = 4, 24
IN_CONCERT_GROUP, CONTROLLING_ENTITY, REPORTING_ACCOUNT = 87, 88, 89
LEGAL_NAME, POSTAL_ADDRESS, ACCOUNT_TYPE = 5, 6, 26
STREET, CITY, STATE, POSTCODE, COUNTRY = 37, 34, 35, 36, 38
ACCOUNT_TYPES = {"customer": "C", "firm": "F", "market_maker": "M"}
SOCIAL_SECURITY_SOURCE, TAX_ID_SOURCE = 7, 8

_SOCIAL_SECURITY_NUMBER = re.compile("[0-9]{3}[ -][0-9]{2}[ -][0-9]{4}")
# XML 1.0 has no way to write these.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_REMEMBERED = 1 << 16
_day = lru_cache(_REMEMBERED)(format_date)

Subs = tuple[tuple[int, str | None], ...]


def lines(report: pa.Table) -> Iterator[str]:
    """A report has an address in one piece, and does not know its account's type."""
    date = report.schema.metadata[b"date"].decode()
    rows = (row for batch in report.to_batches(10_000) for row in batch.to_pylist())
    joint = json.loads(report.schema.metadata[b"groups"])

    def request(number: int, row: dict[str, Any]) -> str:
        groups = () if row["group"] is None else tuple(joint.get(row["group"], [row["group"]]))
        owner = (LEGAL_NAME, row["name"]), (POSTAL_ADDRESS, row["address"])
        parties = _parties(row["member"], None, row["account"], owner, groups)
        parties += _taxpayer(row["tax_id"], TAX_ID_SOURCE)
        amounts = row["long_qty"], row["short_qty"], row["covered_qty"], row["effective_date"]
        head = f"{date}-{number}", row["action"], date, row["flags"]
        return _request(*head, parties + _instrument(row["series"]) + _quantity(*amounts))

    requests = (request(*each) for each in enumerate(rows, 1))
    return _batch(basis(report), report.num_rows, requests)


def positions(date: int, records: Sequence[FileRecord]) -> Iterator[str]:
    return _batch(f"Large positions of {_day(date)}", len(records), map(_position, records))


def groups(date: int, records: Sequence[FileRecord]) -> Iterator[str]:
    return _batch(f"Groups in concert of {_day(date)}", len(records), map(_membership, records))


def _batch(comment: str, count: int, messages: Iterable[str]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f"<!-- {comment} -->"
    yield f'<FIXML xmlns="{NAMESPACE}" v="FIX.5.0SP2">'
    yield f'<Batch TotMsg="{count}">'
    yield from messages
    yield "</Batch>"
    yield "</FIXML>"


def _position(row: FileRecord) -> str:
    street = ", ".join(filter(None, (row.street, row.address2))) or None
    address = (STREET, street), (CITY, row.city), (STATE, row.state), (POSTCODE, row.postcode)
    owner = ((LEGAL_NAME, row.name), *address, (COUNTRY, row.country))
    is_personal = _SOCIAL_SECURITY_NUMBER.fullmatch(row.tax_id or "")
    body = (
        _parties(row.member, ACCOUNT_TYPES.get(row.kind or ""), row.account, owner, row.groups)
        + _taxpayer(row.tax_id, SOCIAL_SECURITY_SOURCE if is_personal else TAX_ID_SOURCE)
        + _instrument(row.series)
        + _quantity(row.long_qty, row.short_qty, row.covered_qty, _day(row.effective_date))
    )
    return _request(row.record or "", row.action or "", _day(row.date), row.flags, body)


def _membership(row: FileRecord) -> str:
    parties = [
        (None if row.member == "UNKNOWN" else row.member, CLEARING_FIRM),
        (row.groups[0], IN_CONCERT_GROUP),
        (row.controller, CONTROLLING_ENTITY),
        (row.account, REPORTING_ACCOUNT),
    ]
    return _element(
        "RgstInstrctns",
        *(_element("Pty", ID=name, R=role) for name, role in parties if name is not None),
        ID=row.record,
        TransTyp=REGISTRATIONS[row.action or ""],
        RefID=row.record,
        BizDt=_day(row.effective_date),
    )


def _request(id: str, action: str, date: str, flags: str | None, body: str) -> str:
    """There may be a million of these, so only what is a user's text goes through the quoting."""
    terms = f'TxnTyp="{LARGE_POSITION_SUBMISSION}" Actn="{ACTIONS[action]}" BizDt="{date}"'
    text = "" if flags is None else f" Txt={_quoted(flags)}"
    return f'<PosMntReq ReqID="{id}" {terms}{text}>{body}</PosMntReq>'


def _quantity(long: int, short: int, covered: int, date: object) -> str:
    return f'<Qty Typ="FIN" Long="{long}" Short="{short}" CvrdQty="{covered}" QtyDt="{date}"/>'


@lru_cache(_REMEMBERED)
def _parties(
    member: str, account_type: str | None, account: str, owner: Subs, in_groups: tuple[str, ...]
) -> str:
    return (
        _party(member, CLEARING_FIRM, ((ACCOUNT_TYPE, account_type),))
        + _party(account, REPORTING_ACCOUNT, owner)
        + "".join(_party(group, IN_CONCERT_GROUP, ()) for group in in_groups)
    )


def _party(name: str, role: int, details: Subs) -> str:
    subs = (f'<Sub ID={_quoted(text)} Typ="{kind}"/>' for kind, text in details if text is not None)
    inner, start = "".join(subs), f'<Pty ID={_quoted(name)} R="{role}"'
    return f"{start}>{inner}</Pty>" if inner else f"{start}/>"


def _taxpayer(tax_id: str | None, source: int) -> str:
    if tax_id is None:
        return ""
    return f'<Pty ID={_quoted(tax_id)} Src="{source}" R="{CUSTOMER_ACCOUNT}"/>'


@lru_cache(_REMEMBERED)
def _instrument(series: str) -> str:
    contract = parse_series(series)
    expiry = _day(contract.expiry)
    return _element(
        "Instrmt",
        Sym=contract.root,
        SecTyp="OPT",
        MMY=expiry.replace("-", ""),  # the whole date, so that weeklies stay apart
        MatDt=expiry,
        StrkPx=format_price(contract.strike),
        PutCall=int(contract.right == "call"),
    )


def _element(tag: str, *children: str, **attributes: object) -> str:
    text = "".join(f" {name}={_quoted(str(value))}" for name, value in attributes.items())
    return f"<{tag}{text}>{''.join(children)}</{tag}>" if children else f"<{tag}{text}/>"


@lru_cache(_REMEMBERED)
def _quoted(text: str) -> str:
    return quoteattr(_UNWRITABLE.sub("\ufffd", text))
