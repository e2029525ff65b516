"""Days at risk and deaths, split at birthdays and at 1 January."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import date

import numpy as np

from calc.arrays import Dates, Flags, Floats, Ints, batches
from calc.caching import Remembers
from calc.dates import DAYS_IN_YEAR, ONE_DAY, Birthdays, day_numbers, new_year_day, year_of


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
        leave = np.fmin(np.fmin(death, exited), np.datetime64(last) + ONE_DAY)
        died = (death >= entry) & (death <= np.datetime64(last)) & ~(death > exited)
        since, until = (day_numbers(each).astype(np.int32) for each in (entry, leave))  # for half the memory
        return cls(Birthdays.of(born), since, until, died, first, last)

    def __getitem__(self, chosen: Ints | slice) -> "Spells":
        own = self.birthdays[chosen], self.entry[chosen], self.leave[chosen], self.died[chosen]
        return Spells(*own, self.first, self.last)

    def either_side_of_birthday(self, year: int, first_slot: Ints) -> tuple[tuple[Ints, Ints, Ints], ...]:
        """For each of the year's two ages: the slot, which is `first_slot` at age -1, and the days from and to."""
        start = np.maximum(self.entry, new_year_day(year))
        end = np.maximum(start, np.minimum(self.leave, new_year_day(year + 1)))
        birthday = np.minimum(np.maximum(self.birthdays.in_year(year), start), end)
        slot = first_slot + np.maximum(year - self.birthdays.year, 0)
        return (slot, start, birthday), (slot + 1, birthday, end)

    @property
    def in_study(self) -> Flags:
        return (self.leave > self.entry) | self.died

    def by_age_nearest(self) -> "Spells":
        """With each birthday six months sooner. A day which that month lacks becomes the first of the next."""
        born = self.birthdays.in_year(self.birthdays.year).astype("datetime64[D]")
        month = born.astype("datetime64[M]")
        its_first, next_first = ((month - np.timedelta64(back, "M")).astype(born.dtype) for back in (6, 5))
        sooner = np.minimum(its_first + (born - month), next_first)
        return replace(self, birthdays=Birthdays.of(sooner))


@dataclass(frozen=True, eq=False)
class Cells(Remembers):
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

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def where(self, chosen: Flags) -> "Cells":
        return Cells(*(getattr(self, field.name)[chosen] for field in fields(self)))


def count_cells(spells: Spells, pensions: Floats, labels: Ints, *, initial: bool = False) -> Cells:
    """`labels` puts each life in a class, numbered from 0.

    With `initial` exposure, the dead stay at risk to their next birthday, in the cell in which they died.
    """
    # Room for age -1, where the days before a birthday in the year of birth would go. There are none.
    ages = max(0, spells.last.year - int(spells.birthdays.year.min(initial=spells.last.year))) + 2
    size = (int(labels.max(initial=0)) + 1) * ages
    dead = np.flatnonzero(spells.died)
    born, death_day, death_amount = spells.birthdays[dead], spells.leave[dead], pensions[dead]
    death_year, last_age = year_of(death_day), born.age_last_birthday(death_day)
    death_slot = labels[dead] * ages + 1 + last_age
    unlived = (born.in_year(born.year + last_age + 1) - death_day) / DAYS_IN_YEAR if initial else None

    found = []
    for year in range(spells.first.year, spells.last.year + 1):
        sums = np.zeros((5, size))
        for batch in batches(len(labels), size):
            for slot, since, to in spells[batch].either_side_of_birthday(year, labels[batch] * ages):
                weights = (to - since) / DAYS_IN_YEAR
                for power in range(3):
                    sums[power] += np.bincount(slot, weights, size)
                    weights *= pensions[batch]
        this_year = death_year == year
        if unlived is not None:
            for power in range(3):
                sums[power] += np.bincount(death_slot[this_year], (unlived * death_amount**power)[this_year], size)
        sums[3] = np.bincount(death_slot[this_year], minlength=size)
        sums[4] = np.bincount(death_slot[this_year], death_amount[this_year], size)
        used = np.flatnonzero(sums[0] + sums[3])
        found.append((used // ages, used % ages - 1, np.full(len(used), year), *sums[:, used]))
    return Cells(*(np.concatenate(parts) for parts in zip(*found, strict=True)))
