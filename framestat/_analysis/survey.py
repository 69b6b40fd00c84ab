"""MCA, PCAMIX and the analyses derived from them: one fitted state, and its quantities."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from framestat._analysis.axes.chance import Chance, between_chance, survey_chance
from framestat._analysis.axes.projection import Projector
from framestat._analysis.axes.shown import numbers_among
from framestat._analysis.axes.spectrum import Spectrum
from framestat._analysis.fit import Fit
from framestat._analysis.groups.grouping import NetProjector
from framestat._analysis.headings import Headings, HeadingSums, shown_headings
from framestat._analysis.imputation.imputed_chance import imputed_chance
from framestat._analysis.origin.calls import Call
from framestat._analysis.origin.survey_calls import survey_calls
from framestat._analysis.parts import Individuals, ScoreMoments, Variables, data_for
from framestat._analysis.points import Points, joined
from framestat._analysis.survey_points import item_points, supplement_points
from framestat._coding.dataset import Dataset
from framestat._coding.inventory import Inventory
from framestat._coding.options import Request
from framestat._numerics import rates
from framestat._numerics.products.moments import GroupMoments
from framestat._support.arrays import Matrix, Vector, ratio
from framestat._text.wording import Note

_NOTES_ON_THE_COUNT = ("questionnaire.axis_for_the_map", "questionnaire.axes_capped")


@dataclass(frozen=True, eq=False)
class WholeCloud:
    """What a class analysis keeps of the analysis that it was taken from."""

    directions: Matrix
    """items × that analysis's shown axes, as unit vectors among the columns."""
    n_active: int


@dataclass(frozen=True, eq=False)
class SurveyFit(Fit):
    """Unless stated, a matrix here is items × shown axes (see `Inventory` for items)."""

    request: Request
    inventory: Inventory
    spectrum: Spectrum
    dataset: Dataset | None
    """None in a loaded model."""
    supplementary_rows: GroupMoments | None = None
    """Their standard scores on the leading principal axes, as one group of equal weights."""
    whole: WholeCloud | None = None
    heading_sums: HeadingSums | None = None
    is_extended: bool = False
    """Whether its number of axes comes from one that was asked for, and not from `n_axes`."""

    @property
    def is_mixed(self) -> bool:
        return self.request.method == "mixed"

    @property
    def kind(self) -> str:
        """One of "between", "net", "class", "mfa", "pca", "pcamix", "specific" and "mca"."""
        if self.grouping is not None:
            return "net" if self.grouping.is_net else "between"
        if self.whole is not None:
            return "class"
        if self.heading_sums is not None:
            return "mfa"
        if self.is_mixed:
            return "pca" if self.inventory.is_numeric.all() else "pcamix"
        return "mca" if self.inventory.active.all() else "specific"

    @property
    def variable_labels(self) -> Mapping[str, str]:
        return self.request.variable_labels

    def data(self, purpose: str) -> Dataset:
        return data_for(self.dataset, purpose)

    @property
    def calls(self) -> list[Call]:
        members = self.heading_sums.members if self.heading_sums else None
        return survey_calls(self, self.request, members, is_class=self.whole is not None)

    @cached_property
    def titles(self) -> Mapping[str, str | None]:
        return {name: name for name in (*self.inventory.names, *(s.name for s in self.supplements))}

    @property
    def effective_size(self) -> float:
        return self.inventory.sample.effective_size

    @property
    def has_all_eigenvalues(self) -> bool:
        return self.spectrum.complete

    @property
    def divisor(self) -> int:
        """λ = μ/divisor: Q in MCA, 1 in PCAMIX."""
        return 1 if self.is_mixed else len(self.inventory.variables)

    @property
    def eigenvalues(self) -> Vector:
        return self.spectrum.values / self.divisor

    @cached_property
    def _item_variances(self) -> Vector:
        """In the cloud that is analysed."""
        variances, grouping = self.inventory.variances, self.grouping
        if grouping is None:
            return variances
        own = variances - grouping.between if grouping.is_net else grouping.between
        return own * (own > 1e-14 * variances)

    @cached_property
    def inertias(self) -> Vector:
        """The variance of each item's column."""
        return self._item_variances * self.inventory.metric**2

    @property
    def total_variance(self) -> float:
        return float(self.inertias.sum() / self.divisor)

    @property
    def average_eigenvalue(self) -> float:
        """λ̄: the total variance over the cloud's dimensions, which is 1/Q in plain MCA."""
        if self.spectrum.complete and (self.is_mixed or self.whole or self.grouping):
            return float(self.eigenvalues.mean())
        return self.total_variance / self.inventory.n_dimensions

    @property
    def _has_modified_rates(self) -> bool:
        """A multiple factor analysis of answers alone is an MCA with weights on its variables."""
        is_mca = not self.inventory.is_numeric.any() if self.heading_sums else not self.is_mixed
        return is_mca and self.spectrum.complete and not self.is_between

    @cached_property
    def modified_rates(self) -> Vector:
        """Per principal axis; NaN where not defined."""
        if not self._has_modified_rates:
            return np.full(len(self.eigenvalues), np.nan)
        return rates.modified_rates(self.eigenvalues, self.average_eigenvalue)

    @cached_property
    def adjusted_rates(self) -> Vector:
        inventory = self.inventory
        is_uneven = np.ptp(inventory.variable_weights) or inventory.gap_counts.any()
        if self.kind != "mca" or not self.spectrum.complete or is_uneven:
            return np.full(len(self.eigenvalues), np.nan)
        return rates.adjusted_rates(
            self.eigenvalues, len(inventory.variables), len(inventory.active)
        )

    @property
    def default_n_axes(self) -> int:
        if not self._has_modified_rates:
            return rates.axes_above(self.eigenvalues, self.average_eigenvalue)
        return rates.axes_by_modified_rates(self.modified_rates)

    def showing(self, axes: object) -> Self:
        if self.provenance is None or self.axes.rotation:
            return self
        count = max(numbers_among(axes), default=0)
        measured = [self.spectrum.n_held, *(each.n_held for each in self.supplements)]
        if self.supplementary_rows is not None:
            measured.append(self.supplementary_rows.means.shape[1])
        *earlier, last = self.provenance.calls
        is_chosen = last.options.get("n_axes") is not None and not self.is_extended
        if is_chosen or not self.axes.count < count <= min(measured):
            return self

        def still_true(notes: tuple[Note, ...]) -> tuple[Note, ...]:
            return tuple(each for each in notes if each.key not in _NOTES_ON_THE_COUNT)

        calls = (*earlier, replace(last, options={**last.options, "n_axes": count}))
        account = still_true(self.provenance.account)
        return replace(
            self,
            axes=self.axes.extended(count),
            request=replace(self.request, n_axes=count),
            provenance=replace(self.provenance, calls=calls, account=account),
            notes=still_true(self.notes),
            is_extended=True,
        )

    @cached_property
    def chance(self) -> Chance | None:
        if (imputation := self.inventory.imputation) and self.inventory.gap_counts.any():
            return imputed_chance(self.inventory, self.spectrum, imputation.answered)
        if (grouping := self.grouping) is None:
            return survey_chance(self.inventory, self.spectrum)
        if grouping.is_net:
            return survey_chance(
                self.inventory, self.spectrum, grouping.loadings * self.inventory.metric[:, None]
            )
        return between_chance(grouping.p_values[: self.spectrum.n_held])

    def principal_loadings(self, count: int) -> Matrix:
        """items × the first principal axes, variable weights divided out; 0 for passive items."""
        inventory = self.inventory
        return (
            ratio(inventory.active, inventory.scales)[:, None]
            * self.spectrum.covariances[:, :count]
        )

    @cached_property
    def loadings(self) -> Matrix:
        """A, without the variable weights; the pattern if the axes are oblique."""
        return self.principal_loadings(self.axes.count) @ self.axes.pattern

    @cached_property
    def _weighted_squares(self) -> Matrix:
        return self.loadings**2 * self.inventory.variable_weights[self.inventory.owners, None]

    @cached_property
    def axis_sums(self) -> Vector:
        """μ = ΣA², per shown axis."""
        return self._weighted_squares.sum(axis=0)

    @property
    def variances(self) -> Vector:
        """λ, per shown axis."""
        return self.axis_sums / self.divisor

    @cached_property
    def contributions(self) -> Matrix:
        return self._weighted_squares / self.axis_sums

    @cached_property
    def _covariances(self) -> Matrix:
        """In the cloud that is analysed."""
        return self.spectrum.covariances[:, : self.axes.count] @ self.axes.matrix

    @cached_property
    def _score_covariances(self) -> Matrix:
        """With the individuals' standard scores."""
        if self.grouping is None or self.grouping.is_net:
            return self._covariances
        count = self.axes.count
        return self.grouping.covariances[:, :count] / self._stretches(np.eye(count)) @ self.turn

    def _stretches(self, matrix: Matrix) -> Vector:
        """On these axes, the standard deviation of the individuals over that of the cloud."""
        if self.grouping is None or self.grouping.is_net:
            return np.ones(matrix.shape[1])
        own = self.spectrum.coefficients(self.inventory), self.grouping.covariances
        coefficients, covariances = (each[:, : len(matrix)] @ matrix for each in own)
        return np.sqrt(np.sum(coefficients * covariances, axis=0))

    @cached_property
    def spreads(self) -> Vector:
        return self.variances * self._stretches(self.axes.matrix) ** 2

    @cached_property
    def turn(self) -> Matrix:
        matrix = self.axes.matrix
        return self._stretches(np.eye(len(matrix)))[:, None] * matrix / self._stretches(matrix)

    @cached_property
    def means(self) -> Matrix:
        """The mean standard score of each category's members."""
        inventory = self.inventory
        return ratio(self._score_covariances, (inventory.centres * ~inventory.is_numeric)[:, None])

    @cached_property
    def structure(self) -> Matrix:
        """`coordinates` from the means of the scores; the same unless the axes are oblique."""
        inventory = self.inventory
        powers = np.where(inventory.is_numeric, inventory.scales, inventory.scales**2)
        return ratio(
            self._covariances, np.where(inventory.active, powers, inventory.centres)[:, None]
        )

    @cached_property
    def coordinates(self) -> Matrix:
        """y for a category, and the loading for a numeric variable."""
        return self.as_pattern(self.structure)

    @cached_property
    def correlations(self) -> Matrix:
        """Of each item with the scores."""
        return ratio(self._score_covariances, np.sqrt(self.inventory.variances)[:, None])

    @cached_property
    def cos2(self) -> Matrix:
        return ratio(self._covariances**2, self._item_variances[:, None])

    @property
    def test_values(self) -> Matrix:
        inventory = self.inventory
        if inventory.imputation is None:
            return self.correlations * np.sqrt(inventory.sample.n_active - 1)
        # An imputed answer tells nothing new, and varies less than a given one.
        n_answers = (inventory.sample.n_active - inventory.gap_counts)[inventory.owners]
        shares = inventory.centres * ~inventory.is_numeric
        variances = np.where(inventory.is_numeric, inventory.variances, shares * (1 - shares))
        return self._covariances * np.sqrt(ratio(n_answers - 1, variances))[:, None]

    def as_pattern(self, structure: Matrix) -> Matrix:
        return structure @ np.linalg.inv(self.axes.correlations) if self.axes.oblique else structure

    def by_variable(self, per_item: Matrix) -> Matrix:
        return np.add.reduceat(per_item, self.inventory.starts, axis=0)

    @cached_property
    def squared_loadings(self) -> Matrix:
        """variables × shown axes."""
        return self.by_variable(self.loadings**2)

    @cached_property
    def eta2(self) -> Matrix:
        """variables × shown axes: correlation ratios, or squared correlations if numeric."""
        inventory = self.inventory
        divisors = inventory.squared_scales
        return self.by_variable(ratio(self._score_covariances**2, divisors[:, None]))

    def principal_projector(self, count: int) -> Projector:
        """Places rows on the first principal axes."""
        values = self.spectrum.values[:count] / self.divisor
        stretches = self._stretches(np.eye(len(values)))
        coefficients = self.spectrum.coefficients(self.inventory)[:, :count] / stretches
        given = (self.inventory, coefficients, values * stretches**2, self.divisor)
        if self.grouping and self.grouping.is_net:
            return NetProjector(*given, grouping=self.grouping)
        return Projector(*given)

    @cached_property
    def projector(self) -> Projector:
        """Places rows on the shown axes."""
        own = self.principal_projector(self.axes.count)
        return replace(own, coefficients=own.coefficients @ self.turn, variances=self.spreads)

    @property
    def directions(self) -> Matrix:
        """The shown axes as unit vectors among the columns."""
        return np.sign(self.loadings) * np.sqrt(self.contributions)

    @property
    def cosines(self) -> Matrix | None:
        return None if self.whole is None else self.directions.T @ self.whole.directions

    @property
    def squares(self) -> Mapping[str, Matrix]:
        found = {"variables": self.squared_loadings}
        if len(categories := self.inventory.active_categories):
            found["categories"] = self.coordinates[categories] ** 2
        return found

    @property
    def rotation_targets(self) -> tuple[str, ...]:
        return ("variables",)

    @property
    def items(self) -> Points:
        """Active and passive."""
        return item_points(
            self.inventory, self.coordinates, self.cos2, self.test_values, self.contributions
        )

    @property
    def active_points(self) -> Points:
        return self.items.take(np.flatnonzero(self.inventory.active))

    @property
    def active_loadings(self) -> Matrix:
        return self.loadings[self.inventory.active]

    @property
    def passive_points(self) -> Points:
        return self.items.take(self.inventory.passive_categories)

    @property
    def supplementary_points(self) -> Points:
        """Ordered categories come in their order. A constant number has no place, and is absent."""
        size = self.inventory.sample.n_active
        own = [supplement_points(s, self.turn, self.as_pattern, size) for s in self.descriptors]
        points = joined(own, self.axes.count)
        return points.take(np.flatnonzero(np.isfinite(points.coordinates).all(axis=1)))

    @cached_property
    def variables(self) -> Variables:
        return Variables(
            inventory=self.inventory,
            squared_loadings=self.squared_loadings,
            contributions=self.by_variable(self.contributions),
            spectrum=self.spectrum,
            weighted=bool(self.request.variable_weights),
            inertias=self.inertias / self.inertias.sum(),
        )

    @cached_property
    def headings(self) -> Headings | None:
        if self.heading_sums is None:
            return None
        return shown_headings(
            self.heading_sums,
            self.inventory,
            self.spectrum,
            self.axes,
            item_contributions=self.contributions,
            item_inertias=self.inertias,
            variances=self.variances,
        )

    @cached_property
    def individuals(self) -> Individuals:
        return Individuals(
            inventory=self.inventory,
            dataset=self.dataset,
            weights=None if self.request.sampling.counted else self.request.weights,
            projector=self.projector,
            principal_projector=self.principal_projector(self.axes.count),
            supplementary=self._supplementary_scores(),
            n_whole=None if self.whole is None else self.whole.n_active,
            unused_columns=self._unused_columns(),
        )

    def _supplementary_scores(self) -> ScoreMoments | None:
        if (moments := self.supplementary_rows) is None:
            return None
        turn, size = self.turn, self.axes.count
        return ScoreMoments(
            moments.means[0, :size] @ turn, turn.T @ moments.covariances[0, :size, :size] @ turn
        )

    def _unused_columns(self) -> tuple[str, ...]:
        if self.dataset is None or self.request.columns is None:
            return ()
        used = {*self.dataset.coder.names, *self.request.columns, *self.titles}
        used |= set(self.request.sampling.names)
        return tuple(name for name in self.dataset.source.names if name not in used)
