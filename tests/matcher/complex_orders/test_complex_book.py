"""Each sentence of Rule 722(b)(3)(i) and (iii), and of its Supplementary Material .03 to .05."""

import pytest

from strikebook.schemas.generated import events

SPREAD = "in='+1 C50 -1 C55'"
CALLS = "in='+1 C50 +1 C55'"  # barred from the legs; 4.00 bid, 4.20 offered
BUY_WRITE = "in='+100 XYZ -1 C50'"


def sellers(market):
    return [
        (e.sell_id or e.sell_member, e.qty) for e in market.events if isinstance(e, events.Package)
    ]


def leg_prices(market):
    return [e.price for e in market.events if isinstance(e, events.Trade)]


@pytest.fixture
def crowded(legs):
    def crowd(method):
        legs.given(f"""
            class complex_allocation={method}
            first  sell  10 @ 2.00 {SPREAD}
            PMM    quote sell 30 @ 2.00 {SPREAD}
            ann    sell  20 @ 2.00 priority_customer {SPREAD}
        """)
        return legs

    return crowd


def test_722_b_complex_orders_are_subject_to_the_rules_for_all_orders(legs):
    assert legs.when(f"a buy 1 @ 2.00 priority_customer member=CMM1 {SPREAD}").startswith(
        "rejected 810(f)"
    )
    assert legs.when(f"a buy 1 gtc {SPREAD}").startswith("rejected 715(a)")
    assert legs.when("a buy 500000 @ 1.00 in='+1 C50 -2 C55'").startswith("rejected 714(b)")


def test_722_b_3_prices_on_other_exchanges_are_ignored(legs):
    legs.given("away quote sell 10 @ 3.05")
    assert "C50 a buys 1 @ 3.10 from PMM" in legs.when(f"a buy 1 @ 2.10 priority_customer {SPREAD}")


def test_722_b_3_i_price_priority_at_the_resting_price(legs):
    legs.given(f"far sell 5 @ 2.04 {SPREAD}", f"near sell 5 @ 2.02 {SPREAD}")
    legs.when(f"bob buy 7 @ 2.05 {SPREAD}")
    assert [(e.sell_id, e.price) for e in legs.events if e.TYPE == "package"] == [
        ("near", 20_200),
        ("far", 20_400),
    ]


@pytest.mark.parametrize(
    ("method", "fills"),
    [
        ("time", [("first", 10), ("PMM", 14)]),
        ("customer_pro_rata", [("ann", 20), ("PMM", 3), ("first", 1)]),
        ("pro_rata", [("PMM", 12), ("ann", 8), ("first", 4)]),
    ],
    ids=["A", "B", "C"],
)
def test_722_b_3_i_the_class_designates_the_allocation(crowded, method, fills):
    market = crowded(method)
    market.when(f"bob buy 24 @ 2.00 {SPREAD}")
    assert sellers(market) == fills


def test_722_b_3_i_b_the_primary_has_no_right_to_a_small_order(legs):
    legs.given(
        "class complex_allocation=customer_pro_rata",
        f"PMM quote sell 10 @ 2.00 {SPREAD}",
        f"a sell 40 @ 2.00 {SPREAD}",
    )
    legs.when(f"bob buy 5 @ 2.00 {SPREAD}")
    assert sellers(legs) == [("a", 4), ("PMM", 1)]


def test_722_b_2_no_trade_at_a_customers_price_unless_a_leg_is_better(legs):
    legs.given("ann buy 1 @ 3.00 priority_customer", f"a buy 5 @ 4.00 {CALLS}")
    assert legs.when(f"b sell 2 @ 4.00 ioc {CALLS}") == "b cancelled 2 715(b)(3)"
    legs.when("a replace price=4.01", f"b sell 2 @ 4.01 {CALLS}")
    assert leg_prices(legs) == [30_100, 10_000]


def test_722_b_2_professionals_at_the_same_leg_prices_do_not_block(legs):
    legs.when(f"a buy 5 @ 4.00 {CALLS}", f"b sell 2 @ 4.00 {CALLS}")
    assert leg_prices(legs) == [30_000, 10_000]


def test_722_b_2_orders_with_no_leg_prices_wait_and_trade_at_the_earlier_price_once_there_are(legs):
    assert legs.when(f"a buy 5 @ 4.30 {CALLS}", f"b sell 5 @ 4.25 {CALLS}") == ""
    assert legs.when("PMM quote buy 9 @ 3.00 sell 9 @ 3.20").startswith("package 5 @ 4.30")


def test_fill_or_kill_and_all_or_none_count_the_book_and_the_legs_together(legs):
    legs.given(f"a sell 5 @ 2.10 {SPREAD}")
    assert legs.when(f"b buy 106 @ 2.10 fok {SPREAD}") == "b cancelled 106 715(b)(2)"
    assert legs.when(f"b buy 106 @ 2.10 all_or_none {SPREAD}") == ""
    legs.when(f"c sell 1 @ 2.09 {SPREAD}")
    assert sellers(legs) == [("c", 1), ("a", 5), (None, 100)]


def test_the_stock_leg_is_priced_within_the_last_known_stock_market(legs):
    legs.given("underlying state=normal bid=50.00 ask=50.02")
    assert legs.when(f"a buy 2 @ 47.1234 {BUY_WRITE}", f"b sell 2 @ 47.1234 {BUY_WRITE}") == ""
    assert (
        legs.when("underlying state=normal price=50.16 bid=50.15 ask=50.17")
        == """
        package 2 @ -47.1234 722(b)(3)(i)
            C50  b buys   2 @ 3.04     from a
            XYZ  a buys 200 @ 50.1634  from b
    """
    )


def test_722_b_3_iii_an_executable_order_is_exposed_and_then_fills_by_price_and_time(legs):
    legs.given("class complex_allocation=pro_rata", f"old sell 2 @ 2.08 {SPREAD}")
    assert (
        legs.when(f"bob buy 10 @ 2.10 price_improvement {SPREAD} at=10:00:00")
        == "bob exposed 10 @ 2.10"
    )
    legs.given(
        f"small sell 3 @ 2.05 {SPREAD}",
        f"large sell 4 @ 2.05 {SPREAD}",
        "r response 2 @ 2.03 to=bob",
    )
    assert legs.when("tick at=10:00:00.999999999") == ""
    legs.when("tick at=10:00:01")
    assert sellers(legs) == [("r", 2), ("small", 3), ("large", 4), ("old", 1)]


def test_722_b_3_iii_with_no_improvement_it_trades_with_the_legs(legs):
    legs.given(f"bob buy 10 @ 2.10 price_improvement {SPREAD}")
    assert legs.when("tick at=10:00:00").startswith("package 10 @ 2.10 722(b)(3)(ii)")


def test_722_b_3_iii_an_order_that_is_not_executable_is_not_exposed(legs):
    assert legs.when(f"bob buy 10 @ 2.09 price_improvement {SPREAD}") == ""
    assert legs.when("ann buy 1 @ 3.10 price_improvement").startswith("rejected 715")


def test_722_03_makers_quote_strategies_in_their_appointed_classes(legs):
    legs.given("CMM1 quote buy 5 @ -2.03 sell 7 @ -1.97 in='-1 C50 +1 C55'")
    assert legs.top("+1 C50 -1 C55") == "7 @ 1.97 / 5 @ 2.03"
    assert legs.when("class cmms=CMM2") == "CMM1 pulled 802(c)"
    assert legs.when(f"CMM1 quote buy 5 @ 1.97 {SPREAD}").startswith("rejected 802(c)")


def test_722_03_a_quote_trades_on_the_complex_book_but_never_with_the_legs(legs):
    legs.given(f"a sell 2 @ 2.00 {SPREAD}")
    legs.when(f"CMM1 quote buy 5 @ 2.20 {SPREAD}", "PMM quote buy 9 @ 2.80 sell 9 @ 2.90")
    assert sellers(legs) == [("a", 2)]
    assert not [e for e in legs.events if e.TYPE == "legging_order" and e.qty]


def test_722_03_a_quote_cannot_be_marked_for_price_improvement(legs):
    with pytest.raises(ValueError, match="is not a field of quote"):
        legs.when(f"CMM1 quote buy 5 @ 2.10 price_improvement=true {SPREAD}")


def test_722_03_complex_quotes_are_optional_and_count_for_nothing_in_the_regular_market(legs):
    legs.given(
        "class backup_pmms=CMM1",
        "PMM quote",
        f"CMM1 quote sell 50 @ 2.10 {SPREAD}",
        "CMM2 quote sell 5 @ 3.10",
        "a sell 9 @ 3.10",
    )
    assert legs.when("bob buy 1 @ 3.10") == "a 1 @ 3.10 pro-rata"


@pytest.mark.parametrize(
    ("limit", "short_of_it"),
    [("contracts=12", 3), ("percent=10", 3), ("net_contracts=4", 3), ("net_delta=12", 3)],
    ids=["i", "ii", "iii", "iv"],
)
def test_722_04_reaching_a_limit_removes_all_complex_quotes_and_no_regular_one(
    legs, limit, short_of_it
):
    ratio = "in='+2 C50 -1 P50'"  # three contracts, one net, and three of delta
    legs.given(f"""
        quote_limits member=PMM book=complex window_ms=1000 {limit}
        PMM quote sell 20 @ 4.05 {ratio}
        PMM quote sell 30 @ 2.00 {SPREAD}
    """)
    assert "pulled" not in legs.when(f"a buy {short_of_it} @ 4.05 {ratio}", "b buy 50 @ 3.10")
    assert legs.when(f"c buy 1 @ 4.05 {ratio}").count("PMM pulled 722.04") == 2
    assert legs.when("d buy 1 @ 3.10").startswith("PMM 1 @ 3.10")


@pytest.mark.parametrize(
    ("own", "others", "qty"),
    [(90, [10], 18), (20, [80], 12), (20, [40, 40], 8), (20, [30, 30, 30], 8)],
    ids=["i", "ii-one", "ii-two", "ii-more"],
)
def test_722_05_a_preferred_maker_gets_the_greater_share_after_customers(legs, own, others, qty):
    legs.given(
        "class complex_allocation=customer_pro_rata",
        *(f"o{n} sell {size} @ 2.00 {SPREAD}" for n, size in enumerate(others)),
    )
    legs.given(
        f"CMM1 quote sell {own} @ 2.00 {SPREAD}", f"ann sell 5 @ 2.00 priority_customer {SPREAD}"
    )
    assert "722.05" in legs.when(f"bob buy 25 @ 2.00 preferred=CMM1 {SPREAD}")
    assert sellers(legs)[:2] == [("ann", 5), ("CMM1", qty)]


@pytest.mark.parametrize("method", ["time", "pro_rata"])
def test_722_05_only_under_customer_pro_rata(crowded, method):
    assert "722.05" not in crowded(method).when(f"bob buy 24 @ 2.00 preferred=PMM {SPREAD}")


def test_714_d_the_three_complex_counts_are_separate_and_a_trip_blocks_every_order(legs):
    legs.given("risk_limits member=EAM1 regular_orders=1 complex_orders=1 stock_complex_orders=1")
    assert (
        legs.when("a buy 1 @ 1.00", f"b buy 1 @ 1.00 {SPREAD}", f"c buy 1 @ 1.00 {BUY_WRITE}") == ""
    )
    assert legs.when(f"d buy 1 @ 1.00 {BUY_WRITE}") == "EAM1 tripped on ISE by stock_complex_orders"
    assert legs.when("e buy 1 @ 1.00", f"f buy 1 @ 1.00 {SPREAD}").count("rejected 714(d)(1)") == 2
    assert legs.when(
        "risk_reset member=EAM1", f"g buy 1 @ 1 {SPREAD}", f"h buy 1 @ 1 {SPREAD}"
    ).endswith("by complex_orders")


def test_714_d_contracts_are_summed_over_legs_and_stock_options_count_nowhere(legs):
    legs.given("risk_limits member=EAM1 regular_contracts=0 complex_contracts=10")
    assert "tripped" not in legs.when(
        f"a buy 50 @ 47 {BUY_WRITE}", f"b sell 50 @ 47 {BUY_WRITE}", f"c buy 5 @ 2.10 {SPREAD}"
    )
    assert legs.when(f"d buy 1 @ 2.10 {SPREAD}").endswith(
        "EAM1 tripped on ISE by complex_contracts"
    )


def test_a_halt_stops_strategies_and_they_trade_once_the_legs_reopen(legs):
    legs.given(f"exposed buy 1 @ 2.10 price_improvement {SPREAD}", "underlying state=halted")
    assert legs.when(f"a buy 2 @ 4.10 {CALLS}", f"b sell 2 {CALLS}", "tick at=10:00:00") == ""
    legs.when("underlying state=open")
    assert sellers(legs) == [("b", 2), (None, 1)]


def test_a_limit_state_refuses_and_cancels_complex_market_orders(legs):
    legs.given(f"waiting buy 1 price_improvement {SPREAD}")
    assert legs.when("underlying state=limit") == "waiting cancelled 1 703A(b)(1)"
    assert legs.when(f"a buy 1 {SPREAD}").startswith("rejected 703A(b)(1)")


def test_a_gtc_strategy_carries_until_its_first_leg_expires(legs):
    calendar = "in='+1 C50 -1 XYZ140606C00050000'"
    legs.given("series series=XYZ140606C00050000", f"a buy 1 @ 1.00 gtc {calendar}")
    assert "a expired" not in legs.when("close_day")
    legs.restart()
    legs.next_day("2014-06-06")
    assert legs.when("close_day") == "a expired 1 715(r)"


def test_a_corporate_action_reaches_strategies(legs):
    legs.given(f"a buy 1 @ 1.00 gtc {SPREAD}", f"b buy 1 @ 1.00 {BUY_WRITE}")
    assert legs.when("corporate_action") == "a cancelled 1 715(r)"
    assert legs.when("corporate_action split=2:1").endswith("b cancelled 1 715(r)")


@pytest.mark.parametrize(("edition", "trades"), [(2, False), (3, True)])
def test_yesterdays_stock_quote_bounds_no_trade_today(either_side, edition, trades):
    market = either_side(edition=edition).open()
    market.given("underlying state=normal bid=40.00 ask=40.01", "close_day")
    market.next_day("2014-06-06")
    market.open().given("PMM quote buy 1 @ 3.00 sell 1 @ 3.10", f"b buy 1 @ 47.00 {BUY_WRITE}")
    assert bool(market.fills(f"s sell 1 @ 47.00 {BUY_WRITE}")) == trades
