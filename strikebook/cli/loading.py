"""The commands for a back office's files."""

import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from strikebook.cli.options import (
    allow_gap_option,
    author_options,
    by_option,
    format_option,
    ledger_option,
    map_option,
    open_ledger,
    say,
    spelling_options,
    table_options,
)
from strikebook.cli.output.printing import destination, print_rows, print_table
from strikebook.logs import layout
from strikebook.schemas.display import counted, printable
from strikebook.schemas.generated.enums import LoadKind

if TYPE_CHECKING:
    from strikebook.back_office.loading import Load


_KINDS = [kind.value.replace("_", "-") for kind in LoadKind]
_LOAD_HELP = f"""Load files of {", ".join(_KINDS[:-1])} or {_KINDS[-1]}, in any order.

A FILE is in any format that `run` takes, or is a broker's export or a FIX log. Each is checked
whole, and becomes one load. The same file again changes nothing.

`load --feeds feeds.toml FOLDER` loads every new file in the folder that a saved profile describes.
"""


class _KindOrFolder(click.Choice):  # type: ignore[type-arg]
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        has_feeds = ctx is not None and isinstance(ctx.params.get("feeds"), str)
        return value if has_feeds else super().convert(value.replace("_", "-"), param, ctx)


@click.command(help=_LOAD_HELP)
@click.argument("kind", type=_KindOrFolder(_KINDS, case_sensitive=False))
@click.argument("files", nargs=-1, metavar="FILE...")
@click.option(
    "--feeds", is_eager=True, metavar="FILE", help="A TOML file that describes a folder's feeds."
)
@click.option("--date", metavar="DATE", help="The day that it is about, if its rows do not say.")
@click.option(
    "--source", default="default", show_default=True, metavar="NAME", help="The feed that sent it."
)
@click.option("--account", metavar="A", help="The account, for a file that names none.")
@map_option
@click.option(
    "--ignore",
    multiple=True,
    metavar="COLUMN",
    help="A column that is harmless in this source's files. May be repeated.",
)
@click.option(
    "--limit-unit",
    type=click.Choice(["shares", "contracts"]),
    help="What a file's position limits are stated in.",
)
@click.option("--layout", metavar="FILE", help="A TOML file that describes a broker's export.")
@click.option("--replace", is_flag=True, help="It corrects what its source sent before.")
@click.option("--dry-run", is_flag=True, help="Check it and say what it would change, and no more.")
@spelling_options
@author_options
@ledger_option
@format_option
def load(kind: str, files: tuple[str, ...], folder: Path, style: str, **options: Any) -> None:
    context, feeds = click.get_current_context(), options.pop("feeds")
    if feeds is None and not files:
        context.fail("Missing argument 'FILE...'.")
    if options["dry_run"] and not layout.exists(folder):
        folder = Path(context.with_resource(tempfile.TemporaryDirectory()))
    if feeds is None:
        print_loads(open_ledger(folder, create=True).load(kind, files, **options), style)
        return
    if files:
        context.fail("--feeds takes one FOLDER, and no kind or files.")
    flags = {name: options.pop(name) for name in ("replace", "dry_run", "by", "note")}
    for name in options:
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            context.fail(f"With --feeds, give --{name.replace('_', '-')} in the feed's profile.")
    results: list[Load] = []
    try:
        open_ledger(folder, create=True).load_feeds(feeds, kind, on_load=results.append, **flags)
    finally:
        _print_a_folder(results, style)


def _print_a_folder(results: "list[Load]", style: str) -> None:
    seen = sum(each.status == "seen" for each in results)
    if results:
        print_loads(results, style)
    if seen and style == "table":
        print(f"{counted(seen, 'file')} {'was' if seen == 1 else 'were'} loaded before.")


@click.command()
@table_options()
def loads(folder: Path, style: str, output: str | None) -> None:
    """List the loads, and whether each is in force."""
    print_table(open_ledger(folder).loads(), style, output)


@click.command()
@click.argument("load", type=int)
@author_options
@ledger_option
@format_option
def unload(load: int, folder: Path, style: str, **author: str | None) -> None:
    """Withdraw a load. One that it had replaced is in force again."""
    print_loads([open_ledger(folder).unload(load, **author)], style)


@click.command()
@click.option("--date", required=True, metavar="DATE", help="The day whose checks they are.")
@click.option("--check", metavar="KIND", help="Only checks of this kind, such as unread_row.")
@click.option("--account", metavar="A", help="Only the checks of this account or holder.")
@click.option("--note", required=True, metavar="TEXT", help="Why they need no correction.")
@by_option
@ledger_option
@format_option
def acknowledge(date: str, note: str, folder: Path, style: str, **chosen: str | None) -> None:
    """Close a day's open checks with a reason, and list them.

    The reason is recorded in the log. A check stays closed on other days too, and comes back if its
    facts change.
    """
    closed = open_ledger(folder).acknowledge(date, note, **chosen)
    print_table(closed, style, None)
    say(f"Acknowledged {counted(len(closed), 'check')}.")
    if len(closed) and closed.schema.metadata[b"status"] == b"closed":
        say(f"{date} is final, so its own report keeps them; with --restated it does not.")


@click.command()
@click.option("--date", required=True, metavar="DATE", help="The last day that becomes final.")
@allow_gap_option
@author_options
@ledger_option
def finalize(date: str, allow_gap: bool, folder: Path, **author: str | None) -> None:
    """Make the reports of a day, and of all earlier days, final.

    They then give the same bytes for ever, and `report corrections` lists what is learned later. It
    also makes a provisional close final, and names the checks that are open. It cannot be undone.
    """
    from strikebook.projections.reading.reports import open_checks
    from strikebook.schemas.values.business_days import business_day_on_or_before
    from strikebook.schemas.values.times import format_date, parse_date

    ledger = open_ledger(folder)
    digest = ledger.finalize(date, allow_gap=allow_gap, **author)
    print(f"The reports up to {date} are final.\ndigest {digest}")
    checks = ledger.report_checks(format_date(business_day_on_or_before(parse_date(date))))
    if len(checks):
        say(open_checks(checks))


def print_loads(results: "list[Load]", style: str) -> None:
    for result in results:
        for notice in result.notices:
            say(printable(notice))
    if style == "table":
        with destination(None) as file:
            told = (each for each in results if each.status not in ("seen", "no_feed"))
            file.writelines(f"{printable(sentence(each))}\n".encode() for each in told)
    else:
        records = [asdict(result) for result in results]
        names = [name for name in records[0] if name != "notices"]
        print_rows(names, ([record[name] for name in names] for record in records), style)


def sentence(result: "Load") -> str:
    from strikebook.producers.back_office.kinds import KINDS

    if result.status == "repeated":
        return f"{result.file} has the rows of load {result.load}: {result.changes}."
    if result.status == "empty":
        return f"{result.file}: {result.changes}."
    lead = "Dry run" if result.load is None else f"Load {result.load}"
    word = "up to" if KINDS[LoadKind(result.kind)].is_history else "of"
    about = result.kind + (f" {word} {result.date}" if result.date else "")
    return f"{lead}, {result.file} ({about}, {counted(result.rows, 'row')}): {result.changes}."
