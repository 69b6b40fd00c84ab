"""The variables that a user means by names, patterns, ranges or a topic."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

from framestat._errors import FramestatError, one_or_several, quoted, suggestion
from framestat._questionnaire.codebook.rules import RAKED, Codebook, Rule
from framestat._text.patterns import is_pattern, matcher, range_of, unknown_end

QuestionChoice = str | int | Iterable[str]
_TOPIC = re.compile(r"topic (\d+)", re.IGNORECASE)


def topic_name(number: int) -> str:
    return f"topic {number}"


@dataclass(frozen=True)
class Selector:
    """A name is a variable's, a question's or a column's, or else a question's whole text."""

    codebook: Codebook

    @cached_property
    def _rules(self) -> list[Rule]:
        return list(self.codebook.rules.values())

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        questions, columns, texts = (defaultdict[str, list[int]](list) for _ in range(3))
        for at, rule in enumerate(self._rules):
            questions[rule.question].append(at)
            texts[self.codebook.questions[rule.question].text].append(at)
            for column in rule.columns:
                columns[column].append(at)
                # A heading such as "Q1[SQ2]. Do you..." is known by its code too.
                if column in self.codebook.labels and ". " in column:
                    columns[column.partition(". ")[0]].append(at)
        # A column that only repeats a question's boxes does not take that question's name.
        variables = {
            rule.name: [at]
            for at, rule in enumerate(self._rules)
            if rule.role != "unused" or rule.name == rule.question or rule.name not in questions
        }
        found = texts | columns | questions | variables
        return {name: places for name, places in found.items() if name}

    def is_name(self, text: str) -> bool:
        return text in self._places

    def one(self, text: object, option: str) -> list[Rule]:
        """Those that one name, pattern, range or topic stands for, in the export's order."""
        if isinstance(text, Integral) and not isinstance(text, bool):
            text = str(text) if str(text) in self._places else topic_name(int(text))
        if not isinstance(text, str):
            raise FramestatError(f"{option} takes names of questions or variables, not {text!r}")
        return [self._rules[at] for at in self._find(text, option)]

    def only(self, text: object, option: str) -> str:
        """The name of the single variable that is meant."""
        if text == RAKED and self.codebook.targets:
            return RAKED
        names = [rule.name for rule in self.one(text, option)]
        if len(names) > 1:
            raise FramestatError(f"{option} takes one variable, not {quoted(names, 3)}")
        return names[0]

    def several(self, choice: object, option: str) -> list[Rule]:
        found = {rule.name for text in one_or_several(choice) for rule in self.one(text, option)}
        return [rule for rule in self._rules if rule.name in found]

    def _find(self, text: str, option: str) -> Iterable[int]:
        if text in self._places:
            return self._places[text]
        if topic := _TOPIC.fullmatch(text):
            return self._topic(int(topic[1]))
        if span := range_of(text, lambda name: self._places.get(name, ())):
            return span
        if not is_pattern(text):
            wanted = unknown_end(text, self._places)
            raise FramestatError(
                f"{option} names no question or variable {wanted!r}; "
                + suggestion(wanted, self._places)
            )
        matches = matcher(text)
        found = {at for name, places in self._places.items() if matches(name) for at in places}
        if not found:
            raise FramestatError(
                f"the pattern {text!r} in {option} matches no question or variable; "
                + suggestion(text.replace("*", ""), self.codebook.questions)
            )
        return sorted(found)

    def _topic(self, number: int) -> list[int]:
        questions = self.codebook.questions
        found = [at for at, r in enumerate(self._rules) if questions[r.question].topic == number]
        if not found:
            count = max((each.topic or 0 for each in questions.values()), default=0)
            raise FramestatError(f"there is no topic {number}: the questionnaire has {count}")
        return found
