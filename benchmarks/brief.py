"""The time of a brief as a whole process, beside the import of the libraries."""

import compileall
import tempfile
from pathlib import Path

import framestat
from benchmarks.brief_claims import EXPORTS
from benchmarks.brief_surveys import simulated
from benchmarks.measure import in_turns, print_beside, print_header
from benchmarks.report import python

THANKSGIVING = EXPORTS / "files" / "real_thanksgiving.csv"


def simulated_file(path: Path, n_rows: int) -> Path:
    simulated(0, n_rows, (6, 5, 4), sample="weighted", gap=0.2).frame.to_csv(path, index=False)
    return path


def main() -> None:
    compileall.compile_dir(Path(framestat.__file__).parent, quiet=1)
    print_header("brief", "time", "baseline", "its time", "ratio")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        files = [
            simulated_file(folder / "few.csv", 2_000),
            simulated_file(folder / "many.csv", 200_000),
        ]
        files += [THANKSGIVING] * THANKSGIVING.exists()
        imports, few, many, *real = in_turns(
            5,
            python("-c", "import pandas, polars, seaborn, weasyprint"),
            *(python("-m", "framestat", "brief", x, "-o", folder / "brief.pdf") for x in files),
        )
    for seconds in real:
        print_beside("command: Thanksgiving to PDF", seconds, "importing the libraries", imports)
    print_beside("command: 2,000 simulated rows to PDF", few, "importing the libraries", imports)
    print_beside("command: 200,000 simulated rows to PDF", many, "2,000 rows", few)


if __name__ == "__main__":
    main()
