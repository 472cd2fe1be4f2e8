import sys
import tempfile
from pathlib import Path

import click

from ops.benchmark import flow
from ops.benchmark.harness import print_machine, print_rates, strikebook, strikebook_json
from strikebook.producers.output import write_rows


@click.command()
@click.option("--commands", default=1_000_000, show_default=True)
@click.option("--rounds", default=3, show_default=True)
def main(commands: int, rounds: int) -> None:
    """Time `replay` and `run` against pyorderbook on the same orders and cancels."""
    print_machine()
    steps = flow.make_flow(commands)
    seconds: dict[str, list[float]] = {"pyorderbook, bare loop": [], "replay": [], "run": []}
    peer, replay, run = seconds.values()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "flow.jsonl")
        with path.open("wb") as file:
            write_rows(flow.rows(steps), file, path.name)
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


main()
