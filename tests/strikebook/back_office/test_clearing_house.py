"""Seeded weeks of late loads, corrections, unloads and corporate actions, filed each evening."""

import os
from contextlib import suppress

import pytest

from strikebook import InputError, Ledger
from support import rows_of, slow_but
from support.clearing_house import ClearingHouse
from support.holdings_flow import DATES, Flow

SEEDS = range(*map(int, os.environ.get("STRIKEBOOK_TEST_SEEDS", "0:12").split(":")))
ACCOUNTS = ["T1", "T2", "A", "B", "C", "D", "E"]
FIGURES = ["account", "series", "long_qty", "short_qty", "covered_qty"]
CURED = {"rejected_record", "on_file_differs"}


class Firm:
    def __init__(self, ledger, house):
        self.ledger, self.house, self.filed, self.unloaded = ledger, house, [], []
        ledger.load("accounts", [{"account": name, "member": "M"} for name in ACCOUNTS])

    def file(self, date):
        self.ledger.acknowledge(date, "Seen")
        answer = self.ledger.folder.parent / f"answer-{date}.xml"
        filing = self.ledger.file(date, answer.with_name("out"))
        answer.write_text(self.house.take(filing))
        self.filed.append(date)
        self.unloaded.append(answer)
        self.house.slip(date)
        return filing

    def load_the_answers(self):
        self.ledger.load("rejects", self.unloaded)
        self.unloaded = []

    def load_the_list(self):
        path = self.ledger.folder.parent / "list.csv"
        path.write_text(self.house.listing(self.filed[-1]))
        self.ledger.load("on-file", path, date=self.filed[-1])

    def owed(self, date):
        found = rows_of(self.ledger.report_positions(date, restated=True).select(FIGURES))
        return {row[:2]: row[2:] for row in found}


def regroup(flow, ledger):
    draw = flow.draw
    rows = [
        {"group": draw.choice("KL"), "account": name, "from": draw.choice([None, *DATES[:4]])}
        | {"to": draw.choice([None, None, *DATES[4:8]])}
        for name in draw.sample(ACCOUNTS, 4)
    ]
    flow.loads.append(ledger.load("groups", rows, replace=draw.random() < 0.3)[0].load)


@pytest.mark.slow
@pytest.mark.parametrize("seed", slow_but(SEEDS, 3))
def test_the_clearing_house_comes_to_hold_the_restated_snapshot(tmp_path, seed):
    flow, is_sloppy = Flow(seed), seed % 2 == 1
    house = ClearingHouse(seed, rejects=0.25, slips=0.5 * is_sloppy)
    busy, quiet = DATES[5 - seed % 3 * 2 : 9], DATES[9:]
    with Ledger.init(tmp_path / "ledger", shards=1 + seed // 2 % 2) as ledger:
        firm = Firm(ledger, house)
        for date in flow.days(busy):
            ledger.run(flow.unsent)
            flow.unsent = []
            for _ in range(flow.draw.randint(1, 3)):
                with suppress(InputError):
                    regroup(flow, ledger) if flow.draw.random() < 0.2 else flow.load(ledger)
            firm.file(date)
            if flow.draw.random() < 0.7 or date == busy[-1]:  # the answers may come days late
                firm.load_the_answers()
            if is_sloppy and (flow.draw.random() < 0.5 or date == busy[-1]):
                firm.load_the_list()

        house.rejects = house.slips = 0
        firm.file(quiet[0])
        # It still has what fell below the threshold, and no list can mend a day that is past.
        for day in quiet[:1] if is_sloppy else firm.filed:
            assert firm.owed(day).items() <= house.holds(day).items(), day
        assert CURED.isdisjoint(ledger.report_checks(quiet[1])["check"].to_pylist())

        assert firm.file(quiet[1]).records.num_rows == 0
        firm.load_the_list()
        firm.file(quiet[2])
        assert house.holds(quiet[2]) == firm.owed(quiet[2]) != {}
        groups = rows_of(ledger.sql('select account, "group" from accounts where "group" notnull'))
        assert house.memberships == {(a, g) for a, names in groups for g in names.split("; ")}
