"""How members leave before retirement, and their mortality until then."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from calc.arrays import Floats
from models.formats import plain_percent
from models.scheme.mortality.notation import AssumptionOrText
from models.scheme.schedule import Schedule
from models.scheme.setting import AGE, Kind, Setting, schedule_setting
from models.scheme.settings import SettingError, Settings
from models.scheme.traits import WHEN_ACTIVES_LEAVE, BasisOverride, Called

TABLE_AGES = np.arange(101)


def _table(label: str, help: str, blank: str = "None", low: float = 0) -> Setting:
    rate = Setting("Rate", Kind.PERCENT, low=low, high=1)
    return schedule_setting(
        label, f"{help} In a line between the ages given, and level beyond them.", AGE, rate, blank=blank
    )


def at_every_age(schedule: Schedule) -> Floats:
    return schedule.between(TABLE_AGES) if schedule else np.zeros(len(TABLE_AGES))


class BySex(Settings):
    """Where one is not given, the member's group's own mortality applies."""

    M: AssumptionOrText | None = None
    F: AssumptionOrText | None = None


class Decrements(Settings):
    withdrawal: Annotated[
        Schedule, _table("Withdrawal", "The share of actives who leave in a year."), WHEN_ACTIVES_LEAVE
    ] = Schedule()
    ill_health: Annotated[
        Schedule, _table("Ill-health retirement", "The share who retire ill."), WHEN_ACTIVES_LEAVE
    ] = Schedule()
    death_in_service: Annotated[
        Schedule, _table("Death in service", "The share who die.", "As mortality before retirement"), WHEN_ACTIVES_LEAVE
    ] = Schedule()
    salary_scale: Annotated[
        Schedule, _table("Salary scale", "The yearly rise in pay beyond general growth.", low=-0.2), WHEN_ACTIVES_LEAVE
    ] = Schedule()
    mortality_before_retirement: Annotated[BySex, Called("before retirement", "before retirement")] = BySex()
    ill_health_mortality: Annotated[
        BySex,
        Called("in ill health", "after future ill-health retirement"),
        WHEN_ACTIVES_LEAVE,
        BasisOverride(
            "there is no table of ill-health retirement",
            lambda basis: not basis.decrements.ill_health,
            "Enter the table. For those who have already retired in ill health, make a group with its own mortality.",
        ),
    ] = BySex()

    @model_validator(mode="after")
    def _leave_room(self) -> Self:
        total = at_every_age(self.withdrawal) + at_every_age(self.ill_health) + at_every_age(self.death_in_service)
        if (over := total > 1 + 1e-12).any():
            age = int(over.argmax())
            raise SettingError(
                f"At age {age}, withdrawal, ill health and death add up to {plain_percent(round(total[age], 4))}."
                " Lower them to 100% or less."
            )
        return self

    @property
    def has_tables(self) -> bool:
        return any(self.is_given(key) for key, _ in self.declared())
