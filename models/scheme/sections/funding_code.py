"""The settings of the funding code's figures: the journey, the economy of 31 March 2023, and Fast Track's limits."""

from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Self

from models.scheme.basis import CURVE_KEYS, Basis, yearly_rate
from models.scheme.schedule import NamedCurve, Schedule
from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings
from models.scheme.traits import Override

ECONOMY_DATE = date(2023, 3, 31)
_NO_LIMIT = "No limit entered"


class FundingCode(Settings):
    """The job file's [funding_code]."""

    relevant_date: Annotated[
        date | None,
        Setting(
            "Relevant date",
            Kind.DATE,
            "By default the latest allowed: the end of the scheme year of significant maturity.",
            blank="Latest allowed",
        ),
    ] = None
    year_end: Annotated[
        date | None,
        Setting("A scheme year ends", Kind.DATE, "Only its day and month count.", blank="Valuation date"),
    ] = None
    asset_return: Annotated[
        float | None,
        yearly_rate("Assets earn", "By default the technical provisions' discount rate.", "Discount rate"),
    ] = None


def _as_on_basis(key: str, help: str = "At 31 March 2023.", *, advanced: bool = False) -> Setting:
    setting = Basis.setting(key)
    blank = setting.blank if setting.names_curve else "As today"
    return replace(setting, help=setting.help if setting.names_curve else help, blank=blank, advanced=advanced)


class March2023(Settings):
    """The job file's [march_2023]. Each rate given replaces the basis's own, for the duration alone."""

    discount: Annotated[
        float | None,
        _as_on_basis("discount", "The low dependency rate at 31 March 2023, with its margin."),
        Override("the yield curve replaces it", lambda rates: rates.yield_curve),
    ] = None
    rpi: Annotated[
        float | None, _as_on_basis("rpi"), Override("the RPI curve replaces it", lambda rates: rates.rpi_curve)
    ] = None
    cpi: Annotated[
        float | None,
        _as_on_basis("cpi"),
        Override(
            "the CPI curve or the wedge replaces it", lambda rates: rates.cpi_curve or rates.cpi_wedge is not None
        ),
    ] = None
    increase: Annotated[float | None, _as_on_basis("increase")] = None
    revaluation: Annotated[float | None, _as_on_basis("revaluation")] = None
    salary_growth: Annotated[float | None, _as_on_basis("salary_growth")] = None
    yield_curve: Annotated[Schedule, _as_on_basis("yield_curve", advanced=True)] = Schedule()
    curve_margin: Annotated[
        float | None,
        _as_on_basis("curve_margin", "Added to each yield. By default the basis's own.", advanced=True),
        Override("there is no yield curve", lambda rates: not rates.yield_curve),
    ] = None
    pre_retirement_discount: Annotated[float | None, _as_on_basis("pre_retirement_discount", advanced=True)] = None
    rpi_curve: Annotated[Schedule, _as_on_basis("rpi_curve", advanced=True)] = Schedule()
    cpi_curve: Annotated[Schedule, _as_on_basis("cpi_curve", advanced=True)] = Schedule()
    cpi_wedge: Annotated[
        float | None,
        _as_on_basis("cpi_wedge", advanced=True),
        Override("the CPI curve replaces it", lambda rates: rates.cpi_curve),
    ] = None
    national_earnings: Annotated[float | None, _as_on_basis("national_earnings", advanced=True)] = None
    source: Annotated[str, replace(Basis.setting("source"), advanced=True)] = ""

    @property
    def has_discount(self) -> bool:
        """Without it, none of the others is used."""
        return self.discount is not None or bool(self.yield_curve)

    @property
    def named_curves(self) -> dict[str, NamedCurve]:
        return {key: curve for key in CURVE_KEYS if isinstance(curve := getattr(self, key), NamedCurve)}

    def changed(self, **changes: Any) -> Self:
        kept = {key: curve for key, curve in self.named_curves.items() if curve.is_called(changes.get(key))}
        return super().changed(**changes | kept)


class FastTrack(Settings):
    """The job file's [fast_track]. No limit comes with the program."""

    discount_margin: Annotated[
        float | None,
        yearly_rate("Margin over gilts, at most", "For the low dependency discount rate.", _NO_LIMIT),
    ] = None
    provisions_share: Annotated[
        float | None,
        Setting(
            "Technical provisions, at least",
            Kind.PERCENT,
            "As a share of the low dependency liability. Enter the limit for the scheme's duration.",
            low=0,
            high=2,
            blank=_NO_LIMIT,
        ),
    ] = None
    recovery_years: Annotated[
        float | None,
        Setting("Recovery plan, at most", Kind.NUMBER, "From the valuation date.", "years", 0, 50, blank=_NO_LIMIT),
    ] = None
    contribution_growth: Annotated[
        float | None, yearly_rate("Contributions rise, at most", "Under the recovery plan.", _NO_LIMIT)
    ] = None
    gilt_yield: Annotated[
        float | None,
        yearly_rate(
            "Gilt yield",
            "At the valuation date. By default the low dependency basis's yield curve is taken to be that of gilts.",
            "The basis's curve",
        ),
    ] = None
