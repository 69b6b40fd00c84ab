"""What every kind of result does, through its public methods."""

import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import framestat as fs
from framestat._document.pictures.canvas import Canvas
from framestat._interpretation.prose.sentences import Prose
from tests.fixtures.models import model_tables
from tests.report.reading import DAY, squeezed, written
from tests.results.documents import composed
from tests.results.kinds import KINDS
from tests.support import as_pandas, assert_same_table, values

# The start of the message with which a figure may decline, and when that is right.
REFUSALS = {
    "this result has no headings": lambda fit: fit.headings is None,
    "every active variable is numeric": lambda fit: fit.active_points.numeric.all(),
    "there is no supplementary category": lambda fit: fit.supplementary_points.numeric.all(),
    "a correlation circle needs numeric": lambda fit: (
        not (fit.active_points.numeric.any() or fit.supplementary_points.numeric.any())
    ),
}
SIGNED = ("coordinates", "loadings", "structure", "_points", "test_values")
SQUARES = ("squared_loadings", "headings.coordinates")
# A writer sees only parts, so a few unlike kinds are written, and all are checked before that.
PRINTED = ["specific", "questionnaire", "contingency", "one_axis_mca"]


def axis_tables(result):
    """The tables of points that have a column per shown axis."""
    return {
        name: table
        for name, table in model_tables(result).items()
        if "axis_1" in table and name.partition(".")[0] not in ("rotation", "cosines")
    }


def axes_of(result, kind):
    rows = zip(result.findings["kind"], result.findings["axis"], strict=True)
    return {axis for own, axis in rows if own == kind}


def assert_same_tables(found, expected):
    found, expected = model_tables(found), model_tables(expected)
    assert list(found) == list(expected)
    for name, table in found.items():
        assert_same_table(table, expected[name], atol=1e-12)


def test_eigenvalues_decrease_and_add_up_to_the_total_variance(result):
    table = as_pandas(result.eigenvalues)
    assert (np.diff(table["eigenvalue"]) <= 1e-12).all()
    assert table["eigenvalue"].sum() == pytest.approx(result.total_variance)
    np.testing.assert_allclose(table["rate"], table["eigenvalue"] / result.total_variance)
    assert table["cumulative_rate"].iloc[-1] == pytest.approx(1)


def test_tables_have_distinct_keys_and_a_finite_column_per_axis(result):
    tables = axis_tables(result)
    assert any(len(table) for table in tables.values())
    for name, table in tables.items():
        assert list(table) == [f"axis_{n}" for n in range(1, result.n_axes + 1)], name
        assert table.index.is_unique, name
        if name.endswith("p_values") and (grouping := result._fit.grouping):
            assert table.loc[grouping.name].isna().all(axis=None)
            table = table.drop(grouping.name)
        assert np.isfinite(values(table)).all(), name
        if name.endswith(("cos2", "contributions", "eta2", "p_values")):
            assert ((values(table) >= 0) & (values(table) <= 1 + 1e-9)).all(), name


def test_a_flip_changes_the_signs_on_its_axis_and_nothing_else(result):
    flipped = axis_tables(result.flip(1))
    for name, table in axis_tables(result).items():
        expected = values(table).copy()
        expected[:, 0] *= -1 if name.endswith(SIGNED) and not name.endswith(SQUARES) else 1
        np.testing.assert_allclose(values(flipped[name]), expected, atol=1e-9, err_msg=name)


def test_an_orthogonal_rotation_keeps_the_variance_of_its_axes(result):
    eigenvalues = as_pandas(result.eigenvalues)["eigenvalue"]
    if len(eigenvalues) < 2:
        with pytest.raises(fs.FramestatError, match="only one axis"):
            result.rotate(2)
        return
    rotation = result.name_axes(dict.fromkeys(result.axis_names, "")).rotate(2).rotation
    assert as_pandas(rotation.variances)["variance"].sum() == pytest.approx(eigenvalues[:2].sum())
    assert rotation.criterion >= rotation.criterion_before - 1e-12


def test_an_interpretation_keeps_exactly_the_points_above_its_threshold(result):
    points = result._fit.active_points
    for axis in range(1, result.n_axes + 1):
        reading = result.interpret(axis, threshold=0.08)
        kept, above = as_pandas(reading.categories), points.contributions[:, axis - 1] > 0.08
        assert set(kept.index) == set(
            zip(points.variables[above], points.labels[above], strict=True)
        )
        assert ((kept["side"] == "left") == (kept["coordinate"] < 0)).all()
        assert f"axis {axis}" in reading.text.lower()


@pytest.mark.parametrize(("language", "word"), [("en", "Axis"), ("fr", "Axe")])
def test_the_summary_reads_every_axis_that_is_not_chance(result, language, word):
    text = squeezed(result.name_axes({1: "Named here"}).summary(language))
    read, doubted = axes_of(result, "poles"), axes_of(result, "chance")
    only_drawn = {axis for axis in axes_of(result, "axes") if pd.notna(axis)}
    assert read | doubted | only_drawn == set(range(1, result.n_axes + 1))
    assert all(f"{word} {axis}" in text for axis in read)
    assert ("Named here" in text) == (1 in read)


def arguments_of(figure, result):
    if figure != "trajectories":
        return []
    return [next(x for x in ("q1", "group") if x in result._fit.data(figure).source.names)]


@pytest.mark.slow
def test_each_figure_is_drawn_or_declines_for_a_true_reason(result):
    drawn = set()
    for name in (name for name in dir(result.plot) if not name.startswith("_")):
        figure = Figure((6.8, 5.6), dpi=40)
        FigureCanvasAgg(figure)
        ax, refusal = figure.add_subplot(), None
        try:
            assert getattr(result.plot, name)(*arguments_of(name, result), ax=ax) is ax
        except fs.FramestatError as error:
            refusal = str(error)
        if refusal is None:
            figure.canvas.draw()
            assert ax.has_data(), name
            assert ax.get_xlabel(), name
            drawn.add(name)
        else:
            reasons = [holds for start, holds in REFUSALS.items() if refusal.startswith(start)]
            assert any(holds(result._fit) for holds in reasons), refusal
    assert {"scree", "contributions", "loadings"} <= drawn


def assert_says_what_the_result_does(report, result):
    cells = {cell for row in report.rows for cell in row}
    about = "questionnaire" if result._fit.provenance else "data"
    assert {"findings", about, "dimensions", "axes", "appendix"} <= set(report.sections)
    assert ("rotation" in report.sections) == (result.rotation is not None)
    assert all(squeezed(note) in report.text for note in result.notes)
    assert not cells & {"nan", "inf"}
    eigenvalues = as_pandas(result.eigenvalues)["eigenvalue"]
    if len(eigenvalues) > 1:  # A lone eigenvalue gets a sentence, not a table.
        assert {f"{value:.4f}" for value in eigenvalues[: result.n_axes]} <= cells
    assert {f"{x:.3f}" for x in np.abs(result._fit.active_points.coordinates).flat} <= {
        cell.lstrip("+−") for cell in cells
    }


def test_the_report_has_the_sections_notes_and_numbers_of_the_result(result, tmp_path):
    report = composed(result, tmp_path, stability=5)
    assert_says_what_the_result_does(report, result)


def test_the_first_page_has_a_figure_and_every_axis_that_is_read(result, tmp_path):
    page = composed(result, tmp_path, sections=["findings"])
    assert all(f"Axis {axis}" in page.text for axis in axes_of(result, "poles"))
    assert page.figures


@pytest.mark.slow
def test_every_figure_of_the_report_can_be_drawn(result, tmp_path):
    for figure in composed(result, tmp_path, stability=5).figures:
        for view in figure.views:
            view.draw(ax := Canvas(figure.size.width, figure.size.most).figure.add_subplot())
            assert ax.has_data(), figure.caption


@pytest.mark.parametrize("kind", PRINTED)
@pytest.mark.usefixtures("pango")
def test_the_page_and_the_pdf_say_the_same(kind, tmp_path):
    pypdf, result = pytest.importorskip("pypdf"), KINDS[kind]()
    page = written(result, tmp_path, stability=5)
    assert_says_what_the_result_does(page, result)
    assert page.tags("svg")
    result.report(tmp_path / "report.pdf", sections=["findings"], stability=False, date=DAY)
    text = squeezed(pypdf.PdfReader(tmp_path / "report.pdf").pages[0].extract_text())
    assert all(f"Axis {axis}" in text for axis in axes_of(result, "poles"))
    assert "Figure" in text


def test_the_workbook_holds_the_coordinates_and_the_notes(result, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    pytest.importorskip("xlsxwriter")
    result.to_excel(tmp_path / "tables.xlsx")
    sheets = {s.title: list(s.values) for s in openpyxl.load_workbook(tmp_path / "tables.xlsx")}
    assert set(result.notes) <= {row[0] for row in sheets["Notes"]}
    assert set(sheets) - {"Contents"} <= {row[0] for row in sheets["Contents"]}
    tables = {
        name.replace("supplementary", "suppl.", 1).replace("..", ". "): table
        for name, table in axis_tables(result).items()
        if name.endswith((".coordinates", ".loadings", ".contributions")) and len(table)
    }
    assert tables
    for name, table in tables.items():
        rows = sheets[" ".join(name.rsplit(".", 1)).capitalize()][1:]
        np.testing.assert_allclose([row[-result.n_axes :] for row in rows], values(table))


def test_a_loaded_model_shows_and_says_the_same(result, tmp_path, monkeypatch):
    result.save(tmp_path / "model.framestat")
    model = fs.load(tmp_path / "model.framestat")
    assert type(model) is type(result)
    assert_same_tables(model, result)
    assert model.summary() == result.summary()
    # The percentages beside the poles are counted on the rows, which a model does not keep.
    monkeypatch.setattr(Prose, "shares", None)
    first_pages = (composed(each, tmp_path, sections=["findings"]) for each in (model, result))
    assert len({page.text for page in first_pages}) == 1


def test_a_pickled_result_has_the_same_tables(result):
    assert_same_tables(pickle.loads(pickle.dumps(result)), result)


def test_a_result_is_congruent_with_its_mirror_image(result):
    table = as_pandas(fs.congruence(result, result.flip(1)))
    np.testing.assert_allclose(table["congruence"], 1)
    assert list(table["matched_axis"]) == list(table.index)
    assert list(table["sign"]) == [-1] + [1] * (result.n_axes - 1)


def test_bootstrap_intervals_surround_the_result_s_own_coordinates(result):
    stability, points = result.stability(5), result._fit.active_points
    table, categories = as_pandas(stability.categories), points.take(~points.numeric)
    assert list(stability.verdicts) == list(range(1, result.n_axes + 1))
    assert [label for _, label in table.index] == list(categories.labels)
    np.testing.assert_allclose(table["axis_1"], categories.coordinates[:, 0])
    assert (table["axis_1_low"] <= table["axis_1"]).all()
    assert (table["axis_1"] <= table["axis_1_high"]).all()
