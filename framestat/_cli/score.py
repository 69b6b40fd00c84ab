"""What `score` does: a saved model's coordinates and segments for each row of a file."""

import argparse
import copy
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from framestat._analysis.individuals import UNSEEN, new_dataset, unseen_labels
from framestat._cli import outputs
from framestat._cli.arguments.parser import SCORING
from framestat._cli.arguments.settings import FILE, READING, STREAM, Settings
from framestat._cli.arguments.study import check_has_file, settings_of
from framestat._cli.arguments.values import UsageError
from framestat._cli.batches import batches_of
from framestat._cli.cautions import MANY_LOST, reading_doubts
from framestat._cli.console import Console
from framestat._cli.survey import Survey
from framestat._errors import FramestatError, collected_warnings, quoted, suggestion
from framestat._frames.opening import open_frame
from framestat._questionnaire.choice.categories import FEWEST_NAMED
from framestat._questionnaire.export.columns import read_export
from framestat._questionnaire.preparing import CodebookPreparer
from framestat._questionnaire.waves.wordings import asked_in, gist, say_the_same
from framestat._reading import file_format
from framestat._results.analysis import Analysis
from framestat._results.correspondence import CorrespondenceAnalysis
from framestat._results.loading import load
from framestat._support.files import replacing, scratch_folder

_SUFFIXES = (".parquet", ".csv")
_ROW = "row"
_UNREAD = ("questionnaire.wave.unread_answers", "questionnaire.wave.not_numbers")
_MANY_UNSEEN = 0.02
"""Of a variable's answers."""
_OWN_COLUMN = re.compile(r"axis_\d+|cluster|segment")


def run(arguments: argparse.Namespace, console: Console, *, owns_process: bool) -> None:
    settings = settings_of(arguments)
    # The study file that made the model says much that the model now holds.
    settings = {key: settings[key] for key in settings.keys() & _keys()}
    check_has_file(settings)
    if not settings.get("output"):
        raise UsageError("say what to write, as in -o scores.parquet")
    paths = outputs.checked_patterns(settings, arguments.config, _SUFFIXES)
    outputs.check_inputs_are_safe(paths, [arguments.model])
    scorer = _Scorer(arguments.model, settings)
    with scratch_folder() as folder, console.progress(1 + len(paths)):
        parts = []
        with console.step(f"scoring {settings['file'].name}"):
            for at, batch in enumerate(batches_of(settings, console, scorer.key)):
                parts.append(folder / f"{at}.parquet")
                scorer.scored(batch).write_parquet(parts[-1])
        warnings, cautions = scorer.verdict()
        for text in warnings:
            console.warn(text)
        for path in paths:
            with console.attempt(), console.step(f"writing {path.name}"):
                _write(scorer.typed(pl.scan_parquet(parts, glob=False)), path)
                console.show(str(path))
    for text in cautions:
        (console.caution if settings.get("fail_on_caution") else console.warn)(text)


def _keys() -> set[str]:
    return {each.key for each in (FILE, STREAM, *READING, *SCORING)}


def _write(scores: pl.LazyFrame, path: Path) -> None:
    with replacing(path) as temporary, temporary.open("wb") as stream:
        (scores.sink_csv if path.suffix.lower() == ".csv" else scores.sink_parquet)(stream)


class _Scorer:
    """It keeps count of what the batches have shown, to judge the file as a whole."""

    def __init__(self, path: Path, settings: Settings) -> None:
        model = load(path, backend="polars")
        if isinstance(model, CorrespondenceAnalysis):
            raise FramestatError(
                f"{str(path)!r} is the model of a table, which places no respondents; save that "
                "of an analysis of their answers"
            )
        self._fit, self._file = model._fit, settings["file"].name
        inventory = self._fit.inventory
        if typing := getattr(model, "_typing", None):
            inventory = typing.rule.inventory(inventory)
        groups = inventory.groups
        self._inventory, self._active = inventory, inventory.names
        self._needed = self._active + (
            [groups.variable.name] if groups and groups.taken_out else []
        )
        # The rows are prepared here, where the file's question texts are known.
        self._model: Any = copy.copy(model)
        bare = replace(self._fit, preparer=None, request=replace(self._fit.request, key=None))
        vars(self._model)["_fit"] = bare
        self._is_key_asked = "key" in settings
        self.key: str | None = settings.get("key", self._fit.request.key)
        self._is_key_whole = True
        self._is_csv = (settings.get("format") or file_format(settings["file"])) == "csv"
        self._answered, self._n_unseen = Counter[str](), Counter[str]()
        self._unseen: dict[str, list[str]] = {}
        self._counts = Counter[str]()
        self._doubts: dict[str, str] = {}

    def scored(self, batch: Survey) -> pl.DataFrame:
        model, keys = self._model, self._keys(batch)
        with collected_warnings() as warned:
            rows = self._prepared(batch)
            found = model.transform(rows).get_columns()[1:] if hasattr(model, "transform") else []
            if not isinstance(model, Analysis):
                clusters = model.predict(rows)
                names = clusters.replace_strict(model.names, default=None, return_dtype=pl.String)
                found += [clusters, names.alias("segment")]
                self._counts["unplaced"] += clusters.null_count()
        given = [~_gaps(rows, name) for name in self._active]
        self._answered.update({n: int(x.sum()) for n, x in zip(self._active, given, strict=True)})
        if hasattr(model, "transform"):
            self._counts["thin"] += int((2 * np.sum(given, axis=0) < len(given)).sum())
        self._counts["rows"] += rows.height
        if any(each.startswith(UNSEEN) for each in warned):
            self._count_unseen(rows)
        # Each batch would give the same warning with figures of its own.
        for text in (x for x in warned if "no cluster" not in x and not x.startswith(UNSEEN)):
            self._doubts.setdefault(text[:30], text)
        self._doubts |= {text: text for text in reading_doubts(batch)}
        return pl.DataFrame([keys, *found])

    def _count_unseen(self, rows: pl.DataFrame) -> None:
        """What only a few gave is never quoted, as they may have typed it."""
        batch = new_dataset(self._inventory, rows).collect()
        for name, counts in unseen_labels(self._inventory, batch).items():
            self._n_unseen[name] += sum(counts.values())
            common = [label for label, count in counts.items() if count >= FEWEST_NAMED]
            self._unseen[name] = self._unseen.get(name) or common

    def _keys(self, batch: Survey) -> pl.Series:
        frame, start = batch.whole, self._counts["rows"] + 1
        assert isinstance(frame, pl.DataFrame)
        if self.key not in frame.columns:
            if self.key is not None and self._is_key_asked:
                raise FramestatError(
                    f"key names no column {self.key!r}; {suggestion(self.key, frame.columns)}"
                )
            self.key = batch.row_labels
        if self.key is None:
            return pl.Series(_ROW, np.arange(start, start + frame.height))
        if _OWN_COLUMN.fullmatch(self.key):
            raise FramestatError(f"the scores have a column {self.key!r} too; choose another key")
        keys = frame.get_column(self.key)
        self._is_key_whole &= keys.dtype == pl.String and keys.cast(pl.Int64, strict=False).cast(
            pl.String
        ).equals(keys)
        self._counts["batches"] += 1
        return keys

    def _prepared(self, batch: Survey) -> pl.DataFrame:
        frame, preparer = batch.whole, self._fit.preparer
        assert isinstance(frame, pl.DataFrame)
        if not frame.height:
            raise FramestatError(f"{self._file!r} has no rows; check the export")
        if not isinstance(preparer, CodebookPreparer):
            self._check_texts(batch)
        elif batch.variable_labels or preparer.is_raw(open_frame(frame), self._needed):
            export = read_export(open_frame(frame), batch.variable_labels, batch.structure)
            frame = (coded := preparer.coded(export)).frame
            rules = (rule for name in self._needed if (rule := coded.codebook.rules.get(name)))
            used = {name for rule in rules for name in (rule.name, rule.question)}
            for note in coded.changes:
                if note.key in _UNREAD and note.values["name"] in used:
                    self._doubts.setdefault(note.values["name"], note.text())
        assert isinstance(frame, pl.DataFrame)
        if absent := [name for name in self._needed if name not in frame.columns]:
            raise FramestatError(
                f"{self._file!r} lacks {len(absent)} of the model's {len(self._needed)} variables, "
                f"or words them otherwise: {quoted(absent, 5)}; check that it is a wave of the "
                "same survey, or make a model without them"
            )
        return pl.DataFrame([frame.get_column(name) for name in self._needed])

    def _check_texts(self, batch: Survey) -> None:
        """A model of plain columns knows them by their names, which a wave may have moved."""
        before, after = self._fit.variable_labels, batch.variable_labels
        moved = [
            name
            for name in self._needed
            if name in before
            and name in after
            and before[name] != after[name]
            and not say_the_same(*(gist(asked_in(each[name], name)) for each in (before, after)))
        ]
        if moved:
            self._doubts["texts"] = (
                f"The texts of {quoted(moved, 5)} are not the model's, so they may be other "
                "questions. A model made with --prepare follows its questions by their texts."
            )

    def typed(self, scores: pl.LazyFrame) -> pl.LazyFrame:
        """A key that was read as text, batch by batch, may prove to be whole numbers."""
        is_whole = self._is_key_whole and self._is_csv and self._counts["batches"] > 1
        return scores.with_columns(pl.nth(0).cast(pl.Int64)) if is_whole else scores

    def verdict(self) -> tuple[list[str], list[str]]:
        """Warnings, and what makes the scores doubtful."""
        counts, cautions = self._counts, list(self._doubts.values())
        if empty := [name for name in self._active if not self._answered[name]]:
            cautions.append(f"Nobody answered {quoted(empty, 5)}, on which the scores rest.")
        few = {
            "thin": "have under half of the model's answers, so their scores lie near the centre",
            "unplaced": "get no segment, as they have too few answers",
        }
        warnings: list[str] = []
        for name, count in self._n_unseen.items():
            such = f", such as {quoted(labels, 3)}" if (labels := self._unseen[name]) else ""
            (cautions if count > _MANY_UNSEEN * self._answered[name] else warnings).append(
                f"In {name!r}, {count:,} of the {self._answered[name]:,} answers count as gaps, as "
                f"the model has not seen them{such}."
            )
        for key, text in few.items():
            is_many = counts[key] > MANY_LOST * counts["rows"]
            said = f"{counts[key]:,} of the {counts['rows']:,} rows {text}."
            (cautions if is_many else warnings).extend([said] * bool(counts[key]))
        return warnings, cautions


def _gaps(rows: pl.DataFrame, name: str) -> np.ndarray:
    column = rows.get_column(name)
    return (column.fill_nan(None) if column.dtype.is_float() else column).is_null().to_numpy()
