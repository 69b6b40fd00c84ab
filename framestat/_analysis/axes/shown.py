"""The axes that a result shows. A rotation, a flip and a reordering are each one matrix."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import Literal

import numpy as np

from framestat._errors import FramestatError, check_count, warn
from framestat._numerics.eigen import decreasing_order, leading_signs
from framestat._support.arrays import Matrix, Vector
from framestat._text.wording import Note

RotationMethod = Literal["varimax", "quartimin"]
ROTATION_NOTES = (
    "fewer_axes",
    "names_dropped",
    "not_converged",
    "axes_collapsed",
    "constraint_unused",
)
_COLLAPSED = 0.03


@dataclass(frozen=True)
class RotationRecord:
    method: RotationMethod
    weighting: str | None
    criterion: float
    criterion_before: float
    converged: bool
    constraint: str = "unit"


@dataclass(frozen=True, eq=False)
class Axes:
    matrix: Matrix
    """Principal axes × shown axes. Standard scores turn by it."""
    names: Mapping[int, str] = field(default_factory=dict)
    """By the axis's number, from 1."""
    rotation: RotationRecord | None = None
    flips: frozenset[int] = frozenset()
    """The numbers of the axes that the user has reversed; `matrix` includes them."""

    @classmethod
    def principal(cls, count: int) -> "Axes":
        return cls(np.eye(count))

    @property
    def count(self) -> int:
        return len(self.matrix)

    @property
    def oblique(self) -> bool:
        return self.rotation is not None and self.rotation.method == "quartimin"

    @cached_property
    def pattern(self) -> Matrix:
        """What loadings and coordinates turn by: (T′)⁻¹, which is T itself if orthogonal."""
        return np.linalg.inv(self.matrix).T if self.oblique else self.matrix

    @cached_property
    def lengths(self) -> Vector:
        """1, except under the "spread" constraint."""
        return np.linalg.norm(self.matrix, axis=0)

    @cached_property
    def correlations(self) -> Matrix:
        """Φ."""
        if not self.oblique:
            return np.eye(self.count)
        unit = self.matrix / self.lengths
        return unit.T @ unit

    def index(self, axis: object) -> int:
        """The position of an axis given by its number."""
        if (
            isinstance(axis, bool)
            or not isinstance(axis, Integral)
            or not 0 < int(axis) <= self.count
        ):
            raise FramestatError(
                f"there is no axis {axis!r}: this result shows axes 1 to {self.count}; "
                "n_axes asks for more"
            )
        return int(axis) - 1

    def extended(self, count: int) -> "Axes":
        """Principal axes, with the next ones up to this number."""
        matrix = np.eye(count)
        matrix[: self.count, : self.count] = self.matrix
        return replace(self, matrix=matrix)

    def flipped(self, axes: tuple[object, ...]) -> "Axes":
        if len(axes) == 1 and isinstance(axes[0], list | tuple | set | range):
            axes = tuple(axes[0])
        numbers = {self.index(axis) + 1 for axis in axes}
        signs = [-1 if number in numbers else 1 for number in range(1, self.count + 1)]
        return replace(self, matrix=self.matrix * signs, flips=self.flips ^ numbers)

    def named(self, names: Mapping[int, str]) -> "Axes":
        if not isinstance(names, Mapping) or not all(isinstance(n, str) for n in names.values()):
            raise FramestatError("name_axes takes axes and their names, as in {1: 'Tradition'}")
        given = {self.index(axis) + 1: name.strip() for axis, name in names.items()}
        merged = {**self.names, **given}
        return replace(self, names={axis: merged[axis] for axis in sorted(merged) if merged[axis]})

    def arranged(self, by_variance: Matrix | None, by_sign: Matrix) -> "Axes":
        """In the conventional order and directions, given loadings on the principal axes."""
        order = np.arange(self.count)
        if by_variance is not None:
            turned = by_variance @ self.pattern
            order = decreasing_order(np.sum(turned**2, axis=0), turned)
        return replace(self, matrix=(self.matrix * leading_signs(by_sign @ self.pattern))[:, order])


def axes_to_show(asked: int | None, default: int, existing: int) -> tuple[int, list[Note]]:
    if asked is not None and asked > existing:
        return existing, [Note("fewer_axes", {"asked": asked, "existing": existing})]
    return asked or default, []


def axes_to_rotate(asked: int | None, shown: int) -> int:
    if isinstance(asked, str):
        raise FramestatError(f"the number of axes comes first; write rotate(method={asked!r})")
    return max(shown, 2) if asked is None else check_count("the number of axes to rotate", asked, 2)


def check_rotatable(count: int) -> None:
    if count < 2:
        raise FramestatError("there is only one axis, and a rotation needs two; use it as it is")


def rotation_notes(before: Axes, after: Axes) -> list[Note]:
    """What went wrong or was lost; each is also a warning."""
    assert after.rotation is not None
    notes = [Note("names_dropped")] if before.names else []
    if not after.rotation.converged:
        notes.append(Note("not_converged", {"method": after.rotation.method}))
    if np.linalg.eigvalsh(after.correlations)[0] < _COLLAPSED:
        between = np.triu(after.correlations, 1)
        first, second = map(int, np.unravel_index(np.abs(between).argmax(), between.shape))
        values = {"first": first + 1, "second": second + 1}
        notes.append(
            Note("axes_collapsed", {**values, "correlation": between[first, second].item()})
        )
    for note in notes:
        warn(note.text())
    return notes


def numbers_among(axes: object) -> list[int]:
    """In an argument that names axes. What is wrong with it is for `Axes.index` to say."""
    if isinstance(axes, list | tuple | set | range | Mapping | np.ndarray) and np.iterable(axes):
        return [number for each in axes for number in numbers_among(each)]
    return [int(axes)] if isinstance(axes, Integral) else []
