"""How far a basis's settings reach, given its benefits and the scheme's members."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from models.engine.members.census import Census, Holders, Marital, census_of, groups_filled
from models.engine.valuation.rises import Rises, rises_of
from models.scheme.basis import Basis
from models.scheme.benefits import FUNDED_DESIGNS, WHOLE_PENSION, Benefits, Design, Rule, Tranche
from models.scheme.compensation import as_valued, increase_of, revaluation_of
from models.scheme.economy import discount_of, inflation_of, path_of
from models.scheme.groups import Group
from models.scheme.job import same_name
from models.scheme.members import DEPENDANT
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import TableImprovement
from models.scheme.mortality.rates import find_projection
from models.scheme.scheme import Scheme


@dataclass(frozen=True)
class Rise:
    """A rule at work: that of the `owner`'s setting `key`."""

    owner: Tranche | Design
    key: str
    instead: Rule | None = None  # that of PPF compensation

    @property
    def rule(self) -> Rule:
        rule: Rule = self.instead or getattr(self.owner, self.key)
        return rule


@dataclass(frozen=True)
class Use:
    """An assumption at work: under the key `purpose` of a basis or its decrements, for a group or a sex."""

    purpose: str
    who: str
    assumption: Assumption


@dataclass(frozen=True, eq=False)
class Reach:
    """The members are counted only when a question needs them."""

    basis: Basis
    benefits: Benefits
    scheme: Scheme
    # Before PPF compensation replaced any of its settings.
    written: Basis | None = None

    @classmethod
    def of(cls, scheme: Scheme, basis: Basis) -> "Reach":
        valued = as_valued(scheme.job, basis)
        return cls(valued, scheme.job.benefits_of(valued), scheme, basis)

    @property
    def as_written(self) -> Benefits:
        return self.scheme.job.benefits_of(self.written) if self.written else self.benefits

    @property
    def tranches(self) -> tuple[Tranche, ...]:
        return self.benefits.tranches or (WHOLE_PENSION,)

    def source(self, rise: Rise) -> str | None:
        """The key of the basis that a rise follows, before any floor or cap."""
        index = rise.rule.index
        if index in ("none", "fixed", "gmp-fixed"):
            return None
        if rise.rule.is_gmp:
            return "salary_growth" if self.basis.national_earnings is None else "national_earnings"
        index = "cpi" if index == "statutory" else index
        if index != "basis" and inflation_of(self.basis, index):
            return index
        if isinstance(rise.owner, Design):
            return "discount" if rise.owner.design == "money-purchase" else "revaluation"
        return rise.key

    def rates(self, rise: Rise) -> tuple[float, ...]:
        """Year by year, before any floor or cap."""
        source, before = self.source(rise), self.basis.pre_retirement_discount
        earned = discount_of(self.basis) if before is None else before
        usual = earned if source == "discount" else getattr(self.basis, source or "increase") or 0.0
        return path_of(rise.rule.model_copy(update={"floor": None, "cap": None}), self.basis, usual).rates

    def is_pinned(self, rise: Rise) -> bool:
        """Whether a floor or a cap holds it in every year."""
        low, high = rise.rule.floor, rise.rule.cap
        if not self.is_limited_yearly(rise):
            return False
        return all((low is not None and rate < low) or (high is not None and rate > high) for rate in self.rates(rise))

    def is_limited_yearly(self, rise: Rise) -> bool:
        """Whether its floor and cap simply limit the rate assumed."""
        return not (rise.rule.is_statutory or (self.basis.inflation_volatility and rise.rule.index in ("rpi", "cpi")))

    @property
    def has_options(self) -> bool:
        rules = (rise.rule for rise in self.rises)
        return any(rule.index in ("rpi", "cpi") and (rule.floor, rule.cap) != (None, None) for rule in rules)

    @cached_property
    def in_payment(self) -> dict[Tranche, Rises]:
        """The tranches that pensioners or dependants have."""
        every = rises_of(self.scheme.job, self.basis)
        return {each.tranche: each for each in every if self.census.tranches[each.tranche].in_payment}

    def may_be_late_gmp(self, tranche: Tranche) -> bool:
        return tranche.revaluation.is_gmp and self.census.tranches[tranche].unretired

    def follows(self, rise: Rise, key: str) -> bool:
        return self.source(rise) == key and not self.is_pinned(rise)

    @property
    def leaving_changes_nothing(self) -> bool:
        """Deferred pensions rise just as pay does, and nothing else turns on being in service."""
        basis, tables = self.basis, self.basis.decrements
        if tables.ill_health or tables.death_in_service or tables.salary_scale:
            return False
        if any(each.revaluation.is_statutory for each in self.tranches):
            return False
        paths = {path_of(each.revaluation, basis, basis.revaluation).rates for each in self.tranches}
        return paths == {(basis.salary_growth,)} and all(
            each.design == "final-salary" for each in self.benefits.designs
        )

    def assumes_married(self, sex: str) -> bool:
        by_age = getattr(self.basis.married, f"{sex}_by_age")
        return bool(by_age.values.any() if by_age else getattr(self.basis.married, sex))

    @cached_property
    def census(self) -> Census:
        on = self.scheme.job.scheme.valuation_date
        return census_of(self.scheme.members, on, self.benefits, self.basis.retirement_age, self.basis.retire_at)

    def anyone(self, kind: str) -> bool:
        """`kind` is a field of Holders."""
        return any(getattr(held, kind) for held in self.census.everyone)

    @property
    def anyone_waiting(self) -> bool:
        return self.anyone("actives_waiting") or self.anyone("deferreds_waiting")

    def is_adjusted(self, held: Holders) -> bool:
        """Whether the age at which a benefit is due changes its amount."""
        early, late = self.benefits.early_reduction, self.benefits.late_increase
        return bool(held.under_pension_age or (held.early and early) or (held.late and late))

    @cached_property
    def rises(self) -> tuple[Rise, ...]:
        """Those that apply to somebody."""
        return tuple(self._rises())

    def is_followed(self, key: str) -> bool:
        return any(self.follows(rise, key) for rise in self.rises)

    def needs(self, index: str) -> bool:
        """Whether a benefit follows RPI or CPI, or would if the basis gave it."""
        named = {"cpi" if rise.rule.index == "statutory" else rise.rule.index for rise in self.rises}
        return self.is_followed(index) if inflation_of(self.basis, index) else index in named

    @property
    def follows_pay(self) -> bool:
        return not self.basis.actives_leave and any(held.following_pay for held in self.census.tranches.values())

    def from_pay(self, design: Design) -> bool:
        """Whether anybody's benefit to date is worked out from their pay and service."""
        earners = self.census.earners[design]
        if design.design in FUNDED_DESIGNS:
            return not design.column and bool(earners.with_both or earners.without_pension)
        sets_aside = design.design == "final-salary" and not design.use_supplied_pension
        return bool(earners.without_pension or (sets_aside and earners.with_both))

    def counts_contributions(self, design: Design) -> bool:
        could = self.census.designs[design].actives_waiting and self.census.earners[design].paid
        return (
            design.design == "money-purchase" and design.future_contributions and could and not self.basis.actives_leave
        )

    @property
    def projects_pay(self) -> bool:
        """Back over past service, or on to retirement for contributions."""
        return any(
            design.averaging_years > 1 and self.census.earners[design].paid
            if design.design == "final-salary"
            else self.from_pay(design) or self.counts_contributions(design)
            for design in self.benefits.designs
        )

    def has_fraction(self, member: Marital) -> bool:
        return self.basis.spouse_fraction > 0 if member.has_fraction is None else member.has_fraction

    def is_married(self, member: Marital) -> bool:
        return self.assumes_married(member.sex) if member.married is None else member.married

    @cached_property
    def with_spouses(self) -> tuple[Marital, ...]:
        return tuple(each for each in self.census.spouses if self.has_fraction(each) and self.is_married(each))

    @property
    def commutes(self) -> bool:
        return any(self.could_commute(tranche) and tranche.commutable for tranche in self.tranches)

    def could_commute(self, tranche: Tranche) -> bool:
        return tranche.ends_at_age is None and self.census.tranches[tranche].unretired

    @cached_property
    def groups(self) -> dict[Group, frozenset[int]]:
        """The statuses that each has."""
        job = self.scheme.job
        return groups_filled(self.scheme.members, job.groups_of(self.basis), job.scheme.valuation_date)

    def leaves_spouses(self, group: Group) -> bool:
        return bool(self.with_spouses and self.groups[group] - {DEPENDANT})

    def has_lives(self, name: str) -> bool:
        """Whether a group has members, or other groups' spouses."""
        return any(
            (same_name(group.name, name) and statuses) or (same_name(group.spouse, name) and self.leaves_spouses(group))
            for group, statuses in self.groups.items()
        )

    def in_service(self, sex: str) -> bool:
        return self.census.actives_waiting[sex] and not self.basis.actives_leave

    def dies_by_mortality(self, sex: str) -> bool:
        """Before retirement, as against by the table of deaths in service."""
        decrements = self.basis.decrements
        by_table = self.in_service(sex) and decrements.death_in_service and not decrements.withdrawal
        return self.census.deferreds_waiting[sex] or (self.census.actives_waiting[sex] and not by_table)

    def floor_bites(self, assumption: Assumption) -> bool:
        model = assumption.improvement
        if not isinstance(model, TableImprovement) or model.floor is None:
            return False
        grid = find_projection(model.name, assumption.table, self.scheme.library).grid
        return bool((grid.rates[:, grid.years >= min(model.floor_from or 0, grid.years[-1])] < model.floor).any())

    def _rises(self) -> Iterator[Rise]:
        leaving = self.basis.actives_leave or bool(self.basis.decrements.withdrawal)
        replaced = self.basis.compensation
        for tranche, held in self.census.tranches.items():
            waiting = held.deferreds_waiting or (held.actives_waiting and leaving)
            if held.any:
                yield Rise(tranche, "increase", increase_of(tranche, self.basis) if replaced else None)
            if waiting and replaced:
                yield Rise(tranche, "revaluation", revaluation_of(tranche))
            if held.at_leaving or (waiting and not replaced):
                yield Rise(tranche, "revaluation")
        for design, held in self.census.designs.items():
            stays = held.actives_waiting and (design.design in FUNDED_DESIGNS or not self.basis.actives_leave)
            if design.design != "final-salary" and (stays or held.deferreds_waiting or self.from_pay(design)):
                yield Rise(design, "growth")
