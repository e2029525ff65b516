"""The bases that lie between an old one and a new one, each a single step from the one before."""

from dataclasses import dataclass

import numpy as np

from models.engine.expectancy.life_expectancy import counterpart, group_named
from models.scheme.basis import Basis
from models.scheme.edits import unused_name
from models.scheme.groups import Group
from models.scheme.job import assumption_of, place_of, same_name
from models.scheme.library import Library
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import TableImprovement
from models.scheme.mortality.long_term_rate import at_rate, differ_only_in_rate, rate_of
from models.scheme.mortality.rates import find_projection
from models.scheme.scheme import Scheme

MORTALITY_STEPS = ("table", "multiplier", "improvement_model", "long_term_rate")


@dataclass(frozen=True)
class Stages:
    """Each has the new basis's groups, and all but the mortality of the old basis.

    `regrouped` gives each group the old assumption of the group that `origins` names. `after` holds the basis that
    each of the MORTALITY_STEPS leads to.
    """

    origins: dict[str, str]
    regrouped: Basis
    after: dict[str, Basis]


def stages(scheme: Scheme, old: Basis, new: Basis) -> Stages:
    origins = {group.name: predecessor(scheme, new, group.name, old) for group in scheme.job.groups_of(new)}
    groups, of_spouses = _keeping_spouses(scheme, old, new)
    paths = {
        name: _path(assumption_of(old, origin), assumption_of(new, name), scheme.library)
        for name, origin in origins.items()
    }
    regrouped, *rest = (
        old.changed(groups=groups, mortality=dict(zip(paths, stage, strict=True)) | of_spouses)
        for stage in zip(*paths.values(), strict=True)
    )
    return Stages(origins, regrouped, dict(zip(MORTALITY_STEPS, rest, strict=True)))


def predecessor(scheme: Scheme, basis: Basis, group: str, old: Basis) -> str:
    """The group's counterpart on the `old` basis. One that only describes spouses follows those whose they are."""
    groups, old_groups = scheme.job.groups_of(basis), scheme.job.groups_of(old)
    is_new = not any(same_name(group, other.name) for other in old_groups)
    if is_new and not (scheme.group_places(basis) == place_of(group, groups)).any():
        for partner in (other.name for other in groups if same_name(other.spouse, group)):
            if spouse := old_groups[place_of(counterpart(scheme, basis, partner, old), old_groups)].spouse:
                return group_named(scheme, old, spouse)
    return group_named(scheme, old, counterpart(scheme, basis, group, old))


def _path(old: Assumption, new: Assumption, library: Library) -> tuple[Assumption, ...]:
    """`old`, then the assumption after each of the MORTALITY_STEPS."""
    kept = old.improvement
    if isinstance(kept, TableImprovement):  # in full, since a name that gives no sex takes that of the base table
        kept = kept.changed(name=find_projection(kept.name, old.table, library).name)
    table = old.changed(table=new.table, rating=new.rating, start_year=new.start_year, improvement=kept)
    multiplier = table.changed(multiplier=new.multiplier, bands=new.bands)
    rate = rate_of(old, library)
    if differ_only_in_rate(old.improvement, new.improvement):
        model = kept
    else:
        model = ((None if rate is None else at_rate(new, rate, library)) or new).improvement
    return old, table, multiplier, new.changed(improvement=model), new


def _keeping_spouses(scheme: Scheme, old: Basis, new: Basis) -> tuple[tuple[Group, ...], dict[str, Assumption]]:
    """The new groups, fit to value the old benefits, and the assumptions of any that had to be added.

    A new group may name no spouses' group because it has no spouses' pensions. Until that step is reached, its
    spouses keep their old mortality, in a group that comes last and so takes no members.
    """
    groups, old_groups = list(scheme.job.groups_of(new)), scheme.job.groups_of(old)
    added = {}
    for place, group in enumerate(scheme.job.groups_of(new)):
        sizes = np.bincount(scheme.group_places(old)[scheme.group_places(new) == place], minlength=len(old_groups))
        sizes *= np.array([other.spouse is not None for other in old_groups])
        if group.spouse is None and sizes.any():
            name = unused_name("Spouses", (other.name for other in groups))
            added[name] = assumption_of(old, old_groups[int(sizes.argmax())].spouse or "")
            groups[place] = group.changed(spouse=name)
            groups.append(Group.read({"name": name}))
    return tuple(groups), added
