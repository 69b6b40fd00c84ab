"""Redraws the explorer's picture, on the simulated export: python -m docs.draw_explorer

It needs the `test` extra, and Chromium on the PATH.
"""

import io
import tempfile
from pathlib import Path

from PIL import Image

import framestat as fs
from benchmarks.browser import chromium, settle

PICTURE = Path(__file__).parent / "pictures" / "explorer.png"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        export = fs.demo_export(Path(folder, "simulated export.csv"))
        with fs.explore(export, browser=False, language="en") as explorer:
            page = browser.new_page(viewport={"width": 1280, "height": 800})
            page.goto(explorer.address)
            page.locator("article .title").wait_for()
            settle(page)
            picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
