"""Clusters of variables, each summed up by its first PCAMIX axis."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.axes.chance import design_inflation
from framestat._analysis.axes.projection import Projector
from framestat._analysis.axes.spectrum import column_covariances
from framestat._analysis.fit import Fit
from framestat._analysis.fitting import fit_prepared
from framestat._analysis.preparation import prepare
from framestat._analysis.sums.tally import DENSE_LIMIT, Tally, tally_dataset
from framestat._coding.dataset import Dataset
from framestat._coding.inventory import Inventory
from framestat._coding.options import Request
from framestat._errors import FramestatError, check_count
from framestat._frames.source import Source
from framestat._inference.notes import InferenceNote
from framestat._inference.resampling.replicates import rescaled
from framestat._inference.subsample import is_too_wide
from framestat._numerics.splitting import Split, Splitter
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._text.wording import Note


@dataclass(frozen=True, eq=False)
class VariableTree:
    """Clusters count from 0 here, by decreasing homogeneity, and from 1 for the user."""

    inventory: Inventory
    dataset: Dataset
    variable_labels: Mapping[str, str]
    clusters: Indices
    """Per variable."""
    squared_loadings: Matrix
    """variables × clusters."""
    homogeneities: Vector
    """Per cluster, its first eigenvalue."""
    second_eigenvalues: Vector
    splits: tuple[Split, ...]
    """They number the clusters in the order of their birth."""
    by_birth: Indices
    """The number here of the cluster that was born first, second, ..."""
    undivided: float
    """The homogeneity of all the variables as one cluster."""
    projector: Projector
    """Gives each row's standard score on each cluster."""
    notes: tuple[Note, ...]

    @property
    def count(self) -> int:
        return len(self.homogeneities)

    @property
    def own_loadings(self) -> Vector:
        return self.squared_loadings[np.arange(len(self.clusters)), self.clusters]

    @property
    def next_best(self) -> Vector:
        """Each variable's highest squared loading on another cluster; 0 if there is no other."""
        return np.where(self.clusters[:, None] == range(self.count), 0, self.squared_loadings).max(
            1
        )

    @property
    def order(self) -> Indices:
        """The variables by cluster, the most typical first."""
        return np.lexsort((-self.own_loadings.round(9), self.clusters))

    @property
    def shares(self) -> Vector:
        """Per cluster, the mean squared loading of its variables."""
        return self.homogeneities / np.bincount(self.clusters, self.inventory.variable_weights)


def cluster_frame(source: Source, request: Request, n_clusters: int | None = None) -> VariableTree:
    _check_not_imputed(request.missing == "impute")
    prepared = prepare(source, request)
    notes = tuple(note for note in prepared.notes if note.key != "chosen_supplementary")
    tally = _with_products(prepared.inventory, prepared.tally)
    inventory, dataset = prepared.inventory, prepared.casting.dataset
    if dataset.coder.design is not None:
        inventory = fit_prepared(source, prepared, ()).inventory
    tree = _grown(inventory, tally, dataset, request.variable_labels, n_clusters)
    return replace(tree, notes=(*notes, *tree.notes))


def cluster_fit(fit: Fit, n_clusters: int | None = None) -> VariableTree:
    """Clusters of a fit's active variables, coded as they are there, in one more pass."""
    individuals = fit.individuals_for("variable_clusters")
    dataset, inventory = individuals.data("cluster_variables"), individuals.inventory
    _check_not_imputed(inventory.imputation is not None)
    if fit.grouping:
        raise FramestatError(
            "variables are clustered on everyone's answers, not by the groups of "
            f"{fit.grouping.name!r}; ask the analysis that this one came from"
        )
    if fit.headings:
        alike = tuple(replace(variable, weight=1.0) for variable in inventory.variables)
        inventory = replace(inventory, variables=alike)
    tally = _with_products(inventory, tally_dataset(dataset))
    # A class is measured on its own scales here, so that 1 remains the mark of chance.
    own = replace(rescaled(inventory, tally), sample=inventory.sample)
    return _grown(own, tally, dataset, fit.variable_labels, n_clusters)


def _check_not_imputed(is_imputed: bool) -> None:
    if is_imputed:
        raise FramestatError(
            "variables are not clustered on imputed answers, which would tie them together; "
            "use cluster_variables with missing='passive'"
        )


def _with_products(inventory: Inventory, tally: Tally) -> Tally:
    if is_too_wide(inventory):
        raise FramestatError(
            f"clustering variables needs their Burt table, and {len(inventory.active):,} "
            f"categories are past its limit of {DENSE_LIMIT:,}; name fewer columns or group rare "
            "answers"
        )
    return tally.with_products()


def _grown(
    inventory: Inventory,
    tally: Tally,
    dataset: Dataset,
    variable_labels: Mapping[str, str],
    n_clusters: int | None,
) -> VariableTree:
    n_variables = len(inventory.variables)
    asked = None if n_clusters is None else check_count("n_clusters", n_clusters)
    if asked is not None and asked > n_variables:
        raise FramestatError(
            f"n_clusters={asked} is more than the {n_variables} active variables; ask for fewer"
        )
    items = np.flatnonzero(inventory.active)
    splitter = Splitter(
        column_covariances(inventory, tally),
        inventory.owners[items],
        inventory.variable_weights,
        np.bincount(inventory.owners[items], minlength=n_variables) - 1.0 * inventory.is_whole,
        inventory.sample.kish_size / design_inflation(inventory),
    )
    born, splits = splitter.divide(asked)
    components = splitter.components(born)
    values = np.array([each.values[:2] for each in components])
    order = np.lexsort((np.unique(born, return_index=True)[1], -values[:, 0].round(9)))
    by_birth = np.argsort(order)
    coefficients = np.zeros((len(inventory.active), len(order)))
    for cluster, each in zip(by_birth, components, strict=True):
        own = items[each.columns]
        coefficients[own, cluster] = ratio(
            inventory.metric[own] * each.vectors[:, 0], np.sqrt(each.values[0])
        )
    return VariableTree(
        inventory,
        dataset,
        variable_labels,
        by_birth[born],
        np.column_stack([components[at].squared_loadings for at in order]),
        values[order, 0],
        values[order, 1],
        tuple(splits),
        by_birth,
        float(splitter.component(np.ones(n_variables, bool)).values[0]),
        Projector(inventory, coefficients, values[order, 0], 1),
        () if asked else (InferenceNote("splitting_stopped", {"count": len(order)}),),
    )
