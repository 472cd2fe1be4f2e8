"""The one digest of a ledger, which status, replay and the reports must all agree on."""

from collections.abc import Iterable
from hashlib import sha256


def ledger_digest(shard_digests: Iterable[bytes]) -> str:
    return sha256(b"".join(shard_digests)).hexdigest()
