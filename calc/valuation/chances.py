"""What may become of each life, by projection year (rows) and model point (columns).

None of it depends on how a pension grows, so the tranches of the same members share it.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from calc.arrays import Floats, running
from calc.caching import cached, cached_property
from calc.mortality.improvements import Improvement
from calc.mortality.rates import Mortality
from calc.mortality.survival import cohort_factors, survival, years_to_run
from calc.valuation import growth
from calc.valuation.lives import Service, Terms
from calc.valuation.model_points import Points


def horizon(ages: Floats, spouse_ages: Floats, guarantee_ends: int, terms: Terms) -> int:
    """The years until nothing more is paid. `guarantee_ends` is in months."""
    ill = terms.service and terms.service.ill_health_mortality
    lives = ((terms.mortality, ages), (ill, ages), (terms.spouse_mortality, spouse_ages))
    return max(guarantee_ends // 12 + 1, *(years_to_run(mortality, own) for mortality, own in lives if mortality))


def all_years(points: Points, terms: Terms) -> int:
    return horizon(points.age, points.spouse_age, points.last_guarantee_ends, terms)


def chances_of(points: Points, terms: Terms, years: int | None = None) -> "Chances":
    """For the first so many `years`, or else until nothing more is paid."""
    service = terms.service and replace(terms.service, leaver_growth=0.0)
    lives = (terms.mortality, terms.spouse_mortality, terms.time)
    shared = Terms(*lives, 0.0, 0.0, terms.timing, terms.before_retirement, service, terms.marriage)
    return _shared(points, shared, years)


class Chances:
    def __init__(self, points: Points, terms: Terms, years: int | None) -> None:
        self.points, self.terms, self.all_years = points, terms, all_years(points, terms)
        self.years = self.all_years if years is None else years

    @cached_property
    def alive(self) -> Floats:
        """S(k), for someone who is not in service or in ill health."""
        alive = self._survival(self.terms.mortality)
        if self.terms.before_retirement is None:
            return alive
        early = _yearly_survival(self._survival(self.terms.before_retirement))
        return growth.from_yearly(early**self.waiting * _yearly_survival(alive) ** (1 - self.waiting))

    @cached_property
    def spouse_alive(self) -> Floats:
        """T(k)."""
        return self._survival(self.terms.spouse_mortality, of_spouse=True)

    @cached_property
    def spouse_weights(self) -> Floats | None:
        """For a death in each of all the years, what multiplies T(k). None if the proportion married applies today."""
        if not self.points.marrying:
            return None
        (months, sex), alive = self.points.marrying, self._for_life(self.terms.spouse_mortality, of_spouse=True)
        return self.terms.marriage.by_year(self.points.age, sex, months, alive)

    @cached_property
    def in_service(self) -> Floats:
        """The chance of having neither died nor left service early."""
        if self.terms.service is None:
            return self.alive
        leave, ill, deaths = self.exits
        return growth.from_yearly(1 - (leave + ill + deaths))

    @cached_property
    def exits(self) -> tuple[Floats, Floats, Floats]:
        """The shares of those in service at the start of each year who withdraw, retire ill and die in it."""
        service, waiting = self._service, self.waiting
        deaths = 1 - self.surviving
        if service.deaths:
            later = _yearly_survival(self._survival(self.terms.mortality))
            at_work = 1 - growth.by_age(self.points, self.years, service.deaths)
            deaths = 1 - at_work**waiting * later ** (1 - waiting)
        tables = service.withdrawal, service.ill_health
        leave, ill = (growth.while_waiting(self.points, self.years, table) for table in tables)
        room = np.minimum(1, (1 - deaths) / np.maximum(leave + ill, 1e-300))
        return leave * room, ill * room, deaths

    @cached_property
    def surviving(self) -> Floats:
        """Through each year, having reached it."""
        return _yearly_survival(self.alive)

    @cached_property
    def surviving_ill(self) -> Floats:
        return _yearly_survival(self._survival(self._ill_mortality))

    @property
    def waiting(self) -> Floats:
        return growth.waiting(self.points, self.years)

    @property
    def promotion(self) -> Floats:
        return growth.promotion(self.points, self.years, self.terms.pay_scale)

    @cached_property
    def deaths_in_retirement(self) -> Floats:
        if self.terms.service is None:
            return -np.diff(self.alive, axis=0) * (1 - self.waiting)
        (leave, ill, deaths), staying = self.exits, self.in_service[:-1]
        leavers = accumulated(staying * leave, self.surviving)[:-1] * (1 - self.surviving)
        retired_ill = accumulated(staying * ill, self.surviving_ill)[:-1] * (1 - self.surviving_ill)
        return (staying * deaths + leavers) * (1 - self.waiting) + retired_ill

    @cached_property
    def later(self) -> "Later":
        """For those who are retired and alive at the end of the first years."""
        return Later(self, self._for_life(self.terms.mortality)[self.years :])

    @cached_property
    def later_ill(self) -> "Later":
        if self._ill_mortality == self.terms.mortality:
            return self.later
        return Later(self, self._for_life(self._ill_mortality)[self.years :])

    @cached_property
    def spouse_alive_later(self) -> Floats:
        return self._for_life(self.terms.spouse_mortality, of_spouse=True)[self.years :]

    @property
    def _service(self) -> Service:
        assert self.terms.service is not None
        return self.terms.service

    @property
    def _ill_mortality(self) -> Mortality:
        return self._service.ill_health_mortality or self.terms.mortality

    def _survival(self, mortality: Mortality | None, *, of_spouse: bool = False) -> Floats:
        return self._for_life(mortality, of_spouse=of_spouse)[: self.years + 1]

    def _for_life(self, mortality: Mortality | None, *, of_spouse: bool = False) -> Floats:
        assert mortality is not None
        return _survival(mortality, self.points, of_spouse, self.terms.time, max(self.years, self.all_years))


class BriefChances(Chances):
    """For those who need only the first years, and so have no use for survival to the end of life."""

    def _survival(self, mortality: Mortality | None, *, of_spouse: bool = False) -> Floats:
        assert mortality is not None
        return _survival(mortality, self.points, of_spouse, self.terms.time, self.years)


class Later:
    """Chances for someone who is alive at the start of the first row."""

    def __init__(self, chances: Chances, from_today: Floats) -> None:
        self.alive = from_today
        if chances.years:
            self.alive = from_today * np.divide(1, from_today[0], out=0 * from_today[0], where=from_today[0] > 0)
        self.widowed = chances.spouse_alive_later * self._dead(chances) if chances.terms.spouse_mortality else None

    def _dead(self, chances: Chances) -> Floats:
        if (weights := chances.spouse_weights) is None:
            return 1 - self.alive
        deaths = -np.diff(self.alive, axis=0) * weights[chances.years :]
        return running(np.add, np.vstack([np.zeros(deaths.shape[1]), deaths]))


_shared = cached(32)(Chances)


@cached(96)
def _survival(mortality: Mortality, points: Points, of_spouse: bool, time: float, years: int) -> Floats:
    factors = _factors(mortality.improvement, points, of_spouse, time, years) if mortality.follows_improvement else None
    return survival(mortality, points.spouse_age if of_spouse else points.age, time, years, factors)


@cached(96)
def _factors(improvement: Improvement, points: Points, of_spouse: bool, time: float, years: int) -> Floats:
    return cohort_factors(improvement, points.spouse_age if of_spouse else points.age, time, years)


def _yearly_survival(alive: Floats) -> Floats:
    return np.divide(alive[1:], alive[:-1], out=np.zeros_like(alive[1:]), where=alive[:-1] > 0)


def accumulated(arriving: Floats, staying: Floats) -> Floats:
    """What is held at the start of each year, from nothing."""
    held = np.zeros((len(arriving) + 1, arriving.shape[1]))
    for (before, after), stays, arrives in zip(pairwise(held), staying, arriving, strict=False):
        np.multiply(before, stays, after)
        after += arrives
    return held
