"""Catalogs: the writer schemas of one version's commands or events.

Every batch in a log names its catalog. The generated codec reads the current one; fastavro
resolves any other into it.
"""

import io
import json
from functools import cache, cached_property
from typing import Any, Literal

from strikebook.schemas import entries, records
from strikebook.schemas.records import Schema
from strikebook.schemas.wire import DecodeError

Topic = Literal["commands", "events"]


class Catalog:
    """A union of record schemas, as JSON text. A record's place in it is its type number."""

    def __init__(self, topic: Topic, text: str) -> None:
        self.topic = topic
        self.text = text

    @property
    def is_current(self) -> bool:
        return self is current(self.topic)

    @cached_property
    def union(self) -> list[Schema]:
        union: list[Schema] = json.loads(self.text)
        return union

    def bounds(self, data: bytes) -> list[int]:
        """Where each entry of `data` starts, and where the last one ends."""
        if not self.is_current:
            return self._resolve(data)[1]
        if self.topic == "commands":
            return entries.decode_commands(data)[1]
        return entries.decode_events(data)[1]

    def upgrade(self, data: bytes) -> bytes:
        """The same entries as the current version writes them."""
        return data if self.is_current else self._resolve(data)[0]

    @cached_property
    def _entry_schema(self) -> Any:
        import fastavro

        lead = {"name": "block", "type": ["null"]}
        fields = [lead, {"name": "message", "type": self.union}]
        return fastavro.parse_schema({"type": "record", "name": "Entry", "fields": fields})

    def _resolve(self, data: bytes) -> tuple[bytes, list[int]]:
        import fastavro

        theirs, ours = self._entry_schema, current(self.topic)._entry_schema
        source, target, bounds = io.BytesIO(data), io.BytesIO(), [0]
        while source.tell() < len(data):
            try:
                # Without its name, a record in a union can be written back as another type.
                entry = fastavro.schemaless_reader(source, theirs, ours, return_record_name=True)
                fastavro.schemaless_writer(target, ours, entry, strict=True)
            except Exception as error:  # fastavro has no one error class for bad data
                raise DecodeError("an entry does not resolve to this version's schemas") from error
            bounds.append(source.tell())
        return target.getvalue(), bounds


def inline_enums(schema: Any, enums: dict[str, Schema]) -> Any:
    """Define each enum where it is first used, taking it out of `enums`, so `schema` is whole."""
    if isinstance(schema, str):
        return enums.pop(schema.removeprefix("strikebook."), schema)
    if isinstance(schema, list):
        return [inline_enums(item, enums) for item in schema]
    nested = {key: inline_enums(schema[key], enums) for key in ("type", "fields") if key in schema}
    return {**schema, **nested}


@cache
def current(topic: Topic) -> Catalog:
    union = inline_enums(records.load(topic), dict(records.enums()))
    return Catalog(topic, json.dumps(union, separators=(",", ":")))


@cache
def from_text(topic: Topic, text: str) -> Catalog:
    return current(topic) if text == current(topic).text else Catalog(topic, text)
