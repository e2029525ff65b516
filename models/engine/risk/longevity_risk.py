"""Pensions in payment on the headline basis: simulated, and valued on other mortality."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from calc.caching import cached
from calc.risk.outcomes import Holding, Pensioners
from calc.risk.simulation import RunOffs, simulate
from models.engine.members.ages import ages_on
from models.engine.members.marrying import marrying_of, spouse_chances
from models.engine.valuation.liabilities import Valuation, value
from models.scheme.basis import Basis
from models.scheme.economy import discount_of
from models.scheme.scheme import Scheme
from models.scheme.sections.risk import Risk
from models.scheme.spouses import chance_married

_COUNTS_INSURED = (5, 10, 20, 50, 100, 200, 500, 1000)


def settings_of(scheme: Scheme) -> Risk:
    return scheme.job.risk or Risk()


def in_payment(scheme: Scheme, basis: Basis | None = None) -> Valuation:
    """Without expenses."""
    return value(scheme, basis or scheme.job.headline).in_payment()


def has_pensions(valuation: Valuation) -> bool:
    return valuation.pension > 0 and valuation.benefits > 0


def pensioners(scheme: Scheme) -> Pensioners:
    valuation, members = in_payment(scheme), scheme.members
    basis, ages = valuation.basis, ages_on(members, scheme.job.scheme.valuation_date)
    positions = np.sort(np.concatenate([part.positions for part, _ in valuation.counted_parts]))
    married = chance_married(members, basis.married, ages, scheme.job.benefits_of(basis).married_column)
    if marrying := marrying_of(scheme, basis):
        married = spouse_chances(members, marrying)[0]
    holdings = [Holding(positions.searchsorted(part.positions), part.lives, terms) for part, terms in valuation.parts]
    return Pensioners(holdings, married[positions], discount_of(basis))


def run_offs(scheme: Scheme, *, with_cashflows: bool = True) -> RunOffs:
    asked, job = settings_of(scheme), scheme.job
    # A new percentile or shock needs no new simulation.
    extra = 0 if asked.insured in _COUNTS_INSURED else asked.insured
    plain = scheme.changed(risk=None) if job.risk else scheme
    return _run_offs(plain, asked.simulations, asked.seed, extra, with_cashflows)


@cached(4)
def _run_offs(scheme: Scheme, simulations: int, seed: int, insured: int, with_cashflows: bool) -> RunOffs:
    everyone = pensioners(scheme)
    counts = sorted(count for count in {*_COUNTS_INSURED, insured} if 0 < count < len(everyone.married))
    return simulate(everyone, simulations, seed, counts, with_cashflows=with_cashflows)


def scaled_liability(valuation: Valuation, factor_of: Callable[[str], float]) -> float:
    """With each group's multipliers scaled, for members and spouses alike."""
    parts = tuple(
        (
            part,
            replace(
                terms,
                mortality=terms.mortality.scaled(factor_of(part.group.name)),
                spouse_mortality=terms.spouse_mortality
                and terms.spouse_mortality.scaled(factor_of(part.group.spouse or "")),
            ),
        )
        for part, terms in valuation.parts
    )
    return replace(valuation, parts=parts).benefits


def shock_cost(valuation: Valuation, shock: float) -> float:
    """As a share of the liability."""
    return scaled_liability(valuation, lambda _: 1 - shock) / valuation.benefits - 1
