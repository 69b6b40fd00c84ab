"""Redraws the manual's pictures from the manual's own code: python -m docs.draw_pictures [PAGE ...]

A picture right below a block of Python shows what the block made: the figure of its last line, or
else the first two pages of the last document that it wrote. Pages need Poppler's pdftoppm, and
those of a workbook, a Word document or a deck need LibreOffice.
"""

import contextlib
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from PIL import Image, ImageOps

from docs.pages import PAGES, examples, run

FIGURE_DPI, PAGE_DPI, SLIDE_DPI, COLOURS = 90, 80, 50, 64
DOCUMENTS = (".pdf", ".docx", ".xlsx", ".pptx")


def figure_of(ax: Axes) -> Image.Image:
    ax.figure.savefig(file := io.BytesIO(), format="png", dpi=FIGURE_DPI)
    return Image.open(file)


def pages_of(document: Path) -> Image.Image:
    """Its first two pages side by side, or four slides after the cover."""
    is_deck = document.suffix == ".pptx"
    with tempfile.TemporaryDirectory() as folder:
        if document.suffix != ".pdf":
            profile = f"-env:UserInstallation={Path(folder).as_uri()}/profile"
            convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder]
            subprocess.run([*convert, document], check=True, capture_output=True)
            document = Path(folder, document.stem + ".pdf")
        first, last, dpi = (2, 5, SLIDE_DPI) if is_deck else (1, 2, PAGE_DPI)
        draw = ["pdftoppm", "-png", "-r", str(dpi), "-f", str(first), "-l", str(last)]
        subprocess.run([*draw, document, Path(folder, "page")], check=True)
        files = sorted(Path(folder).glob("page*.png"))
        sheets = [ImageOps.expand(Image.open(file), 1, "#b9c0c7") for file in files]
    across, down = (max(sheet.size[side] for sheet in sheets) + 12 for side in (0, 1))
    size = (across * min(len(sheets), 2) - 12, down * ((len(sheets) + 1) // 2) - 12)
    spread = Image.new("RGB", size, "white")
    for at, sheet in enumerate(sheets):
        spread.paste(sheet, (at % 2 * across, at // 2 * down))
    return spread


def last_document() -> Path:
    written = (file for file in Path().iterdir() if file.suffix in DOCUMENTS)
    return max(written, key=lambda file: file.stat().st_mtime_ns)


def save(picture: Image.Image, path: Path) -> None:
    picture = picture.convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE)
    # Averaging leaves the paper, which is the commonest colour, a shade off white.
    palette, (_, paper) = picture.getpalette(), max(picture.getcolors())
    palette[3 * paper : 3 * paper + 3] = 255, 255, 255
    picture.putpalette(palette)
    picture.save(path, optimize=True)


def draw(page: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for value, picture in run(page):
            if picture:
                drawn = figure_of(value) if isinstance(value, Axes) else pages_of(last_document())
                save(drawn, page.parent / picture)
            plt.close("all")


def main(names: list[str]) -> None:
    for page in PAGES:
        if page.stem in names or (not names and any(picture for _, picture in examples(page))):
            draw(page)


if __name__ == "__main__":
    main(sys.argv[1:])
