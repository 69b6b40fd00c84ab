"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5 and 1 234,5."""

from functools import cache

import polars as pl

from framestat._errors import FramestatError
from framestat._reading.contents import Guesses, excerpt
from framestat._reading.options import ReadRequest
from framestat._reading.table.sheet import Grid
from framestat._reading.table.spellings import SHORT, Spellings, few_spellings
from framestat._reading.text.separators import ONE_COLUMN

CODE_LIST = r"^[1-9][0-9]?(,[1-9][0-9]?)*$"

_MOST_TABLE_ROWS = 1_000
_OTHER_MARK = {".": ",", ",": "."}


@cache
def number_pattern(decimal: str, thousands: str | None) -> str:
    """A number with these marks. One with a leading zero, such as 01, is a code instead."""
    groupers = _OTHER_MARK[decimal] + " '" if thousands is None else thousands
    groupers = groupers.replace("'", "'’")
    grouped = "".join(rf"|[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+" for mark in groupers)
    digits = rf"(?:0|[1-9][0-9]*{grouped})(?:[{decimal}][0-9]+)?|[{decimal}][0-9]+"
    return rf"^[-+−]?(?:(?:{digits})(?:[eE][-+]?[0-9]{{1,2}}|[eE]-[0-9]{{3}})?|[Ii]nf(?:inity)?)$"


def allowed_marks(options: ReadRequest) -> list[str]:
    if options.decimal is not None:
        return [options.decimal]
    return [mark for mark in ".," if mark != options.thousands]


def fitting_marks(answers: Spellings, options: ReadRequest) -> list[str]:
    """The decimal marks under which these distinct answers are all numbers; one if none shows."""
    marks = allowed_marks(options)
    if len(marks) > 1 and not answers.any("[.,]"):
        marks = marks[:1]
    return [mark for mark in marks if answers.all(number_pattern(mark, options.thousands))]


def choose_marks(
    columns: dict[str, tuple[pl.Series, Spellings]],
    body: Grid,
    options: ReadRequest,
    guesses: Guesses,
) -> dict[str, str]:
    """The decimal mark of each numeric column, from its cells and its distinct answers.

    A column such as 1.234, which fits both marks, follows the columns that fit only one.
    """
    chosen, unsure, lists = {}, [], []
    shown: set[str] = set()
    is_settled = len(allowed_marks(options)) == 1
    for name, (_, answers) in columns.items():
        marks = fitting_marks(answers, options)
        if not marks:
            continue
        if code := _code_like_a_power(answers):
            guesses.note(
                f"Column {name!r} stays text, as {excerpt(code)} is more like a code than a number."
            )
            continue
        if is_settled or not answers.any("[.,]"):
            chosen[name] = marks[0]
        elif body.separator is None and answers.all(number_pattern(".", "")):
            chosen[name] = "."  # a workbook's numeric cells, which say nothing about its texts
        elif len(marks) == 2:
            unsure.append(name)
        elif marks == [","] and _could_be_code_lists(answers):
            lists.append(name)
        else:
            chosen[name] = marks[0]
            shown.add(marks[0])
    for name in lists:
        place, value = _first_with_mark(columns[name][0], body)
        if shown == {","} or (body.separator == ";" and "." not in shown):
            if _has_uneven_decimals(columns[name][1]):
                guesses.doubt(
                    f"Column {name!r} was read as numbers, but {excerpt(value)} on {place} may "
                    f"list several codes; pass text_columns=[{name!r}] if so, or else decimal=','."
                )
            chosen[name] = ","
            shown.add(",")
        else:
            say = guesses.note if "." in shown else guesses.doubt
            say(
                f"Column {name!r} stays text, as {excerpt(value)} on {place} may list several "
                "codes; pass decimal=',' if it is a number, or else decimal='.'."
            )
    if unsure and not shown:
        chosen |= _grouped_counts(unsure, columns, body, guesses)
    for name in (name for name in unsure if name not in chosen):
        chosen[name] = _settle(name, *columns[name], shown, body, guesses)
    if "," in shown:
        guesses.note(
            "The decimal mark is a comma" + (" in some columns only." if "." in shown else ".")
        )
    return chosen


def _code_like_a_power(answers: Spellings) -> str | None:
    """Class 3E1 is not 30. Programs write a power with a sign, or beside a decimal mark."""
    bare = answers.matching("^[0-9]+[eE][0-9]+$")
    return None if not bare or answers.any("[-+.,]") else min(bare)


def _grouped_counts(
    unsure: list[str], columns: dict[str, tuple[pl.Series, Spellings]], body: Grid, guesses: Guesses
) -> dict[str, str]:
    """The decimal marks under which 1.340 or 1,340, in a table of whole counts, is one too."""
    marks = [mark for mark in ".," if any(columns[name][1].any(f"[{mark}]") for name in unsure)]
    if len(marks) > 1 or not _is_labelled_table(body):
        return {}
    if not any(_shows_grouping(columns[name][1]) for name in unsure):
        return {}
    place, value = _first_with_mark(columns[unsure[0]][0], body)
    guesses.note(f"Among whole counts, {excerpt(value)} on {place} was read as a whole number.")
    return dict.fromkeys(unsure, _OTHER_MARK[marks[0]])


def _shows_grouping(answers: Spellings) -> bool:
    """A program that writes 12 without decimals would write 1.34, and 1.345 is far from 120."""
    whole = answers.series.cast(pl.Int64, strict=False).drop_nulls().abs()
    least = 10 if answers.any("[.,]..0$") else 100
    return bool((whole >= least).any())


def _is_labelled_table(body: Grid) -> bool:
    """Whether one column of distinct labels stands beside two or more of numbers."""
    if body.cells.width < 3 or len(body) > _MOST_TABLE_ROWS:
        return False
    texts = [c for c in body.cells if c.str.contains(r"[^\s0-9.,]").sum() > len(body) / 2]
    if not texts and body.cells[:, 0].str.contains("^(19|20)[0-9]{2}$").all():
        texts = [body.cells[:, 0]]
    return len(texts) == 1 and texts[0].is_unique().all()


def _reaches_hundreds(body: Grid) -> bool:
    return any(cells.str.contains("^[0-9]{3}$").any() for cells in body.cells)


def _could_be_code_lists(answers: Spellings) -> bool:
    """Several ticked boxes are exported as rising codes: 1,3."""
    if not answers.all(CODE_LIST):
        return False
    pairs = [answer.split(",") for answer in answers if "," in answer]
    return all(int(first) < int(second) <= 20 for first, second in pairs)


def _has_uneven_decimals(answers: Spellings) -> bool:
    """Nobody writes the number 1,10 beside 1,2."""
    return answers.any(",[12]0$") and answers.any(",[0-9]$")


def _settle(
    name: str, cells: pl.Series, answers: Spellings, shown: set[str], body: Grid, guesses: Guesses
) -> str:
    if len(shown) == 1:
        return next(iter(shown))
    place, value = _first_with_mark(cells, body)
    if body.separator in (",", ONE_COLUMN) and not answers.any(","):
        if _shows_grouping(answers) or (_is_labelled_table(body) and _reaches_hundreds(body)):
            guesses.doubt(
                f"In column {name!r}, {excerpt(value)} on {place} was read as a decimal; pass "
                "thousands='.' if it is a whole number, or else decimal='.'."
            )
        return "."
    raise FramestatError(
        f"in column {name!r}, {excerpt(value)} on {place} could have a decimal mark or a "
        "thousands separator; pass decimal='.' or decimal=',' to say which mark is decimal, or "
        f"text_columns=[{name!r}]"
    )


def _first_with_mark(cells: pl.Series, body: Grid) -> tuple[str, str]:
    row = cells.str.contains("[.,]").arg_true()[0]
    return body.place(row), cells[row]


def plain_integers(cells: pl.Series) -> pl.Series | None:
    """The commonest numeric column, which needs no tidying and no guess; else `None`."""
    for part in (cells.head(100), cells):
        integers = part.cast(pl.Int64, strict=False)
        if integers.null_count() > part.null_count():
            return None
    return None if integers.null_count() == len(integers) or _has_padding(cells) else integers


def _has_padding(cells: pl.Series) -> bool:
    if len(cells) > SHORT and cells.str.len_bytes().max() == 1:
        return False
    few = few_spellings(cells)
    return Spellings(cells if few is None else few).any("^[-+]?0.")


def to_numbers(texts: pl.Series, answers: Spellings, decimal: str) -> pl.Series:
    """The column as numbers, or as it is if they would lose digits, as long identifiers do."""
    cells = texts
    ignored = f"[{_OTHER_MARK[decimal]} '’+]"
    if answers.any(f"{ignored}|[−,]"):
        cells, plain = (
            each.str.replace_all(ignored, "").str.replace("−", "-").str.replace(",", ".")
            for each in (cells, answers.series)
        )
        answers = Spellings(plain)
    if answers.any("[^-0-9]"):
        return cells.cast(pl.Float64)
    numbers = cells.cast(pl.Int64, strict=False)
    return numbers if numbers.null_count() == cells.null_count() else texts
