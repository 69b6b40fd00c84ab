"""Short seeded runs of benchmarks/segment_claims.py, and the verdict on cases of each kind."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks import segment_claims
from benchmarks.segment_surveys import FLAWS, Classes, Survey, continuum
from benchmarks.simulations import repeat
from framestat._numerics.latent_traits import Continua
from framestat._numerics.mixture import Layout
from tests.inference.segments import NAMES, planted

pytestmark = pytest.mark.filterwarnings("ignore::framestat.FramestatWarning")


def verdict(typology):
    return typology.findings["kind"].item(), typology.n_groups


def test_classes_that_leave_no_valley_are_groups_but_not_by_wards_cut():
    random = np.random.default_rng(0)
    result = Survey.of(random, Classes.planted(random, 3, 20, 0.87).draw(random, 900)[0]).mca()
    assert verdict(result.cluster(3, method="latent")) == ("groups", 3)
    assert verdict(result.cluster(2, method="latent")) == ("groups", 2)
    assert verdict(cut := result.cluster(3)) == ("undecided", 1)
    assert "try method='latent'" in cut.notes[-1]


def test_a_group_that_is_cut_in_two_counts_once():
    found = fs.mca(planted(loyalty=0.7), NAMES).cluster(4, method="latent")
    assert verdict(found) == ("groups", 3)
    assert "at least three distinct groups" in found.notes[-1]


@pytest.mark.parametrize("kind", ["one trait", "skewed trait", "two traits"])
def test_traits_are_a_continuum_even_with_straightliners(kind):
    random = np.random.default_rng(0)
    result = Survey.of(random, continuum(random, kind, 600, 16), FLAWS).mca()
    assert verdict(result.cluster(4, method="latent")) == ("continuum", 1)


def test_a_small_heap_beside_a_continuum_is_set_aside_and_counted():
    random = np.random.default_rng(0)
    answers = continuum(random, "one trait", 600, 20)
    answers[:18] = 0
    found = Survey.of(random, answers).mca().cluster(4, method="latent")
    assert verdict(found) == ("continuum", 1)
    assert "This leaves out 3.0%" in found.notes[-1]


@pytest.mark.parametrize("kind", ["curved", "ring"])
def test_a_continuum_that_bends_is_not_taken_for_groups(kind):
    random = np.random.default_rng(0)
    result = Survey.of(random, continuum(random, kind, 700, 14)).mca()
    assert verdict(result.cluster(4, method="latent"))[0] != "groups"


@pytest.mark.parametrize(("names", "loyalty"), [(NAMES, 0), (NAMES[:2], 0.3)])
def test_of_noise_or_of_two_questions_the_data_cannot_tell(names, loyalty):
    result = fs.mca(planted(loyalty=loyalty), names)
    assert verdict(result.cluster(2, method="latent")) == ("undecided", None)
    assert verdict(result.cluster(2)) == ("undecided", 1)


def test_the_verdict_does_not_rest_on_the_order_of_the_columns():
    for seed in range(12):
        random = np.random.default_rng(seed)
        frame = Survey.of(random, continuum(random, "unordered answers", 80, 6)).frame
        first, second = (fs.mca(frame, x, n_axes=2).cluster() for x in ([*frame], [*frame][::-1]))
        assert first.notes == second.notes


def test_a_trait_fits_as_well_as_the_one_that_made_the_answers_and_little_better():
    random, grid = np.random.default_rng(0), np.linspace(-5, 5, 201)
    slopes, levels = random.uniform(1, 2, 8), random.normal(size=8)

    def chances(places):
        return 1 / (1 + np.exp(-levels - np.outer(places, slopes)))

    said = random.random((2_000, 8)) < chances(random.normal(size=2_000))
    given = np.exp(said @ np.log(chances(grid)).T + ~said @ np.log(1 - chances(grid)).T)
    true = np.log(np.average(given, axis=1, weights=np.exp(-(grid**2) / 2))).sum()
    layout = Layout((2,) * 8, np.empty(0, bool), np.empty(0))
    found = next(Continua(layout, said.T * 1, np.full(2_000, 1 / 2_000), 1e-6).traits())
    assert 0 < 2_000 * found.height - true < found.n_parameters


def test_latent_classes_recover_planted_ones_nearly_as_the_true_model_does():
    trial = partial(segment_claims.recovery_trial, n_rows=2_000, flaws=("gaps", "weights"))
    found = repeat(trial, 2).mean()
    assert found["latent"] < 0.03 < found["ward"]


def test_the_likelihood_is_no_lower_than_stepmixs():
    pytest.importorskip("stepmix")
    from benchmarks.segments import stepmix_height

    codes = planted(200, loyalty=0.7)[NAMES].apply(lambda own: pd.factorize(own)[0]).to_numpy()
    survey = Survey(codes, planted(200)["weight"].to_numpy(), np.ones(200, bool))
    found = survey.mca().cluster(3, method="latent").log_likelihood / 200
    assert found == pytest.approx(stepmix_height(survey, 3), abs=1e-6)
