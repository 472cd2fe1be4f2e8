"""A simulation of many agents, beside `Market.send` of the very commands that they sent."""

import sys
import time
from collections import defaultdict

from ops.benchmark.harness import on_the_wheel, print_rates
from strikebook import Market, Result, Simulation, agents
from strikebook.producers.streams.writing import row_of
from strikebook.schemas.entries import decode_commands
from strikebook.schemas.values.times import SECOND, format_time, parse_time
from strikebook.schemas.wire import Event

SERIES = [f"XYZ140719{right}000{strike}000" for right in "CP" for strike in (48, 50, 52)]
START = "2014-06-05T09:30"
COMMANDS_A_SECOND = 60  # about what these agents send


class _Overheard(Market):
    entries: list[bytes]

    def _answer(self, entry: bytes, admits: bool) -> list[list[Event]]:
        self.entries.append(entry)
        return super()._answer(entry, admits)


def _simulate(market: Market, seconds: int) -> tuple[float, Result]:
    began, simulation = time.perf_counter(), Simulation(market, seed=1, start=START)
    simulation.add(agents.Maker("FAST", SERIES, size=100), latency="1ms")
    simulation.add(agents.Maker("SLOW", SERIES, size=100), latency="5ms")
    noise = [agents.Noise(f"C{n}", SERIES, rate=0.05) for n in range(1000)]
    informed = [agents.Informed(f"I{n}", SERIES, rate=0.05) for n in range(100)]
    simulation.add(*noise, *informed, latency="10ms", jitter="5ms")
    result = simulation.run(until=format_time(parse_time(START) + seconds * SECOND))
    return time.perf_counter() - began, result


def measure(commands: int, rounds: int) -> None:
    length, overheard = min(commands // COMMANDS_A_SECOND, 23_000), _Overheard(infer=True)
    overheard.entries = []
    sent = _simulate(overheard, length)[1].commands
    rows = list(map(row_of, decode_commands(b"".join(overheard.entries))[0]))
    seconds: dict[str, list[float]] = defaultdict(list)
    for _ in range(rounds):
        market, began = Market(infer=True), time.perf_counter()
        for row in rows:
            market.send(row)
        seconds["Market.send, bare"].append(time.perf_counter() - began)
        elapsed, result = _simulate(Market(infer=True), length)
        seconds["Simulation"].append(elapsed)
        if result.digest != market.digest:
            sys.exit("the digests differ")
    print_rates(sent, seconds)
    rate = result.messages / sorted(seconds["Simulation"])[rounds // 2]
    print(f"With what the agents were told, {result.messages:,} messages: {rate:,.0f} a second")


def compare(commands: int, rounds: int) -> None:
    on_the_wheel(measure, commands, rounds)
