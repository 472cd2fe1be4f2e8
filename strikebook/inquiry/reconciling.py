"""`reconcile`: the fills that FIX logs report, against the ledger's, order by order."""

import shlex
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa

from strikebook.producers.fix.executions import Executions, Fill
from strikebook.producers.fix.logs import Tell
from strikebook.projections.definition import scripts
from strikebook.schemas.display import counted
from strikebook.schemas.errors import InputError
from strikebook.schemas.values.prices import format_fine_price
from strikebook.schemas.values.times import calendar_date, format_date

SCHEMA = pa.schema(
    [
        ("date", pa.date32()),
        *[(name, pa.string()) for name in ("member", "id", "series", "side")],
        *[(name, pa.int64()) for name in ("log_qty", "ledger_qty")],
        *[(name, pa.string()) for name in ("log_fills", "ledger_fills", "place", "explain")],
    ]
)


class _Subject(NamedTuple):
    """A day of one order, or of one leg of it. `id` is its first."""

    date: int
    member: str
    id: str
    series: str
    side: str


@dataclass
class _Tally:
    """Contracts at each price, in millionths. How they were split among trades does not matter."""

    log: Counter[int] = field(default_factory=Counter)
    ledger: Counter[int] = field(default_factory=Counter)
    reports: list[Fill] = field(default_factory=list)
    trades: list[tuple[int, int | None, int]] = field(default_factory=list)  # price, id, qty


def reconcile(
    connection: duckdb.DuckDBPyConnection,
    found: Executions,
    logged_only: bool,
    ledger_flag: list[str],
    tell: Tell,
) -> pa.Table:
    """`ledger_flag` goes into the commands that it suggests."""
    if not (member_days := found.member_days()):
        raise InputError("the logs have no orders and no execution reports")
    members, dates = (sorted({each[n] for each in member_days}) for n in (0, 1))
    values = {"members": members, "dates": [calendar_date(int(date)) for date in dates]}
    queries = scripts.named("queries/reconcile")
    names: dict[tuple[str, str], list[tuple[int, str]]] = defaultdict(list)
    for member, id, first_id, date in connection.execute(queries["ids"], values).fetchall():
        names[member, id].append((date, first_id))

    def first_id_of(fill: Fill) -> str:
        ids = found.ids_of(fill)
        for id in ids:
            if known := [
                f for date, f in names.get((fill.member or "", id), ()) if date <= fill.date
            ]:
                return known[-1]
        return ids[-1]

    tallies: dict[_Subject, _Tally] = defaultdict(_Tally)
    for fill in found.fills:
        subject = _Subject(
            fill.date, fill.member or "", first_id_of(fill), fill.series, str(fill.side)
        )
        tallies[subject].reports.append(fill)
        tallies[subject].log[fill.price] += 0 if fill.busted_at else fill.qty
    logged = {(m, first) for m, id in found.orders() for _, first in names.get((m, id), ())}
    for *about, price, qty, trade_id in connection.execute(queries["fills"], values).fetchall():
        subject = _Subject(*about)
        is_wanted = not logged_only or (subject.member, subject.id) in logged
        if is_wanted and (subject.member, subject.date) in member_days:
            tallies[subject].ledger[price] += qty
            tallies[subject].trades.append((price, trade_id, qty))
    differing = [each for each in sorted(tallies) if +tallies[each].log != tallies[each].ledger]

    for orphan in found.orphans:
        what = "busts" if orphan.is_bust else "corrects"
        tell(f"{orphan.logged.place} {what} a fill that the logs lack, so that was not compared.")
    traders = {member for member, _ in names}
    if strangers := [each for each in members if each not in traders]:
        tell(
            f"The ledger has no order of {', '.join(map(str, strangers))} by then. If that is a "
            "comp id, give its member with --client COMP_ID=MEMBER."
        )
    if unlogged := len({each[1:3] for each in differing} & (names.keys() - logged)):
        tell(f"The logs lack {counted(unlogged, 'order')} of the ledger's; see --logged-only.")
    rows = [_row(each, tallies[each], each[1:3] in names, ledger_flag) for each in differing]
    orders, wrong = ({each[:3] for each in subjects} for subjects in (tallies, differing))
    span = " to ".join(dict.fromkeys(format_date(int(date)) for date in (dates[0], dates[-1])))
    summary = (
        f"Compared {counted(len(orders), 'filled order')} of {counted(len(members), 'member')}, "
        f"{span}: {f'{len(wrong):,} with a difference' if wrong else 'no difference'}."
    )
    return pa.Table.from_pylist(rows, SCHEMA.with_metadata({"summary": summary}))


def _row(subject: _Subject, tally: _Tally, is_known: bool, flag: list[str]) -> dict[str, Any]:
    """It points to the report and the trade that are most likely at fault."""
    log, ledger = tally.log, tally.ledger
    reported = Counter((each.price, each.qty) for each in tally.reports if not each.busted_at)
    traded = Counter((price, qty) for price, _, qty in tally.trades)

    def agreement(price: int, qty: int) -> tuple[bool, bool]:
        return log[price] == ledger[price], reported[price, qty] == traded[price, qty]

    report = min(tally.reports, key=lambda each: agreement(each.price, each.qty), default=None)
    trades = [(agreement(price, qty), id) for price, id, qty in tally.trades if id is not None]
    command = []
    if trades:
        command = ["explain", str(min(trades)[1])]
    elif is_known:
        command = ["audit", f"--member={subject.member}", f"--id={subject.id}"]
    return subject._asdict() | {
        "date": calendar_date(subject.date),
        "log_qty": log.total(),
        "ledger_qty": ledger.total(),
        "log_fills": _listed(log),
        "ledger_fills": _listed(ledger),
        "place": report and f"{report.file}:{report.line}",
        "explain": shlex.join(["strikebook", *command, *flag]) if command else None,
    }


def _listed(fills: Counter[int]) -> str:
    by_price = sorted((+fills).items())
    return ", ".join(f"{qty} at {format_fine_price(price)}" for price, qty in by_price)
