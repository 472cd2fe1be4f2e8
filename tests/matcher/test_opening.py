import pytest

OPEN = "underlying state=open at=09:30:00"


def test_interest_gathers_without_trading_and_a_crossed_book_is_not_displayed(pre_open):
    assert pre_open.when("a buy 10 @ 1.20", "b sell 10 @ 1.10") == ""
    assert pre_open.top() == "none / none"


def test_the_opening_price_trades_the_most_contracts(pre_open):
    pre_open.given("""
        a  buy  10 @ 1.20
        b  buy  10 @ 1.10
        c  sell  5 @ 1.00
        d  sell 20 @ 1.10
    """)
    assert pre_open.when(OPEN) == """
        a buys  5 @ 1.10 from c
        a buys  5 @ 1.10 from d
        b buys 10 @ 1.10 from d
    """
    assert pre_open.top() == "none / 5 @ 1.10"


def test_a_tie_goes_to_the_least_imbalance(pre_open):
    pre_open.given("a buy 10 @ 1.20", "b buy 5 @ 1.10", "c sell 10 @ 1.10")
    assert pre_open.when(OPEN) == "a buys 10 @ 1.11 from c"


@pytest.mark.parametrize(("ask", "price"), [("1.30", "1.15"), ("1.31", "1.15"), ("1.32", "1.16")])
def test_then_to_the_middle_of_the_quote_and_then_to_the_lower_price(pre_open, ask, price):
    pre_open.given(f"PMM quote buy 5 @ 1.00 sell 5 @ {ask}", "a buy 10 @ 1.25", "b sell 10 @ 1.05")
    assert pre_open.when(OPEN) == f"a buys 10 @ {price} from b"


def test_it_opens_within_the_primarys_quote_and_then_clears_what_still_crosses(pre_open):
    pre_open.given("PMM quote buy 5 @ 1.00 sell 5 @ 1.10", "a buy 20 @ 1.30", "b sell 15 @ 1.20")
    assert pre_open.when(OPEN) == """
        a buys  5 @ 1.10 from PMM
        a buys 15 @ 1.20 from b
    """


def test_market_orders_fill_first_and_what_is_left_of_them_is_cancelled(pre_open):
    pre_open.given("ann buy 10 @ 1.10 priority_customer", "mkt buy 8", "b sell 5 @ 1.10")
    assert pre_open.when(OPEN) == """
        mkt buys 5 @ 1.10 from b
        mkt cancelled 3 715(a)
    """


def test_market_orders_alone_have_no_price(pre_open):
    pre_open.given("a buy 5", "b sell 5")
    assert pre_open.when(OPEN) == "a cancelled 5 715(a) \n b cancelled 5 715(a)"


def test_only_the_designated_market_opens_the_class(pre_open):
    pre_open.given("class opening_market=volume", "a buy 5 @ 1.00", "b sell 5 @ 1.00")
    assert pre_open.when("underlying state=open market=listing") == ""
    assert pre_open.when("underlying state=open market=volume") == "a buys 5 @ 1.00 from b"


def test_a_halt_stops_trading_until_the_next_rotation(market):
    market.given("a sell 5 @ 1.10", "underlying state=halted")
    assert market.when("b buy 5 @ 1.10", "c buy 1 @ 1.10 ioc") == "c cancelled 1 715(b)(3)"
    assert market.when("underlying state=open") == "b buys 5 @ 1.10 from a"


@pytest.mark.parametrize("state", ["limit", "straddle"])
def test_market_orders_are_cancelled_and_then_refused_in_a_limit_state(pre_open, state):
    pre_open.given("a buy 5", "b sell 5 @ 1.10")
    assert pre_open.when(f"underlying state={state}") == "a cancelled 5 703A(b)(1)"
    pre_open.open()
    assert pre_open.when("c buy 1").startswith("rejected 703A(b)(1)")
    pre_open.given("underlying state=normal")
    assert pre_open.when("c buy 1") == "b 1 @ 1.10 pro-rata"
