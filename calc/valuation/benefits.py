"""Every benefit, defined once: when it is paid, and how much of it each member has.

The valuation, one member's build-up, the simulation, the surplus and the review workbook know only the shapes, so a
benefit added to BENEFITS is in them all.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from calc.arrays import Flags, Floats

Size = Floats | float


class Shape(Enum):
    """When a benefit is paid. All but the last grow as their tranche's pension does.

    A pension runs from retirement until death or the tranche's end, with any guarantee. Those who retire ill have the
    ill-health pension and sum in place of it and of any sum at retirement. A spouse's pension is paid on death at any
    time, and is also multiplied by the spouse's fraction and the chance of a spouse.
    """

    PENSION = auto()
    ILL_HEALTH_PENSION = auto()
    SPOUSES_PENSION = auto()
    SUM_AT_RETIREMENT = auto()
    SUM_ON_ILL_HEALTH_RETIREMENT = auto()
    SUM_ON_DEATH_BEFORE_RETIREMENT = auto()
    FIXED_SUM_ON_DEATH_AFTER_RETIREMENT = auto()

    @property
    def is_lump_sum(self) -> bool:
        return self not in (Shape.PENSION, Shape.ILL_HEALTH_PENSION, Shape.SPOUSES_PENSION)

    @property
    def grows(self) -> bool:
        return self is not Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT


class Stage(Enum):
    """Each has the shapes of benefit that can still be paid."""

    NOT_RETIRED = tuple(Shape)
    RETIRED = (Shape.PENSION, Shape.SPOUSES_PENSION, Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT)
    DEPENDANT = (Shape.PENSION,)


@dataclass(frozen=True, eq=False)
class Entitlement:
    """What a definition may ask about the members who hold one tranche.

    `settings` are the scheme's benefit settings, and `supplied` gives a field of the member data, nil where blank.
    A sum in pounds is counted once for each member: if it grows, in the tranche that `is_main`, and otherwise in the
    one that `is_first`.
    """

    stage: Stage
    settings: Mapping[str, float]
    supplied: Callable[[str], Floats]
    for_life: bool = True
    is_first: bool = True
    is_main: Flags | bool = True
    retirement_factor: Size = 1.0
    commuted: Size = 0.0
    commutation_factor: Size = 0.0

    def sizes(self) -> dict[str, Size]:
        """By the key of each benefit that belongs here."""
        due = {key: benefit for key, benefit in BENEFITS.items() if benefit.shape in self.stage.value}
        held = {key: here for key, benefit in due.items() if np.any(here := self._holds(benefit))}
        return {
            key: due[key].size(self) * (1.0 if np.all(here) else np.where(here, 1.0, 0)) for key, here in held.items()
        }

    def _holds(self, benefit: "Benefit") -> Flags | bool:
        return not benefit.in_pounds or (self.is_main if benefit.shape.grows else self.is_first)


@dataclass(frozen=True)
class Benefit:
    """Its `size` is a multiple of each tranche's accrued pension or, if `in_pounds`, its amount today."""

    shape: Shape
    size: Callable[[Entitlement], Size]
    in_pounds: bool = False

    def __post_init__(self) -> None:
        if not (self.in_pounds or self.shape.grows):
            raise ValueError("A fixed sum must be in pounds.")
        if self.in_pounds and self.shape in (Shape.ILL_HEALTH_PENSION, Shape.SPOUSES_PENSION):
            raise ValueError("An ill-health or spouse's pension must be a multiple of the member's.")

    @property
    def grows_in_pounds(self) -> bool:
        return self.in_pounds and self.shape.grows


BENEFITS = {
    "own": Benefit(Shape.PENSION, lambda it: it.retirement_factor * (1 - it.commuted)),
    "ill_health": Benefit(Shape.ILL_HEALTH_PENSION, lambda _: 1.0),
    "spouse": Benefit(Shape.SPOUSES_PENSION, lambda _: 1.0),
    "cash": Benefit(Shape.SUM_AT_RETIREMENT, lambda it: it.retirement_factor * it.commuted * it.commutation_factor),
    "lump_sum": Benefit(
        Shape.SUM_AT_RETIREMENT, lambda it: it.retirement_factor * it.supplied("lump_sum"), in_pounds=True
    ),
    "ill_health_sum": Benefit(Shape.SUM_ON_ILL_HEALTH_RETIREMENT, lambda it: it.supplied("lump_sum"), in_pounds=True),
    "death_lump": Benefit(
        Shape.SUM_ON_DEATH_BEFORE_RETIREMENT, lambda it: it.settings["death_before_retirement"] * it.for_life
    ),
    "death_grant": Benefit(
        Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT, lambda it: it.settings["death_grant"], in_pounds=True
    ),
}


def keys_of(*shapes: Shape) -> list[str]:
    return [key for key, benefit in BENEFITS.items() if benefit.shape in shapes]
