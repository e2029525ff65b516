"""The four laws of mortality, with rating factors."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.graduation.likelihood import CONSTANT, LEVEL, PLATEAU, SLOPE, Points, hazard, maximise
from calc.mortality.extension import CLOSING_AGE
from calc.mortality.tables import BaseTable

# The parameters that each law adds to Gompertz's. Perks fixes the plateau at 1.
LAWS = {"gompertz": (), "makeham": (CONSTANT,), "perks": (), "makeham-beard": (CONSTANT, PLATEAU)}
# Five nodes integrate a hazard over ten years to about twelve figures.
NODES, LONGEST_PIECE = 5, 10


class State(Enum):
    FITTED = auto()
    REFERENCE = auto()
    NO_DEATHS = auto()
    # Terms before it already say all that it does.
    ALIASED = auto()
    ON_BOUNDARY = auto()


@dataclass(frozen=True)
class Term:
    """One of the four parts of the hazard, for everyone or for each level of a factor."""

    part: int
    factor: int | None = None


@dataclass(frozen=True)
class Parameter:
    term: Term
    level: int
    state: State
    estimate: float = np.nan
    error: float = np.nan


@dataclass(frozen=True, eq=False)
class Fit:
    """Classes in a level with no deaths are not `rated`: their best rate is nil, at which they add no likelihood."""

    parameters: tuple[Parameter, ...]
    shapes: Floats
    rated: Flags
    log_likelihood: float
    deaths: float

    @property
    def size(self) -> int:
        return sum(found.state not in (State.REFERENCE, State.ALIASED) for found in self.parameters)

    @property
    def aic(self) -> float:
        return 2 * self.size - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        return float(np.log(self.deaths)) * self.size - 2 * self.log_likelihood

    def expected(self, points: Points) -> Floats:
        return points.exposure * hazard(self.shapes, points.label, points.age) * self.rated[points.label]

    def table(self, label: int, first_age: int) -> BaseTable:
        ages = np.arange(first_age, CLOSING_AGE, dtype=float)
        years = lifetimes(np.full(len(ages), label), ages, ages + 1, np.zeros(len(ages), dtype=bool))
        return BaseTable(first_age, np.append(-np.expm1(-self.expected(years).reshape(-1, NODES).sum(axis=1)), 1.0))


def lifetimes(label: Ints, entry: Floats, leave: Floats, died: Flags, *, yearly: bool = False) -> Points:
    """Lives seen between two ages, as Gauss-Legendre nodes and then the deaths. `yearly` cuts them at birthdays."""
    first = np.floor(entry) if yearly else entry
    longest = 1 if yearly else LONGEST_PIECE
    pieces = np.ceil((leave - first) / longest).astype(np.int64) * (leave > entry)
    life = np.repeat(np.arange(len(label)), pieces)
    cut = first[life] + longest * (np.arange(len(life)) - np.repeat(pieces.cumsum() - pieces, pieces))
    start = np.maximum(cut, entry[life])
    half = (np.minimum(cut + longest, leave[life]) - start)[:, None] / 2
    nodes, weights = np.polynomial.legendre.leggauss(2 if yearly else NODES)
    at_risk, deaths = len(life) * len(nodes), int(died.sum())
    return Points(
        np.append(np.repeat(label[life], len(nodes)), label[died]),
        np.append(start[:, None] + half * (1 + nodes), leave[died]),
        np.append(half * weights, np.zeros(deaths)),
        np.append(np.zeros(at_risk), np.ones(deaths)),
    )


def fit_law(law: str, points: Points, levels: Ints, terms: Sequence[Term]) -> Fit | None:
    """`levels` has classes down and factors across. None if there are no deaths, or the fit doesn't converge."""
    deaths = np.bincount(points.label, points.deaths, len(levels)).astype(float)
    rated = np.ones(len(levels), dtype=bool)
    for factor in {term.factor for term in terms} - {None}:
        rated &= np.bincount(levels[:, factor], deaths)[levels[:, factor]] > 0
    points = points.where(rated[points.label])
    if not deaths.any() or not points.exposure.any():
        return None
    listed, columns = _parameters([*terms, *map(Term, LAWS[law])], levels, deaths, rated)
    free = [found for found in listed if found.state is State.FITTED]
    parts = np.array([found.term.part for found in free])
    design = np.array([np.transpose(columns) * (parts == part) for part in range(4)])
    fixed = np.zeros((4, len(levels)))
    fixed[PLATEAU] = law == "perks"

    start = np.zeros(len(free))
    start[0] = np.log(deaths.sum() / points.exposure.sum())
    if LAWS[law]:
        # From Gompertz's answer, since with a flat hazard the constant can't be told from the level.
        if (simpler := fit_law("gompertz", points, levels, terms)) is None:
            return None
        known = [found.estimate for found in simpler.parameters if found.state is State.FITTED]
        start[: len(known)] = known
    best = maximise(points, design, fixed, start, parts >= CONSTANT)
    if best is None:
        return None
    answers = {
        found: Parameter(found.term, found.level, State.ON_BOUNDARY)
        if stuck
        else Parameter(found.term, found.level, State.FITTED, float(estimate), float(np.sqrt(variance)))
        for found, estimate, variance, stuck in zip(
            free, best.estimates, np.diag(best.covariance), best.on_boundary, strict=True
        )
    }
    parameters = tuple(answers.get(found, found) for found in listed)
    return Fit(parameters, fixed + design @ best.estimates, rated, best.log_likelihood, float(deaths.sum()))


def law_terms(factors: int, varying: Sequence[int] = ()) -> list[Term]:
    levels = [Term(LEVEL, factor) for factor in range(factors)]
    return [Term(LEVEL), Term(SLOPE), *levels, *(Term(SLOPE, factor) for factor in varying)]


def _parameters(
    terms: Sequence[Term], levels: Ints, deaths: Floats, rated: Flags
) -> tuple[list[Parameter], list[Floats]]:
    """Each factor is measured against its level with most deaths. There is a column for each parameter to fit."""
    listed: list[Parameter] = []
    columns: list[Floats] = []
    spanned = {part: np.zeros((0, len(levels))) for part in range(4)}
    for term in terms:
        own = np.zeros(len(levels), dtype=np.int64) if term.factor is None else levels[:, term.factor]
        counts = np.bincount(own, deaths)
        for level in np.unique(own):
            column = ((own == level) & rated).astype(float)
            new = column - spanned[term.part] @ column @ spanned[term.part]
            if term.factor is not None and level == counts.argmax():
                state = State.REFERENCE
            elif not counts[level]:
                state = State.NO_DEATHS
            elif np.linalg.norm(new) < 1e-7:
                state = State.ALIASED
            else:
                state = State.FITTED
                columns.append(column)
                spanned[term.part] = np.vstack([spanned[term.part], new / np.linalg.norm(new)])
            listed.append(Parameter(term, int(level), state))
    return listed, columns


def totals_by_age(fit: Fit, points: Points) -> tuple[Floats, Floats, Floats, Floats]:
    """Ages, deaths, exposure and fitted deaths, over the lives in the fit."""
    points = points.where(fit.rated[points.label])
    ages, place = np.unique(np.floor(points.age), return_inverse=True)
    deaths, exposure, fitted = (
        np.bincount(place, own).astype(float) for own in (points.deaths, points.exposure, fit.expected(points))
    )
    return ages, deaths, exposure, fitted
