"""The texts of a survey that its outputs leave unsaid."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from framestat._errors import FramestatError, one_or_several, quoted
from framestat._text.lexicon import is_stock


@dataclass(frozen=True, eq=False)
class Withheld:
    lone: frozenset[str]
    """Answers that one person gave, and may have typed."""
    private: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The values of each write-in and each record of the platform."""
    offered: frozenset[str] = frozenset()
    """Texts that are no secret, though somebody may have typed them too."""

    def test(self, variables: Iterable[str | None] = ()) -> Callable[[str], bool]:
        """Whether a text is withheld, in an output on these variables."""
        texts = self.lone.union(*(self.private.get(name or "", ()) for name in variables))
        return lambda text: text in texts and text not in self.offered and not is_stock(text)


def without_swept(
    names: Sequence[str], asked: object, private: Collection[str], option: str
) -> list[str]:
    """A pattern or a range takes in no write-in and no metadata. Their own names still do."""
    named = one_or_several(asked)
    kept = [name for name in names if name not in private or name in named]
    if names and not kept:
        raise FramestatError(
            f"{option} takes in only write-ins or metadata, such as {quoted(names, 3)}, whose "
            "values are never printed; if they are answers, revise their roles"
        )
    return kept
