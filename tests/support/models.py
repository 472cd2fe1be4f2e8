"""Runs one SQL model alone, on rows that are written as a table of text.

Cells are parted by `|`. An empty cell is NULL, and so is a column that is left out. A list is
written as `[1, 2]`, and a struct as `{a: 1}`. CALL and PUT stand for two series of XYZ.
"""

import re
from functools import cache

import duckdb

from strikebook.projections.definition import schema
from strikebook.projections.definition.models import Plan, models
from support.rows import CALL, PUT

# What a model's caller supplies.
SUPPLIED = {
    "asked": "date DATE, restated BOOLEAN",
    "named": "date DATE, as_of DATE, command BIGINT, series VARCHAR",
    "chosen": "account VARCHAR",
    "moves": "account VARCHAR, series VARCHAR, qty BIGINT, as_of DATE, source VARCHAR, "
    "first_date DATE, end_date DATE",
}
WORDS = {
    "CALL": CALL,
    "PUT": PUT,
    "ALL": str(schema.EVERYTHING),
    "NEVER": str(schema.EVERYTHING + 1),
}


@cache
def whole():
    """An empty ledger's database, which gives the type of each input."""
    connection = duckdb.connect()
    connection.execute(schema.definition())
    for name, columns in SUPPLIED.items():
        connection.execute(f"CREATE TABLE {name} ({columns})")
    return connection


@cache
def bare():
    """A database with the macros and no tables, so a model can read only what it declares."""
    connection = duckdb.connect()
    connection.execute("SET TimeZone = 'UTC'; CREATE SCHEMA state; CREATE SCHEMA log")
    for statement in connection.extract_statements(schema.definition()):
        if "CREATE MACRO" in statement.query and "AS TABLE" not in statement.query:
            connection.execute(statement)
    return connection


@cache
def columns_of(model):
    """For each table that the model reads, the type of each column."""
    plan = Plan()
    steps = dict(plan.steps[plan.add(model)].inputs)
    found = {}
    for each in models()[model].reads:
        query = plan.query(steps.get(each.alias, each.name))
        found[each.alias] = {c: t for c, t, *_ in whole().execute(f"DESCRIBE {query}").fetchall()}
    return found


def as_query(text, types):
    text = re.sub(r"\b(CALL|PUT|ALL|NEVER)\b", lambda word: WORDS[word[0]], text)
    header, *rows = [[c.strip() for c in line.split("|")] for line in text.strip().splitlines()]
    assert all(len(row) == len(header) for row in rows), text
    casts = ", ".join(
        f'unnest(${n + 1}::VARCHAR[])::{types[c]} AS "{c}"' for n, c in enumerate(header)
    )
    return header, f"SELECT {casts}", [[row[n] or None for row in rows] for n in range(len(header))]


def alike(text, **columns):
    """The table, with some more columns in which all of its rows agree."""
    header, *rows = text.strip().splitlines()
    lines = [[header, *columns], *([row, *map(str, columns.values())] for row in rows)]
    return "\n".join("|".join(line) for line in lines)


def check(model, gives, ordered=False, **inputs):
    """The model gives just those rows, in the columns that `gives` names.

    An input is named as the model reads it, with `_` for the dot. One that is left out is empty.
    The rows of a model that leave out their day are about that of the first cutoff.
    """
    connection = bare()
    day = re.search(r"\d{4}-\d\d-\d\d|$", inputs.get("cutoffs", ""))[0] or "2014-06-05"
    about_the_day = {"date": day, "period_start": "-infinity", "period_end": "infinity"}
    connection.begin()
    try:
        for table, types in columns_of(model).items():
            columns = ", ".join(f'"{name}" {type}' for name, type in types.items())
            connection.execute(f"CREATE TABLE {table} ({columns})")
            if (text := inputs.pop(table.replace(".", "_"), None)) is not None:
                named = as_query(text, types)[0]
                left_out = (c for c in about_the_day if c in types and c not in named)
                more = {} if "." in table else {c: about_the_day[c] for c in left_out}
                _, query, values = as_query(alike(text, **more), types)
                connection.execute(f"INSERT INTO {table} BY NAME {query}", values)
        assert not inputs, f"{model} does not read {list(inputs)}"
        connection.execute(f"CREATE TABLE result AS {models()[model].sql}")
        types = {c: t for c, t, *_ in connection.execute("DESCRIBE result").fetchall()}
        header, query, values = as_query(gives, types)
        as_text = ", ".join(f'"{name}"::VARCHAR' for name in header)
        found = connection.execute(f"SELECT {as_text} FROM result").fetchall()
        wanted = connection.execute(f"SELECT {as_text} FROM ({query})", values).fetchall()
        assert (
            (found == wanted) if ordered else (sorted(found, key=str) == sorted(wanted, key=str))
        ), found
    finally:
        connection.rollback()
