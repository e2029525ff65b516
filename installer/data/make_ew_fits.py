"""Remakes ew_fits.npz: `python -m installer.data.make_ew_fits FILE`, or with two files, deaths then exposures."""

import sys
from pathlib import Path

import numpy as np

from models.errors import InputError
from models.files.populations import read_population
from models.scheme.mortality.apci import check_population
from models.scheme.mortality.apci_fits import (
    BUILT_IN_FILE,
    BUILT_IN_YEARS,
    SEXES,
    FitChoice,
    built_in_arrays,
    year_weights,
)


def remake(paths: list[Path], target: Path = BUILT_IN_FILE) -> None:
    if len(paths) == 1:
        population = read_population("England and Wales", file=paths[0])
    else:
        population = read_population("England and Wales", deaths=paths[0], exposures=paths[1])
    for sex in SEXES:
        for year in BUILT_IN_YEARS:
            check_population(FitChoice(sex, year, 0, year_weights(year)), population)
    np.savez_compressed(target, **built_in_arrays(population))
    print(f"Wrote {target} from {population.source}")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    try:
        remake([Path(name) for name in sys.argv[1:]])
    except InputError as error:
        sys.exit(str(error))
