"""Dates, times and durations, which SPSS, Stata and SAS store as numbers with a display format."""

import re
from datetime import datetime
from typing import Literal

import polars as pl

from framestat._reading.contents import Guesses, counted
from framestat._reading.options import Format

_Kind = Literal["date", "moment", "span"]
_SECOND, _DAY = 10**6, 86_400 * 10**6
# By display format: what the number is, and how many microseconds one of its units lasts.
_FORMATS: dict[Format, list[tuple[str, _Kind, int]]] = {
    "spss": [
        (r"(DATETIME|YMDHMS)[\d.]*", "moment", _SECOND),
        (r"([AEJS]?DATE|MOYR|QYR|WKYR)[\d.]*", "date", _SECOND),
        (r"[DM]?TIME[\d.]*", "span", _SECOND),
    ],
    "stata": [
        (r"%-?t[cC][Hh]{2}:MM(:SS)?", "span", 1000),
        (r"%-?t[cC].*", "moment", 1000),
        (r"%-?t?d.*", "date", _DAY),
    ],
    "sas": [
        (r"(DATETIME|DATEAMPM|MDYAMPM|NLDATM|DTDATE|(E|B|IS)8601D[TNZ])[\d.]*", "moment", _SECOND),
        (r"(TIME|TIMEAMPM|HHMM|MMSS|TOD|(E|B|IS)8601TM)[\d.]*", "span", _SECOND),
        (
            r"(DATE|NLDATE|(WEEK|WORD)DAT[EX]|(DDMMYY|MMDDYY|YYMMDD)[BCDNPS]?|MONYY|JULIAN"
            r"|(E|B|IS)8601DA)[\d.]*",
            "date",
            _DAY,
        ),
    ],
}
_MONTHS_IN_A_PERIOD = {"m": 1, "q": 3, "h": 6}


def with_moments(numbers: pl.Series, display: str, format: Format, guesses: Guesses) -> pl.Series:
    """The column as what its display format shows; as it is, if that is a number."""
    origin = datetime(1582, 10, 14) if format == "spss" else datetime(1960, 1, 1)
    if format == "stata" and (period := re.match("%-?t([mqhw])", display)):
        return _noting_losses(numbers, _first_days(numbers, period[1]), guesses)
    found = next((each for each in _FORMATS[format] if re.fullmatch(each[0], display)), None)
    if found is None:
        return numbers
    _, kind, unit = found
    low, high = ((end - origin).total_seconds() * _SECOND for end in (datetime.min, datetime.max))
    valid = numbers.cast(pl.Float64).set(
        ~(numbers * float(unit)).is_between(low, high, "left"), None
    )
    # In two parts, as a float cannot hold the microseconds of four centuries.
    whole = valid.floor()
    ticks = whole.cast(pl.Int64) * unit + ((valid - whole) * unit).round().cast(pl.Int64)
    if kind == "span" and ticks.is_between(0, _DAY, "left").all():
        values = (ticks * 1000).cast(pl.Time)
    elif kind == "span" and format != "stata":
        values = ticks.cast(pl.Duration("us"))
    else:
        since_1970 = int((origin - datetime(1970, 1, 1)).total_seconds()) * _SECOND
        values = (ticks + since_1970).cast(pl.Datetime("us"))
    return _noting_losses(numbers, values.dt.date() if kind == "date" else values, guesses)


def _first_days(periods: pl.Series, kind: str) -> pl.Series:
    """Stata counts months, quarters, half-years, or 52 weeks to the year, from 1960."""
    count = pl.lit(periods).cast(pl.Int32, strict=False).cast(pl.Int64)
    months = count // 52 * 12 if kind == "w" else count * _MONTHS_IN_A_PERIOD[kind]
    year = months // 12 + 1960
    first = pl.date(pl.when(year.is_between(1, 9999)).then(year), months % 12 + 1, 1)
    if kind == "w":
        first += pl.duration(weeks=count % 52)
    return pl.select(first.cast(pl.Date).alias(periods.name)).to_series()


def _noting_losses(numbers: pl.Series, values: pl.Series, guesses: Guesses) -> pl.Series:
    lost = (values.is_null() & numbers.is_not_null()).arg_true()
    if len(lost):
        guesses.doubt(
            f"In {numbers.name!r}, {counted(len(lost), 'value')} outside the years 1 to 9999 "
            f"became missing, the first in row {lost[0] + 1}; mend the file if it matters."
        )
    return values
