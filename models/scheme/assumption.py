"""The settings of one mortality assumption."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, SerializeAsAny

from models.errors import suggest
from models.scheme.setting import Kind, Setting, SettingError, Settings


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
    rate: Annotated[
        float,
        Setting("Rate", Kind.PERCENT, "The yearly fall in mortality at every age.", "a year", low=-0.1, high=0.1),
    ]


class Series92Improvement(ImprovementModel):
    label = "92 series"
    model: Literal["92"] = "92"


IMPROVEMENT_MODELS: dict[str, type[ImprovementModel]] = {
    "none": NoImprovement,
    "flat": FlatImprovement,
    "92": Series92Improvement,
}


def _read_improvement(value: Any) -> ImprovementModel:
    if isinstance(value, ImprovementModel):
        return value
    data = value if isinstance(value, dict) else {"model": value}
    if "model" not in data:
        raise SettingError(f"Say which model it is. {suggest('', IMPROVEMENT_MODELS)}", "model")
    name = str(data["model"]).strip().lower()
    if name not in IMPROVEMENT_MODELS:
        raise SettingError(f'"{data["model"]}" is not an improvement model. {suggest(name, IMPROVEMENT_MODELS)}')
    return IMPROVEMENT_MODELS[name].read({**data, "model": name})


class Assumption(Settings):
    """A base table, a multiplier, an age rating and an improvement model."""

    table: Annotated[str, Setting("Base table", Kind.TEXT, "The table of rates that the assumption starts from.")]
    multiplier: Annotated[
        float,
        Setting("Multiplier", Kind.PERCENT, "Scales every rate. Above 100% means shorter lives.", low=0.0001, high=10),
    ] = 1.0
    rating: Annotated[
        float,
        Setting("Age rating", Kind.NUMBER, "Added to the age: −2 treats lives as two years younger.", "years", -30, 30),
    ] = 0.0
    improvement: Annotated[SerializeAsAny[ImprovementModel], BeforeValidator(_read_improvement)] = NoImprovement()
