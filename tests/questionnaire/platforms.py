"""One simulated survey of cyclists, and its export in the form of each platform."""

import csv
import json

import numpy as np
import pandas as pd
import polars as pl

GEAR = ["Helmet", "Lights, front and rear", "Panniers (bags, baskets)", "Pump", "Repair kit"]
VIEWS = ["The lanes are safe", "The signs are clear", "Parking is easy", "Drivers are polite"]
AGREEMENT = [
    "Strongly disagree",
    "Disagree",
    "Neither agree nor disagree",
    "Agree",
    "Strongly agree",
]
UNSURE = "Don't know"
GEAR_QUESTION = "Which of these do you take with you?"
VIEWS_QUESTION = "How far do you agree?"
SINGLES = ["Do you ride in winter?", "Do you ride to work?"]
AT_WORK = ["Is there a shower at work?", "Is there a bike shed?", "Does your employer pay?"]
BACKGROUND = ["How old are you?", "What is your gender?"]
AGES = ["Under 25", "25-44", "45-64", "65 or over"]
TYPED = ["a flask of my uncle's cider", "spare socks"]
OTHERS = [*SINGLES, *AT_WORK, *BACKGROUND]


def clean_survey(n_rows=400, seed=0):
    """As an analyst would have it: ticks are No and Yes, and the filter's block has gaps."""
    random = np.random.default_rng(seed)
    keen, content, perks, age = random.standard_normal((4, n_rows))

    def around(trait, edges, labels):
        noisy = 0.75 * trait + 0.66 * random.standard_normal(n_rows)
        return np.array(labels, object)[np.searchsorted(edges, noisy)]

    columns = {
        name: around(keen, [edge], ["No", "Yes"])
        for name, edge in zip(GEAR, np.linspace(-0.5, 0.7, 5), strict=True)
    }
    for name in VIEWS:
        answers = around(content, [-1, -0.3, 0.3, 1], AGREEMENT)
        columns[name] = np.where(random.random(n_rows) < 0.03, UNSURE, answers)
    columns |= {name: around(keen, [0.3], ["No", "Yes"]) for name in SINGLES}
    for name in AT_WORK:
        columns[name] = np.where(
            columns[SINGLES[1]] == "Yes", around(perks, [0], ["No", "Yes"]), None
        )
    columns[BACKGROUND[0]] = around(age, [-0.8, 0, 0.8], AGES)
    columns[BACKGROUND[1]] = random.choice(["Woman", "Man"], n_rows)
    return pd.DataFrame(columns)


def _cells(survey, name, **spellings):
    return [spellings.get(cell, cell) for cell in survey[name].fillna("")]


def _boxes(survey, name, on, off=""):
    return _cells(survey, name, Yes=on, No=off)


def _joined(survey, separator, labels=GEAR, end=""):
    rows = (survey[GEAR] == "Yes").to_numpy()
    return ["".join([separator.join(np.array(labels)[row]), end * bool(row.any())]) for row in rows]


def _typed(survey):
    return [*TYPED, *[""] * (len(survey) - len(TYPED))]


def _times(survey, form="%Y-%m-%d %H:%M:%S"):
    return list(pd.date_range("2025-05-01", periods=len(survey), freq="47min").strftime(form))


def _serial(survey, form="{}"):
    return [form.format(7 * row + 1000) for row in range(len(survey))]


def _cycle(survey, *values):
    return [values[row % len(values)] for row in range(len(survey))]


def _write(path, columns, separator=","):
    """Each column is its header cells, then its values."""
    with path.with_suffix(".csv").open("w", encoding="utf-8", newline="") as file:
        rows = zip(*([*column[:-1], *column[-1]] for column in columns), strict=True)
        csv.writer(file, delimiter=separator).writerows(rows)
    return path.with_suffix(".csv")


def survey_monkey(survey, path):
    def under(question, items):
        return [(question * (at == 0), *item) for at, item in enumerate(items)]

    gear = [(name, _boxes(survey, name, name)) for name in GEAR]
    return _write(
        path,
        [
            ("Respondent ID", "", _serial(survey, "11400000{}")),
            ("Collector ID", "", _cycle(survey, "401200311", "401200377")),
            ("Start Date", "", _times(survey, "%m/%d/%Y %I:%M:%S %p")),
            *under(GEAR_QUESTION, [*gear, ("Other (please specify)", _typed(survey))]),
            *under(VIEWS_QUESTION, [(name, _cells(survey, name)) for name in VIEWS]),
            *((name, "Response", _cells(survey, name)) for name in OTHERS),
            (
                "Device Type",
                "Response",
                _cycle(survey, "iOS Phone / Tablet", "Windows Desktop / Laptop"),
            ),
        ],
    )


def _qualtrics(survey, path, gear):
    columns = [
        ("StartDate", "Start Date", _times(survey)),
        ("Status", "Response Type", _cycle(survey, "IP Address")),
        ("Progress", "Progress", _cycle(survey, 100, 100, 98)),
        ("Duration (in seconds)", "Duration (in seconds)", _cycle(survey, *range(200, 290, 3))),
        ("ResponseId", "Response ID", _serial(survey, "R_{}x")),
        ("UserLanguage", "User Language", _cycle(survey, "EN", "EN-GB")),
        *gear,
        ("Q1_6_TEXT", f"{GEAR_QUESTION} - Other - Text", _typed(survey)),
        *(
            (f"Q2_{at}", f"<b>{VIEWS_QUESTION}</b> - {n}", _cells(survey, n))
            for at, n in enumerate(VIEWS, 1)
        ),
        *((f"Q{at}", name, _cells(survey, name)) for at, name in enumerate(OTHERS, 3)),
    ]
    return _write(
        path, [(n, text, json.dumps({"ImportId": n}), cells) for n, text, cells in columns]
    )


def qualtrics(survey, path):
    return _qualtrics(
        survey, path, [("Q1", f"{GEAR_QUESTION} - Selected Choice", _joined(survey, ","))]
    )


def qualtrics_split(survey, path):
    gear = [
        (f"Q1_{at}", f"{GEAR_QUESTION} - Selected Choice - {name}", _boxes(survey, name, name, "0"))
        for at, name in enumerate(GEAR, 1)
    ]
    return _qualtrics(survey, path, gear)


def google_forms(survey, path):
    gear = _joined(survey, ", ")
    gear[: len(TYPED)] = [", ".join(filter(None, pair)) for pair in zip(gear, TYPED, strict=False)]
    return _write(
        path,
        [
            ("Timestamp", _times(survey, "%Y/%m/%d %I:%M:%S %p GMT+1")),
            ("Username", _serial(survey, "rider{}@example.org")),
            (GEAR_QUESTION, gear),
            *((f"{VIEWS_QUESTION} [{name}]", _cells(survey, name)) for name in VIEWS),
            *((name, _cells(survey, name)) for name in OTHERS),
        ],
    )


def microsoft_forms(survey, path):
    columns = {"Id": range(1, len(survey) + 1), "Start time": _times(survey), "Email": "anonymous"}
    columns[GEAR_QUESTION] = _joined(survey, ";", end=";")
    columns |= {name: _cells(survey, name) for name in (*VIEWS, *OTHERS)}
    pd.DataFrame(columns).to_excel(path.with_suffix(".xlsx"), index=False)
    return path.with_suffix(".xlsx")


def typeform(survey, path):
    return _write(
        path,
        [
            ("#", _serial(survey, "k{}zq")),
            *((name, _boxes(survey, name, name)) for name in GEAR),
            ("Other", _typed(survey)),
            *((name, _cells(survey, name)) for name in VIEWS),
            *((name, _boxes(survey, name, 1, 0)) for name in OTHERS),
            ("Submit Date (UTC)", _times(survey)),
            ("Network ID", _cycle(survey, "3fa9c01d2e", "77be12aa90", "c0ffee1234")),
        ],
    )


def limesurvey(survey, path):
    """In French, as far as the platform's own words go."""
    french = {"Yes": "Oui", "No": "Non", "": "N/A"}
    return _write(
        path,
        [
            ("ID de la réponse", range(1, len(survey) + 1)),
            ("Date de soumission", _times(survey)),
            ("Dernière page", _cycle(survey, 4)),
            ("Langue de départ", _cycle(survey, "fr", "en")),
            *((f"{GEAR_QUESTION} [{name}]", _cells(survey, name, **french)) for name in GEAR),
            (f"{GEAR_QUESTION} [Autre]", _typed(survey)),
            *((f"{VIEWS_QUESTION} [{name}]", _cells(survey, name)) for name in VIEWS),
            *((name, _cells(survey, name, **french)) for name in OTHERS),
        ],
        ";",
    )


def _code(text):
    return "_".join("".join(filter(str.isalnum, word)) for word in text.lower().split())


def kobo(survey, path):
    def coded(name):
        return [_code(cell) for cell in _cells(survey, name)]

    return _write(
        path,
        [
            ("start", _times(survey, "%Y-%m-%dT%H:%M:%S.000+01:00")),
            ("deviceid", _cycle(survey, "collect:x1Y2z3", "collect:a9B8c7")),
            ("gear", _joined(survey, " ", list(map(_code, GEAR)))),
            *((f"gear/{_code(name)}", _boxes(survey, name, 1, 0)) for name in GEAR),
            *((f"views/{_code(name)}", coded(name)) for name in VIEWS),
            *((f"habits/{_code(name)}", coded(name)) for name in (*SINGLES, *AT_WORK)),
            ("about/age", _cells(survey, BACKGROUND[0])),
            ("about/gender", coded(BACKGROUND[1])),
            ("_status", _cycle(survey, "submitted_via_web")),
            ("_index", range(1, len(survey) + 1)),
        ],
        ";",
    )


def redcap_labels(survey, path):
    return _write(
        path,
        [
            ("Record ID", range(1, len(survey) + 1)),
            ("Survey Timestamp", _times(survey)),
            *(
                (f"{GEAR_QUESTION} (choice={n})", _boxes(survey, n, "Checked", "Unchecked"))
                for n in GEAR
            ),
            *((name, _cells(survey, name)) for name in (*VIEWS, *OTHERS)),
            ("Complete?", _cycle(survey, "Complete", "Complete", "Unverified")),
        ],
    )


def redcap_codes(survey, path):
    steps = {label: at for at, label in enumerate(AGREEMENT, 1)} | {UNSURE: 99}
    return _write(
        path,
        [
            ("record_id", range(1, len(survey) + 1)),
            *((f"gear___{at}", _boxes(survey, name, 1, 0)) for at, name in enumerate(GEAR, 1)),
            *((f"view_{at}", _cells(survey, name, **steps)) for at, name in enumerate(VIEWS, 1)),
            *zip(
                ("winter", "commute"), (_boxes(survey, name, 1, 0) for name in SINGLES), strict=True
            ),
            *zip(
                ("shower", "shed", "paid"),
                (_boxes(survey, name, 1, 0) for name in AT_WORK),
                strict=True,
            ),
            (
                "age",
                _cells(survey, BACKGROUND[0], **{label: at for at, label in enumerate(AGES, 1)}),
            ),
            ("sex", _cells(survey, BACKGROUND[1], Woman=1, Man=2)),
            ("cycling_complete", _cycle(survey, 2, 2, 0)),
        ],
    )


def alchemer(survey, path):
    return _write(
        path,
        [
            ("Response ID", range(1, len(survey) + 1)),
            ("Time Started", _times(survey, "%b %d, %Y %I:%M:%S %p")),
            ("Status", _cycle(survey, "Complete", "Partial")),
            *((f"{name}:{GEAR_QUESTION}", _boxes(survey, name, name)) for name in GEAR),
            (f"Other - Write In:{GEAR_QUESTION}", _typed(survey)),
            *((f"{name}:{VIEWS_QUESTION}", _cells(survey, name)) for name in VIEWS),
            *((name, _cells(survey, name)) for name in OTHERS),
        ],
    )


def _labelled(survey):
    """Codes with their labels, and a code for those who were not asked."""
    names = [
        *(f"Q1{c}" for c in "ABCDE"),
        *(f"Q2{c}" for c in "ABCD"),
        *(f"Q{n}" for n in range(3, 10)),
    ]
    texts = [
        *(f"{GEAR_QUESTION} {n}" for n in GEAR),
        *(f"{VIEWS_QUESTION} {n}" for n in VIEWS),
        *OTHERS,
    ]
    labels = [{0: "Not mentioned", 1: "Mentioned"}] * len(GEAR)
    labels += [dict(enumerate(AGREEMENT[::-1], 1)) | {8: UNSURE}] * len(VIEWS)
    labels += [{1: "Yes", 2: "No"}] * len(SINGLES) + [{1: "Yes", 2: "No", 6: "Led past"}] * len(
        AT_WORK
    )
    labels += [dict(enumerate(AGES, 1)), {1: "Woman", 2: "Man"}]
    codes = {}
    for name, column, own in zip(names, survey, labels, strict=True):
        spelled = {label: code for code, label in own.items()}
        codes[name] = _cells(survey, column, **{"Yes": 1, "No": 0, "": 6} | spelled)
    frame = pd.DataFrame({"serial": range(1, len(survey) + 1), **codes})
    return frame, {
        "column_labels": [None, *texts],
        "variable_value_labels": dict(zip(names, labels, strict=True)),
    }


def spss(survey, path):
    import pyreadstat

    frame, labels = _labelled(survey)
    pyreadstat.write_sav(frame, path.with_suffix(".sav"), **labels)
    return path.with_suffix(".sav")


def stata(survey, path):
    import pyreadstat

    frame, labels = _labelled(survey)
    pyreadstat.write_dta(frame, path.with_suffix(".dta"), **labels)
    return path.with_suffix(".dta")


def list_column(survey, path):
    gear = [[name for name in GEAR if row[name] == "Yes"] for _, row in survey.iterrows()]
    rest = {name: [cell or None for cell in _cells(survey, name)] for name in (*VIEWS, *OTHERS)}
    return pl.DataFrame({GEAR_QUESTION: gear, **rest})


def one_hot(survey, path):
    dummies = [pd.get_dummies(survey[[name]]) for name in VIEWS]
    return pd.concat([survey[GEAR], *dummies, survey[OTHERS]], axis=1)


FORMS = [
    survey_monkey,
    qualtrics,
    qualtrics_split,
    google_forms,
    microsoft_forms,
    typeform,
    limesurvey,
    kobo,
    redcap_labels,
    redcap_codes,
    alchemer,
    spss,
    stata,
    list_column,
    one_hot,
]
