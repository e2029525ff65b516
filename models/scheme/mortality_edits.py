"""Edits to the mortality of several groups at once, and improvements that are linked across groups."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import numpy as np

from models.scheme.basis import Basis
from models.scheme.edits import replace_basis, with_assumption
from models.scheme.job import assumption_of, place_of
from models.scheme.library import Missing
from models.scheme.members import SEXES
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import ImprovementModel, TableImprovement
from models.scheme.mortality.rates import mortality_for
from models.scheme.mortality.sexes import for_sex, sex_of
from models.scheme.scheme import Scheme
from models.scheme.table_names import name_key


def improve_alike(assumptions: Iterable[Assumption]) -> bool:
    """Whether their improvements differ by nothing but sex."""
    models = (for_sex(assumption.improvement, "M") for assumption in assumptions)
    return len({m.changed(name=name_key(m.name)) if isinstance(m, TableImprovement) else m for m in models}) <= 1


def for_group(scheme: Scheme, basis: Basis, group: str, model: ImprovementModel) -> ImprovementModel:
    """The model for the group's own sex: that of its assumption, or else of most of its members."""
    if (sex := sex_of(assumption_of(basis, group))) is None:
        own = scheme.group_places(basis) == place_of(group, scheme.job.groups_of(basis))
        sex = SEXES[int(np.bincount(scheme.members.sex[own], minlength=1).argmax())]
    return for_sex(model, sex)


def set_mortality(scheme: Scheme, basis_name: str, changes: Mapping[str, Assumption], *, linked: bool) -> Scheme:
    """If `linked`, and the `changes` agree on new improvements, the other groups take those too."""
    basis = old = scheme.job.basis(basis_name)
    for group, assumption in changes.items():
        basis = with_assumption(basis, group, assumption)
    moved = [group for group, new in changes.items() if new.improvement != assumption_of(old, group).improvement]
    if linked and moved and improve_alike(changes.values()):
        others = [group.name for group in scheme.job.groups_of(old) if group.name not in changes]
        basis = _sharing(scheme, basis, moved[0], others)
    return replace_basis(scheme, basis_name, basis)


def share_improvements(scheme: Scheme, basis_name: str, source: str, groups: Iterable[str]) -> Scheme:
    """A group keeps its own where the projection for its sex has not been imported."""
    return replace_basis(scheme, basis_name, _sharing(scheme, scheme.job.basis(basis_name), source, groups))


def _sharing(scheme: Scheme, basis: Basis, source: str, groups: Iterable[str]) -> Basis:
    model = assumption_of(basis, source).improvement
    shared = {}
    for group in groups:
        assumption = assumption_of(basis, group).changed(improvement=for_group(scheme, basis, group, model))
        with suppress(Missing):
            mortality_for(assumption, scheme.library)
            shared[group.casefold()] = assumption
    mortality = {name: shared.get(name.casefold(), own) for name, own in basis.mortality.items()}
    return basis.changed(mortality=mortality)
