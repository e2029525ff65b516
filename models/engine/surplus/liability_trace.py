"""The liability traced from the last valuation to this one, member by member, on the last basis."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.dates import calendar_time
from calc.valuation.indices import Index
from calc.valuation.lives import Terms
from calc.valuation.outlook import Outlook
from calc.valuation.period import Period
from calc.valuation.timing import TIMINGS
from calc.valuation.tracing import Costs
from models.engine.members.ages import ages_on
from models.engine.members.ill_health import presumed_ill_health
from models.engine.surplus.member_movements import Fate, Fates, fates_of
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.parts import Part
from models.scheme.basis import Basis
from models.scheme.economy import discount_of, inflation_of, path_of
from models.scheme.job import Job
from models.scheme.library import Library
from models.scheme.members import ACTIVE, DEPENDANT, PENSIONER, Members
from models.scheme.schedule import Schedule
from models.scheme.scheme import Scheme
from models.scheme.spouses import chance_married, spouse_fractions

# The line that takes any difference between a member's cost as traced and as the new data have it.
_LINE_OF = {
    Fate.UNCHANGED: "amounts",
    Fate.IN_SERVICE: "salaries",
    Fate.WITHDREW: "withdrawals",
    Fate.RETIRED: "retirements",
    Fate.EXITED: "transfers",
    Fate.JOINED: "accrual",
    Fate.WIDOWED: "new_spouses",
    Fate.UNEXPLAINED: "members",
}
_LONGEST_TERM = 130


@dataclass(frozen=True, eq=False)
class Movements:
    """`gains` are by cause, at this valuation's date. Three are not causes, and so are left untraced: "amounts",
    "members" and "approximation".

    `paid` is the benefits that the data imply, and `extra_interest` what a rate before retirement adds to the
    liability. `commutable` is the cash that all new pensions would give, and `commutable_cost` what they cost.
    """

    period: Period
    opening: Valuation
    closing: Valuation
    gains: dict[str, float]
    paid: float
    extra_interest: float
    fates: Fates
    commutable: float
    commutable_cost: float


@cached(4)
def movements(job: Job, before: Members, now: Members, library: Library, actual: Basis) -> Movements:
    """`job` has just the last basis. `actual` is that with the increases that were really given."""
    assert job.previous is not None
    basis, opened, closed = job.headline, job.previous.date, job.scheme.valuation_date
    then = Scheme(job.changed(previous=None, scheme=job.scheme.changed(valuation_date=opened)), before, library)
    fates = fates_of(before, opened, now, closed)
    period = Period(fates.span, calendar_time(closed), discount_of(basis), TIMINGS[basis.timing])
    opening, closing = value(then, basis), value(Scheme(job, now, library), _rolled_forward(basis, period))
    fates = _with_late_retirements(fates, opening)
    benefits = job.benefits_of(basis)
    married = chance_married(now, basis.married, ages_on(now, closed), benefits.married_column)[fates.places]
    shares = married * spouse_fractions(before, benefits.tranches, basis.spouse_fraction)
    next_year = value(then, basis, next_year=True)
    earning = {_key(part): part for part, _ in next_year.parts}
    really = {_key(part): terms for part, terms in value(then, actual).parts}

    sums: dict[str, float] = defaultdict(float)
    for part, terms in opening.parts:
        if not part.is_fund:
            accruing, drift = _accruing(part, earning.get(_key(part)), basis, terms)
            in_service = part.counts and part.status == ACTIVE
            cover = np.nan_to_num(before.numbers("salary"))[part.positions] * benefits.death_in_service * in_service
            outlook = Outlook(part.lives, opening.for_discounting(part, terms), period)
            assumed, given = (Costs(outlook, paths, accruing, drift, cover) for paths in (terms, really[_key(part)]))
            _trace(sums, part, assumed, given, fates, shares)

    carry = float(period.carry(0.0))
    funds_then, funds_earned, funds_now = (each.only(_is_fund).benefits for each in (opening, next_year, closing))
    sums["approximation"] += (opening.benefits - funds_then) * carry
    sums["accrual"] -= funds_earned * period.span * carry
    sums["funds"] = (funds_then + funds_earned * period.span) * carry - funds_now
    _charge_closing(sums, closing.only(lambda part: not part.is_fund), fates, period, actual, job, now)
    paid, extra, commutable, cost = (sums.pop(key, 0.0) for key in ("paid", "extra", "commutable", "commutable_cost"))
    return Movements(period, opening, closing, dict(sums), paid, extra, fates, commutable, cost)


def _is_fund(part: Part) -> bool:
    return part.is_fund


def _key(part: Part) -> tuple[object, ...]:
    return part.group.name, part.status, part.sex, part.design, part.tranche.name, part.is_fund


def _rolled_forward(basis: Basis, period: Period) -> Basis:
    """Its curves as they were expected to stand at the end of the period."""
    terms = np.arange(1.0, _LONGEST_TERM)

    def spot(path: Index | None) -> Schedule:
        assert path is not None
        return Schedule(
            tuple(zip(terms.tolist(), (period.rest_of(path).at(terms) ** (1 / terms) - 1).tolist(), strict=True))
        )

    curves = {
        f"{key}_curve": spot(inflation_of(basis, key)) for key in ("rpi", "cpi") if getattr(basis, f"{key}_curve")
    }
    yields = {"yield_curve": spot(discount_of(basis)), "curve_margin": 0.0} if basis.yield_curve else {}
    return basis.model_copy(update=curves | yields)


def _accruing(part: Part, next_year: Part | None, basis: Basis, terms: Terms) -> tuple[Floats | float, float]:
    """A whole year's accrual, and how that drifts from the growth of what has accrued."""
    if next_year is None:
        return 0.0, 1.0
    worked = np.clip(part.lives.wait_months / 12, 1 / 12, 1)
    follows_pay = part.design is None or part.design.design != "career-average"
    drift = 1.0 if follows_pay else (1 + basis.salary_growth) / float(Index.of(terms.growth).at(1.0))
    return next_year.lives.pension / worked, drift


def _trace(sums: dict[str, float], part: Part, assumed: Costs, given: Costs, fates: Fates, shares: Floats) -> None:
    """From what the last valuation held, a cause at a time, to the cost of each member as traced."""
    outlook, span = assumed.outlook, fates.span
    fate, ended = fates.before[part.positions], fates.ended[part.positions]
    died = fate == Fate.DIED
    held = Costs(outlook, outlook.terms).expected
    accrued = held if outlook.terms is assumed.paths else Costs(outlook, assumed.paths).expected
    sums["approximation"] -= held
    sums["extra"] += accrued - held
    sums["accrual"] += accrued - assumed.expected

    deaths, (withdrawals, ill_health) = assumed.released_by_deaths, given.released_by_exits
    as_assumed, as_given = (np.where(died, each.dying(ended), each.surviving) for each in (assumed, given))
    sums["mortality"] += (assumed.surviving - as_assumed).sum() - deaths
    sums["withdrawals"] -= withdrawals
    sums["retirements"] -= ill_health
    left = fates.left[fates.places[part.positions]]
    if given.paths.service is not None and (withdrew := (fate == Fate.RETIRED) & ~np.isnan(left)).any():
        released = given.released_by_leaving(np.nan_to_num(left))[withdrew].sum()
        sums["withdrawals"] += released
        sums["retirements"] -= released
    sums["salaries"] += withdrawals + ill_health - sum(assumed.released_by_exits)
    sums["salaries" if part.status == ACTIVE else "increases"] += (as_assumed - as_given).sum()

    stays = ~np.isin(fate, (Fate.DIED, Fate.EXITED, Fate.UNEXPLAINED))
    reset = (
        given.reset(shares[part.positions] * (part.tranche.ends_at_age is None)) * stays * (part.status != DEPENDANT)
    )
    sums["married"] -= reset.sum()
    sums["new_spouses"] += given.spouse_if_dying(ended)[died].sum()
    sums["retirements"] += given.cash_until(ended)[died].sum()
    in_payment = given.pensions_until(np.where(fate == Fate.EXITED, ended, span)) * (part.status >= PENSIONER)
    sums["paid"] += np.where(died, given.paid_if_dying(ended), in_payment).sum()

    for each, line in _LINE_OF.items():
        sums[line] += (as_given + reset - in_payment)[fate == each].sum()


def _with_late_retirements(fates: Fates, opening: Valuation) -> Fates:
    """Those who were assumed to draw a pension by now, and haven't, belong with the retirements."""
    before, now = fates.before.copy(), fates.now.copy()
    for part, _ in opening.parts:
        due = part.positions[(part.status < PENSIONER) & (part.lives.wait_months < round(12 * fates.span))]
        late = due[np.isin(before[due], (Fate.UNCHANGED, Fate.IN_SERVICE))]
        before[late] = now[fates.places[late]] = Fate.RETIRED
    return replace(fates, before=before, now=now)


def _charge_closing(
    sums: dict[str, float], closing: Valuation, fates: Fates, period: Period, actual: Basis, job: Job, now: Members
) -> None:
    """Set against each line what its members are now valued at, and what any new pension has paid."""
    factors, count = job.benefits_of(closing.basis).commutation_factors, len(fates.now)
    healthy = ~presumed_ill_health(now)  # the valuation assumes no cash on ill-health retirement
    for part, terms in closing.parts:
        own, lives = Valuation(closing.basis, ((part, terms),)), part.lives
        fate, started = fates.now[part.positions], fates.started[part.positions]
        increase = path_of(part.tranche.increase, actual, actual.increase)
        is_new = np.isin(fate, (Fate.RETIRED, Fate.WIDOWED, Fate.JOINED)) & (part.status >= PENSIONER)
        pension = lives.pension / increase.at(period.span) * is_new
        paid = pension * period.paid(increase, started, period.span)
        sums["paid"] += paid.sum()
        cost = own.member_values(count)[part.positions] + paid
        for each, line in _LINE_OF.items():
            sums[line] -= cost[fate == each].sum()
        if factors and part.status == PENSIONER and part.tranche.commutable and part.tranche.ends_at_age is None:
            chosen = is_new & healthy[part.positions]
            cash = pension * increase.at(started) * factors.between(lives.age - period.span + started)
            sums["commutable"] += cash[chosen].sum()
            pensions = np.nan_to_num(own.member_values(count, "own"))[part.positions] + paid
            sums["commutable_cost"] += pensions[chosen].sum()
