"""A document: what every writer takes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from framestat._document.delivery import Written, delivering
from framestat._document.heights import PAGE_HEIGHTS
from framestat._document.keeping import paged
from framestat._document.parts import Section
from framestat._document.presentation import Presentation
from framestat._support.files import PathLike


@dataclass(frozen=True)
class Document:
    title: str
    presentation: Presentation
    sections: Sequence[Section]
    page: str = "document.html"
    """The template of its HTML and PDF, unless the user gives one."""
    has_contents: bool = True
    """Whether it lists its sections, once it has three."""
    result: object = None
    """The public object behind it, which only a user's template reads."""

    @property
    def lists_contents(self) -> bool:
        return self.has_contents and len(self.sections) > 2

    def written(self) -> Written:
        sections = list(paged(self.sections, PAGE_HEIGHTS[self.presentation.paper]))
        written: Written = self.presentation.writer.write(replace(self, sections=sections))
        return written

    def save(self, path: PathLike) -> None:
        with delivering(path) as deliver:
            deliver(self.written())
