"""A simulated survey of three kinds of people, whose answers and ages are known."""

import numpy as np
import pandas as pd

import framestat as fs

CHOICES = {
    "Music": ("Jazz", "Rock", "Opera"),
    "Drink": ("Coffee", "Beer", "Wine"),
    "Holiday": ("City", "Camping", "Cruise"),
    "Sport": ("Tennis", "Football", "Golf"),
    "Reading": ("Novels", "Comics", "History"),
    "Pet": ("Cat", "Dog", "Parrot"),
}
QUESTIONS = list(CHOICES)


def planted(n=600, seed=0, shares=(0.5, 0.3, 0.2), loyalty=0.8):
    """The second kind is young. `Region` and `w` go with nothing."""
    rng = np.random.default_rng(seed)
    kinds = rng.permutation(np.repeat(range(3), np.round(np.multiply(shares, n)).astype(int)))
    size = len(kinds)
    frame = pd.DataFrame(
        {
            name: np.array(own)[
                np.where(rng.random(size) < loyalty, kinds, rng.integers(3, size=size))
            ]
            for name, own in CHOICES.items()
        }
    )
    is_young = rng.random(size) < np.where(kinds == 1, 0.75, 0.25)
    frame["Age"] = np.where(is_young, "Young", "Old")
    frame["Region"] = rng.choice(["North", "South", "West"], size)
    frame["w"] = rng.lognormal(0, 0.5, size)
    return frame


def segments_of(frame, count=3, method="latent", **options):
    options = {"supplementary": ["Age", "Region"], "n_axes": 2, **options}
    return fs.mca(frame, QUESTIONS, **options).cluster(count, method=method)
