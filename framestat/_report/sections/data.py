"""What was analysed, what was left out, and what to beware of."""

from math import ceil, log10

import numpy as np

from framestat._analysis.imputation.gaps import as_answered
from framestat._analysis.parts import Contingency, Individuals
from framestat._document.parts import (
    HALF_WIDTH,
    PAGE_WIDTH,
    PLAIN,
    Cards,
    Cell,
    Items,
    Mark,
    Paragraph,
    Part,
    Row,
    Table,
)
from framestat._frames.chunk import is_attached
from framestat._interpretation.variable_names import SPOKEN_LENGTH
from framestat._report.composer import Composer, widths_for
from framestat._report.sections import answers
from framestat._report.sections.findings import MOST_CAUTIONS
from framestat._report.sections.profiles import profile_tables
from framestat._text.printable import printed, shortened
from framestat._text.wording import MOST_NAMED, Note, paragraph

_MOST_CARDS_HERE = 24
_LONGEST_CARD = 20
_TOLD_WITH_THE_QUESTIONS = (
    *("chosen_active", "chosen_supplementary", "answer_codes", "supplementary_rows"),
    *("passive", "passive_rare", "missing_passive", "variable_weights"),
)


def compose(report: Composer) -> list[Part]:
    fit, prose = report.fit, report.prose
    text = paragraph(
        _text(report, fit.individuals) if fit.individuals else "",
        _table_text(report, fit.contingency) if fit.contingency else "",
    )
    parts: list[Part] = [Paragraph(paragraph(prose.sample.counts(), text))]
    if fit.individuals and (design := prose.sample.description()):
        parts.append(Paragraph(design))
    if notes := list(map(report.naming.note, _notes(report))):
        parts.append(Items(notes, report.say("data.notes")))
    if cautions := list(map(prose.caution, report.findings.cautions)):
        parts.append(Items(cautions, report.say("data.cautions"), "caution"))
    parts += profile_tables(report, "rows")
    if not _follows_the_questionnaire(report):
        return parts + distributions(report)
    # Otherwise the first page and the questionnaire have said it all.
    has_more = len(cautions) > MOST_CAUTIONS or "findings" not in report.settings.sections
    return parts if notes or has_more or prose.sample.design else []


def distributions(report: Composer) -> list[Part]:
    """Of the active variables that have no chart."""
    last = Paragraph(report.say("data.frequencies_last"))
    return [*([last] if frequencies_go_last(report) else frequencies(report)), *_numeric(report)]


def _follows_the_questionnaire(report: Composer) -> bool:
    return report.fit.provenance is not None and "questionnaire" in report.settings.sections


def _notes(report: Composer) -> list[Note]:
    notes, provenance = report.fit.notes, report.fit.provenance
    if provenance is None or not _follows_the_questionnaire(report):
        return list(notes)
    others = (note for note in notes if note not in provenance.account)
    return [note for note in others if note.key not in _TOLD_WITH_THE_QUESTIONS]


def named_in_notes(report: Composer) -> list[Part]:
    """A table for each list that a note only counts."""
    tables: list[Part] = []
    for note in _notes(report) if "data" in report.settings.sections else ():
        for own in note.values.values():
            if isinstance(own, list | tuple) and len(own) > MOST_NAMED + 1:
                cells = [Cell(_listed(report, each), Mark.TEXT) for each in own]
                rows = [Row(cells[at : at + 3]) for at in range(0, len(cells), 3)]
                said = report.naming.note(note)
                widths = [PAGE_WIDTH / 3] * 3
                tables.append(Table(report.say("data.named"), widths, [], [rows], said, False))
    return tables


def _listed(report: Composer, item: object) -> str:
    if isinstance(item, list | tuple):
        return report.words.pair(printed(str(each)) for each in item)
    return printed(str(item))


def _charted(report: Composer) -> set[str]:
    """Variables whose answers the reader has seen."""
    questions = () if report.settings.all_tables else answers.charted(report)
    return {item.variable for question in questions for item in question.items}


def frequencies_go_last(report: Composer) -> bool:
    """Pages of frequencies would stand between a reader and the axes."""
    fit = report.fit
    if fit.variables is None or "appendix" not in report.settings.sections:
        return False
    charted = _charted(report)
    sizes = [len(v.categories) for v in fit.variables.inventory.variables if v.name not in charted]
    return sum(ceil(size / 6) for size in sizes) > _MOST_CARDS_HERE


def _text(report: Composer, individuals: Individuals) -> str:
    fit, sample = report.fit, individuals.sample
    inventory, weights = individuals.inventory, individuals.weights
    sentences = [report.say("data.rows", rows=sample.n_rows, active=sample.n_active)]
    if is_told := _follows_the_questionnaire(report):
        sentences = []
    elif weights is not None:
        name = "" if is_attached(weights) else printed(weights)
        key = "sampling.weights" if sample.design else "report.data.weights"
        sentences.append(report.words.say(key, name=name, effective=sample.kish_size))
    sentences.append(
        report.say(
            "data.variables",
            variables=len(inventory.variables),
            categories=len(inventory.active_categories),
            numeric=len(inventory.numeric_items),
            passive=len(inventory.passive_categories),
        )
    )
    others = [x.name for x in fit.supplements if not fit.grouping or x.name != fit.grouping.name]
    if others and not is_told:
        names = report.naming.mentions(others, MOST_NAMED)
        sentences.append(report.say("data.supplementary", names=names, count=len(others)))
    if stems := [stem.strip() + "…" for stem in report.naming.stems]:
        sentences.append(report.say("data.stems", stems=stems))
    if individuals.dataset is None:
        sentences.append(report.say("data.loaded"))
    unused = [shortened(printed(name), SPOKEN_LENGTH) for name in individuals.unused_columns]
    if unused and fit.provenance is None:
        sentences.append(report.say("data.unused", names=unused))
    return paragraph(*sentences)


def _table_text(report: Composer, table: Contingency) -> str:
    test, counts = table.verdict, table.counts
    if test is None or table.size is None:
        return report.say("data.untested", variance=table.mean_square)
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) * table.size / counts.sum() ** 2
    thin = float(np.mean(expected < 5))
    weights = report.say("data.effective", size=table.size) if table.is_corrected else ""
    if table.table.ticks and table.sample:
        weights = report.words.say("sampling.ticks", rows=table.sample.n_active, size=table.size)
    return paragraph(
        report.prose.sample.description() or weights,
        report.say(
            "data.chi2",
            statistic=test.statistic,
            freedom=test.degrees_of_freedom,
            p_value=test.p_value,
            total=table.size,
            variance=table.mean_square,
            cramer=np.sqrt(table.mean_square / (min(counts.shape) - 1)),
        ),
        report.words.say("sampling.corrected", p_value=table.chi2.p_value) * table.is_corrected,
        report.say("data.thin_cells", share=thin) if thin > 0.2 else "",
    )


def frequencies(report: Composer) -> list[Part]:
    fit = report.fit
    if fit.variables is None:
        return []
    inventory = as_answered(fit.variables.inventory)
    shares = fit.variables.inertias
    decimals = 1 if inventory.active.sum() < 150 else 2
    digits = len(report.words.number(max(inventory.counts.max(), inventory.gap_counts.max())))
    is_wordy = max(map(len, inventory.labels)) > 30
    numbers = [max(26, 4.6 * digits + 8), 38, 20 if is_wordy else 38, 28]
    widths = [HALF_WIDTH - sum(numbers), *numbers]
    cards: list[Table] = []
    charted = _charted(report)
    for variable, start, gaps in zip(
        inventory.variables, inventory.starts, inventory.gap_counts, strict=True
    ):
        if variable.name in charted:
            continue
        items = [
            start + at for at in range(len(variable.categories)) if inventory.counts[start + at]
        ]
        rows = [
            Row(
                [
                    Cell(report.naming.answer(variable.name, inventory.labels[item]), Mark.TEXT),
                    report.number(inventory.counts[item]),
                    Cell(report.words.percent(inventory.centres[item])),
                    Cell(bar=float(inventory.centres[item])),
                    report.percent(shares[item], PLAIN, decimals)
                    if inventory.active[item]
                    else Cell("–"),
                ],
                PLAIN if inventory.active[item] else Mark.PASSIVE,
            )
            for item in items
        ]
        if rows and gaps:
            label = Cell(report.words.say("imputation.row"), Mark.TEXT)
            rows.append(
                Row([label, report.number(gaps), Cell("–"), Cell(), Cell("–")], Mark.PASSIVE)
            )
        title = report.variable(variable.name, columns=4, full=True)
        total = report.percent(shares[items].sum(), PLAIN, decimals)
        heads = [
            Cell(),
            report.head("count"),
            report.head("frequency", columns=2, marks=Mark.TEXT),
            report.head("ctr"),
        ]
        for first in range(0, len(rows), _LONGEST_CARD):
            header = [Row(heads), Row([title, Cell() if first else total], Mark.GROUP)]
            own = [rows[first : first + _LONGEST_CARD]]
            cards.append(Table("", widths, header, own, sortable=False))
    note = report.say(
        "data.frequencies_note",
        weighted=fit.individuals is not None and fit.individuals.weights is not None,
        passive=len(inventory.passive_categories),
    )
    if inventory.gap_counts.any():
        note = paragraph(note, report.words.say("imputation.frequencies"))
    return (
        [Cards(report.say("data.frequencies", other=bool(charted)), cards, note)] if cards else []
    )


def _numeric(report: Composer) -> list[Part]:
    fit = report.fit
    if fit.variables is None:
        return []
    inventory = as_answered(fit.variables.inventory)
    charted = _charted(report)
    items = [item for item in inventory.numeric_items if inventory.labels[item] not in charted]
    if not items:
        return []
    spreads = np.sqrt(inventory.variances[items])
    typical = np.quantile(spreads[spreads > 0], 0.1) if spreads.any() else 1
    decimals = int(np.clip(2 - np.floor(log10(typical)), 0, 6))
    rows = [
        Row(
            [
                report.variable(inventory.labels[item], full=True),
                report.number(inventory.counts[item]),
                report.number(inventory.centres[item], decimals),
                report.number(spread, decimals),
                report.percent(fit.variables.inertias[item]),
            ]
        )
        for item, spread in zip(items, spreads, strict=True)
    ]
    keys = ("count", "mean", "deviation_sd", "ctr")
    header = [Row([report.head("variable", Mark.TEXT), *map(report.head, keys)])]
    widths = widths_for([row.cells[0].text for row in rows], [40, 55, 85, 32])
    is_imputed = inventory.gap_counts[inventory.owners[items]].any()
    note = report.words.say("imputation.numeric") if is_imputed else ""
    return [Table(report.say("data.numeric"), widths, header, [rows], note)]
