"""Who is valued, and on what terms."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import Remembers
from calc.mortality.rates import Mortality
from calc.valuation.indices import Rate
from calc.valuation.timing import Timing

FOR_LIFE = 10_000  # months


@dataclass(frozen=True, eq=False)
class Lives(Remembers):
    """Members valued on the same terms, each with an accrued `pension`.

    Multiples of that pension: `spouse_share` is the spouse's fraction times the chance of a spouse; `paid` is what is
    paid from retirement; `cash` is taken at retirement; `death_lump` is paid on death before it. `death_grant` is in
    pounds, on death after it. The pension is paid, alive or not, for `guarantee_months` from when it starts, and ends
    `stop_months` from now.
    """

    age: Floats
    wait_months: Ints
    pension: Floats
    spouse_age: Floats
    spouse_share: Floats
    paid: Floats | float = 1.0
    cash: Floats | float = 0.0
    death_lump: Floats | float = 0.0
    death_grant: Floats | float = 0.0
    guarantee_months: Ints | int = 0
    stop_months: Ints | int = FOR_LIFE

    @cached_property
    def fingerprint(self) -> bytes:
        """Of all but the amounts."""
        digest = hashlib.sha1(usedforsecurity=False)
        for part in (self.age, self.spouse_age, self.wait_months, self.guarantee_months, self.stop_months):
            digest.update(np.asarray(part).tobytes() + b"|")
        return digest.digest()

    @cached_property
    def kept(self) -> dict[float, object]:
        """Workings that should last as long as these lives do."""
        return {}

    @cached_property
    def gathered(self) -> dict[float, dict[str, Floats]]:
        """The `amounts` by model point, at each time that has been valued."""
        return {}

    @cached_property
    def amounts(self) -> dict[str, Floats]:
        """What each benefit's payments, worked out for 1, are to be multiplied by. Nil benefits are left out."""
        amounts = {
            "own": self.pension * self.paid,
            "ill_health": self.pension,
            "spouse": self.pension * self.spouse_share,
            "cash": self.pension * self.cash,
            "death_lump": self.pension * self.death_lump,
            "death_grant": np.full(len(self.age), 1.0) * self.death_grant,
        }
        return {name: held for name, held in amounts.items() if held.any()}


@dataclass(frozen=True)
class Service:
    """How active members leave before retirement. Each table is by age last birthday from 0, and its last carries on.

    The rates compete: they are shares of those in service at the start of a year. Without a table of `deaths`, members
    in service die at the same rates as leavers. `pay_scale` is the yearly rise in pay beyond general growth.
    With `ill_health_as_cash`, someone who retires ill takes their cash there and then, and has no pension.
    """

    leaver_growth: Rate
    withdrawal: tuple[float, ...] = (0.0,)
    ill_health: tuple[float, ...] = (0.0,)
    deaths: tuple[float, ...] = ()
    pay_scale: tuple[float, ...] = (0.0,)
    ill_health_mortality: Mortality | None = None
    ill_health_as_cash: bool = False


@dataclass(frozen=True)
class Terms:
    """`growth` applies until retirement and `increase` after it. `time` is the valuation's calendar time."""

    mortality: Mortality
    spouse_mortality: Mortality | None
    time: float
    growth: Rate
    increase: Rate
    timing: Timing
    before_retirement: Mortality | None = None
    service: Service | None = None


def wait_in_months(ages: Floats, retirement_ages: Floats | float) -> Ints:
    return np.maximum(0, np.floor((retirement_ages - ages) * 12 + 0.5)).astype(np.int64)
