"""What leads from a raw export to the variables of a fit that a questionnaire prepared."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any

from framestat._frames.types import Frame


class Preparer(ABC):
    @property
    @abstractmethod
    def variables(self) -> Mapping[str, str]:
        """By the name of the export's column, where that gives one variable of another name."""

    @abstractmethod
    def prepared(self, frame: Frame, names: list[str]) -> Frame:
        """A frame with these variables, whether its rows come raw or prepared already."""

    @abstractmethod
    def relabelled(self, change: Callable[[str], str]) -> "Preparer":
        """With other texts for the answers that it lists."""

    def renamed(self, given: Any) -> Any:
        """One name, a list of them, or the keys of a dict. Anything else stays as it is."""
        if isinstance(given, str):
            return self.variables.get(given, given)
        if isinstance(given, Mapping):
            return {self.renamed(name): value for name, value in given.items()}
        if type(given) in (list, tuple):
            return type(given)(
                self.renamed(each) if isinstance(each, str) else each for each in given
            )
        return given
