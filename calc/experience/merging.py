"""Several records of one person, studied as one life."""

from dataclasses import replace

import numpy as np

from calc.arrays import Floats, Ints
from calc.dates import Birthdays
from calc.experience.exposure import Spells


def merge_spells(spells: Spells, pensions: Floats, person: Ints) -> tuple[Ints, Spells, Floats]:
    """Spells that don't overlap for any person, each with the total then in payment and the record that pays most.

    A person's records must agree on the day of death. A merged death is a spell of its own, of no length.
    """
    shared = np.bincount(person)[person] > 1
    alone = np.flatnonzero(~shared)
    at_risk = np.flatnonzero(shared & (spells.leave > spells.entry))
    dead = np.flatnonzero(shared & spells.died)

    # Each person has a stretch of one number line, cut wherever one of their pensions starts or stops.
    first = np.datetime64(spells.first).astype(np.int64)
    days = (spells.last - spells.first).days + 2
    starts, ends = (person[at_risk] * days + day[at_risk] - first for day in (spells.entry, spells.leave))
    cuts = np.union1d(starts, ends)
    opening, closing = np.searchsorted(cuts, starts), np.searchsorted(cuts, ends)
    counts = closing - opening
    covered = np.repeat(closing - counts.cumsum(), counts) + np.arange(counts.sum())
    pieces, paying, paid = _totals(covered, np.repeat(at_risk, counts), pensions)
    _, dying, ceased = _totals(person[dead], dead, pensions)

    records = np.concatenate([alone, paying, dying])
    born = spells.birthdays
    merged = replace(
        spells,
        birthdays=Birthdays(born.year[records], born.day_in_common_year[records], born.day_in_leap_year[records]),
        entry=np.concatenate([spells.entry[alone], cuts[pieces] % days + first, spells.leave[dying]]),
        leave=np.concatenate([spells.leave[alone], cuts[pieces + 1] % days + first, spells.leave[dying]]),
        died=np.concatenate([spells.died[alone], np.zeros(len(paying), dtype=bool), np.ones(len(dying), dtype=bool)]),
    )
    return records, merged, np.concatenate([pensions[alone], paid, ceased])


def _totals(keys: Ints, records: Ints, pensions: Floats) -> tuple[Ints, Ints, Floats]:
    """Each distinct key, its record with the largest pension, and the sum of its records' pensions."""
    order = np.lexsort((-pensions[records], keys))
    distinct, firsts = np.unique(keys[order], return_index=True)
    return distinct, records[order][firsts], np.add.reduceat(pensions[records][order], firsts)
