"""The command line's way to a tracker."""

from pathlib import Path

from framestat._cli.arguments.settings import Settings
from framestat._cli.arguments.values import UsageError
from framestat._cli.cautions import Watch
from framestat._cli.console import Console
from framestat._cli.questionnaire import questionnaire_of
from framestat._cli.survey import open_survey
from framestat._questionnaire.waves.account import faults_of
from framestat._questionnaire.waves.opening import SAMPLE
from framestat._results.questionnaire import Questionnaire
from framestat._results.tracker import Tracker, waves
from framestat._support.files import replacing


def with_wave_file(settings: Settings) -> Settings:
    """The last wave stands as the `file`, which the checks of any command ask for."""
    if "wave" not in settings:
        for key in settings.keys() & {"matches", "answers"}:
            raise UsageError(f"--{key} is for a tracker; name its waves with --wave")
        return settings
    if not isinstance(files := settings["wave"], dict):
        return settings
    if "file" in settings:
        raise UsageError("--wave NAME=FILE gives every file; leave out FILE, or name it as a wave")
    if len(files) < 2:
        raise UsageError("one wave has nothing to be compared with; give --wave for each of them")
    return {**settings, "file": list(files.values())[-1]}


def tracker_of(settings: Settings, console: Console) -> Tracker:
    """What may make a comparison wrong is a warning, or under --fail-on-caution a caution."""
    watch, given = Watch(settings, console), settings["wave"]

    def opened(path: Path) -> Questionnaire:
        own = {**settings, "file": path}
        survey = questionnaire_of(whole := open_survey(own, console), own)
        watch.file(whole, survey._coded)
        return survey

    options = {key: settings[key] for key in (*SAMPLE, "matches", "answers") if key in settings}
    if isinstance(given, dict):
        tracker = waves({name: opened(path) for name, path in given.items()}, **options)
    else:
        tracker = waves(opened(settings["file"]), wave=given, **options)
    faults = faults_of(tracker._coded)
    if settings.get("fail_on_caution"):
        watch.notes(faults)
    else:
        for fault in faults:
            console.warn(fault.text())
    return tracker


def write_matches(tracker: Tracker, path: Path) -> None:
    with replacing(path) as temporary:
        tracker.matches.write_csv(temporary, include_bom=True)
