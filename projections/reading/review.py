"""Holds a file against the loads in force: what it would change, and whether it conflicts."""

import datetime
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa

from strikebook.projections.definition import scripts
from strikebook.schemas import records
from strikebook.schemas.display import counted
from strikebook.schemas.errors import InputError
from strikebook.schemas.generated.enums import LoadKind

MOST_NAMED = 10
_CORRECT_NO_DAY = (LoadKind.REJECTS, LoadKind.ON_FILE, LoadKind.FEES)
_NO_HOLDINGS = pa.schema(
    {"account": pa.string(), "date": pa.date32(), "qty": pa.int64()}
).empty_table()


class Offer(NamedTuple):
    kind: LoadKind
    source: str
    sha256: str
    dates: list[datetime.date]
    fields: list[str]
    rows: pa.Table


@dataclass
class Verdict:
    """A `conflict` is one that a correction may override, and a `refusal` is not.

    `same_as` is a load that has the same rows, if loading them again would change nothing.
    `misread` are loads of the same file with fills that are none, which a correction withdraws.
    """

    changes: str
    is_idle: bool = False
    conflict: str | None = None
    refusal: str | None = None
    same_as: int | None = None
    misread: list[int] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def first_row(
    connection: duckdb.DuckDBPyConnection, query: str, **values: object
) -> dict[str, Any]:
    """Returns a named query's first row, which is empty if it gives none."""
    return next(iter(scripts.table(connection, query, **values).to_pylist()), {})


def rows_table(kind: str) -> str:
    return f"log.{records.row_types(kind)[1]}"


def check_withdrawal(connection: duckdb.DuckDBPyConnection, load: int, source: str) -> None:
    connection.register("offered", _NO_HOLDINGS)
    if found := first_row(
        connection, "review.shared_account", withdrawn=load, source=source, dates=[]
    ):
        raise InputError(
            "load {load} would be in force again on {date}, and it lists the account {account!r}, "
            "which then belongs to the source {source!r}. Unload load {load} first".format(**found)
        )


def withdrawal(connection: duckdb.DuckDBPyConnection, load: int, kind: str) -> str:
    """Returns what the unload of a load changed, in words."""
    did = first_row(connection, "back_office.withdrawn", load=load)
    changes = ["withdrawn"]
    if kind == LoadKind.FILLS:
        changes = [f"withdrawn, with {counted(did['fills_gone'], 'fill')} that no other load has"]
    if did["back"]:
        changes.append(f"load {' and '.join(map(str, did['back']))} is in force again")
    return "; ".join(changes)


class Review:
    def __init__(self, connection: duckdb.DuckDBPyConnection, offer: Offer, replace: bool) -> None:
        self._connection = connection
        self._offer = offer
        self._replace = replace
        connection.register("offered", offer.rows)

    def verdict(self) -> Verdict:
        offer, twin = self._offer, self._twin()
        judge = {
            LoadKind.ACCOUNTS: self._accounts,
            LoadKind.HOLDINGS: self._holdings,
            LoadKind.FILLS: self._fills,
            LoadKind.GROUPS: self._groups,
            LoadKind.ON_FILE: self._on_file,
        }.get(offer.kind, self._other_kind)
        verdict = judge(twin)
        if verdict.is_idle:
            verdict.same_as = twin or self._ask("same_file")["load"]
        final = self._ask("final_through")["date"]
        is_late = final and offer.dates and offer.dates[0] <= final
        if is_late and not verdict.is_idle and offer.kind not in _CORRECT_NO_DAY:
            verdict.notices += self._where_it_shows()
        return verdict

    def _where_it_shows(self) -> list[str]:
        said = [
            "is about days that are final, whose reports stay as they are; `report corrections` "
            "lists any option position or breach that it changes on those days"
        ]
        if self._offer.kind == LoadKind.FILLS and (found := self._ask("overriding_statement")):
            stated = found["stated"]
            said.append(
                f"changes no holding from {stated} on by its fills up to then, since that day's "
                "statement overrides them"
            )
            if found["is_checked"]:
                said[-1] += (
                    "; where the two disagree it shows as a `break`, in "
                    f"`report checks --date {stated} --restated`"
                )
        return said

    def _ask(self, name: str, **values: object) -> dict[str, Any]:
        return first_row(self._connection, f"review.{name}", **self._offer._asdict(), **values)

    def _twin(self) -> int | None:
        """Returns the latest load that has these rows, in any order, and is not withdrawn."""
        offer, table = self._offer, rows_table(self._offer.kind)
        similar = scripts.execute(self._connection, "review.similar_loads", **offer._asdict())
        for load, attempt in similar.fetchall():
            if not self._ask("row_not_offered", table=table, load=load, attempt=attempt):
                return int(load)
        return None

    def _accounts(self, twin: int | None) -> Verdict:
        found = self._ask("account_changes")
        same = found["total"] - found["added"] - found["changed"]
        changes = f"{found['added']:,} new, {found['changed']:,} changed and {same:,} as they were"
        verdict = Verdict(changes, is_idle=same == found["total"], notices=_leaving(found))
        if verdict.notices:
            verdict.notices[-1] += "; to keep an account in a group, give it a row for that one too"
        return verdict

    def _groups(self, twin: int | None) -> Verdict:
        found = self._ask("groups")
        changes = "{added:,} new, {changed:,} changed and {dropped:,} dropped".format(**found)
        is_same = not (found["added"] or found["changed"] or found["dropped"])
        verdict = Verdict(changes, bool(found["earlier"]) and is_same, notices=_leaving(found))
        if found["earlier"] and not is_same and self._replace:
            verdict.conflict = "corrects its source's last list"
        elif found["earlier"] and not is_same and not self._offer.dates:
            final = self._ask("final_through")["date"]
            verdict.notices += [
                f"has no date, so up to {final} it counts only where a row's own dates say so; "
                "--date gives the day from which it holds, and --replace says that the list "
                "before it was wrong"
            ] * bool(final)
        return verdict

    def _holdings(self, twin: int | None) -> Verdict:
        offer, found = self._offer, self._ask("statement_changes")
        verdict = Verdict(counted(found["opened"], "holding"))
        if earlier := found["earlier"]:
            verdict.changes = (
                f"{found['opened']:,} opened, {found['changed']:,} changed and "
                f"{found['closed']:,} closed against the statement of {earlier}"
            )
        if found["closed"] and not found["has_same_accounts"]:
            verdict.notices.append(
                f"has none of the accounts of the statement of {earlier}, and so closes all that "
                f"the source {offer.source!r} held; another firm's or desk's book needs --source"
            )
        if differing := self._ask("statement_differences"):
            verdict.conflict = (
                "differs from load {load}, the statement of {date}, in {count}: {account!r} has "
                "{now} of {series}, and had {was}"
            ).format(count=counted(differing["total"], "holding"), **differing)
        if foreign := self._ask("shared_account", withdrawn=0):
            verdict.refusal = (
                "lists the account {account!r}, which the statements of the source {source!r} "
                "have on {date}. An account belongs to one source at a time. If this is that "
                "source's statement, give its name with --source, and --replace too if it is a "
                "correction; if the account has moved, first load the statement that drops it; "
                "if it is there by mistake, unload those statements first"
            ).format(**foreign)
        verdict.is_idle = twin is not None and not differing
        if (redated := found["redated"]) and not verdict.is_idle:
            verdict.notices.append(f"is the same file as load {redated}, which has another date")
        return verdict

    def _fills(self, twin: int | None) -> Verdict:
        found = self._ask("fill_changes")
        added, lost, altered = found["added"], found["lost"], found["first_altered"]
        known = len(self._offer.rows) - found["cancels"] - added
        verdict = Verdict(f"{added:,} new, and {known:,} already there")
        if found["cancels"]:
            verdict.changes += f"; {found['cancels']:,} cancelled"
        if misread := found["misread"]:
            verdict.misread = misread["loads"]
            verdict.changes += f"; load {' and '.join(map(str, verdict.misread))} withdrawn"
            verdict.conflict = (
                f"is the file of load {verdict.misread[0]}, which has "
                f"{counted(misread['count'], 'fill')} that this reading does not find, the first "
                f"at line {misread['line']}"
            )
            return verdict
        if lost:
            verdict.changes += f"; {lost:,} withdrawn"
            verdict.conflict = (
                "lacks {count} that the source already has, the first being {what} on {date} "
                "(load {load}, line {line}). A file without ids must hold all of its dates' fills"
            ).format(count=counted(lost, "fill"), **found["first_lost"])
        if altered:
            verdict.conflict = (
                "gives the fill {fill_id!r}, at line {own_line}, other terms than load {load} "
                "does at line {line}"
            ).format(**altered)
            if altered["is_moved"]:
                verdict.conflict += (
                    ". Its date differs too; if this source uses its ids again each day, give "
                    "--map fill_id= to load the file without them"
                )
        if twin is not None and (added or lost or altered) and not self._replace:
            status = first_row(self._connection, "back_office.one_load", load=twin)["status"]
            if added or altered or status != "in_force":
                verdict.conflict = f"has the rows of load {twin}, which was corrected since"
            else:
                return Verdict(verdict.changes, is_idle=True)  # a later file only added to it
        if self._replace and found["others"]:
            verdict.notices.append(
                f"does not name {counted(found['others'], 'fill')} with ids that its dates already "
                "have, and those stay in force; `unload` withdraws an earlier file whole"
            )
        verdict.is_idle = not (added or lost or altered or found["new_cancels"])
        return verdict

    def _on_file(self, twin: int | None) -> Verdict:
        found = self._ask("on_file")
        changes = "`report checks` lists what differs from the filings"
        verdict = Verdict(changes, twin is not None and twin == found["earlier"])
        verdict.notices = [found["notice"]] if found["notice"] else []
        if found["earlier"] and self._replace and not verdict.is_idle:
            verdict.conflict = "corrects that day's list"
        return verdict

    def _other_kind(self, twin: int | None) -> Verdict:
        found = self._ask(self._offer.kind)
        return Verdict(
            found.get("changes") or f"{found['added']:,} new and {found['changed']:,} changed",
            is_idle=not (found["added"] or found["changed"] or found.get("overridden")),
            conflict=found.get("conflict"),
            refusal=found.get("refusal"),
            notices=[found["notice"]] if found.get("notice") else [],
        )


def _leaving(found: dict[str, Any]) -> list[str]:
    leavers = found["leavers"] or []
    said = [
        "says that the account {account!r} leaves the group {group!r}".format(**each)
        for each in leavers[:MOST_NAMED]
    ]
    more = len(leavers) - len(said)
    return said + [f"ends {counted(more, 'more membership')}"] * bool(more)
