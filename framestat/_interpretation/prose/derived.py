"""Headings, and the groups that axes separate or are net of, in plain words."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from framestat._analysis.fit import Fit
from framestat._interpretation.findings.finding import Findings
from framestat._interpretation.findings.headings import OWN_SHARE, Bearing
from framestat._interpretation.naming import Naming
from framestat._interpretation.prose.statements import Statement
from framestat._interpretation.variable_names import SPOKEN_LENGTH
from framestat._numerics.chance.tails import SIGNIFICANCE
from framestat._text.printable import printed, shortened
from framestat._text.wording import MOST_NAMED, Wording, paragraph

_MOST_IN_BRIEF = 5
_LONGEST_LIST = 120


def words_for(fit: Fit, words: Wording) -> Wording:
    """With the sentences that this kind of analysis must say otherwise."""
    words = words.overlaid("derived.instead.mfa.") if fit.headings else words
    return words.overlaid(f"derived.instead.{fit.kind}.")


def heading_names(fit: Fit) -> list[str]:
    names = fit.headings.names if fit.headings else []
    return [shortened(printed(name), SPOKEN_LENGTH) for name in names]


@dataclass(frozen=True)
class DerivedProse:
    findings: Findings
    naming: Naming
    axis_numbers: Callable[[Sequence[int]], str]

    def say(self, key: str, /, **values: object) -> str:
        return self.naming.words.say(f"derived.{key}", **values)

    def scope(self) -> str:
        fit, sentences = self.findings.fit, []
        if count := len(heading_names(fit)):
            names = self._listed(range(count), MOST_NAMED)
            is_short = count <= MOST_NAMED and len(names) < _LONGEST_LIST
            sentences.append(self.say("headings.scope", count=count, names=names * is_short))
        if fit.grouping:
            sentences.append(self._of_groups("net" if fit.grouping.is_net else "between"))
        return paragraph(*sentences)

    def share(self) -> str:
        """How much of the variance lies between the groups, and whether chance could give that."""
        if (grouping := self.findings.fit.grouping) is None:
            return ""
        return self.say(
            "groups.share",
            share=grouping.share,
            p_value=grouping.p_value,
            is_real=grouping.p_value is not None and grouping.p_value <= SIGNIFICANCE,
            chance=min((grouping.n_groups - 1) / grouping.effective_size, 1),
            net=grouping.is_net,
        )

    def bearings(self, most: int | None = _MOST_IN_BRIEF) -> str:
        """Which axes are common to the headings and which belong to one, in a few words."""
        alike: dict[tuple[str, frozenset[int]], list[Bearing]] = {}
        for each in self.findings.bearings:
            alike.setdefault((each.kind, frozenset(each.members)), []).append(each)
        return paragraph(*(self._verdict(own, short=True) for own in list(alike.values())[:most]))

    def on_axis(self, number: int) -> str:
        return paragraph(*(self._bearing(x) for x in self.findings.bearings if x.axis == number))

    def statements(self) -> list[Statement]:
        return [
            Statement(f"{each.kind}_axis", each.axis, None, self._bearing(each))
            for each in self.findings.bearings
        ]

    def method(self) -> list[str]:
        fit, sentences = self.findings.fit, []
        if fit.headings:
            sentences.append(self.say("headings.method", count=len(fit.headings.names)))
        if grouping := fit.grouping:
            sentences.append(self._of_groups("method_net" if grouping.is_net else "method_between"))
            if grouping.p_value is not None:
                design = bool(fit.individuals and fit.individuals.sample.design)
                sentences.append(
                    self._of_groups("method_test", share=grouping.share, design=design)
                )
        return sentences

    def _bearing(self, bearing: Bearing) -> str:
        count, is_all, others = len(bearing.members), bearing.share > 0.9995, bearing.others
        return paragraph(
            self._verdict([bearing]),
            "" if is_all else self.say("headings.share", count=count, share=bearing.share),
            self._leader(bearing),
            self.say("headings.link", count=count, link=bearing.link) if bearing.link else "",
            self.say("headings.also", names=self._listed(others, 3)) if others else "",
        )

    def _leader(self, bearing: Bearing) -> str:
        """An axis can be common to headings of which one makes nearly all."""
        headings, first = self.findings.fit.headings, bearing.members[0]
        assert headings is not None
        share = float(headings.contributions[first, bearing.axis - 1])
        if bearing.kind != "common" or share < OWN_SHARE:
            return ""
        return self.say("headings.leader", name=self._listed([first], 1), share=share)

    def _of_groups(self, key: str, **values: object) -> str:
        grouping = self.findings.fit.grouping
        assert grouping is not None
        name = self.naming.mention(grouping.name)
        return self.say(f"groups.{key}", name=name, count=grouping.n_groups, **values)

    def _verdict(self, alike: Sequence[Bearing], *, short: bool = False) -> str:
        fit, (first, *others) = self.findings.fit, alike
        names, count, total = (
            self._listed(first.members, 3),
            len(first.members),
            len(heading_names(fit)),
        )
        if short and count > 1 and len(names) > _LONGEST_LIST / 2:
            names = self.say("headings.counted", count=count, total=total)
        return self.say(
            f"headings.{first.kind}",
            axes=self.axis_numbers([each.axis for each in alike]),
            several=bool(others),
            names=names,
            count=count,
            everyone=count == total,
            tested=not fit.is_between,
        )

    def _listed(self, members: Iterable[int], limit: int) -> str:
        words, names = self.naming.words, heading_names(self.findings.fit)
        return words.listing((words.quote(names[at]) for at in members), limit)
