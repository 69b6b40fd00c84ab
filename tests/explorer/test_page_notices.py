"""Nothing on the page changes in silence, or stays stale. In Chromium."""

import io
import runpy
import zipfile

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from benchmarks import planted
from benchmarks.browser import settle
from framestat._cli import main
from framestat._results.base import Result
from tests.explorer.driving import (
    download,
    drop,
    pick,
    press,
    said_on,
    step,
    table_on,
    tick,
    type_in,
)
from tests.flawed import plan
from tests.support import QUESTIONS, simulated_survey

pytestmark = pytest.mark.xdist_group("explorer notices")

SURVEY = simulated_survey(300).drop(columns=["x", "y"])
ROWS = np.arange(300)
YES_NO = SURVEY.assign(
    q1=np.where(SURVEY["q1"] == "a", "Yes", "No"), q4=SURVEY["q4"].mask(ROWS < 8, "seldom")
)


def active(desk):
    return desk.result.variables.eta2.index.tolist()


def test_a_question_that_a_passive_answer_takes_out_is_named_beside_the_box(desk):
    page = desk.open(YES_NO, "Data")
    press(page, "q1")
    tick(page, "Passive: No")
    assert "q1" not in active(desk)
    notice = page.locator("tbody[data-key=q1] .said").text_content()
    assert "“q1” has left the analysis" in notice
    tick(page, "Passive: No")
    assert "q1" in active(desk)

    press(page, "q4")
    assert ("q4", "seldom") in desk.result.passive.summary.index
    assert page.get_by_label("Passive: seldom").is_checked()
    assert not page.get_by_label("Passive: a", exact=True).is_checked()
    tick(page, "Passive: seldom")
    assert "passive as it is rare" in said_on(page)


def test_each_question_that_made_the_groups_is_active_again(desk):
    page = desk.open(SURVEY)
    first = desk.result
    press(page, "A class, or groups")
    pick(page, "Analyse", "What remains, net of groups")
    for name in QUESTIONS[:3]:
        pick(page, "Groups by", name)
        assert set(first.variables.eta2.index) - set(active(desk)) == {name}
    assert "is active again" in said_on(page)
    pick(page, "Analyse", "Everybody")
    assert_frame_equal(desk.result.eigenvalues, first.eigenvalues)
    assert_frame_equal(desk.result.supplementary.variables.eta2, first.supplementary.variables.eta2)


def test_a_flip_keeps_the_verdicts_the_ellipses_and_the_cautions(desk):
    page = desk.open(SURVEY)
    pick(page, "Number of axes", "5")
    tick(page, "95% ellipses")
    page.locator(".verdict").first.wait_for()
    settle(page)

    def shown():
        texts = page.locator(".verdict, .caution > p").all_text_contents()
        return texts, page.locator("#map .js-line").count()

    before = shown()
    assert any("unstable" in text for text in before[0])
    press(page, "Flip axis 1")
    assert shown() == before
    found = pd.DataFrame(desk.ask("ellipses", axes=[1, 2])["ellipses"])
    expected = desk.result.stability().ellipses().reset_index()
    assert_frame_equal(found, expected, check_dtype=False, atol=1e-6)
    tick(page, "95% ellipses")


def test_a_name_waits_for_its_axis_and_heads_the_tables(desk):
    page = desk.open(SURVEY)
    pick(page, "Number of axes", "2")
    tick(page, "Varimax: axes at right angles")
    type_in(page, "Name of axis 1", "East")
    type_in(page, "Name of axis 2", "North")
    before = desk.result
    pick(page, "Number of axes", "8")
    lost = {"East", "North"} - set(desk.result.axis_names.values())
    assert lost
    assert all(name in said_on(page) for name in lost)
    pick(page, "Number of axes", "2")
    assert desk.result.axis_names == {1: "East", 2: "North"}
    assert_frame_equal(desk.result.categories.coordinates, before.categories.coordinates)
    press(page, "Tables")
    table_on(page)
    assert "North" in page.locator(".sortable th").last.text_content()


def test_rotated_axes_do_not_bar_the_way_to_the_groups(desk):
    page = desk.open(
        SURVEY.assign(Gender=np.where(SURVEY["q1"] == "a", "Female", "Male"))[
            ["Gender", *QUESTIONS[1:], "group"]
        ]
    )
    pick(page, "Number of axes", "5")
    tick(page, "Varimax: axes at right angles")
    press(page, "A class, or groups")
    pick(page, "Analyse", "What separates groups")
    assert (desk.result.n_axes, desk.result.rotation) == (1, None)
    assert "only one axis, so it is not rotated" in said_on(page)
    pick(page, "Groups by", "q4")
    assert desk.result.rotation.method == "varimax"


def test_a_merge_needs_a_name_and_is_active_if_any_of_its_answers_was(desk):
    page = desk.open(SURVEY, "Data")
    press(page, "q4")
    for label in ("Passive: a", "To merge: a", "To merge: b"):
        tick(page, label)
    for name, refusal in ((" ", "needs a name"), ("c", "is another answer"), ("low", "")):
        page.get_by_label("Name of the merged answer").fill(name)
        press(page, "Merge 2 answers")
        assert refusal in said_on(page)
    counts = desk.result.categories.summary.loc["q4", "count"]
    assert counts["low"] == SURVEY["q4"].isin(["a", "b"]).sum()


def test_the_note_names_the_weight_that_is_used(desk):
    page = desk.open(SURVEY.assign(size=1 + ROWS / 7), "Data")
    press(page, "Weights and design")
    press(page, "on what was guessed")
    for weight, note in (("size", "weighted by “size”"), ("None", "not")):
        page.locator("#weights").select_option(label=weight)
        settle(page)
        notes = page.locator("[data-key=guesses]").text_content()
        assert note in notes
        assert "weighted by “weight”" not in notes


def test_a_file_of_one_column_is_refused_by_name_and_the_refusal_goes_away(desk):
    page = desk.open(SURVEY)
    drop(page, "single.csv", SURVEY[["q1"]].to_csv(index=False).encode())
    assert said_on(page).startswith("“single.csv” has only one column")
    press(page, "Dismiss")
    assert said_on(page) == ""
    assert desk.ask("state")["refusal"] is None
    assert page.locator("[data-key=reading]").text_content().startswith("How survey")


def test_downloading_again_gives_the_present_figure_in_the_present_language(desk, tmp_path):
    page = desk.open(SURVEY, "Take away")

    def again(words):
        with page.expect_download() as waiting:
            page.locator("[data-key=svg]").get_by_role("link", name=words).click()
        return waiting.value.path().read_text()

    assert "Axis 2" in download(page, "SVG figure", tmp_path).read_text()
    press(page, "Scree plot")
    assert "Axis 2" not in again("Download it again")
    press(page, "Categories")
    pick(page, "Language", "Français")
    assert "Axe 2" in again("Le télécharger de nouveau")


def test_a_map_of_mixed_data_is_downloaded_with_its_arrows_and_without_what_is_hidden(
    desk, tmp_path
):
    steps = dict(zip("abcde", ["Never", "Rarely", "Sometimes", "Often", "Always"], strict=True))
    page = desk.open(
        SURVEY.replace({"q4": steps}).rename(columns={"q4": "Gardening", "q2": "Pets"})
    )
    pick(page, "Method", "Scales as numbers (PCAMIX, PCA)")
    assert "Gardening" in desk.result.numeric.loadings.index
    page.locator(".legend").get_by_role("button", name="Pets").click()
    step(page, "Take away")
    drawing = download(page, "SVG figure", tmp_path).read_text()
    assert ("Gardening" in drawing, "Pets" in drawing) == (True, False)


@pytest.mark.parametrize("has_labels", [False, True])
def test_the_page_the_script_and_the_study_name_the_respondents_alike(
    desk, tmp_path, monkeypatch, has_labels
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Result, "report", lambda *_, **options: None)
    frame = SURVEY.head(100).set_axis([f"R{n * 7}" for n in range(100)])
    (path := tmp_path / f"rows {has_labels}.csv").write_text(frame.to_csv(index=has_labels))
    page = desk.open(path.read_bytes(), "Take away", path.name)

    def keys():
        found = pd.read_excel("tables.xlsx", "Individuals coordinates").iloc[:, 0].tolist()
        (tmp_path / "tables.xlsx").unlink()
        return found

    download(page, "Excel", tmp_path)
    expected = frame.index.tolist() if has_labels else list(range(1, 101))
    assert keys() == expected
    runpy.run_path(download(page, "Python script", tmp_path))
    assert keys() == expected
    zipfile.ZipFile(download(page, "Study file", tmp_path)).extractall()
    assert main(["report", "--config", "study.toml", "--quiet"]) == 0
    assert keys() == expected


def test_a_labelled_code_that_is_left_out_gives_no_warning(desk, tmp_path):
    frame = SURVEY[QUESTIONS].assign(age=np.where(ROWS < 15, 999.0, 18 + ROWS % 60))
    labels = {"age": {999: "Don't know"}}
    pytest.importorskip("pyreadstat").write_sav(
        frame, tmp_path / "age.sav", variable_value_labels=labels
    )
    page = desk.open((tmp_path / "age.sav").read_bytes(), "Data", "age.sav")
    state = desk.ask("state")
    assert page.locator(".warning").count() == 0
    assert not any("999" in note for note in state["survey"]["notes"])


def test_a_class_is_named_on_the_page_and_in_its_report(desk):
    page = desk.open(SURVEY)
    press(page, "A class, or groups")
    pick(page, "Groups by", "q3")
    pick(page, "Analyse", "One class, in the whole cloud’s metric")
    named = f"those who answered “{SURVEY['q3'].mode()[0]}” to “q3”"
    assert named in page.locator(".overview").text_content()
    assert named in desk.ask("state")["script"]


def test_eleven_groups_are_told_apart_and_a_tiny_p_value_is_not_zero(desk):
    regions = [f"The region that is called {letter}" for letter in "ABCDEFGHIJK"]
    order = SURVEY["q3"].rank(method="first").astype(int) - 1
    page = desk.open(SURVEY.assign(Region=np.array(regions)[order * 11 // 300]))
    press(page, "Individuals")
    pick(page, "Colour by", "Region")
    keys = page.locator(".legend i").evaluate_all("(keys) => keys.map((key) => key.style.color)")
    assert len(set(keys)) == 11
    assert page.locator(".legend").evaluate("(own) => own.scrollHeight <= own.clientHeight")
    press(page, "Tables")
    pick(page, "Table of", "Supplementary categories")
    pick(page, "Showing", "p-values")
    cells = {cell for row in table_on(page) for cell in row}
    assert ("< 0.001" in cells, "0.000" in cells) == (True, False)


def test_the_french_page_has_french_errors_notes_and_workbook(desk, tmp_path):
    page = desk.open(SURVEY[["q3", "q6"]].to_csv(index=False, sep=";").encode())
    pick(page, "Language", "Français")
    tick(page, "Active: q6")
    assert said_on(page).startswith("Il n’y a rien à analyser")
    assert said_on(page).endswith("cochez plus de questions")
    step(page, "Données")
    press(page, "sur ce qui a été deviné")
    assert "séparés par des points-virgules" in page.locator("[data-key=guesses]").text_content()
    drop(page, "vide.csv", b"")
    assert "le fichier est vide" in said_on(page)
    step(page, "Emporter")
    sheets = pd.read_excel(download(page, "Excel", tmp_path), sheet_name=None)
    assert list(sheets)[:3] == ["Sommaire", "Notes", "Valeurs propres"]
    assert sheets["Modalités coordonnées"].columns[:3].tolist() == ["variable", "modalité", "axe 1"]
    assert "Deux axes sont retenus" in " ".join(sheets["Constats"]["texte"])


def test_a_caution_is_in_sight_with_the_rows_that_it_points_to(desk):
    page = desk.open(planted.with_odd_answers(plan(), 4, 7).iloc[::-1])
    press(page, "Scales, gaps and rare answers")
    pick(page, "Read scales as", "Categories")
    pick(page, "Number of axes", "4")
    page.locator(".findings").evaluate("(own) => own.scrollTo(0, own.scrollHeight)")
    pick(page, "Answers are rare", "Never")
    assert 0 < page.locator(".caution").first.bounding_box()["y"] < 700
    rows = [int(x) for x in page.locator(".caution .rows tbody th").all_text_contents()]
    shares = [x.rstrip("%") for x in page.locator(".rows td:last-child").all_text_contents()]
    contributions = desk.result.individuals.contributions
    heaviest = contributions[contributions.max().idxmax()].nlargest(len(rows))
    assert sorted(rows) == sorted(heaviest.index + 1)
    assert list(map(float, shares)) == pytest.approx((100 * heaviest).tolist(), abs=0.06)
    step(page, "Data")
    assert 0 < page.locator(".caution-strip").bounding_box()["y"] < 200


def test_a_tab_that_another_has_overtaken_changes_nothing_and_downloads_nothing(desk):
    page = desk.open(SURVEY, "Take away")
    desk.upload("other.csv", YES_NO.to_csv(index=False).encode())
    press(page, "Web page")
    assert "another tab had changed the study" in said_on(page)
    assert "html" not in desk.ask("jobs")
    assert "other.csv" in page.locator("h1").text_content()
    step(page, "Model")
    desk.ask("flip", axis=1)
    tick(page, "Active: q2")
    assert "q2" in active(desk)


def test_the_french_workbook_has_the_numbers_of_the_english_one(client):
    own = client(SURVEY)
    english = pd.read_excel(io.BytesIO(own.download("xlsx")), sheet_name=None)
    own.ask("start", language="fr")
    french = pd.read_excel(io.BytesIO(own.download("xlsx")), sheet_name=None)
    for first, second in list(zip(english.values(), french.values(), strict=True))[2:]:
        assert_frame_equal(
            *(each.select_dtypes("number").T.reset_index(drop=True) for each in (first, second))
        )
