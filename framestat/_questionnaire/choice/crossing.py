"""The cross-table of two questions, over the respondents who were asked both."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from framestat._analysis.contingency.correspondence import TableFit, fit_table
from framestat._analysis.contingency.crossing import cross_columns, crossing_request
from framestat._analysis.origin.calls import Call
from framestat._frames.opening import open_frame
from framestat._questionnaire.choice.base import crossed_base
from framestat._questionnaire.choice.choosing import full_label, with_variable_names
from framestat._questionnaire.choice.description import sample_account
from framestat._questionnaire.choice.tick_tables import are_boxes, crossed_ticks
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.privacy import withheld_of


def crossed(
    coded: CodedExport, rows: str, columns: str, options: Mapping[str, Any], last_call: Call
) -> TableFit:
    """`options` are those of `crosstab`."""
    if any(are_boxes(coded.selector.one(*each)) for each in ((rows, "rows"), (columns, "columns"))):
        return crossed_ticks(coded, rows, columns, options, last_call)
    names = [coded.selector.only(rows, "rows"), coded.selector.only(columns, "columns")]
    options = dict(options)
    aside = [options.pop(f"supplementary_{side}", None) for side in ("rows", "columns")]
    n_axes, scaling = options.pop("n_axes", None), options.pop("scaling", "principal")
    options = with_variable_names(coded, options)
    source, request = crossing_request(open_frame(coded.frame), names[0], names[1], options)
    weights = None
    if request.weights is not None:
        weights = source.collect([request.weights]).numbers(request.weights)
    base = crossed_base(
        coded,
        [coded.variables[name] for name in names],
        weights if request.weights in coded.weights else None,
        weights if request.sampling.counted else None,
    )
    source, mask = source.mask(base.rows, "the base")
    table = cross_columns(source, replace(request, base=mask), *aside)
    fit = fit_table(table, n_axes, scaling, source)
    return replace(
        fit,
        variable_labels={name: full_label(coded, name) for name in names},
        notes=(*sample_account(coded, base, request), *fit.notes),
        withheld=withheld_of(coded),
        prepared_by=(*coded.calls, last_call),
    )
