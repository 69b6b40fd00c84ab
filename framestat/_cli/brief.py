"""What `brief` does."""

import argparse
from contextlib import nullcontext

from framestat._cli import outputs
from framestat._cli.arguments.parser import OF_A_BRIEF
from framestat._cli.arguments.settings import (
    DOCUMENT,
    FOCUS,
    LANGUAGE,
    SEGMENTS,
    Settings,
    given,
    named,
)
from framestat._cli.arguments.study import check_settings, only_those_of, settings_of
from framestat._cli.arguments.values import UsageError
from framestat._cli.cautions import Watch
from framestat._cli.console import Console
from framestat._cli.questionnaire import questionnaire_of, questionnaire_options
from framestat._cli.survey import open_survey
from framestat._cli.waves import tracker_of, with_wave_file
from framestat._document.formats import SUFFIXES
from framestat._results.questionnaire import Questionnaire
from framestat._support.threads import uncollected


def run(arguments: argparse.Namespace, console: Console, *, owns_process: bool) -> None:
    settings = with_wave_file(only_those_of(OF_A_BRIEF, settings_of(arguments), "brief"))
    check_settings(settings)
    paths = outputs.checked_patterns(settings, arguments.config, SUFFIXES)
    with uncollected(for_good=True) if owns_process else nullcontext():
        outputs.check_documents(settings)
        with console.progress(2 + len(paths)):
            with console.step(f"reading {settings['file'].name}"):
                survey, options = _opened(settings, console)
            with console.step("finding what to say"):
                options |= given(settings, (FOCUS, SEGMENTS, LANGUAGE, *DOCUMENT))
                questions = settings.get("questions", settings.get("columns"))
                brief = survey.brief(None, questions, **options)
            for path in paths:
                with console.attempt(), console.step(f"writing {path.name}"):
                    brief.write(path)
                    console.show(str(path))
    if not paths:
        console.show(str(brief))
    Watch(settings, console).brief(brief)


def _opened(settings: Settings, console: Console) -> tuple[Questionnaire, Settings]:
    """With the options of its brief. A tracker has taken those on the sample already."""
    if "wave" in settings:
        if settings.get("weight_type") == "frequency":
            raise UsageError("--weight-type frequency does not go with --wave; leave it out")
        return tracker_of(settings, console), given(settings, named("supplementary"))
    survey = questionnaire_of(whole := open_survey(settings, console), settings)
    Watch(settings, console).file(whole, survey._coded)
    return survey, questionnaire_options(whole, settings)
