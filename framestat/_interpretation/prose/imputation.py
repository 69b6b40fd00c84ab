"""What a summary and a method paragraph say of an imputation; nothing if there was none."""

from framestat._analysis.fit import Fit
from framestat._text.wording import Note, Wording


def imputed_share(fit: Fit, words: Wording) -> str:
    if (note := _note(fit, "imputed")) is None:
        return ""
    # The note on a filter is about the whole set, and a class may be just those who were asked.
    filtered = _note(fit, "filter") and fit.cosines is None
    doubts = {"filtered": filtered, "unsettled": _note(fit, "not_converged")}
    return words.say("imputation.scope", share=note.values["share"], **doubts)


def imputation_method(fit: Fit, words: Wording, *, resampled: bool) -> str:
    if (note := _note(fit, "imputed")) is None:
        return ""
    numeric = bool(fit.active_points.numeric.any())
    return words.say("imputation.method", **note.values, numeric=numeric, resampled=resampled)


def _note(fit: Fit, key: str) -> Note | None:
    return next((note for note in fit.notes if note.key == f"imputation.{key}"), None)
