"""What leads from a raw export to the variables of a fit that a questionnaire prepared."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from framestat._frames.types import Frame


@dataclass(frozen=True, eq=False)
class Preparer:
    """It holds no respondent's answers. A saved model does not keep it."""

    variables: Mapping[str, str]
    """By the name of the export's column, where that gives one variable of another name."""
    prepared: Callable[[Frame, list[str]], Frame]
    """These variables of some rows, whether they come raw or prepared already."""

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
