"""Who is presumed to have retired in ill health."""

import numpy as np

from calc.arrays import Flags
from calc.dates import has_reached
from models.scheme.members import PENSIONER, Members

_MINIMUM_AGE_ROSE = np.datetime64("2010-04-06")
_MINIMUM_AGE_BEFORE, _MINIMUM_AGE_SINCE = 50, 55


def presumed_ill_health(members: Members) -> Flags:
    """A member's own pension that began before the minimum pension age of the day. Never without a start date."""
    born, started = members.dates("date_of_birth"), members.dates("start_date")
    old_enough = has_reached(born, started, _MINIMUM_AGE_SINCE)
    old_enough |= (started < _MINIMUM_AGE_ROSE) & has_reached(born, started, _MINIMUM_AGE_BEFORE)
    return (members.status == PENSIONER) & ~np.isnat(started) & ~old_enough
