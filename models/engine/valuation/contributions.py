"""The schedule of contributions: what is due, and when."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from models.engine.valuation.future_service import future_service
from models.engine.valuation.recovery import (
    DAY,
    MOST_YEARS,
    Instalment,
    Plan,
    funding_basis,
    months_after,
    plans,
    years_from,
)
from models.scheme.scheme import Scheme
from models.scheme.sections.contributions import ContributionSchedule

SHORTEST_YEARS = 5


@dataclass(frozen=True)
class Due:
    """In pounds. `members` and `employer` are for future service, on the `pay`."""

    pay: float
    members: float
    employer: float
    expenses: float
    recovery: float

    @property
    def total(self) -> float:
        return self.members + self.employer + self.expenses + self.recovery


@dataclass(frozen=True)
class Period:
    """Both days are included. `payroll` and `expenses` are yearly amounts."""

    first: date
    last: date
    member_rate: float
    employer_rate: float
    payroll: float
    expenses: float


@dataclass(frozen=True)
class Schedule:
    """`cost` is the future-service rate of the `costed` members. The `instalments` are those that fall within it."""

    periods: tuple[Period, ...]
    cost: float | None
    costed: int
    payroll_growth: float
    plan: Plan | None
    instalments: tuple[Instalment, ...]

    def due(self, first: date, last: date) -> Due:
        """Both days are included. The recovery plan's instalments count when due, and the rest builds up daily."""
        origin, pay, members, employer, expenses = self.periods[0].first, 0.0, 0.0, 0.0, 0.0
        for each in self.periods:
            if (since := max(first, each.first)) <= (until := min(last, each.last)):
                years = years_from(origin, until + DAY) - years_from(origin, since)
                pay += years * each.payroll
                members += years * each.payroll * each.member_rate
                employer += years * each.payroll * each.employer_rate
                expenses += years * each.expenses
        recovery = sum((each.amount for each in self.instalments if first <= each.due <= last), 0.0)
        return Due(pay, members, employer, expenses, recovery)

    def years(self) -> list[tuple[date, date]]:
        """The first and last day of each year after the valuation date."""
        first, last = self.periods[0].first, self.periods[-1].last
        return [(one, other - DAY) for one, other in pairwise([*_anniversaries(first, last), last + DAY])]


def schedule_of(scheme: Scheme, asked: ContributionSchedule | None) -> Schedule:
    """With nothing `asked`, it has the recovery plan alone. Of two plans, it takes that with the given contribution."""
    job, basis = scheme.job, funding_basis(scheme.job)
    costs = future_service(scheme, basis).values() if asked else ()
    asked = asked or ContributionSchedule()
    pay = sum(each.pay for each in costs)
    cost = sum(each.accrual + each.cover for each in costs) / pay if pay else None
    payroll = pay if asked.payroll is None else asked.payroll
    growth = basis.salary_growth if asked.payroll_growth is None else asked.payroll_growth

    plan = next(reversed(plans(scheme, job.recovery)), None) if job.recovery else None
    instalments = plan.instalments() if plan else []
    first = job.scheme.valuation_date + DAY
    ends = [months_after(first, 12 * SHORTEST_YEARS) - DAY]
    ends += [months_after(each.date, 12) - DAY for each in asked.changes if each.date > ends[0]]
    if plan and instalments:
        ends.append(min(plan.end or date.max, months_after(plan.start, 12 * MOST_YEARS) - DAY))
    last = asked.end or max(ends)

    anniversaries = _anniversaries(first, last)
    breaks = {*anniversaries, *(each.date for each in asked.changes), last + DAY}
    breaks |= {day for day in (plan.start, plan.end and plan.end + DAY) if day and day <= last} if plan else set()
    changes = {each.date: each for each in asked.changes}
    periods, members, agreed = [], asked.member_rate, asked.employer_rate
    for day, following in pairwise(sorted(breaks)):
        if change := changes.get(day):
            members = members if change.member_rate is None else change.member_rate
            agreed = agreed if change.employer_rate is None else change.employer_rate
        year = sum(each <= day for each in anniversaries) - 1
        employer = max((cost or 0.0) - members, 0.0) if agreed is None else agreed
        amounts = payroll * (1 + growth) ** year, asked.expenses * (1 + asked.expenses_growth) ** year
        periods.append(Period(day, following - DAY, members, employer, *amounts))
    within, costed = (
        tuple(each for each in instalments if each.due <= last),
        sum(each.lives for each in costs if each.pay),
    )
    return Schedule(tuple(periods), cost, costed, growth, plan, within)


def _anniversaries(first: date, last: date) -> list[date]:
    days = (months_after(first, 12 * years) for years in range(last.year - first.year + 1))
    return [day for day in days if day <= last]
