"""Runs the installed program, and prints medians and ratios."""

import json
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

PROGRAM = Path(sys.executable).with_name("strikebook")


def strikebook(*arguments: object, cores: int | str = "") -> tuple[float, str]:
    """Seconds that the whole process took, and what it printed."""
    env, start = os.environ | {"STRIKEBOOK_CORES": str(cores)}, time.perf_counter()
    done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True, env=env)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start, done.stdout


def warm_up(folder: Path, shards: int) -> None:
    """The first ledger with so many shards takes a second more, to cache its empty database."""
    strikebook("init", "--shards", shards, "--ledger", ledger := folder / f"empty-{shards}")
    strikebook("project", "--ledger", ledger)


def on_the_wheel(function: Callable[..., None], *arguments: int) -> None:
    """In the checkout `import strikebook` finds the source, so a new process is needed."""
    script = f"import strikebook, sys; sys.path.append('.'); import {function.__module__} as module"
    sys.stdout.flush()
    call = f"{script}; module.{function.__name__}(*{arguments})"
    subprocess.check_call([sys.executable, "-P", "-c", call])


def strikebook_json(*arguments: object) -> tuple[float, Any]:
    seconds, output = strikebook(*arguments, "--format", "json")
    return seconds, json.loads(output)


def with_peak_memory(*arguments: object) -> tuple[float, int]:
    """Seconds, and the most megabytes that the process and its workers held together."""
    start, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([PROGRAM, *map(str, arguments)], **quiet) as process:  # type: ignore[call-overload]
        while process.poll() is None:
            peak = max(peak, _resident(str(process.pid)))
            time.sleep(0.05)
    if process.returncode:
        sys.exit(f"strikebook {arguments[0]} failed")
    return time.perf_counter() - start, peak >> 20


def _resident(pid: str) -> int:
    """Bytes, from /proc; so 0 on any system but Linux."""
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") + sum(map(_resident, children))


def print_machine() -> None:
    version = strikebook("--version")[1].strip()
    print(f"{version}, Python {platform.python_version()}, {os.cpu_count()} cores")


def print_rates(count: int, seconds: dict[str, list[float]]) -> None:
    """The first entry is the peer, and each ratio is to its median."""
    peer = median(next(iter(seconds.values())))
    print(f"{'':36}{'median s':>9}{'range s':>14}{'per second':>12}{'ratio':>8}")
    for name, times in seconds.items():
        middle, spread = median(times), f"{min(times):.2f}-{max(times):.2f}"
        print(f"{name:36}{middle:9.2f}{spread:>14}{count / middle:12,.0f}{peer / middle:7.2f}x")
