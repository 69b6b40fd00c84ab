import re

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from tests.results.documents import composed
from tests.results.kinds import KINDS
from tests.sampling.frames import DESIGN, JACKKNIFE, clustered_survey
from tests.support import QUESTIONS

SURVEY = clustered_survey()


def test_it_names_the_weight_the_passive_answers_the_design_and_the_version(tmp_path):
    survey = SURVEY.assign(q1=SURVEY["q1"].mask(SURVEY.index < 9))
    result = fs.mca(survey, QUESTIONS[:4], passive={"q4": ["e"]}, **DESIGN)
    text = result.methods_paragraph()
    for words in (
        "specific multiple correspondence analysis (Le Roux and Rouanet, 2010) of 480 individuals",
        "weighted by the variable “weight”",
        "two categories as passive: the missing answers to “q1”; “e” (q4).",
        "by linearisation (Binder, 1983), for 24 sampling units (unit) in 6 strata (stratum)",
        f"framestat {fs.__version__}.",
    ):
        assert words in text
    assert " ".join(text.split()) in composed(result, tmp_path, sections=["appendix"]).text


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_references_are_exactly_what_is_cited(kind, language):
    text, _, references = KINDS[kind]().methods_paragraph(language).partition("\n\n")
    cited = re.findall(r"(?:\(|; )([^();:,]+?)(?: (?:and|et) [^();,]+)?, (\d{4})", text)
    listed = re.findall(r"^([^,]+),.*? \((\d{4})\)", references, re.MULTILINE)
    assert listed
    assert sorted(set(cited)) == sorted(listed)


def test_it_cites_what_was_done_and_nothing_else():
    result = fs.mca(SURVEY, QUESTIONS[:4], n_axes=2, **JACKKNIFE)
    assert "by replication (Rust and Rao, 1996)" in result.methods_paragraph()
    assert "Kiers" not in result.methods_paragraph()
    assert "(Kiers, 1991; Chavent et al., 2012)" in result.rotate().methods_paragraph()
    assert "over 50 bootstrap" in result.methods_paragraph(stability=result.stability(50))
    with pytest.raises(fs.FramestatError, match=r"give what stability\(\)"):
        result.methods_paragraph(stability=True)


def test_it_tells_of_scales_that_a_questionnaire_scored_and_of_their_gaps():
    steps = np.array(["Strongly disagree", "Disagree", "Agree", "Strongly agree"], object)
    random = np.random.default_rng(0)
    mood = random.normal(size=(300, 1)) + random.normal(size=(300, 4))
    frame = pd.DataFrame(steps[np.digitize(mood, [-1, 0, 1])], columns=list("ABCD"))
    whole, gapped = (
        fs.questionnaire(each).mca(scales="numbers").methods_paragraph()
        for each in (frame, frame.assign(A=frame["A"].mask(frame.index < 9)))
    )
    assert "answers to four items were scored as numbers" in whole
    assert "replaced by the mean" not in whole
    assert "replaced by the mean" in gapped


def test_a_weight_is_named_for_a_crosstab_and_not_where_it_is_an_array():
    assert (
        "variable “weight”" in fs.crosstab(SURVEY, "q3", "q4", weights="weight").methods_paragraph()
    )
    result = fs.mca(SURVEY, QUESTIONS, weights=SURVEY["weight"].to_numpy())
    assert "Individuals were weighted (Kish" in result.methods_paragraph()
