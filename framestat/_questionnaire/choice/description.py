"""What a report says of the questionnaire behind its analysis."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from framestat._analysis.origin.calls import Call, call
from framestat._analysis.origin.provenance import (
    Citation,
    ItemShares,
    Provenance,
    QuestionSummary,
    TopicSummary,
)
from framestat._analysis.survey import SurveyFit
from framestat._coding.options import Request
from framestat._frames.answers import label_of
from framestat._frames.chunk import is_attached
from framestat._questionnaire.choice.base import Base, cautions_on
from framestat._questionnaire.choice.categories import (
    FEWEST_NAMED,
    is_catch_all_box,
    runs_backwards,
)
from framestat._questionnaire.choice.choosing import MOST_AXES, Choice
from framestat._questionnaire.codebook.rules import KINDS
from framestat._questionnaire.codebook.selection import topic_name
from framestat._questionnaire.codebook.variables import Variable, leading
from framestat._questionnaire.coded import CodedExport, note
from framestat._questionnaire.doubts import doubts_of
from framestat._questionnaire.fieldwork.record import with_fieldwork
from framestat._questionnaire.labelling import labels_of, short_names, short_titles, title_of
from framestat._questionnaire.preparing import preparer_of
from framestat._questionnaire.privacy import withheld_of
from framestat._questionnaire.routing.bounds import read_bounds, tightest
from framestat._questionnaire.tables import MOST_DOUBTS, reasons_of
from framestat._text.labels import Label, Labels
from framestat._text.wording import Note

_SAID_OTHERWISE = ("passive", "rare", "variable_weights", "missing_passive", "missing_mean")
"""The analysis's own notes that list every variable, where the account gives the rule."""


def described(coded: CodedExport, choice: Choice, last_call: Call) -> SurveyFit:
    """The fit with its provenance, and with the questionnaire's choices among its notes."""
    fit, labels = with_fieldwork(choice.fit, coded), labels_of(coded)
    titles = short_titles(coded, labels)
    base, weight, scales = (
        _base(coded, choice, labels),
        _weight(coded, fit.request),
        _scales(choice),
    )
    design = coded.unused_design(fit.request)
    design += cautions_on(coded, choice.base, fit.request, is_default=not last_call.arguments)
    ignored = [each for each in design if each.key != note("design_proposed").key]
    account = (
        *base,
        *_left_out(choice.base),
        *weight,
        *design,
        *scales,
        *_other_choices(coded, choice, labels),
        *(_with_labels(labels, doubt) for doubt in coded.doubts),
        *_doubts(coded, fit, labels),
        *coded.why,
    )
    cited = _citations(coded, choice, labels, titles)
    provenance = Provenance(
        cited,
        tuple(
            _summary(coded, name, choice, titles[name], label)
            for name, label in labels.questions.items()
        ),
        tuple(_other_topics(coded, choice, titles)),
        (*base, *weight, *(replace(n, key=f"{n.key}_brief") for n in (*ignored, *scales))),
        account,
        (*coded.calls, last_call),
        {name: labels.variables[name] for name in cited},
        title_of(coded),
    )
    own = [each for each in fit.notes if each.key not in _SAID_OTHERWISE]
    return replace(
        fit,
        provenance=provenance,
        preparer=preparer_of(coded),
        withheld=withheld_of(coded),
        notes=(*account, *own),
    )


def sample_account(coded: CodedExport, base: Base, request: Request) -> list[Note]:
    """Who is left out of a cross-table, and how the others count."""
    return [*_left_out(base), *_weight(coded, request), *coded.unused_design(request)]


def _doubts(coded: CodedExport, fit: SurveyFit, labels: Labels) -> Iterator[Note]:
    """The weightiest of those that bear on this analysis."""
    doubts = [each for each in doubts_of(coded) if each.touches(fit.titles)]
    for doubt in doubts[:MOST_DOUBTS]:
        yield doubt.sentence(labels.questions[doubt.question].text)


def _with_labels(labels: Labels, doubt: Note) -> Note:
    if doubt.key != note("guessed_order").key:
        return doubt
    return replace(
        doubt, values={"names": [labels.questions[n].text for n in doubt.values["names"]]}
    )


def _citations(
    coded: CodedExport, choice: Choice, labels: Labels, titles: Mapping[str, str]
) -> dict[str, Citation]:
    found, short = {}, short_names(labels)
    for name, variable in coded.variables.items():
        rule, label, entry = variable.rule, labels.variables[name], choice.entries.get(name)
        if not rule.is_analysable:
            continue
        ends = None
        if entry and entry.column.numeric and variable.labels:
            low, high = variable.labels[0], variable.labels[variable.n_answers - 1]
            ends = (high, low) if runs_backwards(variable) else (low, high)
        question = titles[rule.question] if label.own and rule.question != name else ""
        # A code is more use to the analyst as it is written.
        words = name if label.is_code else label.own or label.stem
        found[name] = Citation(question, words, rule.kind == "tick" and not ends, ends, short[name])
    return found


def _base(coded: CodedExport, choice: Choice, labels: Labels) -> list[Note]:
    """Who is analysed, if that is not everybody."""
    rules = coded.codebook.rules
    filters: dict[str, set[str]] = {}
    for name in choice.entries if "filter" in choice.base.left_out else ():
        rule = rules[name]
        while rule.filter is not None:
            filters.setdefault(rule.filter, set()).update(rule.skipped_by)
            rule = rules[rule.filter]
    conditions = [
        {"question": labels.variables[name].text} | _condition(coded, choice, name, own)
        for name, own in filters.items()
    ]
    n_analysed = choice.base.size
    n_rows = n_analysed + sum(n for cause, n in choice.base.left_out.items() if cause != "segment")
    if conditions:
        return [note("base_filtered", count=n_analysed, rows=n_rows, conditions=conditions)]
    return [note("base", count=n_analysed, rows=n_rows)] if n_analysed < n_rows else []


def _condition(
    coded: CodedExport, choice: Choice, name: str, skipped_by: Collection[str]
) -> dict[str, object]:
    """What those who passed a filter answered, or else what they did not."""
    decider = coded.variables[name]
    if decider.numbers is not None:
        bounds = tightest(read_bounds(list(skipped_by), name))
        return {"bounds": [[sign, label_of(at)] for sign, at in bounds]}
    counts, _ = choice.counting.of(decider)
    passing = [a for a, count in zip(decider.labels, counts, strict=True) if count]
    skipping = [a for a in decider.labels[: decider.n_answers] if a in skipped_by]
    return {
        "answers": min(passing, skipping, key=len),
        "is_tick": decider.rule.kind == "tick",
        "passed": len(passing) <= len(skipping),
        "ticked": passing == ["Yes"],
    }


def _left_out(base: Base) -> list[Note]:
    counts = {cause: count for cause, count in base.left_out.items() if cause != "segment"}
    return [note("left_out", causes=[[cause, n] for cause, n in counts.items()])] if counts else []


def _weight(coded: CodedExport, request: Request) -> list[Note]:
    used = request.weights
    if request.sampling.counted:
        return []
    if used is not None:
        return [] if is_attached(used) else [coded.on_weight(used)]
    return [note("weights_unused", names=coded.weights)] if coded.weights else []


def _scales(choice: Choice) -> list[Note]:
    kinds = {variable.name: variable.rule.kind for variable in choice.base.variables}
    if choice.reading == "categories" or not any(
        KINDS[kinds[n]].is_ordered for n in choice.entries
    ):
        return []
    return [note(f"scales_{choice.reading}", chosen=choice.is_reading_chosen)]


def _other_choices(coded: CodedExport, choice: Choice, labels: Labels) -> Iterator[Note]:
    fit, entries = choice.fit, choice.entries.values()
    active = [coded.variables[name] for name in choice.entries]
    if any(variable.rule.role == "background" for variable in active) and not coded.topics:
        yield note("background_active")
    merged, rare = (sum(getattr(each, key) for each in entries) for key in ("n_merged", "n_rare"))
    filters = {variable.rule.filter for variable in active}
    dropped = sum(
        cause == "rare" and name not in filters for name, cause in choice.base.dropped.items()
    )
    if merged or rare or dropped:
        yield note(
            "rare", share=choice.counting.least_share, merged=merged, passive=rare, dropped=dropped
        )
    if repeated := [name for name, cause in choice.base.dropped.items() if cause == "recoding"]:
        yield note("recodings", names=repeated)
    with_gaps = [v for v in active if (choice.base.rows & ~v.answered).any()]
    as_numbers = [choice.entries[variable.name].column.numeric for variable in with_gaps]
    if with_gaps and fit.request.missing == "passive":
        yield note("gaps", passive=not all(as_numbers), mean=any(as_numbers))
    declined = [
        v.name for v in with_gaps if (choice.base.rows & ~v.answered & (v.codes >= 0)).any()
    ]
    if declined and fit.request.missing == "impute":
        kinds = {choice.entries[name].column.numeric for name in declined}
        yield Note("imputation.non_answers", {"passive": False in kinds, "numbers": True in kinds})
    for question, weight in choice.lightened.items():
        yield note("lightened", question=labels.questions[question].text, weight=weight)
    if choice.n_above_chance == 1 < fit.axes.count:
        yield note("axis_for_the_map")
    elif choice.n_above_chance is not None and choice.n_above_chance > fit.axes.count:
        yield note("axes_capped", shown=fit.axes.count, at_gap=fit.axes.count < MOST_AXES)


def _summary(
    coded: CodedExport, name: str, choice: Choice, title: str, label: Label
) -> QuestionSummary:
    variables, fit = coded.questions[name], choice.fit
    first = leading(variables)
    active = [variable for variable in variables if variable.name in fit.inventory.names]
    is_placed = any(variable.name in fit.request.supplementary for variable in variables)
    summary = QuestionSummary(
        title,
        "" if label.is_code else label.text,
        first.rule.kind,
        first.rule.role,
        "active" if active else "supplementary" if is_placed else "left out",
        len(variables),
        coded.n_asked(name, choice.counting.repeats),
        tuple(_treatment(coded, variables, choice, bool(active), is_placed)),
    )
    if not active or not first.labels or (len(variables) == 1 and first.rule.kind != "tick"):
        return summary
    answers = first.labels[: first.n_answers]
    items = [
        _shares(each, answers, choice)
        for each in variables
        if each.labels[: each.n_answers] == answers
    ]
    return replace(summary, answers=answers, items=tuple(filter(None, items)))


def _shares(variable: Variable, answers: Sequence[str], choice: Choice) -> ItemShares | None:
    counts, shares = (each[: len(answers)] for each in choice.counting.of(variable))
    may_be_typed = (
        variable.rule.separator and variable.rule.kind == "tick" and counts[1] < FEWEST_NAMED
    )
    if not counts.any() or not variable.rule.is_analysable or may_be_typed:
        return None
    return ItemShares(variable.name, int(counts.sum()), tuple((shares / shares.sum()).tolist()))


def _treatment(
    coded: CodedExport,
    variables: Sequence[Variable],
    choice: Choice,
    is_active: bool,
    is_placed: bool,
) -> Iterator[Note]:
    first = leading(variables)
    rule = first.rule
    if not rule.is_analysable:
        yield from reasons_of(rule)
        return
    question = coded.codebook.questions[rule.question]
    entries = [choice.entries[v.name] for v in variables if v.name in choice.entries]
    dropped = Counter(
        choice.base.dropped[v.name] for v in variables if v.name in choice.base.dropped
    )
    if not (is_active or is_placed or dropped):
        if question.topic is not None:
            yield note("done.other_topic", number=question.topic)
        elif rule.filter is not None and (choice.base.rows & ~np.asarray(first.asked)).any():
            yield note("done.filtered", name=rule.filter)
        elif _is_filter(coded, choice, rule.name):
            yield note("done.is_filter")
        else:
            is_thin = first.responded[choice.base.rows].mean() < 0.8
            is_alike = all(
                each.labels and choice.counting.of(each)[1].max() > 0.85 for each in variables
            )
            yield note(f"done.{'few_answers' if is_thin else 'rare' if is_alike else 'not_used'}")
        return
    yield from (
        each
        for each in reasons_of(rule)
        if each.key.endswith((".guessed", ".joined", ".one_hot", ".typed"))
    )
    if any(entry.column.numeric for entry in entries) and first.labels:
        yield note("done.ranks" if runs_backwards(first) else "done.numbers")
    elif (
        is_active and choice.reading == "merged" and rule.traits.is_ordered and first.n_answers > 3
    ):
        yield note("done.ends_merged")
    if any(entry.n_merged for entry in entries):
        yield note("done.rare_merged")
    if any(entry.n_rare for entry in entries):
        yield note("done.rare_passive")
    if is_active and (
        given := [
            label
            for label in rule.non_answers
            if any(v.rows_with([label])[choice.base.rows].any() for v in variables)
        ]
    ):
        yield note("done.non_answers", labels=given)
    if rule.question in choice.lightened:
        yield note("done.lightened", weight=choice.lightened[rule.question])
    if dropped and len(variables) == 1:
        is_filter = _is_filter(coded, choice, rule.name)
        yield note("done.is_filter" if is_filter else f"done.{next(iter(dropped))}")
    elif dropped:
        yield note("done.some_left_out", count=dropped.total(), total=len(variables))


def _is_filter(coded: CodedExport, choice: Choice, name: str) -> bool:
    return any(coded.codebook.rules[active].filter == name for active in choice.entries)


def _other_topics(
    coded: CodedExport, choice: Choice, titles: Mapping[str, str]
) -> Iterator[TopicSummary]:
    analysed = {coded.codebook.rules[name].question for name in choice.entries}
    for number, questions in coded.topics.items():
        if 2 * len(analysed.intersection(questions)) <= len(questions):
            variables = [v for name in questions for v in coded.questions[name]]
            yield TopicSummary(
                tuple(titles[name] for name in questions),
                sum(v.rule.role == "answer" and not is_catch_all_box(v) for v in variables),
                min(coded.n_asked(name, choice.counting.repeats) for name in questions),
                call(".mca", topic_name(number)),
            )
