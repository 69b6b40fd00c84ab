"""The options that several figures share, checked before anything is drawn."""

from collections import Counter
from collections.abc import Sequence
from typing import get_args

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.groups.cloud_groups import MOST_GROUPS
from framestat._analysis.points import Points
from framestat._errors import FramestatError, check_choice, one_or_several, quoted, suggestion
from framestat._frames.answers import MISSING
from framestat._frames.group_values import labelled_values
from framestat._frames.pandas_chunk import column_name
from framestat._interpretation.naming import Naming
from framestat._plots.drawing.marking import Marking, Measure, RowGroups
from framestat._support.arrays import Mask
from framestat._text.patterns import is_pattern, matcher
from framestat._text.wording import wording


def marking_of(
    hue: Measure | None,
    size: Measure | None,
    with_variable: bool | None,
    groups: RowGroups | None = None,
) -> Marking:
    for option, value in (("hue", hue), ("size", size)):
        check_choice(option, value, [None, *get_args(Measure)])
    if not isinstance(with_variable, bool | np.bool_ | None):
        raise FramestatError(f"with_variable must be True, False or None, not {with_variable!r}")
    if hue and groups:
        raise FramestatError(f"by and hue both ask for the colours; use by with size={hue!r}")
    return Marking(hue, size, with_variable, groups)


def among(fit: Fit, parts: Sequence[Points], variables: object, what: str) -> list[Mask]:
    """For each part, the points of these variables, questions, headings or patterns."""
    if variables is None:
        return [np.ones(len(part), bool) for part in parts]
    naming = Naming(fit, wording())
    members = {name: [name] for part in parts for name in part.by_variable()}
    families: dict[str, list[str]] = {}
    for name in members:
        titles = {fit.titles[name], naming.question(name), naming.under(name), _text(fit, name)}
        for title in titles - {None, ""}:
            families.setdefault(str(title), []).append(name)
    known, chosen = families | members, []
    for name in map(column_name, fit.own_names(one_or_several(variables))):
        matches = filter(matcher(name), known) if is_pattern(name) else ()
        if not (found := known.get(name) or [each for key in matches for each in known[key]]):
            raise FramestatError(f"{name!r} is no {what}; {suggestion(name, known)}")
        chosen += found
    if not chosen:
        raise FramestatError("variables is empty; name at least one, or leave it out for all")
    return [np.isin(part.variables, chosen) for part in parts]


def _text(fit: Fit, variable: str) -> str:
    """Of its question, in full."""
    if fit.provenance and (citation := fit.provenance.citations.get(variable)):
        for each in fit.provenance.questions:
            if each.name == citation.question:
                return each.text
    return fit.variable_labels.get(variable, "")


def row_groups(fit: Fit, by: object) -> RowGroups | None:
    """From a group for each row of a table: by label, or else in the rows' order."""
    if by is None:
        return None
    assert fit.contingency is not None
    rows, active = fit.contingency.table.rows, fit.contingency.profiles["rows"].labels
    given, answers = labelled_values(by, active)
    count = len(answers.codes)
    labels = (active if count == len(active) else rows.labels) if given is None else given
    if count != len(labels):
        raise FramestatError(
            f"by has {count:,} values, and the table {len(labels):,} rows that are not empty; "
            "give a dict from the rows' labels to their groups"
        )
    if (unknown := set(labels) - set(rows.labels)) and set(active) - set(labels):
        name = min(unknown)
        raise FramestatError(f"by names {name!r}, which is no row; {suggestion(name, rows.labels)}")
    names, groups = answers.vocabulary.labels, dict[str, str]()
    for label, code in zip(labels, answers.codes, strict=True):
        if groups.setdefault(label, names[code]) != names[code]:
            both = quoted([groups[label], names[code]])
            raise FramestatError(f"by puts the row {label!r} in two groups, {both}; give it one")
    sizes = Counter(groups.get(label, MISSING) for label in rows.labels)
    del sizes[MISSING]
    largest = dict(sizes.most_common(MOST_GROUPS))
    shown = [names[at] for at in answers.vocabulary.display_order() if names[at] in largest]
    return RowGroups(shown, {x: shown.index(own) for x, own in groups.items() if own in largest})
