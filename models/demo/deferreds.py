"""The demo's deferred pensions as an administrator holds them: as they were at leaving, with the GMP apart."""

import numpy as np
import pandas as pd

from calc.arrays import Dates, Flags, Floats
from calc.dates import calendar_time
from calc.statutory.by_year import ByYear
from calc.statutory.gmp import Gmp
from calc.statutory.orders import HIGHER_CAP, LOWER_CAP, statutory_factor
from calc.valuation.indices import Index
from models.demo.people import VALUATION_DATE
from models.scheme.members import AT_LEAVING, Members
from models.scheme.statutory_tables import shipped_tables

FIXED_INCREASE = 0.03
# Of the pension earned before 1997, once both are revalued.
_GMP_SHARE = 0.35


def revaluation_to(members: Members, left: Dates, to: Dates) -> Floats:
    """The factors for the GMP, the rest to 2009, and later service. They are 1 for anyone with no date of leaving."""
    tables, time = shipped_tables(), calendar_time(VALUATION_DATE)
    september, fixed, increases = (
        ByYear.of(known, Index.of(FIXED_INCREASE), time, 0)
        for known in (tables.september_inflation, tables.gmp_fixed_rates, {})
    )
    has_left, found = ~np.isnat(left), np.ones((3, len(left)))
    left, to = left[has_left], to[has_left]
    gmp = Gmp.of(left, members.dates("date_of_birth")[has_left], members.sex[has_left])
    found[0, has_left] = gmp.fixed(to, fixed) * gmp.late(to, increases)
    found[1:, has_left] = [statutory_factor(left, to, september, cap) for cap in (HIGHER_CAP, LOWER_CAP)]
    return found


def at_leaving(amounts: Floats, factors: Floats) -> Floats:
    """From the three tranches as revalued by those `factors`, to the GMP and the three at leaving."""
    gmp = _GMP_SHARE * amounts[0]
    return np.vstack([gmp / factors[0], (amounts[0] - gmp) / factors[1], amounts[1:] / factors[1:]])


def holding(frame: pd.DataFrame, deferred: Flags, amounts: Floats) -> pd.DataFrame:
    """With those amounts at leaving for the `deferred`. Other members' GMPs are in the pension from before 1997."""
    gmp, early, middle, _ = amounts = amounts.round(2)
    return frame.assign(
        pension=frame["pension"].mask(deferred, amounts.sum(axis=0).round(2)),
        gmp=np.where(deferred, gmp, 0).astype(str),
        pre_1997=frame["pre_1997"].mask(deferred, early.astype(str)),
        pre_2009=frame["pre_2009"].mask(deferred, middle.astype(str)),
        deferred_amounts=np.where(deferred, AT_LEAVING, ""),
    )
