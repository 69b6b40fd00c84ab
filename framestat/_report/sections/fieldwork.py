"""Whom the checks flag, whether the findings hold without them, and the targets of the weights."""

from collections.abc import Iterator

import numpy as np

from framestat._analysis.points import Points
from framestat._document.parts import Cell, Mark, Part, Row, Table
from framestat._inference.resampling.leaving_out import without_rows
from framestat._interpretation.findings.contrasts import Gap
from framestat._report.composer import Composer
from framestat._sampling.weighting.raking import Raking
from framestat._support.arrays import Mask
from framestat._text.printable import printed
from framestat._text.wording import Note, paragraph

_SAME_AXIS, _SAME_GAP = 0.95, 2 / 3
_MOST_ROWS = 30


def on_checks(report: Composer) -> str:
    fieldwork, individuals = report.fit.fieldwork, report.fit.individuals
    if fieldwork is None or individuals is None:
        return ""
    flags = fieldwork.flags
    if not flags.rows:
        return ""
    batch = individuals.data("a report").collect()
    rows = np.ones(batch.n_rows, bool) if batch.shaping is None else batch.shaping
    notes, flagged = [flags.account(rows)], flags.among(rows)
    if 0 < flagged.sum() < rows.sum() - 1 and report.findings.readable.any():
        notes.append(_without(report, flagged))
    if flags.unchecked:
        notes.append(Note("fieldwork.unchecked", {"checks": flags.unchecked}))
    return paragraph(*(each.said(report.words) for each in notes))


def _without(report: Composer, flagged: Mask) -> Note:
    findings, (congruences, points) = report.findings, without_rows(report.fit, flagged)
    read, gaps = np.flatnonzero(findings.readable), [x for x in findings.gaps if x.notable]
    shrunk = (x for x in gaps if _size(x, points) < _SAME_GAP * _size(x, findings.supplementary))
    values = {
        "axes": [int(at) + 1 for at in read if congruences[at] < _SAME_AXIS],
        "congruence": np.floor(100 * congruences[read].min() + 1e-9) / 100,
        "has_gaps": bool(gaps),
        "shrunk": [*dict.fromkeys(report.naming.mention(each.variable) for each in shrunk)],
    }
    return Note("fieldwork.without", values)


def _size(gap: Gap, points: Points) -> float:
    """0 if one of its groups is gone."""
    own = points.take(points.variables == gap.variable)
    places = dict(zip(own.labels, own.coordinates[:, gap.axis - 1], strict=True))
    return float(places[gap.high] - places[gap.low]) if {gap.high, gap.low} <= {*places} else 0


def on_weighting(report: Composer) -> Iterator[Part]:
    if report.fit.fieldwork and (raking := report.fit.fieldwork.raking):
        yield _targets(report, raking)


def _targets(report: Composer, raking: Raking) -> Table:
    def say(key: str, **values: object) -> str:
        return Note(f"fieldwork.table.{key}", values).said(report.words)

    bodies, room = [], np.inf if report.settings.all_tables else _MOST_ROWS
    for margin in raking.margins:
        shares = zip(margin.shares, *raking.shares(margin), strict=True)
        rows = [
            Row([Cell(printed(label), Mark.TEXT | Mark.INDENTED), *map(report.percent, own)])
            for label, own in zip(margin.categories, shares, strict=True)
        ]
        if len(rows) > room:
            rows = [Row([Cell(say("many", count=len(rows)), Mark.TEXT | Mark.INDENTED, 4)])]
        room -= len(rows)
        bodies.append([Row([Cell(printed(margin.name), Mark.TEXT, 4)], Mark.GROUP), *rows])
    header = [Row([Cell(), *(Cell(say(key)) for key in ("target", "before", "after"))])]
    note = raking.spread.said(report.words)
    return Table(say("caption"), [232, 60, 60, 60], header, bodies, note, sortable=False)
