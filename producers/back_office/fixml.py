"""The clearing house's FIXML, as a table with a row for each message."""

from typing import IO, Final, final

from strikebook.producers.back_office import xml_files
from strikebook.producers.files.limits import FormatError
from strikebook.producers.files.values import shown
from strikebook.schemas.generated.enums import LoadKind

_INSTRUMENT: Final = ("series", "expiry", "strike", "put_call")
HEADERS: Final = {
    LoadKind.REJECTS: ("record", "date", "account", *_INSTRUMENT, "status", "reason"),
    LoadKind.ON_FILE: ("account", *_INSTRUMENT, "long", "short", "covered", "member", "status"),
}
_MESSAGES: Final = {
    LoadKind.REJECTS: ("PosMntRpt", "RgstInstrctnsRsp"),
    LoadKind.ON_FILE: ("PosRpt", "PosMntRpt", "PosMntReq"),
}
_ENVELOPE: Final = ("FIXML", "Batch")
_ACCOUNT_ROLES: Final = ("89", "38", "24")  # the best first
_CLEARING_FIRM: Final = "4"
_END_OF_DAY: Final = ("FIN", "TOT")
_RIGHTS: Final = {"0": "put", "1": "call"}
_CANCEL: Final = "3"

Attributes = dict[str, str]


def read(file: IO[bytes], stored: int, kind: LoadKind) -> list[tuple[int, list[str]]]:
    messages = _Messages(kind)
    xml_files.parse(file, stored, "FIXML", messages.see)
    messages.finish()
    return messages.rows


@final
class _Messages:
    def __init__(self, kind: LoadKind) -> None:
        self.rows = [(0, list(HEADERS[kind]))]
        self._kind = kind
        self._line = self._depth = 0  # of the message that is being read
        self._own: Attributes = {}
        self._parts: dict[str, list[Attributes]] = {}

    def see(self, line: int, depth: int, name: str, attributes: Attributes) -> None:
        tag = name.rpartition(":")[2]
        if self._depth and depth > self._depth:
            if depth == self._depth + 1:
                self._parts.setdefault(tag, []).append(attributes)
            return
        self.finish()
        if tag in _MESSAGES[self._kind] or tag == "Hdr":
            self._line, self._depth, self._own, self._parts = line, depth, attributes, {tag: []}
        elif tag not in _ENVELOPE:
            wanted = " or ".join(_MESSAGES[self._kind])
            raise FormatError(f"line {line}", f"has {shown(tag)}, where FIXML's {wanted} should be")

    def finish(self) -> None:
        if self._depth and next(iter(self._parts)) != "Hdr":
            cells = self._answer() | self._parties() | self._position()
            self.rows.append((self._line, [cells[name] for name in HEADERS[self._kind]]))
        self._depth = 0

    def _answer(self) -> Attributes:
        own = self._own
        status = own.get("Stat") or own.get("RegStat") or ""
        if not status and (own.get("Rslt") == "1" or "RejTxt" in own):
            status = "rejected"
        if not status and self._kind is LoadKind.REJECTS:
            raise FormatError(f"line {self._line}", "has no Stat, so it may or may not be a reject")
        if self._kind is LoadKind.ON_FILE and own.get("Actn") == _CANCEL:
            status = "deleted"
        return {
            "record": _first(own, "ReqID", "OrigReqRefID", "RefID", "ID"),
            "date": own.get("BizDt", ""),
            "status": status,
            "reason": _first(own, "RejTxt", "Txt", "Dtls", "RejRsnCd"),
        }

    def _parties(self) -> Attributes:
        # A party whose source is a tax number is the owner, and not the account.
        named = (each for each in self._parts.get("Pty", []) if each.get("Src") not in ("7", "8"))
        by_role = {each.get("R", ""): each.get("ID", "") for each in named}
        account = _first(by_role, *_ACCOUNT_ROLES) or self._own.get("Acct", "")
        return {"account": account, "member": by_role.get(_CLEARING_FIRM, "")}

    def _position(self) -> Attributes:
        instrument = next(iter(self._parts.get("Instrmt", [])), {})
        amounts = self._parts.get("Qty", [])
        closing = [each for kind in _END_OF_DAY for each in amounts if each.get("Typ") == kind]
        if not closing and len(amounts) > 1 and self._kind is LoadKind.ON_FILE:
            raise FormatError(f"line {self._line}", 'has several Qty, and none with Typ="FIN"')
        amount, right = next(iter(closing or amounts), {}), instrument.get("PutCall", "")
        return {
            "series": _first(instrument, "Sym", "ID"),
            "expiry": _first(instrument, "MatDt", "MMY"),
            "strike": instrument.get("StrkPx", ""),
            "put_call": _RIGHTS.get(right, right),
            "long": amount.get("Long", ""),
            "short": amount.get("Short", ""),
            "covered": amount.get("CvrdQty", ""),
        }


def _first(attributes: Attributes, *names: str) -> str:
    return next((attributes[name] for name in names if attributes.get(name)), "")
