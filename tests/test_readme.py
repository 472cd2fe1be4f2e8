import contextlib
import re
import shlex

from support import ROOT


def block(language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[1]


def test_the_example_prints_what_the_readme_shows(program, tmp_path):
    (tmp_path / "orders.csv").write_text(block("csv"))
    for step in block("console").split("$ strikebook ")[1:]:
        command, _, shown = step.partition("\n")
        assert shown in ("...\n", program(*shlex.split(command)).stdout)
    names = {}
    with contextlib.chdir(tmp_path):
        exec(block("python"), names)
    assert names["trades"].num_rows == 2
