"""A questionnaire's fieldwork, as a report or a brief asks for it."""

from dataclasses import replace
from functools import partial

import numpy as np

from framestat._analysis.origin.fieldwork import Fieldwork, Flags
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Column
from framestat._questionnaire.codebook.rules import CHECKS, RAKED
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.fieldwork.checks import Checks
from framestat._questionnaire.fieldwork.collectors import collectors_in, places_in


def fieldwork_of(coded: CodedExport, weights: str | None, *, counted: bool) -> Fieldwork | None:
    """None where a row stands for several respondents."""
    if counted:
        return None
    collectors = list(collectors_in(coded.export, coded.codebook))
    places = places_in(coded.export, coded.codebook) if collectors else np.zeros(0, np.intp)
    raking = coded.raking if weights == RAKED else None
    return Fieldwork(
        collectors,
        places,
        raking,
        coded.raked_on(weights),
        partial(_flags, coded.checks),
        coded.n_waves,
    )


def _flags(checks: Checks) -> Flags:
    kept = [check for check in CHECKS if check not in checks.routed.excluded]
    outcomes = checks.outcomes(kept)
    by_chance = {str(check): own.by_chance for check, own in outcomes.items()}
    rows = {str(check): own for check, own in checks.flagged(kept).items()}
    return Flags(rows, by_chance, [check for check in kept if check not in outcomes])


def with_fieldwork(fit: SurveyFit, coded: CodedExport) -> SurveyFit:
    """Interviewers are groups, for `net_of`, even if they go by numbers."""
    request = fit.request
    fieldwork = fieldwork_of(coded, request.weights, counted=request.sampling.counted)
    names = [each.name for each in fieldwork.collectors] if fieldwork else []
    groups = {name: Column(name) for name in names if not request.kinds.settles(name)}
    kinds = replace(request.kinds, settled={**groups, **request.kinds.settled})
    return replace(fit, request=replace(request, kinds=kinds), fieldwork=fieldwork)
