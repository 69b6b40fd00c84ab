"""The last wave in the tracker's own names and labels, which is how a further wave is coded."""

from dataclasses import replace

from framestat._questionnaire.codebook.fieldwork import renamed_targets
from framestat._questionnaire.codebook.rules import Rule
from framestat._questionnaire.coded import CodedExport, applied
from framestat._questionnaire.waves.stacking import Stack
from framestat._text.labels import numbered_apart


def latest_wave(stack: Stack) -> CodedExport:
    last, coded = len(stack.waves) - 1, stack.waves[-1].coded
    pooled = {
        thread.members[last].name: rule
        for name, rule in stack.codebook.rules.items()
        if (thread := stack.thread_of(name)) and last in thread.members
    }
    others = [name for name in coded.codebook.rules if name not in pooled]
    apart = numbered_apart([*(rule.name for rule in pooled.values()), *others])
    names = dict(zip([*pooled, *others], apart, strict=True))

    def label(name: str, own: str) -> str:
        if name not in pooled or pooled[name].kind == "tick":
            return own
        shared = stack.relabelled[pooled[name].columns[0]].get(last, {}).get(own, own)
        return pooled[name].merged.get(shared, shared)

    def renamed(rule: Rule) -> Rule:
        into, decider = pooled.get(rule.name), rule.filter or ""
        found = replace(
            rule,
            name=names[rule.name],
            filter=names.get(decider),
            skipped_by=tuple(dict.fromkeys(label(decider, each) for each in rule.skipped_by)),
        )
        if into is None or not into.is_analysable:
            return found
        found = replace(found, role=into.role)
        if into.kind == "number":
            return replace(found, kind="number", answers=())
        if not into.traits.lists_answers or rule.traits.has_options:
            return found
        values = {each: each for each in (*rule.answers, *rule.non_answers)} | dict(rule.merged)
        merged = {value: label(rule.name, own) for value, own in values.items()}
        return replace(
            found,
            kind=into.kind,
            answers=into.answers,
            non_answers=into.non_answers,
            merged={value: own for value, own in merged.items() if value != own},
        )

    rules = {names[name]: renamed(rule) for name, rule in coded.codebook.rules.items()}
    targets = coded.codebook.targets and renamed_targets(coded.codebook.targets, names)
    codebook = replace(coded.codebook, rules=rules, targets=targets)
    return replace(applied(coded.export, codebook), sources=stack.sources)
