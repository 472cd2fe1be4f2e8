"""Catalogs: the writer schemas of one version's commands or events.

Every batch in a log names its catalog. The generated codec reads the current one. An older one
lacks only later records, fields and enum symbols, so `upgrading` adds the fields' defaults.
"""

import io
import json
from collections.abc import Collection, Iterator
from functools import cache, cached_property
from itertools import zip_longest
from typing import Any, Literal

from strikebook.schemas import entries, records, upgrading
from strikebook.schemas.errors import LedgerError
from strikebook.schemas.records import Schema
from strikebook.schemas.upgrading import Upgrader

Topic = Literal["commands", "events"]

_KINDS = {
    "long": upgrading.LONG,
    "int": upgrading.LONG,
    "string": upgrading.TEXT,
    "bytes": upgrading.TEXT,
    "boolean": upgrading.BOOLEAN,
}


class Catalog:
    """A union of record schemas. A record's place in it is its type number."""

    def __init__(self, topic: Topic, union: list[Schema]) -> None:
        self.topic = topic
        self.union = union

    @property
    def is_current(self) -> bool:
        return self is current(self.topic)

    @cached_property
    def is_native(self) -> bool:
        """Whether the catalog's entries are, byte for byte, what this version would write."""
        ours = current(self.topic).union[: len(self.union)]
        return self.is_current or _without_docs(self.union) == _without_docs(ours)

    @cached_property
    def without_docs(self) -> "Catalog":
        return from_union(self.topic, _without_docs(self.union))

    def fingerprints(self) -> list[bytes]:
        """Each record's CRC-64-AVRO, as Avro's single-object encoding writes it."""
        from fastavro.schema import fingerprint, to_parsing_canonical_form

        enums: dict[str, Schema] = {}
        alone = [inline_enums(each, dict(enums)) for each in _lift_enums(self.union, enums)]
        forms = [to_parsing_canonical_form(schema) for schema in alone]
        return [bytes.fromhex(fingerprint(form, "CRC-64-AVRO")) for form in forms]

    def bounds(self, data: bytes) -> list[int]:
        """Where each entry of `data` starts, and where the last one ends."""
        if not self.is_native:
            return self._upgrader.bounds(data)
        if self.topic == "commands":
            return entries.decode_commands(data)[1]
        return entries.decode_events(data)[1]

    def unchecked_bounds(self, data: bytes) -> list[int]:
        """Like `bounds`, but faster, for entries that are known to decode."""
        return self._upgrader.bounds(data)

    def only(self, data: bytes, names: Collection[str]) -> bytes:
        """The entries of the records with these names. The others are not decoded."""
        return self._upgrader.only(data, bytes(each["name"] in names for each in self.union))

    def upgrade(self, data: bytes) -> bytes:
        """The same entries as the current version writes them."""
        return data if self.is_native else self._upgrader.upgrade(data)

    def hashed(self, data: bytes) -> bytes:
        """The same entries as the hash chain covers them, which no added field's default alters."""
        first, added = self._split_layouts
        return upgrading.as_hashed(data, first, added) if added else data

    @cached_property
    def _split_layouts(self) -> tuple[list[bytes], list[bytes]]:
        """Each record's layout before its added fields, and from them. Empty if none has any."""
        enums: dict[str, Schema] = {}
        first, added = [], []
        for old, new in zip(_lift_enums(self.union, enums), records.load(self.topic), strict=False):
            count = sum("added" not in field for field in new["fields"])
            first.append(_layouts(old["fields"][:count], enums))
            added.append(_layouts(old["fields"][count:], enums))
        return (first, added) if any(added) else ([], [])

    @cached_property
    def _upgrader(self) -> Upgrader:
        enums: dict[str, Schema] = {}
        theirs, ours = _lift_enums(self.union, enums), records.load(self.topic)
        # Reading on would drop a field that this version does not know, and so misread an order.
        if unknown := next(_unknown(theirs, enums, ours), None):
            raise LedgerError(
                f"a newer version of Strikebook wrote to this ledger; this one lacks {unknown}"
            )
        layouts, additions = [], []
        for old, new in zip(theirs, ours, strict=False):
            layouts.append(_layouts(old["fields"], enums))
            additions.append(_defaults(new["fields"][len(old["fields"]) :]))
        return Upgrader(layouts, additions)


def _unknown(theirs: list[Schema], enums: dict[str, Schema], ours: list[Schema]) -> Iterator[str]:
    """What another version's schemas have, and ours do not have in the same place."""
    for name, schema in enums.items():
        known = records.enums().get(name, {"symbols": []})["symbols"]
        for symbol, own in zip_longest(schema["symbols"], known):
            if symbol not in (None, own):
                yield symbol.replace("_", " ") if name == "EditionName" else f"{name}.{symbol}"
    for old, new in zip_longest(theirs, ours[: len(theirs)]):
        if new is None or new["name"] != old["name"]:
            yield old["name"]
            return
        for field, own in zip_longest(old["fields"], new["fields"][: len(old["fields"])]):
            if own is None or (own["name"], own["type"]) != (field["name"], field["type"]):
                yield f"{old['name']}.{field['name']}"


def layout_of(topic: Topic, number: int, count: int) -> bytes:
    """Describes a current record's first fields, for `upgrading.skip_fields`."""
    return _layouts(_schemas(topic)[number]["fields"][:count], records.enums())


@cache
def _schemas(topic: Topic) -> list[Schema]:
    return records.load(topic)


def _layouts(fields: list[Schema], enums: dict[str, Schema]) -> bytes:
    return b"".join(_layout(field["type"], enums) for field in fields)


def _layout(kind: Any, enums: dict[str, Schema], flags: int = 0) -> bytes:
    if isinstance(kind, list):
        return _layout(kind[1], enums, flags | upgrading.NULLABLE)
    if isinstance(kind, dict):
        is_array = kind["type"] == "array"
        inner = kind["items"] if is_array else kind["type"]
        return _layout(inner, enums, flags | (upgrading.ARRAY if is_array else 0))
    if kind in _KINDS:
        return bytes([_KINDS[kind] | flags])
    return bytes([upgrading.ENUM | flags, len(enums[kind.removeprefix("strikebook.")]["symbols"])])


def _defaults(fields: list[Schema]) -> bytes:
    if not fields:
        return b""
    import fastavro

    record = {"type": "record", "name": "Added", "fields": fields}
    schema = fastavro.parse_schema(inline_enums(record, dict(records.enums())))
    fastavro.schemaless_writer(encoded := io.BytesIO(), schema, {})
    return encoded.getvalue()


def inline_enums(schema: Any, enums: dict[str, Schema]) -> Any:
    """Define each enum where it is first used, taking it out of `enums`, so `schema` is whole."""
    if isinstance(schema, str):
        return enums.pop(schema.removeprefix("strikebook."), schema)
    if isinstance(schema, list):
        return [inline_enums(item, enums) for item in schema]
    nested = {key: inline_enums(schema[key], enums) for key in ("type", "fields") if key in schema}
    return {**schema, **nested}


def _lift_enums(schema: Any, enums: dict[str, Schema]) -> Any:
    """Leaves only each enum's name in `schema`, and puts its definition in `enums`."""
    if isinstance(schema, str):
        return schema
    if isinstance(schema, list):
        return [_lift_enums(item, enums) for item in schema]
    if schema["type"] == "enum":
        enums[schema["name"]] = schema
        return f"strikebook.{schema['name']}"
    nested = {key: _lift_enums(schema[key], enums) for key in ("type", "fields") if key in schema}
    return {**schema, **nested}


def _without_docs(schema: Any) -> Any:
    if isinstance(schema, list):
        return [_without_docs(item) for item in schema]
    if isinstance(schema, dict):
        return {key: _without_docs(value) for key, value in schema.items() if key != "doc"}
    return schema


_catalogs: dict[tuple[Topic, str], Catalog] = {}


def from_union(topic: Topic, union: list[Schema]) -> Catalog:
    """The one catalog with these schemas, so that catalogs compare by identity."""
    return _catalogs.setdefault((topic, json.dumps(union)), Catalog(topic, union))


@cache
def current(topic: Topic) -> Catalog:
    return from_union(topic, inline_enums(records.load(topic), dict(records.enums())))
