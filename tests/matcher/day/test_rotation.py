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
    assert (
        pre_open.when(OPEN)
        == """
        a buys  5 @ 1.10 from c
        a buys  5 @ 1.10 from d
        b buys 10 @ 1.10 from d
    """
    )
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
    assert (
        pre_open.when(OPEN)
        == """
        a buys  5 @ 1.10 from PMM
        a buys 15 @ 1.20 from b
    """
    )


def test_market_orders_fill_first_and_what_is_left_of_them_is_cancelled(pre_open):
    pre_open.given("ann buy 10 @ 1.10 priority_customer", "mkt buy 8", "b sell 5 @ 1.10")
    assert (
        pre_open.when(OPEN)
        == """
        mkt buys 5 @ 1.10 from b
        mkt cancelled 3 715(a)
    """
    )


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


def test_a_reserve_order_trades_its_whole_size_in_the_rotation_but_hidden_size_comes_last(pre_open):
    pre_open.given("ice sell 50 @ 1.10 display_qty=5", "a sell 10 @ 1.10", "b buy 40 @ 1.10")
    assert (
        pre_open.when(OPEN)
        == """
        b buys 10 @ 1.10 from a
        b buys  5 @ 1.10 from ice
        b buys 25 @ 1.10 from ice
    """
    )
    assert pre_open.top() == "none / 5 @ 1.10"


def test_an_opening_only_order_trades_in_the_rotation_or_not_at_all(pre_open):
    pre_open.given("a buy 10 @ 1.10 opening", "b sell 4 @ 1.10")
    assert pre_open.when(OPEN) == "a buys 4 @ 1.10 from b \n a cancelled 6 715(o)"
    assert pre_open.when("c buy 1 @ 1.10 opening").startswith("rejected 715(o)")


def test_all_or_none_orders_and_stops_wait_until_the_rotation_is_done(pre_open):
    pre_open.given("""
        stop  buy  1 stop_price=1.10
        aon   buy  5 @ 1.20 all_or_none
        a     buy  2 @ 1.10
        b     sell 9 @ 1.10
    """)
    assert (
        pre_open.when(OPEN)
        == """
        a buys 2 @ 1.10 from b
        b 5 @ 1.10 pro-rata
        stop elected
        b 1 @ 1.10 pro-rata
    """
    )


def test_the_rotation_never_trades_through_the_away_quote(pre_open):
    pre_open.given("""
        away  quote  buy 10 @ 1.00 sell 10 @ 1.10
        ann   buy   10 @ 1.30  priority_customer
        near  sell   4 @ 1.05
        far   sell   6 @ 1.20
    """)
    assert pre_open.when(OPEN) == "ann buys 4 @ 1.05 from near \n ann exposed 6 @ 1.10"
    assert pre_open.top() == "none / 6 @ 1.20"


def test_a_market_wide_halt_covers_every_class_until_it_is_lifted_and_each_reopens(market):
    market.given("class symbol=ABC", "market_halt")
    assert [event.rule for event in market.events[1:]] == ["703"] * 3
    assert market.when("a buy 1 @ 1.00", "b sell 1 @ 1.00", "underlying state=open") == ""
    assert market.when("rotation") == "rejected 703 the whole market is halted"
    assert market.when("market_halt state=open") == ""
    assert market.when("underlying state=open") == "a buys 1 @ 1.00 from b"


def test_an_ordered_rotation_opens_a_class_without_its_underlying(pre_open):
    pre_open.given("a buy 1 @ 1.00", "b sell 2 @ 1.00")
    assert pre_open.when("rotation") == "a buys 1 @ 1.00 from b"
    assert pre_open.when("c buy 1 @ 1.00") == "b 1 @ 1.00 pro-rata"


def test_701_c_a_rotation_after_the_close_trades_spreads_with_each_other_and_the_legs(market):
    spread = "in='+1 C50 -1 C55'"
    market.with_legs().given("tick at=16:30:00", f"s sell 4 @ 2.00 {spread}", f"m buy 1 {spread}")
    market.given(f"b buy 5 @ 2.10 {spread}")
    assert market.fills("rotation") == """
        m buys 1 @ 2.10 from s
        b buys 3 @ 2.00 from s
        b buys 2 @ 2.10 from legs
    """
