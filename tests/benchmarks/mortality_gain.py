"""Times the mortality gain on a million pensioners. Run it as `python -m tests.benchmarks.mortality_gain`."""

from time import perf_counter

import numpy as np

from models.analyses.gains.mortality_gain import mortality_gain
from models.engine.experience.study import group_experience
from models.engine.experience.usable_dates import usable_dates
from tests.models.analyses.test_mortality_gain import ON, START, members_of, scheme_of

LIVES = 1_000_000


def main() -> None:
    random = np.random.default_rng(0)
    born = START - random.integers(55 * 365, 100 * 365, LIVES)
    died = np.where(random.random(LIVES) < 0.1, START + random.integers(0, 1096, LIVES), np.datetime64("NaT", "D"))
    about = (born, died, random.choice(["M", "F"], LIVES), "pensioner", random.lognormal(8, 1, LIVES))
    spouses = born + random.normal(0, 1500, LIVES).astype(int)
    detailed = members_of(*about, spouse_date_of_birth=spouses, start_date=born + 62 * 365, gmp=about[-1] / 5)
    benefits = {
        "guarantee_years": 5,
        "tranches": [{"name": "GMP", "column": "gmp"}, {"name": "Rest", "increase": "3%"}],
    }
    for name, scheme in (
        ("Plain", scheme_of(members_of(*about))),
        ("Detailed", scheme_of(detailed, benefits=benefits)),
    ):
        # The study has done these already.
        group_experience(scheme)
        usable_dates(scheme.members, ON)
        start = perf_counter()
        mortality_gain(scheme)
        print(f"{name}: {perf_counter() - start:.2f} s")


if __name__ == "__main__":
    main()
