"""A report's options, checked before any long work."""

from dataclasses import dataclass
from typing import get_args

import numpy as np

from framestat._document.presentation import Presentation, parse_presentation
from framestat._errors import FramestatError, check_choice, suggestion
from framestat._plots.drawing.palette import Palette, parse_palette
from framestat._report.options import ReportOptions, SectionName, Tables

SECTIONS: tuple[str, ...] = get_args(SectionName)


@dataclass(frozen=True)
class Settings(Presentation):
    palette: Palette
    sections: tuple[str, ...]
    all_tables: bool
    """Whether the report may run to any length."""


def parse_settings(path: object, options: ReportOptions) -> Settings:
    presentation = parse_presentation(path, options)
    tables = options.get("tables", "short")
    check_choice("tables", tables, get_args(Tables))
    return Settings(
        **vars(presentation),
        palette=parse_palette(options.get("palette")),
        sections=_sections(options.get("sections")),
        all_tables=tables == "all",
    )


def _sections(value: object) -> tuple[str, ...]:
    if value is None:
        return SECTIONS
    names = list(value) if np.iterable(value) and not isinstance(value, str) else [value]
    for name in names:
        if name not in SECTIONS:
            raise FramestatError(f"there is no section {name!r}; {suggestion(str(name), SECTIONS)}")
    if not names:
        raise FramestatError("sections is empty; name at least one, or leave it out for all")
    return tuple(name for name in SECTIONS if name in names)
