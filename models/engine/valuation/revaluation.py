"""The parts of a valuation with the calendar allowed for: revaluation from leaving, GMP age and the next increase."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calc.arrays import Dates, Flags, Floats, Ints
from calc.caching import cached
from calc.dates import day_at_age
from calc.statutory.gmp import Gmp, gmp_ages
from calc.valuation.deferment import in_payment_after, reaching, step_up
from calc.valuation.indices import Index
from calc.valuation.lives import Lives, wait_in_months
from models.engine.valuation.parts import BenefitRules, Part, parts_of
from models.engine.valuation.rises import Rises, rises_of
from models.scheme.entitlements import supplied_amounts
from models.scheme.member_columns import amounts_in
from models.scheme.members import ACTIVE, DEFERRED, PENSIONER, Members
from models.scheme.scheme import Scheme


@dataclass(frozen=True, eq=False)
class Deferment:
    """One tranche of some members who have left service, or are taken to leave today."""

    members: Members
    positions: Ints
    rises: Rises

    @cached_property
    def today(self) -> Dates:
        return np.full(len(self.positions), np.datetime64(self.rises.on))

    @cached_property
    def left(self) -> Dates:
        """Today, for anyone who had not left by then or whose date isn't known."""
        left = self.members.dates("date_left_service", self.positions)
        return np.where((self.members.status[self.positions] != ACTIVE) & (left < self.today), left, self.today)

    @cached_property
    def born(self) -> Dates:
        return self.members.dates("date_of_birth", self.positions)

    @cached_property
    def gmp(self) -> Gmp:
        return Gmp.of(self.left, self.born, self.members.sex[self.positions])

    def from_leaving(self, to: Dates) -> Floats:
        return self.rises.from_leaving(self.left, self.born, self.members.sex[self.positions], to)

    @cached_property
    def so_far(self) -> Floats:
        return self.from_leaving(self.today)

    @property
    def at_leaving(self) -> Flags:
        return self.members.at_leaving[self.positions]

    @property
    def to_date(self) -> Floats:
        """What makes the amounts in the file current."""
        return np.where(self.at_leaving, self.so_far, 1.0)

    def from_today(self, to: Dates) -> Floats:
        """The pension of someone who has retired since is already as it started."""
        by_calendar = np.where(self.members.status[self.positions] == PENSIONER, 1, self.from_leaving(to) / self.so_far)
        return np.asarray(by_calendar)


@cached(16)
def revalued_parts(members: Members, rules: BenefitRules, rises: tuple[Rises, ...], leave: bool) -> tuple[Part, ...]:
    """`leave` is whether actives are taken to leave service."""
    by_tranche, found = {each.tranche: each for each in rises}, list[Part]()
    for part in parts_of(members, rules):
        if part.is_fund or (part.status == ACTIVE and not leave):
            found.append(part)
        else:
            found += revalued(members, part, by_tranche[part.tranche])
    return tuple(found)


def revalued(members: Members, part: Part, rises: Rises) -> Iterator[Part]:
    """A part whose members are out of service, and any further parts that come of it."""
    if rises.compensation:
        return _compensated(members, part, rises)
    return (_in_payment if part.status >= PENSIONER else _deferred)(members, part, rises)


def _compensated(members: Members, part: Part, rises: Rises) -> Iterator[Part]:
    """A GMP is like any other pension from today, so it has no step-up."""
    lives, paid = part.lives, rises.compensation
    assert paid is not None
    if part.status < PENSIONER:
        assert part.starting_ages is not None
        deferment = Deferment(members, part.positions, rises)
        if part.status == DEFERRED:
            lives = lives.brought_up_to_date(deferment.to_date)
        lives = reaching(lives, deferment.from_today(day_at_age(deferment.born, part.starting_ages)), rises.growth)
    rising = lives.times(paid.share_rising)
    yield part.holding(replace(rising, uplift=rises.in_payment[0]) if part.status >= PENSIONER else rising)
    if paid.share_rising < 1:
        yield replace(part, counts=False, is_level=True).holding(lives.times(1 - paid.share_rising))


def current_pensions(scheme: Scheme) -> Floats:
    """Each member's pension as supplied or, where that is at leaving, revalued to date on the headline basis."""
    job, members = scheme.job, scheme.members
    return _current(members, rises_of(job, job.headline)) if members.at_leaving.any() else members.numbers("pension")


@cached(4)
def _current(members: Members, rises: tuple[Rises, ...]) -> Floats:
    on, pensions = rises[0].on, members.numbers("pension").copy()
    rows = np.flatnonzero(members.at_leaving & members.in_scheme(on))
    amounts = supplied_amounts(members, tuple(each.tranche for each in rises), on)[:, rows]
    pensions[rows] = sum(
        held * Deferment(members, rows, each).so_far for held, each in zip(amounts, rises, strict=True)
    )
    return pensions


def _deferred(members: Members, part: Part, rises: Rises) -> Iterator[Part]:
    rule, lives, deferment = part.tranche.revaluation, part.lives, Deferment(members, part.positions, rises)
    from_leaving = part.status == DEFERRED and rule.covers_the_past and deferment.at_leaving.any()
    if not (rule.is_statutory or from_leaving):
        yield part
        return
    assert part.starting_ages is not None
    by_retirement = deferment.from_today(day_at_age(deferment.born, part.starting_ages))
    if not rule.is_statutory:  # a current amount at a fixed rate grows evenly
        by_retirement = np.where(deferment.at_leaving, by_retirement, rises.growth.at(lives.wait_months / 12))
    lives = lives.brought_up_to_date(deferment.to_date) if from_leaving else lives
    lives = reaching(lives, by_retirement, rises.growth, rises.own_growth(deferment.left))
    yield part.holding(lives)
    if rule.is_gmp:
        is_retired = members.status[part.positions] == PENSIONER
        due = np.where(is_retired, _at_gmp_age(members, part), lives.pension * deferment.from_today(deferment.gmp.due))
        yield from _step_ups(members, part, lives, due, rises.growth, rises.increase)


def _in_payment(members: Members, part: Part, rises: Rises) -> Iterator[Part]:
    level, increase = rises.in_payment
    lives = part.lives if level == 1 else replace(part.lives, uplift=level)
    yield part if level == 1 else part.holding(lives)
    if part.status == PENSIONER and part.tranche.revaluation.is_gmp:
        yield from _step_ups(members, part, lives, _at_gmp_age(members, part), Index.of(0.0), increase)


def _at_gmp_age(members: Members, part: Part) -> Floats:
    column = part.tranche.gmp_age_column
    return amounts_in(members, column)[part.positions] if column else np.zeros(len(part.positions))


def _step_ups(
    members: Members, part: Part, lives: Lives, due: Floats, growth: Index, increase: Index
) -> Iterator[Part]:
    """To the GMP that is `due` at GMP age, from what this tranche will be paying by then. No other tranche is used."""
    months = wait_in_months(lives.age, gmp_ages(members.sex[part.positions]))
    if len(among := np.flatnonzero((months > lives.wait_months) & (due > 0))):
        step = step_up(lives, among, months, due - in_payment_after(lives, months, growth, increase))
        own = replace(part, counts=False, positions=part.positions[among], starting_ages=None, is_step_up=True)
        yield own.holding(step)
