"""Time and memory on a flow ten times as long, and a restart at its end."""

import json
import shutil
import tempfile
from pathlib import Path
from statistics import median

from ops.benchmark import flow
from ops.benchmark.harness import strikebook, with_peak_memory

TIMES = 10


def compare(commands: int, rounds: int) -> None:
    steps = flow.make_flow(commands, ends_empty=True)
    figures = {}
    with tempfile.TemporaryDirectory() as name:
        ledger = Path(name, "ledger")
        for times in (1, TIMES):
            shutil.rmtree(ledger, ignore_errors=True)
            path = flow.write(steps, Path(name), times)
            figures["run", times] = with_peak_memory("run", path, "--ledger", ledger)
            figures["replay", times] = with_peak_memory("replay", "--ledger", ledger)
        restarts = [_restart(ledger, number) for number in range(rounds)]
    for work in ("run", "replay"):
        (seconds, memory), (longer, larger) = figures[work, 1], figures[work, TIMES]
        print(
            f"{work:7}{seconds:6.1f} s and {memory} MB; {TIMES} times as long: {longer:.1f} s "
            f"({longer / seconds:.1f}x) and {larger} MB ({larger / max(memory, 1):.2f}x)"
        )
    print(f"submit and match one more command: {median(restarts):.2f} s")


def _restart(ledger: Path, number: int) -> float:
    path = ledger.with_name("one.jsonl")
    path.write_text(json.dumps({"type": "tick", "time": f"2014-06-05T15:59:00.{number}1"}))
    return sum(strikebook(*words, "--ledger", ledger)[0] for words in (["submit", path], ["match"]))
