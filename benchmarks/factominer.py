"""framestat beside R's FactoMineR, where it is installed (Debian: r-cran-factominer)."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import duration, print_header, print_row
from benchmarks.speed import N_AXES, Work, ours

SCRIPT = """
suppressMessages(library(FactoMineR))
survey <- read.csv(commandArgs(TRUE)[1], stringsAsFactors = TRUE)
times <- c()
while (sum(times) < 3) times <- c(times, system.time(fit <- MCA(survey, graph = FALSE))[[3]])
cat(median(times), format(fit$eig[1:5, 1], digits = 15))
"""


def main() -> None:
    probe = ["Rscript", "-e", "library(FactoMineR)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        print("\nFactoMineR is not installed, and is skipped.")
        return
    print_header("fit and coordinates", "framestat", "FactoMineR", "ratio", "eigenvalue gap")
    for work in (Work(1_215, 4, sizes=(6, 8), coordinates=True), Work(100_000, coordinates=True)):
        with tempfile.TemporaryDirectory() as folder:
            data, script = Path(folder) / "survey.csv", Path(folder) / "fit.R"
            work.frame().to_csv(data, index=False)
            script.write_text(SCRIPT)
            seconds, *values = map(
                float, subprocess.check_output(["Rscript", script, data]).split()
            )
        mine = ours(work)
        gap = np.abs(np.array(values[:N_AXES]) / mine.answer - 1).max()
        if gap > 1e-9:
            raise SystemExit(f"the answers differ: {mine.answer} against {values}")
        shape = f"{work.n_rows:,} × {work.n_variables}"
        print_row(
            shape,
            duration(mine.seconds),
            duration(seconds),
            f"{seconds / mine.seconds:.0f} ×",
            f"{gap:.0e}",
        )
