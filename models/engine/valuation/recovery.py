"""The recovery plan's payments, and their dates."""

import calendar
import math
from dataclasses import dataclass
from datetime import date, timedelta

from calc.valuation.run_off import Contributions
from calc.valuation.timing import TIMINGS
from models.engine.valuation.liabilities import value
from models.engine.valuation.run_off import run_off
from models.scheme.basis import Basis
from models.scheme.job import Job
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme
from models.scheme.sections.recovery import Recovery

DAY = timedelta(days=1)
MOST_YEARS = 50


def months_after(day: date, months: int) -> date:
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def years_from(first: date, day: date) -> float:
    """From the start of one day to the start of another, with each month a twelfth of a year."""
    months = 12 * (day.year - first.year) + day.month - first.month
    months -= months_after(first, months) > day
    since, until = months_after(first, months), months_after(first, months + 1)
    return (months + (day - since) / (until - since)) / 12


@dataclass(frozen=True)
class Instalment:
    """`value` is at the valuation date."""

    due: date
    amount: float
    value: float


@dataclass(frozen=True)
class Plan:
    """`given` is "years" or "contribution". `years` run from `start`, and are None if it never clears the deficit."""

    given: str
    deficit: float
    paying: Contributions
    start: date
    contribution: float
    years: float | None

    @property
    def end(self) -> date | None:
        return None if self.years is None else months_after(self.start, round(12 * self.years)) - DAY

    def instalments(self) -> list[Instalment]:
        """For fifty years at most."""
        years = min(math.ceil(self.years or MOST_YEARS), MOST_YEARS)
        amounts, values = (each.tolist() for each in self.paying.payments(self.deficit, self.contribution, years))
        return [Instalment(self._due(place), paid, values[place]) for place, paid in enumerate(amounts) if paid]

    def _due(self, place: int) -> date:
        timing = self.paying.timing
        first, following = (months_after(self.start, each * 12 // timing.per_year) for each in (place, place + 1))
        return first + (following - DAY - first) * timing.position


def funding_basis(job: Job) -> Basis:
    """The one that [recovery] names, or else the headline, so that a job without roles keeps its figures.

    A job with a schedule of contributions, or that gives any role, takes the technical provisions.
    """
    named = job.recovery and job.recovery.basis
    if named or not (job.contributions or any(basis.role for basis in job.bases)):
        return job.basis(named or None)
    return job.basis_for(Role.TECHNICAL_PROVISIONS) or job.headline


def plans(scheme: Scheme, asked: Recovery) -> list[Plan]:
    """For the term and then for the contribution, whichever are given. There are none without a deficit."""
    details, valuation = scheme.job.scheme, value(scheme, funding_basis(scheme.job))
    if details.assets is None or not valuation.benefits or (deficit := valuation.liability - details.assets) <= 0:
        return []
    first = details.valuation_date + DAY
    start, found = asked.start or first, []
    paying = Contributions(run_off(valuation).discount, TIMINGS[asked.timing], asked.growth, years_from(first, start))
    if asked.years:
        found.append(Plan("years", deficit, paying, start, paying.needed(deficit, asked.years), asked.years))
    if (given := asked.contribution) is not None:
        found.append(Plan("contribution", deficit, paying, start, given, paying.years_taken(deficit, given)))
    return found
