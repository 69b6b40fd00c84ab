"""The sections, poured into the template."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import jinja2

from framestat._document.parts import Section
from framestat._document.pdf.layout import Layout
from framestat._document.pdf.printing import measure_pages
from framestat._errors import FramestatError
from framestat._report.composer import Composer
from framestat._report.composition import compose_sections
from framestat._support.progress import stage
from framestat._support.threads import uncollected
from framestat._text.wording import TEMPLATES, Wording
from framestat._version import __version__


def render_page(report: Composer, result: object, pages: float) -> str:
    """For about so many `pages`. `result` is the public one, which only a user's template reads."""
    settings = report.settings
    loaders = [jinja2.PrefixLoader({"framestat": jinja2.FileSystemLoader(TEMPLATES)})]
    own = [jinja2.FileSystemLoader(settings.template.parent)] if settings.template else []
    environment = _environment(jinja2.ChoiceLoader([*loaders, *own]), settings.words)
    name = settings.template.name if settings.template else "framestat/report.html"
    with _template_errors(settings.template):
        template = environment.get_template(name)
    sections = compose_sections(report, pages)
    layout = environment.globals["layout"] = Layout(
        sections.values(), for_print=settings.for_print, is_restyled=settings.template is not None
    )
    context = {
        "title": settings.title or report.prose.method,
        "subtitle": settings.subtitle,
        "author": settings.author,
        "date": settings.date,
        "day": settings.day,
        "language": settings.words.language,
        "logo": settings.logo,
        "accent": settings.accent,
        "accent_text": settings.accent_text,
        "accent_tint": settings.accent_tint,
        "paper": settings.paper,
        "pdf": settings.for_print,
        "sections": sections,
        "contents": _in_two_columns(list(sections.values())),
        "result": result,
        "version": __version__,
    }
    with _template_errors(settings.template):
        if settings.for_print:
            stage("Fitting the pages", 40)
            layout.settle(lambda: measure_pages(template.render(context)))
        stage("Drawing the figures", 65 if settings.for_print else 100)
        with uncollected():
            return template.render(context)


def _in_two_columns(sections: list[Section]) -> list[list[Section]]:
    lines = [1 + len(section.headings) for section in sections]
    cut = min(range(len(lines), 0, -1), key=lambda at: max(sum(lines[:at]), sum(lines[at:])))
    return [sections[:cut], sections[cut:]]


def _environment(loader: jinja2.BaseLoader, words: Wording) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=loader,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,
    )
    environment.filters.update(words.filters)
    environment.globals["say"] = words.say
    return environment


@contextmanager
def _template_errors(template: Path | None) -> Iterator[None]:
    try:
        yield
    except (jinja2.TemplateError, UnicodeDecodeError, RecursionError) as error:
        if template is None:
            raise
        line = f", line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        cause = f"{error} was not found" if isinstance(error, jinja2.TemplateNotFound) else error
        raise FramestatError(
            f"the template {str(template)!r}{line} cannot be used: {cause}; it should be UTF-8 "
            'and begin with {% extends "framestat/report.html" %}'
        ) from error
