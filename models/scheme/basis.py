"""A basis: one dated set of financial and mortality assumptions."""

import datetime
from collections.abc import Mapping
from typing import Annotated

from pydantic import AfterValidator

from models.scheme.benefits import Benefits
from models.scheme.decrements import Decrements
from models.scheme.groups import Group
from models.scheme.mortality.notation import AssumptionOrText
from models.scheme.schedule import Schedule
from models.scheme.setting import Kind, Setting, schedule_setting
from models.scheme.settings import FrozenDict, Settings
from models.scheme.spouses import Married

TIMING_LABELS = {
    "monthly-advance": "Monthly in advance",
    "monthly-arrears": "Monthly in arrears",
    "annual-advance": "Yearly in advance",
    "annual-arrears": "Yearly in arrears",
    "continuous": "Continuously",
}
BASIS_KINDS = {
    "funding": "Funding",
    "low-dependency": "Low dependency",
    "solvency": "Solvency",
    "accounting": "Accounting",
    "ppf": "PPF section 179",
}


def yearly_rate(label: str, help: str, blank: str = "Not given", *, advanced: bool = False) -> Setting:
    return Setting(label, Kind.PERCENT, help, "a year", low=-0.1, high=0.3, blank=blank, advanced=advanced)


def _share(label: str, help: str) -> Setting:
    return Setting(label, Kind.PERCENT, help, low=0, high=1)


def _curve(label: str, help: str, blank: str) -> Setting:
    term, rate = Setting("Term", Kind.NUMBER, low=0, high=150), yearly_rate("Spot rate", "")
    return schedule_setting(label, f"Spot rates by term in years. {help}", term, rate, blank=blank, advanced=True)


Curve = Schedule


def _cost(label: str, help: str) -> Setting:
    return Setting(label, Kind.POUNDS, help, low=0, high=1e11, advanced=True)


class Basis(Settings):
    """`groups` and `benefits`, where given, replace the scheme's. `mortality` is by group."""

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
    rpi: Annotated[float | None, yearly_rate("RPI", "For tranches that rise with it.", advanced=True)] = None
    cpi: Annotated[float | None, yearly_rate("CPI", "For tranches, and cash flows in real terms.", advanced=True)] = (
        None
    )
    rpi_curve: Annotated[Curve, _curve("RPI curve", "It replaces the RPI rate.", "None")] = Schedule()
    cpi_curve: Annotated[Curve, _curve("CPI curve", "It replaces the CPI rate.", "None")] = Schedule()
    pre_retirement_discount: Annotated[
        float | None,
        yearly_rate("Discount before retirement", "Applies until a benefit starts.", "The same", advanced=True),
    ] = None
    yield_curve: Annotated[Curve, _curve("Yield curve", "It replaces the discount rate.", "None")] = Schedule()
    curve_margin: Annotated[float, yearly_rate("Margin on the curve", "Added to each yield.", advanced=True)] = 0.0
    retire_at: Annotated[
        float | None,
        Setting(
            "Members retire at",
            Kind.NUMBER,
            "All tranches then start together, with early or late retirement factors.",
            low=16,
            high=100,
            blank="When each is due",
            advanced=True,
        ),
    ] = None
    actives_leave: Annotated[
        bool, Setting("Actives leave service", Kind.SWITCH, "They are valued as deferred members.", advanced=True)
    ] = False
    expenses: Annotated[
        float, Setting("Expenses", Kind.PERCENT, "Added, as a share of the benefits.", low=0, high=1, advanced=True)
    ] = 0.0
    fixed_expenses: Annotated[float, _cost("Fixed expenses", "Added to the liability.")] = 0.0
    expenses_per_member: Annotated[float, _cost("Expenses for each member", "Added to the liability.")] = 0.0
    kind: Annotated[
        str | None, Setting("Type", Kind.CHOICE, "What the basis is for.", choices=BASIS_KINDS, advanced=True)
    ] = None
    source: Annotated[
        str, Setting("Source", Kind.TEXT, "Where its rates come from, and when.", advanced=True, may_be_blank=True)
    ] = ""
    starter: Annotated[
        bool,
        Setting(
            "Starter basis",
            Kind.SWITCH,
            "Marks the assumptions as placeholders. Every result says so until this is turned off.",
        ),
    ] = False
    groups: tuple[Group, ...] = ()
    benefits: Benefits | None = None
    decrements: Decrements = Decrements()
    mortality: Annotated[Mapping[str, AssumptionOrText], AfterValidator(FrozenDict)]
