import datetime

import pytest

from strikebook import InputError, Market, to_table
from support.dense import rows_of_a_flow
from support.rows import CALL, day, order, reference

ROWS = reference() + day("2014-06-05", order("a", "sell", 9, "1.10"), order("b", "buy", 2, "1.10"))
QUERY = "select time, price, sum(qty) as qty, interval 90 second as wait from trades group by all"


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_frame_has_floats_and_zoned_times(ledger, library):
    pytest.importorskip("pandas")
    ledger.run(ROWS)
    frame = ledger.frame(QUERY, library=library)
    assert type(frame).__module__.startswith(library)
    assert (frame["price"].mean(), str(frame["qty"].dtype).lower()) == (1.1, "int64")
    assert frame["time"][0] == datetime.datetime(2014, 6, 5, 14, tzinfo=datetime.UTC)
    assert frame["wait"][0] == datetime.timedelta(seconds=90)
    with pytest.raises(InputError, match="pandas or polars"):
        ledger.frame(QUERY, library="spark")


def test_events_of_every_type_make_one_table_in_their_order():
    market = Market(allow_gap=True)
    events = [event for row in rows_of_a_flow(2, 600) for event in market.send(row)]
    table = to_table(iter(events))
    assert table["type"].to_pylist() == [each.type for each in events]
    prices = [getattr(each, "price", None) for each in events]
    assert table["price"].to_pylist() == [p if p is None else float(p) for p in prices]
    assert str(table["time"].type) == "timestamp[ns, tz=America/New_York]"
    assert to_table([]).num_rows == 0


def test_top_of_a_series_that_is_not_listed_warns():
    market = Market(infer=True)
    market.send(order("a", "sell", 9, "1.10"))
    with pytest.warns(UserWarning, match=f"has not listed 'XYZ140719C00050500'.*{CALL}"):
        assert market.top("XYZ140719C00050500").ask is None


def test_sql_prints_intervals_as_it_reads_them(program, ledger):
    ledger.run(ROWS)
    texts = ["00:00:00", "00:01:30.25", "1 month 2 days -26:00:00", "-1 day"]
    query = f"select unnest({texts})::interval as wait"
    assert program.json("sql", query, "--ledger", ledger.folder) == [{"wait": t} for t in texts]
