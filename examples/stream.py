"""Analyse Parquet files without loading them, and write every respondent's coordinates.

The survey is simulated. Writes waves/, coordinates.parquet and stream.html to the current folder.
"""

from pathlib import Path

import polars as pl

import framestat as fs

QUESTIONS = ["Museums", "Reading", "Music", "Saturday night", "Eating out", "Sport", "Holiday"]

Path("waves").mkdir(exist_ok=True)
for wave in range(4):
    fs.demo_survey(250_000, seed=wave, backend="polars").write_parquet(f"waves/{wave}.parquet")

survey = pl.scan_parquet("waves/*.parquet")
result = fs.mca(survey, QUESTIONS, weights="Weight", passive=["Don't know"])
result = result.rotate(3).supplement(["Age group", "Education"])
print(result.variables.eta2)

result.individuals.coordinates.sink_parquet("coordinates.parquet")
print(result.within(pl.col("Region") == "North").cosines)
result.report("stream.html", title="A million simulated respondents")
