"""When a setting of a basis has nobody to apply to. What overrides a setting is on its own declaration."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from models.engine.valuation.liabilities import value
from models.engine.valuation.settings_in_play import Reach, Rise, Use
from models.scheme.basis import Basis
from models.scheme.benefits import NOTHING_COMMUTED, Benefits, Design, Rule, Tranche
from models.scheme.compensation import is_before_1997, is_from_2009
from models.scheme.decrements import Decrements
from models.scheme.groups import Group
from models.scheme.members import STATUSES
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import ApciImprovement, NoImprovement, TableImprovement
from models.scheme.settings import Settings
from models.scheme.spouses import Married
from models.scheme.traits import UNDER_COMPENSATION


@dataclass(frozen=True)
class Reason:
    """The `keys`, or with none all of the settings, have no effect `when(reach, those settings)`.

    For a rule it is given the Rise, and for mortality the Use. `remedy` and `mend` are as for a BasisOverride.
    So is `see`, which may also be "members".
    """

    keys: str
    because: str
    when: Callable[[Any, Any], object] = lambda _, __: True
    remedy: str = ""
    mend: Callable[[Basis], Basis] | None = None
    see: str = ""


Reasons = Mapping[type[Settings], tuple[Reason, ...]]
_YOUNGEST_SPOUSE = 18
_TABLES = " ".join(dict(Decrements.declared()))
_NO_ACTIVES = "no active member is under retirement age"
_NOBODY_WAITING = "nobody is waiting to retire"
_NO_SPOUSES = "no spouse's pension is valued"
_NO_DIFFERENCE = "leavers' pensions rise just as pay does"


def _usual_age_counts(reach: Reach) -> bool:
    when_due = reach.basis.retire_at is None
    return any((held.unretired and when_due) or reach.is_adjusted(held) for held in reach.census.on_usual_age)


def _nobody_has_fraction(reach: Reach, _: Settings) -> bool:
    return not any(map(reach.has_fraction, reach.census.spouses))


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


def _nothing_published(reach: Reach, _: Benefits) -> bool:
    is_late = any(reach.may_be_late_gmp(each) and each.increase.index == "cpi" for each in reach.tranches)
    return not is_late and all(each.published_next is None for each in reach.in_payment.values())


def _none_is_next(reach: Reach, tranche: Tranche) -> bool:
    rises = reach.in_payment.get(tranche)
    return not (reach.may_be_late_gmp(tranche) or (rises and rises.next_rise.year in tranche.known_increases.places))


def _revaluation_is_replaced(reach: Reach, tranche: Tranche) -> bool:
    dates_it = not tranche.before_1997 and (tranche.revaluation.is_gmp or is_from_2009(tranche))
    return reach.basis.compensation and not (dates_it or reach.census.tranches[tranche].at_leaving)


def _nobody_to_load(status: int) -> Reason:
    return Reason(
        f"equalisation_{STATUSES[status]}",
        "nobody has that status",
        lambda it, _: not any(status in held for held in it.groups.values()),
        see="members",
    )


def _no_twin_is_ahead(reach: Reach) -> bool:
    return not value(reach.scheme, reach.basis).equalisation.get("method_b")


def _is_below_everyone(reach: Reach, assumption: Assumption) -> bool:
    """A spouse may be much younger than any member."""
    youngest = _YOUNGEST_SPOUSE if reach.with_spouses else math.inf
    return bool(assumption.bands) and assumption.bands.places[0] <= min(reach.census.youngest, youngest)


def _starts_after_retirement(reach: Reach, use: Use) -> bool:
    bands, last = use.assumption.bands, reach.census.last_retirement
    return use.purpose == "mortality_before_retirement" and bool(bands) and bands.places[0] >= last


# For each kind of settings, the first reason that fits a key is the one given.
REASONS: Reasons = {
    Basis: (
        Reason(
            "increase", "no pension rises at that rate", lambda it, _: not it.is_followed("increase"), see="benefits"
        ),
        Reason("pre_retirement_discount", _NOBODY_WAITING, lambda it, _: not it.anyone_waiting, see="members"),
        Reason(
            "revaluation",
            "no benefit is revalued at that rate",
            lambda it, _: not it.is_followed("revaluation"),
            see="benefits",
        ),
        Reason(
            "salary_growth",
            "no benefit grows with pay",
            lambda it, _: not (it.follows_pay or it.projects_pay or it.is_followed("salary_growth")),
            see="benefits",
        ),
        Reason(
            "rpi rpi_curve",
            "no benefit follows RPI",
            lambda it, _: not (it.needs("rpi") or (it.basis.has_wedge and it.needs("cpi"))),
            see="benefits",
        ),
        Reason(
            "cpi cpi_curve cpi_wedge cpi_wedge_changes later_cpi_wedge",
            "no benefit follows CPI",
            lambda it, _: not it.needs("cpi"),
            see="benefits",
        ),
        Reason(
            "inflation_volatility",
            "no benefit follows RPI or CPI with a floor or a cap",
            lambda it, _: not it.has_options,
            see="benefits",
        ),
        Reason(
            "national_earnings",
            "no GMP is revalued by section 148 orders",
            lambda it, _: not any(rise.rule.index in ("gmp-section-148", "gmp-limited") for rise in it.rises),
            see="benefits",
        ),
        Reason(
            "retirement_age", "nobody's benefit depends on it", lambda it, _: not _usual_age_counts(it), see="benefits"
        ),
        Reason("retire_at", "everyone has retired", lambda it, _: not it.anyone("unretired"), see="members"),
        Reason("actives_leave", _NO_ACTIVES, lambda it, _: not it.anyone("actives_waiting"), see="members"),
        Reason("actives_leave", _NO_DIFFERENCE, lambda it, _: it.leaving_changes_nothing, see="salary_growth"),
        Reason(
            "pre_1997_increases pre_1997_share",
            "nobody has a tranche earned before April 1997",
            lambda it, _: not any(is_before_1997(each) and held.any for each, held in it.census.tranches.items()),
            see="benefits",
        ),
        *map(_nobody_to_load, range(len(STATUSES))),
        Reason("kind", "it only says what the basis is for"),
        Reason(
            "spouse_fraction spouse_age_gap married_at past_commutation",
            _NO_SPOUSES,
            lambda it, _: not it.with_spouses,
            see="married.M",
        ),
        Reason(
            "married_at",
            "no spouse's pension rests on the proportion married",
            lambda it, _: all(each.married for each in it.with_spouses),
            see="members",
        ),
        Reason(
            "past_commutation",
            "no pensioner's spouse's pension is worked out from their own",
            lambda it, _: it.census.spouses_to_gross_up.isdisjoint(it.with_spouses),
            see="members",
        ),
        Reason(
            "spouse_fraction",
            "the member file gives each member's own",
            lambda it, _: not any(each.has_fraction is None and it.is_married(each) for each in it.census.spouses),
            see="members",
        ),
        Reason(
            "spouse_age_gap",
            "the member file gives every spouse's date of birth",
            lambda it, _: all(each.has_date_of_birth for each in it.with_spouses),
            see="members",
        ),
    ),
    Married: (
        Reason("M F M_by_age F_by_age", _NO_SPOUSES, _nobody_has_fraction, see="spouse_fraction"),
        Reason("M M_by_age", "no man needs the assumption", _assumed_for("M"), see="members"),
        Reason("F F_by_age", "no woman needs the assumption", _assumed_for("F"), see="members"),
    ),
    Decrements: (
        Reason(_TABLES, _NO_ACTIVES, lambda it, _: not it.anyone("actives_waiting")),
        Reason("withdrawal", _NO_DIFFERENCE, lambda it, _: it.leaving_changes_nothing),
        Reason("salary_scale", "no benefit grows with pay", lambda it, _: not it.follows_pay),
    ),
    Benefits: (
        Reason(
            "increase_month",
            "no pension in payment rises",
            lambda it, _: not any(any(each.in_payment[1].rates) for each in it.in_payment.values()),
        ),
        Reason("published_increases", "no published rate fixes anybody's next rise", _nothing_published),
        Reason("married_column", _NO_SPOUSES, _nobody_has_fraction),
        Reason(
            "married_column",
            "it is blank for every member",
            lambda it, _: all(each.married is None for each in it.census.spouses),
            "Choose the column that says who is married, or none.",
        ),
        Reason("guarantee_years", "nobody is known to be within it", lambda it, _: not it.census.within_guarantee),
        Reason(
            "children_until",
            "no dependant is under that age",
            lambda it, benefits: not (it.census.young_dependants < (benefits.children_until or 0)).any(),
        ),
        Reason("commuted commutation_factors", "no pension is left to commute", lambda it, _: not it.commutes),
        Reason(
            "early_reduction",
            "nobody retires early",
            lambda it, _: not any(held.early for held in it.census.tranches.values()),
        ),
        Reason(
            "late_increase",
            "nobody retires late",
            lambda it, _: not any(held.late for held in it.census.tranches.values()),
        ),
        Reason(
            "death_in_service",
            "no active member has a design and a salary",
            lambda it, _: not any(earners.paid for earners in it.census.earners.values()),
        ),
        Reason("death_before_retirement", _NOBODY_WAITING, lambda it, _: not _has_death_benefit(it)),
        Reason("death_grant", "there are only dependants", lambda it, _: not it.census.has_members),
        Reason(
            "share_under_pension_age",
            "it would reduce nobody's benefit",
            lambda it, benefits: benefits.share_under_pension_age < 1 and not it.anyone("under_pension_age"),
        ),
    ),
    Tranche: (
        Reason("", "nobody has any of it", lambda it, own: not (it.census.tranches[own].any or own.twin_column)),
        Reason(
            "increase known_increases gmp_age_column",
            UNDER_COMPENSATION.because,
            lambda it, own: (
                it.basis.compensation and not (own.revaluation.is_gmp and it.census.tranches[own].at_leaving)
            ),
        ),
        Reason("revaluation", UNDER_COMPENSATION.because, _revaluation_is_replaced),
        Reason(
            "revaluation",
            "nobody has it in deferment",
            # For compensation it also tells when the tranche was earned.
            lambda it, own: not it.basis.compensation and Rise(own, "revaluation") not in it.rises,
        ),
        Reason(
            "retirement_age",
            "everyone who has it has retired",
            lambda it, own: not (it.census.tranches[own].unretired or it.census.tranches[own].under_pension_age),
        ),
        Reason(
            "retirement_age",
            "members retire at one age, with no early or late factors",
            lambda it, own: it.basis.retire_at and not it.is_adjusted(it.census.tranches[own]),
        ),
        Reason(
            "accrues takes_unsplit", "nobody is earning a pension from pay", lambda it, _: not it.census.earning.any()
        ),
        Reason(
            "accrues",
            "new service goes to the same tranches without it",
            lambda it, own: own.accrues and not it.census.accrual_turns_on(own),
        ),
        Reason(
            "takes_unsplit",
            "none of its members has a pension worked out from pay",
            lambda it, own: own.takes_unsplit and not it.census.has_from_pay(own),
        ),
        Reason(
            "twin_column equalised_column",
            "no twin's pension is ever the higher",
            lambda it, own: own.twin_column and _no_twin_is_ahead(it),
        ),
        Reason("known_increases", "none is for the next rise of a pension in payment", _none_is_next),
        Reason(
            "gmp_age_column",
            "no pensioner who has it is under GMP age",
            lambda it, own: not it.census.tranches[own].retired_under_gmp_age,
        ),
        Reason("commutable", NOTHING_COMMUTED, lambda it, own: not (it.benefits.commuted and it.could_commute(own))),
    ),
    Rule: (
        Reason("index rate", "its floor or cap applies in every year", lambda it, rise: it.is_pinned(rise)),
        Reason(
            "floor",
            "the rise assumed is never below it",
            lambda it, rise: (
                rise.rule.floor is not None and it.is_limited_yearly(rise) and min(it.rates(rise)) >= rise.rule.floor
            ),
        ),
        Reason(
            "cap",
            "the rise assumed is never above it",
            lambda it, rise: (
                rise.rule.cap is not None and it.is_limited_yearly(rise) and max(it.rates(rise)) <= rise.rule.cap
            ),
        ),
    ),
    Design: (
        Reason(
            "",
            "no active member is in it",
            _is_passed_over,
            "Check its conditions and the order of the designs: the first that fits applies.",
        ),
        Reason("", "nobody is in it", lambda it, design: not it.census.designs[design].any),
        Reason(
            "accrual_rate averaging_years future_contributions",
            "nobody in it has a salary",
            lambda it, design: not it.census.earners[design].paid,
        ),
        Reason("averaging_years", "pay is assumed not to grow", lambda it, _: not it.basis.salary_growth),
        Reason(
            "use_supplied_pension",
            "nobody in it has both a pension and the pay and service for one",
            lambda it, design: not it.census.earners[design].with_both,
        ),
        Reason("growth", "nobody in it stays in service", lambda it, own: Rise(own, "growth") not in it.rises),
    ),
    Group: (
        Reason(
            "",
            "earlier groups take everyone who fits it",
            lambda it, group: group.where and not it.has_lives(group.name) and it.census.meets(group),
            "Move it up the list: a member belongs to the first group that fits.",
        ),
        Reason("spouse", _NO_SPOUSES, lambda it, group: not it.leaves_spouses(group)),
    ),
    Assumption: (
        Reason(
            "start_year use use_year",
            "there are no improvements",
            lambda _, use: isinstance(use.assumption.improvement, NoImprovement),
        ),
        Reason("use_year", "rates are used by cohort", lambda _, use: use.assumption.use == "U"),
        Reason("", "the group has nobody", lambda it, use: use.purpose == "mortality" and not it.has_lives(use.who)),
        Reason(
            "",
            "there is nobody for it to apply to",
            lambda it, use: (
                (use.purpose == "ill_health_mortality" and not it.in_service(use.who))
                or (use.purpose == "mortality_before_retirement" and not it.dies_by_mortality(use.who))
            ),
        ),
        Reason(
            "multiplier",
            "the multipliers by age replace it for every member",
            lambda it, use: _is_below_everyone(it, use.assumption),
        ),
        Reason("bands", "they start after everyone has retired", _starts_after_retirement),
    ),
    ApciImprovement: (
        Reason(
            "addition_in_past",
            "there is no initial addition",
            lambda _, use: not use.assumption.improvement.initial_addition,
        ),
        Reason(
            "taper_from taper_to",
            "the long-term rate is nil",
            lambda _, use: not use.assumption.improvement.long_term_rate,
        ),
    ),
    TableImprovement: (
        Reason("floor floor_from", "the table is never below it", lambda it, use: not it.floor_bites(use.assumption)),
    ),
}
