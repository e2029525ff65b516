"""Each group's life expectancies and annuity factors."""

from datetime import date

import numpy as np

from calc.dates import calendar_time
from calc.mortality.survival import years_to_run
from calc.valuation.lives import Lives, Terms
from calc.valuation.pensions import member_values
from calc.valuation.timing import TIMINGS
from models.engine.expectancy.life_expectancy import REPORTED_AGE, YEARS_AHEAD, now_and_later
from models.exports.review.checks import Comparisons
from models.exports.review.formula import SUM, Formula
from models.exports.review.money import Money
from models.exports.review.mortality import TIME, Rates
from models.exports.review.sheets import FIRST_ROW, PERCENT, WHOLE, Book, Columns, Sheet, span
from models.formats import long_date, plain_percent
from models.scheme.basis import TIMING_LABELS, Basis
from models.scheme.economy import discount_of


def rebuild_expectancies(
    book: Book, basis: Basis, day: date, rates: dict[str, Rates], money: Money
) -> list[Comparisons]:
    stated = f'On the basis "{basis.name}" at {long_date(day)}'
    lives = Comparisons(book, "Life expectancy", f"{stated}, in years: ΣS(k) − ½. The workings are on the Life sheets.")
    paid = f"{stated}: 1 a year for one life, paid {TIMING_LABELS[basis.timing].lower()}."
    annuities = Comparisons(book, "Annuities", f"{paid} The workings are on the Life sheets.")
    for group, own in rates.items():
        sheet = Sheet(book, book.numbered("Life"), f"Life table: {group}", f"{stated}.")
        age = sheet.fact(FIRST_ROW, "Exact age", REPORTED_AGE, WHOLE)
        time = sheet.fact(FIRST_ROW + 1, "Valuation date, in years", calendar_time(day), TIME)
        increase = sheet.fact(FIRST_ROW + 2, "Pension increases", basis.increase, PERCENT)
        table, years = Columns(sheet, FIRST_ROW + 4), years_to_run(own.mortality, np.array([REPORTED_AGE], float))
        k = table.add("Year k", range(years + 1), WHOLE)
        alive = own.survival(table, "Now", age, time, years)
        _annuity(annuities, table, group, "Level", basis.changed(increase=0), day, own, money, alive[:-1], alive[1:])
        if basis.increase:
            amounts = table.add("Rising pension", ((1 + increase) ** year for year in k[:-1]))
            opening, closing = ([a * s for a, s in zip(amounts, ends, strict=False)] for ends in (alive, alive[1:]))
            kind = f"Rising at {plain_percent(basis.increase)}"
            _annuity(annuities, table, group, kind, basis, day, own, money, opening, closing)
        later = own.survival(table, f"In {YEARS_AHEAD} years", age, time + YEARS_AHEAD, years)
        ages_now = (REPORTED_AGE, REPORTED_AGE - YEARS_AHEAD)
        for now, column, program in zip(ages_now, (alive, later), now_and_later(own.mortality, day), strict=True):
            lives.add(group, f"At {REPORTED_AGE}, for someone now {now}", SUM(span(column)) - 0.5, program)
    return [lives, annuities]


def _annuity(
    annuities: Comparisons,
    table: Columns,
    group: str,
    kind: str,
    basis: Basis,
    day: date,
    rates: Rates,
    money: Money,
    opening: list[Formula],
    closing: list[Formula],
) -> None:
    values = table.add(f"{kind}: value", map(money.value, range(len(opening)), opening, closing))
    age = np.array([REPORTED_AGE], float)
    life = Lives(age, np.zeros(1, np.int64), np.ones(1), age, np.zeros(1))
    terms = Terms(rates.mortality, None, calendar_time(day), 0.0, basis.increase, TIMINGS[basis.timing])
    program = member_values(life, terms, discount_of(basis))["own"][0]
    annuities.add(group, f"{kind}, from age {REPORTED_AGE}", SUM(span(values)), program)
