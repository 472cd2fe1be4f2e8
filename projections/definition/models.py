"""The SQL models, and the queries that they add up to. sql/README.md says how to write one."""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

SQL_FOLDER = Path(__file__).parent.parent / "sql"

_SETTING = re.compile(r"-- (grain|reads|materialized|empty without|columns): (.*)")
_REFERENCE = re.compile(r"([\w.]+)(?:\((.*?)\))?(?: as (\w+))?")


class Reference(NamedTuple):
    """A model or a table. `swaps` says what to read in place of some of the models under it."""

    name: str
    swaps: dict[str, str]
    alias: str


class Model(NamedTuple):
    sql: str
    grain: str
    reads: list[Reference]
    materialized: str
    empty_without: str
    columns: str


class Step(NamedTuple):
    """A model, and the name of the step that gives each of its inputs."""

    model: str
    inputs: tuple[tuple[str, str], ...]

    def sql(self) -> str:
        # A CTE or a macro for each input would do, but DuckDB then takes seconds to plan a report.
        sql = models()[self.model].sql
        for alias, step in self.inputs:
            table = rf"(FROM|JOIN|,)\s+(?={alias}\b(?!\.))(?:\w+ AS )?"
            sql = re.sub(table, rf"\1 {step} AS ", sql)
        return sql


def references(text: str) -> Iterator[Reference]:
    for name, swaps, alias in _REFERENCE.findall(text):
        yield Reference(name, dict(re.findall(r"(\w+) = (\w+)", swaps)), alias or name)


@cache
def models() -> dict[str, Model]:
    """Returns every model by name, in reading order."""
    paths = sorted(SQL_FOLDER.glob("models/*/*.sql"), key=_place)
    return {path.stem.partition("_")[2]: _parse(path.read_text("utf-8")) for path in paths}


def _place(path: Path) -> tuple[int, str]:
    return int(path.parent.name.partition("_")[0]), path.name


def _parse(text: str) -> Model:
    lines, said = text.splitlines(keepends=True), dict[str, str]()
    while lines[0].startswith("--"):
        if setting := _SETTING.match(lines.pop(0)):
            said[setting[1]] = f"{said.get(setting[1], '')} {setting[2]}".strip()
    optional = (said.get(name, "") for name in ("materialized", "empty without", "columns"))
    reads = list(references(said.get("reads", "")))
    return Model("".join(lines), said["grain"], reads, *optional)


class Plan:
    """The steps of some models. A model is one step, however many read it with the same inputs."""

    def __init__(self) -> None:
        self.steps: dict[str, Step] = {}
        self._names: dict[tuple[Step, str], str] = {}
        self._added: dict[tuple[object, ...], str] = {}

    def add(self, text: str) -> str:
        """Returns the name of the step for a reference."""
        return self._add(next(references(text)), {}, "")

    def _add(self, reference: Reference, swapped: Mapping[str, str], reader: str) -> str:
        name, swaps, _ = reference
        for old, new in swaps.items():
            if old == new:
                swapped = {each: step for each, step in swapped.items() if each != old}
            else:
                swapped = {**swapped, old: self._add(Reference(new, {}, new), swapped, "")}
        if name in swapped or name not in models():
            return swapped.get(name, name)  # the caller supplies what is no model
        # DuckDB materializes a step that has two readers, so here each gets its own.
        reader = reader if models()[name].materialized == "never" else ""
        if (key := (name, reader, *swapped.items())) not in self._added:
            reads = (each for each in models()[name].reads if "." not in each.name)
            step = Step(name, tuple((r.alias, self._add(r, swapped, reader + name)) for r in reads))
            self._added[key] = self._names.setdefault((step, reader), f"{name}_{len(self._names)}")
            self.steps[self._added[key]] = step
        return self._added[key]

    def query(self, name: str, stored: Collection[str] = ()) -> str:
        """Returns a query for a step's rows. `stored` names the steps that are tables already."""
        needed, ctes = {name}, list[str]()
        for each, step in reversed(self.steps.items()):
            if each in needed and each not in stored:
                needed.update(source for _, source in step.inputs)
                ctes.insert(0, f"{each} AS ({step.sql()})")
        return f"WITH {', '.join(ctes)} FROM {name}" if ctes else f"FROM {name}"


def expanded(sql: str) -> str:
    """Puts each `{{ model }}` in as text, which DuckDB need not parse whenever the file opens."""

    def subquery(found: re.Match[str]) -> str:
        plan = Plan()
        return "query('{}')".format(plan.query(plan.add(found[1])).replace("'", "''"))

    return re.sub(r"\{\{ (.*?) \}\}", subquery, sql)
