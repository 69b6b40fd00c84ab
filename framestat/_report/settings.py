"""A report's options, checked before any long work."""

import base64
import datetime
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

import numpy as np
from matplotlib.colors import is_color_like, to_hex, to_rgb

from framestat._errors import FramestatError, check_choice, import_extra, suggestion
from framestat._plots.palette import Palette, parse_palette, readable
from framestat._plots.style import ACCENT
from framestat._report.options import Paper, ReportOptions, SectionName, Tables, is_word
from framestat._text.printable import printable
from framestat._text.wording import Wording, wording

Format = Literal["pdf", "html", "word"]
FORMATS: dict[str, Format] = {".pdf": "pdf", ".html": "html", ".htm": "html", ".docx": "word"}
SECTIONS: tuple[str, ...] = get_args(SectionName)
_LARGEST_LOGO = 5_000_000
_LIGHTEST_TEXT = 0.18
"""The relative luminance at which text on white has a contrast of 4.5 to 1."""


@dataclass(frozen=True)
class Settings:
    words: Wording
    title: str
    subtitle: str
    author: str
    date: str
    """As printed."""
    day: datetime.date | None
    """For the PDF's metadata, unless the date was given as text."""
    template: Path | None
    logo: str
    """A data URI, or empty."""
    accent: str
    palette: Palette
    paper: Paper
    sections: tuple[str, ...]
    all_tables: bool
    """Whether the report may run to any length."""
    format: Format

    @property
    def for_print(self) -> bool:
        return self.format != "html"

    @property
    def accent_text(self) -> str:
        """The accent, darkened if need be until it can be read on white."""
        return readable(self.accent, _LIGHTEST_TEXT)

    @property
    def accent_tint(self) -> str:
        return to_hex(tuple(0.93 + 0.07 * np.array(to_rgb(self.accent))))


def parse_settings(path: object, options: ReportOptions) -> Settings:
    if not isinstance(path, str | os.PathLike):
        raise FramestatError(f"{path!r} is not a file's path; give one such as 'report.pdf'")
    suffix = Path(path).suffix.lower()
    if suffix not in FORMATS:
        raise FramestatError(
            f"a report is a page (.html) or a document (.pdf, .docx), and {str(path)!r} is "
            "neither; change its suffix, or use to_excel for a workbook"
        )
    if FORMATS[suffix] == "word":
        import_extra("docx", "word", "a Word report")
    words, paper = wording(options.get("language", "en")), options.get("paper", "a4")
    paper = paper.lower() if isinstance(paper, str) else paper  # type: ignore[assignment]
    check_choice("paper", paper, get_args(Paper))
    tables = options.get("tables", "short")
    check_choice("tables", tables, get_args(Tables))
    date, day = _date(options.get("date"), words)
    return Settings(
        words,
        _text("title", options.get("title")),
        _text("subtitle", options.get("subtitle")),
        _text("author", options.get("author")),
        date,
        day,
        _template(options.get("template"), FORMATS[suffix], paper),
        _logo(options.get("logo")),
        _accent(options.get("accent")),
        parse_palette(options.get("palette")),
        paper,
        _sections(options.get("sections")),
        tables == "all",
        FORMATS[suffix],
    )


def _text(option: str, value: object) -> str:
    if not isinstance(value, str | None):
        raise FramestatError(f"{option} must be text, not {value!r}")
    return printable(value or "").strip()


def _date(value: object, words: Wording) -> tuple[str, datetime.date | None]:
    if isinstance(value, str):
        return printable(value).strip(), None
    day = datetime.date.today() if value is None else value
    if not isinstance(day, datetime.date):
        raise FramestatError(f"date must be a datetime.date or text, not {value!r}")
    month = words.entries["report.months"][day.month - 1]
    text = words.say("report.date", day=day.day, month=month, year=day.year)
    return text, datetime.date(day.year, day.month, day.day)


def _file(option: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or not os.path.isfile(os.path.expanduser(value)):
        raise FramestatError(
            f"{option}={value!r} is not a file; give the path of one on this machine"
        )
    return Path(value).expanduser()


def _template(value: object, wanted: Format, paper: Paper) -> Path | None:
    if value is None:
        return None
    template = _file("template", value)
    if is_word(template) != (wanted == "word"):
        raise FramestatError(
            f"the template {str(template)!r} is not for this kind of report; a .docx report takes "
            "a .docx or .dotx template, and a .pdf or .html report a Jinja file"
        )
    if wanted == "word":
        from framestat._document.word.house import open_house

        open_house(template, paper)
    return template


def _logo(value: object) -> str:
    if value is None:
        return ""
    try:
        with _file("logo", value).open("rb") as file:
            content = file.read(_LARGEST_LOGO + 1)
    except OSError as error:
        raise FramestatError(f"cannot read the logo {str(value)!r}: {error.strerror}") from error
    if len(content) > _LARGEST_LOGO:
        raise FramestatError(f"the logo {str(value)!r} is over 5 MB; give a smaller picture")
    if content.startswith(b"\x89PNG"):
        kind = "png"
    elif content.startswith(b"\xff\xd8\xff"):
        kind = "jpeg"
    elif content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and b"<svg" in content:
        kind = "svg+xml"
    else:
        raise FramestatError(f"the logo {str(value)!r} is no PNG, JPEG or SVG picture; convert it")
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _accent(value: object) -> str:
    """Always as #rrggbb, so that nothing else can reach the style sheet."""
    if value is None:
        return ACCENT
    if not isinstance(value, str) or not is_color_like(value) or value.lower() == "none":
        raise FramestatError(f"accent={value!r} is no colour; write it as '#1b5a86' or 'teal'")
    return to_hex(value)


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
