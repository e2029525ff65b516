"""Lives whose pensions are revalued by the calendar, and not at one rate from today.

A leaving date changes a member's amount, and not the shape of their projection, so members still share model points.
"""

from dataclasses import replace

import numpy as np

from calc.arrays import Floats, Ints
from calc.valuation.benefits import Shape
from calc.valuation.indices import Index
from calc.valuation.lives import Lives


def reaching(lives: Lives, by_retirement: Floats, growth: Index, own_growth: Floats | float = 0.0) -> Lives:
    """Benefits will have grown by `by_retirement` when they start. Before then they are run back at the two rates."""
    years = lives.wait_months / 12
    own_growth = np.where((years > 0) & (lives.pension > 0), own_growth, 0.0) if np.any(own_growth) else 0.0
    return replace(lives, uplift=by_retirement / (growth.at(years) * (1 + own_growth) ** years), own_growth=own_growth)


def in_payment_after(lives: Lives, months: Ints, growth: Index, increase: Index) -> Floats:
    """The member's own pension so many `months` from now, by when it has started."""
    years = lives.wait_months / 12
    at_start = lives.total(Shape.PENSION) * growth.at(years) * (1 + lives.own_growth) ** years
    return at_start * increase.at(months / 12) / increase.at(years)


def step_up(lives: Lives, among: Ints, months: Ints, rise: Floats) -> Lives:
    """A further pension, with its spouse's, that is `rise` when it starts in so many `months`."""
    ages, spouse_ages, shares = lives.age[among], lives.spouse_age[among], lives.spouse_share[among]
    married, sex = (np.broadcast_to(each, months.shape)[among] for each in (lives.married_months, lives.sex))
    return Lives(ages, months[among], np.maximum(rise[among], 0), spouse_ages, shares, married_months=married, sex=sex)


def capped_overall(prices: Index, cap: float, years: Floats) -> Floats:
    """Growth with `prices`, where the cap and the floor of nil are on the whole period."""
    return np.maximum(1, np.minimum(prices.at(years), (1 + cap) ** years))
