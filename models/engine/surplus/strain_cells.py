"""The study's deaths and exposure, in cells whose lives would each release much the same on death."""

from datetime import date

import numpy as np
import pandas as pd

from calc.arrays import Dates, Flags, Floats, Ints
from calc.caching import cached
from calc.dates import DAYS_IN_YEAR, day_numbers
from calc.experience.weighted_cells import WeightedCells, weigh_cells
from calc.surplus.death_strain import GainCells
from models.engine.experience.study import studied_spells
from models.engine.members.marrying import Marrying, married_since_retiring
from models.scheme.benefits import Benefits
from models.scheme.entitlements import supplied_amounts, tranche_holders
from models.scheme.groups import Group, assign_groups
from models.scheme.member_columns import married_in
from models.scheme.members import DEPENDANT, PENSIONER, Members
from models.scheme.sections.study import Study
from models.scheme.spouses import spouse_fractions

GAP_BAND = 3  # years of age between member and spouse
# Added to each weight, so that a cell of nil pensions still has a mean age.
_LEAST_WEIGHT = 1e-9


@cached(4)
def gain_cells(
    members: Members,
    groups: tuple[Group, ...],
    study: Study,
    benefits: Benefits,
    fraction: float,
    on: date,
    commuted: float = 0.0,
    retiring: Marrying | None = None,
) -> tuple[GainCells, GainCells]:
    """Deaths, and exposure. `fraction` is the spouse's, for members without their own.

    With `retiring` the proportion married applies at retirement, and is allowed for here up to the start of the study.
    """
    positions, spells, amounts = studied_spells(members, study)
    is_dependant = members.status[positions] == DEPENDANT
    born = day_numbers(members.dates("date_of_birth", positions))
    spouse_born = members.dates("spouse_date_of_birth", positions)
    has_gap, first = ~np.isnat(spouse_born) & ~is_dependant, day_numbers(study.start)
    # What no member has takes no memory.
    gap = ends = np.broadcast_to(0.0, len(positions))
    if has_gap.any():
        gap = np.where(has_gap, born - _days(spouse_born), 0) / DAYS_IN_YEAR
    if benefits.guarantee_years > 0:
        ends = _days(members.dates("start_date", positions)) + benefits.guarantee_years * DAYS_IN_YEAR - first
        ends = np.where((ends > 0) & ~is_dependant, ends, 0)
    column = benefits.married_column
    married = married_in(members, column)[positions] if column else np.broadcast_to(np.nan, len(positions))
    assumed = married_since_retiring(members, retiring, study.start)[positions] if retiring else 1.0
    shares = spouse_fractions(members, benefits.tranches, fraction, commuted)[positions]
    shares = shares * np.where(np.isnan(married), assumed, married)

    about = (assign_groups(members, groups)[positions], members.sex[positions], is_dependant, ~np.isnan(married))
    labels, example = _kinds(*about, has_gap, np.floor(gap / GAP_BAND), np.ceil(ends / DAYS_IN_YEAR))
    about_kinds = [part[example] for part in about]
    del about, spouse_born  # for a million lives, each of these arrays counts

    pensions = amounts * _tranche_shares(members, benefits, on)[:, positions] if benefits.tranches else amounts[None]

    def figures(rows: Ints | slice) -> Floats:
        own = pensions[:, rows]
        total = own.sum(axis=0)
        weight = total + _LEAST_WEIGHT
        means = (weight * each[rows] for each in (born, gap, ends))
        to_spouses = own * shares[rows] * ~is_dependant[rows]
        return np.column_stack([weight, *means, np.ones(len(total)), total**2, *own, *to_spouses])

    def described(cells: WeightedCells) -> GainCells:
        one, sums = example[cells.label], cells.sums
        mean_born, mean_gap, mean_end = sums[1:4] / sums[0]
        group, sex, dependant, known = (part[cells.label] for part in about_kinds)
        by_tranche, to_spouses = np.split(sums[6:], 2)
        return GainCells(
            group,
            sex,
            dependant > 0,
            known > 0,
            cells.age,
            cells.year,
            np.maximum(0, cells.day - mean_born) / DAYS_IN_YEAR,
            cells.day,
            np.where(has_gap[one], mean_gap, np.nan),
            np.maximum(0, first + mean_end - cells.day) / DAYS_IN_YEAR,
            sums[4],
            sums[5],
            by_tranche,
            to_spouses,
        )

    deaths, exposure = weigh_cells(spells, figures, labels)
    return described(deaths), described(exposure)


def _kinds(*parts: Ints | Flags | Floats) -> tuple[Ints, Ints]:
    """A number for each life, shared by those alike in all these whole numbers, and one life with each."""
    key = np.zeros(len(parts[0]), np.int64)
    for part in parts:
        if part.any():
            whole = part.astype(np.int64)
            whole -= whole.min(initial=0)
            key *= whole.max() + 1
            key += whole
    labels, kinds = pd.factorize(key, size_hint=1_000)
    example = np.zeros(len(kinds), np.int64)
    example[labels] = np.arange(len(labels))
    return labels, example


def _days(dates: Dates) -> Floats:
    """Day numbers, and NaN for blanks."""
    return np.where(np.isnat(dates), np.nan, day_numbers(dates))


def _tranche_shares(members: Members, benefits: Benefits, on: date) -> Floats:
    """By tranche and member. A record with no split, as is common for the dead, takes that of other pensioners."""
    parts = supplied_amounts(members, benefits.tranches, on)
    if not members.has_pensions:  # the file gives no total
        return parts
    is_split = parts[[not tranche.takes_the_rest for tranche in benefits.tranches]].any(axis=0)
    living = members.in_scheme(on)
    usual = parts @ (living & (members.as_at(on).status >= PENSIONER)) + _LEAST_WEIGHT
    theirs = usual[:, None] * tranche_holders(members, benefits.tranches)
    theirs = np.where(theirs.any(axis=0), theirs, usual[:, None])
    parts = np.where(is_split | (living & parts.any(axis=0)), parts, theirs)
    return np.asarray(parts / parts.sum(axis=0))
