"""Which tranche takes what actives earn, and where that looks wrong."""

from collections.abc import Iterator

import numpy as np

from calc.valuation.accrual import NEGLIGIBLE
from models.engine.valuation.settings_in_play import Reach
from models.formats import counted
from models.scheme.benefits import Tranche
from models.scheme.entitlements import (
    accruing_places,
    fixed_gmps,
    has_pay_and_service,
    pensions_for_life,
    supplied_amounts,
    unsplit_places,
)
from models.scheme.members import ACTIVE

_ACCRUES, _UNSPLIT = (Tranche.setting(key).label for key in ("accrues", "takes_unsplit"))


def accruing_in_words(reach: Reach) -> str:
    """Empty without tranches, or without anybody to earn them."""
    found = _accruing(reach)
    each = [f'"{own.name}"' + f" for {counted(count, 'member')}" * (len(found) > 1) for own, count in found.items()]
    return f"New service accrues in {', and in '.join(each)}." if each else ""


def accrual_cautions(reach: Reach) -> Iterator[str]:
    for tranche in _accruing(reach):
        has_choice = sum(each.ends_at_age is None for each in reach.tranches) > 1
        signs = {
            "seems to be a GMP": tranche.looks_like_gmp,
            "was earned before April 1997": tranche.before_1997,
            "can't be commuted": has_choice and not tranche.commutable,
        }
        if not tranche.accrues and (sign := next((text for text, found in signs.items() if found), None)):
            yield (
                f'New service is taken to accrue in "{tranche.name}", which {sign}, so the future-service rate may be'
                f' wrong. On the Benefits page, turn on "{_ACCRUES}" for the right tranche.'
            )
    if reach.benefits.designs and any(each.revaluation.is_statutory for each in reach.tranches):
        yield from _unsplit(reach)
    if any(each.looks_like_gmp for each in reach.tranches):
        yield from _gmps_of_actives(reach)


def _accruing(reach: Reach) -> dict[Tranche, int]:
    if not (reach.benefits.designs and (tranches := reach.benefits.tranches)):
        return {}
    counts = np.bincount(accruing_places(reach.scheme.members, tranches)[reach.census.earning], minlength=len(tranches))
    return {tranche: int(count) for tranche, count in zip(tranches, counts, strict=True) if count}


def _unsplit(reach: Reach) -> Iterator[str]:
    """All of a long service in the latest tranche is a guess, and usually too low."""
    members, tranches = reach.scheme.members, reach.tranches
    unsplit = reach.census.from_pay & (pensions_for_life(members, tranches) == 0)
    counts = np.bincount(unsplit_places(members, tranches)[unsplit], minlength=len(tranches))
    for tranche, count in zip(tranches, counts, strict=True):
        if count and not (tranche.takes_unsplit or tranche.takes_the_rest):
            yield (
                f"The file doesn't split the pension of {counted(int(count), 'active member')}, so all of it but any"
                f' GMP is put in "{tranche.name}". Supply the split, or turn on "{_UNSPLIT}" for the right tranche.'
            )


def _gmps_of_actives(reach: Reach) -> Iterator[str]:
    members, tranches, census = reach.scheme.members, reach.tranches, reach.census
    supplied = supplied_amounts(members, tranches, census.on)
    remedy = f'Give it GMP revaluation, or turn on "{_UNSPLIT}" for the excess.'
    for tranche, held, is_fixed in zip(tranches, supplied, fixed_gmps(members, tranches), strict=True):
        if tranche.looks_like_gmp and (count := int((census.from_pay & (held > 0) & ~is_fixed).sum())):
            who = counted(count, "active member")
            yield f'"{tranche.name}" seems to be a GMP, but is scaled to the pension from pay for {who}. {remedy}'
    gmp = supplied[[each.looks_like_gmp for each in tranches]].sum(axis=0)
    alone = (gmp > 0) & (supplied[[each.ends_at_age is None for each in tranches]].sum(axis=0) - gmp <= NEGLIGIBLE)
    alone &= (members.status == ACTIVE) & members.in_scheme(census.on) & has_pay_and_service(members) & ~census.from_pay
    if count := int(alone.sum()):
        yield (
            f"Only a GMP is valued for {counted(count, 'active member')} with a salary and service. For the excess,"
            " give them a final-salary or career-average design, and the tranche GMP revaluation."
        )
