"""From answer codes and their labels to ordered categories."""

import re
from collections import Counter

import polars as pl

from framestat._reading.contents import Guesses, excerpt, unused_name
from framestat._reading.table.cells import numeric_markers, tidy_text

Code = float | str

# As many as a column of whole numbers may hold and still be coded as categorical.
_MAX_UNLABELLED = 12


def spelled(code: object) -> str:
    if isinstance(code, float) and code.is_integer():
        return str(int(code))
    return tidy_text(str(code))


def is_scale(column: pl.Series, labels: dict[Code, str]) -> bool:
    """Whether the values are answer codes, rather than a measurement with a few special codes."""
    if column.dtype == pl.String:
        return True
    codes = column.drop_nulls().unique().cast(pl.Float64)
    unlabelled = codes.filter(~codes.is_in([float(code) for code in labels]))
    if len(unlabelled) <= len(codes) / 2:
        return True
    return len(unlabelled) <= _MAX_UNLABELLED and column.dtype.is_integer()


def labelled_column(
    column: pl.Series, labels: dict[Code, str], markers: tuple[str, ...], guesses: Guesses
) -> tuple[pl.Series, dict[Code, str]]:
    """An Enum in the order of the codes, and each code's level. An unlabelled code is its own."""
    observed = column.drop_nulls().unique()
    missing_codes = {*numeric_markers(markers), *markers, ""}
    codes = sorted({*observed, *labels} - missing_codes, key=_order)
    texts = {code: tidy_text(labels.get(code, "")) or spelled(code) for code in codes}
    if absent := [code for code in observed.sort() if texts.get(code) in markers]:
        guesses.note(
            f"In {column.name!r}, the label {excerpt(texts[absent[0]])} was read as missing."
        )
    texts = {code: text for code, text in texts.items() if text not in markers}
    if any(code not in labels for code in texts):
        guesses.note(f"In {column.name!r}, codes without a label stand for themselves.")
    uses = Counter(texts.values())
    if shared := [text for text, count in uses.items() if count > 1]:
        guesses.note(
            f"In {column.name!r}, several codes are labelled {excerpt(shared[0])}; each keeps "
            "its code in brackets."
        )
        taken = set(uses)
        for code, text in texts.items():
            if uses[text] > 1:
                texts[code] = unused_name(f"{text} ({spelled(code)})", taken)
                taken.add(texts[code])
    levels = pl.Enum(list(texts.values()))
    answers = pl.Series([texts.get(code) for code in observed], dtype=pl.String)
    if observed.is_empty():
        return column.cast(pl.String).cast(levels), texts
    return column.replace_strict(observed, answers, default=None).cast(levels), texts


def codes_by_label(labels: dict[Code, str]) -> dict[str, float]:
    numbers = {tidy_text(text): _order(code)[0] for code, text in labels.items()}
    return {text: float(number) for text, number in numbers.items() if number != float("inf")}


def _order(code: Code) -> tuple[float, str]:
    """Codes stored as text still sort as numbers: 2 before 10, and letters last."""
    if not isinstance(code, str):
        return code, ""
    return float(code) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", code) else float("inf"), code
