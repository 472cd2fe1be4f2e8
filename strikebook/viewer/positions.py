"""What the positions page asks for: a day's reports, and the rows behind their figures."""

import pyarrow as pa

from strikebook.projections.definition import scripts
from strikebook.projections.reading import audit, reports, review
from strikebook.schemas.errors import InputError
from strikebook.viewer import payloads
from strikebook.viewer.payloads import Json
from strikebook.viewer.reader import Reader

_SEARCHED = ("account", "holder", "group", "series", "symbol", "name")


class Positions:
    def __init__(self, reader: Reader, hypothesis: str) -> None:
        self._reader = reader
        self._hypothesis = hypothesis

    def reports(self, date: int, snapshot: int = 0, text: str = "") -> Json:
        """Returns only the rows that mention `text`. A day that has no reports says why."""
        with self._reader.reading() as reading:
            try:
                day = reports.Reports(reading.connection, date, self._hypothesis)
            except InputError as error:
                return {"why_not": str(error)}
            positions = day.run("position_snapshot" if snapshot else "position_report")
            limits, checks = day.run("limit_report"), day.run("check_report")
        notices = dict.fromkeys(reports.remarks(positions) + reports.remarks(limits))
        tables = {"positions": positions, "limits": _by_use(limits), "checks": checks}
        return {"basis": reports.basis(positions), "notices": list(notices)} | {
            name: payloads.table(_mentioning(each, text)) for name, each in tables.items()
        }

    def loads(self) -> Json:
        with self._reader.reading() as reading:
            return payloads.table(scripts.table(reading.connection, "back_office.loads"))

    def holding(self, date: int, account: str, series: str | None = None) -> Json:
        """Returns a holding's trail with the latest rows first, since those give the figure."""
        with self._reader.reading() as reading:
            trail = audit.holdings(reading.connection, account, series, date)
        return payloads.table(trail[::-1] if series and len(trail) else trail)

    def holder(self, date: int, holder: str, symbol: str) -> Json:
        with self._reader.reading() as reading:
            reports.day_status(reading.connection, date)
            return payloads.table(reading.query("holder", date, holder=holder, symbol=symbol))

    def load(self, load: int) -> Json:
        with self._reader.reading() as reading:
            connection = reading.connection
            if not (found := review.first_row(connection, "back_office.recorded", load=load)):
                raise InputError(f"the ledger has no load {load}")
            table = review.rows_table(found["kind"])
            rows = scripts.table(connection, "back_office.rows", table=table, load=load, **found)
            return payloads.table(rows)


def _by_use(limits: pa.Table) -> pa.Table:
    import pyarrow.compute as pc

    used = pc.divide(
        *(limits[name].cast(pa.float64(), safe=False) for name in ("counted", "limit"))
    )
    used = pc.if_else(pc.is_finite(used), used, None)
    limits = limits.drop_columns("used_percent")
    return limits.append_column("used", used).sort_by([("used", "descending")])


def _mentioning(rows: pa.Table, text: str) -> pa.Table:
    import pyarrow.compute as pc

    if not text.strip():
        return rows
    wanted = pc.scalar(False)
    for name in set(_SEARCHED) & set(rows.column_names):
        found = pc.match_substring(pc.field(name), text.strip(), ignore_case=True)
        wanted = wanted | found
    return rows.filter(wanted)
