"""The regulatory reports and the audit trail."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from strikebook.cli import EXIT_NOT_VERIFIED
from strikebook.cli.options import (
    known_at_option,
    ledger_option,
    open_ledger,
    output_option,
    say,
    say_when,
    style_of,
    table_options,
    together,
)
from strikebook.cli.output.printing import destination, print_table

if TYPE_CHECKING:
    import pyarrow

all_option = click.option("--all", "all_holders", is_flag=True, help="Also those within the limit.")
restated_option = click.option(
    "--restated", is_flag=True, help="The day by all that is known now, even if it is final."
)


date_option = click.option("--date", required=True, metavar="DATE", help="The business day.")
report_options = together(date_option, known_at_option, table_options())


@click.group()
def report() -> None:
    """Regulatory reports on a business day.

    Each names the digest and the events that it stands on: under a table, in a FIXML comment, and
    otherwise on standard error.
    """


@report.command()
@click.option("--snapshot", is_flag=True, help="List all that is reportable, not only changes.")
@click.option("--exclusions", is_flag=True, help="List the options that are left out, and why.")
@restated_option
@date_option
@known_at_option
@table_options("fixml")
def positions(date: str, folder: Path, style: str, output: str | None, **which: Any) -> None:
    """Large positions, Rule 415(a).

    Lists the holders with 200 or more contracts on one side of one underlying, counting accounts
    that act in concert together. The table masks tax ids; the other formats hold them whole.
    """
    if which["exclusions"] and style == "fixml":
        raise click.UsageError("--exclusions has no FIXML form")
    print_report(open_ledger(folder).report_positions(date, **which), style, output)


@report.command()
@restated_option
@report_options
def checks(date: str, folder: Path, style: str, output: str | None, **which: Any) -> None:
    """What to query before filing: breaks, rejects and doubtful details."""
    print_report(open_ledger(folder).report_checks(date, **which), style, output)


@report.command()
@known_at_option
@table_options()
def corrections(folder: Path, style: str, output: str | None, **which: Any) -> None:
    """Positions and breaches of final days that are now known to be otherwise."""
    from strikebook.projections.reading.reports import basis

    table = open_ledger(folder).report_corrections(**which)
    print_table(table, style, output)
    is_cited = b"digest" in (table.schema.metadata or {})
    say(basis(table) if is_cited else "No day is final yet, so there is nothing to correct.")
    say_when(table)


@report.command()
@all_option
@click.option("--intraday", is_flag=True, help="List each breach as it began during the day.")
@click.option("--date", metavar="DATE", help="The business day.")
@click.option("--from", "from_", metavar="DATE", help="The first of a range of days.")
@click.option("--to", metavar="DATE", help="The last of them.")
@click.option("--holder", metavar="H", help="Only this group, or this account and its groups.")
@click.option(
    "--above", type=float, metavar="PERCENT", help="Those that use more than this of their limit."
)
@restated_option
@click.option("--exit-code", is_flag=True, help="Exit with status 1 if there is a breach.")
@known_at_option
@table_options()
def limits(exit_code: bool, folder: Path, style: str, output: str | None, **which: Any) -> None:
    """Breaches of position limits, Rules 412 and 413."""
    table = open_ledger(folder).report_limits(**which)
    print_report(table, style, output)
    if exit_code and (breaches := int(table.schema.metadata[b"breaches"])):
        say(f"Found {breaches:,} {'breach' if breaches == 1 else 'breaches'} of a position limit.")
        click.get_current_context().exit(EXIT_NOT_VERIFIED)


@report.command()
@report_options
def hedges(date: str, folder: Path, style: str, output: str | None, **which: Any) -> None:
    """How positions above 10,000 contracts are hedged, Rule 415(b)."""
    print_report(open_ledger(folder).report_hedges(date, **which), style, output)


@report.command()
@all_option
@report_options
def exercises(date: str, folder: Path, style: str, output: str | None, **which: Any) -> None:
    """Breaches of exercise limits over five business days, Rule 414."""
    print_report(open_ledger(folder).report_exercises(date, **which), style, output)


@report.command()
@report_options
def compliance(date: str, folder: Path, style: str, output: str | None, **which: Any) -> None:
    """Trades that broke the trading rules, and surveillance flags.

    An auditor that shares no code with the matcher checks each trade against the book that the
    day's events imply. The day may still be open.
    """
    from strikebook.inquiry.compliance import summary

    table = open_ledger(folder).report_compliance(date, **which)
    print_table(table, style, output, footer=summary(table))
    if style != "table":
        say(summary(table))
    say_when(table)


@report.command()
@click.option("--date", required=True, metavar="DATE", help="The trading date.")
@known_at_option
@ledger_option
@output_option
def day(date: str, folder: Path, output: str | None, **which: Any) -> None:
    """The day as one web page, which works offline."""
    if output is None and sys.stdout.isatty():
        raise click.UsageError("the page is for a browser; give --output a file, such as day.html")
    style_of(output or "", ["html"])
    page = open_ledger(folder).report_day(date, **which)
    with destination(output) as file:
        file.write(page.encode())


@click.command()
@click.option("--member", metavar="M", help="The order's member.")
@click.option("--id", metavar="ID", help="The member's id for it, at any point in its life.")
@click.option("--date", metavar="DATE", help="Only this day; alone, all of its orders.")
@click.option("--account", metavar="A", help="Trace this account's holdings instead.")
@click.option("--group", metavar="G", help="Or those of all the accounts in this group.")
@click.option("--series", metavar="S", help="With either: one series, or a symbol for shares.")
@known_at_option
@table_options()
def audit(
    member: str | None,
    id: str | None,
    date: str | None,
    account: str | None,
    group: str | None,
    series: str | None,
    known_at: str | None,
    folder: Path,
    style: str,
    output: str | None,
) -> None:
    """Show an order's whole life, a day's orders, or what made a holding."""
    of_orders = account is None and group is None
    if (of_orders and series is not None) or (not of_orders and (member or id)):
        raise click.UsageError("--series goes with --account or --group; --member and --id do not")
    ledger = open_ledger(folder)
    if of_orders:
        table = ledger.audit(member=member, id=id, date=date, known_at=known_at)
        if style == "table":  # leave out the columns that one order repeats, or seldom has
            table = table.drop_columns(
                ["member", "account", "shard", "stamped", "date", "venue"] if id else []
            )
    else:
        table = ledger.audit_positions(
            account, group=group, series=series, date=date, known_at=known_at
        )
    print_table(table, style, output)
    say_when(table)


def print_report(table: "pyarrow.Table", style: str, output: str | None) -> None:
    from strikebook.projections.reading import fixml
    from strikebook.projections.reading.reports import basis, remarks

    if style == "fixml":
        with destination(output) as file:
            file.writelines(f"{line}\n".encode() for line in fixml.lines(table))
    else:
        print_table(table, style, output, footer=basis(table))
    if style != "table":
        say(basis(table))
    say_when(table)
    say("\n".join(remarks(table)))
