"""The Poisson GLM, which is Gompertz's likelihood with expected deaths in place of time at risk."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.graduation.laws import Fit, Parameter, Term, fit_law
from calc.graduation.likelihood import LEVEL, PIVOT_AGE, SLOPE, Points


@dataclass(frozen=True)
class Step:
    """The term added or dropped, or None at the start, and the criterion afterwards."""

    term: Term | None
    criterion: float


def fit_glm(cells: Points, levels: Ints, terms: Sequence[Term]) -> Fit | None:
    return fit_law("gompertz", cells, levels, terms)


def select(
    cells: Points, levels: Ints, terms: Sequence[Term], *, forward: bool, bic: bool
) -> tuple[Fit | None, list[Step], list[Term]]:
    """The chosen model, the steps to it, and the terms whose adding or dropping gave a fit that didn't converge."""
    failed: dict[Term, None] = {}

    def criterion(fit: Fit | None) -> float:
        return np.inf if fit is None else fit.bic if bic else fit.aic

    held = {Term(LEVEL)} if forward else set(terms)
    best = fit_glm(cells, levels, [term for term in terms if term in held])
    steps = [Step(None, criterion(best))]
    while True:
        trials = {
            move: fit_glm(cells, levels, [term for term in terms if term in held ^ {move}])
            for move in terms
            if (move in held) != forward and _is_whole(held ^ {move})
        }
        failed |= {move: None for move, fit in trials.items() if fit is None}
        move = min(trials, key=lambda move: criterion(trials[move]), default=None)
        # A term that changes nothing is never added, and always dropped.
        if move is None or not criterion(trials[move]) < criterion(best) + (-1e-6 if forward else 1e-6):
            return best, steps, list(failed)
        held, best = held ^ {move}, trials[move]
        steps.append(Step(move, criterion(best)))


def _is_whole(terms: set[Term]) -> bool:
    """A factor varies with age only beside age and the factor themselves."""
    varying = [term for term in terms if term.part == SLOPE and term.factor is not None]
    return Term(LEVEL) in terms and all({Term(SLOPE), Term(LEVEL, term.factor)} <= terms for term in varying)


def effect_by_age(parameter: Parameter, ages: Ints, oldest: int) -> Floats:
    """On the logarithm of the force, in the middle of each year of age. It is level beyond the `oldest` age fitted."""
    years = np.minimum(ages, oldest) + 0.5 - PIVOT_AGE
    return np.nan_to_num(parameter.estimate) * (np.ones(len(ages)) if parameter.term.part == LEVEL else years)


def with_effect(rates: Floats, effect: Floats) -> Floats:
    """The chances of dying, when `effect` is added to the logarithm of the force."""
    return 1 - (1 - rates) ** np.exp(effect)
