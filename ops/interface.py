"""The reference pages for the command line and for Python, from their own help and docstrings."""

import dataclasses
import inspect
import re
from collections.abc import Iterator
from typing import Any, get_args

import click

import strikebook
from strikebook.cli import main
from strikebook.cli.options import ledger_option

_WIDTH = 100
_MODULES = re.compile(r"\b(?:strikebook|collections|typing)(?:\.[a-z_]+)*\.(?=[A-Z])")
_SHARED = {each.name for each in click.command()(ledger_option(lambda: None)).params}


def commands(command: click.Command = main, name: str = "strikebook") -> Iterator[str]:
    context = click.Context(command, info_name=name)
    if isinstance(command, click.Group):
        for each in command.list_commands(context):
            found = command.get_command(context, each)
            assert found is not None
            yield from commands(found, f"{name} {each}")
        return
    usage = " ".join(" ".join([name, *command.collect_usage_pieces(context)]).split())
    yield f"## {name.removeprefix('strikebook ')}\n\n`{usage}`"
    yield inspect.cleandoc(command.help or "")
    own = (each for each in command.params if isinstance(each, click.Option))
    own = (each for each in own if each.name not in _SHARED)
    if options := [record for each in own if (record := each.get_help_record(context))]:
        rows = (f"| `{flag}` | {' '.join(text.split())} |" for flag, text in _piped(options))
        yield "\n".join(["| Option | Meaning |", "| --- | --- |", *rows])


def _piped(options: list[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    return ((flag.replace("|", "\\|"), text) for flag, text in options)


def classes() -> Iterator[str]:
    found = [getattr(strikebook, name) for name in strikebook.__all__ if name[0] != "_"]
    functions = list(filter(inspect.isfunction, found))
    found = list(filter(inspect.isclass, found))
    entrances = [strikebook.Ledger, strikebook.Market, strikebook.Simulation, strikebook.Agent]
    for each in entrances + [e for e in found if e not in entrances and not _is_raised(e)]:
        yield f"## {each.__name__}\n\n{inspect.getdoc(each)}"
        if each in entrances[1:]:
            yield _signature(each.__name__, each)
        if dataclasses.is_dataclass(each) or issubclass(each, tuple):
            fields = inspect.signature(each).parameters.values()
            yield "\n".join(f"- `{_plain(str(field).partition(' = ')[0])}`" for field in fields)
            continue
        for name, member in vars(each).items():
            is_method = inspect.isfunction(member) or isinstance(member, classmethod)
            if not name.startswith("_") and (is_method or isinstance(member, property)):
                yield f"### {each.__name__}.{name}"
                if is_method:
                    yield _signature(name, getattr(each, name))
                yield from filter(None, [inspect.getdoc(getattr(each, name))])
    stock = {
        f"agents.{name}": getattr(strikebook.agents, name) for name in strikebook.agents.__all__
    }
    for name, each in (stock | {each.__name__: each for each in functions}).items():
        yield f"## {name}\n\n{inspect.getdoc(each)}\n\n{_signature(name, each)}"
    raised = filter(_is_raised, found)
    rows = (f"| `{e.__name__}` | `{e.__base__.__name__}` | {e.__doc__} |" for e in raised)
    yield "## Errors and warnings"
    yield "\n".join(["| Name | Is a | Meaning |", "| --- | --- | --- |", *rows])


def _is_raised(kind: type) -> bool:
    return issubclass(kind, Exception)


def _signature(name: str, function: Any) -> str:
    signature = inspect.signature(function)
    parts = []
    for each in signature.parameters.values():
        if each.kind is each.KEYWORD_ONLY and "*" not in parts:
            parts.append("*")
        if each.kind is each.VAR_KEYWORD and (keywords := get_args(each.annotation)):
            parts += ["*"] * ("*" not in parts) + list(_keywords(keywords[0]))
        elif each.name != "self":
            parts.append(_plain(str(each)))
    has_result = signature.return_annotation is not signature.empty and not isinstance(
        function, type
    )
    result = _plain(f" -> {inspect.formatannotation(signature.return_annotation)}") * has_result
    line = f"{name}({', '.join(parts)}){result}"
    if len(line) > _WIDTH:
        line = "\n".join([f"{name}(", *(f"    {part}," for part in parts), f"){result}"])
    return f"```text\n{line}\n```"


def _keywords(options: type) -> Iterator[str]:
    """The keywords that a TypedDict stands for. Each is off or unset unless it is given."""
    for name, kind in options.__annotations__.items():
        text = inspect.formatannotation(kind)
        text = re.sub(r"Optional\[(.*)]", r"\1 | None", text)
        yield f"{name}: {text} = {False if kind is bool else None}"


def _plain(text: str) -> str:
    """Without the quotes of a type that is imported late, or the paths of our own modules."""
    kind, equals, default = text.partition(" = ")
    kind = kind.replace("'", "").replace("pyarrow.lib.", "pyarrow.")
    kind = re.sub(r"Callable\[\[str, int\].*", "Meter", kind)
    default = re.sub(r"<function (\w+) .*", r"\1", default)
    return _MODULES.sub("", kind) + equals + default
