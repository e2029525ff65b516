"""Remakes ew_splines.npz: `python -m installer.data.make_ew_splines FILE`, a file of deaths and exposures."""

import sys
from pathlib import Path

import numpy as np

from models.errors import InputError
from models.files.populations import read_population
from models.scheme.mortality.apci_fits import BUILT_IN_SOURCE
from models.scheme.trend_fits import BUILT_IN_FILE, built_in_arrays

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        arrays = built_in_arrays(read_population("England and Wales", file=Path(sys.argv[1])))
    except InputError as error:
        sys.exit(str(error))
    np.savez_compressed(BUILT_IN_FILE, credit=np.array(f"Fitted to {BUILT_IN_SOURCE}."), **arrays)
    print(f"Wrote {BUILT_IN_FILE}")
