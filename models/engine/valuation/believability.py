"""Totals that no ordinary scheme would have. Every limit is our own judgement."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from math import log

import numpy as np

from calc.arrays import Flags, Floats
from calc.caching import cached
from calc.dates import DAYS_IN_YEAR
from models.engine.members.ages import ages_on
from models.engine.members.reconciliation import reconcile
from models.engine.valuation.liabilities import value
from models.scheme.entitlements import supplied_amounts
from models.scheme.ids import has_ids
from models.scheme.members import DEFERRED, PENSIONER, STATUSES, Members
from models.scheme.scheme import Scheme

# The average of fewer says little, and could give a pension away.
FEWEST = 5
LEAST_IN_PAYMENT, LEAST_DEFERRED, MOST_PENSION, USUAL_PENSION = 1_000, 400, 100_000, 7_000
# An age, and the share and number of pensioners under it that are too many.
TOO_YOUNG = ((55, 0.25, FEWEST),)
TOO_YOUNG_WITH_NO_STATUS = ((60, 0.25, 3), (55, 0.05, 2))
OLDEST_AVERAGE = 92
# The assets, in years of pension.
FEWEST_YEARS, USUAL_YEARS, MOST_YEARS = 3, 18, 60
# Growth a year, of the same pensioners' pensions and of all pensions.
USUAL_INCREASE, SAME_PEOPLE_GROWTH, TOTAL_GROWTH = 1.03, (1.0, 1.1), (0.9, 1.1)
SAME_PEOPLE_LEEWAY, TOTAL_LEEWAY = 1.1, 1.5
LEAST_SHARE, USUAL_SHARE = 0.02, 0.2
# Quarters, months, four-week periods, weeks, pence and thousands.
FACTORS = (4, 12, 13, 52, 100, 1000)


@dataclass(frozen=True)
class Anomaly:
    """The `figure` that is hard to believe, which rests on so many `lives` and their `pension`.

    `factor` is a slip of period or units that would explain it: the pensions should be so many times what they are.
    """

    about: str
    figure: float
    lives: int
    pension: float
    factor: float | None

    @property
    def in_doubt(self) -> float:
        return self.pension * abs(self.factor - 1) if self.factor else self.pension


def odd_averages(members: Members, on: date, current: Floats | None = None) -> Iterator[Anomaly]:
    """`current` are the pensions with those at leaving revalued."""
    pensions = members.numbers("pension") if current is None else current
    paid = members.in_scheme(on) & (pensions > 0) & members.has_pensions
    for about, chosen, least in (
        ("in payment", members.status >= PENSIONER, LEAST_IN_PAYMENT),
        ("deferred", members.status == DEFERRED, LEAST_DEFERRED),
    ):
        held = pensions[paid & chosen]
        if len(held) >= FEWEST and not least <= (average := float(held.mean())) <= MOST_PENSION:
            factor = _slip(USUAL_PENSION / average, 3, (12, 52, 1000) if average < least else (12, 100))
            yield Anomaly(about, average, len(held), float(held.sum()), factor)


def too_young(members: Members, on: date, *, has_status: bool) -> tuple[int, Flags] | None:
    """An age, and the pensioners under it, if they are too many. A start date shows that a pension is being paid."""
    retired = members.in_scheme(on) & (members.status == PENSIONER)
    unproven = retired & np.isnat(members.dates("start_date"))
    for age, share, fewest in TOO_YOUNG if has_status else TOO_YOUNG_WITH_NO_STATUS:
        young = unproven & (ages_on(members, on) < age)
        if young.sum() >= max(fewest, share * retired.sum()):
            return age, young
    return None


@cached(1)
def with_young_deferred(members: Members, on: date, age: int) -> Members:
    young = (members.status == PENSIONER) & np.isnat(members.dates("start_date")) & (ages_on(members, on) < age)
    return replace(members, frame=members.frame.assign(status=members.frame["status"].mask(young, STATUSES[DEFERRED])))


def too_old(members: Members, on: date) -> Anomaly | None:
    retired = members.in_scheme(on) & (members.status == PENSIONER)
    ages = ages_on(members, on)[retired]
    if len(ages) < 2 * FEWEST or ages.mean() <= OLDEST_AVERAGE:
        return None
    return Anomaly("", float(ages.mean()), len(ages), float(members.numbers("pension")[retired].sum()), None)


def odd_assets(scheme: Scheme) -> Anomaly | None:
    """Measured against the pensions, not the liability, so that it is the same on any discount rate."""
    assets, valuation = scheme.job.scheme.assets, value(scheme, scheme.job.headline)
    if not assets or valuation.lives < FEWEST or not scheme.members.has_pensions or not valuation.pension:
        return None
    years = assets / valuation.pension
    if FEWEST_YEARS <= years <= MOST_YEARS or any(part.is_fund for part, _ in valuation.parts):
        return None
    return Anomaly("", years, valuation.lives, valuation.pension, _slip(years / USUAL_YEARS, 1.6))


def odd_growth(
    before: Members, opened: date, now: Members, closed: date, current: Floats | None = None
) -> Anomaly | None:
    """Of the same pensioners' pensions, where they can be followed, and failing that of all pensions."""
    if not (before.has_pensions and now.has_pensions):
        return None
    years, present = (closed - opened).days / DAYS_IN_YEAR, now.in_scheme(closed)
    then, today = before.numbers("pension"), now.numbers("pension")
    # Like with like: last time's amounts at leaving can be held only against this time's.
    today = today if current is None or before.at_leaving.any() else current
    trials = [("all", then[before.in_scheme(opened)], today[present], TOTAL_GROWTH, TOTAL_LEEWAY)]
    trials *= bool(now.at_leaving.any() or not before.at_leaving.any())
    if has_ids(before) and has_ids(now):
        places = reconcile(before, opened, now, closed).places
        was_paid = (before.in_scheme(opened) & (before.status >= PENSIONER))[places]
        same = present & (places >= 0) & was_paid & (now.status == before.status[places])
        trials.insert(0, ("same", then[places[same]], today[same], SAME_PEOPLE_GROWTH, SAME_PEOPLE_LEEWAY))
    for about, old, new, (slowest, fastest), leeway in trials:
        if min(len(old), len(new)) >= FEWEST and old.sum() and new.sum():
            growth = float(new.sum() / old.sum())
            if not slowest**years / leeway <= growth <= fastest**years * leeway:
                shortfall = USUAL_INCREASE**years / growth
                named = _slip(shortfall, 1.2 if about == "same" else 1.4)
                return Anomaly(about, growth, len(new), float(new.sum()), named)
    return None


def small_tranches(scheme: Scheme) -> Iterator[Anomaly]:
    """Each share is of the pensions of the members who have some of that tranche."""
    members, on = scheme.members, scheme.job.scheme.valuation_date
    tranches = scheme.job.benefits_of(scheme.job.headline).tranches
    amounts = supplied_amounts(members, tranches, on)
    for tranche, own in zip(tranches, amounts, strict=False):
        holders = members.in_scheme(on) & (own > 0)
        if tranche.column and holders.sum() >= FEWEST:
            share = float(own[holders].sum() / amounts[:, holders].sum())
            if share < LEAST_SHARE:
                factor = _slip(USUAL_SHARE / share, 3, (12, 52))
                yield Anomaly(tranche.name, share, int(holders.sum()), float(own[holders].sum()), factor)


def _slip(ratio: float, within: float, factors: Sequence[int] = FACTORS) -> float | None:
    """The factor, or its inverse, that is nearest to `ratio`, if it is `within` so many times of it."""
    nearest = min(factors, key=lambda factor: abs(abs(log(ratio)) - log(factor)))
    if abs(abs(log(ratio)) - log(nearest)) > log(within):
        return None
    return nearest if ratio > 1 else 1 / nearest
