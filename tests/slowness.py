"""Which tests are slow, judged from what their code uses, so that nobody has to mark them.

`make test-fast` leaves them out. A test that is slow for another reason takes `pytest.mark.slow`.
"""

import inspect
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import ceil
from pathlib import Path
from types import CodeType

SLOW_NAMES = (
    # Simulations, examples and the browser.
    *("benchmarks", "hypothesis", "docs.pages", "runpy"),
    # Other processes: LibreOffice, a fresh Python, Dask, and the reader of SPSS and Stata files.
    *("subprocess", "multiprocessing", "framestat._cli.workers", "dask", "pyreadstat"),
    # Whole documents, with all their figures.
    *("framestat._document.pdf", "tests.report.reading.written"),
    # Real surveys.
    "tests.conftest.reference_file",
)
SLOW_FILES = (".pdf", ".docx", ".pptx", ".sav", ".dta")
FAST_CASES = 3


def slow_among(items: list) -> Iterator:
    """The slow tests; and of one that runs on many cases, all but a few spread over them."""
    quick = defaultdict(list)
    for item in items:
        if _is_slow(item):
            yield item
        else:
            quick[item.nodeid.partition("[")[0]].append(item)
    for cases in quick.values():
        step = ceil(len(cases) / FAST_CASES)
        yield from (case for at, case in enumerate(cases) if at % step)


def _is_slow(item) -> bool:
    """Whether the test, its fixtures, its parameters or the helpers that they call are slow."""
    homes = [item.module, *_conftests(item.config, item.path.parent)]
    fixtures = [vars(home)[n] for n in item.fixturenames for home in homes if n in vars(home)]
    parameters = item.callspec.params.values() if hasattr(item, "callspec") else ()
    return (
        hasattr(item.function, "hypothesis")
        or any(map(_uses_something_slow, filter(_is_test_code, [item.function, *fixtures])))
        or any(map(_is_slow_itself, [*fixtures, *parameters]))
    )


@cache
def _conftests(config, folder: Path) -> list:
    plugins = filter(inspect.ismodule, config.pluginmanager.get_plugins())
    files = {each / "conftest.py" for each in (folder, *folder.parents)}
    return [each for each in plugins if Path(getattr(each, "__file__", "")) in files]


@cache
def _uses_something_slow(function) -> bool:
    waiting, seen = [function], {function}
    while waiting:
        helper = inspect.unwrap(waiting.pop())
        for used in _used_by(helper.__code__, helper.__globals__):
            if _is_slow_itself(used):
                return True
            if _is_test_code(used) and used not in seen:
                seen.add(used)
                waiting.append(used)
    return False


def _used_by(code: CodeType, names: dict) -> Iterator[object]:
    """Its texts, the globals that it names, and its other names, such as those that it imports."""
    yield from (names.get(name, name) for name in code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _used_by(constant, names)
        elif isinstance(constant, str):
            yield constant


def _is_slow_itself(used: object) -> bool:
    if isinstance(used, str) and used.endswith(SLOW_FILES):
        return True
    name = used if isinstance(used, str) else _name_of(used)
    return any(f"{name}.".startswith(f"{slow}.") for slow in SLOW_NAMES)


def _is_test_code(used: object) -> bool:
    return _name_of(used).startswith("tests.") and inspect.isfunction(inspect.unwrap(used))


def _name_of(used: object) -> str:
    if inspect.ismodule(used):
        return used.__name__
    if not callable(used):
        return ""
    return f"{getattr(used, '__module__', '')}.{getattr(used, '__name__', '')}"
