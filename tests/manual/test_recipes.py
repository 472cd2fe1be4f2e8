"""The manual's examples run, and its recipes give what is worked out here by hand."""

import re
import shlex
import shutil
from decimal import Decimal

import pytest
from pyarrow import parquet

from strikebook import Ledger
from support import ROOT, rows_of
from support.rows import CALL, day, order, reference, row

RECIPES = dict(
    re.findall(
        r"^## (.*?)\n[^#]*?```(?:sql|sh)\n(.*?)```",
        (ROOT / "docs/recipes.md").read_text(),
        re.S | re.M,
    )
)
CROSS = {"type": "cross", "mechanism": "pim", "contra_id": "c", "contra_capacity": "firm"}
DAY = reference() + day(
    "2014-06-05",
    row("quote", member="PMM", series=CALL, bid="1.00", bid_size=10, ask="1.20", ask_size=10),
    order("offer", "sell", 40, "1.30", member="EAM2", capacity="firm"),
    order("sweep", "buy", 30, "1.30"),
    order("agency", "buy", 10, "1.25") | CROSS,
)
# The trades are 10 at 1.20 from the PMM, 20 at 1.30 from EAM2, and the PIM's 10 at 1.25.
EXPECTED = {
    "Volume-weighted price": [(CALL, 40, 1.2625)],
    "Five-minute bars": [("1.20", "1.30", "1.20", "1.25", 40)],
    "The book before each trade": [("1.00", "1.20")] * 2 + [("1.00", "1.30")] * 2,
    "Effective spread": [(CALL, (10 * 0.2 + 20 * 0.4 + 10 * 0.2) / 40, 0.225)],
    "Fill rates": [("firm", 2, 50, 60), ("priority_customer", 2, 100, 100)],
    "Each maker's share": [("XYZ", "PMM", 10, 25)],
    "Commands per trade": [("EAM1", 3, 6, 0.5), ("EAM2", 1, 1, 1), ("PMM", 1, 1, 1)],
    "Price improvement in auctions": [("pim", 1, 50)],
    "Open interest": [(CALL, 30)],
}


@pytest.fixture(scope="module")
def small_day(tmp_path_factory):
    with Ledger.open(tmp_path_factory.mktemp("recipes")) as ledger:
        assert ledger.run(DAY).rejects == {}
        yield ledger


def as_numbers(values):
    is_number = re.compile(r"[\d.]+").fullmatch
    return [round(Decimal(str(each)), 4) if is_number(str(each)) else each for each in values]


@pytest.mark.parametrize("name", [name for name in RECIPES if name != "Parquet export"])
def test_a_recipe_gives_the_right_figures(small_day, name):
    expected = EXPECTED[name]
    found = [each[-len(expected[0]) :] for each in rows_of(small_day.sql(RECIPES[name]))]
    assert list(map(as_numbers, found)) == list(map(as_numbers, expected))


def test_the_parquet_recipe(small_day, program, tmp_path):
    program(*shlex.split(RECIPES["Parquet export"])[1:], "--ledger", small_day.folder)
    assert parquet.read_table(tmp_path / "trades.parquet") == small_day.sql(
        "from trades order by 1"
    )


def test_the_commands_that_look_inside_a_day_run(program):
    text = (ROOT / "docs/inspecting.md").read_text()
    *looks, simulate = [shlex.split(line) for line in re.findall(r"^strikebook (.*)", text, re.M)]
    program(*simulate)
    program("run", simulate[-1])
    assert len(looks) == 5
    for words in looks:
        assert program(*words).stdout or (program.folder / words[-1]).stat().st_size


def test_the_python_page_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    exec("\n".join(blocks), names := {})
    assert names["sellers"] == [("EAM1", 15), ("ME", 5)]


def test_the_sample_week_loads_as_the_manual_shows(program):
    shutil.copytree(ROOT / "strikebook/samples", program.folder, dirs_exist_ok=True)
    lines = re.findall(r"^strikebook (.*)", (ROOT / "docs/loading.md").read_text(), re.M)
    printed = [program(*shlex.split(line)).stdout for line in lines]
    assert "has 2150, and that of 2014-06-02 with the fills since gives 350" in printed[3]
    assert printed[-1].count("replaced") == 1
    assert program.json("report", "checks", "--date", "2014-06-03") == []


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))], ids=lambda p: p.name
)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]
