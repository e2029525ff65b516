"""What a declaration says beside its Setting. Each goes in the annotation, where `Settings.traits` finds it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any


class Nature(Enum):
    """The line of the analysis of surplus that takes a change. Each field of a basis has one, for all it holds."""

    BENEFITS = auto()
    FINANCIAL = auto()
    DEMOGRAPHIC = auto()
    # It changes no liability.
    DESCRIPTIVE = auto()


class FormGroup(Enum):
    """Where a setting of a basis is edited. Every one has a group, and those with a heading are folded under it."""

    ABOUT = auto()
    MAIN = auto()
    SPOUSES = auto()
    DISCOUNTING = "Two rates, or a yield curve"
    INFLATION = "Inflation"
    EXPENSES = "Expenses"
    EQUALISATION = "GMP equalisation"
    COMPENSATION = "PPF compensation"
    OTHER = "Retirement, type and source"


class Statement(Enum):
    """When the statement of assumptions gives a setting. Without this, it does so when it is not at its default."""

    ALWAYS = auto()
    WITH_SPOUSES = auto()
    NEVER = auto()


class MovesWith(Enum):
    """The sensitivity that moves a rate."""

    DISCOUNT = auto()
    INFLATION = auto()
    # Only if the basis's own rates are taken to follow inflation.
    LINKED_RATES = auto()
    PAY = auto()


class Compensation(Enum):
    """A setting that plays no part in PPF compensation goes back to its default when that is valued."""

    NOT_PAID = auto()


@dataclass(frozen=True)
class Called:
    """What to call a field that holds other settings, and so has no label."""

    briefly: str
    in_full: str


@dataclass(frozen=True)
class Override:
    """A setting has no effect, whoever the members are, `when(the settings that it is among)`.

    `see` is the key, from the basis, of what overrides it.
    """

    because: str
    when: Callable[[Any], object]
    see: str = ""


@dataclass(frozen=True)
class BasisOverride:
    """The same, `when(basis)`. That basis holds the benefits that it values.

    With a `remedy` it makes a warning, since the figure may then be wrong. On `mend(basis)` the setting would count.
    """

    because: str
    when: Callable[[Any], object]
    remedy: str = ""
    mend: Callable[[Any], Any] | None = None
    see: str = ""


WHEN_ACTIVES_LEAVE = BasisOverride(
    "actives are taken to leave service", lambda basis: basis.actives_leave or basis.compensation
)
UNDER_COMPENSATION = BasisOverride(
    "the rules of PPF compensation replace it", lambda basis: basis.compensation, see="compensation"
)
