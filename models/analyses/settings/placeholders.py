"""The placeholders of starter bases that the figures still rest on."""

from dataclasses import dataclass

from calc.caching import cached
from models.analyses.settings.idleness import idle_settings
from models.engine.valuation.settings_in_play import Reach
from models.scheme.basis import Basis
from models.scheme.basis_fields import basis_fields
from models.scheme.mortality.assumption import table_of
from models.scheme.mortality.notation import write_improvement
from models.scheme.placeholders import TABLE, is_of_mortality
from models.scheme.scheme import Scheme


@dataclass(frozen=True)
class Placeholder:
    basis: Basis
    key: str

    @property
    def group(self) -> str:
        """Empty, unless it is part of a group's mortality."""
        return self.key.partition(".")[2] if is_of_mortality(self.key) else ""

    @property
    def label(self) -> str:
        if not self.group:
            return basis_fields()[self.key].setting.label
        return f'{"Base table" if self.key.startswith(TABLE) else "Improvements"} for "{self.group}"'

    @property
    def value(self) -> str:
        if not self.group:
            field = basis_fields()[self.key]
            return field.setting.show(field.value_in(self.basis))
        assumption = self.basis.mortality[self.group]
        if self.key.startswith(TABLE):
            return f"{assumption.setting('multiplier').show(assumption.multiplier)} {table_of(assumption)}"
        return write_improvement(assumption.improvement)


@cached(4)
def placeholders_in_force(scheme: Scheme) -> tuple[Placeholder, ...]:
    """The headline basis's come first. One that has no effect is left out for as long as that is so."""
    found = []
    for basis in sorted(scheme.job.bases, key=lambda basis: basis is not scheme.job.headline):
        if basis.starter:
            # Having no spouse's pension is itself a placeholder.
            idle = {each.path for each in idle_settings(Reach.of(scheme, basis))} - {"spouse_fraction"}
            left = (Placeholder(basis, key) for key in basis.placeholders_left)
            found += [each for each in left if (f"mortality.{each.group}" if each.group else each.key) not in idle]
    return tuple(found)
