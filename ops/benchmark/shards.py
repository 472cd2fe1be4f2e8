"""Each stage of the simulated day, as its shards grow in number. One shard is the peer."""

import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

from ops.benchmark.harness import strikebook, strikebook_json, warm_up
from ops.benchmark.local import SERIES

SHARDS = (1, 8, 32)
STORED = {
    "logs": "ledger/*/[ce]*/*.avro",
    "snapshots": "ledger/*/snapshots/*",
    "DuckDB": "ledger/*.duckdb",
    "Parquet": "lake/*/*/*.parquet",
}
EXPORT_EACH = (
    "import sys, strikebook; from strikebook.support.workers import skip_pandas; skip_pandas(); "
    "ledger = strikebook.Ledger.open(sys.argv[1]); "
    "[ledger.export(sys.argv[2], shard=n) for n in range(int(sys.argv[3]))]"
)


def stages(day: Path, folder: Path, shards: int) -> dict[str, float]:
    """Seconds on one core, so that the work is counted and not how well it is shared out."""
    where = ["--ledger", str(folder / "ledger")]
    strikebook("init", "--shards", shards, *where)
    found = {"submit": strikebook("submit", day, *where, cores=1)[0]}
    found |= {stage: strikebook(stage, *where, cores=1)[0] for stage in ("match", "project")}
    start = time.perf_counter()
    export = [sys.executable, "-P", "-c", EXPORT_EACH, where[1], f"{folder}/lake", str(shards)]
    subprocess.check_call(export)
    found["export"] = time.perf_counter() - start
    found["commands, M"] = strikebook_json("status", *where)[1]["commands"] / 1e6
    for name, pattern in STORED.items():
        found[f"{name}, MB"] = sum(path.stat().st_size for path in folder.glob(pattern)) / 1e6
    shutil.rmtree(folder)
    strikebook("init", "--shards", shards, *where)
    found["run, all cores"] = strikebook("run", day, *where)[0]
    shutil.rmtree(folder)
    return found


def compare(commands: int, rounds: int) -> None:
    found: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    with tempfile.TemporaryDirectory() as name:
        day = Path(name, "day.jsonl")
        strikebook("simulate", "--commands", commands, "--series", SERIES, "--output", day)
        for shards in SHARDS:
            warm_up(Path(name), shards)
        for shards in SHARDS * rounds:
            for stage, figure in stages(day, Path(name, "round"), shards).items():
                found[stage][shards].append(figure)
    print(f"{'shards':16}" + "".join(f"{shards:>16}" for shards in SHARDS))
    for stage, by_shards in found.items():
        middles = [median(by_shards[shards]) for shards in SHARDS]
        print(f"{stage:16}" + "".join(f"{m:9.2f}{m / middles[0]:6.2f}x" for m in middles))
