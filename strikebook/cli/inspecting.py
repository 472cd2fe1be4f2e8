"""The commands that look inside a day."""

from pathlib import Path

import click

from strikebook.cli.options import format_option, ledger_option, open_ledger, say, table_options
from strikebook.cli.output.printing import destination, print_table


# A strategy may begin with a minus sign.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("series")
@click.option(
    "--at", metavar="TIME", help="A time, New York's by default, or an event's seq.  [default: now]"
)
@click.option("--venue", default="ISE", show_default=True, help="ISE or GEMINI.")
@table_options()
def book(
    series: str, at: str | None, venue: str, folder: Path, style: str, output: str | None
) -> None:
    """Show every order and quote in a series at a past instant.

    SERIES may be a strategy, such as "+1 XYZ140719C00050000 -1 XYZ140719C00055000".
    """
    from strikebook.inquiry.order_book import caption

    table = open_ledger(folder).book(series, at=at, venue=venue)
    print_table(table, style, output, footer=caption(table))
    if style != "table":
        say(caption(table))


@click.command()
@click.argument("trade_id")
@table_options()
def explain(trade_id: str, folder: Path, style: str, output: str | None) -> None:
    """Say why a party got this size at this price."""
    explanation = open_ledger(folder).explain(trade_id)
    if style == "table":
        with destination(output) as file:
            file.write(f"{explanation}\n".encode())
    else:
        print_table(explanation.steps, style, output)


@click.command("what-if")
@click.argument("more", nargs=-1, metavar="")
@click.option(
    "--set",
    "settings",
    required=True,
    multiple=True,
    metavar="NAME=VALUE...",
    help="The edition, or fields of the class or exchange command. XYZ.NAME is for one class.",
)
@click.option("--into", required=True, metavar="DIR", help="The new ledger's folder.")
@ledger_option
@format_option
def what_if(
    more: tuple[str, ...], settings: tuple[str, ...], into: str, folder: Path, style: str
) -> None:
    """Run the same commands under other parameters, into a new ledger.

    Shows the first difference, and each member's change in contracts, premium, profit, fees and
    rejects. CSV and JSON also have each figure before and after. Participants' reactions are not
    modelled.
    """
    from strikebook.inquiry.what_if_changes import CAVEAT

    parameters = {name: value for name, _, value in (s.partition("=") for s in settings + more)}
    result = open_ledger(folder).what_if(parameters, into)
    tell = print if style == "table" else say
    tell(f"{result.first_difference or 'No event differs.'}\n")
    members = result.members
    if style == "table":  # all seventeen columns would fit no terminal
        wide = ("profit", "fees", "rejects")
        members = members.drop_columns([f"{x}_{y}" for x in wide for y in ("before", "after")])
    print_table(members, style, footer=f"{CAVEAT}\ndigest {result.digest}")
    if style != "table":
        say(CAVEAT)
