"""What `demo` does."""

import argparse
import os
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from framestat._cli.console import Console
from framestat._demo.export import demo_export
from framestat._errors import FramestatError, MissingExtraError
from framestat._results.questionnaire import questionnaire

_TITLE = "Leisure and culture: a simulated survey"


def run(arguments: argparse.Namespace, console: Console, *, owns_process: bool) -> None:
    folder = Path(os.path.expanduser(arguments.out))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FramestatError(
            f"cannot make the folder {str(folder)!r}: {error.strerror}; choose another with --out"
        ) from error
    with tempfile.TemporaryDirectory() as scratch:
        export = demo_export(Path(folder if arguments.export else scratch, "export.csv"))
        survey = questionnaire(export)
    writers: dict[str, Callable[[Path], object]] = {
        "brief": survey.brief(title=_TITLE).write,
        "report": partial(survey.mca().rotate().report, title=_TITLE),
    }
    paths = [folder / f"{name}.{suffix}" for name in writers for suffix in ("pdf", "html")]
    with console.progress(len(paths)):
        for path in paths:
            try:
                with console.step(f"writing {path.name}"):
                    writers[path.stem](path)
            except MissingExtraError as error:
                console.warn(f"no PDF was written: {error}", as_lines=True)
            else:
                console.show(str(path))
    if arguments.export:
        console.show(str(export))
