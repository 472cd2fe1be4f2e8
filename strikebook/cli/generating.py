"""The commands that write input files."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, cast

import click

from strikebook.cli.options import (
    logs_options,
    map_option,
    members_of,
    progress_bar,
    say,
    spelling_options,
)
from strikebook.cli.output.printing import destination
from strikebook.schemas.display import counted
from strikebook.schemas.errors import InputError
from strikebook.schemas.values.times import parse_date
from strikebook.schemas.values.zones import VARIABLE
from strikebook.support.zone import chosen_zone

output_option = click.option(
    "--output",
    default="-",
    metavar="FILE",
    help="JSON Lines, or CSV if it ends in .csv; add .gz to compress.  [default: standard output]",
)
# Scripts may pass --ledger to every command, also to these, which need none.
unused_ledger_option = click.option("--ledger", hidden=True, expose_value=False)


@click.command()
@click.option("--seed", type=int, default=1, show_default=True, help="One seed gives one file.")
@click.option("--commands", type=int, default=10_000, show_default=True, help="Rows to write.")
@click.option(
    "--days", type=int, default=1, show_default=True, help="Weekdays to spread them over."
)
@click.option("--series", type=int, help="Series to list.  [default: by the size of a day]")
@click.option("--classes", type=int, help="Classes to list them in.  [default: by the series]")
@output_option
@unused_ledger_option
def simulate(commands: int, output: str, **options: Any) -> None:
    """Write seeded order flow.

    A day of 2,000 commands or more has every type of command, except those that change a
    contract's terms or the edition of the rules.
    """
    from strikebook.producers import simulator

    # A new column would change the file that a seed has always given.
    rows, later_fields = simulator.simulate(commands=commands, **options), ("allocation", "last_in")
    write(rows, output, commands, later_fields)


@click.group("import")
def import_group() -> None:
    """Turn market data or FIX logs into commands."""


@import_group.command()
@click.argument("data", type=click.Path(path_type=Path), metavar="DIR")
@click.argument("more_dates", nargs=-1, metavar="")
@click.option("--symbol", required=True, help="The underlying, such as TWX.")
@click.option(
    "--date", "dates", required=True, multiple=True, metavar="DATE...", help="One or more dates."
)
@output_option
@unused_ledger_option
def lean(
    data: Path, more_dates: tuple[str, ...], symbol: str, dates: tuple[str, ...], output: str
) -> None:
    """Import minute option data from a QuantConnect LEAN data folder.

    Prices, volumes and open interest are real. The participants are synthetic: one made-up market
    maker shows the quotes, and made-up accounts hold the open interest and trade each bar's volume
    at its closing price. Whether a buyer or a seller began each trade is inferred.
    """
    from strikebook.producers.importers.lean import import_lean

    days = []
    for date in (*dates, *more_dates):
        is_compact = len(date) == 8 and date.isdecimal()  # as LEAN's file names have it
        try:
            days.append(parse_date(f"{date[:4]}-{date[4:6]}-{date[6:]}" if is_compact else date))
        except ValueError as error:
            raise InputError(f"--date {date!r} {error}") from None
    write(import_lean(data, symbol, days), output)


@import_group.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@map_option
@click.option(
    "--zone",
    envvar=VARIABLE,
    metavar="NAME",
    help="The time zone of unmarked times.  [default: New York's]",
)
@spelling_options
@output_option
@unused_ledger_option
def ticks(files: tuple[str, ...], map: dict[str, str], output: str, **spelling: Any) -> None:
    """Import options' trades and quotes, tick by tick, from tables or Databento's DBN.

    A row has a time, a series, and a trade or a quote or both. Rows may be in any order, and a
    cancelled trade becomes a bust. Prices and sizes are real. The participants are synthetic, and
    whether a buyer or a seller began each trade is inferred.
    """
    from strikebook.producers.files import options
    from strikebook.producers.importers.ticks import import_ticks

    spelling["zone"] = chosen_zone(spelling["zone"])
    options.check(given := cast("options.Spelling", spelling), options.Spelling)
    write(import_ticks(files, map, given, say), output)


@import_group.command()
@logs_options
@click.option("--with-refused", is_flag=True, help="Keep the messages that the exchange refused.")
@output_option
@unused_ledger_option
def fix(logs: tuple[str, ...], clients: tuple[str, ...], with_refused: bool, output: str) -> None:
    """Import the orders, crosses, cancels and replaces of FIX 4.2 or 4.4 logs.

    Each takes the time of the exchange's answer. `load fills` reads a log's execution reports.
    """
    from strikebook.producers.importers.fix_logs import import_fix

    write(import_fix(logs, members_of(clients), with_refused, say), output)


def write(
    rows: Iterable[dict[str, Any]], output: str, total: int = 0, unused: tuple[str, ...] = ()
) -> None:
    from strikebook.producers.streams.writing import write_rows

    with progress_bar("Writing", total) as show, destination(output) as file:

        def metered() -> Iterator[dict[str, Any]]:
            for number, row in enumerate(rows):
                if number % 4096 == 0:
                    show(number)
                yield row

        count = write_rows(metered(), file, output, unused)
    say(f"Wrote {counted(count, 'command')}{'' if output == '-' else f' to {output}'}.")
