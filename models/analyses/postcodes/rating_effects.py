"""What does the rating model say of each lifestyle group, size of pension and state of health?"""

import numpy as np

from calc.arrays import Floats, Ints
from calc.mortality.rates import Mortality
from calc.mortality.survival import cohort_expectancy
from calc.rating.classes import HEALTH_UNKNOWN, SIZE_UNKNOWN, ClassRates, class_of
from models import formats
from models.analyses import Analysis
from models.analyses.postcodes.postcode_rating import foundation, has_deciles
from models.engine.members.profile import LIFESTYLE_DECILES, LIFESTYLE_LABELS, Profile, profile
from models.engine.rating.postcode_rating import rates_of, settings_of
from models.result import Block, Chart, Column, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

_SEXES = ("Men", "Women")
_AGE, _TABLED_AGES, _DRAWN_AGES = 65, np.array([65, 75, 85]), np.arange(50, 106)


def rating_effects(scheme: Scheme) -> Result:
    rates = rates_of(scheme)
    whose = "as saved" if settings_of(scheme).model else "our assumptions"
    charts = (_fading(rates, sex) for sex in range(len(_SEXES)))
    blocks: tuple[Block, ...] = (_lifestyles(rates), _size_and_health(rates, profile(scheme), whose), *charts)
    return Result("Rating model", blocks, notes=(foundation(scheme),))


def decile_expectancy(rates: ClassRates, sex: int, decile: int) -> float:
    """At 65, on the rates of the model's date, with no effect of size or health."""
    table = rates.table(int(class_of(sex, decile, SIZE_UNKNOWN, HEALTH_UNKNOWN)))
    return float(cohort_expectancy(Mortality(table, rates.time), np.array([float(_AGE)]), rates.time)[0])


def _lifestyles(rates: ClassRates) -> Table:
    columns = [Column("lifestyle", "Lifestyle group (deciles)")]
    data: dict[str, object] = {"lifestyle": LIFESTYLE_LABELS}
    for sex, name in enumerate(_SEXES):
        columns.append(Column(name.lower(), name, formats.ONE_PLACE, "years"))
        data[name.lower()] = [
            np.mean([decile_expectancy(rates, sex, decile) for decile in deciles]) for deciles in LIFESTYLE_DECILES
        ]
    note = f"On the rates of {int(rates.time)}, with no later improvements, and before any effect of size or health."
    return Table.of("lifestyle_expectancy", f"Life expectancy at {_AGE} by lifestyle group", columns, data, note=note)


def _size_and_health(rates: ClassRates, found: Profile, whose: str) -> Table:
    ratios = _ratios(rates, np.concatenate([rates.size_band, rates.health], axis=1), _TABLED_AGES)
    columns = [Column("level", "Pension or health")]
    data: dict[str, object] = {"level": [*found.size_labels, *found.health_labels]}
    for name, by_level in zip(_SEXES, ratios, strict=True):
        for age, values in zip(_TABLED_AGES, by_level.T, strict=True):
            columns.append(Column(f"{name.lower()}_{age}", f"{name}, {age}", formats.PERCENT))
            data[columns[-1].key] = values
    note = "Each multiplies the force of mortality for the life's sex, age and decile."
    title = f"Effects of pension size and health ({whose})"
    return Table.of("rating_effects", title, columns, data, note=note, shown=Shown.TO_ACTUARY)


def _fading(rates: ClassRates, sex: int) -> Chart:
    ratios = _ratios(rates, rates.decile[sex], _DRAWN_AGES)
    lines = [Column(f"group_{place}", label, formats.PERCENT) for place, label in enumerate(LIFESTYLE_LABELS)]
    data = {
        line.key: ratios[np.array(deciles) - 1].mean(axis=0)
        for line, deciles in zip(lines, LIFESTYLE_DECILES, strict=True)
    }
    name, title = f"decile_effect_{_SEXES[sex].lower()}", f"{_SEXES[sex]}: mortality by lifestyle group and age"
    table = Table.of(name, title, [Column("age", "Age", formats.WHOLE), *lines], {"age": _DRAWN_AGES, **data})
    return Chart(table, "Share of the base rate", tuple(Series(line.key) for line in lines), shown=Shown.SCREEN)


def _ratios(rates: ClassRates, effects: Floats, ages: Ints) -> Floats:
    return np.exp(effects.take(ages - rates.first_age, axis=-1, mode="clip"))


ANALYSIS = Analysis(rating_effects, order=38, rests_on_bases=False, applies=has_deciles, section="rating")
