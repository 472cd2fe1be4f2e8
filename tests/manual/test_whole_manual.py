import re
from pathlib import Path

import pytest

from support import ROOT
from support.manual import PAGES, Page, examples_in, shows


def test_every_page_that_has_examples_has_a_test():
    tests = "".join(path.read_text() for path in Path(__file__).parent.glob("test_*.py"))
    tested = {ROOT / name for name in re.findall(r'Page\("([\w/-]+\.md)"', tests)}
    assert {page for page in PAGES if examples_in(page)} == tested


def test_an_example_that_is_not_run_or_prints_something_else_is_a_failure(program):
    name = "README.md"
    with pytest.raises(AssertionError, match="no test runs"), Page(name, program):
        pass
    assert shows("a ...\n...\nd\n", "a 1\nb\nc\nd\n")
    assert not shows("a ...\nd\n", "a 1\nb\nd\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]


def test_the_readme_leads_to_every_page():
    linked = re.findall(r"\]\((docs/[^)#]*\.md)", (ROOT / "README.md").read_text())
    assert {ROOT / each for each in linked} == set(PAGES[1:])
