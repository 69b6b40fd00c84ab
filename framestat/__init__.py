"""Geometric data analysis of surveys. Importing it adds `.mca` to pandas and Polars frames.

    import framestat
    survey.mca(["TV", "Film", "Art"]).rotate(3).supplement(["Age"]).report("survey.pdf")

The names in `__all__`, what they return, and `framestat.sklearn` are the public interface.
Modules whose names begin with an underscore may change in any release.
"""

import importlib as _importlib
import typing as _typing

from framestat import _registration
from framestat._errors import FramestatError, FramestatWarning
from framestat._version import __version__

if _typing.TYPE_CHECKING:
    from framestat._demo.export import demo_export
    from framestat._demo.survey import demo_survey
    from framestat._explorer.handle import Explorer, explore
    from framestat._functions import brief, code, contingency, crosstab, mca, mfa, mixed, report
    from framestat._reading import read, read_labels
    from framestat._results.analysis import Analysis
    from framestat._results.brief import Brief
    from framestat._results.coding import Coding
    from framestat._results.congruence import congruence
    from framestat._results.correspondence import CorrespondenceAnalysis
    from framestat._results.interpretation import AxisInterpretation
    from framestat._results.loading import load
    from framestat._results.questionnaire import Questionnaire, questionnaire
    from framestat._results.stability import CorrespondenceStability, Stability
    from framestat._results.tabulation import Tabulation, tabulate
    from framestat._results.tracker import Tracker, waves
    from framestat._results.typing_tool import TypingTool
    from framestat._results.typology import Typology
    from framestat._results.variable_clusters import VariableClusters, cluster_variables

__all__ = [
    "Analysis",
    "AxisInterpretation",
    "Brief",
    "Coding",
    "CorrespondenceAnalysis",
    "CorrespondenceStability",
    "Explorer",
    "FramestatError",
    "FramestatWarning",
    "Questionnaire",
    "Stability",
    "Tabulation",
    "Tracker",
    "TypingTool",
    "Typology",
    "VariableClusters",
    "__version__",
    "brief",
    "cluster_variables",
    "code",
    "congruence",
    "contingency",
    "crosstab",
    "demo_export",
    "demo_survey",
    "explore",
    "load",
    "mca",
    "mfa",
    "mixed",
    "questionnaire",
    "read",
    "read_labels",
    "report",
    "tabulate",
    "waves",
]

# Each is loaded when first used, which keeps the import quick.
_ON_DEMAND = {
    **dict.fromkeys(
        ["brief", "code", "contingency", "crosstab", "mca", "mfa", "mixed", "report"], "_functions"
    ),
    "Analysis": "_results.analysis",
    "Brief": "_results.brief",
    "Coding": "_results.coding",
    "CorrespondenceAnalysis": "_results.correspondence",
    "AxisInterpretation": "_results.interpretation",
    "CorrespondenceStability": "_results.stability",
    "Questionnaire": "_results.questionnaire",
    "questionnaire": "_results.questionnaire",
    "Stability": "_results.stability",
    "Tabulation": "_results.tabulation",
    "tabulate": "_results.tabulation",
    "Tracker": "_results.tracker",
    "waves": "_results.tracker",
    "TypingTool": "_results.typing_tool",
    "Typology": "_results.typology",
    "VariableClusters": "_results.variable_clusters",
    "cluster_variables": "_results.variable_clusters",
    "congruence": "_results.congruence",
    "demo_export": "_demo.export",
    "demo_survey": "_demo.survey",
    "Explorer": "_explorer.handle",
    "explore": "_explorer.handle",
    "load": "_results.loading",
    "read": "_reading",
    "read_labels": "_reading",
}

if not _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module 'framestat' has no attribute {name!r}")
        return getattr(_importlib.import_module(f"framestat.{_ON_DEMAND[name]}"), name)


def __dir__() -> list[str]:
    return __all__


_registration.register()
