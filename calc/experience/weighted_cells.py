"""Time at risk and deaths by class, age and year, with any number of figures summed over each."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array

from calc.arrays import Floats, Ints
from calc.dates import DAYS_IN_YEAR, new_year_day, year_of
from calc.experience.exposure import Spells
from calc.progress import checkpoint


@dataclass(frozen=True, eq=False)
class WeightedCells:
    """`sums` has a row for each figure. `day` is the mean day number, weighted by the first figure."""

    label: Ints
    age: Ints
    year: Ints
    day: Floats
    sums: Floats


def weigh_cells(spells: Spells, figures: Floats, labels: Ints) -> tuple[WeightedCells, WeightedCells]:
    """The figures summed over deaths, and over years at risk. They have a row for each spell, and start positive."""
    born, lives = spells.birthdays, len(labels)
    ages = max(0, spells.last.year - int(born.year.min(initial=spells.last.year))) + 2
    size = (int(labels.max(initial=0)) + 1) * ages
    columns, first_slot = np.arange(lives + 1), labels * ages

    def summed(slots: Ints, shares: Floats, days: Floats, held: Floats) -> Floats:
        totals = csc_array((shares, slots, columns[: len(slots) + 1]), shape=(size, len(slots))) @ held
        return np.vstack([np.bincount(slots, shares * days * held[:, 0], size).astype(float), np.asarray(totals).T])

    def cells(by_year: list[Floats]) -> WeightedCells:
        sums = np.hstack(by_year)
        used = np.flatnonzero(sums[1])
        years, slots = np.divmod(used, size)
        day = sums[0, used] / sums[1, used]
        return WeightedCells(slots // ages, slots % ages - 1, spells.first.year + years, day, sums[1:, used])

    dead = np.flatnonzero(spells.died)
    death_year, death_slot = year_of(spells.leave[dead]), first_slot + 1 + born.age_last_birthday(spells.leave)
    deaths, exposure = [], []
    for year in range(spells.first.year, spells.last.year + 1):
        checkpoint()
        died = dead[death_year == year]
        deaths.append(summed(death_slot[died], np.ones(len(died)), spells.leave[died] * 1.0, figures[died]))
        start = np.maximum(spells.entry, new_year_day(year))
        end = np.maximum(start, np.minimum(spells.leave, new_year_day(year + 1)))
        birthday = np.clip(born.in_year(year), start, end)
        slot = first_slot + np.maximum(year - born.year, 0)
        before, after = (
            summed(slots, (to - since) / DAYS_IN_YEAR, (since + to - 1) / 2, figures)
            for slots, since, to in ((slot, start, birthday), (slot + 1, birthday, end))
        )
        exposure.append(before + after)
    return cells(deaths), cells(exposure)
