"""Writes the message classes and their codec from the .avsc files: `make generate`."""

import importlib.util
import subprocess
import sys
from pathlib import Path
from typing import TYPE_CHECKING

ROOT = Path(__file__).resolve().parent.parent

if TYPE_CHECKING:
    from strikebook.schemas import records
else:
    # Importing the package would import the code that this script may be about to repair.
    _spec = importlib.util.spec_from_file_location("records", ROOT / "schemas" / "records.py")
    records = sys.modules["records"] = importlib.util.module_from_spec(_spec)
    _spec.loader.exec_module(records)

PYTHON_TYPES = {"long": "int", "int": "int", "boolean": "bool", "string": "str", "bytes": "bytes"}
OPTIONAL_HELPERS = ("long", "string")
BASES: dict["records.Family", tuple[str, tuple[str, ...]]] = {
    "commands": ("Command", ("time",)),
    "events": ("Event", ("seq", "time", "command_seq")),
    "notes": ("Message", ()),
}
ROW_BASE = ("LoadRow", ("time", "load", "attempt", "line"))
ROW_KINDS = [*records.enums()["LoadKind"]["symbols"], "checks", "unchanged"]
ROW_TYPES = [records.row_types(kind)[0] for kind in ROW_KINDS]
# An order's records share these too, but the matcher holds them in its book's own terms.
NOT_TERMS = (
    "time",
    "venue",
    "series",
    "member",
    "id",
    "account",
    "capacity",
    "side",
    "qty",
    "price",
)
IMPORTS = """
from enum import StrEnum
from typing import ClassVar, Final, final

from librt.strings import BytesWriter
from mypy_extensions import i64, mypyc_attr

from strikebook.schemas import wire
"""


def indent(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines]


def docstring(text: str) -> str:
    """The first sentence, which fits on a line."""
    return f'"""{text.partition(". ")[0].rstrip(".")}."""'


def enum_source(schema: "records.Schema") -> list[str]:
    name, stem = schema["name"], records.snake_case(schema["name"])
    members = [f"{name}.{symbol.upper()}" for symbol in schema["symbols"]]
    lines = [f"class {name}(StrEnum):", f"    {docstring(schema['doc'])}"]
    lines += [f"    {symbol.upper()} = {symbol!r}" for symbol in schema["symbols"]]
    lines += [f"_{stem.upper()}: Final = list({name})"]
    lines += [f"def read_{stem}(reader: wire.Reader) -> {name}:"]
    lines += [f"    return _{stem.upper()}[reader.read_index({len(members)})]"]
    # Compiled, a chain of identity tests beats any look-up.
    lines += [f"def write_{stem}(out: BytesWriter, value: {name}) -> None:"]
    for index, member in enumerate(members):
        lines += [f"    {'elif' if index else 'if'} value is {member}:"]
        lines += [f"        out.append({2 * index})"]
    return lines


def annotation(field: "records.Field") -> str:
    item = f"enums.{field.enum}" if field.enum else PYTHON_TYPES[field.kind]
    value = f"tuple[{item}, ...]" if field.array else item
    return f"{value} | None" if field.nullable else value


def parameter(field: "records.Field") -> str:
    declared = f"{field.name}: {annotation(field)}"
    if field.required:
        return declared
    if field.enum and field.default is not None:
        return f"{declared} = enums.{field.enum}.{field.default.upper()}"
    return f"{declared} = {tuple(field.default) if field.default == [] else field.default!r}"


def write_item(field: "records.Field", value: str) -> str:
    if field.enum:
        return f"enums.write_{records.snake_case(field.enum)}(out, {value})"
    return f"wire.write_{field.kind}(out, {value})"


def write_field(field: "records.Field") -> list[str]:
    value = f"self.{field.name}"
    lines = [write_item(field, value)]
    if field.array:
        item = f"{field.name}_item"
        lines = [f"if {value}:", f"    wire.write_long(out, len({value}))"]
        lines += [f"    for {item} in {value}:", f"        {write_item(field, item)}"]
        lines += ["out.append(0)"]
    if field.nullable and not field.array and field.kind in OPTIONAL_HELPERS:
        return [f"wire.write_optional_{field.kind}(out, {value})"]
    if field.nullable:
        head = [f"if {value} is None:", "    out.append(0)", "else:", "    out.append(2)"]
        lines = head + indent(lines)
    return lines


def read_field(field: "records.Field") -> str:
    if field.nullable and not field.array and field.kind in OPTIONAL_HELPERS:
        return f"reader.read_optional_{field.kind}()"
    if field.array:
        value = f"_read_{field.kind}_array(reader)"
    elif field.enum:
        value = f"enums.read_{records.snake_case(field.enum)}(reader)"
    else:
        value = f"reader.read_{field.kind}()"
    return f"{value} if reader.read_present() else None" if field.nullable else value


def array_reader(kind: str) -> list[str]:
    return [
        f"def _read_{kind}_array(reader: wire.Reader) -> tuple[{PYTHON_TYPES[kind]}, ...]:",
        f"    items: list[{PYTHON_TYPES[kind]}] = []",
        "    while count := reader.read_count():",
        "        for _ in range(count):",
        f"            items.append(reader.read_{kind}())",
        "    return tuple(items)",
    ]


def record_source(record: "records.Record", family: "records.Family") -> list[str]:
    is_row = record.type in ROW_TYPES
    base, inherited = ROW_BASE if is_row else BASES[family]
    parameters = [parameter(field) for field in record.fields]
    if family == "events" or is_row:
        parameters[: len(inherited)] = [f"{name}: int = 0" for name in inherited]
    init = [f"super().__init__({', '.join(inherited)})"] if inherited else []
    init += [f"self.{field.name} = {field.name}" for field in record.fields[len(inherited) :]]
    body = [
        docstring(record.doc),
        f"TYPE: ClassVar[str] = {record.type!r}",
        f"FIELDS: ClassVar[tuple[str, ...]] = {tuple(field.name for field in record.fields)!r}",
        f"def __init__(self, *, {', '.join(parameters)}) -> None:",
        *indent(init),
        "def type_number(self) -> i64:",
        f"    return {record.number}",
        "def write(self, out: BytesWriter) -> None:",
        *indent([line for field in record.fields for line in write_field(field)]),
        "@staticmethod",
        f"def read(reader: wire.Reader) -> {record.name!r}:",
        f"    return {record.name}(",
        *[f"        {field.name}={read_field(field)}," for field in record.fields],
        "    )",
    ]
    if any(field.is_added for field in record.fields):
        body += ["def has_added_fields(self) -> bool:", "    return True"]
    if is_row or record.name == "FileRecord":
        noun = record.name.removeprefix("Load")
        event = f"events.{noun}Loaded" if is_row else "events.RecordFiled"
        copied = ", ".join(f"{field.name}=self.{field.name}" for field in record.fields[1:])
        body += [f"def as_event(self) -> {event}:", f"    return {event}({copied})"]
    head = [
        "@final",
        "@mypyc_attr(acyclic=True, free_list_len=1)",
        f"class {record.name}(wire.{base}):",
    ]
    return head + indent(body)


def family_source(family: "records.Family") -> list[str]:
    members, base = records.records(family), BASES[family][0]
    lines = ["from strikebook.schemas.generated import enums, events"]
    for kind in sorted({field.kind for each in members for field in each.fields if field.array}):
        lines += array_reader(kind)
    for record in members:
        lines += record_source(record, family)
    if family != "notes":
        lines += [f"def read_{base.lower()}(reader: wire.Reader) -> wire.{base}:"]
        lines += ["    number = reader.read_long()"]
        for record in members:
            lines += [f"    if number == {record.number}:"]
            lines += [f"        return {record.name}.read(reader)"]
        lines += ['    raise wire.DecodeError("the type number is unknown")']
    return lines


def named(family: "records.Family", name: str) -> "records.Record":
    return next(each for each in records.records(family) if each.name == name)


def order_terms_source() -> list[str]:
    """A term is a field of the `order` command that a close carries."""
    order, carried = named("commands", "Order"), named("events", "CarriedInterest")
    names = {field.name for field in carried.fields}.difference(NOT_TERMS)
    terms = {field.name: field for field in order.fields if field.name in names}
    body = [
        docstring("An order's terms, which pass unchanged from each of its records to the next")
    ]
    body += ["def __init__(self) -> None:", *[f"    self.{parameter(t)}" for t in terms.values()]]
    for family, record in (("commands", order), ("events", carried)):
        body += [f"def take_terms_of_{record.type}(self, record: {family}.{record.name}) -> None:"]
        body += [f"    self.{name} = record.{name}" for name in terms]
    for record in (named("events", "Accepted"), carried):
        fields = record.fields[len(BASES["events"][1]) :]
        others = ", ".join(parameter(field) for field in fields if field.name not in terms)
        values = ", ".join(f"{f.name}={'self.' * (f.name in terms)}{f.name}" for f in fields)
        body += [f"def as_{record.type}(self, *, {others}) -> events.{record.name}:"]
        body += [f"    return events.{record.name}({values})"]
    imports = "from strikebook.schemas.generated import commands, enums, events"
    return [imports, "class OrderTerms:", *indent(body)]


def tidy(name: str, lines: list[str]) -> str:
    title = docstring("Generated from the .avsc files by ops/generate.py. Do not edit.")
    source = "\n".join([title, IMPORTS, *lines, ""])
    for task in (["check", "--fix-only", "--select=F401,I", "--quiet"], ["format"]):
        command = [
            sys.executable,
            "-m",
            "ruff",
            *task,
            f"--stdin-filename=schemas/generated/{name}.py",
        ]
        done = subprocess.run(
            command, input=source, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True
        )
        source = done.stdout
    return source


def modules() -> dict[Path, str]:
    sources = {"enums": [line for each in records.load("enums") for line in enum_source(each)]}
    sources.update({family: family_source(family) for family in BASES})
    sources["order_terms"] = order_terms_source()
    return {
        ROOT / "schemas" / "generated" / f"{name}.py": tidy(name, lines)
        for name, lines in sources.items()
    }


if __name__ == "__main__":
    for path, text in modules().items():
        path.write_text(text)
