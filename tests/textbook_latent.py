"""Latent classes as a textbook fits them: a loop over the questions, and plain EM."""

import numpy as np
import pandas as pd
from scipy.special import logsumexp
from scipy.stats import norm


def plain_em(answers, numbers, weights, members, shared=()):
    """From rows × classes of `members`, the log-likelihood at the summit and the rows' chances.

    A null is left out of its row's likelihood. The numbers in `shared` have one variance.
    """
    weights, last = np.asarray(weights / np.mean(weights)), -np.inf
    chosen = [pd.get_dummies(answers[name]).to_numpy(float) for name in answers]
    while True:
        held = members * weights[:, None]
        logs = np.tile(np.log(held.sum(axis=0) / held.sum()), (len(held), 1))
        for table in chosen:
            counts = table.T @ held
            logs += table @ np.log(counts / counts.sum(axis=0) + 1e-300)
        for name in numbers:
            given = numbers[name].notna().to_numpy()
            values, own = numbers[name].to_numpy()[given, None], held[given]
            means = (own * values).sum(axis=0) / own.sum(axis=0)
            over = None if name in shared else 0
            variances = (own * (values - means) ** 2).sum(axis=over) / own.sum(axis=over)
            logs[given] += norm.logpdf(values, means, np.sqrt(variances))
        totals = logsumexp(logs, axis=1)
        members, height = np.exp(logs - totals[:, None]), totals @ weights
        if height - last < 1e-9:
            return height, members
        last = height
