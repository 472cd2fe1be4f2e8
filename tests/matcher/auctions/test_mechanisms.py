import pytest

END = "tick at=11:00:00"


@pytest.fixture
def quoted(market):
    market.given("PMM quote buy 10 @ 0.90 sell 10 @ 1.10")
    return market


def fills(market):
    return "\n".join(line for line in market.when(END).splitlines() if "cancelled" not in line)


def test_with_no_responses_the_contra_side_takes_it_all(quoted):
    assert quoted.when("ann pim buy 10 @ 1.00") == "ann exposed 10 @ 1.00"
    assert "top_of_book" not in quoted.types()
    assert quoted.when(END) == "contra 4 @ 1.00 contra \n contra 6 @ 1.00 contra"


@pytest.mark.parametrize(("mechanism", "rule"), [("pim", "723"), ("facilitation", "716(d)")])
def test_better_prices_then_customers_then_forty_percent_of_the_original_size_then_pro_rata(
    quoted, mechanism, rule
):
    quoted.given(f"""
        ann     {mechanism} buy 100 @ 1.00
        better  response  10 @ 0.99 to=ann
        large   response 900 @ 1.00 to=ann
        cat     response   5 @ 1.00 priority_customer to=ann
        book    sell      50 @ 1.00
    """)
    assert (
        quoted.when(END)
        == f"""
        better  10 @ 0.99  pro-rata
        cat      5 @ 1.00  customer priority
        contra  40 @ 1.00  contra
        large   30 @ 1.00  pro-rata
        book    15 @ 1.00  pro-rata
        contra  cancelled  60 {rule}
        large   cancelled 870 {rule}
    """
    )
    assert {e.rule for e in quoted.events if e.TYPE == "trade"} == {rule}


@pytest.mark.parametrize(("qty", "due"), [(1, 1), (4, 1), (5, 2), (9, 3)])
def test_the_forty_percent_is_rounded_down_but_is_at_least_one(quoted, qty, due):
    quoted.given(f"ann pim sell {qty} @ 1.00", "r response 9 @ 1.00 to=ann")
    assert quoted.when(END).startswith(f"contra {due} @ 1.00 contra")


def test_auto_match_matches_each_better_price_as_far_as_its_limit(quoted):
    quoted.given("""
        ann     pim buy 10 @ 1.00 auto_match=0.95
        beyond  response 1 @ 0.94 to=ann
        at      response 2 @ 0.95 to=ann
        within  response 1 @ 0.98 to=ann
    """)
    assert fills(quoted).split("\n") == [
        "beyond 1 @ 0.94 pro-rata",
        "at 2 @ 0.95 pro-rata",
        "contra 2 @ 0.95 auto-match",
        "within 1 @ 0.98 pro-rata",
        "contra 1 @ 0.98 auto-match",
        "contra 3 @ 1.00 contra",
    ]


def test_a_matched_price_that_fills_the_order_is_shared_as_the_cross_price_would_be(quoted):
    quoted.given("ann pim buy 10 @ 1.00 auto_match=0.95", "r response 10 @ 0.98 to=ann")
    assert fills(quoted) == "contra 4 @ 0.98 auto-match\nr 6 @ 0.98 pro-rata"


@pytest.mark.parametrize(
    ("away", "price", "outcome"),
    [
        ("1.20", "0.89", "rejected 723 the price is outside the NBBO"),
        ("1.20", "0.90", "rejected 723 the price does not improve"),
        ("1.20", "0.91", "ann exposed"),
        ("1.20", "1.09", "ann exposed"),
        ("1.20", "1.10", "rejected 723 the price does not improve"),
        ("1.10", "1.10", "rejected 723 the price does not improve"),
        ("1.05", "1.05", "ann exposed"),
        ("1.05", "1.06", "rejected 723 the price is outside the NBBO"),
    ],
)
def test_a_pim_is_in_pennies_within_the_nbbo_and_a_cent_better_than_this_venue(
    quoted, away, price, outcome
):
    quoted.given("class ticks=standard", f"away quote sell 5 @ {away}")
    assert quoted.when(f"ann pim buy 1 @ {price}").startswith(outcome)


def test_one_pim_at_a_time_and_it_cannot_be_cancelled_or_replaced(quoted):
    quoted.given("ann pim buy 10 @ 1.00")
    assert "already under way" in quoted.when("bob pim sell 1 @ 1.00 contra_id=other")
    assert (
        quoted.when("ann cancel")
        == quoted.when("contra cancel")
        == "rejected 723 a PIM cannot be cancelled"
    )
    assert quoted.when("ann replace qty=5").startswith("rejected 716(b)")
    quoted.given(
        "cat pim sell 1 @ 1.00 contra_id=other venue=GEMINI",
        "dan facilitation buy 50 @ 1.00 contra_id=third",
    )


@pytest.mark.parametrize(
    ("line", "ends"),
    [
        ("x buy 1", True),
        ("x sell 1 @ 0.90", True),
        ("x buy 1 @ 1.01", True),
        ("CMM1 quote buy 1 @ 1.01", True),
        ("x buy 1 @ 1.00", False),
        ("x sell 1 @ 0.91", False),
        ("x buy 1 venue=GEMINI", False),
    ],
)
def test_723_c_5_a_pim_ends_before_a_marketable_or_bettering_order_trades(quoted, line, ends):
    quoted.given("ann pim buy 10 @ 1.00")
    joins = "x 1 @ 0.90 pro-rata\n" * (line == "x sell 1 @ 0.90")
    assert quoted.when(line).startswith(f"{joins}contra 4 @ 1.00") == ends
    assert ("723(c)(5)" in [getattr(e, "rule", "") for e in quoted.events]) == ends


@pytest.mark.parametrize("move", ["away quote sell 5 @ 0.99", "x buy 1 @ 1.01"])
def test_no_auction_trades_through_a_market_that_has_moved(quoted, move):
    quoted.given("ann facilitation buy 50 @ 1.00", "r response 10 @ 1.00 to=ann", move)
    assert fills(quoted) == ""


def test_facilitation_gives_the_order_this_venues_better_price(quoted):
    quoted.given("ann facilitation buy 50 @ 1.12")
    assert fills(quoted).startswith("PMM 10 @ 1.10 pro-rata\ncontra 20 @ 1.12")


def test_cancelling_either_side_of_a_facilitation_cancels_all_of_it(quoted):
    quoted.given("ann facilitation buy 50 @ 1.00", "r response 10 @ 1.00 to=ann")
    assert (
        quoted.when("contra cancel", END)
        == """
        contra  cancelled 50 715(f)
        r       cancelled 10 716(d)
        ann     cancelled 50 715(f)
    """
    )


@pytest.mark.parametrize(
    ("line", "least", "rule"),
    [
        ("a buy {} @ 1.00 block", 50, "716(c)"),
        ("a facilitation buy {} @ 1.00", 50, "716(d)"),
        ("a solicitation buy {} @ 1.00", 500, "716(e)"),
        ("a qcc buy {} @ 1.00", 1000, "721(b)"),
    ],
)
def test_minimum_sizes(quoted, line, least, rule):
    assert quoted.when(line.format(least - 1)).startswith(f"rejected {rule} the order is below")
    quoted.given(line.format(least))


def test_a_block_trades_at_the_one_price_that_fills_most_customers_first(quoted):
    quoted.given("""
        ann   buy 100 @ 1.05 block
        low   response  30 @ 1.00 to=ann
        a     response  90 @ 1.02 to=ann
        b     response  30 @ 1.02 to=ann
        cat   response  10 @ 1.02 priority_customer to=ann
        high  response 100 @ 1.04 to=ann
    """)
    assert fills(quoted).split("\n") == [
        "low 30 @ 1.02 pro-rata",
        "cat 10 @ 1.02 customer priority",
        "a 45 @ 1.02 pro-rata",
        "b 15 @ 1.02 pro-rata",
    ]


def test_the_rest_of_a_block_is_cancelled(quoted):
    quoted.given("ann buy 100 @ 1.10 block", "r response 30 @ 1.00 to=ann")
    assert (
        quoted.when(END)
        == "r 30 @ 1.10 pro-rata \n PMM 10 @ 1.10 pro-rata \n ann cancelled 60 716(c)"
    )


@pytest.mark.parametrize(
    ("others", "outcome"),
    [
        (["r response 500 @ 0.99 to=ann"], "r 500 @ 0.99 pro-rata"),
        (
            ["r response 499 @ 0.99 to=ann", "s response 500 @ 1.00 to=ann"],
            "contra 500 @ 1.00 contra",
        ),
        (
            ["cat sell 1 @ 1.00 priority_customer", "r response 499 @ 1.00 to=ann"],
            "cat 1 @ 1.00 customer priority\nr 499 @ 1.00 pro-rata",
        ),
        (["cat sell 1 @ 1.00 priority_customer", "r response 498 @ 1.00 to=ann"], ""),
        (["book sell 1 @ 0.99"], ""),
    ],
    ids=[
        "better and whole",
        "crosses",
        "customer and whole",
        "customer and short",
        "would trade through",
    ],
)
def test_solicitation_is_all_or_none(quoted, others, outcome):
    quoted.given("ann solicitation buy 500 @ 1.00", *others)
    assert fills(quoted) == outcome


@pytest.mark.parametrize(
    ("cross", "rule"), [("customer buy 1000", "721(a)"), ("qcc buy 1000", "721(b)")]
)
def test_721_crosses_trade_at_once_within_the_nbbo_unless_a_customer_is_at_the_price(
    quoted, cross, rule
):
    line = f"ann {cross} @ {{}} contra_capacity=priority_customer"
    assert quoted.when(line.format("1.10")) == "contra 1000 @ 1.10 contra"
    assert quoted.when(line.format("1.11")).startswith(f"rejected {rule} the price is outside")
    quoted.given("cat buy 1 @ 0.95 priority_customer")
    assert quoted.when(line.format("0.95")).startswith(f"rejected {rule} a Priority Customer")


@pytest.mark.parametrize(
    "line",
    [
        "a customer buy 5 @ 1.00",
        "a pim buy 5",
        "a pim buy 5 @ 1.00 gtc",
        "a pim buy 5 @ 1.00 display_qty=1",
        "a pim buy 5 @ 1.00 auto_match=1.01",
        "a solicitation buy 500 @ 1.00 auto_match=0.99",
        "a buy 50 @ 1.00 block all_or_none",
        "a buy 50 block",
    ],
)
def test_terms_that_make_no_sense_in_an_auction(quoted, line):
    assert quoted.when(line).startswith("rejected 715 the order's terms")


def test_no_auction_starts_unless_the_class_is_open(pre_open):
    assert pre_open.when("ann pim buy 1 @ 1.00").startswith("rejected 723 the class is not open")
