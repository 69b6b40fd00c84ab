import pytest

from framestat._demo.survey import ACTIVE_COLUMNS, demo_survey
from tests.report.surveys import hostile_survey, long_survey

OVERLAPPING_TEXTS = """() => [...document.querySelectorAll("svg")].flatMap((svg) => {
  const frame = svg.getBoundingClientRect();
  const scale = frame.width / svg.viewBox.baseVal.width;
  // A text's box has about a point of air above and below its letters.
  const boxes = [...svg.querySelectorAll("text")].map((text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    return { text: text.textContent, left, right, top: top + scale, bottom: bottom - scale };
  });
  const meet = (a, b) => a.left < b.right && b.left < a.right
    && a.top < b.bottom && b.top < a.bottom;
  const cut = (a) => a.left < frame.left - scale || a.right > frame.right + scale
    || a.top < frame.top - scale || a.bottom > frame.bottom + scale;
  return boxes.flatMap((a, at) => [
    ...boxes.slice(at + 1).filter((b) => meet(a, b)).map((b) => [a.text, b.text]),
    ...(cut(a) ? [[a.text, "the edge"]] : []),
  ]);
})"""


@pytest.fixture(scope="module")
def result():
    survey = demo_survey(600)
    return survey.mca(list(ACTIVE_COLUMNS), supplementary=["Age group", "Gender"]).rotate(3)


@pytest.fixture(scope="module")
def report(browser, result, tmp_path_factory):
    path = tmp_path_factory.mktemp("html") / "report.html"
    result.report(path, stability=False, language="fr")
    return path


@pytest.fixture
def visit(browser):
    """Opens a report, and checks afterwards that it asked for nothing and complained of nothing."""
    troubles, pages = [], []

    def open_page(path, width=1280, **options):
        page = browser.new_page(viewport={"width": width, "height": 900}, **options)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: troubles.append(what))
        page.on("request", lambda each: each.url == path.as_uri() or troubles.append(each.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert troubles == []


def french(value, decimals):
    sign = "+" if round(value, decimals) else "z"
    return f"{value:{sign}.{decimals}f}".replace("-", "−").replace(".", ",")


def test_pointing_at_a_point_shows_its_numbers_in_the_chosen_plane(visit, report, result):
    page = visit(report)
    figure = page.locator("#findings figure")
    figure.get_by_role("button", name="plan 1–3").click()
    assert [view.is_visible() for view in figure.locator(".view").all()] == [False, True, False]
    point = figure.locator('.view:visible circle[data-tip^="Poetry"]')
    point.hover()
    coordinates = result.categories.coordinates.loc[("Reading", "Poetry")]
    tip = page.locator("#tip").inner_text()
    assert french(coordinates["axis_1"], 2) in tip
    assert f"Axe 3\u00a0: {french(coordinates['axis_3'], 2)}" in tip
    label = figure.locator(".view:visible text", has_text="Poetry").bounding_box()
    assert abs(label["y"] - point.bounding_box()["y"]) < 30
    page.locator("h1").hover()
    assert page.locator("#tip").is_hidden()


def test_a_table_sorts_by_its_numbers_and_comes_back(visit, report, result):
    table = visit(report).locator("#appendix table").first
    column, before = table.locator("tbody tr:not(.group) td:nth-child(3)"), table.inner_text()
    expected = [french(x, 3) for x in result.categories.coordinates["axis_1"].sort_values()]
    button = table.get_by_role("button", name="Axe 1").first
    button.click()
    assert column.all_inner_texts() == expected[::-1]
    button.click()
    assert column.all_inner_texts() == expected
    button.click()
    assert table.inner_text() == before


def test_a_phone_needs_no_sideways_scrolling(visit, report):
    page = visit(report, width=400)
    assert page.evaluate("document.documentElement.scrollWidth") == 400
    assert all(svg.bounding_box()["width"] > 350 for svg in page.locator("svg:visible").all())


def test_without_javascript_every_plane_and_number_is_there(visit, report):
    page = visit(report, java_script_enabled=False)
    assert page.locator("#findings .view:visible").count() == 3
    assert page.locator("button").count() == 0
    assert "contribution" in page.locator("#findings .tips title").first.text_content()


def test_no_text_of_a_figure_meets_another_or_the_edge(visit, report):
    assert visit(report, java_script_enabled=False).evaluate(OVERLAPPING_TEXTS) == []


@pytest.mark.parametrize(
    "make",
    [
        lambda: hostile_survey().mca(supplementary="<b>group</b>").rotate(2),
        lambda: long_survey(40, 400).mca(n_axes=2, supplementary=["Sex", "Age"]).rotate(),
    ],
    ids=["hostile", "long"],
)
def test_hard_labels_run_no_code_and_overflow_nothing(visit, tmp_path, make):
    make().report(tmp_path / "report.html", stability=False)
    page = visit(tmp_path / "report.html")
    assert page.evaluate(OVERLAPPING_TEXTS) == []
    cells = "[...document.querySelectorAll('td, th')]"
    assert page.evaluate(f"{cells}.filter((c) => c.scrollWidth > c.clientWidth + 1).length") == 0
