"""The user's own matches, from a dict, a frame or a file."""

import os
from collections.abc import Mapping, Sequence

from framestat._errors import FramestatError, quoted
from framestat._frames.answers import MISSING, label_of
from framestat._frames.opening import is_frame, open_frame
from framestat._questionnaire.waves.threads import Decisions
from framestat._reading import read_survey

_LONG = ("variable", "wave", "column")


def parse_decisions(given: object, waves: Sequence[str]) -> Decisions:
    if given is None:
        return {}
    if isinstance(given, str | os.PathLike):
        layout = {"header_row": 1, "first_data_row": 2, "footer_rows": 0, "row_labels": False}
        given = read_survey(given, na_values=[], **layout).frame  # type: ignore[call-overload]
    if is_frame(given):
        return _of_table(given, waves)
    if not isinstance(given, Mapping) or not all(isinstance(x, Mapping) for x in given.values()):
        raise FramestatError(
            "matches takes {variable: {wave: column}}, or such a table as a frame, a CSV file or "
            f"a workbook, not {given!r:.80}"
        )
    return {
        str(name): {label_of(wave): _column(column) for wave, column in own.items()}
        for name, own in given.items()
    }


def _column(value: object) -> str | None:
    label = label_of(value)
    return None if label == MISSING else value if isinstance(value, str) else label


def _of_table(frame: object, waves: Sequence[str]) -> Decisions:
    """A row for each variable and wave, as `matches` has; or a column for each wave."""
    if any(getattr(getattr(frame, "index", None), "names", ())):
        frame = frame.reset_index()  # type: ignore[attr-defined]
    source = open_frame(frame)  # type: ignore[arg-type]
    names = source.resolve(source.names, "matches")
    cells = {
        label_of(name): [own.vocabulary.labels[code] for code in own.codes]
        for name, own in zip(names, source.collect(names).answers(names), strict=True)
    }
    if cells.keys() >= {*_LONG}:
        rows = list(zip(*map(cells.__getitem__, _LONG), strict=True))
    elif "variable" in cells and not cells.keys().isdisjoint(waves):
        rows = [
            (name, wave, column)
            for wave in (each for each in cells if each != "variable")
            for name, column in zip(cells["variable"], cells[wave], strict=True)
        ]
    else:
        raise FramestatError(
            f"the table of matches has the columns {quoted(cells)}; it needs {quoted(_LONG)}, or "
            f"else 'variable' and one for each wave, such as {waves[0]!r}"
        )
    found: dict[str, dict[str, str | None]] = {}
    for name, wave, column in (row for row in rows if row[0] != MISSING):
        if found.setdefault(name, {}).setdefault(wave, _column(column)) != _column(column):
            raise FramestatError(
                f"the table of matches gives {name!r} two columns in wave {wave!r}; keep one row"
            )
    return found
