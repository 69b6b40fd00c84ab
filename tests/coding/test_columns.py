import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import polars.selectors as cs
import pytest
from numpy.testing import assert_allclose

import framestat as fs
from tests.support import (
    QUESTIONS,
    as_pandas,
    assert_same_result,
    simulated_survey,
    to_polars,
    values,
)


def labels(column, convert=lambda frame: frame, **options):
    """The categories that a column gets, beside a plain one."""
    frame = type(column.to_frame())(
        {"v": column, "other": (["a", "b"] * len(column))[: len(column)]}
    )
    burt = convert(frame).mca.code(["v", "other"], **options).burt()
    return [label for name, label in as_pandas(burt).index if name == "v"]


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (pd.Series([10, 2, 1, 2]), ["1", "2", "10"]),
        (pd.Series([-1, -10, 99, 2]), ["-10", "-1", "2", "99"]),
        (pd.Series([1.0, 2.0, np.nan]), ["1", "2", "(missing)"]),
        (pd.Series([1, 3, None], dtype="Int64"), ["1", "3", "(missing)"]),
        (pd.Series([True, False]), ["False", "True"]),
        (pd.Series([True, None, False], dtype="boolean"), ["False", "True", "(missing)"]),
        (pd.Series([True, None, False], dtype=object), ["False", "True", "(missing)"]),
        (pd.Series([" a", "a ", "", " \t", None, "b"]), ["a", "b", "(missing)"]),
        (pd.Series(["NA", "None", "nan"]), ["NA", "nan", "None"]),
        (pd.Series(["item 10", "item 2", "Item 3"]), ["item 2", "Item 3", "item 10"]),
        (pd.Series(pd.Categorical(["hi", "lo"], ["lo", "unused", "hi"])), ["lo", "hi"]),
    ],
)
def test_labels_are_trimmed_text_in_a_natural_or_declared_order(column, expected, convert):
    assert labels(column, convert) == expected


def test_every_storage_of_an_answer_gives_one_label():
    assert labels(pd.Series([1, "1", 1.0, 2, pd.NA, np.nan], dtype=object)) == [
        "1",
        "2",
        "(missing)",
    ]
    assert labels(pd.Series([Decimal(1), Decimal("2.0")])) == ["1", "2"]
    assert labels(pd.Series(pd.Categorical([2.0, 1.0]))) == ["1", "2"]
    assert labels(pl.Series([1.0, float("nan"), None, 2.0])) == ["1", "2", "(missing)"]
    assert labels(pl.Series(["b", None, "a"], dtype=pl.Categorical)) == ["a", "b", "(missing)"]
    assert labels(pl.Series([3, 200, None], dtype=pl.UInt16)) == ["3", "200", "(missing)"]


def test_blank_text_among_numbers_is_a_gap(survey):
    blank = survey.assign(x=survey.x.astype(object).mask(survey.index % 9 == 0, " "))
    gap = survey.assign(x=survey.x.mask(survey.index % 9 == 0))
    assert_same_result(blank.mca(), gap.mca())


def test_an_ordered_arrow_dictionary_keeps_its_order():
    arrow = pytest.importorskip("pyarrow")
    levels = arrow.DictionaryArray.from_arrays([2, 0, 1, 0], ["low", "mid", "high"], ordered=True)
    assert labels(pd.Series(pd.arrays.ArrowExtensionArray(levels))) == ["low", "mid", "high"]


def test_forced_categories_keep_their_exact_values(convert):
    forced = {"categorical": ["v"]}
    assert labels(pd.Series([0.1, 2.5], dtype="float32"), convert, **forced) == ["0.1", "2.5"]
    assert labels(pd.Series([2**60, 2**60 + 1]), convert, **forced) == [str(2**60), str(2**60 + 1)]
    days = pd.Series(pd.to_datetime(["2024-02-01", "2024-01-01"]))
    assert labels(days, convert, **forced) == ["2024-01-01", "2024-02-01"]


@pytest.mark.parametrize("dtype", [pl.String, pl.Categorical])
@pytest.mark.parametrize("gap", [None, "x"])
def test_an_answer_that_first_appears_late_is_not_lost(dtype, gap):
    column = pl.Series(["x", "y"] * 3_000 + ["late", gap], dtype=dtype)
    assert labels(column) == ["late", "x", "y"] + ([] if gap else ["(missing)"])


@pytest.mark.parametrize("picks", [[0, 1, 2], [254, 255, 256, 257], [3, 299, 40], [5, None, 6]])
def test_a_categorical_is_read_wherever_its_codes_lie_in_the_shared_pool(picks):
    pool = pl.Series([f"pooled {number}" for number in range(300)], dtype=pl.Categorical)
    column = pool.gather(pl.Series([*picks, *picks, picks[0], picks[0]]))
    frame = pl.DataFrame({"v": column, "other": ["a", "b"] * (len(column) // 2)})
    found, expected = (f.mca.code(["v", "other"]).burt() for f in (frame, frame.cast(pl.String)))
    assert found.equals(expected)


@pytest.mark.parametrize("dtype", [object, "string[python]"])
def test_equal_texts_are_one_answer_whether_or_not_they_are_one_object(dtype):
    texts = ["no", "yes", None] * 1_000 + ["".join(["y", "es"]), "late"]
    frame = pd.DataFrame({"v": pd.Series(texts, dtype=dtype), "other": ["a", "b"] * 1_501})
    counts = frame[::-1].mca.code().burt().loc["v"].max(axis=1)
    assert counts.to_dict() == {"late": 1, "no": 1_000, "yes": 1_001, "(missing)": 1_000}


def test_without_columns_each_gets_its_role_and_a_note(convert):
    frame = simulated_survey(300)
    n = len(frame)
    frame = frame.assign(
        code=np.arange(n) % 4,
        row=np.random.default_rng(0).permutation(n) + 1000,
        RespondentID=np.arange(n) * 7,
        token=[f"R_{row}" for row in range(n)],
        comment=[f"my remark {row}" if row % 10 == 0 else None for row in range(n)],
        when=pd.date_range("2024-01-01", periods=n),
        day=["2024-01-01", "2024-01-02"] * (n // 2),
        wave="first",
        blank=np.nan,
        ticked=["yes", None, None] * (n // 3),
    )
    coding = convert(frame).mca.code(weights="weight", supplementary=["group"])
    summary = as_pandas(coding.summary)
    assert list(summary.index[summary.role == "active"]) == [*QUESTIONS, "code", "ticked"]
    assert list(summary.index[summary.role == "supplementary"]) == ["x", "y", "group"]
    assert summary.role["weight"] == "weights"
    for sentence in (
        "identifiers: row, RespondentID and token",
        "too many different answers: comment",
        "dates or times: when and day",
        "constant: wave",
        "empty: blank",
        "supplementary: x and y",
    ):
        assert any(sentence in note for note in coding.notes), sentence


def test_a_long_identifier_is_recognised_from_its_first_rows():
    frame = pl.DataFrame(
        {"key": pl.int_range(50_000, eager=True).cast(pl.String), "a": ["x", "y"] * 25_000}
    )
    result = frame.with_columns(b=pl.col("a").shuffle(0)).mca()
    assert "identifier: key" in " ".join(result.notes)


def test_a_named_identifier_is_analysed_with_a_warning(survey):
    survey["token"] = [f"R_{row}" for row in range(len(survey))]
    with pytest.warns(fs.FramestatWarning, match="answer of its own in token"):
        survey.mca(["q1", "q2", "token"])


def test_thirteen_whole_numbers_are_numeric_and_twelve_are_codes(survey):
    frame = survey[QUESTIONS].assign(twelve=np.arange(400) % 12, thirteen=np.arange(400) % 13)
    assert list(frame.mca.code().summary.role[-2:]) == ["active", "supplementary"]


def test_labels_that_differ_only_in_case_stay_apart_with_a_note():
    frame = pd.DataFrame({"a": ["Yes", "yes", "No", "No"], "b": list("uvuv")})
    assert "“Yes” and “yes”" in " ".join(frame.mca().notes)
    assert len(frame.mca().categories.summary.loc["a"]) == 3


def test_names_and_labels_may_be_anything(survey, convert):
    names = ["a.b", "a b", "a_b", "^a.*$", "*", "row"]
    odd = survey[QUESTIONS].set_axis(names, axis=1).replace({"a": "a.b_c d", "b": "b__1"})
    expected = survey.mca(QUESTIONS)
    for frame in (convert(odd), to_polars(odd).lazy()):
        result = frame.mca()
        assert list(as_pandas(result.variables.eta2).index) == names
        assert_allclose(values(result.individuals.coordinates), expected.individuals.coordinates)


@pytest.mark.parametrize("names", [range(6), [(side, n) for side in "ab" for n in (1, 2, 3)]])
def test_column_names_need_not_be_strings(survey, names):
    frame = survey[QUESTIONS].set_axis(pd.Index(names), axis=1)
    result = frame.mca(list(names)[:5], supplementary=names[5], passive={names[3]: ["a"]})
    assert list(result.variables.eta2.index) == [str(name) for name in names][:5]
    assert_allclose(result.transform(frame), result.individuals.coordinates)


def test_individuals_keep_a_duplicated_or_multi_level_index(survey):
    for frame in (survey.set_index("group"), survey.set_index(["group", "x"])):
        result = frame.mca(QUESTIONS, weights=frame.weight)
        assert result.individuals.coordinates.index.equals(frame.index)
        assert_same_result(result, survey.mca(QUESTIONS, weights="weight"))


def test_columns_may_be_a_polars_selector(survey):
    assert_same_result(to_polars(survey).mca(cs.starts_with("q")), survey.mca(QUESTIONS))


def test_an_active_number_is_cut_into_equal_classes(survey, convert):
    coded = as_pandas(convert(survey).mca.code(["q1", "x"]).frame)
    assert (pd.factorize(coded.x)[0] == pd.factorize(pd.qcut(survey.x, 4))[0]).all()
    summary = as_pandas(convert(survey).mca(["q1", "x"], bins=5).categories.summary)
    assert list(summary.loc["x", "count"]) == [80] * 5


@pytest.mark.parametrize(
    ("edges", "expected"),
    [
        ([10, 20], ["≤ 10", "(10, 20]", "> 20"]),
        ([0, 10, 30], ["[0, 10]", "(10, 30]"]),
        ([-np.inf, 0, np.inf], ["≤ 0", "> 0"]),
    ],
)
def test_edges_may_be_inner_ones_or_span_the_values(edges, expected):
    assert labels(pd.Series([0, 5, 10, 15, 30]), bins={"v": edges}) == expected


def test_heavy_ties_leave_fewer_classes_rather_than_one():
    assert labels(pd.Series([0.5, 1.5] + [9.5] * 30)) == ["≤ 2", "> 2"]


def test_naming_a_column_in_bins_makes_it_active(survey):
    assert "x" in survey[[*QUESTIONS, "x"]].mca(bins={"x": 3}).variables.eta2.index


def test_the_burt_table_is_the_indicators_cross_product(convert):
    frame = simulated_survey(gaps=0.05)
    coding = convert(frame).mca.code(QUESTIONS, weights="weight")
    indicator = values(coding.indicator())
    assert (indicator.sum(axis=1) == 6).all()
    assert_allclose(values(coding.burt()), indicator.T * frame.weight.to_numpy() @ indicator)
    assert values(coding.indicator(passive=False)).shape[1] == indicator.shape[1] - 6
    assert (as_pandas(coding.frame).q2 == frame.q2.fillna("(missing)")).all()


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda f: f[:0], {}, "no rows"),
        (lambda f: f[:1], {}, "only one row"),
        (lambda f: f[["q1", "x"]], {"columns": None}, "at least two variables.*only 'q1'.*mixed"),
        (lambda f: f.assign(q2="same"), {"columns": ["q1", "q2"]}, "constant: q2"),
        (None, {"columns": ["q1", "gruop"]}, "no column 'gruop'; did you mean 'group'"),
        (None, {"columns": ["q1", "q2", "q1"]}, "'q1' is duplicated"),
        (None, {"supplementary": ["q2"]}, "'q2' cannot be both"),
        (None, {"passive": ["A"]}, "'A' matches no category.*did you mean 'a'"),
        (None, {"passive": {"q1": ["e"]}}, "'e' matches no category of 'q1'"),
        (None, {"passive": {"group": ["low"]}}, "no active categorical"),
        (None, {"weights": -np.ones(400)}, "not negative.*holds -1"),
        (None, {"weights": np.full(400, np.nan)}, "missing value"),
        (None, {"weights": np.full(400, np.inf)}, "finite"),
        (None, {"weights": np.zeros(400)}, "all zero"),
        (None, {"columns": None, "weights": np.zeros(400)}, "all zero"),
        (None, {"weights": "group"}, "must hold numbers, but holds"),
        (None, {"weights": [1, 2]}, "length 2, but the frame has 400 rows"),
        (None, {"supplementary_rows": [True, False]}, "length 2"),
        (None, {"supplementary_rows": np.arange(400)}, "must be Boolean"),
        (None, {"supplementary_rows": np.ones(400, bool)}, "no rows are active"),
        (None, {"missing": "ignore"}, "'passive', 'category', 'drop'"),
        (None, {"supplementary": np.array(["a"] * 400)}, "not their values"),
        (None, {"min_frequency": 0.9}, "Lower min_frequency"),
        (None, {"n_axes": 0}, "n_axes"),
        (None, {"min_frequency": 5}, "such as 0.05"),
        (None, {"bins": {"x": [3, 1]}}, "increasing"),
        (None, {"numeric": ["q1"]}, "'q1' must hold numbers"),
        (None, {"numeric": ["x"], "categorical": ["x"]}, "choose one"),
        (None, {"variable_weights": {"q1": 0}}, "positive"),
        (None, {"variable_weights": {"group": 2}}, "not active"),
        (None, {"weigths": "weight"}, "did you mean 'weights'"),
        (lambda f: f.assign(q1=datetime.datetime(2024, 1, 1)), {}, "'q1' holds dates"),
    ],
)
def test_bad_input_names_its_cause(survey, convert, change, options, message):
    frame = convert(change(survey) if change else survey)
    with pytest.raises(fs.FramestatError, match=message):
        frame.mca(**{"columns": QUESTIONS, **options})


def test_a_duplicated_column_matters_only_if_it_is_used(survey):
    frame = pd.concat([survey, survey.x], axis=1)
    assert_same_result(frame.mca(QUESTIONS), survey.mca(QUESTIONS))
    with pytest.raises(fs.FramestatError, match="duplicated column 'x'"):
        frame.mca()


def test_something_that_is_no_frame_is_refused():
    with pytest.raises(fs.FramestatError, match="not ndarray"):
        fs.mca(np.zeros((3, 3)))
