"""Pensions that have ceased, brought to the money of one date."""

from datetime import date

import numpy as np

from calc.arrays import Dates, Floats
from calc.caching import constant
from calc.experience.increases import april_increases
from models.scheme.members import Members
from models.scheme.sections.study import Restating
from resources import FOLDER


@constant
def built_in_increases() -> dict[int, float]:
    return {int(year): float(rise) for year, rise in np.loadtxt(FOLDER / "pension_increases.csv", delimiter=",")}


def increases(settings: Restating) -> dict[int, float]:
    """By the year of each 1 April, in order. The user's take the place of ours."""
    return dict(sorted((built_in_increases() | {int(year): rise for year, rise in settings.increases.points}).items()))


def increase_factors(since: Dates, to_date: date, settings: Restating) -> Floats:
    """What a pension of 1 on each date would be on `to_date`, which may be earlier. It is 1 where there is no date."""
    return april_increases(increases(settings), since, to_date, settings.increasing_share)


def restated_pensions(members: Members, to_date: date, settings: Restating) -> Floats:
    """Every member's pension, with those that ceased on death or exit restated. The rest are as they stand."""
    return members.numbers("pension") * increase_factors(_ceased(members), to_date, settings)


def _ceased(members: Members) -> Dates:
    return np.fmin(members.dates("date_of_death"), members.dates("exit_date"))
