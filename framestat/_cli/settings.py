"""Every setting, once: each is both a flag and a key of a study file."""

from dataclasses import dataclass
from typing import Any, get_args

from framestat._cli.values import (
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
from framestat._coding.sampling import REPLICATE_METHODS
from framestat._report.options import SectionName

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


def _one_of(key: str, words: str, help: str) -> Setting:
    return Setting(key, choice(*words.split("|")), words, help)


_NAMES = listed(NAME, "a list of columns")
_LABELS = listed(LABEL, "a list of labels")
_LABELS_BY_COLUMN = either(keyed(NAME, _LABELS, "labels by column"), _LABELS)
_CLASSES = either(count(2), listed(number(), "a list of edges"))
_TAB = either(choice(tab="\t", **{r"\t": "\t"}), TEXT)
_NONE = either(choice(none=""), TEXT)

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
    Setting(
        "headings",
        either(choice("questions", "topics"), keyed(NAME, _NAMES, "columns by heading")),
        "HEADING=COLUMNS|questions|topics",
        "in place of --columns, headings to balance by multiple factor analysis",
    ),
    Setting(
        "within",
        _LABELS_BY_COLUMN,
        "COLUMN[=LABELS]",
        "a class specific analysis of the rows where a column is true, or has one of these labels",
    ),
    Setting("between", NAME, "COLUMN", "find the axes that separate this column's groups"),
    Setting("net_of", NAME, "COLUMN", "take out the differences between this column's groups"),
    Setting("supplementary", _NAMES, "COLUMNS", "columns to place without shaping the axes"),
    Setting("weights", NAME, "COLUMN", "the column of weights"),
    _one_of(
        "weight_type",
        "frequency|sampling",
        "whether a row stands for that many respondents, or only the weights' proportions matter",
    ),
    Setting("strata", NAME, "COLUMN", "the column of the sample's strata"),
    Setting("psu", NAME, "COLUMN", "the column of its primary sampling units"),
    Setting("replicate_weights", _NAMES, "COLUMNS", "in their place, replicate weights, as rep*"),
    Setting(
        "replicate_method",
        either(choice(*REPLICATE_METHODS), number("a positive multiplier", lambda c: c > 0)),
        "METHOD",
        "how the replicates were made: jackknife, bootstrap, brr, sdr, or their multiplier",
    ),
    Setting("key", NAME, "COLUMN", "the column that names the individuals in a workbook"),
    Setting("passive", _LABELS_BY_COLUMN, "[COLUMN=]LABELS", "junk answers, which shape nothing"),
    _one_of(
        "missing",
        "passive|category|drop|impute",
        "what a gap is (default: passive; for ca, drop)",
    ),
    Setting("impute_axes", count(0), "N", "the axes to impute from (default: by cross-validation)"),
    Setting(
        "min_frequency",
        number("a share from 0 to below 1, such as 0.05", lambda share: 0 <= share < 1),
        "SHARE",
        "rarer categories become passive; 0.05 is usual",
    ),
    Setting("categorical", _NAMES, "COLUMNS", "columns to take as categories"),
    Setting("numeric", _NAMES, "COLUMNS", "columns to take as numbers"),
    Setting(
        "bins",
        either(count(2), keyed(NAME, _CLASSES, "a number of classes or their edges, by column")),
        "N|COLUMN=N|COLUMN=EDGES",
        "how numbers are cut into classes (default: 4 of equal counts)",
    ),
    Setting(
        "variable_weights",
        keyed(NAME, number(), "a weight by column"),
        "COLUMN=WEIGHT",
        "how much a variable counts (default: 1)",
    ),
    Setting("variable_labels", keyed(NAME, TEXT, "a text by column"), "COLUMN=TEXT", "a question"),
    Setting(
        "supplementary_rows",
        _LABELS_BY_COLUMN,
        "COLUMN[=LABELS]",
        "rows to place without shaping the axes: those where a column is true, or has one of "
        "these labels; in a ca, the rows' labels",
    ),
    Setting("supplementary_columns", _LABELS, "LABELS", "the same, for a table's columns"),
    Setting("labels", NAME, "COLUMN", "the column that labels the rows of a table of counts"),
    _one_of(
        "scaling",
        "principal|row_principal|column_principal|symmetrical",
        "of a correspondence analysis (default: principal)",
    ),
    Setting("by", NAME, "COLUMN", "a separate analysis for each answer in this column"),
)

CODEBOOK = Setting("codebook", PATH, "PATH", "code the file as this codebook says")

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
    _one_of("scales", "categories|merged|numbers", "how scales are read (default: by their arch)"),
)

AXES = (
    Setting(
        "axes",
        either(count(), choice("test")),
        "N",
        "how many axes to show and to rotate, or test for those above chance (default: by rates)",
    ),
    Setting(
        "rotate",
        either(choice("varimax", "quartimin", none=False), count(2), SWITCH),
        "varimax|quartimin|none|N",
        "rotate the axes; with no value, by varimax; with a number, that many by varimax",
        bare="varimax",
    ),
    _one_of("rotation_weighting", "kaiser|mass", "of the points, while rotating; mass is for ca"),
    _one_of("constraint", "unit|spread", "of a ca's quartimin rotation (default: unit)"),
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
    "a .pdf, .docx, .html or .xlsx file to write; may repeat. With --by, {segment} in its name "
    "stands for the group, which otherwise follows the name",
)

_COUNT_OR_SWITCH = either(count(), SWITCH)

REPORT = (
    Setting("title", TEXT, "TEXT", "the report's title; with --by it may hold {segment}"),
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
    _one_of("paper", "a4|letter", "the size of the pages (default: a4)"),
    Setting(
        "template",
        PATH,
        "PATH",
        "a Jinja file that extends framestat/report.html; for Word, a .docx or .dotx",
    ),
    Setting(
        "sections",
        listed(TEXT, "a list of sections"),
        "NAMES",
        f"some of {', '.join(get_args(SectionName))}",
    ),
    _one_of("tables", "short|all", "all prints every table, beyond 25 pages (default: short)"),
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

INDIVIDUALS = Setting(
    "individuals", SWITCH, "", "whether a workbook has their tables (default: yes)"
)

READING = (
    _one_of("format", "csv|excel|parquet|feather|spss|stata|sas", "the file's format"),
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
    _one_of("ragged_rows", "error|pad|skip", "for rows with too few or too many fields"),
    _one_of("empty_rows", "skip|keep", "for rows with no value at all"),
    _one_of("duplicate_names", "error|number", "for columns of the same name"),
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
        INDIVIDUALS,
        *READING,
        STREAM,
    )
}


def given(settings: Settings, group: tuple[Setting, ...]) -> Settings:
    return {setting.key: settings[setting.key] for setting in group if setting.key in settings}


def grouping_column(settings: Settings) -> str | None:
    """The one whose groups the axes separate, or are net of."""
    return settings.get("between", settings.get("net_of"))
