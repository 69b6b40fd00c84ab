import dataclasses
import json
import multiprocessing
import operator
import pickle
import zipfile
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import framestat as fs
from framestat._analysis.sums import tally
from framestat._saving.model.document import FORMAT_VERSION
from tests.fixtures.models import (
    DERIVED_KINDS,
    FOLDER,
    IMPUTED_KINDS,
    KINDS,
    SAMPLED_KINDS,
    expectations,
    model_tables,
    version_of,
)
from tests.support import QUESTIONS, assert_same_table, simulated_survey, to_polars


def assert_same_tables(found, expected):
    found, expected = model_tables(found), model_tables(expected)
    assert list(found) == list(expected)
    for name, table in found.items():
        assert_same_table(table, expected[name], atol=1e-12)


def differences(found, expected, place="fit"):
    if dataclasses.is_dataclass(expected):
        for name in (field.name for field in dataclasses.fields(expected)):
            yield from differences(getattr(found, name, ...), getattr(expected, name), name)
    elif isinstance(expected, Mapping) and list(found) == list(expected):
        yield from differences(list(found.values()), list(expected.values()), place)
    elif isinstance(expected, tuple | list) and len(found) == len(expected):
        for pair in zip(found, expected, strict=True):
            yield from differences(*pair, place)
    elif not np.array_equal(found, expected):
        yield place


@pytest.mark.parametrize("kind", KINDS)
def test_a_saved_model_gives_the_same_tables_and_notes(kind, reloaded):
    result = KINDS[kind]()
    model = reloaded(result)
    assert_same_tables(model, result)
    assert (type(model), repr(model)) == (type(result), repr(result))
    assert (model.notes, model.axis_names) == (result.notes, result.axis_names)
    assert type(model.eigenvalues) is type(result.eigenvalues)


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_of_a_fit_but_its_rows_is_saved(kind, reloaded):
    result = KINDS[kind]()
    fit = dataclasses.replace(result._fit, withheld=None)
    if isinstance(result, fs.Analysis):
        # The base, the fieldwork's flags and what is ready for `supplement` belong to the rows.
        kinds = dataclasses.replace(fit.request.kinds, settled={})
        request = dataclasses.replace(fit.request, kinds=kinds, base=None, spares_filters=False)
        # Of the codebook, a model keeps the part that its own variables need.
        preparer = reloaded(result)._fit.preparer
        assert (preparer is None) == (fit.preparer is None)
        fit = dataclasses.replace(
            fit, dataset=None, fieldwork=None, request=request, preparer=preparer
        )
    else:  # The fit's notes begin with the table's.
        fit = dataclasses.replace(fit, table=dataclasses.replace(fit.table, notes=()))
    assert list(differences(reloaded(result)._fit, fit)) == []


@pytest.mark.parametrize("kind", KINDS)
def test_a_saved_model_rotates_and_flips_as_the_result_does(kind, reloaded):
    result = KINDS[kind]().name_axes({1: ""})
    assert_same_tables(reloaded(result).rotate(3).flip(2), result.rotate(3).flip(2))


@pytest.mark.parametrize("path", sorted(FOLDER.glob("format-*/*.framestat")), ids=lambda p: p.stem)
def test_a_file_of_any_release_gives_the_tables_it_gave_when_saved(path):
    found = expectations(fs.load(path))
    for name, expected in json.loads(path.with_suffix(".json").read_text()).items():
        assert found[name]["index"] == expected["index"]
        table, expected = (
            pd.DataFrame(each["data"], columns=each["columns"], dtype=float)
            for each in (found[name], expected)
        )
        assert_same_table(table[expected.columns], expected)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_has_a_saved_file_of_the_version_that_it_is_written_in(kind, tmp_path):
    KINDS[kind]().save(tmp_path / "model")
    version = version_of(tmp_path / "model")
    later = dict.fromkeys(("questionnaire", *SAMPLED_KINDS), 2)
    later |= dict.fromkeys((*DERIVED_KINDS, *IMPUTED_KINDS), 3) | {"grid": 4}
    assert version == later.get(kind, 1) <= FORMAT_VERSION
    assert (FOLDER / f"format-{version}" / f"{kind}.framestat").exists()


@pytest.mark.parametrize("bins", [3, {"x": [0, 8, 12, 25]}, {"x": [9.5]}])
def test_a_saved_model_cuts_and_places_new_rows_as_the_result_does(bins, survey, reloaded, convert):
    result = fs.mca(survey, ["q2", "q3", "x"], bins=bins).rotate(2)
    newcomers = simulated_survey(50, seed=9, gaps=0.1).assign(x=np.linspace(0, 25, 50))
    found = reloaded(result).transform(convert(newcomers))
    assert_same_table(found, result.transform(convert(newcomers)), atol=1e-12)


def test_a_saved_model_warns_of_unseen_labels(survey, reloaded):
    with pytest.warns(fs.FramestatWarning, match="'new' in 'q1'"):
        reloaded(fs.mca(survey, QUESTIONS)).transform(survey.assign(q1="new"))


@pytest.mark.parametrize(
    "ask",
    [
        lambda model: model.individuals.coordinates,
        lambda model: model.supplementary.individuals.cos2,
        lambda model: model.supplement("group"),
        lambda model: model.within("flag"),
        lambda model: model.stability(),
        lambda model: model.cluster(),
    ],
)
def test_a_saved_model_says_why_it_has_no_individuals(ask, survey, reloaded):
    with pytest.raises(fs.FramestatError, match="a saved model does not hold"):
        ask(reloaded(fs.mca(survey, QUESTIONS)))


@pytest.mark.parametrize("kind", KINDS)
def test_a_saved_model_is_read_as_the_result_is(kind, reloaded):
    result = KINDS[kind]()
    model = reloaded(result)
    assert model.interpret(1).text == result.interpret(1).text
    assert model.summary() == result.summary()


@pytest.mark.parametrize("kind", ["specific", "class", "pcamix", "crosstab"])
def test_a_saved_model_gives_its_report(kind, reloaded, tmp_path):
    model = reloaded(KINDS[kind]()).name_axes({1: "Saved axis"})
    model.report(tmp_path / "report.html")
    assert "Saved axis" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_backend_of_a_saved_model_can_be_chosen(survey, reloaded):
    result = fs.mca(survey, QUESTIONS)
    assert isinstance(reloaded(result, backend="polars").eigenvalues, pl.DataFrame)
    with pytest.raises(fs.FramestatError, match="backend='numpy'"):
        reloaded(result, backend="numpy")


def test_a_file_holds_nothing_per_respondent(tmp_path):
    shapes = []
    for n_rows in (300, 3000):
        survey = simulated_survey(n_rows).rename(index="person-{}".format)
        survey["email"] = [f"address-{row}" for row in range(n_rows)]
        fs.mca(survey, weights=survey["weight"].to_numpy()).save(tmp_path / "model")
        content = (tmp_path / "model").read_bytes()
        assert b"person-" not in content
        assert b"address-" not in content
        with np.load(tmp_path / "model", allow_pickle=False) as members:
            shapes.append({name: np.shape(members[name]) for name in members})
    assert shapes[0] == shapes[1]


@pytest.mark.parametrize(("n_rows", "kept"), [(1, False), (2, False), (3, True)])
def test_one_or_two_supplementary_rows_leave_no_trace(n_rows, kept, survey, tmp_path):
    fs.mca(survey, QUESTIONS, supplementary_rows=survey.index < n_rows).save(tmp_path / "model")
    with zipfile.ZipFile(tmp_path / "model") as archive:
        assert ("supplementary_rows/means.npy" in archive.namelist()) == kept


def test_saving_a_loaded_model_gives_the_same_bytes(tmp_path):
    KINDS["specific"]().save(tmp_path / "first")
    fs.load(tmp_path / "first").save(tmp_path / "second")
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()


def test_a_failed_save_leaves_the_earlier_file_whole(survey, tmp_path):
    result, path = fs.mca(survey, QUESTIONS), tmp_path / "model"
    result.save(path)
    earlier = path.read_bytes()
    with pytest.raises(fs.FramestatError, match="would not open again"):
        result.name_axes({1: "half a pair \ud83d"}).save(path)
    assert path.read_bytes() == earlier
    assert list(tmp_path.iterdir()) == [path]


def test_saving_into_a_missing_folder_names_it(survey, tmp_path):
    with pytest.raises(fs.FramestatError, match="does not exist"):
        fs.mca(survey, QUESTIONS).save(tmp_path / "absent" / "model")


def test_a_fit_of_only_the_leading_axes_is_saved(monkeypatch, reloaded):
    monkeypatch.setattr(tally, "DENSE_LIMIT", 15)
    result = fs.mca(simulated_survey(60), [*QUESTIONS, "x", "y"], bins=8)
    assert not result._fit.spectrum.complete
    assert_same_tables(reloaded(result), result)


def test_empty_and_constant_supplementary_variables_are_saved(survey, reloaded):
    odd = survey.assign(none=np.nan, same=2.5, one="all")
    result = fs.mca(odd, QUESTIONS, supplementary=["none", "same", "one"], numeric=["none"])
    assert_same_tables(reloaded(result), result)


@settings(max_examples=40)
@given(
    seed=st.integers(0, 10**6),
    n_rows=st.integers(6, 40),
    method=st.sampled_from([fs.mca, fs.mixed]),
    missing=st.sampled_from(["passive", "category"]),
    scale=st.sampled_from([1e-90, 1.0, 1e90]),
    rotation=st.sampled_from([None, "varimax", "quartimin"]),
    in_class=st.booleans(),
    label=st.text(st.characters(codec="utf-8"), max_size=5),
)
@pytest.mark.filterwarnings("ignore::framestat.FramestatWarning")
def test_any_fit_survives_saving(
    tmp_path_factory, seed, n_rows, method, missing, scale, rotation, in_class, label
):
    survey = simulated_survey(n_rows, seed, gaps=0.15).replace({"a": label})
    survey[["x", "y", "weight"]] *= scale
    options = {"missing": missing, "weights": "weight", "supplementary": ["group", "y"]}
    result = method(survey, [*QUESTIONS, "x"], **options)
    result = result.within(survey.index >= n_rows // 3) if in_class else result
    result = result.rotate(3, rotation) if rotation else result
    path = tmp_path_factory.getbasetemp() / "any.framestat"
    result.save(path)
    expected = dataclasses.replace(result._fit, dataset=None)
    assert list(differences(fs.load(path)._fit, expected)) == []


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_can_be_pickled(kind, reloaded):
    result = KINDS[kind]()
    assert_same_tables(pickle.loads(pickle.dumps(result)), result)
    assert_same_tables(pickle.loads(pickle.dumps(reloaded(result))), result)


@pytest.mark.parametrize("source", ["pandas", "polars", "lazy", "scanned", "dask"])
def test_a_pickled_result_keeps_its_individuals(source, survey, tmp_path):
    to_polars(survey).write_parquet(tmp_path / "survey.parquet")
    frame = {
        "pandas": lambda: survey,
        "polars": lambda: to_polars(survey),
        "lazy": lambda: to_polars(survey).lazy(),
        "scanned": lambda: pl.scan_parquet(tmp_path / "survey.parquet"),
        "dask": lambda: pytest.importorskip("dask.dataframe").from_pandas(survey, npartitions=2),
    }[source]()
    result = fs.mca(frame, QUESTIONS, weights="weight").rotate(2)
    expected = result.individuals.coordinates
    assert_same_table(pickle.loads(pickle.dumps(result)).individuals.coordinates, expected)


def test_results_travel_to_another_process_and_back(survey):
    frames = [survey, to_polars(survey), to_polars(survey).lazy()]
    results = [fs.mca(frame, QUESTIONS) for frame in frames]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        returned = list(pool.map(operator.methodcaller("supplement", "group"), results))
    for found, result in zip(returned, results, strict=True):
        assert_same_tables(found, result.supplement("group"))
