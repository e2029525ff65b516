"""A basis: one dated set of financial and mortality assumptions."""

import datetime
from collections.abc import Mapping
from typing import Annotated

from pydantic import AfterValidator

from models.scheme.groups import Group
from models.scheme.notation import AssumptionOrText
from models.scheme.setting import FrozenDict, Kind, Setting, Settings

TIMING_LABELS = {
    "monthly-advance": "Monthly in advance",
    "monthly-arrears": "Monthly in arrears",
    "annual-advance": "Yearly in advance",
    "annual-arrears": "Yearly in arrears",
    "continuous": "Continuously",
}


def yearly_rate(label: str, help: str) -> Setting:
    return Setting(label, Kind.PERCENT, help, "a year", low=-0.1, high=0.3)


def _share(label: str, help: str) -> Setting:
    return Setting(label, Kind.PERCENT, help, low=0, high=1)


class Married(Settings):
    """By the member's sex."""

    M: Annotated[float, _share("Men married", "The share of men with a spouse at the valuation date.")] = 0.0
    F: Annotated[float, _share("Women married", "The share of women with a spouse at the valuation date.")] = 0.0


class Basis(Settings):
    """`groups`, where given, replace the scheme's. `mortality` has an assumption for each group, by name."""

    name: Annotated[str, Setting("Name", Kind.TEXT)]
    date: Annotated[datetime.date, Setting("Adopted on", Kind.DATE, "When the trustees adopted this basis.")]
    discount: Annotated[float, yearly_rate("Discount rate", "The return at which future payments are discounted.")]
    increase: Annotated[float, yearly_rate("Pension increases", "The yearly rise in pensions in payment.")] = 0.0
    revaluation: Annotated[float, yearly_rate("Revaluation", "The rise in deferred pensions until retirement.")] = 0.0
    salary_growth: Annotated[
        float, yearly_rate("Salary growth", "The rise in active members' pensions until retirement.")
    ] = 0.0
    retirement_age: Annotated[
        float, Setting("Retirement age", Kind.NUMBER, "For members with none of their own.", low=16, high=100)
    ] = 65.0
    spouse_fraction: Annotated[
        float, _share("Spouse's pension", "The share of a member's pension that carries on to a spouse.")
    ] = 0.0
    married: Married = Married()
    spouse_age_gap: Annotated[
        float,
        Setting("Husbands older by", Kind.NUMBER, "Where a spouse's date of birth isn't known.", "years", -30, 30),
    ] = 3.0
    timing: Annotated[
        str, Setting("Pensions paid", Kind.CHOICE, "When in the year pensions are paid.", choices=TIMING_LABELS)
    ] = "monthly-advance"
    starter: Annotated[
        bool,
        Setting(
            "Starter basis",
            Kind.SWITCH,
            "Marks the assumptions as placeholders. Every result says so until this is turned off.",
        ),
    ] = False
    groups: tuple[Group, ...] = ()
    mortality: Annotated[Mapping[str, AssumptionOrText], AfterValidator(FrozenDict)]
