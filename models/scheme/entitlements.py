"""Which of the benefits each member has, and how their pension is split. What doesn't add up is refused here."""

from datetime import date

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.caching import cached
from calc.dates import DAYS_IN_YEAR
from models.errors import InputError
from models.scheme.benefits import FUNDED_DESIGNS, Benefits, Design, Tranche
from models.scheme.groups import NO_GROUP, Group, match_groups
from models.scheme.leaving import check_revaluation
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


@cached(8)
def design_places(members: Members, designs: tuple[Design, ...]) -> Ints:
    """Each member's place in `designs`, or NO_GROUP. A design covers actives and, if it has a fund, deferreds."""
    places = match_groups(members, tuple(Group(name=design.name, where=design.where) for design in designs))
    has_fund = np.array([*(design.design in FUNDED_DESIGNS and bool(design.column) for design in designs), False])
    return np.where((members.status == ACTIVE) | ((members.status == DEFERRED) & has_fund[places]), places, NO_GROUP)


@cached(8)
def supplied_amounts(members: Members, tranches: tuple[Tranche, ...], on: date) -> Floats:
    """By tranche and member. Those who have died or left need not add up, since only their total is used.

    Nor need those who have retired since, who may have commuted some: their tranches are scaled to the pension.
    """
    parts, wrong = split_pensions(members, tranches)
    if not wrong.any():
        return parts
    pension, since = members.numbers("pension"), members.retired_since(on)
    if (refused := wrong & members.in_scheme(on) & ~since).any():
        total, stated = parts.sum(axis=0)[refused][0], pension[refused][0]
        what = f"the tranches add up to £{total:,.2f} but the pension is £{stated:,.2f}"
        remedy = "Correct the data, or the tranches. One tranche with no column or share can take the rest."
        try:
            refuse_any(members, refused, what, remedy)
        except InputError as error:
            raise SettingError(str(error), "tranches") from None
    usual = parts.sum(axis=1, keepdims=True) if parts.any() else 1
    theirs = usual * tranche_holders(members, tranches)
    split = np.where(parts.any(axis=0), parts, np.where(theirs.any(axis=0), theirs, usual))
    return np.where(wrong & since, split / split.sum(axis=0) * pension, parts)


@cached(8)
def split_pensions(members: Members, tranches: tuple[Tranche, ...]) -> tuple[Floats, Flags]:
    """The amounts by tranche and member, and the members whose tranches don't add up to their pension."""
    pension, nobody = members.numbers("pension"), np.zeros(len(members), dtype=bool)
    if not tranches:
        return pension[np.newaxis], nobody
    parts, holders = np.zeros((len(tranches), len(members))), tranche_holders(members, tranches)
    for place, tranche in enumerate(tranches):
        try:
            amounts = amounts_in(members, tranche.column) if tranche.column else (tranche.share or 0) * pension
        except InputError as error:
            raise SettingError(str(error), "tranches", place, "column") from None
        parts[place] = amounts * holders[place]
    takes_rest = holders & np.array([[each.takes_the_rest] for each in tranches])
    has_rest, left = takes_rest.any(axis=0), pension - parts.sum(axis=0)
    if all(each.column for each in tranches) and (pension == 1).all():  # the file gives no total
        return parts, nobody
    return parts + takes_rest * np.maximum(left, 0), np.where(has_rest, -left, abs(left)) > ROUNDING * len(tranches)


@cached(8)
def tranche_holders(members: Members, tranches: tuple[Tranche, ...]) -> Flags:
    """By tranche and member. The rest of a pension goes to the first tranche for such members, or else that for all."""
    holders = np.ones((len(tranches), len(members)), dtype=bool)
    for place, tranche in enumerate(tranches):
        try:
            if tranche.where:
                holders[place] = match_groups(members, (Group(name=tranche.name, where=tranche.where),)) != NO_GROUP
        except InputError as error:
            raise SettingError(str(error).replace("Group", "Tranche", 1), "tranches", place, "where") from None
    taken = np.zeros(len(members), dtype=bool)
    for place in sorted(range(len(tranches)), key=lambda place: not tranches[place].where):
        if tranches[place].takes_the_rest:
            holders[place] &= ~taken
            taken |= holders[place]
    return holders


@cached(8)
def accruing_places(members: Members, tranches: tuple[Tranche, ...]) -> Ints:
    """For each member, the tranche that new service goes to: the last of theirs that is paid for life."""
    if not tranches:
        return np.zeros(len(members), dtype=np.int64)
    for_life = tranche_holders(members, tranches) & np.array([[each.ends_at_age is None] for each in tranches])
    return (for_life * np.arange(len(tranches))[:, None]).max(axis=0)


@cached(8)
def main_places(members: Members, tranches: tuple[Tranche, ...]) -> Ints:
    """For each member, the tranche that takes the rest of their pension, or else their first that is not a GMP."""
    ranks = np.array([[4 * each.takes_the_rest + 1 + (not each.revaluation.is_gmp)] for each in tranches])
    return (tranche_holders(members, tranches) * ranks).argmax(axis=0) if tranches else np.zeros(len(members), np.int64)


@cached(8)
def pensions_for_life(members: Members, tranches: tuple[Tranche, ...]) -> Floats:
    """As supplied, without any bridging pension. Nil where the file gives no pensions."""
    parts, wrong = split_pensions(members, tranches)
    in_parts = parts.sum(axis=0)
    if (in_parts == 1).all():  # the £1 that stands in for a missing column
        return np.zeros(len(members))
    bridging = parts[[place for place, each in enumerate(tranches) if each.ends_at_age is not None]].sum(axis=0)
    share = 1 - bridging / np.where(in_parts > 0, in_parts, 1)
    return np.asarray(np.where(wrong, members.numbers("pension"), in_parts) * share)


@cached(16)
def check_benefits(members: Members, benefits: Benefits, on: date) -> None:
    by_tranche = supplied_amounts(members, benefits.tranches, on)
    has_sum = (members.numbers("lump_sum") > 0) & (
        main_places(members, benefits.tranches) == np.arange(len(by_tranche))[:, None]
    )
    check_revaluation(members, benefits, (by_tranche > 0) | has_sum, on)
    supplied = by_tranche.sum(axis=0)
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
