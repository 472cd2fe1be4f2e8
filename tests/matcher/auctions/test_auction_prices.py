"""The prices and sizes that an auction takes and gives, on both sides and under each edition."""

import pytest

SPREAD = "in='+1 C50 -1 C55'"  # 1.90 bid, 2.10 offered on the legs
END = "tick at=11:00:00"
THROUGH = "the price is through this venue's best"


@pytest.fixture
def quoted(either_side):
    def make(**edition):
        market = either_side(**edition).open()
        market.given("PMM quote buy 10 @ 0.90 sell 10 @ 1.10")
        return market

    return make


def test_a_pim_must_better_this_venues_best_on_its_own_side(quoted):
    assert quoted().when("a pim buy 1 @ 0.90").startswith("rejected 723 the price does not improve")
    assert quoted().when("a pim buy 1 @ 0.91") == "a exposed 1 @ 0.91"
    assert quoted(edition=1).when("a pim buy 1 @ 0.90") == "a exposed 1 @ 0.90"


def test_a_pim_may_match_another_exchanges_best_on_its_own_side(quoted):
    assert quoted().when("away quote buy 5 @ 0.95", "a pim buy 1 @ 0.95") == "a exposed 1 @ 0.95"


@pytest.mark.parametrize("away", ["sell 5 @ 0.95", "buy 5 @ 1.05"])
def test_an_iso_pim_ignores_other_exchanges_from_start_to_end(quoted, away):
    market = quoted()
    market.given(f"away quote {away}")
    assert market.when("a pim buy 5 @ 1.00").startswith("rejected 723 the price is outside")
    assert market.when("a pim buy 5 @ 1.10 iso").startswith("rejected 723 the price does not")
    market.given("a pim buy 5 @ 1.00 iso", "r response 2 @ 0.99 to=a")
    market.restart()
    assert market.fills(END).splitlines()[:2] == [
        "a buys 2 @ 0.99 from r",
        "a buys 2 @ 1.00 from contra",
    ]


def test_no_other_cross_is_an_iso(quoted):
    crosses = ["a facilitation buy 50 @ 1.00 iso", f"a pim buy 5 @ 2.00 iso {SPREAD}"]
    for cross in crosses:
        assert quoted().with_legs().when(cross).startswith("rejected 715")
    assert quoted(edition=1).when("a pim buy 5 @ 1.00 iso").startswith("rejected 715")


@pytest.mark.parametrize(
    "change",
    ["cancel", "replace qty=0", "replace qty=3", "replace qty=9 price=1.00", "replace new_id=s"],
)
def test_a_pims_response_cannot_be_cancelled_or_made_worse(quoted, change):
    market = quoted()
    market.given("a pim buy 10 @ 1.00", "r response 4 @ 0.99 to=a")
    assert market.when(f"r {change}").startswith("rejected 723 a PIM's response can only")
    assert market.fills(END).startswith("a buys 4 @ 0.99 from r")


@pytest.mark.parametrize(
    ("change", "fill"),
    [
        ("qty=6", "6 @ 0.99 from r"),
        ("price=0.98", "4 @ 0.98 from r"),
        ("qty=2 price=0.98 new_id=s", "2 @ 0.98 from s"),
    ],
)
def test_a_pims_response_can_be_improved(quoted, change, fill):
    market = quoted()
    market.given("a pim buy 10 @ 1.00", "r response 4 @ 0.99 to=a", f"r replace {change}")
    market.restart()
    assert market.fills(END).startswith(f"a buys {fill}")


def test_other_responses_can_be_cancelled_and_so_could_a_pims(quoted):
    for market, cross in ((quoted(), "facilitation"), (quoted(edition=1), "pim")):
        market.given(f"a {cross} buy 50 @ 1.00", "r response 4 @ 0.99 to=a")
        assert market.when("r replace price=0.98").startswith("rejected 716(b)")
        assert market.when("r cancel") == "r cancelled 4 715(f)"


def test_a_solicitation_through_the_opposite_best_is_rejected(quoted):
    cross = "a solicitation buy 500 @ 1.11"
    assert quoted().when(cross).startswith(f"rejected 716(e) {THROUGH}")
    assert quoted().when("a solicitation buy 500 @ 1.10") == "a exposed 500 @ 1.10"
    assert quoted(edition=1).when(cross) == "a exposed 500 @ 1.11"


@pytest.mark.parametrize(
    ("cross", "resting"),
    [
        ("solicitation buy 500 @ 2.05", "sell 100 @ 1.95"),
        ("solicitation buy 500 @ 2.00", "buy 100 @ 2.05"),
        ("facilitation buy 500 @ 2.00", "buy 100 @ 2.05"),
    ],
)
def test_a_complex_auction_never_trades_past_its_book(quoted, cross, resting):
    cross, resting = f"a {cross} {SPREAD}", f"c {resting} {SPREAD}"
    assert quoted().with_legs().when(resting, cross).startswith(f"rejected 716.08 {THROUGH}")
    assert quoted().with_legs().fills(cross, resting, END) == ""
    assert "from contra" in quoted(edition=1).with_legs().fills(resting, cross, END)


def test_a_complex_solicitation_through_the_legs_gets_their_price(quoted):
    market = quoted().with_legs()
    market.given("class solicitation_min_qty=50", f"a solicitation buy 50 @ 2.15 {SPREAD}")
    assert market.fills(END) == "a buys 50 @ 2.10 from legs"


def test_a_customer_gets_the_facilitation_price_unless_better_prices_fill_the_order(quoted):
    scene = [
        "a facilitation buy 50 @ 1.00",
        "c sell 10 @ 0.98 priority_customer display_qty=4",
        "r response 30 @ 0.99 to=a",
    ]
    assert (
        quoted().fills(*scene, END)
        == """
        a buys 30 @ 0.99 from r
        a buys  4 @ 1.00 from c
        a buys  6 @ 1.00 from c
        a buys 10 @ 1.00 from contra
    """
    )
    filled_better = quoted().fills(*scene, "s response 10 @ 0.99 to=a", END)
    assert filled_better.startswith("a buys 4 @ 0.98 from c")
    assert quoted(edition=1).fills(*scene, END).startswith("a buys 4 @ 0.98 from c")


def test_so_does_a_customers_response_to_a_complex_facilitation_but_not_to_a_pim(quoted):
    for mechanism, net in (("facilitation", "2.00"), ("pim", "1.98")):
        market = quoted().with_legs()
        market.given(f"a {mechanism} buy 50 @ 2.00 {SPREAD}")
        market.given("r response 10 @ 1.98 priority_customer to=a")
        assert market.fills(END).startswith(f"a buys 10 @ {net} from r")


@pytest.mark.parametrize(
    ("order", "least"),
    [
        ("buy {} @ 1.00 block", 500),
        ("facilitation buy {} @ 1.00", 500),
        ("solicitation buy {} @ 1.00", 5000),
        ("qcc buy {} @ 1.00", 10_000),
    ],
)
def test_minis_need_ten_times_the_size(quoted, order, least):
    mini = "in=XYZ7140719C00050000"
    market, earlier = quoted(), quoted(edition=1)
    market.given(f"series {mini}")
    assert "below the mechanism's minimum" in market.when(f"a {order.format(least - 1)} {mini}")
    market.given(f"a {order.format(least)} {mini}")
    earlier.given(f"series {mini} multiplier=10", f"a {order.format(least // 10)} {mini}")


def test_a_pim_in_minis_is_for_any_size(quoted):
    market, mini = quoted(), "in=XYZ7140719C00050000"
    assert market.when(f"series {mini}", f"a pim buy 1 @ 1.00 {mini}") == "a exposed 1 @ 1.00"


@pytest.mark.parametrize("mechanism", ["customer", "qcc"])
def test_721_a_cross_with_no_auction_is_on_the_tick(either_side, mechanism):
    scene = ["class ticks=standard", f"a {mechanism} buy 1000 @ 1.02 contra_capacity=priority_customer"]
    assert either_side().open().when(*scene).startswith("rejected 710")
    assert either_side(edition=2).open().fills(*scene) == "a buys 1000 @ 1.02 from contra"
