"""Every name that a user's program can depend on, a line each."""

import dataclasses
import inspect

import click

import strikebook
from strikebook.cli import main
from strikebook.schemas.records import records

DATE = "2014-06-05"


def surface(ledger, scratch):
    """`ledger` must have a closed day on DATE, and a trade."""
    return {*_commands(main, "strikebook"), *_python(), *_inputs(), *_columns(ledger, scratch)}


def _commands(command, path):
    yield f"command {path}"
    for parameter in command.params:
        for name in parameter.opts if isinstance(parameter, click.Option) else ():
            yield f"command {path} {name}"
            yield from (
                f"command {path} {name} {c}" for c in getattr(parameter.type, "choices", ())
            )
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from _commands(command.get_command(context, name), f"{path} {name}")


def _python():
    for name in strikebook.__all__:
        yield f"python {name}"
        if dataclasses.is_dataclass(value := getattr(strikebook, name)):
            yield from (f"python {name}.{field.name}" for field in dataclasses.fields(value))
    for name, method in inspect.getmembers(strikebook.Ledger, inspect.isroutine):
        if not name.startswith("_"):
            yield f"python Ledger.{name}"
            yield from (f"python Ledger.{name}({each})" for each in _arguments(method))


def _arguments(method):
    for place, each in enumerate(inspect.signature(method).parameters.values()):
        if each.kind is each.VAR_KEYWORD:
            yield from each.annotation.__args__[0].__annotations__
        else:
            yield each.name
            yield from [f"{each.name} at {place}"] * (each.kind is each.POSITIONAL_OR_KEYWORD)


def _inputs():
    for record in records("commands"):
        yield from (f"input {record.type}.{each.name}" for each in record.fields if record.is_input)


def _columns(ledger, scratch):
    columns = ledger.sql("""
        select format('table {}.{}.{} {}', schema_name, table_name, column_name, data_type)
        from duckdb_columns() where not internal and schema_name <> 'state'
        union all
        select 'macro ' || function_name from duckdb_functions()
        where not internal and schema_name = 'main'
    """)
    yield from columns.column(0).to_pylist()
    trade = ledger.sql("from trades order by trade_id limit 1").to_pylist()[0]
    results = {
        "positions": ledger.report_positions(DATE),
        "exclusions": ledger.report_positions(DATE, exclusions=True),
        "limits": ledger.report_limits(DATE),
        "intraday": ledger.report_limits(DATE, intraday=True),
        "hedges": ledger.report_hedges(DATE),
        "exercises": ledger.report_exercises(DATE),
        "book": ledger.book(trade["series"], trade["seq"]),
        "explain": ledger.explain(trade["trade_id"]).steps,
        "what_if": ledger.what_if({"auction_ms": 1}, scratch).members,
    }
    for name, table in results.items():
        yield from (f"result {name}.{column}" for column in table.column_names)
