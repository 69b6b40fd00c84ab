import numpy as np
import pytest
from numpy.testing import assert_allclose

import framestat as fs
from tests import textbook
from tests.support import QUESTIONS, as_pandas, assert_same_result, simulated_survey, values

MIXED = ["q1", "x", "q2", "q3", "y", "q4"]


def numeric_frame(n_rows=300):
    rng = np.random.default_rng(0)
    traits = rng.normal(size=(n_rows, 3)) @ np.linalg.cholesky(0.7 * np.eye(3) + 0.3).T
    data = np.repeat(traits, 3, axis=1) + rng.normal(size=(n_rows, 9)) * np.linspace(0.5, 1.2, 9)
    return simulated_survey(n_rows)[[]].assign(**{f"v{j}": data[:, j] for j in range(9)})


@pytest.mark.parametrize("gaps", [0, 0.07])
@pytest.mark.parametrize("weights", [None, "weight"])
def test_pcamix_is_the_dense_svd(convert, gaps, weights):
    frame = simulated_survey(gaps=gaps)
    result = convert(frame).mca.mixed(MIXED, n_axes=3, weights=weights)
    book = textbook.analyse(frame[MIXED], frame.get(weights), mixed=True)
    assert_allclose(as_pandas(result.eigenvalues).eigenvalue, book.eigenvalues, atol=1e-11)
    assert_allclose(values(result.numeric.loadings), book.numeric[:, :3], atol=1e-9)
    assert_allclose(values(result.categories.coordinates), book.categories[:, :3], atol=1e-9)
    assert_allclose(
        values(result.variables.squared_loadings), book.squared_loadings[:, :3], atol=1e-9
    )
    assert_allclose(values(result.individuals.coordinates), book.individuals[:, :3], atol=1e-9)
    cos2 = book.individuals[:, :3] ** 2 / book.distances[:, None]
    assert_allclose(values(result.individuals.cos2), cos2, atol=1e-9)
    assert_allclose(values(result.transform(convert(frame))), book.individuals[:, :3], atol=1e-9)


def test_numeric_columns_give_pca_with_kaisers_varimax(convert):
    frame = numeric_frame()
    result = convert(frame).mca.mixed()
    eigenvalues, vectors = np.linalg.eigh(frame.corr())
    assert_allclose(as_pandas(result.eigenvalues).eigenvalue, eigenvalues[::-1])
    assert result.n_axes == np.sum(eigenvalues > 1)
    loadings = (vectors * np.sqrt(eigenvalues))[:, ::-1][:, :3]
    expected = textbook.arranged(textbook.kaiser_varimax(loadings))
    assert_allclose(values(result.rotate(3).numeric.loadings), expected, atol=1e-7)
    lengths = np.linalg.norm(loadings, axis=1, keepdims=True)
    expected = textbook.arranged(textbook.kaiser_varimax(loadings / lengths) * lengths)
    assert_allclose(
        values(result.rotate(3, weighting="kaiser").numeric.loadings), expected, atol=1e-7
    )


def test_quartimin_of_numeric_columns_is_ordinary_quartimin():
    result = numeric_frame().mca.mixed(n_axes=3)
    pattern, _ = textbook.plain_quartimin(values(result.numeric.loadings))
    found = result.rotate(3, "quartimin").numeric.loadings
    assert_allclose(found, textbook.arranged(pattern), atol=1e-5)


def test_categorical_columns_give_mca_but_for_the_scale(survey):
    mixed, mca = survey.mca.mixed(QUESTIONS, n_axes=3), survey.mca(QUESTIONS, n_axes=3)
    assert_allclose(mixed.eigenvalues.eigenvalue, 6 * mca.eigenvalues.eigenvalue)
    assert_allclose(mixed.categories.coordinates, mca.categories.coordinates)
    assert_allclose(mixed.individuals.coordinates, 6**0.5 * mca.individuals.coordinates)
    assert mixed.eigenvalues.modified_rate.isna().all()


def test_a_huge_offset_costs_no_accuracy(convert):
    frame = simulated_survey(gaps=0.05)
    far = frame.assign(x=frame.x + 1e9, y=frame.y - 1e9)
    near = far.assign(x=far.x - 1e9, y=far.y + 1e9)
    found, expected = (convert(f).mca.mixed(MIXED, weights="weight") for f in (far, near))
    # The mean that fills the gaps is itself a float near 1e9, and those are 1.2e-7 apart.
    assert_same_result(found, expected, np.spacing(1e9))
    assert_allclose(
        values(found.individuals.coordinates), values(expected.individuals.coordinates), atol=1e-6
    )


def test_a_numeric_type_means_numeric_unless_forced(survey):
    survey["score"] = np.arange(len(survey)) % 5
    assert "score" in survey.mca.mixed(["q1", "score"]).numeric.loadings.index
    assert survey.mca.mixed(["q1", "score"], categorical=["score"]).numeric.loadings.empty


def test_infinite_values_are_refused_by_name(survey, convert):
    survey.loc[5, "x"] = -np.inf
    with pytest.raises(fs.FramestatError, match="'x' holds infinite"):
        convert(survey).mca.mixed(MIXED)


def test_a_constant_number_is_left_out_with_a_warning(survey):
    with pytest.warns(fs.FramestatWarning, match="constant: flat"):
        result = survey.assign(flat=0.1).mca.mixed([*MIXED, "flat"], weights="weight")
    assert_same_result(result, survey.mca.mixed(MIXED, weights="weight"))
