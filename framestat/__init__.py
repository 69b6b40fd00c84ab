"""Geometric data analysis of surveys. Importing it adds `.mca` to pandas and Polars frames.

>>> import framestat
>>> survey.mca(["TV", "Film", "Art"]).rotate(3).supplement(["Age"]).report("survey.pdf")
"""

from framestat import _accessor
from framestat._errors import FramestatError, FramestatWarning
from framestat._functions import code, contingency, crosstab, mca, mixed
from framestat._results.analysis import Analysis
from framestat._results.coding import Coding
from framestat._results.correspondence import CorrespondenceAnalysis
from framestat._version import __version__

__all__ = [
    "Analysis",
    "Coding",
    "CorrespondenceAnalysis",
    "FramestatError",
    "FramestatWarning",
    "__version__",
    "code",
    "contingency",
    "crosstab",
    "mca",
    "mixed",
]

_accessor.register()
