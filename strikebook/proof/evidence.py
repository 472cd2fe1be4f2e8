"""`evidence`: what the two kinds of bundle share.

A bundle rests on the logs alone. They are verified, and its tables are built afresh from them. The
stored projections only say what to look for.
"""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa

from strikebook.history import status
from strikebook.proof import bundle, pages, signatures, verifying
from strikebook.proof.bundle import Evidence
from strikebook.proof.verifying import Logs
from strikebook.schemas.digests import ledger_digest
from strikebook.schemas.errors import InputError
from strikebook.services import rebuilding
from strikebook.services.pipeline import Pipeline
from strikebook.services.rebuilding import Scratch
from strikebook.support import signing
from strikebook.support.version import VERSION


class Contents(NamedTuple):
    """`page` explains the `files`. `notices` are for whoever makes the bundle."""

    about: dict[str, object]
    page: str
    files: dict[str, pa.Table | str]
    notices: list[str]


def make(pipeline: Pipeline, output: Path, gather: Callable[[Logs, Scratch], Contents]) -> Evidence:
    """`gather` must leave the scratch projections at the end of the logs."""
    if output.suffix.lower() != ".zip" or not output.parent.is_dir() or output.is_dir():
        raise InputError(
            f"--output {output}: must be a file ending in .zip, in a folder that exists"
        )
    key, shards = signing.own_key(), pipeline.shards
    logs = verifying.logs(pipeline.folder, shards, None, pipeline.meter)
    with rebuilding.scratch(pipeline.folder, shards, pipeline.meter) as fresh:
        about, page, files, notices = gather(logs, fresh)
        ends = [status.progress(shard) for shard in fresh.shards]
    digest = ledger_digest(end.digest for end in ends)
    gaps = signatures.unsigned(logs.chain)
    gaps += signatures.uncovered(logs.chain, sum(end.commands for end in ends))
    if lag := status.match_lag(shards, map(status.progress, shards)):
        gaps.append(status.not_covered(lag))
    page += pages.checking(digest, len(logs.chain), key is not None, gaps)
    about |= {"digest": digest, "checkpoints": len(logs.chain), "version": VERSION}
    count = bundle.write(output, {bundle.PAGE: page, **files}, about, logs.chain, key)
    if key is None:
        gaps.append(f"The bundle is unsigned, as {signing.KEY_VARIABLE} is not set.")
    return Evidence(str(output), count, digest, key and key.fingerprint, [*notices, *gaps])
