"""Actual and expected deaths, from each group's cells of exposure."""

from dataclasses import dataclass

from calc.experience.ratios import HIGHEST_RATE
from models.engine.experience.study import GroupExperience
from models.exports.review.checks import Comparisons
from models.exports.review.formula import LN, MIN, SQRT, SUM, SUMPRODUCT, Formula
from models.exports.review.mortality import Rates
from models.exports.review.sheets import FIRST_ROW, MONEY, PERCENT, WHOLE, Book, Columns, Sheet, span


@dataclass(frozen=True)
class Rebuilt:
    """The cells that the blend starts from. Each is None where the program has no such figure."""

    deaths: Formula | None = None
    by_amounts: Formula | None = None
    dispersion: Formula | None = None
    multiplier: Formula | None = None
    expected: Formula | None = None


def rebuild_experience(book: Book, found: Comparisons, group: GroupExperience, rates: Rates) -> Rebuilt:
    cells, method, program, name = group.cells, group.method, group.comparison, group.name
    if not len(cells.age):
        return Rebuilt()
    about = "Time at risk and deaths are counted by the program from the member data. b is the pension, in £ a year."
    sheet = Sheet(book, book.numbered("Exposure"), f"Exposure and deaths: {name}", about, (*(9,) * 2, *(15,) * 8))
    table, ages = Columns(sheet, FIRST_ROW + 2), cells.age.tolist()
    table.add("Age", ages, WHOLE)
    times = table.add("Year", cells.year.tolist(), WHOLE)
    years = span(table.add("Years at risk", cells.years.tolist(), "#,##0.000"))
    amounts = span(table.add("Years × b", cells.years_amount.tolist(), "#,##0"))
    squares = span(table.add("Years × b²", cells.years_amount_squared.tolist(), "0.000E+00"))
    died = span(table.add("Deaths", cells.deaths.tolist(), WHOLE))
    ceased = span(table.add("Deaths × b", cells.deaths_amount.tolist(), "#,##0"))
    # By age nearest birthday, the rate is the geometric mean of those at that age and the one before.
    rated = {"": ages} | ({", a year younger": [max(age - 1, 0) for age in ages]} if method.nearest else {})
    factors = [
        (own, table.add(f"Reduction factor{words}", map(rates.factor, own, map(rates.time_used, own, times))))
        for words, own in rated.items()
    ]

    def expected_rates(words: str, multiplier: Formula | None) -> Formula:
        def rate(row: int) -> Formula:
            q = [rates.q(own[row], column[row], multiplier) for own, column in factors]
            return MIN(HIGHEST_RATE, SQRT(q[0] * q[1]) if method.nearest else q[0])

        q = table.add(f"q{words}", map(rate, range(len(ages))))
        return span(q if method.uses_q else table.add(f"Force{words}", (0 - LN(1 - each) for each in q)))

    rate = expected_rates("", None)
    deaths = found.add(name, "Deaths", SUM(died), program.deaths, "#,##0")
    expected = found.add(name, "Expected deaths", SUMPRODUCT(years, rate), program.expected, MONEY)
    if program.by_lives is not None:
        found.add(name, "A/E by lives", deaths / expected, program.by_lives, PERCENT)
    if program.by_amounts is None:
        return Rebuilt(deaths)
    actual = found.add(name, "Pensions ceasing (£)", SUM(ceased), program.deaths_amount, MONEY)
    due = found.add(name, "Expected to cease (£)", SUMPRODUCT(amounts, rate), program.expected_amount, MONEY)
    ratio = found.add(name, "A/E by amounts", actual / due, program.by_amounts, PERCENT)
    dispersion = expected * SUMPRODUCT(squares, rate) / due**2
    if group.multiplier is None:
        return Rebuilt(deaths, ratio, dispersion)
    trial = sheet.fact(FIRST_ROW, "Trial multiplier: the program's", group.multiplier, PERCENT)
    balanced = trial * actual / SUMPRODUCT(amounts, expected_rates(" at the trial", trial))
    multiplier = found.add(name, "Experience multiplier", balanced, group.multiplier, PERCENT)
    return Rebuilt(deaths, ratio, dispersion, multiplier, expected)
