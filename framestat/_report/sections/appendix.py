"""The full tables, the method, the call and the versions."""

import platform
import re
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version

from framestat._document.parts import (
    Code,
    Heading,
    Items,
    Paragraph,
    Part,
    Together,
)
from framestat._report.article.methods import methods_of
from framestat._report.call import reproducing_call
from framestat._report.composer import Composer
from framestat._report.sections import data, rotation, supplementary
from framestat._report.sections.point_tables import active_tables, placed_tables
from framestat._report.sections.profiles import profile_tables
from framestat._text.wording import MOST_NAMED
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
    methods = methods_of(report)
    parts += [
        Heading(report.say("appendix.method"), "method"),
        Paragraph(methods.text),
        *[Items(methods.references, style="references")] * bool(methods.references),
    ]
    closing: list[Part] = [
        Heading(report.say("appendix.call"), "call"),
        Paragraph(about, style="guide"),
        Code(call),
    ]
    # Kept in one piece, they cannot leave a few lines alone on the last page.
    return parts + ([Together(closing)] if call.count("\n") < _LONG_CALL else closing)


def _versions(report: Composer) -> list[str]:
    found = [f"framestat {__version__}", f"Python {platform.python_version()}"]
    library = "Polars" if report.fit.library == "polars" else "pandas"
    for name in ("NumPy", "SciPy", library, "Matplotlib"):
        with suppress(PackageNotFoundError):
            found.append(f"{name} {version(name)}")
    return found
