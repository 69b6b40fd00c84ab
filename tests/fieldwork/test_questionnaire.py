"""Exclusions and targets, in every analysis, in a codebook and on the command line."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks.fieldwork_surveys import DURATION
from framestat._cli import main

THIRD_FORMAT = Path(__file__).parents[1] / "fixtures" / "codebook-3.toml"
RAKED = "raked weight"


def test_nobody_is_left_out_and_nothing_is_weighted_unasked(export, tmp_path):
    survey = fs.questionnaire(export.drop(columns="weight"))
    assert survey.flags.any(axis=None)
    assert len(survey.mca().individuals.coordinates) == len(export)
    assert survey.weighting.empty
    assert RAKED not in survey.frame
    survey.save(tmp_path / "codebook.toml")
    assert "\nformat = 1\n" in (tmp_path / "codebook.toml").read_text(encoding="utf-8")


def test_every_analysis_has_the_kept_rows_and_the_raked_weight(export, targets, cleaned):
    flags = fs.questionnaire(export).flags
    pd.testing.assert_frame_equal(cleaned.flags, flags)
    kept = export[~(flags["speeding"] | flags["attention"])]
    expected = kept.mca.rake(targets, weights="weight", trim=2)
    np.testing.assert_allclose(cleaned.frame[RAKED], expected.reindex(export.index, fill_value=0))

    result = cleaned.mca()
    assert result.individuals.coordinates.index.equals(kept.index)
    by_hand = fs.questionnaire(kept.assign(weight=expected)).mca()
    np.testing.assert_allclose(result.eigenvalues["eigenvalue"], by_hand.eigenvalues["eigenvalue"])
    assert f"{flags['speeding'].sum()} who answered far faster" in " ".join(result.notes)
    assert cleaned.tabulate("Gender").totals["share"].max() == pytest.approx(0.6)
    np.testing.assert_allclose(cleaned.brief().weights, expected)

    table = cleaned.weighting
    np.testing.assert_allclose(table["after"], table["target"], atol=1e-10)
    women = kept.loc[kept["Gender"] == "Woman", "weight"].sum() / kept["weight"].sum()
    assert table.loc[("Gender", "Woman"), "before"] == pytest.approx(women)


def test_the_order_of_the_steps_does_not_matter_and_each_can_be_undone(export, targets, cleaned):
    other = (
        fs.questionnaire(export).weight(targets, trim=2).revise(exclude=["attention", "speeding"])
    )
    pd.testing.assert_frame_equal(other.frame, cleaned.frame)
    undone = cleaned.revise(exclude=[]).weight(None)
    assert undone.mca().notes == fs.questionnaire(export).mca().notes


def test_targets_follow_a_merge_and_a_new_name(cleaned):
    revised = cleaned.revise(merged={"Age": {"45+": ["45-59", "60+"]}}, names={"Gender": "Sex"})
    assert revised.weighting.loc[("Age", "45+"), "after"] == pytest.approx(0.55)
    assert revised.weighting.loc[("Sex", "Woman"), "after"] == pytest.approx(0.6)


def test_a_non_answer_keeps_its_weight_unless_it_has_a_target(export):
    gender = export["Gender"].astype(str).where(export.index >= 30, "Prefer not to say")
    survey = fs.questionnaire(export.assign(Gender=gender))
    weights = survey.weight({"Gender": {"Woman": 60, "Man": 40}}).frame[RAKED]
    np.testing.assert_allclose(weights[:30], export["weight"][:30])
    table = survey.weight({"Gender": {"Woman": 59, "Man": 39, "Prefer not to say": 2}}).weighting
    assert table["after"].tolist() == pytest.approx([0.59, 0.39, 0.02])


def test_what_would_give_wrong_weights_or_errors_is_refused(export, targets, cleaned):
    two = fs.questionnaire(export.assign(final_weight=export["weight"] ** 2))
    with pytest.raises(fs.FramestatError, match="it has several"):
        two.revise(roles={"weight": "weight", "final_weight": "weight"}).weight(targets)
    with pytest.raises(fs.FramestatError, match="whose answers are not read"):
        cleaned.weight({"ResponseId": {"a": 1}})
    with pytest.raises(fs.FramestatError, match="did you mean 'speeding'"):
        cleaned.revise(exclude=["speeders"])
    with pytest.raises(fs.FramestatError, match="replicate weights belong"):
        cleaned.mca(replicate_weights=["weight", DURATION], replicate_method="bootstrap")


def test_a_saved_model_places_rows_that_could_not_be_weighted(export, cleaned, tmp_path):
    (result := cleaned.mca()).save(tmp_path / "model.framestat")
    women = export[export["Gender"] == "Woman"]
    placed = fs.load(tmp_path / "model.framestat").transform(women)
    expected = result.individuals.coordinates
    shared = placed.index.intersection(expected.index)
    assert len(placed) == len(women) > len(shared)
    np.testing.assert_allclose(placed.loc[shared], expected.loc[shared], atol=1e-12)


def test_a_codebook_gives_the_same_rows_and_weights_again(export, cleaned, tmp_path):
    cleaned.save(path := tmp_path / "codebook.toml")
    assert "\nformat = 3\n" in path.read_text(encoding="utf-8")
    pd.testing.assert_frame_equal(fs.questionnaire(export, codebook=path).frame, cleaned.frame)
    with pytest.warns(fs.FramestatWarning, match="Nobody is left out for “speeding”"):
        fs.questionnaire(export.drop(columns=DURATION), codebook=path)


def third_format_export():
    rows = np.arange(120)
    return pd.DataFrame(
        {
            "ResponseId": [f"R_{row if row < 117 else row - 117:08d}" for row in rows],
            "Do you cycle?": np.where(rows % 5 < 2, "Yes", "No"),
            "Gender": np.where(rows % 7 < 3, "Woman", "Man"),
            "Age": np.where(rows % 2, "18-44", "45+"),
            "Region": np.where(rows % 3, "North", "South"),
        }
    )


def test_a_codebook_of_the_third_format_opens_whole():
    survey = fs.questionnaire(third_format_export(), codebook=THIRD_FORMAT)
    weights = survey.frame[RAKED]
    assert np.flatnonzero(weights == 0).tolist() == [117, 118, 119]
    assert weights.max() == pytest.approx(1.6)
    assert survey.weighting["after"].tolist() == pytest.approx([0.52, 0.48, 0.25, 0.3, 0.2, 0.25])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('exclude = ["duplicate"]', 'exclude = ["duplicates"]', "did you mean 'duplicate'"),
        ('variables = ["Gender"]', 'variables = ["Gendre"]', "did you mean 'Gender'"),
        ('variables = ["Gender"]', 'variable = "Gender"', "unknown key 'variable'"),
        ('"Woman" = 0.52', '"Woman" = 0.62', "add up to 1.1"),
        ("trim = 1.6", 'trim = "high"', "trim must be a number"),
    ],
)
def test_a_codebook_that_was_badly_edited_is_refused(old, new, message, tmp_path):
    text = THIRD_FORMAT.read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "codebook.toml").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(fs.FramestatError, match=message):
        fs.questionnaire(third_format_export(), codebook=tmp_path / "codebook.toml")


@pytest.fixture
def command(export, cleaned, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    export.to_csv("export.csv", index=False)
    cleaned.weighting.to_csv("targets.csv")

    def run(line):
        status = main(line.split())
        return status, " ".join("".join(capsys.readouterr()).split())

    return run


def test_flags_a_study_file_and_a_codebook_do_the_same(command, cleaned):
    flags = "--exclude speeding,attention --targets targets.csv --trim 2"
    status, said = command(f"questions export.csv {flags} -o codebook.toml")
    assert status == 0
    assert f"The check “attention” flags {cleaned.quality['n']['attention']} " in said
    Path("study.toml").write_text(
        'exclude = ["speeding", "attention"]\ntargets = "targets.csv"\ntrim = 2', encoding="utf-8"
    )
    for name in ("summary", "tabulate", "brief"):
        found = {
            command(f"{name} export.csv {way}")
            for way in (flags, "--config study.toml", "--codebook codebook.toml")
        }
        ((status, said),) = found
        assert status == 0
        assert "who failed a check of attention" in said
        assert "for “Gender” and “Age”" in said
    assert "Left out" not in command("tabulate export.csv --config study.toml --exclude none")[1]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--trim 3", "--trim bounds the weights that --targets gives"),
        ("--targets targets.csv --weights weight", "both give the weight"),
        ("--exclude slow", "some of speeding"),
        ("--targets targets.csv --no-prepare", "needs the questionnaire"),
    ],
)
def test_flags_that_would_be_ignored_are_refused(command, flags, message):
    status, said = command(f"summary export.csv {flags}")
    assert status == 2
    assert message in said


def test_a_table_of_ticks_tells_of_a_raked_weight_once():
    random = np.random.default_rng(0)
    pets = random.choice(["Cat", "Dog", "Fish", "Cat;Dog", "Dog;Fish", "Cat;Fish"], 300)
    regions = random.choice(["North", "South", "West"], 300)
    survey = fs.questionnaire(pd.DataFrame({"Which pets do you keep?": pets, "Region": regions}))
    raked = survey.weight({"Region": {"North": 50, "South": 30, "West": 20}})
    notes = raked.crosstab("Which pets do you keep?", "Region").notes
    (told,) = (each for each in notes if "weighted" in each)
    assert "targets" in told
