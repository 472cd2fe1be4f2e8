"""A shortcut for a crowd of orders must give the events that looking at each of them gives.

The digests were taken from a matcher that had no such shortcuts.
"""

from hashlib import sha256
from itertools import product

import pytest

from strikebook.matcher.engine import Matcher
from strikebook.producers.streams.rows import RowEncoder
from strikebook.schemas import catalog
from strikebook.schemas.entries import decode_commands
from support import crowds

DIGESTS = {
    "hidden_orders": "4ed01198849607d1",
    "market_spreads": "30a271147ac47516",
    "legging_offers": "1a652a7431a92974",
    "barred_orders": "bbf4fb74a3b4323d",
}


@pytest.mark.parametrize("crowd", crowds.CROWDS)
def test_a_crowd_gives_the_same_events(crowd):
    digests, encoder = [], RowEncoder()
    for edition, seed in product((1, 2, 3), range(3)):
        matcher = Matcher(0, 1)
        entries = b"".join(map(encoder.encode, crowds.rows(crowd, seed, edition)))
        for command in decode_commands(entries)[0]:
            matcher.apply(command)
        digests.append(sha256(catalog.current("events").hashed(matcher.drain())).hexdigest()[:12])
    assert sha256(" ".join(digests).encode()).hexdigest()[:16] == DIGESTS[crowd.__name__]
