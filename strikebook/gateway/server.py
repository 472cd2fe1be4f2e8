"""The gateway's sockets and threads.

One event loop serves every client. Each turn takes what has come from clients and from the logs,
commits once, and only then lets anything out.
"""

import asyncio
import logging
import sqlite3
import threading
import time
from collections import deque
from collections.abc import Callable, Coroutine, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from socket import socket

from strikebook.gateway import store
from strikebook.gateway.config import Config
from strikebook.gateway.connection import LOGOUT_WAIT_S, Connection
from strikebook.gateway.gateway import Gateway
from strikebook.gateway.log_threads import Answers, Follower, Sender
from strikebook.history.checkpoints import Author
from strikebook.logs import layout
from strikebook.schemas.values.times import format_time
from strikebook.services import following
from strikebook.services.checkpointing import Closes
from strikebook.services.supervision import WAIT_S, log
from strikebook.support.addresses import address_of

# Each listed client has one connection. Of the rest, the oldest makes way for a new one.
MOST_NOT_LOGGED_ON = 64
# Beyond this, a client's reports wait on disk. Beyond the most, its connection is dropped.
UNSENT_BYTES, MOST_UNSENT_BYTES = 256 << 10, 4 << 20
# Beyond this, the gateway reads no more from a client until the matcher has caught up.
MOST_UNANSWERED = 256
BYTES_PER_TURN = 16 << 10
BATCHES_AHEAD = 8
TICK_S = 0.05
STOP_WAIT_S = 5.0


def serve(
    folder: Path,
    config: Config,
    infers: bool,
    start: str | None,
    zone: str | None,
    author: Author,
    stop: threading.Event,
) -> None:
    settings = layout.load(folder)
    with ExitStack() as stack:
        own_shards = partial(layout.own_shards, stack, folder, settings)
        database = stack.enter_context(store.opened(folder))
        listener = stack.enter_context(config.address.listener())
        shards, halt = own_shards(), threading.Event()
        gateway = Gateway(database, shards, config.clients, start, zone)
        sender = Sender(own_shards(), infers, halt)
        acceptor = _Acceptor(gateway, config, sender, halt)
        # A folder's lock tells at once of another matcher. On Kafka, to ask would be to depose it.
        standby = settings.kafka is not None
        match = partial(
            following.follow, None, shards, shards, lambda: gateway.timer_time, standby, halt
        )
        jobs: list[Callable[[], object]] = [partial(match, Closes(folder, author)), sender.run]
        for shard, position in zip(own_shards(), gateway.positions, strict=True):
            jobs.append(partial(Follower(shard, *position, halt).run, acceptor.deliver))
        asyncio.run(acceptor.run(listener, jobs, stop))


class _Acceptor:
    def __init__(
        self, gateway: Gateway, config: Config, sender: Sender, halt: threading.Event
    ) -> None:
        self._gateway = gateway
        self._config = config
        self._sender = sender
        self._halt = halt
        self._sockets: dict[Connection, asyncio.StreamWriter] = {}
        self._handshakes: dict[Connection, asyncio.Task[None]] = {}
        self._answers: deque[Answers] = deque()
        self._room_for_answers = threading.Semaphore(BATCHES_AHEAD)
        self._is_wanted = asyncio.Event()  # set when another turn is wanted
        self._has_turned = asyncio.Event()
        self._failure: Exception | None = None

    async def run(
        self, listener: socket, jobs: Sequence[Callable[[], object]], stop: threading.Event
    ) -> None:
        self._loop = asyncio.get_running_loop()
        with ThreadPoolExecutor(len(jobs)) as pool:
            threads = [pool.submit(job) for job in jobs]
            try:
                server = await asyncio.start_server(self._serve_client, sock=listener)
                clock = format_time(self._gateway.clock.now())
                log("listening", address=str(address_of(listener)), clock=clock)
                await self._turn_until(lambda: stop.is_set() or any(t.done() for t in threads))
                server.close()
                await self._wind_down(has_threads=not any(each.done() for each in threads))
            finally:
                self._halt.set()
                for connection, writer in self._sockets.items():
                    if connection not in self._handshakes:
                        writer.transport.abort()
        for thread in threads:
            thread.result()

    def deliver(self, answers: Answers) -> None:
        """A follower calls this from its own thread."""
        while not self._halt.is_set():
            if self._room_for_answers.acquire(timeout=WAIT_S):
                self._answers.append(answers)
                self._loop.call_soon_threadsafe(self._is_wanted.set)
                return

    async def _wind_down(self, has_threads: bool) -> None:
        """Whatever is still unanswered after stopping is in the store, for the next start."""
        for connection in list(self._sockets):
            connection.log_out("the gateway is stopping")
        deadline, unanswered = time.monotonic() + STOP_WAIT_S, self._gateway.outbox.unanswered
        await self._turn_until(
            lambda: (
                time.monotonic() > deadline or not (self._sockets or (unanswered and has_threads))
            )
        )
        self._gateway.commit(is_last=True)

    async def _turn_until(self, is_over: Callable[[], bool]) -> None:
        while True:
            self._is_wanted.clear()
            self._turn()
            if is_over():
                return
            timer = self._loop.call_later(TICK_S, self._is_wanted.set)
            await asyncio.sleep(0)  # the clients have their go, even if more is wanted at once
            await self._is_wanted.wait()
            timer.cancel()

    def _turn(self) -> None:
        if self._failure is not None:
            raise self._failure
        for _ in range(len(self._answers)):
            self._gateway.take(self._answers.popleft())
            self._room_for_answers.release()
        for connection in self._sockets:
            connection.check_timers()
            if connection.send_pending():
                self._is_wanted.set()
        if commands := self._gateway.commit():
            self._sender.queue.put(commands)
        for connection, writer in list(self._sockets.items()):
            self._write(connection, writer)
        self._has_turned.set()

    def _write(self, connection: Connection, writer: asyncio.StreamWriter) -> None:
        if connection.output and not writer.is_closing():
            writer.write(b"".join(connection.output))
        connection.output.clear()
        unsent, had_room = writer.transport.get_write_buffer_size(), connection.room > 0
        connection.room = UNSENT_BYTES - unsent
        if unsent > MOST_UNSENT_BYTES:
            connection.close("it does not read what it is sent")
        if connection.is_closed:
            del self._sockets[connection]
            if handshake := self._handshakes.get(connection):
                handshake.cancel()  # asyncio cannot have the socket closed under it
            elif not writer.is_closing():
                writer.close()
                self._loop.call_later(LOGOUT_WAIT_S, writer.transport.abort)
        if connection.is_closed or (connection.room > 0 and not had_room):
            self._is_wanted.set()

    async def _serve_client(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        peer = ":".join(map(str, (writer.get_extra_info("peername") or ())[:2]))
        connection = Connection(self._gateway.sessions, self._gateway.entry, peer)
        connection.room = UNSENT_BYTES
        unknown = [each for each in self._sockets if each.session is None and not each.is_closed]
        if len(unknown) >= MOST_NOT_LOGGED_ON:
            unknown[0].close("too many connections have not logged on")
        self._sockets[connection] = writer
        cause = "the connection was lost"
        try:
            try:
                if self._config.tls is not None:
                    await self._shake_hands(connection, writer.start_tls(self._config.tls))
                await self._read(connection, reader)
            except OSError as error:
                cause = f"{cause}: {error.strerror or error}"
            except sqlite3.Error:
                raise
            except Exception as error:  # one client's message must not stop the others
                log("failed to handle a message", logging.ERROR, peer=peer, cause=repr(error))
                cause = "an internal error"
            connection.close(cause)
        except sqlite3.Error as error:
            self._failure = error
        except asyncio.CancelledError:
            writer.transport.abort()  # the gateway has stopped, or has given up on the handshake
        self._is_wanted.set()

    async def _shake_hands(self, connection: Connection, tls: Coroutine[None, None, None]) -> None:
        self._handshakes[connection] = asyncio.current_task()  # type: ignore[assignment]
        try:
            await tls
        finally:
            del self._handshakes[connection]

    async def _read(self, connection: Connection, reader: asyncio.StreamReader) -> None:
        counts = self._gateway.outbox.counts
        while data := await reader.read(BYTES_PER_TURN):
            if connection.is_closed or self._failure is not None:
                return
            connection.receive(data)
            self._is_wanted.set()
            self._has_turned.clear()
            await self._has_turned.wait()
            while (session := connection.session) and counts[session.comp_id] > MOST_UNANSWERED:
                if connection.is_closed:
                    return
                connection.note_received()  # the silence is of our own making
                self._has_turned.clear()
                await self._has_turned.wait()
