"""The entries of headings, and of the groups that axes separate or are net of."""

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.groups.grouping import Grouping
from framestat._analysis.headings import HeadingSums
from framestat._coding.inventory import Inventory, Variable
from framestat._errors import warn
from framestat._saving.model.archive import Archive, Arrays
from framestat._saving.model.entries import JsonEntry
from framestat._saving.model.parts import Json

_FEWEST_HIDDEN = 3


def write_headings(sums: HeadingSums, arrays: Arrays) -> list[Json]:
    arrays |= {"headings/products": sums.products, "headings/parts": sums.parts}
    return [{"name": name, "columns": columns} for name, columns in sums.members.items()]


def read_headings(
    entry: JsonEntry, archive: Archive, inventory: Inventory, n_held: int
) -> HeadingSums:
    members = {each["name"].text(): each["columns"].names() for each in entry.each()}
    columns, active = [name for own in members.values() for name in own], set(inventory.names)
    count = sum(not active.isdisjoint(own) for own in members.values())
    is_split = len(set(columns)) == len(columns) and active <= set(columns) and count > 1
    entry.require(is_split and "heading" not in members, "a division of the variables")
    return HeadingSums(
        members,
        archive.numbers("headings/products", (count, count), 0, 1e100),
        archive.numbers("headings/parts", (count, len(inventory.active), n_held), -1e101, 1e101),
    )


def write_grouping(fit: Fit, arrays: Arrays) -> Json:
    grouping = fit.grouping
    assert grouping is not None
    arrays |= {"groups/between": grouping.between, "groups/frequencies": grouping.frequencies}
    if grouping.is_net:
        arrays["groups/means"] = grouping.centres
    else:
        arrays["groups/covariances"] = grouping.covariances
    # Between groups, the axes and the groups' places on them give those means back.
    if count := int(np.sum(fit.groups.moments.counts < _FEWEST_HIDDEN)):
        warn(
            "the model holds each group's mean answers, which give away those of the members "
            f"of {count:,} of them in {grouping.name!r}; merge small groups before sharing it"
        )
    return {
        "variable": grouping.name,
        "net": grouping.is_net,
        "share_between": grouping.share,
        "p_values": grouping.p_values.tolist(),
        "effective_size": float(grouping.effective_size),
    }


def read_grouping(
    entry: JsonEntry, archive: Archive, variable: Variable, n_items: int, n_held: int
) -> Grouping:
    is_net, count = entry["net"].flag(), len(variable.categories)
    centres, covariances = np.empty((0, n_items)), np.empty((n_items, 0))
    if is_net:
        centres = archive.numbers("groups/means", (count, n_items), -1e101, 1e101)
    else:
        covariances = archive.numbers("groups/covariances", (n_items, n_held), -1e101, 1e101)
    return Grouping(
        variable=variable,
        is_net=is_net,
        between=archive.numbers("groups/between", (n_items,), 0),
        share=entry["share_between"].number(0, 1.001),
        p_values=np.array([each.number(0, 1) for each in entry["p_values"].each()]),
        effective_size=entry["effective_size"].number(0),
        centres=centres,
        frequencies=archive.numbers("groups/frequencies", (count,), 0, 1),
        covariances=covariances,
    )
