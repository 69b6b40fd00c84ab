"""A report, from its options to its file."""

from typing import Any

from framestat._analysis.fit import Fit
from framestat._analysis.privacy import Gate
from framestat._document.delivery import Written, delivering
from framestat._errors import check_count
from framestat._inference.clusters.typology import Partition, find_typology
from framestat._inference.clusters.variable_clusters import VariableTree, cluster_fit
from framestat._inference.resampling.cost import bootstrap_seconds
from framestat._inference.resampling.stability import FEWEST_RESAMPLES, Bootstrap, bootstrap
from framestat._interpretation.findings.finding import Findings, find
from framestat._report.composer import Composer, Extras
from framestat._report.composition import compose_document
from framestat._report.length import MOST_PAGES
from framestat._report.options import ReportOptions
from framestat._report.settings import Settings, parse_settings
from framestat._support.files import PathLike
from framestat._support.progress import in_stages, stage

RESAMPLES = 200
MANY_ROWS, FEWER_RESAMPLES = 20_000, 40
"""Resamples of so many rows differ little from each other, and each costs more."""
AFFORDABLE_SECONDS = 3.0
_FEWEST_PAGES = 12
_FOUND_EARLIER = ("stability", "typology", "variable_clusters")


def write_report(fit: Fit, path: PathLike, options: ReportOptions, result: object) -> Findings:
    """Gives the findings that the report words, with those that it adds to the result's."""
    settings = parse_settings(path, options)
    with delivering(path) as deliver:
        written, findings = make_report(fit, settings, options, result)
        deliver(written)
    return findings


def make_report(
    fit: Fit, settings: Settings, options: ReportOptions, result: object
) -> tuple[Written, Findings]:
    """What `write_report` writes, and what it gives."""
    named = settings.sections if options.get("sections") is not None else ()
    gate = Gate(fit)
    fit = gate.fit
    asked = {key: gate.through(options.get(key)) for key in _FOUND_EARLIER}
    with in_stages():
        stage("Resampling", 25)
        stability = _stability(fit, asked["stability"], settings.sections)
        stage("Reading the axes", 30)
        extras = Extras(
            stability,
            _clusters(fit, "typology", asked["typology"], named),
            _clusters(fit, "variable_clusters", asked["variable_clusters"], named),
        )
        findings = find(fit, stability, may_read=True)
        return _rendered(Composer(findings, settings, extras), result), findings


def _rendered(report: Composer, result: object) -> Written:
    """Lengths are only estimated, so a PDF that still runs over is cut further."""
    settings, pages = report.settings, MOST_PAGES
    written = compose_document(report, pages, result).written()
    # What a user's template adds is not taken from the report's own pages.
    is_bounded = not settings.all_tables and settings.template is None
    while is_bounded and written.n_pages > MOST_PAGES and pages > _FEWEST_PAGES:
        pages = pages * MOST_PAGES // written.n_pages - 1
        written = compose_document(report, pages, result).written()
    return written


def _stability(fit: Fit, asked: object, sections: tuple[str, ...]) -> Bootstrap | None:
    if isinstance(asked, Bootstrap):
        return asked
    if asked is None:
        is_shown = bool({"findings", "dimensions", "axes"} & set(sections))
        is_large = fit.individuals and fit.individuals.sample.n_active > MANY_ROWS
        counts = (FEWER_RESAMPLES,) if is_large else (RESAMPLES, RESAMPLES // 2)
        affordable = [n for n in counts if bootstrap_seconds(fit, n) <= AFFORDABLE_SECONDS]
        return bootstrap(fit, affordable[0]) if is_shown and affordable else None
    if isinstance(asked, bool):
        return bootstrap(fit, RESAMPLES) if asked else None
    return bootstrap(fit, check_count("stability", asked, FEWEST_RESAMPLES))


def _clusters(fit: Fit, option: str, asked: object, named: tuple[str, ...]) -> Any:
    """Naming the section asks for it too; naming only others leaves it out."""
    asked = option in named if asked is None else asked
    if asked is False or (named and option not in named):
        return None
    fit.individuals_for(option)
    if isinstance(asked, Partition | VariableTree):
        return asked
    if option == "typology":
        return find_typology(fit, None if asked is True else check_count(option, asked, 2))
    return cluster_fit(fit, None if asked is True else check_count(option, asked))
