"""A scheme's members valued along each scenario's path, segment by segment."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.caching import Remembers, cached
from calc.dates import calendar_time
from calc.mortality.improvements import Improvement
from calc.mortality.rates import Mortality
from calc.mortality.scenarios import AGES, YEARS_AHEAD, carried_on, departure
from calc.progress import checkpoint
from calc.valuation import pensions
from calc.valuation.indices import Index
from calc.valuation.lives import Lives, Terms
from models.engine.trends.segments import LEVELS, Segmented, segmented
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.parts import Part
from models.scheme.economy import discount_of
from models.scheme.library import NO_IMPORTS
from models.scheme.members import SEXES, Members
from models.scheme.mortality.apci import apci_improvement
from models.scheme.mortality.improvement_models import ApciImprovement
from models.scheme.schedule import Schedule
from models.scheme.scheme import Scheme
from models.scheme.sections.scenarios import Scenario, Scenarios

CORE_YEAR = 2022
CORE = Scenario.read({"name": "Core"})


@dataclass(frozen=True)
class Path:
    """What one segment follows from `start`. Segments and scenarios with equal paths share their workings."""

    start: float
    core_rate: float
    kept: Schedule
    additions: tuple[Schedule, ...]
    by_age: Schedule
    cause_share: Schedule
    cause_change: Schedule


def settings_of(scheme: Scheme) -> Scenarios:
    return scheme.job.scenarios or Scenarios()


def path_for(scheme: Scheme, scenario: Scenario, segment: str) -> Path:
    return Path(
        calendar_time(scheme.job.scheme.valuation_date),
        settings_of(scheme).core_rate,
        scenario.core_kept,
        tuple(filter(None, (scenario.added, getattr(scenario, f"added_{segment.lower()}")))),
        scenario.added_by_age,
        scenario.cause_share,
        scenario.cause_change,
    )


@cached(128)
def improvement_on(path: Path, sex: str) -> Improvement:
    def read(schedule: Schedule, places: object, blank: float) -> Floats:
        return schedule.between(places) if schedule else np.full(1, blank)

    model = ApciImprovement.read({"sex": sex, "year": CORE_YEAR, "long_term_rate": path.core_rate})
    mid_year = YEARS_AHEAD - 0.5
    added = read(path.by_age, AGES, 1)[:, None] * sum(each.between(mid_year) for each in path.additions)
    level = 1 + read(path.cause_share, AGES, 0)[:, None] * read(path.cause_change, YEARS_AHEAD, 0)
    return departure(apci_improvement(model, NO_IMPORTS), path.start, read(path.kept, mid_year, 1), added, level)


@cached(1024)
def mortality_on(path: Path, sex: str, today: Mortality) -> Mortality:
    return carried_on(today, path.start, improvement_on(path, sex))


def liabilities(scheme: Scheme, scenario: Scenario, *, net: bool) -> Floats:
    """By segment, without expenses: on the chosen basis or, if `net`, at the net discount rates."""
    valuation, segments = _valuation(scheme, net), segmented(scheme)
    discount, paths = discount_of(valuation.basis), [path_for(scheme, scenario, name) for name in LEVELS]
    found = np.zeros(len(LEVELS))
    for part, terms in valuation.parts:
        checkpoint()
        terms = valuation.for_discounting(part, terms)
        for held in _holdings(scheme.members, segments, part):
            for place in held.places:
                found[place] += _by_segment(held, terms, discount, paths[place])[place]
    return found


def _valuation(scheme: Scheme, net: bool) -> Valuation:
    asked = settings_of(scheme)
    own = value(scheme, scheme.job.basis(asked.basis))
    if not net:
        return own

    def level(terms: Terms) -> Terms:
        service = terms.service and replace(terms.service, leaver_growth=0.0, pay_scale=(0.0,))
        return replace(terms, growth=0.0, increase=0.0, service=service)

    basis = own.basis.changed(discount=asked.net_after, pre_retirement_discount=asked.net_before, yield_curve={})
    return Valuation(basis, tuple((_as_today(part), level(terms)) for part, terms in own.parts if not part.is_step_up))


@cached(256)
def _as_today(part: Part) -> Part:
    """Net rates stand in for all future revaluation and increases, a GMP's step-up among them."""
    is_plain = np.all(part.lives.uplift == 1) and not np.any(part.lives.own_growth)
    return part if is_plain else part.holding(replace(part.lives, uplift=1.0, own_growth=0.0))


@dataclass(frozen=True, eq=False)
class _Holding(Remembers):
    """Those of one `sex` among some lives: each life's `weights` by segment, and the `places` of those with any."""

    lives: Lives
    sex: int
    weights: Floats
    places: list[int]


@cached(256)
def _holdings(members: Members, segments: Segmented, part: Part) -> list[_Holding]:
    sexes, shares = members.sex[part.positions], segments.shares[part.positions]
    by_sex = {sex: shares * (sexes == sex)[:, None] for sex in np.unique(sexes).tolist()}
    return [_Holding(part.lives, sex, held, np.flatnonzero(held.any(axis=0)).tolist()) for sex, held in by_sex.items()]


@cached(4096)
def _by_segment(held: _Holding, terms: Terms, discount: Index, path: Path) -> Floats:
    lives, sex = held.lives, held.sex

    def moved(today: Mortality | None, whose: int = sex) -> Mortality | None:
        return today and mortality_on(path, SEXES[whose], today)

    service = terms.service
    terms = replace(
        terms,
        mortality=mortality_on(path, SEXES[sex], terms.mortality),
        spouse_mortality=moved(terms.spouse_mortality, 1 - sex),
        before_retirement=moved(terms.before_retirement),
        service=service and replace(service, ill_health_mortality=moved(service.ill_health_mortality)),
    )
    return sum(pensions.member_values(lives, terms, discount).values(), np.zeros(len(lives.age))) @ held.weights
