"""Time at risk and deaths by class, age and year, with any number of figures summed over each."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array

from calc.arrays import Floats, Ints, batches
from calc.dates import DAYS_IN_YEAR, year_of
from calc.experience.exposure import Spells


@dataclass(frozen=True, eq=False)
class WeightedCells:
    """`sums` has a row for each figure. `day` is the mean day number, weighted by the first figure."""

    label: Ints
    age: Ints
    year: Ints
    day: Floats
    sums: Floats


def weigh_cells(
    spells: Spells, figures: Callable[[Ints | slice], Floats], labels: Ints
) -> tuple[WeightedCells, WeightedCells]:
    """The figures summed over deaths, and over years at risk.

    `figures` gives a row for each chosen spell, which starts positive. All at once, they would take much memory.
    """
    born, lives = spells.birthdays, len(labels)
    ages = max(0, spells.last.year - int(born.year.min(initial=spells.last.year))) + 2
    size = (int(labels.max(initial=0)) + 1) * ages
    first_slot = labels * ages

    def summed(slots: Ints, shares: Floats, days: Floats, held: Floats) -> Floats:
        totals = csc_array((shares, slots, np.arange(len(slots) + 1)), shape=(size, len(slots))) @ held
        return np.vstack([np.bincount(slots, shares * days * held[:, 0], size).astype(float), np.asarray(totals).T])

    def cells(by_year: list[Floats]) -> WeightedCells:
        sums = np.hstack(by_year)
        used = np.flatnonzero(sums[1])
        years, slots = np.divmod(used, size)
        day = sums[0, used] / sums[1, used]
        return WeightedCells(slots // ages, slots % ages - 1, spells.first.year + years, day, sums[1:, used])

    dead = np.flatnonzero(spells.died)
    death_year = year_of(spells.leave[dead])
    death_slot = first_slot[dead] + 1 + born[dead].age_last_birthday(spells.leave[dead])
    years, deaths = range(spells.first.year, spells.last.year + 1), []
    for year in years:
        died, slots = dead[death_year == year], death_slot[death_year == year]
        deaths.append(summed(slots, np.ones(len(died)), spells.leave[died] * 1.0, figures(died)))
    exposure = [np.zeros_like(each) for each in deaths]
    for batch in batches(lives, 4 * size):
        held = figures(batch)
        for year, total in zip(years, exposure, strict=True):
            for slots, since, to in spells[batch].either_side_of_birthday(year, first_slot[batch]):
                total += summed(slots, (to - since) / DAYS_IN_YEAR, (since + to - 1) / 2, held)
    return cells(deaths), cells(exposure)
