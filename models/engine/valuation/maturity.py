"""The duration as it falls, on the economic assumptions of 31 March 2023 where the job has them, and its dates."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from calc.arrays import Floats
from calc.valuation.indices import Index
from calc.valuation.journey import date_after, end_of_year_holding, spot_rates_later, years_between
from calc.valuation.run_off import RunOff, first_fall_to
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.run_off import run_off
from models.scheme.basis import CURVE_KEYS, Basis
from models.scheme.job import Job
from models.scheme.role_names import Role
from models.scheme.schedule import Schedule
from models.scheme.scheme import Scheme
from models.scheme.sections.funding_code import ECONOMY_DATE, FundingCode, March2023
from models.scheme.sections.recovery import Recovery

_TERMS = np.arange(1.0, 151)
# What would otherwise override a rate of 2023.
_CLEARED: dict[str, dict[str, Any]] = {
    "discount": {"yield_curve": Schedule(), "curve_margin": 0.0},
    "rpi": {"rpi_curve": Schedule()},
    "cpi": {"cpi_curve": Schedule(), "cpi_wedge": None},
    "cpi_wedge": {"cpi_curve": Schedule()},
}


@dataclass(frozen=True, eq=False)
class Maturity:
    """`years` and `reached` are None if the duration never falls to the `target`. `latest` limits the relevant date."""

    valuation: Valuation
    run_off: RunOff
    durations: Floats
    target: float
    years: float | None
    reached: date | None
    latest: date | None
    relevant_date: date | None
    years_to_relevant_date: float | None
    is_on_2023: bool
    is_low_dependency: bool

    @property
    def is_the_codes(self) -> bool:
        return self.is_on_2023 and self.is_low_dependency

    def duration_after(self, years: Floats | float) -> Any:
        return np.interp(years, np.arange(len(self.durations)), self.durations)


def maturity_basis(job: Job) -> Basis:
    named = job.recovery and job.recovery.maturity_basis
    return job.basis(named) if named else job.basis_for(Role.LOW_DEPENDENCY) or job.headline


def maturity_of(scheme: Scheme) -> Maturity | None:
    """None where no benefits are to be paid."""
    job, on = scheme.job, scheme.job.scheme.valuation_date
    today, rates, asked = maturity_basis(job), job.march_2023 or March2023(), job.funding_code or FundingCode()
    valuation = value(scheme, as_in_2023(today, rates, on) if rates.has_discount else today, earned_on=today)
    if not valuation.benefits:
        return None
    found, target = run_off(valuation), (job.recovery or Recovery()).duration
    durations = found.durations()
    years = first_fall_to(durations, target)
    reached = None if years is None else date_after(on, years)
    latest = reached and (end_of_year_holding(reached, asked.year_end or on) if years else on)
    relevant = min(filter(None, (asked.relevant_date, latest)), default=None)
    relevant = relevant and max(relevant, on)
    dates = (reached, latest, relevant, years_between(on, relevant) if relevant else None)
    is_low_dependency = today.kind == "low-dependency" or job.role_of(today) == Role.LOW_DEPENDENCY
    return Maturity(valuation, found, durations, target, years, *dates, rates.has_discount, is_low_dependency)


def rates_in_use(rates: March2023) -> dict[str, Any]:
    unused = {"source", *rates.overridden()}
    return {key: held for key, held in rates if rates.is_given(key) and key not in unused}


def as_in_2023(basis: Basis, rates: March2023, on: date) -> Basis:
    """Each future year keeps the forward rate that a curve gave it in 2023, so the date of maturity doesn't drift."""
    given = rates_in_use(rates)
    changes = {key: held for rate in given for key, held in _CLEARED.get(rate, {}).items()} | given
    margin = given.get("curve_margin", basis.curve_margin if basis.yield_curve else 0.0)
    for key in given.keys() & CURVE_KEYS:
        index = Index.from_spot(given[key].places, given[key].values + margin * (key == "yield_curve"))
        later = spot_rates_later(index, years_between(ECONOMY_DATE, on), _TERMS)
        changes[key] = Schedule.of(dict(zip(_TERMS.tolist(), later.tolist(), strict=True)))
    return basis.model_copy(update=changes | {"curve_margin": 0.0})
