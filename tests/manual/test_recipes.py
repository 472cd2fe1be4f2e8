"""The SQL recipes give what is worked out here by hand."""

import re
from decimal import Decimal

from pyarrow import parquet

from support import rows_of
from support.manual import Page
from support.rows import CALL, day, order, reference, row

CROSS = {"type": "cross", "mechanism": "pim", "contra_id": "c", "contra_capacity": "firm"}
DAY = reference() + day(
    "2014-06-05",
    row("quote", member="PMM", series=CALL, bid="1.00", bid_size=10, ask="1.20", ask_size=10),
    order("offer", "sell", 40, "1.30", member="EAM2", capacity="firm"),
    order("sweep", "buy", 30, "1.30"),
    order("agency", "buy", 10, "1.25") | CROSS,
)
# The trades are 10 at 1.20 from the PMM, 20 at 1.30 from EAM2, and the PIM's 10 at 1.25.
EXPECTED = {
    "Volume-weighted price": [(CALL, 40, 1.2625)],
    "Five-minute bars": [("1.20", "1.30", "1.20", "1.25", 40)],
    "The book before each trade": [("1.00", "1.20")] * 2 + [("1.00", "1.30")] * 2,
    "Effective spread": [(CALL, (10 * 0.2 + 20 * 0.4 + 10 * 0.2) / 40, 0.225)],
    "Fill rates": [("firm", 2, 50, 60), ("priority_customer", 2, 100, 100)],
    "Each maker's share": [("XYZ", "PMM", 10, 25)],
    "Commands per trade": [("EAM1", 3, 6, 0.5), ("EAM2", 1, 1, 1), ("PMM", 1, 1, 1)],
    "Price improvement in auctions": [("pim", 1, 50)],
    "Open interest": [(CALL, 30)],
}


def as_numbers(values):
    is_number = re.compile(r"[\d.]+").fullmatch
    return [round(Decimal(str(each)), 4) if is_number(str(each)) else each for each in values]


def test_each_recipe_gives_the_right_figures(program, ledger):
    assert ledger.run(DAY).rejects == {}
    with Page("docs/recipes.md", program) as page:
        for name, expected in EXPECTED.items():
            found = [each[-len(expected[0]) :] for each in rows_of(ledger.sql(page.take("sql")))]
            assert list(map(as_numbers, found)) == list(map(as_numbers, expected)), name
        page.run()
    exported = parquet.read_table(program.folder / "trades.parquet")
    assert exported == ledger.sql("from trades order by 1")
