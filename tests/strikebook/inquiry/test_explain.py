import re

import pytest

from strikebook import InputError, Ledger
from strikebook.inquiry.explain.better_prices import UNEXPLAINED
from strikebook.inquiry.explain.rule_summaries import MECHANISMS, TIERS
from strikebook.producers.simulator import simulate
from strikebook.schemas.generated.enums import Tier
from support import ROOT, rows_of
from support.dense import rows_of_a_flow
from support.rows import CALL, PUT, day, order, reference, row


def words(explanation):
    return " ".join(explanation.text.split())


def quote(member, size):
    return row("quote", member=member, series=CALL, ask="1.10", ask_size=size)


@pytest.fixture(scope="module")
def disputed(tmp_path_factory):
    legs = {"series": None, "legs": f"+1 {CALL} -2 {PUT}", "capacity": "firm"}
    rows = [
        *reference(),
        *(row("member", "09:00:00", member=m, role="market_maker") for m in ("CMM1", "CMM2")),
        row("class", "09:00:00", symbol="XYZ", cmms="CMM1 CMM2", complex_allocation="pro_rata"),
        *day(
            "2014-06-05",
            *(quote("PMM", 50), quote("CMM1", 50), quote("CMM2", 25)),
            order("ann", "sell", 10, "1.10"),
            order("whole", "sell", 500, "1.10", all_or_none=True),
            order("bob", "buy", 61, "1.10", member="EAM2"),
            order("big", "buy", 30, "0.10", **legs),
            order("small", "buy", 10, "0.10", **legs),
            order("seller", "sell", 8, "0.10", **legs),
            row("bust", trade_id=3, price="1.05"),
        ),
    ]
    with Ledger.open(tmp_path_factory.mktemp("explain")) as ledger:
        assert ledger.run(rows).rejects == {}
        yield ledger


def test_it_names_everyone_at_the_price_and_shows_each_step(disputed):
    explanation = disputed.explain(3)
    assert rows_of(explanation.steps.select(["member", "id", "size", "filled", "rule"])) == [
        ("EAM1", "ann", 10, 10, "713(d)"),
        ("PMM", None, 50, 21, "713.01(b)"),
        ("CMM1", None, 50, 20, "713.01(a)"),
        ("CMM2", None, 25, 10, "713.01(a)"),
        ("EAM1", "whole", 500, 0, None),
    ]
    for sentence in (
        "EAM2's order bob bought 20 XYZ140719C00050000 at 1.10 from CMM1's quote.",
        "the greater of 40% of 51 = 20.4, rounded up to 21, and its pro-rata share, 51 x 50 / 125",
        "CMM1's quote got 20 (this trade). Pro-rata: 30 left, and it had 50 of the 75",
        "EAM1's order whole got none. It comes last",
        "later adjusted to 1.05, under Rule 720",
        "Rule 713.01(b) (assumed)",
    ):
        assert sentence in words(explanation)


def test_a_leg_between_two_complex_orders_is_explained_in_strategies(disputed):
    [(trade_id,)] = rows_of(
        disputed.sql(f"select min(trade_id) from trades where series = '{PUT}'")
    )
    explanation = disputed.explain(trade_id)
    assert rows_of(explanation.steps.select(["id", "size", "filled"])) == [
        ("big", 30, 6),
        ("small", 10, 2),
    ]
    assert "Bidding at 0.10" in words(explanation)
    assert "8 x 30 / 40 = 6" in words(explanation)


@pytest.mark.parametrize(("given", "nearest"), [(99, "8, 7, 6"), ("x", "1, 2, 3"), ("9" * 40, "1")])
def test_an_unknown_trade_gets_the_nearest(disputed, given, nearest):
    with pytest.raises(InputError, match=f"has no trade .*; the nearest: {nearest}"):
        disputed.explain(given)


@pytest.mark.slow
def test_every_kind_of_fill_in_a_simulated_day_adds_up(ledger):
    ledger.run(simulate(1, 6000, series=8))
    kinds = ledger.sql("""
        select min(trade_id), rule, tier from log.trade group by rule, tier, package_id is null
    """)
    assert {"701(b)", "715(k)", "716(c)", "716.08", "723"} <= set(kinds["rule"].to_pylist())
    for trade_id, rule, tier in rows_of(kinds):
        explanation = ledger.explain(trade_id)
        steps = [each for each in explanation.steps.to_pylist() if each["step"]]
        assert f"Rule {rule} (" in words(explanation)
        assert words(explanation).count("(this trade)") == 1
        assert sum(each["filled"] for each in steps) <= steps[0]["to_allocate"]
        [step] = [each for each in steps if trade_id in each["trade_ids"]]
        if tier != "contra":  # it waits beside the book
            assert step["size"] >= step["own_size"] >= step["filled"]
        if tier == "pro_rata" and "had only" not in step["why"]:
            assert step["why"].endswith(f" {step['filled']:,}.")


def test_each_principle_has_the_mark_that_the_rule_table_gives_it():
    table = re.findall(
        r"^\| (\S+) \|.*\| (\w+) \| [\w/]+ \|$", (ROOT / "docs/rules.md").read_text(), re.M
    )
    principles = [*MECHANISMS.values(), *(step.principle for step in TIERS.values())]
    assert {each[:2] for each in principles if each} <= set(table)
    assert set(TIERS) == set(Tier)


def better_prices(ledger, trade_id):
    text = words(ledger.explain(trade_id))
    return text.partition("Better prices that did not trade: ")[2].partition(" The rules:")[0]


def test_it_names_better_prices_that_did_not_trade_and_says_why(ledger):
    scene = [
        order("whole", "sell", 50, "1.00", all_or_none=True),
        order("stop", "sell", 5, "1.01", stop_price="0.50"),
        order("block", "sell", 50, "1.02", block=True),
        row("away_quote", series=CALL, ask="1.05", ask_size=9),
        order("offer", "sell", 5, "1.10"),
        order("sweep", "buy", 5, "1.10", "EAM2", iso=True),
    ]
    assert ledger.run(reference() + day("2014-06-05", *scene)).rejects == {}
    assert better_prices(ledger, 1) == (
        "EAM1's order whole for 50 (priority_customer, 50 hidden, all or none) to sell at 1.00. "
        "It is not displayed, and trades only for 50 or more at once, at prices that are not "
        "through this venue's best or the away quote. "
        "EAM1's order stop for 5 (priority_customer, 5 hidden, stop at 0.50) to sell at 1.01. "
        "It is a stop order that had not been elected. "
        "EAM1's order block for 50 (priority_customer, 50 hidden, block) to sell at 1.02. "
        "It was off the book until its exposure (block) ended. "
        f"Another exchange offered 1.05 for {CALL}. "
        "The order was an ISO, whose sender answers for those prices."
    )
    steps = ledger.explain(1).steps.select(["id", "side", "price", "filled"])
    assert [(id, side, str(price), n) for id, side, price, n in rows_of(steps)][:2] == [
        ("offer", "sell", "1.1000", 5),
        ("whole", "sell", "1.0000", 0),
    ]


def test_it_says_when_edition_1_passed_one_over(tmp_path):
    scene = [order("c", "buy", 5, "1.50"), order("whole", "sell", 10, "1.00", all_or_none=True)]
    with Ledger.init(tmp_path, edition=1) as ledger:
        ledger.run(reference() + day("2014-06-05", *scene, order("f", "buy", 10, "1.00")))
        assert better_prices(ledger, 1) == (
            "EAM1's order c for 5 (priority_customer) to buy at 1.50. "
            "Edition 1 of the rules passed it over, which edition 2 corrects."
        )


@pytest.mark.slow
def test_under_the_latest_edition_every_better_price_has_a_reason(ledger):
    ledger.run(rows_of_a_flow(7, 200))
    reasons = {
        why
        for (trade_id,) in rows_of(ledger.sql("select trade_id from log.trade"))
        for why in ledger.explain(trade_id).steps["why"].to_pylist()
    }
    assert UNEXPLAINED not in reasons
    assert "It answers another order, and can trade only with that." in reasons
