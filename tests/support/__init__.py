"""Helpers that tests share."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from strikebook import Ledger

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def needs_shared(name):
    return pytest.mark.skipif(
        not (SHARED / name).is_dir(), reason=f"the outside material in ../shared/{name} is missing"
    )


def slow_but(seeds, *quick):
    """`make test` runs the `quick` seeds, and `make test-faults` the rest."""
    is_named = "STRIKEBOOK_TEST_SEEDS" in os.environ
    return [s if is_named or s in quick else too_slow(s) for s in seeds]


def too_slow(case):
    return pytest.param(*(case if isinstance(case, tuple) else [case]), marks=pytest.mark.faults)


def rows_of(table):
    return [tuple(row.values()) for row in table.to_pylist()]


def digest_in_a_folder(rows, **options):
    with TemporaryDirectory() as folder, Ledger.init(folder, **options) as ledger:
        ledger.submit(rows)
        ledger.match()
        return ledger.status().digest
