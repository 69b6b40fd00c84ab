"""What a figure and the document that shows it know of each other."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import FigureCanvasBase

from framestat._support.arrays import Matrix


class TextCanvas(FigureCanvasBase):
    """One that leaves the setting of letters to whatever shows the figure."""


class Tips(Artist):
    """What the HTML report shows when a reader points at these places. It draws nothing."""

    def __init__(self, places: Matrix, texts: Sequence[str]) -> None:
        super().__init__()
        self.places, self.texts = np.reshape(places, (-1, 2)), texts
        self.set_in_layout(False)
