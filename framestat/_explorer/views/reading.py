"""A result as it is read: its points, its axes with their poles, and its cautions."""

from dataclasses import replace

from framestat._analysis.points import Points
from framestat._coding.ordering import is_non_answer
from framestat._explorer.choices import Json
from framestat._explorer.documents import class_named
from framestat._explorer.phrasing import with_controls
from framestat._explorer.remedies import remedies_for, step_for
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.views.values import numbers
from framestat._inference.regions import most_contributing
from framestat._interpretation.cautions.caution import Caution
from framestat._interpretation.prose.sentences import Prose
from framestat._results.analysis import Analysis
from framestat._text.wording import Wording, paragraph

_POLE_LINES = 5
_MOST_EIGENVALUES = 30


def reading_view(now: Snapshot, words: Wording) -> Json:
    findings = now.findings
    prose, fit = Prose(findings, words), findings.fit
    named = class_named(now, words)
    roles = {"active": findings.active, "passive": findings.passive}
    roles["supplementary"] = findings.supplementary
    return {
        "method": prose.method,
        "overview": paragraph(with_controls(prose.overview(), words.language), named or ""),
        "hasIndividuals": fit.individuals is not None,
        "isResampled": now.stability is not None,
        "axes": [_axis(now, prose, index) for index in range(fit.axes.count)],
        "points": [point for role, own in roles.items() for point in _points(prose, own, role)],
        "scree": _scree(prose),
        "cautions": [
            {
                "text": with_controls(prose.caution(_for_buttons(caution)), words.language),
                "kind": caution.kind,
                "step": step_for(caution, now),
                "rows": _rows_behind(caution, now),
                "remedies": [
                    {
                        "key": each.key,
                        "text": words.say(f"explorer.remedy.{each.key}", count=each.count),
                    }
                    for each in remedies_for(caution, now)
                ],
            }
            for caution in findings.cautions
        ],
        "supplementary": prose.contrasts.headline(),
        "notes": [with_controls(each, words.language) for each in prose.notes()],
    }


def _rows_behind(caution: Caution, now: Snapshot) -> Json:
    """Those that a caution says to check: each one's number, from 1, and its share of the axis."""
    heaviest = next((each.aside for each in caution.remedies if each.aside), None)
    if heaviest is None or not isinstance(result := now.result, Analysis):
        return []
    rows = most_contributing(result._fit, *heaviest)
    individuals = result._fit.individuals_for("contributions")
    batch = individuals.data("contributions").collect()
    shares = individuals.projector.contributions(batch)[heaviest.axis, rows]
    places = individuals.projector.coordinates(batch)[heaviest.axis, rows]
    return list(zip((rows + 1).tolist(), numbers(places), numbers(shares), strict=True))


def _for_buttons(caution: Caution) -> Caution:
    return replace(caution, values={**caution.values, "in_code": False})


def _axis(now: Snapshot, prose: Prose, index: int) -> Json:
    findings, number = prose.findings, index + 1
    poles = prose.pole_lists(findings.axes[index], _POLE_LINES)
    return {
        "title": prose.naming.axis(index),
        "name": now.choices.names.get(number, ""),
        "rate": prose.rate(index),
        "readable": bool(findings.readable[index]),
        "poles": [[entry._asdict() for entry in pole] for pole in poles],
        "verdict": now.stability and now.stability.verdicts[number],
    }


def _points(prose: Prose, points: Points, role: str) -> list[Json]:
    naming = prose.naming
    columns = {
        "variable": points.variables.tolist(),
        "category": points.labels.tolist(),
        "numeric": points.numeric.tolist(),
        "rank": points.ranks.tolist(),
        "count": numbers(points.counts),
        "frequency": numbers(points.frequencies),
        "at": numbers(points.coordinates),
        "cos2": numbers(points.cos2),
        "tests": numbers(points.test_values),
        "contributions": numbers(points.contributions),
        "average": numbers(points.averages),
    }
    shared = {
        name: {
            "role": role,
            "question": naming.full(name),
            "key": naming.key(name),
            "hue": naming.hue(name),
        }
        for name in points.by_variable()
    }
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return [
        {
            **row,
            **shared[row["variable"]],
            "nonAnswer": is_non_answer(row["category"]),
            "label": naming.point(row["variable"], row["category"]),
            "answer": "" if row["numeric"] else naming.answer(row["variable"], row["category"]),
        }
        for row in rows
    ]


def _scree(prose: Prose) -> Json:
    dimensions, first = prose.findings.dimensions, slice(_MOST_EIGENVALUES)
    modified = dimensions.modified_rates
    return {
        "values": numbers(dimensions.eigenvalues[first]),
        "rates": numbers(dimensions.rates[first]),
        "modified": None if modified is None else numbers(modified[first]),
        "average": prose.fit.average_eigenvalue,
        "text": with_controls(prose.retained(), prose.words.language),
    }
