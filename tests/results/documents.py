"""Reading a report's `Document`, which is far quicker than writing it and reading that back."""

from dataclasses import fields, is_dataclass
from unittest.mock import patch

from framestat._document.document import Document, Written
from framestat._document.parts import Figure, Row
from tests.report.reading import DAY, squeezed


class Composed:
    """What a document says, in whichever format it is written."""

    def __init__(self, document):
        pieces = list(_pieces([document.title, document.sections]))
        self.sections = [section.name for section in document.sections]
        self.text = squeezed(" ".join(each for each in pieces if isinstance(each, str)))
        rows = (each for each in pieces if isinstance(each, Row))
        self.rows = [[cell.text for cell in row.cells if cell.text] for row in rows]
        self.figures = [each for each in pieces if isinstance(each, Figure)]


def composed(result, folder, **options):
    """What `result.report` hands to its writer."""
    with patch.object(Document, "written", autospec=True, return_value=Written(b"")) as writer:
        result.report(folder / "unwritten.html", **{"stability": False, "date": DAY, **options})
    return Composed(writer.call_args.args[0])


def _pieces(whole):
    yield whole
    if is_dataclass(whole):
        whole = [getattr(whole, field.name) for field in fields(whole)]
    if isinstance(whole, list | tuple):
        for part in whole:
            yield from _pieces(part)
