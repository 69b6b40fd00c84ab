"""A whole study can be done on the page. In Chromium, against the public calls."""

import html
import runpy

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import framestat as fs
from benchmarks.browser import settle
from tests.explorer.driving import download, drop, pick, press, said_on, step, tick, type_in
from tests.support import QUESTIONS, simulated_survey

pytestmark = pytest.mark.xdist_group("explorer reach")

SURVEY = simulated_survey(300).drop(columns=["x", "y"])


def choose_file(page, button, name, content):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.locator("label.button", has_text=button).locator("input").set_input_files(file)
    settle(page)


def search(page, text, label="Search the questions"):
    page.get_by_label(label).first.fill(text)
    settle(page)


def test_the_first_screen_is_the_brief_and_grids_go_by_their_words(desk, export, tmp_path):
    drop(page := desk.page, export.name, export.read_bytes())
    survey = fs.questionnaire(export)
    shown = " ".join(page.locator("article").inner_text().split())
    for sentence in survey.brief().facts["text"][:3]:
        assert " ".join(sentence.split())[:40] in shown
    assert page.locator("article img").evaluate_all("(own) => own.every((x) => x.naturalWidth)")
    slides = pytest.importorskip("pptx").Presentation(download(page, "Slides", tmp_path)).slides
    assert slides[0].shapes.title.text == page.locator("article .title").text_content()

    step(page, "Model")
    search(page, "PUB go")
    (row,) = page.locator(".ticks tbody th").all_text_contents()
    assert "How often do you yourself" in row
    press(page, "Untick all")
    assert "No question is active" in page.locator("main").text_content()
    page.locator(".ticks").get_by_role("checkbox").first.click()
    settle(page)
    questions = survey.variables["question"]
    assert set(questions[desk.result.variables.eta2.index]) == {questions["Go to the pub"]}


def test_a_doubt_comes_first_with_its_two_readings(desk):
    frame = SURVEY.assign(pweight=SURVEY["weight"].to_numpy()[::-1])
    doubts = fs.questionnaire(frame).doubts
    page = desk.open(frame, "Read")
    first = page.locator(".doubt").first
    for reading in doubts.iloc[0][["read_as", "might_be"]]:
        assert reading.casefold() in first.text_content().casefold()
    first.get_by_role("button", name="Or read it as").click()
    settle(page)
    assert desk.ask("state")["choices"]["weights"] == "weight"
    press(page, "Undo")
    assert len(desk.ask("set", weights="pweight")["doubts"]) == len(doubts) - 2
    desk.ask("undo")
    page.reload()
    page.locator(".doubt").first.get_by_role("button", name="Keep it as").click()
    settle(page)
    assert len(desk.ask("state")["doubts"]) == len(doubts) - 1


def test_a_table_of_texts_is_chosen_as_the_definition(desk):
    page = desk.open(SURVEY, "Read")
    texts = pd.DataFrame(
        {"name": QUESTIONS, "text": [f"Do you like {x}?" for x in "ABCDEFGH"][: len(QUESTIONS)]}
    )
    choose_file(page, "Choose a definition", "texts.csv", texts.to_csv(index=False).encode())
    assert "texts.csv" in said_on(page)
    assert page.locator(".defining").count() == 0
    step(page, "Data")
    assert said_on(page) == ""
    assert "Do you like B?" in page.locator(".questions").text_content()


def test_any_question_is_crossed_by_any_groups_and_labels_stay_text(desk, tmp_path):
    label = "<img src=x onerror=alert(1)>"
    frame = SURVEY.replace({"q3": {"a": html.escape(label)}})
    page = desk.open(frame, "Read")
    assert page.locator("article img[src=x]").count() == 0
    press(page, "Cross-tables")
    page.locator(".picks").get_by_role("button", name="q3").click()
    pick(page, "Compare the groups of", "q2")
    found = page.locator(".crossed tr.share").evaluate_all(
        "(rows) => rows.map((row) => [...row.cells].map((x) => x.textContent))"
    )
    weights = pd.crosstab(SURVEY["q3"], SURVEY["q2"], SURVEY["weight"], aggfunc="sum")
    expected = (100 * weights / weights.sum()).rename(index={"a": label})
    assert len(found) == len(expected)
    for answer, _, _, *cells in found:
        shares = [int(cell.partition("%")[0]) for cell in cells]
        assert shares == pytest.approx(expected.loc[answer].tolist(), abs=0.501)
    sheets = pd.ExcelFile(download(page, "Tables in Excel", tmp_path)).sheet_names
    assert len(sheets) > len(QUESTIONS)


def test_headings_of_ones_own(desk):
    page = desk.open(SURVEY[QUESTIONS])
    pick(page, "Method", "Multiple factor analysis (MFA)")
    tick(page, "Headings of my own")
    for name in ("q1", "q2", "q3"):
        type_in(page, f"Heading: {name}", "First")
    headings = {"First": QUESTIONS[:3], **{name: [name] for name in QUESTIONS[3:]}}
    expected = fs.questionnaire(SURVEY[QUESTIONS]).mfa(headings)
    assert_frame_equal(desk.result.headings.contributions, expected.headings.contributions)
    search(page, "q", "Search the active questions")
    type_in(page, f"Heading for these {len(QUESTIONS)}", "All")
    assert "would leave one heading" in said_on(page)


def test_speeders_are_left_out_and_the_rest_weighted_to_targets(desk, tmp_path, monkeypatch):
    seconds = np.where(np.arange(300) < 12, 20, 500 + np.arange(300) % 170)
    frame = SURVEY.assign(**{"Duration (in seconds)": seconds})
    frame["Sex"] = np.where(np.arange(300) % 3, "Female", "Male")
    page = desk.open(frame, "Data", "field.csv")
    press(page, "Who answered in earnest")
    checks = page.locator("[data-key=checks]").text_content()
    assert "12 (4.0%)" in checks
    assert f"rows in the data: {', '.join(map(str, range(1, 13)))}." in checks
    tick(page, "Leave out: Too fast")
    assert "covers 288 people, and not 300" in said_on(page)
    press(page, "Weighting to targets")
    pick(page, "Set a target for", "Sex")
    page.get_by_label("Target: Female").fill("40")
    page.get_by_label("Target: Male").fill("50,5")
    press(page, "Weight to these")
    assert "add up to 90.5" in said_on(page)
    page.get_by_label("Target: Male").fill("60 %")
    press(page, "Weight to these")
    shares = desk.result.supplementary.categories.summary.loc["Sex", "frequency"]
    assert shares.to_dict() == pytest.approx({"Female": 0.4, "Male": 0.6})

    targets = b"variable,category,target\nSex,Female,51\nSex,Male,49\n"
    choose_file(page, "Choose a file of targets", "targets.csv", targets)
    expected = fs.questionnaire(frame).revise(exclude=["speeding"])
    expected = expected.weight({"Sex": {"Female": 51, "Male": 49}}).mca()
    assert_frame_equal(desk.result.eigenvalues, expected.eigenvalues)
    desk.upload("study.zip", desk.download("work"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(fs.Analysis, "report", lambda *_: None)
    frame.to_csv("field.csv", index=False)
    exec(desk.download("script"), names := {})
    assert_frame_equal(names["result"].eigenvalues, expected.eigenvalues)
    page.reload()
    settle(page)


def test_a_second_wave_tells_what_changed_and_is_asked_for_again_by_its_study(
    desk, tmp_path, monkeypatch
):
    texts = {
        name: f"Which {x} do you like best?"
        for name, x in zip(
            QUESTIONS,
            ["tea", "jam", "bread", "cake", "soup", "fruit", "wine", "fish"],
            strict=False,
        )
    }
    first = SURVEY[QUESTIONS].rename(columns=texts)
    later = first.assign(**{texts["q2"]: np.where(SURVEY.index % 2, "a", SURVEY["q2"])})
    page = desk.open(later, "Data", "poll 2024.csv")
    desk.ask(
        "merge",
        name=desk.ask("state")["survey"]["questions"][3]["name"],
        answers=["a", "b"],
        into="low",
    )
    page.reload()
    step(page, "Read")
    press(page, "Changes over time")
    content = first.to_csv(index=False).encode()
    drop(page, "poll 2023.csv", content, on="main")
    assert page.locator(".wave input").evaluate_all("(x) => x.map((y) => y.value)") == [
        "2023",
        "2024",
    ]
    assert "jam" in page.locator("article .highlight").first.text_content()
    told = page.locator("article").inner_text()

    saved = download(page, "Save", tmp_path)
    page.get_by_role("button", name="Saved").wait_for()
    drop(page, saved.name, saved.read_bytes())
    assert "Drop poll 2023.csv on the page again" in page.locator(".panel").text_content()
    drop(page, "poll 2023.csv", content)
    assert page.locator("article").inner_text() == told

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(fs.Analysis, "report", lambda *_: None)
    first.to_csv("poll 2023.csv", index=False)
    later.to_csv("poll 2024.csv", index=False)
    (tmp_path / "analysis.py").write_bytes(desk.download("script"))
    changes = runpy.run_path("analysis.py")["tracker"].changes.dropna(subset="change")
    assert "low" in changes.index.get_level_values("category")


def test_interviewers_are_taken_out_and_never_named(client):
    rows = np.arange(len(SURVEY))
    names = np.array([f"Private person {letter}" for letter in "ABCDEF"])[rows % 6]
    frame = SURVEY[QUESTIONS].mask(pd.Series((rows % 6 < 2) & (rows % 5 > 0)), "a", axis=0)
    own = client(frame.assign(interviewer=names))
    state = own.ask("state")
    at = [each["kind"] for each in state["reading"]["cautions"]].index("collector")
    state = own.ask("remedy", version=state["version"], caution=at, key="net_of")
    assert (state["choices"]["scope"], state["choices"]["group"]) == ("net_of", "interviewer")
    outline = [[0, 0], [9, 0], [9, 9], [0, 9]]
    shown = [state, own.ask("table", group="supplementary.categories")]
    shown += [own.ask("region", axes=[1, 2], outline=outline), own.ask("document", name="brief")]
    assert "Private person" not in repr(shown)


def test_segments_are_found_named_coloured_and_crossed(desk, tmp_path, monkeypatch):
    page = desk.open(SURVEY, "Read", "people.csv")
    press(page, "Segments")
    pick(page, "Number of segments", "3")
    type_in(page, "Name of segment 2", "Regulars")
    expected = fs.questionnaire(SURVEY).mca().cluster(3, method="latent")
    shares = [f"{share:.0%}" for share in expected.sizes["frequency"]]
    assert page.locator(".segment small").all_text_contents() == shares
    assert "Regulars" in page.locator("article").inner_text()
    pick(page, "Number of segments", "2")
    assert "other segments than “Regulars”" in said_on(page)
    pick(page, "Number of segments", "3")
    assert page.get_by_label("Name of segment 2").input_value() == "Regulars"
    colours = "(keys) => keys.map((key) => key.style.color)"
    beside_names = page.locator(".segment i").evaluate_all(colours)

    press(page, "Cross them")
    assert "2. Regulars" in page.locator(".crossed thead").first.text_content()
    assert "their letters are no test" in page.locator("main").text_content()
    page.locator(".pages").get_by_role("button", name="Segments").click()
    press(page, "See them on the map")
    assert page.locator(".legend i").evaluate_all(colours) == beside_names
    groups = desk.ask("cloud", axes=[1, 2], by=True)["groups"]
    assert [each["count"] for each in groups] == expected.sizes["count"].tolist()
    assert groups[1]["label"] == "2. Regulars"

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(fs.Analysis, "report", lambda *_: None)
    SURVEY.to_csv("people.csv", index=False)
    exec(desk.download("script"), names := {})
    assert names["segments"].names[2] == "Regulars"
    (tmp_path / "saved").write_bytes(desk.download("segments_framestat"))
    assert fs.load("saved").predict(SURVEY).tolist() == expected.labels.tolist()
    for kind in ("typing", "segments_xlsx"):
        assert desk.download(kind).startswith(b"PK")
