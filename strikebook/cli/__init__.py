"""The command line. Results go to standard output, and everything else to standard error."""

import os
import sys
from typing import Any

import click

from strikebook.cli import demo, generating, inspecting, reading, reporting, running
from strikebook.matcher import engine
from strikebook.schemas.errors import StrikebookError, VerificationError
from strikebook.version import VERSION

EXIT_NOT_VERIFIED = 1
EXIT_BAD_INPUT = 2


class _Program(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            # The reader, such as `head`, has all it wants. Spare it Python's complaint at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)
        except (StrikebookError, OSError) as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(EXIT_NOT_VERIFIED if isinstance(error, VerificationError) else EXIT_BAD_INPUT)


def _build() -> str:
    is_compiled = not str(engine.__file__).endswith(".py")
    return "compiled" if is_compiled else "interpreted, the slow path"


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, message=f"strikebook %(version)s ({_build()})")
def main() -> None:
    """An event-sourced, replayable ledger for an options exchange.

    Exit status: 0 done, 1 a verification failed, 2 bad usage or input.
    """


for _module in (running, reading, inspecting, reporting, generating):
    for _command in _module.COMMANDS:
        main.add_command(_command)
main.add_command(demo.demo)
