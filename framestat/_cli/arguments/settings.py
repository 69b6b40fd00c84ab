"""Every setting, once: each is both a flag and a key of a study file."""

from dataclasses import dataclass, replace
from typing import Any, Literal, get_args, get_origin

from framestat._cli.arguments.values import (
    DAY,
    LABEL,
    NAME,
    PATH,
    SWITCH,
    TEXT,
    ValueType,
    choice,
    count,
    either,
    keyed,
    listed,
    number,
)
from framestat._coding.option_table import OPTIONS, words_of
from framestat._coding.option_values import Count, Number, OfFrame
from framestat._coding.sampling import SamplingOptions
from framestat._document.formats import SUFFIXES
from framestat._questionnaire.codebook.rules import CHECKS
from framestat._reading.options import ReadOptions
from framestat._report.options import ReportOptions, SectionName

Settings = dict[str, Any]
"""Those that were given, by key."""


@dataclass(frozen=True)
class Setting:
    key: str
    kind: ValueType
    placeholder: str
    """Empty for a switch, which has a --no- form instead of a value."""
    help: str
    bare: str | None = None
    """What the flag means with no value, if it may have none."""

    @property
    def flag(self) -> str:
        return flag_of(self.key)


def flag_of(key: str) -> str:
    return "--" + key.replace("_", "-")


def key_of(option: str) -> str:
    """Two of the library's options go by another name here."""
    return {"n_axes": "axes", "weighting": "rotation_weighting"}.get(option, option)


def _one_of(key: str, words: str, help: str) -> Setting:
    return Setting(key, choice(*words.split("|")), words, help)


def _typed(options: type, key: str, help: str) -> Setting:
    """One of the words that the library's signature lists."""
    hint = options.__annotations__[key]
    literal = hint if get_origin(hint) is Literal else get_args(hint)[0]
    return _one_of(key, "|".join(get_args(literal)), help)


_NAMES = listed(NAME, "a list of columns")
_LABELS = listed(LABEL, "a list of labels")
_LABELS_BY_COLUMN = either(keyed(NAME, _LABELS, "labels by column"), _LABELS)
_CLASSES = either(count(2), listed(number(), "a list of edges"))
_TAB = either(choice(tab="\t", **{r"\t": "\t"}), TEXT)
_NONE = either(choice(none=""), TEXT)

_OF_FRAME = {
    OfFrame.COLUMN: (NAME, "COLUMN"),
    OfFrame.COLUMNS: (_NAMES, "COLUMNS"),
    OfFrame.LABELS: (_LABELS, "LABELS"),
    OfFrame.ANSWERS: (_LABELS_BY_COLUMN, "[COLUMN=]LABELS"),
    OfFrame.ROWS: (_LABELS_BY_COLUMN, "COLUMN[=LABELS]"),
    OfFrame.HEADINGS: (
        either(choice(*words_of("headings")), keyed(NAME, _NAMES, "columns by heading")),
        "|".join(["HEADING=COLUMNS", *words_of("headings")]),
    ),
    OfFrame.CLASSES: (
        either(count(2), keyed(NAME, _CLASSES, "a number of classes or their edges, by column")),
        "N|COLUMN=N|COLUMN=EDGES",
    ),
    OfFrame.WEIGHT_BY_COLUMN: (keyed(NAME, number(), "a weight by column"), "COLUMN=WEIGHT"),
    OfFrame.TEXT_BY_COLUMN: (keyed(NAME, TEXT, "a text by column"), "COLUMN=TEXT"),
}


def _declared(name: str) -> Setting:
    """That of an option in the library's table."""
    option = OPTIONS[name]
    values, default = (
        option.values,
        "" if option.default is None else f" (default: {option.default})",
    )
    if isinstance(values, OfFrame):
        return Setting(key_of(name), *_OF_FRAME[values], option.about + default)
    forms = [(choice(*values.words), "|".join(values.words))] if values.words else []
    if isinstance(values, Count):
        forms.insert(0, (count(values.least), "N"))
    elif isinstance(values, Number):
        forms.append((number(values.expected, values.allows), "NUMBER"))
    kinds, placeholders = zip(*forms, strict=True)
    return Setting(key_of(name), either(*kinds), "|".join(placeholders), option.about + default)


_ELSEWHERE = ("scales", "n_axes", "rotate", "weighting", "constraint")

ANALYSIS = (
    _one_of(
        "method",
        "mca|mixed|mfa|ca",
        "mca (default); mixed, for numbers and categories together; mfa, which --headings implies; "
        "or ca, of a table of counts or of the two --columns of raw data",
    ),
    Setting(
        "columns",
        _NAMES,
        "COLUMNS",
        "the active columns, also as Q4* or Q1:Q6 (default: the categorical ones)",
    ),
    *(_declared(name) for name in OPTIONS if name not in _ELSEWHERE),
    Setting("by", NAME, "COLUMN", "a separate analysis for each answer in this column"),
)

CODEBOOK = Setting("codebook", PATH, "PATH", "code the file as this codebook says")
DEFINITION = Setting(
    "definition",
    PATH,
    "PATH",
    "the survey's own definition: a Qualtrics QSF, a REDCap data dictionary, an XLSForm, or a "
    "table of column names and question texts",
)
FIELDWORK = (
    Setting(
        "exclude",
        either(choice(none=[]), listed(choice(*CHECKS), f"some of {', '.join(CHECKS)}")),
        "CHECKS|none",
        f"leave out those whom these checks flag: {', '.join(CHECKS)}",
    ),
    Setting("targets", PATH, "PATH", "weight to this file's rows of variable, category and target"),
    Setting(
        "trim",
        number("a number above 1", lambda trim: trim > 1),
        "NUMBER",
        "the largest weight that the targets may give, as a multiple of the mean",
    ),
)

PREPARING = (
    Setting(
        "prepare",
        SWITCH,
        "",
        "whether the file goes through the questionnaire (default: if no columns are named and it "
        "looks like a raw export)",
    ),
    Setting(
        "questions", _NAMES, "NAMES", "the active questions: names, patterns, ranges or a topic"
    ),
    CODEBOOK,
    DEFINITION,
    *FIELDWORK,
    _declared("scales"),
)

AXES = (
    _declared("n_axes"),
    Setting(
        "rotate",
        either(choice(*words_of("rotate"), none=False), count(2), SWITCH),
        "|".join([*words_of("rotate"), "none", "N"]),
        "rotate the axes; with no value, by varimax; with a number, that many by varimax",
        bare="varimax",
    ),
    _declared("weighting"),
    _declared("constraint"),
    Setting(
        "orient",
        keyed(count(), NAME, "a category by axis"),
        "AXIS=CATEGORY",
        "turn an axis so that this category, as in 'Music: Jazz', or this numeric variable lies "
        "on its positive side, in every wave",
    ),
    Setting("flip", listed(count(), "a list of axes"), "AXES", "reverse these axes"),
    Setting(
        "axis_names",
        either(keyed(count(), TEXT, "a name by axis"), listed(TEXT, "a list of names")),
        "NAMES|AXIS=NAME",
        "name the axes",
    ),
)

LANGUAGE = Setting("language", TEXT, "CODE|FOLDER", "en (default), fr, or a folder of wording")

JSON = Setting("json", SWITCH, "", "print the table of findings as JSON, an object for each row")
FAIL_ON_CAUTION = Setting(
    "fail_on_caution", SWITCH, "", "exit with status 3 if there is a caution, once all is written"
)

OUTPUT = Setting(
    "output",
    listed(PATH, "a list of paths", commas=False),
    "PATH",
    f"a {', '.join(SUFFIXES)} or .xlsx file to write; may repeat. "
    "With --by, {segment} in its name "
    "stands for the group, which otherwise follows the name",
)

_COUNT_OR_SWITCH = either(count(), SWITCH)

MIN_GROUP = Setting(
    "min_group", count(), "N", "the fewest people of a group or cluster that is shown (default: 5)"
)

DOCUMENT = (
    Setting("title", TEXT, "TEXT", "its title; with --by it may hold {segment}"),
    Setting("subtitle", TEXT, "TEXT", "a line below the title"),
    Setting("author", TEXT, "TEXT", "who signs it"),
    Setting("date", either(DAY, TEXT), "YYYY-MM-DD|TEXT", "default: today; '' prints none"),
    Setting("logo", PATH, "PATH", "a PNG, JPEG or SVG file for the first page"),
    Setting("accent", TEXT, "COLOUR", "such as '#8a1538' or teal"),
    Setting(
        "palette",
        listed(TEXT, "a palette's name, or a list of colours"),
        "NAME|COLOURS",
        "the figures' colours, such as Set2 or 'navy,#c85200,teal'",
    ),
    MIN_GROUP,
    _typed(ReportOptions, "paper", "the size of the pages (default: a4)"),
    Setting(
        "template",
        PATH,
        "PATH",
        "a Jinja file that extends the document's own; for Word, a .docx or .dotx; "
        "for slides, a .pptx or .potx",
    ),
)

REPORT = (
    *DOCUMENT,
    Setting(
        "sections",
        listed(TEXT, "a list of sections"),
        "NAMES",
        f"some of {', '.join(get_args(SectionName))}",
    ),
    _typed(ReportOptions, "tables", "all prints every table, beyond 25 pages (default: short)"),
    Setting(
        "stability",
        _COUNT_OR_SWITCH,
        "yes|no|N",
        "a bootstrap of the axes, or its number of resamples (default: if it is quick)",
        bare="yes",
    ),
    Setting(
        "typology",
        _COUNT_OR_SWITCH,
        "yes|no|N",
        "add clusters of individuals, or this many",
        bare="yes",
    ),
    Setting(
        "variable_clusters",
        _COUNT_OR_SWITCH,
        "yes|no|N",
        "add clusters of variables, or this many",
        bare="yes",
    ),
)

FOCUS = Setting("focus", NAME, "QUESTION", "the question that leads, with what goes with it")
SEGMENTS = Setting("segments", count(2), "N", "sort the people into this many segments")

WAVES = (
    Setting(
        "wave",
        either(keyed(NAME, PATH, "a file by wave"), NAME),
        "NAME=FILE|COLUMN",
        "a wave and its file, repeated from the earliest on; or the column of FILE's waves",
    ),
    Setting("matches", PATH, "PATH", "a table of variable, wave and column that decides matches"),
    _one_of("answers", "labels|codes", "how the waves' answers are matched (default: labels)"),
)

_NETS = keyed(NAME, keyed(NAME, _LABELS, "answers by net"), "nets by question")

TABULATING = (
    Setting(
        "across",
        _NAMES,
        "NAMES",
        "the questions whose answers make the groups; Sex+Age nests the second in the first",
    ),
    Setting(
        "where",
        keyed(NAME, _LABELS, "labels by question"),
        "QUESTION=LABELS",
        "count only those who gave one of these answers",
    ),
    Setting(
        "nets",
        either(choice("top2"), _NETS, keyed(NAME, choice("top2"), "top2 by question")),
        "top2|QUESTION=NET=LABELS",
        "add the two ends of each scale, or a net that joins these answers",
    ),
    _one_of("non_answers", "excluded|included", "whether they are in the base (default: excluded)"),
    _one_of("adjust", "holm|none", "of the letters, for the pairs in each row (default: holm)"),
    Setting(
        "level",
        number("a share from 0.5 to below 1, such as 0.9", lambda level: 0.5 <= level < 1),
        "SHARE",
        "of the letters and the intervals (default: 0.95)",
    ),
)

INDIVIDUALS = Setting(
    "individuals", SWITCH, "", "whether a workbook has their tables (default: yes)"
)

READING = (
    _typed(ReadOptions, "format", "the file's format"),
    Setting("sheet", either(count(), TEXT), "NAME|N", "a workbook's sheet"),
    Setting("encoding", TEXT, "NAME", "such as utf-8 or cp1250"),
    Setting("separator", _TAB, "CHARACTER|tab", "between fields"),
    Setting("quote", _NONE, "CHARACTER|none", "around fields that hold a separator"),
    _one_of("decimal", ".|,", "the decimal mark"),
    Setting("thousands", _NONE, "CHARACTER|none", "between groups of three digits"),
    Setting(
        "header_row",
        either(count(), choice(none=False), SWITCH),
        "N|none",
        "the row of column names, counted from 1",
    ),
    Setting("label_row", count(), "N", "a row of question texts below the names"),
    Setting("first_data_row", count(), "N", "the row on which the data start"),
    Setting("footer_rows", count(0), "N", "how many rows at the end are not data"),
    Setting("row_labels", SWITCH, "", "whether the first column labels the rows"),
    Setting(
        "na_values",
        _LABELS_BY_COLUMN,
        "[COLUMN=]VALUES",
        "what means a missing answer, in place of NA, N/A, #N/A and NaN; '' for nothing",
    ),
    Setting("text_columns", _NAMES, "COLUMNS", "columns to keep as text"),
    _typed(ReadOptions, "ragged_rows", "for rows with too few or too many fields"),
    _typed(ReadOptions, "empty_rows", "for rows with no value at all"),
    _typed(ReadOptions, "duplicate_names", "for columns of the same name"),
    Setting(
        "value_labels",
        either(SWITCH, keyed(NAME, SWITCH, "one of those by column")),
        "[COLUMN=]yes|no",
        "whether SPSS, Stata and SAS codes become their labels",
    ),
    Setting("declared_missing", SWITCH, "", "whether codes declared missing become missing"),
)

STREAM = Setting("stream", SWITCH, "", "read a Parquet file in batches (default: if it is large)")
FILE = Setting("file", PATH, "FILE", "a CSV, Excel, Parquet, Feather, SPSS, Stata or SAS file")

SETTINGS = {
    setting.key: setting
    for setting in (
        FILE,
        *ANALYSIS,
        *PREPARING,
        *AXES,
        LANGUAGE,
        JSON,
        FAIL_ON_CAUTION,
        OUTPUT,
        *REPORT,
        FOCUS,
        SEGMENTS,
        *WAVES,
        *TABULATING,
        INDIVIDUALS,
        *READING,
        STREAM,
    )
}


def named(*keys: str, **helps: str) -> tuple[Setting, ...]:
    """A keyword gives one with a help of the command's own."""
    reworded = (replace(SETTINGS[key], help=text) for key, text in helps.items())
    return (*reworded, *map(SETTINGS.__getitem__, keys))


SAMPLE = named("weights", *SamplingOptions.__annotations__)


def given(settings: Settings, group: tuple[Setting, ...]) -> Settings:
    return {setting.key: settings[setting.key] for setting in group if setting.key in settings}


def grouping_column(settings: Settings) -> str | None:
    """The one whose groups the axes separate, or are net of."""
    return settings.get("between", settings.get("net_of"))


def last_axis_named(settings: Settings) -> int:
    names = settings.get("axis_names", {})
    named = [len(names)] if isinstance(names, list) else names
    return max([*named, *settings.get("orient", ()), *settings.get("flip", ())], default=0)
