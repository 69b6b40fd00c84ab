"""What `Analysis` and `CorrespondenceAnalysis` both do."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Generic, Self

from framestat._analysis.axes import Axes
from framestat._files import PathLike
from framestat._results.groups import State
from framestat._results.rotation import Rotation


class Result(Generic[State]):
    _fit: State

    def __init__(self, fit: State) -> None:
        object.__setattr__(self, "_fit", fit)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a result cannot be changed, so {name!r} cannot be set")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._fit,)

    def _with_axes(self, axes: Axes) -> Self:
        fit: Any = self._fit
        return type(self)(replace(fit, axes=axes))

    @property
    def n_axes(self) -> int:
        """How many axes the tables show."""
        return self._fit.axes.count

    @property
    def total_variance(self) -> float:
        """The variance of the whole cloud: the sum of all the eigenvalues."""
        return self._fit.total_variance

    @property
    def notes(self) -> tuple[str, ...]:
        """Every choice that was made on your behalf, a sentence each."""
        return tuple(note.text() for note in self._fit.notes)

    @property
    def axis_names(self) -> dict[int, str]:
        """The names given with `name_axes`."""
        return dict(self._fit.axes.names)

    @property
    def rotation(self) -> Rotation | None:
        """What `rotate` did; None before a rotation."""
        record = self._fit.axes.rotation
        return None if record is None else Rotation(self._fit, record)

    def flip(self, *axes: int) -> Self:
        """The result with these axes reversed, as in `flip(1, 3)`. Flip after rotating."""
        return self._with_axes(self._fit.axes.flipped(axes))

    def name_axes(self, names: Mapping[int, str]) -> Self:
        """The result with names for figures and reports, as in `{1: "Fact or fiction"}`."""
        return self._with_axes(self._fit.axes.named(names))

    def to_excel(self, path: PathLike) -> None:
        """Write every table to an .xlsx workbook, a sheet each. Needs the `excel` extra."""
        from framestat._results.exporting import export_workbook

        export_workbook(self, path)

    def save(self, path: PathLike) -> None:
        """Write the fitted model, without any respondent's data, for `framestat.load`."""
        from framestat._io.model import save_model

        save_model(self._fit, path)
