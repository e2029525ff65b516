"""The liability traced from the last valuation to this one, member by member, on the last basis."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.dates import calendar_time
from calc.surplus.experience import Experience, Opening, yearly_accrual
from calc.surplus.movements import MemberMovements, Movement
from calc.surplus.period import Period
from calc.valuation.indices import Index
from calc.valuation.lives import Terms
from calc.valuation.timing import TIMINGS
from models.engine.members.ages import ages_on
from models.engine.members.ill_health import presumed_ill_health
from models.engine.members.marrying import known_status
from models.engine.surplus.calendars import calendars, for_new_pensions, needs_calendar, rising_by
from models.engine.surplus.hindsight import Hindsight, with_hindsight
from models.engine.surplus.member_movements import member_movements
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.parts import Part
from models.engine.valuation.rises import rises_of
from models.scheme.basis import Basis
from models.scheme.economy import discount_of, inflation_of
from models.scheme.job import Job
from models.scheme.library import Library
from models.scheme.members import ACTIVE, DEPENDANT, PENSIONER, Members
from models.scheme.schedule import Schedule
from models.scheme.scheme import Scheme
from models.scheme.spouses import chance_married, spouse_fractions

_LONGEST_TERM = 130


@dataclass(frozen=True, eq=False)
class LiabilityTrace:
    """`gains` are by cause, at this valuation's date. Three are not causes, and so are left untraced: "amounts",
    "members" and "approximation". The other amounts are as in Experience. `retired` counts new pensioners.
    """

    period: Period
    opening: Valuation
    closing: Valuation
    gains: dict[str, float]
    paid: float
    extra_interest: float
    fates: MemberMovements
    commutable: float
    commutable_cost: float
    separate_cash: float = 0.0
    retired: int = 0


@cached(4)
def trace_liability(
    job: Job, before: Members, now: Members, library: Library, actual: Basis, given: frozenset[str] = frozenset()
) -> LiabilityTrace:
    """`job` has just the last basis. `actual` is that with the rates that came about, whose keys are `given`."""
    assert job.previous is not None
    basis, opened, closed = job.headline, job.previous.date, job.scheme.valuation_date
    basis, actual = basis.seen_from(opened), actual.seen_from(opened)
    then = Scheme(job.changed(previous=None, scheme=job.scheme.changed(valuation_date=opened)), before, library)
    moved = member_movements(before, opened, now, closed)
    period = Period(moved.span, calendar_time(closed), discount_of(basis), TIMINGS[basis.timing])
    opening, closing = value(then, basis), value(Scheme(job, now, library), _rolled_forward(basis, period))
    for part, _ in opening.only(lambda part: part.status < PENSIONER).parts:
        moved = moved.with_late_retirements(part.positions, part.lives.wait_months)
    benefits = job.benefits_of(basis)
    married = chance_married(now, basis.married, ages_on(now, closed), benefits.married_column)[moved.places]
    if basis.married_at != "valuation":  # only a known status is set afresh
        married = known_status(now, benefits.married_column)[moved.places]
    shares = married * spouse_fractions(before, benefits.tranches, basis.spouse_fraction, basis.past_commutation)
    next_year = value(then, basis, next_year=True)
    earning = {_key(part): part for part, _ in next_year.parts}
    rises_now = rises_of(job, closing.basis)
    hindsight = with_hindsight(then.job, rises_now, actual, given, period)
    really = {_key(each[0]): each for each in value(then, actual, earned_on=basis, rises=hindsight).parts}
    known = {each.tranche for each in rises_now if each.known_next is not None}
    has_pension = (moved.places >= 0) & (now.as_at(closed).status[moved.places] == PENSIONER)

    by_tranche = {both[0].tranche: both for both in zip(rises_of(then.job, basis), hindsight, strict=True)}
    found, salaries = Experience(period, moved), np.nan_to_num(before.numbers("salary"))
    for part, terms in opening.parts:
        rows, is_active, for_life = part.positions, part.status == ACTIVE, part.tranche.ends_at_age is None
        accruing, drift = _accruing(part, earning.get(_key(part)), basis, terms)
        revalued, actual_terms = really[_key(part)]
        if not needs_calendar(period, rises_now[0]):
            dated = None
        elif part.is_fund:
            as_assumed, as_given = (
                rising_by(each.increase, hindsight[0], rises_now[0], period) for each in (terms, actual_terms)
            )
            dated = as_assumed, as_given
        else:
            dated = calendars(part, *by_tranche[part.tranche], period)
        held = Opening(
            rows,
            part.lives,
            valued=opening.for_discounting(part, terms),
            assumed=terms,
            actual=actual_terms,
            spouse_shares=None if part.status == DEPENDANT or part.is_fund else shares[rows] * for_life,
            is_active=is_active,
            in_payment=part.status >= PENSIONER,
            accruing=accruing,
            drift=drift,
            cover=salaries[rows] * benefits.death_in_service * (part.counts and is_active),
            revalued=revalued.lives,
            retired=has_pension[rows] & (part.status < PENSIONER),
            has_known_rise=part.status >= PENSIONER and part.tranche in known and not part.is_step_up,
            calendars=dated,
            is_fund=part.is_fund,
        )
        found.add_opening(held)
    found.add_totals(opening.benefits)
    _charge_closing(found, closing, hindsight, job, now)
    amounts = found.paid, found.extra_interest, moved, found.commutable, found.commutable_cost, found.separate_cash
    retired = int((has_pension & (moved.before == Movement.RETIRED)).sum())
    return LiabilityTrace(period, opening, closing, dict(found.gains), *amounts, retired)


def _key(part: Part) -> tuple[object, ...]:
    kind = part.is_fund, part.is_step_up, part.is_level
    return part.group.name, part.status, part.sex, part.design, part.tranche.name, *kind


def _rolled_forward(basis: Basis, period: Period) -> Basis:
    """Its curves as they were expected to stand at the end of the period."""
    terms = np.arange(1.0, _LONGEST_TERM)

    def spot(path: Index | None) -> Schedule:
        assert path is not None
        return Schedule(tuple(zip(terms.tolist(), period.rest_of(path).spot(terms).tolist(), strict=True)))

    varies = {"rpi": basis.rpi_curve, "cpi": basis.cpi_curve or basis.has_wedge}
    curves = {f"{key}_curve": spot(inflation_of(basis, key)) for key in varies if varies[key]}
    yields = {"yield_curve": spot(discount_of(basis)), "curve_margin": 0.0} if basis.yield_curve else {}
    return basis.model_copy(update=curves | yields)


def _accruing(part: Part, next_year: Part | None, basis: Basis, terms: Terms) -> tuple[Floats | float, float]:
    """A whole year's accrual, and how that drifts from the growth of what has accrued."""
    if next_year is None or part.is_step_up:
        return 0.0, 1.0
    design = part.design
    if part.is_fund and design and design.future_contributions and design.annuity_factor and not basis.actives_leave:
        return 0.0, 1.0  # the liability already has what they will buy
    follows_pay = design is None or not (part.is_fund or design.design == "career-average")
    drift = 1.0 if follows_pay else (1 + basis.salary_growth) / float(Index.of(terms.growth).at(1.0))
    return yearly_accrual(next_year.lives.pension, part.lives.wait_months), drift


def _charge_closing(
    found: Experience, closing: Valuation, rises: tuple[Hindsight, ...], job: Job, now: Members
) -> None:
    factors = job.benefits_of(closing.basis).commutation_factors
    healthy = ~presumed_ill_health(now)  # the valuation assumes no cash on ill-health retirement
    by_tranche, period = {each.tranche: each for each in rises}, found.period
    for part, terms in closing.parts:
        own, rows, tranche = Valuation(closing.basis, ((part, terms),)), part.positions, part.tranche
        values = own.member_values(len(now))[rows]
        if part.is_fund:
            found.add_closing(rows, part.lives, values, Index.of(0.0), in_payment=False, is_fund=True)
            continue
        known, is_paid = by_tranche[tranche], part.status >= PENSIONER and not part.is_step_up
        increase = Index.of(0.0) if part.is_level else known.increase
        calendar = for_new_pensions(part, known, known.now, period) if needs_calendar(period, known) else None
        found.add_closing(rows, part.lives, values, increase, in_payment=is_paid, calendar=calendar)
        if factors and is_paid and part.status == PENSIONER and tranche.commutable and tranche.ends_at_age is None:
            pensions = np.nan_to_num(own.member_values(len(now), "own"))[rows]
            found.add_commutable(rows, part.lives, pensions, increase, factors.between, healthy[rows], calendar)
