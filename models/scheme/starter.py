"""Placeholder settings, so that a member file opened alone gives a first result."""

from datetime import date

import numpy as np
import pandas as pd

from models.scheme.basis import Basis
from models.scheme.benefits import USUAL_DESIGN, WHOLE_PENSION, Benefits
from models.scheme.entitlements import has_pay_and_service
from models.scheme.groups import Group
from models.scheme.job import Job
from models.scheme.members import Members
from models.scheme.mortality.assumption import Assumption
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study

STARTER_BENEFITS = Benefits.read({"designs": [USUAL_DESIGN.changed(use_supplied_pension=True)]})
STARTER_TRANCHE = WHOLE_PENSION.changed(
    name="Pension (revaluation guessed)", revaluation={"index": "statutory", "cap": 0.05}
)
_GROUPS = (
    {"name": "Men", "where": {"sex": "M"}, "spouse": "Women"},
    {"name": "Women", "where": {"sex": "F"}, "spouse": "Men"},
)


def starter_assumption(sex: str) -> Assumption:
    return Assumption.read({"table": f"S1P{sex}A", "improvement": {"model": "flat", "rate": 0.0125}})


def starter_basis(adopted: date, sex_of_group: dict[str, str], groups: tuple[Group, ...] = ()) -> Basis:
    """Round figures of our own. They are no view on markets or on any scheme."""
    return Basis.read(
        {
            "name": "Starter",
            "date": adopted,
            "starter": True,
            "discount": 0.045,
            "increase": 0.025,
            "revaluation": 0.025,
            "salary_growth": 0.035,
            "groups": groups,
            "mortality": {group: starter_assumption(sex) for group, sex in sex_of_group.items()},
        }
    )


def new_basis(scheme: Scheme) -> Basis:
    """A starter basis for the groups that the headline basis has."""
    headline = scheme.job.headline
    places = scheme.group_places(headline)
    sexes = {
        group.name: "MF"[int(np.bincount(scheme.members.sex[places == place], minlength=2).argmax())]
        for place, group in enumerate(scheme.job.groups_of(headline))
    }
    return starter_basis(scheme.job.scheme.valuation_date, sexes, headline.groups)


def starter_benefits(members: Members) -> Benefits | None:
    """Only what the members can't be valued without: a rate of accrual, and a rule for revaluing from leaving."""
    from_pay = (members.numbers("pension") == 0) & has_pay_and_service(members)
    benefits = STARTER_BENEFITS if from_pay.any() else None
    return (benefits or Benefits()).changed(tranches=[STARTER_TRANCHE]) if members.at_leaving.any() else benefits


def starter_scheme(members: Members, name: str, today: date) -> Scheme:
    valuation_date = _likely_valuation_date(members, today)
    has_deaths = not np.isnat(members.dates("date_of_death")).all()
    job = {
        "scheme": {
            "name": name.strip() or "New scheme",
            "valuation_date": valuation_date,
            "guessed_date": valuation_date,
        },
        "study": Study.three_years_to(valuation_date) if has_deaths else None,
        "groups": _GROUPS,
        "benefits": starter_benefits(members),
        "bases": [starter_basis(valuation_date, {"Men": "M", "Women": "F"})],
    }
    return Scheme(Job.read(job), members)


def _likely_valuation_date(members: Members, today: date) -> date:
    """The file's own date. Or else the end of the quarter of the latest event that a figure rests on, or today."""
    if members.extract_date and members.extract_date <= today:
        return members.extract_date
    left = members.dates("date_left_service")[members.at_leaving]
    events = np.concatenate([members.dates("date_of_death"), members.dates("start_date"), left])
    events = events[events <= np.datetime64(today)]
    if not len(events):
        return today
    return min(today, (pd.Timestamp(events.max()) + pd.offsets.QuarterEnd(0)).date())
