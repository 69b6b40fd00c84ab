"""From a frame and a request to the inventory of an analysis, with the notes on how."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.imputation.filtered_gaps import find_filtered_gaps
from framestat._analysis.imputation.imputing import filter_notes, impute, with_products
from framestat._analysis.sums.count_like import counts_warning
from framestat._analysis.sums.dummies import find_dummies
from framestat._analysis.sums.first_pass import cast_and_tally
from framestat._analysis.sums.tally import Tally, tally_dataset
from framestat._coding.dataset import Dataset
from framestat._coding.doubts import Doubt, column_doubts
from framestat._coding.inventory import Inventory, Sample, Variable
from framestat._coding.options import Request
from framestat._coding.passive import category_notes, check_passive_labels, choose_active, imputes
from framestat._coding.roles import Casting, Role, role_notes, too_few_variables
from framestat._errors import FramestatError, suggestion, warn
from framestat._frames.answers import MISSING
from framestat._frames.source import Source
from framestat._text.wording import Note

_NO_ROWS = "the frame has no rows; check the file or the filter that made it"


@dataclass(frozen=True, eq=False)
class Preparation:
    request: Request
    casting: Casting
    """Its roles are final: a column that proved constant or empty is left out."""
    inventory: Inventory
    tally: Tally
    notes: tuple[Note, ...]


def prepare(source: Source, request: Request) -> Preparation:
    if not source.streamed and not source.count_rows():
        raise FramestatError(_NO_ROWS)
    casting, tally = cast_and_tally(source, request)
    roles = dict(casting.roles)
    if not casting.dataset.coder.columns:
        # Columns look empty when no row is active, which is then the cause to report.
        if source.names:
            check_sample(_sample_of(casting.dataset), request)
        raise too_few_variables(roles, request)
    tally = tally or tally_dataset(casting.dataset)
    check_sample(tally.sample, request)
    check_passive_labels(request, tally.vocabularies)
    filtered = []
    if request.missing == "impute":
        tally = with_products(tally)
        filtered = find_filtered_gaps(casting, tally)
    spared = {name for each in filtered for name in each.block if request.spares_filters}

    variables, features, active = [], [], []
    counts, centres, variances = tally.margins(np.arange(len(tally.counts)))
    for column in casting.dataset.coder.columns:
        start, labels = tally.offsets[column.name], []
        own, flags = [start], np.ones(1, bool)
        imputed = imputes(column.name, request) and column.name not in spared
        if not column.numeric:
            vocabulary = tally.vocabularies[column.name]
            own = [start + at for at in vocabulary.display_order() if counts[start + at]]
            labels = [vocabulary.labels[feature - start] for feature in own]
            if imputed and labels[1:][-1:] == [MISSING]:
                own, labels = own[:-1], labels[:-1]
            shares = centres[own] / (centres[own].sum() if imputed else 1)
            flags = choose_active(column.name, labels, shares, request)
        if labels == [MISSING] or not counts[own[0]]:
            roles[column.name] = Role("left out", "empty")
        elif len(labels) == 1 or not variances[own].any():
            roles[column.name] = Role("left out", "constant")
        elif not flags.any():
            roles[column.name] = Role("left out", "all_passive")
        else:
            variables.append(Variable(column, tuple(labels), imputed=imputed))
            features += own
            active.append(flags)
    if len(variables) < 2:
        raise too_few_variables(roles, request)

    is_numeric = np.array(features) >= len(tally.counts) - len(tally.numeric)
    inventory = Inventory(
        _weighted(variables, request, roles),
        np.concatenate(active),
        counts[features],
        centres[features],
        variances[features],
        np.sqrt(np.where(is_numeric, variances[features], centres[features])),
        tally.sample,
    )
    choices = role_notes(roles, request.columns is None)
    identifiers, left_out = _identifier_notes(inventory), []
    if request.columns is not None:
        left_out = [note for note in choices if note.key != "answer_codes"]
    for note in (*identifiers, *left_out):
        warn(note.text())
    doubts = [
        *column_doubts(casting, roles, inventory, request),
        *_dummy_doubts(inventory, tally, request),
    ]
    for note, way_out in doubts:
        warn(f"{note.text()} {way_out}")
    if message := counts_warning(casting, request, tally.sample):
        warn(message)
    notes = [*choices, *(note for note, _ in doubts), *casting.notes, *sample_notes(tally.sample)]
    if request.missing == "impute":
        behind_filters = filter_notes(filtered, inventory)
        inventory, tally, imputing = impute(inventory, tally, casting.dataset, request)
        notes += [*imputing, *behind_filters]
    notes += [*category_notes(inventory, request), *identifiers, *_weight_notes(request)]
    return Preparation(request, replace(casting, roles=roles), inventory, tally, tuple(notes))


def check_sample(sample: Sample, request: Request) -> None:
    if sample.n_active > 1:
        if sample.weight < 1e-100:
            raise FramestatError("the weights are too close to 0 to compute with; rescale them")
        return
    if not sample.stored.n_rows:
        raise FramestatError(_NO_ROWS)
    if sample.stored.n_weightless and not sample.n_active:
        raise FramestatError("the weights of the active rows are all zero; give some a weight")
    causes = [note.text() for note in sample_notes(sample)]
    if sample.n_dropped and request.missing == "drop":
        causes.append("missing='passive' would keep the rows with gaps, and name any empty column.")
    found = "only one row is" if sample.n_active else "no rows are"
    raise FramestatError(
        " ".join([f"{found} active, and an analysis needs at least two.", *causes])
    )


def sample_notes(sample: Sample) -> list[Note]:
    counts = {
        "missing_dropped": sample.n_dropped,
        "weightless": sample.n_weightless,
        "supplementary_rows": sample.n_supplementary,
    }
    return [Note(key, {"count": count}) for key, count in counts.items() if count]


def _sample_of(dataset: Dataset) -> Sample:
    if dataset.coder.names:
        return dataset.reduce(lambda batch: Sample.of(batch, batch.active()), Sample.merge)
    n_rows = dataset.source.count_rows()
    return Sample(n_rows, n_rows, 0, 0, 0, n_rows, n_rows)


def _weighted(
    variables: list[Variable], request: Request, roles: Mapping[str, Role]
) -> tuple[Variable, ...]:
    names = [variable.name for variable in variables]
    for name in request.variable_weights:
        if name not in names and roles[name].reason not in ("constant", "empty", "all_passive"):
            raise FramestatError(
                f"variable_weights names {name!r}, which is not active; {suggestion(name, names)}"
            )
    if not request.variable_weights:
        return tuple(variables)
    weights = np.array([request.variable_weights.get(name, 1.0) for name in names])
    scaled = weights / weights.mean() if np.ptp(weights) else np.ones(len(weights))
    return tuple(replace(v, weight=float(w)) for v, w in zip(variables, scaled, strict=True))


def _weight_notes(request: Request) -> list[Note]:
    weights = [f"{name} × {weight:g}" for name, weight in request.variable_weights.items()]
    return [Note("variable_weights", {"weights": weights})] if weights else []


def _dummy_doubts(inventory: Inventory, tally: Tally, request: Request) -> list[Doubt]:
    sets = [
        names for names in find_dummies(inventory, tally) if names[0] not in request.kinds.settled
    ]
    way_out = (
        "Analyse the columns that they were made from, or turn them back with pd.from_dummies or "
        "framestat.questionnaire."
    )
    return [(Note("dummies", {"columns": sets[0], "count": len(sets)}), way_out)] if sets else []


def _identifier_notes(inventory: Inventory) -> list[Note]:
    many = max(0.9 * inventory.sample.n_active, 20)
    names = [variable.name for variable in inventory.variables if len(variable.categories) > many]
    return [Note("many_answers", {"columns": names})] if names else []
