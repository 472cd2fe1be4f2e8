"""Compiles the hot path with mypyc. Without a C compiler, the same source installs as it is."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

COMPILED = [
    "matcher/**/*.py",
    "schemas/entries.py",
    "schemas/generated/*.py",
    "schemas/routing.py",
    "schemas/upgrading.py",
    "schemas/values/legs.py",
    "schemas/values/prices.py",
    "schemas/values/symbols.py",
    "schemas/values/times.py",
    "schemas/wire.py",
    "producers/back_office/body.py",
    "producers/back_office/bookings.py",
    "producers/back_office/cells.py",
    "producers/back_office/clearing.py",
    "producers/back_office/encoding.py",
    "producers/back_office/fees.py",
    "producers/back_office/fills.py",
    "producers/back_office/fixml.py",
    "producers/back_office/groups.py",
    "producers/back_office/instruments.py",
    "producers/back_office/readers.py",
    "producers/back_office/reference.py",
    "producers/back_office/screens.py",
    "producers/back_office/unread.py",
    "producers/files/values.py",
    "producers/streams/gaps.py",
    "producers/streams/rows.py",
    "producers/streams/scanned.py",
    "producers/streams/scanning.py",
    "producers/streams/stamps.py",
    "projections/auditor/*.py",
    "projections/building/columns.py",
    "logs/kafka/single_object.py",
    "intake/homes.py",
    "intake/infer.py",
    "intake/receipts.py",
    "research/shard.py",
    "services/risk_watch.py",
    "simulation/floor.py",
    "simulation/links.py",
    "simulation/queue.py",
    "simulation/seat.py",
    "simulation/trades.py",
]


def can_compile() -> bool:
    compiler = (os.environ.get("CC") or sysconfig.get_config_var("CC") or "").split()
    if not compiler or shutil.which(compiler[0]) is None:
        return False
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.c").write_text("#include <Python.h>\n")
        command = [*compiler, f"-I{sysconfig.get_path('include')}", "-c", "probe.c"]
        return subprocess.run(command, cwd=folder, capture_output=True).returncode == 0


def extensions() -> list[Extension]:
    # An editable install stays interpreted, which keeps .so files out of the source folders.
    if not {"bdist_wheel", "build", "build_ext"} & set(sys.argv):
        return []
    if os.environ.get("STRIKEBOOK_INTERPRETED") or not can_compile():
        print("Strikebook is not being compiled, so it will take the slow path.", file=sys.stderr)
        return []
    from mypyc.build import mypycify

    package = Path("strikebook")
    if stale := [pattern for pattern in COMPILED if not any(package.glob(pattern))]:
        raise SystemExit(f"setup.py would compile {stale}, which match nothing")
    paths = sorted(path for pattern in COMPILED for path in package.glob(pattern))
    sources = [str(path) for path in paths if path.name != "__init__.py"]
    # The runtime dependencies are absent while building, and no compiled module needs them.
    options = ["--ignore-missing-imports", "--follow-imports=silent", "--cache-dir=build/mypy"]
    return mypycify(
        [*options, *sources],
        group_name="strikebook._native",
        multi_file=True,
        opt_level="2",
        debug_level="0",
    )


class BuildInParallel(build_ext):
    """Setuptools compiles an extension's files one at a time, and ours has dozens."""

    def build_extensions(self) -> None:
        compile_files = self.compiler.compile

        def compile_each(sources: list[str], *args: Any, **options: Any) -> list[str]:
            largest_first = sorted(sources, key=os.path.getsize, reverse=True)
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                done = pool.map(lambda one: compile_files([one], *args, **options), largest_first)
                return [path for paths in done for path in paths]

        self.compiler.compile = compile_each
        for extension in self.extensions:
            # mypyc puts a dotted group's header here, but does not tell the compiler.
            extension.include_dirs.append("build/strikebook")
        super().build_extensions()


setup(ext_modules=extensions(), cmdclass={"build_ext": BuildInParallel})
