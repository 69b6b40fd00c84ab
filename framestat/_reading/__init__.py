"""Opening survey files: CSV, Excel, Parquet, SPSS and Stata."""

from framestat._reading.local_file import file_format, reading
from framestat._reading.options import ReadOptions
from framestat._reading.parquet import scan_parquet
from framestat._reading.survey import SurveyFile, read, read_labels, read_survey

__all__ = [
    "ReadOptions",
    "SurveyFile",
    "file_format",
    "read",
    "read_labels",
    "read_survey",
    "reading",
    "scan_parquet",
]
