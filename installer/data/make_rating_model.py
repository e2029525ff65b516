"""Remakes rating_model.csv: `python -m installer.data.make_rating_model mortality_by_deprivation.csv`.

The file has England's deaths and population, in the columns sex, year, age, decile, deaths and population.
Source: Office for National Statistics.
"""

import sys
from pathlib import Path

import pandas as pd

from calc.rating.deprivation import AGES, FIRST_AGE, LAST_FITTED_AGE, fit
from models.scheme.built_in_rating import FILE, SOURCE, YEARS
from models.scheme.members import SEXES


def remake(path: Path, target: Path = FILE) -> None:
    counts = pd.read_csv(path)
    counts = counts[counts["year"].between(*YEARS) & counts["age"].between(FIRST_AGE, LAST_FITTED_AGE)]
    parts = []
    for sex in SEXES:
        pooled = counts[counts["sex"] == sex].groupby(["decile", "age"])[["deaths", "population"]].sum()
        base, effects = fit(*(pooled[key].unstack().to_numpy(dtype=float) for key in ("deaths", "population")))
        by_decile = {f"decile_{decile}": effect for decile, effect in enumerate(effects, 1)}
        parts.append(pd.DataFrame({"sex": sex, "age": AGES, "q": base, **by_decile}))
    figures = pd.concat(parts).to_csv(index=False, float_format="%.6g", lineterminator="\n")
    target.write_text(f"# {SOURCE}. Each decile's effect adds to the log of the force.\n{figures}", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    remake(Path(sys.argv[1]))
