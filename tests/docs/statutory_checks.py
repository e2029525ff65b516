"""The published Orders, and HMRC's and PASA's worked examples, each beside our figure."""

import csv
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import numpy as np

from calc.dates import anniversaries
from calc.statutory.by_year import ByYear
from calc.statutory.gmp import Gmp
from calc.statutory.orders import HIGHER_CAP, LOWER_CAP, order_factor, statutory_factor
from calc.valuation.indices import Index
from models.scheme.statutory_tables import shipped_tables

DATA = Path(__file__).parents[1] / "data" / "statutory"
Row = tuple[str, str, float]
_EARNINGS_FACTORS = (7951, 11024, 12204, 10586, 16112, 17407, 18233, 18985, 19643, 20329, 21100)


def published(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((DATA / f"{name}.csv").read_text(encoding="utf-8").splitlines()))


def table(name: str) -> ByYear:
    return ByYear.of(getattr(shipped_tables(), name), Index.of(0.0), 2027, 0)


def days(day: str) -> np.ndarray:
    return np.array([day], "datetime64[D]")


def orders() -> Iterator[Row]:
    september = table("september_inflation")
    for row in published("revaluation_orders_published"):
        year, first = int(row["order_year"]), int(row["from_year"])
        for key, cap in (("higher", HIGHER_CAP), ("lower", LOWER_CAP)):
            if row[key]:
                factor = order_factor(np.array([first]), np.array([year - first + 1]), september, cap)[0]
                yield f"{year} Order, from {first}, {key}", row[key], 100 * (factor - 1)


def leavers() -> Iterator[Row]:
    cases = (("2010-06-15", "2026-09-01", "60.2 48.5"), ("2010-06-15", "2026-03-01", "55.4 44.8"))
    for left, retires, printed in (*cases, ("2008-06-15", "2010-03-01", "0.0")):
        when = "Left {:%d %B %Y}, due {:%d %B %Y}".format(*map(date.fromisoformat, (left, retires))).replace(" 0", " ")
        years = anniversaries(days(left), days(retires))[0]
        for figure, cap in zip(printed.split(), (HIGHER_CAP, LOWER_CAP), strict=False):
            factor = statutory_factor(days(left), days(retires), table("september_inflation"), cap)[0]
            yield f"{when} ({years} complete), cap {cap:.1%}", figure, 100 * (factor - 1)


def gmp_of(left: str, born: str = "1951-12-29") -> Gmp:
    return Gmp.of(days(left), days(born), np.array([0]))


def hmrc() -> Iterator[Row]:
    """HMRC rounds each factor to 0.1%, and each part of the GMP to the penny."""

    def weekly(factor: np.ndarray, *parts: float) -> float:
        return sum(round(part * round(float(factor[0]), 3), 2) for part in parts)

    first, second, earnings = gmp_of("2002-11-10"), gmp_of("1992-04-05"), table("section_148")
    fixed, limited = first.fixed(first.due, table("gmp_fixed_rates")), second.limited(second.due, earnings)
    yield "A: fixed-rate factor", "1.772", fixed[0]
    yield "A: weekly GMP by fixed rate", "53.75", weekly(fixed, 5.75, 24.58)
    yield "A: section 148 factor from leaving", "1.422", first.section_148(first.due, earnings)[0]
    years = 1986 + np.arange(len(_EARNINGS_FACTORS))
    revalued = np.array(_EARNINGS_FACTORS) * earnings.growth(years + 1, 2015 - years).round(3) / 38 / 52
    total = round(0.25 * revalued[:2].sum(), 2) + round(0.2 * revalued[2:].sum(), 2)
    yield "A: weekly GMP by section 148, from the earnings factors", "43.14", total
    yield "B: limited-rate factor", "2.322", limited[0]
    yield "B: weekly GMP by limited rate", "23.10", weekly(limited, 3.51, 6.44)
    count = gmp_of("2011-10-25", "1960-01-01").revaluations(days("2018-02-01"))[0]
    yield "Revaluations from 25 October 2011 to 1 February 2018", "6", count


def pasa() -> Iterator[Row]:
    gmp = gmp_of("2000-01-01", "1944-07-30")
    weekly = 22.19 * gmp.fixed(gmp.due, table("gmp_fixed_rates"))[0]
    yield "Revaluations for a man born 30 July 1944 who left on 1 January 2000", "9", gmp.revaluations(gmp.due)[0]
    yield "His GMP of £22.19 a week, at 65", "38.29", weekly
    yield "The same for a year", "1991.08", 52 * round(weekly, 2)


def caps_and_floors() -> Iterator[Row]:
    cases = ((3.2, 0, 5, "3.1134"), (3.2, 0, 2.5, "2.1821"), (3.2, 3, 5, "3.6257"), (2.7, 0, 3, "2.2460"))
    for rate, low, high, printed in cases:
        found = Index.of(rate / 100).limited(low / 100, high / 100, 0.015).rates[0]
        yield f"Inflation of {rate}%, between {low}% and {high}%", printed, 100 * found
