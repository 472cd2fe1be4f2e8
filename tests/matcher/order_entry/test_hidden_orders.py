"""All-or-none and minimum-quantity orders that rest through the displayed market."""

import pytest

HIDDEN = ["all_or_none", "min_qty=10"]


@pytest.fixture(params=HIDDEN)
def through(request, either_side):
    """A hidden offer of 10 at 1.00 rests under a customer's bid for 5 at 1.50."""

    def make(**edition):
        market = either_side(**edition).open()
        market.given("c buy 5 @ 1.50 priority_customer", f"h sell 10 @ 1.00 {request.param}")
        return market

    return make


@pytest.mark.parametrize("terms", ["", "ioc", "display_qty=8", "stop_price=1.50"])
@pytest.mark.parametrize("price", ["1.00", "1.20", "1.50"])
def test_the_displayed_bid_trades_first(through, price, terms):
    assert (
        through().fills(f"f buy 10 @ {price} {terms}")
        == f"c buys 5 @ 1.50 from h \n f buys 5 @ {price} from h"
    )


def test_so_it_does_ahead_of_a_quote_and_did_not_under_edition_1(through):
    assert through().fills("PMM quote buy 10 @ 1.00").startswith("c buys 5 @ 1.50")
    assert through(edition=1).fills("f buy 10 @ 1.00") == "f buys 10 @ 1.00 from h"


@pytest.mark.parametrize("terms", ["@ 1.60", "", "@ 1.60 fok", "@ 1.60 all_or_none"])
def test_a_better_bid_takes_it_at_the_displayed_price(through, terms):
    market = through()
    market.given("offer sell 10 @ 1.55")
    assert market.fills(f"f buy 10 {terms}") == "f buys 10 @ 1.50 from h"


def test_so_does_a_block_order(through):
    market = through()
    market.given("class block_min_qty=10", "f buy 10 @ 1.60 block")
    assert market.fills("tick at=11:00:00") == "f buys 10 @ 1.50 from h"


def test_a_market_order_that_is_too_small_for_it_joins_the_displayed_bid(through):
    assert through().fills("f buy 7") == "c buys 5 @ 1.50 from h \n f buys 5 @ 1.50 from h"


def test_a_fill_or_kill_order_does_not_pass_the_bid_either(through):
    assert through().when("f buy 10 @ 1.00 fok") == "f cancelled 10 715(b)(2)"


def test_the_better_priced_of_two_fills_first(either_side):
    scene = ["early sell 10 @ 1.05 all_or_none", "better sell 10 @ 1.00 all_or_none"]
    scene += ["a buy 5 @ 1.10", "b buy 5 @ 1.05"]
    assert either_side().open().fills(*scene).endswith("from better")
    assert either_side(edition=1).open().fills(*scene).endswith("from early")


@pytest.mark.parametrize("hidden", HIDDEN)
def test_it_takes_a_legging_order_as_soon_as_one_is_shown(either_side, hidden):
    scene = [f"h sell 10 @ 3.05 {hidden}", "spread buy 10 @ 2.05 in='+1 C50 -1 C55'"]
    assert "C50 spread buys 10 @ 3.05 from h" in either_side().open().with_legs().when(*scene)
    assert either_side(edition=1).open().with_legs().when(*scene) == ""


def test_an_auction_does_not_trade_past_a_legging_order(either_side):
    scene = ["a facilitation buy 50 @ 3.08", "spread sell 5 @ 1.95 in='+1 C50 -1 C55'"]
    scene += ["r response 1 @ 3.02 to=a", "tick at=11:00:00"]
    assert "C50 a buys 5 @ 3.05 from spread" in either_side().open().with_legs().when(*scene)
    assert "spread" not in either_side(edition=1).open().with_legs().when(*scene)


@pytest.mark.parametrize("terms", ["ioc", "fok", "ioc all_or_none", "ioc min_qty=8"])
def test_an_order_with_a_least_size_fills_from_the_book_and_a_hidden_order(either_side, terms):
    market = either_side().open()
    market.given("h buy 15 @ 1.05 all_or_none", "r sell 10 @ 1.05", "b buy 5 @ 1.02")
    assert market.fills(f"f sell 10 @ 1.00 {terms}") == """
        b buys 5 @ 1.02 from f
        h buys 5 @ 1.00 from f
        h buys 10 @ 1.05 from r
    """


def test_a_fill_or_kill_that_would_be_taken_only_in_part_changes_nothing(either_side):
    market = either_side().open()
    market.given("h buy 10 @ 1.05 all_or_none", "r sell 6 @ 1.04", "b buy 1 @ 1.02")
    assert market.when("f sell 6 @ 1.05 fok") == "f cancelled 6 715(b)(2)"
