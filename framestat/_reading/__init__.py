"""Opening survey files: CSV, Excel, Parquet, Feather, SPSS, Stata and SAS."""

from framestat._reading.columnar import scan_parquet
from framestat._reading.local_file import reading
from framestat._reading.options import ReadOptions
from framestat._reading.survey import SurveyFile, file_format, read, read_labels, read_survey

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
