import gc
import os
import sys
from pathlib import Path

# The suite runs in several processes, whose linear algebra would fight for the same cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pandas as pd
import pytest
from hypothesis import HealthCheck, settings

from benchmarks.browser import chromium, chromium_path
from tests.report.reading import require_pdf
from tests.slowness import slow_among
from tests.support import LIBRARIES, simulated_survey

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

REFERENCE_DATA = Path(__file__).parents[2] / "shared" / "reference" / "data"


@pytest.fixture(scope="session")
def reference_file():
    """The path of a real survey, such as "taste", which is kept outside the project."""

    def path_of(name):
        path = REFERENCE_DATA / f"{name}.csv"
        if not path.exists():
            pytest.skip("the reference surveys (../shared/reference/data) are not here")
        return path

    return path_of


@pytest.fixture(scope="session")
def reference_survey(reference_file):
    return lambda name: pd.read_csv(reference_file(name), keep_default_na=False, na_values=[""])


@pytest.fixture(params=list(LIBRARIES))
def convert(request):
    """Turns a pandas frame into one of each in-memory library."""
    return LIBRARIES[request.param]


@pytest.fixture
def survey():
    return simulated_survey()


@pytest.fixture(autouse=True)
def no_figure_left_open():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("playwright.sync_api")
    if chromium_path() is None:
        pytest.skip("Chromium is not on the PATH")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def pango():
    require_pdf()


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: left out of make test-fast; see tests/slowness.py")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in slow_among(items):
        item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    # The libraries and the tests now loaded will stay, so Python need not search them for garbage.
    gc.freeze()
