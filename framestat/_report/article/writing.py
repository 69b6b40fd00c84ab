"""An article's table to its file, and its paragraph on the methods to text."""

import os
from dataclasses import replace
from pathlib import Path

from framestat._analysis.fit import Fit
from framestat._analysis.privacy import Gate, guarded
from framestat._document.delivery import delivering
from framestat._document.document import Document
from framestat._document.latex.tables import write_tables
from framestat._document.parts import Paragraph, Section
from framestat._errors import FramestatError
from framestat._inference.clusters.typology import Partition
from framestat._inference.resampling.stability import Bootstrap
from framestat._interpretation.findings.finding import find
from framestat._report.article.methods import methods_of
from framestat._report.article.numbers import article_numbers
from framestat._report.article.table import article_tables
from framestat._report.composer import Composer, Extras
from framestat._report.options import ReportOptions
from framestat._report.settings import parse_settings
from framestat._support.files import PathLike
from framestat._text.wording import Language

_SUFFIXES = (".docx", ".tex", ".md")


def write_article_table(fit: Fit, path: PathLike, axes: object, options: ReportOptions) -> None:
    suffix = Path(path).suffix.lower() if isinstance(path, str | os.PathLike) else ""
    if suffix not in _SUFFIXES:
        raise FramestatError(
            f"an article's table is written as .docx, .tex or .md, and {str(path)!r} is none of "
            "them; change its suffix, or give no path and write the frame that is returned"
        )
    if suffix != ".docx" and options.get("template") is not None:
        raise FramestatError(f"only a .docx table takes a template, and not {suffix}; leave it out")
    settings = parse_settings("table.html" if suffix == ".tex" else path, {**options, "date": ""})
    with delivering(path) as deliver:
        fit = guarded(fit)
        report = Composer(find(fit), settings, Extras())
        tables = article_tables(report, article_numbers(fit, axes))
        note = tables[-1].note
        tables[-1] = replace(tables[-1], note="")
        if suffix == ".tex":
            written = write_tables(tables, note, report.say("table"))
        else:
            section = Section("table", "", [*tables, Paragraph(note, style="note")])
            written = Document("", settings, [section], has_contents=False).written()
        deliver(written)


def methods_text(fit: Fit, language: Language, stability: object, typology: object) -> str:
    """It only tells of a stability or a typology that was found, and computes neither."""
    if not isinstance(stability, Bootstrap | None) or not isinstance(typology, Partition | None):
        raise FramestatError(
            "the paragraph tells what was done, so give what stability() or cluster() returned, "
            "and not a flag or a number"
        )
    settings = parse_settings("methods.html", {"language": language})
    gate = Gate(fit)
    extras = gate.through(Extras(stability, typology))
    methods = methods_of(Composer(find(gate.fit, extras.stability), settings, extras))
    return "\n\n".join([methods.text, "\n".join(methods.references)]).strip()
