"""Where the tranches or the basis don't say all that PPF compensation needs."""

from collections.abc import Iterator

import numpy as np

from models.scheme.basis import Basis
from models.scheme.compensation import is_before_1997, is_from_2009
from models.scheme.economy import inflation_of
from models.scheme.members import PENSIONER
from models.scheme.scheme import Scheme

IN_PLACE_OF_RULES = "These are the scheme's own rules. The headline basis values PPF compensation in their place."
_APRIL_1997, _APRIL_2009 = np.datetime64("1997-04-06"), np.datetime64("2009-04-06")
_SIXTEEN_BY_1997 = np.datetime64("1981-04-06")


def compensation_gaps(scheme: Scheme, basis: Basis) -> Iterator[str]:
    """Each follows the name of the basis."""
    if not basis.compensation:
        return
    members, tranches = scheme.members, scheme.job.benefits_of(basis).tranches
    present = members.in_scheme(scheme.job.scheme.valuation_date)
    if inflation_of(basis, "cpi") is None:
        yield (
            "compensation follows CPI, but there is none, so the basis's own rates of increase and revaluation stand in"
            " for it. Enter CPI on the Financial page."
        )
    excess = [each for each in tranches if is_before_1997(each) and not each.revaluation.is_gmp]
    early = (members.dates("date_of_birth") < _SIXTEEN_BY_1997) & ~(members.dates("date_joined") >= _APRIL_1997)
    if not excess and (present & early).any():
        yield (
            "no tranche but a GMP is marked as earned before April 1997, so compensation for all the rest has"
            " increases. If any was earned earlier, give it a tranche and mark it (before_1997)."
        )
    late = (members.status < PENSIONER) & ~(members.dates("date_left_service") < _APRIL_2009)
    if not any(map(is_from_2009, tranches)) and (present & late).any():
        yield (
            "no tranche has a 2.5% cap on revaluation, so all compensation is revalued within 5%, as for service before"
            " 6 April 2009. If any was earned later, give it a tranche with that cap."
        )
    if basis.pre_1997_increases and basis.pre_1997_share == 1 and all(each.increase.index == "none" for each in excess):
        yield (
            "all pre-1997 compensation has increases, though the scheme gives none on pension above the GMP. Turn them"
            " off or, if post-1988 GMP had increases, enter the prescribed fraction as the share that rises."
        )
