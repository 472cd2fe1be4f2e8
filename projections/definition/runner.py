"""Runs models in steps, and keeps those that are materialized as temporary tables.

Several reports then share each table, and DuckDB plans each step with the true sizes of its inputs.
"""

from typing import TYPE_CHECKING

import duckdb

from strikebook.projections.definition.models import Plan, models

if TYPE_CHECKING:
    import pyarrow


class Runner:
    """The temporary table `asked` must have the days. One runner at a time may use a connection."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self._connection = connection
        self._plan = Plan()
        self._sizes: dict[str, int] = {}

    def query(self, model: str) -> str:
        """Makes the tables that the model needs, and returns a query for its rows."""
        name = self._plan.add(model)
        self._prepare(name)
        return self._plan.query(name, self._sizes)

    def rows(self, model: str, where: str = "true") -> "pyarrow.Table":
        return self._connection.sql(f"FROM ({self.query(model)}) WHERE {where}").to_arrow_table()

    def _prepare(self, name: str) -> None:
        if name in self._sizes or name not in self._plan.steps:
            return
        step = self._plan.steps[name]
        model, inputs = models()[step.model], dict(step.inputs)
        if needed := inputs.get(model.empty_without):
            self._prepare(needed)
        create = f"CREATE OR REPLACE TEMP TABLE {name}"
        if needed and not self._sizes[needed]:
            self._connection.execute(f"{create} ({model.columns})")
            self._sizes[name] = 0
            return
        for source in inputs.values():
            self._prepare(source)
        if model.materialized == "table":
            made = self._connection.execute(f"{create} AS {self._plan.query(name, self._sizes)}")
            [(self._sizes[name],)] = made.fetchall()
