"""The commands, their flags and their help."""

import argparse
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import Any, NoReturn

from framestat._cli.arguments import settings as table
from framestat._cli.arguments.flags import BRIEF, TABULATION
from framestat._cli.arguments.settings import SETTINGS, Setting, Settings
from framestat._cli.arguments.values import UsageError, combined
from framestat._errors import suggestion
from framestat._text.wording import languages
from framestat._version import __version__

OF_A_BRIEF = {**BRIEF, "brief": (*BRIEF["brief"], table.FAIL_ON_CAUTION), "waves": table.WAVES}
SCORING = table.named(
    "fail_on_caution",
    output="a .parquet or .csv file to write; may repeat",
    key="the column that names each row (default: the model's, or else the row's number)",
)
_EXAMPLES = {
    "brief": [
        "framestat brief export.csv -o brief.pdf",
        "framestat brief export.csv -o brief.pdf -o brief.docx --focus Q12",
        "framestat brief export.csv",
        "framestat brief --wave 2023=w1.sav --wave 2024=w2.sav -o tracker.pdf",
    ],
    "tabulate": [
        "framestat tabulate export.csv --across Age,Region -o tabs.xlsx",
        "framestat tabulate export.csv --across Sex+Age --nets top2 --where Owner=Yes -o tabs.pdf",
    ],
    "demo": ["framestat demo", "framestat demo --out reports"],
    "explore": ["framestat explore export.csv", "framestat explore --no-browser --port 8050"],
    "questions": [
        "framestat questions export.csv",
        "framestat questions export.csv -o codebook.toml",
        "framestat questions --wave 2023=w1.sav --wave 2024=w2.sav -o matches.csv",
    ],
    "summary": [
        "framestat summary survey.csv",
        "framestat summary survey.sav --columns TV,Film,Art --rotate --axes 3",
        "framestat summary counts.xlsx --method ca",
    ],
    "report": [
        "framestat report survey.csv -o survey.pdf -o survey.xlsx",
        'framestat report survey.csv -o survey.html --passive "Don\'t know" --weights weight',
        "framestat report wave2.csv --config study.toml --by Region -o '{segment}.pdf'",
        "framestat report wave1.csv -o model.framestat",
    ],
    "score": ["framestat score model.framestat wave2.csv -o scores.parquet --key id"],
}
_ANALYSING = {"analysis": table.ANALYSIS, "raw exports": table.PREPARING, "axes": table.AXES}
_LISTS = """\
Commas separate the items of a list, and a flag may repeat to add more. An item
with a comma or = goes in double quotes: --passive '"No, never",Refused'.
A flag with COLUMN= takes one column each time."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **keywords: Any) -> None:
        # An abbreviation in someone's script would break on the day that a flag is added.
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(**keywords, allow_abbrev=False, formatter_class=formatter)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see {self.prog} --help")


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    arguments, unknown = _parser().parse_known_args(_with_negatives_attached(argv))
    if unknown:
        word = unknown[0].partition("=")[0]
        flags = [setting.flag for setting in SETTINGS.values() if hasattr(arguments, setting.key)]
        hint = suggestion(word, [*flags, "--config"]) if word.startswith("--") else ""
        way_out = hint if hint.endswith("?") else f"see framestat {arguments.command} --help"
        raise UsageError(f"{arguments.command} takes no {word!r}; {way_out}")
    return arguments


def flag_settings(arguments: argparse.Namespace) -> Settings:
    found = {key: getattr(arguments, key, None) for key in SETTINGS}
    return {key: _value(SETTINGS[key], texts) for key, texts in found.items() if texts is not None}


def _value(setting: Setting, texts: bool | str | list[str]) -> object:
    if isinstance(texts, bool):
        return texts
    values = []
    for text in [texts] if isinstance(texts, str) else texts:
        try:
            values.append(setting.kind.from_text(text))
        except ValueError:
            name = "FILE" if setting is table.FILE else f"{setting.flag} {setting.placeholder}"
            raise UsageError(f"{name} takes {setting.kind.expected}, not {text!r}") from None
    try:
        return reduce(combined, values)
    except ValueError:
        raise UsageError(
            f"{setting.flag} is given both with and without =; use one form throughout"
        ) from None


def _with_negatives_attached(argv: Sequence[str]) -> list[str]:
    """argparse would take the value in `--na-values -9,-8` for a flag."""
    words: list[str] = []
    for word in argv:
        if words and re.fullmatch(r"--[a-z-]+", words[-1]) and re.match(r"-\.?\d", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) >= 2**16:
        raise argparse.ArgumentTypeError(f"a port is a whole number up to 65535, not {text!r}")
    return int(text)


def _examples(lines: Sequence[str]) -> str:
    return "examples:\n" + "\n".join(f"  {line}" for line in lines)


def _parser() -> _Parser:
    parser = _Parser(
        prog="framestat",
        description="Geometric data analysis of a survey file: MCA, PCAMIX, MFA and CA.",
        epilog=_examples([lines[0] for lines in _EXAMPLES.values()])
        + "\n\nexit status: 0 on success, 1 for bad data, 2 for bad usage, 3 for a caution",
    )
    parser.add_argument("--version", action="version", version=f"framestat {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add_command(name: str, usage: str, purpose: str) -> argparse.ArgumentParser:
        command = commands.add_parser(
            name,
            prog=f"framestat {name}",
            usage=f"%(prog)s {usage}",
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.\n\n{_examples(_EXAMPLES[name])}",
            epilog=None if name in ("demo", "explore") else _LISTS,
        )
        command.add_argument("-q", "--quiet", action="store_true", help="no guesses or progress")
        command.add_argument("--traceback", action="store_true", help="show where an error arose")
        return command

    brief = add_command(
        "brief",
        "FILE [-o PATH] [options]",
        "say what a survey found, in percentages and plain words",
    )
    _add_settings(brief, OF_A_BRIEF)
    tabulate = add_command(
        "tabulate", "FILE [--across NAMES] [-o PATH] [options]", "tabulate each question by groups"
    )
    _add_settings(tabulate, TABULATION)
    demo = add_command(
        "demo", "[--out FOLDER] [--export]", "write the brief and the report of a simulated survey"
    )
    demo.add_argument(
        "--out", type=Path, default="framestat-demo", metavar="FOLDER", help="default: %(default)s"
    )
    demo.add_argument(
        "--export", action="store_true", help="keep its raw export too, as export.csv"
    )
    explore = add_command(
        "explore", "[FILE] [--config STUDY] [options]", "analyse by pointing and clicking"
    )
    explore.add_argument(
        "file", nargs="?", metavar="FILE", help="without it, the page asks for one"
    )
    explore.add_argument(
        "--no-browser", dest="browser", action="store_false", help="only print the address"
    )
    explore.add_argument(
        "--config", type=Path, metavar="STUDY", help="a saved study, or a study file, to open again"
    )
    explore.add_argument("--port", type=_port, metavar="N", help="default: a free one")
    explore.add_argument("--language", choices=languages(), help="default: the browser's")
    questions = add_command("questions", "FILE [-o CODEBOOK]", "list the questions of a raw export")
    questions.add_argument(
        "-o",
        "--output",
        dest="save",
        type=Path,
        metavar="PATH",
        help="a .toml codebook to write; for waves, a .csv table of matches",
    )
    _add_settings(
        questions,
        {"coding": [table.CODEBOOK, table.DEFINITION, *table.FIELDWORK], "waves": table.WAVES},
    )
    summary = add_command("summary", "FILE [options]", "print the findings as text")
    _add_settings(
        summary,
        {
            "text": [table.LANGUAGE, table.JSON, table.MIN_GROUP, table.FAIL_ON_CAUTION],
            **_ANALYSING,
        },
    )
    report = add_command(
        "report", "FILE -o PATH [options]", "write the technical report, its workbook or its model"
    )
    output = replace(
        table.OUTPUT, help=table.OUTPUT.help.replace(" or .xlsx", ", .xlsx or .framestat")
    )
    own = [output, table.LANGUAGE, *table.REPORT, table.INDIVIDUALS, table.FAIL_ON_CAUTION]
    _add_settings(report, {"report": own, **_ANALYSING})
    score = add_command(
        "score", "MODEL FILE -o PATH [options]", "give each row its place in a saved model"
    )
    score.add_argument("model", type=Path, metavar="MODEL", help="a .framestat file")
    _add_settings(score, {"scores": SCORING})
    return parser


def _add_settings(command: argparse.ArgumentParser, own: Mapping[str, Sequence[Setting]]) -> None:
    command.add_argument("file", nargs="?", metavar="FILE", help=table.FILE.help)
    command.add_argument(
        "--config",
        type=Path,
        metavar="STUDY.toml",
        help="a study file, with a key for any flag below and for the file; flags override it",
    )
    groups = {
        **own,
        "reading the file (what is not given is guessed)": [*table.READING, table.STREAM],
    }
    for name, settings in groups.items():
        group = command.add_argument_group(name)
        for setting in settings:
            flags = ["-o", setting.flag] if setting.key == "output" else [setting.flag]
            how: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
            if setting.placeholder:
                how = {"action": "append", "metavar": setting.placeholder}
            if setting.bare:
                how |= {"nargs": "?", "const": setting.bare}
            group.add_argument(*flags, help=setting.help, **how)
