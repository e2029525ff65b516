"""Warnings about settings that can't mean what they say."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from models.analyses.settings.basis_faults import Fault, faults
from models.analyses.settings.benefit_notes import basis_gaps, doubtful_members
from models.analyses.settings.idleness import idle_settings, named
from models.engine.valuation.settings_in_play import Reach
from models.errors import InputError
from models.formats import listed
from models.scheme.basis import Basis
from models.scheme.edits import replace_basis
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme


@dataclass(frozen=True)
class Caution:
    """`basis` names the basis to size it on: the headline one, if that is among those affected."""

    text: str
    basis: str = ""
    mend: Callable[[], Scheme] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def mended(self) -> Scheme | None:
        """The scheme with a plausible mend, by which the warning can be sized. None where there is none."""
        try:
            return self.mend() if self.mend else None
        except InputError:
            return None


def setting_cautions(scheme: Scheme) -> list[Caution]:
    """Each is said once, for all the bases that it affects. Nothing is valued to find them."""
    job = scheme.job
    found: dict[str, list[tuple[Basis, Fault]]] = {}
    doubts: dict[str, Caution] = {}
    for basis in sorted(job.bases, key=lambda basis: basis is not job.headline):
        is_past = basis is not job.headline and job.role_of(basis) in (Role.LAST_TIME, Role.HISTORY)
        for fault in _faults_of(Reach.of(scheme, basis)):
            if not (is_past and fault.omission):
                found.setdefault(fault.text, []).append((basis, fault))
        for text in doubtful_members(scheme, basis):
            doubts.setdefault(text, Caution(text, basis.name))
    return [*(_caution(scheme, affected) for affected in found.values()), *doubts.values()]


def _faults_of(reach: Reach) -> Iterator[Fault]:
    yield from faults(reach)
    yield from map(Fault, basis_gaps(reach.scheme, reach.basis))
    for idle in idle_settings(reach):
        if idle.is_given and idle.reason.remedy:
            reason = idle.reason
            yield Fault(f"{named([idle])} has no effect, because {reason.because}. {reason.remedy}", reason.mend)


def _caution(scheme: Scheme, affected: list[tuple[Basis, Fault]]) -> Caution:
    basis, fault = affected[0]
    names = listed(f'"{each.name}"' for each, _ in affected)
    where = (
        "every basis"
        if len(affected) == len(scheme.job.bases) > 2
        else f"{'bases' if affected[1:] else 'basis'} {names}"
    )
    mend = fault.mend
    return Caution(
        f"On {where}, {fault.text}", basis.name, mend and (lambda: replace_basis(scheme, basis.name, mend(basis)))
    )
