"""The low dependency funding level in the years ahead, and the figures that Fast Track tests."""

import math
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.valuation.indices import Index
from calc.valuation.journey import assets_by_year
from models.engine.valuation.liabilities import Valuation
from models.engine.valuation.recovery import Plan, plans
from models.engine.valuation.run_off import has_two_rates, run_off
from models.scheme.economy import discount_of
from models.scheme.scheme import Scheme


def plan_followed(scheme: Scheme) -> Plan | None:
    """The recovery plan's given contribution, or else its given term."""
    return next(reversed(plans(scheme, scheme.job.recovery)), None) if scheme.job.recovery else None


def plan_length(plan: Plan) -> float | None:
    """From the valuation date."""
    return plan.years and plan.paying.delay + plan.years


def _contributions(plan: Plan | None, earning: Index, years: int) -> tuple[Floats, Floats]:
    """What is paid in each year, and its value today at that return."""
    if plan is None:
        return np.zeros(years), np.zeros(years)
    paying = plan.paying
    amounts = paying.payments(plan.deficit, plan.contribution, years)[0]
    times = paying.delay + paying.timing.times_over(years).ravel()
    # What is paid on an anniversary belongs to the year that it ends, unless it is paid in advance.
    year = (times + (-1e-9 if paying.timing.position else 1e-9)).astype(int)
    paid, values = (np.bincount(year, each, years)[:years] for each in (amounts, amounts / earning.at(times)))
    return paid.astype(float), values.astype(float)


@dataclass(frozen=True, eq=False)
class Journey:
    """At each of the `times`. `paid` is since the one before."""

    times: Floats
    paid: Floats
    assets: Floats
    liabilities: Floats


def journey_of(valuation: Valuation, assets: float, earning: Index, plan: Plan | None, until: float) -> Journey:
    """At each anniversary and at `until`, which is read from a straight line. Expenses are paid with the benefits."""
    found, years = run_off(valuation), math.ceil(until)
    left = found.liabilities()
    with_expenses = valuation.liability / left[0]
    outgo = replace(found, discount=earning).yearly_values() * with_expenses
    paid, values = _contributions(plan, earning, years)
    whole = np.arange(years + 1.0)
    times = np.minimum(whole, until)
    held = assets_by_year(assets, earning, (values, -outgo), years)
    owed = np.pad(left * with_expenses, (0, years))[: years + 1]
    so_far = np.interp(times, whole, np.append(0, paid.cumsum()))
    return Journey(times, np.diff(so_far, prepend=np.nan), np.interp(times, whole, held), np.interp(times, whole, owed))


def margin_over_gilts(valuation: Valuation, gilt_yield: float | None) -> float | None:
    """Between level rates that give the same values. Without a `gilt_yield`, gilts are the basis's own curve."""
    basis, found = valuation.basis, run_off(valuation)

    def level(discount: Index) -> float:
        at = replace(found, discount=discount)
        rates = discount.rates
        return (rates if len(rates) == 1 else at.at_one_rate(at.yearly_values().sum(), rates[0]).discount.rates)[0]

    if gilt_yield is not None:
        return level(found.discount) - gilt_yield
    if not basis.yield_curve:
        return None
    if not has_two_rates(valuation):
        return basis.curve_margin
    return level(found.discount) - level(discount_of(basis.changed(curve_margin=0)))
