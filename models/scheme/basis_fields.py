"""Each declared setting of a basis, those of who is married among them, by one key such as "married.M"."""

from dataclasses import dataclass
from typing import Any

from calc.caching import constant
from models.scheme.basis import Basis
from models.scheme.setting import Setting
from models.scheme.spouses import Married
from models.scheme.traits import FormGroup, Nature


@dataclass(frozen=True)
class BasisField:
    place: tuple[str, ...]
    setting: Setting
    group: FormGroup
    optional: bool = False

    @property
    def key(self) -> str:
        return ".".join(self.place)

    @property
    def is_assumption(self) -> bool:
        return self.key not in Basis.keys_with(Nature.DESCRIPTIVE)

    def value_in(self, basis: Basis) -> Any:
        return getattr(basis.married if self.place[1:] else basis, self.place[-1])

    def entered(self, basis: Basis, value: Any) -> Basis:
        change = {self.place[-1]: value}
        if self.place[1:]:
            return basis.changed(married=basis.married.changed(**change)).having_entered(self.key)
        return basis if value is True and basis.starter and self.key == "starter" else basis.changed(**change)


@constant
def basis_fields() -> dict[str, BasisField]:
    fields = [
        BasisField((key,), Basis.setting(key), group, Basis.model_fields[key].default is None)
        for key, group in Basis.traits(FormGroup)
    ]
    fields += [BasisField(("married", key), setting, FormGroup.SPOUSES) for key, setting in Married.declared()]
    return {field.key: field for field in fields}
