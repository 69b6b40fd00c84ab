"""The words by which a reader knows an export's questions and variables, and the survey itself."""

from collections.abc import Sequence

from framestat._questionnaire.codebook.rules import ANALYSED_ROLES, Question, Rule
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.export.columns import Export
from framestat._text.labels import Asked, Labels, have_a_stem, is_a_name, is_balanced, labelled
from framestat._text.titles import survey_title


def title_of(coded: CodedExport) -> str | None:
    file_name = next((str(name) for call in coded.calls[:1] for name in call.arguments), None)
    return survey_title(getattr(coded.codebook, "title", ""), file_name)


def labels_of(coded: CodedExport) -> Labels:
    export, codebook = coded.export, coded.codebook
    rules = {name: own for name, own in codebook.by_question().items() if own}
    analysed = [name for name, own in rules.items() if any(r.role in ANALYSED_ROLES for r in own)]
    asked = (_asked(export, codebook.questions[name], own) for name, own in rules.items())
    return labelled(asked, analysed)


def _asked(export: Export, question: Question, rules: Sequence[Rule]) -> Asked:
    has_words = question.text and not is_a_name(question.text)
    if len(rules) == 1 and not rules[0].words:
        (rule,) = rules
        text = question.text if has_words else _column_words(export, rule)
        return Asked(question.name, text, {rule.name: ""})
    if not has_words or not is_balanced(question.text):
        # The columns' texts may hold a stem that their grouping has missed, or cut in two.
        texts = {rule.name: _column_words(export, rule) for rule in rules}
        if all(rule.words in texts[rule.name] for rule in rules) and have_a_stem(texts.values()):
            return Asked(question.name, "", texts)
    items = {rule.name: rule.words or _column_words(export, rule) for rule in rules}
    return Asked(question.name, question.text, items)


def _column_words(export: Export, rule: Rule) -> str:
    """The column's text, or else the variable's name, which the analyst may have chosen."""
    if len(rule.columns) > 1 or rule.options:
        return rule.words or rule.name
    text = export.columns[rule.columns[0]].text
    is_renamed = is_a_name(text) and "…" not in rule.name and not rule.name.startswith(text)
    return rule.name if is_renamed else text
