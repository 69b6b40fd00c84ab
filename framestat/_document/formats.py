"""The formats that a document is written in. Importing this loads nothing heavy."""

import os
from pathlib import Path
from typing import NamedTuple

from framestat._errors import FramestatError
from framestat._support.files import PathLike


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    """The first is the usual one."""
    writer: str
    """A module with `check(presentation)` and `write(document)`."""
    for_print: bool = True
    templates: tuple[str, ...] | None = ()
    """The suffixes of its own kind of template. Without any, it takes a Jinja file; with None,
    no template at all."""
    extra: tuple[str, str] | None = None
    """The module that it needs, and the extra that installs it."""

    def takes(self, template: PathLike) -> bool:
        name = os.fspath(template).lower()
        owner = next((f for f in FORMATS if name.endswith(f.templates or ())), None)
        return owner is None if self.templates == () else owner == self

    @property
    def template_kind(self) -> str:
        if self.templates is None:
            return "none"
        return f"a {' or '.join(self.templates[:2])} template" if self.templates else "a Jinja file"


FORMATS = (
    Format("PDF", (".pdf",), "framestat._document.pdf.writing"),
    Format(
        "Word",
        (".docx",),
        "framestat._document.word.writing",
        # The older and the macro-bearing kinds too, so that the writer can say why it refuses them.
        templates=(".docx", ".dotx", ".docm", ".dotm", ".doc", ".dot"),
        extra=("docx", "word"),
    ),
    Format("HTML", (".html", ".htm"), "framestat._document.html.writing", for_print=False),
    Format(
        "PowerPoint",
        (".pptx",),
        "framestat._document.slides.writing",
        templates=(".pptx", ".potx", ".ppsx", ".pptm", ".potm", ".ppt", ".pot"),
        extra=("pptx", "slides"),
    ),
    Format("Markdown", (".md",), "framestat._document.markdown.writing", templates=None),
)
SUFFIXES = tuple(each.suffixes[0] for each in FORMATS)


def format_of(path: object) -> Format:
    if not isinstance(path, str | os.PathLike):
        raise FramestatError(f"{path!r} is not a file's path; give one such as 'report.pdf'")
    for each in FORMATS:
        if Path(path).suffix.lower() in each.suffixes:
            return each
    raise FramestatError(
        f"a report is written as {', '.join(SUFFIXES[:-1])} or {SUFFIXES[-1]}, and {str(path)!r} "
        "is none of them; change its suffix, or use to_excel for a workbook"
    )
