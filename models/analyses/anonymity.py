"""Which statuses, sexes and groups can be shown apart without giving a member away. Decided once, for every table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Flags
from calc.caching import cached
from models.engine.experience.study import studied_spells
from models.engine.valuation.liabilities import value
from models.engine.valuation.revaluation import current_pensions
from models.privacy import is_personal
from models.scheme.groups import assign_groups
from models.scheme.members import ACTIVE, DEFERRED, DEPENDANT, PENSIONER, SEXES, STATUSES
from models.scheme.scheme import Scheme

Test = Callable[[Flags], bool]
_PARTNER = {ACTIVE: DEFERRED, DEFERRED: ACTIVE, PENSIONER: DEPENDANT, DEPENDANT: PENSIONER}


@dataclass(frozen=True)
class Personal:
    """What must not be shown alone: the amounts of the `whole` scheme, of those `in_payment` or `not_retired`, of some
    `statuses`, of each sex within the statuses `by_sex`, and the study's amounts for some `groups` or `all_deaths`."""

    whole: bool
    in_payment: bool
    not_retired: bool
    statuses: frozenset[str]
    by_sex: frozenset[str]
    groups: frozenset[str]
    all_deaths: bool


@cached(2)
def personal_classes(scheme: Scheme) -> Personal:
    members, day = scheme.members, scheme.job.scheme.valuation_date
    present, status = members.in_scheme(day), members.as_at(day).status
    measures = current_pensions(scheme), value(scheme, scheme.job.headline).member_values(len(members))

    def tells(chosen: Flags) -> bool:
        return any(is_personal(amounts[chosen & present]) for amounts in measures)

    statuses = [present & (status == code) for code in range(len(STATUSES))]
    # A status is hidden with its partner, since the value of all pensions in payment is given elsewhere.
    paired = {each for code, own in enumerate(statuses) if tells(own) for each in (code, _PARTNER[code])}
    hidden = _with_cover(statuses, tells, paired)
    by_sex = {
        code for code, own in enumerate(statuses) if any(tells(own & (members.sex == sex)) for sex in range(len(SEXES)))
    }
    return Personal(
        tells(present),
        tells(status >= PENSIONER),
        tells(status < PENSIONER),
        frozenset(STATUSES[code] for code in hidden),
        frozenset(STATUSES[code] for code in hidden | by_sex),
        *_in_the_study(scheme),
    )


def _in_the_study(scheme: Scheme) -> tuple[frozenset[str], bool]:
    if (study := scheme.job.study) is None:
        return frozenset(), False
    groups = scheme.job.groups_of(scheme.job.basis(study.basis))
    positions, spells, pensions = studied_spells(scheme.members, study)
    places, at_risk = assign_groups(scheme.members, groups)[positions], (spells.leave > spells.entry) | spells.died

    def tells(chosen: Flags) -> bool:
        return is_personal(pensions[chosen & spells.died]) or is_personal(pensions[chosen & at_risk])

    classes = [at_risk & (places == place) for place in range(len(groups))]
    hidden = _with_cover(classes, tells, {place for place, own in enumerate(classes) if tells(own)})
    return frozenset(groups[place].name for place in hidden), tells(at_risk)


def _with_cover(classes: Sequence[Flags], tells: Test, hidden: set[int]) -> set[int]:
    """Adds classes until what is left by taking the rest from the total tells nothing: the smallest that will do."""
    spare = sorted(set(range(len(classes))) - hidden, key=lambda place: (classes[place].sum(), place))
    while hidden and spare and tells(together := np.any([classes[place] for place in hidden], axis=0)):
        chosen = next((place for place in spare if not tells(together | classes[place])), spare[-1])
        spare.remove(chosen)
        hidden = hidden | {chosen}
    return hidden
