"""Which of the benefits each member has, and how their pension is split. What doesn't add up is refused here."""

from datetime import date
from functools import lru_cache

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.dates import DAYS_IN_YEAR
from models.errors import InputError
from models.scheme.benefits import FUNDED_DESIGNS, Benefits, Design, Tranche
from models.scheme.groups import NO_GROUP, Group, match_groups
from models.scheme.member_columns import amounts_in, married_in, refuse_any
from models.scheme.members import ACTIVE, DEFERRED, Members
from models.scheme.settings import SettingError

# Each part may have been rounded to the nearest pound.
ROUNDING = 0.5


def service_years(members: Members, on: date) -> Floats:
    """NaN where the date of joining isn't known."""
    return np.maximum(0, (np.datetime64(on) - members.dates("date_joined")) / np.timedelta64(1, "D") / DAYS_IN_YEAR)


def has_pay_and_service(members: Members) -> Flags:
    return (members.numbers("salary") > 0) & ~np.isnat(members.dates("date_joined"))


@lru_cache(maxsize=8)
def design_places(members: Members, designs: tuple[Design, ...]) -> Ints:
    """Each member's place in `designs`, or NO_GROUP. A design covers actives and, if it has a fund, deferreds."""
    places = match_groups(members, tuple(Group(name=design.name, where=design.where) for design in designs))
    has_fund = np.array([*(design.design in FUNDED_DESIGNS and bool(design.column) for design in designs), False])
    return np.where((members.status == ACTIVE) | ((members.status == DEFERRED) & has_fund[places]), places, NO_GROUP)


@lru_cache(maxsize=8)
def supplied_amounts(members: Members, tranches: tuple[Tranche, ...], on: date) -> Floats:
    """By tranche and member. Those who have died or left need not add up, since only their total is used."""
    pension = members.numbers("pension")
    if not tranches:
        return pension[np.newaxis]
    parts = np.zeros((len(tranches), len(members)))
    for place, tranche in enumerate(tranches):
        try:
            parts[place] = amounts_in(members, tranche.column) if tranche.column else 0
        except InputError as error:
            raise SettingError(str(error), "tranches", place, "column") from None
    rest = [place for place, tranche in enumerate(tranches) if tranche.column is None]
    left = pension - parts.sum(axis=0)
    if not rest and (pension == 1).all():  # the file gives no total
        return parts
    wrong = (-left if rest else abs(left)) > ROUNDING * len(tranches)
    if (wrong := wrong & members.in_scheme(on)).any():
        total, stated = parts.sum(axis=0)[wrong][0], pension[wrong][0]
        what = f"the tranches add up to £{total:,.2f} but the pension is £{stated:,.2f}"
        remedy = "Correct the data, or the tranches' columns. One tranche with no column can take the rest."
        try:
            refuse_any(members, wrong, what, remedy)
        except InputError as error:
            raise SettingError(str(error), "tranches") from None
    parts[rest] = np.maximum(left, 0)
    return parts


@lru_cache(maxsize=16)
def check_benefits(members: Members, benefits: Benefits, on: date) -> None:
    supplied = supplied_amounts(members, benefits.tranches, on).sum(axis=0)
    path: tuple[str | int, ...] = ("married_column",)
    try:
        if benefits.married_column:
            married_in(members, benefits.married_column)
        path = ("designs",)
        places = design_places(members, benefits.designs)
        lacking = (members.status == ACTIVE) & members.in_scheme(on) & (supplied == 0)
        refuse_any(
            members,
            lacking & (places == NO_GROUP) & has_pay_and_service(members),
            "an active member has a salary but no pension, and no design says how it accrues",
            "Add a design with an accrual rate, or supply the pension.",
        )
        for place, design in enumerate(benefits.designs):
            path = ("designs", place)
            if design.column:
                amounts_in(members, design.column)
            elif not design.use_supplied_pension:
                wrong = lacking & (places == place) & ~has_pay_and_service(members)
                what = "an active member has neither a pension nor a salary and date of joining"
                refuse_any(members, wrong, what, "Supply one or the other, or exclude the row.")
    except InputError as error:
        raise SettingError(str(error), *path) from None
