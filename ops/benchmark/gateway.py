"""Orders through the FIX gateway, beside a server that only sends each one back."""

import asyncio
import json
import socket
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from statistics import median, quantiles

from ops.benchmark.harness import PROGRAM, strikebook
from strikebook.producers.fix.messages import SOH, framed, timestamp

ONE_AT_A_TIME = 2000
WINDOW = 200


@contextmanager
def _served(*command: object) -> Iterator[socket.socket]:
    with subprocess.Popen(list(map(str, command)), stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr is not None
            started = next(each for each in map(json.loads, server.stderr) if "address" in each)
            host, _, port = started["address"].partition(":")
            with socket.create_connection((host, int(port))) as connection:
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                yield connection
        finally:
            server.terminate()


def _message(number: int, kind: str, body: str) -> bytes:
    now = timestamp(time.time_ns())
    head = f"35={kind}|34={number}|49=A|56=ISE|52={now}|{f'60={now}|' * (kind == 'D')}"
    return framed(f"{head}{body}|".replace("|", SOH))


def _order(number: int) -> bytes:
    """Every second one fills against the one before."""
    series = "55=XYZ|167=OPT|541=20140719|201=1|202=50"
    terms = f"54={1 + number % 2}|38=1|40=2|44=1.10|77=O|204=1"
    return _message(number, "D", f"11={number}|21=1|{series}|{terms}")


def _trade(connection: socket.socket, ack: bytes, numbers: range, window: int) -> list[float]:
    """Keep `window` orders unacknowledged. Returns the time at which each batch of them went."""
    sent, acknowledged, rest, times = 0, 0, b"", []
    while acknowledged < len(numbers):
        if batch := numbers[sent : acknowledged + window]:
            times.append(time.perf_counter())
            connection.sendall(b"".join(map(_order, batch)))
            sent += len(batch)
        if not (data := connection.recv(1 << 20)):
            sys.exit("the server closed the connection")
        data = rest + data
        acknowledged, rest = acknowledged + data.count(ack), data[1 - len(ack) :]
    return [*times, time.perf_counter()]


def _measure(connection: socket.socket, ack: bytes, orders: int) -> tuple[float, float, float]:
    connection.sendall(_message(1, "A", "98=0|108=30"))
    first, second, third = 102, 102 + ONE_AT_A_TIME, 102 + ONE_AT_A_TIME + orders
    _trade(connection, ack, range(2, first), 1)
    times = _trade(connection, ack, range(first, second), 1)
    waits = [1000 * (later - earlier) for earlier, later in pairwise(times)]
    times = _trade(connection, ack, range(second, third), WINDOW)
    return orders / (times[-1] - times[0]), median(waits), quantiles(waits, n=100)[-1]


def compare(orders: int, rounds: int) -> None:
    results: dict[str, list[tuple[float, float, float]]] = defaultdict(list)
    for _ in range(rounds):
        with _served(sys.executable, "-m", __name__) as connection:
            results["bare echo server"].append(_measure(connection, b"\x0135=D\x01", orders))
        with tempfile.TemporaryDirectory() as folder:
            flags = ["--client", "A=EAM1", "--listen", 0, "--infer", "--clock", "2014-06-05T10:00"]
            with _served(PROGRAM, "gateway", "--ledger", folder, *flags) as connection:
                results["gateway"].append(_measure(connection, b"\x01150=0\x01", orders))
            strikebook("replay", "--ledger", folder)
    print(f"{'':20}{'orders a second':>16}{'ratio':>8}{'median ms':>11}{'99th ms':>9}")
    peer = median(rate for rate, _, _ in results["bare echo server"])
    for name, found in results.items():
        rate, middle, slow = map(median, zip(*found, strict=True))
        print(f"{name:20}{rate:16,.0f}{rate / peer:7.3f}x{middle:11.2f}{slow:9.2f}")


async def _echo() -> None:
    async def answer(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        while data := await reader.read(1 << 16):
            writer.write(data)

    server = await asyncio.start_server(answer, "127.0.0.1", 0)
    port = server.sockets[0].getsockname()[1]
    print(json.dumps({"address": f"127.0.0.1:{port}"}), file=sys.stderr, flush=True)
    await server.serve_forever()


if __name__ == "__main__":
    asyncio.run(_echo())
