"""One tranche of a specimen's benefits, projected and valued year by year."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import assert_never

import numpy as np

from calc.valuation.benefits import BENEFITS, Shape
from calc.valuation.indices import Index, Rate
from calc.valuation.lives import Lives, Terms
from models.exports.review.formula import MIN, SUM, Formula, constant
from models.exports.review.money import Money
from models.exports.review.service import Chances, Decrements, accumulated
from models.exports.review.sheets import FINE, MONEY, span


@dataclass(frozen=True)
class _Pensions:
    """Expected amounts: held at each year's `opening` and `closing`, and ended by death in it."""

    opening: list[Formula]
    closing: list[Formula]
    ceasing: list[Formula]


class TrancheWorkings:
    """`given` has the cells of its terms. Columns are added as a benefit comes to need them."""

    def __init__(
        self,
        money: Money,
        name: str,
        given: dict[str, Formula],
        lives: Lives,
        terms: Terms,
        chances: Chances,
        decrements: Decrements | None,
        spouse_alive: list[Formula],
    ) -> None:
        self.money, self.name, self.given, self.lives, self.terms = money, name, given, lives, terms
        self.chances, self.decrements, self.spouse_alive = chances, decrements, spouse_alive
        self.table, self.k, self.wait = chances.table, chances.k, given["wait_months"] / 12
        self.start, self.stop = (int(given[f"{key}_months"].value) for key in ("wait", "stop"))
        self.pension = given["pension"] * given["uplift"] if "uplift" in given else given["pension"]
        self.increase = money.path(Index.of(terms.increase), f"{name}: in payment")
        self.risen = [
            self.increase.levels[k] / self.increase.at(self.wait) if 12 * k > self.start else constant(1)
            for k in range(len(self.k))
        ]
        self.own = self._own_pensions()

    def values(self) -> Iterator[tuple[str, Formula]]:
        return ((key, self.given[key] * each) for key in self.lives.amounts for each in self._worth(key))

    def _worth(self, key: str) -> Iterator[Formula]:
        """Of a benefit of size 1."""
        own, decrements = self.own, self.decrements
        match shape := BENEFITS[key].shape:
            case Shape.PENSION:
                yield self._annuity("Value of own pension", own.opening, own.closing, self.start, self.stop)
                if guaranteed := int(self.given["guarantee_months"].value):
                    yield self._guarantee(min(self.stop, self.start + guaranteed))
            case Shape.ILL_HEALTH_PENSION:
                if ill := self._ill_pensions:
                    yield self._annuity("Value of ill-health pension", ill.opening, ill.closing, 0, self.stop)
            case Shape.SPOUSES_PENSION:
                ill = self._ill_pensions
                ceasing = [a + b for a, b in zip(own.ceasing, ill.ceasing, strict=True)] if ill else own.ceasing
                yield self._spouse(self._weighted(ceasing, self.lives, self.terms), self.increase.rates)
            case Shape.SUM_AT_RETIREMENT:
                yield self._at_start / self.money.interest.at(self.wait)
                if decrements and decrements.pays_ill_as_cash:
                    yield self._at_mid_year("Value on retiring ill", self._retiring_ill)
            case Shape.SUM_ON_ILL_HEALTH_RETIREMENT:
                if self._ill_pensions:
                    yield self._at_mid_year("Value on retiring ill", self._retiring_ill)
            case Shape.SUM_ON_DEATH_BEFORE_RETIREMENT:
                sums = [each * part for each, part in zip(own.ceasing, self.chances.waiting, strict=True)]
                yield self._at_mid_year("Value of death before retiring", sums[: max(1, self.chances.years_waiting)])
            case Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT:
                deaths = (decrements or self.chances).deaths_in_retirement()
                yield self._at_mid_year("Value of £1 on death after retiring", deaths, FINE)
            case _:
                assert_never(shape)

    def _own_pensions(self) -> _Pensions:
        """Of someone who stays in service and, with decrements, of someone who withdraws."""
        table, decrements, years = self.table, self.decrements, range(len(self.k))
        grown = self._amounts(
            self.pension, self.terms.growth, "until retirement", decrements.promotion if decrements else None
        )
        amounts = table.add(f"{self.name}: amount A(k)", grown, MONEY)
        staying = decrements.in_service if decrements else self.chances.alive
        opening, closing = ([a * s for a, s in zip(amounts, ends, strict=False)] for ends in (staying, staying[1:]))
        if not (decrements and self.terms.service):
            return _Pensions(opening, closing, [amounts[k] * (staying[k] - staying[k + 1]) for k in years])
        revaluation, surviving = self.terms.service.leaver_growth, self.chances.surviving
        revalued = self.money.path(Index.of(revaluation), f"{self.name}: after withdrawal")
        leaving = zip(self._exposed, decrements.leave, decrements.exit_times, strict=True)
        arriving = [each * share / revalued.at(time) for each, share, time in leaving]
        held = accumulated(table, "Leavers' pensions, run back to today", arriving, surviving, MONEY)
        grown_to = table.add(
            "What 1 of them grows to", self._amounts(constant(1), revaluation, "after withdrawal", None)
        )
        return _Pensions(
            table.add("Expected pension, opening", (opening[k] + grown_to[k] * held[k] for k in years), MONEY),
            table.add("Expected pension, closing", (closing[k] + grown_to[k] * held[k + 1] for k in years), MONEY),
            [opening[k] * decrements.deaths[k] + grown_to[k] * held[k] * (1 - surviving[k]) for k in years],
        )

    def _amounts(self, today: Formula, rate: Rate, when: str, promotion: list[Formula] | None) -> Iterator[Formula]:
        if not self.start:
            yield from (today * each for each in self.risen)
            return
        growth = self.money.path(Index.of(rate), f"{self.name}: {when}")
        for year, (k, each) in enumerate(zip(self.k, self.risen, strict=True)):
            is_early = year + 1 <= self.wait.value
            until = k if is_early else self.wait
            amount = today * growth.at(until) * each
            if "own_growth" in self.given:
                amount = amount * (1 + self.given["own_growth"]) ** until
            if promotion:
                amount = amount * promotion[year if is_early else -1]
            yield self.money.for_early_rate(amount, until)

    @cached_property
    def _exposed(self) -> list[Formula]:
        assert self.decrements is not None
        growth = self.money.path(Index.of(self.terms.growth), f"{self.name}: until retirement")
        times = enumerate(self.decrements.exit_times)
        amounts = [self.pension * growth.at(time) * self.decrements.exposed(k) for k, time in times]
        return self.table.add("In service, as if leaving", amounts, MONEY)

    @cached_property
    def _retiring_ill(self) -> list[Formula]:
        assert self.decrements is not None
        retiring = zip(self._exposed, self.decrements.ill, self.decrements.exit_times, strict=True)
        amounts = [self.money.for_early_rate(each * share, time) for each, share, time in retiring]
        return self.table.add("Retiring ill in the year", amounts, MONEY)

    @cached_property
    def _ill_pensions(self) -> _Pensions | None:
        """They start evenly through each year, and first rise at its end."""
        decrements = self.decrements
        if not decrements or decrements.pays_ill_as_cash or not decrements.has_ill_health:
            return None
        surviving, starting, rises = decrements.surviving_ill, self._retiring_ill, self.increase.rates

        def closed(opening: Formula, k: int) -> Formula:
            return opening * surviving[k] + starting[k] if k < len(starting) else opening * surviving[k]

        opening = self.table.running(
            "Ill-health pension, opening",
            0,
            lambda last, k: closed(last, k - 1) * (1 + rises[k - 1]),
            len(self.k),
            MONEY,
        )
        ceasing = [each * (1 - lives) for each, lives in zip(opening, surviving, strict=True)]
        return _Pensions(opening, [closed(each, k) for k, each in enumerate(opening)], ceasing)

    @cached_property
    def _at_start(self) -> Formula:
        own, year = self.own, min(self.start // 12, len(self.k) - 1)
        through = MIN(1, self.wait - year)
        return own.opening[year] * (1 - through) + own.closing[year] * through if self.start else own.opening[0]

    def _guarantee(self, ends: int) -> Formula:
        certain = [self._at_start * each for each in self.risen[: ends // 12 + 1]]
        opening, closing = (
            [a - b for a, b in zip(certain, paid, strict=False)] for paid in (self.own.opening, self.own.closing)
        )
        return self._annuity("Value of guarantee", opening, closing, self.start, ends)

    def _annuity(self, heading: str, opening: list[Formula], closing: list[Formula], start: int, stop: int) -> Formula:
        return self._sum(
            heading, [self.money.value(k, each, closing[k], start, stop) for k, each in enumerate(opening)]
        )

    def _weighted(self, ceasing: list[Formula], lives: Lives, terms: Terms) -> list[Formula]:
        """Where the proportion married has yet to apply, the spouse is known to be alive when it does."""
        if not (months := int(np.sum(lives.married_months))):
            return ceasing
        times, alive = np.minimum(np.arange(0.5, len(ceasing)), months / 12), self.spouse_alive
        then = self.table.add("Years until married", times.tolist(), FINE)
        shares = terms.marriage.relative(lives.age + times, lives.sex).tolist()
        married = self.table.add("Married then, over the highest", shares, FINE)
        living = [alive[k] + (alive[k + 1] - alive[k]) * (t - k) for t in then for k in [int(t.value)]]
        weights = [share / each if each.value > 0 else constant(0) for share, each in zip(married, living, strict=True)]
        return [a * b for a, b in zip(ceasing, self.table.add("Weight of a death", weights, FINE), strict=True)]

    def _spouse(self, ceasing: list[Formula], rises: list[Formula]) -> Formula:
        def carried(last: Formula, k: int) -> Formula:
            return last * (1 + rises[k - 1])

        ceased = self.table.running(
            "Ceased W(k)", ceasing[0], lambda last, k: carried(last, k) + ceasing[k], len(ceasing), MONEY
        )
        alive = self.spouse_alive
        opening = [constant(0), *(carried(last, k) * alive[k] for k, last in enumerate(ceased[:-1], 1))]
        paid = [self.money.value(k, opening[k], each * alive[k + 1]) for k, each in enumerate(ceased)]
        return self._sum("Value to a spouse, in full", paid)

    def _at_mid_year(self, heading: str, sums: list[Formula], shown: str = MONEY) -> Formula:
        values = [each / self.money.interest.at(k + 0.5) for k, each in zip(self.k, sums, strict=False)]
        return self._sum(heading, values, shown)

    def _sum(self, heading: str, values: list[Formula], shown: str = MONEY) -> Formula:
        return SUM(span(self.table.add(heading, values, shown)))
