"""Every name that a user's program can depend on, a line each."""

import dataclasses
import inspect

import click

import strikebook
from strikebook.cli import main
from strikebook.gateway import config
from strikebook.producers.back_office.kinds import KINDS
from strikebook.schemas.records import records
from support.fix import encoded

DATE = "2014-06-05"
A_FILL = "35=8|49=ISE|56=EAM1|60=20140605-14:00:00|11=x|17=x|150=2|54=1|31=1|32=1|55=XYZ|167=OPT"


def surface(ledger, scratch):
    """`ledger` must have a closed day on DATE, and a trade."""
    return {*_commands(main, "strikebook"), *_python(), *_inputs(), *_columns(ledger, scratch)}


def _commands(command, path):
    yield f"command {path}"
    for parameter in command.params:
        names = parameter.opts if isinstance(parameter, click.Option) else ["ARGUMENT"]
        for name in names:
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
        if inspect.isfunction(kind := getattr(strikebook, name)):
            yield from (f"python {name}({each})" for each in _arguments(kind))
        if not isinstance(kind, type):
            continue
        if issubclass(kind, Exception):
            yield from (f"python {name} is {base.__name__}" for base in kind.__mro__[1:-1])
        elif dataclasses.is_dataclass(kind):
            yield from (f"python {name}.{field.name}" for field in dataclasses.fields(kind))
        elif issubclass(kind, tuple):
            yield from (f"python {name}.{each} at {n}" for n, each in enumerate(kind._fields))
        else:
            yield from _members(kind)
    made = {name: getattr(strikebook, name) for name in ("Market", "Simulation", "Agent")}
    made |= {f"agents.{n}": getattr(strikebook.agents, n) for n in strikebook.agents.__all__}
    yield from (f"python {name}({each})" for name in made for each in _arguments(made[name]))


def _members(kind):
    for name, member in inspect.getmembers(kind):
        if not name.startswith("_"):
            yield f"python {kind.__name__}.{name}"
            if inspect.isroutine(member):
                yield from (f"python {kind.__name__}.{name}({each})" for each in _arguments(member))


def _arguments(method):
    for place, each in enumerate(inspect.signature(method).parameters.values()):
        if each.kind is each.VAR_KEYWORD:
            for options in getattr(each.annotation, "__args__", ()):
                yield from options.__annotations__
        else:
            yield each.name
            yield from [f"{each.name} at {place}"] * (each.kind is each.POSITIONAL_OR_KEYWORD)


def _inputs():
    for record in records("commands"):
        yield from (f"input {record.type}.{each.name}" for each in record.fields if record.is_input)
    for kind, described in KINDS.items():
        for field, names in described.fields.items():
            headers = f"{names.usual} {names.loose}".split()
            yield from (f"load {kind.value}.{field} from {header}" for header in headers)
    yield from (f"gateway client.{name}" for name in config.Client.__struct_fields__)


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
    (log := scratch / "fix.log").write_bytes(encoded(f"{A_FILL}|541=20140711|201=1|202=50"))
    results = {
        "positions": ledger.report_positions(DATE),
        "exclusions": ledger.report_positions(DATE, exclusions=True),
        "checks": ledger.report_checks(DATE),
        "limits": ledger.report_limits(DATE),
        "intraday": ledger.report_limits(DATE, intraday=True),
        "hedges": ledger.report_hedges(DATE),
        "exercises": ledger.report_exercises(DATE),
        "compliance": ledger.report_compliance(DATE),
        "audit": ledger.audit(date=DATE),
        "audit_positions": ledger.audit_positions(trade["buy_account"]),
        "reconcile": ledger.reconcile(log, logged_only=True),
        "book": ledger.book(trade["series"], trade["seq"]),
        "explain": ledger.explain(trade["trade_id"]).steps,
        "what_if": ledger.what_if({"auction_ms": 1}, scratch / "what-if").members,
    }
    for name, table in results.items():
        yield from (f"result {name}.{column}" for column in table.column_names)
