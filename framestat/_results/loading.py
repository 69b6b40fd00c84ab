"""Opening a saved model."""

from typing import Literal

from framestat._analysis.survey import SurveyFit
from framestat._errors import check_choice
from framestat._results.analysis import Analysis
from framestat._results.correspondence import CorrespondenceAnalysis
from framestat._support.files import PathLike


def load(
    path: PathLike, *, backend: Literal["pandas", "polars"] | None = None
) -> Analysis | CorrespondenceAnalysis:
    """Open a model that `result.save` wrote, in this release or in any earlier one.

    It gives the same tables, `transform`, `rotate`, `flip`, `interpret` and a report. What needs
    the individuals (their tables, `supplement`, `within`, resampling) says so instead. The file
    holds no code, so opening it runs none.

    Args:
        backend: the library of the tables. By default, the one that they had when saved.

    Raises:
        FramestatError: if the file is damaged, is no model, or comes from a newer release.
    """
    from framestat._saving.model import load_model

    check_choice("backend", backend, [None, "pandas", "polars"])
    fit = load_model(path, backend)
    return Analysis(fit) if isinstance(fit, SurveyFit) else CorrespondenceAnalysis(fit)
