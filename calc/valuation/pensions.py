"""Expected payments to members and their spouses, and the value of each member's share."""

from collections.abc import Iterator

import numpy as np

from calc.arrays import Floats
from calc.progress import checkpoint
from calc.valuation.benefits import BENEFITS
from calc.valuation.chances import all_years
from calc.valuation.discounting import discount_factors
from calc.valuation.indices import Rate
from calc.valuation.lives import Lives, Terms
from calc.valuation.model_points import model_points
from calc.valuation.projection import Payments, payments_of
from calc.valuation.timing import TIMINGS, Timing

LUMP_SUMS = tuple(key for key, benefit in BENEFITS.items() if benefit.shape.is_lump_sum)


def timing_of(benefit: str, pensions: Timing) -> Timing:
    """Lump sums are paid in their own month, however pensions are paid."""
    return TIMINGS["monthly-advance"] if BENEFITS[benefit].shape.is_lump_sum else pensions


def expected_payments(lives: Lives, terms: Terms) -> dict[str, Floats]:
    """The total expected to be paid for each benefit that the lives have, by projection year and period."""
    model = model_points(lives, terms.time)
    if (amounts := lives.gathered.get(terms.time)) is None:
        amounts = lives.gathered[terms.time] = {benefit: model.gather(held) for benefit, held in lives.amounts.items()}
    years = all_years(model.points, terms)
    totals: dict[str, Floats] = {}
    for batch, benefit, unit in _benefits(lives, terms):
        paid = unit.payments(amounts[benefit][batch])
        if benefit not in totals:
            totals[benefit] = np.zeros((years, paid.shape[1]))
        totals[benefit][: len(paid)] += paid
    return totals


def member_values(lives: Lives, terms: Terms, discount: Rate) -> dict[str, Floats]:
    """Each life's liability for each benefit."""
    model = model_points(lives, terms.time)
    values: dict[str, Floats] = {}
    for batch, benefit, unit in _benefits(lives, terms):
        discounts = discount_factors(discount, unit.years, timing_of(benefit, terms.timing))
        values.setdefault(benefit, np.zeros(len(model.points.age)))[batch] += unit.values(discounts)
    return {benefit: lives.amounts[benefit] * model.spread(held) for benefit, held in values.items()}


def _benefits(lives: Lives, terms: Terms) -> Iterator[tuple[slice, str, Payments]]:
    for batch, points in model_points(lives, terms.time).batches:
        checkpoint()
        for benefit, unit in payments_of(points, terms, lives.amounts):
            yield batch, benefit, unit
