"""Which variables share a colour, and what a legend says of it."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from itertools import count

from framestat._analysis.fit import Fit
from framestat._interpretation.variable_names import VariableNames
from framestat._text.printable import printed
from framestat._text.wording import Wording

MOST_IN_A_LEGEND = 12
N_COLOURS = 8
GREY = -1
"""The hues from here down are all grey, each with another marker."""
_IN_A_TEXT = re.compile(r" - | \[|: ")
_IN_A_NAME = re.compile(r" - | ?\[|: |[_./]|(?<=[^\W\d_])(?=\d)|(?<=\d)(?=[^\W\d_]$)")
_ANY_VARIABLE = re.compile(r"(q|v|x|var|item|col|column|question)?\W*_*", re.IGNORECASE)
"""Openings that number the variables, and do not group them."""


class Hues(VariableNames):
    """A variable has its own colour, unless they are too many: then its family's, or else grey.

    On a figure of just the few that are set `apart`, each has its own again.
    """

    def __init__(
        self, fit: Fit, words: Wording, n_colours: int = N_COLOURS, apart: Sequence[str] = ()
    ) -> None:
        super().__init__(fit.titles, fit.variable_labels, words, fit.provenance)
        self._fit, self._n_colours, self._apart = fit, max(n_colours, N_COLOURS), apart

    def confuses(self, variables: Collection[str], n_wanted: int) -> bool:
        """Whether they have fewer colours than are wanted, though each could have its own."""
        n_hues = len({self.hue(name) for name in variables})
        return n_hues < min(n_wanted, len(variables)) and len(variables) <= self._n_colours

    def hue(self, variable: str) -> int:
        """Settles the variable's colour and marker."""
        return self._hues[variable]

    def key(self, variable: str) -> str:
        """What a legend says of the variable's colour: nothing, if its labels must name it."""
        if variable in self._unkeyed:
            return ""
        own = self.spoken if variable in self._citations else self.short
        return self._families.get(variable) or own(variable)

    def is_keyed(self, variable: str) -> bool:
        """Whether a legend tells it from the other variables."""
        family = self._families.get(variable)
        return variable not in self._unkeyed and (not family or family == self.spoken(variable))

    def under(self, variable: str) -> str:
        """Its heading in a multiple factor analysis, or else nothing."""
        return self._headings.get(variable, "")

    @cached_property
    def _headings(self) -> dict[str, str]:
        headings, variables = self._fit.headings, self._fit.variables
        if headings is None or variables is None:
            return {}
        return {
            x: printed(headings.names[at])
            for x, at in zip(variables.names, headings.owners, strict=True)
        }

    @cached_property
    def _families(self) -> dict[str, str]:
        """If the active variables outnumber the colours: any heading or question of each."""
        names = self._fit.variables.names if self._fit.variables else []
        if len(names) <= self._n_colours or self._apart:
            return {}
        if self._headings:
            return self._headings
        if self._citations:
            return {name: self.question(name) for name in names}
        texts = {name: self._text(name) for name in names}
        by_text = _shared_openings(texts, _IN_A_TEXT)
        by_name = _shared_openings({name: self.column(name) for name in names}, _IN_A_NAME)
        for name, text in texts.items():
            stem = next((stem for stem in self.stems if text.startswith(stem)), "")
            opening = stem.strip() or by_name.get(name)
            by_text.setdefault(name, f"{opening}…" if opening else "")
        return by_text if len(set(by_text.values())) > 1 else dict.fromkeys(names, "")

    @cached_property
    def _groups(self) -> list[list[str]]:
        """Of those variables: a family, or one that stands alone."""
        groups: dict[tuple[str, str], list[str]] = {}
        for name, family in self._families.items():
            groups.setdefault((family, "" if family else name), []).append(name)
        return list(groups.values())

    @cached_property
    def _grey(self) -> set[str]:
        """If the groups too outnumber the colours, those that the axes show least go without."""
        variables, groups = self._fit.variables, self._groups
        if variables is None or len(groups) <= self._n_colours:
            return set()
        shown = dict(zip(variables.names, variables.squared_loadings.sum(axis=1), strict=True))
        # A questionnaire's lone questions have no key, so they get a colour only where none has.
        rivals = [own for own in groups if self._families[own[0]] or not self._citations] or groups
        rivals = sorted(rivals, key=lambda own: -round(sum(shown[name] for name in own), 9))
        return set(self._families).difference(*rivals[: self._n_colours - 1])

    @cached_property
    def _unkeyed(self) -> set[str]:
        """Those that are grey, unless a legend has room to tell them apart by their markers."""
        if self._citations and self._grey:
            # The texts of lone questions would fill it.
            return self._grey | {name for name, family in self._families.items() if not family}
        return self._grey if len(self._groups) > MOST_IN_A_LEGEND else set()

    @cached_property
    def _hues(self) -> dict[str, int]:
        # The last of the default colours is that grey.
        free = (hue for hue in count() if not self._grey or (hue + 1) % self._n_colours)
        greys, hues = count(GREY, -1), dict[str, int]()
        others = dict.fromkeys([*self._apart, *self._columns])
        for own in self._groups + [[name] for name in others if name not in self._families]:
            if own[0] not in self._grey:
                hues |= dict.fromkeys(own, next(free))
            else:
                hues |= dict.fromkeys(own, GREY if own[0] in self._unkeyed else next(greys))
        return hues


def _shared_openings(texts: Mapping[str, str], ends: re.Pattern[str]) -> dict[str, str]:
    """Each text's shortest opening that some others have, but not all: Q4 for Q4_1 and Q4_2."""
    openings = {
        name: list(dict.fromkeys(text[: end.start()] for end in ends.finditer(text)))
        for name, text in texts.items()
    }
    uses = Counter(opening for own in openings.values() for opening in own)
    return {
        name: opening
        for name, own in openings.items()
        for opening in reversed(own)
        if 1 < uses[opening] < len(texts) and not _ANY_VARIABLE.fullmatch(opening)
    }
