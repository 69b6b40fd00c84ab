"""What `tabulate` does."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from framestat._cli import outputs
from framestat._cli.arguments.flags import TABULATION
from framestat._cli.arguments.settings import (
    LANGUAGE,
    PREPARING,
    SAMPLE,
    TABULATING,
    Settings,
    given,
)
from framestat._cli.arguments.study import check_settings, only_those_of, settings_of
from framestat._cli.arguments.values import UsageError
from framestat._cli.console import Console
from framestat._cli.questionnaire import questionnaire_of
from framestat._cli.survey import PolarsFrame, Survey, open_survey
from framestat._errors import FramestatError
from framestat._frames.answers import MISSING
from framestat._frames.opening import open_frame
from framestat._results.tabulation import Tabulation, tabulate, tabulate_export
from framestat._support.privacy import parse_min_group
from framestat._tabulation.banner import Banners
from framestat._tabulation.text import as_text
from framestat._text.wording import wording


@dataclass(frozen=True)
class _Subject:
    """A questionnaire's variables, or a file's columns as they are."""

    frame: PolarsFrame
    is_name: Callable[[str], bool]
    check_name: Callable[[str, str], object]
    """It takes the name, and the flag that gave it."""
    column_of: Callable[[str], str]
    tabulate: Callable[[Any, Settings], Tabulation]
    """It takes `by` and the options."""


def run(arguments: argparse.Namespace, console: Console, *, owns_process: bool) -> None:
    settings = only_those_of(TABULATION, settings_of(arguments), "tabulate")
    check_settings(settings)
    outputs.checked_patterns(settings, arguments.config)
    outputs.check_documents(settings)
    with console.progress(1), console.step(f"reading {settings['file'].name}"):
        subject = _subject(open_survey(settings, console), settings)
    options = given(settings, (*SAMPLE, *TABULATING))
    across = [_nested(each, subject) for each in dict.fromkeys(options.pop("across", ()))] or None
    options |= {"adjust": None} if options.get("adjust") == "none" else {}
    fewest = parse_min_group(settings.get("min_group"))
    groups = _groups(subject, settings, console) if "by" in settings else {None: {}}
    paths = outputs.paths_by_group(settings, arguments.config, groups)
    with console.progress(len(groups)):
        for label, narrowing in groups.items():
            heading = outputs.heading_of(settings, label)
            with console.attempt(heading), console.step(f"tabulating {heading or 'the answers'}"):
                where = {**options.get("where", {}), **narrowing} or None
                tables = subject.tabulate(across, {**options, "where": where})
                if label is not None and tables._found.crossing.everyone.base < fewest:
                    console.warn(f"It gets no tables, as under {fewest} people are left.")
                    continue
                for path in paths[label]:
                    with console.attempt():
                        _write(tables, path, settings, outputs.title_of(settings, label))
                        console.show(str(path))
                if not paths[label]:
                    words = wording(**given(settings, (LANGUAGE,)))
                    text = as_text(Banners(tables._found, words, fewest))
                    console.show(f"== {heading} ==\n\n{text}\n" if heading else text)


def _subject(whole: Survey, settings: Settings) -> _Subject:
    is_asked = any(given(settings, PREPARING).values())
    if is_asked or not settings.keys() & {"prepare", "columns"}:
        survey = questionnaire_of(whole, settings)
        coded, questions = survey._coded, settings.get("questions", settings.get("columns"))
        assert isinstance(coded.frame, pl.DataFrame)
        return _Subject(
            coded.frame.filter(coded.routed.respondents),
            coded.selector.is_name,
            coded.selector.one,
            partial(coded.selector.only, option="--by"),
            partial(tabulate_export, coded, questions),
        )
    frame = replace(whole, by=None).answers
    labels = {**whole.variable_labels, **settings.get("variable_labels", {})}
    return _Subject(
        frame,
        frame.collect_schema().names().__contains__,
        open_frame(frame).resolve_one,
        str,
        lambda by, own: tabulate(frame, settings.get("columns"), by, **own, variable_labels=labels),
    )


def _nested(text: str, subject: _Subject) -> str | tuple[str, ...]:
    """A name that holds a plus sign comes first."""
    names = (text,) if subject.is_name(text) else tuple(name.strip() for name in text.split("+"))
    for name in names:
        subject.check_name(name, "--across")
    return names if len(names) > 1 else text


def _groups(subject: _Subject, settings: Settings, console: Console) -> dict[str | None, Settings]:
    """By label, what narrows the base to each. It is a domain, so the design stays whole."""
    name = subject.column_of(settings["by"])
    if {name, settings["by"]} & settings.get("where", {}).keys():
        raise UsageError(f"--by and --where both name {settings['by']!r}; keep one")
    groups: dict[str | None, Settings] = {}
    n_small, fewest = 0, parse_min_group(settings.get("min_group"))
    for label, group in Survey(subject.frame, {}, None, name).groups().items():
        if label == MISSING:
            console.note(f"Those with no answer to {settings['by']!r} are in no group.")
        elif group.labelled.lazy().select(pl.len()).collect().item() < fewest:
            n_small += 1
        else:
            groups[label] = {name: [label]}
    if not groups:
        raise FramestatError(
            f"no answer to {settings['by']!r} has {fewest} people; name a question of larger groups"
        )
    if n_small:
        console.warn(f"Groups of under {fewest} people get no tables, which leaves out {n_small}.")
    return groups


def _write(tables: Tabulation, path: Path, settings: Settings, title: str | None) -> None:
    if outputs.reports_among([path]):
        options: Settings = {**outputs.document_options(settings, path), "title": title}
        tables.report(path, **options)
    else:
        own = {key: settings[key] for key in ("language", "paper", "min_group") if key in settings}
        tables.to_excel(path, title=title, **own)
