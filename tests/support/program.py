"""Runs the command line in a scratch folder."""

import contextlib
import csv
import http.client
import io
import json
import math
import os
import re
import subprocess
import sys
import time
from pathlib import Path

from click.testing import CliRunner
from prometheus_client.parser import text_string_to_metric_families

import strikebook
from strikebook.cli import main
from support import ROOT

INSTALLED = [str(Path(sys.executable).with_name("strikebook"))]
FROM_SOURCE = [sys.executable, "-m", "strikebook"]


class Program:
    def __init__(self, folder):
        self.folder = folder
        self.services = []

    def __call__(self, *arguments, status=0, stdin=None):
        """Run in this process. An exception that would be a traceback fails the test."""
        with contextlib.chdir(self.folder):
            result = CliRunner().invoke(
                main, list(map(str, arguments)), input=stdin, catch_exceptions=False
            )
        assert result.exit_code == status, result.output
        return result

    def json(self, *arguments, status=0):
        return json.loads(self(*arguments, "--format", "json", status=status).stdout)

    def csv(self, *arguments):
        return list(csv.DictReader(io.StringIO(self(*arguments, "--format", "csv").stdout)))

    def start(self, *arguments, interpreted=False, env=None, **options):
        """Start a real process, of the package under test or else of the checkout's source."""
        interpreted = interpreted or Path(strikebook.__file__).parent.parent == ROOT
        env = {**os.environ, **(env or {}), "PYTHONPATH": str(ROOT) if interpreted else ""}
        command = [*(FROM_SOURCE if interpreted else INSTALLED), *map(str, arguments)]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        return subprocess.Popen(command, cwd=self.folder, env=env, **options)

    def process(self, *arguments, **options):
        with self.start(*arguments, **options) as process:
            output, errors = process.communicate(timeout=300)
        assert process.returncode == 0, errors
        return output

    def service(self, *arguments, **options):
        log = self.folder / f"service-{len(self.services)}.log"
        with log.open("w") as file:
            process = self.start(*arguments, stdout=file, stderr=file, **options)
        self.services.append(Service(process, log))
        return self.services[-1]

    def end_services(self):
        for service in self.services:
            service.kill()


class Service:
    def __init__(self, process, log):
        self.process = process
        self.log = log

    def events(self):
        """What it has logged, every line of which must be JSON."""
        return [json.loads(line)["event"] for line in self.log.read_text().split("\n")[:-1]]

    def wait_for(self, event, count=1):
        eventually(lambda: self.events().count(event) >= count)
        return self

    def get(self, path):
        self.wait_for("serving metrics")
        address = re.search(r'"metrics": "(.*?)"', self.log.read_text())[1]
        with contextlib.closing(http.client.HTTPConnection(address, timeout=30)) as connection:
            connection.request("GET", path)
            answer = connection.getresponse()
            return answer.status, answer.read().decode()

    def health(self):
        return self.get("/health")

    def samples(self):
        families = text_string_to_metric_families(self.get("/metrics")[1])
        return [sample for family in families for sample in family.samples]

    def metric(self, name, **labels):
        """The sum of those with these labels. NaN if there are none, so that no test passes."""
        found = [s for s in self.samples() if s.name == f"strikebook_{name}"]
        values = [each.value for each in found if labels.items() <= each.labels.items()]
        return sum(values) if values else math.nan

    def stop(self):
        self.process.terminate()
        assert self.process.wait(30) == 0, self.log.read_text()
        assert self.events()[-1] == "stopped"

    def kill(self):
        self.process.kill()
        self.process.wait()


def eventually(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"not so after {seconds} seconds"
        time.sleep(0.1)
