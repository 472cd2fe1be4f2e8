"""/metrics and /health. Every label has a fixed set of values: no member, series or user's text."""

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

import prometheus_client as prometheus
from prometheus_client import Counter, Gauge, Histogram

from strikebook.history import status
from strikebook.logs import layout
from strikebook.schemas.errors import StrikebookError
from strikebook.support.addresses import address_of, parse_address

LOOK_EVERY_S = 1.0
# Kafka's clients take longer than this to give up, so a look that is so late has failed.
LOGS_SILENT_S = 10.0
STUCK_S = 60.0
# Both hold the service's name. The Prometheus Operator overwrites `service` with Kubernetes' own.
_SERVICE = ("strikebook_service", "service")
_BUCKETS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30)


class Monitor:
    def __init__(self, folder: Path, trips: Iterable[str]) -> None:
        self._pulses: dict[tuple[threading.Thread, str], tuple[float, str]] = {}
        self.positions: dict[tuple[str, int], int] = {}
        self._folder = folder
        self._looked = (time.monotonic(), "starting")
        self.registry = prometheus.CollectorRegistry()
        add = self._add
        self.commands = add(Counter, "commands", "Commands that this process matched.", "shard")
        self.events = add(
            Counter, "events", "Events written, loaded or sent on.", *_SERVICE, "shard"
        )
        self.rejects = add(Counter, "rejects", "The matcher's rejects.", "rule")
        self.trips = add(Counter, "risk_trips", "Protections that were set off.", "event")
        self.lag = add(
            Gauge, "lag", "The matcher's in commands, others' in events.", *_SERVICE, "shard"
        )
        self.commit_seconds = add(
            Histogram, "commit_seconds", "A durable write's time.", *_SERVICE, buckets=_BUCKETS
        )
        self.leader = add(Gauge, "leader", "1 while this process leads the shard.", "shard")
        self.clients = add(Gauge, "connected_clients", "FIX clients that are logged on.")
        self.members = add(Gauge, "connected_members", "Members that have one logged on.")
        self.unanswered = add(Gauge, "gateway_unanswered", "Commands that await the matcher.")
        self.refusals = add(Counter, "gateway_refusals", "Orders and requests that it refused.")
        add(Gauge, "healthy", "1 while /health passes.").set_function(lambda: not self.trouble())
        for kind in trips:
            self.trips.labels(kind)  # so that the first trip shows as a rise

    def trouble(self) -> str:
        """Returns why the service cannot do its work, if it cannot."""
        now, (looked, trouble) = time.monotonic(), self._looked
        if trouble or now - looked > LOGS_SILENT_S:
            return trouble or "the logs do not answer"
        pulses = [pulse for (thread, _), pulse in list(self._pulses.items()) if thread.is_alive()]
        for time_of, trouble in pulses:
            if trouble or now - time_of > STUCK_S:
                return trouble or f"it has done nothing for {now - time_of:.0f} seconds"
        return "" if pulses else "starting"

    def count_commit(self, service: str, seconds: float, events: dict[int, int]) -> None:
        self.commit_seconds.labels(service, service).observe(seconds)
        for shard, count in events.items():
            self.events.labels(service, service, shard).inc(count)

    def count_matched(
        self, shard: int, commands: int, rules: dict[str, int], trips: dict[str, int]
    ) -> None:
        self.commands.labels(shard).inc(commands)
        for counter, counts in ((self.rejects, rules), (self.trips, trips)):
            for label, count in counts.items():
                counter.labels(label).inc(count)

    def beat(self, trouble: str, of: str = "") -> None:
        """A thread that hears from a worker has a pulse `of` each of the worker's threads."""
        self._pulses[threading.current_thread(), of] = (time.monotonic(), trouble)

    def set_position(self, service: str, shard: int, position: int) -> None:
        self.positions[service, shard] = position

    def set_leader(self, shard: int, is_leading: bool) -> None:
        self.leader.labels(shard).set(is_leading)

    @contextmanager
    def serving(self, address: str) -> Iterator[str]:
        """Yields the address that it listens on."""
        listener, stop = parse_address("--metrics", address).listener(), threading.Event()
        with _Server(("", 0), _Handler, bind_and_activate=False) as server:
            server.socket.close()
            server.socket, server.monitor = listener, self
            threading.Thread(target=server.serve_forever, args=[0.1], daemon=True).start()
            threading.Thread(target=self._watch_the_logs, args=[stop], daemon=True).start()
            try:
                yield str(address_of(listener))
            finally:
                stop.set()
                server.shutdown()

    def _add(self, kind: Any, name: str, text: str, *labels: str, **options: Any) -> Any:
        return kind(f"strikebook_{name}", text, labels, registry=self.registry, **options)

    def _watch_the_logs(self, stop: threading.Event) -> None:
        """Measure lag in a thread of its own, so that it grows while the service is stuck."""
        shards = layout.open_shards(self._folder)
        while not stop.is_set():
            try:
                written = [status.progress(shard).events for shard in shards]
                for service, number in list(self.positions):
                    log, end = shards[number].commands, written[number]
                    end = log.end() + log.hidden() if service == "matcher" else end
                    lag = max(end - self.positions[service, number], 0)
                    self.lag.labels(service, service, number).set(lag)
                self._looked = (time.monotonic(), "")
            except (StrikebookError, OSError) as error:
                self._looked = (time.monotonic(), str(error))
            stop.wait(LOOK_EVERY_S)
        for shard in shards:
            shard.close()


class _Server(ThreadingHTTPServer):
    monitor: Monitor

    def handle_error(self, request: object, client_address: object) -> None:
        """A scraper that hangs up is no news, and a service's log holds only JSON."""


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = 10

    def do_GET(self) -> None:
        monitor, path = self.server.monitor, self.path.partition("?")[0]
        code, kind, body = 404, "text/plain; charset=utf-8", b"try /metrics or /health\n"
        if path == "/metrics":
            code, body = 200, prometheus.generate_latest(monitor.registry)
            kind = prometheus.CONTENT_TYPE_PLAIN_0_0_4
        elif path == "/health":
            trouble = monitor.trouble()
            code, body = 503 if trouble else 200, f"{trouble or 'ok'}\n".encode()
        self.send_response(code)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Scrapes are not logged."""
