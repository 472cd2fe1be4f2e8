"""The viewer in Chromium: how long a step and a jump take to show, beside the `book` command."""

import random
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import Page, sync_playwright

from ops.benchmark.harness import PROGRAM, strikebook
from ops.benchmark.local import SERIES

PLACES_A_ROUND = 6
SETTLING_S = 30  # for the viewer's extra snapshots
STEPS_EACH_WAY = 10
# A person who reads each event steps no faster, and first takes in where a jump has landed.
BETWEEN_STEPS_S, AFTER_A_JUMP_S = 0.25, 1.0
# From the key or the press to the first paint after another frame is in the page.
_WATCH = """() => {
  let began;
  const start = (event) => (began = event.timeStamp);
  const stop = () => (window.took = performance.now() - began);
  for (const kind of ["keydown", "pointerdown"]) addEventListener(kind, start, true);
  const observer = new MutationObserver(() => requestAnimationFrame(() => setTimeout(stop)));
  observer.observe(document.getElementById("stage"), { attributeFilter: ["data-seq"] });
}"""


def _took(page: Page) -> float:
    return float(
        page.evaluate("""async () => {
          while (!window.took) await new Promise((resolve) => setTimeout(resolve, 20));
          return [window.took, (window.took = 0)][0];
        }""")
    )


def _explore(page: Page, ledger: Path, places: int) -> dict[str, list[float]]:
    times: dict[str, list[float]] = {"`book --at`, a whole process": [], "a jump": [], "a step": []}
    peers, jumps, steps = times.values()
    chance, box = random.Random(places), page.locator("#timeline").bounding_box()
    assert box is not None
    page.evaluate(_WATCH)
    for _ in range(places):
        page.mouse.click(box["x"] + box["width"] * chance.uniform(0.3, 0.8), box["y"] + 100)
        jumps.append(_took(page))
        time.sleep(AFTER_A_JUMP_S)
        for key in chance.sample(["ArrowLeft", "ArrowRight"], 2):
            for _ in range(STEPS_EACH_WAY):
                page.keyboard.press(key)
                steps.append(_took(page))
                time.sleep(BETWEEN_STEPS_S)
        book, seq = (
            page.inner_text("#book").split(" on ")[0],
            page.get_attribute("#stage", "data-seq"),
        )
        peers.append(1000 * strikebook("book", book, "--at", seq, "--ledger", ledger)[0])
    return times


def measure(ledger: Path, places: int) -> None:
    command = [PROGRAM, "view", "--no-browser", "--ledger", ledger]
    quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with subprocess.Popen(command, **quiet) as server, sync_playwright() as playwright:  # type: ignore[call-overload]
        try:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            address, began = server.stdout.readline(), time.perf_counter()
            page.goto(address)
            page.wait_for_selector("#stage[data-seq] #timeline:not(.saying)")
            print(f"The first page took {time.perf_counter() - began:.1f} s.")
            _print("at once", _explore(page, ledger, places // 3))
            time.sleep(SETTLING_S)
            _print(f"{SETTLING_S} s later", _explore(page, ledger, places))
        finally:
            server.terminate()


def _print(title: str, times: dict[str, list[float]]) -> None:
    peer = median(next(iter(times.values())))
    print(f"{title:30}{'count':>6}{'median ms':>11}{'95th ms':>9}{'worst ms':>10}{'ratio':>8}")
    for name, found in times.items():
        middle, slow = median(found), quantiles(found, n=20, method="inclusive")[-1]
        figures = f"{middle:11.0f}{slow:9.0f}{max(found):10.0f}{peer / middle:7.1f}x"
        print(f"{name:30}{len(found):6}{figures}")


def compare(commands: int, rounds: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        day, ledger = Path(name, "day.jsonl"), Path(name, "ledger")
        strikebook("simulate", "--commands", commands, "--series", SERIES, "--output", day)
        strikebook("run", day, "--ledger", ledger)
        measure(ledger, rounds * PLACES_A_ROUND)
