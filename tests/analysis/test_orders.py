"""Results that once depended on the order of the columns or of the rows."""

import numpy as np
import pytest

import framestat as fs
from tests.support import QUESTIONS, simulated_survey


@pytest.mark.parametrize("seed", range(3))
def test_cross_validation_hides_the_same_answers_whatever_the_columns_order_and_names(
    seed, monkeypatch
):
    from framestat._analysis.imputation import imputing

    samples = []

    def recorded(layout, rows, answered):
        samples.append(np.vstack([rows.chosen, rows.values, answered]))
        return 1

    monkeypatch.setattr(imputing, "choose_axes", recorded)
    frame = simulated_survey(200, gaps=0.15)[[*QUESTIONS, "x"]]
    shuffled = frame.sample(frac=1, axis=1, random_state=seed).sample(frac=1, random_state=seed)
    for each in (frame, shuffled.set_axis([f"c{at}" for at in range(frame.shape[1])], axis=1)):
        fs.mixed(each, list(each), missing="impute")
    np.testing.assert_allclose(*samples, atol=1e-12)


def test_a_heading_that_is_constant_in_a_class_resembles_none():
    frame = simulated_survey(300).assign(garden=np.resize(["Yes", "Yes", "No"], 300))
    headings = {"a": QUESTIONS[:3], "b": QUESTIONS[3:], "garden": ["garden"]}
    for seed in range(8):
        rows = frame.sample(frac=1, random_state=seed)
        rv = fs.mfa(rows, headings, weights="weight").within(rows["garden"] == "Yes").headings.rv
        assert rv.loc["garden"].tolist() == [0, 0, 0]
        assert rv.loc["a", "a"] == pytest.approx(1)
