import re

import pytest

import framestat as fs
from benchmarks.browser import settle
from tests.explorer.driving import Client, Desk

# A refusal is logged as a failed request, and Plotly 6 remarks on its own lasso.
_HARMLESS = re.compile("status of 4|unrecognized GUI edit")


@pytest.fixture(autouse=True)
def state_folder(tmp_path_factory, monkeypatch):
    """Where the work is kept, in place of the user's own folder."""
    monkeypatch.setenv("XDG_STATE_HOME", str(folder := tmp_path_factory.mktemp("state")))
    return folder


@pytest.fixture(scope="session")
def export(tmp_path_factory):
    return fs.demo_export(tmp_path_factory.mktemp("export") / "export.csv", 500)


def _explore(data=None, **options):
    for module in ("starlette", "uvicorn", "plotly"):
        pytest.importorskip(module)
    return fs.explore(data, browser=False, **options)


@pytest.fixture
def serve():
    """Starts explorers, and closes them."""
    started = []

    def start(data=None, **options):
        started.append(_explore(data, **options))
        return started[-1]

    yield start
    for explorer in started:
        explorer.close()


@pytest.fixture
def client(serve):
    return lambda data=None, **options: Client(serve(data, **options))


def _watched(browser, explorer, troubles, at, size, **options):
    page = browser.new_page(viewport=dict(zip(("width", "height"), size, strict=True)), **options)
    page.set_default_timeout(15_000)
    for event in ("pageerror", "dialog"):
        page.on(event, lambda what: troubles.append(what))
    page.on("console", lambda said: _HARMLESS.search(said.text) or troubles.append(said.text))
    own = (explorer.address, "data:")
    page.on("request", lambda each: each.url.startswith(own) or troubles.append(each.url))
    if at:
        Client(explorer).ask("view", step=at)
    page.goto(explorer.address)
    page.locator("main").wait_for()
    settle(page)
    return page


@pytest.fixture
def visit(browser):
    """Opens an explorer, and checks afterwards that the page kept to it and raised nothing."""
    troubles, pages = [], []

    def open_page(explorer, width=1440, at="model", **options):
        pages.append(_watched(browser, explorer, troubles, at, (width, 900), **options))
        return pages[-1]

    yield open_page
    for page in pages:
        page.close()
    assert troubles == []


@pytest.fixture(scope="module")
def _desk(browser, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        explorer, troubles = _explore(language="en"), []
    with explorer:
        page = _watched(browser, explorer, troubles, None, (1280, 800))
        yield Desk(explorer, page), troubles
        page.close()


@pytest.fixture
def desk(_desk):
    """One explorer and one page for a whole module, as loading the page takes most of a test."""
    own, troubles = _desk
    troubles.clear()
    yield own
    assert troubles == []
