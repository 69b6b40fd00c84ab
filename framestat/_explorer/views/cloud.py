"""What is asked of one plane: the cloud of individuals, ellipses, and who lies in a region."""

import numpy as np

from framestat._analysis.groups.cloud_groups import Groups, grouped_by
from framestat._analysis.survey import SurveyFit
from framestat._errors import FramestatError, collected_warnings
from framestat._explorer.choices import Json, is_text
from framestat._explorer.messages import refusal
from framestat._explorer.parts import grouping_by
from framestat._explorer.segments import segment_by_row
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.views.values import numbers, rows_of
from framestat._inference.groups import concentration_ellipses, confidence_ellipses
from framestat._inference.profiles import Profiles
from framestat._inference.regions import describe_region
from framestat._interpretation.findings.cloud import CELLS, REACH, measure_cloud
from framestat._interpretation.naming import Naming
from framestat._numerics.ellipses import Ellipses
from framestat._results.analysis import Analysis
from framestat._text.wording import Wording

_MOST_CORNERS = 5_000
_MOST_ROWS_LISTED = 30
_MOST_TRAITS = 10
_NOTABLE = 2
GROUP_COLOURS = [
    *("#0072b2", "#c85200", "#00805f", "#a8497f", "#332288", "#946f00"),
    *("#882233", "#4d5b66", "#17a2b8", "#e0245e", "#6a9a00", "#8f5fe0"),
]
"""One for each group that the cloud can show."""


def _plane(now: Snapshot, given: dict[str, Json]) -> tuple[int, int]:
    axes = given.get("axes")
    if type(axes) is not list or len(axes) != 2:
        raise FramestatError(f"a plane is two axes, not {axes!r:.80}")
    first, second = map(now.outcome._fit.axes.index, axes)
    return first, second


def _survey_fit(now: Snapshot) -> SurveyFit:
    if not isinstance(result := now.shown, Analysis):
        raise refusal("no_individuals")
    return result._fit


def colouring_by(now: Snapshot, by: Json, words: Wording) -> object:
    """A variable's name, or True for the segments."""
    if by is True:
        return segment_by_row(now, words)
    return grouping_by(now, by) if is_text(by) else None


def cloud_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    fit, pair, by = _survey_fit(now), _plane(now, given), given.get("by")
    is_placed = any(each.name == by and not each.column.numeric for each in fit.supplements)
    with collected_warnings():
        colouring = colouring_by(now, by, words)
        fit, groups = (fit, None) if colouring is None else grouped_by(fit, colouring)
    assert isinstance(groups, Groups | None)
    grouping = groups.supplement if groups else None
    cloud = measure_cloud(fit.individuals, [pair], [grouping] if grouping else [])
    spreads = np.sqrt(fit.spreads[list(pair)])
    steps = (np.arange(CELLS) + 0.5) * (2 * REACH / CELLS) - REACH
    grid, naming = cloud.densities.get(pair), Naming(fit, words)
    return {
        "count": fit.individuals.sample.n_active,
        "dots": numbers((cloud.dots[:, pair] * spreads).T),
        "aside": numbers((cloud.supplementary_dots[:, pair] * spreads).T),
        "labels": cloud.groups[grouping.name].tolist() if grouping and grid is None else None,
        "density": None if grid is None else numbers(grid.T / grid.max()),
        "steps": numbers(np.outer(spreads, steps)),
        "groups": _groups(fit, groups, pair, naming, is_placed=is_placed) if groups else [],
        "colours": GROUP_COLOURS,
        "nOthers": len(groups.answers) - len(groups.shown) if groups else 0,
    }


def _groups(
    fit: SurveyFit, groups: Groups, pair: tuple[int, int], naming: Naming, *, is_placed: bool
) -> Json:
    """Only a supplementary variable's mean points have errors that allow for the design."""
    by = groups.supplement
    kinds = {"concentration": concentration_ellipses(fit, by, pair)}
    kinds |= {"confidence": confidence_ellipses(fit, by, pair)} if is_placed else {}
    return [
        {
            "category": by.categories[at],
            "label": naming.category(by.categories[at]),
            "count": int(by.moments.counts[at]),
            "frequency": float(by.frequencies[at]),
            **dict(zip("xy", numbers(kinds["concentration"].centres[at]), strict=True)),
            **{kind: _shape(ellipses, at) for kind, ellipses in kinds.items()},
        }
        for at in map(by.categories.index, groups.shown)
    ]


def _shape(ellipses: Ellipses, at: int) -> Json:
    sizes = np.array([ellipses.major[at], ellipses.minor[at], ellipses.angles[at]])
    return dict(zip(("major", "minor", "angle"), numbers(sizes), strict=True))


def ellipses_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    """The bootstrap's, about the active categories."""
    first, second = _plane(now, given)
    return {
        "ellipses": rows_of(now.stability.ellipses((first + 1, second + 1)))
        if now.stability
        else []
    }


def region_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    fit = _survey_fit(now)
    region = describe_region(fit, _plane(now, given), _outline(given.get("outline")))
    return {
        "count": region.count,
        "share": region.share,
        "rows": (region.rows[:_MOST_ROWS_LISTED] + 1).tolist(),
        "more": max(len(region.rows) - _MOST_ROWS_LISTED, 0),
        "traits": _traits(region.profiles, Naming(fit, words)) if region.profiles else [],
    }


def _outline(corners: Json) -> np.ndarray:
    try:
        outline = np.array(corners, float)
    except (TypeError, ValueError, OverflowError):
        outline = np.empty(0)
    is_shaped = outline.shape[1:] == (2,) and 3 <= len(outline) <= _MOST_CORNERS
    if not is_shaped or not (np.abs(outline) < 1e12).all():
        raise FramestatError(f"an outline has from 3 to {_MOST_CORNERS:,} corners; draw it again")
    return outline


def _traits(profiles: Profiles, naming: Naming) -> Json:
    """The most telling of the active variables, then of the supplementary ones."""

    def subject(name: str) -> str:
        """A box's answer already names the box."""
        return naming.question(name) if naming.is_tick(name) else naming.spoken(name)

    answers, quantities = profiles.categories, profiles.numeric
    found: list[tuple[Json, ...]] = [
        (subject(name), naming.answer(name, label), role, *numbers(np.array(figures)))
        for (name, label), role, *figures in zip(
            answers.keys,
            answers.roles,
            answers.frequencies[0],
            answers.overall,
            answers.test_values[0],
            strict=True,
        )
        if figures[-1] > _NOTABLE
    ]
    found += [
        (naming.arrow(name), None, role, *numbers(np.array(figures)))
        for name, role, *figures in zip(
            quantities.names,
            quantities.roles,
            quantities.means[0],
            quantities.overall,
            quantities.test_values[0],
            strict=True,
        )
        if abs(figures[-1]) > _NOTABLE
    ]
    found.sort(key=lambda each: -abs(each[-1]))
    keys = ("variable", "answer", "role", "inside", "overall", "test")
    return [
        dict(zip(keys, each, strict=True))
        for is_placed in (False, True)
        for each in [x for x in found if (x[2] == "supplementary") == is_placed][:_MOST_TRAITS]
    ]
