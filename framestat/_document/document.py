"""A document: what every writer takes, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from framestat._document.parts import Section
from framestat._document.presentation import Presentation
from framestat._errors import warn
from framestat._support.files import PathLike, replacing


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

    def written(self) -> "Written":
        written: Written = self.presentation.writer.write(self)
        return written

    def save(self, path: PathLike) -> None:
        with replacing(path) as temporary:
            temporary.write_bytes(self.written().delivered())


class Written(NamedTuple):
    content: bytes
    n_pages: int = 0
    """Where the writer makes the pages itself."""
    warning: str = ""

    def delivered(self) -> bytes:
        """The warning waits until now, as a draft may be written and thrown away."""
        if self.warning:
            warn(self.warning)
        return self.content
