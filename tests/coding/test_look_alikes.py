"""Inputs that look like something else give the right result, or a warning with the way to it."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from framestat.sklearn import MCA

N = 400


@pytest.fixture
def random():
    return np.random.default_rng(0)


@pytest.fixture
def answers(random):
    return pd.DataFrame({name: random.choice(["lo", "mid_a", "hi"], N) for name in "abc"})


ENCODINGS = {
    "get_dummies": pd.get_dummies,
    "first dropped": lambda frame: pd.get_dummies(frame, drop_first=True, dtype=int),
    "with gaps": lambda frame: pd.get_dummies(frame.mask(frame.index.to_series() < 9, axis=0)),
    "to_dummies": lambda frame: pl.DataFrame(frame.to_dict("list")).to_dummies().lazy(),
    "indicator": lambda frame: frame.mca.code().indicator(),
    "nameless": lambda frame: pd.DataFrame(pd.get_dummies(frame).to_numpy(float)),
    "scattered": lambda frame: pd.get_dummies(frame.replace("mid_a", "mid")).iloc[
        :, [0, 3, 6, 1, 4, 7, 2, 5, 8]
    ],
    "wide": lambda frame: pd.get_dummies(frame[:17]),
}


@pytest.mark.parametrize("method", [fs.mca, fs.mixed])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_dummies_give_a_warning_and_a_note(answers, encoding, method):
    with pytest.warns(fs.FramestatWarning, match="there are 3 such sets.*from_dummies"):
        result = method(ENCODINGS[encoding](answers))
    assert any("dummies of one variable" in note for note in result.notes)


def test_tick_boxes_with_none_of_these_are_no_dummies(random):
    ticks = pd.DataFrame(random.random((N, 4)) < 0.3).add_prefix("tool_")
    result = ticks.assign(tool_none=~ticks.any(axis=1)).mca()
    assert not any("dummies" in note for note in result.notes)


def test_many_codes_are_not_cut_in_silence(answers, random):
    frame = answers.assign(region=random.integers(0, 20, N) * 1.0, age=random.integers(18, 80, N))
    with pytest.warns(fs.FramestatWarning, match=r"pass categorical=\['region'\]"):
        MCA().fit(frame)
    assert (
        len(MCA(categorical=["region"]).fit(frame).analysis_.categories.summary.loc["region"]) == 20
    )
    assert len(MCA(numeric=["region"]).fit(frame).analysis_.categories.summary.loc["region"]) == 4


@pytest.mark.parametrize("fitted", [bool, int])
@pytest.mark.parametrize("returned", [bool, int, float, str])
def test_booleans_and_their_numbers_are_the_same_answers(answers, random, fitted, returned):
    flags = pd.Series(random.random(N) < 0.4)
    result = answers.assign(flag=flags.astype(fitted)).mca()
    placed = result.transform(answers.assign(flag=flags.astype(returned)))
    pd.testing.assert_frame_equal(placed, result.individuals.coordinates)


def test_a_measurement_stored_as_text_is_named_as_such(answers, random):
    frame = answers.assign(height=random.normal(170, 9, N).round(2))
    texts = frame.astype(str).assign(serial=[str(number) for number in range(N)])
    with pytest.warns(fs.FramestatWarning, match=r"stored as text: height.*numeric=\['height'\]"):
        assert "Left out as an identifier: serial." in texts.mca.mixed().notes
    expected = frame.mca.mixed().eigenvalues
    pd.testing.assert_frame_equal(texts.mca.mixed(numeric=["height"]).eigenvalues, expected)
    with pytest.warns(fs.FramestatWarning, match="each value is a category"):
        answers.assign(age=random.integers(18, 80, N).astype(str)).mca()


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%Y/%m/%d", "%d-%m-%Y", "%d %b %Y", "%B %d, %Y"])
def test_a_few_dates_stored_as_text_are_no_answers(answers, random, form):
    days = pd.date_range("2024-03-01", periods=5).strftime(form)
    assert (
        "Left out as dates or times: day." in answers.assign(day=random.choice(days, N)).mca().notes
    )


@pytest.mark.parametrize("spelling", ["Don’t know", "Don`t\xa0know"])
def test_a_passive_label_matches_in_any_typography(answers, spelling):
    plain = answers.replace("lo", "Don't know")
    mixed = plain.assign(b=plain["b"].replace("Don't know", spelling))
    expected = plain.mca(passive=["Don't know"]).eigenvalues
    pd.testing.assert_frame_equal(mixed.mca(passive=["Don't know"]).eigenvalues, expected)
    pd.testing.assert_frame_equal(plain.mca(passive=[spelling]).eigenvalues, expected)


def test_a_passive_label_in_another_letter_case_gives_a_warning(answers):
    with pytest.warns(fs.FramestatWarning, match="LO.*Add those spellings"):
        answers.assign(b=answers["b"].str.upper()).mca(passive=["lo"])


def test_a_handful_of_rows_gets_no_cluster_per_row(answers):
    assert all(answers[at : at + 12].mca().cluster().n_clusters == 2 for at in range(0, 120, 12))
    with pytest.warns(fs.FramestatWarning, match="6 rows are too few"):
        assert answers[:6].mca().cluster().n_clusters == 2


def test_the_transformer_matches_names_that_are_numbers(answers):
    frame = answers.set_axis([10, 20, 30], axis=1)
    model = MCA().fit(frame)
    np.testing.assert_array_equal(model.transform(frame[[30, 10, 20]]), model.transform(frame))
    np.testing.assert_array_equal(model.transform(frame.to_numpy()), model.transform(frame))
    with pytest.raises(fs.FramestatError, match="not those of the fit"):
        model.transform(frame.set_axis([10, 20, 40], axis=1))


def test_polars_categories_may_have_a_name(answers):
    plain = pl.DataFrame(answers.to_dict("list"))
    named = plain.cast({"a": pl.Categorical(pl.Categories("answers"))})
    assert named.mca().total_variance == pytest.approx(plain.mca().total_variance)
    assert len(named.mca().variables.eta2) == 3


def test_arrows_lists_of_one_length_are_nested_too(answers):
    arrow = pytest.importorskip("pyarrow")
    pairs = pd.Series([[1, 2]] * N, dtype=pd.ArrowDtype(arrow.list_(arrow.int64(), 2)))
    assert any("neither answers nor numbers: e" in n for n in answers.assign(e=pairs).mca().notes)


def test_a_word_among_counts_is_located():
    table = pd.DataFrame({"Brand": list("ABC"), "Cheap": ["n/a", "134", "98"], "Safe": [8, 1, 7]})
    for frame in (table, table.set_index("Brand")[["Safe", "Cheap"]]):
        with pytest.raises(fs.FramestatError, match="row 'A', column 'Cheap' is 'n/a'"):
            frame.mca.contingency()
