"""The analysis that an expert would start from, made with the analyses as they are."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from framestat._analysis.fitting import fit_frame
from framestat._analysis.headings import parse_headings
from framestat._analysis.survey import SurveyFit
from framestat._analysis.withheld import without_swept
from framestat._coding.option_table import checked_options
from framestat._coding.options import Request, parse_request
from framestat._coding.passive import RARE
from framestat._errors import (
    FramestatError,
    NothingToAnalyseError,
    WayOut,
    message,
    one_or_several,
    quoted,
    suggestion,
)
from framestat._frames.opening import open_frame
from framestat._frames.source import Source
from framestat._interpretation.findings.artefacts import find_artefacts
from framestat._questionnaire.choice import balance
from framestat._questionnaire.choice.base import Base, chosen_variables, find_base
from framestat._questionnaire.choice.categories import (
    ActiveReading,
    Counting,
    ScaleReading,
    active_entry,
    is_catch_all_box,
    supplementary_column,
)
from framestat._questionnaire.choice.headings import Outline
from framestat._questionnaire.codebook.rules import RAKED
from framestat._questionnaire.codebook.selection import QuestionChoice
from framestat._questionnaire.codebook.variables import Variable
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.privacy import PRIVATE_ROLES
from framestat._questionnaire.routing.topics import fewest_for
from framestat._support.arrays import Mask

MOST_AXES = 5
MOST_SUPPLEMENTARY = 12
_READINGS: tuple[ScaleReading, ...] = ("categories", "merged", "numbers")
_BENT = 0.3
"""The share of an axis that sets the scales' middles against their ends, if it is their arch."""
_NAMING_VARIABLES = ("supplementary", "categorical", "numeric")
_BY_VARIABLE = ("passive", "bins", "variable_labels", "variable_weights")


@dataclass(frozen=True, eq=False)
class Choice:
    fit: SurveyFit
    base: Base
    entries: Mapping[str, ActiveReading]
    """Of the active variables."""
    counting: Counting
    reading: ScaleReading
    is_reading_chosen: bool
    """Whether the questionnaire chose it, rather than the user."""
    lightened: Mapping[str, float]
    """Long questions, each with the weight of its variables."""
    n_above_chance: int | None
    """If it settled the number of axes."""


def choose(
    coded: CodedExport,
    questions: QuestionChoice | None,
    options: Mapping[str, Any],
    segment: Mask | None = None,
    outline: Outline | None = None,
) -> Choice:
    """`options` are those of `mca`, and `scales`. With an `outline`, its headings are balanced."""
    options = with_variable_names(coded, options)
    reading = options.pop("scales", None)
    checked_options("mca", {"scales": reading})
    source, request = parse_request(open_frame(coded.frame), "mca", None, options)
    variables, by_name = chosen_variables(coded, questions)
    taken = {*request.supplementary, request.weights, request.supplementary_rows}
    taken |= set(request.sampling.names)
    variables = [each for each in variables if each.name in by_name or each.name not in taken]
    _check_passive_labels(request, coded)
    weights = (
        None
        if request.weights is None
        else source.collect([request.weights]).numbers(request.weights)
    )
    is_found_weight = request.weights in coded.weights
    repeats = weights if request.sampling.counted else None
    base = find_base(
        coded, variables, by_name, weights if is_found_weight else None, segment, repeats
    )
    counting = _counting(source, request, base.rows, weights)
    source, mask = source.mask(base.rows, "the base")
    request = replace(request, base=mask, passive_must_match=False, spares_filters=True)
    # The trials judge the answers as they were given, so gaps may simply take the means.
    quick = replace(request, impute_axes=0) if request.missing == "impute" else request

    tried = [reading] if reading else _READINGS if request.missing != "category" else _READINGS[:1]
    n_usable = 0
    for reading in tried:
        entries = _entries(base.variables, counting, reading, request)
        n_usable = max(n_usable, len(entries))
        if len(entries) < n_usable and reading == "merged" and len(tried) > 1:
            continue
        _check_enough(entries, base, questions is None)
        headings = parse_headings(source, outline.members(entries)) if outline else None
        lightened = {} if outline else _lightened(source, quick, coded, entries)
        chosen = _request_for(request, coded, entries, lightened)
        chosen = replace(chosen, method="mixed") if outline else chosen
        alone = replace(chosen, n_axes=MOST_AXES, supplementary=(), impute_axes=quick.impute_axes)
        trial = fit_frame(source, alone, headings)
        if not _is_bent(trial):
            break
    n_above = None
    if request.n_axes is None and trial.chance is not None:
        n_above = trial.chance.last
        chosen = replace(chosen, n_axes=_axes_to_show(trial, n_above))
    chosen = _with_supplementary(chosen, coded, counting, "supplementary" not in options)
    dropped = {each.name: "rare" for each in base.variables if each.name not in entries}
    base = replace(base, dropped=base.dropped | dropped)
    fit = fit_frame(source, chosen, headings)
    return Choice(fit, base, entries, counting, reading, len(tried) > 1, lightened, n_above)


def with_variable_names(coded: CodedExport, options: Mapping[str, Any]) -> dict[str, Any]:
    """An option may name a question or a column of the export, or hold a pattern.

    Unless they say otherwise, the questionnaire's one weight is used.
    """
    found, selector = dict(options), coded.selector
    if all(found.get(key) is None for key in ("strata", "psu", "replicate_weights")):
        found = {**coded.sampling, **found}
    for option in _NAMING_VARIABLES:
        if found.get(option) is not None:
            asked = one_or_several(found[option])
            rules = selector.several(asked, option)
            usable = [r for r in rules if r.traits.is_analysable and r.role != "unused"]
            named = selector.several(filter(selector.is_name, map(str, asked)), option)
            found[option] = without_swept(
                [rule.name for rule in usable or rules],
                [rule.name for rule in named],
                [rule.name for rule in rules if rule.role in PRIVATE_ROLES],
                option,
            )
    for option in _BY_VARIABLE:
        if isinstance(given := found.get(option), Mapping):
            is_kept = selector.is_name if option == "variable_labels" else bool
            found[option] = {
                rule.name: value
                for name, value in given.items()
                if is_kept(name)
                for rule in selector.one(name, option)
            }
    for option in ("weights", "supplementary_rows", "key", "strata", "psu"):
        if isinstance(found.get(option), str):
            found[option] = selector.only(found[option], option)
    if (wanted := found.get("replicate_weights")) is not None:
        # A pattern may take in the weight itself.
        names = [rule.name for rule in selector.several(wanted, "replicate_weights")]
        given = found.get("weights")
        weights = coded.weights if "weights" not in found else [given] * isinstance(given, str)
        if RAKED in weights and coded.codebook.targets:
            raise FramestatError(
                "replicate weights belong to the file's own weight, and would give wrong errors "
                "for a raked one; leave out either the targets or the replicate weights"
            )
        found["replicate_weights"] = [name for name in names if name not in weights]
    if len(coded.weights) == 1:
        found.setdefault("weights", coded.weights[0])
    return found


def _check_passive_labels(request: Request, coded: CodedExport) -> None:
    known = [label for variable in coded.variables.values() for label in variable.labels]
    wanted = [(request.passive_everywhere, known)]
    wanted += [(labels, list(coded.variables[n].labels)) for n, labels in request.passive.items()]
    for labels, among in wanted:
        for label in labels:
            if label not in among and not any(
                label in r.merged for r in coded.codebook.rules.values()
            ):
                raise FramestatError(
                    f"the passive label {label!r} matches no answer; "
                    + suggestion(label, dict.fromkeys(among))
                )


def _counting(source: Source, request: Request, rows: Mask, weights: np.ndarray | None) -> Counting:
    if (mask := request.supplementary_rows) is not None:
        rows = rows & ~source.collect([mask]).flags(mask)
    if weights is not None:
        rows = rows & (weights > 0)
    counted = request.sampling.counted
    if request.min_frequency is not None:
        return Counting(rows, weights, request.min_frequency, 1, counted)
    size = weights[rows].sum() if counted and weights is not None else rows.sum()
    return Counting(rows, weights, RARE, fewest_for(int(size)), counted)


def _entries(
    variables: Sequence[Variable], counting: Counting, reading: ScaleReading, request: Request
) -> dict[str, ActiveReading]:
    kinds, found = request.kinds, {}
    for variable in variables:
        name = variable.name
        own = (
            "numbers"
            if name in kinds.numeric
            else "categories"
            if name in kinds.categorical
            else reading
        )
        junk = [*request.passive_everywhere, *request.passive.get(name, ())]
        junk += [variable.rule.merged.get(label, label) for label in junk]
        if own == "numbers" and name in kinds.numeric and variable.rule.kind in ("single", "tick"):
            variable = replace(variable, rule=replace(variable.rule, kind="scale"))
        if entry := active_entry(variable, counting, own, junk):
            found[name] = entry
    return found


def _check_enough(entries: Mapping[str, ActiveReading], base: Base, is_default: bool) -> None:
    if len(entries) >= 2:
        return
    found = f"only {quoted(entries)}" if entries else "none"
    n_rows = int(base.rows.sum())
    cause = (
        "there is nothing to analyse: it takes two closed questions whose answers vary among the "
        f"same respondents, and there is {found}"
        + (f" among {n_rows:,} {'row' if n_rows == 1 else 'rows'}" if base.variables else "")
    )
    if is_default:
        way_out = WayOut("revise_roles", "revise the roles")
        raise NothingToAnalyseError(message(cause, "; ", way_out, " if they are wrong"))
    raise FramestatError(message(cause, "; ", WayOut("more_questions", "name more questions")))


def _lightened(
    source: Source, request: Request, coded: CodedExport, entries: Mapping[str, ActiveReading]
) -> dict[str, float]:
    def strength(names: list[str]) -> float:
        alone = _request_for(request, coded, {name: entries[name] for name in names}, {})
        return float(fit_frame(source, replace(alone, n_axes=1, supplementary=())).axis_sums[0])

    questions = {name: coded.codebook.rules[name].question for name in entries}
    return {} if request.variable_weights else balance.lightened(questions, strength)


def _request_for(
    request: Request,
    coded: CodedExport,
    entries: Mapping[str, ActiveReading],
    lightened: Mapping[str, float],
) -> Request:
    kinds, rules = request.kinds, coded.codebook.rules
    is_free = {name: name not in kinds.bins and name not in kinds.categorical for name in entries}
    numbers = {n: v.numbers for n in entries if (v := coded.variables[n]).numbers is not None}
    skewed = [
        name
        for name, values in numbers.items()
        if is_free[name] and name not in kinds.numeric and _is_heavy_tailed(values)
    ]
    settled = {
        name: entry.column
        for name, entry in entries.items()
        if name not in numbers or (is_free[name] and name not in skewed)
    }
    weights = {name: lightened[q] for name in entries if (q := rules[name].question) in lightened}
    given = {name: weight for name, weight in request.variable_weights.items() if name in entries}
    return replace(
        request,
        method="mixed" if any(column.numeric for column in settled.values()) else "mca",
        columns=tuple(entries),
        passive_everywhere=(),
        passive={name: entry.passive for name, entry in entries.items() if entry.passive},
        min_frequency=0.0,
        kinds=replace(
            kinds,
            bins=dict.fromkeys(skewed, request.default_bins) | dict(kinds.bins),
            settled=settled,
        ),
        variable_weights=given or weights,
        variable_labels={
            name: full_label(coded, name) for name in rules if rules[name].is_analysable
        }
        | dict(request.variable_labels),
    )


def _is_heavy_tailed(values: np.ndarray) -> bool:
    """As with incomes or a mistyped year, a few people would make an axis, or hide a trend."""
    squares = np.sort((values[~np.isnan(values)] - np.nanmean(values)) ** 2)
    return (
        len(squares) >= 50 and squares[-max(3, len(squares) // 100) :].sum() > 0.4 * squares.sum()
    )


def full_label(coded: CodedExport, name: str) -> str:
    rule = coded.codebook.rules[name]
    text = coded.codebook.questions[rule.question].text
    if len(coded.questions[rule.question]) == 1 and not rule.words:
        return text or name
    return f"{text} - {rule.words or name}" if text else rule.words or name


def _is_bent(fit: SurveyFit) -> bool:
    """Whether a leading axis is made by the scales' ends against their middles."""
    inventory = fit.inventory
    count = min(max(fit.chance.last if fit.chance else 0, 2), fit.axes.count)
    bent = np.zeros(count)
    for variable, start in zip(inventory.variables, inventory.starts, strict=True):
        items = start + np.flatnonzero(inventory.active[start : start + len(variable.categories)])
        if variable.column.ordered and len(items) > 2:
            roots = np.sqrt(inventory.centres[items])
            steps = np.linspace(-1, 1, len(items))
            shapes, _ = np.linalg.qr(roots[:, None] * np.vander(steps, 3, increasing=True))
            bent += variable.weight * (shapes[:, 2] @ fit.loadings[items, :count]) ** 2
    if not bent.any():
        return False
    found = find_artefacts(fit)
    ends = [axis for style in found.styles if style.name == "ends" for axis in style.axes]
    hollow = [*(each.axis for each in found.horseshoes), *ends]
    return min(hollow, default=count) < count or bool((bent / fit.axis_sums[:count] > _BENT).any())


def _axes_to_show(fit: SurveyFit, n_above: int) -> int:
    """Two at least, for the map. Of too many, those before a drop that sampling would not blur."""
    values = fit.eigenvalues
    if n_above <= MOST_AXES:
        return min(max(n_above, 2), len(values))
    drop = 1 + 3 * np.sqrt(2 / fit.effective_size)
    clear = [count for count in range(2, MOST_AXES + 1) if values[count - 1] > drop * values[count]]
    return max(clear, default=MOST_AXES)


def _with_supplementary(
    request: Request, coded: CodedExport, counting: Counting, by_default: bool
) -> Request:
    """Every other variable is made ready too, for `supplement`."""
    kinds, groups = request.kinds, counting.for_groups()
    forced = kinds.categorical | kinds.numeric | set(kinds.bins)
    others = [
        v
        for v in coded.variables.values()
        if v.rule.is_analysable and v.name not in (request.columns or ())
    ]
    free = [variable for variable in others if variable.name not in forced]
    bins = {
        v.name: request.default_bins
        for v in free
        if v.numbers is not None and _is_heavy_tailed(v.numbers)
    }
    ready = {v.name: supplementary_column(v, groups) for v in free if v.name not in bins}
    kinds = replace(kinds, bins={**bins, **kinds.bins}, settled={**ready, **kinds.settled})
    request = replace(request, kinds=kinds)
    if not by_default:
        return request
    found: list[Variable] = []
    for variable in sorted(others, key=lambda each: each.rule.role != "background"):
        is_lone_number = (
            variable.numbers is not None
            and coded.codebook.questions[variable.rule.question].topic is None
        )
        is_wanted = variable.rule.role == "background" or is_lone_number
        if (
            is_wanted
            and variable.name not in (request.weights, request.sampling.psu)
            and variable.name not in request.sampling.replicates
            and _tells_groups(variable, groups, found)
        ):
            found.append(variable)
    names = {variable.name for variable in found[:MOST_SUPPLEMENTARY]}
    return replace(request, supplementary=tuple(name for name in coded.variables if name in names))


def _tells_groups(variable: Variable, counting: Counting, earlier: Sequence[Variable]) -> bool:
    """Whether enough of the rows answered it, in more than one way, and no box mirrors it."""
    rows = counting.rows & variable.answered
    if 2 * rows.sum() < counting.rows.sum() or is_catch_all_box(variable):
        return False
    if variable.rule.kind == "tick":
        boxes = [each for each in earlier if each.rule.question == variable.rule.question]
        if any((each.codes != variable.codes)[rows].mean() > 0.95 for each in boxes):
            return False
        counting = replace(counting, least_share=RARE)
    if variable.rule.kind != "single":
        return active_entry(variable, counting) is not None
    return int(counting.is_common(*counting.of(variable))[: variable.n_answers].sum()) > 1
