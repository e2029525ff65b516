"""The assumed effects of pension size and health on ln μ, at the rating model's ages."""

import numpy as np

from calc.arrays import Floats
from calc.mortality.tables import BaseTable
from calc.rating.deprivation import AGES, fading

# Outside these ages, pensioner tables rest on few deaths, and their ratios are erratic.
_YOUNGEST, _OLDEST = 60, 90


def gap(heavier: BaseTable, lighter: BaseTable) -> Floats:
    """ln of the ratio of their forces, made never to be negative or to widen with age."""
    ages = np.clip(AGES, _YOUNGEST, _OLDEST).astype(np.float64)
    ratio = np.log1p(-heavier.at(ages)) / np.log1p(-lighter.at(ages))
    return np.minimum.accumulate(np.maximum(np.log(ratio), 0)) * fading(_OLDEST)


def size_effects(spread: Floats, bands: int) -> Floats:
    """By band, smallest first, in equal steps across `spread`. Equal numbers in each band have the base's force."""
    return centred(np.linspace(1, 0, bands)[:, None] * spread, np.full(bands, 1 / bands))


def centred(effects: Floats, shares: Floats) -> Floats:
    """Shifted at each age, so that lives in these shares have, on average, the force that they had without."""
    return effects - np.log(shares @ np.exp(effects))
