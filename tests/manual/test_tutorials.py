"""Each tutorial runs from the sample files, and prints what its page shows."""

import contextlib
import io
import re
import shlex
import shutil
import subprocess

import pytest

from support import ROOT

PAGES = sorted(ROOT.glob("docs/tutorials/*.md"))


def shows(page_text, printed):
    """A line of three dots stands for any lines, and three dots in a line for the rest of it."""
    parts = (
        r"(?:.*\n)*?" if line == "..." else re.escape(line).replace(r"\.\.\.", ".*") + r"\n"
        for line in page_text.splitlines()
    )
    return re.fullmatch("".join(parts), printed)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.stem)
def test_a_tutorial(page, program):
    shutil.copytree(ROOT / "strikebook/samples", program.folder, dirs_exist_ok=True)
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.S | re.M)
    assert blocks
    names, printed = {}, ""
    for language, text in blocks:
        if language == "console":
            for step in text.split("$ strikebook ")[1:]:
                command, _, shown = step.partition("\n")
                with program.start(*shlex.split(command), stderr=subprocess.STDOUT) as process:
                    printed = process.communicate(timeout=120)[0]
                assert process.returncode == (2 if shown.startswith("Error") else 0), printed
                assert shows(shown, printed), printed
        elif language == "python":
            with contextlib.chdir(program.folder), contextlib.redirect_stdout(io.StringIO()) as out:
                exec(text, names)
            printed = out.getvalue()
        else:
            assert printed == text
