"""The correspondence analyses of ticks: of a grid, and of a tick question against another."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from framestat._analysis.contingency.correspondence import TableFit, fit_table
from framestat._analysis.contingency.counts import Margin
from framestat._analysis.contingency.tick_table import GAP, tick_table
from framestat._analysis.origin.calls import Call
from framestat._errors import FramestatError, check_choice, one_or_several, quoted
from framestat._frames.answers import MISSING, Vocabulary
from framestat._frames.chunk import is_attached
from framestat._questionnaire.choice.grids import Grid, GridFinder, box_key, ticks_of
from framestat._questionnaire.choice.tabulating import Planner
from framestat._questionnaire.codebook.rules import RAKED, Rule
from framestat._questionnaire.coded import CodedExport, note
from framestat._questionnaire.labelling import labels_of
from framestat._questionnaire.privacy import withheld_of
from framestat._support.arrays import Mask
from framestat._tabulation.crossing import with_design_found
from framestat._tabulation.reading import number_groups
from framestat._tabulation.tabulated import design_notes
from framestat._text.wording import Note


def grids_of(coded: CodedExport) -> list[Grid]:
    """Those of at least three brands and three attributes."""
    return GridFinder(coded, labels_of(coded)).all()


def grid_fit(
    coded: CodedExport, questions: object, base: object, options: Mapping[str, Any], last: Call
) -> TableFit:
    """`questions` may be a `Grid` that is already found."""
    planner = Planner(coded)
    finder = GridFinder(coded, planner.labels)
    known = None if base is None else _base_question(planner, finder, base)
    grid = questions if isinstance(questions, Grid) else _meant(planner, finder, questions, known)
    grid = grid if known is None else _among(grid, finder, known)
    values = {
        "attributes": list(grid.attributes),
        "base": known and planner.labels.questions[known].text,
    }
    notes = [Note("tabulation.grid", values), Note("tabulation.ticks")]
    margins = _margin("", grid.brands), _margin(grid.stem, grid.attributes)
    return _fit(planner, margins, grid.ticks, None, options, notes, last)


def _base_question(planner: Planner, finder: GridFinder, base: object) -> str:
    names = list(dict.fromkeys(rule.question for rule in planner.usable(base, "base")))
    if len(names) > 1 or names[0] not in finder.boxes:
        raise FramestatError(
            f"base takes one tick question with a box for each brand, not {quoted(names, 3)}"
        )
    return names[0]


def _meant(planner: Planner, finder: GridFinder, choice: object, known: str | None) -> Grid:
    if choice is None:
        if len(grids := finder.all()) == 1:
            return finder.around(grids[0].questions[-1], known) or grids[0]
        firsts = quoted(each.questions[0] for each in grids)
        found = f"several grids, those of {firsts}" if grids else "no grid that stands out"
        raise FramestatError(f"the questionnaire has {found}; name the questions of one")
    rules = [rule for text in one_or_several(choice) for rule in planner.usable(text, "questions")]
    names = [name for name in dict.fromkeys(rule.question for rule in rules) if name != known]
    boxes = [name for name in names if name in finder.boxes]
    if len(boxes) > 1:
        return finder.of(boxes)
    if grid := finder.around(boxes[0], known) if boxes else None:
        return grid
    raise FramestatError(
        f"{choice!r} is no grid: that takes tick questions that offer the same brands, one for "
        "each attribute; list them, or cross one question with another by crosstab"
    )


def _among(grid: Grid, finder: GridFinder, question: str) -> Grid:
    """Each brand among those who ticked it there."""
    boxes = {box_key(text): ticks_of(box) == 1 for text, box in finder.boxes[question].items()}
    brands, attributes = (
        sum(box_key(text) in boxes for text in side) for side in (grid.brands, grid.attributes)
    )
    grid = grid.transposed if attributes > brands else grid
    if lacking := [brand for brand in grid.brands if box_key(brand) not in boxes]:
        raise FramestatError(
            f"the base {question!r} has no box for {quoted(lacking)}; name the question on which "
            "brands people know, or give its boxes the same words with revise(texts=...)"
        )
    knows = np.column_stack([boxes[box_key(brand)] for brand in grid.brands])
    return replace(grid, ticks=np.where(knows[:, :, None], grid.ticks, np.int8(GAP)))


def are_boxes(rules: Sequence[Rule]) -> bool:
    return len({rule.question for rule in rules}) == 1 and sum(r.kind == "tick" for r in rules) > 1


def crossed_ticks(
    coded: CodedExport, rows: str, columns: str, options: Mapping[str, Any], last: Call
) -> TableFit:
    """Each cell counts the people who gave both answers, among those who answered both."""
    check_choice("missing", missing := options.get("missing", "drop"), ["drop", "category"])
    planner = Planner(coded)
    (down, first, is_ticks), (across, second, _) = (
        _side(planner, *each, missing == "category")
        for each in ((rows, "rows"), (columns, "columns"))
    )
    if down.title == across.title:
        raise FramestatError(f"rows and columns are both {down.title!r}; name two questions")
    is_known = (first[:, :, None] != GAP) & (second[:, None, :] != GAP)
    ticks = np.where(is_known, first[:, :, None] * second[:, None, :], np.int8(GAP))
    groups = (second[:, None, :] if is_ticks else first[:, :, None]) == 1
    fit = _fit(planner, (down, across), ticks, groups, options, [Note("tabulation.ticks")], last)
    labels = planner.labels
    texts = {
        m.title: (labels.variables.get(m.title) or labels.questions[m.title])
        for m in (down, across)
    }
    return replace(fit, variable_labels={name: own.in_full for name, own in texts.items()})


def _side(
    planner: Planner, text: str, option: str, keeps_gaps: bool
) -> tuple[Margin, np.ndarray, bool]:
    """Its labels; rows × labels, as ticks; and whether it is a question of boxes."""
    coded, rules = planner.coded, planner.usable(text, option)
    if are_boxes(rules):
        boxes = [rule for rule in rules if rule.kind == "tick"]
        labels = [planner.variable(rule).label for rule in boxes]
        ticks = np.column_stack([ticks_of(coded.variables[rule.name]) for rule in boxes])
        return _margin(boxes[0].question, labels), ticks, True
    variable = coded.variables[coded.selector.only(text, option)]
    codes, labels = variable.codes, list(variable.labels)
    if variable.numbers is not None:
        answers = number_groups(planner.grouping(variable.rule), variable.numbers)
        labels = [each for each in answers.vocabulary.labels if each != MISSING]
        codes = answers.recoded(Vocabulary(tuple(labels)))
    if keeps_gaps:
        codes, labels = np.where(codes < 0, len(labels), codes), [*labels, MISSING]
    codes = codes if variable.asked is None else np.where(variable.asked, codes, GAP)
    chosen = np.unique(codes[codes >= 0])
    ticks = np.where(codes[:, None] < 0, GAP, codes[:, None] == chosen).astype(np.int8)
    return _margin(variable.name, [labels[at] for at in chosen]), ticks, False


def _margin(title: str, labels: Sequence[str]) -> Margin:
    return Margin(title, tuple(labels), np.zeros(len(labels), bool))


def _fit(
    planner: Planner,
    margins: tuple[Margin, Margin],
    ticks: np.ndarray,
    groups: Mask | None,
    options: Mapping[str, Any],
    notes: Sequence[Note],
    last: Call,
) -> TableFit:
    options = dict(options)
    aside = options.pop("supplementary_rows", None), options.pop("supplementary_columns", None)
    source, request = planner.respondents(options)
    sample = with_design_found(source, request)
    table = tick_table(sample, request.sampling, margins, ticks, groups, aside)
    fit = fit_table(table, options.get("n_axes"), options.get("scaling", "principal"), source)
    name = request.weights
    # The planner has told of a raked weight, by its targets.
    is_named = name is not None and not (
        name == RAKED or is_attached(name) or request.sampling.counted
    )
    weight = [note("weight", name=name)] * is_named
    design = design_notes(sample.coder.design) if sample.coder.design else []
    return replace(
        fit,
        notes=(*notes, *planner.notes, *weight, *design, *fit.notes),
        withheld=withheld_of(planner.coded),
        prepared_by=(*planner.coded.calls, last),
    )
