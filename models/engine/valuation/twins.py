"""Members' pensions for 17 May 1990 to 5 April 1997, beside those of twins of the other sex."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from calc.arrays import Floats
from calc.caching import Remembers, cached
from calc.valuation.indices import Index
from calc.valuation.lives import Terms
from calc.valuation.twins import Extra, Pension, extra_by_method_b
from models.engine.valuation.parts import BenefitRules, Part, parts_holding, parts_of
from models.engine.valuation.revaluation import revalued
from models.engine.valuation.rises import Rises
from models.scheme.entitlements import twinned_amounts
from models.scheme.members import ACTIVE, PENSIONER, SEXES, Members


@dataclass(frozen=True, eq=False)
class Twins(Remembers):
    """Members who share their terms, with the parts of their `own` pensions and of each one's `twin`'s.

    Only a GMP's step-up may lack some of the members, and it is never first.
    """

    own: tuple[Part, ...]
    twin: tuple[Part, ...]

    @property
    def parts(self) -> tuple[Part, ...]:
        return (*self.own, *self.twin)


@cached(8)
def twins_of(members: Members, rules: BenefitRules, rises: tuple[Rises, ...], leave: bool) -> tuple[Twins, ...]:
    """Of those for whom the file has a twin's amounts. `leave` is whether actives are taken to leave service."""
    places = [place for place, each in enumerate(rules.benefits.tranches) if each.twin_column]
    if not places or rules.next_year:
        return ()
    own, twin = twinned_amounts(members, rules.benefits.tranches, rules.on)

    def side(who: Members, like: Part, amounts: Floats) -> Iterator[Part]:
        for place, part in zip(places, parts_holding(members, rules, like, places, amounts), strict=True):
            found = [part] if part.status == ACTIVE and not leave else revalued(who, part, rises[place])
            for each in found:  # the column at GMP age is for the member's whole tranche, so pensioners have no step-up
                is_kept = members.status[each.positions] != PENSIONER
                yield each.holding(each.lives.times(is_kept * 1.0)) if each.is_step_up else each

    has_twin = twin.sum(axis=0) > 0
    counted = (part for part in parts_of(members, rules) if part.counts)
    chosen = (replace(part, positions=part.positions[has_twin[part.positions]]) for part in counted)
    return tuple(
        Twins(tuple(side(members, part, own)), tuple(side(_of_the_other_sex(members), part, twin)))
        for part in chosen
        if len(part.positions)
    )


@cached(1)
def _of_the_other_sex(members: Members) -> Members:
    return replace(members, frame=members.frame.assign(sex=pd.Categorical.from_codes(1 - members.sex, pd.Index(SEXES))))


@cached(32)
def extra_of(twins: Twins, terms: tuple[Terms, ...], discount: Index, before_retirement: float | None) -> Extra:
    """`terms` are those of each part. Actives stay in service, and any earlier rate applies until the first pension."""
    positions = twins.own[0].positions
    pensions = [
        Pension.of(part.lives, its, np.searchsorted(positions, part.positions), len(positions))
        for part, its in zip(twins.parts, terms, strict=True)
    ]
    whole = [(part, its) for part, its in zip(twins.parts, terms, strict=True) if not part.is_step_up]
    part, its = max(whole, key=lambda each: each[1].spouse_mortality is not None)
    own, twin = pensions[: len(twins.own)], pensions[len(twins.own) :]
    extra = extra_by_method_b(part.lives, replace(its, service=None), own, twin, discount)
    if before_retirement is None:
        return extra
    waits = np.min([part.lives.wait_months for part, _ in whole], axis=0) / 12
    return replace(extra, values=extra.values * (discount / Index.of(before_retirement)).at(waits))
