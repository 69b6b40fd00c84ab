"""A study file, and the checks on settings that need no data."""

import os
import tomllib
from pathlib import Path

from framestat._cli.settings import PREPARING, SETTINGS, Settings, flag_of, given, grouping_column
from framestat._cli.values import UsageError
from framestat._coding.sampling import SamplingOptions
from framestat._errors import FramestatError, suggestion
from framestat._text.wording import languages, wording

_ONLY_FOR_CA = ("labels", "supplementary_columns", "scaling", "constraint")
_NOT_FOR_CA = (
    *("supplementary", "passive", "min_frequency", "categorical", "numeric", "bins"),
    *("variable_weights", "key", "impute_axes", "headings", "within", "between", "net_of"),
)


def read_study(path: Path) -> Settings:
    """Paths in it are relative to it, so that a scheduler may start anywhere."""
    path = Path(os.path.expanduser(path))
    try:
        entries = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise UsageError(f"cannot read {str(path)!r}: {error.strerror}") from error
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise UsageError(f"line {line} of {str(path)!r} is not UTF-8; save it as UTF-8") from error
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{str(path)!r} is not TOML in UTF-8: {error}") from error
    settings: Settings = {}
    for written, value in entries.items():
        key = written.replace("-", "_")
        if key not in SETTINGS:
            hint = suggestion(key, SETTINGS)
            way_out = hint if hint.endswith("?") else "the keys are the flags of framestat report"
            raise UsageError(f"{str(path)!r} has an unknown key {written!r}; {way_out}")
        if key in settings:
            raise UsageError(f"{str(path)!r} sets {key!r} twice; keep one")
        kind = SETTINGS[key].kind
        try:
            settings[key] = _beside(path.parent, kind.from_study(value))
        except ValueError:
            raise UsageError(
                f"in {str(path)!r}, {written} takes {kind.expected}, not {value!r:.200}"
            ) from None
    if settings.get("language", "en") not in languages():
        folder = path.parent / os.path.expanduser(Path(settings["language"]))
        settings["language"] = str(folder) if os.path.isdir(folder) else settings["language"]
    return settings


def _beside(folder: Path, value: object) -> object:
    if isinstance(value, list):
        return [_beside(folder, each) for each in value]
    return folder / os.path.expanduser(value) if isinstance(value, Path) else value


def check_has_file(settings: Settings) -> None:
    if "file" not in settings:
        raise UsageError("name the survey's FILE, or give it as `file` in the study file")


def check_settings(settings: Settings) -> None:
    def refuse(keys: tuple[str, ...], reason: str) -> None:
        for key in keys:
            if key in settings:
                raise UsageError(f"{flag_of(key)} {reason}")

    check_has_file(settings)
    if settings.get("method") != "ca":
        refuse(_ONLY_FOR_CA, "needs --method ca")
        if settings.get("rotation_weighting") == "mass":
            refuse(("rotation_weighting",), "mass needs --method ca")
        several = (
            key for key in ("supplementary_rows", "within") if len(settings.get(key, ())) > 1
        )
        refuse(tuple(several), "takes one COLUMN, or one COLUMN=LABELS")
    else:
        refuse(_NOT_FOR_CA, "does not apply to --method ca; leave it out")
        if isinstance(settings.get("supplementary_rows"), dict):
            refuse(("supplementary_rows",), "takes the labels of the table's rows, without =")
        if "columns" not in settings:
            raw = ("weights", "missing", *SamplingOptions.__annotations__)
            refuse(raw, "needs raw data; name the two --columns to cross")
        elif len(settings["columns"]) != 2:
            refuse(("columns",), "names the two columns to cross; for a table of counts, omit it")
        else:
            refuse(("labels",), "needs a table; omit --columns")
    if settings.get("method") == "ca" or settings.get("prepare") is False:
        asking = tuple(key for key, value in given(settings, PREPARING).items() if value)
        if "columns" in settings and "by" not in settings and settings.get("prepare", True):
            # A cross-table may be of two of the questionnaire's variables.
            asking = tuple(key for key in asking if key in ("questions", "scales"))
        refuse(asking, "needs the questionnaire; leave out --no-prepare and --method ca")
    if "headings" in settings:
        if settings.get("method", "mfa") != "mfa":
            refuse(("headings",), f"does not apply to --method {settings['method']}; leave one out")
        if isinstance(settings["headings"], dict):
            refuse(("columns", "questions"), "and --headings both choose what is active; keep one")
            if len(settings["headings"]) < 2:
                refuse(
                    ("headings",), "needs two headings or more to balance; give it once for each"
                )
        elif settings.get("prepare") is False:
            refuse(("headings",), "questions or topics needs the questionnaire; omit --no-prepare")
    elif settings.get("method") == "mfa":
        refuse(("method",), "mfa needs --headings: questions, topics, or HEADING=COLUMNS for each")
    if "between" in settings:
        refuse(("net_of",), "and --between are two analyses; keep one")
    if "by" in settings and settings["by"] == grouping_column(settings):
        refuse(
            ("by",),
            f"{settings['by']!r} leaves nothing to compare in a group; choose another column",
        )
    if "questions" in settings:
        refuse(("columns",), "and --questions both choose what is active; keep one")
    if settings.get("missing") != "impute":
        refuse(("impute_axes",), "needs --missing impute")
    if "rotate" not in settings:
        refuse(("rotation_weighting", "constraint"), "needs --rotate")
    if "by" in settings and settings["by"] in settings.get("columns", ()):
        refuse(("by",), f"{settings['by']!r} is constant in a group; take it out of --columns")
    try:
        wording(settings.get("language", "en"))
    except FramestatError as error:
        raise UsageError(str(error)) from error
