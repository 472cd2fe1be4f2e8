"""Runs the command line in a scratch folder."""

import contextlib
import csv
import io
import json
import os
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from strikebook.cli import main
from support import ROOT

INSTALLED = [str(Path(sys.executable).with_name("strikebook"))]
FROM_SOURCE = [sys.executable, "-m", "strikebook"]


class Program:
    def __init__(self, folder):
        self.folder = folder

    def __call__(self, *arguments, status=0, stdin=None):
        """Run in this process. An exception that would be a traceback fails the test."""
        with contextlib.chdir(self.folder):
            result = CliRunner().invoke(
                main, list(map(str, arguments)), input=stdin, catch_exceptions=False
            )
        assert result.exit_code == status, result.output
        return result

    def json(self, *arguments):
        return json.loads(self(*arguments, "--format", "json").stdout)

    def csv(self, *arguments):
        return list(csv.DictReader(io.StringIO(self(*arguments, "--format", "csv").stdout)))

    def start(self, *arguments, interpreted=False, env=None, **options):
        """Start a real process: the installed package, or the checkout's source."""
        env = {**os.environ, **(env or {}), "PYTHONPATH": str(ROOT) if interpreted else ""}
        command = [*(FROM_SOURCE if interpreted else INSTALLED), *map(str, arguments)]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        return subprocess.Popen(command, cwd=self.folder, env=env, **options)

    def process(self, *arguments, **options):
        with self.start(*arguments, **options) as process:
            output, errors = process.communicate(timeout=300)
        assert process.returncode == 0, errors
        return output
