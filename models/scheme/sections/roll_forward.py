"""The job file's [[roll_forward]]: what is known at each later date."""

import datetime
from typing import Annotated, Self

from pydantic import model_validator

from models.scheme.basis import yearly_rate
from models.scheme.setting import Kind, Setting
from models.scheme.settings import SettingError, Settings

# Each rate that a curve may stand in for.
CURVE_OF = {"discount": "yield_curve", "rpi": "rpi_curve", "cpi": "cpi_curve"}
DISCOUNT_KEYS = ("discount", "pre_retirement_discount", "yield_curve", "curve_margin")
INFLATION_KEYS = ("rpi", "cpi", "rpi_curve", "cpi_curve", "increase", "revaluation", "salary_growth")


def _market(label: str, help: str = "") -> Setting:
    return yearly_rate(label, f"Assumed from this date. {help}".strip(), "As before")


def _curve(label: str) -> Setting:
    return Setting(label, Kind.TEXT, "The name of an imported curve, with terms from this date.", blank="As before")


def _actual(label: str) -> Setting:
    return yearly_rate(label, "The yearly rate since the last point, before caps and floors.", "As assumed")


def _pounds(label: str, help: str, blank: str) -> Setting:
    return Setting(label, Kind.POUNDS, help, low=0, high=1e13, blank=blank)


class RollPoint(Settings):
    """Amounts paid are totals since the last point, or since the valuation date."""

    date: Annotated[datetime.date, Setting("Date", Kind.DATE, "Within four years after the valuation date.")]
    assets: Annotated[float | None, _pounds("Assets", "Their value at this date.", "Projected")] = None
    discount: Annotated[float | None, _market("Discount rate", "It replaces any yield curve.")] = None
    rpi: Annotated[float | None, _market("RPI")] = None
    cpi: Annotated[float | None, _market("CPI", "It replaces any wedge.")] = None
    contributions: Annotated[
        float | None,
        _pounds("Deficit contributions", "All but those for new service, since the last point.", "As planned"),
    ] = None
    normal_contributions: Annotated[
        float | None, _pounds("Normal contributions", "For service since the last point.", "As scheduled, with accrual")
    ] = None
    benefits_paid: Annotated[
        float | None,
        _pounds("Benefits paid", "With expenses but not transfers, since the last point.", "As expected"),
    ] = None
    transfers_paid: Annotated[
        float | None, _pounds("Transfers paid", "Since the last point. The liability falls by as much.", "None")
    ] = None
    accrual: Annotated[
        bool | None,
        Setting("Add accrual", Kind.SWITCH, "For service since the last point.", blank="With normal contributions"),
    ] = None
    actual_rpi: Annotated[float | None, _actual("Actual RPI")] = None
    actual_cpi: Annotated[float | None, _actual("Actual CPI")] = None
    actual_increase: Annotated[float | None, _actual("Actual increases")] = None
    actual_revaluation: Annotated[float | None, _actual("Actual revaluation")] = None
    actual_salary_growth: Annotated[float | None, _actual("Actual salary growth")] = None
    increase: Annotated[float | None, _market("Pension increases", "For pensions that rise as the basis says.")] = None
    revaluation: Annotated[float | None, _market("Revaluation", "For pensions revalued as the basis says.")] = None
    salary_growth: Annotated[float | None, _market("Salary growth")] = None
    pre_retirement_discount: Annotated[float | None, _market("Discount before retirement")] = None
    yield_curve: Annotated[str | None, _curve("Yield curve")] = None
    curve_margin: Annotated[float | None, _market("Margin on the curve")] = None
    rpi_curve: Annotated[str | None, _curve("RPI curve")] = None
    cpi_curve: Annotated[str | None, _curve("CPI curve")] = None

    @model_validator(mode="after")
    def _has_a_rate_or_a_curve(self) -> Self:
        for rate, curve in CURVE_OF.items():
            if self.is_given(rate) and self.is_given(curve):
                raise SettingError("Both a rate and a curve are given for this. Remove one.", rate)
        return self

    @property
    def accrues(self) -> bool:
        return bool(self.normal_contributions) if self.accrual is None else self.accrual

    @property
    def actuals(self) -> dict[str, float]:
        """By the key of the assumption that each replaces."""
        given = ((key, held) for key, held in self if key.startswith("actual_") and held is not None)
        return {key.removeprefix("actual_"): held for key, held in given}

    @property
    def curve_names(self) -> dict[str, str]:
        return {key: name for key in CURVE_OF.values() if (name := getattr(self, key))}
