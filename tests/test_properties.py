"""Generated frames and chains of methods: each call is refused clearly, or keeps the invariants."""

from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import framestat as fs
from framestat._frames import lazy
from tests.support import (
    as_pandas,
    assert_same_result,
    assert_same_table,
    small_tables,
    to_polars,
    values,
)

ODD_LABELS = [
    "a",
    "A",
    " b",
    "b ",
    "",
    "NA",
    "1",
    "1.0",
    "é",
    "$x_1$",
    "<i>",
    "{{y}}",
    "=1+1",
    "中",
    "(missing)",
]
KINDS = [
    "text",
    "text",
    "codes",
    "flag",
    "declared",
    "number",
    "far",
    "copy",
    "balanced",
    "constant",
]

ERRORS = ("standard_errors", "design_effects")

pytestmark = pytest.mark.filterwarnings("ignore::framestat.FramestatWarning")


def make_column(kind, rng, n_rows, earlier, gaps):
    codes = rng.integers(0, rng.integers(2, 6), n_rows)
    if kind == "copy" and earlier:
        return earlier[rng.integers(len(earlier))].copy()
    column = {
        "codes": lambda: pd.Series(3 * codes - 2),
        "flag": lambda: pd.Series(codes > 0, dtype="boolean"),
        "declared": lambda: pd.Series(pd.Categorical.from_codes(codes, list("zyxwvu"))),
        "number": lambda: pd.Series(codes + rng.normal(size=n_rows)),
        "far": lambda: pd.Series(1e6 + rng.normal(size=n_rows)),
        # Crossing these gives exactly independent variables, and so tied eigenvalues.
        "balanced": lambda: pd.Series(np.arange(n_rows) // 2 ** len(earlier) % 2).map(
            {0: "n", 1: "y"}
        ),
        "constant": lambda: pd.Series(["same"] * n_rows),
    }.get(kind, lambda: pd.Series(rng.permutation(ODD_LABELS)[codes], dtype=object))()
    return column.mask(rng.random(n_rows) < gaps)


@st.composite
def studies(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10_000)))
    n_rows = draw(st.sampled_from([48, 32, 16, 90, 8, 5, 3, 2, 1]))
    gaps, columns = draw(st.sampled_from([0, 0, 0.1, 0.5])), []
    for kind in draw(st.lists(st.sampled_from(KINDS), min_size=2, max_size=6)):
        columns.append(make_column(kind, rng, n_rows, columns, gaps))
    frame = pd.DataFrame({f"v {at}": column for at, column in enumerate(columns)})
    options = {
        "columns": list(frame.columns),
        "missing": draw(st.sampled_from(["passive", "category", "drop"])),
        "min_frequency": draw(st.sampled_from([None, None, 0.15])),
        "n_axes": draw(st.sampled_from([None, 1, 3, 40])),
        "supplementary": ["group"],
        "weights": draw(st.sampled_from([None, "weight"])),
    }
    frame["group"] = rng.choice(["g", "h", "i"], n_rows)
    frame["weight"] = rng.choice([0, 1, 1, 2, 5], n_rows)
    frame["member"] = rng.random(n_rows) < 0.7
    return frame, draw(st.sampled_from([fs.mca, fs.mixed])), options


STEPS = {
    "varimax": lambda result: result.rotate(3),
    "kaiser": lambda result: result.rotate(2, weighting="kaiser"),
    "quartimin": lambda result: result.rotate(2, "quartimin"),
    "flip": lambda result: result.flip(1),
    "within": lambda result: result.within("member"),
    "supplement": lambda result: result.supplement("weight", numeric="weight"),
}
chains = st.lists(st.sampled_from(list(STEPS)), max_size=3)


def attempt(frame, analyse, options, chain=()):
    """The result, or None if it is refused. Any other exception fails the test."""
    try:
        result = analyse(frame, **options)
        for step in chain:
            result = STEPS[step](result)
    except fs.FramestatError:
        event("refused")
        return None
    return result


@contextmanager
def batches_of(n_rows):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lazy, "_BATCH_ROWS", (n_rows, n_rows))
        yield


def is_determinate(result):
    """Whether the shown axes are fixed by the data: no eigenvalue is tied or nearly null."""
    eigenvalues = as_pandas(result.eigenvalues).eigenvalue.to_numpy()[: result.n_axes + 1]
    return np.all(-np.diff(eigenvalues) > 1e-5) and eigenvalues[: result.n_axes].min() > 1e-6


@settings(max_examples=150)
@given(studies(), chains)
def test_every_result_keeps_the_invariants(study, chain):
    frame, analyse, options = study
    if (result := attempt(frame, analyse, options, chain)) is None:
        return
    for name, table in small_tables(result).items():
        defined = table[["eigenvalue", "rate"]] if name == "eigenvalues" else table
        # A group whose rows coincide shows no error, and a constant has no correlation.
        may_be_null = name.startswith("supplementary.numeric") or name.endswith(ERRORS)
        assert not np.isinf(values(defined)).any(), name
        assert may_be_null or not np.isnan(values(defined)).any(), name
    assert result.eigenvalues.rate.sum() == pytest.approx(1)
    assert_allclose(result.variables.contributions.sum(), 1)
    assert_allclose(result.individuals.contributions.sum(), 1, atol=1e-6)
    assert (values(result.categories.cos2) <= 1 + 1e-9).all()
    scores = result.individuals.standard_coordinates
    rows = frame.loc[scores.index]
    assert_allclose(result.transform(rows), result.individuals.coordinates, atol=1e-9)
    weights = rows.weight.to_numpy(float) if options["weights"] else np.ones(len(rows))
    for (_, label), mean in result.supplementary.categories.structure.iterrows():
        assert_allclose(mean, np.average(scores, 0, weights * (rows.group == label)), atol=1e-6)
    for (name, label), point in result.categories.mean_points.iterrows():
        if isinstance(frame[name].dtype, pd.CategoricalDtype) and label != "(missing)":
            members = weights * (rows[name] == label)
            assert_allclose(
                point, np.average(result.individuals.coordinates, 0, members), atol=1e-6
            )
    if rotation := result.rotation:
        gain = rotation.criterion - rotation.criterion_before
        assert (gain if rotation.method == "varimax" else -gain) >= -1e-12
        if rotation.method == "varimax":
            kept = result.eigenvalues.eigenvalue[: result.n_axes].sum()
            assert rotation.variances.variance.sum() == pytest.approx(kept)


@settings(max_examples=80)
@given(studies(), chains)
def test_pandas_equals_polars_equals_lazy(study, chain):
    frame, analyse, options = study
    expected = attempt(frame, analyse, options, chain)
    with batches_of(7):
        for other in (to_polars(frame), to_polars(frame).lazy()):
            found = attempt(other, analyse, options, chain)
            assert (found is None) == (expected is None)
            if found is not None:
                assert found.notes == expected.notes
                assert_same_result(found, expected, 1e-6)
                assert_same_table(
                    found.individuals.coordinates, expected.individuals.coordinates, 1e-6
                )


@settings(max_examples=80)
@given(studies(), chains)
def test_the_order_of_rows_does_not_matter(study, chain):
    frame, analyse, options = study
    expected = attempt(frame, analyse, options, chain)
    found = attempt(frame.sample(frac=1, random_state=0), analyse, options, chain)
    assert (found is None) == (expected is None)
    if found is not None:
        assert_same_result(found, expected, 1e-6)


@settings(max_examples=80)
@given(studies())
def test_the_order_of_columns_matters_only_where_the_convention_breaks_a_tie(study):
    frame, analyse, options = study
    expected = attempt(frame, analyse, options)
    found = attempt(frame, analyse, {**options, "columns": options["columns"][::-1]})
    assert (found is None) == (expected is None)
    if found is not None:
        assert_same_table(found.eigenvalues, expected.eigenvalues, 1e-7)
    if found is not None and is_determinate(found):
        assert_same_table(found.variables.eta2[::-1], expected.variables.eta2, 1e-6)
        assert_same_table(
            found.individuals.coordinates.abs(), expected.individuals.coordinates.abs(), 1e-6
        )


@settings(max_examples=80)
@given(studies(), chains)
def test_whole_weights_equal_repeated_rows(study, chain):
    frame, analyse, options = study
    expected = attempt(
        frame.loc[frame.index.repeat(frame.weight)], analyse, {**options, "weights": None}, chain
    )
    found = attempt(frame, analyse, {**options, "weights": "weight"}, chain)
    assert (found is None) == (expected is None)
    if found is not None:
        # These count rows, not weights.
        assert_same_result(
            found, expected, 1e-6, but=["summary", "test_values", "p_values", *ERRORS]
        )


@settings(max_examples=40)
@given(studies(), chains)
def test_a_saved_model_gives_the_same_tables(tmp_path_factory, study, chain):
    if (result := attempt(*study, chain)) is not None:
        path = tmp_path_factory.mktemp("model") / "model.framestat"
        result.save(path)
        loaded = fs.load(path)
        assert_same_result(loaded, result, 1e-12)
        assert_same_table(loaded.transform(study[0]), result.transform(study[0]), 1e-12)


@settings(max_examples=80)
@given(
    st.integers(0, 10_000),
    st.tuples(st.integers(1, 6), st.integers(1, 6), st.sampled_from([2, 4, 50])),
    st.sampled_from(["row_principal", "column_principal", "symmetrical"]),
    st.sampled_from([None, "varimax", "quartimin"]),
    st.sampled_from([None, "mass", "kaiser"]),
)
def test_any_table_of_counts_is_refused_or_rebuilt_by_its_axes(
    seed, shape, scaling, method, weighting
):
    table = pd.DataFrame(np.random.default_rng(seed).integers(0, shape[2], shape[:2]))
    try:
        result = table.mca.contingency(n_axes=9, scaling=scaling)
        result = result.rotate(method=method, weighting=weighting) if method else result
    except fs.FramestatError:
        return
    rebuilt = (
        1 + values(result.rows.coordinates) @ values(result.columns.structure).T
    ) * result.columns.summary.mass.to_numpy()
    assert_allclose(rebuilt, result.rows.profiles, atol=1e-7)
    assert_allclose(result.rows.contributions.sum(), 1)
    assert (values(result.columns.cos2) <= 1 + 1e-9).all()
