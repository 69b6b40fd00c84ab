"""A typology of the individuals."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, Unpack

import numpy as np

from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch
from framestat._document.options import Colours, DocumentOptions
from framestat._errors import FramestatError, check_count, check_options, quoted
from framestat._frames.source import RowValues
from framestat._frames.tables import NamedColumns, Table
from framestat._frames.types import ColumnName, Frame, ResultTable
from framestat._inference.clusters.classifiers import Classifier, LikeliestClass
from framestat._inference.clusters.questions import has_enough
from framestat._inference.clusters.recurrence import recurrence, verdict_on
from framestat._inference.clusters.typology import Partition, Recalled
from framestat._results.new_rows import check_none_is_small, predicted, whole_numbers
from framestat._results.stability import category_keys
from framestat._support.arrays import Indices, Matrix, Vector
from framestat._support.files import PathLike
from framestat._support.privacy import parse_min_group
from framestat._text.wording import Language, wording

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from framestat._results.analysis import Analysis
    from framestat._results.brief import Brief
    from framestat._results.typing_tool import TypingTool

_MEASURES = {"ward": ["explained"], "latent": ["bic", "entropy"]}


class Typology:
    """Segments of similar individuals. Made by `result.cluster()`, or by `framestat.load`.

    Clusters count from 1, the largest first. Their test values only rank what sets them apart:
    they ignore unequal weights, and the clusters were made from the active variables.
    """

    def __init__(self, fit: SurveyFit, partition: Partition) -> None:
        self._fit, self._partition = fit, partition

    @property
    def analysis(self) -> "Analysis":
        """The analysis whose axes are its map."""
        from framestat._results.analysis import Analysis

        return Analysis(self._fit)

    @property
    def method(self) -> Literal["ward", "latent"]:
        """As given to `cluster`."""
        return self._partition.method

    @property
    def n_clusters(self) -> int:
        """How many clusters there are."""
        return self._partition.count

    @property
    def names(self) -> dict[int, str]:
        """By number: that given with `name_clusters`, or else its most telling answers."""
        from framestat._interpretation.segment_names import cluster_names, said

        return dict(enumerate(said(cluster_names(self._partition), wording()), 1))

    def name_clusters(self, names: Mapping[int, str]) -> "Typology":
        """The typology with these names, as in `{1: "Classic table"}`. "" takes one back."""
        if not isinstance(names, Mapping):
            raise FramestatError('name_clusters takes a dict, such as {1: "Classic table"}')
        given = dict(self._partition.given_names)
        for number, name in names.items():
            if check_count("a cluster's number", number) > self.n_clusters:
                raise FramestatError(f"no cluster {number}; they are 1 to {self.n_clusters}")
            if not isinstance(name, str):
                raise FramestatError(f"the name of cluster {number} must be text, not {name!r}")
            given[int(number)] = " ".join(name.split())
        given = {number: name for number, name in given.items() if name}
        if twice := {name for name in given.values() if [*given.values()].count(name) > 1}:
            raise FramestatError(f"two clusters would be named {quoted(twice)}; change one name")
        return Typology(self._fit, replace(self._partition, given_names=given))

    @property
    def explained(self) -> float:
        """The share of the shown axes' variance that lies between the clusters."""
        return self._partition.explained

    @property
    def log_likelihood(self) -> float | None:
        """Of latent classes, summed over the rows that have one, with weights whose mean is 1."""
        return self._partition.known.log_likelihood

    @property
    def n_groups(self) -> int | None:
        """How many distinct groups the clusters make: 1 if they are a continuum, cut into parts.

        Where the data cannot tell, it is None for latent classes, and 1 for Ward's clusters.
        """
        return self._partition.known.verdict.n_groups

    @property
    def findings(self) -> ResultTable:
        """The verdict as a row of `Analysis.findings`: "groups", "continuum" or "undecided"."""
        from framestat._interpretation.prose.statements import typology_statement
        from framestat._results.tables.findings import statement_table

        return statement_table([typology_statement(self._partition, wording())], self._fit.library)

    @property
    def notes(self) -> tuple[str, ...]:
        """Every choice that was made on your behalf, then the verdict: a sentence each."""
        return tuple(note.text() for note in self._partition.notes)

    @property
    def labels(self) -> ResultTable:
        """A Series named `cluster`, with an entry for every row of the frame.

        It is null for rows outside the cloud (supplementary, dropped, or not in the class), and
        for those with under half of their answers. A Dask input gives a Dask Series; a LazyFrame
        gives a LazyFrame of `row` and `cluster`. With a `key`, either gives the key and `cluster`.
        """
        partition, sample = self._partition, self._fit.inventory.sample
        classify, stored = partition.classifier, sample.stored

        has_gaps = stored.n_active + stored.n_weightless < stored.n_rows
        has_gaps |= partition.sizes.sum() < sample.n_active
        dataset = self._fit.data("labels")
        if stored.n_weightless and not has_gaps:
            has_gaps = dataset.reduce(lambda batch: bool(np.any(classify(batch) < 0)), max)
        return whole_numbers(
            dataset.map(lambda batch: ({"cluster": _numbers(classify, batch)}, None)), has_gaps
        )

    @property
    def probabilities(self) -> ResultTable | None:
        """Of latent classes: each row's chance of each, as `cluster_1`, `cluster_2`, ...

        It has the rows of `labels`, and is null where that is. For Ward's clusters it is None.
        """
        if not isinstance(classifier := self._partition.classifier, LikeliestClass):
            return None
        return self._fit.data("probabilities").map(
            lambda batch: (_chances(classifier, batch), None)
        )

    def predict(self, frame: PathLike | Frame, *, key: ColumnName | None = None) -> ResultTable:
        """Each new row's cluster, in the form of `labels`: the nearest, or the likeliest class.

        `frame` needs the active columns. It may be a file's path; after a questionnaire, a raw
        export. An unseen label counts as passive, and a row with under half of its answers gets
        no cluster, each with a warning.
        """
        fit = self._fit
        return predicted(fit, fit.inventory, self._partition.classifier, frame, key, "the typology")

    def transform(self, frame: PathLike | Frame, *, key: ColumnName | None = None) -> ResultTable:
        """The coordinates of new rows on its map, as `analysis.transform` gives them."""
        return self.analysis.transform(frame, key=key)

    @property
    def solutions(self) -> ResultTable:
        """What the same method and seed give with 2 to 8 clusters. Key: `n_clusters`.

        Columns: `smallest_share`; `bic` (lower is better) and `entropy` (1 if everyone's class is
        certain), or for Ward `explained`; `starts_agreeing`, of ten; and the mean `jaccard` and
        `lowest_jaccard` of `stability(10)`. A number that the data cannot bear has no row.
        """
        found = self._partition.inquiry("solutions").solutions
        names = ["smallest_share", *_MEASURES[self.method], "starts_agreeing"]
        columns = {
            name: np.array([own[name] for own in found.values()])
            for name in (*names, "jaccard", "lowest_jaccard")
        }
        return Table({"n_clusters": np.array([*found], np.int64)}, columns).to(self._fit.library)

    def stability(self, n_resamples: int = 50, *, seed: int = 0) -> ResultTable:
        """Would another sample give the same segments? They are sought again in each resample.

        Returns a row per `cluster`: `jaccard`, its mean overlap with the closest cluster of a
        resample, and a `verdict`: "stable" from 0.75, "fair" from 0.6, and else "unstable". Under
        a design, whole units are drawn.
        """
        search = self._partition.inquiry("stability").search
        found = recurrence(search, self.n_clusters, n_resamples, seed)
        columns: NamedColumns = {"jaccard": found, "verdict": [verdict_on(x) for x in found]}
        return Table(self._key(np.arange(self.n_clusters)), columns).to(self._fit.library)

    def typing_tool(self, n_questions: int) -> "TypingTool":
        """A rule that gives the segment from so many of the active variables, which it chooses."""
        from framestat._inference.clusters.typing_rule import find_typing
        from framestat._interpretation.segment_names import cluster_names
        from framestat._results.typing_tool import TypingTool

        fit, partition = self._fit, self._partition
        held = partition.inquiry("a typing tool").search.held
        typing = find_typing(held, partition.classifier, n_questions)
        return TypingTool(fit, typing, cluster_names(partition), partition.sizes)

    def brief(self, path: PathLike | None = None, **options: Unpack[DocumentOptions]) -> "Brief":
        """The segments for a reader with no statistics, with a page for each.

        It takes the formats and the options of `Analysis.brief`. The supplementary variables tell
        who is in each segment. Of one that has under `min_group` people, only the size is given.
        """
        from framestat._brief.segments.composition import compose_segments
        from framestat._brief.segments.story import segment_story
        from framestat._results.brief import make_brief

        check_options(options, DocumentOptions.__annotations__)
        fit, partition, fewest = (
            self._fit,
            self._partition,
            parse_min_group(options.get("min_group")),
        )
        return make_brief(
            path, options, lambda _: segment_story(fit, partition, fewest), compose_segments
        )

    def to_excel(
        self,
        path: PathLike,
        *,
        individuals: bool = True,
        language: Language = "en",
        first_row: int = 0,
        min_group: int | None = None,
    ) -> None:
        """Write every table to an .xlsx workbook, with each answer's share of each segment.

        The options are those of `Analysis.to_excel`. `individuals=False` leaves out the sheet of
        each row's segment. Of a cluster of under `min_group` people, only the size is given.
        """
        from framestat._results.tables.typology_workbook import TypologyWorkbook

        first = check_count("first_row", first_row, 0, 1) if individuals else None
        TypologyWorkbook(self, wording(language), parse_min_group(min_group), first).write(path)

    def _placed(self) -> ResultTable:
        """`labels` and `probabilities` in one pass, as a lazy query may reorder its rows."""
        classifier = self._partition.classifier

        def values(batch: Batch) -> RowValues:
            chances = _chances(classifier, batch) if isinstance(classifier, LikeliestClass) else {}
            return {"cluster": _numbers(classifier, batch), **chances}, None

        return self._fit.data("labels").map(values)

    def save(self, path: PathLike, *, min_group: int | None = None) -> None:
        """Write it with its analysis, and without any respondent's data, for `framestat.load`.

        A model describes each cluster, so it is refused if one has under `min_group` people: 5
        by default.
        """
        from framestat._interpretation.segment_names import own_names
        from framestat._saving.model import save_model

        fit, partition, known = self._fit, self._partition, self._partition.known
        check_none_is_small(partition.sizes, min_group, "a saved model")
        nobody = np.empty((0, fit.axes.count)), np.empty(0, np.intp)
        kept = Recalled(known.verdict, known.log_likelihood, nobody, (*own_names(partition),))
        save_model(fit, path, replace(partition, known=kept))

    @property
    def sizes(self) -> ResultTable:
        """`count` of active rows, and `frequency`, which is weighted. Key: `cluster`."""
        groups = self._partition.groups
        columns = {"count": groups.moments.counts.astype(np.int64), "frequency": groups.frequencies}
        return Table(self._key(np.arange(self.n_clusters)), columns).to(self._fit.library)

    @property
    def mean_points(self) -> ResultTable:
        """Each cluster's centre in the cloud of individuals. Key: `cluster`."""
        fit = self._fit
        centres = self._partition.groups.means(fit.turn) * np.sqrt(fit.spreads)
        return Table.of_axes(self._key(np.arange(self.n_clusters)), centres).to(fit.library)

    @property
    def profiles(self) -> ResultTable:
        """Every category in every cluster, from most over- to most under-represented.

        Keys: `cluster`, `variable`, `category`; passive and supplementary categories included.
        Columns: `frequency` in the cluster; `overall_frequency`; `share_of_category`, the part
        of those who chose it that is in the cluster; and `test_value`, notable beyond ±2.
        """
        found = self._partition.profiles.categories
        clusters, at = _ranked(found.test_values)
        keys = {**self._key(clusters), **category_keys([found.keys[each] for each in at])}
        columns = {
            "frequency": found.frequencies[clusters, at],
            "overall_frequency": found.overall[at],
            "share_of_category": found.captured[clusters, at],
            "test_value": found.test_values[clusters, at],
        }
        return Table(keys, columns).to(self._fit.library)

    @property
    def numeric_profiles(self) -> ResultTable:
        """The numeric variables, active or supplementary. Keys: `cluster`, `variable`.

        Columns: `mean`, `overall_mean` and `test_value`, over the rows that have a value; null
        for a cluster in which none has.
        """
        found = self._partition.profiles.numeric
        clusters, at = _ranked(found.test_values)
        keys = {**self._key(clusters), "variable": [found.names[each] for each in at]}
        columns = {
            "mean": found.means[clusters, at],
            "overall_mean": found.overall[at],
            "test_value": found.test_values[clusters, at],
        }
        return Table(keys, columns).to(self._fit.library)

    @property
    def gains(self) -> ResultTable:
        """Ward's tree, to choose another number of clusters by. Key: `n_clusters`, from 2.

        Columns: the `gain` in explained variance that this many clusters bring over one fewer,
        and the `explained` share before k-means. Good numbers come just before a sharp fall,
        which a continuum has too: see `n_groups`. For latent classes, read `solutions` instead.
        """
        gains = self._partition.gains
        keys = {"n_clusters": np.arange(2, len(gains) + 2, dtype=np.int64)}
        return Table(keys, {"gain": gains, "explained": np.cumsum(gains)}).to(self._fit.library)

    def plot(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        ax: "Axes | None" = None,
        palette: "Colours | None" = None,
        language: Language = "en",
    ) -> "Axes":
        """The cloud of individuals by cluster, with the centres and concentration ellipses.

        A name that was given labels its cluster, and the others' names are in the legend.
        """
        from framestat._plots.drawing.plane import pair_of
        from framestat._plots.drawing.style import Look
        from framestat._plots.typology import draw_typology

        pair = pair_of(self._fit, axes)
        return draw_typology(ax, self._fit, self._partition, pair, Look.of(language, palette))

    def plot_tree(
        self,
        *,
        ax: "Axes | None" = None,
        palette: "Colours | None" = None,
        language: Language = "en",
    ) -> "Axes":
        """The top of Ward's tree, with each split at its `gains` and the cut as a dashed line.

        A branch has the name and size of the cluster that k-means then made of it.
        """
        from framestat._plots.drawing.style import Look
        from framestat._plots.typology import draw_ward_tree

        if self._partition.tree is None:
            raise FramestatError("latent classes are cut from no tree; see their solutions instead")
        return draw_ward_tree(ax, self._partition, Look.of(language, palette), with_names=True)

    @staticmethod
    def _key(clusters: Indices) -> NamedColumns:
        return {"cluster": clusters.astype(np.int64) + 1}

    def __repr__(self) -> str:
        rows = self._partition.sizes.sum()
        is_cut = self._partition.known.verdict.kind == "continuum"
        kind = "latent classes" if self.method == "latent" else "clusters"
        verdict = "; a continuum, cut into parts" * is_cut
        return f"<Typology: {rows:,} rows in {self.n_clusters} {kind}{verdict}>"


def _numbers(classify: Classifier, batch: Batch) -> Vector:
    numbers = classify(batch) + 1.0
    is_placed = (numbers > 0) & (True if batch.individuals is None else batch.individuals)
    return np.where(is_placed, numbers, np.nan)


def _chances(classifier: LikeliestClass, batch: Batch) -> dict[str, Vector]:
    is_placed = has_enough(classifier.questions, batch)
    is_placed &= True if batch.individuals is None else batch.individuals
    chances = np.where(is_placed, classifier.chances(batch)[0], np.nan)
    return {f"cluster_{number}": own for number, own in enumerate(chances, 1)}


def _ranked(test_values: Matrix) -> tuple[Indices, Indices]:
    """The cells of clusters × items, by cluster and then by decreasing test value."""
    order = np.argsort(-test_values.round(8), axis=1, kind="stable")
    return np.repeat(np.arange(len(order)), order.shape[1]), order.ravel()
