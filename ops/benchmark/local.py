"""`replay` and `run` in a folder, against other engines on the same orders and cancels."""

import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median

from ops.benchmark import exchange_core, flow
from ops.benchmark.harness import print_rates, strikebook, strikebook_json, warm_up

SERIES = 2000
INSTANTS = [f"{hour}:{minute}" for hour in range(10, 16) for minute in ("00", "35")]


def compare(commands: int, rounds: int, plain: bool = False) -> None:
    """`plain` leaves out exchange-core and the simulated day."""
    steps = flow.make_flow(commands)
    seconds: dict[str, list[float]] = defaultdict(list)
    day_seconds: dict[str, list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as name:
        path = flow.write(steps, folder := Path(name))
        java = None if plain else exchange_core.prepare(steps, folder)
        day = folder / "day.jsonl"
        if not plain:
            for each in (day, day.with_suffix(".csv")):
                strikebook("simulate", "--commands", commands, "--series", SERIES, "--output", each)
        for shards in (1, 16):
            warm_up(folder, shards)
        for number in range(rounds):
            ledger = folder / f"ledger-{number}"
            peers = {"pyorderbook, bare loop": flow.run_peer(steps)}
            peers |= {"exchange-core, in memory": exchange_core.run(java)} if java else {}
            run_seconds, result = strikebook_json("run", path, "--ledger", ledger)
            for peer, (elapsed, volume) in peers.items():
                if result["contracts"] != volume or result["rejects"]:
                    sys.exit(f"{peer} traded {volume} contracts, but Strikebook gave {result}")
                seconds[peer].append(elapsed)
            seconds["run"].append(run_seconds)
            seconds["replay"].append(strikebook("replay", "--ledger", ledger)[0])
            seconds["replay, one core"].append(strikebook("replay", "--ledger", ledger, cores=1)[0])
            for shards, title in () if plain else ((1, ""), (16, ", 16 shards")):
                ledger = folder / f"day-{number}-{shards}"
                strikebook("init", "--shards", shards, "--ledger", ledger)
                day_seconds[f"run{title}"].append(strikebook("run", day, "--ledger", ledger)[0])
                day_seconds[f"replay{title}"].append(strikebook("replay", "--ledger", ledger)[0])
            if not plain:
                from_csv = ["run", day.with_suffix(".csv"), "--ledger", folder / f"csv-{number}"]
                day_seconds["run, from CSV"].append(strikebook(*from_csv)[0])

        print(f"{commands:,} commands, {result['events']:,} events, {volume:,} contracts on each")
        print_rates(commands, seconds)
        if plain:
            return
        if java is None:
            print("exchange-core did not resolve")
        print(f"a simulated day in {SERIES:,} series, beside the peer on the flow above")
        print_rates(commands, dict([next(iter(seconds.items())), *day_seconds.items()]))
        _questions(folder / "day-0-1", rounds)
        _one_row(path, folder, rounds)


def _one_row(flow_path: Path, folder: Path, rounds: int) -> None:
    with flow_path.open() as file:
        (path := folder / "one.jsonl").write_text(file.readline())
    times = [strikebook("run", path, "--ledger", folder / f"one-{n}")[0] for n in range(5 * rounds)]
    print(f"run of one row into a new ledger: {median(times):.2f} s")


def _questions(ledger: Path, rounds: int) -> None:
    series = strikebook_json("sql", "select mode(series) as s from trades", "--ledger", ledger)[1]
    books = [
        strikebook("book", series[0]["s"], "--at", at, "--ledger", ledger)[0] for at in INSTANTS
    ]
    print(f"book at {len(books)} instants: median {median(books):.2f} s, most {max(books):.2f} s")
    audit = ["report", "compliance", "--date", "2014-06-05", "--format", "csv", "--ledger", ledger]
    print(f"report compliance: {median(strikebook(*audit)[0] for _ in range(rounds)):.2f} s")
    for words in (["--help"], ["status", "--ledger", str(ledger)]):
        print(f"{words[0]}: {median(strikebook(*words)[0] for _ in range(5 * rounds)):.2f} s")
