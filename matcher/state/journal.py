"""The matcher's only output: events, numbered, stamped and encoded."""

from typing import final

from librt.strings import BytesWriter

from strikebook.schemas.entries import write_entry
from strikebook.schemas.wire import Event, Message


class HaltError(Exception):
    """The journal has come to `halt_at`."""


@final
class Journal:
    def __init__(self, seq: int = 0, command_seq: int = 0, now: int = 0) -> None:
        self.seq = seq
        self.command_seq = command_seq
        self.now = now
        self.halt_at = 0  # lets `explain` see the book in the middle of a command
        self.last_with_added_fields = 0  # the last command that had any, or whose events did
        self._out = BytesWriter()

    def record(self, event: Event) -> None:
        self.seq += 1
        if self.seq == self.halt_at:
            raise HaltError
        event.seq = self.seq
        event.time = self.now
        event.command_seq = self.command_seq
        self.note_fields(event)
        write_entry(self._out, event)

    def note_fields(self, message: Message) -> None:
        if message.has_added_fields():
            self.last_with_added_fields = self.command_seq

    def drain(self) -> bytes:
        """The entries recorded since the last call."""
        entries = self._out.getvalue()
        self._out.truncate(0)
        return entries
