"""Who is assumed to leave a spouse, and what share of their pension."""

from typing import Annotated

import numpy as np

from calc.arrays import Floats
from models.scheme.benefits import Tranche
from models.scheme.entitlements import pensions_for_life
from models.scheme.member_columns import married_in
from models.scheme.members import DEPENDANT, PENSIONER, Members
from models.scheme.schedule import Schedule
from models.scheme.setting import AGE, Kind, Setting, schedule_setting
from models.scheme.settings import Settings
from models.scheme.traits import Override, Statement

MARRIED_AT = {"valuation": "At the valuation date", "retirement": "At retirement", "death": "At death"}


def _share(label: str, help: str = "") -> Setting:
    return Setting(label, Kind.PERCENT, help, low=0, high=1)


def _by_age(who: str) -> Setting:
    help = (
        "By the member's age when the proportion applies, in a line between the ages given. It replaces the one figure."
    )
    return schedule_setting(f"{who} married, by age", help, AGE, _share("Married"), blank="Not by age", advanced=True)


class Married(Settings):
    """By the member's sex."""

    M: Annotated[
        float,
        _share("Men married", "The share of men with a spouse, by default at the valuation date."),
        Statement.WITH_SPOUSES,
        Override("the table for men by age replaces it", lambda married: married.M_by_age, "married.M_by_age"),
    ] = 0.0
    F: Annotated[
        float,
        _share("Women married", "The share of women with a spouse, by default at the valuation date."),
        Statement.WITH_SPOUSES,
        Override("the table for women by age replaces it", lambda married: married.F_by_age, "married.F_by_age"),
    ] = 0.0
    M_by_age: Annotated[Schedule, _by_age("Men")] = Schedule()
    F_by_age: Annotated[Schedule, _by_age("Women")] = Schedule()


def chance_married(members: Members, married: Married, ages: Floats | None, column: str | None = None) -> Floats:
    """Without `ages`, the most that it could be at any age."""
    men, women = (
        flat if not table else table.values.max() if ages is None else table.between(ages)
        for flat, table in ((married.M, married.M_by_age), (married.F, married.F_by_age))
    )
    assumed = np.where(members.sex == 0, men, women)
    return assumed if column is None else np.where(np.isnan(known := married_in(members, column)), assumed, known)


def fractions_from_amounts(members: Members, tranches: tuple[Tranche, ...]) -> Floats:
    """The spouse's pension over the member's pension for life. NaN without both, and for dependants."""
    fractions = np.full(len(members), np.nan)
    if members.has("spouse_pension"):
        pensions = pensions_for_life(members, tranches)
        known = (pensions > 0) & (members.status != DEPENDANT)
        np.divide(members.numbers("spouse_pension"), pensions, out=fractions, where=known)
    return fractions


def spouse_fractions(
    members: Members, tranches: tuple[Tranche, ...], usual: float = np.nan, commuted: float = 0.0
) -> Floats:
    """From the member's spouse's pension, or else their own spouse's fraction, or else `usual`.

    For pensioners, those last two are of the pension as it was before a share was `commuted`.
    """
    from_amounts, own = fractions_from_amounts(members, tranches), members.numbers("spouse_fraction")
    fractions = np.where(np.isnan(own), usual, own)
    if commuted:
        fractions[members.status == PENSIONER] /= 1 - commuted
    np.copyto(fractions, from_amounts, where=~np.isnan(from_amounts))
    return fractions


def spouse_shares(
    members: Members,
    fraction: float,
    married: Married,
    ages: Floats | None,
    column: str | None = None,
    tranches: tuple[Tranche, ...] = (),
) -> Floats:
    """The spouse's fraction, the member's own where known, times the chance that there is a spouse."""
    shares = spouse_fractions(members, tranches, fraction) * chance_married(members, married, ages, column)
    return np.where(members.status == DEPENDANT, 0.0, shares)
