"""What `brief` does."""

import argparse
from contextlib import nullcontext

from framestat._cli import outputs
from framestat._cli.console import Console
from framestat._cli.flags import BRIEF
from framestat._cli.questionnaire import questionnaire_of, questionnaire_options
from framestat._cli.settings import DOCUMENT, FOCUS, LANGUAGE, given
from framestat._cli.study import check_settings, only_those_of, settings_of
from framestat._cli.survey import open_survey
from framestat._document.formats import SUFFIXES
from framestat._support.threads import uncollected


def run(arguments: argparse.Namespace, console: Console, *, owns_process: bool) -> None:
    settings = only_those_of(BRIEF, settings_of(arguments), "brief")
    check_settings(settings)
    paths = outputs.checked_patterns(settings, arguments.config, SUFFIXES)
    with uncollected(for_good=True) if owns_process else nullcontext():
        outputs.check_documents(settings)
        with console.progress(2 + len(paths)):
            with console.step(f"reading {settings['file'].name}"):
                whole = open_survey(settings, console)
                survey = questionnaire_of(whole, settings)
            with console.step("finding what to say"):
                options = questionnaire_options(whole, settings)
                options |= given(settings, (FOCUS, LANGUAGE, *DOCUMENT))
                questions = settings.get("questions", settings.get("columns"))
                brief = survey.brief(None, questions, **options)
            for path in paths:
                with console.attempt(), console.step(f"writing {path.name}"):
                    brief.write(path)
                    console.show(str(path))
    if not paths:
        console.show(str(brief))
