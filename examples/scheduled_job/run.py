"""Turn a wave of a survey into a PDF per region, as study.toml describes.

    python run.py wave.csv --out reports

With no file, it simulates one. To run it at 06:00 every Monday, add this line with `crontab -e`:

    0 6 * * 1  /srv/leisure/.venv/bin/python /srv/leisure/run.py /srv/leisure/wave.csv --out /srv/leisure/reports >/dev/null

Only warnings and errors are then printed, so cron sends mail only when something needs a look.
The exit status is 0 if every region has its report.
"""  # noqa: E501

import argparse
import datetime
import subprocess
import sys
from pathlib import Path

import framestat as fs

STUDY = Path(__file__).with_name("study.toml")


def main() -> int:
    parser = argparse.ArgumentParser(description="Write a PDF per region.")
    parser.add_argument("wave", nargs="?", type=Path, help="a CSV file (default: a simulated one)")
    parser.add_argument("--out", type=Path, default="reports", help="default: %(default)s")
    arguments = parser.parse_args()

    folder = arguments.out / datetime.date.today().isoformat()
    folder.mkdir(parents=True, exist_ok=True)
    options = ["--config", STUDY, "--output", folder / "{segment}.pdf", "--quiet"]
    wave = arguments.wave
    if wave is None:
        wave = folder / "simulated.csv"
        fs.demo_survey(4000).to_csv(wave, index=False)
        options += ["--title", "Leisure and culture, simulated: {segment}"]
    return subprocess.run([sys.executable, "-m", "framestat", "report", wave, *options]).returncode


if __name__ == "__main__":
    sys.exit(main())
