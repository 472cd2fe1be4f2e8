import re
from decimal import Decimal

import duckdb
import pytest

from strikebook import InputError
from strikebook.producers.simulator import simulate
from strikebook.projections.building import loader
from strikebook.projections.definition import schema
from strikebook.schemas.entries import decode_events
from strikebook.services import projecting
from support import rows_of
from support.rows import CALL, PUT, account, day, order, position, reference, row


def every_row(ledger):
    names = "select table_schema || '.' || table_name from information_schema.tables"
    tables = [name for (name,) in rows_of(ledger.sql(names)) if name != "state.loaded"]
    with duckdb.connect(ledger.folder / "projections.duckdb", read_only=True) as connection:
        return {
            name: connection.sql(f"from {name} order by all").to_arrow_table() for name in tables
        }


def test_each_column_has_the_comment_that_is_written_for_it(ledger):
    """DuckDB gives one comment to all the columns that a view's SELECT names alike."""
    written = re.findall(r"^COMMENT ON COLUMN (\S+) IS '(.*)';$", schema.definition(), re.M)
    query = """select replace(schema_name || '.', 'main.', '') || table_name || '.' || column_name,
        comment from duckdb_columns() where not internal"""
    assert dict(rows_of(ledger.sql(query))) == {
        name.replace('"', ""): text.replace("''", "'") for name, text in written
    }
    assert len(written) > 100
    assert ledger.sql("from duckdb_views() where not internal and comment is null").num_rows == 0


@pytest.mark.slow
def test_the_event_tables_hold_exactly_what_the_log_does(ledger):
    ledger.run(simulate(3, 3000, days=2))
    [shard] = ledger._shards
    logged = [event for batch in shard.events.read() for event in decode_events(batch.entries)[0]]
    for kind in {event.TYPE for event in logged}:
        table = ledger.sql(f"select * exclude (shard) from log.{kind} order by seq")
        expected = [event for event in logged if kind == event.TYPE]
        for name in table.column_names:
            column = table[name]
            if str(column.type).startswith(("time", "date")):
                column = column.cast("int32" if "date" in str(column.type) else "int64")
            unit = 10 ** getattr(column.type, "scale", 0)
            values = [v * unit if isinstance(v, Decimal) else v for v in column.to_pylist()]
            values = [tuple(v) if isinstance(v, list) else v for v in values]
            scale = 1000 if name == "close_time" else None
            wanted = [getattr(event, name) for event in expected]
            assert values == ([each // scale for each in wanted] if scale else wanted), (kind, name)
    seqs = ledger.sql("select seq from events order by seq")["seq"].to_pylist()
    assert seqs == list(range(1, len(logged) + 1))


def test_orders_have_one_row_each_whatever_became_of_them(ledger):
    ledger.run(
        reference()
        + day(
            "2014-06-05",
            order("moved", "buy", 10, "0.90"),
            row("replace", member="EAM1", id="moved", new_id="moved2", qty=4, price="1.00"),
            order("taker", "sell", 6, member="EAM2"),
            order("off", "buy", 1, "1.001"),
            order("again", "buy", 1, "0.50"),
            row("cancel", member="EAM1", id="again"),
            row("cancel", member="EAM1", id="again"),
            order("again", "buy", 2, "0.50"),
            order("stays", "buy", 3, "0.40", tif="gtc"),
        )
    )
    orders = "select id, price::varchar, qty, filled, status, rule from orders order by order_id"
    assert rows_of(ledger.sql(orders)) == [
        ("moved2", "1.0000", 4, 4, "filled", None),
        ("taker", None, 6, 4, "cancelled", "715(a)"),
        ("off", "1.0010", 1, 0, "rejected", "710"),
        ("again", "0.5000", 1, 0, "cancelled", "715(f)"),
        ("again", "0.5000", 2, 0, "expired", "715(l)"),
        ("stays", "0.4000", 3, 0, "open", None),
    ]


def test_a_quote_has_no_id_and_an_empty_side_has_no_price(ledger):
    quote = row("quote", member="PMM", series=CALL, ask="1.10", ask_size=5)
    ledger.run(reference() + day("2014-06-05", quote, order("a", "buy", 2, "1.10"), close=False))
    trades = "select price, buy_id, sell_id, sell_account, aggressor from trades"
    assert rows_of(ledger.sql(trades)) == [(Decimal("1.10"), "a", None, "PMM", "buy")]
    top = "select bid, bid_size, ask::varchar, ask_size from top_of_book order by seq"
    assert rows_of(ledger.sql(top)) == [(None, 0, "1.1000", 5), (None, 0, "1.1000", 3)]


def test_times_are_utc_to_the_nanosecond(ledger):
    ledger.run(row("tick", "09:30:00.123456789"))
    times = "select time::varchar, new_york(time)::varchar from events"
    assert rows_of(ledger.sql(times)) == [
        ("2014-06-05 13:30:00.123456789", "2014-06-05 09:30:00.123456789")
    ]


def test_positions_are_set_traded_netted_carried_and_dropped_at_expiry(ledger):
    cross = [order("s", "sell", 30, "1.00", account="A"), order("b", "buy", 30, "1.00", "EAM2")]
    ledger.run(
        reference()
        + day("2014-06-05", account("A"), position("A", 10), position("A", 500, "XYZ"), *cross)
        + [{**position("A", 7, PUT), "time": "2014-06-05T18:00"}]
        + day("2014-06-06", *cross, position("EAM2", 0))
        + day("2014-07-21")
    )
    traded = "select date::varchar, * exclude date from positions semi join days using (date)"
    assert rows_of(ledger.sql(f"{traded} order by all")) == [
        ("2014-06-05", "A", "XYZ", 500, 0),
        ("2014-06-05", "A", CALL, 0, 20),
        ("2014-06-05", "EAM2", CALL, 30, 0),
        ("2014-06-06", "A", "XYZ", 500, 0),
        ("2014-06-06", "A", CALL, 0, 50),
        ("2014-06-06", "A", PUT, 7, 0),
        ("2014-07-21", "A", "XYZ", 500, 0),
    ]
    assert held(ledger, "2014-07-18") == held(ledger, "2014-06-06")
    assert rows_of(ledger.sql("select count(distinct date) from positions")) == [(32,)]


@pytest.mark.slow
def test_rebuilding_gives_the_same_rows_as_projecting_piece_by_piece(ledger):
    rows = list(simulate(5, 4000, days=3))
    for stop in (10, 1500, 1501, 4000):
        ledger.run(rows[:stop])
    before = every_row(ledger)
    assert ledger.project(rebuild=True) == ledger.status().events
    assert every_row(ledger) == before


@pytest.mark.slow
def test_rows_inserted_ahead_of_a_commit_are_undone_with_it(ledger, monkeypatch):
    ledger.run(simulate(5, 20_000, days=3))
    before, commit, commits = every_row(ledger), loader.Transaction.commit, []

    def fail_the_second(transaction, ends):
        commits.append(ends[0][-1].events)
        if len(commits) == 2:
            raise KeyboardInterrupt
        commit(transaction, ends)

    monkeypatch.setattr(projecting, "BYTES_PER_COMMIT", 700_000)
    monkeypatch.setattr(projecting, "BYTES_PER_INSERT", 1)
    monkeypatch.setattr(projecting, "ROWS_WORTH_AN_INSERT", 100)
    monkeypatch.setattr(loader.Transaction, "commit", fail_the_second)
    with pytest.raises(KeyboardInterrupt):
        ledger.project(rebuild=True)
    assert ledger.project() == ledger.status().events - commits[0]
    assert len(commits) > 3
    assert every_row(ledger) == before


@pytest.mark.slow
def test_projections_that_are_missing_or_from_another_version_are_rebuilt(ledger):
    ledger.run(simulate(5, 500))
    before, path = every_row(ledger), ledger.folder / "projections.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute("update state.definition set fingerprint = ''; delete from log.trade")
    (ledger.folder / "projections.seal").unlink()  # the releases had none
    assert every_row(ledger) == before
    path.unlink()
    assert ledger.status().project_lag == ledger.status().events
    assert every_row(ledger) == before


@pytest.mark.parametrize(
    "query",
    [
        "delete from log.trade",
        "create table mine as select 1",
        "select 1; drop view trades",
        "copy (select 1) to '{folder}/ledger.json'",
        "explain analyze copy (select 1) to '{folder}/ledger.json'",
        "copy (pivot orders on side) to '{folder}/ledger.json'",
        "attach '{folder}/other.duckdb'",
        "from enable_profiling(save_location = '{folder}/ledger.json'); select 1",
        "from \"Enable_Logging\" /* é */ (storage_path = '{folder}/log.csv'); select 1",
        "from query('from enable_logging(storage_path = ''{folder}/log.csv'')')",
        "explain analyze call enable_profiling(save_location = '{folder}/ledger.json')",
        "selec 1",
        "",
    ],
)
def test_sql_only_reads(ledger, query):
    ledger.project()
    before = {path: path.read_bytes() for path in ledger.folder.glob("*.*")}
    with pytest.raises(InputError):
        ledger.sql(query.format(folder=ledger.folder))
    assert {path: path.read_bytes() for path in ledger.folder.glob("*.*")} == before


@pytest.mark.parametrize(
    "query", ["describe trades", "summarize orders", "pivot orders on side", "explain from trades"]
)
def test_sql_allows_every_way_of_reading(ledger, query):
    ledger.run(simulate(5, 200))
    assert ledger.sql(query).num_rows > 0


def held(ledger, date):
    query = (
        "select account, series, long_qty - short_qty from positions where date = ? order by all"
    )
    return rows_of(ledger.sql(query, [date]))


def cross(qty, series=CALL):
    return [
        order("s", "sell", qty, "1.00", series=series),
        order("b", "buy", qty, "1.00", "EAM2", series=series),
    ]


def test_a_bust_voids_or_reprices_a_trade_and_orders_and_positions_follow(ledger):
    busts = [row("bust", trade_id=1), row("bust", trade_id=2, price="0.90")]
    ledger.run(reference() + day("2014-06-05", *cross(5), *cross(7), *busts))
    assert rows_of(ledger.sql("select trade_id, price::varchar from trades")) == [(2, "0.9000")]
    assert rows_of(ledger.sql("select filled, status from orders where id = 'b' order by seq")) == [
        (0, "cancelled"),
        (7, "filled"),
    ]
    assert held(ledger, "2014-06-05") == [("EAM1", CALL, -7), ("EAM2", CALL, 7)]


def test_a_later_days_bust_leaves_the_closed_day_and_any_holding_set_since(ledger):
    ledger.run(
        reference()
        + day("2014-06-05", *cross(5))
        + day("2014-06-06", position("EAM2", 100))
        + day("2014-06-09", row("bust", trade_id=1))
    )
    assert held(ledger, "2014-06-05") == [("EAM1", CALL, -5), ("EAM2", CALL, 5)]
    assert held(ledger, "2014-06-09") == [("EAM2", CALL, 100)]


def test_a_split_multiplies_holdings_even_where_a_new_name_is_an_old_one(ledger):
    double, half = "XYZ140719C00100000", "XYZ140719C00025000"
    split = row("corporate_action", symbol="XYZ", split="2:1")
    first = [
        row("series", series=double),
        *cross(3, double),
        *cross(10),
        position("PMM", 100, "XYZ"),
    ]
    ledger.run(
        reference()
        + day("2014-06-05", *first)
        + day("2014-06-06", split, *cross(1))
        + day("2014-06-09", row("bust", trade_id=1))
    )
    after = [("EAM2", half, 20), ("EAM2", CALL, 7), ("PMM", "XYZ", 200)]
    assert held(ledger, "2014-06-06")[2:] == after
    assert held(ledger, "2014-06-09")[2:4] == [("EAM2", half, 20), ("EAM2", CALL, 1)]


def test_a_fill_at_another_exchange_moves_the_order_and_the_position_but_is_no_trade(ledger):
    routed = [
        row("away_quote", series=CALL, ask="1.05", ask_size=9),
        order("a", "buy", 10, "1.05"),
        row("route_result", "10:00:01", member="EAM1", id="a", qty=9, price="1.05"),
    ]
    assert ledger.run(reference() + day("2014-06-05", *routed)).trades == 0
    assert rows_of(ledger.sql("select filled, filled_away, status from orders")) == [
        (9, 9, "cancelled")
    ]
    assert held(ledger, "2014-06-05") == [("EAM1", CALL, 9)]


def test_a_package_is_one_row_at_its_net_price_and_its_legs_are_trades_that_move_positions(ledger):
    buy_write = {"series": None, "legs": f"-1 {CALL} +100 XYZ"}
    rows = [
        row("underlying", symbol="XYZ", state="normal", price="50"),
        order("s", "sell", 5, "48.00", "EAM2", **buy_write),
        order("b", "buy", 3, "48.00", **buy_write),
        row("replace", member="EAM2", id="s", price="48.50"),
    ]
    ledger.run(reference() + day("2014-06-05", *rows))
    packages = "select strategy, price::varchar, qty, buy_id, sell_id from packages"
    assert rows_of(ledger.sql(packages)) == [(f"+1 {CALL} -100 XYZ", "-48.0000", 3, "s", "b")]
    trades = "select series, price::varchar, qty, buy_id, package_id from trades order by seq"
    assert rows_of(ledger.sql(trades)) == [
        (CALL, "2.0000", 3, "s", 1),
        ("XYZ", "50.0000", 300, "b", 1),
    ]
    orders = "select side, price::varchar, filled, status from orders order by seq"
    assert rows_of(ledger.sql(orders)) == [
        ("sell", "48.5000", 3, "expired"),
        ("buy", "48.0000", 3, "filled"),
    ]
    assert held(ledger, "2014-06-05")[:2] == [("EAM1", "XYZ", 300), ("EAM1", CALL, -3)]
    assert (
        ledger.sql("from top_of_book").num_rows
        == 0
        < ledger.sql("from complex_top_of_book").num_rows
    )


def test_an_auction_is_one_row_with_its_responses_outcome_and_improvement(ledger):
    pim = {"type": "cross", "mechanism": "pim", "contra_id": "c", "contra_capacity": "firm"}
    answer = {"member": "EAM2", "capacity": "firm", "to_member": "EAM1", "to_id": "a"}
    rows = [
        row("quote", member="PMM", series=CALL, bid="0.90", bid_size=9, ask="1.10", ask_size=9),
        order("a", "buy", 10, "1.00") | pim,
        order("second", "buy", 10, "1.00") | pim | {"contra_id": "c2"},
        row("response", id="r", qty=5, price="0.98", **answer),
        order("b", "sell", 50, "1.05", block=True, time="10:00:01"),
    ]
    result = ledger.run(reference() + day("2014-06-05", *rows))
    auctions = """select mechanism, responses, filled, contra_filled, average_price::varchar,
        improvement::varchar, outcome from auctions order by seq"""
    assert rows_of(ledger.sql(auctions)) == [
        ("pim", 1, 10, 5, "0.9900", "0.1100", "filled"),
        ("block", 0, 0, 0, None, None, "unfilled"),
    ]
    assert result.rejects == {"a PIM is already under way": 1}
    assert rows_of(
        ledger.sql("select id, side, filled, status from orders order by order_id limit 5")
    ) == [
        ("a", "buy", 10, "filled"),
        ("c", "sell", 5, "cancelled"),
        ("second", "buy", 0, "rejected"),
        ("c2", "sell", 0, "rejected"),
        ("r", "sell", 5, "filled"),
    ]


def test_a_complex_auction_shows_its_net_price_as_it_was_entered(ledger):
    cross = {
        "type": "cross",
        "mechanism": "facilitation",
        "contra_id": "c",
        "contra_capacity": "firm",
    }
    spread = order("a", "buy", 50, "0.25", series=None, legs=f"-1 {CALL} +1 {PUT}")
    ledger.run(reference() + day("2014-06-05", spread | cross))
    assert rows_of(ledger.sql("select filled, average_price::varchar from auctions")) == [
        (50, "0.2500")
    ]


def test_a_worsened_quote_is_a_surveillance_flag(ledger):
    quote = row("quote", member="PMM", series=CALL, ask="1.10", ask_size=9)
    rows = [row("accept_directed", member="PMM"), quote, order("a", "buy", 5, directed_to="PMM")]
    ledger.run(reference() + day("2014-06-05", *rows, quote | {"ask_size": 1}))
    assert rows_of(ledger.sql("select member, order_id, rule from surveillance_flags")) == [
        ("PMM", 1, "811(c)(3)(i)")
    ]
