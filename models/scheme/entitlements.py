"""Which of the benefits each member has, and how their pension is split. What doesn't add up is refused here."""

from datetime import date

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.caching import cached
from calc.dates import DAYS_IN_YEAR
from calc.statutory.orders import LOWER_CAP
from calc.valuation.accrual import NEGLIGIBLE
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
    if not members.has("date_joined"):
        return np.full(len(members), np.nan)
    return np.maximum(0, (np.datetime64(on) - members.dates("date_joined")) / np.timedelta64(1, "D") / DAYS_IN_YEAR)


def has_pay_and_service(members: Members) -> Flags:
    return (members.numbers("salary") > 0) & ~np.isnat(members.dates("date_joined"))


@cached(8)
def design_places(members: Members, designs: tuple[Design, ...]) -> Ints:
    """Each member's place in `designs`, or NO_GROUP. A design covers actives and, if it has a fund, deferreds."""
    if not designs:
        return np.broadcast_to(np.int64(NO_GROUP), len(members))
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
    wrong = np.where(has_rest, -left, abs(left)) > ROUNDING * len(tranches)
    if wrong.any():  # an active needs no total, since pay and service give it
        wrong &= ~((pension == 0) & (members.status == ACTIVE) & has_pay_and_service(members))
    return parts + takes_rest * np.maximum(left, 0), wrong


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
    """For each member, the tranche that new service goes to: the one chosen for them, or else their last for life.

    With statutory rules the order doesn't count, and it is the one whose rules are the latest.
    """
    by_law = any(each.revaluation.is_statutory for each in tranches)
    usual = _latest_first(tranches) if by_law else range(len(tranches))[::-1]
    for_life = [place for place in usual if tranches[place].ends_at_age is None]
    return _first_held(members, tranches, [*_chosen(tranches, "accrues"), *for_life])


@cached(8)
def unsplit_places(members: Members, tranches: tuple[Tranche, ...]) -> Ints:
    """For each member, the tranche for what their pay gives and the file doesn't split.

    Unless one is chosen, it is that of new service. With statutory rules or a GMP, one that takes the rest comes first.
    """
    accruing = accruing_places(members, tranches)
    if not tranches:
        return accruing
    latest = [place for place in _latest_first(tranches) if tranches[place].ends_at_age is None]
    rests = [place for place in latest if tranches[place].takes_the_rest and not tranches[place].looks_like_gmp]
    order = [*_chosen(tranches, "takes_unsplit"), *rests, *_chosen(tranches, "accrues"), *latest]
    by_law = any(each.revaluation.is_statutory for each in tranches)
    is_ranked = by_law | keeps_supplied(members, tranches) | fixed_gmps(members, tranches).any(axis=0)
    return np.where(is_ranked, _first_held(members, tranches, order), accruing)


def keeps_supplied(members: Members, tranches: tuple[Tranche, ...]) -> Flags:
    """The members for whom a tranche is chosen to take what the file doesn't split."""
    return np.asarray(tranche_holders(members, tranches)[_chosen(tranches, "takes_unsplit")].any(axis=0))


@cached(8)
def fixed_gmps(members: Members, tranches: tuple[Tranche, ...]) -> Flags:
    """By tranche and member: the GMPs that stay as supplied, whatever the member's pay gives.

    One that only looks like a GMP counts where it comes with no total, or another tranche is chosen to take the rest.
    """
    if not tranches:
        return np.zeros((1, len(members)), dtype=bool)
    untotalled = (members.numbers("pension") == 0) & split_pensions(members, tranches)[0].any(axis=0)
    by_looks = untotalled | keeps_supplied(members, tranches)
    return np.array([each.revaluation.is_gmp | (each.looks_like_gmp & by_looks) for each in tranches])


@cached(8)
def has_only_gmp(members: Members, tranches: tuple[Tranche, ...]) -> Flags:
    """Actives with the pay and service for a pension, whose only supplied amount for life is a fixed GMP."""
    parts, gmps = split_pensions(members, tranches)[0], fixed_gmps(members, tranches)
    for_life = np.array([[each.ends_at_age is None] for each in tranches] or [[True]])
    is_alone = (parts * gmps).any(axis=0) & ((parts * (for_life & ~gmps)).sum(axis=0) <= NEGLIGIBLE)
    return np.asarray(is_alone & (members.status == ACTIVE) & has_pay_and_service(members))


def _chosen(tranches: tuple[Tranche, ...], key: str) -> list[int]:
    """Those for some members come before that for all."""
    places = (place for place, each in enumerate(tranches) if getattr(each, key))
    return sorted(places, key=lambda place: not tranches[place].where)


def _latest_first(tranches: tuple[Tranche, ...]) -> list[int]:
    """The law's caps have fallen over time, so the lowest marks the latest service. A GMP comes last."""

    def antiquity(place: int) -> tuple[bool | float | str, ...]:
        own = tranches[place]
        revaluation, increase = own.revaluation, own.increase
        lower_cap = revaluation.index == "statutory" and (revaluation.cap or 0) <= LOWER_CAP
        closed = (revaluation.is_gmp, not lower_cap, own.looks_like_gmp, own.before_1997, not own.commutable)
        return *closed, not own.where, increase.cap or 1.0, not own.takes_the_rest, own.name.casefold()

    return sorted(range(len(tranches)), key=antiquity)


def _first_held(members: Members, tranches: tuple[Tranche, ...], order: list[int]) -> Ints:
    if not order:
        return np.zeros(len(members), dtype=np.int64)
    held = tranche_holders(members, tranches)[order]
    return np.where(held.any(axis=0), np.array(order)[held.argmax(axis=0)], 0)


@cached(8)
def main_places(members: Members, tranches: tuple[Tranche, ...]) -> Ints:
    """For each member, the tranche that takes the rest of their pension, or else their first that is not a GMP."""
    ranks = np.array([[4 * each.takes_the_rest + 1 + (not each.revaluation.is_gmp)] for each in tranches])
    return (tranche_holders(members, tranches) * ranks).argmax(axis=0) if tranches else np.zeros(len(members), np.int64)


@cached(8)
def pensions_for_life(members: Members, tranches: tuple[Tranche, ...]) -> Floats:
    """As supplied, without any bridging pension. Nil where the file gives no pensions, or just an active's GMP."""
    parts, wrong = split_pensions(members, tranches)
    in_parts = parts.sum(axis=0)
    if (in_parts == 1).all():  # the £1 that stands in for a missing column
        return np.zeros(len(members))
    bridging = parts[[place for place, each in enumerate(tranches) if each.ends_at_age is not None]].sum(axis=0)
    share = 1 - bridging / np.where(in_parts > 0, in_parts, 1)
    return np.asarray(np.where(wrong, members.numbers("pension"), in_parts) * share * ~has_only_gmp(members, tranches))


@cached(4)
def twinned_amounts(members: Members, tranches: tuple[Tranche, ...], on: date) -> tuple[Floats, Floats]:
    """By tranche and member: what was earned from 17 May 1990 to 5 April 1997, and the same for a twin."""
    supplied, holders = supplied_amounts(members, tranches, on), tranche_holders(members, tranches)
    own, twin = np.zeros_like(supplied), np.zeros_like(supplied)
    for place, tranche in enumerate(tranches):
        if not tranche.twin_column:
            continue
        key = "twin_column"
        try:
            twin[place] = amounts_in(members, tranche.twin_column) * holders[place]
            key, column = "equalised_column", tranche.equalised_column
            own[place] = amounts_in(members, column) * holders[place] if column else supplied[place]
            too_much = (own[place] > supplied[place] + ROUNDING) & members.in_scheme(on) & (members.status != ACTIVE)
            what = f'the amount for 1990 to 1997 is more than all of the tranche "{tranche.name}"'
            refuse_any(members, too_much & ~members.retired_since(on), what, "Give both on the same footing.")
        except InputError as error:
            raise SettingError(str(error), "tranches", place, key) from None
    return own, twin


@cached(16)
def check_benefits(members: Members, benefits: Benefits, on: date) -> None:
    by_tranche = supplied_amounts(members, benefits.tranches, on)
    has_sum = (members.numbers("lump_sum") > 0) & (
        main_places(members, benefits.tranches) == np.arange(len(by_tranche))[:, None]
    )
    check_revaluation(members, benefits, (by_tranche > 0) | has_sum, on)
    if any(each.twin_column for each in benefits.tranches):
        twinned_amounts(members, benefits.tranches, on)
    supplied = by_tranche.sum(axis=0)
    path: tuple[str | int, ...] = ("married_column",)
    try:
        if benefits.married_column:
            married_in(members, benefits.married_column)
        path = ("designs",)
        places = design_places(members, benefits.designs)
        lacking = (members.status == ACTIVE) & members.in_scheme(on) & (supplied * members.numbers("pension") == 0)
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
