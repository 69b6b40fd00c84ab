"""Invariance and trajectories."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy.linalg import orthogonal_procrustes

import framestat as fs
from benchmarks import wave_claims
from benchmarks.wave_surveys import traits_of
from framestat._analysis.groups.trajectories import find_trajectories
from framestat._inference.groups import confidence_ellipses

MOVED = np.array([1, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2])


@pytest.fixture(scope="module")
def countries():
    """In the third, the first variable belongs to another factor."""
    random = np.random.default_rng(0)
    blocks = [traits_of(random, 600, 12, owners) for owners in (None, None, None, MOVED)]
    frame = pd.DataFrame(np.vstack(blocks)).add_prefix("x")
    return frame.assign(Country=np.repeat(list("ABDC"), 600), Half=np.resize(["p", "q"], 2400))


def test_the_congruence_is_tuckers_after_a_procrustes_fit(countries):
    names = list(countries.columns[:12])
    result = fs.mixed(countries, names, n_axes=3).rotate()
    common, table = result.numeric.loadings.to_numpy(), result.invariance("Country")
    for name, rows in countries.groupby("Country"):
        values, vectors = np.linalg.eigh(rows[names].corr())
        own = vectors[:, -3:] * np.sqrt(values[-3:])
        own = own @ orthogonal_procrustes(own, common)[0]
        cosines = np.sum(own * common, 0) / np.sqrt(np.sum(own**2, 0) * np.sum(common**2, 0))
        np.testing.assert_allclose(table.loc[name, "congruence"], cosines)
    assert set(table.query("verdict == 'differs'").index.get_level_values("group")) == {"C"}
    assert set(result.invariance("Half")["verdict"]) == {"same"}


@pytest.mark.parametrize(
    ("plan", "is_denied"),
    [
        ({"design": "weighted"}, False),
        ({"design": "panel"}, False),
        ({"change": dict.fromkeys(range(4), 20)}, False),
        ({"owners": MOVED}, True),
    ],
)
def test_the_verdict_holds_whatever_the_rotation(plan, is_denied):
    """One sample in twenty may err, so three vote. The benchmark measures the rate."""
    trackers = (
        wave_claims.tracker_of(x, sizes=(500, 500), n_questions=12, **plan) for x in range(3)
    )
    denials = [wave_claims.denials(each, n_axes=3, scales="merged")[:3] for each in trackers]
    assert np.median(denials, axis=0).tolist() == [is_denied] * 3


def test_a_small_group_is_unclear_and_what_cannot_be_asked_is_refused(countries):
    frame = countries.assign(Country=countries["Country"].mask(countries.index < 12, "Tiny"))
    result = fs.mixed(frame, [*frame.columns[:12], "Half"], n_axes=2)
    tiny = result.invariance("Country").loc["Tiny"]
    assert (tiny["congruence"].isna().all(), set(tiny["verdict"])) == (True, {"unclear"})
    for call, message in (
        (lambda: result.invariance("Half"), "is active"),
        (lambda: result.between("Country").invariance("Country"), "shaped by groups"),
        (lambda: result.invariance(np.where(frame.index < 9, "a", "b")), "two groups"),
        (lambda: result.plot.trajectories("Country", by="Country"), "name another"),
    ):
        with pytest.raises(fs.FramestatError, match=message):
            call()


def test_trajectories_join_the_groups_mean_points_in_order(countries):
    result = fs.mixed(countries, list(countries.columns[:12]), n_axes=2)
    ax = result.plot.trajectories("Country", by="Half", ax=Figure().add_subplot())
    means = result.individuals.coordinates.groupby([countries["Half"], countries["Country"]]).mean()
    arrows = [each for each in ax.texts if getattr(each, "arrow_patch", None)]
    np.testing.assert_allclose([x.xy for x in arrows[:6]], means.drop("A", level=1), atol=1e-12)


def test_their_ellipses_follow_the_design():
    result = wave_claims.tracker_of(0, "clustered", sizes=(400, 400), n_questions=9).mca(n_axes=2)
    fit, found = find_trajectories(result._fit, "wave", None)
    own = next(each for each in fit.supplements if each.name == "wave")
    drawn, tested = (confidence_ellipses(fit, each, (0, 1)) for each in (found.cells, own))
    assert found.cells.errors is not None
    np.testing.assert_allclose(drawn.outlines(), tested.outlines())
