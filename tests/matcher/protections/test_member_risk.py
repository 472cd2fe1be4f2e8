import pytest

from strikebook.matcher.risk_counts import COUNTS
from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import RiskCount, Venue
from support.market import Market

ENGAGED = "rejected 714(d)(1) market wide risk protection is engaged"
TRIPPED = "EAM1 tripped on ISE by regular_orders"


def limits(terms):
    return f"risk_limits member=EAM1 {terms}"


def test_reaching_the_limit_is_allowed_and_the_order_that_exceeds_it_is_the_last(market):
    market.given(limits("regular_orders=2"), "x sell 1 @ 1.10 member=EAM2")
    assert market.when("a buy 1 @ 1.00", "b buy 1 @ 1.00") == ""
    assert market.when("c buy 1 @ 1.10") == f"x 1 @ 1.10 pro-rata \n {TRIPPED}"
    assert market.when("d buy 1 @ 1.00") == ENGAGED
    assert market.when("y sell 1 @ 1.00 member=EAM2") == "a 1 @ 1.00 pro-rata"
    assert market.when("b cancel") == "b cancelled 1 715(f)"


@pytest.mark.parametrize(("at", "outcome"), [("00.499999999", TRIPPED), ("00.5", "")])
def test_the_window_leaves_out_its_earlier_edge(market, at, outcome):
    market.given(limits("regular_orders=1 regular_orders_ms=500"), "a buy 1 @ 1.00 at=10:00:00")
    assert market.when(f"b buy 1 @ 1.00 at=10:00:{at}") == outcome


def test_contracts_count_for_resting_orders_too_and_quotes_count_for_nothing(market):
    market.given(limits("regular_contracts=10"), "a buy 20 @ 1.00")
    market.given("risk_limits member=PMM regular_orders=0 regular_contracts=0")
    assert market.when("PMM quote sell 10 @ 1.00") == "a 10 @ 1.00 pro-rata"
    assert market.when("PMM quote sell 1 @ 1.00").endswith("tripped on ISE by regular_contracts")


def test_only_a_reset_lifts_it_and_that_empties_the_counts(market):
    market.given(
        limits("regular_orders=1 regular_orders_ms=86400000"), "a buy 1 ioc", "b buy 1 ioc"
    )
    market.given(limits("regular_contracts=5"), "close_day")
    market.next_day("2014-06-06")
    assert market.open().when("c buy 1 @ 1.00") == ENGAGED
    assert market.when("risk_reset member=EAM1", "c buy 1 @ 1.00") == ""
    assert market.when("d buy 1 @ 1.00") == TRIPPED


def test_a_replace_counted_as_an_order_under_edition_1():
    market = Market(edition=1).open()
    market.given(limits("regular_orders=1"), "a buy 10 @ 1.00")
    assert market.when("a replace price=1.01") == TRIPPED


def test_a_replace_is_not_counted_and_after_a_trip_may_only_cut_size(market):
    market.given(limits("regular_orders=1"), "a buy 10 @ 1.00")
    assert market.when("a replace price=1.01") == ""
    assert market.when("b buy 1 @ 1.00") == TRIPPED
    assert market.when("a replace qty=11") == market.when("a replace price=1.00") == ENGAGED
    assert market.when("a replace qty=9") == ""


def test_cancel_all_takes_every_order_wherever_it_waits_but_no_one_elses(market):
    market.given(limits("regular_orders=3 cancel_all=true"), "away quote sell 5 @ 1.05")
    market.given("""
        other    buy 1 @ 1.00 member=EAM2
        stop     buy 1 stop_price=2.00
        flashed  buy 1 @ 1.05 priority_customer
        gtc      buy 1 @ 1.00 gtc
    """)
    assert (
        market.when("last buy 1 @ 1.00")
        == f"""
        {TRIPPED}
        stop     cancelled 1 714(d)(2)
        flashed  cancelled 1 714(d)(2)
        gtc      cancelled 1 714(d)(2)
        last     cancelled 1 714(d)(2)
    """
    )


@pytest.mark.parametrize(
    ("cancel_all", "second"),
    [(True, "second cancelled 5 714(d)(2)"), (False, "x 5 @ 1.10 pro-rata")],
)
def test_a_stop_cascade_trips_between_one_stop_and_the_next(market, cancel_all, second):
    market.given(limits(f"regular_contracts=4 cancel_all={cancel_all}"))
    market.given("first buy 5 stop_price=1.10", "second buy 5 stop_price=1.10")
    market.given("x sell 20 @ 1.10 member=EAM2")
    assert (
        market.when("y buy 1 @ 1.10 member=EAM2")
        == f"""
        x 1 @ 1.10 pro-rata
        first elected
        second elected
        x 5 @ 1.10 pro-rata
        EAM1 tripped on ISE by regular_contracts
        {second}
    """
    )


def test_a_group_trips_and_is_reset_alone(market):
    market.given(limits("risk_group=desk regular_orders=1 cancel_all=true"), "own buy 1 @ 1.00")
    assert (
        market.when("a buy 1 @ 1.00 risk_group=desk", "b buy 1 @ 1.00 risk_group=desk")
        == """
        EAM1 desk tripped on ISE by regular_orders
        a cancelled 1 714(d)(2)
        b cancelled 1 714(d)(2)
    """
    )
    assert market.when("c buy 1 @ 1.00", "risk_reset member=EAM1") == ""
    assert market.when("d buy 1 @ 1.00 risk_group=desk") == ENGAGED
    assert (
        market.when("risk_reset member=EAM1 risk_group=desk", "d buy 1 @ 1 risk_group=desk") == ""
    )
    assert market.when("risk_reset member=EAM1 risk_group=typo").startswith("rejected 714(d)")


def test_a_group_without_limits_of_its_own_does_not_escape_the_members(market):
    market.given(limits("regular_orders=1"), "a buy 1 @ 1.00")
    assert market.when("b buy 1 @ 1.00 risk_group=new") == TRIPPED


def test_each_venue_is_counted_and_blocked_alone(market):
    market.given(limits("regular_orders=1"), "a buy 1 @ 1.00")
    assert market.when("b buy 1 @ 1.00 venue=GEMINI") == ""
    assert market.when("c buy 1 @ 1.00") == TRIPPED
    assert market.when("d buy 1 @ 1.00 venue=GEMINI") == "EAM1 tripped on GEMINI by regular_orders"


def test_both_venues_are_counted_blocked_cancelled_and_reset_together(market):
    market.given(limits("regular_orders=1 scope=both cancel_all=true"), "a buy 1 @ 1.00")
    assert (
        market.when("b buy 1 @ 1.00 venue=GEMINI")
        == f"""
        {TRIPPED}
        a cancelled 1 714(d)(2)
        EAM1 tripped on GEMINI by regular_orders
        b cancelled 1 714(d)(2)
    """
    )
    assert market.when("c buy 1 @ 1.00") == market.when("c buy 1 @ 1.00 venue=GEMINI") == ENGAGED
    assert market.when("risk_reset member=EAM1 venue=ISE", "c buy 1 @ 1.00 venue=GEMINI") == ""


def test_the_exchanges_defaults_apply_to_what_a_member_has_not_set(market):
    market.given(limits("regular_contracts=500"), "exchange risk_orders=1", "a buy 1 @ 1.00")
    assert market.when("b buy 1 @ 1.00") == TRIPPED


@pytest.mark.parametrize(
    ("length_ms", "is_allowed"), [(99, False), (100, True), (86_400_000, True), (86_400_001, False)]
)
@pytest.mark.parametrize("count", COUNTS)
def test_a_window_must_lie_within_the_exchanges_bounds(market, count, length_ms, is_allowed):
    outcome = market.when(limits(f"{count}=5 {count}_ms={length_ms}"))
    assert outcome == (
        "" if is_allowed else "rejected 714(d) the window is outside the exchange's bounds"
    )


def test_a_trip_from_the_risk_process_holds_unless_there_has_been_a_reset_since(market):
    trip = commands.RiskTrip(
        time=0, member="EAM1", venue=Venue.ISE, count=RiskCount.REGULAR_ORDERS, resets=0
    )
    market.apply(trip)
    assert market.when("a buy 1 @ 1.00") == ENGAGED
    market.given("risk_reset member=EAM1")
    assert [event.TYPE for event in market.apply(trip)] == ["rejected"]
    assert market.when("a buy 1 @ 1.00") == ""


@pytest.mark.parametrize(
    ("terms", "cancelled"),
    [
        ("scope=venue", ["a", "tips"]),
        ("scope=venue cancel_on=both", ["a", "g", "tips"]),
        ("scope=both", ["a", "tips", "g"]),
        ("scope=both cancel_on=GEMINI", ["g"]),
    ],
)
def test_orders_may_be_cancelled_apart_from_where_they_are_counted(market, terms, cancelled):
    market.given("a buy 1 @ 1.00", "g buy 1 @ 1.00 venue=GEMINI")
    market.given(limits(f"regular_orders=0 cancel_all=true {terms}"))
    market.restart()
    market.when("tips buy 1 @ 1.00")
    assert [e.id for e in market.events if e.TYPE == "cancelled"] == cancelled
