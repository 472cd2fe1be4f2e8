"""What the long-running services share: a log, a monitor, and retries."""

import logging
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from strikebook.logs.base import InterruptedWriteError, UnreachableError
from strikebook.schemas.errors import InputError, InUseError
from strikebook.services import metrics
from strikebook.support.disk import BusyError

# How long a service waits for new records before it looks at its other duties.
WAIT_S = 0.2
RETRY_S = 1.0
# The same cause is logged again after this long, so that a later outage is not silent.
REMIND_S = 60.0

logger = logging.getLogger("strikebook")
logger.addHandler(logging.NullHandler())


def log(event: str, level: int = logging.INFO, **fields: object) -> None:
    logger.log(level, event, extra={"fields": fields})


def stop_on_a_signal(stop: threading.Event) -> None:
    for number in (signal.SIGTERM, signal.SIGINT):
        # The interrupted code may hold the event's own lock, so another thread sets it.
        signal.signal(number, lambda *_: threading.Thread(target=stop.set).start())


@contextmanager
def served(address: str | None, folder: Path, is_a_service: bool = True) -> Iterator[None]:
    """Serve /metrics and /health, if there is an `address`. A process has one monitor at most."""
    if address is None:
        yield
        return
    if not is_a_service:
        raise InputError("--metrics is for a service; give --follow too")
    if metrics.monitor is not None:
        raise InputError("this process serves metrics already, and they cover all of its services")
    from strikebook.services.monitor import Monitor

    monitor = Monitor(folder, [kind.TYPE for kind in metrics.TRIPS])
    with monitor.serving(address) as bound:
        log("serving metrics", metrics=bound)
        metrics.monitor = monitor
        try:
            yield
        finally:
            metrics.monitor = None


def keep_trying(work: Callable[[], None], stop: threading.Event, **fields: object) -> None:
    """Call `work` until `stop` is set, outlasting a broker that is down or a file that is busy."""
    last, logged_at = "", 0.0
    while not stop.is_set():
        try:
            work()
        except (UnreachableError, InterruptedWriteError, BusyError, InUseError) as error:
            metrics.beat(str(error))
            if str(error) != last or time.monotonic() - logged_at >= REMIND_S:
                log("retrying", logging.WARNING, cause=str(error), **fields)
                last, logged_at = str(error), time.monotonic()
            stop.wait(RETRY_S)
