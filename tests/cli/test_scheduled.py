"""Trackers, saved models, `score`, and what trips --fail-on-caution."""

import gzip
import json
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from benchmarks.wave_surveys import simulated_waves, text_of
from framestat._analysis.imputation import imputing
from framestat._cli import batches
from tests.waves.surveys import ASKED, wave

HABITS = "--columns Museums,Reading,Music,Sport --axes 2"


@pytest.fixture
def waves(run):
    found = simulated_waves(0, (400, 400), 9, design="weighted", change={2: 25})
    for name, frame in found.items():
        frame.to_csv(f"{name}.csv", index=False)
    return found


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(batches, "BATCH_BYTES", 20_000)
    monkeypatch.setattr(batches, "BATCH_CELLS", 2_000)
    monkeypatch.setattr(batches, "_OPENING_RECORDS", 30)


def two_header_rows(frame, path):
    texts = pd.DataFrame([frame.attrs["variable_labels"]])
    ids = pd.DataFrame([{name: json.dumps({"ImportId": name}) for name in frame}])
    pd.concat([texts, ids, frame]).to_csv(path, index=False)


def test_a_trackers_brief_comes_from_flags_a_study_or_one_file(run, waves):
    Path("study").mkdir()
    Path("study/s.toml").write_text('[wave]\n2020 = "../2020.csv"\n2021 = "../2021.csv"')
    pd.concat(waves, names=["Year"]).reset_index(0).to_csv("both.csv", index=False)
    expected = str(fs.waves(waves).brief(title="T"))
    assert text_of(2) in expected
    for given in (
        "--wave 2020=2020.csv --wave 2021=2021.csv",
        "--config study/s.toml",
        "both.csv --wave Year",
    ):
        outcome = run(f"brief {given} --title T --fail-on-caution")
        assert (outcome.status, outcome.out.strip()) == (0, expected)


def test_the_matches_are_written_edited_and_given_back(run, waves):
    waves["2021"].rename(columns={text_of(2): "Is it yours?"}).to_csv("2021.csv", index=False)
    files = "--wave 2020=2020.csv --wave 2021=2021.csv"
    assert run(f"brief {files} --fail-on-caution").status == 3
    assert run(f"questions {files} -o matches.csv").status == 0
    table = pd.read_csv("matches.csv").replace({"variable": {"Is it yours?": text_of(2)}})
    table.to_csv("matches.csv", index=False)
    outcome = run(f"brief {files} --matches matches.csv --fail-on-caution")
    assert (outcome.status, "wording was not quite the same" in outcome.out) == (0, True)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("brief --wave a=survey.csv", "one wave"),
        ("brief survey.csv --wave a=survey.csv --wave b=survey.csv", "leave out FILE"),
        ("brief survey.csv --answers codes", "--wave"),
        ("questions --wave a=survey.csv --wave b=b.csv -o survey.csv", "would overwrite"),
        ("score m.framestat survey.csv", "say what to write"),
        ("score m.framestat survey.csv -o survey.csv", "would overwrite"),
        ("score m.framestat survey.csv -o scores.pdf", ".parquet or .csv"),
    ],
)
def test_bad_usage_is_refused(run, line, said):
    outcome = run(line)
    assert (outcome.status, said in outcome.error) == (2, True)


@pytest.mark.parametrize("command", ["summary", "brief"])
@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda frame: frame, ""),
        (lambda frame: frame.drop(columns="weight"), "Lost"),
        (lambda frame: frame.assign(**{text_of(0): None}), "Nobody answered"),
        (lambda frame: frame.assign(weight=frame["weight"][:80]), "320 of the 400 rows"),
        (lambda frame: frame.assign(weight=1), "same for everybody"),
        (lambda frame: frame.assign(psu=frame.index // 10 + 1), "psu|sampled"),
    ],
)
def test_a_doubtful_wave_trips_the_caution(run, waves, command, spoil, said):
    fs.questionnaire("2020.csv").save("codebook.toml")
    spoil(waves["2020"]).to_csv("wave.csv", index=False)
    outcome = run(f"{command} wave.csv --codebook codebook.toml --fail-on-caution")
    cautions = pd.Series([x for x in outcome.err.splitlines() if ": caution: " in x], dtype=str)
    assert (outcome.status, cautions.str.contains(said).any()) == (
        (3, True) if said else (0, False)
    )


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda first, last: first, "the very answers"),
        (lambda first, last: last[:100], "100 respondents, against 400"),
        (
            lambda first, last: last.assign(**{text_of(0): last[text_of(0)][:50]}),
            "far smaller part",
        ),
        (lambda first, last: last[:80].reindex(last.index).assign(weight=last["weight"]), "320 of"),
    ],
)
def test_so_does_a_trackers_last_wave_that_is_not_like_the_others(run, waves, spoil, said):
    sexes = np.resize(["Male", "Female"], 400)
    for name, frame in (("a", waves["2020"]), ("b", spoil(*waves.values()))):
        frame.assign(Gender=sexes[: len(frame)]).to_csv(f"{name}.csv", index=False)
    outcome = run("brief --wave a=a.csv --wave b=b.csv --fail-on-caution")
    assert (outcome.status, said in outcome.err) == (3, True)


def test_so_does_an_imputation_that_did_not_converge(run, survey, monkeypatch):
    survey.mask(np.random.default_rng(0).random(survey.shape) < 0.1).to_csv("gaps.csv", index=False)
    monkeypatch.setattr(imputing, "MOST_ITERATIONS", 1)
    outcome = run(f"summary gaps.csv {HABITS} --missing impute --impute-axes 2 --fail-on-caution")
    assert "caution: The imputation did not converge" in outcome.err


@pytest.mark.parametrize("name", ["wave.csv", "wave.csv.gz", "wave.parquet"])
def test_scores_in_batches_are_the_models_own(run, survey, small_batches, name):
    assert run(f"report survey.csv {HABITS} --typology 3 -o model.framestat").status == 0
    rows = pd.concat([survey] * 3, ignore_index=True).assign(id=range(900), Note='a "b",\nc')
    content = rows.to_csv(index=False).encode()
    Path(name).write_bytes(gzip.compress(content) if "gz" in name else content)
    if "parquet" in name:
        pl.read_csv(content).write_parquet(name)
    assert run(f"score model.framestat {name} -o s.parquet -o s.csv --key id").status == 0
    model, scores = fs.load("model.framestat", backend="pandas"), pl.read_parquet("s.parquet")
    assert scores.columns == ["id", "axis_1", "axis_2", "cluster", "segment"]
    assert scores["id"].to_list() == pl.read_csv("s.csv")["id"].to_list() == [*range(900)]
    np.testing.assert_allclose(scores[:, 1:3], model.transform(rows), atol=1e-12)
    assert scores["segment"].to_list() == model.predict(rows).map(model.names).tolist()


def test_a_raw_wave_is_scored_by_its_questions_texts(run, small_batches):
    first, moved = wave(n_rows=2000), dict(reversed(ASKED.items()))
    second = first.iloc[:, ::-1].set_axis(first.columns, axis=1)
    second.attrs = wave(moved).attrs
    for name, frame in (("first", first), ("second", second)):
        two_header_rows(frame, f"{name}.csv")
    run("report first.csv --prepare -o model.framestat")
    assert run("score model.framestat second.csv -o s.csv --fail-on-caution").status == 0
    expected = fs.questionnaire("first.csv").mca().individuals.coordinates
    scores = pd.read_csv("s.csv", index_col="row")
    np.testing.assert_allclose(scores, expected, atol=1e-12)
    assert scores.index.tolist() == [*range(1, 2001)]


def test_a_fault_late_in_the_file_leaves_the_earlier_scores_and_no_other_file(run, small_batches):
    run(f"report survey.csv {HABITS} -o model.framestat")
    lines = Path("survey.csv").read_text().splitlines()
    Path("wave.csv").write_text("\n".join([*lines, *lines[1:], "cut,off", *lines[1:]]))
    Path("s.csv").write_text("earlier")
    before = set(Path().iterdir())
    outcome = run("score model.framestat wave.csv -o s.csv")
    assert (outcome.status, "'wave.csv': line 602" in outcome.error) == (1, True)
    assert (Path("s.csv").read_text(), set(Path().iterdir())) == ("earlier", before)


@pytest.mark.parametrize(
    ("spoil", "status", "said"),
    [
        (lambda frame: frame.drop(columns="Music"), 1, "lacks 1 of the model's 4"),
        (lambda frame: frame.assign(Music=None), 3, "Nobody answered 'Music'"),
        (lambda frame: frame.assign(Music="Polka"), 3, "has not seen"),
    ],
)
def test_a_wave_that_does_not_fit_the_model_is_not_scored_in_silence(
    run, survey, spoil, status, said
):
    run(f"report survey.csv {HABITS} -o model.framestat")
    spoil(survey).to_csv("wave.csv", index=False)
    outcome = run("score model.framestat wave.csv -o s.csv --fail-on-caution")
    assert (outcome.status, said in outcome.err) == (status, True)


@pytest.mark.parametrize("flags", [HABITS, "--prepare"])
def test_what_one_person_typed_is_counted_and_never_quoted(run, survey, flags):
    run(f"report survey.csv {flags} -o model.framestat")
    typed = survey.astype({"Music": object})
    typed.loc[3, "Music"] = "my own band"
    typed.to_csv("wave.csv", index=False)
    outcome = run("score model.framestat wave.csv -o s.csv --fail-on-caution")
    assert (outcome.status, "In 'Music', 1 of the 300 answers" in outcome.err) == (0, True)
    with pytest.warns(fs.FramestatWarning, match="1 given only once in 'Music'") as warned:
        fs.load("model.framestat").transform(typed)
    assert "band" not in outcome.err + str(warned[0].message)


@pytest.mark.parametrize("method", ["ward", "latent"])
def test_a_saved_typology_gives_a_raw_wave_its_segments(run, method):
    survey = fs.questionnaire(fs.demo_export("first.csv", 300))
    segments = survey.mca().cluster(3, method=method).name_clusters({1: "Keen"})
    segments.save("segments.framestat")
    assert run("score segments.framestat first.csv -o s.parquet").status == 0
    scores = pd.Series(pl.read_parquet("s.parquet")["segment"].to_list())
    expected = segments.labels.dropna().map(segments.names)
    assert scores[expected.index].tolist() == expected.tolist()
    assert "Keen" in set(scores)


def test_ticks_that_the_models_codebook_cannot_read_trip_the_caution(run):
    def ticks(word):
        own = np.random.default_rng(0).random((4, 200)) < 0.5
        tools = zip(["Spade", "Rake", "Hoe", "Fork"], own, strict=True)
        return pd.DataFrame({f"Your tools? [{x}]": np.where(y, word, "No") for x, y in tools})

    ticks("Yes").to_csv("first.csv", index=False)
    ticks("Mine").to_csv("second.csv", index=False)
    run("report first.csv --prepare -o model.framestat")
    outcome = run("score model.framestat second.csv -o s.csv --fail-on-caution")
    assert (outcome.status, "Mine" in outcome.err) == (3, True)
