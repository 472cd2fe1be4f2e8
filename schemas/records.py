"""The .avsc files as plain descriptions, for the generator, the input readers and the tables."""

import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

Family = Literal["commands", "events", "notes"]
Schema = dict[str, Any]

AVRO_FOLDER = Path(__file__).parent / "avro"
_OF_THE_BACK_OFFICE = ("Unload", "UnloadedRoots", "Finalize", "Reread", "Feed", "Acknowledge")
_NOT_INPUT = ("RiskTrip", "Unreadable", "FileRecord", "File", *_OF_THE_BACK_OFFICE)


@dataclass(frozen=True)
class Field:
    """`kind` is a primitive's name, or `enum`; an array has the kind of its items.

    `unit` says what the value means: price, delta, millionths, time, time_of_day, date, ledger_id,
    limit, series, root, symbol or text. It is empty for counts and names.
    """

    name: str
    doc: str
    kind: str
    unit: str
    nullable: bool
    array: bool
    enum: str
    required: bool
    default: Any
    is_added: bool = False

    @property
    def symbols(self) -> list[str]:
        return list(enums()[self.enum]["symbols"]) if self.enum else []


@dataclass(frozen=True)
class Record:
    name: str
    doc: str
    number: int
    fields: tuple[Field, ...]

    @property
    def is_input(self) -> bool:
        """False for the commands that only Strikebook itself writes."""
        return self.name not in _NOT_INPUT and not self.name.startswith("Load")

    @property
    def type(self) -> str:
        """The name that input files and tables use."""
        return snake_case(self.name)


def snake_case(name: str) -> str:
    return re.sub(r"(?<=.)(?=[A-Z])", "_", name).lower()


def row_types(kind: str) -> tuple[str, str]:
    """Returns the types of the command and the event that carry a row of this kind of load."""
    noun = kind.removesuffix("s")
    return f"load_{noun}", f"{noun}_loaded"


def load(name: str) -> list[Schema]:
    schemas: list[Schema] = json.loads((AVRO_FOLDER / f"{name}.avsc").read_bytes())
    return schemas


@cache
def enums() -> dict[str, Schema]:
    return {schema["name"]: schema for schema in load("enums")}


@cache
def records(family: Family) -> tuple[Record, ...]:
    return tuple(
        Record(schema["name"], schema["doc"], number, tuple(map(_field, schema["fields"])))
        for number, schema in enumerate(load(family))
    )


def _field(schema: Schema) -> Field:
    kind, unit = schema["type"], schema.get("unit", "")
    if nullable := isinstance(kind, list):
        _, kind = kind
    if array := isinstance(kind, dict) and kind["type"] == "array":
        kind = kind["items"]
    if isinstance(kind, dict):
        kind, unit = kind["type"], kind["logicalType"]
    enum = kind.partition(".")[2]
    return Field(
        name=schema["name"],
        doc=schema["doc"],
        kind="enum" if enum else kind,
        unit=unit,
        nullable=nullable,
        array=array,
        enum=enum,
        required="default" not in schema,
        default=schema.get("default"),
        is_added="added" in schema,
    )
