import pytest

from strikebook import InputError, Ledger
from strikebook.producers.simulator import simulate
from support import rows_of
from support.audit import AuditedMarket
from support.dense import rows_of_a_flow
from support.market import to_command
from support.rows import CALL, DATES, account, day, order, reference, row

# Under edition 1, f buys from the hidden order at 1.00, past c's bid of 1.50.
PASSED = [
    order("c", "buy", 5, "1.50", tif="gtc"),
    order("whole", "sell", 10, "1.00", "EAM2", all_or_none=True),
    order("f", "buy", 10, "1.00"),
]
NAMED = [
    "kind",
    "principle",
    "rule",
    "trade_id",
    "qty",
    "member",
    "id",
    "passed_member",
    "passed_id",
    "passed_qty",
]


def test_it_gives_each_trade_that_broke_a_principle_and_who_was_passed_over(tmp_path, where):
    with Ledger.init(tmp_path / "ledger", shards=2, edition=1, **where) as ledger:
        ledger.run(reference() + day(DATES[0], *PASSED) + day(DATES[1], *PASSED[1:], close=False))
        first, second = (ledger.report_compliance(date) for date in DATES[:2])
        digest = ledger.status().digest
    [trade_id] = first["trade_id"].to_pylist()
    assert rows_of(first.select(NAMED)) == [
        ("breach", "price_priority", "713", trade_id, 10, "EAM1", "f", "EAM1", "c", 5)
    ]
    assert [str(first[name][0]) for name in ("price", "passed_price")] == ["1.0000", "1.5000"]
    assert second["passed_id"].to_pylist() == ["c"]  # known only from the close's carried state
    about = [second.schema.metadata[key].decode() for key in (b"status", b"edition", b"digest")]
    assert about == ["open", "1", digest]


def test_the_command_says_what_it_checked(program):
    with Ledger.open(program.folder / "ledger") as ledger:
        ledger.run(reference() + day(DATES[0], *PASSED))
    done = program("report", "compliance", "--date", DATES[0], "--format", "csv")
    assert done.stdout.startswith("kind,principle,rule,time,trade_id,")
    assert len(done.stdout.splitlines()) == 1
    assert "Checked 2 trades of 2014-06-05 under edition 3: 0 breaches and 0 flags" in done.stderr


def test_a_date_that_did_not_trade_is_refused(ledger):
    ledger.run(reference() + day(DATES[0]))
    with pytest.raises(InputError, match="2014-06-06 is not a trading day"):
        ledger.report_compliance(DATES[1])


def test_a_self_trade_is_flagged_where_both_sides_are_known_to_be_one_partys(ledger):
    def pair(name, **terms):
        return [order(f"{name}-{side}", side, 1, "1.00", **terms) for side in ("buy", "sell")]

    quote = row("quote", member="PMM", series=CALL, ask="1.10", ask_size=5)
    scene = [*pair("firm", capacity="firm"), *pair("customers"), *pair("fund", account="A")]
    scene += [quote, order("own", "buy", 2, "1.10", "PMM", capacity="market_maker")]
    ledger.run([*reference(), account("A"), *day(DATES[0], *scene), *day(DATES[1])])
    flags = ledger.report_compliance(DATES[0])
    assert rows_of(flags.select(["kind", "rule", "trade_id", "member", "id"])) == [
        ("flag", "804.03", 1, "EAM1", "firm-sell"),
        ("flag", "804.03", 3, "EAM1", "fund-sell"),
        ("flag", "804.03", 4, "PMM", "own"),
    ]
    assert (
        flags["detail"][2].as_py().endswith("own for PMM bought 2 at 1.1000 from its quote for PMM")
    )
    assert ledger.report_compliance(DATES[1]).num_rows == 0


def breaches(ledger):
    dates = [date for (date,) in rows_of(ledger.sql("select distinct date from days order by 1"))]
    rows = [row for date in dates for row in ledger.report_compliance(date).to_pylist()]
    return [(row["principle"], row["seq"]) for row in rows if row["kind"] == "breach"]


@pytest.mark.parametrize("seed", [2, 4])
def test_days_audited_one_by_one_give_what_one_pass_does(tmp_path, seed):
    rows, market = rows_of_a_flow(seed, 600, edition=1), AuditedMarket(edition=1)
    for each in rows[len(market.rows) :]:
        market.apply(to_command(each))
    with Ledger.init(tmp_path, edition=1) as ledger:
        ledger.run(rows)
        assert breaches(ledger) == [(b.principle, b.seq) for b in market.breaches()] != []


@pytest.mark.slow
def test_simulated_days_on_several_shards_are_clean(tmp_path):
    with Ledger.init(tmp_path, shards=3) as ledger:
        ledger.run(list(simulate(5, 6000, days=2)))
        assert breaches(ledger) == []
