"""The matcher's only output: events, numbered, stamped and encoded."""

from typing import final

from librt.strings import BytesWriter

from strikebook.schemas.entries import write_entry
from strikebook.schemas.wire import Event


@final
class Journal:
    def __init__(self, seq: int = 0, command_seq: int = 0, now: int = 0) -> None:
        self.seq = seq
        self.command_seq = command_seq
        self.now = now
        self._out = BytesWriter()

    def record(self, event: Event) -> None:
        self.seq += 1
        event.seq = self.seq
        event.time = self.now
        event.command_seq = self.command_seq
        write_entry(self._out, event)

    def drain(self) -> bytes:
        """The entries recorded since the last call."""
        entries = self._out.getvalue()
        self._out.truncate(0)
        return entries
