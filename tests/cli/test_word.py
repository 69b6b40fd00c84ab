from pathlib import Path

import docx

from tests.document.word.documents import house, texts

QUICK = "--columns Music,Sport --sections data"


def test_a_study_writes_each_group_into_the_house_template(run):
    house(Path("house.dotx"))
    Path("study.toml").write_text('output = ["{segment}.docx"]\ntemplate = "house.dotx"\n')
    assert run(f"report survey.csv --config study.toml --by Gender {QUICK}").status == 0
    for segment in ("Man", "Woman"):
        assert texts(docx.Document(f"{segment}.docx"))[:2] == [
            "Institut d’études",
            f"Gender: {segment}",
        ]


def test_a_template_goes_to_the_outputs_of_its_kind(run, reports):
    house(Path("house.docx"))
    Path("house.html").write_text('{% extends "framestat/report.html" %}')
    for template in ("house.docx", "house.html"):
        assert (
            run(f"report survey.csv -o a.docx -o a.html --template {template} {QUICK}").status == 0
        )
    given = [options.get("template") for *_, options in reports]
    assert given == ["house.docx", None, None, "house.html"]


def test_a_template_that_cannot_serve_is_refused_before_the_data_is_read(run):
    Path("house.docx").write_text("damaged")
    assert "damaged" in run("report absent.csv -o a.docx --template house.docx").error
    assert "a Jinja file" in run("report absent.csv -o a.pdf --template house.docx").error
    assert (
        "overwrite the input" in run("report survey.csv -o house.docx --template house.docx").error
    )
