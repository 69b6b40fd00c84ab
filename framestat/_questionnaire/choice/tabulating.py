"""The plan that tabulates a questionnaire: each question among those who were asked it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from framestat._coding.cuts import Cuts, Distribution
from framestat._coding.dataset import Dataset
from framestat._coding.options import Request
from framestat._coding.scan import MOST_ANSWER_CODES
from framestat._errors import FramestatError, one_or_several, quoted
from framestat._frames.answers import label_of, natural_key
from framestat._frames.opening import open_frame
from framestat._frames.source import Source
from framestat._questionnaire.choice.choosing import with_variable_names
from framestat._questionnaire.choice.grids import GridFinder, is_box
from framestat._questionnaire.codebook.rules import ANALYSED_ROLES, RAKED, YES, Rule
from framestat._questionnaire.coded import CodedExport, note
from framestat._questionnaire.labelling import labels_of, title_of
from framestat._questionnaire.privacy import withheld_of
from framestat._questionnaire.routing.bounds import read_bounds, tightest
from framestat._tabulation.crossing import weighted_rows, with_design_found
from framestat._tabulation.frames import NESTED
from framestat._tabulation.options import (
    check_distinct,
    each_by,
    includes_non_answers,
    is_values,
    name_of_values,
    parse_where,
    with_nets,
)
from framestat._tabulation.plan import BoxGrid, Plan, Question, Split, Variable
from framestat._text.wording import Note

_CLASSES = 4


def questionnaire_plan(
    coded: CodedExport, questions: object, by: object, options: Mapping[str, Any]
) -> tuple[Dataset, Plan]:
    planner = Planner(coded)
    chosen = with_nets(planner.questions(questions), options.get("nets"), planner.names)
    splits = [split for nesting in each_by(by) for split in planner.splits(nesting)]
    check_distinct([split.name for split in splits])
    where = [planner.kept(*each) for each in parse_where(options.get("where")).items()]
    sample = planner.sample(options)
    included = () if includes_non_answers(options) else None
    names = {each.name for question in chosen for each in question.variables}
    grids = tuple(
        BoxGrid(g.questions, g.stem, g.brands, g.attributes, tuple(map(tuple, g.boxes)))
        for g in GridFinder(coded, planner.labels).all()
        if set(g.boxes.flat) <= {*names, None}
    )
    about = title_of(coded), tuple(planner.notes)
    return sample, Plan(chosen, tuple(splits), tuple(where), included, *about, grids)


class Planner:
    """It gathers the notes, and attaches to its source the masks that its variables name."""

    def __init__(self, coded: CodedExport) -> None:
        self.coded, self.labels = coded, labels_of(coded)
        self.source: Source = open_frame(coded.frame)
        self.notes: list[Note] = []
        self._masks: dict[bytes, str] = {}

    def sample(self, options: Mapping[str, Any]) -> Dataset:
        """The respondents, with the questionnaire's weight unless the options say otherwise."""
        return with_design_found(*self.respondents(options))

    def respondents(self, options: Mapping[str, Any]) -> tuple[Source, Request]:
        coded, options = self.coded, with_variable_names(self.coded, options)
        causes = coded.routed.left_out
        kept, weights = coded.routed.respondents, options.get("weights")
        if isinstance(weights, str) and weights in coded.weights:
            causes["weightless"] = kept & ~(self.source.collect([weights]).numbers(weights) > 0)
            kept = kept & ~causes["weightless"]
        if counts := [[cause, int(rows.sum())] for cause, rows in causes.items() if rows.any()]:
            self.notes.insert(0, note("left_out", causes=counts))
        if isinstance(weights, str) and weights == RAKED:
            self.notes.append(coded.on_weight(RAKED))
        if weights is None and coded.weights:
            self.notes.append(note("weights_unused", names=coded.weights))
        source, base = self.source.mask(kept, "the respondents")
        source, request = weighted_rows(source, options, base)
        self.notes += coded.unused_design(request)
        return source, request

    def named(self, text: object, option: str) -> list[Rule]:
        """A number such as "Q5" also stands for the questions that are numbered within it."""
        if isinstance(text, str) and not self.coded.selector.is_name(text):
            within = re.compile(rf"{re.escape(text)}(?!\d)[\W_]?\w{{0,3}}")
            numbers = {name: label.number for name, label in self.labels.questions.items()}
            rules = self.coded.codebook.rules.values()
            found = [
                r for r in rules if text[-1:].isdigit() and within.fullmatch(numbers[r.question])
            ]
            if found:
                return found
        return self.coded.selector.one(text, option)

    def _is_shown(self, rule: Rule) -> bool:
        own = self.coded.questions[rule.question]
        is_beside_others = rule.kind == "tick" and any(each.rule.is_analysable for each in own)
        return rule.is_analysable or (is_beside_others and is_box(self.coded.variables[rule.name]))

    def names(self, choice: object) -> list[str]:
        return [rule.name for rule in self.named(choice, "nets")]

    def questions(self, choice: object) -> list[Question]:
        if choice is None:
            rules = [rule for rule in self.coded.codebook.rules.values() if self._is_shown(rule)]
        else:
            rules = [r for text in one_or_several(choice) for r in self.usable(text, "questions")]
        found: dict[str, dict[str, Rule]] = {}
        for rule in rules:
            found.setdefault(rule.question, {})[rule.name] = rule
        if not found:
            raise FramestatError("there is no question to tabulate; see the roles in `questions`")
        labels = self.labels.questions
        return [
            Question(
                name,
                labels[name].text,
                tuple(map(self.variable, own.values())),
                labels[name].number,
            )
            for name, own in found.items()
        ]

    def splits(self, nesting: Sequence[object]) -> list[Split]:
        if len(nesting) > 1 or is_values(nesting[0]):
            parts = [self._part(each) for each in nesting]
            check_distinct(names := [name for name, _ in parts])
            title = NESTED.join(each.label for _, each in parts)
            return [Split(NESTED.join(names), title, tuple(each for _, each in parts))]
        rules, found = self.usable(nesting[0], "by"), []
        for name in dict.fromkeys(rule.question for rule in rules):
            own = [rule for rule in rules if rule.question == name]
            if len(own) > 1 and all(rule.kind == "tick" for rule in own):
                boxes = [self.variable(rule) for rule in own]
                if len({box.label for box in boxes}) < len(boxes):
                    boxes = [replace(b, label=self.labels.variables[b.name].text) for b in boxes]
                found.append(Split(name, self.labels.questions[name].text, tuple(boxes), True))
            else:
                found += [Split(v.name, v.label, (v,)) for v in map(self.grouping, own)]
        return [replace(each, given=nesting[0]) for each in found]

    def kept(self, key: object, labels: tuple[str, ...]) -> tuple[Variable, tuple[str, ...]]:
        """Of a question's boxes, one may be named in place of an answer."""
        rules = self.usable(key, "where")
        if len(rules) > 1 and len(labels) == 1:
            named = [r for r in rules if r.kind == "tick" and labels[0] in (r.name, r.words)]
            rules, labels = (named, (YES,)) if named else (rules, labels)
        return self._in_full(_only(rules, "where")), labels

    def variable(self, rule: Rule) -> Variable:
        coded, label = self.coded.variables[rule.name], self.labels.variables[rule.name]
        return Variable(
            rule.name,
            label.own or label.text,
            rule.kind,  # type: ignore[arg-type]
            rule.non_answers,
            None if coded.asked is None else self._mask(coded.asked),
            self._conditions(rule),
            is_banded=rule.role == "background",
            is_unordered=rule.kind == "single"
            and _is_alphabetical(coded.labels[: coded.n_answers]),
            unnamed=self._unnamed(rule),
        )

    @cached_property
    def _is_withheld(self) -> Callable[[str], bool]:
        return withheld_of(self.coded).test()

    def _unnamed(self, rule: Rule) -> tuple[str, ...]:
        return tuple(filter(self._is_withheld, self.coded.variables[rule.name].labels))

    def usable(self, text: object, option: str) -> list[Rule]:
        rules = self.named(text, option)
        if usable := [rule for rule in rules if self._is_shown(rule)]:
            return usable
        rule = rules[0]
        what = f"a {rule.kind}" if rule.role in ANALYSED_ROLES else f"of the role {rule.role!r}"
        what = "a write-in" if rule.role == "write-in" else what
        kind = f", kinds={{{rule.name!r}: 'single'}}" if not rule.traits.is_analysable else ""
        raise FramestatError(
            f"{rule.name!r} in {option} is {what}, whose values are never printed; if they are "
            f"answers, call revise(roles={{{rule.name!r}: 'answer'}}{kind})"
        )

    def _part(self, given: object) -> tuple[str, Variable]:
        if not is_values(given):
            found = self.grouping(_only(self.usable(given, "by"), "a tuple in by"))
            return found.name, found
        self.source, name = self.source.per_row(given, "by")  # type: ignore[arg-type]
        return name_of_values(given), Variable(name, name_of_values(given))

    def _in_full(self, rule: Rule) -> Variable:
        return replace(self.variable(rule), label=self.labels.variables[rule.name].in_full)

    def grouping(self, rule: Rule) -> Variable:
        found, numbers = self._in_full(rule), self.coded.variables[rule.name].numbers
        if numbers is None:
            return found
        values = Distribution.of(numbers[self.coded.routed.respondents], None)
        if len(values.values) <= MOST_ANSWER_CODES:
            return found
        cuts = Cuts.equal_count(values, _CLASSES)
        classes = cuts.apply(values.values).chosen_labels()
        self.notes.append(Note("binned", {"column": found.label, "classes": classes}))
        return replace(found, cuts=cuts)

    def _mask(self, rows: np.ndarray) -> str:
        if (key := rows.tobytes()) not in self._masks:
            self.source, self._masks[key] = self.source.mask(rows, f"filter {len(self._masks)}")
        return self._masks[key]

    def _conditions(self, rule: Rule) -> tuple[Mapping[str, object], ...]:
        """What those who were asked had answered, from the first filter on."""
        if rule.filter is None:
            return ()
        decider = self.coded.variables[rule.filter]
        found: dict[str, object] = {"question": self.labels.variables[rule.filter].in_full}
        if decider.numbers is not None:
            bounds = tightest(read_bounds(list(rule.skipped_by), rule.filter))
            found["bounds"] = [[sign, label_of(at)] for sign, at in bounds]
        else:
            asked = self.coded.variables[rule.name].asked
            given = set(decider.codes[asked].tolist())
            passing = [label for at, label in enumerate(decider.labels) if at in given]
            skipping = [label for label in decider.labels if label in rule.skipped_by]
            passed = len(passing) <= len(skipping) or not skipping
            shown = Variable("", "", unnamed=self._unnamed(decider.rule)).shown
            found |= {"answers": [*map(shown, passing if passed else skipping)], "passed": passed}
            found |= {"is_tick": decider.rule.kind == "tick", "ticked": passing == [YES]}
        return (*self._conditions(decider.rule), found)


def _is_alphabetical(labels: Sequence[str]) -> bool:
    """But for the last, which may be "Other". Two answers, or numbered ones, keep their order."""
    own = list(labels[:-1])
    has_numbers = all(label[:1].isdigit() for label in own)
    return len(own) > 1 and not has_numbers and own == sorted(own, key=natural_key)


def _only(rules: Sequence[Rule], option: str) -> Rule:
    if len(rules) > 1:
        names = quoted((rule.name for rule in rules), 3)
        raise FramestatError(
            f"{option} takes one variable at a time, not {names}; name one of them"
        )
    return rules[0]
