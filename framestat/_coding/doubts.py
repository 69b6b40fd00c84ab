"""Columns that were taken for what they are stored as, but look like something else."""

from collections.abc import Iterator, Mapping

from framestat._coding.inventory import Inventory
from framestat._coding.options import Request
from framestat._coding.passive import missed_junk
from framestat._coding.roles import Casting, Role
from framestat._coding.scan import MOST_ANSWER_CODES
from framestat._coding.spelling import are_quantities
from framestat._frames.answers import MISSING
from framestat._text.wording import Note

Doubt = tuple[Note, str]
"""What the report says, and the way out that a warning adds to it."""
_MOST_CODES_AS_TEXT = 30


def column_doubts(
    casting: Casting, roles: Mapping[str, Role], inventory: Inventory, request: Request
) -> Iterator[Doubt]:
    if names := list(casting.cut_codes):
        way_out = f"If they are, pass categorical={names!r}; if not, numeric={names!r}."
        yield Note("codes_cut", {"columns": names}), way_out
    if names := [name for name, role in roles.items() if role.reason == "text_numbers"]:
        way_out = f"Convert them to numbers, or pass numeric={names!r}."
        yield Note("text_numbers", {"columns": names}), way_out
    if pairs := [list(pair) for pair in missed_junk(inventory, request)]:
        yield Note("junk_missed", {"categories": pairs}), "Add those spellings to passive."
    texts = [
        variable.name
        for variable in inventory.variables
        if casting.dataset.source.column_type(variable.name).storage == "text"
        and not request.kinds.settles(variable.name)
        and _are_measurements([label for label in variable.categories if label != MISSING])
    ]
    if texts:
        way_out = (
            f"If they measure something, pass numeric={texts!r}; if not, categorical={texts!r}."
        )
        yield Note("text_numbers_active", {"columns": texts}), way_out


def _are_measurements(labels: list[str]) -> bool:
    if len(labels) <= MOST_ANSWER_CODES or not are_quantities(labels):
        return False
    return len(labels) > _MOST_CODES_AS_TEXT or any("." in label for label in labels)
