"""Invented members of each sex and status, and in each design, each valued by the program as a scheme of one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
import pandas as pd

from calc.dates import DAYS_IN_YEAR
from calc.statutory.gmp import BEGAN, LIMITED_RATE_ENDED
from models.analyses.valuation.benefit_names import benefit_names
from models.engine.expectancy.life_expectancy import main_groups
from models.engine.valuation.liabilities import Valuation, value
from models.scheme.benefits import FUNDED_DESIGNS, Design
from models.scheme.groups import Group
from models.scheme.job import Job, assumption_of, place_of
from models.scheme.members import ACTIVE, AT_LEAVING, DEFERRED, PENSIONER, SEXES, STATUSES, Members
from models.scheme.scheme import Scheme

PENSION = 12_000
# By status. They are not whole, so that part years are put to the test.
AGES = (45.3, 55.6, 67.4, 78.8)
LUMP_SUM = 3 * PENSION
_TAKING = ("accrues", "takes_unsplit")
PAY, FUND = 40_000, 90_000
_YEARS_RETIRED, _YEARS_SINCE_LEAVING, _YEARS_OF_SERVICE = 2.2, 20.4, 15.7


@dataclass(frozen=True)
class Specimen:
    name: str
    group: str
    spouse_group: str | None
    valuation: Valuation
    alone: Scheme | None = None
    sex: str = "M"
    design: Design | None = None


def specimens(scheme: Scheme) -> Iterator[Specimen]:
    """Each is in the group that has most members of that sex and status, or of that design."""
    basis, members = scheme.job.headline, scheme.members
    groups, places = scheme.job.groups_of(basis), scheme.group_places(basis)

    def invented(sex: str, status: int, place: int, design: Design | None = None) -> Specimen:
        group = groups[place]
        spouse = groups[place_of(group.spouse, groups)].name if group.spouse else None
        alone = _alone(scheme, sex, status, group.name, spouse, design)
        name = f"{'Male' if sex == 'M' else 'Female'} {STATUSES[status]}, aged {int(AGES[status])}"
        name += f', in "{design.name}" ({design.design.replace("-", " ")})' if design else ""
        return Specimen(name, group.name, spouse, value(alone, alone.job.headline), alone, sex, design)

    for sex, usual in main_groups(scheme, basis).items():
        for status in range(len(STATUSES)):
            alike = places[(members.sex == SEXES.index(sex)) & (members.status == status)]
            yield invented(sex, status, int(np.bincount(alike).argmax()) if len(alike) else place_of(usual, groups))
    parts = [part for part, _ in value(scheme, basis).counted_parts]
    for design in scheme.job.benefits_of(basis).designs:
        if own := [part for part in parts if part.design == design]:
            most = max(own, key=lambda part: len(part.positions))
            sex = SEXES[np.bincount(members.sex[most.positions]).argmax()]
            yield invented(sex, ACTIVE, place_of(most.group.name, groups), design)


def left_out(scheme: Scheme, valued_alone: Sequence[Specimen] = ()) -> str:
    """What the scheme's valuation has and the specimens don't. Passing them saves valuing them again."""
    basis = scheme.job.headline
    benefits, whole = scheme.job.benefits_of(basis), value(scheme, basis)
    features = {
        "pensioners' step-ups at GMP age": any(tranche.gmp_age_column for tranche in benefits.tranches),
        "GMP equalisation by method B": any(each.twin_column for each in benefits.tranches),
        "deferred members' funds": any(part.is_fund and part.status == DEFERRED for part, _ in whole.parts),
        "the split of a pension from pay between tranches": len(benefits.tranches) > 1
        and any(part.design and part.design.design not in FUNDED_DESIGNS for part, _ in whole.parts),
    }
    valued = whole.by_benefit
    alone = [each.valuation.by_benefit for each in valued_alone or specimens(scheme)]
    for key, names in benefit_names().items():
        features[names.total[0].lower() + names.total[1:]] = bool(valued.get(key)) and not any(
            each.get(key) for each in alone
        )
    unused = "; ".join(feature for feature, used in features.items() if used)
    return unused and f"Both the formulas and the program's figures here leave out: {unused}."


def _alone(scheme: Scheme, sex: str, status: int, group: str, spouse: str | None, design: Design | None) -> Scheme:
    basis, day = scheme.job.headline, scheme.job.scheme.valuation_date
    benefits, pension = scheme.job.benefits_of(basis), 0 if design else PENSION
    # A specimen is in every tranche, so only the first that takes new or unsplit service can do so.
    takers = {key: next((each for each in benefits.tranches if getattr(each, key)), None) for key in _TAKING}
    tranches = [
        tranche.changed(
            column=f"part {place}",
            share=None,
            where={},
            twin_column=None,
            gmp_age_column=None,
            **{key: tranche is taker for key, taker in takers.items()},
        )
        for place, tranche in enumerate(benefits.tranches)
    ]

    def years_ago(years: float) -> np.ndarray:
        return np.array([day - timedelta(days=round(years * DAYS_IN_YEAR))], "datetime64[s]")

    frame = pd.DataFrame(
        {
            "id": ["Specimen"],
            "sex": pd.Categorical([sex], SEXES),
            "status": pd.Categorical([STATUSES[status]], STATUSES),
            "date_of_birth": years_ago(AGES[status]),
            "pension": [float(pension)],
            **({"start_date": years_ago(_YEARS_RETIRED)} if status >= PENSIONER else {}),
            **{str(tranche.column): [f"{pension / len(tranches):.2f}"] for tranche in tranches},
        }
    )
    rules = [tranche.revaluation for tranche in tranches]
    at_leaving = bool(rules) and scheme.members.at_leaving.any() and all(rule.covers_the_past for rule in rules)
    if status == DEFERRED and (at_leaving or any(rule.is_statutory for rule in rules)):
        left = np.maximum(years_ago(_YEARS_SINCE_LEAVING), BEGAN)
        is_limited = any(rule.index == "gmp-limited" for rule in rules)
        frame["date_left_service"] = np.minimum(left, LIMITED_RATE_ENDED - 1) if is_limited else left
        if at_leaving:
            frame["deferred_amounts"] = AT_LEAVING
    if design:
        frame = frame.assign(salary=float(PAY), date_joined=years_ago(_YEARS_OF_SERVICE), fund=str(FUND))
        design = design.changed(where={}, column=design.column and "fund")
    elif status < PENSIONER and (scheme.members.numbers("lump_sum") > 0).any():
        frame["lump_sum"] = float(LUMP_SUM)
    names = dict.fromkeys(filter(None, (group, spouse)))
    own = basis.changed(
        groups=[Group(name=name, spouse=spouse) for name in names],
        mortality={name: assumption_of(basis, name) for name in names},
        benefits=benefits.changed(tranches=tranches, designs=[design] if design else [], married_column=None),
        fixed_expenses=basis.fixed_expenses / max(1, value(scheme, basis).lives),
        spouse_fraction=basis.spouse_fraction if spouse else 0,
    )
    job = Job.read({"scheme": {"name": "Specimen", "valuation_date": day}, "bases": [own]})
    return Scheme(job.changed(statutory=scheme.job.statutory), Members(frame), scheme.library)
