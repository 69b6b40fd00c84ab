"""What each list of signs looks at, made from a few simulated columns."""

import numpy as np
import pandas as pd
import pytest

from framestat._frames.opening import open_frame
from framestat._questionnaire.export.columns import read_export
from framestat._reading.contents import Structure
from tests.questionnaire.surveys import N_ROWS

SERIAL = np.arange(1, N_ROWS + 1)


def export_of(columns, labels=None, **structure):
    frame = pd.DataFrame(columns).infer_objects()
    return read_export(open_frame(frame), labels or {}, Structure(**structure))


def each_sign(signs, cases):
    """Every sign, so that one with no case fails."""
    return [pytest.param(sign, cases.get(sign.__name__), id=sign.__name__) for sign in signs]
