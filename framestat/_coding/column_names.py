"""Names for the columns of a table that has one per item."""

from framestat._coding.inventory import Inventory
from framestat._support.arrays import Indices


def item_names(inventory: Inventory, items: Indices) -> list[str]:
    """`variable: category`, or a numeric variable's name."""
    keys = zip(inventory.keys(items), inventory.is_numeric[items], strict=True)
    return distinct([key[0] if numeric else ": ".join(key) for key, numeric in keys], {"row"})


def distinct(names: list[str], taken: set[str]) -> list[str]:
    found = []
    for name in names:
        while name in taken:
            name += "_"
        taken.add(name)
        found.append(name)
    return found
