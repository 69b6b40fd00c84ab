"""The cautions again, with a bootstrap."""

from dataclasses import replace

from framestat._interpretation.cautions.review import review


def with_resampling(cautions, found, readable, *, rotated):  # type: ignore[no-untyped-def]
    return review(replace(cautions.evidence, stability=found))
