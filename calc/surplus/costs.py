"""What each life costs between two valuations, by what becomes of it.

A cost is the liability left at the second valuation, plus the payments until then with interest.
"""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.caching import cached_property
from calc.mortality.survival import between_years
from calc.surplus.calendar import Calendar
from calc.surplus.period import Period
from calc.surplus.roll_forward import RollForward
from calc.valuation.benefits import BENEFITS, Shape, keys_of
from calc.valuation.indices import Index
from calc.valuation.lives import Lives, Terms


@dataclass(frozen=True, eq=False)
class Costs:
    """If pensions follow the growth and increases of `paths` over the period.

    Actives earn `accruing` in the first year, and that changes by `drift` a year relative to their accrued pension.
    `cover` is the lump sum on death in service. `revalued` are the outlook's lives with other amounts.
    Without a `calendar`, a broken last year has its share of a rise and of a yearly payment.
    """

    outlook: RollForward
    paths: Terms
    accruing: Floats | float = 0.0
    drift: float = 1.0
    cover: Floats | float = 0.0
    revalued: Lives | None = None
    calendar: Calendar | None = None

    @cached_property
    def closing(self) -> Floats:
        """The liability for someone who stays, whose spouse may have died meanwhile."""
        return self._liability(self.outlook.staying, self._closing_pension)

    @cached_property
    def surviving(self) -> Floats:
        return self.closing + self.pensions_until(self._span) + self.cash_until(self._span)

    def reset(self, spouse_shares: Floats) -> Floats:
        """The rise in that liability when the chance of a spouse is set afresh. A share of NaN isn't."""
        values = sum(self.outlook.staying.get(key, 0) for key in keys_of(Shape.SPOUSES_PENSION))
        return self._closing_pension * values * np.nan_to_num(spouse_shares - self._spouse_share)

    def pensions_until(self, time: Floats | float) -> Floats:
        return self._pensions_paid(self._first_pension, self._wait, time) * self._lives.size(Shape.PENSION)

    def cash_until(self, time: Floats | float) -> Floats:
        taken = self._lives.wait_months < np.minimum(12 * time, round(12 * self._span))
        return taken * self._cash_with_interest

    def cash_on_retiring(self, time: Floats) -> Floats:
        return self._pension(time) * self._lives.size(Shape.SUM_AT_RETIREMENT)

    def paid_if_dying(self, time: Floats) -> Floats:
        """Pensions and lump sums on death. The rest of a guarantee is taken as paid at once, at its value."""
        lives, period, retired = self._lives, self._period, time >= self._wait
        ends = np.minimum(lives.wait_months + lives.guarantee_months, lives.stop_months) / 12 * retired
        pensions = self._pensions_paid(self._first_pension, self._wait, period.paid_up_to(time), ends)
        cover = self.cover * Index.of(self.paths.growth).at(time)
        multiple = lives.size(Shape.SUM_ON_DEATH_BEFORE_RETIREMENT)
        early = self._pension(time) * multiple + cover if np.any(multiple) else cover
        lump = np.where(retired, lives.size(Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT), early)
        return pensions * lives.size(Shape.PENSION) * retired + lump * period.carry(time)

    def spouse_if_dying(self, time: Floats) -> Floats:
        outlook, period, increase = self.outlook, self._period, Index.of(self.paths.increase)
        if outlook.terms.spouse_mortality is None:
            return 0 * time
        then, at_end = outlook.spouse_alive(time), outlook.spouse_alive(period.span)
        paid = self._paid(period.paid_up_to(time), self._covered(period.span)) * (then + at_end) / 2
        left = (self.calendar.closing if self.calendar else increase.at(period.span)) * at_end * outlook.widowed
        share = self._lives.spouse_share * self._lives.size(Shape.SPOUSES_PENSION) * outlook.spouse_weights(time)
        return self._pension(time) / increase.at(time) * share * (paid + left)

    def dying(self, time: Floats) -> Floats:
        return self.paid_if_dying(time) + self.cash_until(time) + self.spouse_if_dying(time)

    @cached_property
    def released_by_deaths(self) -> float:
        """What they are expected to save, against everyone's staying."""
        deaths = self.outlook.deaths()  # each is at one time for all
        return float(sum(chance @ (self.surviving - self.dying(time[:1])) for time, chance in deaths))

    @cached_property
    def released_by_exits(self) -> tuple[float, float]:
        """The same for withdrawals, and for ill-health retirements."""
        withdrawals = ill_health = 0.0
        for time, leaves, falls_ill in self.outlook.exits():
            withdrawals += float(leaves @ self.released_by_leaving(time))
            ill_health += float(falls_ill @ (self.surviving - self._retiring_ill(time)))
        return withdrawals, ill_health

    def released_by_leaving(self, time: Floats) -> Floats:
        return self.surviving - self._leaving(time)

    @property
    def without_service(self) -> "Costs":
        """Of what has accrued already."""
        return replace(self, accruing=0.0, cover=0.0) if np.any(self.accruing) or np.any(self.cover) else self

    @property
    def expected(self) -> float:
        return float(self.surviving.sum() - self.released_by_deaths - sum(self.released_by_exits))

    @property
    def _lives(self) -> Lives:
        return self.revalued or self.outlook.lives

    @property
    def _period(self) -> Period:
        return self.outlook.period

    @property
    def _span(self) -> float:
        return self._period.span

    @cached_property
    def _wait(self) -> Floats:
        return self._lives.wait_months / 12

    @cached_property
    def _spouse_share(self) -> Floats:
        return self._lives.spouse_share * self.outlook.spouse_kept

    def _pension(self, time: Floats | float) -> Floats:
        """Before any retirement factor or commutation."""
        worked, increase = np.minimum(time, self._wait), Index.of(self.paths.increase)
        earned = self._lives.pension + self.accruing * worked * self.drift ** (worked / 2)
        grown = Index.of(self.paths.growth).at(worked) * between_years(self.outlook.chances.promotion, worked)
        own = self._lives.uplift * (1 + self._lives.own_growth) ** worked
        return earned * grown * own * increase.at(time) / increase.at(worked)

    @cached_property
    def _first_pension(self) -> Floats:
        return self._pension(self._wait)

    @cached_property
    def _cash_with_interest(self) -> Floats:
        return self.cash_on_retiring(self._wait) * self._period.carry(self._wait)

    @cached_property
    def _closing_pension(self) -> Floats:
        began = np.minimum(self._wait, self._span)
        return self._pension(began) * np.where(self._wait < self._span, self._risen(began), 1)

    def _risen(self, start: Floats) -> Floats:
        increase = Index.of(self.paths.increase)
        then = increase.at(start)
        return self.calendar.risen(start, then) if self.calendar else increase.at(self._span) / then

    def _pensions_paid(
        self, first: Floats, start: Floats, stop: Floats | float, guaranteed: Floats | float = 0.0
    ) -> Floats:
        stop = np.minimum(np.maximum(self._covered(stop), guaranteed), self._lives.stop_months / 12)
        return first / Index.of(self.paths.increase).at(start) * self._paid(start, stop)

    def _covered(self, stop: Floats | float) -> Floats:
        return self.calendar.covered(stop) if self.calendar else np.minimum(stop, self._span)

    def _paid(self, start: Floats, stop: Floats) -> Floats:
        if self.calendar:
            return self.calendar.paid(start, stop)
        longer = replace(self._period, span=max(self._span, float(np.max(stop))))
        return longer.paid(self.paths.increase, start, stop) / longer.carry(self._span)

    def _liability(self, values: dict[str, Floats], pension: Floats) -> Floats:
        def scale(shape: Shape) -> Floats | float:
            return pension * self._spouse_share if shape is Shape.SPOUSES_PENSION else pension if shape.grows else 1.0

        return sum((held * scale(BENEFITS[key].shape) for key, held in values.items()), 0 * pension)

    def _leaving(self, time: Floats) -> Floats:
        assert self.paths.service is not None
        revaluation, due = Index.of(self.paths.service.leaver_growth), np.minimum(self._wait, self._span)
        kept = self._pension(time) * revaluation.at(due) / revaluation.at(time)
        share = kept / np.maximum(self._pension(due), 1e-300)
        left = self._liability(self.outlook.deferred, share * self._closing_pension)
        return left + share * (self.surviving - self.closing)

    def _retiring_ill(self, time: Floats) -> Floats:
        first = self._pension(time)
        if self.paths.service and self.paths.service.ill_health_as_cash:
            return self.cash_on_retiring(time) * self._period.carry(time)
        left = self._liability(self.outlook.ill, first * self._risen(time))
        pensions = self._pensions_paid(first, time, self._span) * self._lives.size(Shape.ILL_HEALTH_PENSION)
        cash = first * self._lives.size(Shape.SUM_ON_ILL_HEALTH_RETIREMENT) * self._period.carry(time)
        return left + pensions + cash
