"""Whether a Polars query gives its rows in the same order at every run, judged from its plan.

Only steps that are known to keep the order pass, so a plan in a new form is taken to lose it.
"""

import re
from collections.abc import Iterator
from contextlib import suppress

import polars as pl

_KEEPING = re.compile(
    r"DF \[|\w+ SCAN\b|PROJECT |SELECTION:|ESTIMATED ROWS|(SLICE|ROW.INDEX|FILTER|SELECT)\b"
    r"|WITH_COLUMNS|simple π|RENAME|EXPLODE|UNNEST|CACHE|OPAQUE_PYTHON|HCONCAT|ASOF JOIN"
    r"|(UNIQUE|AGGREGATE|SORT BY |UNION)\[[^\n]*?maintain_order: true|UNION$"
    # Lines that go on with a step.
    r"|FROM$|END |(LEFT |RIGHT )?PLAN\b|\["
)
_JOIN = re.compile(r"[A-Z ]*JOIN\b")
_SETTLED_JOINS = {"left_right", "right_left"}
_TEXT = re.compile(r'"[^"]*"')
_COLUMN = re.compile(r'col\("([^"]*)"\)')
_CALL = re.compile(r"\.((?:\w+\.)?\w+)\(")
_ROW_BY_ROW = re.compile(
    r"(str|dt|cat|name|struct)\.\w+|list\.(contains|get|join|length|len)|is_\w+|\w+_horizontal"
    r"|alias|(strict_)?cast|not|then|otherwise|when|fill_null|replace(_strict)?|abs|round|floor"
    r"|ceil|clip|log|exp|pow|sqrt|cut|coalesce|as_struct|min|max|mean|median|sum|std|count|first|last"
)

WAY_OUT = (
    "collect the query first, end it with a sort by a unique column, or pass maintain_order to "
    "its unique, group_by, sort and join"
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
        keeps = bool(_KEEPING.match(step))
        if not keeps and _JOIN.match(step):
            joins = _join_orders(frame) if joins is None else joins
            keeps = bool(joins) and "none" not in joins
            # One side's order leaves open that of a row's several matches.
            is_doubtful |= not joins <= _SETTLED_JOINS
        elif step.startswith("RIGHT PLAN") and joins == {"left"}:
            skipped_below = depth
        if step.startswith("SORT BY") and sorted_below is None:
            if not keeps and _has_ties(frame, step):
                return False
            sorted_below = depth
        elif not keeps and sorted_below is None and not step.startswith("UNPIVOT"):
            return False
        # A sort by a column that was dropped may have no ties, and a shuffle may have a seed.
        calls = _CALL.findall(_TEXT.sub("", step))
        is_doubtful |= not keeps or not all(map(_ROW_BY_ROW.fullmatch, calls))
    return not is_doubtful or _runs_alike(frame)


def _steps(frame: pl.LazyFrame) -> Iterator[tuple[int, str]]:
    for line in filter(str.strip, frame.explain(optimized=False).splitlines()):
        yield len(line) - len(line.lstrip()), line.strip()


def _has_ties(frame: pl.LazyFrame, sort: str) -> bool:
    """As far as the query still has the columns that it was sorted by."""
    names, keys = frame.collect_schema().names(), set(_COLUMN.findall(sort))
    if not keys or not keys <= set(names):
        return False
    repeats = pl.struct(pl.nth([names.index(key) for key in keys])).is_duplicated()
    return bool(frame.select(repeats.any()).collect().item())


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
                    orders |= found & {"left", "right", *_SETTLED_JOINS} or {"none"}
    except Exception:
        return set()
    return orders


def _runs_alike(frame: pl.LazyFrame) -> bool:
    numbered = frame.select(row=pl.struct(pl.all()).hash()).with_row_index("position")
    digest = numbered.select((pl.struct(pl.all()).hash() // 2**32).sum())
    runs = {digest.collect(engine=engine).item() for engine in ("streaming", "in-memory")}
    return len(runs) == 1
