"""The worked cases that are kept beside the project."""

import json

import pytest

from support import SHARED, needs_shared

CASES = [
    "accounts_in_concert_reach_200",
    "customer_then_primary_then_pro_rata",
    "day_expires_and_gtc_carries",
    "directed_maker_is_last",
    "leg_ratios",
    "limit_counts_one_side",
    "limit_state_holds_stops",
    "pim_auto_match",
    "pro_rata_is_recomputed",
    "report_life_cycle",
    "risk_protection_stays_until_reset",
    "spread_legs_in_but_two_calls_do_not",
]


@needs_shared("cases")
@pytest.mark.parametrize("name", CASES)
def test_case(program, name):
    program("run", SHARED / "cases" / f"{name}.jsonl")
    for check in json.loads((SHARED / "cases" / f"{name}.expect.json").read_text()):
        rows = [[row[name] for name in check["columns"]] for row in program.csv(*check["command"])]
        assert sorted(rows) == sorted(check["rows"])
    program("replay")
