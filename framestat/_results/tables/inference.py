"""The tables that `permutation_test` and `compare` give."""

import numpy as np

from framestat._analysis.fitting import supplemented
from framestat._analysis.supplements import Supplement
from framestat._analysis.survey import SurveyFit
from framestat._errors import FramestatError, suggestion
from framestat._frames.pandas_chunk import column_name
from framestat._frames.tables import NamedColumns, Table, axis_key
from framestat._frames.types import ColumnName, ResultTable
from framestat._inference.groups import homogeneity
from framestat._inference.resampling.permutation import permutation_test


def permutation_table(fit: SurveyFit, n_permutations: int, seed: int) -> ResultTable:
    found = permutation_test(fit, n_permutations, seed)
    columns = {"eigenvalue": found.eigenvalues, "null_95": found.null_95, "p_value": found.p_values}
    return Table(axis_key(fit.axes.count), columns).to(fit.library)


def comparison_table(fit: SurveyFit, variable: ColumnName) -> ResultTable:
    groups, n_axes = _categorical_supplement(fit, variable), fit.axes.count
    found = homogeneity(groups, fit.turn)
    keys: NamedColumns = {
        "axis": np.repeat(axis_key(n_axes)["axis"], len(found.first)),
        "first": [groups.categories[at] for at in found.first] * n_axes,
        "second": [groups.categories[at] for at in found.second] * n_axes,
    }
    columns = {
        "gap": found.gaps,
        "test_value": found.test_values,
        "p_value": found.p_values,
        "unadjusted_p_value": found.unadjusted,
    }
    return Table(keys, {name: values.T.ravel() for name, values in columns.items()}).to(fit.library)


def invariance_table(fit: SurveyFit, variable: object, seed: int) -> ResultTable:
    from framestat._inference.invariance import find_invariance

    found, axes = find_invariance(fit, variable, seed), axis_key(fit.axes.count)["axis"]
    keys: NamedColumns = {
        "group": [group for group in found.groups for _ in axes],
        "axis": np.tile(axes, len(found.groups)),
    }
    columns: NamedColumns = {
        "congruence": found.congruences.ravel(),
        "by_chance": found.by_chance.ravel(),
        "verdict": found.verdicts.ravel().tolist(),
    }
    return Table(keys, columns).to(fit.library)


def _categorical_supplement(fit: SurveyFit, variable: ColumnName) -> Supplement:
    variable = fit.own_names(variable)
    name, known = column_name(variable), [each.name for each in fit.supplements]
    if name not in known:
        if fit.dataset is None:
            raise FramestatError(
                f"the saved model has no supplementary variable {name!r}; {suggestion(name, known)}"
            )
        name = fit.dataset.source.resolve_one(variable, "compare")
        if name in fit.inventory.names:
            raise FramestatError(
                f"{name!r} is active: it shaped the axes, so a test on them would be circular; "
                "compare a supplementary variable"
            )
        fit = supplemented(fit, [name], None, None, None)
    if fit.grouping and name == fit.grouping.name:
        raise FramestatError(
            f"the groups of {name!r} shaped these axes, so a test on them would be circular; "
            "read share_p_value, or compare them in the analysis that this one came from"
        )
    groups = next(each for each in fit.supplements if each.name == name)
    if groups.column.numeric:
        raise FramestatError(
            f"{name!r} is numeric and has no categories to compare; cut it into classes first, "
            f"as in supplement({name!r}, bins={{{name!r}: 4}})"
        )
    return groups
