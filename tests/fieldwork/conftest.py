import numpy as np
import pytest

import framestat as fs
from benchmarks.fieldwork_surveys import Setting, simulated_export


@pytest.fixture(scope="package")
def export():
    frame = simulated_export(Setting(n_rows=400, grids=(6, 6)))[0]
    return frame.assign(weight=np.random.default_rng(1).lognormal(0, 0.3, len(frame)))


@pytest.fixture(scope="package")
def targets():
    ages = {"18-29": 20, "30-44": 25, "45-59": 25, "60+": 30}
    return {"Gender": {"Woman": 0.6, "Man": 0.4}, "Age": ages}


@pytest.fixture(scope="package")
def cleaned(export, targets):
    return (
        fs.questionnaire(export).revise(exclude=["speeding", "attention"]).weight(targets, trim=2)
    )
