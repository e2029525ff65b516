"""One member's revaluation from leaving, as the factors that an administrator would show."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Dates
from calc.dates import anniversaries
from calc.statutory.by_year import ByYear
from calc.statutory.gmp import LIMITED_RATE, tax_year
from calc.statutory.orders import FIRST_LEAVERS, HIGHER_CAP
from models.engine.valuation.revaluation import Deferment
from models.formats import RATE, counted, long_date, plain_percent


@dataclass(frozen=True)
class Factor:
    step: str
    working: str
    size: float


def day_in_words(days: Dates) -> str:
    return long_date(days[0].item())


def time_revalued(deferment: Deferment, to: Dates) -> str:
    if deferment.rises.tranche.revaluation.is_gmp:
        weeks = int(deferment.gmp.weeks_late(to)[0])
        return counted(int(deferment.gmp.revaluations(to)[0]), "tax year") + f" and {weeks} weeks late" * bool(weeks)
    return counted(int(anniversaries(deferment.left, to)[0]), "complete year")


def factors_from_leaving(deferment: Deferment, to: Dates) -> Iterator[Factor]:
    """For one member. They multiply to `deferment.from_leaving(to)`."""
    rule = deferment.rises.tranche.revaluation
    if paid := deferment.rises.compensation:
        yield from factors_from_leaving(replace(deferment, rises=paid.scheme), deferment.today)
        working = f"CPI from the valuation date, at most {plain_percent(paid.cap)} a year over the whole period"
        yield Factor("PPF revaluation", working, float(deferment.from_today(to)[0]))
    elif rule.is_gmp:
        yield from _to_gmp_age(deferment, to)
        yield from _late(deferment, to)
    elif rule.is_statutory:
        yield from _by_the_orders(deferment, to, HIGHER_CAP if rule.cap is None else rule.cap)
    else:
        working = f"{time_revalued(deferment, to)} at {plain_percent(deferment.rises.growth.rates[0])}"
        yield Factor("Revaluation", working, float(deferment.from_leaving(to)[0]))


def _by_the_orders(deferment: Deferment, to: Dates, cap: float) -> Iterator[Factor]:
    rises, count, end = deferment.rises, int(anniversaries(deferment.left, to)[0]), to[0].item().year
    if deferment.left[0] < FIRST_LEAVERS or not count:
        yield Factor("No revaluation", "Left before 1986" if count else "Less than a complete year", 1.0)
        return
    known = rises.tables.septembers_known(rises.on)
    yearly = list(_by_year("inflation", "September", range(end - count, end), rises.september, known))
    yield from yearly
    yield from _held_to(cap, count, "complete year", yearly)
    if (whole := float(np.prod([each.size for each in yearly]))) < 1:
        yield Factor("Floor", "Revaluation can't reduce a pension", 1 / whole)


def _to_gmp_age(deferment: Deferment, to: Dates) -> Iterator[Factor]:
    rises, gmp = deferment.rises, deferment.gmp
    count, first, index = int(gmp.revaluations(to)[0]), int(gmp.year_left[0]), rises.tranche.revaluation.index
    if index == "gmp-fixed":
        rate = float(rises.fixed_rates.rate(gmp.year_left)[0])
        working = (
            f"{counted(count, 'tax year')} at {plain_percent(rate)}, for leaving in {first}/{(first + 1) % 100:02}"
        )
        yield Factor("Fixed-rate revaluation", f"{working}. GMP age is on {day_in_words(gmp.due)}", (1 + rate) ** count)
        return
    known = rises.tables.orders_known(rises.on)
    yearly = list(_by_year("section 148 orders", "April", range(first + 1, first + 1 + count), rises.orders, known))
    yield from yearly
    if index == "gmp-limited":
        yield from _held_to(LIMITED_RATE, count, "tax year", yearly)


def _late(deferment: Deferment, to: Dates) -> Iterator[Factor]:
    gmp = deferment.gmp
    if years := anniversaries(gmp.due, to)[0]:
        size = deferment.rises.late_increases.growth(tax_year(gmp.due) + 1, np.array([years]))[0]
        working = f"{counted(int(years), 'complete year')} from {day_in_words(gmp.due)}"
        yield Factor("Increases after GMP age", working, float(size))
    if weeks := int(gmp.weeks_late(to)[0]):
        yield Factor("Late increments", f"{counted(weeks, 'complete week')} at 1/7%", 1 + weeks / 700)


def _by_year(name: str, month: str, years: range, rates: ByYear, known: Collection[int]) -> Iterator[Factor]:
    for source, is_known in (("Published", True), ("Assumed", False)):
        if own := [year for year in years if (year in known) == is_known]:
            size = float(np.prod(1 + rates.rate(np.array(own))))
            span = f"{own[0]} to {own[-1]}" if len(own) > 1 else own[0]
            mean = f"{'averaging' if len(own) > 1 else 'at'} {RATE.show(size ** (1 / len(own)) - 1)}"
            yield Factor(f"{source} {name}", f"{month} {span}: {counted(len(own), 'year')} {mean}", size)


def _held_to(cap: float, count: int, unit: str, yearly: list[Factor]) -> Iterator[Factor]:
    most, whole = (1 + cap) ** count, float(np.prod([each.size for each in yearly]))
    verdict = "applies in place of" if most < whole else "is not reached at"
    working = f"{plain_percent(cap)} for {counted(count, unit)} is {most:.5f}, which {verdict} {whole:.5f}"
    yield Factor("Cap", working, min(1.0, most / whole))
