"""The figure on screen, drawn as the report draws it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from framestat._analysis.points import Points, joined
from framestat._analysis.privacy import guarded
from framestat._explorer.choices import Json
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.views.cloud import GROUP_COLOURS, colouring_by
from framestat._interpretation.findings.finding import Findings, find
from framestat._interpretation.prose.derived import words_for
from framestat._plots.categories import draw_points
from framestat._plots.drawing.line import plane_on
from framestat._plots.drawing.plane import Pair, Plane, pair_of
from framestat._plots.drawing.style import RULE, Look
from framestat._plots.loadings import draw_arrows
from framestat._results.plots.options import marking_of
from framestat._support.arrays import Mask
from framestat._text.wording import wording

_DOTS_PER_INCH = 200


def draw(
    path: Path, now: Snapshot, language: str, figure: str = "categories", **shown: Json
) -> None:
    result = type(now.outcome)(guarded(now.outcome._fit))  # type: ignore[arg-type]
    plot: Json = result.plot
    sheet = Figure(figsize=(7.5, 6.2), layout="constrained", facecolor="white")
    ax = sheet.add_subplot()
    if figure == "scree":
        plot.scree(ax=ax, language=language)
    elif figure == "individuals" and not now.choices.is_table:
        by = colouring_by(now, shown.get("by"), wording(language))
        options = {key: shown[key] for key in ("axes", "ellipses") if key in shown}
        plot.individuals(**options, by=by, ax=ax, palette=GROUP_COLOURS, language=language)
    else:
        _draw_map(ax, now, find(result._fit), Look.of(language, None), shown)
    sheet.savefig(path, dpi=_DOTS_PER_INCH)


def _draw_map(ax: Axes, now: Snapshot, findings: Findings, look: Look, shown: Json) -> None:
    """Categories and the arrows of numbers together, as the page has them."""
    fit = findings.fit
    pair = pair_of(fit, shown.get("axes", (1, 2)[: fit.axes.count]))
    plane = plane_on(ax, replace(look, words=words_for(fit, look.words)), pair)
    every = joined([findings.active, findings.passive, findings.supplementary], fit.axes.count)
    is_shown = _is_shown(findings, pair, shown)
    points = every.take(is_shown)
    if not points.numeric.all():
        draw_points(plane, fit, points, pair, marking=marking_of(shown.get("hue"), None, None))
    if points.numeric.any():
        if not plane.is_line and (points.masses[points.numeric] > 0).any():
            turn = np.linspace(0, 2 * np.pi, 121)
            circle = np.column_stack([np.cos(turn), np.sin(turn)])
            plane.line(circle, RULE, avoid=False, whole=False, zorder=2)
        draw_arrows(plane, fit, points.take(points.numeric), pair)
    if shown.get("confidence") and now.stability and not plane.is_line:
        _draw_ellipses(plane, now, findings.active, is_shown[: len(findings.active)], pair)
    plane.finish_for(fit, pair)


def _is_shown(findings: Findings, pair: Pair, shown: Json) -> Mask:
    """The page names its points by their places. Else they are chosen as `plot.categories` does."""
    sizes = [len(findings.active), len(findings.passive), len(findings.supplementary)]
    if "points" in shown:
        return np.isin(np.arange(sum(sizes)), shown["points"])
    found = np.repeat([True, shown.get("passive", False), shown.get("supplementary", True)], sizes)
    if shown.get("contributing") or shown.get("threshold"):
        found[: sizes[0]] = findings.active.above(shown.get("threshold"))[:, pair].any(axis=1)
    return found


def _draw_ellipses(plane: Plane, now: Snapshot, active: Points, is_shown: Mask, pair: Pair) -> None:
    assert now.stability is not None
    found, kept = now.stability._found, is_shown & ~active.numeric
    naming = plane.look.naming(now.outcome._fit)
    outlines = found.ellipses(pair).take(found.active[kept]).outlines(60)
    for name, outline in zip(active.variables[kept], outlines, strict=True):
        plane.line(outline, plane.look.colour(naming.hue(name)), avoid=False, linewidth=0.6)
