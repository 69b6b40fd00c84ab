"""Whom the checks find in simulated exports: python -m benchmarks.fieldwork_checks [surveys]."""

import sys
from dataclasses import replace

import numpy as np

import framestat as fs
from benchmarks.fieldwork_surveys import PLANTED, Setting, interviewed, simulated_export
from benchmarks.measure import print_header, print_row

CHECKS = ("speeding", "straightlining", "attention", "duplicate")
SETTINGS = {
    "three grids, 1,000 people": Setting(),
    "200 people": Setting(n_rows=200),
    "10,000 people": Setting(n_rows=10_000),
    "no reversed item": Setting(reversed_share=0),
    "response styles": Setting(styles=0.3),
    "a filter halves the questions": Setting(filtered=0.4),
    "times spread widely": Setting(time_spread=0.55),
    "8% of each kind": Setting(planted=0.08),
    "one grid of 12": Setting(grids=(12,)),
    "near-synonyms, none reversed": Setting(loading=0.9, reversed_share=0),
}
INTERVIEWS = {
    "no effect, 200 people": {"n_rows": 200},
    "regions differ, and interviewers do not": {"by_place": 2.0},
    "half of the interviewers add one standard deviation": {"by_interviewer": 1.0},
}


def rates(setting: Setting, n_surveys: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Of each planted kind, the share found; by check, that of the sound flagged, and foretold.

    The last two come from surveys in which nobody was planted.
    """
    found, flagged, foretold = [], [], []
    for seed in range(n_surveys):
        frame, kinds = simulated_export(setting, seed)
        flags = fs.questionnaire(frame).flags
        checks = (kind if kind in CHECKS else "duplicate" for kind in PLANTED)
        found.append([flags[c][kinds == k].mean() for k, c in zip(PLANTED, checks, strict=True)])
        frame, _ = simulated_export(replace(setting, planted=0), seed)
        quality = fs.questionnaire(frame).quality.loc[list(CHECKS)]
        flagged.append(quality["share"])
        foretold.append(quality["by_chance"])
    return np.mean(found, axis=0), np.mean(flagged, axis=0), np.mean(foretold, axis=0)


def main(n_surveys: int = 20) -> None:
    measured = {name: rates(setting, n_surveys) for name, setting in SETTINGS.items()}
    print_header("Planted people found (target 90%)", *PLANTED)
    for name, (found, _, _) in measured.items():
        print_row(name, *(f"{share:.1%}" for share in found))
    print_header("Sound people flagged (target 2%), and by_chance", *CHECKS)
    for name, (_, *shares) in measured.items():
        print_row(name, *(f"{a:.1%} ({b:.1%})" for a, b in zip(*shares, strict=True)))
    print_header("Interviews", "surveys with a caution on the interviewers")
    for name, options in INTERVIEWS.items():
        surveys = (fs.questionnaire(interviewed(**options, seed=n)) for n in range(5 * n_surveys))
        kinds = (set(each.mca(scales="numbers").findings["kind"]) for each in surveys)
        print_row(name, f"{np.mean([('collector' in each) for each in kinds]):.0%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
