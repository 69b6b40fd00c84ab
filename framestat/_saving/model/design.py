"""The entries about a sample's counts and design, which version 1 of the format does not have."""

from dataclasses import replace

import numpy as np

from framestat._analysis.contingency.table_design import TableDesign
from framestat._coding.design import DesignEffects, DesignSummary
from framestat._coding.inventory import Sample
from framestat._coding.option_table import words_of
from framestat._coding.sampling import Sampling
from framestat._frames.chunk import attached_name, is_attached
from framestat._numerics.chance.design_draws import Pools
from framestat._sampling.mean_errors import MOST_EXCESS, MeanErrors
from framestat._saving.model.archive import Archive, Arrays
from framestat._saving.model.entries import JsonEntry, require
from framestat._saving.model.parts import Json


def write_per_row(name: str | None) -> Json | None:
    return None if name is None else {"column": None if is_attached(name) else name}


def read_per_row(options: JsonEntry, option: str) -> str | None:
    if options[option].value is None:
        return None
    name = options[option]["column"].optional(JsonEntry.text)
    return attached_name(option) if name is None else name


def write_sampling(sampling: Sampling) -> Json:
    """The entry, unless nothing was said of the sample."""
    options = {
        "weight_type": sampling.weight_type,
        "strata": write_per_row(sampling.strata),
        "psu": write_per_row(sampling.psu),
        "replicate_weights": sampling.replicates,
        "replicate_method": sampling.method,
    }
    return {} if sampling == Sampling() else {"sampling": options}


def read_sampling(entry: JsonEntry) -> Sampling:
    if entry.value is None:
        return Sampling()
    method, replicates = entry["replicate_method"], entry["replicate_weights"].names()
    method.require((method.value is None) != bool(replicates), "that of the replicate weights")
    is_named = method.value is None or isinstance(method.value, str)
    return Sampling(
        weight_type=entry["weight_type"].choice([None, *words_of("weight_type")]),
        strata=read_per_row(entry, "strata"),
        psu=read_per_row(entry, "psu"),
        replicates=replicates,
        method=method.choice([None, *words_of("replicate_method")])
        if is_named
        else method.number(1e-6, 1e6),
    )


def write_design(sample: Sample | None) -> Json:
    """The entry, if there is a design."""
    if sample is None or (design := sample.design) is None:
        return {}
    effects = design.effects
    entry = {
        "strata": design.n_strata,
        "units": design.n_units,
        "degrees_of_freedom": design.freedom,
        "effects": effects
        and {
            "mean_variances": effects.errors.tolist(),
            "on_squares": effects.on_squares.tolist(),
            "units": effects.n_units,
        },
    }
    return {"design": entry}


def with_design(sample: Sample, entry: JsonEntry, sampling: Sampling) -> Sample:
    if not sampling.names:
        return sample
    design = DesignSummary(
        sampling=sampling,
        n_strata=entry["strata"].count(1),
        n_units=entry["units"].count(),
        freedom=entry["degrees_of_freedom"].count(1),
        effects=entry["effects"].optional(_read_effects),
    )
    return replace(sample, design=design)


def _read_effects(entry: JsonEntry) -> DesignEffects:
    errors, on_squares = (
        np.array([each.number(0, 1e100) for each in entry[name].each()])
        for name in ("mean_variances", "on_squares")
    )
    entry.require(0 < len(on_squares) <= len(errors), "given for some axes")
    return DesignEffects(errors, on_squares, entry["units"].number(0.5, 1e100))


def write_errors(errors: MeanErrors, folder: str, arrays: Arrays) -> Json:
    arrays |= {f"{folder}/errors": errors.own, f"{folder}/units": errors.units}
    if errors.joint is not None:
        arrays[f"{folder}/joint_errors"] = errors.joint
    if errors.excess is not None:
        arrays[f"{folder}/excess"] = errors.excess
    return {"units": errors.n_units, "joint": errors.joint is not None}


def read_errors(
    entry: JsonEntry, archive: Archive, folder: str, shape: tuple[int, int], design: DesignSummary
) -> MeanErrors:
    """`shape` is groups × axes."""
    n_groups, width = shape
    own = archive.numbers(f"{folder}/errors", (n_groups, width, width), -1e100, 1e100)
    require(own.diagonal(axis1=1, axis2=2).min() >= 0, f"the array {folder}/errors is negative")
    joint = None
    if entry["joint"].flag():
        joint = archive.numbers(f"{folder}/joint_errors", (n_groups, width + 1) * 2, -1e100, 1e100)
    units = archive.numbers(f"{folder}/units", (n_groups,), 0, 1e100)
    excess = None if design.sampling.method == "jackknife" else np.ones(n_groups)
    if archive.has(f"{folder}/excess"):
        excess = archive.numbers(f"{folder}/excess", (n_groups,), 1 / MOST_EXCESS, MOST_EXCESS)
    return MeanErrors(own, joint, units, entry["units"].number(0.5, 1e100), design.freedom, excess)


def write_table_design(design: TableDesign, arrays: Arrays) -> None:
    arrays["design/covariance"] = design.covariance
    if design.tables is not None:
        arrays["design/tables"] = design.tables
    if design.pools is not None:
        arrays["design/strata"] = design.pools.strata


def read_table_design(archive: Archive, sampling: Sampling, n_cells: int) -> TableDesign:
    covariance = archive.numbers("design/covariance", (n_cells, n_cells), -1e100, 1e100)
    tables = pools = None
    if sampling.psu is not None or sampling.replicates:
        shape = (len(sampling.replicates) or None, n_cells)
        tables = archive.numbers("design/tables", shape, -1e120, 1e120)
        if not sampling.replicates:
            pools = Pools(archive.counts("design/strata", (len(tables),), len(tables)))
            require(np.bincount(pools.strata).min() > 1, "a stratum has fewer than two units")
    return TableDesign(covariance, tables, pools)
