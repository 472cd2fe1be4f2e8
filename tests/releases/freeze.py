"""Writes the folders of the present format and edition. Run it once, when either is released.

PYTHONPATH=.:tests .venv/bin/python -m releases.freeze
"""

import json
import lzma
import shutil
import tempfile
from pathlib import Path
from unittest.mock import patch

from releases import history
from releases.surface import surface
from strikebook import Ledger
from strikebook.history import snapshots
from strikebook.logs import local
from strikebook.matcher import editions
from strikebook.producers.simulator import simulate
from strikebook.schemas import records
from strikebook.support.version import FORMAT, VERSION
from support.dense import rows_of_a_flow
from support.program import Program

HERE = Path(__file__).parent
DENSE_SEEDS = [*range(20), 80]  # 80 is the first to reach LEGGING_ORDERS_ARE_FIRM


def freeze_the_format(home, scratch):
    shutil.copytree(records.AVRO_FOLDER, home / "avro")
    folder = scratch / "ledger"
    # So that a small ledger has compressed segments, and snapshots from within a day.
    with (
        patch.object(local, "SEGMENT_BYTES", 100_000),
        patch.object(snapshots, "EVENTS_PER_SNAPSHOT", 1),
        patch.dict("os.environ", STRIKEBOOK_CORES="1"),
        Ledger.init(folder, shards=2, edition=editions.FIRST) as ledger,
    ):
        history.record(ledger, home / "input.jsonl")
    by_fix = history.order_by_fix(Program(scratch))
    with Ledger.open(folder) as ledger:
        names = sorted(surface(ledger, scratch))
        counts = ledger.sql("select type, count(*) as n from events group by all order by all")
        facts = {
            "version": VERSION,
            "digest": ledger.status().digest,
            "events": dict(zip(*counts.to_pydict().values(), strict=True)),
            "reported": len(ledger.report_positions(history.FIRST_DAY)),
            "by_fix": by_fix,
        }
    (home / "surface.txt").write_text("\n".join(names) + "\n")
    (home / "facts.json").write_text(json.dumps(facts, indent=1) + "\n")
    (home / "reports").mkdir()
    for date in history.FINAL_DAYS:
        report = Program(scratch)("report", "positions", "--date", date, "--format", "csv")
        (home / f"reports/{date}.csv").write_text(report.stdout)
    shutil.copytree(folder, home / "ledger", ignore=shutil.ignore_patterns("project*", "*.lock"))


def freeze_the_edition(home, scratch):
    """The rows are kept, because the programs that made them may change."""
    flows = [(f"dense-{seed}", 1, rows_of_a_flow(seed, 1500)) for seed in DENSE_SEEDS]
    flows += [(f"simulated-{n}", n, list(simulate(n, 2500, days=2))) for n in (1, 2)]
    flows += [("rare", 1, history.rare_cases())]
    lines = []
    for name, shards, rows in flows:
        with Ledger.init(scratch / name, shards=shards) as ledger:
            ledger.submit(rows, allow_gap=True)
            ledger.match()
            flow = {"name": name, "shards": shards, "digest": ledger.status().digest, "rows": rows}
        lines.append(json.dumps(flow, separators=(",", ":")))
    home.mkdir()
    (home / "flows.jsonl.xz").write_bytes(lzma.compress("\n".join(lines).encode() + b"\n"))


if __name__ == "__main__":
    for home, freeze in {
        HERE / f"format-{FORMAT}": freeze_the_format,
        HERE / f"edition-{editions.LATEST}": freeze_the_edition,
    }.items():
        if not home.exists():
            with tempfile.TemporaryDirectory() as scratch:
                freeze(home, Path(scratch))
