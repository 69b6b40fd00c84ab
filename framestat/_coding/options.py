"""The options of an analysis, checked and matched with the frame's columns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from math import isfinite
from typing import Any, Literal, cast

import numpy as np

from framestat._coding.dataset import Column
from framestat._coding.design import Design
from framestat._coding.option_table import OPTIONS, checked_options, checked_value
from framestat._coding.sampling import Sampling, SamplingOptions, parse_sampling
from framestat._errors import (
    FramestatError,
    check_count,
    check_options,
    is_number,
    one_or_several,
    quoted,
)
from framestat._frames.answers import label_of
from framestat._frames.pandas_chunk import column_name
from framestat._frames.source import Source
from framestat._frames.types import (
    BinsByColumn,
    ByColumn,
    ColumnName,
    Columns,
    Labels,
    Passive,
    RowMask,
    Value,
    Weights,
)

Missing = Literal["passive", "category", "drop", "impute"]
Method = Literal["mca", "mixed"]
AxisCount = int | Literal["test"]
Bins = int | tuple[float, ...]
DEFAULT_BINS: int = OPTIONS["bins"].default


class Options(SamplingOptions, total=False):
    """The keyword options of `mca`, `mixed` and `code`; `mca` describes each."""

    n_axes: AxisCount | None
    weights: Weights | None
    key: ColumnName | None
    missing: Missing
    impute_axes: int | None
    passive: Passive | None
    min_frequency: float | None
    categorical: Columns | None
    numeric: Columns | None
    bins: int | BinsByColumn | None
    supplementary: Columns | None
    supplementary_rows: RowMask | None
    variable_labels: ByColumn[str] | None
    variable_weights: ByColumn[float] | None


@dataclass(frozen=True)
class Kinds:
    """The columns whose kind the user has settled."""

    categorical: frozenset[str] = frozenset()
    numeric: frozenset[str] = frozenset()
    bins: Mapping[str, Bins] = field(default_factory=dict)
    settled: Mapping[str, Column] = field(default_factory=dict)
    """Those that a questionnaire has prepared, each with how it is read."""

    @classmethod
    def parse(
        cls,
        source: Source,
        categorical: Columns | None,
        numeric: Columns | None,
        bins: BinsByColumn | None = None,
    ) -> "Kinds":
        def names(columns: Columns | None, option: str) -> frozenset[str]:
            return frozenset(() if columns is None else source.resolve(columns, option))

        cut = {name: _bins(value) for name, value in _by_column(source, bins, "bins").items()}
        kinds = cls(names(categorical, "categorical"), names(numeric, "numeric"), cut)
        if both := sorted(kinds.categorical & (kinds.numeric | set(cut))):
            raise FramestatError(
                f"{quoted(both)} is named in categorical and also in numeric or bins; choose one"
            )
        return kinds

    def settles(self, name: str) -> bool:
        return any(name in own for own in (self.categorical, self.numeric, self.bins, self.settled))

    def overridden_by(self, later: "Kinds") -> "Kinds":
        named = later.categorical | later.numeric | set(later.bins)
        bins = {name: value for name, value in self.bins.items() if name not in named}
        return Kinds(
            self.categorical - named | later.categorical,
            self.numeric - named | later.numeric,
            {**bins, **later.bins},
            {name: column for name, column in self.settled.items() if name not in named},
        )


@dataclass(frozen=True)
class Request:
    """What was asked for, with every column as a name in the source."""

    method: Method
    columns: tuple[str, ...] | None
    n_axes: AxisCount | None
    weights: str | None
    missing: Missing
    passive_everywhere: tuple[str, ...]
    passive: Mapping[str, tuple[str, ...]]
    min_frequency: float | None
    kinds: Kinds
    default_bins: int
    supplementary: tuple[str, ...]
    supplementary_rows: str | None
    variable_labels: Mapping[str, str]
    variable_weights: Mapping[str, float]
    passive_must_match: bool = True
    """False for a part of a survey, such as a group or a fold, which may lack a junk answer."""
    base: str | None = None
    """The mask of the rows that are analysed, if not all are. The others have no part at all."""
    key: str | None = None
    """The column that leads the individuals' tables. A saved model does not keep it."""
    sampling: Sampling = field(default_factory=Sampling)
    design: Design | None = None
    """That of the whole sample, if the frame holds only some of its rows."""
    impute_axes: int | None = None
    """None leaves it to cross-validation."""
    spares_filters: bool = False
    """Whether gaps that look filtered stay as they are, rather than imputed with a warning."""

    @property
    def least_axes(self) -> int:
        """How many axes the fit must hold, as far as is known before it."""
        return self.n_axes if isinstance(self.n_axes, int) else 0


def check_axis_count(n_axes: object) -> AxisCount | None:
    return None if n_axes is None else cast(AxisCount, checked_value("n_axes", n_axes))


def parse_request(
    source: Source, method: Method, columns: Columns | None, options: Mapping[str, Any]
) -> tuple[Source, Request]:
    """The request, and the source with any arrays or expressions among the options attached."""
    check_options(options, Options.__annotations__)
    given = checked_options(method, options)
    weights = mask = None
    if "weights" in given:
        source, weights = parse_weights(source, given["weights"])
    source, sampling = parse_sampling(source, given, weights)
    if "supplementary_rows" in given:
        source, mask = source.mask(given["supplementary_rows"], "supplementary_rows")
    passive, bins = given.get("passive", ()), given.get("bins", DEFAULT_BINS)
    by_variable = _by_column(source, passive if isinstance(passive, Mapping) else None, "passive")
    request = Request(
        method=method,
        columns=None if columns is None else tuple(source.resolve_patterns(columns, "columns")),
        n_axes=given.get("n_axes"),
        weights=weights,
        missing=given.get("missing", OPTIONS["missing"].default),
        passive_everywhere=() if isinstance(passive, Mapping) else labels_of(passive),
        passive={name: labels_of(labels) for name, labels in by_variable.items()},
        min_frequency=given.get("min_frequency"),
        kinds=Kinds.parse(
            source,
            given.get("categorical"),
            given.get("numeric"),
            bins if isinstance(bins, Mapping) else None,
        ),
        default_bins=DEFAULT_BINS if isinstance(bins, Mapping) else check_count("bins", bins, 2),
        supplementary=tuple(
            source.resolve_patterns(given.get("supplementary", []), "supplementary")
        ),
        supplementary_rows=mask,
        variable_labels={
            **source.variable_labels,
            **parse_variable_labels(given.get("variable_labels")),
        },
        variable_weights=_variable_weights(source, given.get("variable_weights")),
        key=source.resolve_one(given["key"], "key") if "key" in given else None,
        sampling=sampling,
        impute_axes=given.get("impute_axes"),
    )
    check_not_active(request.supplementary, request.columns or ())
    return source, request


def parse_weights(source: Source, weights: Weights) -> tuple[Source, str]:
    source, name = source.per_row(weights, "weights")
    if source.column_type(name).storage in ("date", "other"):
        raise FramestatError("weights must be numbers; name a numeric column or give an array")
    return source, name


def check_not_active(supplementary: Iterable[str], active: Iterable[str]) -> None:
    if both := sorted(set(supplementary) & set(active)):
        raise FramestatError(
            f"{quoted(both)} cannot be both active and supplementary; "
            "name the active columns without it, or drop it from the supplementary ones"
        )


def labels_of(values: Labels) -> tuple[str, ...]:
    """One label or several."""
    return tuple(dict.fromkeys(map(label_of, one_or_several(values))))


def _by_column(source: Source, mapping: ByColumn[Value] | None, option: str) -> dict[str, Value]:
    if mapping is None:
        return {}
    if not isinstance(mapping, Mapping):
        raise FramestatError(f"{option} must be a dict whose keys are columns, not {mapping!r}")
    return dict(zip(source.resolve(list(mapping), option), mapping.values(), strict=True))


def _bins(value: int | Iterable[float]) -> Bins:
    if not np.iterable(value):
        return check_count("bins", value, 2)
    edges = list(value)
    if all(map(is_number, edges)) and all(np.diff(edges) > 0) and any(map(isfinite, edges)):
        return tuple(map(float, edges))
    raise FramestatError(f"the edges in bins must be increasing numbers, not {value!r}")


def parse_variable_labels(labels: object) -> dict[str, str]:
    """Labels of absent columns are allowed, so that one code book serves many frames."""
    if not isinstance(labels, Mapping | None):
        raise FramestatError("variable_labels must be a dict of columns and their question texts")
    return {column_name(name): str(text) for name, text in (labels or {}).items() if text}


def _variable_weights(source: Source, weights: ByColumn[float] | None) -> dict[str, float]:
    by_column = _by_column(source, weights, "variable_weights")
    for name, weight in by_column.items():
        if not (is_number(weight) and 1e-6 <= weight <= 1e6):
            raise FramestatError(
                f"variable_weights gives {name!r} the weight {weight!r}; weights must be positive "
                "numbers from 1e-6 to 1e6 (for no weight at all, make it supplementary)"
            )
    return {name: float(weight) for name, weight in by_column.items()}
