"""Remakes rank_deciles.json: `python -m installer.data.make_rank_deciles deprivation_gb.csv`."""

import json
import sys

import pandas as pd

from resources import FOLDER

CREDIT = (
    "Derived from the UK 2020 Composite Index of Multiple Deprivation, https://github.com/mysociety/composite_uk_imd"
    " (mySociety, CC BY 4.0; adapted). Contains public sector information licensed under the Open Government Licence"
    " v3.0. Each digit is the England-equivalent decile, less one, of the area at that rank in its nation."
)

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    areas = pd.read_csv(sys.argv[1]).sort_values("nation_rank")
    digits = {
        nation: "".join(str(decile - 1) for decile in areas[areas["nation"] == nation]["england_equivalent_decile"])
        for nation in "SW"
    }
    (FOLDER / "rank_deciles.json").write_text(json.dumps({"credit": CREDIT, **digits}, indent=1) + "\n")
