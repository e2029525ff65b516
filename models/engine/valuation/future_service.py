"""The cost of the coming year's service."""

from dataclasses import dataclass, replace

import numpy as np

from calc.caching import cached
from calc.valuation.indices import Index
from calc.valuation.lives import Lives, wait_in_months
from calc.valuation.pensions import expected_payments
from models.engine.valuation.liabilities import Valuation, value
from models.scheme.basis import Basis
from models.scheme.economy import discount_of
from models.scheme.scheme import Scheme


@dataclass(frozen=True)
class Cost:
    """`pay` is today's, for as much of the year as comes before retirement. `cover` is the death-in-service sum's."""

    lives: int
    pay: float
    accrual: float
    cover: float


@cached(8)
def future_service(scheme: Scheme, basis: Basis) -> dict[str, Cost]:
    """By design."""
    if not (names := [design.name for design in scheme.job.benefits_of(basis).designs]):
        return {}
    by_design = value(scheme, basis, next_year=True).split(lambda part: part.design.name if part.design else "")
    return {name: _cost(scheme, by_design[name]) for name in names if name in by_design}


def _cost(scheme: Scheme, valuation: Valuation) -> Cost:
    basis, members = valuation.basis, scheme.members
    multiple = scheme.job.benefits_of(basis).death_in_service
    salaries = np.nan_to_num(members.numbers("salary"))
    retires = members.retirement_ages(basis.retirement_age)
    pay = claims = 0.0
    for part, terms in valuation.counted_parts:
        ages, salary = part.lives.age, salaries[part.positions]
        wait = wait_in_months(ages, basis.retire_at or retires[part.positions])
        pay += float(salary @ np.minimum(1, wait / 12))
        if multiple and salary.any():
            covered = Lives(ages, wait, salary, ages, 0 * ages, paid=0.0, death_lump=multiple)
            level = replace(terms, growth=0.0, service=terms.service and replace(terms.service, pay_scale=(0.0,)))
            claims += float(expected_payments(covered, level)["death_lump"][0].sum())
    before = basis.pre_retirement_discount
    discount = discount_of(basis) if before is None else Index.of(before)
    return Cost(valuation.lives, pay, valuation.benefits, claims / float(discount.at(0.5)))
