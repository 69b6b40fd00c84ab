"""Oblique rotation of a correspondence analysis, as in Lorenzo-Seva, van de Velden and Kiers.

The counts are invented: Greenacre (1984) made them up to teach the method.
Writes smoking.html to the current folder.
"""

import pandas as pd

import framestat as fs

table = pd.DataFrame(
    {
        "Senior Managers": [4, 2, 3, 2],
        "Junior Managers": [4, 3, 7, 4],
        "Senior Employees": [25, 10, 12, 4],
        "Junior Employees": [18, 24, 33, 13],
        "Secretaries": [10, 6, 7, 2],
    },
    index=["None", "Light", "Medium", "Heavy"],
).T.rename_axis(index="Staff", columns="Smoking")

result = fs.contingency(table, scaling="symmetrical").rotate(2, "quartimin", weighting="mass")
print(result.rows.coordinates.round(3))
print(result.columns.coordinates.round(3))
print(result.rotation.correlations.round(2))
print(result.rotation.simplicity.round(3))
result.report("smoking.html", title="Smoking by staff group (invented data)")
