"""The findings as plain text, for a terminal."""

import textwrap

import numpy as np

from framestat._interpretation.prose.sentences import Prose

_WIDTH = 88
_AXES_BEYOND = 2


def summary_text(prose: Prose) -> str:
    findings = prose.findings
    blocks = [_wrapped(prose.caution(prose.alarm))] if prose.alarm else []
    blocks += [_wrapped(prose.overview()), _aligned(eigenvalue_rows(prose))]
    for reading in findings.read:
        title = f"{prose.naming.axis(reading.index)} ({prose.rate(reading.index)})"
        blocks.append("\n".join([title, *(_wrapped(pole, "  ") for pole in prose.poles(reading))]))
    listed = {
        "supplementary": prose.contrasts.headline(),
        "cautions": list(map(prose.caution, prose.cautions)),
        "notes": prose.notes(),
    }
    for key, sentences in listed.items():
        if sentences:
            items = (_wrapped(sentence, "  - ") for sentence in sentences)
            blocks.append("\n".join([prose.say(f"heading.{key}"), *items]))
    return "\n\n".join(blocks)


def eigenvalue_rows(prose: Prose) -> list[list[str]]:
    """A header, then the principal axes that are shown and the next few."""
    words, dimensions = prose.words, prose.findings.dimensions
    count = dimensions.n_shown + _AXES_BEYOND
    rates = {"rate": dimensions.rates}
    if dimensions.modified_rates is not None:
        rates["modified_rate"] = dimensions.modified_rates
    rates["cumulative"] = np.cumsum(list(rates.values())[-1])
    first = "principal_axis" if prose.fit.axes.rotation else "axis"
    header = [prose.say(f"column.{key}") for key in (first, "eigenvalue", *rates)]
    rows = [
        [str(at + 1), words.number(value, 4), *(words.percent(each[at]) for each in rates.values())]
        for at, value in enumerate(dimensions.eigenvalues[:count])
    ]
    return [header, *rows]


def _aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return "\n".join("".join(map(str.rjust, row, widths)) for row in rows)


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=" " * len(indent),
        break_on_hyphens=False,
    )
