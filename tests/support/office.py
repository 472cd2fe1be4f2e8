"""Loads small files, written as text with a semicolon between rows, and reads the reports."""

from support import rows_of
from support.rows import CALL, PUT

MON, TUE, WED, THU, FRI = (f"2014-06-0{day}" for day in range(2, 7))
OF_FEEDS = (
    "unread_column",
    "unread_row",
    "unmatched_adjustment",
    "control_total",
    "unadjusted",
    "multiplied_limit",
    "missing_feed",
)


def as_text(table):
    """The rows, with their dates as text."""
    return [tuple(str(v) if hasattr(v, "year") else v for v in row) for row in rows_of(table)]


class Office:
    def __init__(self, ledger):
        self.ledger = ledger
        self.count = 0

    def load(self, kind, text, **options):
        self.count += 1
        path = self.ledger.folder.parent / f"{kind}-{self.count}.csv"
        lines = text.replace("CALL", CALL).replace("PUT", PUT).split(";")
        path.write_text("".join(f"{line.strip()}\n" for line in lines))
        [done] = self.ledger.load(kind, path, **options)
        return done

    def statement(self, date, rows, **options):
        return self.load("holdings", f"account,series,qty; {rows}", date=date, **options)

    def fills(self, rows, **options):
        return self.load("fills", f"date,account,series,qty; {rows}", **options)

    def named_fills(self, rows, **options):
        return self.load("fills", f"fill_id,date,account,series,qty; {rows}", **options)

    def held(self, date):
        query = "select account, series, long_qty - short_qty from positions where date = ?"
        return {
            (account, series): qty
            for account, series, qty in rows_of(self.ledger.sql(query, [date]))
        }

    def report(self, date, columns="action account long_qty", **options):
        table = self.ledger.report_positions(date, **options).select(columns.split())
        return as_text(table)

    def describe(self, *accounts):
        """Gives each account all that a filing needs."""
        rows = (f"{a},{a} LLC,1 Example Way,00-000000{n},0123" for n, a in enumerate(accounts, 1))
        return self.load("accounts", f"account,name,address,tax_id,member; {'; '.join(rows)}")

    def file(self, date, columns="action account long_qty effective_date"):
        records = self.ledger.file(date, self.ledger.folder.parent / "out").records
        return as_text(records.select(columns.split()))

    def checks(self, date, *kinds, **options):
        found = rows_of(self.ledger.report_checks(date, **options).select(["check", "account"]))
        return [row for row in found if row[0] in kinds]

    def raised(self, date, **options):
        """The open checks of feeds."""
        return self.checks(date, *OF_FEEDS, **options)

    def statuses(self):
        return self.ledger.loads()["status"].to_pylist()

    def warnings(self, date):
        return self.ledger.report_positions(date).schema.metadata[b"warnings"].decode()
