"""Orders that are not on the book, and take part in the end of another's exposure."""

import pytest

SPREAD = "in='+1 C50 -1 C55'"  # 1.90 bid, 2.10 offered on the legs
END = "tick at=11:00:00"
FLASHED = ("away quote sell 5 @ 3.08", "c buy 10 @ 3.08 priority_customer")


@pytest.fixture
def market(either_side):
    return either_side().open().with_legs()


def test_723_c_5_a_marketable_order_joins_the_pim_at_the_market_and_then_goes_on(market):
    market.given("a pim buy 10 @ 3.05", "r response 5 @ 3.02 to=a")
    assert market.fills("s sell 15 @ 2.95") == "a buys 10 @ 3.00 from s \n PMM buys 5 @ 3.00 from s"


@pytest.mark.parametrize("terms", ["fok", "all_or_none"])
def test_715_b_2_one_that_must_fill_whole_may_count_on_both(market, terms):
    market.given("a pim buy 10 @ 3.05")
    assert market.fills(f"s sell 110 @ 3.00 {terms}") == """
        a buys 10 @ 3.00 from s
        PMM buys 100 @ 3.00 from s
    """


def test_but_takes_no_part_if_both_are_too_small(market):
    market.given("a pim buy 10 @ 3.05")
    assert market.when("s sell 111 @ 3.00 fok") == """
        contra 4 @ 3.05 contra
        contra 6 @ 3.05 contra
        s cancelled 111 715(b)(2)
    """


def test_no_trip_comes_between_the_parts_of_a_fill_or_kill(market):
    market.given("risk_limits member=EAM1 regular_contracts=5 cancel_all=true")
    market.given("b buy 10 @ 3.01", "a pim buy 10 @ 3.05")
    fills = market.fills("s sell 20 @ 3.01 fok member=EAM2")
    assert fills == "a buys 10 @ 3.01 from s \n b buys 10 @ 3.01 from s"


def test_1901_02_a_seller_ends_the_flash_and_the_rest_is_routed(market):
    market.given(*FLASHED, "r response 2 @ 3.04 to=c")
    assert market.when("s sell 3 @ 3.06") == """
        r 2 @ 3.04 pro-rata
        s 3 @ 3.06 pro-rata
        c routed 5 @ 3.08
    """


@pytest.mark.parametrize("order", ["s sell 3 @ 3.09", "s sell 11 @ 3.06 all_or_none"])
def test_one_that_could_not_trade_with_it_does_not(market, order):
    market.given(*FLASHED, order)
    assert "exposure_ended" not in market.types()[market.types().index("exposed") :]


def test_716_08_an_exposed_spread_takes_better_bids_and_gives_the_auction_its_next_best(market):
    market.given(
        f"a facilitation buy 50 @ 2.05 {SPREAD}",
        f"m sell 60 @ 1.90 price_improvement {SPREAD}",
        "better response 5 @ 2.07 to=m",
        "worse response 3 @ 2.00 to=m",
    )
    assert market.fills(END) == """
        better buys 5 @ 2.07 from m
        a buys 50 @ 2.00 from m
        worse buys 3 @ 2.00 from m
        legs buys 2 @ 1.90 from m
    """


def test_723_10_a_pim_must_beat_an_exposed_order_on_its_own_side(market):
    market.given(f"m buy 5 @ 2.10 price_improvement {SPREAD}")
    assert market.when(f"a pim buy 5 @ 2.05 {SPREAD}").startswith("rejected 723.10")


def test_716_d_the_contra_side_matches_a_hidden_order_too(market):
    market.given("h sell 10 @ 3.02 all_or_none", "a facilitation buy 50 @ 3.05 auto_match=3.01")
    assert market.when(END) == """
        h 10 @ 3.02 contingent
        contra 10 @ 3.02 auto-match
        contra 20 @ 3.05 contra
        contra 10 @ 3.05 contra
        contra cancelled 10 716(d)
    """


@pytest.mark.parametrize(("capacity", "fills"), [("firm", False), ("priority_customer", True)])
def test_716_d_a_customer_that_comes_later_goes_ahead_of_all_but_a_customer(market, capacity, fills):
    market.given(f"a facilitation buy 50 @ 3.05 {capacity}", "c buy 1 @ 3.05 priority_customer")
    assert ("a buys" in market.fills(END)) == fills


def test_811_e_a_directed_order_that_has_met_a_flash_still_has_its_maker_last(market):
    market.given("accept_directed member=CMM1", "CMM1 quote buy 9 @ 3.05", "b buy 1 @ 3.05")
    market.given("x sell 11 @ 3.05 directed_to=CMM1", *FLASHED)
    fills = market.fills("release member=CMM1 to_member=EAM1 to_id=x")
    assert fills == "c buys 10 @ 3.05 from x \n b buys 1 @ 3.05 from x"
