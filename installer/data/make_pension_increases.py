"""Remakes pension_increases.csv: `python -m installer.data.make_pension_increases FILE`.

The file has the columns year, month and index.
"""

import sys
from pathlib import Path

import pandas as pd

from resources import FOLDER

CREDIT = "# Derived from the Retail Prices Index, all items (CHAW). Source: Office for National Statistics.\n"


def april_increases(monthly: Path) -> str:
    """Each April's rise is the index's over the year to the September before, and never below 0."""
    rows = pd.read_csv(monthly).query("month == 9")
    september = dict(zip(rows["year"], rows["index"], strict=True))
    rises = {year + 1: september[year] / september[year - 1] - 1 for year in september if year - 1 in september}
    return CREDIT + "".join(f"{year},{max(0, rise):.6f}\n" for year, rise in sorted(rises.items()))


if __name__ == "__main__":
    (FOLDER / "pension_increases.csv").write_text(april_increases(Path(sys.argv[1])), encoding="utf-8")
