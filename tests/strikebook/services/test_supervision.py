"""The loop that keeps a service going, on a clock that the test moves."""

import threading
from types import SimpleNamespace

from strikebook.logs.base import UnreachableError
from strikebook.services import supervision


def test_a_cause_is_logged_when_it_is_new_and_then_once_a_minute(monkeypatch):
    failures = [(0, "down"), (1, "down"), (2, "busy"), (61, "busy"), (62, "busy"), (9000, "busy")]
    now, logged, stop = [0], [], threading.Event()

    def work():
        if not failures:
            return stop.set()
        now[0], cause = failures.pop(0)
        raise UnreachableError(cause)

    monkeypatch.setattr(supervision, "RETRY_S", 0)
    monkeypatch.setattr(supervision, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(supervision, "log", lambda *_, cause: logged.append((now[0], cause)))
    supervision.keep_trying(work, stop)
    assert logged == [(0, "down"), (2, "busy"), (62, "busy"), (9000, "busy")]
