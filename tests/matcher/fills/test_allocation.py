import pytest

from strikebook.schemas.generated import events


def test_best_price_goes_first_and_at_the_resting_price(market):
    market.given("""
        far   sell 10 @ 1.20  priority_customer
        near  sell 10 @ 1.10
    """)
    assert (
        market.when("bob buy 15 @ 1.30")
        == """
        near  10 @ 1.10  pro-rata
        far    5 @ 1.20  customer priority
    """
    )


def test_priority_customers_go_first_by_time_whatever_their_size(market):
    market.given("""
        pro   buy 100 @ 1.00  professional_customer
        ann   buy   2 @ 1.00  priority_customer
        cat   buy  50 @ 1.00  priority_customer
    """)
    assert (
        market.when("bob sell 20 @ 1.00")
        == """
        ann   2 @ 1.00  customer priority
        cat  18 @ 1.00  customer priority
    """
    )


def test_pro_rata_is_worked_out_again_after_each_fill(market):
    market.given("a sell 10 @ 1.10", "b sell 10 @ 1.10", "c sell 10 @ 1.10")
    assert (
        market.when("bob buy 10 @ 1.10")
        == """
        a  4 @ 1.10  pro-rata
        b  3 @ 1.10  pro-rata
        c  3 @ 1.10  pro-rata
    """
    )


def test_pro_rata_serves_the_largest_first_and_the_smallest_can_get_nothing(market):
    market.given("small sell 1 @ 1.10", "medium sell 30 @ 1.10", "large sell 69 @ 1.10")
    assert (
        market.when("bob buy 4 @ 1.10")
        == """
        large   3 @ 1.10  pro-rata
        medium  1 @ 1.10  pro-rata
    """
    )


def test_primary_takes_sixty_percent_against_one_other(market):
    market.given("CMM1 quote sell 90 @ 1.10", "PMM quote sell 20 @ 1.10")
    assert (
        market.when("bob buy 21 @ 1.10")
        == """
        PMM   13 @ 1.10  entitlement
        CMM1   8 @ 1.10  pro-rata
    """
    )


def test_primary_takes_forty_percent_of_what_customers_leave_against_two_others(market):
    market.given("""
        PMM   quote  sell 50 @ 1.10
        CMM1  quote  sell 50 @ 1.10
        CMM2  quote  sell 25 @ 1.10
        ann   sell   10 @ 1.10  priority_customer
    """)
    assert (
        market.when("bob buy 60 @ 1.10")
        == """
        ann   10 @ 1.10  customer priority
        PMM   20 @ 1.10  entitlement
        CMM1  20 @ 1.10  pro-rata
        CMM2  10 @ 1.10  pro-rata
    """
    )


def test_primary_takes_thirty_percent_against_three_and_orders_count_as_others(market):
    market.given("""
        PMM   quote  sell 30 @ 1.10
        CMM1  quote  sell 90 @ 1.10
        a     sell   90 @ 1.10
        b     sell   90 @ 1.10  broker_dealer
    """)
    assert (
        market.when("bob buy 30 @ 1.10")
        == """
        PMM   9 @ 1.10  entitlement
        CMM1  7 @ 1.10  pro-rata
        a     7 @ 1.10  pro-rata
        b     7 @ 1.10  pro-rata
    """
    )


def test_primary_takes_its_pro_rata_share_where_that_is_greater(market):
    market.given("PMM quote sell 90 @ 1.10", "CMM1 quote sell 10 @ 1.10")
    assert (
        market.when("bob buy 50 @ 1.10")
        == """
        PMM   45 @ 1.10  entitlement
        CMM1   5 @ 1.10  pro-rata
    """
    )


def test_entitlement_is_capped_at_the_quote(market):
    market.given("PMM quote sell 5 @ 1.10", "CMM1 quote sell 100 @ 1.10")
    assert (
        market.when("bob buy 50 @ 1.10")
        == """
        PMM    5 @ 1.10  entitlement
        CMM1  45 @ 1.10  pro-rata
    """
    )


def test_five_contracts_go_to_the_primary_and_six_are_shared(market):
    market.given("CMM1 quote sell 50 @ 1.10", "PMM quote sell 50 @ 1.10")
    assert market.when("bob buy 5 @ 1.10") == "PMM 5 @ 1.10 small order"
    assert (
        market.when("bob buy 6 @ 1.10")
        == """
        PMM   4 @ 1.10  entitlement
        CMM1  2 @ 1.10  pro-rata
    """
    )


def test_a_large_order_is_not_made_small_by_customers(market):
    market.given("""
        PMM   quote  sell 50 @ 1.10
        CMM1  quote  sell 50 @ 1.10
        ann   sell   15 @ 1.10  priority_customer
    """)
    assert (
        market.when("bob buy 20 @ 1.10")
        == """
        ann   15 @ 1.10  customer priority
        PMM    3 @ 1.10  entitlement
        CMM1   2 @ 1.10  pro-rata
    """
    )


def test_entitlement_applies_at_the_first_price_only(market):
    market.given("a sell 1 @ 1.09", "PMM quote sell 10 @ 1.10", "CMM1 quote sell 30 @ 1.10")
    assert (
        market.when("bob buy 9 @ 1.10")
        == """
        a     1 @ 1.09  pro-rata
        CMM1  6 @ 1.10  pro-rata
        PMM   2 @ 1.10  pro-rata
    """
    )


def test_the_primarys_order_has_no_entitlement(market):
    market.given("own sell 10 @ 1.10 market_maker member=PMM", "CMM1 quote sell 30 @ 1.10")
    assert (
        market.when("bob buy 8 @ 1.10")
        == """
        CMM1  6 @ 1.10  pro-rata
        own   2 @ 1.10  pro-rata
    """
    )


def test_preferred_maker_displaces_the_primary_even_on_a_small_order(market):
    market.given("PMM quote sell 50 @ 1.10", "CMM1 quote sell 10 @ 1.10")
    assert (
        market.when("bob buy 5 @ 1.10 preferred=CMM1")
        == """
        CMM1  3 @ 1.10  preferred
        PMM   2 @ 1.10  pro-rata
    """
    )


def test_preferred_maker_takes_forty_percent_against_three_others(market):
    market.given(*(f"{maker} quote buy 50 @ 1.00" for maker in ("PMM", "CMM1", "CMM2", "CMM3")))
    assert (
        market.when("bob sell 50 @ 1.00 preferred=CMM3")
        == """
        CMM3  20 @ 1.00  preferred
        PMM   10 @ 1.00  pro-rata
        CMM1  10 @ 1.00  pro-rata
        CMM2  10 @ 1.00  pro-rata
    """
    )


def test_preferred_maker_away_from_the_best_price_leaves_the_primary_entitled(market):
    market.given("""
        PMM   quote  sell 20 @ 1.10
        CMM1  quote  sell 20 @ 1.11
        CMM2  quote  sell 20 @ 1.10
    """)
    assert (
        market.when("bob buy 10 @ 1.11 preferred=CMM1")
        == """
        PMM   6 @ 1.10  entitlement
        CMM2  4 @ 1.10  pro-rata
    """
    )


def test_back_up_acts_as_primary_until_the_primary_quotes(market):
    market.given("""
        class backup_pmms='CMM3 CMM2'
        CMM1  quote  sell 50 @ 1.10
        CMM2  quote  sell 40 @ 1.10
    """)
    assert market.when("bob buy 2 @ 1.10") == "CMM2 2 @ 1.10 small order"
    market.given("PMM quote buy 1 @ 0.50")
    assert market.when("bob buy 1 @ 1.10") == "CMM1 1 @ 1.10 pro-rata"


@pytest.mark.parametrize(("percent", "qty"), [(0, 5), (80, 8), (100, 10)])
def test_percentages_are_class_parameters(market, percent, qty):
    market.given(f"class pmm_percent_one={percent}")
    market.given("PMM quote sell 50 @ 1.10", "CMM1 quote sell 50 @ 1.10")
    assert market.when("bob buy 10 @ 1.10").startswith(f"PMM {qty} @ 1.10 entitlement")


def test_each_fill_records_its_rule_and_its_arithmetic(market):
    market.given("""
        ann   sell    5 @ 1.10  priority_customer
        PMM   quote  sell 40 @ 1.10
        CMM1  quote  sell 60 @ 1.10
        CMM2  quote  sell 30 @ 1.10
    """)
    market.when("bob buy 55 @ 1.10")
    assert market.types() == ["accepted", "trade", "trade", "trade", "trade", "top_of_book"]
    trades = [event for event in market.events if isinstance(event, events.Trade)]
    figures = [(t.rule, t.qty, t.to_allocate, t.own_size, t.total_size, t.percent) for t in trades]
    assert figures == [
        ("713(d)", 5, 55, 5, 5, None),
        ("713.01(b)", 20, 50, 40, 130, 40),
        ("713.01(a)", 20, 30, 60, 90, None),
        ("713.01(a)", 10, 10, 30, 30, None),
    ]


def test_713_03_a_spread_gives_its_legs_entitlements_only_when_it_first_trades(market):
    market.with_legs().given("CMM1 quote buy 100 @ 1.00 in=C55", "one sell 10 @ 3.05")

    def tiers(line):
        market.when(line)
        return [e.tier for e in market.events if e.TYPE == "trade" and e.buy_member == "PMM"]

    assert tiers("sp buy 20 @ 2.05 in='+1 C50 -1 C55'") == ["primary"]
    assert tiers("two sell 10 @ 3.05") == ["pro_rata"]


ALIKE = """
    small  sell 10 @ 1.10
    PMM    quote sell 30 @ 1.10
    ann    sell 60 @ 1.10  priority_customer
"""


def test_under_price_time_neither_a_customer_nor_the_primary_goes_first(market):
    market.given("class allocation=time", ALIKE)
    assert market.when("bob buy 5 @ 1.10") == "small 5 @ 1.10 time"
    assert (
        market.when("cat buy 40 @ 1.10")
        == """
        small   5 @ 1.10  time
        PMM    30 @ 1.10  time
        ann     5 @ 1.10  time
    """
    )
    assert {each.rule for each in market.events if each.TYPE == "trade"} == {"713"}


def test_under_pure_pro_rata_only_size_counts(market):
    market.given("class allocation=pro_rata", ALIKE)
    assert (
        market.when("bob buy 10 @ 1.10")
        == """
        ann    6 @ 1.10  pro-rata
        PMM    3 @ 1.10  pro-rata
        small  1 @ 1.10  pro-rata
    """
    )


@pytest.mark.parametrize("method", ["time", "pro_rata"])
def test_reserves_follow_all_displayed_size_by_the_same_method(market, method):
    market.given(f"class allocation={method}", "a sell 10 @ 1.10 display_qty=1")
    market.given("b sell 28 @ 1.10 display_qty=1 priority_customer", "bob buy 14 @ 1.10")
    trades = [each for each in market.events if each.TYPE == "trade"]
    assert [each.qty for each in trades] == [1, 1, 9, 3]
    assert [each.sell_id for each in trades[2:]] == (["a", "b"] if method == "time" else ["b", "a"])


def test_a_rotation_shares_by_the_class_s_method(market):
    market.given("class allocation=time", "underlying state=halted", ALIKE, "bob buy 10 @ 1.10")
    market.given("underlying state=open")
    assert [(e.sell_id, e.qty) for e in market.events if e.TYPE == "trade"] == [("small", 10)]


def test_the_usual_method_can_be_named_and_gives_the_usual_shares(market):
    market.given("class allocation=time", "class allocation=customer_pro_rata", ALIKE)
    assert market.when("bob buy 10 @ 1.10") == "ann 10 @ 1.10 customer priority"
