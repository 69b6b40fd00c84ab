"""The plan for a frame's own columns. It is literal: only a gap is no answer."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from framestat._coding.dataset import Dataset
from framestat._coding.options import Request, parse_variable_labels
from framestat._coding.roles import sample_coder
from framestat._coding.scan import MOST_ANSWERS, ColumnScan, scan_columns
from framestat._errors import FramestatError
from framestat._frames.answers import MISSING, label_of
from framestat._frames.chunk import describe
from framestat._frames.passes import Pass, run_alone, run_together
from framestat._frames.source import Source, Summary
from framestat._tabulation.crossing import weighted_rows, with_design_found
from framestat._tabulation.options import (
    check_distinct,
    each_by,
    includes_non_answers,
    is_values,
    name_of_values,
    parse_where,
    with_nets,
)
from framestat._tabulation.plan import Plan, Question, Split, Variable
from framestat._tabulation.tabulated import Tabulated
from framestat._text.labels import labelled_columns
from framestat._text.lexicon import is_stock
from framestat._text.wording import Note

_MOST_CODES = 50
_TYPED = ("identifier", "free_text", "text_numbers")
NESTED = " × "


def frame_plan(
    source: Source,
    columns: object,
    by: object,
    options: Mapping[str, Any],
    private: Collection[str] = (),
) -> tuple[Dataset, Plan]:
    """The `private` columns are write-ins or metadata, which only their names bring in."""
    texts = {**source.variable_labels, **parse_variable_labels(options.get("variable_labels"))}
    included = (MISSING,) if includes_non_answers(options) else None
    where = {
        source.resolve_one(k, "where"): v for k, v in parse_where(options.get("where")).items()
    }
    source, nestings = _grouping_columns(source, by)
    source, request = weighted_rows(source, options)
    grouping = [name for nesting in nestings for name in nesting.values()]
    if columns is None:
        taken = {request.weights, *request.sampling.names, *grouping}
        names = source.resolve([name for name in source.names if name not in taken], "columns")
    else:
        names = source.resolve_patterns(columns, "columns")
    sample, scans = _scanned(source, request, [*names, *grouping])
    flaws = {name: _flaw(source, name, scans.get(name)) for name in (*names, *grouping)}
    for name in (*grouping, *(() if columns is None else names)):
        _check_usable(source, name, flaws[name], name in grouping)
    left_out = {name: flaws[name] for name in names if columns is None and flaws[name]}
    left_out |= {n: "privacy.left_out" for n in names if n in private and n not in left_out}
    notes = [
        Note(str(flaw), {"columns": [name for name in left_out if left_out[name] == flaw]})
        for flaw in dict.fromkeys(left_out.values())
    ]
    if not (names := [name for name in names if name not in left_out]):
        causes = " ".join(note.text() for note in notes)
        raise FramestatError(f"there is no column to tabulate; name some. {causes}".strip())

    given = {name: texts[name] for name in (*names, *grouping, *where) if name in texts}
    words = {name: label.in_full for name, label in labelled_columns(given).items()}

    def variable(name: str) -> Variable:
        return _variable(source, name, words.get(name, name), scans.get(name))

    questions = [Question(own.name, own.label, (own,)) for own in map(variable, names)]
    splits = [
        Split(
            NESTED.join(nesting),
            NESTED.join(words.get(name, shown) for shown, name in nesting.items()),
            tuple(map(variable, nesting.values())),
        )
        for nesting in nestings
    ]
    check_distinct([split.name for split in splits])
    return sample, Plan(
        with_nets(questions, options.get("nets"), lambda key: source.resolve_patterns(key, "nets")),
        tuple(splits),
        tuple((variable(name), labels) for name, labels in where.items()),
        included,
        notes=tuple(notes),
    )


def with_lone_answers_unnamed(found: Tabulated) -> Tabulated:
    """No questionnaire has looked through these columns, so the counts tell what may be typed."""
    plan, crossing = found.plan, found.crossing
    answers = {
        name: {label: own[0] for label, own in labels.items()}
        for name, labels in crossing.people.items()
    }
    groups = {
        each.split.name: dict(zip(each.labels, crossing.members.base[each.places], strict=True))
        for each in found.banner
    }
    counts = [pair for own in (*answers.values(), *groups.values()) for pair in own.items()]
    lone = {label for label, count in counts if count == 1 and not is_stock(label)}
    if not (lone := lone - {label for label, count in counts if count > 1}):
        return found

    def masked(variable: Variable, labels: Iterable[str]) -> Variable:
        own = tuple(label for label in labels if label in lone)
        return variable if variable.kind == "scale" else replace(variable, unnamed=own)

    questions = tuple(
        replace(each, variables=tuple(masked(v, answers.get(v.name, ())) for v in each.variables))
        for each in plan.questions
    )
    splits = tuple(
        replace(each, variables=tuple(masked(v, groups.get(each.name, ())) for v in each.variables))
        for each in plan.splits
    )
    return replace(found, plan=replace(plan, questions=questions, splits=splits))


def _grouping_columns(source: Source, by: object) -> tuple[Source, list[dict[str, str]]]:
    """For each `by`, its variables' names with their columns. Values are attached as columns."""
    found = []
    for nesting in each_by(by):
        if len(nesting) == 1 and not is_values(nesting[0]):
            found += [{name: name} for name in source.resolve_patterns(nesting[0], "by")]
            continue
        own: dict[str, str] = {}
        for each in nesting:
            source, name = source.per_row(each, "by")  # type: ignore[arg-type]
            shown = name_of_values(each) if is_values(each) else name
            check_distinct([*own, shown])
            own[shown] = name
        found.append(own)
    return source, found


def _scanned(
    source: Source, request: Request, names: Sequence[str]
) -> tuple[Dataset, dict[str, ColumnScan]]:
    """The design, and what the columns hold where their type does not tell: in one reading."""
    found = []
    kinds = {name: source.column_type(name) for name in names}
    unsettled = [
        name
        for name, kind in kinds.items()
        if kind.storage in ("text", "number") or (kind.levels or 0) > MOST_ANSWERS
    ]

    def with_design(_: Source, scan: Pass[Summary]) -> Summary:
        summaries = []

        def with_scan(_: Source, census: Pass[Any]) -> Any:
            census_summary, summary = run_together(source, [census, scan])
            summaries.append(summary)
            return census_summary

        found.append(with_design_found(source, request, with_scan))
        return summaries[0] if summaries else run_alone(source, scan)

    scans = scan_columns(source, sample_coder(request), unsettled, with_design)
    return found[0] if found else with_design_found(source, request), scans


def _flaw(source: Source, name: str, scan: ColumnScan | None) -> str | None:
    storage = source.column_type(name).storage
    if storage in ("date", "other"):
        return "date" if storage == "date" else "nested"
    return scan.flaw(name, storage, storage == "number") if scan else None


def _check_usable(source: Source, name: str, flaw: str | None, makes_groups: bool) -> None:
    """Dates may make groups, as waves do; too many groups have an error of their own."""
    storage = source.column_type(name).storage
    if flaw == "nested":
        raise FramestatError(f"{describe(name)} holds nested values; give it one answer per row")
    if storage == "date" and not makes_groups:
        raise FramestatError(f"{describe(name)} holds dates or times; derive a period from it")
    if storage in ("text", "categorical") and flaw in _TYPED:
        what = "groups" if makes_groups else "answers"
        raise FramestatError(
            f"{describe(name)} makes too many different {what} for a table, as free text or an "
            "identifier does; code it into a few declared categories, or convert it to numbers"
        )


def _variable(source: Source, name: str, label: str, scan: ColumnScan | None) -> Variable:
    kind, found = source.column_type(name), Variable(name, label)
    if kind.storage != "number" or scan is None:
        return replace(found, kind="scale") if kind.ordered else found
    are_codes = scan.looks_like_codes and len(scan.distinct) <= _MOST_CODES
    if not (scan.holds_answer_codes or are_codes):
        return replace(found, kind="number")
    steps = tuple(label_of(each) for each in sorted(map(float, scan.distinct)))
    return replace(found, kind="scale", steps=steps)
