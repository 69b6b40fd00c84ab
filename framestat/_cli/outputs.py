"""The files that a command writes: their names, and that none of them is an input."""

import hashlib
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import cast

from framestat._cli.arguments.settings import DOCUMENT, LANGUAGE, Setting, Settings, given
from framestat._cli.arguments.values import UsageError, as_usage
from framestat._document.formats import SUFFIXES, format_of
from framestat._document.options import DocumentOptions
from framestat._errors import MissingExtraError
from framestat._support.files import replacing
from framestat._text.wording import TEMPLATES, languages

PLACEHOLDER = "{segment}"
MODEL = ".framestat"
_SUFFIXES = (*SUFFIXES, ".xlsx")
OF_A_REPORT = (*_SUFFIXES, MODEL)
_LONGEST_NAME = 80
"""In bytes, which leaves most of a file name's 255 to the rest."""
_WINDOWS_DEVICE = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)[0-9¹²³]")


def _patterns(settings: Settings) -> list[Path]:
    return list(dict.fromkeys(settings.get("output", [])))


def checked_patterns(
    settings: Settings, study: Path | None, suffixes: Sequence[str] = _SUFFIXES
) -> list[Path]:
    """The outputs as they were given, as far as they can be judged before the data is read."""
    patterns = _patterns(settings)
    for path in patterns:
        if path.suffix.lower() not in suffixes:
            raise UsageError(
                f"cannot write {str(path)!r}: end its name in {', '.join(suffixes[:-1])} or "
                f"{suffixes[-1]}"
            )
        if PLACEHOLDER in str(path.parent) or ("by" not in settings and PLACEHOLDER in path.name):
            raise UsageError(f"{PLACEHOLDER} needs --by, and belongs in the file's own name")
    if "by" not in settings:
        check_inputs_are_safe(patterns, inputs_of(settings, study))
    for path in patterns:
        check_writable(path)
    return patterns


def paths_by_group(
    settings: Settings, study: Path | None, labels: Iterable[str | None]
) -> dict[str | None, list[Path]]:
    """By the group's label, which is None for the whole survey."""
    patterns = _patterns(settings)
    if "by" not in settings:
        return {None: patterns}
    paths: dict[str | None, list[Path]] = {
        label: [_group_path(pattern, name) for pattern in patterns]
        for label, name in safe_names(map(str, labels)).items()
    }
    every_path = [path for own in paths.values() for path in own]
    check_inputs_are_safe(every_path, inputs_of(settings, study))
    return paths


def heading_of(settings: Settings, label: str | None) -> str | None:
    return None if label is None else f"{settings['by']}: {label}"


def title_of(settings: Settings, label: str | None) -> str | None:
    title: str | None = settings.get("title")
    if label is None or title is None:
        return title or heading_of(settings, label)
    if PLACEHOLDER in title:
        return title.replace(PLACEHOLDER, label)
    return f"{title} ({heading_of(settings, label)})"


def document_options(settings: Settings, path: Path, own: Sequence[Setting] = DOCUMENT) -> Settings:
    """Paths go as text, which messages quote as it was typed."""
    options = given(settings, (LANGUAGE, *own))
    if _template_is_for_others(path, settings):
        del options["template"]
    return {key: str(value) if isinstance(value, Path) else value for key, value in options.items()}


@contextmanager
def checking(path: Path) -> Iterator[None]:
    """A system library that is missing fails this output alone, once its turn comes."""
    with as_usage(), nullcontext() if format_of(path).extra else suppress(MissingExtraError):
        yield


def check_documents(settings: Settings) -> None:
    """Before the long work."""
    from framestat._document.presentation import parse_presentation

    for path in reports_among(_patterns(settings)):
        with checking(path):
            parse_presentation(path, cast(DocumentOptions, document_options(settings, path)))


def reports_among(paths: Sequence[Path]) -> list[Path]:
    return [path for path in paths if path.suffix.lower() not in (".xlsx", MODEL)]


def _template_is_for_others(path: Path, settings: Settings) -> bool:
    """Each format takes its own kind of template, and a run may write several formats."""
    if "template" not in settings:
        return False
    template, reports = settings["template"], reports_among(settings["output"])
    is_used = any(format_of(each).takes(template) for each in reports)
    return is_used and not format_of(path).takes(template)


def _group_path(pattern: Path, name: str) -> Path:
    if PLACEHOLDER in pattern.name:
        return pattern.with_name(pattern.name.replace(PLACEHOLDER, name))
    return pattern.with_stem(f"{pattern.stem}-{name}")


def safe_names(labels: Iterable[str]) -> dict[str, str]:
    """A name for each label that is safe, and distinct even where letter case is ignored.

    Labels that would share a name each add a digest of their own text. Numbering them instead
    could give one group's file to another in the next wave.
    """
    plain = {label: _safe_name(label) for label in labels}
    uses = Counter(name.casefold() for name in plain.values())
    return {
        label: name
        if name and uses[name.casefold()] == 1 and not _WINDOWS_DEVICE.fullmatch(name)
        else f"{name or 'segment'}--{hashlib.sha256(label.encode()).hexdigest()[:10]}"
        for label, name in plain.items()
    }


def _safe_name(label: str) -> str:
    """Letters, digits and single hyphens."""
    text = unicodedata.normalize("NFKC", label)
    words = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()
    return "-".join(words).encode()[:_LONGEST_NAME].decode(errors="ignore").strip("-")


def inputs_of(settings: Settings, study: Path | None) -> list[Path]:
    """Every file and folder that a report is made from."""
    inputs = [
        study,
        TEMPLATES,
        *map(settings.get, ("file", "codebook", "definition", "targets", "logo", "matches")),
        *(waves.values() if isinstance(waves := settings.get("wave"), dict) else ()),
    ]
    if settings.get("language", "en") not in languages():
        inputs.append(Path(settings["language"]))
    if "template" in settings:
        inputs += _with_includes(Path(os.path.expanduser(settings["template"])))
    return [path for path in inputs if path is not None]


def _with_includes(template: Path) -> list[Path]:
    import jinja2.meta

    found = [template]
    for path in found:
        # What is wrong with a template is for the report to say.
        with suppress(OSError, ValueError, RecursionError, jinja2.TemplateError):
            tree = jinja2.Environment().parse(path.read_text(encoding="utf-8"))
            for name in filter(None, jinja2.meta.find_referenced_templates(tree)):
                found += [] if template.parent / name in found else [template.parent / name]
    return found


def check_inputs_are_safe(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Files are told apart by identity, not by name, so links and letter case hide nothing."""
    read = {_identity(file): file for path in inputs for file in _files_of(path)}
    written: dict[object, Path] = {}
    for path in outputs:
        identity = _identity(path)
        if identity in read:
            raise UsageError(
                f"writing {str(path)!r} would overwrite the input {str(read[identity])!r}; "
                "choose another path"
            )
        if identity in written:
            raise UsageError(f"{str(path)!r} would be written twice; give each output its own path")
        written[identity] = path


def _identity(path: Path) -> object:
    real = os.path.realpath(os.path.expanduser(path))
    try:
        status = os.stat(real)
    except OSError:
        return real
    return (status.st_dev, status.st_ino) if status.st_ino else real


def _files_of(path: Path) -> Iterator[Path]:
    yield path
    for folder, _, names in os.walk(os.path.expanduser(path)):
        yield from (Path(folder, name) for name in names)


class _TrialError(Exception):
    """Ends a trial write before it replaces anything."""


def check_writable(path: Path) -> None:
    with suppress(_TrialError), replacing(path):
        raise _TrialError
