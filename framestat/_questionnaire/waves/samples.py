"""The waves' weights and designs, as those of one sample."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from framestat._errors import FramestatError, quoted
from framestat._frames.opening import open_frame
from framestat._frames.tables import Labelled
from framestat._questionnaire.waves.rounds import Wave
from framestat._questionnaire.waves.threads import WEIGHT
from framestat._support.arrays import Vector
from framestat._tabulation.crossing import open_sample


@dataclass(frozen=True, eq=False)
class Sample:
    weights: Vector | None
    """None if the waves are unweighted and of one size."""
    columns: dict[str, Labelled | Vector] = field(default_factory=dict)
    """Of the design."""
    options: dict[str, object] = field(default_factory=dict)
    """Those that name them."""


def pooled_sample(waves: Sequence[Wave], taken: set[str]) -> Sample:
    """Every wave weighs the same. Units of one label are one unit, as a panel's people are."""
    own = [_weights(wave) for wave in waves]
    counted = [
        np.where(wave.coded.routed.respondents[wave.rows] & (each > 0), each, 0)
        for wave, each in zip(waves, own, strict=True)
    ]
    for wave, each in zip(waves, counted, strict=True):
        if not each.any():
            raise FramestatError(
                f"wave {wave.name!r} has no respondent with a weight above 0; check its file, or "
                "leave it out"
            )
    size = np.mean([np.count_nonzero(each) for each in counted])
    scales = [size / each.sum() for each in counted]
    weights = np.concatenate([each * scale for each, scale in zip(own, scales, strict=True)])
    found = Sample(weights)
    for option in ("strata", "psu"):
        if names := [name for wave in waves if (name := wave.sample.get(option))]:
            name = names[0] if names[0] not in {*taken, *found.columns} else f"({option})"
            found.columns[name], found.options[option] = _levels(waves, option), name
    if any(wave.sample.get("replicate_weights") for wave in waves):
        _add_replicates(found, waves, scales)
    elif not any(wave.sample.get("weights") for wave in waves) and np.ptp(scales) == 0:
        return Sample(None, found.columns, found.options)
    return found


def _weights(wave: Wave) -> Vector:
    if (name := wave.sample.get("weights")) is None:
        return np.ones(wave.n_rows)
    if raking := wave.raking:
        values = raking.weights
    elif (variable := wave.coded.variables.get(name)) is None:
        values = open_frame(wave.coded.frame).collect([name]).numbers(name)
    elif variable.numbers is not None:
        values = variable.numbers
    else:
        column = wave.column(variable)
        values = np.append(column.numbers, np.nan)[column.codes]
    values = values[wave.rows]
    is_blank = np.isnan(values) & wave.coded.routed.respondents[wave.rows]
    if name not in wave.coded.weights and (is_blank.any() or (values < 0).any()):
        raise FramestatError(
            f"in wave {wave.name!r}, the weights in {name!r} are not all numbers from 0 up; "
            "mend them, or name another column"
        )
    return np.where(values > 0, values, 0)


def _levels(waves: Sequence[Wave], option: str) -> Labelled:
    """A wave without such a column is one stratum, or has a unit for each row."""
    places: dict[str, int] = {}
    codes = []
    for wave in waves:
        if name := wave.sample.get(option):
            column = wave.column(wave.coded.variables[name])
            labels, own = column.values, column.codes[wave.rows]
        else:
            own = np.arange(wave.n_rows) * (option == "psu")
            labels = [f"{wave.name} ({at + 1})" for at in range(own[-1] + 1)]
        known = [places.setdefault(label, len(places)) for label in labels]
        codes.append(np.array([*known, -1])[own])
    return Labelled(np.concatenate(codes), list(places))


def _add_replicates(sample: Sample, waves: Sequence[Wave], scales: Sequence[float]) -> None:
    """Each replicate moves one wave, and leaves the others as they are."""
    if lacking := [wave.name for wave in waves if not wave.sample.get("replicate_weights")]:
        raise FramestatError(
            f"wave {quoted(lacking)} has no replicate weights, and the others have; give them for "
            "every wave, or for none"
        )
    assert sample.weights is not None
    rows = [open_sample(open_frame(wave.coded.frame), wave.sample).with_design() for wave in waves]
    designs = [each.coder.design for each in rows if each.coder.design]
    multiplier, start = max(each.sampling.multiplier for each in designs), 0
    for wave, dataset, design, scale in zip(waves, rows, designs, scales, strict=True):
        own = slice(start, start := start + wave.n_rows)
        share = np.sqrt(design.sampling.multiplier / multiplier)
        for replicate in dataset.collect().replicates:
            column = sample.weights.copy()
            moved = replicate[wave.rows] * design.replicate_scale * scale
            column[own] += share * (moved - column[own])
            sample.columns[f"{WEIGHT} ({len(sample.columns) + 1})"] = column
    sample.options.update(replicate_weights=list(sample.columns), replicate_method=multiplier)
