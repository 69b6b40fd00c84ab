"""The label under which typed answers are pooled is the product's word, and not the survey's."""

import numpy as np
import pandas as pd

import framestat as fs


def test_it_is_in_the_language_of_the_document(tmp_path):
    rng = np.random.default_rng(0)
    typed = [f"mon moyen à moi, le {at}" for at in range(40)]
    survey = fs.questionnaire(
        pd.DataFrame(
            {
                "Comment allez-vous au travail ?": [*rng.choice(["Bus", "Vélo"], 260), *typed],
                "Aimez-vous le jazz ?": rng.choice(["Oui", "Non"], 300),
            }
        )
    )
    assert "Other" in survey.frame.iloc[:, 0].tolist()
    for write in (survey.brief, survey.tabulate().report):
        write(tmp_path / "page.md", language="fr")
        page = (tmp_path / "page.md").read_text(encoding="utf-8")
        assert "Autre" in page
        assert "Other" not in page
