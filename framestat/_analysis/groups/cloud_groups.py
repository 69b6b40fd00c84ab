"""Groups to show in the cloud of individuals: by a column, by values, or by two of them crossed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.supplements import Supplement, measure_supplements
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch, Column, Dataset
from framestat._coding.ordering import display_order, is_non_answer
from framestat._coding.roles import supplementary_columns
from framestat._errors import FramestatError
from framestat._frames.answers import Vocabulary
from framestat._frames.group_values import groupings_in, title_of
from framestat._numerics.products.moments import GroupMoments
from framestat._sampling.design_sums import Grouped, sum_by_design
from framestat._sampling.mean_errors import errors_of
from framestat._support.arrays import code_type

MOST_GROUPS = 12
CLUSTERS = "cluster"
"""What a typology calls its labels."""


@dataclass(frozen=True, eq=False)
class Groups:
    supplement: Supplement
    title: str | None = None
    """What values were called, if anything. None for a column, which has its own name."""

    @property
    def answers(self) -> list[int]:
        """The categories' positions, in order. Non-answers are left out, unless they are all."""
        labels = self.supplement.categories
        order = display_order(labels, self.supplement.sequence)
        return [at for at in order if not is_non_answer(labels[at])] or order

    @property
    def labels(self) -> list[str]:
        """Of those."""
        return [self.supplement.categories[at] for at in self.answers]

    @property
    def shown(self) -> list[str]:
        """The largest of those."""
        answers, frequencies = self.answers, self.supplement.frequencies
        largest = sorted(answers, key=lambda at: -frequencies[at])[:MOST_GROUPS]
        return [self.supplement.categories[at] for at in answers if at in largest]


@dataclass(frozen=True, eq=False)
class Crossing:
    groups: tuple[Groups, Groups]
    cells: Supplement
    """A category per pair of shown groups, empty or not; the second varies fastest."""

    @property
    def n_left_out(self) -> int:
        first, second = self.groups
        return len(first.answers) * len(second.answers) - len(self.cells.categories)


def grouped_by(fit: SurveyFit, by: object) -> tuple[SurveyFit, Groups | Crossing]:
    """With the fit that can read and name them."""
    source = fit.data("the cloud of individuals").source
    given, found = groupings_in(fit.own_names(by), source, fit.request.key), []
    if not 0 < len(given) <= 2:
        raise FramestatError(f"by takes one column, or two to cross, not {len(given)}")
    for each in given:
        fit, groups = _by_column(fit, each) if isinstance(each, str) else _by_values(fit, each)
        found.append(groups)
    if len(found) == 1:
        return fit, found[0]
    first, second = found
    if first.supplement.name == second.supplement.name:
        raise FramestatError(f"by names {first.supplement.name!r} twice; name it once")
    cells = crossed_cells(fit, [(each.supplement.column, each.shown) for each in found])
    if not cells.moments.counts.any():
        raise FramestatError("no individual has an answer in both of by's columns; choose others")
    return fit, Crossing((first, second), cells)


def one_grouping(fit: SurveyFit, given: object, option: str) -> tuple[SurveyFit, Groups]:
    """With the fit that can read and name it."""
    fit, groups = grouped_by(fit, given)
    if not isinstance(groups, Groups):
        raise FramestatError(f"{option} takes one column, not two; name one of them")
    return fit, groups


def _by_column(fit: SurveyFit, name: str) -> tuple[SurveyFit, Groups]:
    known, dataset = {each.name: each for each in fit.supplements}, fit.data("by")
    if name not in known:
        read = [each for each in dataset.coder.columns if each.name == name]
        read = read or supplementary_columns(dataset, [name], fit.request.kinds)[0]
        fit, known[name] = _measured(fit, dataset, read[0])
    if known[name].column.numeric:
        raise FramestatError(
            f"by={name!r} is numeric, and groups need categories; give its classes, as in "
            f"by={_classes(fit, name)}"
        )
    return fit, Groups(known[name])


def _by_values(fit: SurveyFit, values: object) -> tuple[SurveyFit, Groups]:
    dataset, title = fit.data("by"), title_of(values)
    source, name = dataset.source.per_row(values, "by")
    dataset = Dataset(source, dataset.coder)
    column = supplementary_columns(dataset, [name], fit.request.kinds)[0][0]
    if column.numeric and title != CLUSTERS:
        raise FramestatError(
            "by is numeric, with many values, and groups need categories; give it as text if "
            f"these are codes, or else its classes, as in by={_classes(fit)}"
        )
    fit, supplement = _measured(fit, dataset, replace(column, numeric=False))
    return fit, Groups(supplement, title)


def _classes(fit: SurveyFit, name: str | None = None) -> str:
    """Code that cuts a column, or else the values that were given."""
    if fit.library == "pandas":
        return "pd.cut(values, 4)" if name is None else f"pd.cut(df[{name!r}], 4)"
    values = "values" if name is None else f"pl.col({name!r})"
    return f"{values} > {values}.median()"


def _measured(fit: SurveyFit, dataset: Dataset, column: Column) -> tuple[SurveyFit, Supplement]:
    found = measure_supplements(dataset, fit.individuals.principal_projector, [column])[0][0]
    added = () if column.name in fit.titles else (found,)
    return replace(fit, dataset=dataset, supplements=(*fit.supplements, *added)), found


def crossed_cells(
    fit: SurveyFit, factors: Sequence[tuple[Column, Sequence[str]]], *, with_errors: bool = False
) -> Supplement:
    """A category per combination of these labels, the last fastest. Errors need a design."""
    projector = fit.individuals.principal_projector
    dataset = fit.data("by").plus(column for column, _ in factors)
    size = int(np.prod([len(labels) for _, labels in factors]))

    def measure(rows: Batch) -> Iterator[Grouped]:
        cells, is_outside = np.zeros(rows.n_rows, np.intp), np.zeros(rows.n_rows, bool)
        for column, labels in factors:
            own = rows.answers[column.name].recoded(Vocabulary(tuple(labels)))
            cells, is_outside = cells * len(labels) + own, is_outside | (own < 0)
        cells = np.where(is_outside, size, cells).astype(code_type(size + 1))
        yield Grouped(cells, size + 1, projector.standard_coordinates(rows))

    def summarise(batch: Batch) -> GroupMoments:
        (own,) = measure(rows := batch.active())
        return GroupMoments.measure(
            own.values, own.groups, own.n_groups, rows.weights, rows.counted
        )

    moments, errors = dataset.reduce(summarise, GroupMoments.merge).take(np.arange(size)), None
    if with_errors and (design := dataset.coder.design):
        errors = errors_of(sum_by_design(dataset, measure)[0], design).take(np.arange(size))
    return Supplement(Column(""), Vocabulary(tuple(map(str, range(size)))), moments, errors)
