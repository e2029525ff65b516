"""The settings of transfer values, and of the factors for members' options."""

from typing import Annotated, Self

from pydantic import model_validator

from models.scheme.setting import Kind, Setting, basis_setting
from models.scheme.settings import SettingError, Settings


class Transfers(Settings):
    """The job file's [transfers]."""

    basis: Annotated[
        str | None,
        basis_setting("Transfer basis", "By default the one with that role, or else the headline one.", "Automatic"),
    ] = None
    reduction: Annotated[
        float, Setting("Reduce by", Kind.PERCENT, "For underfunding. The full value is shown too.", low=0, high=1)
    ] = 0.0
    reduce_to_funding_level: Annotated[
        bool, Setting("Or by the shortfall", Kind.SWITCH, "To the funding level on the transfer basis.")
    ] = False
    old_basis: Annotated[
        str | None,
        basis_setting("Old basis", "For factors. By default the last transfer basis, or the comparison.", "Automatic"),
    ] = None
    retirement_age: Annotated[
        int | None,
        Setting(
            "Retirement age",
            Kind.WHOLE,
            "For factors, where a tranche has none of its own. By default the commonest among those yet to retire.",
            low=50,
            high=75,
            blank="Commonest",
        ),
    ] = None
    age_step: Annotated[
        int, Setting("Ages every", Kind.WHOLE, "The gap between ages in the tables of factors.", "years", 1, 5)
    ] = 5

    @model_validator(mode="after")
    def _has_one_reduction(self) -> Self:
        if self.reduction and self.reduce_to_funding_level:
            problem = "Reduce by a percentage or to the funding level, not both. Remove one first."
            raise SettingError(problem, "reduction")
        return self
