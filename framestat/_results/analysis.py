"""The result of an MCA, a PCAMIX, a multiple factor analysis, or one derived from them."""

from functools import cached_property
from typing import TYPE_CHECKING, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from framestat._analysis import fitting, individuals, reconstitution
from framestat._analysis.axes.rotation import rotated
from framestat._analysis.groups.by_groups import by_groups
from framestat._analysis.reliability import reliability
from framestat._analysis.survey import SurveyFit
from framestat._document.options import DocumentOptions
from framestat._errors import check_options
from framestat._frames.tables import Table, axis_key
from framestat._frames.types import (
    BinsByColumn,
    ColumnName,
    Columns,
    Frame,
    Labels,
    ResultTable,
    RowMask,
)
from framestat._results.base import Result
from framestat._results.groups import TableGroup
from framestat._results.tables.analysis import (
    CategoryTables,
    IndividualTables,
    NumericTables,
    PassiveCategoryTables,
    VariableTables,
)
from framestat._results.tables.headings import HeadingTables
from framestat._results.tables.supplementary import SupplementaryTables
from framestat._support.files import PathLike

if TYPE_CHECKING:
    from framestat._results.brief import Brief
    from framestat._results.plots.analysis import AnalysisPlots
    from framestat._results.stability import Stability
    from framestat._results.typology import Typology

_TITLES = {
    "mca": "MCA",
    "specific": "specific MCA",
    "class": "class specific analysis",
    "pcamix": "PCAMIX",
    "pca": "PCA",
    "mfa": "multiple factor analysis",
    "between": "between-group analysis",
    "net": "within-group analysis",
}


class Analysis(Result[SurveyFit]):
    """Axes fitted to a survey. Made by `df.mca(...)`, its `mixed` or `mfa`, or `framestat.load`.

    It never changes: each method returns a new result. Tables come in the library that the
    data came in, with a column per axis: `axis_1`, `axis_2`, ... Shares are fractions.
    """

    @property
    def eigenvalues(self) -> ResultTable:
        """Every non-null principal axis, whatever the rotation. Key: `axis`.

        Columns: `eigenvalue`, `rate`, `cumulative_rate`, Benzécri's `modified_rate` and
        `cumulative_modified_rate`, and Greenacre's `adjusted_rate`; null where not defined.
        """
        fit = self._fit
        rates = fit.eigenvalues / fit.total_variance
        columns = {
            "eigenvalue": fit.eigenvalues,
            "rate": rates,
            "cumulative_rate": np.cumsum(rates),
            "modified_rate": fit.modified_rates,
            "cumulative_modified_rate": np.cumsum(fit.modified_rates),
            "adjusted_rate": fit.adjusted_rates,
        }
        return Table(axis_key(len(rates)), columns).to(fit.library)

    @property
    def categories(self) -> CategoryTables:
        """Tables about the active categories: `coordinates`, `contributions`, `cos2`, ..."""
        return CategoryTables(self._fit)

    @property
    def passive(self) -> PassiveCategoryTables:
        """Tables about the passive categories, which are placed but shape nothing."""
        return PassiveCategoryTables(self._fit)

    @property
    def variables(self) -> VariableTables:
        """Tables about the active variables: `eta2`, `squared_loadings`, `contributions`."""
        return VariableTables(self._fit)

    @property
    def numeric(self) -> NumericTables:
        """Tables about the active numeric variables of a PCAMIX: `loadings`, ..."""
        return NumericTables(self._fit)

    @cached_property
    def individuals(self) -> IndividualTables:
        """Tables with a row per individual: `coordinates`, `contributions`, `cos2`, ..."""
        return IndividualTables(self._fit)

    @cached_property
    def supplementary(self) -> SupplementaryTables:
        """Tables about supplementary `categories`, `variables`, `numeric` and `individuals`."""
        return SupplementaryTables(self._fit)

    @property
    def cosines(self) -> ResultTable | None:
        """After `within`: a row per axis of the class, a column per axis of the whole cloud.

        A cosine near ±1 means that the class varies along the same axis. None for other results.
        """
        fit = self._fit
        if (cosines := fit.cosines) is None:
            return None
        return Table.of_axes(axis_key(self.n_axes), cosines).to(fit.library)

    @property
    def headings(self) -> HeadingTables | None:
        """After `mfa`: `coordinates`, `contributions`, `rv` and `partial_points`. Else None."""
        return HeadingTables(self._fit, self._fit.headings) if self._fit.headings else None

    @property
    def share_of_variance(self) -> float | None:
        """After `between` or `net_of`: the share of the earlier cloud's variance that is here."""
        if (grouping := self._fit.grouping) is None:
            return None
        return 1 - grouping.share if grouping.is_net else grouping.share

    @property
    def share_p_value(self) -> float | None:
        """The test of that share: the chance of such differences between groups that are alike.

        It allows for the weights and the design. None for other results, and if most groups lie
        in a single sampling unit.
        """
        return self._fit.grouping.p_value if self._fit.grouping else None

    @property
    def reliability(self) -> ResultTable:
        """Cronbach's `alpha` of each shown axis, taking a variable as an item. Key: `axis`.

        The axes are chosen to make it high, so even an axis of chance has a positive alpha.
        """
        alphas = {"alpha": reliability(self._fit)}
        return Table(axis_key(self.n_axes), alphas).to(self._fit.library)

    def rotate(
        self,
        n_axes: int | None = None,
        method: Literal["varimax", "quartimin"] = "varimax",
        *,
        weighting: Literal["kaiser"] | None = None,
    ) -> "Analysis":
        """Turn the first axes so that each variable bears on as few of them as it can.

        Args:
            n_axes: how many principal axes to turn; by default, those shown. It may be more.
            method: "varimax" keeps the axes uncorrelated; "quartimin" lets them correlate.
            weighting: "kaiser" gives weakly represented variables as much say as the others.

        It always starts from the principal axes, so earlier flips and names do not carry over.
        """
        return Analysis(rotated(self._fit, n_axes, method, weighting))

    def supplement(
        self,
        columns: Columns | Frame,
        *,
        categorical: Columns | None = None,
        numeric: Columns | None = None,
        bins: BinsByColumn | None = None,
    ) -> "Analysis":
        """Place more variables on the axes, without changing the axes.

        Args:
            columns: names in the original frame, or another frame with the same rows.
            categorical, numeric: columns whose kind is forced.
            bins: `{column: number of classes, or edges}`, to cut numeric columns.
        """
        return Analysis(fitting.supplemented(self._fit, columns, categorical, numeric, bins))

    def within(self, mask: RowMask) -> "Analysis":
        """Class specific analysis: the axes of some rows, with the distances of the whole cloud.

        `mask` is a Boolean column's name, a Boolean array or Series, or a Polars expression.
        The result is unrotated and keeps the supplementary variables; see its `cosines`.
        """
        return Analysis(fitting.within(self._fit, mask))

    def between(self, variable: ColumnName) -> "Analysis":
        """The axes that best separate a variable's groups: those of the groups' mean points.

        `variable` is any categorical column that is not active, and becomes supplementary. The
        individuals are placed as they are, so they spread further than the eigenvalues say.
        The result is unrotated; see its `share_of_variance` and `share_p_value`.
        """
        return Analysis(by_groups(self._fit, variable, net=False))

    def net_of(self, variable: ColumnName) -> "Analysis":
        """The axes that remain once the differences between a variable's groups are taken out.

        Each individual is placed from its own group's mean, so `transform` needs that column too.
        Otherwise as `between`.
        """
        return Analysis(by_groups(self._fit, variable, net=True))

    def transform(self, frame: PathLike | Frame, *, key: ColumnName | None = None) -> ResultTable:
        """The coordinates of new rows, as a frame of the same kind as `frame`.

        It needs the active columns, in any order. An unseen label counts as passive, with a
        warning; so does a gap, without one, unless gaps were an active category or imputed.
        `key` names a column to carry along; by default the fit's, if `frame` has it.
        `frame` may be a file's path; after a questionnaire, a raw export.
        """
        from framestat._results.new_rows import opened

        fit = self._fit
        return individuals.transform(fit, opened(frame, fit, fit.inventory.names), key)

    def distances(
        self, individuals: Labels | None = None, *, categories: Labels | None = None
    ) -> ResultTable:
        """Distances in the whole cloud, of which a map shows a part; no rotation changes them.

        Args:
            individuals: keys, as in `individuals` or `supplementary.individuals`.
            categories: instead, active categories: (variable, category) pairs, labels, variables
                for all of theirs, or True for all.

        Returns a square table. Key: `individual`, as text; or `variable` and `category`.
        """
        from framestat._results.tables.distances import survey_distances

        return survey_distances(self._fit, individuals, categories)

    def inverse_transform(self, coordinates: Frame | ArrayLike) -> ResultTable:
        """From points on the shown axes to the share of each answer that is expected there.

        `coordinates` is a table such as `transform` gives, or an array with a column per axis.
        The result has a column `variable: category` per category, passive ones too, and one per
        numeric variable, in its own unit. Shares are linear in the coordinates: a variable's
        add up to 1, but far from the centre they can leave the range from 0 to 1.
        """
        return reconstitution.inverse_transform(self._fit, coordinates)

    def stability(self, n_resamples: int = 200, *, seed: int = 0) -> "Stability":
        """Would another sample give the same axes? A bootstrap of the rows.

        Each resample is fitted and rotated as this result was, and its axes are matched to these
        by order and sign alone. Read `verdicts` first, then `axes`, `categories` and `plot()`.
        A row is one respondent who keeps their weight; under a design, whole units are drawn.
        """
        from framestat._inference.resampling.stability import bootstrap
        from framestat._results.stability import Stability

        return Stability(self._fit, bootstrap(self._fit, n_resamples, seed))

    def permutation_test(self, n_permutations: int = 199, *, seed: int = 0) -> ResultTable:
        """Do the eigenvalues exceed those of unrelated variables? Each is shuffled on its own.

        Returns a row per principal axis, as many as are shown, whatever the rotation. Key:
        `axis`. Columns: `eigenvalue`; `null_95`, which 95% of the shuffles stay under; `p_value`.

        Only the first row is a true test. The later ones still compare with no association at
        all, and can miss a weak axis beside strong ones: stop at the first that fails. An axis
        can beat chance and still be unstable, or be a horseshoe. Under a design the test is
        conservative: what the clusters add to chance is estimated, and put back after shuffling.
        """
        from framestat._results.tables.inference import permutation_table

        return permutation_table(self._fit, n_permutations, seed)

    def compare(self, variable: ColumnName) -> ResultTable:
        """Homogeneity tests: which categories of a variable differ, and on which axes?

        `variable` is a supplementary variable, or any other column that is not active.

        Returns a row per axis and pair. Keys: `axis`, `first`, `second`. Columns: the `gap`
        between their mean standard scores, first less second (notable above 0.5, large above 1);
        its `test_value`; `p_value`, adjusted by Holm's method for all the rows of the table; and
        `unadjusted_p_value`. The tests allow for the weights and the design.
        """
        from framestat._results.tables.inference import comparison_table

        return comparison_table(self._fit, variable)

    def invariance(self, variable: ColumnName, *, seed: int = 0) -> ResultTable:
        """Do the axes mean the same in each group of a variable, such as each wave or country?

        Keys: `group`, `axis`. Columns: the `congruence` of the group's own axes, turned to fit
        these; `by_chance`, the least that chance would give; and the `verdict`: "same", "differs",
        or "unclear". If every group has the same axes, at most one table in twenty says "differs".
        """
        from framestat._results.tables.inference import invariance_table

        return invariance_table(self._fit, variable, seed)

    def cluster(
        self,
        n_clusters: int | None = None,
        *,
        method: Literal["ward", "latent"] = "ward",
        seed: int = 0,
    ) -> "Typology":
        """Sort the individuals into segments.

        Args:
            n_clusters: by default, for "ward", the number from 2 to 10 after which the gains fall
                most; for "latent", that from 2 to 8 which fits best, of those that recur.
            method: "ward" is Ward's method and then k-means, on the shown axes. "latent" fits
                latent classes to the active variables themselves, and places people better.
            seed: of the starts of "latent". For "ward" it matters only when the rows take more
                than 3,000 distinct positions.

        A row with under half of its answers gets no cluster. Rotating the axes changes none.
        Supplement the result first to have those variables in the `profiles`.
        """
        from framestat._inference.clusters.typology import find_typology
        from framestat._results.typology import Typology

        return Typology(self._fit, find_typology(self._fit, n_clusters, seed, method))

    def brief(
        self,
        path: PathLike | None = None,
        *,
        focus: str | None = None,
        **options: Unpack[DocumentOptions],
    ) -> "Brief":
        """What these axes show, in percentages and plain words; see `Questionnaire.brief`.

        The axes stand as they are, and an unsound one is left out with the reason. The
        supplementary variables make the groups that are compared.
        """
        from framestat._brief.making import story_of_fit
        from framestat._results.brief import make_brief

        check_options(options, DocumentOptions.__annotations__)
        return make_brief(path, options, lambda _: story_of_fit(self._fit, focus))

    def _plots(self) -> "AnalysisPlots":
        from framestat._results.plots.analysis import AnalysisPlots

        return AnalysisPlots(self._fit)

    def _table_groups(self) -> dict[str, TableGroup[SurveyFit]]:
        extra = self.supplementary
        return {
            **({"Headings": headings} if (headings := self.headings) else {}),
            "Categories": self.categories,
            "Passive": self.passive,
            "Variables": self.variables,
            "Numeric": self.numeric,
            "Suppl. categories": extra.categories,
            "Suppl. variables": extra.variables,
            "Suppl. numeric": extra.numeric,
            "Individuals": self.individuals,
            "Suppl. individuals": extra.individuals,
        }

    def __repr__(self) -> str:
        fit, record = self._fit, self._fit.axes.rotation
        turned = f", rotated by {record.method}" if record else ""
        return (
            f"<Analysis: {_TITLES[fit.kind]} of {fit.inventory.sample.n_active:,} rows and "
            f"{len(fit.inventory.variables):,} variables; {self.n_axes} "
            f"{'axis' if self.n_axes == 1 else 'axes'}{turned}>"
        )
