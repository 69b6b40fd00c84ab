"""A raw row is read the same, whichever other rows come with it."""

import numpy as np
import pandas as pd

import framestat as fs

STEPS = np.array(["Never", "Rarely", "Sometimes", "Often"], object)


def split_sample(n=400):
    """A random part of the sample saw neither the question on sport nor the boxes after it."""
    rng = np.random.default_rng(0)
    trait, saw = rng.normal(size=n), rng.random(n) < 0.7

    def scale():
        return STEPS[np.digitize(trait + rng.normal(size=n), [-1, 0, 1])]

    columns = {
        "How often do you read?": scale(),
        "How often do you run?": np.where(saw, scale(), None),
    }
    for name in ("Bike", "Skis", "Boat"):
        is_ticked = saw & (trait + rng.normal(size=n) > 0.3)
        columns[f"What do you own? - {name}"] = np.where(is_ticked, name, None)
    return pd.DataFrame(
        columns | {f"How often do you {verb}?": scale() for verb in ("cook", "sing")}
    )


def test_a_few_rows_are_placed_as_they_are_among_all(tmp_path):
    export = split_sample()
    result = fs.questionnaire(export).mca("*")
    result.save(tmp_path / "model.framestat")
    expected = result.transform(export).iloc[:12]
    assert export.iloc[:12, 1].isna().any()
    for model in (result, fs.load(tmp_path / "model.framestat")):
        pd.testing.assert_frame_equal(model.transform(export.iloc[:12]), expected)


def test_a_box_that_nobody_ticked_is_read_the_same_from_its_codebook(tmp_path):
    rng = np.random.default_rng(1)
    boxes = pd.DataFrame(rng.integers(2, size=(200, 4)) * [1.0, 1, 1, 0]).add_prefix("pets_")
    export = boxes.iloc[10:].reindex(range(200)).join(split_sample(200))
    survey = fs.questionnaire(export)
    survey.save(tmp_path / "codebook.toml")
    again = fs.questionnaire(export, codebook=tmp_path / "codebook.toml")
    pd.testing.assert_frame_equal(again.frame, survey.frame)


def test_a_box_that_shuts_the_others_does_so_in_one_row_too():
    rng = np.random.default_rng(2)
    names = [f"Who came with you? [{name}]" for name in ("Nobody", "Partner", "Family", "Friends")]
    boxes = pd.DataFrame(rng.choice(["Yes", "No"], (400, 4)), columns=names)
    boxes.loc[boxes[names[0]] == "Yes", names[1:]] = None
    export = boxes.join(split_sample())
    result = fs.questionnaire(export).mca("*")
    row = export[export[names[0]] == "Yes"].iloc[:1]
    pd.testing.assert_frame_equal(result.transform(row), result.transform(export).loc[row.index])
