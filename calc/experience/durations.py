"""Spells cut at anniversaries of the day on which each pension began."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calc.arrays import Dates, Ints
from calc.dates import Birthdays
from calc.experience.exposure import Spells


def cut_at_anniversaries(spells: Spells, started: Dates, years: Sequence[int]) -> tuple[Ints, Ints, Spells]:
    """Each piece's spell, its band, and the pieces. Band 0 ends at `years[0]`; the last is for no start date."""
    if not years:
        spell = np.flatnonzero(spells.in_study)
        return spell, np.isnat(started)[spell].astype(np.int32), spells[spell]
    known = ~np.isnat(started)
    starts = Birthdays.of(np.where(known, started, np.datetime64(spells.first)))
    never = np.full(len(started), 10**7)
    cuts = [np.where(known, starts.in_year(starts.year + year), -never) for year in years]
    edges = np.array([-never, *cuts, np.where(known, never, -never), never])
    entry, leave = np.maximum(spells.entry, edges[:-1]), np.minimum(spells.leave, edges[1:])
    died = spells.died & (edges[:-1] <= spells.leave) & (spells.leave < edges[1:])
    band, spell = np.nonzero((leave > entry) | died)
    birthdays = spells.birthdays[spell]
    used = band, spell
    return spell, band, replace(spells, birthdays=birthdays, entry=entry[used], leave=leave[used], died=died[used])
