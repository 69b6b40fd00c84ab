"""Every claim and caution as a row: the table `findings`."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from framestat._interpretation.cautions.review import KINDS as CAUTIONS
from framestat._text.wording import Wording

if TYPE_CHECKING:
    from framestat._inference.clusters.typology import Partition


class Statement(NamedTuple):
    kind: str
    axis: int | None
    variable: str | None
    text: str

    @property
    def is_caution(self) -> bool:
        return self.kind in CAUTIONS


def typology_statement(partition: Partition, words: Wording) -> Statement:
    verdict = partition.known.verdict
    return Statement(verdict.kind, None, None, verdict.note.said(words))
