"""Raking a frame, against a plain iterative fit."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs

SEX = {"Woman": 0.51, "Man": 0.49}
AGE = {"18-34": 0.3, "35-54": 0.33, "55+": 0.37}
REGION = {"North": 0.2, "South": 0.5, "West": 0.3}
TARGETS = {"Sex": SEX, "Age": AGE, "Region": REGION}


def sample(n_rows=600, seed=0, gaps=0.0):
    random = np.random.default_rng(seed)
    common, columns = random.standard_normal(n_rows), {}
    for name, cuts in (("Sex", [0.5]), ("Age", [-1.2, 0.3]), ("Region", [0.2, 1.3])):
        codes = np.searchsorted(cuts, 0.5 * common + random.standard_normal(n_rows))
        answers = pd.Series(np.array(list(TARGETS[name]))[codes])
        columns[name] = answers.where(random.random(n_rows) >= gaps)
    return pd.DataFrame(columns).assign(design=random.lognormal(2, 0.4, n_rows))


def plain_fit(frame, targets, start):
    weights = pd.Series(start, frame.index, float)
    for _ in range(60):
        for name, shares in targets.items():
            sums = weights.groupby(frame[name]).sum()
            weights *= frame[name].map(pd.Series(shares) * sums.sum() / sums).fillna(1)
    return weights


def assert_met(frame, weights, targets=TARGETS):
    for names, shares in targets.items():
        keys = [frame[name] for name in names] if isinstance(names, tuple) else frame[names]
        sums = weights.groupby(keys).sum()
        assert (sums / sums.sum()).to_dict() == pytest.approx(shares, abs=1e-10)


@pytest.mark.parametrize("gaps", [0, 0.1])
@pytest.mark.parametrize("start", [None, "design"])
def test_the_weights_are_those_of_a_plain_iterative_fit(start, gaps):
    frame = sample(gaps=gaps).set_axis(range(1000, 1600))
    weights = frame.mca.rake(TARGETS, weights=start)
    expected = plain_fit(frame, TARGETS, frame[start] if start else 1)
    pd.testing.assert_series_equal(weights, expected.rename("weight"), rtol=1e-9)
    assert_met(frame, weights)


def test_more_cells_than_rows_change_nothing():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.integers(4, size=(900, 34))).add_prefix("v")
    targets = {name: {0: 0.24, 1: 0.26, 2: 0.25, 3: 0.25} for name in frame}
    assert_met(frame, frame.mca.rake(targets), targets)


@pytest.mark.parametrize("make", [pl.from_pandas, lambda frame: pl.from_pandas(frame).lazy()])
def test_polars_gives_the_same_series(make):
    frame = sample(gaps=0.05)
    weights = make(frame).mca.rake(TARGETS, weights="design")
    assert isinstance(weights, pl.Series)
    np.testing.assert_allclose(weights, frame.mca.rake(TARGETS, weights="design"))


def test_shares_percentages_and_counts_are_one():
    frame = sample()
    for scale in (100, 67_000_000, 67.3):
        scaled = {name: pd.Series(shares) * scale for name, shares in TARGETS.items()}
        np.testing.assert_allclose(frame.mca.rake(scaled), frame.mca.rake(TARGETS))
    rounded = frame.mca.rake({"Region": dict.fromkeys(REGION, 33)})
    assert_met(frame, rounded, {"Region": dict.fromkeys(REGION, 1 / 3)})


def test_crossed_targets_come_from_a_dict_or_a_file(tmp_path):
    frame = sample()
    cells = {(r, a): REGION[r] * AGE[a] for r in REGION for a in AGE}
    weights = frame.mca.rake({"Sex": SEX, ("Region", "Age"): cells})
    assert_met(frame, weights, {"Sex": SEX, ("Region", "Age"): cells})
    lines = ["Variable,Category,Target", "Sex,woman,51%", "Sex,man,49%"]
    lines += [f"Region x Age,{r} × {a},{1e6 * share:.0f}" for (r, a), share in cells.items()]
    (tmp_path / "targets.csv").write_text("\n".join(lines), encoding="utf-8")
    np.testing.assert_allclose(frame.mca.rake(tmp_path / "targets.csv"), weights)


def test_numbers_fall_into_the_bands_that_the_targets_name():
    years = pd.Series(np.random.default_rng(0).integers(18, 80, 600))
    bands = pd.cut(years, [17, 34, 54, 99], labels=list(AGE))
    np.testing.assert_allclose(
        *(each.to_frame("Age").mca.rake({"Age": AGE}) for each in (years, bands))
    )
    with pytest.raises(fs.FramestatError, match="both hold 35"):
        years.to_frame("Age").mca.rake({"Age": {"18-35": 0.5, "35+": 0.5}})


@pytest.mark.parametrize("gaps", [0, 0.1])
@pytest.mark.parametrize("start", [None, "design"])
def test_trimmed_weights_meet_the_targets_and_are_raked_below_the_bound(start, gaps):
    frame = sample(gaps=gaps)
    base = frame[start] if start else pd.Series(1.0, frame.index)
    assert (free := frame.mca.rake(TARGETS, weights=start)).max() > 4 * free.mean()
    weights = frame.mca.rake(TARGETS, weights=start, trim=3.5)
    assert_met(frame, weights)
    assert weights.sum() == pytest.approx(base.sum(), rel=1e-10)
    assert weights.max() == pytest.approx(3.5 * weights.mean(), rel=1e-10)
    below = weights < 0.999 * weights.max()
    dummies = pd.get_dummies(frame[list(TARGETS)]).assign(all=True).astype(float)[below]
    logs = np.log(weights / base)[below]
    np.testing.assert_allclose(dummies @ np.linalg.lstsq(dummies, logs)[0], logs, atol=1e-9)


def test_a_target_of_zero_gives_no_weight():
    frame = sample()
    weights = frame.mca.rake({"Region": {"North": 0.5, "South": 0.5, "West": 0, "East": 0}}, trim=2)
    assert ((weights == 0) == (frame["Region"] == "West")).all()


@pytest.mark.parametrize(
    ("targets", "options", "message"),
    [
        ({"Sex": {"Woman": 0.5, "Man": 0.49, "X": 0.01}}, {}, "nobody answered 'X'.*such as 'Man'"),
        ({"Region": {"North": 0.5, "South": 0.5}}, {}, "no target for 'West'.*merge"),
        ({"Sex": {"Women": 0.5, "Man": 0.5}}, {}, "did you mean 'Woman'"),
        ({"Sex": {"Woman": 0.5, "Man": 0.4}}, {}, "'Sex' add up to 0.9, and not to 1"),
        ({"Sex": {"Woman": 61, "Man": 49}, "Age": AGE}, {}, "add up to 110, and not to 100"),
        ({"Sex": {"Woman": 0, "Man": 0}}, {}, "add up to 0"),
        ({"Sex": {"Woman": -1, "Man": 2}}, {}, "from 0 up"),
        ({"Sex": {"Woman": 0.9, None: 0.1}}, {}, "include a gap"),
        ({("Sex", "Age"): SEX}, {}, "one answer to each"),
        ({"Sexe": SEX}, {}, "did you mean 'Sex'"),
        ({"Sex": [0.5, 0.5]}, {}, "give each answer a number"),
        ({}, {}, "a dict such as"),
        (TARGETS, {"trim": 1}, "above 1"),
        (TARGETS, {"trim": 1.2}, "cannot be met with no weight above 1.2.*merge.*raise trim"),
        ({"Sex": SEX, "Same": {"Woman": 0.3, "Man": 0.7}}, {}, "cannot be met together with"),
        (TARGETS, {"weights": np.full(600, np.nan)}, "a weight from 0 up"),
        (TARGETS, {"weights": np.zeros(600)}, "nobody to weight"),
    ],
)
def test_bad_targets_are_refused_with_their_cause(targets, options, message):
    frame = sample()
    with pytest.raises(fs.FramestatError, match=message):
        frame.assign(Same=frame["Sex"]).mca.rake(targets, **options)
