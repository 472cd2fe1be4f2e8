"""Running as a service: logs as JSON lines, and a clean stop on a signal."""

import datetime
import json
import logging
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import click

from strikebook.services.supervision import log, logger, stop_on_a_signal
from strikebook.support.version import VERSION

follow_option = click.option(
    "--follow", is_flag=True, help="Keep going until SIGTERM, and log as JSON lines."
)
metrics_option = click.option(
    "--metrics", metavar="HOST:PORT", help="As a service, serve /metrics and /health here."
)


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        time = datetime.datetime.fromtimestamp(record.created, datetime.UTC)
        head = {
            "time": time.isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "event": record.getMessage(),
        }
        return json.dumps(head | getattr(record, "fields", {}))


@contextmanager
def running_as_service() -> Iterator[threading.Event]:
    """Gives the event that SIGTERM and SIGINT set."""
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines())
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    stop = threading.Event()
    stop_on_a_signal(stop)
    warnings.showwarning = lambda message, *_: log("warning", logging.WARNING, cause=str(message))
    log("started", version=VERSION)
    try:
        yield stop
    except Exception as error:
        log("failed", logging.ERROR, cause=str(error))
        raise
    log("stopped")
