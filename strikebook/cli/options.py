"""What the commands share: options, messages and progress bars."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import reduce
from pathlib import Path
from typing import TYPE_CHECKING

import click

from strikebook.ledger import Ledger
from strikebook.producers.files.options import CHOICES

if TYPE_CHECKING:
    import pyarrow

BAR_DELAY_S = 0.3
_STYLE_BY_ENDING = {"xml": "fixml", "ndjson": "jsonl", "pq": "parquet", "htm": "html"}
_OTHER_FORMATS = "csv json jsonl parquet xlsx fixml html xls xlsm ods tsv pdf avro gz zip".split()  # noqa: SIM905

Decorator = Callable[[Callable[..., None]], Callable[..., None]]


def together(*options: Decorator) -> Decorator:
    """Returns one decorator for several. The help lists them in this order."""
    return lambda command: reduce(lambda inner, option: option(inner), options[::-1], command)


_folder_option = click.option(
    "--ledger",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default="ledger",
    envvar="STRIKEBOOK_LEDGER",
    show_default=True,
    show_envvar=True,
    metavar="DIR",
    help="The ledger's folder.",
)


def _keep_the_zone(ctx: click.Context, option: click.Parameter, name: str | None) -> None:
    if name is not None:
        ctx.meta["zone"] = name


_zone_option = click.option(
    "--zone",
    metavar="NAME",
    expose_value=False,
    callback=_keep_the_zone,
    help="The time zone of output, and of unmarked input.  [env var: STRIKEBOOK_ZONE]",
)
ledger_option = together(_folder_option, _zone_option)
by_option = click.option("--by", metavar="NAME", help="Who does this.  [default: your login]")
author_options = together(
    by_option, click.option("--note", metavar="TEXT", help="Why, for the checkpoint.")
)
allow_gap_option = click.option(
    "--allow-gap", is_flag=True, help="Allow a date weeks after all that is known."
)
known_at_option = click.option(
    "--known-at", metavar="X", help="By what was known at this checkpoint, or at this time."
)
# Eager, since the default format follows its suffix.
output_option = click.option(
    "--output", metavar="FILE", is_eager=True, help="Write here, not to standard output."
)


def formats(*extra: str, files: bool = True) -> Decorator:
    """With `files`, the command has `--output`, and can write every kind of table there."""
    styles = ["table", "csv", "json", *(["jsonl", "parquet", "xlsx"] if files else []), *extra]

    def by_ending() -> str:
        output = click.get_current_context().params.get("output")
        return style_of(output, styles) if isinstance(output, str) else "table"

    usual = "by the ending of --output, or else table" if files else "table"
    return click.option(
        "--format",
        "style",
        type=click.Choice(styles, case_sensitive=False),
        default=by_ending,
        help=f"The form of the result.  [default: {usual}]",
    )


def style_of(output: str, styles: list[str]) -> str:
    """Returns the ending's style, else the first. An ending of another format is refused."""
    ending = Path(output).suffix[1:].lower()
    style = _STYLE_BY_ENDING.get(ending, ending)
    if style in styles:
        return style
    if style in _OTHER_FORMATS:
        offered = ", ".join(".xml" if each == "fixml" else f".{each}" for each in styles)
        cause = f"this cannot be written as .{ending}, but can as {offered.replace('table', 'txt')}"
        raise click.BadParameter(cause, param_hint="'--output'")
    return styles[0]


format_option = formats(files=False)


def table_options(*extra_formats: str) -> Decorator:
    return together(ledger_option, output_option, formats(*extra_formats))


def _choice(name: str, text: str) -> Decorator:
    kind = click.Choice(CHOICES[name], case_sensitive=False)
    return click.option(f"--{name.replace('_', '-')}", type=kind, help=text)


spelling_options = together(
    click.option("--encoding", metavar="NAME", help="The code page, such as cp1251."),
    click.option("--sheet", metavar="NAME", help="The worksheet to read, if there are several."),
    _choice("decimal", "Which mark comes before the decimals, for such as 1,200."),
    _choice("date_order", "Whether 6/5/2014 has the month or the day first."),
    _choice("repeated_hour", "Which 01:30 is meant, on the night that daylight saving ends."),
)


def _mapping(ctx: click.Context, option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    for pair in pairs:
        if "=" not in pair:
            raise click.BadParameter(f"{pair!r} is not FIELD=COLUMN")
    return dict(pair.split("=", 1) for pair in pairs)


map_option = click.option(
    "--map",
    multiple=True,
    metavar="FIELD=COLUMN",
    callback=_mapping,
    help="The column that holds a field. May be repeated.",
)


def client_option(text: str) -> Decorator:
    return click.option("--client", "clients", multiple=True, metavar="COMP_ID=MEMBER", help=text)


logs_options = together(
    click.argument("logs", nargs=-1, required=True, metavar="LOG..."),
    client_option("The member for a comp id.  [default: tag 50 or 57, or else the comp id]"),
)


def members_of(pairs: Iterable[str]) -> dict[str, str]:
    members: dict[str, str] = {}
    for pair in pairs:
        comp_id, _, member = pair.partition("=")
        if not comp_id or not member:
            raise click.BadParameter(f"{pair!r} is not COMP_ID=MEMBER", param_hint="'--client'")
        if members.setdefault(comp_id, member) != member:
            raise click.BadParameter(f"{comp_id} is given two members", param_hint="'--client'")
    return members


def say(message: str) -> None:
    sys.stdout.flush()  # where the two streams are joined, they stay in order
    click.echo(message, err=True)


def say_when(table: "pyarrow.Table") -> None:
    """Name the checkpoint, if the table was asked for with `--known-at`."""
    if words := (table.schema.metadata or {}).get(b"known"):
        say(words.decode())


def open_ledger(folder: Path, *, create: bool = False) -> Ledger:
    context = click.get_current_context()
    ledger = Ledger.open(folder, create=create, zone=context.meta.get("zone"), meter=progress_bar)
    return context.with_resource(ledger)


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """The bar appears only at a terminal, and only once the work has proved long."""
    appears = time.monotonic() + BAR_DELAY_S
    is_wanted = total > 0 and sys.stderr.isatty()
    bar = None
    with ExitStack() as stack:

        def show(done: int) -> None:
            nonlocal bar
            if bar is None and is_wanted and time.monotonic() >= appears:
                bar = stack.enter_context(
                    click.progressbar(length=total, label=label, file=sys.stderr)
                )
            if bar is not None:
                bar.update(min(done, total) - bar.pos)

        yield show
        if bar is not None:
            show(total)
