"""What every fit offers to the layers above, which ask what it has and never what it is."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self, TypeVar, cast

import numpy as np

from framestat._analysis.axes.chance import Chance
from framestat._analysis.axes.shown import Axes, axes_to_show
from framestat._analysis.groups.grouping import Grouping
from framestat._analysis.headings import Headings
from framestat._analysis.origin.calls import Call
from framestat._analysis.origin.fieldwork import Fieldwork
from framestat._analysis.origin.preparer import Preparer
from framestat._analysis.origin.provenance import Provenance
from framestat._analysis.parts import Contingency, Individuals, Variables
from framestat._analysis.points import Points, joined
from framestat._analysis.supplements import Supplement
from framestat._analysis.withheld import Withheld
from framestat._coding.options import AxisCount
from framestat._errors import FramestatError
from framestat._frames.tables import Library
from framestat._numerics.rotation.simplicity import bentler_index
from framestat._support.arrays import Matrix, Vector
from framestat._text.wording import Note

Named = TypeVar("Named")


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit(ABC):
    """Axes, their rates, and sets of points on them; then parts that may be None or empty."""

    axes: Axes
    library: Library
    notes: tuple[Note, ...]
    supplements: tuple[Supplement, ...] = ()
    """Supplementary variables, measured on the individuals."""
    provenance: Provenance | None = None
    preparer: Preparer | None = None
    fieldwork: Fieldwork | None = None
    withheld: Withheld | None = None
    grouping: Grouping | None = None
    """The groups that the axes separate, or are net of."""

    # What was done

    @property
    @abstractmethod
    def kind(self) -> str:
        """The key of the method's name in the wording. It is for look-ups, not for branches."""

    @property
    @abstractmethod
    def calls(self) -> list[Call]:
        """The public calls that lead from a frame to the principal axes."""

    @property
    @abstractmethod
    def titles(self) -> Mapping[str, str | None]:
        """Each variable that has points, with the column behind it if that is known."""

    def own_names(self, given: Named) -> Named:
        """With the fit's variables in place of the export's columns that they were made from."""
        return cast(Named, self.preparer.renamed(given)) if self.preparer else given

    if TYPE_CHECKING:
        # A subclass may make this a field, which a property here would forbid.
        @property
        def variable_labels(self) -> Mapping[str, str]:
            """The questions' texts, by column."""

    @property
    @abstractmethod
    def effective_size(self) -> float:
        """How many equally weighted observations the axes are worth."""

    # The principal axes

    @property
    @abstractmethod
    def eigenvalues(self) -> Vector: ...

    @property
    def has_all_eigenvalues(self) -> bool:
        return True

    @property
    @abstractmethod
    def total_variance(self) -> float: ...

    @property
    @abstractmethod
    def average_eigenvalue(self) -> float: ...

    @property
    def modified_rates(self) -> Vector:
        """NaN where not defined."""
        return np.full(len(self.eigenvalues), np.nan)

    @property
    @abstractmethod
    def default_n_axes(self) -> int: ...

    @property
    def chance(self) -> Chance | None:
        """Which of them stand above chance; None if the number of respondents is not known."""
        return None

    def axes_for(self, asked: AxisCount | None) -> tuple[int, list[Note]]:
        """How many to show, and the notes on it."""
        if asked != "test":
            return axes_to_show(asked, self.default_n_axes, len(self.eigenvalues))
        if self.chance is None:
            raise FramestatError(
                "n_axes='test' needs the number of respondents, and this table does not hold "
                "counts of them; give the counts, or a number of axes"
            )
        return max(self.chance.last, 1), [Note("axes_tested", {"count": self.chance.count})]

    # The shown axes

    @property
    @abstractmethod
    def variances(self) -> Vector: ...

    @property
    def rates(self) -> Vector:
        return self.variances / self.total_variance

    @property
    def is_between(self) -> bool:
        """Whether the axes are those of groups' means, about which the individuals scatter."""
        return self.grouping is not None and not self.grouping.is_net

    @property
    def spreads(self) -> Vector:
        """The variances of the individuals' coordinates: between groups, more than the axes'."""
        return self.variances

    @property
    def turn(self) -> Matrix:
        """From the individuals' standard scores on the principal axes to those on the shown."""
        return self.axes.matrix

    def showing(self, axes: object) -> Self:
        """With the axes of these numbers, if it was not the user who chose to show fewer."""
        return self

    def unrotated(self) -> Self:
        """On the principal axes that the shown ones come from."""
        return replace(self, axes=Axes.principal(self.axes.count))

    @property
    @abstractmethod
    def squares(self) -> Mapping[str, Matrix]:
        """Each table of squared loadings or coordinates that a rotation may simplify."""

    @property
    @abstractmethod
    def rotation_targets(self) -> tuple[str, ...]:
        """Those of `squares` that a rotation aims at."""

    def simplicity(self) -> dict[str, tuple[float, float]]:
        """Bentler's index of each of `squares`, before and after the rotation."""
        before = self.unrotated().squares
        return {
            name: (bentler_index(before[name]), bentler_index(after))
            for name, after in self.squares.items()
        }

    # The points

    @property
    @abstractmethod
    def active_points(self) -> Points: ...

    @property
    @abstractmethod
    def active_loadings(self) -> Matrix:
        """active points × shown axes: what is compared between the axes of two fits."""

    @property
    def passive_points(self) -> Points:
        return joined([], self.axes.count)

    @property
    def groups(self) -> Supplement:
        """The `grouping`'s variable, as the supplementary one that it also is."""
        assert self.grouping is not None
        return next(each for each in self.supplements if each.name == self.grouping.name)

    @property
    def descriptors(self) -> tuple[Supplement, ...]:
        """The supplementary variables, but for one whose groups were all put at the centre."""
        taken_out = self.grouping.name if self.grouping and self.grouping.is_net else None
        return tuple(each for each in self.supplements if each.name != taken_out)

    @property
    def supplementary_points(self) -> Points:
        return joined([], self.axes.count)

    # The optional parts

    @property
    def individuals(self) -> Individuals | None:
        return None

    @property
    def variables(self) -> Variables | None:
        return None

    @property
    def headings(self) -> Headings | None:
        return None

    @property
    def contingency(self) -> Contingency | None:
        return None

    @property
    def cosines(self) -> Matrix | None:
        """shown axes × those of the analysis that this one was derived from."""
        return None

    def individuals_for(self, purpose: str) -> Individuals:
        if self.individuals is None:
            raise FramestatError(
                f"{purpose} needs individuals and variables, which a correspondence analysis "
                "does not have; leave it out"
            )
        return self.individuals
