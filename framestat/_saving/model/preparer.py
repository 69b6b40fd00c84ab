"""The part of a questionnaire's codebook that lets a saved model take raw rows."""

from framestat._analysis.fit import Fit
from framestat._analysis.origin.preparer import Preparer
from framestat._errors import FramestatError
from framestat._questionnaire.codebook.file import codebook_text, parse_codebook
from framestat._questionnaire.preparing import CodebookPreparer
from framestat._questionnaire.routing.asked import Habits
from framestat._saving.model.entries import DamageError, JsonEntry
from framestat._saving.model.parts import Json


def write_preparer(fit: Fit) -> Json:
    if not isinstance(fit.preparer, CodebookPreparer):
        return {}
    text = codebook_text(fit.preparer.codebook_for(fit.titles))
    found: Json = {"codebook": text.encode(errors="replace").decode()}
    if habits := fit.preparer.habits:
        found["blanks"] = {
            "expected": habits.expected,
            "shown_with": dict(habits.shown_with),
            "exclusive": habits.exclusive,
        }
    return found


def read_preparer(entry: JsonEntry, blanks: JsonEntry) -> Preparer:
    habits = blanks.optional(
        lambda own: Habits(
            own["expected"].names(),
            own["shown_with"].by_name(JsonEntry.names),
            own["exclusive"].names(),
        )
    )
    try:
        return CodebookPreparer(parse_codebook(entry.text().encode()), habits)
    except FramestatError as error:
        raise DamageError(f"its codebook cannot be read ({error})") from error
