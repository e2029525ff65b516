"""What becomes of a pension of 1, by projection year (rows) and model point (columns)."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import assert_never

import numpy as np

from calc.arrays import Floats, running
from calc.caching import cached, cached_property
from calc.valuation import growth
from calc.valuation.benefits import BENEFITS, Shape
from calc.valuation.chances import Chances, Later, accumulated, chances_of, horizon
from calc.valuation.indices import Index, Rate
from calc.valuation.lives import Terms
from calc.valuation.model_points import Points
from calc.valuation.streams import Annuities, Lumps, Span, Stream
from calc.valuation.timing import Timing

__all__ = ["BenefitProjection", "Payments", "horizon", "payments_of"]

Payments = Stream | Lumps | Annuities


def payments_of(points: Points, terms: Terms, wanted: Collection[str]) -> Iterator[tuple[str, Payments]]:
    """The same in total as `BenefitProjection.benefits`, and quicker.

    Only the first years are projected. After those everyone is retired, and a pension is a multiple of chances that
    every tranche shares.
    """
    first, whole = BenefitProjection(points, terms, points.settled_after), BenefitProjection(points, terms)
    if first.years >= first.chances.all_years:
        yield from whole.benefits(wanted)
        return
    for key in (key for key in BENEFITS if key in wanted):
        shape = BENEFITS[key].shape
        if shape.is_lump_sum:
            yield from (first if first.years and shape.grows else whole).benefits([key])
        else:
            yield from first.benefits([key] if first.years and shape is not Shape.SPOUSES_PENSION else [])
            yield from ((key, paid) for paid in first.afterwards(shape))


@dataclass(frozen=True)
class _Pensions:
    """Expected amounts: held at each year's `opening` and `closing`, and ended by death in it."""

    opening: Floats
    closing: Floats
    ceasing: Floats
    ill_health: "_Pensions | None" = None


@dataclass(frozen=True, eq=False)
class BenefitProjection:
    """Until nothing more is paid, or for just the `first_years`."""

    points: Points
    terms: Terms
    first_years: int | None = None

    @cached_property
    def chances(self) -> Chances:
        return chances_of(self.points, self.terms, self.first_years)

    @property
    def years(self) -> int:
        return self.chances.years

    @property
    def alive(self) -> Floats:
        return self.chances.alive

    @property
    def spouse_alive(self) -> Floats:
        return self.chances.spouse_alive

    @property
    def in_service(self) -> Floats:
        return self.chances.in_service

    @property
    def exits(self) -> tuple[Floats, Floats, Floats]:
        return self.chances.exits

    @cached_property
    def amounts(self) -> Floats:
        """A(k), for someone who doesn't leave service early."""
        return self._amounts(self.terms.growth, self.terms.pay_scale)

    def benefits(self, wanted: Collection[str]) -> Iterator[tuple[str, Stream | Lumps]]:
        """Those of the BENEFITS that are `wanted`, each for an amount of 1."""
        for key, benefit in BENEFITS.items():
            if key in wanted:
                yield from ((key, paid) for paid in self._payments(benefit.shape))

    def afterwards(self, shape: Shape) -> Iterator[Annuities]:
        """The pensions that are paid after the first years, by when all must have started and any end have passed."""
        chances, years = self.chances, self.years
        own, ill = self._held_at_end
        held: list[tuple[Floats, Floats]] = []
        if shape is Shape.PENSION:
            held = [(chances.later.alive, own * self.points.for_life)]
        elif shape is Shape.ILL_HEALTH_PENSION and ill is not None:
            held = [(chances.later_ill.alive, ill * self.points.for_life)]
        elif shape is Shape.SPOUSES_PENSION and self.terms.spouse_mortality is not None:
            held = [(_widowed(chances.later), own)]
            held += [] if ill is None else [(_widowed(chances.later_ill), ill)]
            if years:
                held += [(chances.spouse_alive_later, self._ceased[-1])]
                yield Annuities(
                    0, self._increased[:, 0], ((self._widowed_early, np.ones(len(own))),), self.terms.timing
                )
        if held:
            yield Annuities(years, self._increases_later, tuple(held), self.terms.timing)

    def _payments(self, shape: Shape) -> Iterator[Stream | Lumps]:
        if shape is Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT:
            yield Lumps.on_death(self.chances.deaths_in_retirement)
            return
        points, timing, pensions = self.points, self.terms.timing, self._pensions
        wait, ill = points.wait_months, pensions.ill_health
        own = Stream(pensions.opening, pensions.closing, timing)
        match shape:
            case Shape.PENSION:
                yield own.within(_from_retirement(points, self.years, timing))
                if points.last_guarantee_ends:
                    yield self._guarantee(own)
            case Shape.ILL_HEALTH_PENSION:
                if ill:
                    yield Stream(ill.opening, ill.closing, timing).within(_from_today(points, self.years, timing))
            case Shape.SPOUSES_PENSION:
                if self.terms.spouse_mortality is not None:
                    yield self._spouse()
            case Shape.SUM_AT_RETIREMENT:
                yield Lumps.once(own.at(wait), wait, self.years)
                if self.terms.service and self.terms.service.ill_health_as_cash:
                    yield Lumps.on_death(self._exposed * self.exits[1])
            case Shape.SUM_ON_ILL_HEALTH_RETIREMENT:
                if ill:
                    yield Lumps.on_death(self._exposed * self.exits[1])
            case Shape.SUM_ON_DEATH_BEFORE_RETIREMENT:
                yield Lumps.on_death(pensions.ceasing * self.chances.waiting)
            case _:
                assert_never(shape)

    def _guarantee(self, own: Stream) -> Stream:
        """What it adds to the pension that is paid while the member lives."""
        span = _guaranteed(self.points, self.years, own.timing)
        years = slice(len(span.in_full))
        increases = growth.increases_after_retirement(self.points, self.years, self._increase)
        certain = own.at(self.points.wait_months) * increases[years]
        return Stream(certain - own.opening[years], certain - own.closing[years], own.timing).within(span)

    @cached_property
    def _increase(self) -> Index:
        return Index.of(self.terms.increase)

    @cached_property
    def _increased(self) -> Floats:
        return self._increase.at(growth.each_year(self.years))

    @cached_property
    def _increases_later(self) -> Floats:
        return self._increase.at(np.arange(self.years, self.chances.all_years, dtype=float))

    @cached_property
    def _held_at_end(self) -> tuple[Floats, Floats | None]:
        """Members' pensions, and those for ill health, with the increases since the valuation taken off."""
        if not self.years:
            return np.ones(len(self.points.age)), None
        own, increased = self._pensions, self._increased[-1]
        return own.closing[-1] / increased, own.ill_health.closing[-1] / increased if own.ill_health else None

    @cached_property
    def _pensions(self) -> _Pensions:
        amounts, staying, service = self.amounts, self.in_service, self.terms.service
        opening, closing = amounts * staying[:-1], amounts * staying[1:]
        if service is None:
            return _Pensions(opening, closing, opening - closing)
        (leave, ill, deaths), surviving = self.exits, self.chances.surviving
        exposed, revalued = self._exposed, growth.at_exit(self.points, self.years, Index.of(service.leaver_growth))
        leavers = accumulated(exposed * leave / revalued, surviving)
        deferred = self._amounts(service.leaver_growth)
        left, still_left = deferred * leavers[:-1], deferred * leavers[1:]
        return _Pensions(
            opening + left,
            closing + still_left,
            opening * deaths + left * (1 - surviving),
            self._ill_health(exposed * ill) if ill.any() and not service.ill_health_as_cash else None,
        )

    @cached_property
    def _exposed(self) -> Floats:
        """The pension of those in service at the start of each year, as it would be on leaving in it."""
        terms = self.terms
        return self.in_service[:-1] * growth.at_exit(self.points, self.years, Index.of(terms.growth), terms.pay_scale)

    def _ill_health(self, starting: Floats) -> _Pensions:
        """Pensions that start evenly through each year, and first rise at its end."""
        surviving = self.chances.surviving_ill
        opening = accumulated(starting / self._increased, surviving)[:-1] * self._increased
        staying = opening * surviving
        return _Pensions(opening, staying + starting, opening - staying)

    def _amounts(self, rate: Rate, pay_scale: tuple[float, ...] = ()) -> Floats:
        return growth.amounts(self.points, self.years, Index.of(rate), self._increase, pay_scale)

    @cached_property
    def _ceased(self) -> Floats:
        """The pension expected to have ceased on death by the end of each year, with the increases taken off."""
        own, ill = self._pensions, self._pensions.ill_health
        ceasing, weights = (own.ceasing + ill.ceasing if ill else own.ceasing), self.chances.spouse_weights
        return running(np.add, (ceasing if weights is None else ceasing * weights[: self.years]) / self._increased)

    def _spouse(self) -> Stream:
        """A pension that ceases on death carries on with increases."""
        held = self._widowed_early
        return Stream(held[:-1] * self._increased, held[1:] * self._increased, self.terms.timing)

    @cached_property
    def _widowed_early(self) -> Floats:
        """What has ceased, for as long as the spouse lives, at the start of each year and the end of the last."""
        held = np.empty_like(self.spouse_alive)
        held[0] = 0
        np.multiply(self._ceased, self.spouse_alive[1:], out=held[1:])
        return held


@cached(128)
def _from_retirement(points: Points, years: int, timing: Timing) -> Span:
    return Span(points.wait_months, points.stop_months, years, timing)


@cached(128)
def _from_today(points: Points, years: int, timing: Timing) -> Span:
    return Span(0 * points.wait_months, points.stop_months, years, timing)


@cached(128)
def _guaranteed(points: Points, years: int, timing: Timing) -> Span:
    ends = np.minimum(points.stop_months, points.wait_months + points.guarantee_months)
    return Span(points.wait_months, ends, min(years, int(ends.max()) // 12 + 1), timing)


def _widowed(later: Later) -> Floats:
    assert later.widowed is not None
    return later.widowed
