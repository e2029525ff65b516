"""Which kinds of member a scheme has, and so which settings have anybody to apply to. Nothing is valued."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.caching import cached
from calc.statutory.gmp import gmp_ages
from calc.valuation.lives import wait_in_months
from models.engine.members.ages import ages_on
from models.engine.members.ill_health import presumed_ill_health
from models.scheme.benefits import FUNDED_DESIGNS, WHOLE_PENSION, Benefits, Design, Tranche
from models.scheme.entitlements import (
    accruing_places,
    design_places,
    has_only_gmp,
    has_pay_and_service,
    keeps_supplied,
    pensions_for_life,
    service_years,
    supplied_amounts,
    unsplit_places,
)
from models.scheme.groups import NO_GROUP, Group, groups_on, match_groups
from models.scheme.member_columns import married_in
from models.scheme.members import ACTIVE, DEFERRED, DEPENDANT, PENSIONER, SEXES, Members
from models.scheme.spouses import fractions_from_amounts, spouse_fractions

# Tax law ends a child's pension by this age, unless the child is disabled.
OLDEST_CHILD = 23


@dataclass(frozen=True)
class Holders:
    """Whether any such member has a tranche, or is in a design. Those `waiting` are under the age of retiring."""

    any: bool
    unretired: bool
    deferreds_waiting: bool
    actives_waiting: bool
    following_pay: bool
    early: bool
    late: bool
    under_pension_age: bool
    in_payment: bool
    at_leaving: bool
    retired_under_gmp_age: bool


@dataclass(frozen=True)
class Earners:
    """Of a design's actives: `with_both` counts those with a pension supplied and the pay and service for another.

    `supplied` and `from_pay` are those two pensions, before any averaging. `without_pension` counts the rest with pay.
    """

    paid: bool
    with_both: int
    without_pension: int
    supplied: Floats
    from_pay: Floats


@dataclass(frozen=True, eq=False)
class Census:
    members: Members
    on: date
    benefits: Benefits
    retirement_age: float
    retire_at: float | None

    @cached_property
    def tranches(self) -> dict[Tranche, Holders]:
        return {tranche: self._holders(held, tranche.retirement_age) for tranche, held in self._holding.items()}

    @cached_property
    def designs(self) -> dict[Design, Holders]:
        return {design: self._holders(self._in(design)) for design in self.benefits.designs}

    @cached_property
    def earners(self) -> dict[Design, Earners]:
        return {design: self._earners(design) for design in self.benefits.designs}

    @cached_property
    def everyone(self) -> tuple[Holders, ...]:
        """A fund is not in any tranche."""
        funds = (held for design, held in self.designs.items() if design.design in FUNDED_DESIGNS)
        return (*self.tranches.values(), *funds)

    @cached_property
    def has_members(self) -> bool:
        """Other than dependants."""
        return bool((self._present & (self._status != DEPENDANT)).any())

    @cached_property
    def actives_without_design(self) -> bool:
        return bool((self._present & (self._status == ACTIVE) & (self._design_places == NO_GROUP)).any())

    @cached_property
    def actives_waiting(self) -> dict[str, bool]:
        return self._by_sex(self._waiting & (self._status == ACTIVE))

    @cached_property
    def deferreds_waiting(self) -> dict[str, bool]:
        return self._by_sex(self._waiting & (self._status == DEFERRED))

    @cached_property
    def on_usual_age(self) -> tuple[Holders, ...]:
        """Those whose retirement age is the basis's."""
        held = [held for tranche, held in self._holding.items() if tranche.retirement_age is None]
        held += [self._in(design) for design in self.benefits.designs]
        return tuple(self._holders(each & np.isnan(self._own_retirement_ages)) for each in held)

    @cached_property
    def within_guarantee(self) -> bool:
        years = self.benefits.guarantee_years
        left = years > 0 and ages_on(self.members, self.on, "start_date") < years
        return bool((self._present & ((self._status < PENSIONER) | (self._status == PENSIONER) & left)).any())

    @cached_property
    def young_dependants(self) -> Floats:
        """The ages of those who are taken as children, or might be."""
        oldest = max(OLDEST_CHILD, self.benefits.children_until or 0)
        return self._ages[self._for_life & (self._status == DEPENDANT) & (self._ages < oldest)]

    @cached_property
    def youngest(self) -> float:
        return float(self._ages[self._present].min(initial=np.inf))

    @cached_property
    def last_retirement(self) -> float:
        return float(self._retires[self._waiting].max(initial=0))

    @cached_property
    def spouses(self) -> frozenset["Marital"]:
        """Each kind of member whose pension could carry on to a spouse."""
        return self._marital(self._for_life & (self._status != DEPENDANT))

    @cached_property
    def spouses_to_gross_up(self) -> frozenset["Marital"]:
        """The same, of pensioners for whom the file gives no spouse's pension."""
        lacking = np.isnan(fractions_from_amounts(self.members, self.benefits.tranches))
        return self._marital(self._for_life & (self.members.status == PENSIONER) & lacking)

    @cached_property
    def earning(self) -> Flags:
        """The actives who are earning a pension from their pay."""
        return self._present & self._in_designs("final-salary", "career-average") & (self.members.numbers("salary") > 0)

    @cached_property
    def from_pay(self) -> Flags:
        """Those of them whose pension to date is worked out from it."""
        tranches, designs = self.benefits.tranches, self.benefits.designs
        always = np.array(
            [*(each.design == "final-salary" and not each.use_supplied_pension for each in designs), False]
        )
        lacking = pensions_for_life(self.members, tranches) == 0
        return self.earning & has_pay_and_service(self.members) & (always[self._design_places] | lacking)

    def accrual_turns_on(self, tranche: Tranche) -> bool:
        """Whether anybody's new service would go elsewhere if this tranche weren't chosen for it."""
        tranches = self.benefits.tranches
        without = tuple(each.changed(accrues=False) if each == tranche else each for each in tranches)
        return bool(
            (accruing_places(self.members, tranches) != accruing_places(self.members, without))[self.earning].any()
        )

    def has_from_pay(self, tranche: Tranche) -> bool:
        tranches = self.benefits.tranches
        return bool((self.from_pay & (unsplit_places(self.members, tranches) == tranches.index(tranche))).any())

    def _marital(self, chosen: Flags) -> frozenset["Marital"]:
        column = self.benefits.married_column
        married = married_in(self.members, column) if column else np.full(len(chosen), np.nan)
        has_fraction, is_married = ((each > 0) + np.int8(2) * np.isnan(each) for each in (self._own_fractions, married))
        dated = ~np.isnat(self.members.dates("spouse_date_of_birth"))
        sizes, known = (2, 3, 3, 2), (False, True, None)
        kind = ((self.members.sex.astype(np.int8) * 3 + has_fraction) * 3 + is_married) * 2 + dated
        kinds = np.flatnonzero(np.bincount(kind[chosen]))
        return frozenset(
            Marital(SEXES[sex], known[fraction], known[wed], bool(born))
            for sex, fraction, wed, born in zip(*np.unravel_index(kinds, sizes), strict=True)
        )

    def meets(self, group: Group) -> bool:
        """Whether anybody meets its conditions, whatever comes before it."""
        return bool((self._present & (match_groups(self.members, (group,)) == 0)).any())

    def active_meets(self, design: Design) -> bool:
        meets = match_groups(self.members, (Group(name=design.name, where=design.where),)) == 0
        return bool((self._present & (self._status == ACTIVE) & meets).any())

    @cached_property
    def _present(self) -> Flags:
        return self.members.in_scheme(self.on)

    @property
    def _status(self) -> Ints:
        return self.members.as_at(self.on).status

    @property
    def _own_retirement_ages(self) -> Floats:
        return self.members.retirement_ages()

    @property
    def _own_fractions(self) -> Floats:
        return spouse_fractions(self.members, self.benefits.tranches)

    @property
    def _ages(self) -> Floats:
        return ages_on(self.members, self.on)

    @property
    def _design_places(self) -> Ints:
        return design_places(self.members, self.benefits.designs)

    @cached_property
    def _supplied(self) -> Floats:
        return supplied_amounts(self.members, self.benefits.tranches, self.on)

    @cached_property
    def _holding(self) -> dict[Tranche, Flags]:
        """With new service, and what is worked out from pay."""
        tranches = self.benefits.tranches or (WHOLE_PENSION,)
        holding = dict(zip(tranches, self._present & (self._supplied > 0), strict=True))
        about = self.members, self.benefits.tranches
        unsplit = self.from_pay & (keeps_supplied(*about) | (pensions_for_life(*about) == 0))
        for place, tranche in enumerate(tranches):
            holding[tranche] |= self.earning & (accruing_places(*about) == place)
            holding[tranche] |= unsplit & (unsplit_places(*about) == place)
        return {
            tranche: held & (self._ages < tranche.ends_at_age) if tranche.ends_at_age else held
            for tranche, held in holding.items()
        }

    @cached_property
    def _for_life(self) -> Flags:
        for_life = (held for tranche, held in self._holding.items() if tranche.ends_at_age is None)
        return np.any([np.zeros_like(self._present), *for_life], axis=0)

    @cached_property
    def _waiting(self) -> Flags:
        return self._present & (self._status < PENSIONER) & (self._ages < self._retires)

    @property
    def _retires(self) -> Floats:
        """The age by which every tranche has started."""
        last = max((each.retirement_age or 0 for each in self.benefits.tranches), default=0)
        return np.where(np.isnan(self._retired_at), self.retire_at or np.maximum(self._due, last), self._retired_at)

    @cached_property
    def _retired_at(self) -> Floats:
        """The age of those who have retired since the valuation date, and NaN for the rest."""
        since = self.members.retired_since(self.on)
        if not since.any():
            return np.broadcast_to(np.nan, len(since))
        return np.where(since, self.members.ages_at("start_date"), np.nan)

    @property
    def _due(self) -> Floats:
        return self.members.retirement_ages(self.retirement_age)

    @cached_property
    def _under_gmp_age(self) -> Flags:
        return wait_in_months(self._ages, gmp_ages(self.members.sex)) > 0

    @cached_property
    def _career_average(self) -> Flags:
        return self._in_designs("career-average")

    def _in(self, design: Design) -> Flags:
        return self._present & (self._design_places == self.benefits.designs.index(design))

    def _in_designs(self, *kinds: str) -> Flags:
        return np.array([*(design.design in kinds for design in self.benefits.designs), False])[self._design_places]

    def _by_sex(self, chosen: Flags) -> dict[str, bool]:
        return dict(zip(SEXES, (np.bincount(self.members.sex[chosen], minlength=2) > 0).tolist(), strict=True))

    def _holders(self, held: Flags, own_age: float | None = None) -> Holders:
        unretired = np.flatnonzero(held & (self._status < PENSIONER))
        ages, active, due = self._ages[unretired], self._status[unretired] == ACTIVE, own_age or self._due[unretired]
        to_choose = np.isnan(since := self._retired_at[unretired])
        retires = np.where(to_choose, np.maximum(ages, self.retire_at or due), since)
        waiting = wait_in_months(ages, retires) > 0
        reduced = self.benefits.share_under_pension_age < 1 and (
            (held & (self._status < DEPENDANT) & (self._ages < (own_age or self._due)))
            & ~presumed_ill_health(self.members)
        )
        following_pay = waiting & active & ~self._career_average[unretired]
        early, late = to_choose & (retires < due), to_choose & (retires > due)
        kinds = [held, to_choose, waiting & ~active, waiting & active, following_pay, early, late, reduced]
        paid, retired = held & (self._status >= PENSIONER), held & (self.members.status == PENSIONER)
        kinds += (paid, held & self.members.at_leaving, retired & self._under_gmp_age)
        return Holders(*(bool(np.any(each)) for each in kinds))

    def _earners(self, design: Design) -> Earners:
        active, pay = self._in(design) & (self._status == ACTIVE), self.members.numbers("salary")
        for_life = [each.ends_at_age is None for each in self.benefits.tranches or (WHOLE_PENSION,)]
        supplied = self._supplied[for_life].sum(axis=0) * ~has_only_gmp(self.members, self.benefits.tranches)
        known, given = active & has_pay_and_service(self.members), (supplied > 0) & (supplied != 1).any()
        both = known & given  # a file with no pensions has £1 for everyone
        from_pay = design.accrual_rate * pay[both] * service_years(self.members, self.on)[both]
        counts = (int(both.sum()), int((known & ~given).sum()))
        return Earners(bool((pay[active] > 0).any()), *counts, supplied[both], from_pay)


@dataclass(frozen=True)
class Marital:
    """What the member file says of a member's spouse. None is where it is silent."""

    sex: str
    has_fraction: bool | None
    married: bool | None
    has_date_of_birth: bool


census_of = cached(4)(Census)


@cached(8)
def groups_filled(members: Members, groups: tuple[Group, ...], on: date) -> dict[Group, frozenset[int]]:
    """The statuses that each has."""
    kinds = (groups_on(members, groups, on) * 4 + members.as_at(on).status)[members.in_scheme(on)]
    counts = np.bincount(kinds, minlength=4 * len(groups)).reshape(-1, 4)
    return {group: frozenset(np.flatnonzero(row).tolist()) for group, row in zip(groups, counts, strict=True)}
