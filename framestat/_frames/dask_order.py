"""Whether a Dask frame gives its rows in the same order at every run, judged from its plan.

Only steps that are known to keep the order pass, so a plan in a new form is taken to lose it.
"""

from dataclasses import dataclass

import dask.dataframe as dd

_KEEPING = frozenset(
    {
        *("IO", "Blockwise", "Literal", "DelayedsExpr", "_DelayedExpr", "Partitions", "Lengths"),
        *("Repartition", "Concat", "StackPartition", "BroadcastJoin", "TreeReduce"),
        *("Loc", "LocIndexer", "Head", "Tail", "ResolveOverlappingDivisions", "SetDivisions"),
        *("CumulativeFinalize", "SeriesQuantile", "CreateOverlappingPartitions"),
    }
)
_RENUMBERING = frozenset({"Merge", "ResetIndex"})


@dataclass(frozen=True)
class RowOrder:
    shuffles: frozenset[object]
    """The steps after which the rows may come in another order."""
    is_renumbered: bool
    """Whether the index counts the rows as they came out of a step, rather than naming them."""


def row_order(collection: dd.DataFrame | dd.Series) -> RowOrder:
    """The one place that asks Dask for its plan, which is no part of its public interface."""
    shuffles: frozenset[object]
    try:
        lowered = collection.expr.lower_completely().walk()
        shuffles = frozenset(step._name for step in lowered if _KEEPING.isdisjoint(_kinds(step)))
        renumbers = any(
            not _RENUMBERING.isdisjoint(_kinds(step))
            or ("ignore_index" in step._parameters and bool(step.operand("ignore_index")))
            for step in collection.expr.walk()
        )
    except Exception:
        # No other frame has this step, so nothing is taken to share its order.
        shuffles, renumbers = frozenset({object()}), True
    return RowOrder(shuffles, renumbers and collection.index.name is None)


def _kinds(step: object) -> list[str]:
    return [kind.__name__ for kind in type(step).__mro__]
