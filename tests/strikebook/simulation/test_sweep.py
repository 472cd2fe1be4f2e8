import os
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor

import pyarrow as pa
import pytest

from strikebook import InputError, Ledger, LedgerError, Market, VerificationError, sweep
from support import rows_of
from support.dense import rows_of_a_flow
from support.rows import CALL, day, order, reference

ROWS = reference() + day("2014-06-05", order("a", "sell", 9, "1.10"), order("b", "buy", 2, "1.10"))


def test_each_kind_of_result_follows_its_point_in_the_grid_s_order():
    results = {1: 0.5, 2: {"x": 1}, 3: [{"x": 2}, {"x": 2.5, "y": "b"}], 4: pa.table({"y": ["c"]})}
    with ThreadPoolExecutor(2) as pool:
        table = sweep(lambda n, word: results[n], {"n": [4, 3, 2, 1], "word": "ab"}, pool)
        with pytest.raises(ZeroDivisionError, match=r"at the grid's point \{'n': 0\}"):
            sweep(lambda n: 1 / n, [{"n": 1}, {"n": 0}], pool)
    assert table.column_names == ["n", "word", "y", "x", "result"]
    assert rows_of(table.drop_columns("word")) == [
        (4, "c", None, None),
        (3, None, 2, None),
        (3, "b", 2.5, None),
        (2, None, 1, None),
        (1, None, None, 0.5),
    ]
    with pytest.raises(InputError, match="no points"):
        sweep(print, {"n": []})


@pytest.mark.slow
@pytest.mark.parametrize("where", ["cores", "dask"])
def test_a_market_goes_to_other_processes(ledger, where):
    ledger.run(ROWS)
    market, series = ledger.market(at="2014-06-05T10:00"), CALL

    def bought(qty):
        own = market.fork()
        own.send(member="ME", id=1, capacity="firm", series=series, side="buy", qty=qty, price=1.1)
        return {"held": own.positions("ME")[series], "process": os.getpid()}

    if where == "cores":
        table = sweep(bought, {"qty": [3, 30]})
    else:
        from distributed import Client

        cluster = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with Client(n_workers=1, **cluster) as client:
            table = sweep(bought, {"qty": [3, 30]}, client.get_executor())
    assert table["held"].to_pylist() == [3, 7]
    assert os.getpid() not in table["process"].to_pylist()


@pytest.mark.parametrize("shards", [0, 1, 2])
def test_a_pickled_market_goes_on_as_the_original_does(tmp_path, shards):
    rows = rows_of_a_flow(4, 300)
    late = order("late", "buy", 3, "1.10", "ME") | {"time": None}
    if shards:
        with Ledger.init(tmp_path, shards=shards) as ledger:
            ledger.submit(rows[:250], allow_gap=True)
            ledger.match()
            market = ledger.market(at=rows[100]["time"])
            market.send(late | {"id": "early"})
            next(market.play())
            ledger.submit(rows, allow_gap=True)  # what the ledger gains is no part of the market
            ledger.match()
    else:
        market = Market(infer=True, zone="UTC")
        for row in rows:
            market.send(row)
    copy = pickle.loads(pickle.dumps(market.fork()))
    assert copy.send(late) == market.send(late)
    assert not shards or list(copy.play()) == list(market.play()) != []
    assert (copy.digest, copy.time) == (market.digest, market.time)
    assert copy.positions("EAM1") == market.positions("EAM1") != {}


def test_a_pickled_market_refuses_another_ledger_or_none(tmp_path):
    with Ledger.open(tmp_path / "a") as ledger:
        ledger.run(ROWS)
        pickled = pickle.dumps(ledger.market(at=0))
    shutil.rmtree(tmp_path / "a")
    with pytest.raises(LedgerError, match="a ledger that is not there"):
        pickle.loads(pickled)
    with Ledger.open(tmp_path / "a") as ledger:
        ledger.run(ROWS[:-2])
    with pytest.raises(VerificationError, match="is not the log that this market played"):
        pickle.loads(pickled)
