"""Life expectancies at 65, as schemes report them."""

from datetime import date
from functools import lru_cache

import numpy as np

from calc.dates import calendar_time
from calc.mortality.rates import Mortality
from calc.mortality.survival import cohort_expectancy
from models.scheme.basis import Basis
from models.scheme.members import DEPENDANT, SEXES
from models.scheme.scheme import Scheme

REPORTED_AGE = 65
YEARS_AHEAD = 20


@lru_cache(maxsize=512)
def now_and_later(mortality: Mortality, on: date) -> tuple[float, float]:
    """At 65, for someone who is 65 on that date and for someone who will be in twenty years."""
    times = calendar_time(on) + np.array([0.0, YEARS_AHEAD])
    now, later = cohort_expectancy(mortality, np.full(2, float(REPORTED_AGE)), times)
    return float(now), float(later)


def main_groups(scheme: Scheme, basis: Basis) -> dict[str, str]:
    """For each sex that the scheme has, the group with the most members. Dependants count only as a last resort."""
    members, places, groups = scheme.members, scheme.group_places(basis), scheme.job.groups_of(basis)
    found = {}
    for code, sex in enumerate(SEXES):
        of_sex = members.sex == code
        own_right = of_sex & (members.status != DEPENDANT)
        if of_sex.any():
            found[sex] = groups[int(np.bincount(places[own_right if own_right.any() else of_sex]).argmax())].name
    return found
