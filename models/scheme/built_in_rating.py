"""The rates that a scheme's members are rated on: the built-in model's, or a saved one's."""

from datetime import date

import numpy as np

from calc.arrays import Floats
from calc.caching import cached, constant
from calc.dates import calendar_time
from calc.mortality import extension
from calc.mortality.tables import BaseTable
from calc.rating import effects
from calc.rating.classes import ClassRates
from calc.rating.deprivation import AGES, FIRST_AGE
from models.scheme.members import SEXES
from models.scheme.mortality.rates import find_table
from models.scheme.mortality.rating_model import DECILES, SIZE_BANDS, RatingModel
from models.scheme.sections.rating import Rating
from resources import FOLDER

FILE = FOLDER / "rating_model.csv"
YEARS, BASE_DATE = (2017, 2019), date(2018, 7, 1)
SOURCE = "Fitted by Lifebasis to England's deaths by deprivation, 2017-2019. Source: Office for National Statistics"


@cached(16)
def class_rates(settings: Rating, saved: RatingModel | None) -> ClassRates:
    return _built_in(settings) if saved is None else _saved(saved)


def _built_in(settings: Rating) -> ClassRates:
    base, decile = _fitted()
    shares = np.array([1 - settings.ill_health_share, settings.ill_health_share])
    size, health = [], []
    for sex in SEXES:
        # Normal-health tables for size, so that ill health isn't counted twice.
        spread = _gap(f"S1N{sex}A_H", f"S1N{sex}A_L") * settings.size_strength
        size.append(effects.size_effects(spread, SIZE_BANDS))
        ill = _gap(f"S1I{sex}A", f"S1N{sex}A") * settings.ill_health_strength
        health.append(effects.centred(np.array([np.zeros_like(ill), ill]), shares))
    base = 1 - (1 - base) ** settings.level
    return ClassRates(calendar_time(BASE_DATE), FIRST_AGE, base, decile, np.array(size), np.array(health))


def _saved(model: RatingModel) -> ClassRates:
    ages = max(model.last_age, extension.CLOSING_AGE) + 1 - model.first_age

    def carried_on(values: Floats) -> Floats:
        return values.take(np.arange(ages), axis=-1, mode="clip")

    tables = (BaseTable(model.first_age, rates) for rates in model.base)
    base = [carried_on((extension.extended(t) if extension.can_be_extended(t) else t).rates) for t in tables]
    health = np.stack([np.zeros_like(model.ill_health), model.ill_health], axis=1)
    by_level = map(carried_on, (model.decile, model.size_band, health))
    return ClassRates(calendar_time(model.base_date), model.first_age, np.array(base), *by_level)


def _gap(heavier: str, lighter: str) -> Floats:
    return effects.gap(find_table(heavier).rates, find_table(lighter).rates)


@constant
def _fitted() -> tuple[Floats, Floats]:
    figures = np.loadtxt(FILE, delimiter=",", skiprows=2, usecols=range(2, 3 + DECILES), encoding="utf-8")
    by_sex = figures.reshape(len(SEXES), len(AGES), -1).transpose(0, 2, 1)
    return by_sex[:, 0], by_sex[:, 1:]
