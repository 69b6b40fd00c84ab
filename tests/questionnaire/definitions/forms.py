"""One simulated survey of gardeners, with its export and its definition in each platform's form."""

import csv
import json

import numpy as np
import pandas as pd

N_ROWS = 240
TITLE = "Allotment holders"
PLOT, SOIL, GRID = "Do you work a plot?", "What soil does it have?", "How far do these help?"
TOOLS, HOURS, NOTES = "Which tools do you own?", "How many hours a week?", "Anything else?"
ITEMS = ["Compost", "Mulch", "Netting"]
# The codes run against the answers' order, and nobody gives the last soil.
STEPS = {4: "Strongly disagree", 3: "Disagree", 2: "Agree", 1: "Strongly agree", 5: "Don't know"}
YES_NO = {1: "Yes", 0: "No"}
SOILS = {1: "Clay", 2: "Sand", 3: "Loam", 4: "Peat"}
BOXES = {1: "Spade", 2: "Rake, long or short", 7: "Hoe"}


def codes():
    random = np.random.default_rng(0)
    trait = random.standard_normal(N_ROWS)
    found = {"plot": (random.random(N_ROWS) < 0.7).astype(int)}
    found["soil"] = pd.array(np.where(found["plot"], random.integers(1, 4, N_ROWS), None), "Int64")
    for at in range(1, len(ITEMS) + 1):
        steps = 4 - np.digitize(trait + random.normal(0, 0.7, N_ROWS), [-0.8, 0, 0.8])
        found[f"help_{at}"] = np.where(random.random(N_ROWS) < 0.05, 5, steps)
    for code in BOXES:
        found[f"tools_{code}"] = (random.random(N_ROWS) < 0.5) & (found["plot"] == 1)
    found["hours"] = random.integers(1, 6, N_ROWS)
    found["notes"] = random.choice(["slugs again", "too dry", ""], N_ROWS)
    return pd.DataFrame(found)


def truth():
    """What the respondents said, under the names that a reader would give it."""
    given = codes()
    ticks = {
        label: given[f"tools_{code}"].map({True: "Yes", False: "No"}).where(given["plot"] == 1)
        for code, label in BOXES.items()
    }
    grid = {item: given[f"help_{at}"].map(STEPS) for at, item in enumerate(ITEMS, 1)}
    plain = {PLOT: given["plot"].map(YES_NO), SOIL: given["soil"].map(SOILS)}
    return pd.DataFrame({**plain, **grid, **ticks, HOURS: given["hours"]})


def _joined(given, separator, spelled=str):
    rows = given[[f"tools_{code}" for code in BOXES]].to_numpy()
    return [
        separator.join(spelled(c) for c, on in zip(BOXES, row, strict=True) if on) for row in rows
    ]


def _spelled(given, in_words):
    lists = {"plot": YES_NO, "soil": SOILS, **{f"help_{at}": STEPS for at in (1, 2, 3)}}
    return given.assign(**{n: given[n].map(own) for n, own in lists.items()}) if in_words else given


def redcap(folder, in_words=False):
    given = _spelled(codes(), in_words)
    boxes = {f"tools_{code}": f"tools___{code}" for code in BOXES}
    data = given.astype(dict.fromkeys(boxes, int)).rename(columns=boxes)
    data.insert(0, "record_id", range(1, N_ROWS + 1))
    data.assign(garden_complete=2).to_csv(folder / "data.csv", index=False)

    def choices(labels):
        return " | ".join(f"{code}, {label}" for code, label in labels.items())

    header = [
        *("Variable / Field Name", "Form Name", "Section Header", "Field Type", "Field Label"),
        "Choices, Calculations, OR Slider Labels",
        "Text Validation Type OR Show Slider Number",
        *("Branching Logic (Show field only if...)", "Matrix Group Name"),
    ]
    rows = [
        ["record_id", "garden", "", "text", "Record ID", "", "", "", ""],
        ["plot", "garden", "", "yesno", f"<p><b>{PLOT}</b></p>", "", "", "", ""],
        ["soil", "garden", "", "radio", SOIL, choices(SOILS), "", "[plot] = '1'", ""],
        *(
            [
                f"help_{at}",
                "garden",
                GRID * (at == 1),
                "radio",
                item,
                choices(STEPS),
                "",
                "",
                "help",
            ]
            for at, item in enumerate(ITEMS, 1)
        ),
        ["tools", "garden", "", "checkbox", TOOLS, choices(BOXES), "", "([plot] <> 0)", ""],
        ["hours", "garden", "", "text", HOURS, "", "integer", "", ""],
        ["notes", "garden", "", "notes", NOTES, "", "", "", ""],
    ]
    pd.DataFrame(rows, columns=header).to_csv(folder / "fields.csv", index=False)
    return folder / "data.csv", folder / "fields.csv"


def xlsform(folder, in_words=False):
    """As ODK exports it, with groups in the names and ticks in one cell; or as Kobo's labels."""
    given = _spelled(codes(), in_words)
    tools = _joined(given, " ", BOXES.get if in_words else str)
    data = given.filter(regex="^(?!tools)").copy()
    data.insert(5, "tools", tools)
    texts = [PLOT, SOIL, *ITEMS, TOOLS, HOURS, NOTES]
    data.columns = texts if in_words else [n.replace("help_", "help-help_") for n in data]
    data.to_csv(folder / "data.csv", index=False)
    survey = [
        ["select_one yes_no", "plot", f"**{PLOT}**", "", ""],
        ["select_one soils", "soil", SOIL, "selected(${plot}, '1')", ""],
        ["begin_group", "help", GRID, "", "table-list"],
        *(["select_one steps", f"help_{at}", item, "", ""] for at, item in enumerate(ITEMS, 1)),
        ["end_group", "", "", "", ""],
        ["select_multiple tools", "tools", TOOLS, "${plot} = 1 and today() > 0", ""],
        ["integer", "hours", HOURS, "", ""],
        ["text", "notes", NOTES, "", ""],
    ]
    lists = {"yes_no": YES_NO, "soils": SOILS, "steps": STEPS, "tools": BOXES}
    choices = [[name, *pair] for name, own in lists.items() for pair in own.items()]
    label = "label::English (en)"
    sheets = {
        "survey": pd.DataFrame(survey, columns=["type", "name", label, "relevant", "appearance"]),
        "choices": pd.DataFrame(choices, columns=["list_name", "name", label]),
        "settings": pd.DataFrame({"form_title": [TITLE]}),
    }
    with pd.ExcelWriter(folder / "form.xlsx") as book:
        for name, sheet in sheets.items():
            sheet.to_excel(book, sheet_name=name, index=False)
    return folder / "data.csv", folder / "form.xlsx"


def qsf_document():
    def listed(part, labels):
        """The identifiers count from 1, whatever the codes."""
        keys = dict(zip(map(str, range(1, 9)), labels, strict=False))
        return {
            f"{part}s": {key: {"Display": labels[code]} for key, code in keys.items()},
            f"{part}Order": list(keys),
            "RecodeValues": {key: str(code) for key, code in keys.items()},
        }

    def question(number, text, kind, selector, **more):
        payload = {"QuestionID": f"QID{number}", "DataExportTag": f"Q{min(number, 5)}"}
        payload |= {"QuestionText": text, "QuestionType": kind, "Selector": selector, **more}
        return {"Element": "SQ", "Payload": payload}

    test = {"LeftOperand": "q://QID1/SelectableChoice/1", "Operator": "Selected"}
    logic = {"0": {"0": test, "Type": "If"}, "Type": "BooleanExpression"}
    rows = {str(at + 3): {"Display": item} for at, item in enumerate(ITEMS)}
    elements = [
        question(
            1, f"<style>p {{}}</style><span>{PLOT}</span>", "MC", "SAVR", **listed("Choice", YES_NO)
        ),
        question(2, SOIL, "MC", "DL", DisplayLogic=logic, **listed("Choice", SOILS)),
        question(3, GRID, "Matrix", "Likert", Choices=rows, **listed("Answer", STEPS)),
        question(4, TOOLS, "MC", "MAVR", DisplayLogic=logic, **listed("Choice", BOXES)),
        question(6, NOTES, "TE", "ML"),
        question(5, HOURS, "TE", "SL"),
    ]
    return {"SurveyEntry": {"SurveyName": TITLE}, "SurveyElements": elements}


def qualtrics(folder, in_words=False):
    """Two questions share a tag, and the grid's columns are not numbered as its rows are."""
    given = _spelled(codes(), in_words).astype(object).fillna("")
    columns = [
        ("ResponseId", "Response ID", "_recordId", [f"R_{at}x{at}" for at in range(N_ROWS)]),
        ("Q1", PLOT, "QID1", given["plot"]),
        ("Q2", SOIL, "QID2", given["soil"]),
        *(
            (f"Q3_{at}", f"{GRID} - {item}", f"QID3_{at + 2}", given[f"help_{at}"])
            for at, item in enumerate(ITEMS, 1)
        ),
        ("Q4", TOOLS, "QID4", _joined(given, ",", BOXES.get if in_words else str)),
        ("Q5", HOURS, "QID5_TEXT", given["hours"]),
        ("Q5", NOTES, "QID6_TEXT", given["notes"]),
    ]
    cells = ([name, text, json.dumps({"ImportId": key}), *own] for name, text, key, own in columns)
    with open(folder / "data.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(zip(*cells, strict=True))
    (folder / "survey.qsf").write_text(json.dumps(qsf_document()), encoding="utf-8")
    return folder / "data.csv", folder / "survey.qsf"


PLATFORMS = [redcap, xlsform, qualtrics]
