"""The entries of a fit whose gaps are imputed."""

from dataclasses import replace

import numpy as np

from framestat._coding.imputation import Answered, Imputation
from framestat._coding.inventory import Inventory
from framestat._numerics.filling import Filling
from framestat._saving.model.archive import Archive, Arrays
from framestat._saving.model.entries import JsonEntry, require
from framestat._saving.model.parts import Json
from framestat._support.arrays import ratio

_SMALLEST = 1e-300
"""Dividing by less would overflow."""
_LARGEST = 1e30
"""In standard units: beyond what any weights give, and short of overflowing."""


def write_imputation(inventory: Inventory, arrays: Arrays) -> Json:
    if (imputation := inventory.imputation) is None:
        return {}
    filling, answered = imputation.filling, imputation.answered
    own = {
        "variables": np.array([variable.imputed for variable in inventory.variables]),
        "origins": imputation.origins,
        "means": filling.means,
        "answered/means": answered.means,
        "answered/covariances": answered.covariances,
        "answered/together": answered.together,
    }
    if filling.n_axes:
        own |= {"coefficients": filling.coefficients, "slopes": filling.slopes}
    arrays |= {f"imputation/{name}": array for name, array in own.items()}
    return {"imputation": {"axes": filling.n_axes}}


def with_imputation(inventory: Inventory, entry: JsonEntry, archive: Archive) -> Inventory:
    if entry.value is None:
        return inventory
    size, n_variables = len(inventory.active), len(inventory.variables)

    def numbers(name: str, *shape: int, low: float = -1e202, high: float = 1e202) -> np.ndarray:
        found = archive.numbers(f"imputation/{name}", shape, low, high)
        return found * (np.abs(found) > _SMALLEST)

    filling = Filling.flat(numbers("means", size))
    if count := entry["axes"].count(0, size):
        matrices = (numbers(name, size, count) for name in ("coefficients", "slopes"))
        filling = Filling(filling.means, *matrices)
    answered = Answered(
        numbers("answered/means", size),
        numbers("answered/covariances", size, size),
        numbers("answered/together", n_variables, n_variables, low=-1e-9, high=1.001),
    )
    flags = archive.flags("imputation/variables", (n_variables,)).tolist()
    variables = zip(inventory.variables, flags, strict=True)
    imputation = Imputation(filling, numbers("origins", size), answered)
    _check_coherent(inventory, imputation)
    inventory = replace(
        inventory,
        variables=tuple(replace(variable, imputed=flag) for variable, flag in variables),
        imputation=imputation,
    )
    require(inventory.gap_counts.min() >= 0, "a variable has more answers than there are rows")
    return inventory


def _check_coherent(inventory: Inventory, imputation: Imputation) -> None:
    filling, answered, scales = imputation.filling, imputation.answered, inventory.scales[:, None]
    offsets = np.column_stack([imputation.origins, answered.means]) - inventory.centres[:, None]
    sizes = [
        ratio(np.column_stack([offsets, filling.means, filling.slopes]), scales),
        ratio(answered.covariances, scales * scales.T),
        filling.coefficients * scales,
    ]
    strengths = np.sum(filling.coefficients * filling.slopes, axis=0)
    require(
        all(np.all(np.abs(each) < _LARGEST) for each in sizes) and np.all(np.abs(strengths) < 1),
        "the imputation does not match the items",
    )
    variances = answered.shares[inventory.owners] * answered.means * (1 - answered.means)
    errors = (answered.covariances.diagonal() - variances)[~inventory.is_numeric]
    require(
        answered.shares.min() > 0 and np.all(np.abs(errors) < 1e-6),
        "the answers' shares do not match their variances",
    )
