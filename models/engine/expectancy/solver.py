"""The multiplier, age rating or long-term rate that gives a wanted life expectancy or annuity."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from calc.dates import calendar_time
from calc.mortality.survival import survival
from calc.solving import Search, search
from calc.valuation.annuities import annuity
from calc.valuation.timing import TIMINGS
from models.engine.expectancy.life_expectancy import expectancy_at, group_named, largest_group
from models.errors import InputError
from models.scheme.basis import Basis
from models.scheme.job import assumption_of
from models.scheme.library import Library
from models.scheme.mortality.assumption import MULTIPLIER, Assumption
from models.scheme.mortality.improvement_models import ApciImprovement
from models.scheme.mortality.long_term_rate import at_rate, can_move, rate_of
from models.scheme.mortality.rates import mortality_for
from models.scheme.scheme import Scheme
from models.scheme.sections.expectancy import Solver
from models.scheme.setting import Setting

# Decimal places of the answer: enough to match a life expectancy to about a thousandth of a year.
_PLACES = {"multiplier": 4, "rating": 3, "long_term_rate": 6}


@dataclass(frozen=True)
class Problem:
    """The job's question, with every default filled in."""

    asked: Solver
    basis: Basis
    group: str
    start: Assumption
    match: Assumption
    discount: float
    increase: float


@dataclass(frozen=True)
class Solution:
    """`assumption` holds the `rounded` answer, and gives `achieved`."""

    exact: float
    rounded: float
    assumption: Assumption
    target: float
    before: float
    achieved: float


class OutOfReach(InputError):
    """No value of the `setting`, between its `limits`, gives the `target`."""

    def __init__(self, target: float, searched: Search, setting: Setting, limits: tuple[float, float]) -> None:
        super().__init__("The target is out of reach. Change it, or solve for something else.")
        self.target, self.searched, self.setting, self.limits = target, searched, setting, limits


def problem_of(scheme: Scheme) -> Problem:
    asked = scheme.job.solver or Solver()
    basis = scheme.job.basis(asked.basis)
    group = group_named(scheme, basis, asked.group) if asked.group else largest_group(scheme, basis)
    own = assumption_of(basis, group)
    discount = basis.discount if asked.discount is None else asked.discount
    increase = basis.increase if asked.increase is None else asked.increase
    return Problem(asked, basis, group, asked.mortality or own, asked.match or own, discount, increase)


def solve(scheme: Scheme, problem: Problem) -> Solution:
    """Raises an InputError where there is no answer."""
    asked, gives = problem.asked, partial(measure, scheme, problem)
    target = gives(problem.match) if asked.target is None else asked.target
    setting, (low, high), start, adjusted = _unknown(problem.start, asked.solve_for, scheme.library)
    found = search(lambda trial: gives(adjusted(trial)), target, low, high, start)
    if found.root is None:
        raise OutOfReach(target, found, setting, (low, high))
    rounded = min(max(round(found.root, _PLACES[asked.solve_for]), low), high)
    answer = adjusted(rounded)
    if asked.solve_for == "multiplier":
        bands = {age: round(value, _PLACES["multiplier"]) for age, value in answer.bands.points}
        answer = answer.changed(bands=bands)
    return Solution(found.root, rounded, answer, target, gives(problem.start), gives(answer))


def measure(scheme: Scheme, problem: Problem, assumption: Assumption) -> float:
    asked, mortality = problem.asked, mortality_for(assumption, scheme.library)
    time = calendar_time(scheme.job.scheme.valuation_date) + asked.years_ahead
    if asked.measure == "annuity":
        alive = survival(mortality, np.array([float(asked.age)]), time)
        return float(annuity(alive, problem.discount, TIMINGS[problem.basis.timing], problem.increase)[0])
    return float(expectancy_at(mortality, asked.age, np.array([time]), period=asked.measure != "life_expectancy")[0])


def _unknown(
    start: Assumption, name: str, library: Library
) -> tuple[Setting, tuple[float, float], float, Callable[[float], Assumption]]:
    """Its setting, its limits, its present value, and the assumption that any other value makes."""
    if name == "rating":
        setting = Assumption.setting("rating")
        return setting, (setting.low, setting.high), start.rating, lambda trial: start.changed(rating=trial)
    if name == "multiplier":
        shape = np.append(start.bands.values / start.multiplier, 1.0)
        limits = (float(MULTIPLIER.low / shape.min()), float(MULTIPLIER.high / shape.max()))
        return MULTIPLIER, limits, start.multiplier, partial(_with_multiplier, start)
    rate = rate_of(start, library)
    if rate is None or not can_move(start, library):
        raise InputError(
            f'With improvements of "{start.improvement.label}" there is no long-term rate to adjust. Choose a flat'
            " rate, an EW model or an imported CMI projection, or solve for something else."
        )
    setting = ApciImprovement.setting("long_term_rate")
    return setting, (setting.low, setting.high), rate, lambda trial: at_rate(start, trial, library) or start


def _with_multiplier(start: Assumption, multiplier: float) -> Assumption:
    """Age bands keep their proportions."""
    scaled = np.clip(start.bands.values * multiplier / start.multiplier, MULTIPLIER.low, MULTIPLIER.high)
    return start.changed(
        multiplier=multiplier, bands=dict(zip(start.bands.places.tolist(), scaled.tolist(), strict=True))
    )
