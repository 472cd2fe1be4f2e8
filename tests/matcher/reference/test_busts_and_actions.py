import pytest

from strikebook.schemas.generated import events
from support.market import Market


def test_a_trade_can_be_repriced_and_voided_once_also_on_a_later_day(market):
    market.given("a buy 1 @ 1.00", "b sell 1 @ 1.00", "bust trade_id=1 price=0.90", "close_day")
    market.given("bust trade_id=1")
    market.restart()
    assert market.when("bust trade_id=1") == "rejected 720 the trade is already void"
    assert (
        market.when("bust trade_id=2")
        == market.when("bust trade_id=0")
        == "rejected 720 unknown trade"
    )


def test_a_corporate_action_cancels_the_orders_that_outlast_the_day(market):
    market.given("""
        gtc   buy 1 @ 1.00 gtc
        day   buy 1 @ 1.00
        gtd   buy 1 @ 0.90 gtd expire_date=2014-06-09
        stop  buy 1 stop_price=2.00 gtc
    """)
    assert (
        market.when("corporate_action")
        == """
        gtc   cancelled 1 715(r)
        gtd   cancelled 1 715(r)
        stop  cancelled 1 715(r)
    """
    )


@pytest.mark.parametrize(("split", "strike"), [("2:1", "00025000"), ("3:1", "00016670")])
def test_a_split_replaces_each_series_and_leaves_nothing_on_the_old_one(market, split, strike):
    market.given("day buy 1 @ 1.00", "PMM quote sell 5 @ 1.10")
    assert (
        market.when(f"corporate_action split={split}")
        == "PMM pulled 715(r) \n day cancelled 1 715(r)"
    )
    assert market.last(events.SeriesListed).series == f"XYZ140719C{strike}"
    assert market.when("a buy 1 @ 1.00") == "rejected 504 unknown series"
    market.given(f"a buy 1 @ 0.50 series=XYZ140719C{strike}")


@pytest.mark.parametrize("split", ["3:2", "1:2", "1:1", "2", "2:0", "a:b"])
def test_edition_1_has_only_whole_number_splits(split):
    market = Market(edition=1)
    market.given("gtc buy 1 @ 1.00 gtc")
    assert market.when(f"corporate_action split={split}") == "rejected 712 a field is out of range"


@pytest.mark.parametrize("split", ["1:1", "2", "2:0", "a:b", "10000:1"])
def test_a_split_that_is_no_ratio_is_rejected(market, split):
    market.given("gtc buy 1 @ 1.00 gtc")
    assert market.when(f"corporate_action split={split}").endswith("such as 4:1, 3:2 or 1:10")


@pytest.mark.parametrize(("edition", "strike"), [(1, "00124375"), (2, "00124380")])
def test_a_strike_goes_to_the_nearest_cent(edition, strike):
    market = Market(edition=edition)
    market.given("series series=XYZ140719C00497500", "corporate_action split=4:1")
    assert market.last(events.SeriesListed).series == f"XYZ140719C{strike}"


def test_an_adjusted_root_keeps_its_terms_for_later_listings_and_later_splits(market):
    market.given("corporate_action split=3:2")
    market.restart()
    market.given("series series=XYZ1140719C00040000")
    assert market.last(events.SeriesListed).multiplier == 150
    market.given("series series=XYZ140719C00060000")
    market.given("corporate_action split=3:2")
    listed = [(e.series, e.multiplier) for e in market.events if e.TYPE == "series_listed"]
    assert listed == [("XYZ1140719C00022220", 225), ("XYZ1140719C00026670", 225), ("XYZ2140719C00040000", 150)]


def test_a_change_of_symbol_takes_the_series_and_the_makers_to_the_new_class(market):
    market.given("day buy 1 @ 1.00")
    assert market.when("corporate_action new_symbol=ABC") == "day cancelled 1 715(r)"
    market.restart()
    assert market.when("a buy 1 @ 1.00") == "rejected 504 unknown series"
    market.given("underlying symbol=ABC state=open", "PMM quote sell 5 @ 1.10 series=ABC140719C00050000")
    assert market.when("a buy 1 @ 1.10 series=ABC140719C00050000") == "PMM 1 @ 1.10 pro-rata"


def test_two_strikes_that_would_become_one_need_replacements(market):
    market.given("series series=XYZ140719C00050010")
    assert market.when("corporate_action split=4:1").endswith("where two series would get one name")
    market.given("corporate_action split=4:1 replacements=XYZ140719C00050010=XYZ140719C00012510")


def test_a_bust_can_name_a_series_last_trade_once(market):
    none = "rejected 720 no last trade is known in the series"
    assert market.when("bust trade_id=0 last_in=XYZ140719C00050000") == none
    market.given("a buy 2 @ 1.00", "b sell 1 @ 1.00", "c sell 1 @ 1.00")
    market.restart()
    market.given("bust trade_id=0 last_in=XYZ140719C00050000")
    assert [(each.trade_id, each.price) for each in market.events] == [(2, None)]
    assert market.when("bust trade_id=0 last_in=XYZ140719C00050000") == none
    assert market.when("bust trade_id=1 last_in=XYZ140719C00050000").startswith("rejected 720 ")
