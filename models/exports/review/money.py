"""Sheets of discount factors and of growth, and the formulas that value payments with them."""

import math

import numpy as np

from calc.valuation.indices import Index
from calc.valuation.lives import FOR_LIFE
from calc.valuation.timing import TIMINGS
from models.exports.review.checks import Front
from models.exports.review.formula import SUMPRODUCT, Formula, constant
from models.exports.review.sheets import FIRST_ROW, PERCENT, WHOLE, Book, Columns, Sheet, span
from models.scheme.basis import TIMING_LABELS, Basis
from models.scheme.economy import discount_of


class Path:
    """What 1 grows to, from columns of yearly rates and of their running product."""

    def __init__(self, table: Columns, name: str, rates: list[Formula]) -> None:
        self.rates = rates
        self.levels = table.running(name, 1, lambda last, k: last * (1 + rates[k - 1]), len(rates))

    def at(self, years: Formula) -> Formula:
        whole = math.floor(years.value)
        level = self.levels[whole]
        return level if years.value == whole else level * (1 + self.rates[whole]) ** (years - whole)


class Money:
    """For payments up to `years` ahead."""

    def __init__(self, book: Book, front: Front, basis: Basis, years: int) -> None:
        self.front = front
        self._book, self._years, self._timing = book, years, TIMINGS[basis.timing]
        self._paths: dict[Index, Path] = {}
        self._growth: Columns | None = None
        about = (
            f"Pensions are paid {TIMING_LABELS[basis.timing].lower()}. A yearly rate of payment that runs in a line"
            " through year k is worth its opening rate times the first weight, plus its closing rate times the second."
            " Row 4 has each payment's time within the year."
        )
        sheet = Sheet(book, "Discounting", "Discounting", about)
        table = Columns(sheet, FIRST_ROW + 1)
        table.add("Year k", range(years), WHOLE)
        self.interest = Path(table, "1 grows to", self._rates(table, front, basis))
        self.before_retirement = None
        if basis.pre_retirement_discount is not None:
            setting = Basis.setting("pre_retirement_discount")
            self.before_retirement = front.input(setting.label, basis.pre_retirement_discount, setting)

        periods = Columns(sheet, FIRST_ROW + 1, table.next + 2)
        times = [sheet.put(FIRST_ROW, column, time) for column, time in enumerate(self._timing.times, periods.next)]
        growth = list(zip(self.interest.levels, self.interest.rates, strict=True))
        columns = [
            periods.add(f"Discount, payment {number}", (1 / (level * (1 + rate) ** time) for level, rate in growth))
            for number, time in enumerate(times, 1)
        ]
        self._times, self._discounts = span(times), [span(row) for row in zip(*columns, strict=True)]
        self._opening, self._closing = (
            table.add(heading, (SUMPRODUCT(row * share) / self._timing.per_year for row in self._discounts))
            for heading, share in (("Opening weight", 1 - self._times), ("Closing weight", self._times))
        )
        cut = Columns(sheet, FIRST_ROW + 1, periods.next + 1)
        cut.add("Months gone", range(13), WHOLE)
        shares = enumerate(self._timing.share_after(np.arange(13)).tolist(), 1)
        columns = [cut.add(f"Share left of payment {number}", each, "0.0000") for number, each in shares]
        self._left = [span(row) for row in zip(*columns, strict=True)]

    def value(self, year: int, opening: Formula, closing: Formula, start: int = 0, stop: int = FOR_LIFE) -> Formula:
        """Of a rate of payment that runs in a line through the `year`, paid only from `start` to `stop` months."""
        first, last = (min(max(months - 12 * year, 0), 12) for months in (start, stop))
        if first >= last:
            return constant(0)
        if last - first == 12:
            return opening * self._opening[year] + closing * self._closing[year]
        rates = opening * (1 - self._times) + closing * self._times
        return (
            SUMPRODUCT(self._discounts[year] * rates * (self._left[first] - self._left[last])) / self._timing.per_year
        )

    def discount(self, year: int, through: Formula) -> Formula:
        """For a payment so far `through` the year."""
        return 1 / (self.interest.levels[year] * (1 + self.interest.rates[year]) ** through)

    def for_early_rate(self, amount: Formula, until: Formula) -> Formula:
        """What, at the discount rate alone, is worth the amount with any rate before retirement `until` then."""
        early = self.before_retirement
        return amount * self.interest.at(until) / (1 + early) ** until if early else amount

    def path(self, index: Index, name: str) -> Path:
        """Paths with the same rates share their columns, under the first one's name."""
        if self._growth is None:
            about = "Yearly rises, after any floor and cap. Benefits that rise alike share the first one's columns."
            self._growth = Columns(Sheet(self._book, "Growth", "Growth of benefits", about), FIRST_ROW)
            self._growth.add("Year k", range(self._years), WHOLE)
        if index not in self._paths:
            rates = self._growth.add(name, index.yearly(self._years).tolist(), PERCENT)
            self._paths[index] = Path(self._growth, "1 grows to", rates)
        return self._paths[index]

    def _rates(self, table: Columns, front: Front, basis: Basis) -> list[Formula]:
        if not basis.yield_curve:
            rate = front.input("Discount rate", basis.discount, Basis.setting("discount"))
            return table.add("Rate in the year", [rate] * self._years, "0.000%")
        margin = front.input("Margin on the yield curve", basis.curve_margin, Basis.setting("curve_margin"))
        terms = np.arange(len(discount_of(basis).rates)) + 1.0
        spots = table.add("Spot rate to its end", basis.yield_curve.between(terms).tolist(), "0.000%")

        def forward(last: Formula, k: int) -> Formula:
            if k >= len(spots):
                return last
            return (1 + spots[k] + margin) ** (k + 1) / (1 + spots[k - 1] + margin) ** k - 1

        return table.running("Rate in the year", spots[0] + margin, forward, self._years, "0.000%")
