"""The manual's code runs and prints what is shown, and the names and links in its text are real."""

import re

import matplotlib.pyplot as plt
import pytest

import framestat as fs
from docs.pages import PAGES, ROOT, examples, run

FENCED = re.compile(r"```(\w*)\n(.*?)```", re.DOTALL)
SOURCE_FOLDERS = [ROOT, ROOT / "framestat", ROOT / "templates"]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def prose_of(page):
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def links_of(page):
    """Each link's file and anchor."""
    links = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose_of(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in links]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.usefixtures("pango")
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=name_of)
def test_the_code_runs_and_prints_what_is_shown(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for _ in run(page):
        plt.close("all")
    assert all(file.read_bytes().startswith(b"%PDF") for file in tmp_path.glob("*.pdf"))
    printed = {line.rstrip() for line in capsys.readouterr().out.splitlines()}
    blocks = FENCED.findall(page.read_text(encoding="utf-8"))
    shown = {line for kind, block in blocks if kind == "text" for line in block.splitlines()}
    assert shown - printed <= {"..."}


def test_the_reference_names_everything_public():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    classes = [
        getattr(fs, name) for name in fs.__all__ if name[0].isupper() and "Framestat" not in name
    ]
    members = {name for each in classes for name in dir(each) if not name.startswith("_")}
    assert [
        name for name in sorted({*fs.__all__, *members}) if not re.search(rf"\b{name}\b", page)
    ] == []


def test_every_public_name_has_a_docstring():
    result, table = fs.demo_survey().mca().rotate(), fs.demo_survey().mca.crosstab("Music", "Sport")
    extra = result.supplementary
    groups = [
        result.categories,
        result.variables,
        result.numeric,
        result.individuals,
        result.rotation,
        result.plot,
    ]
    groups += [
        extra,
        extra.categories,
        extra.variables,
        extra.numeric,
        table.rows,
        table.supplementary,
        table.plot,
    ]
    public = [getattr(fs, name) for name in fs.__all__ if name != "__version__"]
    classes = [
        *(each for each in public if isinstance(each, type)),
        *map(type, groups),
        type(fs.demo_survey().mca),
    ]
    members = [
        (c, name)
        for c in classes
        for name in dir(c)
        if not name.startswith("_") and not issubclass(c, Exception)
    ]
    assert [each for each in public if not each.__doc__] == []
    assert [(c.__name__, name) for c, name in members if not getattr(c, name).__doc__] == []


def test_every_link_leads_to_a_file_and_a_heading():
    broken = [
        f"{name_of(page)}: {file.name}#{anchor}"
        for page in PAGES
        for file, anchor in links_of(page)
        if not file.exists() or (anchor and anchor not in anchors_of(file))
    ]
    assert broken == []


def test_the_index_leads_to_every_page_and_every_picture_is_shown():
    index = ROOT / "docs" / "README.md"
    listed = {index, ROOT / "README.md", *(file for file, _ in links_of(index))}
    assert [name_of(page) for page in PAGES if page not in listed] == []
    shown = {file for page in PAGES for file, _ in links_of(page)}
    assert [each.name for each in (ROOT / "docs" / "pictures").iterdir() if each not in shown] == []


def test_the_paths_that_the_manual_names_exist():
    path = r"`((?:_\w+|benchmarks|docs|examples|templates|tests)/[\w/.*]*)`"
    missing = [
        f"{name_of(page)}: {named}"
        for page in PAGES
        for named in re.findall(path, prose_of(page))
        if not any(any(folder.glob(named)) for folder in SOURCE_FOLDERS)
    ]
    assert missing == []


def test_the_pages_that_the_source_names_exist():
    folders = [ROOT / name for name in ("framestat", "templates", "benchmarks", "examples")]
    suffixes = (".py", ".toml", ".html", ".css", ".js")
    missing = [
        f"{name_of(file)}: {named}"
        for folder in folders
        for file in folder.rglob("*")
        if file.suffix in suffixes
        for named in re.findall(r"docs/[\w/-]+\.md", file.read_text(encoding="utf-8"))
        if not (ROOT / named).exists()
    ]
    assert missing == []
