import random
from decimal import Decimal

import pytest

from strikebook import InputError, Ledger
from strikebook.inquiry import what_if
from support import rows_of
from support.dense import rows_of_a_flow
from support.rows import CALL, account, day, order, position, reference, row

ROWS = reference() + day(
    "2014-06-05",
    row("quote", member="PMM", series=CALL, ask="1.10", ask_size=100),
    order("firm", "sell", 100, "1.10", capacity="firm"),
    order("small", "buy", 4, "1.10", member="EAM2"),
    order("large", "buy", 50, "1.10", member="EAM2"),
    order("error", "buy", 10, "1.10", member="EAM2"),
    row("bust", trade_id=4),  # the PMM's 6 of `error`
    account("A"),
    position("A", 300),
)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    with Ledger.open(tmp_path_factory.mktemp("original")) as ledger:
        assert ledger.run(ROWS).rejects == {}
        yield ledger


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_it_shows_who_gained_and_leaves_the_original_alone(original, tmp_path):
    before = contents(original.folder)
    result = original.what_if({"XYZ.pmm_percent_one": 80}, tmp_path)
    # The PMM gets 4 and 40 in place of 4 and 30. Its void 8 of the last order, not 6, cost EAM1 2.
    assert rows_of(result.members.select(["member", "contracts_change", "premium_change"])) == [
        ("EAM1", -12, Decimal(-1320)),
        ("EAM2", -2, Decimal(220)),
        ("PMM", 10, Decimal(1100)),
    ]
    assert "id=large" in result.first_difference
    assert ["*", "qty", "30", "40"] in [
        line.split() for line in result.first_difference.splitlines()
    ]
    assert contents(original.folder) == before
    with Ledger.open(tmp_path) as other:
        assert other.replay().digest == result.digest != original.status().digest


def test_a_bust_follows_its_trade_to_a_new_id(original, tmp_path):
    original.what_if({"small_order_qty": 0, "risk_orders": 1000}, tmp_path)
    with Ledger.open(tmp_path) as other:
        voided = (
            "select trade_id, buy_id, sell_member from log.trade anti join trades using (trade_id)"
        )
        assert rows_of(other.sql(voided)) == [(5, "error", "PMM")]


def test_a_parameter_that_changes_nothing(original, tmp_path):
    result = original.what_if({"auction_ms": "100", "risk_orders": 1000}, tmp_path)
    assert result.first_difference is None
    assert set(result.members["contracts_change"].to_pylist()) == {0}


def test_busts_of_an_auctions_trades_and_rejected_busts_are_no_difference(ledger, tmp_path):
    pim = order("a", "buy", 50, "1.05") | {"type": "cross", "mechanism": "pim", "contra_id": "c"}
    busts = [row("bust", "11:00", trade_id=n) for n in (2, 2, 9, 0)]
    ledger.run(reference() + day("2014-06-05", pim | {"contra_capacity": "firm"})[:-1] + busts)
    assert rows_of(ledger.sql("select qty from trades")) == [(20,)]
    result = ledger.what_if({"flash_ms": 150}, tmp_path / "other")
    assert (result.first_difference, result.members["contracts_change"].to_pylist()) == (None, [0])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_no_change_is_no_difference_on_dense_flows(ledger, tmp_path, seed):
    rows, draw = rows_of_a_flow(seed, 400), random.Random(seed)
    for at in sorted(draw.sample(range(20, len(rows)), 60), reverse=True):
        rows.insert(at, {"type": "bust", "time": rows[at]["time"], "trade_id": draw.randint(1, 40)})
    ledger.submit(rows, allow_gap=True)
    ledger.match()
    assert ledger.what_if({"small_order_qty": 5}, tmp_path / "other").first_difference is None


def test_the_new_ledger_says_everywhere_that_it_is_hypothetical(original, program):
    words = [
        "--set",
        "auction_ms=100",
        "flash_ms=0",
        "--into",
        "ledger",
        "--ledger",
        original.folder,
    ]
    assert "is not modelled" in program("what-if", *words).stdout
    assert program.json("status")["hypothetical"] == "auction_ms=100 flash_ms=0"
    for report in (["positions"], ["positions", "--format", "fixml"], ["limits"], ["day"]):
        assert "HYPOTHETICAL" in program("report", *report, "--date", "2014-06-05").stdout
    program("copy", "--into", "copied")
    assert program.json("status", "--ledger", "copied")["hypothetical"]
    assert "takes no new commands" in program("submit", "-", stdin="", status=2).stderr


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"auction": 1}, "no parameter 'auction'; the nearest: 'auction_ms'"),
        ({"pmm": "EAM1"}, "no parameter 'pmm'"),
        ({"XYY.auction_ms": 1}, "no class 'XYY'; the nearest: 'XYZ'"),
        ({"complex_allocation": "prorata"}, "did you mean 'pro_rata'"),
        ({"pmm_percent_one": 101}, "'pmm_percent_one': .* must be from 0 to 100"),
        ({"auction_ms": ""}, "needs a value"),
        ({}, "needs a parameter"),
    ],
)
def test_a_bad_parameter_makes_nothing(original, tmp_path, parameters, message):
    with pytest.raises(InputError, match=message):
        original.what_if(parameters, tmp_path / "new")
    assert not (tmp_path / "new").exists()


def test_it_never_writes_into_a_folder_that_is_in_use(original):
    with pytest.raises(InputError, match="is not empty"):
        original.what_if({"auction_ms": 1}, original.folder)


def test_the_originals_commands_are_read_once(original, tmp_path, monkeypatch):
    log, starts = original._shards[0].commands, []
    read = log.read
    monkeypatch.setattr(log, "read", lambda offset=0: starts.append(offset) or read(offset))
    original.what_if({"auction_ms": 1}, tmp_path)
    assert starts == [0]


@pytest.mark.slow
def test_what_the_ledger_gains_meanwhile_is_in_neither_total(ledger, tmp_path, monkeypatch):
    ledger.run(ROWS)
    wanted, prepare = ledger.what_if({"flash_ms": 1}, tmp_path / "a").members, what_if.prepare

    def and_then_trade(*arguments):
        originals = prepare(*arguments)
        pair = order("s", "sell", 7, "1.00"), order("b", "buy", 7, "1.00", member="EAM2")
        assert ledger.run(day("2014-06-06", *pair)).contracts == 7
        return originals

    monkeypatch.setattr(what_if, "prepare", and_then_trade)
    assert ledger.what_if({"flash_ms": 1}, tmp_path / "b").members == wanted
