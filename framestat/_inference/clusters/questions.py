"""The active variables as segments read them. A gap, a passive or a new label is no answer."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framestat._coding.dataset import Batch
from framestat._coding.inventory import Inventory, Variable
from framestat._frames.answers import MISSING
from framestat._support.arrays import Codes, Mask, Matrix, Vector, code_type


@dataclass(frozen=True)
class Question:
    variable: Variable
    answers: tuple[str, ...] = ()
    """A number has none."""
    centre: float = 0.0
    scale: float = 1.0

    @classmethod
    def of(cls, inventory: Inventory, at: int, answers: Sequence[str] = ()) -> "Question":
        variable, start = inventory.variables[at], inventory.starts[at]
        if not variable.numeric:
            return cls(variable, tuple(answers))
        return cls(
            variable, (), float(inventory.centres[start]), float(inventory.scales[start]) or 1.0
        )

    @property
    def name(self) -> str:
        return self.variable.name

    def codes(self, batch: Batch) -> Codes:
        """Each row's place among the answers; for no answer, the place after them."""
        given, size = batch.answers[self.name], len(self.answers)
        places = {label: at for at, label in enumerate(self.answers)}
        own = [*(places.get(label, size) for label in self.variable.categories), size]
        found = np.array(own, code_type(size + 1))[self.variable.positions(given.vocabulary.labels)]
        return found.take(given.codes)

    def values(self, batch: Batch) -> Vector:
        """In standard units."""
        return (batch.numbers[self.name] - self.centre) / self.scale

    def answered(self, batch: Batch) -> Mask:
        if self.answers:
            return self.codes(batch) < len(self.answers)
        return ~np.isnan(batch.numbers[self.name])


def questions_of(inventory: Inventory) -> tuple[Question, ...]:
    """Those that can be answered in two ways, by name, so that no result rests on their order.

    Beside a single answer, a gap is a box left blank, and so an answer too.
    """
    found = []
    for at, (variable, start) in enumerate(zip(inventory.variables, inventory.starts, strict=True)):
        active = (x for item, x in enumerate(variable.categories, start) if inventory.active[item])
        own = [label for label in active if label != MISSING]
        if len(own) == 1 and {*variable.categories} == {*own, MISSING}:
            own = list(variable.categories)
        if variable.numeric or len(own) > 1:
            found.append(Question.of(inventory, at, own))
    return tuple(sorted(found, key=lambda each: each.name))


def read(questions: Sequence[Question], batch: Batch) -> tuple[list[Codes], Matrix]:
    """The codes of those that have answers, and the others × rows."""
    numbers = [each.values(batch) for each in questions if not each.answers]
    codes = [each.codes(batch) for each in questions if each.answers]
    return codes, np.array(numbers).reshape(len(numbers), batch.n_rows)


def answered_shares(questions: Sequence[Question], batch: Batch) -> Vector:
    if not questions:
        return np.ones(batch.n_rows)
    counts = np.zeros(batch.n_rows, np.int32)
    for each in questions:
        counts += each.answered(batch)
    return counts / len(questions)


def has_enough(questions: Sequence[Question], batch: Batch) -> Mask:
    """The rows with at least half of their answers. The others get no segment."""
    return answered_shares(questions, batch) >= 0.5
