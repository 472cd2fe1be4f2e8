"""A released edition of the rules stays as it is, mistakes and all, for ever.

Its release made everything in its folder: the digests of seeded flows, kept with their rows, and
for edition 1 a ledger whose day is still open. Never change them to make one of these pass.
"""

import json
import lzma
import re
import shutil
from pathlib import Path

import pytest

from strikebook import InputError, Ledger, LedgerError, VerificationError
from strikebook.history import snapshots
from strikebook.history.exactly_once import events_in
from strikebook.matcher import editions
from strikebook.schemas import catalog
from strikebook.schemas.entries import decode_events
from strikebook.schemas.generated.enums import Mechanism, Tier
from support import ROOT, rows_of
from support.market import Market
from support.rows import DATES, day, order, reference, row

RELEASED_TIERS = {*Tier} - {Tier.RESERVE_BY_TIME}  # which needs the later `allocation`
HOME = Path(__file__).with_name("edition-1")
FACTS = json.loads((HOME / "facts.json").read_text())
UNKNOWN = editions.LATEST + 1
# Edition 1 still rejects the market order, and edition 2 fills it.
HALTED = [
    order("offer", "sell", 5, "1.10", "EAM2"),
    *(row("underlying", symbol="XYZ", state=state) for state in ("limit", "halted", "open")),
    order("market", "buy", 5),
]


def move_up(date, edition=2, time="08:00"):
    return row("exchange", time, date, edition=edition)


@pytest.fixture
def stored(tmp_path):
    with Ledger.open(shutil.copytree(HOME / "ledger", tmp_path / "stored"), create=False) as ledger:
        yield ledger


def digests_and_coverage(edition, folder):
    """The flows whose digests now differ, and the events, tiers and mechanisms that all reach."""
    differing, seen = [], set()
    flows = HOME.with_name(f"edition-{edition}") / "flows.jsonl.xz"
    for flow in map(json.loads, lzma.decompress(flows.read_bytes()).splitlines()):
        with Ledger.init(folder / flow["name"], shards=flow["shards"], edition=edition) as ledger:
            ledger.submit(flow["rows"], allow_gap=True)
            ledger.match()
            differing += [flow["name"]] * (ledger.status().digest != flow["digest"])
            for event in (e for s in ledger._shards for b in s.events.read() for e in events_in(b)):
                seen |= {event.TYPE, getattr(event, "tier", ""), getattr(event, "mechanism", "")}
    return differing, seen


@pytest.mark.slow
def test_seeded_flows_that_use_every_mechanism_give_the_first_releases_digests(tmp_path):
    differing, seen = digests_and_coverage(1, tmp_path)
    assert differing == []
    released = json.loads((HOME.with_name("format-1") / "facts.json").read_text())["events"]
    assert seen >= {*released, *Mechanism, *RELEASED_TIERS}


@pytest.mark.slow
@pytest.mark.parametrize("edition", [int(p.name[8:]) for p in HOME.parent.glob("edition-[2-9]")])
def test_so_do_those_of_each_later_edition(tmp_path, edition):
    differing, seen = digests_and_coverage(edition, tmp_path)
    assert differing == []
    assert seen >= {*Mechanism, *RELEASED_TIERS}


def test_a_stored_open_day_resumes_from_its_snapshot_and_ends_as_it_would_have(stored):
    [snapshot] = snapshots.newest_first(stored._shards[0])
    carried = decode_events(snapshot.batch.entries)[0]
    assert carried[0].day_open
    assert "carried_timer" in {event.TYPE for event in carried}
    assert (stored.replay().digest, stored.status().edition) == (FACTS["digest"], 1)
    stored.submit(json.loads(lzma.decompress((HOME / "rest-of-day.json.xz").read_bytes())))
    stored.match()
    assert stored.replay().digest == FACTS["digest_at_the_close"]


@pytest.mark.slow
def test_a_stored_ledger_moves_up_between_days_and_never_down(stored):
    during = stored.run(move_up(DATES[0], time="15:00"))
    assert during.rejects == {"the edition changes only between days": 1}
    stored.run([row("close_day", "16:00"), move_up(DATES[1])])
    assert stored.status().edition == 2
    assert stored.run(move_up(DATES[1], 1)).rejects == {
        "the edition is earlier than the one in force": 1
    }
    digest = stored.run(day(DATES[1]) + day(DATES[2])).digest
    shutil.rmtree(stored.folder / "shard-0/snapshots")
    assert stored.status().edition == 2
    assert stored.replay().digest == stored.replay(date=DATES[2]).digest == digest


def test_each_day_runs_under_the_edition_that_was_in_force(tmp_path, where):
    with Ledger.init(tmp_path / "ledger", shards=2, edition=1, **where) as ledger:
        assert ledger.run(reference() + day(DATES[0], *HALTED)).trades == 0
        assert ledger.run([move_up(DATES[1]), *day(DATES[1])]).rejects == {}
        assert ledger.run(day(DATES[2], *HALTED)).trades == 1
        assert ledger.replay(date=DATES[2]).digest == ledger.copy(tmp_path / "copy")
    with Ledger.open(tmp_path / "copy") as copy:
        assert (copy.replay().digest, copy.status().edition) == (copy.status().digest, 2)


def test_moving_up_ends_a_provisional_close(tmp_path):
    with Ledger.init(tmp_path, edition=1) as ledger:
        ledger.run(HALTED, infer=True)
        assert ledger.run(move_up(DATES[0], time="18:00"), infer=True).rejects == {}
        assert ledger.run(order("late", "buy", 1, 1, time="18:01"), infer=True).rejects
        assert ledger.status().edition == 2


@pytest.mark.parametrize("edition", [1, None])
def test_another_machine_attaches_under_the_edition_that_the_ledger_began_with(
    tmp_path, broker, prefix, edition
):
    where = {"kafka": broker, "topic_prefix": prefix}
    with Ledger.init(tmp_path / "one", edition=edition, **where) as ledger:
        digest = ledger.run(reference()).digest
    with Ledger.init(tmp_path / "two", **where) as other:
        assert (other.status().edition, other.replay().digest) == (
            edition or editions.LATEST,
            digest,
        )
    with pytest.raises(InputError, match="began with edition"):
        Ledger.init(tmp_path / "three", edition=2 if edition else 1, **where)


def test_a_new_ledger_takes_the_latest_edition_and_its_digest_covers_that(ledger):
    ledger.run(reference())
    assert ledger.status().edition == editions.LATEST
    (ledger.folder / "ledger.json").write_text('{"format": 1, "shards": 1}')
    with (
        pytest.raises(VerificationError, match="chain is broken"),
        Ledger.open(ledger.folder) as changed,
    ):
        changed.replay()


@pytest.mark.parametrize(("was", "tried", "change"), [(1, 2, 5), (2, 1, -5)])
def test_what_if_shows_who_gains_and_loses_by_the_corrections(tmp_path, was, tried, change):
    with Ledger.init(tmp_path / "ledger", edition=1) as ledger:
        ledger.run(
            [*reference(), *[move_up(DATES[0], time="09:01")] * (was - 1), *day(DATES[0], *HALTED)]
        )
        result = ledger.what_if({"edition": tried}, tmp_path / "other")
    changes = result.members.select(["member", "contracts_change", "net_contracts_change"])
    assert rows_of(changes) == [("EAM1", change, change), ("EAM2", change, -change)]
    assert "state=halted" in result.first_difference
    with Ledger.open(tmp_path / "other") as other:
        assert (other.status().edition, other.replay().digest) == (tried, result.digest)


def test_an_edition_that_this_version_does_not_know_is_refused_by_its_number(ledger, tmp_path):
    refusal = f"no edition {UNKNOWN} of the rules"
    for attempt in (
        lambda: Ledger.init(tmp_path / "new", edition=UNKNOWN),
        lambda: ledger.submit(move_up(DATES[0], UNKNOWN)),
        lambda: ledger.what_if({"edition": UNKNOWN}, tmp_path / "other"),
    ):
        with pytest.raises(InputError, match=refusal):
            attempt()
    (ledger.folder / "ledger.json").write_text(json.dumps({"format": 1, "edition": UNKNOWN}))
    with pytest.raises(LedgerError, match=refusal):
        Ledger.open(ledger.folder)

    union = json.dumps(catalog.current("commands").union)
    last = f'"edition_{editions.LATEST}"'
    newer = catalog.from_union(
        "commands", json.loads(union.replace(last, f'{last}, "edition_{UNKNOWN}"'))
    )
    with pytest.raises(LedgerError, match=f"newer version.*lacks edition {UNKNOWN}"):
        newer.upgrade(b"")


@pytest.mark.parametrize("is_restarted", [True, False])
def test_a_cross_that_edition_2_left_nowhere_does_not_stop_a_replay(tmp_path, is_restarted):
    """A restart forgets it, and so frees its id."""
    own = order("stuck", "buy", 1000, "1.05", "PMM", capacity="firm")
    first = day(
        DATES[0],
        row("accept_directed", member="PMM"),
        order("x", "sell", 10, "1.05", capacity="firm", directed_to="PMM"),
        row("release", member="PMM", to_member="EAM1", to_id="x"),
        own | {"type": "cross", "mechanism": "qcc", "contra_id": "c", "contra_capacity": "firm"},
    )
    second = day(DATES[1], own)
    with Ledger.init(tmp_path, edition=2) as ledger:
        ledger.run(reference() + first + second * (not is_restarted))
    with Ledger.open(tmp_path) as ledger:
        ledger.run(second * is_restarted + [move_up(DATES[2], 3), *day(DATES[2], own)])
        rejects = rows_of(ledger.sql("select count(*) from log.rejected"))
        assert (rejects, ledger.replay().digest) == ([(not is_restarted,)], ledger.status().digest)
        if not is_restarted:
            with pytest.raises(VerificationError, match="could be accepted and never end"):
                ledger.replay(date=DATES[1])


def test_an_order_that_is_left_nowhere_stops_the_matcher():
    market = Market().open()
    exchange = market.matcher._exchange
    market.given("a buy 1 @ 1.00")
    exchange.lift(exchange.members["EAM1"].orders["a"])
    with pytest.raises(AssertionError, match="order 1 of EAM1 was left nowhere"):
        market.when("tick")


def test_edition_needs_a_row_of_its_own(ledger):
    with pytest.raises(InputError, match="row of its own"):
        ledger.submit(move_up(DATES[0]) | {"risk_orders": 5})


def test_the_manual_lists_every_correction_with_its_edition():
    listed = re.findall(r"^\| (\d+) \| `(\w+)` \|", (ROOT / "docs/rules.md").read_text(), re.M)
    own = {n: c.since for n, c in vars(editions).items() if isinstance(c, editions.Correction)}
    assert {name: int(since) for since, name in listed} == own
    assert max(own.values()) == editions.LATEST
