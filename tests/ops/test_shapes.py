"""The benchmark's shapes have long queues, which the matcher takes short cuts through."""

import hashlib
import runpy

import pytest

from strikebook.matcher.engine import Matcher
from strikebook.producers.streams.rows import RowEncoder
from strikebook.schemas import catalog
from support import ROOT

# Of the events under editions 1 and 2, as a matcher that searched every queue gave them.
DIGESTS = {
    "quoted series, over two days": ["5284874c64c40751", "04823420124f5786"],
    "series that expire": ["64d7fd766fc5b519", "98ea5c0cfead8fe6"],
    "crossing spreads before the open": ["53d53a9b649ea7c8", "e774bade34169530"],
    "crossed spreads that have no leg prices": ["6591b68e5a6ee063", "6591b68e5a6ee063"],
    "spreads at one price": ["8659b5a41ec008e8", "8659b5a41ec008e8"],
    "spreads exposed at once": ["8d539723429553fe", "32327b2573a7c5ba"],
    "all-or-none orders through a changing quote": ["9f4a935205e8b304", "9f4a935205e8b304"],
    "all-or-none orders that cross and never fit": ["14757e7154a24e31", "14757e7154a24e31"],
    "one-lots against as many professionals": ["b8bcc5a02f05b0c9", "b8bcc5a02f05b0c9"],
    "flashes at the opening": ["56a2c188768a7437", "56a2c188768a7437"],
    "trades of a maker with a percentage limit": ["bc9bcf09adf8d886", "bc9bcf09adf8d886"],
    "stock prices beside as many strategies": ["bb66b050b8e33d3d", "bb66b050b8e33d3d"],
}


@pytest.mark.slow
@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize("name", DIGESTS)
def test_the_events_are_those_of_a_full_search(name, edition):
    shapes = runpy.run_path(str(ROOT / "ops/benchmark/shapes.py"))
    matcher, encoder = Matcher(0, edition), RowEncoder()
    for row in shapes["timed"](shapes["SHAPES"][name][0](300)):
        matcher.apply_until_close(encoder.encode(row), 1)
    hashed = catalog.current("events").hashed(matcher.drain())
    assert hashlib.sha256(hashed).hexdigest()[:16] == DIGESTS[name][edition - 1]
