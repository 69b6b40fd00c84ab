"""Every option of an analysis, once: its values, its default, and when it does not apply.

The library checks from this table, the command line makes its flags from it, and the explorer
its menus and its reasons. The typed signatures and the saved entries are held to it by a test.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import inf, nextafter
from typing import Any, NamedTuple

from framestat._coding import option_conditions as when
from framestat._coding.option_conditions import COUNTS, SURVEY, TABLE, Given, Unless
from framestat._coding.option_values import Count, Number, OfFrame, OneOf, Values
from framestat._errors import FramestatError, keyword, message


@dataclass(frozen=True)
class Option:
    name: str
    values: Values
    about: str
    unless: tuple[Unless, ...] = ()
    default: Any = None
    """None if there is none, or if the data decide."""


_SAMPLE = (
    Option("weights", OfFrame.COLUMN, "the column of weights", (COUNTS,)),
    Option(
        "weight_type",
        OneOf(("frequency", "sampling")),
        "whether a row stands for that many respondents, or only the weights' proportions matter",
        (COUNTS, when.UNWEIGHTED.idle, when.UNWEIGHTED.only("frequency")),
    ),
    Option(
        "replicate_weights",
        OfFrame.COLUMNS,
        "replicate weights, as rep*, in place of strata and sampling units",
        (COUNTS, when.NO_REPLICATE_METHOD),
    ),
    Option(
        "replicate_method",
        Number(
            "the multiplier that the survey's guide states",
            1e-6,
            nextafter(1e6, inf),
            when.REPLICATE_METHODS,
        ),
        "how the replicates were made, or their multiplier",
        (COUNTS, when.NO_REPLICATES),
    ),
    Option(
        "strata", OfFrame.COLUMN, "the column of the sample's strata", (COUNTS, when.REPLICATED)
    ),
    Option(
        "psu", OfFrame.COLUMN, "the column of its primary sampling units", (COUNTS, when.REPLICATED)
    ),
)
_SCOPE = (
    Option(
        "headings",
        OfFrame.HEADINGS,
        "headings to balance by multiple factor analysis",
        (TABLE, when.NOT_MFA),
    ),
    Option(
        "within",
        OfFrame.ROWS,
        "a class specific analysis of the rows where a column is true, or has one of these labels",
        (TABLE,),
    ),
    Option("between", OfFrame.COLUMN, "find the axes that separate this column's groups", (TABLE,)),
    Option(
        "net_of",
        OfFrame.COLUMN,
        "take out the differences between this column's groups",
        (TABLE, when.BETWEEN),
    ),
    Option("supplementary", OfFrame.COLUMNS, "columns to place without shaping the axes", (TABLE,)),
    Option(
        "supplementary_rows",
        OfFrame.ROWS,
        "rows to place without shaping the axes: those where a column is true, or has one of "
        "these labels; in a ca, the rows' labels",
    ),
    Option("supplementary_columns", OfFrame.LABELS, "the same, for a table's columns", (SURVEY,)),
)
_CODING = (
    Option("key", OfFrame.COLUMN, "the column that names the individuals", (TABLE,)),
    Option(
        "labels",
        OfFrame.COLUMN,
        "the column that labels the rows of a table of counts",
        (SURVEY, when.CROSSED),
    ),
    Option("passive", OfFrame.ANSWERS, "junk answers, which shape nothing", (TABLE,)),
    Option(
        "missing",
        OneOf(("passive", "category", "drop", "impute")),
        "what a gap is; a ca drops it, or makes it a category",
        (
            COUNTS,
            when.GAPS_OF_A_TABLE.only("passive"),
            when.GAPS_OF_A_TABLE.only("impute"),
            when.MFA.only("impute"),
            when.GROUPS.only("impute"),
        ),
        "passive",
    ),
    Option(
        "impute_axes",
        Count(0),
        "the axes to impute from; cross-validation chooses otherwise",
        (TABLE, when.NOT_IMPUTED),
    ),
    Option(
        "min_frequency",
        Number("a share from 0 to below 1, such as 0.05", 0, 1),
        "rarer categories become passive; 0.05 is usual",
        (TABLE,),
    ),
    Option("categorical", OfFrame.COLUMNS, "columns to take as categories", (TABLE,)),
    Option("numeric", OfFrame.COLUMNS, "columns to take as numbers", (TABLE,)),
    Option(
        "bins",
        OfFrame.CLASSES,
        "into how many classes of equal counts numbers are cut, or where",
        (TABLE,),
        4,
    ),
    Option(
        "scales",
        OneOf(("categories", "merged", "numbers")),
        "how a questionnaire's scales are read; their arch decides otherwise",
        (TABLE, when.MIXED),
    ),
    Option(
        "variable_weights",
        OfFrame.WEIGHT_BY_COLUMN,
        "how much a variable counts, in place of 1",
        (TABLE,),
    ),
    Option("variable_labels", OfFrame.TEXT_BY_COLUMN, "a column's question"),
)
_AXES = (
    Option(
        "n_axes",
        Count(1, ("test",)),
        "how many axes to show and to rotate, or test for those above chance; "
        "the rates decide otherwise",
    ),
    Option("rotate", OneOf(("varimax", "quartimin")), "rotate the axes", (when.ONE_AXIS,)),
    Option(
        "weighting",
        OneOf(("kaiser", "mass")),
        "of the points, while rotating; mass is for ca",
        (when.MASS_OF_A_SURVEY, when.UNROTATED),
    ),
    Option(
        "constraint",
        OneOf(("unit", "spread")),
        "of a ca's quartimin rotation",
        (SURVEY, when.UNROTATED, when.VARIMAX),
        "unit",
    ),
    Option(
        "scaling",
        OneOf(("principal", "row_principal", "column_principal", "symmetrical")),
        "of a correspondence analysis",
        (SURVEY, when.ROTATED.only("principal")),
        "principal",
    ),
)
OPTIONS = {option.name: option for option in (*_SCOPE, *_SAMPLE, *_CODING, *_AXES)}
"""An option comes after those that its conditions ask about."""


class Exclusion(NamedTuple):
    option: str
    condition: Unless

    def rules_out(self, given: Given) -> bool:
        value = self.condition.value
        return self.option in given and (value is None or value == given[self.option])


def exclusions(given: Given) -> Iterator[Exclusion]:
    """All that does not apply, given or not. What is ruled out counts as not given from then on."""
    left = dict(given)
    for option in OPTIONS.values():
        for condition in option.unless:
            if condition.holds(left):
                yield (exclusion := Exclusion(option.name, condition))
                if exclusion.rules_out(left):
                    del left[option.name]


def check_applies(given: Given) -> None:
    for option in OPTIONS.values():
        for condition in option.unless:
            is_given = Exclusion(option.name, condition).rules_out(given)
            if is_given and condition.problem and condition.holds(given):
                value = condition.value
                subject = keyword(option.name) if value is None else f"{option.name}={value!r}"
                raise FramestatError(message(subject, " ", condition.problem))


def checked_value(name: str, value: object, called: str | None = None) -> Any:
    """As a plain number or word. A message names the option as it is `called` by the user."""
    return OPTIONS[name].values.checked(called or name, value)


def checked_options(method: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """Those that are not None, once their values are right and they go together."""
    given = {name: checked_value(name, each) for name, each in options.items() if each is not None}
    check_applies({**given, "method": method})
    return given


def words_of(name: str) -> tuple[str, ...]:
    return OPTIONS[name].values.words
