"""Where the valuation has had to fill a gap in the basis or the data, in words for whoever signs it."""

from collections.abc import Iterator

import numpy as np

from models.analyses.settings.accrual_notes import accrual_cautions
from models.analyses.settings.compensation_notes import compensation_gaps
from models.analyses.settings.revaluation_notes import earnings_gap, revaluation_doubts
from models.engine.members.ages import ages_on
from models.engine.valuation.settings_in_play import Reach
from models.formats import counted, plain_number
from models.scheme.basis import Basis
from models.scheme.economy import inflation_of
from models.scheme.entitlements import design_places, has_pay_and_service, supplied_amounts
from models.scheme.members import ACTIVE, PENSIONER
from models.scheme.scheme import Scheme

_PRICES = {"rpi": "rpi", "cpi": "cpi", "statutory": "cpi"}


def benefit_cautions(scheme: Scheme, basis: Basis) -> list[str]:
    return [*(f'On basis "{basis.name}", {gap}' for gap in basis_gaps(scheme, basis)), *doubtful_members(scheme, basis)]


def basis_gaps(scheme: Scheme, basis: Basis) -> list[str]:
    """Each follows the name of the basis."""
    finders = (_missing_indices, earnings_gap, _short_tables, compensation_gaps)
    return [gap for find in finders for gap in find(scheme, basis)]


def _missing_indices(scheme: Scheme, basis: Basis) -> Iterator[str]:
    benefits = scheme.job.benefits_of(basis)
    rules = [(each.name, rule) for each in benefits.tranches for rule in (each.increase, each.revaluation)]
    rules += [(design.name, design.growth) for design in benefits.designs if design.design != "final-salary"]
    for index in ("rpi", "cpi"):
        names = dict.fromkeys(f'"{name}"' for name, rule in rules if _PRICES.get(rule.index) == index)
        if names and inflation_of(basis, index) is None:
            yield (
                f"the valuation has no {index.upper()}, so the basis's own rate of increase or revaluation stands in"
                f" for it in {', '.join(names)}. Enter {index.upper()} on the Financial page."
            )


def _short_tables(scheme: Scheme, basis: Basis) -> Iterator[str]:
    """A table with one age is meant to be level."""
    members, on = scheme.members, scheme.job.scheme.valuation_date
    active = (members.status == ACTIVE) & members.in_scheme(on)
    if basis.actives_leave or basis.compensation or not active.any():
        return
    youngest = np.floor(ages_on(members, on)[active].min())
    retiring = basis.retire_at or members.retirement_ages(basis.retirement_age)[active]
    for key, setting in basis.decrements.declared():
        if len(table := getattr(basis.decrements, key)) < 2:
            continue
        (first, first_rate), (last, last_rate) = table.points[0], table.points[-1]
        ends = [f"below age {plain_number(first)}"] if first_rate and youngest < first else []
        ends += [f"above age {plain_number(last)}"] if last_rate and last + 1 < np.max(retiring) else []
        if ends:
            yield (
                f"the {setting.label.lower()} table carries on level"
                f" {' and '.join(ends)}. If it should stop, give it a rate of nil there."
            )


def doubtful_members(scheme: Scheme, basis: Basis) -> Iterator[str]:
    members, on, benefits = scheme.members, scheme.job.scheme.valuation_date, scheme.job.benefits_of(basis)
    yield from accrual_cautions(Reach.of(scheme, basis))
    doubts = []
    for tranche, amounts in zip(benefits.tranches, supplied_amounts(members, benefits.tranches, on), strict=False):
        if tranche.ends_at_age is not None:
            past = (amounts > 0) & (ages_on(members, on) >= tranche.ends_at_age)
            doubts.append((past, f'"{tranche.name}" is valued at nil for', "past the age at which it ends"))
        if tranche.retirement_age is not None:
            early = (amounts > 0) & (members.status == PENSIONER) & (ages_on(members, on) < tranche.retirement_age)
            doubts.append((early, f'"{tranche.name}" is taken as already in payment for', "retired but under its age"))
    if benefits.guarantee_years:
        undated = (members.status == PENSIONER) & np.isnat(members.dates("start_date"))
        doubts.append((undated, "No guarantee is valued for", "in retirement with no start date"))
    for place, design in enumerate(benefits.designs):
        if design.design == "cash-balance" and not design.column:
            lacking = (design_places(members, benefits.designs) == place) & ~has_pay_and_service(members)
            doubts.append((lacking, f'"{design.name}" has no balance for', "with no salary or date of joining"))
    for chosen, what, why in doubts:
        if count := int((chosen & members.in_scheme(on)).sum()):
            yield f"{what} {counted(count, 'member')} {why}."
    yield from revaluation_doubts(scheme, basis)
