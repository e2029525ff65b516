"""What may become of a specimen before retirement: death and, in service, withdrawal, ill health and promotion."""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import numpy as np

from calc.valuation.lives import Service
from models.exports.review.formula import MAX, MIN, SQRT, Formula
from models.exports.review.sheets import Columns

_RATE = "0.000%"
# Keeps a ratio from dividing by nil, once nobody is left.
_TINY = 1e-300


def yearly(alive: list[Formula]) -> list[Formula]:
    """The chance of living through each year, having reached it."""
    return [after / MAX(before, _TINY) for before, after in pairwise(alive)]


def accumulated(
    table: Columns, heading: str, arriving: list[Formula], staying: list[Formula], shown: str
) -> list[Formula]:
    """What is held at the start of each year, from nothing. Arrivals end at retirement."""

    def step(last: Formula, k: int) -> Formula:
        return last * staying[k - 1] + arriving[k - 1] if k <= len(arriving) else last * staying[k - 1]

    return table.running(heading, 0, step, len(staying) + 1, shown)


class Chances:
    """For one date of retirement. `alive` is S(k) on the group's mortality, and `early` on any before retirement."""

    def __init__(
        self, table: Columns, k: list[Formula], wait: Formula, alive: list[Formula], early: list[Formula] | None
    ) -> None:
        self.table, self.k, self.alive, self.in_retirement = table, k, alive, yearly(alive)
        self.years_waiting = min(math.ceil(wait.value), len(k))
        self.waiting = [MAX(0, MIN(1, wait - year)) for year in k]
        self._early = yearly(early) if early and self.years_waiting else None
        if self._early:
            self.alive = self.product("Alive, out of service", lambda k: self.surviving[k], len(k))

    @cached_property
    def surviving(self) -> list[Formula]:
        chances = self.until_retirement(self._early) if self._early else self.in_retirement
        return self.table.add("Chance of living through the year", chances)

    def until_retirement(self, early: list[Formula]) -> list[Formula]:
        """Those chances of living through a year, and then the group's. The year of retirement has both."""
        return [
            later if not part.value else early[k] if part.value == 1 else early[k] ** part * later ** (1 - part)
            for k, (part, later) in enumerate(zip(self.waiting, self.in_retirement, strict=True))
        ]

    def product(self, heading: str, factor: Callable[[int], Formula], years: int) -> list[Formula]:
        factors = [factor(k) for k in range(years)]  # first, since they may add a column
        return self.table.running(heading, 1, lambda last, k: last * factors[k - 1], years + 1)

    def deaths_in_retirement(self) -> list[Formula]:
        return [(self.alive[k] - self.alive[k + 1]) * (1 - part) for k, part in enumerate(self.waiting)]


class Decrements:
    """The rates compete, as shares of those in service at the start of a year. `ill_alive` is S(k) in ill health."""

    def __init__(self, chances: Chances, service: Service, age: float, ill_alive: list[Formula] | None) -> None:
        self.chances, self.pays_ill_as_cash, self._ill_alive = chances, service.ill_health_as_cash, ill_alive
        table, years = chances.table, range(chances.years_waiting)
        ages = table.add("Age last birthday", (math.floor(age) + k for k in years), "0")
        worked = table.add("Part of the year worked", chances.waiting[: len(years)], "0.0000")

        def rates(heading: str, by_age: tuple[float, ...]) -> list[Formula]:
            return table.add(heading, np.take(by_age, [int(each.value) for each in ages], mode="clip").tolist(), _RATE)

        withdrawal, ill_health = (
            rates("Withdrawal rate", service.withdrawal),
            rates("Ill-health rate", service.ill_health),
        )
        living = chances.surviving
        if service.deaths:
            living = chances.until_retirement([1 - each for each in rates("Death-in-service rate", service.deaths)])
        self.deaths = table.add("Share who die", (1 - each for each in living))
        # Where the three rates would come to more than everyone, death comes first.
        room = [MIN(worked[k], (1 - self.deaths[k]) / MAX(withdrawal[k] + ill_health[k], _TINY)) for k in years]
        self.leave = table.add("Share who withdraw", (withdrawal[k] * room[k] for k in years))
        self.ill = table.add("Share who retire ill", (ill_health[k] * room[k] for k in years))

        def staying(k: int) -> Formula:
            return 1 - self.deaths[k] - self.leave[k] - self.ill[k] if k in years else 1 - self.deaths[k]

        self.in_service = chances.product("In service, or retired from it", staying, len(chances.k))
        self.promotion = None
        if any(service.pay_scale):
            scale = rates("Salary scale", service.pay_scale)
            self.promotion = chances.product("Its effect so far", lambda k: (1 + scale[k]) ** worked[k], len(years))
        self.exit_times = table.add("Time of leaving", (chances.k[k] + worked[k] / 2 for k in years), "0.0000")

    @property
    def has_ill_health(self) -> bool:
        return any(each.value for each in self.ill)

    @cached_property
    def surviving_ill(self) -> list[Formula]:
        alive = yearly(self._ill_alive) if self._ill_alive else self.chances.in_retirement
        return self.chances.table.add("Chance of living through it, if ill", alive)

    def exposed(self, k: int) -> Formula:
        """In service at the start of the year, times the salary scale's effect by the time of leaving."""
        promotion = self.promotion
        return self.in_service[k] * SQRT(promotion[k] * promotion[k + 1]) if promotion else self.in_service[k]

    def deaths_in_retirement(self) -> list[Formula]:
        chances, staying = self.chances, self.in_service

        def gone(heading: str, shares: list[Formula], surviving: list[Formula]) -> list[Formula]:
            arriving = [staying[k] * share for k, share in enumerate(shares)]
            held = accumulated(chances.table, heading, arriving, surviving, "0.000000")
            return [each * (1 - lives) for each, lives in zip(held, surviving, strict=False)]

        left = gone("Withdrawn and alive", self.leave, chances.surviving)
        ill = gone("Retired ill and alive", self.ill, self.surviving_ill)
        return [(staying[k] * self.deaths[k] + left[k]) * (1 - part) + ill[k] for k, part in enumerate(chances.waiting)]
