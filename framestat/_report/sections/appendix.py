"""The full tables, the method, the call and the versions."""

import platform
import re
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version

from framestat._analysis.parts import Individuals
from framestat._document.parts import (
    Code,
    Heading,
    Paragraph,
    Part,
    Together,
)
from framestat._interpretation.prose.imputation import imputation_method
from framestat._report.call import reproducing_call
from framestat._report.composer import Composer
from framestat._report.sections import data, rotation, supplementary
from framestat._report.sections.point_tables import active_tables, placed_tables
from framestat._report.sections.profiles import profile_tables
from framestat._text.wording import MOST_NAMED, paragraph
from framestat._version import __version__

_LONG_CALL, _LONGEST_CALL = 22, 60


def compose(report: Composer) -> list[Part]:
    fit, findings = report.fit, report.findings
    parts: list[Part] = [Heading(report.say("appendix.tables"), "tables")]
    if data.frequencies_go_last(report):
        parts += data.frequencies(report)
    parts += active_tables(report)
    parts += profile_tables(report, "columns")
    if findings.rotation and rotation.loadings_go_last(report):
        parts += rotation.loading_tables(report, findings.rotation)
    if supplementary.table_goes_last(report):
        parts += supplementary.category_tables(report)
    parts += data.named_in_notes(report)
    parts += placed_tables(report, findings.passive, report.say("appendix.passive"))
    call = reproducing_call(fit)
    is_abridged = call.count("\n") > _LONGEST_CALL and not report.settings.all_tables
    call = reproducing_call(fit, MOST_NAMED) if is_abridged else call
    about = report.say(
        "appendix.call_text",
        versions=_versions(report),
        frame=bool(re.search(r"\bdf\b", call)),
        abridged=is_abridged,
    )
    closing: list[Part] = [
        Heading(report.say("appendix.method"), "method"),
        Paragraph(_method(report)),
        Heading(report.say("appendix.call"), "call"),
        Paragraph(about, style="guide"),
        Code(call),
    ]
    # Kept in one piece, they cannot leave a few lines alone on the last page.
    return parts + ([Together(closing)] if call.count("\n") < _LONG_CALL else closing)


def _method(report: Composer) -> str:
    fit, findings, dimensions = report.fit, report.findings, report.findings.dimensions
    sentences = _survey_method(report, fit.individuals) if fit.individuals else []
    if table := fit.contingency:
        rows, columns = table.counts.shape
        sizes = {"rows": rows, "columns": columns, "total": table.counts.sum()}
        sentences.append(report.say("method.table", **sizes, scaling=table.scaling))
    sentences.append(
        report.say(
            "method.axes",
            count=dimensions.n_shown,
            rate=dimensions.rate_shown,
            modified=dimensions.modified_rate_shown,
        )
    )
    if fit.chance:
        sentences.append(report.words.say(f"inference.method.{report.prose.subject}"))
    if record := fit.axes.rotation:
        values = {"method": record.method, "weighting": record.weighting}
        sentences.append(report.say("method.rotation", **values, table=bool(fit.contingency)))
    sentences.append(report.say("method.reading"))
    if findings.gaps:
        sentences.append(report.say("method.gaps"))
    if findings.gaps or findings.correlations:
        sentences.append(report.words.say("inference.method.contrasts"))
    if found := report.extras.stability:
        sentences.append(report.say("method.stability", count=found.n_resamples))
    if partition := report.extras.typology:
        sentences.append(report.say("method.typology", count=partition.count))
    if report.prose.sample.design:
        sentences.append(report.prose.sample.method())
    elif findings.gaps or fit.grouping or report.extras.stability:
        sentences.append(report.say("method.independence"))
    return paragraph(*sentences, report.say("method.software", version=__version__))


def _survey_method(report: Composer, individuals: Individuals) -> list[str]:
    fit, inventory = report.fit, individuals.inventory
    sentences = [
        report.say(
            "method.survey",
            method=report.say(f"method.name.{fit.kind}"),
            rows=inventory.sample.n_active,
            variables=len(inventory.variables),
            categories=len(inventory.active_categories),
            numeric=len(inventory.numeric_items),
        )
    ]
    if individuals.n_whole is not None:
        sentences.append(report.say("method.class", whole=individuals.n_whole))
    if individuals.weights is not None:
        sentences.append(report.say("method.weights", effective=inventory.sample.kish_size))
    sentences += report.prose.derived.method()
    if fit.variables and fit.variables.weighted:
        sentences.append(report.say("method.variable_weights"))
    if len(inventory.passive_categories):
        sentences.append(report.say("method.passive", count=len(inventory.passive_categories)))
    if inventory.sample.n_dropped:
        sentences.append(report.say("method.dropped", count=inventory.sample.n_dropped))
    if any(note.key == "missing_mean" for note in fit.notes):
        sentences.append(report.say("method.imputed"))
    resampled = report.extras.stability is not None
    sentences.append(imputation_method(fit, report.words, resampled=resampled))
    return sentences


def _versions(report: Composer) -> list[str]:
    found = [f"framestat {__version__}", f"Python {platform.python_version()}"]
    library = "Polars" if report.fit.library == "polars" else "pandas"
    for name in ("NumPy", "SciPy", library, "Matplotlib"):
        with suppress(PackageNotFoundError):
            found.append(f"{name} {version(name)}")
    return found
