import numpy as np
import pandas as pd
import pytest

import framestat as fs
from tests.inference.frames import assert_like_pandas, in_other_frames
from tests.inference.segments import NAMES, as_list, planted


@pytest.fixture(scope="module")
def segments():
    return fs.mca(planted(gaps=0), NAMES, weights="weight").cluster(3, method="latent")


def with_noise(survey, count, seed=1):
    noise = np.random.default_rng(seed).choice(list("xyz"), (len(survey), count))
    return pd.concat([survey[NAMES], pd.DataFrame(noise).add_prefix("noise")], axis=1)


def test_it_chooses_questions_that_tell_and_no_copy_of_one_that_it_has():
    survey = with_noise(planted(600, gaps=0), 6)
    found = fs.mca(survey.assign(copy=survey["q0"]), n_axes=2).cluster(3).typing_tool(6)
    assert {*found.questions} <= {*NAMES, "copy"}
    assert not {"q0", "copy"} <= {*found.questions}


def test_the_confusion_holds_the_weighted_segments_and_the_accuracy(segments):
    tool = segments.typing_tool(4)
    table = tool.confusion.to_numpy()
    assert table.sum() == pytest.approx(400)
    np.testing.assert_allclose(table.sum(axis=1) / 400, segments.sizes["frequency"], atol=0.02)
    assert tool.accuracy == pytest.approx(np.trace(table) / 400)
    assert segments.typing_tool(2).accuracy < tool.accuracy < segments.typing_tool(8).accuracy


def test_the_accuracy_is_that_on_fresh_rows_even_where_the_rule_flatters_its_own():
    survey, fresh = (with_noise(planted(n, n, 0, 0.2), 40, n) for n in (200, 4_000))
    segments = fs.mca(survey, n_axes=4).cluster(4)
    tool = segments.typing_tool(12)
    assert (tool.predict(survey) == segments.labels).mean() > tool.accuracy + 0.15
    on_fresh = (tool.predict(fresh) == segments.predict(fresh)).mean()
    assert tool.accuracy == pytest.approx(on_fresh, abs=3 * np.sqrt(0.25 / 200))


def test_numbers_can_be_among_its_questions():
    survey, fresh = planted(600), planted(2_000, seed=1, gaps=0)
    segments = fs.mixed(survey, [*NAMES[:4], "income"]).cluster(3, method="latent")
    tool = segments.typing_tool(3)
    assert "income" in tool.questions
    on_fresh = (tool.predict(fresh[tool.questions]) == segments.predict(fresh)).mean()
    assert on_fresh > 0.85


@in_other_frames
def test_a_tool_is_the_same_in_every_kind_of_frame(other, segments):
    survey, expected = planted(gaps=0), segments.typing_tool(4)
    found = fs.mca(other(survey), NAMES, weights="weight").cluster(3, method="latent")
    found = found.typing_tool(4)
    assert found.questions == expected.questions
    assert_like_pandas(found.confusion, expected.confusion)
    assert as_list(found.predict(other(survey))) == as_list(expected.predict(survey))


def test_it_needs_half_of_its_own_questions_and_no_other(segments):
    tool = segments.typing_tool(4)
    rows = planted(3, seed=1, gaps=0)[tool.questions]
    rows.iloc[0, :3] = rows.iloc[1, :2] = None
    with pytest.warns(fs.FramestatWarning, match="1 of 3 rows gets no cluster"):
        assert list(tool.predict(rows).isna()) == [True, False, False]
    absent = tool.questions[1]
    with pytest.raises(fs.FramestatError, match=f"'{absent}'.*1 of the 4 questions of the typing"):
        tool.predict(rows.drop(columns=absent))


def test_too_many_questions_or_too_few_rows_are_refused(segments):
    with pytest.raises(fs.FramestatError, match="more than the 8 questions"):
        segments.typing_tool(9)
    with pytest.raises(fs.FramestatError, match="n_questions must be"):
        segments.typing_tool(0)
    with pytest.raises(fs.FramestatError, match="takes 30 rows, and there are 25"):
        fs.mca(planted(25, gaps=0), NAMES).cluster(2).typing_tool(2)
