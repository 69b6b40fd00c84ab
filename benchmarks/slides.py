"""The time of a brief's slides, beside that of its PDF."""

import compileall
import tempfile
from functools import partial
from pathlib import Path

import framestat as fs
from benchmarks.brief import THANKSGIVING, simulated_file
from benchmarks.measure import in_turns, print_beside, print_header
from benchmarks.report import python


def main() -> None:
    compileall.compile_dir(Path(fs.__file__).parent, quiet=1)
    print_header("slides", "time", "baseline", "its time", "ratio")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        files = {"2,000 simulated rows": simulated_file(folder / "simulated.csv", 2_000)}
        if THANKSGIVING.exists():
            files["Thanksgiving"] = THANKSGIVING
        paths = folder / "brief.pptx", folder / "brief.pdf"
        for name, file in files.items():
            brief = fs.questionnaire(file).brief()
            slides, pdf = in_turns(5, *(partial(brief.write, each) for each in paths))
            print_beside(f"writing alone: {name}", slides, "its PDF", pdf)
            commands = (python("-m", "framestat", "brief", file, "-o", each) for each in paths)
            slides, pdf = in_turns(5, *commands)
            print_beside(f"command: {name}", slides, "its PDF", pdf)


if __name__ == "__main__":
    main()
