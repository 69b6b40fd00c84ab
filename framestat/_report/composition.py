"""A report as a document: its sections, worded and cut to length, whatever the format."""

from framestat._document.document import Document
from framestat._document.parts import Section
from framestat._errors import FramestatError, quoted
from framestat._report.composer import Composer
from framestat._report.length import shortened_to, with_short_paragraphs
from framestat._report.sections import (
    appendix,
    axes,
    clusters,
    data,
    dimensions,
    findings,
    questionnaire,
    rotation,
    supplementary,
)

_COMPOSERS = {
    "findings": findings.compose,
    "questionnaire": questionnaire.compose,
    "data": data.compose,
    "dimensions": dimensions.compose,
    "axes": axes.compose,
    "rotation": rotation.compose,
    "supplementary": supplementary.compose,
    "typology": clusters.compose_typology,
    "variable_clusters": clusters.compose_variable_clusters,
    "appendix": appendix.compose,
}


def compose_document(report: Composer, pages: float, result: object = None) -> Document:
    """For about so many `pages`. `result` is the public one."""
    sections = list(compose_sections(report, pages).values())
    title = report.settings.title or report.prose.title
    return Document(title, report.settings, sections, page="report.html", result=result)


def compose_sections(report: Composer, pages: float) -> dict[str, Section]:
    """For about so many `pages`."""
    settings = report.settings
    sections = {
        key: Section(
            key, report.say(f"section.{key}"), with_short_paragraphs(parts), opens=key == "findings"
        )
        for key in settings.sections
        if (parts := _COMPOSERS[key](report))
    }
    if not sections:
        raise FramestatError(
            f"this result has nothing to say in {quoted(settings.sections)}; name other sections"
        )
    if not settings.all_tables:
        sections = {s.name: s for s in shortened_to(pages, list(sections.values()), report)}
    return sections
