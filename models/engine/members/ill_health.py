"""Who is presumed to have retired in ill health."""

import numpy as np

from calc.arrays import Flags
from calc.dates import Birthdays, day_numbers
from models.scheme.members import PENSIONER, Members

_MINIMUM_AGE_ROSE = np.datetime64("2010-04-06")
_MINIMUM_AGE_BEFORE, _MINIMUM_AGE_SINCE = 50, 55


def presumed_ill_health(members: Members) -> Flags:
    """A member's own pension that began before the minimum pension age of the day. Never without a start date."""
    started = members.dates("start_date")
    ill: Flags = (members.status == PENSIONER) & ~np.isnat(started)
    born = members.dates("date_of_birth")
    ill &= started - born < np.timedelta64(366 * _MINIMUM_AGE_SINCE, "D")  # which leaves few ages to work out
    ages = Birthdays.of(born[ill]).age_last_birthday(day_numbers(started[ill]))
    ill[ill.copy()] = ages < np.where(started[ill] < _MINIMUM_AGE_ROSE, _MINIMUM_AGE_BEFORE, _MINIMUM_AGE_SINCE)
    return ill
