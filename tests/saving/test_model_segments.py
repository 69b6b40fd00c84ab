import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from tests.fixtures.models import FOLDER, SEGMENT_KINDS, expectations, version_of
from tests.inference.segments import NAMES, as_list, planted

_SCALE = {"a": "Agree", "b": "Neither agree nor disagree", "c": "Disagree", "?": "Don't know"}


@pytest.mark.parametrize("kind", SEGMENT_KINDS)
def test_saved_segments_give_the_same_tables_names_and_verdict(kind, reloaded, tmp_path):
    result = SEGMENT_KINDS[kind]()
    model = reloaded(result)
    assert (type(model), repr(model)) == (type(result), repr(result))
    assert expectations(model) == expectations(result)
    scalars = ("names", "notes", "method", "n_groups", "explained", "log_likelihood")
    for name in (*scalars, "questions", "accuracy"):
        assert getattr(model, name, None) == getattr(result, name, None)
    assert version_of(tmp_path / "model.framestat") == 5
    assert (FOLDER / "format-5" / f"{kind}.framestat").exists()
    model.save(tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == (tmp_path / "model.framestat").read_bytes()


def test_the_fixtures_keep_their_names():
    for kind in ("latent", "typing_tool"):
        assert fs.load(FOLDER / "format-5" / f"{kind}.framestat").names[2] == "Deuxième"


@pytest.mark.parametrize("method", ["ward", "latent"])
def test_saved_segments_hold_nothing_per_respondent(method, tmp_path):
    shapes = []
    for n_rows in (150, 600):
        survey = planted(n_rows).rename(index="person-{}".format)
        segments = fs.mixed(survey, [*NAMES, "income"], n_axes=2).cluster(3, method=method)
        for result in (segments, segments.typing_tool(9)):
            result.save(tmp_path / "model")
            content = (tmp_path / "model").read_bytes()
            assert b"person-" not in content
            assert not any(np.float64(x).tobytes() in content for x in survey["income"].dropna())
            with np.load(tmp_path / "model", allow_pickle=False) as members:
                shapes.append({name: np.shape(members[name]) for name in members})
    assert shapes[:2] == shapes[2:]


@pytest.mark.parametrize(
    "ask",
    [
        lambda model: model.labels,
        lambda model: model.probabilities,
        lambda model: model.solutions,
        lambda model: model.stability(),
        lambda model: model.typing_tool(2),
    ],
)
def test_a_saved_typology_says_why_it_has_no_individuals(ask):
    with pytest.raises(fs.FramestatError, match="a saved model does not hold"):
        ask(fs.load(FOLDER / "format-5" / "latent.framestat"))


def export_of(n_rows, seed):
    """As a platform writes it: a question's text for a name, and non-answers among the answers."""
    survey = planted(n_rows, seed, gaps=0.02, loyalty=0.7)
    things = ("buses", "trains", "taxis", "bikes", "trams", "ferries", "planes", "scooters")
    texts = [f"Q{at}. Do you agree that {x} are good value?" for at, x in enumerate(things, 1)]
    answers = survey[NAMES].replace(_SCALE).set_axis(texts, axis=1)
    comments = [f"typed by number {row} of wave {seed}" for row in range(n_rows)]
    return answers.assign(**{"Respondent ID": 1_000 + survey.index, "Any comments?": comments})


@pytest.fixture(scope="module", params=["ward", "latent"])
def from_export(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("waves")
    export_of(300, 0).to_csv(folder / "first.csv", index=False)
    return fs.questionnaire(folder / "first.csv").mca().cluster(3, method=request.param), folder


@pytest.mark.filterwarnings("ignore:.*no cluster")
def test_a_saved_typology_and_its_analysis_take_a_raw_export(from_export, reloaded, tmp_path):
    segments, folder = from_export
    model, raw = reloaded(segments), export_of(300, 0)
    assert b"typed by" not in (tmp_path / "model.framestat").read_bytes()
    placed = segments.labels.notna().to_numpy()
    raw[raw.columns[::-1]].to_excel(tmp_path / "next.xlsx", index=False)
    for rows in (
        folder / "first.csv",
        tmp_path / "next.xlsx",
        raw,
        pl.read_csv(folder / "first.csv"),
    ):
        found = np.array(as_list(model.predict(rows)))
        assert list(found[placed]) == list(segments.labels[placed])
    expected = segments.analysis.individuals.coordinates
    for saved in (model, reloaded(segments.analysis)):
        found = saved.transform(folder / "first.csv")
        np.testing.assert_allclose(found.loc[expected.index], expected, atol=1e-9)


@pytest.mark.filterwarnings("ignore:.*no cluster")
def test_a_saved_tool_takes_a_raw_export_of_its_own_questions_alone(
    from_export, reloaded, tmp_path
):
    tool, raw = from_export[0].typing_tool(4), export_of(80, 1)
    model, path = reloaded(tool), tmp_path / "screener.csv"
    asked = [text for text in raw.columns[:8] if text.split()[5] in str(tool.questions)]
    assert len(asked) == 4
    raw[asked].to_csv(path, index=False)
    pd.testing.assert_series_equal(model.predict(path), tool.predict(raw))
    raw[asked[1:]].to_csv(path, index=False)
    with pytest.raises(fs.FramestatError, match=f"no column '{asked[0][:-1]}.*1 of the 4"):
        model.predict(path)
    with pytest.raises(fs.FramestatError, match="lack 5 of the 8 questions of the typology"):
        from_export[0].predict(path)
