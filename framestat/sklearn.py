"""MCA and PCAMIX as scikit-learn transformers. Needs the `sklearn` extra.

>>> from framestat.sklearn import MCA
>>> make_pipeline(MCA(n_components=3, rotation="varimax"), LogisticRegression()).fit(X, y)
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, ClassVar, Literal, Self

import numpy as np
import pandas as pd
import polars as pl

from framestat._analysis.axes.rotation import rotated
from framestat._analysis.fitting import fit_frame
from framestat._analysis.individuals import UnseenLabels, new_dataset
from framestat._analysis.reconstitution import checked_points, expected_items
from framestat._coding.option_table import words_of
from framestat._coding.options import Method, Missing, Options, parse_request
from framestat._errors import FramestatError, check_choice, check_count, import_extra, quoted, warn
from framestat._frames.opening import is_frame, open_frame
from framestat._results.analysis import Analysis

import_extra("sklearn", "sklearn", "framestat.sklearn")

from sklearn.base import BaseEstimator, TransformerMixin  # noqa: E402
from sklearn.utils.validation import check_array, check_is_fitted, validate_data  # noqa: E402

__all__ = ["MCA", "PCAmix"]


class _Transformer(TransformerMixin, BaseEstimator):
    _method: ClassVar[Method]

    def __init__(
        self,
        n_components: int = 2,
        *,
        rotation: Literal["varimax", "quartimin"] | None = None,
        rotation_weighting: Literal["kaiser"] | None = None,
        missing: Missing = "passive",
        impute_axes: int | None = None,
        passive: Iterable[Any] | Mapping[Any, Iterable[Any]] | None = None,
        min_frequency: float | None = None,
        categorical: Any = None,
        numeric: Any = None,
        bins: int | Mapping[Any, int | Iterable[float]] | None = None,
        variable_weights: Mapping[Any, float] | None = None,
        handle_unknown: Literal["warn", "ignore"] = "warn",
    ) -> None:
        self.n_components = n_components
        self.rotation = rotation
        self.rotation_weighting = rotation_weighting
        self.missing = missing
        self.impute_axes = impute_axes
        self.passive = passive
        self.min_frequency = min_frequency
        self.categorical = categorical
        self.numeric = numeric
        self.bins = bins
        self.variable_weights = variable_weights
        self.handle_unknown = handle_unknown

    def fit(self, X: Any, y: Any = None, sample_weight: Any = None) -> Self:
        """Find the axes of `X`: a pandas or Polars frame, or an array. `y` is not used.

        `sample_weight` has a weight per row, matched by position.
        """
        count = check_count("n_components", self.n_components)
        check_choice("rotation", self.rotation, [None, *words_of("rotate")])
        check_choice("rotation_weighting", self.rotation_weighting, [None, "kaiser"])
        check_choice("handle_unknown", self.handle_unknown, ["warn", "ignore"])
        source = open_frame(self._as_frame(X, fitting=True))
        options = {k: v for k, v in self.get_params().items() if k in Options.__annotations__}
        weights = None if sample_weight is None else np.asarray(sample_weight)
        names = source.names
        source, request = parse_request(
            source, self._method, names, {**options, "n_axes": count, "weights": weights}
        )
        fit = fit_frame(source, replace(request, passive_must_match=False))
        if self.rotation is not None and fit.axes.count > 1:
            fit = rotated(fit, count, self.rotation, self.rotation_weighting)
        if fit.axes.count < count:
            warn(
                f"n_components is {count}, but these rows have only {fit.axes.count} "
                f"{'axis' if fit.axes.count == 1 else 'axes'}; the other columns hold zeros"
            )
        # A fitted pipeline is often pickled and passed on, so it must not carry the answers.
        self.analysis_ = Analysis(replace(fit, dataset=None))
        self.n_components_ = fit.axes.count
        self._names_in = names
        self._n_features_out = count
        return self

    def transform(self, X: Any) -> np.ndarray:
        """The rows' principal coordinates, in `n_components` columns."""
        check_is_fitted(self)
        fit = self.analysis_._fit
        batch = new_dataset(fit.inventory, self._as_frame(X, fitting=False)).collect()
        if self.handle_unknown == "warn":
            UnseenLabels(fit.inventory).check(batch)
        coordinates = np.zeros((batch.n_rows, self._n_features_out))
        coordinates[:, : self.n_components_] = fit.projector.coordinates(batch).T
        return coordinates

    def inverse_transform(self, X: Any) -> np.ndarray:
        """From coordinates to each answer's expected share, and each number's expected value.

        The columns are those of `analysis_.inverse_transform`, which gives their names.
        """
        check_is_fitted(self)
        points = checked_points(X, self._n_features_out)[:, : self.n_components_]
        centres, slopes = expected_items(self.analysis_._fit)
        return centres.T + points @ slopes.T

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """`axis_1`, `axis_2`, ... If given, `input_features` must be the fitted columns."""
        check_is_fitted(self)
        if input_features is not None:
            fitted = getattr(self, "feature_names_in_", None)
            if fitted is not None and list(input_features) != list(fitted):
                raise FramestatError("input_features is not equal to feature_names_in_")
            if len(input_features) != self.n_features_in_:
                raise FramestatError(
                    f"input_features should have length equal to {self.n_features_in_}, "
                    "the number of fitted columns"
                )
        return np.array([f"axis_{axis + 1}" for axis in range(self._n_features_out)], object)

    def _as_frame(self, X: Any, *, fitting: bool) -> pd.DataFrame | pl.DataFrame:
        """An array's columns are named by position. Later frames take the fitted names."""
        is_eager = isinstance(X, pd.DataFrame | pl.DataFrame)
        if is_frame(X) and not is_eager:
            raise FramestatError(
                "scikit-learn needs its rows in memory; collect the frame, or use df.mca on it"
            )
        if not is_eager:
            # NumPy would turn a list's numbers and gaps into text, if it holds any text.
            X = np.array(X, object) if isinstance(X, list | tuple) else X
            least = 2 if fitting else 1
            X = check_array(
                X,
                dtype=None,
                ensure_all_finite=False,
                ensure_min_samples=least,
                ensure_min_features=least,
                estimator=self,
            )
        validate_data(self, X, reset=fitting, skip_check_array=True)
        frame = X if is_eager else pd.DataFrame(X).infer_objects()
        if fitting:
            self._has_names = is_eager and _is_named(frame)
            return frame
        if is_eager and set(given := list(map(str, frame.columns))) == set(self._names_in):
            return frame
        # scikit-learn checks the names only if they are text.
        if is_eager and getattr(self, "_has_names", False) and _is_named(frame):
            raise FramestatError(
                f"the columns {quoted(given)} are not those of the fit, {quoted(self._names_in)}; "
                "rename them, or give an array to match them by position"
            )
        if isinstance(frame, pl.DataFrame):
            return frame.rename(dict(zip(frame.columns, self._names_in, strict=True)))
        return frame.set_axis(self._names_in, axis="columns")

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "analysis_")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = True
        return tags


def _is_named(frame: pd.DataFrame | pl.DataFrame) -> bool:
    return list(frame.columns) != list(range(frame.shape[1]))


class MCA(_Transformer):
    """Multiple correspondence analysis of all the columns that it is given.

    Choose the columns with a `ColumnTransformer`. Options name columns as the frame does, or by
    position from 0 for an array.

    Args:
        n_components: the columns of the output, in every fold. If the rows have fewer axes, the
            other columns hold zeros, with a warning.
        rotation: "varimax" or "quartimin" rotates those axes.
        rotation_weighting: "kaiser" gives weakly represented variables as much say as the others.
        missing, impute_axes, min_frequency, categorical, numeric, bins, variable_weights: as in
            `framestat.mca`. Under "impute", new rows' gaps are filled from the fitted rows' axes.
        passive: as in `framestat.mca`, except that a fold need not hold each label.
        handle_unknown: a label that `fit` did not see counts as passive. "warn" says so, and
            "ignore" does not.

    Attributes:
        analysis_: the fitted `framestat.Analysis`, without the individuals' data.
        n_components_: how many of the output's columns are real axes.
    """

    _method = "mca"


class PCAmix(_Transformer):
    """PCAMIX of numeric and categorical columns; a standardised PCA if all are numeric.

    Its parameters and attributes are those of `MCA`. A numeric type means a numeric variable,
    whose gaps take the fitted mean unless imputed; name answer codes in `categorical`.
    """

    _method = "mixed"
