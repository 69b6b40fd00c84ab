"""Whether a Polars query gives its rows in the same order at every run, judged from its plan."""

import re
from collections.abc import Iterator
from contextlib import suppress

import polars as pl

_REORDERING = re.compile(r"(UNIQUE|AGGREGATE|UNION)\[maintain_order: false")
_JOIN = re.compile(r"(?!ASOF|END)[A-Z ]*JOIN\b")
_MAY_REORDER = re.compile(r"^UNPIVOT|\.(unique|shuffle|sample|value_counts|mode)\(")

WAY_OUT = (
    "collect the query first, end it with a sort by a unique column, or pass maintain_order to "
    "its unique, group_by and join"
)


def keeps_its_order(frame: pl.LazyFrame) -> bool:
    """A scan, with any filters and new columns, is judged without reading a row."""
    is_doubtful, joins = False, None
    skipped_below = sorted_below = None
    for depth, step in _steps(frame):
        if skipped_below is not None and depth > skipped_below:
            continue
        skipped_below = None
        if sorted_below is not None and depth <= sorted_below:
            sorted_below = None
        if step.startswith("SORT BY") and sorted_below is None:
            sorted_below = depth
        reorders = bool(_REORDERING.match(step))
        if _JOIN.match(step):
            joins = _join_orders(frame) if joins is None else joins
            reorders = not joins or "none" in joins
        elif step.startswith("RIGHT PLAN") and joins == {"left"}:
            skipped_below = depth
        if reorders and sorted_below is None:
            return False
        # A sort settles the order unless it has ties, and a shuffle may have a seed.
        is_doubtful |= reorders or bool(_MAY_REORDER.search(step))
    return not is_doubtful or _runs_alike(frame)


def _steps(frame: pl.LazyFrame) -> Iterator[tuple[int, str]]:
    for line in frame.explain(optimized=False).splitlines():
        yield len(line) - len(line.lstrip()), line.strip()


def _join_orders(frame: pl.LazyFrame) -> set[str]:
    """Each join's `maintain_order`, which the printed plan omits; none if Polars will not tell."""
    orders = set()
    try:
        plan = frame._ldf.visit()
        pending = [plan.get_node()]
        while pending:
            plan.set_node(pending.pop())
            pending += plan.get_inputs()
            with suppress(NotImplementedError):  # for a step that calls Python
                step = plan.view_current_node()
                if type(step).__name__ == "Join" and "asof" not in str(step.options[0]).lower():
                    found = set(map(str, step.options[4:]))
                    orders |= found & {"left", "right", "left_right", "right_left"} or {"none"}
    except Exception:
        return set()
    return orders


def _runs_alike(frame: pl.LazyFrame) -> bool:
    numbered = frame.select(row=pl.struct(pl.all()).hash()).with_row_index("position")
    digest = numbered.select((pl.struct(pl.all()).hash() // 2**32).sum())
    runs = {digest.collect(engine=engine).item() for engine in ("streaming", "in-memory")}
    return len(runs) == 1
