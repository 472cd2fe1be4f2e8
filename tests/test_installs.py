"""Each way of installing gives a demo that runs outside the checkout: `make test-installs`."""

import os
import subprocess
import sys

import pytest

from support import ROOT

pytestmark = pytest.mark.installs


def run(*command, cwd, **env):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    done = subprocess.run(command, cwd=cwd, env=os.environ | env, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    run("git", "clone", ROOT, "clone", cwd=folder)
    script = f"from setuptools import build_meta; build_meta.build_sdist({str(folder)!r})"
    run(sys.executable, "-c", script, cwd=folder / "clone")
    [path] = folder.glob("*.tar.gz")
    return path


@pytest.mark.parametrize("way", ["wheel", "sdist", "git", "no_compiler"])
def test_the_demo_runs(tmp_path, sdist, way):
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    pip, program = tmp_path / "venv/bin/pip", tmp_path / "venv/bin/strikebook"
    # Without the cache, or pip would take a wheel that an earlier way had built.
    source, fresh = sdist, {"PIP_NO_CACHE_DIR": "1"}
    if way == "wheel":
        run(pip, "wheel", "--no-deps", sdist, cwd=tmp_path, **fresh)
        [source] = tmp_path.glob("*.whl")
    elif way == "git":
        source = f"git+{ROOT.as_uri()}"
    elif way == "no_compiler":
        fresh["CC"] = "no-such-compiler"
    run(pip, "install", source, cwd=tmp_path, **fresh)

    output = run(program, "demo", cwd=tmp_path)
    assert "identical" in output
    for printed in (output, run(program, "--version", cwd=tmp_path)):
        assert ("slow path" in printed) == (way == "no_compiler")
