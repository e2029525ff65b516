"""A deferred specimen's revaluation from leaving, tranche by tranche."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Dates
from calc.dates import anniversaries, day_at_age, day_numbers, year_of
from calc.statutory.by_year import ByYear
from calc.statutory.gmp import LIMITED_RATE, tax_year
from calc.statutory.orders import FIRST_LEAVERS, HIGHER_CAP
from models import formats
from models.engine.valuation.revaluation import Deferment
from models.engine.valuation.rises import rises_of
from models.exports.review.formula import MAX, MIN, Formula, Term
from models.exports.review.sheets import FINE, FIRST_ROW, MONEY, PERCENT, WHOLE, Book, Columns, Sheet
from models.exports.review.specimens import Specimen
from models.exports.workbook import styles
from models.scheme.benefits import Tranche
from models.scheme.entitlements import supplied_amounts
from models.scheme.members import DEFERRED

_STAGES = ("To the valuation date", "To retirement", "To GMP age")
_STEPS = {
    "years": ("Years of revaluation", WHOLE),
    "orders": ("Growth by the Orders, before any cap", FINE),
    "compounded": ("The cap or fixed rate, compounded", FINE),
    "rises": ("Increases after GMP age", FINE),
    "weeks": ("Weeks after GMP age", WHOLE),
    "factor": ("Factor from leaving", FINE),
}
_STAGES_ROW, _STAGE_ROWS, _FIRST_COLUMN = FIRST_ROW + 4, len(_STEPS) + 1, 4
_YEARS_SHOWN = 65


@dataclass(frozen=True)
class Revalued:
    """`to_date` makes an amount as supplied current. The two after it are from today."""

    pension: Formula
    to_date: Formula | None
    by_retirement: Formula
    by_gmp_age: Formula | None
    own_growth: Formula | None


def revaluation(book: Book, specimen: Specimen) -> dict[Tranche, Revalued]:
    """For the tranches that follow the calendar, on a sheet of their own. PPF compensation has none."""
    scheme = specimen.alone
    if scheme is None or scheme.members.status[0] != DEFERRED or scheme.job.headline.compensation:
        return {}
    members, rises = scheme.members, rises_of(scheme.job, scheme.job.headline)
    amounts = supplied_amounts(members, tuple(each.tranche for each in rises), rises[0].on)[:, 0]
    starts = {part.tranche: part.starting_ages for part, _ in specimen.valuation.parts if not part.is_step_up}
    chosen = [
        (Deferment(members, np.zeros(1, np.int64), each), float(amount), ages)
        for each, amount in zip(rises, amounts, strict=True)
        if (members.at_leaving[0] or each.tranche.revaluation.is_statutory)
        and (ages := starts.get(each.tranche)) is not None
    ]
    if not chosen:
        return {}
    workings = _Workings(book, specimen.name, [each for each, _, _ in chosen])
    return {
        each.rises.tranche: workings.tranche(column, each, amount, day_at_age(each.born, ages))
        for column, (each, amount, ages) in enumerate(chosen, _FIRST_COLUMN)
    }


class _Workings:
    def __init__(self, book: Book, name: str, tranches: list[Deferment]) -> None:
        first = tranches[0]
        born, left = (formats.long_date(each[0].item()) for each in (first.born, first.left))
        about = (
            f"Born on {born}, and left on {left}. Statutory revaluation counts complete years, and its cap is on them"
            " all together. A GMP counts tax years, but not that of GMP age. The yearly rates below are as published,"
            " and then as assumed. The counts of years are the program's, and fix which rates each formula takes."
        )
        self._sheet = sheet = Sheet(book, book.numbered("Revaluation"), f"Revaluation: {name}", about)
        sheet.headings(FIRST_ROW, ["Tranche", "", "", *(each.rises.tranche.name for each in tranches)], words=3)

        def ruled(row: int, label: str) -> None:
            sheet.label(row, 1, label, across=3)
            for column in range(_FIRST_COLUMN, _FIRST_COLUMN + len(tranches)):
                sheet.put(row, column, "")

        supplied = f"Pension {'at leaving' if first.at_leaving[0] else 'as supplied'} (£ a year)"
        for row, label in enumerate((supplied, "Cap or fixed rate", "Pension today (£ a year)"), FIRST_ROW + 1):
            ruled(row, label)
        stages = _STAGES[: 2 + any(each.rises.tranche.revaluation.is_gmp for each in tranches)]
        for place, stage in enumerate(stages):
            top = _STAGES_ROW + place * _STAGE_ROWS
            sheet.label(top, 1, stage, styles.SECTION, across=3)
            for row, (label, _) in enumerate(_STEPS.values(), top + 1):
                ruled(row, label)
        self._table = Columns(sheet, _STAGES_ROW + len(stages) * _STAGE_ROWS + 1)
        self._years = int(tax_year(first.left)[0]) - 1 + np.arange(_YEARS_SHOWN)
        self._table.add("Year", self._years.tolist(), WHOLE)
        self._levels: dict[ByYear, list[Formula]] = {}

    def tranche(self, column: int, held: Deferment, amount: float, retires: Dates) -> Revalued:
        sheet, rule = self._sheet, held.rises.tranche.revaluation
        supplied = sheet.put(FIRST_ROW + 1, column, amount, MONEY)
        rate = sheet.put(FIRST_ROW + 2, column, _rate(held), PERCENT) if rule.index != "gmp-section-148" else None
        dates = (held.today, retires, held.gmp.due)[: 2 + rule.is_gmp]
        so_far, *later = (self._factor(stage, column, held, rate, to) for stage, to in enumerate(dates))
        to_date = so_far if held.at_leaving[0] else None
        return Revalued(
            sheet.put(FIRST_ROW + 3, column, supplied * to_date if to_date else supplied, MONEY),
            to_date,
            later[0] / so_far,
            later[1] / so_far if rule.is_gmp else None,
            rate if rule.index == "gmp-fixed" else None,
        )

    def _factor(self, stage: int, column: int, held: Deferment, rate: Formula | None, to: Dates) -> Formula:
        def put(step: str, term: Term) -> Formula:
            row = _STAGES_ROW + stage * _STAGE_ROWS + 1 + list(_STEPS).index(step)
            return self._sheet.put(row, column, term, _STEPS[step][1])

        rises, gmp, rule = held.rises, held.gmp, held.rises.tranche.revaluation
        count = int((gmp.revaluations(to) if rule.is_gmp else anniversaries(held.left, to))[0])
        count *= rule.index != "statutory" or bool(held.left[0] >= FIRST_LEAVERS)
        years = put("years", count)
        limits = [put("compounded", (1 + rate) ** years)] if rate else []
        if rule.index == "statutory":
            first = int(year_of(day_numbers(to))[0]) - count
            orders = put("orders", self._growth("September's inflation", rises.september, first, count))
            return put("factor", MAX(1, MIN(orders, *limits)))
        if rule.index in ("gmp-section-148", "gmp-limited"):
            first = int(gmp.year_left[0]) + 1
            limits.append(put("orders", self._growth("Section 148 order", rises.orders, first, count)))
        factor = MIN(*limits) if len(limits) > 1 else limits[0]
        if rule.is_gmp and to[0] > gmp.due[0]:
            first, late = int(tax_year(gmp.due)[0]) + 1, int(anniversaries(gmp.due, to)[0])
            risen = put("rises", self._growth(f"{rises.tranche.name}: increase", rises.late_increases, first, late))
            factor = factor * risen * (1 + put("weeks", int(gmp.weeks_late(to)[0])) / 700)
        return put("factor", factor)

    def _growth(self, heading: str, by_year: ByYear, first: int, count: int) -> Formula:
        if by_year not in self._levels:
            rates = self._table.add(heading, by_year.rate(self._years).tolist(), PERCENT)
            self._levels[by_year] = self._table.running(
                "Index before that rise", 1.0, lambda last, place: last * (1 + rates[place - 1]), len(rates)
            )
        levels, start = self._levels[by_year], first - int(self._years[0])
        return levels[start + count] / levels[start]


def _rate(held: Deferment) -> float:
    rule = held.rises.tranche.revaluation
    match rule.index:
        case "statutory":
            return HIGHER_CAP if rule.cap is None else rule.cap
        case "gmp-fixed":
            return float(np.ravel(held.rises.own_growth(held.left))[0])
        case "gmp-limited":
            return LIMITED_RATE
    return held.rises.growth.rates[0]
