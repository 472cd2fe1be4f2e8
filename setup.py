"""Compiles the hot path with mypyc. Without a C compiler, the same source installs as it is."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension, setup

sys.path.insert(0, str(Path(__file__).parent))
from ops.stage import stage

COMPILED = [
    "matcher/*.py",
    "schemas/commands.py",
    "schemas/entries.py",
    "schemas/enums.py",
    "schemas/events.py",
    "schemas/notes.py",
    "schemas/prices.py",
    "schemas/times.py",
    "schemas/wire.py",
    "producers/rows.py",
    "producers/values.py",
    "projections/columns.py",
    "infer.py",
    "receipts.py",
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

    package = stage()
    paths = sorted(path for pattern in COMPILED for path in package.glob(pattern))
    sources = [os.path.relpath(path) for path in paths if path.name != "__init__.py"]
    # The runtime dependencies are absent while building, and no compiled module needs them.
    options = ["--ignore-missing-imports", "--follow-imports=silent", "--cache-dir=build/mypy"]
    return mypycify([*options, *sources], group_name="strikebook._native", debug_level="0")


setup(ext_modules=extensions())
