"""Which columns are active or supplementary, and how each is read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from framestat._coding.census import find_design
from framestat._coding.cuts import Cuts, Distribution
from framestat._coding.dataset import Batch, Coder, Column, Dataset, merge_each
from framestat._coding.options import DEFAULT_BINS, Bins, Kinds, Request
from framestat._coding.scan import MOST_ANSWER_CODES, ColumnScan, scan_columns
from framestat._errors import FramestatError, WayOut, message, quoted
from framestat._frames.passes import Runner, run_alone
from framestat._frames.source import Source
from framestat._text.wording import Note

Part = Literal["active", "supplementary", "weights", "design", "mask", "left out"]
FLAWS = ("identifier", "free_text", "date", "nested", "constant", "empty", "all_passive")


@dataclass(frozen=True)
class Role:
    part: Part
    reason: str
    """A key under `reason` in the notes' wording."""
    column: Column | None = None


@dataclass(frozen=True)
class Casting:
    """Every column's role, and the rows as the active columns read them."""

    roles: Mapping[str, Role]
    dataset: Dataset
    supplementary: tuple[Column, ...]
    notes: tuple[Note, ...]
    cut_codes: tuple[str, ...] = ()
    """The columns that were cut into classes unasked, though their numbers look like codes."""


def cast_columns(source: Source, request: Request, run: Runner = run_alone) -> Casting:
    reserved: dict[str | None, Role] = {
        request.key: Role("left out", "key"),
        **dict.fromkeys(request.sampling.names, Role("design", "design")),
        request.weights: Role("weights", "weights"),
        request.supplementary_rows: Role("mask", "mask"),
    }
    chosen = request.columns is None
    candidates = request.columns or ()
    if chosen:
        taken = {*reserved, *request.supplementary}
        candidates = tuple(source.resolve([n for n in source.names if n not in taken], "columns"))
    coder = sample_coder(request)
    design = request.design or find_design(source, coder, request.sampling)
    unsettled = [name for name in candidates if _needs_scan(source, name, request)]
    unsettled += _undecided(source, request.supplementary, request.kinds)
    scans = scan_columns(source, coder, unsettled, run)

    roles = {name: _role(source, name, request, scans.get(name)) for name in candidates}
    for name in request.supplementary:
        column = _column(source, name, request.kinds, scans.get(name))
        roles[name] = Role("supplementary", "named_supplementary", column)
    columns = {name: role.column for name, role in roles.items() if role.column}
    active = [name for name in columns if roles[name].part == "active"]
    coder = replace(
        coder,
        columns=tuple(columns[name] for name in active),
        complete=tuple(active) if request.missing == "drop" else (),
        design=design,
    )

    bins = {name: request.kinds.bins[name] for name in columns if name in request.kinds.bins}
    if request.method == "mca":
        bins = {name: request.default_bins for name in active if columns[name].numeric} | bins
    cut, notes = _cut(Dataset(source, coder), bins, run)
    for name, column in cut.items():
        roles[name] = Role(roles[name].part, "binned", column)
    for name in source.names:
        roles.setdefault(name, reserved.get(name, Role("left out", "not_named")))
    return Casting(
        roles,
        Dataset(source, coder.plus(cut[name] for name in active if name in cut)),
        tuple(cut.get(n, columns[n]) for n in columns if roles[n].part == "supplementary"),
        (*notes, *(design.notes if design else ())),
        tuple(
            name
            for name in cut
            if name in scans
            and scans[name].looks_like_codes
            and request.default_bins == DEFAULT_BINS
        ),
    )


def sample_coder(request: Request) -> Coder:
    """It reads the part that each row plays, and no variable."""
    return Coder(
        (),
        request.weights,
        request.supplementary_rows,
        base=request.base,
        key=request.key,
        counted=request.sampling.counted,
    )


def supplementary_columns(
    dataset: Dataset, names: Sequence[str], kinds: Kinds
) -> tuple[list[Column], tuple[Note, ...]]:
    """How to read columns that are added to a finished analysis."""
    coder = replace(dataset.coder, columns=(), classes=(), complete=())
    scans = scan_columns(dataset.source, coder, _undecided(dataset.source, names, kinds))
    cut, notes = _cut(dataset, {name: kinds.bins[name] for name in names if name in kinds.bins})
    columns = [_column(dataset.source, name, kinds, scans.get(name)) for name in names]
    return [cut.get(column.name, column) for column in columns], notes


def role_notes(roles: Mapping[str, Role], chosen: bool) -> list[Note]:
    """What was left out and why, and every other choice that the user did not make."""
    groups = {flaw: [n for n, role in roles.items() if role.reason == flaw] for flaw in FLAWS}
    groups["answer_codes"] = [n for n, role in roles.items() if role.reason == "answer_codes"]
    if chosen:
        groups = {
            "chosen_active": [n for n, role in roles.items() if role.part == "active"],
            "chosen_supplementary": [
                n for n, r in roles.items() if (r.part, r.reason) == ("supplementary", "numeric")
            ],
            **groups,
        }
    return [Note(key, {"columns": names}) for key, names in groups.items() if names]


def _undecided(source: Source, names: Sequence[str], kinds: Kinds) -> list[str]:
    """The numeric columns that may hold answer codes."""
    return [
        name
        for name in names
        if source.column_type(name).storage == "number" and not kinds.settles(name)
    ]


def _needs_scan(source: Source, name: str, request: Request) -> bool:
    kind = source.column_type(name)
    if request.kinds.settles(name) or kind.storage in ("date", "other"):
        return False
    if request.columns is not None:
        return kind.storage == "number" and request.method == "mca"
    # A short declared scale is no identifier, and the fit itself shows if it is constant.
    # Only dropping rows must know beforehand of an empty column.
    return kind.levels is None or kind.levels > MOST_ANSWER_CODES or request.missing == "drop"


def _role(source: Source, name: str, request: Request, scan: ColumnScan | None) -> Role:
    storage = source.column_type(name).storage
    chosen = request.columns is None
    if chosen and storage in ("date", "other") and not request.kinds.settles(name):
        return Role("left out", "date" if storage == "date" else "nested")
    column = _column(source, name, request.kinds, scan if request.method == "mca" else None)
    if chosen and scan and (flaw := scan.flaw(name, storage, column.numeric)):
        return Role("left out", flaw)
    if not column.numeric and storage == "number" and scan:
        return Role("active", "answer_codes", column)
    if not chosen:
        return Role("active", "named", column)
    if column.numeric and request.method == "mca" and name not in request.kinds.bins:
        return Role("supplementary", "numeric", column)
    return Role("active", "numeric" if column.numeric else "categorical", column)


def _column(source: Source, name: str, kinds: Kinds, scan: ColumnScan | None) -> Column:
    if name in kinds.settled:
        return kinds.settled[name]
    kind = source.column_type(name)
    if kind.storage == "other":
        raise FramestatError(
            f"column {name!r} holds neither answers nor numbers; give it one plain value per row"
        )
    if kind.storage == "date" and name not in kinds.categorical:
        raise FramestatError(
            f"column {name!r} holds dates or times; derive a year or a period from it, "
            f"or make each date a category with categorical=[{name!r}]"
        )
    if name in kinds.numeric or name in kinds.bins:
        return Column(name, numeric=True)
    if kind.storage != "number" or name in kinds.categorical:
        return Column(name, ordered=kind.ordered)
    return Column(name, numeric=not (scan and scan.holds_answer_codes))


def _cut(
    dataset: Dataset, bins: Mapping[str, Bins], run: Runner = run_alone
) -> tuple[dict[str, Column], tuple[Note, ...]]:
    """Cut columns by their distribution among the active rows: one pass, if there are any."""
    if not bins:
        return {}, ()
    names = list(bins)

    def summarise(batch: Batch) -> list[Distribution]:
        active = batch.active()
        return [Distribution.of(active.numbers[name], active.weights) for name in names]

    needed = tuple(
        column for column in dataset.coder.columns if column.name in dataset.coder.complete
    )
    coder = replace(dataset.coder, columns=needed).plus(
        Column(name, numeric=True) for name in names
    )
    columns, notes, rough = {}, [], []
    distributions = run(dataset.source, coder.planned(("cuts", *names), summarise, merge_each))
    for (name, wanted), distribution in zip(bins.items(), distributions, strict=True):
        if isinstance(wanted, int):
            cuts = Cuts.equal_count(distribution, wanted)
            rough += [] if distribution.exact else [name]
        else:
            cuts = Cuts.at(wanted, distribution)
        columns[name] = Column(name, cuts=cuts, ordered=True)
        if len(classes := cuts.apply(distribution.values).chosen_labels()) > 1:
            notes.append(Note("binned", {"column": name, "classes": classes}))
    return columns, (*notes, *([Note("binned_roughly", {"columns": rough})] if rough else []))


def too_few_variables(roles: Mapping[str, Role], request: Request) -> FramestatError:
    usable = [name for name, role in roles.items() if role.part == "active"]
    found = f"only {quoted(usable)} is usable" if usable else "none is usable"
    causes = [note.text() for note in role_notes(roles, False) if note.key in FLAWS]
    if texts := [name for name, role in roles.items() if role.reason == "text_numbers"]:
        causes += [Note("text_numbers", {"columns": texts}).text(), f"Pass numeric={texts!r}."]
    if request.columns is None and any(role.reason == "numeric" for role in roles.values()):
        mixed = WayOut("mixed", "df.mca.mixed()")
        causes.append(
            message("For numeric columns use ", mixed, ", or name them to have them cut.")
        )
    if any(role.reason == "all_passive" for role in roles.values()):
        causes.append("Lower min_frequency, or make fewer labels passive.")
    elif request.columns is None:
        example = WayOut("columns", "df.mca(['a', 'b'])")
        causes.append(message("Name the active columns, as in ", example, "."))
    else:
        causes.append("Name more columns.")
    needed = f"an analysis needs at least two variables that vary, and {found}."
    return FramestatError(message(needed, *(message(" ", each) for each in causes)))
