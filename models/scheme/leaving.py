"""Whether deferred members' amounts can be revalued from the dates on which they left."""

from datetime import date

import numpy as np

from calc.arrays import Flags
from calc.statutory.gmp import BEGAN, LIMITED_RATE_ENDED
from models.errors import InputError
from models.scheme.benefits import WHOLE_PENSION, Benefits, Tranche
from models.scheme.member_columns import amounts_in, refuse_any
from models.scheme.members import DEFERRED, Members
from models.scheme.settings import SettingError


def check_revaluation(members: Members, benefits: Benefits, holding: Flags, on: date) -> None:
    """`holding` is by tranche and member."""
    deferred = (members.status == DEFERRED) & members.in_scheme(on)
    for place, (tranche, held) in enumerate(zip(benefits.tranches or (WHOLE_PENSION,), holding, strict=True)):
        path = ("tranches", place, "revaluation") if benefits.tranches else ("tranches",)
        try:
            _check_tranche(members, tranche, held & deferred)
            path = ("tranches", place, "gmp_age_column")
            if tranche.gmp_age_column:
                amounts_in(members, tranche.gmp_age_column)
        except InputError as error:
            raise SettingError(str(error), *path) from None


def _check_tranche(members: Members, tranche: Tranche, held: Flags) -> None:
    rule, left, then = tranche.revaluation, members.dates("date_left_service"), held & members.at_leaving
    if not rule.covers_the_past:
        what = f'the amount is at leaving, but the tranche "{tranche.name}" has no rule for revaluing it from then'
        remedy = 'Give it statutory, GMP or fixed revaluation, or none: revaluation = { index = "statutory" }.'
        refuse_any(members, then, what, remedy)
    refuse_any(members, then & np.isnat(left), "the amount is at leaving, but the date of leaving is blank", "Add it.")
    if rule.is_gmp:
        what = f'there is a GMP, in "{tranche.name}", for someone who left before GMPs began on 6 April 1978'
        refuse_any(members, held & (left < BEGAN), what, "Correct the date of leaving, or the amount.")
    if rule.index == "gmp-limited":
        what = f'"{tranche.name}" has limited-rate revaluation, which ended for leavers on 5 April 1997'
        remedy = "Correct the date of leaving, or give later leavers a tranche of their own."
        refuse_any(members, held & (left >= LIMITED_RATE_ENDED), what, remedy)
