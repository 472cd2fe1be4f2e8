"""Helpers that tests share."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def needs_shared(name):
    return pytest.mark.skipif(
        not (SHARED / name).is_dir(), reason=f"the outside material in ../shared/{name} is missing"
    )


def rows_of(table):
    return [tuple(row.values()) for row in table.to_pylist()]
