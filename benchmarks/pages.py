"""How full the pages of real exports' briefs and reports are: python -m benchmarks.pages FILE ...

A page is filled down to its last ink. It needs Poppler's pdftoppm, and LibreOffice for Word.
"""

import argparse
import subprocess
import tempfile
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np
from PIL import Image

import framestat as fs

DPI, MARGIN = 24, 19
"""The margin, in pixels, holds the running title or the page's number."""


def fills(document: Path) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        if document.suffix != ".pdf":
            profile = f"-env:UserInstallation={(document.parent / 'profile').as_uri()}"
            convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder]
            subprocess.run([*convert, document], check=True, capture_output=True, timeout=200)
            document = Path(folder, f"{document.stem}.pdf")
        draw = ["pdftoppm", "-gray", "-r", str(DPI), document, Path(folder, "page")]
        subprocess.run(draw, check=True, capture_output=True)
        pages = [np.asarray(Image.open(each)) for each in sorted(Path(folder).glob("*.pgm"))]
    inks = ((page[MARGIN:-MARGIN] < 245).any(axis=1) for page in pages)
    return [(np.flatnonzero(ink).max(initial=-1) + 1) / len(ink) for ink in inks]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--paper", default="a4")
    parser.add_argument("--language", default="en")
    options = vars(parser.parse_args())
    found = defaultdict(list)
    warnings.simplefilter("ignore", fs.FramestatWarning)
    with tempfile.TemporaryDirectory() as folder:
        for file in options.pop("files"):
            survey = fs.questionnaire(file)
            brief, result = survey.brief(**options), survey.mca()
            for suffix in (".pdf", ".docx"):
                brief.write(Path(folder, f"brief{suffix}"))
                result.report(Path(folder, f"report{suffix}"), stability=False, **options)
                for name in (f"brief{suffix}", f"report{suffix}"):
                    *pages, last = fills(Path(folder, name))
                    found[name] += pages
                    shares = " ".join(f"{100 * each:.0f}" for each in pages)
                    print(f"{file.name} {name}: {shares}, and last {last:.0%}", flush=True)
    for name, pages in found.items():
        print(
            f"{name}: {len(pages)} pages before a last one; the emptiest is "
            f"{min(pages, default=1):.0%} full, and the median {np.median(pages):.0%}"
        )


if __name__ == "__main__":
    main()
