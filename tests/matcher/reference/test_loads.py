"""A load is in force whole or not at all, and a final day stays closed."""

from strikebook.schemas.generated import commands
from strikebook.schemas.generated.enums import LoadKind
from strikebook.schemas.values.times import parse_date
from support.market import SERIES

DATE = parse_date("2014-06-05")


def holding(attempt, load=1, date=DATE):
    terms = {"account": "A", "series": SERIES, "qty": 1}
    return commands.LoadHolding(time=0, load=load, attempt=attempt, line=2, date=date, **terms)


def load(attempt, rows, number=1, revision=0):
    terms = {
        "kind": LoadKind.HOLDINGS,
        "source": "s",
        "file": "f",
        "sha256": "",
        "dates": (DATE,),
        "fields": (),
    }
    return commands.Load(
        time=0, load=number, attempt=attempt, revision=revision, rows=rows, **terms
    )


def test_a_load_counts_once_all_its_rows_have_come_and_leaves_the_clock_alone(market):
    clock = market.matcher.queries.now
    assert market.send(holding(7), holding(7), load(7, 2)) == ""
    assert market.types() == ["holding_loaded", "holding_loaded", "loaded"]
    assert {event.time for event in market.events} == {clock}


def test_a_load_that_lost_a_row_is_refused(market):
    assert (
        market.send(holding(7), holding(7, date=-1), load(7, 2))
        == """
        rejected 712 date must be in the years 1976 to 2099
        rejected 415(a) not all of the load's rows have arrived
    """
    )


def test_of_two_loads_that_race_the_second_is_refused(market):
    assert (
        market.send(holding(7), holding(8), load(8, 1), load(7, 1))
        == "rejected 415(a) another load or unload came first"
    )
    assert market.send(holding(9, 2), load(9, 1, 2, revision=1)) == ""


def test_the_counts_survive_a_restart_in_the_middle_of_a_load(market):
    market.send(load(6, 0), holding(7, 2))
    market.restart()
    assert market.send(holding(7, 2), load(7, 2, 2, revision=1)) == ""


def test_only_a_known_load_is_withdrawn(market):
    market.send(load(7, 0))
    assert (
        market.send(commands.Unload(time=0, load=2, revision=1)) == "rejected 415(a) unknown load"
    )
    assert market.send(commands.Unload(time=0, load=1, revision=1)) == ""


def test_an_open_day_cannot_be_made_final_and_the_day_before_can(market):
    assert (
        market.send(commands.Finalize(time=0, date=DATE))
        == "rejected 415(a) the trading day is still open"
    )
    assert market.send(commands.Finalize(time=0, date=DATE - 1)) == ""


def test_a_provisional_close_that_is_made_final_cannot_resume(market):
    market.given("ann buy 10 @ 1.00", "bob buy 10 @ 0.90 gtc", "close_day provisional=true")
    market.send(commands.Finalize(time=0, date=DATE))
    assert (
        market.when("open_day date=2014-06-05")
        == "rejected 700 the date is not after the last closed day"
    )
    market.restart()
    market.next_day("2014-06-06")
    assert market.open().when("cy sell 20 @ 0.90") == "bob 10 @ 0.90 pro-rata"


def test_unchanged_rows_count_only_if_the_ledger_has_their_earlier_load(market):
    def unchanged(earlier):
        terms = {"earlier_load": earlier, "earlier_attempt": 7, "earlier_lines": (2, 0, 2)}
        return commands.LoadUnchanged(time=0, load=2, attempt=8, line=2, date=DATE, **terms)

    market.send(holding(7), load(7, 1))
    market.send(unchanged(2), unchanged(1), load(8, 2, number=2, revision=1))
    assert market.types() == ["rejected", "unchanged_loaded", "loaded"]
