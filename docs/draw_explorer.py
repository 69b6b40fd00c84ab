"""Redraws the explorer's pictures, on the simulated export: python -m docs.draw_explorer

It needs the `test` extra, and Chromium on the PATH.
"""

import io
import tempfile
from pathlib import Path

from PIL import Image

import framestat as fs
from benchmarks.browser import chromium, settle

FOLDER = Path(__file__).parent / "pictures"


def save(page, name: str) -> None:
    page.mouse.move(0, 0)
    settle(page)
    Image.open(io.BytesIO(page.screenshot())).convert("RGB").save(FOLDER / name, optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        export = fs.demo_export(Path(folder, "simulated export.csv"))
        with fs.explore(export, browser=False, language="en") as explorer:
            page = browser.new_page(viewport={"width": 1280, "height": 800})
            page.goto(explorer.address)
            page.locator("article .title").wait_for()
            save(page, "explorer.png")
            page.locator("nav").get_by_role("button", name="Model").click()
            page.locator("#map .textpoint").first.wait_for()
            save(page, "explorer-model.png")


if __name__ == "__main__":
    main()
