"""The active rows in memory, as codes; of very many rows, a seeded sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isqrt

import numpy as np

from framestat._analysis.sums.tally import DENSE_LIMIT, Tally
from framestat._coding.dataset import Batch, Dataset, changed_data
from framestat._coding.inventory import Inventory
from framestat._errors import check_count
from framestat._frames.answers import Answers, Vocabulary
from framestat._frames.chunk import Chunk
from framestat._support.arrays import Mask, code_type

MOST_SUBSAMPLED_ROWS = 200_000
_FEWEST_DRAWS = 2_000
_MASK_BLOCK = 1 << 20
_STREAM = int.from_bytes(b"framestat")


@dataclass(frozen=True, eq=False)
class Subsample:
    batch: Batch
    """Its codes are positions among the inventory's categories, whatever the library."""
    n_rows: int
    """How many respondents these stand for."""
    rest: Tally | None = None
    """The sums over the rows that are not held, if there are any and they were asked for."""

    @property
    def share(self) -> float:
        return self.batch.n_respondents / self.n_rows

    def merge(self, other: "Subsample") -> "Subsample":
        rest = merge_tallies([self.rest, other.rest])
        return Subsample(stacked([self.batch, other.batch]), self.n_rows + other.n_rows, rest)


def generator(seed: int) -> np.random.Generator:
    """A stream of its own, so that data simulated or sampled with the same seed is unrelated."""
    return np.random.default_rng([check_count("seed", seed, 0), _STREAM])


def is_too_wide(inventory: Inventory) -> bool:
    """Whether there are more items than a Burt table should hold."""
    return len(inventory.active) > DENSE_LIMIT


def subsample_size(inventory: Inventory, n_rows: int) -> int:
    """Of n rows, a resample draws m²/n among the m held, so m must grow as √n in the end."""
    if is_too_wide(inventory):
        return n_rows
    return min(n_rows, max(MOST_SUBSAMPLED_ROWS, isqrt(_FEWEST_DRAWS * n_rows)))


def draw_subsample(
    dataset: Dataset,
    inventory: Inventory,
    n_rows: int,
    random: np.random.Generator,
    *,
    with_rest: bool = False,
    outside_class: bool = False,
    with_design: bool = False,
) -> Subsample:
    """One pass over the `n_rows` active rows of the class, or over those outside it.

    A sample is chosen by position, so it does not depend on how the frame is partitioned.
    Rows whose weights are counts are repeated if that makes few, and else keep their counts.
    """
    dataset, stored = dataset.with_design() if with_design else dataset, inventory.sample.stored
    n_held = min(n_rows, stored.n_rows)
    source, classes, coder = (
        dataset.source,
        dataset.coder.classes,
        replace(dataset.coder, classes=()),
    )
    names, chosen = dataset.coder.names, None
    # Sums over the rows that are not held could not be imputed again.
    is_whole = with_rest and inventory.imputation is not None
    if not is_whole and (share := subsample_size(inventory, n_held) / n_held) < 1:
        flags = np.empty(stored.n_rows, bool)
        for block in np.split(flags, range(_MASK_BLOCK, len(flags), _MASK_BLOCK)):
            block[:] = random.random(len(block)) < share
        source, chosen = source.mask(flags, "the sample")
        names = [*names, chosen]

    def summarise(chunk: Chunk) -> Subsample:
        batch, wanted = coder.read(chunk), np.ones(chunk.n_rows, bool)
        for name in classes:
            wanted &= chunk.flags(name)
        wanted ^= outside_class
        if (shaping := batch.shaping) is not None:
            wanted &= shaping
        if chosen is None:
            return Subsample(in_inventory(batch.select(wanted), inventory), batch.count(wanted))
        sampled = chunk.flags(chosen)
        rest = (
            Tally.of(in_inventory(batch.select(wanted & ~sampled), inventory))
            if with_rest
            else None
        )
        return Subsample(
            in_inventory(batch.select(wanted & sampled), inventory), batch.count(wanted), rest
        )

    subsample = source.reduce(names, summarise, Subsample.merge)
    if subsample.n_rows != n_rows:
        raise changed_data()
    if n_rows <= MOST_SUBSAMPLED_ROWS:
        return replace(subsample, batch=subsample.batch.repeated())
    return subsample


def respondents(rows: Batch, random: np.random.Generator) -> Batch:
    """A row per respondent. Where counts add up to too many for that, a sample of them."""
    if rows.repeats is None or rows.n_respondents <= MOST_SUBSAMPLED_ROWS:
        return rows.repeated()
    shares = rows.repeats / rows.repeats.sum()
    return rows.repeated(random.multinomial(MOST_SUBSAMPLED_ROWS, shares) * 1.0)


def stacked(batches: Sequence[Batch]) -> Batch:
    """Batches of active rows that share their vocabularies, one after the other."""
    first = batches[0]
    weights = [np.ones(b.n_rows) if b.weights is None else b.weights for b in batches]
    cells = [batch.cells for batch in batches if batch.cells is not None]
    return Batch(
        sum(batch.n_rows for batch in batches),
        {
            name: replace(answers, codes=np.concatenate([b.answers[name].codes for b in batches]))
            for name, answers in first.answers.items()
        },
        {name: np.concatenate([b.numbers[name] for b in batches]) for name in first.numbers},
        np.concatenate(weights) if any(b.weights is not None for b in batches) else None,
        counted=all(batch.counted for batch in batches),
        cells=np.concatenate(cells) if cells else None,
        replicates=tuple(map(np.concatenate, zip(*(b.replicates for b in batches), strict=True))),
    )


def merge_tallies(tallies: Sequence[Tally | None]) -> Tally | None:
    total = None
    for tally in tallies:
        if tally is not None:
            total = tally if total is None else total.merge(tally)
    return total


def recoded(answers: Answers, categories: tuple[str, ...]) -> Answers:
    """Active rows' answers as positions among the categories that the fit found in them."""
    vocabulary = Vocabulary(categories)
    codes = answers.recoded(vocabulary)
    if codes.min(initial=0) < 0:
        raise changed_data()
    return Answers(codes.astype(code_type(len(vocabulary))), vocabulary)


def are_categories(inventory: Inventory) -> Mask:
    """Per label of the held rows, variable after variable: all but the gaps that are imputed."""
    places = [at < len(v.categories) for v in inventory.variables for at in range(len(v.labels))]
    return np.array(places, bool)


def in_inventory(batch: Batch, inventory: Inventory) -> Batch:
    answers, numbers = {}, {}
    groups = [inventory.groups.variable] if inventory.groups else []
    for variable in (*inventory.variables, *groups):
        if variable.numeric:
            numbers[variable.name] = batch.numbers[variable.name]
        else:
            answers[variable.name] = recoded(batch.answers[variable.name], variable.labels)
    return replace(batch, answers=answers, numbers=numbers)
