"""Deaths month by month, and the stretch of months in which they seem fully recorded."""

from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from calc.arrays import Dates, Floats, Ints
from calc.dates import DAYS_IN_YEAR, ONE_DAY, day_numbers
from calc.experience.exposure import Spells

# A rough shape for mortality. Its level comes from the scheme's own deaths.
AGEING, LEVELS_OFF_AT, IMPROVEMENT, WINTER_EXCESS = 0.105, 100, 0.01, 0.12
# Months are thin only if their rate is clearly below this share of their neighbours'.
THIN = 0.85
# Twice the log of the likelihood ratio. Less is asked of the last year, where a shortfall is likely.
EVIDENCE, EVIDENCE_IN_LAST_YEAR = 12, 6
MONTHS_COMPARED, FEWEST_SOUND_MONTHS = 60, 12
# Late reports tail off gradually, so a few months more are dropped while they stay below this share.
NEARLY_COMPLETE, LONGEST_TAIL = 0.92, 3


@dataclass(frozen=True, eq=False)
class Months:
    """Month `i` runs from `edges[i]` to the day before `edges[i + 1]`. `risk` is in proportion to expected deaths."""

    edges: Dates
    years: Floats
    risk: Floats
    deaths: Floats


def count_months(spells: Spells, born: Dates) -> Months:
    months = np.arange(np.datetime64(spells.first, "M"), np.datetime64(spells.last, "M") + np.timedelta64(2, "M"))
    edges = np.clip(months.astype("datetime64[D]"), np.datetime64(spells.first), np.datetime64(spells.last) + ONE_DAY)
    first, days = day_numbers(spells.first), (spells.last - spells.first).days + 1
    starts = day_numbers(edges[:-1]) - first

    def each_day(entry: Ints, leave: Ints, weights: Floats) -> Floats:
        there = leave > entry
        ins, outs = (np.bincount(day[there] - first, weights[there], days + 1) for day in (entry, leave))
        return np.maximum(0.0, np.cumsum(ins - outs)[:-1])

    # Risk grows exponentially with age, so it is a factor for the life times a factor for the day.
    levels_off = day_numbers(born) + int(LEVELS_OFF_AT * DAYS_IN_YEAR)
    time, ones = np.arange(days) / DAYS_IN_YEAR, np.ones(len(born))
    own = np.exp(AGEING * np.minimum(0, first - levels_off) / DAYS_IN_YEAR)
    risk = each_day(spells.entry, np.minimum(spells.leave, levels_off), own) * np.exp(AGEING * time)
    risk += each_day(np.maximum(spells.entry, levels_off), spells.leave, ones)
    since_midwinter = time + (first - 20) / DAYS_IN_YEAR
    risk *= np.exp(-IMPROVEMENT * time) * (1 + WINTER_EXCESS * np.cos(2 * np.pi * since_midwinter))
    years = each_day(spells.entry, spells.leave, ones) / DAYS_IN_YEAR
    deaths = np.bincount(spells.leave[spells.died] - first, minlength=days).astype(float)
    # A death on the day of entry has no time at risk, but must not be impossible.
    risk = np.maximum(risk, 1e-9)
    return Months(edges, *(np.add.reduceat(daily, starts) for daily in (years, risk, deaths)))


def complete_months(months: Months) -> slice:
    """There must be a death in some month."""
    deaths, risk = months.deaths, months.risk
    start = _thin_start(deaths, risk, EVIDENCE)
    start += int(np.argmax(deaths[start:] > 0))
    deaths, risk = deaths[start:][::-1], risk[start:][::-1]
    if late := _thin_start(deaths, risk, EVIDENCE_IN_LAST_YEAR):
        for _ in range(LONGEST_TAIL):
            before = slice(late + 1, late + 1 + MONTHS_COMPARED)
            late += bool(deaths[late] * risk[before].sum() < NEARLY_COMPLETE * risk[late] * deaths[before].sum())
    return slice(start, len(months.deaths) - late)


def _thin_start(deaths: Floats, risk: Floats, evidence_in_first_year: float) -> int:
    """How many months to drop from the start: cut at the likeliest step up in the death rate, until none is left."""
    sums = np.pad(np.cumsum([deaths, risk], axis=1), ((0, 0), (1, 0)))
    dropped = 0
    while len(cuts := np.arange(dropped + 1, len(deaths) - FEWEST_SOUND_MONTHS + 1)):
        thin, thin_risk = sums[:, cuts] - sums[:, np.maximum(dropped, cuts - MONTHS_COMPARED)]
        sound, sound_risk = sums[:, np.minimum(len(deaths), cuts + MONTHS_COMPARED)] - sums[:, cuts]
        needed = np.where(cuts <= 12, evidence_in_first_year, EVIDENCE)
        clear = _shortfall(thin, THIN * thin_risk, sound, sound_risk) > needed
        if not clear.any():
            break
        dropped = int(cuts[clear][_shortfall(thin, thin_risk, sound, sound_risk)[clear].argmax()])
    return dropped


def _shortfall(deaths: Floats, risk: Floats, others: Floats, others_risk: Floats) -> Floats:
    """The Poisson deviance against the two rates being equal, or 0 where the first is not the lower."""
    rate = np.maximum(deaths + others, 1) / (risk + others_risk)
    deviance = 2 * (xlogy(deaths, deaths / (rate * risk)) + xlogy(others, others / (rate * others_risk)))
    return np.where(deaths * others_risk < others * risk, deviance, 0.0)
