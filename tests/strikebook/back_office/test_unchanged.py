"""A large statement is logged as references to an earlier one, and no view can tell."""

import json
import random

import pytest

from strikebook import Ledger
from strikebook.back_office import unchanged
from support import rows_of
from support.office import FRI, MON, THU, TUE, WED, Office

SERIES = [f"XYZ140719C{strike * 1000:08}" for strike in range(1, 41)]
ROWS = "select load, line, date, account, series, qty, otc from log.holding_loaded order by all"


def statements(draw):
    """Each has a few changes, lots of one holding, and blank lines. Some are shuffled."""
    held = [(f"A{n % 7}", series, 150 + n) for n, series in enumerate(SERIES * 4)]
    while True:
        for _ in range(4):
            account, series, qty = held.pop(draw.randrange(len(held)))
            held += draw.choice([[], [(account, series, qty + 60)], [(account, series, qty)] * 2])
        held = draw.sample(held, len(held)) if draw.random() < 0.5 else held
        yield "; ".join(f"{a},{s},{q}" + ";" * (draw.random() < 0.1) for a, s, q in held)


def week(office):
    """Out of order, corrected, repeated, and with an earlier statement withdrawn."""
    texts = statements(random.Random(1))
    done = [office.statement(date, next(texts)) for date in (TUE, WED, MON)]
    done.append(office.statement(WED, text := next(texts), replace=True))
    done.append(office.statement(WED, text))
    done.append(office.ledger.unload(1))
    done += [office.statement(date, next(texts)) for date in (THU, FRI)]
    return [(each.load, each.rows, each.status, each.changes) for each in done]


@pytest.mark.slow
def test_every_row_is_as_it_would_have_been(office, tmp_path, monkeypatch):
    (tmp_path / "whole").mkdir()
    with Ledger.init(tmp_path / "whole" / "ledger") as whole:
        said = week(Office(whole))
        monkeypatch.setattr(unchanged, "ROWS_WORTH_ABRIDGING", 100)
        assert week(office) == said
        ledger = office.ledger
        for _ in ("as it was loaded", "and all in one commit"):
            for query in (ROWS, "from loaded_holdings order by all", "from positions order by all"):
                assert ledger.sql(query) == whole.sql(query)
            ledger.project(rebuild=True)
        assert office.report(FRI) == Office(whole).report(FRI) != []
        assert ledger.status().events < whole.status().events / 3
    counts = "select count(*), count(distinct seq), max(seq) from events"
    assert rows_of(ledger.sql(counts)) == [(ledger.status().events,) * 3]
    assert ledger.verify()


def test_the_logs_grow_by_a_few_bytes_for_each_unchanged_row(office):
    def stored():
        return sum(path.stat().st_size for path in office.ledger.folder.glob("*/*/0*.avro"))

    rows = [f"A{n // 40},{SERIES[n % 40]},{n}" for n in range(9000)]
    office.statement(MON, ";".join(rows))
    before = stored()
    assert office.statement(TUE, ";".join(rows[::-1][180:])).rows == 8820
    assert stored() - before < 7 * 9000
    assert sum(office.held(TUE).values()) == sum(range(8820))


@pytest.mark.parametrize("first_is_on_one_line", [True, False])
def test_rows_that_share_a_line_are_never_referred_to(office, monkeypatch, first_is_on_one_line):
    monkeypatch.setattr(unchanged, "ROWS_WORTH_ABRIDGING", 2)
    rows = [
        {"accountId": "A", "symbol": "XYZ", "assetCategory": "STK", "position": n} for n in (1, 2)
    ]
    cells = ("".join(f" {name}={json.dumps(str(v))}" for name, v in row.items()) for row in rows)
    parts = [f"<OpenPosition{each}/>" for each in cells]
    for date, is_on_one_line in ((MON, first_is_on_one_line), (TUE, not first_is_on_one_line)):
        body = ("" if is_on_one_line else "\n").join(parts)
        path = office.ledger.folder.parent / f"{date}.xml"
        path.write_text(
            "<FlexQueryResponse><FlexStatements><FlexStatement><OpenPositions>"
            f"{body}</OpenPositions></FlexStatement></FlexStatements></FlexQueryResponse>"
        )
        office.ledger.load("holdings", path, date=date)
    found = office.ledger.sql("select load, qty::int from loaded_holdings order by all")
    assert rows_of(found) == [(1, 1), (1, 2), (2, 1), (2, 2)]
