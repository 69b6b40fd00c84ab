"""How often a tracker errs: on simulated waves, and on real exports that are altered into two.

python -m benchmarks.wave_claims [--scale 0.1] [changes invariance matches]

The tests in tests/waves run the same functions on a few samples.
"""

import re
from pathlib import Path

import numpy as np
import pandas as pd

import framestat as fs
from benchmarks.measure import print_header, print_row
from benchmarks.simulations import run_parts
from benchmarks.wave_surveys import simulated_waves, text_of
from framestat._brief.tracker.changes import find_changes

CORPUS = Path(__file__).parents[2] / "shared" / "exports" / "corpus"
UNITS = {"panel": {"psu": "Respondent ID"}, "clustered": {"psu": "psu"}}
DESIGNS = ("plain", "weighted", "panel", "clustered")
_EDITS = (
    lambda text: f"Overall, {text[0].lower()}{text[1:]}",
    lambda text: re.sub(r"\byou\b", "you personally", text, count=1),
    lambda text: text.upper().replace("?", " ?"),
    lambda text: text.replace("?", "? (Please select one)", 1),
    # These change more than is known not to matter, so they should be missed.
    lambda text: f"Thinking about your experience so far, {text[0].lower()}{text[1:]}",
)
_TRAPS = (
    lambda text, word: text.replace(word, "neighbour", 1),
    lambda text, word: text.replace(word, f"former {word}", 1),
    lambda text, word: text.replace(word, f"not {word}", 1),
    lambda text, word: text.replace(word, f"{word} in the last 7 days", 1),
)


def tracker_of(seed: int, design: str = "plain", **plan) -> fs.Tracker:
    return fs.waves(simulated_waves(seed, design=design, **plan), **UNITS.get(design, {}))


def changed(tracker: fs.Tracker) -> set[str]:
    """The questions in which its brief finds a change, however slight."""
    changes = find_changes(tracker._coded, None, {}, set())
    return {
        item.label.text
        for item in changes.rows
        if any(changes.sure(item, column) for column in changes.spans(item))
    }


def _changes(count: int) -> None:
    print_header("design", "trackers", "any change, of none", "10 points on a yes", "on a scale")
    for design in DESIGNS:
        false = [bool(changed(tracker_of(seed, design))) for seed in range(count)]
        planted = [
            changed(tracker_of(count + seed, design, change={2: 10, 27: 10}))
            for seed in range(count // 2)
        ]
        found = [np.mean([text_of(at) in each for each in planted]) for at in (2, 27)]
        print_row(design, count, *(f"{x:.1%}" for x in (np.mean(false), *found)))
    false = [
        bool(changed(tracker_of(seed, sizes=(300,) * 6, n_questions=9))) for seed in range(count)
    ]
    print_row("six waves of 300", count, f"{np.mean(false):.1%}", "", "")


def denials(tracker: fs.Tracker, **options) -> list[bool]:
    """Whether any verdict is "differs": unrotated, by varimax and by quartimin; then whether any
    congruence is beyond chance, however slightly."""
    result = tracker.mca(**options)
    tables = [
        each.invariance("wave")
        for each in (result, result.rotate(), result.rotate(method="quartimin"))
    ]
    beyond = (tables[1]["congruence"] < tables[1]["by_chance"]).any()
    return [*((each["verdict"] == "differs").any() for each in tables), beyond]


def _invariance(count: int) -> None:
    print_header("waves", "trackers", "unrotated", "varimax", "quartimin", "beyond chance")
    three, small = {"n_axes": 3}, {"sizes": (200, 200), "n_questions": 12}
    moved = np.array([1, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2])
    cases = {
        **{design: ({**small, "design": design}, three) for design in DESIGNS},
        "five axes, of three that are real": (small, {"n_axes": 5}),
        "scales as categories": (small, {**three, "scales": "categories"}),
        "waves of 60, 200 and 600": ({**small, "sizes": (60, 200, 600)}, three),
        "a theme rises by 20 points": (
            {"n_questions": 12, "change": dict.fromkeys(range(4), 20)},
            {**three, "scales": "merged"},
        ),
        "a question changes theme, 500 a wave": (
            {**small, "sizes": (500, 500), "owners": moved},
            three,
        ),
    }
    for name, (plan, options) in cases.items():
        found = [denials(tracker_of(seed, **plan), **options) for seed in range(count)]
        print_row(name, count, *(f"{x:.1%}" for x in np.mean(found, axis=0)))


def _own_word(texts: list[str], at: int) -> str:
    """The longest of those that tell this item from the others of its question."""
    words = [set(re.findall(r"\b[^\W\d]{3,}\b", text.partition("http")[0])) for text in texts]
    return max(sorted(words[at] - set.intersection(*words)), key=len, default="")


def altered_pair(survey: fs.Questionnaire, seed: int) -> tuple[dict, dict[str, str], set[str]]:
    """Two waves from the halves of a survey's rows, each with columns numbered in its own order.

    The second shuffles the questions, rewords a tenth, and puts in the place of another tenth a
    question that differs by a word or two. It shuffles each grid's items too, and replaces one by
    its near twin. Returns them with the columns that are the same, and their questions.
    """
    random, coded = np.random.default_rng(seed), survey._coded
    questions = [
        [coded.export.columns[name] for name in dict.fromkeys(c for r in own for c in r.columns)]
        for own in coded.codebook.by_question().values()
        if any(rule.is_analysable for rule in own)
    ]
    questions = [own for own in questions if all(each.text.count(" ") > 2 for each in own)]
    fates = random.choice(["kept", "reworded", "replaced"], len(questions), p=[0.8, 0.1, 0.1])
    halves = np.array_split(random.permutation(coded.export.n_rows), 2)
    waves, names = {}, [{}, {}]
    for wave, order in enumerate((range(len(questions)), random.permutation(len(questions)))):
        columns, labels = {}, {}
        for number, at in enumerate(order, 1):
            texts = [re.sub(r"^\W?[A-Z]?\d[\w.]*\W* ", "", each.text) for each in questions[at]]
            word = max(re.findall(r"[^\W\d]+", texts[0])[:6], key=len, default="?")
            edit, trap = random.choice(_EDITS), random.choice(_TRAPS)
            places = random.permutation(len(texts)) if wave else range(len(texts))
            for item, place in enumerate(places, 1):
                name = f"Q{number}_{item}" if len(texts) > 1 else f"Q{number}"
                column, text = questions[at][place], texts[place]
                if wave and fates[at] != "kept":
                    text = edit(text) if fates[at] == "reworded" else trap(text, word)
                is_same = not (wave and fates[at] == "replaced" and word in texts[place])
                if wave and item == 3 and (own := _own_word(texts, place)):
                    text, is_same = re.sub(rf"\b{own}\b", trap(own, own), text, flags=re.I), False
                if is_same:
                    names[wave][column.name] = name
                columns[name] = np.array([*column.values, None], object)[column.codes[halves[wave]]]
                labels[name] = f"Q{number}. {text}"
        waves[f"w{wave + 1}"] = frame = pd.DataFrame(columns)
        frame.attrs["variable_labels"] = labels
    same = {names[0][column]: name for column, name in names[1].items()}
    return waves, same, {name.partition("_")[0] for name in same}


def matched(survey: fs.Questionnaire, seed: int) -> tuple[int, int, int]:
    """The shared questions, those that are matched, and the columns that are matched wrongly."""
    waves, same, shared = altered_pair(survey, seed)
    pairs = fs.waves(waves).matches["column"].unstack().dropna()
    is_right = pairs["w1"].map(same) == pairs["w2"]
    found = {name.partition("_")[0] for name in pairs["w1"][is_right]}
    return len(shared), len(found), int((~is_right).sum())


def _matches(count: int) -> None:
    print_header("altered export", "shared questions", "matched", "matched wrongly")
    for path in sorted(CORPUS.glob("*")):
        if ".def." in path.name:
            continue
        survey = fs.questionnaire(path)
        if sum(text.count(" ") > 2 for text in survey.questions["text"]) >= 12:
            shared, found, wrong = np.sum(
                [matched(survey, x) for x in range(max(count // 100, 1))], 0
            )
            print_row(path.name, shared, f"{found / shared:.1%}", wrong)


def main() -> None:
    parts = {
        "changes": (_changes, 400),
        "invariance": (_invariance, 200),
        "matches": (_matches, 300),
    }
    run_parts(parts, __doc__)


if __name__ == "__main__":
    main()
