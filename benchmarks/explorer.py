"""From a click to the redrawn map or cross-table: python -m benchmarks.explorer [SURVEY ...]

The server is the command's own process. The clock is Chromium's, from the click to the first frame
after the drawing. Without files, it takes simulated surveys.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import framestat as fs
from benchmarks.browser import chromium, chromium_path, settle
from benchmarks.measure import duration, print_header, print_row
from benchmarks.surveys import simulate

TICKS = 12
_TIMED_CLICK = """(box) => new Promise((resolve) => {
  const start = performance.now();
  const stop = () => resolve(performance.now() - start);
  const drawn = () => requestAnimationFrame(() => setTimeout(stop));
  new MutationObserver((_, observer) => { observer.disconnect(); drawn(); })
    .observe(document.getElementById("map"), { attributeFilter: ["data-version"] });
  box.click();
})"""
_TIMED_PICK = """(pick) => new Promise((resolve) => {
  const start = performance.now();
  const stop = () => resolve(performance.now() - start);
  const table = document.querySelector(".crossing > [aria-busy]");
  new MutationObserver((_, observer) => {
    if (table.ariaBusy === "true") return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(stop));
  }).observe(table, { attributeFilter: ["aria-busy"] });
  pick.click();
})"""


@contextmanager
def served(path: Path) -> Iterator[str]:
    command = [sys.executable, "-m", "framestat", "explore", path, "--no-browser", "--quiet"]
    with (
        tempfile.TemporaryDirectory() as state,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=os.environ | {"XDG_STATE_HOME": state}
        ) as server,
    ):
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


def seconds_per_tick(page) -> list[float]:
    """Each of the first three active questions is unticked, then ticked again."""
    ticked = page.locator(".ticks td:nth-child(2) :checked").element_handles()[:3]
    times = []
    for count in range(TICKS):
        times.append(ticked[count // 2 % len(ticked)].evaluate(_TIMED_CLICK) / 1000)
        settle(page)
    return times


def seconds_per_table(page) -> list[float]:
    """Each of the next questions, by the first grouping."""
    page.locator("nav").get_by_role("button", name="Read").click()
    page.locator("#across").select_option(index=1)
    settle(page)
    picks = page.locator(".picks [aria-pressed=false]").element_handles()[:TICKS]
    return [pick.evaluate(_TIMED_PICK) / 1000 for pick in picks]


def _median_and_worst(times: list[float]) -> str:
    return f"{duration(statistics.median(times))} ({duration(max(times))})"


def measure(browser, path: Path) -> None:
    start = time.perf_counter()
    with served(path) as address:
        page = browser.new_page(viewport={"width": 1440, "height": 900}, locale="en")
        page.goto(address)
        page.locator("article .title").wait_for(timeout=600_000)
        cells = [duration(time.perf_counter() - start)]
        settle(page)
        page.get_by_role("button", name="Cross-tables").click()
        page.locator("nav").get_by_role("button", name="Model").click()
        for figure in ("Categories", "Individuals"):
            page.get_by_role("button", name=figure, exact=True).click()
            settle(page)
            cells.append(_median_and_worst(seconds_per_tick(page)))
        cells.append(_median_and_worst(seconds_per_table(page)))
        page.close()
    print_row(path.stem, *cells)


def simulated(folder: Path) -> Iterator[Path]:
    yield fs.demo_export(folder / "the simulated export.csv")
    simulate(1_000_000, 30, "polars").write_parquet(path := folder / "1,000,000 × 30.parquet")
    yield path


def main(paths: Sequence[str] = ()) -> None:
    if chromium_path() is None:
        print("The explorer's benchmark needs Chromium on the PATH.")
        return
    ticks = ("tick to categories (worst)", "to individuals")
    print_header("survey", "command to brief", *ticks, "cross-table")
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        for path in map(Path, paths) if paths else simulated(Path(folder)):
            measure(browser, path)


if __name__ == "__main__":
    main(sys.argv[1:])
