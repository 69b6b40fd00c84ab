"""How a document is presented: its language, cover, look and format, checked before long work."""

import base64
import datetime
import importlib
import os
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import get_args

from matplotlib.colors import is_color_like, to_hex

from framestat._document.formats import FORMATS, Format, format_of
from framestat._document.options import DocumentOptions, Paper
from framestat._errors import FramestatError, check_choice, import_extra
from framestat._support.colours import ACCENT, paled, readable
from framestat._support.privacy import parse_min_group
from framestat._text.printable import printable
from framestat._text.wording import Wording, wording

_LARGEST_LOGO = 5_000_000
_LIGHTEST_TEXT = 0.18
"""The relative luminance at which text on white has a contrast of 4.5 to 1."""


@dataclass(frozen=True)
class Presentation:
    words: Wording
    title: str
    """As the user gave it, or empty."""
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
    paper: Paper
    format: Format
    min_group: int
    """The fewest people of whom a profile is shown."""

    @property
    def for_print(self) -> bool:
        return self.format.for_print

    @property
    def accent_text(self) -> str:
        """The accent, darkened if need be until it can be read on white."""
        return readable(self.accent, _LIGHTEST_TEXT)

    @property
    def accent_tint(self) -> str:
        return paled(self.accent, 0.07)

    @property
    def writer(self) -> ModuleType:
        return importlib.import_module(self.format.writer)


def parse_presentation(path: object, options: DocumentOptions) -> Presentation:
    """Also makes sure that the format's writer has all that it needs."""
    wanted = format_of(path)
    if wanted.extra:
        import_extra(*wanted.extra, f"a {wanted.name} report")
    words, paper = wording(options.get("language", "en")), options.get("paper", "a4")
    paper = paper.lower() if isinstance(paper, str) else paper  # type: ignore[assignment]
    check_choice("paper", paper, get_args(Paper))
    presentation = Presentation(
        words,
        _text("title", options.get("title")),
        _text("subtitle", options.get("subtitle")),
        _text("author", options.get("author")),
        *_date(options.get("date"), words),
        _template(options.get("template"), wanted),
        _logo(options.get("logo")),
        _accent(options.get("accent")),
        paper,
        wanted,
        parse_min_group(options.get("min_group")),
    )
    presentation.writer.check(presentation)
    return presentation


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


def _template(value: object, wanted: Format) -> Path | None:
    if value is None:
        return None
    template = _file("template", value)
    if not wanted.takes(template):
        kinds = ", ".join(f"{each.suffixes[0]} takes {each.template_kind}" for each in FORMATS)
        raise FramestatError(
            f"the template {str(template)!r} is not for this kind of report; {kinds}"
        )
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
