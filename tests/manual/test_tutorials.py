"""Each tutorial runs from the sample files, and prints what its page shows."""

import pytest

from support.manual import Page


def follow(page):
    printed = ""
    with page:
        while page.left:
            match page.left[0][0]:
                case "console":
                    page.console()
                case "python":
                    printed = page.python()
                case _:
                    assert page.take("text") == printed


@pytest.mark.slow
def test_an_analysts_evening(program):
    follow(Page("docs/tutorials/evening.md", program))
    statuses = [each["status"] for each in program.json("filings")]
    assert statuses == ["stands", "rejected", *["stands"] * 4]


@pytest.mark.slow
def test_a_disputed_fill(program):
    follow(Page("docs/tutorials/dispute.md", program))
    assert program.json("status", "--ledger", "other")["hypothetical"] == "pmm_percent_one=0"


@pytest.mark.slow
def test_a_strategy(program):
    follow(Page("docs/tutorials/strategy.md", program))
    assert "identical" in program("replay", "--ledger", "my-morning").stdout
    assert "price-time" in (program.folder / "gains.html").read_text()
