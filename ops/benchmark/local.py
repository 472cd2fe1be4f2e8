"""`replay` and `run` in a folder, against pyorderbook on the same orders and cancels."""

import sys
import tempfile
from pathlib import Path

from ops.benchmark import flow
from ops.benchmark.harness import print_rates, strikebook, strikebook_json


def compare(commands: int, rounds: int) -> None:
    steps = flow.make_flow(commands)
    seconds: dict[str, list[float]] = {"pyorderbook, bare loop": [], "replay": [], "run": []}
    peer, replay, run = seconds.values()
    with tempfile.TemporaryDirectory() as folder:
        path = flow.write(steps, Path(folder))
        for number in range(rounds):
            ledger = Path(folder, f"ledger-{number}")
            peer_seconds, volume = flow.run_peer(steps)
            run_seconds, result = strikebook_json("run", path, "--ledger", ledger)
            if result["contracts"] != volume or result["rejects"]:
                sys.exit(f"pyorderbook traded {volume} contracts, but Strikebook gave {result}")
            peer.append(peer_seconds)
            run.append(run_seconds)
            replay.append(strikebook("replay", "--ledger", ledger)[0])
    print(f"{commands:,} commands, {result['events']:,} events, {volume:,} contracts on both")
    print_rates(commands, seconds)
