"""Small simulated waves, whose questions a test may renumber and reword."""

import numpy as np
import pandas as pd

YES_NO = ["No", "Yes"]
OFTEN = ["Never", "Rarely", "Sometimes", "Often", "Always"]
ASKED = {
    "Do you trust the police?": YES_NO,
    "Did you vote last year?": YES_NO,
    "How often do you follow the news?": OFTEN,
    "Which meal do you like best?": ["Breakfast", "Dinner", "Lunch"],
}


def wave(questions=ASKED, seed=0, n_rows=200):
    """`{text: answers}`, or such pairs, numbered in their order as SPSS labels often are."""
    random = np.random.default_rng(seed)
    pairs = list(questions.items() if isinstance(questions, dict) else questions)
    frame = pd.DataFrame(
        {f"Q{at}": random.choice(answers, n_rows) for at, (_, answers) in enumerate(pairs, 1)}
    )
    frame.attrs["variable_labels"] = {
        f"Q{at}": f"Q{at}. {text}" for at, (text, _) in enumerate(pairs, 1)
    }
    return frame


def titled(questions=ASKED, seed=0, n_rows=200):
    """The same, with the texts as the columns' names."""
    frame = wave(questions, seed, n_rows).set_axis(list(questions), axis=1)
    frame.attrs = {}
    return frame


def pairs_in(tracker):
    """The columns of the first two waves that are taken for one question."""
    columns = tracker.matches["column"].unstack()[list(tracker.frame["wave"].cat.categories[:2])]
    return dict(columns.dropna().to_numpy().tolist())


def with_share(frame, column, share, seed=0):
    """So many say Yes."""
    is_yes = np.random.default_rng(seed).permutation(len(frame)) < share * len(frame)
    return frame.assign(**{column: np.where(is_yes, "Yes", "No")})
