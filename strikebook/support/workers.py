"""Work on another core. It is only ever a head start: if a worker fails, its caller does the work.

A fork is unsafe beside DuckDB's and Kafka's threads, and multiprocessing's spawn would run the
caller's script again. So a worker is a plain new interpreter.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder
from typing import IO, Any, Generic, NamedTuple, Self, TypeVar, cast

T = TypeVar("T")

MOST_WORKERS = 8
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from strikebook.support.workers import serve; serve()"
)

# In a worker: set once its caller has no more for it.
finishing = threading.Event()
_sending = threading.Lock()


def cores(most: int = MOST_WORKERS) -> int:
    """How many processes may share one job. STRIKEBOOK_CORES=1 starts no worker."""
    wanted = os.environ.get("STRIKEBOOK_CORES", "")
    if wanted.isdecimal():
        return max(int(wanted), 1)
    usable = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    return min(usable or 1, most)


def shared_out(sizes: dict[T, int], least: int, most: int = MOST_WORKERS) -> list[list[T]]:
    """A share for each process. The first is the caller's, and each other is `least` or larger."""
    shares: list[list[T]] = [[] for _ in range(min(cores(most), len(sizes)))]
    totals = [0] * len(shares)
    for job in sorted(sizes, key=sizes.__getitem__, reverse=True):
        lightest = totals.index(min(totals))
        shares[lightest].append(job)
        totals[lightest] += sizes[job]
    others = [share for share, total in zip(shares[1:], totals[1:], strict=True) if total >= least]
    return [[job for job in sizes if not any(job in share for share in others)], *others]


class Worker(Generic[T]):
    """Calls a module's function. The process ends with the `with` block, or with its caller."""

    def __init__(self, function: Callable[..., T], *arguments: Any, files: tuple[int, ...] = ()):
        self._process: subprocess.Popen[bytes] | None = None
        with suppress(OSError):
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                bufsize=0,
                pass_fds=files,
            )
        self._send(pickle.dumps(sys.path) + pickle.dumps((function, arguments)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._process is not None:
            with self._process:
                self._process.kill()

    @property
    def pid(self) -> int | None:
        return None if self._process is None else self._process.pid

    def finish(self) -> None:
        """Set the worker's `finishing`."""
        self._send(b"!")

    def result(self, hear: Callable[..., object] = lambda *news: None) -> T | None:
        """None if the worker failed in any way. Until then, `hear` gets whatever it `tell`s."""
        if self._process is not None and self._process.stdout is not None:
            with open(self._process.stdout.fileno(), "rb", closefd=False) as pipe:
                while (message := _next_message(pipe)) is not None:
                    if not isinstance(message, _News):
                        return cast("T", message)
                    hear(*message.news)
        return None

    def _send(self, data: bytes) -> None:
        if self._process is not None and self._process.stdin is not None:
            with suppress(OSError):
                self._process.stdin.write(data)


class _News(NamedTuple):
    news: tuple[object, ...]


def _next_message(pipe: IO[bytes]) -> object:
    try:
        return pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError):
        return None


def tell(*news: object) -> None:
    """In a worker: sends something to its caller before the result."""
    _send_back(_News(news))


def _send_back(message: object) -> None:
    with _sending:
        sys.stdout.buffer.write(pickle.dumps(message))
        sys.stdout.buffer.flush()


def serve() -> None:
    function, arguments = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_watch_the_caller, daemon=True).start()
    spare_the_collector()
    skip_pandas()
    try:
        _send_back(function(*arguments))
    finally:
        os._exit(0)  # freeing a day's books would only keep the caller waiting


def spare_the_collector() -> None:
    """For our own processes. A book is many small objects, and makes almost no garbage cycles."""
    gc.set_threshold(100_000, 20, 100)


def skip_pandas() -> None:
    """For our own processes. Arrow and DuckDB would spend half a second importing pandas and NumPy.

    Both then look as if they were not installed, which is a state that every library expects.
    """
    sys.meta_path[:] = [_WithoutPandas if each is PathFinder else each for each in sys.meta_path]


class _WithoutPandas(PathFinder):
    @classmethod
    def find_spec(cls, fullname: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        is_skipped = fullname in ("numpy", "pandas")
        return None if is_skipped else super().find_spec(fullname, path, target)


def _watch_the_caller() -> None:
    while sys.stdin.buffer.read(1):
        finishing.set()
    os._exit(1)
