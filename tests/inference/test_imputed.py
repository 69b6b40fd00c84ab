import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks import imputation
from benchmarks.simulations import repeat
from framestat._inference import subsample
from framestat._inference.resampling.design_resampler import row_resampler
from tests.sampling.frames import DESIGN, JACKKNIFE, clustered_survey
from tests.support import QUESTIONS, simulated_survey, values
from tests.textbook_imputation import impute

IMPUTE = {"missing": "impute", "impute_axes": 2, "n_axes": 2}


def skipped_noise(seed):
    """Half the people skip half the questions."""
    random = np.random.default_rng(seed)
    frame = pd.DataFrame(random.integers(3, size=(400, 12))).add_prefix("q")
    return frame.mask((random.random((400, 1)) < 0.5) & (random.random(frame.shape) < 0.7))


def test_a_resample_is_the_textbook_imputation_under_its_own_weights(monkeypatch):
    monkeypatch.setattr(subsample, "MOST_SUBSAMPLED_ROWS", 10)
    monkeypatch.setattr(subsample, "_FEWEST_DRAWS", 1)
    survey = simulated_survey(200, gaps=0.2)[[*QUESTIONS, "x"]]
    resampler = row_resampler(fs.mixed(survey, **IMPUTE)._fit, np.random.default_rng(0))
    times = np.bincount(np.random.default_rng(1).integers(200, size=200), minlength=200)
    found = resampler.draw(np.random.default_rng(1))
    expected = impute(survey, 2, times, mixed=True).eigenvalues
    np.testing.assert_allclose(found.eigenvalues[:2], expected[:2], atol=2e-3)


@pytest.mark.parametrize(
    "options",
    [
        DESIGN,
        JACKKNIFE,
        {"weights": "n", "weight_type": "frequency"},
    ],
)
def test_designs_counts_and_classes_are_resampled_and_shuffled(options):
    survey = clustered_survey(480, gaps=0.1).assign(n=lambda frame: frame.index % 3)
    whole = fs.mca(survey, QUESTIONS, **IMPUTE, **options, supplementary="group")
    assert (values(whole.supplementary.categories.standard_errors) > 0).all()
    for result in (whole, whole.within(survey["group"] != "low")):
        first = result.stability(12).axes.loc[1]
        assert first["variance_low"] < first["variance"] < first["variance_high"]
        assert first["congruence"] > 0.9
        assert result.permutation_test(19).loc[1, "p_value"] == 0.05


def test_noise_that_imputation_has_strengthened_is_not_above_chance():
    results = [fs.mca(skipped_noise(seed), **IMPUTE) for seed in range(10)]
    assert sum("poles" in set(each.findings["kind"]) for each in results) <= 1
    p_values = [each.permutation_test(9).loc[1, "p_value"] for each in results[:5]]
    assert np.median(p_values) > 0.2


def test_the_axes_above_chance_do_not_depend_on_how_many_impute():
    survey = simulated_survey(600, gaps=0.2)
    counts = {
        fs.mca(survey, QUESTIONS, missing="impute", impute_axes=count, n_axes="test").n_axes
        for count in (0, 2, 6)
    }
    assert len(counts) == 1
    assert counts.pop() >= 2


def test_a_typology_describes_its_clusters_by_the_answers_that_were_given():
    survey = simulated_survey(300, gaps=0.1)
    typology = fs.mca(survey, QUESTIONS, **IMPUTE).cluster(2)
    with pytest.warns(fs.FramestatWarning, match="1 of 300 rows gets no cluster"):
        assert typology.predict(survey).equals(typology.labels)
    found = typology._partition.profiles.categories
    at = found.keys.index(("q2", "a"))
    assert found.overall[at] == pytest.approx((survey["q2"] == "a")[typology.labels.notna()].mean())
    assert found.roles[found.keys.index(("q2", "(missing)"))] == "passive"


def test_imputing_recovers_the_axes_better_when_gaps_depend_on_other_answers():
    found = repeat(lambda random: imputation.recovery_trial(random, "other answers", 1_000), 2)
    assert (found["categories, impute"] < found["categories, passive"]).all()
    assert (found["individuals, impute"] < found["individuals, passive"]).all()
