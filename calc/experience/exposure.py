"""Days at risk and deaths, split at birthdays and at 1 January."""

from dataclasses import dataclass, fields, replace
from datetime import date

import numpy as np

from calc.arrays import Dates, Flags, Floats, Ints
from calc.dates import DAYS_IN_YEAR, Birthdays, day_numbers, new_year_day, year_of
from calc.progress import checkpoint


@dataclass(frozen=True, eq=False)
class Spells:
    """Each life's time in a study, from day `entry` up to but not including day `leave`, when it may have died."""

    birthdays: Birthdays
    entry: Ints
    leave: Ints
    died: Flags
    first: date
    last: date

    @classmethod
    def of(cls, born: Dates, started: Dates, death: Dates, exited: Dates, first: date, last: date) -> "Spells":
        """Missing dates are NaT. The study includes its first and last days."""
        entry = np.fmax(np.fmax(started, born), np.datetime64(first))
        leave = np.fmin(np.fmin(death, exited), np.datetime64(last) + 1)
        died = (death >= entry) & (death <= np.datetime64(last)) & ~(death > exited)
        return cls(Birthdays.of(born), day_numbers(entry), day_numbers(leave), died, first, last)

    @property
    def in_study(self) -> Flags:
        return (self.leave > self.entry) | self.died

    def by_age_nearest(self) -> "Spells":
        """With each birthday six months sooner. A day which that month lacks becomes the first of the next."""
        born = self.birthdays.in_year(self.birthdays.year).astype("datetime64[D]")
        month = born.astype("datetime64[M]")
        sooner = np.minimum((month - 6).astype(born.dtype) + (born - month), (month - 5).astype(born.dtype))
        return replace(self, birthdays=Birthdays.of(sooner))


@dataclass(frozen=True, eq=False)
class Cells:
    """Sums for each class of life, age last birthday and calendar year that has any exposure or death.

    `years` is the time at risk. The amounts weight each life by its pension, or by the square of it.
    """

    label: Ints
    age: Ints
    year: Ints
    years: Floats
    years_amount: Floats
    years_amount_squared: Floats
    deaths: Floats
    deaths_amount: Floats

    def where(self, chosen: Flags) -> "Cells":
        return Cells(*(getattr(self, field.name)[chosen] for field in fields(self)))


def count_cells(spells: Spells, pensions: Floats, labels: Ints, *, initial: bool = False) -> Cells:
    """`labels` puts each life in a class, numbered from 0.

    With `initial` exposure, the dead stay at risk to their next birthday, in the cell in which they died.
    """
    born = spells.birthdays
    # Room for age -1, where the days before a birthday in the year of birth would go. There are none.
    ages = max(0, spells.last.year - int(born.year.min(initial=spells.last.year))) + 2
    size = (int(labels.max(initial=0)) + 1) * ages
    death_day = spells.leave[spells.died]
    death_year = year_of(death_day)
    last_age = born.age_last_birthday(spells.leave)
    death_slot = (labels * ages + 1 + last_age)[spells.died]
    unlived = (born.in_year(born.year + last_age + 1)[spells.died] - death_day) / DAYS_IN_YEAR if initial else None
    death_amount = pensions[spells.died]

    found = []
    for year in range(spells.first.year, spells.last.year + 1):
        checkpoint()
        start = np.maximum(spells.entry, new_year_day(year))
        end = np.maximum(start, np.minimum(spells.leave, new_year_day(year + 1)))
        birthday = np.clip(born.in_year(year), start, end)
        slot_before = labels * ages + np.maximum(year - born.year, 0)
        sums = np.zeros((5, size))
        for slot, days in ((slot_before, birthday - start), (slot_before + 1, end - birthday)):
            weights = days / DAYS_IN_YEAR
            for power in range(3):
                sums[power] += np.bincount(slot, weights, size)
                weights = weights * pensions
        this_year = death_year == year
        if unlived is not None:
            for power in range(3):
                sums[power] += np.bincount(death_slot[this_year], (unlived * death_amount**power)[this_year], size)
        sums[3] = np.bincount(death_slot[this_year], minlength=size)
        sums[4] = np.bincount(death_slot[this_year], death_amount[this_year], size)
        used = np.flatnonzero(sums[0] + sums[3])
        found.append((used // ages, used % ages - 1, np.full(len(used), year), *sums[:, used]))
    return Cells(*(np.concatenate(parts) for parts in zip(*found, strict=True)))
