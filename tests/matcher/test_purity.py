"""The matcher is a function of its commands. This scans its source for anything else."""

import ast

import pytest

from support import ROOT

ALLOWED_IMPORTS = (
    "strikebook.matcher",
    "strikebook.schemas",
    "typing",
    "collections.abc",
    "collections.deque",
    "bisect",
    "heapq",
    "math.gcd",
    "librt.strings",
    "mypy_extensions",
)
IMPURE_SCHEMAS = ("strikebook.schemas.records", "strikebook.schemas.catalog")
# Sets are banned outright: iterating over one follows the hash seed.
BANNED_CALLS = {"open", "print", "input", "float", "set", "frozenset", "hash", "id", "__import__"}


def breaches(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            base = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for name in (base + alias.name for alias in node.names):
                if not name.startswith(ALLOWED_IMPORTS) or name.startswith(IMPURE_SCHEMAS):
                    yield f"line {node.lineno}: imports {name}"
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in BANNED_CALLS:
            yield f"line {node.lineno}: calls {node.func.id}"
        elif isinstance(node, ast.Set | ast.SetComp | ast.Global):
            yield f"line {node.lineno}: {type(node).__name__}"
        elif isinstance(getattr(node, "op", None), ast.Div):
            yield f"line {node.lineno}: true division"
        elif isinstance(node, ast.Constant) and isinstance(node.value, float):
            yield f"line {node.lineno}: a float"


@pytest.mark.parametrize(
    "path", sorted((ROOT / "matcher").rglob("*.py")), ids=lambda p: f"{p.parent.name}/{p.name}"
)
def test_no_clock_randomness_io_float_environment_or_set(path):
    assert list(breaches(path.read_text())) == []


@pytest.mark.parametrize(
    "source",
    [
        "import time",
        "from os import environ",
        "from strikebook.schemas import records",
        "x = a / b",
        "x /= 2",
        "x = 0.4",
        "for x in {a, b}: pass",
        "for x in set(y): pass",
        "open('f')",
    ],
)
def test_the_scan_finds(source):
    assert list(breaches(source))
