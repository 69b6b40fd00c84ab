import os
import re
import zipfile
from urllib.parse import unquote

import pytest
from PIL import Image

import framestat as fs
from framestat._cli import main
from framestat._document.delivery import FOLDER, Written, delivering, picture_name
from tests.document.markdown.parsers import on_github, pandoc, rows_of, text_of
from tests.results.documents import composed


@pytest.fixture(scope="module")
def result():
    return fs.demo_survey(300).mca(["Museums", "Music", "Sport"], supplementary="Gender", n_axes=2)


def files_in(folder):
    found = (each for each in folder.rglob("*") if each.is_file())
    return {each.relative_to(folder).as_posix(): each.read_bytes() for each in found}


def shown(path):
    page = on_github(path.read_text(encoding="utf-8"))
    return [path.parent / unquote(each.get("src")) for each in page.iter("img")]


def deliver(path, *contents):
    pictures = {picture_name("figure-01", each, "png"): each for each in contents}
    text = "\n\n".join(f"![]({FOLDER}/{name})" for name in pictures)
    with delivering(path) as own:
        own(Written(text.encode(), pictures=pictures))


@pytest.mark.slow
def test_a_report_has_every_row_and_picture_and_pandoc_makes_word_of_it(result, tmp_path):
    path, sections = tmp_path / "été (1) #2.md", ["findings", "dimensions", "appendix"]
    result.report(path, stability=False, sections=sections)
    page, whole = (
        on_github(path.read_text(encoding="utf-8")),
        composed(result, tmp_path, sections=sections),
    )
    rows = [[cell for cell in row if cell] for row in rows_of(page)]
    figures = [row for row in whole.rows if re.fullmatch(r"[\d.]+", row[-1])]
    assert len(figures) > 20
    assert [row for row in figures if row not in rows] == []
    assert [Image.open(each).format for each in shown(path)] == ["PNG"] * len(whole.figures)
    assert {each.parent.name for each in shown(path)} == {"été (1) #2-pictures"}
    pandoc(path.name, "-o", "out.docx", cwd=tmp_path)
    with zipfile.ZipFile(tmp_path / "out.docx") as word:
        assert sum("media/" in name for name in word.namelist()) == len(whole.figures)


def test_a_brief_and_a_tabulation_give_their_shares(tmp_path):
    survey = fs.questionnaire(fs.demo_survey(300)[["Museums", "Music", "Gender"]])
    brief = survey.brief(tmp_path / "brief.md", language="fr")
    text = text_of(on_github((tmp_path / "brief.md").read_text(encoding="utf-8")))
    assert all(f"{100 * share:.0f} %" in text for share in brief.facts["share"])
    survey.tabulate("Museums", by="Gender").report(tmp_path / "tables.md")
    header, _, first, *_ = rows_of(on_github((tmp_path / "tables.md").read_text(encoding="utf-8")))
    share = (fs.demo_survey(300)["Museums"].dropna() == first[0]).mean()
    assert first[header.index("Total")] == f"{share:.0%}"
    assert not (tmp_path / "tables-pictures").exists()


def test_a_new_version_takes_away_only_the_pictures_that_the_old_one_wrote(tmp_path):
    path = tmp_path / "a.md"
    deliver(path, b"old", b"kept", b"retouched")
    old, kept, retouched = shown(path)
    retouched.write_bytes(b"by hand")
    own = [old.with_name(name) for name in ("notes.txt", picture_name("figure-09", b"x", "png"))]
    for each in own:
        each.write_bytes(b"x")
    deliver(path, b"kept", b"new")
    assert [each.read_bytes() for each in shown(path)] == [b"kept", b"new"]
    assert set(old.parent.iterdir()) == {*shown(path), kept, retouched, *own}


def test_a_copy_of_the_old_version_keeps_its_pictures(tmp_path):
    deliver(tmp_path / "a b.md", b"old")
    (tmp_path / "copy.md").write_bytes((tmp_path / "a b.md").read_bytes())
    deliver(tmp_path / "a b.md", b"new")
    assert [each.read_bytes() for each in shown(tmp_path / "copy.md")] == [b"old"]


def test_the_folder_goes_with_the_last_picture(tmp_path):
    deliver(tmp_path / "a.md", b"old")
    deliver(tmp_path / "a.md")
    assert os.listdir(tmp_path) == ["a.md"]


@pytest.mark.parametrize("step", range(3))
@pytest.mark.parametrize("failure", [OSError(28, "No space left"), KeyboardInterrupt()])
def test_a_failure_at_any_step_leaves_all_as_it_was(tmp_path, monkeypatch, step, failure):
    deliver(tmp_path / "a.md", b"old")
    before, steps, replace = files_in(tmp_path), iter(range(3)), os.replace

    def failing(*paths):
        if next(steps) == step:
            raise failure
        replace(*paths)

    monkeypatch.setattr(os, "replace", failing)
    with pytest.raises((fs.FramestatError, KeyboardInterrupt)):
        deliver(tmp_path / "a.md", b"new", b"newer")
    assert files_in(tmp_path) == before


def test_a_file_in_the_folder_s_place_is_refused_and_kept(tmp_path):
    (tmp_path / "a-pictures").write_bytes(b"mine")
    with pytest.raises(fs.FramestatError, match=r"a-pictures.*not a folder; move it"):
        deliver(tmp_path / "a.md", b"new")
    assert files_in(tmp_path) == {"a-pictures": b"mine"}


def test_it_takes_no_template(result, tmp_path):
    (tmp_path / "own.html").write_text("{{ title }}")
    with pytest.raises(fs.FramestatError, match=r"\.md takes none"):
        result.report(tmp_path / "a.md", template=tmp_path / "own.html")


@pytest.mark.slow
def test_each_group_of_the_command_line_has_its_own_pictures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fs.demo_survey(300)[["Museums", "Music", "Sport", "Gender"]].to_csv("s.csv", index=False)
    flags = "report s.csv -q --by Gender -o {segment}.md --sections dimensions --stability 20"
    assert main(flags.split()) == 0
    reports = list(tmp_path.glob("*.md"))
    assert len(reports) > 1
    for path in reports:
        assert shown(path) == list((tmp_path / f"{path.stem}-pictures").iterdir())
