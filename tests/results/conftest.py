import pytest

from tests.results.kinds import KINDS


@pytest.fixture(scope="session", params=list(KINDS))
def result(request):
    return KINDS[request.param]()
