"""Geometric data analysis of surveys. Importing it adds `.mca` to pandas and Polars frames."""

from framestat._errors import FramestatError, FramestatWarning
from framestat._version import __version__

__all__ = ["FramestatError", "FramestatWarning", "__version__"]
