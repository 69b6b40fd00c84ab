"""New rows of an export, prepared as the analysed ones were."""

from collections import defaultdict
from functools import partial

from framestat._analysis.preparer import Preparer
from framestat._frames.answers import MISSING
from framestat._frames.opening import header_rows_of, open_frame
from framestat._frames.types import Frame
from framestat._questionnaire.codebook.rules import Codebook
from framestat._questionnaire.codebook.waves import coded_like
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.export.columns import read_export
from framestat._questionnaire.export.leftover_header import with_whole_header
from framestat._reading.contents import Structure


def preparer_of(coded: CodedExport) -> Preparer:
    made_from = defaultdict(list)
    for name, rule in coded.codebook.rules.items():
        for column in rule.columns:
            made_from[column].append(name)
    variables = {
        column: names[0]
        for column, names in made_from.items()
        if len(names) == 1 and column not in coded.variables
    }
    return Preparer(variables, partial(_prepared, coded.codebook))


def _prepared(codebook: Codebook, frame: Frame, names: list[str]) -> Frame:
    source = open_frame(frame)
    if set(names) <= set(source.names) and not _has_raw_boxes(codebook, frame, names):
        return frame
    labels, structure = source.variable_labels, Structure(header_rows=header_rows_of(frame))
    if structure.header_rows == 1 and (file := with_whole_header(frame)):
        source, labels, structure = open_frame(file.frame), file.variable_labels, file
    return coded_like(read_export(source, labels, structure), codebook).frame


def _has_raw_boxes(codebook: Codebook, frame: Frame, names: list[str]) -> bool:
    """A box may keep its column's name. Left blank it is then a "No", and must not be a gap."""
    source = open_frame(frame)
    boxes = [name for name in names if (rule := codebook.rules.get(name)) and rule.kind == "tick"]
    seen = source.head(boxes, 10_000).answers(boxes) if boxes else []
    return any({*each.chosen_labels()} - {"No", "Yes", MISSING} for each in seen)
