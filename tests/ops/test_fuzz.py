"""The fuzz targets hold on their seeds, and on every input that has ever broken one."""

import sys

import pytest

from support import ROOT

FOUND = {
    # An offset took the time out of the years that are allowed.
    "time": [b"1/1/76 12:00 AM UTC", b"2099-12-31T23:00-09:00"],
    # A comp id that no member can be called went into the commands.
    "fix_log": [b"35=F|49=\0|11=b|41=a|60=20140605-14:00:00"],
}


@pytest.fixture
def seeds(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, str(ROOT)])  # last, so the wheel is still found
    from ops import fuzz

    return fuzz.seeds()


def test_no_seed_or_past_finding_breaks_a_target(seeds):
    assert set(FOUND) <= {target.__name__ for target in seeds}
    for target, samples in seeds.items():
        for data in [*samples, *FOUND.get(target.__name__, [])]:
            target(data)
