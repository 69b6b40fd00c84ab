"""The changes as a table."""

import numpy as np

from framestat._brief.tracker.changes import Changes
from framestat._brief.tracker.mix import mixes_of
from framestat._frames.tables import Table


def changes_table(changes: Changes) -> Table:
    names, categories, remarks = list[str](), list[str](), list[str | None]()
    rows, waves = list[int](), list[int]()
    for item, own in changes.rows.items():
        steps, said = changes.steps(item), {}
        for step in steps:
            is_compared = step.is_compared
            shared = [f"{step.change} changed"] * bool(step.change)
            shared += ["non-answers"] * (is_compared and changes.has_other_people(item, step.wave))
            said[step.wave] = shared, mixes_of(changes, item, step.wave) if is_compared else {}
        for row, label in zip(own.categories, item.labels, strict=True):
            for shared, mixes in said.values():
                if mix := mixes.get(row):
                    traits = ", ".join(each.name for each in mix.traits)
                    shared = [f"{'' if mix.is_most else 'partly '}sample mix ({traits})", *shared]
                remarks.append("; ".join(shared) or None)
            names += [item.name] * len(steps)
            categories += [label] * len(steps)
            rows += [row] * len(steps)
            waves += said
    at = np.array(rows, np.intp), np.array(waves, np.intp)
    return Table(
        {
            "variable": names,
            "category": categories,
            "wave": [changes.wave.labels[x] for x in waves],
        },
        {
            "share": changes.shares.value[at],
            "change": changes.tests.value[at],
            "standard_error": changes.tests.standard_error[at],
            "adjusted_p_value": changes.adjusted[at],
            "base": changes.shares.base[at].astype(np.int64),
            "remark": remarks,
        },
    )
