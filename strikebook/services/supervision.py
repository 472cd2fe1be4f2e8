"""What the long-running matcher and projector share."""

import logging
import threading
import time
from collections.abc import Callable

from strikebook.logs.base import InterruptedWriteError, UnreachableError
from strikebook.schemas.errors import InUseError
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
