"""Calls written for a plain frame still work when it goes through the questionnaire."""

import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import framestat as fs
from framestat._cli import main

PLACES = [f"How often do you go to the {x} on a free afternoon?" for x in ("zoo", "pool", "park")]
CAR, FUEL, COAT = "Do you own a car?", "Which fuel does it use?", "What colour is your coat?"
SEX = "What is your gender?"


def export():
    random, size = np.random.default_rng(0), 400
    trait = random.normal(size=size)

    def answers(*labels):
        steps = np.digitize(trait + random.normal(size=size), [-0.6, 0.6])
        return np.array(labels, object)[steps]

    frame = pd.DataFrame({name: answers("Never", "Sometimes", "Often") for name in PLACES})
    frame[COAT] = random.choice(["Red", "Blue", "Green", "Grey"], size)
    frame[CAR] = random.choice(["Yes", "No"], size)
    frame[FUEL] = np.where(frame[CAR] == "Yes", answers("Petrol", "Diesel", "Electric"), None)
    frame[SEX] = random.choice(["Female", "Male"], size)
    return frame.set_axis(np.arange(size) + 1000)


FRAME = export()
SURVEY = fs.questionnaire(FRAME)
OWN = dict(zip(FRAME, SURVEY.frame, strict=True))
RESULT = SURVEY.mca([*PLACES, COAT], scales="categories")


def test_raw_rows_are_placed_as_the_prepared_ones(tmp_path):
    assert OWN[PLACES[0]] != PLACES[0]
    expected = RESULT.individuals.coordinates
    RESULT.save(tmp_path / "model")
    for result in (RESULT, pickle.loads(pickle.dumps(RESULT)), fs.load(tmp_path / "model")):
        for rows in (FRAME, FRAME.iloc[:3], FRAME[[*PLACES, COAT]], SURVEY.frame):
            pd.testing.assert_frame_equal(result.transform(rows), expected.loc[rows.index])


def test_a_saved_model_lists_no_answer_of_a_question_that_it_lacks(tmp_path):
    RESULT.save(tmp_path / "model")
    with zipfile.ZipFile(tmp_path / "model") as archive:
        content = b"".join(map(archive.read, archive.namelist()))
    assert b"Sometimes" in content
    assert b"Diesel" not in content


def test_a_code_for_no_answer_is_read_though_its_column_keeps_its_name():
    raw = FRAME[PLACES].set_axis(["a", "b", "c"], axis=1)
    raw = raw.assign(hours=np.where(raw.index % 10, raw.index % 37 + 0.5, 999))
    result = fs.questionnaire(raw).revise(non_answers={"hours": [999]}).mca(list(raw))
    pd.testing.assert_frame_equal(result.transform(raw), result.individuals.coordinates)


def test_a_blank_box_is_a_no_though_it_keeps_its_columns_name():
    ticks = (FRAME[PLACES] == "Often").set_axis(["Q1_1", "Q1_2", "Q1_3"], axis=1)
    raw = ticks.where(ticks).astype(float).assign(Q2=FRAME[COAT])
    result = fs.questionnaire(raw).mca()
    assert set(result._fit.inventory.names) <= set(raw)
    pd.testing.assert_frame_equal(result.transform(raw), result.individuals.coordinates)


@pytest.mark.parametrize(
    "call",
    [
        lambda name: RESULT.supplement([name(CAR)]).supplementary.categories.coordinates,
        lambda name: RESULT.compare(name(SEX)),
        lambda name: RESULT.between(name(SEX)).eigenvalues,
        lambda name: RESULT.distances(categories=[(name(COAT), "Red"), name(PLACES[0])]),
    ],
)
def test_a_variable_is_named_by_its_column_too(call):
    pd.testing.assert_frame_equal(call(str), call(OWN.get))


def test_a_figure_takes_columns_and_further_axes():
    ax = RESULT.plot.categories((1, 4), variables=PLACES[:2], ax=Figure().add_subplot())
    assert "4" in ax.get_ylabel()
    assert RESULT.plot.individuals(by=SEX, ax=Figure().add_subplot()).collections


def test_an_axis_that_is_asked_for_is_the_one_that_n_axes_gives():
    more = SURVEY.mca([*PLACES, COAT], scales="categories", n_axes=5)
    assert RESULT._fit.axes.count < 4
    pd.testing.assert_frame_equal(RESULT.interpret(4).categories, more.interpret(4).categories)
    turned = RESULT.flip(1).name_axes({4: "Fourth"}).flip(5)
    pd.testing.assert_frame_equal(
        turned.categories.coordinates, more.flip(1, 5).categories.coordinates
    )
    assert turned._fit.calls[-1].options["n_axes"] == 5


def test_the_users_own_number_of_axes_stands():
    for result in (SURVEY.mca(PLACES, n_axes=2), RESULT.rotate(2)):
        with pytest.raises(fs.FramestatError, match="n_axes asks for more"):
            result.interpret(3)


def test_the_flags_name_columns_and_further_axes(tmp_path, capsys):
    FRAME.to_csv(tmp_path / "wave.csv", index=False)
    said = []
    for answer in ("Often", "Never"):
        flags = ["--orient", f"1={PLACES[0]}: {answer}", "--axis-names", "A,B,Third"]
        assert main(["summary", str(tmp_path / "wave.csv"), *flags]) == 0
        said.append(capsys.readouterr().out)
    assert "Three axes" in said[0]
    assert said[0] != said[1]
