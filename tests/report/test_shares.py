"""The first page's words and percentages, checked against the respondents' own rows."""

import re

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from framestat._interpretation.findings.finding import find
from framestat._interpretation.prose.sentences import Prose
from framestat._text.wording import wording

AGREE = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
N_ROWS = 1_200


def prose_of(result, language="en"):
    return Prose(find(result._fit), wording(language))


def lines_of(prose):
    return prose.pole_lists(prose.findings.axes[0], 12, prose.shares)


def percents(text):
    return [int(each) for each in re.findall(r"(\d+)%", text)]


def share(chosen, among, weights=None):
    return round(
        100 * np.average(chosen[among], weights=None if weights is None else weights[among])
    )


def steps(random, trait, labels=AGREE):
    values = trait + 0.7 * random.normal(size=len(trait))
    return np.array(labels, object)[values.argsort().argsort() * len(labels) // len(values)]


@pytest.fixture(scope="module")
def plots(tmp_path_factory):
    random = np.random.default_rng(0)
    trait = random.normal(size=N_ROWS)
    columns = {
        f"Q1. Who lives with you? (tick all that apply) [{box}]": np.where(
            sign * trait + random.normal(size=N_ROWS) > 0, box, None
        )
        for box, sign in {"No children": -1, "A partner": 1, "A parent": 1}.items()
    }
    for item in ("The paths are safe", "The taps work", "The sheds are dry"):
        columns[f"Q2. How far do you agree? [{item}]"] = steps(random, trait)
    path = tmp_path_factory.mktemp("plots") / "plot_holders.csv"
    pd.DataFrame(columns).to_csv(path, index=False)
    return fs.questionnaire(path)


def test_an_answers_shares_are_weighted_and_leave_out_those_who_gave_none():
    random = np.random.default_rng(1)
    trait, weights = random.normal(size=N_ROWS), random.lognormal(0, 0.6, N_ROWS)
    frame = pd.DataFrame({name: steps(random, trait, ["Seldom", "Often"]) for name in "ABC"})
    frame = frame.mask(random.random(frame.shape) < 0.1)
    frame = frame.mask(random.random(frame.shape) < 0.1, "Don't know")
    result = frame.mca(weights=weights, passive="Don't know", n_axes=1)
    is_positive = result.individuals.coordinates["axis_1"].to_numpy() > 0
    for here, pole in zip((~is_positive, is_positive), lines_of(prose_of(result)), strict=True):
        assert len(pole) == 3
        for name, text in pole:
            answered = frame[name].isin(["Seldom", "Often"]).to_numpy()
            chosen = (frame[name] == text.split()[0]).to_numpy()
            assert percents(text) == [share(chosen, answered & x, weights) for x in (here, ~here)]


def test_a_scale_read_as_numbers_names_the_answers_that_it_counts(plots):
    result = plots.mca(plots.questions.index[1], scales="numbers", n_axes=1)
    is_positive = result.individuals.coordinates["axis_1"].to_numpy() > 0
    said = [dict(pole)["The taps work"] for pole in lines_of(prose_of(result))]
    for here, text in zip((~is_positive, is_positive), said, strict=True):
        answers = re.findall("“(.+?)”", text)
        assert answers in (AGREE[:2], AGREE[3:])
        chosen = plots.frame["The taps work"].isin(answers).to_numpy()
        assert percents(text) == [share(chosen, here), share(chosen, ~here)]


def test_a_box_is_named_as_ticked_at_both_poles(plots):
    result = plots.mca(plots.questions.index[0], n_axes=1)
    prose = prose_of(result)
    found = {
        "less often" in subject: percents(text.partition("No children")[2])[:2]
        for pole in lines_of(prose)
        for subject, text in pole
        if "No children" in text
    }
    assert found[True] == found[False][::-1]
    assert found[True][0] < found[True][1]
    assert "not " not in " ".join(result.findings.query("kind == 'poles'")["text"])


def test_the_title_and_the_labels_are_the_surveys_and_are_saved(plots, tmp_path):
    assert list(plots.questions["label"]) == ["Who lives with you?", "How far do you agree?"]
    assert plots.variables.loc["A partner", "label"] == "A partner"
    plots.mca().save(tmp_path / "model")
    prose = prose_of(fs.load(tmp_path / "model"))
    assert prose.title == "Plot holders"
    assert prose.naming.label("A partner").in_full == "Who lives with you? A partner"
    assert prose.shares is None


@pytest.mark.parametrize(
    ("names", "title"),
    [(["Tea", "Jam"], "Tea and Jam"), (["q1", "q2"], "How the answers go together")],
)
def test_a_frame_with_no_title_is_not_called_by_its_method(names, title):
    frame = pd.DataFrame(np.random.default_rng(0).integers(2, size=(50, 2)), columns=names)
    assert prose_of(frame.mca()).title == title


@pytest.fixture(scope="module")
def regions():
    """The north lies on the side of kale, which it grows less often."""
    random = np.random.default_rng(2)
    north, taste = random.random(3_000) < 0.3, random.normal(size=3_000)

    def grown(odds):
        return np.where(random.logistic(size=3_000) < odds, "Yes", "No")

    columns = {name: grown(5 * taste - 4 - 0.5 * north) for name in ("Kale", "Chard")}
    columns |= {name: grown(taste - 1.5 + 2.2 * north) for name in ("Leek", "Pea", "Bean", "Beet")}
    columns["Region"] = np.where(north, "North", "South")
    return pd.DataFrame(columns | {"Gate": random.choice(["East", "West"], 3_000)})


@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_group_is_tied_only_to_an_answer_that_it_gives_more_often(regions, language):
    prose = prose_of(regions.mca(supplementary=["Region", "Gate"], n_axes=1), language)
    assert not re.search("Yes|Kale", prose.contrasts.headline()[0])
    text = (
        prose.contrasts.headline(shares=prose.shares)[0].replace("\u00a0", "").replace("\u202f", "")
    )
    crop, answer, more, less = re.findall(r"[“«](.+?)[”»]", text)[-4:]
    given = (regions[crop] == answer).to_numpy()
    expected = [share(given, (regions["Region"] == group).to_numpy()) for group in (more, less)]
    assert percents(text) == expected
    assert expected[0] > expected[1] + 30


def test_a_test_on_the_axes_says_that_it_is_one(regions):
    rows = regions.mca(supplementary=["Region", "Gate"], n_axes=1).findings
    assert rows.query("kind == 'no_gap'")["text"].item().startswith("On these axes")


def test_no_share_rests_on_fewer_than_thirty_people():
    random = np.random.default_rng(3)
    trait = 3 * random.normal(size=50)
    frame = pd.DataFrame({name: steps(random, trait, ["No", "Yes"]) for name in "ABCD"})
    poles = lines_of(prose_of(frame.mca(n_axes=1)))
    assert all(poles)
    assert not any(percents(text) for pole in poles for _, text in pole)


def test_a_long_grid_that_makes_an_axis_is_named_though_each_item_is_light():
    random = np.random.default_rng(4)
    trait = random.normal(size=600)
    columns = {f"Do you agree? [Worry {k}]": steps(random, 2 * trait) for k in "abc"}
    harm = ["Not at all harmful", "Slightly harmful", "Very harmful", "Extremely harmful"]
    columns |= {
        f"How harmful is it? [Pest {k}]": steps(random, 0.6 * trait, harm) for k in range(24)
    }
    survey = pd.DataFrame(columns).mca.questionnaire()
    weights = {name: 0.3 for name in survey.variables.index if "Pest" in name}
    result = survey.mca(scales="numbers", variable_weights=weights)
    contributions = result.variables.contributions["axis_1"]
    assert contributions[list(weights)].max() < contributions.drop(list(weights)).min()
    assert contributions[list(weights)].sum() > contributions.sum() / 2
    prose = prose_of(result)
    assert "How harmful is it?" in " ".join(prose.poles(prose.findings.axes[0]))
    assert "of 24 items" in lines_of(prose)[1][0].answers
