"""What becomes of a pension of 1, by projection year (rows) and model point (columns)."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import assert_never

import numpy as np

from calc.arrays import Floats, Ints, running
from calc.caching import cached
from calc.mortality.rates import Mortality
from calc.mortality.survival import survival, years_to_run
from calc.valuation.benefits import BENEFITS, Shape
from calc.valuation.indices import Index
from calc.valuation.lives import Service, Terms
from calc.valuation.model_points import Points
from calc.valuation.streams import Lumps, Stream


def horizon(ages: Floats, spouse_ages: Floats, guarantee_ends: int, terms: Terms) -> int:
    """The years until nothing more is paid. `guarantee_ends` is in months."""
    ill = terms.service and terms.service.ill_health_mortality
    lives = ((terms.mortality, ages), (ill, ages), (terms.spouse_mortality, spouse_ages))
    return max(guarantee_ends // 12 + 1, *(years_to_run(mortality, own) for mortality, own in lives if mortality))


@dataclass(frozen=True)
class _Pensions:
    """Expected amounts: held at each year's `opening` and `closing`, and ended by death in it."""

    opening: Floats
    closing: Floats
    ceasing: Floats
    ill_health: "_Pensions | None" = None


@dataclass(frozen=True, eq=False)
class BenefitProjection:
    points: Points
    terms: Terms

    @cached_property
    def years(self) -> int:
        points = self.points
        ends = (points.wait_months + points.guarantee_months)[points.guarantee_months > 0]
        return horizon(points.age, points.spouse_age, int(ends.max(initial=0)), self.terms)

    @cached_property
    def alive(self) -> Floats:
        """S(k), for someone who is not in service or in ill health."""
        alive = self._survival(self.terms.mortality)
        if self.terms.before_retirement is None:
            return alive
        early = _yearly_survival(self._survival(self.terms.before_retirement))
        return _from_yearly(early**self._waiting * _yearly_survival(alive) ** (1 - self._waiting))

    @cached_property
    def spouse_alive(self) -> Floats:
        """T(k)."""
        assert self.terms.spouse_mortality is not None
        return _survival(self.terms.spouse_mortality, self.points, True, self.terms.time, self.years)

    @cached_property
    def amounts(self) -> Floats:
        """A(k), for someone who doesn't leave service early."""
        return self._amounts(Index.of(self.terms.growth), self._promotion if self.terms.service else None)

    @cached_property
    def in_service(self) -> Floats:
        """The chance of having neither died nor left service early."""
        return self.alive if self.terms.service is None else _from_yearly(1 - np.sum(self.exits, axis=0))

    @cached_property
    def exits(self) -> tuple[Floats, Floats, Floats]:
        """The shares of those in service at the start of each year who withdraw, retire ill and die in it."""
        service, waiting = self._service, self._waiting
        deaths = 1 - self._surviving
        if service.deaths:
            later = _yearly_survival(self._survival(self.terms.mortality))
            deaths = 1 - (1 - self._by_age(service.deaths)) ** waiting * later ** (1 - waiting)
        leave, ill = (self._by_age(table) * waiting for table in (service.withdrawal, service.ill_health))
        room = np.minimum(1, (1 - deaths) / np.maximum(leave + ill, 1e-300))
        return leave * room, ill * room, deaths

    def benefits(self, wanted: Collection[str]) -> Iterator[tuple[str, Stream | Lumps]]:
        """Those of the BENEFITS that are `wanted`, each for an amount of 1."""
        for key, benefit in BENEFITS.items():
            if key in wanted:
                yield from ((key, paid) for paid in self._payments(benefit.shape))

    def _payments(self, shape: Shape) -> Iterator[Stream | Lumps]:
        points, timing, pensions = self.points, self.terms.timing, self._pensions
        wait, stop, ill = points.wait_months, points.stop_months, pensions.ill_health
        own = Stream(pensions.opening, pensions.closing, timing)
        match shape:
            case Shape.PENSION:
                yield own.between(wait, stop)
                if points.guarantee_months.any():
                    yield self._guarantee(own)
            case Shape.ILL_HEALTH_PENSION:
                if ill:
                    yield Stream(ill.opening, ill.closing, timing).between(0 * wait, stop)
            case Shape.SPOUSES_PENSION:
                if self.terms.spouse_mortality is not None:
                    yield self._spouse(pensions.ceasing + (ill.ceasing if ill else 0))
            case Shape.SUM_AT_RETIREMENT:
                yield Lumps.once(own.at(wait), wait, self.years)
                if self.terms.service and self.terms.service.ill_health_as_cash:
                    yield Lumps.on_death(self._exposed * self.exits[1])
            case Shape.SUM_ON_DEATH_BEFORE_RETIREMENT:
                yield Lumps.on_death(pensions.ceasing * self._waiting)
            case Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT:
                yield Lumps.on_death(self._deaths_in_retirement)
            case _:
                assert_never(shape)

    def _guarantee(self, own: Stream) -> Stream:
        """What it adds to the pension that is paid while the member lives."""
        wait = self.points.wait_months
        ends = np.minimum(self.points.stop_months, wait + self.points.guarantee_months)
        years = slice(int(ends.max()) // 12 + 1)
        certain = own.at(wait) * self._increases_after_retirement[years]
        return Stream(certain - own.opening[years], certain - own.closing[years], own.timing).between(wait, ends)

    @property
    def _service(self) -> Service:
        assert self.terms.service is not None
        return self.terms.service

    @cached_property
    def _year(self) -> Floats:
        return np.arange(self.years, dtype=float)[:, None]

    @cached_property
    def _surviving(self) -> Floats:
        return _yearly_survival(self.alive)

    @cached_property
    def _waiting(self) -> Floats:
        """The part of each year that is before retirement."""
        return np.clip(self.points.wait_months / 12 - self._year, 0, 1)

    @cached_property
    def _increases_after_retirement(self) -> Floats:
        increase = Index.of(self.terms.increase)
        if not self.points.wait_months.any():
            return increase.at(self._year)
        wait = self.points.wait_months / 12
        increases, early = increase.at(self._year) / increase.at(wait), slice(self._years_waiting)
        np.copyto(increases[early], 1.0, where=self._year[early] < wait)
        return increases

    @cached_property
    def _years_waiting(self) -> int:
        """After these, everyone has retired."""
        return -(-int(self.points.wait_months.max()) // 12)

    @cached_property
    def _promotion(self) -> Floats:
        """The pay scale's effect by the start of each year, which stops at retirement."""
        if not any(self._service.pay_scale):
            return np.ones((self.years + 1, 1))
        rises, early = np.ones_like(self._waiting), slice(self._years_waiting)
        rises[early] = (1 + self._by_age(self._service.pay_scale)[early]) ** self._waiting[early]
        return _from_yearly(rises)

    @cached_property
    def _pensions(self) -> _Pensions:
        amounts, staying = self.amounts, self.in_service
        opening, closing = amounts * staying[:-1], amounts * staying[1:]
        if self.terms.service is None:
            return _Pensions(opening, closing, opening - closing)
        leave, ill, deaths = self.exits
        exposed, leaver_growth = self._exposed, Index.of(self._service.leaver_growth)
        leavers = _accumulated(exposed * leave / self._at_exit(leaver_growth), self._surviving)
        deferred = self._amounts(leaver_growth, None)
        left = deferred * leavers[:-1]
        return _Pensions(
            opening + left,
            closing + deferred * leavers[1:],
            opening * deaths + left * (1 - self._surviving),
            self._ill_health(exposed * ill) if ill.any() and not self._service.ill_health_as_cash else None,
        )

    @cached_property
    def _exposed(self) -> Floats:
        """The pension of those in service at the start of each year, as it would be on leaving in it."""
        promotion = np.sqrt(self._promotion[:-1] * self._promotion[1:])
        return self.in_service[:-1] * self._at_exit(Index.of(self.terms.growth)) * promotion

    @property
    def _deaths_in_retirement(self) -> Floats:
        if self.terms.service is None:
            return -np.diff(self.alive, axis=0) * (1 - self._waiting)
        (leave, ill, deaths), staying = self.exits, self.in_service[:-1]
        leavers = _accumulated(staying * leave, self._surviving)[:-1] * (1 - self._surviving)
        retired_ill = _accumulated(staying * ill, self._surviving_ill)[:-1] * (1 - self._surviving_ill)
        return (staying * deaths + leavers) * (1 - self._waiting) + retired_ill

    @cached_property
    def _surviving_ill(self) -> Floats:
        return _yearly_survival(self._survival(self._service.ill_health_mortality or self.terms.mortality))

    def _at_exit(self, growth: Index) -> Floats:
        """Exits fall half way through the part of the year that is worked."""
        grown, early = growth.at(self._year).repeat(len(self.points.age), axis=1), slice(self._years_waiting)
        grown[early] *= np.exp(np.log1p(growth.yearly(self.years))[early, None] / 2 * self._waiting[early])
        return grown

    def _ill_health(self, starting: Floats) -> _Pensions:
        """Pensions that start evenly through each year, and first rise at its end."""
        surviving = self._surviving_ill
        rise = 1 + Index.of(self.terms.increase).yearly(self.years)[:, None]
        opening = _accumulated(starting * rise, surviving * rise)[:-1]
        return _Pensions(opening, opening * surviving + starting, opening * (1 - surviving))

    def _amounts(self, growth: Index, promotion: Floats | None) -> Floats:
        if not self.points.wait_months.any():
            return self._increases_after_retirement
        wait, early = self.points.wait_months / 12, self._year[: self._years_waiting]
        before, at_retirement = growth.at(early), growth.at(wait)
        if promotion is not None:
            before, at_retirement = before * promotion[: len(early)], at_retirement * promotion[-1]
        amounts = at_retirement * self._increases_after_retirement
        np.copyto(amounts[: len(early)], before, where=early + 1 <= wait)
        return amounts

    def _spouse(self, ceasing: Floats) -> Stream:
        """From the pension expected to cease on death in each year, which then carries on with increases."""
        increased = Index.of(self.terms.increase).at(self._year)
        ceased = running(np.add, ceasing / increased)
        closing = np.multiply(ceased, self.spouse_alive[1:], out=ceased)
        opening = np.empty_like(closing)
        opening[0] = 0
        np.multiply(closing[:-1], increased[1:], out=opening[1:])
        closing *= increased
        return Stream(opening, closing, self.terms.timing)

    def _survival(self, mortality: Mortality) -> Floats:
        return _survival(mortality, self.points, False, self.terms.time, self.years)

    def _by_age(self, table: tuple[float, ...]) -> Floats:
        return np.array(table).take(self._whole_ages, mode="clip")

    @cached_property
    def _whole_ages(self) -> Ints:
        return np.floor(self.points.age).astype(np.int64) + np.arange(self.years)[:, None]


@cached(96)
def _survival(mortality: Mortality, points: Points, of_spouse: bool, time: float, years: int) -> Floats:
    return survival(mortality, points.spouse_age if of_spouse else points.age, time, years)


def _yearly_survival(alive: Floats) -> Floats:
    return np.divide(alive[1:], alive[:-1], out=np.zeros_like(alive[1:]), where=alive[:-1] > 0)


def _from_yearly(factors: Floats) -> Floats:
    """Their running product, from 1."""
    return running(np.multiply, np.vstack([np.ones(factors.shape[1]), factors]))


def _accumulated(arriving: Floats, staying: Floats) -> Floats:
    """What is held at the start of each year, from nothing."""
    held = np.zeros((len(arriving) + 1, arriving.shape[1]))
    for (before, after), stays, arrives in zip(pairwise(held), staying, arriving, strict=False):
        np.multiply(before, stays, after)
        after += arrives
    return held
