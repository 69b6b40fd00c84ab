"""Latent classes beside StepMix, and at a million rows. All on one BLAS thread, in CPU time."""

import time
import tracemalloc

import numpy as np
from threadpoolctl import threadpool_limits

import framestat as fs
from benchmarks.measure import duration, in_turns, print_header, print_row
from benchmarks.segment_surveys import Classes, Survey

N_QUESTIONS, N_CLASSES = 30, 5


def stepmix_height(survey: Survey, count: int, **options) -> float:
    """The weighted log-likelihood per row that StepMix reaches from ten starts."""
    from stepmix import StepMix

    has_gaps, quiet = (survey.answers < 0).any(), {"verbose": 0, "progress_bar": 0}
    answers = np.where(survey.answers < 0, np.nan, survey.answers) if has_gaps else survey.answers
    kind, weights = "categorical" + "_nan" * bool(has_gaps), survey.weights / survey.weights.mean()
    model = StepMix(count, measurement=kind, n_init=10, random_state=0, **quiet, **options)
    return model.fit(answers, sample_weight=weights).score(answers, sample_weight=weights)


def _survey(n_rows: int, accuracy: float = 0.9) -> Survey:
    random = np.random.default_rng(0)
    classes = Classes.planted(random, N_CLASSES, N_QUESTIONS, accuracy)
    return Survey.of(random, classes.draw(random, n_rows)[0])


def _segments(frame) -> fs.Typology:
    return fs.mca(frame).cluster(N_CLASSES, method="latent")


def _beside_stepmix() -> None:
    title = "5,000 × 30, five classes, ten starts"
    print_header(title, "framestat", "StepMix", "times as fast", "log-likelihood per row, gain")
    for accuracy in (0.8, 0.9, 0.99):
        survey, found = _survey(5_000, accuracy), {}
        own, other = in_turns(
            1,
            lambda frame=survey.frame, found=found: found.update(own=_segments(frame)),
            lambda s=survey, found=found: found.update(other=stepmix_height(s, N_CLASSES)),
            clock=time.process_time,
        )
        gain = found["own"].log_likelihood / 5_000 - found["other"]
        case = f"the true model places {accuracy:.0%}"
        print_row(case, duration(own), duration(other), f"{other / own:.0f}", f"{gain:.0e}")


def _at_scale() -> None:
    print_header("rows × 30", "CPU time", "against the first", "peak memory", "an indicator matrix")
    times = []
    for n_rows in (100_000, 1_000_000):
        survey = _survey(n_rows)
        frame, n_answers = survey.frame, int(np.sum(survey.answers.max(axis=0) + 1))
        times += in_turns(1, lambda frame=frame: _segments(frame), clock=time.process_time)
        tracemalloc.start()
        _segments(frame)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        sizes = (f"{size / 1e6:,.0f} MB" for size in (peak, 8 * n_rows * n_answers))
        print_row(f"{n_rows:,}", duration(times[-1]), f"{times[-1] / times[0]:.1f}", *sizes)


def main() -> None:
    with threadpool_limits(1):
        _beside_stepmix()
        _at_scale()


if __name__ == "__main__":
    main()
