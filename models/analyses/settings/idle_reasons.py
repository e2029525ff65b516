"""When a setting of a basis has no effect, and why: one table for warnings, statements and forms."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from models.engine.valuation.settings_in_play import Reach, Rise, Stated, Use
from models.scheme.basis import Basis
from models.scheme.benefits import FUNDED_DESIGNS, Benefits, Design, Rule, Tranche
from models.scheme.decrements import Decrements
from models.scheme.groups import Group
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import ApciImprovement, NoImprovement, TableImprovement
from models.scheme.settings import Settings
from models.scheme.spouses import Married


@dataclass(frozen=True)
class Reason:
    """The `keys` of a `kind` of settings, or with none all of them, have no effect `when(reach, those settings)`.

    For a rule it is given the Rise, and for mortality the Use. A reason with a `remedy` makes a warning, since the
    figure may then be wrong. `mend` changes the basis so that the setting would count.
    """

    kind: type[Settings]
    keys: str
    because: str
    when: Callable[[Any, Any], object]
    remedy: str = ""
    mend: Callable[[Basis], Basis] | None = None


_YOUNGEST_SPOUSE = 18
_TABLES = "withdrawal ill_health death_in_service salary_scale"
_NO_ACTIVES = "no active member is under retirement age"
_NOBODY_WAITING = "nobody is waiting to retire"
_NO_SPOUSES = "no spouse's pension is valued"
_ACTIVES_LEAVE = "actives are taken to leave service"
_NO_DIFFERENCE = "leavers' pensions rise just as pay does"
_NO_COMMUTING = "nothing is commuted"


def _takes_own_increase(stated: Stated) -> bool:
    return any(stated.source(Rise(tranche, "increase")) == "increase" for tranche in stated.tranches)


def _with_margin(basis: Basis) -> Basis:
    return basis.changed(discount=basis.discount + basis.curve_margin, curve_margin=0)


# Whoever the members are.
OVERRIDDEN = (
    Reason(Basis, "discount", "the yield curve replaces it", lambda _, basis: basis.yield_curve),
    Reason(Basis, "rpi", "the RPI curve replaces it", lambda _, basis: basis.rpi_curve),
    Reason(Basis, "cpi", "the CPI curve replaces it", lambda _, basis: basis.cpi_curve),
    Reason(Basis, "increase", "every tranche has increases of its own", lambda it, _: not _takes_own_increase(it)),
    Reason(
        Basis,
        "curve_margin",
        "there is no yield curve",
        lambda _, basis: not basis.yield_curve,
        "Enter the curve, or add the margin to the discount rate and set it to nil.",
        _with_margin,
    ),
    Reason(Married, "M", "the table for men by age replaces it", lambda _, married: married.M_by_age),
    Reason(Married, "F", "the table for women by age replaces it", lambda _, married: married.F_by_age),
    Reason(Benefits, "commutation_factors", _NO_COMMUTING, lambda _, benefits: not benefits.commuted),
    Reason(Decrements, _TABLES, _ACTIVES_LEAVE, lambda it, _: it.basis.actives_leave),
    Reason(
        Assumption,
        "",
        _ACTIVES_LEAVE,
        lambda it, use: use.purpose == "ill_health_mortality" and it.basis.actives_leave,
    ),
    Reason(
        Assumption,
        "",
        "there is no table of ill-health retirement",
        lambda it, use: use.purpose == "ill_health_mortality" and not it.basis.decrements.ill_health,
        "Enter the table. For those who have already retired in ill health, make a group with its own mortality.",
    ),
    Reason(
        Design,
        "averaging_years use_supplied_pension",
        "the design is not final salary",
        lambda _, design: design.design != "final-salary",
    ),
    Reason(Design, "growth", "final salary grows with pay", lambda _, design: design.design == "final-salary"),
    Reason(Design, "column", "the design has no fund", lambda _, design: design.design not in FUNDED_DESIGNS),
    Reason(
        Design,
        "annuity_factor future_contributions",
        "the design is not money purchase",
        lambda _, design: design.design != "money-purchase",
    ),
    Reason(Design, "future_contributions", _ACTIVES_LEAVE, lambda it, _: it.basis.actives_leave),
    Reason(
        Assumption,
        "start_year use use_year",
        "there are no improvements",
        lambda _, use: isinstance(use.assumption.improvement, NoImprovement),
    ),
    Reason(Assumption, "use_year", "rates are used by cohort", lambda _, use: use.assumption.use == "U"),
    Reason(
        ApciImprovement,
        "addition_in_past",
        "there is no initial addition",
        lambda _, use: not use.assumption.improvement.initial_addition,
    ),
    Reason(
        ApciImprovement,
        "taper_from taper_to",
        "the long-term rate is nil",
        lambda _, use: not use.assumption.improvement.long_term_rate,
    ),
)


def _usual_age_counts(reach: Reach) -> bool:
    when_due = reach.basis.retire_at is None
    return any((held.unretired and when_due) or reach.is_adjusted(held) for held in reach.census.on_usual_age)


def _assumed_for(sex: str) -> Callable[[Reach, Married], bool]:
    return lambda reach, _: (
        not any(each.sex == sex and each.married is None and reach.has_fraction(each) for each in reach.census.spouses)
    )


def _is_passed_over(reach: Reach, design: Design) -> bool:
    """It has nobody, though somebody may have been meant for it."""
    census = reach.census
    return not census.designs[design].any and (census.actives_without_design or census.active_meets(design))


def _has_death_benefit(reach: Reach) -> bool:
    tranches = reach.census.tranches.items()
    return any(each.ends_at_age is None and (held.actives_waiting or held.deferreds_waiting) for each, held in tranches)


def _is_below_everyone(reach: Reach, assumption: Assumption) -> bool:
    """A spouse may be much younger than any member."""
    youngest = _YOUNGEST_SPOUSE if reach.with_spouses else math.inf
    return bool(assumption.bands) and assumption.bands.places[0] <= min(reach.census.youngest, youngest)


def _starts_after_retirement(reach: Reach, use: Use) -> bool:
    bands, last = use.assumption.bands, reach.census.last_retirement
    return use.purpose == "mortality_before_retirement" and bool(bands) and bands.places[0] >= last


_FINANCIAL = (
    Reason(Basis, "increase", "no pension rises at that rate", lambda it, _: not it.is_followed("increase")),
    Reason(Basis, "pre_retirement_discount", _NOBODY_WAITING, lambda it, _: not it.anyone_waiting),
    Reason(
        Basis, "revaluation", "no benefit is revalued at that rate", lambda it, _: not it.is_followed("revaluation")
    ),
    Reason(Basis, "salary_growth", "no benefit grows with pay", lambda it, _: not (it.follows_pay or it.projects_pay)),
    Reason(Basis, "rpi rpi_curve", "no benefit follows RPI", lambda it, _: not it.is_followed("rpi")),
    Reason(Basis, "cpi cpi_curve", "no benefit follows CPI", lambda it, _: not it.is_followed("cpi")),
    Reason(Basis, "retirement_age", "nobody's benefit depends on it", lambda it, _: not _usual_age_counts(it)),
    Reason(Basis, "retire_at", "everyone has retired", lambda it, _: not it.anyone("unretired")),
    Reason(Basis, "actives_leave", _NO_ACTIVES, lambda it, _: not it.anyone("actives_waiting")),
    Reason(Basis, "actives_leave", _NO_DIFFERENCE, lambda it, _: it.leaving_changes_nothing),
    Reason(Basis, "kind", "it only says what the basis is for", lambda _, __: True),
)
_SPOUSES = (
    Reason(Basis, "spouse_fraction spouse_age_gap", _NO_SPOUSES, lambda it, _: not it.with_spouses),
    Reason(
        Married, "M F M_by_age F_by_age", _NO_SPOUSES, lambda it, _: not any(map(it.has_fraction, it.census.spouses))
    ),
    Reason(Benefits, "married_column", _NO_SPOUSES, lambda it, _: not any(map(it.has_fraction, it.census.spouses))),
    Reason(
        Basis,
        "spouse_fraction",
        "the member file gives each member's own",
        lambda it, _: not any(each.has_fraction is None and it.is_married(each) for each in it.census.spouses),
    ),
    Reason(
        Basis,
        "spouse_age_gap",
        "the member file gives every spouse's date of birth",
        lambda it, _: all(each.has_date_of_birth for each in it.with_spouses),
    ),
    Reason(
        Benefits,
        "married_column",
        "it is blank for every member",
        lambda it, _: all(each.married is None for each in it.census.spouses),
        "Choose the column that says who is married, or none.",
    ),
    Reason(Married, "M M_by_age", "no man needs the assumption", _assumed_for("M")),
    Reason(Married, "F F_by_age", "no woman needs the assumption", _assumed_for("F")),
)
_BENEFITS = (
    Reason(
        Benefits, "guarantee_years", "nobody is known to be within it", lambda it, _: not it.census.within_guarantee
    ),
    Reason(
        Benefits,
        "children_until",
        "no dependant is under that age",
        lambda it, benefits: not (it.census.young_dependants < (benefits.children_until or 0)).any(),
    ),
    Reason(Benefits, "commuted commutation_factors", "no pension is left to commute", lambda it, _: not it.commutes),
    Reason(
        Benefits,
        "early_reduction",
        "nobody retires early",
        lambda it, _: not any(held.early for held in it.census.tranches.values()),
    ),
    Reason(
        Benefits,
        "late_increase",
        "nobody retires late",
        lambda it, _: not any(held.late for held in it.census.tranches.values()),
    ),
    Reason(
        Benefits,
        "death_in_service",
        "no active member has a design and a salary",
        lambda it, _: not any(earners.paid for earners in it.census.earners.values()),
    ),
    Reason(Benefits, "death_before_retirement", _NOBODY_WAITING, lambda it, _: not _has_death_benefit(it)),
    Reason(Benefits, "death_grant", "there are only dependants", lambda it, _: not it.census.has_members),
    Reason(
        Benefits,
        "share_under_pension_age",
        "it would reduce nobody's benefit",
        lambda it, benefits: benefits.share_under_pension_age < 1 and not it.anyone("under_pension_age"),
    ),
    Reason(Tranche, "", "nobody has any of it", lambda it, tranche: not it.census.tranches[tranche].any),
    Reason(
        Tranche, "revaluation", "nobody has it in deferment", lambda it, own: Rise(own, "revaluation") not in it.rises
    ),
    Reason(
        Tranche,
        "retirement_age",
        "everyone who has it has retired",
        lambda it, own: not (it.census.tranches[own].unretired or it.census.tranches[own].under_pension_age),
    ),
    Reason(
        Tranche,
        "retirement_age",
        "members retire at one age, with no early or late factors",
        lambda it, own: it.basis.retire_at and not it.is_adjusted(it.census.tranches[own]),
    ),
    Reason(Tranche, "commutable", _NO_COMMUTING, lambda it, own: not (it.benefits.commuted and it.could_commute(own))),
    Reason(Rule, "index rate", "its floor or cap applies in every year", lambda it, rise: it.is_pinned(rise)),
    Reason(
        Rule,
        "floor",
        "the rise assumed is never below it",
        lambda it, rise: rise.rule.floor is not None and min(it.rates(rise)) >= rise.rule.floor,
    ),
    Reason(
        Rule,
        "cap",
        "the rise assumed is never above it",
        lambda it, rise: rise.rule.cap is not None and max(it.rates(rise)) <= rise.rule.cap,
    ),
    Reason(
        Design,
        "",
        "no active member is in it",
        _is_passed_over,
        "Check its conditions and the order of the designs: the first that fits applies.",
    ),
    Reason(Design, "", "nobody is in it", lambda it, design: not it.census.designs[design].any),
    Reason(
        Design,
        "accrual_rate averaging_years future_contributions",
        "nobody in it has a salary",
        lambda it, design: not it.census.earners[design].paid,
    ),
    Reason(Design, "averaging_years", "pay is assumed not to grow", lambda it, _: not it.basis.salary_growth),
    Reason(
        Design,
        "use_supplied_pension",
        "nobody in it has both a pension and the pay and service for one",
        lambda it, design: not it.census.earners[design].with_both,
    ),
    Reason(Design, "growth", "nobody in it stays in service", lambda it, own: Rise(own, "growth") not in it.rises),
)
_DEMOGRAPHIC = (
    Reason(Decrements, _TABLES, _NO_ACTIVES, lambda it, _: not it.anyone("actives_waiting")),
    Reason(Decrements, "withdrawal", _NO_DIFFERENCE, lambda it, _: it.leaving_changes_nothing),
    Reason(Decrements, "salary_scale", "no benefit grows with pay", lambda it, _: not it.follows_pay),
    Reason(
        Group,
        "",
        "earlier groups take everyone who fits it",
        lambda it, group: group.where and not it.has_lives(group.name) and it.census.meets(group),
        "Move it up the list: a member belongs to the first group that fits.",
    ),
    Reason(Group, "spouse", _NO_SPOUSES, lambda it, group: not it.leaves_spouses(group)),
    Reason(
        Assumption, "", "the group has nobody", lambda it, use: use.purpose == "mortality" and not it.has_lives(use.who)
    ),
    Reason(
        Assumption,
        "",
        "there is nobody for it to apply to",
        lambda it, use: (
            (use.purpose == "ill_health_mortality" and not it.in_service(use.who))
            or (use.purpose == "mortality_before_retirement" and not it.dies_by_mortality(use.who))
        ),
    ),
    Reason(
        Assumption,
        "multiplier",
        "the multipliers by age replace it for every member",
        lambda it, use: _is_below_everyone(it, use.assumption),
    ),
    Reason(Assumption, "bands", "they start after everyone has retired", _starts_after_retirement),
    Reason(
        TableImprovement,
        "floor floor_from",
        "the table is never below it",
        lambda it, use: not it.floor_bites(use.assumption),
    ),
)
# For want of members to apply to.
UNREACHED = (*_FINANCIAL, *_SPOUSES, *_BENEFITS, *_DEMOGRAPHIC)
