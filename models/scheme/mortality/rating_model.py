"""A rating model: each life's mortality from its sex, age, deprivation decile, size of pension and health."""

from dataclasses import dataclass
from datetime import date

from calc.arrays import Floats
from models.scheme.library import Item

DECILES, SIZE_BANDS = 10, 4


@dataclass(frozen=True, eq=False)
class RatingModel(Item):
    """Rates at `base_date`, for whole ages from `first_age`. Effects add to ln μ, where μ = −ln(1 − q).

    `base` is q by sex (men, then women) and age. `decile` is by sex, decile (1 first) and age; `size_band` by sex,
    band (smallest first) and age; and `ill_health` by sex and age. The effects at each end carry on beyond its ages,
    and a base that ends with survivors is extended to 120.
    """

    base_date: date
    first_age: int
    base: Floats
    decile: Floats
    size_band: Floats
    ill_health: Floats

    @property
    def last_age(self) -> int:
        return int(self.first_age + self.base.shape[1] - 1)
