"""When an option does not apply."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from framestat._errors import WayOut, message, quoted

Given = Mapping[str, Any]
"""The options that are not None, and the `method`.

That is "mca", "mixed", "mfa", "crosstab", or "counts" for a table of them.
"""


class Unless(NamedTuple):
    key: str
    """That of the explorer's words."""
    holds: Callable[[Given], bool]
    problem: str | None = None
    """What follows the option's name in a refusal. Without it, the option only has no effect."""
    value: str | None = None
    """The one value that is ruled out, if the others are not."""

    def only(self, value: str) -> "Unless":
        return self._replace(value=value)

    @property
    def idle(self) -> "Unless":
        return self._replace(problem=None)


def is_table(given: Given) -> bool:
    return given["method"] in ("crosstab", "counts")


_CA = WayOut("ca", "a correspondence analysis")
TABLE = Unless("table", is_table, message("does not apply to ", _CA, "; leave it out"))
GAPS_OF_A_TABLE = TABLE._replace(
    problem=message("does not apply to ", _CA, "; use missing='drop' or missing='category'")
)
SURVEY = Unless("survey", lambda given: not is_table(given), message("needs ", _CA))
MASS_OF_A_SURVEY = SURVEY.only("mass")._replace(
    problem=message("needs ", _CA, "; use weighting='kaiser', or leave it out")
)
COUNTS = Unless(
    "counts",
    lambda given: given["method"] == "counts",
    "needs raw data; name the two to cross with columns=",
)
CROSSED = Unless(
    "crossed", lambda given: given["method"] == "crosstab", "needs a table; leave out columns="
)
MIXED = Unless("mixed", lambda given: given["method"] == "mixed")
NOT_MFA = Unless(
    "not_mfa", lambda given: given["method"] != "mfa", "belongs to method='mfa'; leave one out"
)
_FILLS_GAPS = (
    "fills gaps from the axes of a plain analysis, which {} is not; "
    "use missing='passive' or missing='drop'"
)
MFA = Unless("mfa", lambda given: given["method"] == "mfa", _FILLS_GAPS.format("mfa"))
GROUPS = Unless(
    "groups",
    lambda given: "between" in given or "net_of" in given,
    _FILLS_GAPS.format("one between groups, or net of them,"),
)
BETWEEN = Unless(
    "between", lambda given: "between" in given, "and between= are two analyses; keep one"
)
NOT_IMPUTED = Unless(
    "not_imputed",
    lambda given: given.get("missing") != "impute",
    "needs missing='impute'; add that, or leave it out",
)
UNWEIGHTED = Unless(
    "unweighted",
    lambda given: "weights" not in given,
    message("needs the counts; ", WayOut("weights", "name their column with weights=")),
)
REPLICATED = Unless(
    "replicates",
    lambda given: "replicate_weights" in given,
    "is given twice over, as replicate_weights already hold the design; give one or the other",
)
NO_REPLICATES = Unless(
    "no_replicates",
    lambda given: "replicate_weights" not in given,
    "needs replicate_weights; name their columns",
)
REPLICATE_METHODS = ("jackknife", "bootstrap", "brr", "sdr")
NO_REPLICATE_METHOD = Unless(
    "replicate_method",
    lambda given: "replicate_method" not in given,
    "needs replicate_method, on which every standard error depends; choose from "
    f"{quoted(REPLICATE_METHODS)}, or give the multiplier that the survey's guide states",
)
ONE_AXIS = Unless("one_axis", lambda given: given.get("n_axes") == 1)
UNROTATED = Unless("unrotated", lambda given: "rotate" not in given, "needs rotate=")
ROTATED = Unless("rotated", lambda given: bool(given.get("rotate")))
VARIMAX = Unless("varimax", lambda given: given.get("rotate") == "varimax")
