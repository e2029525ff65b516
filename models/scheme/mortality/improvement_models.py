"""The settings of each model of how mortality changes."""

from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import model_validator

from models.errors import InputError, suggest
from models.scheme.schedule import Schedule
from models.scheme.setting import AGE, YEAR, Kind, Setting, schedule_setting
from models.scheme.settings import SettingError, Settings
from models.scheme.table_names import rate_in, with_rate

_YEARS = Setting("Years", Kind.NUMBER, low=0, high=100)


def _rate(label: str, help: str, *, advanced: bool = False) -> Setting:
    return Setting(label, Kind.PERCENT, help, "a year", low=-0.1, high=0.1, advanced=advanced)


def _taper_age(label: str, help: str) -> Setting:
    return Setting(label, Kind.WHOLE, help, low=20, high=150, advanced=True)


class ImprovementModel(Settings):
    """How mortality is assumed to change after the table's base date."""

    label: ClassVar[str]
    model: str


class NoImprovement(ImprovementModel):
    label = "None"
    model: Literal["none"] = "none"


class FlatImprovement(ImprovementModel):
    label = "Flat rate"
    model: Literal["flat"] = "flat"
    rate: Annotated[float, _rate("Rate", "The yearly fall in mortality at every age.")]


class Series92Improvement(ImprovementModel):
    label = "92 series"
    model: Literal["92"] = "92"


class TableImprovement(ImprovementModel):
    label = "Improvement table"
    model: Literal["table"] = "table"
    name: Annotated[str, Setting("Projection", Kind.TEXT, "Yearly improvements by age and year.")]
    floor: Annotated[float | None, _rate("Floor", "No yearly improvement is less than this.")] = None
    floor_from: Annotated[
        int | None, Setting("Floor from", Kind.WHOLE, "The first year of the floor.", low=YEAR.low, high=YEAR.high)
    ] = None
    long_term_rate: Annotated[
        float | None,
        replace(
            _rate("Long-term rate", "For an imported projection. At a rate that wasn't imported, it is derived."),
            blank="As imported",
        ),
    ] = None

    @model_validator(mode="before")
    @classmethod
    def _holds_its_rate_in_its_name(cls, data: Any) -> Any:
        """As the notation does, so that there is one way to say it."""
        if not isinstance(data, dict) or data.get("long_term_rate") is None:
            return data
        try:
            name, rate = (cls.setting(key).read(data.get(key)) for key in ("name", "long_term_rate"))
        except InputError:
            return data  # it is refused in its turn
        return data | {
            "name": name and (name if rate_in(name) == rate else with_rate(name, rate)),
            "long_term_rate": None,
        }

    @model_validator(mode="after")
    def _has_its_floor(self) -> Self:
        if self.floor is None and self.floor_from is not None:
            raise SettingError("A first year for the floor needs a floor. Give one, or remove the year.", "floor_from")
        return self


class ApciImprovement(ImprovementModel):
    label = "EW model (APCI)"
    model: Literal["apci"] = "apci"
    sex: Annotated[str, Setting("Fitted to", Kind.CHOICE, choices={"M": "Men", "F": "Women"})]
    year: Annotated[int, Setting("Last data year", Kind.WHOLE, low=YEAR.low, high=YEAR.high)]
    long_term_rate: Annotated[float, _rate("Long-term rate", "The improvement that rates converge to.")]
    smoothing: Annotated[
        float | None,
        Setting(
            "Smoothing",
            Kind.NUMBER,
            "Higher follows recent years less. By default 7.5 up to 2017, and 7 after.",
            low=0,
            high=12,
            blank="Standard",
        ),
    ] = None
    initial_addition: Annotated[float, _rate("Initial addition", "Added to today's improvements.")] = 0.0
    addition_in_past: Annotated[
        bool,
        Setting(
            "Addition in past years",
            Kind.SWITCH,
            "We understand that the CMI's addition reaches past years too, but couldn't confirm it.",
            advanced=True,
        ),
    ] = True
    population: Annotated[
        str | None,
        Setting("Population", Kind.TEXT, "Imported data to fit to.", advanced=True, blank="England and Wales"),
    ] = None
    weights: Annotated[
        Schedule,
        schedule_setting(
            "Weights on years",
            "Years not listed have the standard weight: nil for 2020 and 2021, part for 2022 and 2023, else 100%.",
            YEAR,
            Setting("Weight", Kind.PERCENT, low=0, high=1),
            blank="Standard",
            advanced=True,
        ),
    ] = Schedule()
    taper_from: Annotated[int, _taper_age("Taper from age", "The long-term rate is in full up to this age.")] = 85
    taper_to: Annotated[int, _taper_age("Taper to age", "The long-term rate is nil from this age.")] = 110
    period_convergence: Annotated[
        Schedule,
        schedule_setting(
            "Age-period convergence", "Years to reach the long-term rate, by attained age.", AGE, _YEARS, advanced=True
        ),
    ] = Schedule.of({50: 10, 60: 20, 80: 20, 95: 5})
    cohort_convergence: Annotated[
        Schedule,
        schedule_setting(
            "Cohort convergence", "Years to run off, by age in the last data year.", AGE, _YEARS, advanced=True
        ),
    ] = Schedule.of({20: 10, 50: 40, 60: 40, 95: 5, 105: 5, 110: 0})
    midpoint_share: Annotated[
        float,
        Setting(
            "Left at mid-point",
            Kind.PERCENT,
            "The share of the convergence still to come half way through.",
            low=0,
            high=1,
            advanced=True,
        ),
    ] = 0.5

    @model_validator(mode="after")
    def _tapers_forwards(self) -> Self:
        if self.taper_to <= self.taper_from:
            raise SettingError("The taper must end at a later age than it starts. Change one.", "taper_to")
        return self

    @property
    def name(self) -> str:
        """`EW` is kept for the fits that come with the program."""
        return f"{'APCI' if self.population else 'EW'}_{self.year}_{self.sex}"


IMPROVEMENT_MODELS: dict[str, type[ImprovementModel]] = {
    "none": NoImprovement,
    "flat": FlatImprovement,
    "92": Series92Improvement,
    "apci": ApciImprovement,
    "table": TableImprovement,
}


def read_improvement(value: Any) -> ImprovementModel:
    if isinstance(value, ImprovementModel):
        return value
    data = value if isinstance(value, dict) else {"model": value}
    if "model" not in data:
        raise SettingError(f"Say which model it is. {suggest('', IMPROVEMENT_MODELS)}", "model")
    name = str(data["model"]).strip().lower()
    if name not in IMPROVEMENT_MODELS:
        raise SettingError(f'"{data["model"]}" is not an improvement model. {suggest(name, IMPROVEMENT_MODELS)}')
    return IMPROVEMENT_MODELS[name].read({**data, "model": name})
