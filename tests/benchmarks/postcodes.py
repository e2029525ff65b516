"""`python -m tests.benchmarks.postcodes`: imports an invented directory as large and as wide as the ONS's."""

import itertools
import resource
import string
import tempfile
import zipfile
from pathlib import Path

import numpy as np

from models.files.directories import store
from models.scheme.postcodes import Postcodes
from tests.benchmarks.timing import report, seconds

DISTRICTS = [f"{a}{b}{n}" for a in "BCDLS" for b in "AEHLNST" for n in range(1, 76)][:2600]
INWARD = ["".join(each) for each in itertools.product(string.digits, "ABDEFGHJLN", "ABDEFGHJLN")]


def write_directory(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, archive.open("UK.csv", "w") as f:
        f.write(("pcds,ctry," + "".join(f"other{n}," for n in range(45)) + "imd\n").encode())
        others = '"E99999999",' * 45
        for number, district in enumerate(DISTRICTS):
            rows = (
                f'"{district} {each}","E92000001",{others}{number * 12 + n % 97 + 1}\n' for n, each in enumerate(INWARD)
            )
            f.write("".join(rows).encode())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        write_directory(path := Path(folder) / "directory.zip")
        report("Import 2.6 million postcodes", [seconds(lambda: store.import_directory(path))], 60)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    print(f"Peak memory {peak:.0f} MB (target 1,000); store {store.library_file().stat().st_size / 1e6:.1f} MB")
    random = np.random.default_rng(1)
    typed = np.char.lower(np.char.add(random.choice(DISTRICTS, 100_000), random.choice(INWARD, 100_000)))

    def look_up():
        store.directory_from.cache_clear()
        assert store.library_directory().look_up(Postcodes.of(typed).keys).all()

    report("Load the store and look up 100,000", [seconds(look_up) for _ in range(3)], 1)
