"""Fills the tables that say what each root means, and what corporate actions made of each name.

Actions and terms come late, out of order and corrected, so these tables are made again whenever
anything under them changes. Each row is for a span of loads, so a final day keeps its own.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import duckdb
import pyarrow as pa

from strikebook.projections.building.facts import (
    END,
    NEVER,
    SEQ_BITS,
    Facts,
    Family,
    Given,
    read_facts,
)
from strikebook.projections.building.histories import History
from strikebook.projections.definition import scripts
from strikebook.schemas.values.terms import as_of_notice, as_reported, first_day, terms_on

_Row = dict[str, Any]
_TABLES = ("root_terms", "renames", "adjusted_names", "families")


def record(connection: duckdb.DuckDBPyConnection, after: list[int]) -> None:
    """`after` has each shard's last event that is recorded already."""
    roots = scripts.execute(connection, "facts.new_roots", after=after, least=min(after)).fetchall()
    # An action that is withdrawn must leave no root behind, or a rebuild would differ.
    connection.execute("DELETE FROM state.conventions WHERE is_derived")
    _add_conventions(connection, {root for (root,) in roots}, is_derived=False)
    facts = read_facts(connection)
    if facts is None:
        return
    rows: dict[str, list[_Row]] = defaultdict(list)
    for family in facts.families:
        dates = {each.date for each in family.actions} | {each.visible for each in family.given}
        news = {"dates": sorted(dates), "seqs": sorted(family.turning_points())}
        rows["families"] += [
            {"symbol": symbol, "family": min(family.symbols), **news}
            for symbol in sorted(family.symbols)
        ]
        for since, until in _spans(family, facts):
            for table, row in _rows(family.known_at(since)):
                rows[table].append(row | {"since": since, "until": until})
    _add_conventions(connection, {row["root"] for row in rows["adjusted_names"]}, is_derived=True)
    for table in _TABLES:
        connection.execute(f"DELETE FROM state.{table}")
        _insert(connection, table, rows[table])


def _add_conventions(
    connection: duckdb.DuckDBPyConnection, roots: set[str], is_derived: bool
) -> None:
    if roots:
        roots -= {root for (root,) in scripts.execute(connection, "facts.roots").fetchall()}
        rows = [
            {"root": root, "is_derived": is_derived, **as_reported(root)._asdict()}
            for root in sorted(roots)
        ]
        _insert(connection, "conventions", rows)


def _insert(connection: duckdb.DuckDBPyConnection, table: str, rows: list[_Row]) -> None:
    if rows:
        schema = connection.sql(f"FROM state.{table} LIMIT 0").to_arrow_table().schema
        connection.register("batch", pa.Table.from_pylist(rows, schema))
        connection.execute(f"INSERT INTO state.{table} FROM batch")


def _spans(family: Family, facts: Facts) -> Iterator[tuple[int, int]]:
    """Yields each run of events in which the family's facts stay the same, if a report has one."""
    for since, until in pairwise([*sorted(family.turning_points() | {0}), NEVER]):
        if facts.has_a_report(since, until):
            yield since, until


def _rows(family: Family) -> Iterator[tuple[str, _Row]]:
    history = History(family)
    for root, given in history.given.items():
        for row in _terms_over_time(root, given):
            yield "root_terms", row
    for row in history.renames():
        yield "renames", row
    for row in history.adjusted_names():
        yield "adjusted_names", row


def _terms_over_time(root: str, given: list[Given]) -> Iterator[_Row]:
    """A command counts only in the reports from `visible`, but may be about earlier days."""
    acted = [(each.command, each.terms) for each in given if each.command]
    # An exercise on a shard that had none of the actions goes by its date.
    edges = {(n >> SEQ_BITS) + end << SEQ_BITS for n, _ in acted for end in (0, 1)}
    commands = [*sorted({0, *edges, *(n for n, _ in acted)}), NEVER]
    for known_from, known_until in pairwise([*sorted({each.visible for each in given}), END]):
        known = [each.terms for each in given if each.visible <= known_from]
        starts = sorted({first_day(each) or 0 for each in known} | {0})
        for (first, end), (command, after) in product(pairwise([*starts, END]), pairwise(commands)):
            own = [(n, terms) for n, terms in acted if n >> SEQ_BITS == command >> SEQ_BITS]
            earlier = [terms for n, terms in own if n <= command]
            later = [terms for n, terms in own if n > command]
            date, counted = as_of_notice(first, known, earlier, later)
            in_force = [each for each in counted if (each.date or 0) <= date]
            yield {
                "root": root,
                "known_from": known_from,
                "known_until": known_until,
                "first_date": first,
                "end_date": end,
                "first_command": command,
                "end_command": after,
                "has_symbol": any(each.symbol for each in in_force),
                "has_multiplier": any(each.multiplier for each in in_force),
                "has_shares": any(each.shares is not None for each in in_force),
                **terms_on(date, as_reported(root), counted)._asdict(),
            }
