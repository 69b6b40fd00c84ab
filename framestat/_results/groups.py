"""What the groups of tables, such as `result.categories`, have in common."""

from typing import Any, Generic, TypeVar

import numpy as np

from framestat._analysis.correspondence import TableFit
from framestat._analysis.survey import SurveyFit
from framestat._frames.tables import Table

State = TypeVar("State", bound=SurveyFit | TableFit)
Frame = Any
"""A pandas or Polars frame, as the data was."""


class TableGroup(Generic[State]):
    def __init__(self, fit: State) -> None:
        self._fit = fit

    def _keys(self) -> dict[str, Any]:
        raise NotImplementedError

    def _by_axis(self, values: np.ndarray) -> Frame:
        return Table.of_axes(self._keys(), values).to(self._fit.library)

    def _table(self, **columns: Any) -> Frame:
        return Table(self._keys(), columns).to(self._fit.library)

    def __repr__(self) -> str:
        members = [name for name in dir(type(self)) if not name.startswith("_")]
        return f"<{type(self).__name__}: {', '.join(members)}>"
