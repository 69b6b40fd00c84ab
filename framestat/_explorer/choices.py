"""All that the user has chosen, as one value, and the values that a request may give it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any, Literal, get_args

from framestat._coding.option_table import OPTIONS, words_of
from framestat._errors import FramestatError, check_options
from framestat._explorer.data import Data, Wave

Json = Any
"""Whatever a request holds, until it is checked; and what the page is sent."""
Method = Literal["mca", "mixed", "mfa", "crosstab", "counts"]
Scope = Literal["all", "within", "between", "net_of"]

MOST_AXES = 30


@dataclass(frozen=True)
class Choices:
    """None leaves a choice to the library."""

    data: Data
    reading: Mapping[str, Json] = field(default_factory=dict)
    revisions: tuple[Mapping[str, Json], ...] = ()
    """The keywords of each call of `revise`."""
    accepted: tuple[str, ...] = ()
    """The doubts whose first reading the user has confirmed."""

    exclude: tuple[str, ...] | None = None
    """The checks whose flagged respondents are left out."""
    targets: tuple[Mapping[str, Json], ...] | None = None
    """Each has the `names` of its variables, and `shares`: pairs of their answers and a number."""
    trim: float | None = None

    weights: str | None = None
    """Here None is no weight: one that the questionnaire finds is written in."""
    weight_type: str | None = None
    strata: str | None = None
    psu: str | None = None
    replicate_method: str | None = None
    replicate_weights: tuple[str, ...] = ()

    method: Method = "mca"
    headings: str = "questions"
    has_own_headings: bool = False
    own_headings: Mapping[str, str] = field(default_factory=dict)
    """By question."""
    active: tuple[str, ...] | None = None
    supplementary: tuple[str, ...] | None = None
    passive: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    scales: str | None = None
    missing: str | None = None
    impute_axes: int | None = None
    min_frequency: float | None = None
    equal_weights: bool = False
    """Whether a long grid keeps its full weight."""
    aside: tuple[int, ...] = ()
    """The positions of the supplementary individuals."""
    scope: Scope = "all"
    group: str | None = None
    members: tuple[str, ...] = ()
    """The answers to `group` that make the class."""
    displaced: str | None = None
    """An active variable that is supplementary only for as long as it makes the groups."""
    was_unticked: bool = False
    """Whether the questionnaire chose the questions until then, and nothing is ticked since."""

    rows: str | None = None
    columns: str | None = None
    labels: str | None = None
    supplementary_rows: tuple[str, ...] = ()
    supplementary_columns: tuple[str, ...] = ()
    scaling: str = OPTIONS["scaling"].default

    axes: int | Literal["test"] | None = None
    has_one_axis: bool = False
    """Whether the model was found to have no second axis, and so no rotation."""
    rotation: str | None = None
    weighting: str | None = None
    constraint: str = OPTIONS["constraint"].default
    flips: tuple[int, ...] = ()
    names: Mapping[int, str] = field(default_factory=dict)

    segments: int | Literal["auto"] | None = None
    segment_method: str = "latent"
    segment_names: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By the key of the segments that they were given to, then by number."""
    typing_questions: int = 8

    focus: str | None = None
    brief_reads_model: bool = True
    across: tuple[str, ...] = ()
    """The questions whose answers make the groups of the cross-tables."""
    by_segments: bool = False
    has_nets: bool = False
    counts_non_answers: bool = False

    waves: tuple[Wave, ...] = ()
    """The earliest first."""
    matches: tuple[list[str], ...] = ()
    """Each is a variable, a wave's label, and the column that the user takes for it there."""

    output: Mapping[str, Json] = field(default_factory=dict)
    work: str = field(default_factory=lambda: token_hex(8))
    """It names the piece of work, through all its changes."""

    @property
    def is_table(self) -> bool:
        return self.method in ("crosstab", "counts")


Check = Callable[[Json], bool]


def is_text(value: Json) -> bool:
    return type(value) is str


def are_texts(value: Json) -> bool:
    return type(value) is list and all(map(is_text, value))


def is_count(value: Json) -> bool:
    return type(value) is int and value > 0


def is_switch(value: Json) -> bool:
    return type(value) is bool


def one_of(*values: Json) -> Check:
    return lambda value: any(type(value) is type(each) and value == each for each in values)


def optional(check: Check) -> Check:
    return lambda value: value is None or check(value)


def list_of(check: Check) -> Check:
    return lambda value: type(value) is list and all(map(check, value))


def table_of(check: Check) -> Check:
    return lambda value: type(value) is dict and all(map(check, value.values()))


def checked(given: Json, checks: Mapping[str, Check]) -> dict[str, Json]:
    """These entries, if each is known and of its kind."""
    if type(given) is not dict:
        raise FramestatError(f"options come as an object, not as {given!r:.80}")
    check_options(given, checks)
    for key, value in given.items():
        if not checks[key](value):
            raise FramestatError(f"{key} cannot be {value!r:.80}")
    return dict(given)


def choice_of(option: str) -> str:
    """The field of `Choices` for an option of the library."""
    return {"n_axes": "axes", "rotate": "rotation"}.get(option, option)


def _menu(option: str) -> tuple[Json, ...]:
    can_be_left = getattr(Choices, choice_of(option)) is None
    return (*[None] * can_be_left, *words_of(option))


OFFERED: dict[str, tuple[Json, ...]] = {
    "method": get_args(Method),
    "scope": get_args(Scope),
    **{
        choice_of(name): _menu(name)
        for name in OPTIONS
        if words_of(name) and hasattr(Choices, choice_of(name)) and name != "n_axes"
    },
    "impute_axes": (None, 1, 2, 3, 4, 5),
    "segments": (None, "auto", *range(2, 9)),
    "segment_method": ("latent", "ward"),
    "typing_questions": (4, 6, 8, 10, 12),
    "min_frequency": (None, 0, 0.01, 0.02, 0.05, 0.1),
}
SETTABLE: dict[str, Check] = {
    **{key: one_of(*values) for key, values in OFFERED.items()},
    **dict.fromkeys(["weights", "strata", "psu", "labels", "focus", "group"], optional(is_text)),
    **dict.fromkeys(["rows", "columns"], is_text),
    **dict.fromkeys(["replicate_weights", "members", "across"], are_texts),
    **dict.fromkeys(["supplementary_rows", "supplementary_columns"], are_texts),
    "axes": one_of(None, *words_of("n_axes"), *range(1, MOST_AXES + 1)),
    **dict.fromkeys(["equal_weights", "has_own_headings"], is_switch),
    **dict.fromkeys(
        ["has_nets", "counts_non_answers", "by_segments", "brief_reads_model"], is_switch
    ),
    "aside": one_of([]),
}

# Nothing in these two takes a path, as a report's template, logo and language would.
READING: dict[str, Check] = {
    "sheet": optional(lambda value: is_text(value) or is_count(value)),
    "encoding": optional(is_text),
    "separator": one_of(None, ",", ";", "\t", "|", " "),
    "quote": one_of(None, '"', "'", ""),
    "decimal": one_of(None, ".", ","),
    "thousands": one_of(None, ",", ".", " ", "'", ""),
    "header_row": optional(lambda value: value is False or is_count(value)),
    **dict.fromkeys(["label_row", "first_data_row"], optional(is_count)),
    "footer_rows": optional(lambda value: type(value) is int),
    "ragged_rows": one_of(None, "pad", "skip"),
    "empty_rows": one_of(None, "keep", "skip"),
    "duplicate_names": one_of(None, "number"),
    **dict.fromkeys(["na_values", "text_columns"], optional(are_texts)),
}
OUTPUT: dict[str, Check] = {
    **dict.fromkeys(["title", "subtitle", "author"], optional(is_text)),
    "paper": one_of(None, "letter"),
    "tables": one_of(None, "all"),
    **dict.fromkeys(["stability", "typology", "individuals"], optional(is_switch)),
}
