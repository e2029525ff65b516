"""Each setting of a basis is moved in turn: the figures change, or the product says why not, and never both."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from models.analyses import starter_warning
from models.analyses.bases.assumptions import assumptions
from models.analyses.expectancy.expectancy_by_valuation import by_valuation
from models.analyses.settings.idle_settings import setting_cautions
from models.analyses.settings.idleness import idle_settings
from models.engine.valuation.future_service import future_service
from models.engine.valuation.liabilities import value
from models.engine.valuation.settings_in_play import Reach
from models.scheme.basis_types import starting_point
from tests.models.analyses.settings.moving import contents, declared_in, kinds_in, moved, names_of, other_values
from tests.models.analyses.settings.schemes import NAMES, OF_MORTALITY, configured

# The type of a basis is a label too, but one that can mislead, so it must be explained like any other.
LABELS = {"Basis.name", "Basis.source", "Group.name", "Tranche.name", "Design.name"}
# These are for something other than the figures.
PURPOSES = {
    "Basis.starter": starter_warning,
    "Basis.role": lambda scheme: scheme.job.roles.by_name,
    "Basis.date": lambda scheme: contents(by_valuation(scheme)),
    "Tranche.before_1997": lambda scheme: value(scheme, starting_point(scheme, "ppf")).liability,
}
HINTS = {
    "Assumption.table": ["PMA92"],
    "Assumption.bands": [{80: 1.2}],
    "Basis.cpi_wedge": [0.012],
    "Group.spouse": ["Men", "Women"],
    "Tranche.column": ["spare"],
    "Tranche.twin_column": ["higher_twin"],
    "Tranche.equalised_column": ["spare"],
    "Tranche.gmp_age_column": ["spare"],
    "Tranche.known_increases": [{2026: 0.06}],
    "Benefits.increase_month": [7],
    "Basis.role": ["solvency"],
    "Design.column": ["spare"],
    "Benefits.married_column": ["wed", None],
    "Benefits.guarantee_years": [5],
    "Rule.index": ["none", "rpi"],
    "TableImprovement.name": ["MP-2020 M"],
    "ApciImprovement.population": ["Other"],
    "ApciImprovement.weights": [{2018: 0.2}],
    "ApciImprovement.year": [2018],
    "ApciImprovement.smoothing": [7.5],
}
# Who the members are makes no difference to these, so they are not moved on every scheme.
FINER_POINTS = {f"Assumption.{key}" for key in ("table", "rating", "start_year", "use", "use_year")}
SAID = {}


def figures(scheme):
    basis = scheme.job.headline
    costs = future_service(scheme, basis).values()
    return [value(scheme, basis).liability, sum(cost.accrual for cost in costs), sum(cost.cover for cost in costs)]


def idle_in(scheme):
    return idle_settings(Reach.of(scheme, scheme.job.headline))


def reason_for(idle, place):
    return next((each for each in idle if place[2 : 2 + len(each.place)] == each.place), None)


def is_said(scheme, idle):
    key = (idle.reason, idle.key)
    if key not in SAID:  # once is enough for each, and writing the statement is slow
        said = [
            assumptions(scheme).table("financial_assumptions").note,
            *(each.text for each in setting_cautions(scheme)),
        ]
        SAID[key] = any(idle.reason.because in text and idle.label in text for text in said)
    return SAID[key]


@cache
def trial(configuration):
    """The settings that moved something, and what is wrong."""
    scheme, working, wrong = configured(configuration), set(), []
    before, idle_before = figures(scheme), idle_in(scheme)
    for place, holder, name in declared_in(scheme.job.headline, ("bases", 0)):
        if name in FINER_POINTS and configuration not in OF_MORTALITY:
            continue
        values = other_values(holder, name, HINTS)
        other = next(moved(scheme.job, place, values, lambda job: replace(scheme, job=job)), None)
        if other is None or name in LABELS:
            continue
        if name in PURPOSES:
            working |= {name} if PURPOSES[name](other) != PURPOSES[name](scheme) else set()
            continue
        reasons = [(other, reason_for(idle_in(other), place)), (scheme, reason_for(idle_before, place))]
        if not np.allclose(figures(other), before, rtol=1e-12, atol=0):
            working.add(name)
            if all(idle for _, idle in reasons):
                wrong.append(f"{place[2:]} changes the figures, though {reasons[0][1].reason.because}")
        elif not any(idle and idle.is_given and is_said(each, idle) for each, idle in reasons):
            wrong.append(f"{place[2:]} changes nothing, and nothing says why")
    return working, wrong


@pytest.mark.parametrize("configuration", NAMES)
def test_a_setting_moves_the_figures_or_says_why_not(configuration):
    assert "\n".join(trial(configuration)[1]) == ""


def test_every_setting_of_a_basis_moves_the_figures_somewhere():
    working = set().union(*(trial(each)[0] for each in NAMES))
    assert names_of(kinds_in("bases", "benefits", "groups")) - working - LABELS == {"Basis.kind"}
