"""The settings of the progressions, the bridge and the solver."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from models.scheme.basis import yearly_rate
from models.scheme.mortality.notation import AssumptionOrText
from models.scheme.setting import YEAR, Kind, Setting, basis_setting
from models.scheme.settings import SettingError, Settings

UNKNOWNS = {"multiplier": "Multiplier", "rating": "Age rating", "long_term_rate": "Long-term rate"}
MEASURES = {"life_expectancy": "Life expectancy", "period_life_expectancy": "Period expectancy", "annuity": "Annuity"}
_AGE = Setting("Age", Kind.WHOLE, "The exact age at which it is measured.", low=0, high=120)


def _year(label: str, blank: str) -> Setting:
    return replace(YEAR, label=label, help=f"By default, {blank.lower()}.", blank=blank)


def rate_or_the_basis(label: str, help: str) -> Setting:
    return replace(yearly_rate(label, f"{help} By default, as on the basis."), blank="The basis's")


class Progression(Settings):
    """Life expectancy by valuation, by calendar year and against the population."""

    group_keys = ("group",)
    age: Annotated[int, _AGE] = 65
    basis: Annotated[str | None, basis_setting("Basis", "The one followed year by year. By default the headline.")] = (
        None
    )
    group: Annotated[
        str | None,
        Setting(
            "Group", Kind.TEXT, "The one to chart. By default the largest of each sex.", blank="Largest of each sex"
        ),
    ] = None
    first_year: Annotated[int | None, _year("First year", "20 years back")] = None
    last_year: Annotated[int | None, _year("Last year", "30 years on")] = None

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.first_year and self.last_year and self.last_year <= self.first_year:
            raise SettingError("The last year must be after the first. Change one.", "last_year")
        return self


class Bridge(Settings):
    """The steps from one basis to another."""

    old: Annotated[
        str | None, basis_setting("From the basis", "By default the comparison basis.", "The comparison basis")
    ] = None
    new: Annotated[str | None, basis_setting("To the basis", "By default the headline basis.")] = None
    age: Annotated[int, _AGE] = 65
    until: Annotated[
        str,
        Setting(
            "Time passes to",
            Kind.CHOICE,
            "Life expectancy starts at the date of the old basis, and ends at this date.",
            choices={"valuation": "The valuation date", "adoption": "The new basis's date"},
        ),
    ] = "valuation"


class Solver(Settings):
    """Adjusts `mortality` to give `target`, or else what `match` gives. Each assumption defaults to the group's."""

    group_keys = ("group",)
    basis: Annotated[str | None, basis_setting("Basis", "By default the headline basis.")] = None
    group: Annotated[
        str | None,
        Setting("Group", Kind.TEXT, "Supplies any assumption not given. By default the largest.", blank="The largest"),
    ] = None
    solve_for: Annotated[str, Setting("Solve for", Kind.CHOICE, "The setting to adjust.", choices=UNKNOWNS)] = (
        "multiplier"
    )
    measure: Annotated[str, Setting("To match", Kind.CHOICE, "The figure to match.", choices=MEASURES)] = (
        "life_expectancy"
    )
    age: Annotated[int, _AGE] = 65
    target: Annotated[
        float | None,
        Setting("Target", Kind.NUMBER, "In place of an assumption to match.", low=0, high=1000, blank="None typed"),
    ] = None
    years_ahead: Annotated[
        int,
        Setting("Reached in", Kind.WHOLE, "Years from the valuation date to that age.", "years", 0, 100, advanced=True),
    ] = 0
    discount: Annotated[float | None, replace(rate_or_the_basis("Discount rate", "For an annuity."), advanced=True)] = (
        None
    )
    increase: Annotated[float | None, replace(rate_or_the_basis("Increases", "For an annuity."), advanced=True)] = None
    mortality: AssumptionOrText | None = None
    match: AssumptionOrText | None = None

    @model_validator(mode="after")
    def _has_one_aim(self) -> Self:
        if self.target is not None and self.match is not None:
            raise SettingError("There is both a target and an assumption to match. Remove one.", "target")
        return self
