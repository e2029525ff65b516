"""How often the proposal's 95% interval holds the truth, in simulated studies.

`python -m tests.models.engine.blend_coverage` prints the table behind docs/proposal.md.
"""

from collections.abc import Iterator

import numpy as np

from calc.experience.exposure import Cells
from calc.experience.ratios import USUAL, compare, experience_multiplier
from calc.rating import blend
from models.engine.experience.study import GroupExperience
from models.engine.rating.evidence import Evidence
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.rates import mortality_for
from models.scheme.sections.blend import Blend

LEVELS = (0.6, 0.7, 1.0, 1.4, 2.0)
SIZES = (20, 150, 1500)
AGES, YEARS = np.arange(60, 96), 3
CURRENT = Assumption(table="S1PMA")


def studies(level, size, count, rated=False, **settings) -> Iterator[Evidence]:
    """Three years of pensioners with lognormal pensions, who die at `level` times the table: about `size` do."""
    random, mortality = np.random.default_rng([round(100 * level), size]), mortality_for(CURRENT)
    truth = -np.log1p(-mortality.at_multiplier(level).q(AGES, np.full(len(AGES), 2024.0)))
    shares = np.linspace(1, 0.1, len(AGES)) / np.linspace(1, 0.1, len(AGES)).sum()
    lives = round(size / (shares @ -np.expm1(-YEARS * truth)))
    for _ in range(count):
        # Each life keeps its age's force throughout. The top tenth of pensions are about two fifths of the total.
        place, pension = random.choice(len(AGES), lives, p=shares), random.lognormal(8, 1, lives)
        lifetime = random.exponential(1 / truth[place])
        years, died = np.minimum(lifetime, YEARS), lifetime < YEARS
        sums = (years, years * pension, years * pension**2, died, died * pension)
        cells = Cells(0 * AGES, AGES, 0 * AGES + 2024, *(np.bincount(place, each, len(AGES)) for each in sums))
        rates = USUAL.rates(cells, mortality)
        multiplier = experience_multiplier(cells, mortality)
        studied = GroupExperience("All", cells, mortality, rates, compare(cells, rates), multiplier, USUAL)
        # A rating errs by as much as the published method says that it does.
        rating = random.normal(level, blend.from_postcodes(level, size).deviation) if rated else None
        yield Evidence(Blend(**settings), CURRENT, studied, lives, rating, False, None)


def coverage(level, size, count, **options) -> float:
    """Of the studies that give an interval."""
    estimates = (each.best_estimate()[0] for each in studies(level, size, count, **options))
    return float(np.mean([best.percentile(0.025) <= level <= best.percentile(0.975) for best in estimates if best]))


if __name__ == "__main__":
    print("| True level |", " | ".join(f"{level:.0%}" for level in LEVELS), "|\n|---|" + "---|" * len(LEVELS))
    for name, rated in (("No rating", False), ("Rating", True)):
        for size in SIZES:
            shares = (f"{coverage(level, size, 1000, rated=rated):.0%}" for level in LEVELS)
            print(f"| {name}, {size:,} deaths |", " | ".join(shares), "|")
