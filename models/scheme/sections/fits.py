"""The settings of the models fitted to the scheme's experience."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from models.formats import long_date
from models.scheme.sections.study import Study
from models.scheme.setting import Kind, Setting
from models.scheme.settings import SettingError, Settings

LAW_NAMES = {"gompertz": "Gompertz", "makeham": "Makeham", "perks": "Perks", "makeham-beard": "Makeham-Beard"}
_SELECTIONS = {"forward": "Forward", "backward": "Backward", "none": "Keep every term"}
_LISTS = ("factors", "by_age", "glm_factors", "glm_by_age")
_FACTORS = "With commas between: sex, pension band, decile, lifestyle, health, group or any member column."
_BY_AGE = "Factors whose effect changes with age, with commas between."


def _names(label: str, help: str) -> Setting:
    return Setting(label, Kind.TEXT, help, may_be_blank=True, blank="None")


class Models(Settings):
    """The job file's [models]."""

    group_keys: ClassVar[tuple[str, ...]] = ("group",)

    group: Annotated[str | None, Setting("Lives", Kind.TEXT, "The group to fit.", blank="All groups")] = None
    law: Annotated[str, Setting("Law", Kind.CHOICE, "The shape of mortality by age.", choices=LAW_NAMES)] = "gompertz"
    factors: Annotated[str, _names("Rating factors", _FACTORS)] = "sex"
    by_age: Annotated[str, _names("Varying with age", _BY_AGE)] = ""
    select_period: Annotated[
        float,
        Setting("Select period", Kind.NUMBER, "Time after retirement with its own level.", "years", low=0, high=25),
    ] = 0
    glm_factors: Annotated[str, _names("Factors to try", _FACTORS)] = "sex, pension band"
    glm_by_age: Annotated[str, _names("Try varying with age", _BY_AGE)] = ""
    selection: Annotated[
        str, Setting("Selection", Kind.CHOICE, "How the GLM's terms are chosen.", choices=_SELECTIONS)
    ] = "forward"
    criterion: Annotated[
        str, Setting("Choose by", Kind.CHOICE, "BIC keeps fewer terms.", choices={"aic": "AIC", "bic": "BIC"})
    ] = "aic"
    one_table_per_sex: Annotated[
        bool,
        Setting("One table for each sex", Kind.SWITCH, "The GLM measures each sex against its largest group's table."),
    ] = False
    smoothing: Annotated[
        float | None,
        Setting("Smoothing", Kind.NUMBER, "Higher is smoother.", low=0.01, high=1e8, blank="Chosen by AIC"),
    ] = None
    differences: Annotated[
        int, Setting("Order of differences", Kind.WHOLE, "2 smooths towards Gompertz's law.", low=2, high=3)
    ] = 2
    youngest: Annotated[int, Setting("From age", Kind.WHOLE, "The first age fitted.", low=0, high=110)] = 50
    oldest: Annotated[int, Setting("To age", Kind.WHOLE, "The last age fitted.", low=5, high=119)] = 104

    def scope(self, study: Study) -> str:
        """The name of the lives and the period that these settings choose."""
        return (
            f"{self.group or 'Pensioners and dependants'} aged {self.youngest} to {self.oldest}, by lives,"
            f" from {long_date(study.start)} to {long_date(study.end)}"
        )

    @model_validator(mode="before")
    @classmethod
    def _join_lists(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        return {**data, **{key: ", ".join(map(str, data[key])) for key in _LISTS if isinstance(data.get(key), list)}}

    @model_validator(mode="after")
    def _ages_in_order(self) -> Self:
        if self.oldest <= self.youngest:
            raise SettingError("The last age must be above the first. Change one of them.", "oldest")
        return self
