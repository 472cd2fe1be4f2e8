"""Each check, on a day that an earlier edition got wrong, or on events that were tampered with."""

import pytest

from strikebook import VerificationError
from strikebook.schemas.generated import events
from strikebook.schemas.generated.enums import Capacity, Phase
from strikebook.schemas.values.prices import CENT
from support.audit import AuditedMarket, audit

SPREAD = "in='+1 C50 -1 C55'"  # 1.90 bid, 2.10 offered on the legs
CALLS = "in='+1 C50 +1 C55'"  # barred; 4.00 bid, 4.20 offered
CUSTOMER = Capacity.PRIORITY_CUSTOMER
END = "tick at=11:00:00"
OWN = "market_maker member=CMM1"
DIRECTED = "accept_directed member=CMM1 \n x buy 10 @ 3.05 priority_customer directed_to=CMM1"
TO_X = "member=CMM1 to_member=EAM1 to_id=x"

# The principle, who is named, who was passed over, and the scene.
FAULTS = [
    (
        ("price_priority", "f", "c"),
        "c buy 5 @ 3.08 \n h sell 10 @ 3.02 all_or_none \n f buy 10 @ 3.02",
    ),
    (
        ("price_priority", "contra", "c"),
        f"c sell 100 @ 1.95 {SPREAD} \n a solicitation buy 500 @ 2.05 {SPREAD} \n {END}",
    ),
    (
        ("price_priority", "worse", "best"),
        f"best buy 10 @ 4.45 {CALLS} \n worse buy 10 @ 4.10 {CALLS} \n s sell 10 @ 4.10 {CALLS}",
    ),
    (("aggressive_price", "a", None), f"a buy 10 @ 4.45 {CALLS} \n s sell 10 @ 4.10 {CALLS}"),
    (("aggressive_price", "s", None), f"a buy 10 @ 4.45 {CALLS} \n s sell 10 @ 4.10 ioc {CALLS}"),
    (
        ("customer_priority", "f", "c"),
        "c buy 5 @ 3.05 priority_customer \n h sell 10 @ 3.05 all_or_none \n f buy 10 @ 3.05",
    ),
    (("can_fill", "h", None), f"h sell 10 @ 3.05 all_or_none \n spread buy 10 @ 2.05 {SPREAD}"),
    (
        ("exposed_order", "s", "marked"),
        f"marked buy 10 @ 2.10 price_improvement {SPREAD} \n s sell 10 @ 1.90 {SPREAD} \n {END}",
    ),
    (
        ("exposed_order", "a", None),
        f"a buy 10 @ 2.10 price_improvement {SPREAD} \n a replace price=2.11",
    ),
    (
        ("guarantee", "x", None),
        f"""CMM1 quote sell 10 @ 3.05 \n {DIRECTED}
        cross mechanism=pim {TO_X} price=3.03 contra_id=k contra_capacity=firm
        away quote buy 5 @ 3.04 \n {END}""",
    ),
    (
        ("makers_bar", "stop", "x"),
        f"{DIRECTED} \n release {TO_X} \n stop sell 10 @ 3.05 stop_price=3.10 {OWN}",
    ),
    (
        ("makers_bar", "h", "x"),
        f"h sell 10 @ 3.05 all_or_none {OWN} \n {DIRECTED} \n release {TO_X}",
    ),
    (
        ("protection", "b", None),
        """risk_limits member=EAM1 regular_contracts=9 cancel_all=true \n underlying state=halted
        a buy 10 @ 3.10 \n b buy 10 @ 1.10 in=C55 \n underlying state=open""",
    ),
    (
        ("protection", None, None),
        """quote_limits member=PMM book=regular window_ms=1000 net_delta=10
        underlying state=halted \n a buy 10 @ 3.10 \n b buy 10 @ 1.10 in=C55
        underlying state=open""",
    ),
    (
        ("stale_state", "m", None),
        "underlying state=limit \n underlying state=halted \n underlying state=open \n m buy 1",
    ),
    (
        ("stale_state", "stop", None),
        "a buy 1 @ 3.10 \n bust trade_id=1 \n stop buy 1 @ 3.00 stop_price=3.05",
    ),
    (("own_quote", "a", None), f"CMM1 quote sell 5 @ 3.05 \n a buy 5 @ 3.05 ioc {OWN}"),
]


PIM = "a pim buy 10 @ 3.05"
TO_THE_PIM = f"cross mechanism=pim {TO_X} price=3.03 contra_id=k contra_capacity=firm"
TWO_MAKERS = "CMM1 quote sell 10 @ 3.08 \n CMM2 quote sell 90 @ 3.08"
FLASHED = "away quote sell 5 @ 3.08 \n c buy 10 @ 3.08 priority_customer"
GATHERED = "h buy 10 @ 3.05 all_or_none \n r sell 5 @ 3.05"
FAULTS_OF_EDITION_2 = [
    (
        "order_ends",
        f"""{DIRECTED} firm \n release {TO_X}
        q qcc sell 1000 @ 3.05 firm member=CMM1 \n close_day""",
    ),
    ("better_interest", f"h sell 10 @ 3.02 all_or_none \n {PIM} \n {END}"),
    ("better_interest", f"h sell 50 @ 3.02 min_qty=20 \n a facilitation buy 50 @ 3.05 \n {END}"),
    (
        "better_interest",
        f"a facilitation buy 50 @ 2.05 {SPREAD} \n "
        f"m sell 9 @ 1.90 price_improvement {SPREAD} \n {END}",
    ),
    (
        "better_interest",
        f"h sell 10 @ 3.02 all_or_none {OWN} \n s sell 10 @ 3.05 \n {DIRECTED} \n release {TO_X}",
    ),
    (
        "maker_last",
        f"CMM1 quote sell 9 @ 3.05 \n sp sell 5 @ 1.95 {OWN} {SPREAD} \n {DIRECTED} \n {END}",
    ),
    ("directed_order", f"{DIRECTED} \n {TO_THE_PIM} \n away quote buy 5 @ 3.04 \n {END}"),
    ("directed_order", f"{DIRECTED} \n {TO_THE_PIM} \n underlying state=halted"),
    ("pim_ends_early", f"{PIM} \n sp buy 1 @ 2.06 {SPREAD} \n {END}"),
    ("pim_ends_early", f"{FLASHED} \n {PIM} \n away quote \n {END}"),
    (
        "pim_ends_early",
        f"{FLASHED} \n {END} \n away quote \n {PIM} \n c route_result qty=0 \n tick at=12:00:00",
    ),
    ("pim_ends_early", f"{PIM} \n s sell 10 @ 3.00"),
    ("entitlement", f"{TWO_MAKERS} \n sp sell 1 @ 1.95 {SPREAD} \n b buy 11 @ 3.08 preferred=CMM1"),
    (
        "entitlement",
        f"""s sell 1 @ 3.02 \n away quote sell 5 @ 3.03 \n {TWO_MAKERS}
        c buy 11 @ 3.08 priority_customer preferred=CMM1 \n {END}
        away quote \n c route_result qty=0""",
    ),
    ("entitlement", f"class backup_pmms=CMM1 \n {TWO_MAKERS} \n PMM quote buy 10 @ 3.08"),
    ("can_fill", f"{GATHERED} \n f sell 5 @ 3.02 fok"),
    (
        "can_fill",
        f"{GATHERED} \n accept_directed member=CMM1 \n x sell 5 @ 3.02 ioc directed_to=CMM1\n{END}",
    ),
    ("flashed_order", f"{FLASHED} \n s sell 10 @ 3.00"),
    (
        "customer_priority",
        f"c buy 5 @ 3.05 priority_customer \n a facilitation buy 50 @ 3.05\n{END}",
    ),
    (
        "aggressive_price",
        f"tick at=16:30:00 \n b buy 5 @ 2.00 {SPREAD} \n s sell 5 @ 2.00 {SPREAD} \n rotation",
    ),
    ("eam_only", f"a pim buy 5 @ 2.00 {OWN} {SPREAD}"),
    ("eam_only", f"a buy 5 @ 2.00 preferred=PMM {OWN} {SPREAD}"),
    (
        "protection",
        f"""quote_limits member=CMM1 book=complex window_ms=1000 contracts=10
        CMM1 quote buy 5 @ 1.95 {SPREAD} \n a buy 5 @ 2.10 {OWN} {SPREAD}""",
    ),
    (
        "adjusted_series",
        "g buy 1 @ 1.00 gtc in=C55 \n"
        "corporate_action replacements=XYZ140719C00050000=XYZ1140719C00050000",
    ),
]


def found(breaches):
    return [(each.principle, each.id, each.passed_id) for each in breaches]


@pytest.mark.parametrize("mirrored", [False, True], ids=["as-written", "mirrored"])
@pytest.mark.parametrize(("fault", "scene"), FAULTS, ids=[each[0][0] for each in FAULTS])
def test_edition_1_is_at_fault_and_edition_2_is_not(fault, scene, mirrored):
    old, new = (AuditedMarket(mirrored, edition=n).open().with_legs() for n in (1, 2))
    old.when(scene)
    new.when(scene)
    assert found(old.breaches())[0][0] == fault[0]
    assert found(old.breaches())[0][2] == fault[2]
    assert found(old.breaches())[0][1] == fault[1] or (mirrored and fault[0] == "aggressive_price")
    assert new.breaches() == []


@pytest.mark.parametrize(("principle", "scene"), FAULTS_OF_EDITION_2, ids=lambda text: text[:16])
def test_edition_2_is_at_fault_and_edition_3_is_not(principle, scene):
    old, new = (AuditedMarket(edition=n).open().with_legs() for n in (2, 3))
    old.when(scene)
    new.when(scene)
    assert principle in {each.principle for each in old.breaches()}
    assert new.breaches() == []


def tampered(scene, kind, nth=-1, **changes):
    """The principles that are broken once the nth event of that kind is changed."""
    market = AuditedMarket().open().with_legs()
    market.when(scene)
    assert market.breaches() == []
    event = [each for each in market.log if isinstance(each, kind)][nth]
    for name, value in changes.items():
        setattr(event, name, value)
    return {each.principle: each.detail for each in market.breaches()}


SHARED = "CMM1 quote sell 20 @ 3.08 \n CMM2 quote sell 90 @ 3.08 \n b buy 20 @ 3.08"
ENTITLED = "CMM2 quote sell 100 @ 3.10 \n b buy 20 @ 3.10"


def cents(price):
    return price * CENT


@pytest.mark.parametrize(
    ("scene", "kind", "changes", "principle", "words"),
    [
        ("a buy 5 @ 3.10", events.Accepted, {"price": cents(309)}, "limit_and_size", "outside"),
        ("a buy 5 @ 3.10", events.Accepted, {"qty": 4}, "limit_and_size", "that size"),
        ("a buy 150 @ 3.10", events.Accepted, {"all_or_none": True}, "limit_and_size", "50 fewer"),
        ("a buy 5 @ 3.10", events.Accepted, {"stop_price": 1}, "limit_and_size", "that size"),
        (
            "a buy 5 @ 3.10",
            events.PhaseChanged,
            {"phase": Phase.HALTED},
            "limit_and_size",
            "not open",
        ),
        (
            "away quote sell 5 @ 3.09 \n a buy 5 @ 3.10 iso",
            events.Accepted,
            {"iso": False},
            "away_quote",
            "3.09",
        ),
        (
            "s sell 5 @ 3.11 \n a buy 5 @ 3.10 ioc",
            events.Accepted,
            {"nth": 0, "price": cents(309)},
            "price_priority",
            "better",
        ),
        (
            "s sell 500 @ 3.10 \n a buy 9 @ 3.10",
            events.Accepted,
            {"nth": 0, "capacity": CUSTOMER},
            "customer_priority",
            "ahead",
        ),
        (
            f"a buy 5 @ 2.10 {SPREAD}",
            events.Trade,
            {"qty": 4},
            "whole_package",
            "traded 4, and not 5",
        ),
        (
            f"a buy 5 @ 2.10 {SPREAD}",
            events.Package,
            {"price": cents(209)},
            "whole_package",
            "add up",
        ),
        (
            f"a buy 5 @ 4.20 {CALLS} \n class same_direction_legging=true",
            events.ClassSet,
            {"same_direction_legging": False},
            "whole_package",
            "may not",
        ),
        (
            f"a buy 5 @ 2.00 {SPREAD} \n s sell 5 @ 2.00 {SPREAD}",
            events.Quoted,
            {"nth": 0, "bid": cents(309)},
            "price_priority",
            "outside its market",
        ),
        (
            f"c sell 1 @ 3.10 \n a buy 5 @ 4.20 {CALLS} \n s sell 5 @ 4.20 {CALLS}",
            events.Accepted,
            {"nth": 0, "capacity": CUSTOMER},
            "customer_priority",
            "none was better",
        ),
        (
            f"a buy 5 @ 2.09 {SPREAD}",
            events.Accepted,
            {"price": cents(210)},
            "can_fill",
            "its legs",
        ),
        (SHARED, events.Quoted, {"ask_size": 10}, "pro_rata", "served first"),
        (SHARED, events.Quoted, {"nth": -2, "ask_size": 30}, "pro_rata", "due 15, for 90 of the"),
        (SHARED, events.Accepted, {"preferred": "CMM1"}, "entitlement", "not given"),
        (ENTITLED, events.ClassSet, {"pmm_percent_one": 70}, "entitlement", "due 14"),
        (ENTITLED, events.ClassSet, {"pmm": "CMM3"}, "entitlement", "not that maker's"),
        ("a buy 5 @ 3.09", events.Accepted, {"price": cents(310)}, "can_fill", "locked"),
        (
            "kill_switch member=EAM2 \n a buy 5 @ 3.00",
            events.KillSwitchEngaged,
            {"nth": 0, "member": "EAM1"},
            "protection",
            "kill switch",
        ),
    ],
)
def test_events_that_were_tampered_with_are_found_out(scene, kind, changes, principle, words):
    assert words in tampered(scene, kind, **changes)[principle]


def test_a_trade_with_an_order_that_never_was_is_an_error():
    market = AuditedMarket().open().with_legs()
    market.when("a buy 5 @ 3.10")
    with pytest.raises(VerificationError, match=r"event \d+, trade, names 1, which no earlier"):
        audit([each for each in market.log if each.TYPE != "accepted"])
