"""Opening a saved model."""

from typing import Literal

from framestat._analysis.survey import SurveyFit
from framestat._errors import check_choice
from framestat._inference.clusters.typology import Partition
from framestat._results.analysis import Analysis
from framestat._results.correspondence import CorrespondenceAnalysis
from framestat._results.typing_tool import TypingTool
from framestat._results.typology import Typology
from framestat._support.files import PathLike


def load(
    path: PathLike, *, backend: Literal["pandas", "polars"] | None = None
) -> Analysis | CorrespondenceAnalysis | Typology | TypingTool:
    """Open a model that `save` wrote, in this release or in any earlier one.

    An analysis gives the same tables, `transform`, `rotate`, `flip`, `interpret` and a report; a
    typology or a typing tool gives `predict`. What needs the individuals (their tables,
    `supplement`, `within`, resampling) says so instead. The file holds no code, so opening it
    runs none.

    Args:
        backend: the library of the tables. By default, the one that they had when saved.

    Raises:
        FramestatError: if the file is damaged, is no model, or comes from a newer release.
    """
    from framestat._saving.model import load_model

    check_choice("backend", backend, [None, "pandas", "polars"])
    fit, segments = load_model(path, backend)
    if not isinstance(fit, SurveyFit):
        return CorrespondenceAnalysis(fit)
    if isinstance(segments, Partition):
        return Typology(fit, segments)
    return TypingTool(fit, *segments) if segments else Analysis(fit)
