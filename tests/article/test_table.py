import numpy as np
import pandas as pd
import pytest

import framestat as fs
from tests.document.markdown.parsers import on_github, rows_of, text_of
from tests.results.kinds import KINDS
from tests.sampling.frames import (
    DESIGN,
    JACKKNIFE,
    N_UNITS,
    clustered_survey,
    linearised,
    variance_of_total,
)
from tests.support import QUESTIONS, SMOKING, as_pandas, simulated_survey

SURVEY = clustered_survey()


def analysed(survey=SURVEY, **options):
    return fs.mca(survey, QUESTIONS[:3], n_axes=2, supplementary="group", **options)


def printed(result, folder, **options):
    result.article_table(folder / "table.md", **options)
    return on_github((folder / "table.md").read_text(encoding="utf-8"))


def test_it_has_the_figures_of_le_roux_and_rouanet(reference_survey):
    taste = fs.mca(reference_survey("taste"), ["TV", "Film", "Art", "Eat"], n_axes=3)
    row = taste.article_table().loc[("TV", "Tv-News")]
    assert (row["count"], round(100 * row["share"], 1)) == (220, 18.1)
    assert [round(abs(row[f"coordinate_{n}"]), 3) for n in (1, 2, 3)] == [0.881, 0.003, 0.087]
    assert [round(100 * row[f"contribution_{n}"], 1) for n in (1, 2, 3)] == [8.8, 0.0, 0.1]
    assert [round(100 * row[f"modified_rate_{n}"], 1) for n in (1, 2, 3)] == [47.6, 21.5, 11.8]


def test_counts_shares_coordinates_and_errors_follow_from_the_rows():
    result = analysed(**DESIGN)
    table, scores = result.article_table(), result.individuals.standard_coordinates
    for (variable, category), row in table.iterrows():
        members, weights = SURVEY[variable] == category, SURVEY["weight"]
        assert row["count"] == members.sum()
        assert row["share"] == pytest.approx(np.average(members, weights=weights))
        means = np.average(scores[members], axis=0, weights=weights[members])
        assert row.filter(like="coordinate").tolist() == pytest.approx(means)
        values = linearised(scores, weights, members)
        errors = variance_of_total(values, SURVEY["stratum"], SURVEY["unit"]).diagonal() ** 0.5
        expected = errors if variable == "group" else [np.nan] * 2
        assert row.filter(like="error").tolist() == pytest.approx(expected, nan_ok=True)


def test_the_errors_of_an_oblique_pattern_are_the_jackknife_s():
    result = analysed(**JACKKNIFE).rotate(2, "quartimin")
    scores = result.individuals.standard_coordinates.to_numpy()
    inverse = np.linalg.inv(np.cov(scores.T, aweights=SURVEY["weight"], ddof=0))
    for category, row in result.article_table().loc["group"].iterrows():
        weights = SURVEY.filter(regex="^weight|^rep").mul(SURVEY["group"] == category, axis=0)
        whole, *others = (weights / weights.sum()).to_numpy().T @ scores @ inverse
        errors = np.sqrt((N_UNITS - 1) * np.mean((others - whole) ** 2, axis=0))
        assert row.filter(like="coordinate").tolist() == pytest.approx(whole)
        assert row.filter(like="error").tolist() == pytest.approx(errors)


def test_there_is_no_error_without_a_design_nor_for_groups_that_shaped_the_axes():
    for result in (analysed(), analysed(**DESIGN).between("group")):
        assert result.article_table().filter(like="error").empty


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_prints_the_numbers_of_its_frame(kind, tmp_path):
    result = KINDS[kind]()
    table = as_pandas(result.article_table(axes=1))
    assert table.index.is_unique
    assert table["contribution_1"].sum() == pytest.approx(1 + hasattr(result, "rows"))
    page = printed(result, tmp_path, axes=1, min_group=1)
    rates, points = map(rows_of, page.iter("table"))
    assert rates[2] == ["Rate of variance", f"{table['rate_1'].iloc[0]:.1%}"]
    found = [(row[1], float(row[3].replace("−", "-"))) for row in points[1:] if row[1]]
    rows = zip(table["count"], table["coordinate_1"], strict=True)
    assert sorted(found) == sorted((f"{n:,.0f}", round(x, 3)) for n, x in rows)
    for language in ("en", "fr"):
        assert f"framestat {fs.__version__}." in result.methods_paragraph(language)


def test_passive_categories_stand_with_their_variable_and_complete_its_shares():
    table = analysed(simulated_survey(gaps=0.05), passive={"q2": ["b"]}).article_table()
    assert table.loc["q2", "role"].to_dict() == {
        **{"a": "active", "c": "active"},
        **{"b": "passive", "(missing)": "passive"},
    }
    assert table.groupby("variable")["share"].sum().tolist() == pytest.approx([1] * 4)
    assert table.loc[table["role"] != "active", "contribution_1"].isna().all()


def test_a_correspondence_analysis_has_greenacre_s_figures():
    table = fs.contingency(SMOKING, n_axes=2).article_table()
    assert table.loc["rows", "count"].tolist() == [11, 18, 51, 88, 25]
    assert table.loc["rows", "coordinate_1"].abs().round(3).tolist()[2:] == [0.381, 0.233, 0.201]
    assert round(100 * table["rate_1"].iloc[0], 1) == 87.8


def test_rotated_axes_have_no_modified_rate_of_their_own(tmp_path):
    result = analysed().rotate(2)
    assert result.article_table().filter(like="modified").empty
    together = result.eigenvalues["modified_rate"].iloc[:2].sum()
    assert f"together have a modified rate of {together:.1%}" in text_of(printed(result, tmp_path))


def test_many_axes_go_on_in_a_second_table(tmp_path):
    result = fs.mca(SURVEY, QUESTIONS, n_axes=5)
    rates = list(printed(result, tmp_path).iter("table"))[::2]
    assert [rows_of(each)[0][1:] for each in rates] == [
        ["Axis 1", "Axis 2", "Axis 3"],
        ["Axis 4", "Axis 5"],
    ]


def test_the_file_does_not_place_a_few_people_unless_it_is_told_to(tmp_path):
    result = analysed(SURVEY.assign(group=np.where(SURVEY.index < 3, "few", "many")))

    def row(**options):
        return next(x for x in rows_of(printed(result, tmp_path, **options)) if x[0] == "few")

    assert row()[1:] == ["3", "0.6", "–", "", "–", ""]
    assert "–" not in row(min_group=3)


def test_a_loaded_model_gives_the_same_table(tmp_path):
    result = analysed(**DESIGN)
    result.save(tmp_path / "model")
    pd.testing.assert_frame_equal(
        fs.load(tmp_path / "model").article_table(), result.article_table()
    )


def test_the_word_table_is_valid_and_has_the_rates_above(tmp_path):
    import docx

    from tests.document.word.documents import schema_errors

    result, path = analysed(**DESIGN), tmp_path / "table.docx"
    frame = result.article_table(path, title="Goûts <b>", language="fr")
    document = docx.Document(path)
    rows = [[cell.text for cell in row.cells] for row in document.tables[0].rows]
    assert document.paragraphs[0].text == "Tableau 1. Goûts <b>."
    assert [row[0] for row in rows[1:4]] == ["Valeur propre", "Taux de variance", "Taux modifié"]
    assert rows[-1][4] == f"({frame['standard_error_1'].iloc[-1]:.3f})".replace(".", ",")
    assert "24 unités de sondage (unit) dans 6 strates (stratum)" in document.paragraphs[-1].text
    assert document.tables[0].cell(len(rows) - 1, 0).paragraphs[0].paragraph_format.keep_with_next
    assert not schema_errors(path)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"path": "table.xlsx"}, r"written as \.docx, \.tex or \.md.*give no path"),
        ({"path": 3}, "written as"),
        ({"path": "absent/table.tex"}, "does not exist"),
        ({"path": "table.tex", "template": "house.docx"}, r"only a \.docx table takes a template"),
        ({"axes": [1, 7]}, "no axis 7"),
        ({"axes": []}, "axes is empty"),
    ],
)
def test_a_bad_request_is_refused_and_writes_nothing(options, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(fs.FramestatError, match=cause):
        analysed().article_table(**options)
    assert not list(tmp_path.iterdir())
