"""The program's expected payments, by status and tranche: as they fall due, and added up by year."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.progress import checkpoint
from calc.valuation.discounting import add_by_year
from calc.valuation.pensions import timing_of
from calc.valuation.timing import TIMINGS, Timing
from models.engine.valuation.liabilities import Valuation
from models.exports.review.formula import SUM, SUMPRODUCT, Formula, constant
from models.exports.review.money import Money
from models.exports.review.sheets import FINE, FIRST_ROW, POUNDS, WHOLE, Book, Columns, Sheet, span

# Every timing pays on a half month, from the start of a year to its end.
_HALF_MONTHS = 24
METHOD_B = ("GMP equalisation", "Extra by method B")


@dataclass(frozen=True, eq=False)
class Flow:
    """Amounts by year and half month. `adjusted` ones allow for a separate rate before retirement."""

    subject: str
    name: str
    paid: Floats
    adjusted: Floats | None = None


def flows_of(valuation: Valuation) -> list[Flow]:
    timing, flows = TIMINGS[valuation.basis.timing], []
    for status, members in valuation.by_status().items():
        for name, own in members.split(lambda part: part.tranche.name).items():
            paid = _by_date((part.payments(terms) for part, terms in own.parts), timing)
            adjusted = _by_date((part.payments(own.for_discounting(part, terms)) for part, terms in own.parts), timing)
            if paid.any():
                flows.append(Flow(status, name, paid, None if np.array_equal(paid, adjusted) else adjusted))
    extra = _by_date(replace(valuation, whole=False).equalisation_payments, timing)
    return [*flows, Flow(*METHOD_B, extra)] if extra.any() else flows


def _by_date(parts: Iterable[Mapping[str, Floats]], timing: Timing) -> Floats:
    dated = [np.zeros((0, _HALF_MONTHS + 1))]
    for part in parts:
        for benefit, paid in part.items():
            dated.append(np.zeros((len(paid), _HALF_MONTHS + 1)))
            dated[-1][:, np.rint(timing_of(benefit, timing).times * _HALF_MONTHS).astype(int)] = paid
    return add_by_year(dated)


def present_values(book: Book, flows: Sequence[Flow], money: Money) -> list[Formula]:
    """Writes both sheets, and gives each flow's value."""
    if not flows:
        return []
    years, dates = np.nonzero(add_by_year([np.abs(flow.paid) for flow in flows]))
    about = (
        "The program's expected payments in pounds, on each date that any falls due. Lump sums are in their own month,"
        " and those on death at mid-year. They are before any loading for GMP equalisation or expenses."
    )
    if any(flow.adjusted is not None for flow in flows):
        about += (
            " An adjusted column is the one that is discounted. Each payment in it is multiplied by growth at the"
            " discount rate, over growth at the rate before retirement, until that benefit starts."
        )
    table = Columns(Sheet(book, "Payments", "Payments by date", about), FIRST_ROW)
    table.add("Year k", years.tolist(), WHOLE)
    through = table.add("Time within the year", (dates / _HALF_MONTHS).tolist(), "0.0000")
    discounts = table.add("Discount factor", map(money.discount, years.tolist(), through), FINE)

    def column(heading: str, amounts: Floats) -> list[Formula]:
        own = years < len(amounts)
        return table.add(heading, np.trim_zeros(amounts[years[own], dates[own]], "b").tolist(), POUNDS)

    values, paid = [], []
    for flow in flows:
        checkpoint()
        heading = f"{flow.subject[0].upper()}{flow.subject[1:]}: {flow.name}"
        paid.append((heading, cells := column(heading, flow.paid)))
        if flow.adjusted is not None:
            cells = column(f"{heading}, adjusted", flow.adjusted)
        values.append(SUMPRODUCT(span(cells), span(discounts[: len(cells)])))
    _by_year(book, np.searchsorted(years, np.arange(years[-1] + 2)).tolist(), paid)
    return values


def _by_year(book: Book, starts: list[int], paid: list[tuple[str, list[Formula]]]) -> None:
    """`starts` has the place of each year's first payment, and then that after the last."""
    about = "The Payments sheet added up by year, in pounds and not discounted. Year 0 starts on the valuation date."
    sheet = Sheet(book, "Cash flows", "Cash flows by status and tranche", about)
    totals, table, years = Columns(sheet, FIRST_ROW), Columns(sheet, FIRST_ROW, first=3), range(len(starts) - 1)
    columns = []
    for heading, cells in paid:
        due = (cells[starts[k] : starts[k + 1]] for k in years)
        columns.append(table.add(heading, (SUM(span(each)) if each else constant(0) for each in due), POUNDS))
    totals.add("Year k", years, WHOLE)
    totals.add("Total", (SUM(span(row)) for row in zip(*columns, strict=True)), POUNDS)
