"""Warnings about settings that can't mean what they say."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from models.analyses.workings.benefit_notes import benefit_cautions
from models.errors import InputError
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
    """Nothing is valued to find them."""
    job = scheme.job
    found: dict[str, Caution] = {}
    for basis in sorted(job.bases, key=lambda basis: basis is not job.headline):
        for text in benefit_cautions(scheme, basis):
            found.setdefault(text, Caution(text, basis.name))
    return list(found.values())
