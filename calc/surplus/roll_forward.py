"""What one valuation expected of its lives by the time of the next."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.caching import cached_property
from calc.mortality.survival import between_years
from calc.surplus.period import Period
from calc.valuation.benefits import BENEFITS, Shape, keys_of
from calc.valuation.chances import BriefChances, Chances
from calc.valuation.indices import Index
from calc.valuation.lives import FOR_LIFE, Lives, Terms
from calc.valuation.model_points import Points
from calc.valuation.pensions import member_values

_DEATHS_IN_YEAR = 2  # the times in each year at which expected deaths are costed


@dataclass(frozen=True, eq=False)
class RollForward:
    """The chances over the period, and the value of a pension of 1 at its end, on the first valuation's `terms`.

    `later_increase` takes the place of what is left of their increases.
    """

    lives: Lives
    terms: Terms
    period: Period
    later_increase: Index | None = None

    def __post_init__(self) -> None:
        if any(BENEFITS[key].grows_in_pounds for key in self.lives.amounts) and (self.lives.pension != 1).any():
            raise ValueError("Sums in pounds that grow are rolled forward apart: see Lives.as_multiples.")

    @cached_property
    def chances(self) -> Chances:
        return BriefChances(Points.of(self.lives), self.terms, self.period.years)

    @cached_property
    def staying(self) -> dict[str, Floats]:
        """By benefit. A spouse's is for a share of 1."""
        return self._values(self._older, self._later)

    @cached_property
    def deferred(self) -> dict[str, Floats]:
        assert self._later.service is not None
        return self._values(self._older, replace(self._later, growth=self._later.service.leaver_growth, service=None))

    @cached_property
    def ill(self) -> dict[str, Floats]:
        older, later = self._older, self._later
        assert later.service is not None
        forgone = dict.fromkeys(keys_of(Shape.PENSION, Shape.SUM_AT_RETIREMENT), 0.0)
        retired = replace(older, wait_months=0 * older.wait_months, guarantee_months=0)
        retired = retired.sized(forgone | {"own": older.size(Shape.ILL_HEALTH_PENSION)})
        mortality = later.service.ill_health_mortality or later.mortality
        return self._values(retired, replace(later, mortality=mortality, service=None, before_retirement=None))

    @cached_property
    def widowed(self) -> Floats:
        older, later = self._older, self._later
        assert later.spouse_mortality is not None
        spouses = Lives(older.spouse_age, 0 * older.wait_months, older.pension, older.spouse_age, 0 * older.pension)
        return self._values(
            spouses, Terms(later.spouse_mortality, None, later.time, 0.0, later.increase, later.timing)
        )["own"]

    def spouse_alive(self, times: Floats | float) -> Floats:
        return between_years(self.chances.spouse_alive, times) if self.terms.spouse_mortality else 0 * self.lives.age

    def spouse_weights(self, dying: Floats | float) -> Floats | float:
        """What multiplies the spouse's survival, for a member who dies then."""
        lives = self.lives
        if not (np.any(lives.married_months) and self.terms.spouse_mortality):
            return 1.0
        alive, times = self.chances.spouse_alive, dying + 0 * lives.age
        return self.terms.marriage.weights(lives.age, lives.sex, lives.married_months, alive, times)

    @cached_property
    def spouse_kept(self) -> Floats:
        """What is left of a spouse's share at the end. It is whole if the proportion married has yet to apply."""
        span = self.period.span
        return np.where(self._older.married_months, 1.0, self.spouse_alive(span) * self.spouse_weights(span))

    def deaths(self) -> Iterator[tuple[Floats, Floats]]:
        """Times of death, and the chance of each."""
        chances = self.chances
        yearly = chances.in_service[:-1] * chances.exits[2] if self.terms.service else -np.diff(chances.alive, axis=0)
        for year, chance in enumerate(yearly):
            length = min(1, self.period.span - year) / _DEATHS_IN_YEAR
            for step in range(_DEATHS_IN_YEAR):
                yield np.full(len(chance), year + (step + 0.5) * length), chance * length

    def exits(self) -> Iterator[tuple[Floats, Floats, Floats]]:
        """Times of leaving service, with the chances of withdrawal and of ill health."""
        for year in range(self.period.years if self.terms.service else 0):
            worked = np.clip(self.lives.wait_months / 12 - year, 0, 1)
            within = np.minimum(worked, self.period.span - year)
            exposed = self.chances.in_service[year] * within / np.where(worked > 0, worked, 1)
            yield year + within / 2, exposed * self.chances.exits[0][year], exposed * self.chances.exits[1][year]

    @cached_property
    def _older(self) -> Lives:
        lives, span, ones = self.lives, self.period.span, np.ones(len(self.lives.age))
        wait = lives.wait_months - round(12 * span)
        stop = np.asarray(lives.stop_months)
        to_come = {key: np.where(wait >= 0, lives.sizes[key], 0.0) for key in keys_of(Shape.SUM_AT_RETIREMENT)}
        return replace(
            lives.sized(to_come),
            age=lives.age + span,
            spouse_age=lives.spouse_age + span,
            wait_months=np.maximum(wait, 0),
            pension=ones,
            uplift=1.0,
            spouse_share=ones,
            married_months=np.maximum(0, lives.married_months - round(12 * span)),
            guarantee_months=np.maximum(0, lives.guarantee_months + np.minimum(wait, 0)),
            stop_months=np.where(stop == FOR_LIFE, stop, np.maximum(0, stop - round(12 * span))),
        )

    @cached_property
    def _later(self) -> Terms:
        terms, rest = self.terms, self.period.rest_of
        service = terms.service and replace(terms.service, leaver_growth=rest(terms.service.leaver_growth))
        increase = self.later_increase or rest(terms.increase)
        return replace(terms, time=self.period.end, growth=rest(terms.growth), increase=increase, service=service)

    def _values(self, lives: Lives, terms: Terms) -> dict[str, Floats]:
        return member_values(lives, terms, self.period.rest_of(self.period.discount))
