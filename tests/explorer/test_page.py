"""The page itself, in Chromium."""

import html
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import framestat as fs
from benchmarks.browser import settle
from tests.explorer.driving import download, drop, labels_on, pick, press, step, table_on, tick
from tests.support import SMOKING, simulated_survey

pytestmark = pytest.mark.xdist_group("explorer")

SURVEY = simulated_survey(300).drop(columns=["x", "y"])
BOXES = """(texts) => texts.map((text) => {
  const { left, right, top, bottom } = text.getBoundingClientRect();
  return [left, right, top + 1, bottom - 1];
})"""


def figures_on(page, n_keys=1):
    return np.array([[x.replace("−", "-") for x in row[n_keys:]] for row in table_on(page)], float)


def test_a_dropped_export_ends_in_a_pdf_and_in_a_script_with_the_same_tables(
    serve, visit, export, tmp_path, pango
):
    pypdf = pytest.importorskip("pypdf")
    page = visit(serve())
    drop(page, "export.csv", export.read_bytes())

    step(page, "Data")
    press(page, "How often do you yourself")
    tick(page, "To merge: Never")
    tick(page, "To merge: Rarely")
    page.get_by_label("Name of the merged answer").fill("Seldom")
    press(page, "Merge 2 answers")
    step(page, "Model")
    tick(page, "Active: Are you in a sports club?")
    pick(page, "Number of axes", "3")
    tick(page, "Varimax: axes at right angles")
    press(page, "Flip axis 2")
    page.get_by_label("Name of axis 1").fill("Going out")
    page.keyboard.press("Enter")
    settle(page)
    assert any("Seldom" in label for label in labels_on(page))
    assert not any("sports club" in label for label in labels_on(page))

    step(page, "Take away")
    press(page, "Title and options")
    pick(page, "Stability of the axes", "Leave it out")
    page.get_by_label("Title", exact=True).fill("Leisure, by clicks")
    first_page = pypdf.PdfReader(download(page, "PDF", tmp_path)).pages[0].extract_text()
    for words in ("Leisure, by clicks", "Going out", "arimax"):
        assert words in first_page

    script, workbook = download(page, "Python script", tmp_path), download(page, "Excel", tmp_path)
    downloaded = pd.read_excel(workbook, sheet_name=None)
    workbook.unlink()
    (tmp_path / "export.csv").write_bytes(export.read_bytes())
    environment = os.environ | {"PYTHONPATH": str(Path(fs.__file__).parents[1])}
    subprocess.run([sys.executable, script], cwd=tmp_path, env=environment, check=True)
    again = pd.read_excel(workbook, sheet_name=None)
    assert list(again) == list(downloaded)
    for name, sheet in again.items():
        pd.testing.assert_frame_equal(sheet, downloaded[name], obj=name)
    step(page, "Model")
    press(page, "Tables")
    written = again["Categories coordinates"].filter(like="axis_")
    assert_allclose(figures_on(page, 2), written, atol=0.0005)


@pytest.mark.parametrize("form", ["counts", "raw data"])
def test_the_car_papers_table_2_comes_by_clicks_alone(serve, visit, form):
    page = visit(serve())
    if form == "counts":
        drop(page, "smoking.csv", SMOKING.rename_axis("Staff").to_csv().encode())
    else:
        cells = SMOKING.rename_axis(index="Staff", columns="Smoking").stack()
        people = cells.index.repeat(cells).to_frame(index=False)
        drop(page, "people.csv", people.to_csv(index=False).encode())
        step(page, "Model")
        pick(page, "Method", "Two-way table, from two questions (CA)")
    assert page.locator(".steps > li").count() == 8
    assert page.get_by_label("Weighting").is_disabled()
    assert page.locator("#weighting-note").text_content() == "Needs a rotation."
    pick(page, "Number of axes", "2")
    tick(page, "Symmetrical")
    tick(page, "Quartimin: axes may correlate")
    pick(page, "Weighting", "By mass")
    press(page, "Tables")

    def points(labels):
        found = dict(zip((row[0] for row in table_on(page)), figures_on(page), strict=True))
        return np.array([found[label] for label in labels])

    rows = [[0.384, -0.599], [-0.129, -0.874], [0.697, 0.102], [-0.497, 0.102], [0.252, 0.325]]
    columns = [[0.747, 0.043], [-0.372, 0.417], [-0.362, -0.047], [-0.254, -0.740]]
    for axis in np.flatnonzero(points(SMOKING.index)[0] * rows[0] < 0):
        press(page, f"Flip axis {axis + 1}")
    # The paper and the screen both round to three decimals.
    assert_allclose(points(SMOKING.index), rows, atol=0.0021)
    pick(page, "Table of", "Columns")
    assert_allclose(points(SMOKING.columns), columns, atol=0.0021)
    pick(page, "Table of", "Rotation")
    assert_allclose(figures_on(page), [[0.859, 0.973], [0.782, 0.968]], atol=0.0011)
    pick(page, "Showing", "Correlations of the axes")
    assert figures_on(page)[0, 1] == pytest.approx(0.25, abs=0.0021)

    tick(page, "Secretaries")
    pick(page, "Table of", "Supplementary rows")
    assert [row[0] for row in table_on(page)] == ["Secretaries"]


def test_labels_stay_text_on_the_page_on_the_maps_and_in_tooltips(serve, visit):
    # The questionnaire drops a platform's own tags, and decodes its entities once.
    labels = ["<img src=x onerror=alert(1)>", '<a href="y">link</a><br>', "&lt;b&gt; %{x} $a$"]
    written = [*map(html.escape, labels), "__proto__"]
    labels.append("__proto__")
    name = "<u q3>"
    frame = SURVEY[["q3", "q2", "q6"]].replace({"q3": dict(zip("abcd", written, strict=True))})
    explorer = serve(frame.set_axis([html.escape(name), "constructor", "q6"], axis=1))
    page = visit(explorer)
    page.get_by_label("Name of axis 1").fill("<i>x</i>")
    page.keyboard.press("Enter")
    settle(page)
    assert set(labels) <= set(labels_on(page))
    assert "<i>x</i>" in page.locator("#map .xtitle").text_content()
    for at, label in enumerate(explorer.result.categories.summary.loc[name].index):
        box = page.locator("#map .points .point").nth(at).bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        page.locator("#map .hovertext").filter(has_text=name).filter(has_text=label).wait_for()
        assert page.locator("#map a, #map img").count() == 0
    press(page, "Individuals")
    pick(page, "Colour by", name)
    assert set(labels_on(page)) == set(labels)
    press(page, "Tables")
    assert [name, labels[0]] in [row[:2] for row in table_on(page)]
    step(page, "Data")
    press(page, name)
    assert set(page.locator(".answers th").all_text_contents()) == set(labels)
    assert page.locator("#page img, #page a, #page u").count() == 0


def test_the_map_has_equal_scales_legible_labels_a_zoom_and_a_threshold(serve, visit, export):
    page = visit(serve(export))
    boxes = page.locator("#map .textpoint text").evaluate_all(BOXES)
    assert len(boxes) > 20
    for at, (left, right, top, bottom) in enumerate(boxes):
        assert not any(
            left < b and a < right and top < d and c < bottom for a, b, c, d in boxes[:at]
        )

    def units():
        return page.locator("#map").evaluate(
            "(map) => [map._fullLayout.xaxis, map._fullLayout.yaxis]"
            ".map((axis) => (axis.range[1] - axis.range[0]) / axis._length)"
        )

    across, up = units()
    assert across == pytest.approx(up, rel=0.005)
    page.locator(".frame").press("+")
    assert units() == pytest.approx([across / 1.5, up / 1.5])
    press(page, "Show all")
    tick(page, "Supplementary")
    pick(page, "Contribution", "> 5.0%")
    contributions = fs.questionnaire(export).mca().categories.contributions.iloc[:, :2]
    assert page.locator("#map .points .point").count() == (contributions > 0.05).any(axis=1).sum()


def test_drawing_round_individuals_tells_who_they_are(serve, visit):
    explorer = serve(SURVEY)
    page = visit(explorer)
    press(page, "Individuals")
    zero = page.locator("#map .xzl").bounding_box()
    frame = page.locator("#map .nsewdrag").bounding_box()
    left, right = zero["x"] + zero["width"] / 2, frame["x"] + frame["width"] - 3
    top, bottom = frame["y"] + 3, frame["y"] + frame["height"] - 3
    page.mouse.move(left, top)
    page.mouse.down()
    for corner in ((right, top), (right, bottom), (left, bottom)):
        page.mouse.move(*corner, steps=3)
    page.mouse.up()
    count = int(page.locator(".region p > b").text_content().split()[0])
    first = explorer.result.individuals.coordinates["axis_1"]
    assert (first > 0.01).sum() <= count <= (first > -0.01).sum()
    assert page.locator(".traits tbody tr").count() > 2
    press(page, "Flip axis 1")
    assert page.locator(".traits").count() == 0


def test_a_refusal_stands_beside_its_control_and_the_map_stays(serve, visit):
    page = visit(serve(SURVEY[["q3", "q6"]]))
    before = labels_on(page)
    tick(page, "Active: q6")
    assert "nothing to analyse" in page.locator("tbody[data-key=q6] [role=alert]").text_content()
    assert page.get_by_label("Active: q6").is_checked()
    drop(page, "empty.csv", b"")
    assert "empty.csv" in page.locator(".drop + .said [role=alert]").text_content()
    assert set(labels_on(page)) == set(before)


def test_the_keyboard_undo_french_and_a_reload(serve, visit):
    explorer = serve(SURVEY)
    page = visit(explorer, locale="fr-FR")
    for _ in range(20):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.ariaLabel") == "Active: q1":
            break
    for key in ("Space", "Tab", "Tab", "Space"):
        page.keyboard.press(key)
    settle(page)
    assert page.evaluate("document.activeElement.ariaLabel") == "Active: q2"
    assert not {"q1", "q2"} & set(explorer.result.variables.eta2.index)

    press(page, "Tableaux")
    press(page, "Axe 2")
    before = table_on(page)
    second = [float(row[3].replace(",", ".").replace("−", "-")) for row in before]
    assert second == sorted(second, reverse=True)
    page.reload()
    assert table_on(page) == before
    page.keyboard.press("Control+z")
    settle(page)
    assert page.get_by_label("Active: q2").is_checked()
    assert not page.get_by_label("Active: q1").is_checked()
    assert "Analyse des correspondances multiples" in page.locator(".overview").text_content()


def test_a_remedy_is_a_button_and_resampling_ends_in_verdicts(serve, visit):
    explorer = serve(SURVEY)
    page = visit(explorer, width=400)
    pick(page, "Number of axes", "9")
    press(page, "Keep the axes above chance")
    assert explorer.result.n_axes < 9
    pick(page, "Number of axes", "2")
    tick(page, "95% ellipses")
    page.locator(".verdict").first.wait_for()
    settle(page)
    curves = page.locator("#map .js-line").count()
    tick(page, "95% ellipses")
    n_categories = len(explorer.result.categories.summary)
    assert curves - page.locator("#map .js-line").count() >= n_categories
    for name in ("Data", "Model", "Read", "Take away"):
        step(page, name)
        assert page.evaluate("document.documentElement.scrollWidth") <= 400


def test_a_late_answer_does_not_replace_a_newer_one(serve, visit):
    page, held = visit(serve(SURVEY)), []
    page.route("**/ask/table", lambda route: held.append((route, route.fetch())), times=1)
    page.get_by_role("button", name="Tables").click()
    while not held:
        page.wait_for_timeout(20)
    tick(page, "Active: q1")
    newer = table_on(page)
    assert "q1" not in [row[0] for row in newer]
    with page.expect_request_finished():
        held[0][0].fulfill(response=held[0][1])
    press(page, "Tables")
    assert table_on(page) == newer
