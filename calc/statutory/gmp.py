"""Revaluation of a guaranteed minimum pension. A tax year is named by its opening 6 April."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Dates, Floats, Ints
from calc.dates import anniversaries, day_at_age, day_numbers, is_leap, new_year_day, year_of
from calc.statutory.by_year import ByYear

BEGAN = np.datetime64("1978-04-06")
LIMITED_RATE_ENDED = np.datetime64("1997-04-06")
GMP_AGES = (65.0, 60.0)  # men, women
LIMITED_RATE = 0.05
SIXTH_OF_APRIL = 95  # counted from 0, in a common year
_FEWEST_WEEKS_LATE = 7


def tax_year(dates: Dates) -> Ints:
    days = day_numbers(dates)
    years = year_of(days)
    return years - (days - new_year_day(years) < SIXTH_OF_APRIL + is_leap(years))


def gmp_ages(sexes: Ints) -> Floats:
    return np.array(GMP_AGES)[sexes]


@dataclass(frozen=True, eq=False)
class Gmp:
    """Contracted-out service ended on the day `left`, and GMP age is reached on the day `due`."""

    left: Dates
    due: Dates

    @classmethod
    def of(cls, left: Dates, born: Dates, sexes: Ints) -> "Gmp":
        return cls(left, day_at_age(born, gmp_ages(sexes)))

    @cached_property
    def year_left(self) -> Ints:
        return tax_year(self.left)

    def revaluations(self, to: Dates) -> Ints:
        """One for each 6 April, but none in the tax year of GMP age."""
        return np.maximum(0, np.minimum(tax_year(to), tax_year(self.due) - 1) - self.year_left)

    def fixed(self, to: Dates, by_year_of_leaving: ByYear) -> Floats:
        return (1 + by_year_of_leaving.rate(self.year_left)) ** self.revaluations(to)

    def section_148(self, to: Dates, orders: ByYear) -> Floats:
        """`orders` has the newest year's increase in the Order of each year."""
        return orders.growth(self.year_left + 1, self.revaluations(to))

    def limited(self, to: Dates, orders: ByYear) -> Floats:
        return np.minimum(self.section_148(to, orders), (1 + LIMITED_RATE) ** self.revaluations(to))

    def weeks_late(self, to: Dates) -> Ints:
        """Those that earn an increment."""
        weeks = (day_numbers(to) - day_numbers(self.due)) // 7
        return np.where(weeks >= _FEWEST_WEEKS_LATE, weeks, 0)

    def late(self, to: Dates, increases: ByYear) -> Floats:
        """The increases of each complete year after GMP age, and a seventh of 1% for each week."""
        return increases.growth(tax_year(self.due) + 1, anniversaries(self.due, to)) * (1 + self.weeks_late(to) / 700)
