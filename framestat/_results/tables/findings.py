"""The table of claims and cautions."""

from collections.abc import Sequence

import pandas as pd
import polars as pl

from framestat._frames.tables import Library
from framestat._frames.types import ResultTable
from framestat._interpretation.findings.finding import Findings
from framestat._interpretation.prose.sentences import Prose
from framestat._interpretation.prose.statements import Statement
from framestat._text.wording import wording


def findings_table(findings: Findings) -> ResultTable:
    return statement_table(Prose(findings, wording()).statements(), findings.fit.library)


def statement_table(rows: Sequence[Statement], library: Library) -> ResultTable:
    """It has no key: an axis or a variable may have several rows of one kind."""
    columns = {name: [getattr(row, name) for row in rows] for name in Statement._fields}
    if library == "polars":
        return pl.DataFrame(columns, {**dict.fromkeys(columns, pl.String), "axis": pl.Int64})
    return pd.DataFrame(columns).astype({"axis": "Int64"})
