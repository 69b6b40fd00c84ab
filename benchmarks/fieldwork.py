"""Raking beside weightipy, how the search for duplicates grows, and what the checks cost."""

import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

import framestat as fs
from benchmarks.fieldwork_surveys import Setting, simulated_export
from benchmarks.measure import duration, in_turns, print_header, print_row
from framestat._questionnaire.codebook.rules import CHECKS
from framestat._questionnaire.fieldwork.checks import Checks

ROWS, SIZES = 1_000_000, (2, 6, 4, 12, 3, 5)


def sample(n_rows: int = ROWS) -> tuple[pd.DataFrame, dict[str, dict[str, float]]]:
    """Six related variables, as categories, and targets in per cent that they miss."""
    random = np.random.default_rng(0)
    common, columns, targets = random.standard_normal(n_rows), {}, {}
    for at, size in enumerate(SIZES):
        labels = [f"answer {code}" for code in range(size)]
        scores = 0.5 * common + random.standard_normal(n_rows)
        codes = np.searchsorted(np.quantile(scores, np.arange(1, size) / size), scores)
        columns[f"v{at}"] = pd.Categorical.from_codes(codes, labels)
        shares = random.uniform(1, 2.5, size)
        targets[f"v{at}"] = dict(zip(labels, (100 * shares / shares.sum()).tolist(), strict=True))
    return pd.DataFrame(columns), targets


def beside_weightipy() -> None:
    if find_spec("weightipy") is None:
        return print("\nSkipped the comparison with weightipy, which is not installed.")
    import weightipy

    categories, targets = sample()
    titles = ("framestat", "weightipy", "ratio", "target", "widest gap between weights")
    print_header("Raking 1,000,000 rows on six variables", *titles)
    for form, frame in (("categories", categories), ("texts", categories.astype(str))):
        found = {}

        def theirs(frame: pd.DataFrame = frame, found: dict = found) -> None:
            found["weights"] = weightipy.weight(frame, weightipy.scheme_from_dict(targets))

        (peer,) = in_turns(1, theirs)
        (mine,) = in_turns(5, lambda frame=frame: frame.mca.rake(targets))
        gap = np.abs(frame.mca.rake(targets) / found["weights"] - 1).max()
        print_row(
            form, duration(mine), duration(peer), f"{peer / mine:.3g} ×", "50 ×", f"{gap:.0e}"
        )


def _checking(survey: fs.Questionnaire, checks: tuple[str, ...] = CHECKS):
    """A questionnaire keeps its flags, so each run starts afresh."""
    coded = survey._coded
    return lambda: Checks(coded.export, coded.codebook, coded.routed).outcomes(checks)


def growth_and_cost() -> None:
    frames = [simulated_export(Setting(n_rows=n))[0] for n in (2_000, 20_000, 200_000)]
    surveys = list(map(fs.questionnaire, frames))
    small, large = in_turns(
        5, *(_checking(each, ("duplicate",)) for each in surveys[1:]), clock=time.process_time
    )
    print_header("The search for duplicates", "20,000 rows", "200,000 rows", "ratio", "target")
    print_row("29 variables", duration(small), duration(large), f"{large / small:.3g} ×", "12 ×")

    print_header("Rows", "the four checks", "a brief, with them", "a report, with them")
    with tempfile.TemporaryDirectory() as folder:
        for frame, survey in zip(frames, surveys, strict=True):
            seconds = in_turns(
                2,
                _checking(survey),
                lambda frame=frame: fs.questionnaire(frame).brief(Path(folder, "brief.html")),
                lambda frame=frame: fs.questionnaire(frame).report(Path(folder, "report.html")),
                summary=min,
                clock=time.process_time,
            )
            print_row(f"{len(frame):,}", *map(duration, seconds))


def main() -> None:
    beside_weightipy()
    growth_and_cost()


if __name__ == "__main__":
    main()
