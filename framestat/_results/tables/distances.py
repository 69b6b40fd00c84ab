"""Square tables of distances: a row and a column per point."""

from collections.abc import Sequence

from framestat._analysis import distances
from framestat._analysis.contingency.correspondence import TableFit
from framestat._analysis.contingency.counts import Side
from framestat._analysis.fit import Fit
from framestat._analysis.survey import SurveyFit
from framestat._coding.column_names import distinct
from framestat._errors import FramestatError
from framestat._frames.tables import NamedColumns, Table
from framestat._frames.types import ResultTable
from framestat._results.stability import category_keys
from framestat._support.arrays import Matrix


def survey_distances(fit: SurveyFit, individuals: object, categories: object) -> ResultTable:
    if (individuals is None) == (categories is None):
        raise FramestatError(
            "distances are between individuals or between categories; give one of the two, as in "
            "distances([7, 31]) or distances(categories=['TV', 'Film'])"
        )
    if categories is None:
        keys, values = distances.individual_distances(fit, individuals)
        return _square(fit, {"individual": keys}, keys, values)
    items, values = distances.category_distances(fit, categories)
    pairs = fit.inventory.keys(items)
    return _square(fit, category_keys(pairs), [": ".join(pair) for pair in pairs], values)


def table_distances(fit: TableFit, rows: object, columns: object) -> ResultTable:
    if (rows is None) == (columns is None):
        raise FramestatError(
            "distances are between rows or between columns, as none is defined from a row to a "
            "column; give one of the two, as in distances(rows=True)"
        )
    side: Side = "rows" if columns is None else "columns"
    labels, values = distances.profile_distances(fit, side, rows if columns is None else columns)
    return _square(fit, {"label": labels}, labels, values)


def _square(fit: Fit, keys: NamedColumns, names: Sequence[str], values: Matrix) -> ResultTable:
    columns = dict(zip(distinct(list(names), set(keys)), values, strict=True))
    return Table(keys, columns).to(fit.library)
