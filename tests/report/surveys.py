"""Simulated surveys that are hard to lay out."""

import numpy as np
import pandas as pd

AGREEMENT = ["Strongly disagree", "Disagree", "Agree", "Strongly agree"]
HOSTILE = [
    "<script>alert(1)</script>",
    "$5 to $10",
    r"$\frac{a}{$",
    "{{ 7*7 }}",
    "{% raw %}",
    "_under_score",
    '"><img src=x onerror=alert(1)>',
    "</text></svg>",
    "a & b &amp; c",
    "url(https://example.invalid/a)",
    "]]> <!--",
    "bell\x07 and\nbreak",
]
_TOPICS = ["public transport", "local schools", "health care", "housing", "parks", "policing"]
_ASPECTS = ["affordable", "reliable", "easy to reach", "well run", "improving"]
_PEOPLE = ["you", "older people", "young families", "newcomers", "people on low incomes"]


def answers(latent, labels):
    edges = np.quantile(latent, np.linspace(0, 1, len(labels) + 1)[1:-1] ** 1.1)
    return np.array(labels, object)[np.searchsorted(edges, latent)]


def long_survey(n_variables=150, n_rows=1200):
    """Batteries of questions, named by codes and labelled by their whole text."""
    rng = np.random.default_rng(1)
    traits = rng.standard_normal((n_rows, 6)) + 0.45 * rng.standard_normal((n_rows, 1))
    columns, labels = {}, {}
    for at in range(n_variables):
        latent = traits[:, at % 6] * rng.uniform(0.3, 1.1) + rng.standard_normal(n_rows)
        columns[f"Q{at + 1}"] = pd.Categorical(answers(latent, AGREEMENT), AGREEMENT, True)
        labels[f"Q{at + 1}"] = (
            f"Thinking about the last twelve months, how far do you agree that {_TOPICS[at % 6]} "
            f"in your area are {_ASPECTS[at // 6 % 5]} for {_PEOPLE[at // 30 % 5]}?"
        )
    columns["Sex"] = answers(traits[:, 1] + 2 * rng.standard_normal(n_rows), ["Man", "Woman"])
    ages = ["Under 30", "30 to 44", "45 to 64", "65 or over"]
    columns["Age"] = answers(traits[:, 0] + rng.standard_normal(n_rows), ages)
    frame = pd.DataFrame(columns)
    frame.attrs["variable_labels"] = labels
    return frame


def _labelled_survey(labels_by_column):
    rng = np.random.default_rng(2)
    traits = rng.standard_normal((300, 2))
    return pd.DataFrame(
        {
            name: answers(traits[:, at % 2] + 0.6 * rng.standard_normal(300), labels)
            for at, (name, labels) in enumerate(labels_by_column.items())
        }
    )


def hostile_survey():
    """Labels that are markup, mathematics or template code somewhere."""
    names = ["$x_1$", "<i>q</i>", "{{ q }}", "_q"]
    columns = {name: HOSTILE[3 * at : 3 * at + 3] for at, name in enumerate(names)}
    return _labelled_survey({**columns, "<b>group</b>": ["<1", "1-2 $", ">2 $", "W" * 90]})


def scripts_survey():
    return _labelled_survey(
        {
            "音楽": ["クラシック", "ジャズ", "演歌"],
            "Чтение": ["Поэзия", "Детективы", "Журналы"],
            "Φαγητό": ["Ταβέρνα", "Σπίτι", "Εστιατόριο"],
            "Été": ["Forêt", "Côte", "Châteaux"],
            "性别": ["男", "女"],
        }
    )
