"""Sheets of base rates and improvement factors, and the formulas for q and survival that read them."""

import math
from collections.abc import Sequence

import numpy as np

from calc.mortality.improvements import Flat, Improvement, Series92
from calc.mortality.rates import Mortality
from models.exports.review.formula import IF, MAX, MIN, Formula, Term, constant
from models.exports.review.sheets import FIRST_ROW, WHOLE, Book, Columns, Sheet

_START_OF_92 = 1992 + 182 / 366
TIME = "0.0000"


class Factors:
    """One improvement model's RF at each 1 January, by age. Years are added as formulas come to need them."""

    def __init__(self, book: Book, improvement: Improvement, title: str, ages: range, first_year: int) -> None:
        about = (
            "Reduction factors at 1 January, by age and year, as the program holds them. Only ratios at one age matter."
            " Between these dates a factor moves geometrically."
        )
        self._table = Columns(Sheet(book, book.numbered("Factors"), title, about), FIRST_ROW)
        self._table.add("Age", ages, WHOLE)
        self._table.sheet.worksheet.freeze_panes = f"B{FIRST_ROW + 1}"
        self._improvement, self._ages, self._first_year = improvement, ages, first_year
        self._years: list[list[Formula]] = []

    def at(self, age: int, time: Formula) -> Formula:
        year, ages = math.floor(time.value), np.array(self._ages)
        while (next_year := self._first_year + len(self._years)) <= year + 1:
            factors = self._improvement.factor(ages, np.full(len(ages), float(next_year)))
            self._years.append(self._table.add(str(next_year), factors.tolist()))
        place, row = year - self._first_year, self._ages.index(age)
        opening, closing = self._years[place][row], self._years[place + 1][row]
        return opening if time.value == year else opening * (closing / opening) ** (time - year)


class Rates:
    """One assumption's sheet. `multipliers` are its input cells: the first, and then one for each band."""

    def __init__(
        self, sheet: Sheet, mortality: Mortality, multipliers: Sequence[Formula], factors: Factors | None, youngest: int
    ) -> None:
        self.mortality, self.multiplier, self._factors = mortality, multipliers[0], factors
        self._ages = range(min(youngest, mortality.closing_age), mortality.closing_age + 1)
        rating = sheet.fact(FIRST_ROW, "Age rating (years)", mortality.rating, "0.00")
        base_time = sheet.fact(FIRST_ROW + 1, "Improvements run from", mortality.base_time, TIME)
        if isinstance(mortality.improvement, Flat):
            self._flat = sheet.fact(FIRST_ROW + 2, "Yearly improvement", mortality.improvement.rate, "0.00%")
        published, table = Columns(sheet, FIRST_ROW + 4), Columns(sheet, FIRST_ROW + 4, first=4)
        published.add("Table age", range(mortality.table.first_age, mortality.table.last_age + 2), WHOLE)
        base = published.add("Base rate", [*mortality.table.rates.tolist(), 1.0])
        self._age_cells = table.add("Age", self._ages, WHOLE)
        rated_ages = table.add("Rated age", (age + rating for age in self._age_cells), "0.00")
        self._rated = table.add("Rate at rated age", (self._looked_up(base, age) for age in rated_ages))
        bands = np.searchsorted([age for age, _ in mortality.bands], self._ages, side="right")
        self._multipliers = table.add("Multiplier", (multipliers[band] for band in bands), "0.00%")
        self._at_base = table.add("Factor at the start", (self.factor(age, base_time) for age in self._ages))

    def time_used(self, age: int, time: Formula) -> Formula:
        """The calendar time whose rates apply to the year of age that starts at `time`."""
        if self.mortality.frozen_at is not None:
            return constant(self.mortality.frozen_at)
        return time if self.mortality.born_at is None else constant(self.mortality.born_at) + age

    def factor(self, age: int, time: Formula) -> Formula:
        age = min(age, self._ages[-1])
        if self._factors:
            return self._factors.at(age, time)
        if not isinstance(self.mortality.improvement, Series92):
            return (1 - self._flat) ** (time - 2000)
        held = MIN(110, MAX(60, self._age_cells[self._ages.index(age)]))
        limit, fall = 1 + 0.87 * (held - 110) / 50, (0.55 * (110 - held) + 0.29 * (held - 60)) / 50
        return limit + (1 - limit) * (1 - fall) ** ((time - _START_OF_92) / 20)

    def q(self, age: int, factor: Formula, multiplier: Formula | None = None) -> Formula:
        """On its own multipliers, unless given another."""
        row = self._ages.index(min(age, self._ages[-1]))
        rate = (multiplier or self._multipliers[row]) * self._rated[row] * factor / self._at_base[row]
        return IF(self._rated[row] >= 1, 1, MIN(1, rate))

    def survival(self, table: Columns, who: str, age: Formula, time: Term, years: int) -> list[Formula]:
        """Adds the columns that lead to S(k), for k from 0 to `years`, of a life of that exact age at `time`."""
        whole = math.floor(age.value)
        ages, part = range(whole, whole + years + 1), age - whole
        table.add(f"{who}: year of age", ages, WHOLE)
        starts = table.running("It starts at", constant(time) - part, lambda last, _: last + 1, len(ages), TIME)
        used = map(self.time_used, ages, starts)
        factors = table.add("Reduction factor", map(self.factor, ages, used))
        q = table.add("q", map(self.q, ages, factors))
        left = table.running("l", 1, lambda last, k: last * (1 - q[k - 1]), len(ages))
        at_first = 1 - part * q[0]
        return table.add(
            "Survival S(k)", (lives * (1 - part * rate) / at_first for lives, rate in zip(left, q, strict=True))
        )

    def _looked_up(self, base: list[Formula], age: Formula) -> Formula:
        first = self.mortality.table.first_age
        position = min(max(age.value - first, 0), len(base) - 1)
        lower = math.floor(position)
        if position == lower:
            return base[lower]
        return base[lower] ** (first + lower + 1 - age) * base[lower + 1] ** (age - (first + lower))
