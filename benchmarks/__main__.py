"""Run the benchmarks, or some of them: python -m benchmarks [speed shapes ...]."""

import argparse
import importlib
import os
import platform
from importlib.metadata import version

PARTS = (
    "speed",
    "factominer",
    "kiers",
    "shapes",
    "streaming",
    "billion",
    "reading",
    "summary",
    "questionnaire",
    "report",
    "brief",
    "slides",
    "resampling",
    "design_cost",
    "tabulation",
    "fieldwork",
    "segments",
    "waves",
    "explorer",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no benchmark {min(unknown)!r}")
    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("numpy", "pandas", "polars", "prince")
    )
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {libraries}")
    for part in parts:
        importlib.import_module(f"benchmarks.{part}").main()


if __name__ == "__main__":
    main()
