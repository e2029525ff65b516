"""The run-off of pensions in payment, life by life.

Each fixed block of lives has its own random stream, so the figures do not depend on how the work is cut up.
In a large scheme the many smaller pensions add up to a normal amount, which is drawn with its exact mean and variance.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Floats, Ints
from calc.progress import checkpoint
from calc.risk.lifetimes import Lifetimes, draw_weighted
from calc.risk.outcomes import Outcomes, Pensioners

# These two define the streams: changing either changes the figures for a seed.
LIVES_IN_BLOCK, RUNS_IN_BLOCK = 16, 2500
RUNS_IN_FAN = 500
# Lives beyond the largest that are asked about. A multiple of LIVES_IN_BLOCK.
ONE_BY_ONE = 5008
_POOLED_AT_ONCE = 1024
_Tally = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class RunOffs:
    """Present values by simulation. `largest` has those of just the largest so many pensions.

    `cashflows` are by simulation and year, for the first RUNS_IN_FAN simulations. So many of the smallest pensions
    were `pooled` into one normal amount, though not in the cash flows.
    """

    actual: Floats
    equal: Floats
    largest: dict[int, Floats]
    cashflows: Floats
    pooled: int = 0


def simulate(
    everyone: Pensioners,
    simulations: int,
    seed: int,
    largest: Sequence[int] = (),
    blocks_in_chunk: int = 128,
    *,
    with_cashflows: bool = True,
) -> RunOffs:
    pensions, years = everyone.pensions, everyone.years
    ranked = np.argsort(-pensions, kind="stable")
    is_paid = pensions > 0
    levelling = np.divide(pensions.sum() / max(1, is_paid.sum()), pensions, out=np.zeros(len(pensions)), where=is_paid)
    runs = -(-simulations // RUNS_IN_BLOCK) * RUNS_IN_BLOCK
    actual, equal = np.zeros((2, runs))
    tops, cash = {count: np.zeros(runs) for count in largest}, _Cash(years)
    chunk = blocks_in_chunk * LIVES_IN_BLOCK
    pooled = ranked[ONE_BY_ONE + -(-max(largest, default=0) // LIVES_IN_BLOCK) * LIVES_IN_BLOCK :]
    singly = len(ranked) - len(pooled)
    drawn = ranked if with_cashflows else ranked[:singly]
    for first in range(0, len(drawn), LIVES_IN_BLOCK):
        if first % chunk == 0:
            outcomes = Outcomes(everyone, drawn[first : first + chunk], with_payments=with_cashflows)
        block = _Block(outcomes, slice(first % chunk, first % chunk + LIVES_IN_BLOCK))
        levels = levelling[ranked[first : first + LIVES_IN_BLOCK]]
        cuts = [count for count in tops if first < count <= first + LIVES_IN_BLOCK]
        random = np.random.Generator(np.random.SFC64([seed, first]))
        if first >= singly:
            checkpoint(first / len(drawn))
            cash.add(block, *block.draw(random, RUNS_IN_FAN))
            continue
        for start in range(0, runs, RUNS_IN_BLOCK):
            checkpoint((first + len(levels) * start / runs) / len(drawn))
            these = slice(start, start + RUNS_IN_BLOCK)
            death, last_death = block.draw(random, RUNS_IN_BLOCK)
            costs = block.pension_costs(death, last_death)
            equal[these] += np.einsum("i,ij->j", levels, costs)
            if block.has_grants:
                grants = block.grant.take(death)
                equal[these] += grants.sum(axis=0)
                costs += grants
            for count in cuts:
                tops[count][these] = actual[these] + costs[: count - first].sum(axis=0)
            actual[these] += costs.sum(axis=0)
            if start == 0 and with_cashflows:
                cash.add(block, death, last_death)
    if len(pooled):
        deviations = np.random.Generator(np.random.SFC64([seed, len(ranked)])).standard_normal(runs)
        for total, (mean, variance) in zip((actual, equal), _moments(everyone, pooled, levelling), strict=True):
            total += mean + np.sqrt(max(variance, 0)) * deviations
    kept = slice(simulations)
    tops = {count: top[kept] for count, top in tops.items()}
    return RunOffs(actual[kept], equal[kept], tops, cash.total()[kept if with_cashflows else slice(0)], len(pooled))


def _moments(everyone: Pensioners, chosen: Ints, levelling: Floats) -> Floats:
    """The mean and variance of these lives' total cost: as it is, and with their pensions times `levelling`."""
    found = np.zeros((2, 2))
    # Lives of one holding and age go together, since they share look-ups.
    kinds, ages = np.zeros((2, len(everyone.married)))
    for number, held in enumerate(everyone.holdings):
        kinds[held.owners], ages[held.owners] = number, held.lives.age
    chosen = chosen[np.lexsort((ages[chosen], kinds[chosen]))]
    for first in range(0, len(chosen), _POOLED_AT_ONCE):
        checkpoint()
        lives = chosen[first : first + _POOLED_AT_ONCE]
        found += Outcomes(everyone, lives, with_payments=False).moments(np.ones(len(lives)), levelling[lives])
    return found


class _Block:
    def __init__(self, outcomes: Outcomes, rows: slice) -> None:
        self.outcomes, self.rows = outcomes, rows
        self.grant, self._spouse = outcomes.grant[rows], outcomes.spouse[rows]
        self.has_grants = bool(self.grant.any())
        self._own = outcomes.own[rows] - self._spouse
        self._members = Lifetimes(outcomes.alive[rows])
        self._spouses = Lifetimes(outcomes.spouse_alive[rows]) if self._spouse.any() else None

    def draw(self, random: np.random.Generator, runs: int) -> tuple[Ints, Ints | None]:
        """The member's death, and the later of theirs and their spouse's."""
        death = self._members.draw(random, runs)
        if self._spouses is None:
            return death, None
        if (weights := self.outcomes.spouse_weights) is None:
            spouse_death = self._spouses.draw(random, runs)
        else:
            spouse_death = draw_weighted(self.outcomes.spouse_alive[self.rows], weights[self.rows].take(death), random)
        return death, np.maximum(death, spouse_death, out=spouse_death)

    def pension_costs(self, death: Ints, last_death: Ints | None) -> Floats:
        costs = self._own.take(death, mode="clip")
        if last_death is not None:
            costs += self._spouse.take(last_death, mode="clip")
        return costs


class _Cash:
    """Tallies the pensions that end in each year of each simulation, for each rate of increase.

    One complex number tallies two things at once: the pension that ends, and what it pays in its last year.
    """

    def __init__(self, years: int) -> None:
        self._years, self._runs = years, np.arange(RUNS_IN_FAN)
        self._ending: dict[bytes, _Tally] = {}
        self._grants = np.zeros(years * RUNS_IN_FAN)

    def add(self, block: _Block, death: Ints, last_death: Ints | None) -> None:
        death = np.ascontiguousarray(death[:, :RUNS_IN_FAN])
        outcomes, rows, years = block.outcomes, block.rows, self._years
        for paid in outcomes.payments:
            if (key := paid.increase.tobytes()) not in self._ending:
                self._ending[key] = np.zeros((years + 1) * RUNS_IN_FAN, complex)
            ending, own, spouse = self._ending[key], paid.own[rows], paid.spouse[rows]
            for_life = np.tile(np.arange(years) + paid.share_of_last_year, (len(death), 1))
            if last_death is not None:
                self._end(ending, spouse, for_life, np.ascontiguousarray(last_death[:, :RUNS_IN_FAN]))
            if (np.abs(paid.paid_for[rows][own != 0] - for_life[0]) <= 1e-9).all():
                self._end(ending, own - spouse, for_life, death)
            else:
                self._end(ending, own, paid.paid_for[rows], death)
                self._end(ending, -spouse, for_life, death)
        if block.has_grants:
            places = death % years * RUNS_IN_FAN + self._runs
            np.add.at(self._grants, places.ravel(), outcomes.grants[rows].repeat(RUNS_IN_FAN))

    def _end(self, ending: _Tally, amounts: Floats, paid_for: Floats, death: Ints) -> None:
        if amounts.any():
            whole = np.floor(paid_for)
            places = (whole.astype(np.intp) * RUNS_IN_FAN).take(death, mode="clip")
            places += self._runs
            both = amounts[:, None] * (1 + 1j * (paid_for - whole))
            np.add.at(ending, places.ravel(), both.take(death.ravel(), mode="clip"))

    def total(self) -> Floats:
        total = self._grants.reshape(self._years, -1).copy()
        for increase in sorted(self._ending):
            ending = self._ending[increase].reshape(self._years + 1, -1)
            ending_later = ending.real[::-1].cumsum(axis=0)[::-1][1:]
            total += (ending_later + ending.imag[:-1]) * np.frombuffer(increase)[:, None]
        return total.T.clip(min=0)
