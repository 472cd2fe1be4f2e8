"""The Guarantee and the maker's one-second bar, where other mechanisms meet them."""

import pytest

SPREAD = "in='+1 C50 -1 C55'"  # 1.90 bid, 2.10 offered on the legs
OWN = "market_maker member=CMM1"
RELEASE = "release member=CMM1 to_member=EAM1 to_id=x at=10:00:00"
PIM = "cross mechanism=pim member=CMM1 to_member=EAM1 to_id=x contra_id=k contra_capacity=firm"
IN_THE_SECOND, AFTER = "tick at=10:00:00.999", "tick at=10:00:01"
END = "tick at=11:00:00"


@pytest.fixture
def quoted(either_side):
    def make(**edition):
        market = either_side(**edition).open().with_legs()
        market.given("accept_directed member=CMM1")
        return market

    return make


def directed(terms):
    return f"x buy {terms} priority_customer directed_to=CMM1 at=10:00:00"


@pytest.mark.parametrize("spoiler", ["away quote buy 5 @ 3.06", "away quote buy 5 @ 3.09"])
def test_a_guarantee_is_kept_when_its_pim_fails(quoted, spoiler):
    scene = ["CMM1 quote sell 10 @ 3.08", directed("15 @ 3.08"), f"{PIM} price=3.05"]
    scene += [spoiler, "CMM1 quote"]
    market = quoted()
    market.given(*scene)
    market.restart()
    assert market.when("tick at=10:00:01") == "k cancelled 15 723 \n x broadcast 15 @ 3.08"
    market.restart()
    assert market.fills(END) == "x buys 10 @ 3.08 from CMM1"
    assert market.top().startswith("5 @ 3.08")
    assert "x cancelled 15 723" in quoted(edition=1).when(*scene, END)


def test_what_the_maker_filled_in_the_pim_counts_towards_it(quoted):
    market = quoted()
    market.given("CMM1 quote sell 10 @ 3.08", directed("15 @ 3.08"))
    market.given(f"{PIM} price=3.05 auto_match=3.02", "r response 2 @ 3.02 to=x", "CMM1 quote")
    market.given("away quote sell 5 @ 3.03", "tick at=10:00:01", "away quote")
    assert market.fills(END) == "x buys 8 @ 3.08 from CMM1"


def test_with_no_guarantee_the_order_outlives_its_pim_too(quoted):
    scene = [directed("15 @ 3.10"), f"{PIM} price=3.05", "away quote buy 5 @ 3.06", END]
    assert quoted().fills(*scene) == "x buys 15 @ 3.10 from PMM"
    assert "x cancelled 15 723" in quoted(edition=2).when(*scene)


@pytest.mark.parametrize("stop", ["underlying state=halted", "market_halt state=halted"])
def test_a_halt_in_its_pim_leaves_the_order_for_the_rotation(quoted, stop):
    scene = [directed("15 @ 3.10"), f"{PIM} price=3.05", stop, "market_halt state=open", "rotation"]
    assert quoted().fills(*scene) == "x buys 15 @ 3.10 from PMM"
    assert quoted(edition=2).fills(*scene) == ""


def test_the_makers_hidden_order_is_last_only_at_its_own_price(quoted):
    hidden = [f"own sell 5 @ 3.02 all_or_none {OWN}", "other sell 5 @ 3.02 all_or_none"]
    assert quoted().fills(*hidden, "s sell 9 @ 3.05", directed("12 @ 3.05"), RELEASE) == """
        x buys 5 @ 3.02 from other
        x buys 5 @ 3.02 from own
        x buys 2 @ 3.05 from s
    """


def test_a_directed_ioc_never_rests_so_it_may_take_the_makers_hidden_order(quoted):
    scene = [f"own sell 5 @ 3.05 all_or_none {OWN}", directed("5 @ 3.05 ioc"), RELEASE]
    assert quoted().fills(*scene) == "x buys 5 @ 3.05 from own"
    assert quoted(edition=2).fills(*scene) == ""


def test_a_barred_makers_cross_trades_with_itself(quoted):
    scene = ["x buy 5 @ 3.05 directed_to=CMM1 at=10:00:00", RELEASE, "q qcc sell 1000 @ 3.05 firm member=CMM1"]
    assert quoted().fills(*scene) == "contra buys 1000 @ 3.05 from q"
    assert quoted(edition=2).fills(*scene) == ""


def test_a_snapshot_keeps_the_order_in_which_a_close_ends_the_bars(quoted):
    unbroken, restarted = quoted(), quoted()
    for market in (unbroken, restarted):
        market.given("y buy 5 @ 1.05 directed_to=CMM1 in=C55 at=10:00:00", RELEASE.replace("=x", "=y"))
        market.given(directed("5 @ 3.05"), RELEASE)
    restarted.restart()
    assert restarted.when("close_day") == unbroken.when("close_day")
    assert restarted.events == unbroken.events


@pytest.mark.parametrize("limit", ["@ 3.05", ""])
def test_the_makers_stop_is_cancelled_if_it_is_elected_in_the_second(quoted, limit):
    scene = [directed("10 @ 3.05"), RELEASE, f"stop sell 10 {limit} stop_price=3.10 {OWN}"]
    assert quoted().when(*scene) == "stop elected \n stop cancelled 10 811(e)(2)(ii)"
    assert quoted(edition=1).fills(*scene) == "x buys 10 @ 3.05 from stop"


def test_but_not_if_it_is_elected_afterwards(quoted):
    scene = [directed("10 @ 3.05"), RELEASE, f"stop sell 10 @ 3.05 stop_price=3.08 {OWN}", AFTER]
    assert quoted().fills(*scene, "offer sell 1 @ 3.08") == "x buys 10 @ 3.05 from stop"


@pytest.mark.parametrize("limit", ["@ 1.95", "@ 1.90", ""])
def test_its_spread_is_rejected_if_it_would_leg_into_the_order(quoted, limit):
    scene = [directed("10 @ 3.05"), RELEASE, f"own sell 10 {limit} {OWN} {SPREAD}"]
    assert quoted().when(*scene).startswith("rejected 811(e)(2)(ii)")
    assert "C50 x buys 10 @ 3.05 from own" in quoted(edition=1).when(*scene)


@pytest.mark.parametrize(
    ("resting", "meanwhile"),
    [
        (f"own sell 10 @ 3.05 all_or_none {OWN}", "tick"),
        (f"own sell 10 @ 1.96 {OWN} {SPREAD}", "PMM quote buy 99 @ 1.00 sell 99 @ 1.09 in=C55"),
    ],
    ids=["hidden", "spread"],
)
def test_what_it_already_had_resting_waits_for_the_second_to_end(quoted, resting, meanwhile):
    market = quoted()
    assert market.fills(resting, directed("10 @ 3.05"), RELEASE) == ""
    market.restart()
    assert market.fills(meanwhile, IN_THE_SECOND) == ""
    assert "10 @ 3.05" in market.when(AFTER)
    assert "10 @ 3.05" in quoted(edition=1).when(resting, directed("10 @ 3.05"), RELEASE, meanwhile)


def test_nor_is_the_order_the_other_leg_of_its_legging_order(quoted):
    market = quoted()
    market.given(f"own sell 10 @ 2.00 {OWN} {SPREAD}", directed("10 @ 3.05"), RELEASE)
    assert market.fills("s sell 10 @ 1.05 ioc in=C55") == ""
    assert "C50 x buys 10 @ 3.05 from own" in market.when(AFTER, "s sell 10 @ 1.05 ioc in=C55")


def test_nor_does_its_block_order_take_it(quoted):
    market = quoted()
    market.given(f"own sell 50 @ 3.05 block {OWN} at=09:59:59.9", directed("10 @ 3.05"), RELEASE)
    assert market.when(IN_THE_SECOND) == "own cancelled 50 811(e)(2)(ii)"


def test_other_members_spreads_and_the_makers_quotes_may_trade_with_it(quoted):
    scene = [directed("10 @ 3.05"), RELEASE]
    assert quoted().fills(*scene, f"s sell 4 @ 1.95 {SPREAD}") == "legs buys 4 @ 1.95 from s"
    assert quoted().fills(*scene, "CMM1 quote sell 4 @ 3.05") == "x buys 4 @ 3.05 from CMM1"
