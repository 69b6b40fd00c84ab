"""A simulated garden survey, with the provenance that a questionnaire would give its fit."""

from dataclasses import replace

import numpy as np
import pandas as pd

from framestat._analysis.origin.calls import call
from framestat._analysis.origin.provenance import (
    Citation,
    ItemShares,
    Provenance,
    QuestionSummary,
    TopicSummary,
)
from framestat._text.wording import Note
from tests.report.surveys import answers

TOOLS = ["Rake", "Hoe", "Spade", "Shears", "Mower"]
PLANTS = ["Roses", "Ferns", "Tulips", "Herbs"]
LIKING = ["Not at all", "A little", "Somewhat", "A lot", "Very much"]


def sentence(text):
    return Note("verbatim", {"text": text})


def garden(*, as_numbers=False, n_others=3, n_unknown_ages=0):
    """Two sets of boxes with the same words, a grid, and `n_others` of each unused kind."""
    rng = np.random.default_rng(3)
    traits = rng.standard_normal((400, 2))
    columns, citations, questions = {}, {}, []

    def ask(name, kind, labels, items, trait, names):
        shares = []
        for at, (item, variable) in enumerate(zip(items, names, strict=True)):
            given = answers(traits[:, trait] + rng.standard_normal(400), labels)
            given[: 30 * at] = labels[0]
            columns[variable] = pd.Categorical(given, labels, True)
            shares.append(ItemShares(variable, 400, tuple(np.mean(given == x) for x in labels)))
            ends = (labels[0], labels[-1]) if as_numbers and kind == "scale" else None
            citations[variable] = Citation(name, item, kind == "tick", ends)
            if ends:
                columns[variable] = columns[variable].codes + rng.uniform(0, 0.01, 400)
        about = (name, f"{name}: tell us", kind, "answer", "active", len(items), 400, ())
        questions.append(QuestionSummary(*about, tuple(labels), tuple(shares)))

    ask("Tools owned", "tick", ["No", "Yes"], TOOLS, 0, [f"Owned: {x}" for x in TOOLS])
    wanted = ["Rake", "Barrow", "Hose", "Sieve"]
    ask("Tools wanted", "tick", ["No", "Yes"], wanted, 0, [f"Wanted: {x}" for x in wanted])
    ask("Plants liked", "scale", LIKING, PLANTS, 1, PLANTS)
    active = list(columns)
    columns["Age"] = answers(traits[:, 0] + rng.standard_normal(400), ["Young", "Old"])
    columns["Age"][:n_unknown_ages] = None
    columns["Device 0"] = "secret phone"
    citations["Age"] = Citation("", "How old are you?")
    questions.append(
        QuestionSummary(
            "Age", "How old are you?", "single", "background", "supplementary", 1, 400, ()
        )
    )
    for stem, role in (("Device", "metadata"), ("Remark", "write-in"), ("Pond", "answer")):
        why = (sentence("another topic"),) * (role == "answer")
        questions += [
            QuestionSummary(f"{stem} {at}", "", "single", role, "left out", 1, 120, why)
            for at in range(n_others)
        ]
    ponds = tuple(f"Pond {at}" for at in range(n_others))
    provenance = Provenance(
        citations,
        tuple(questions),
        (TopicSummary(ponds, n_others, 120, call(".mca", "Pond*")),),
        (sentence("Only gardeners are analysed."),),
        (sentence("Of 450 people asked, the 400 gardeners are analysed."),),
        (call("framestat.questionnaire", "garden.csv"), call(".mca")),
    )
    frame = pd.DataFrame(columns)
    result = frame.mca.mixed(active, supplementary="Age", n_axes=2)
    return type(result)(replace(result._fit, provenance=provenance))
