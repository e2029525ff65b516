"""Who is valued, and on what terms."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import Remembers
from calc.mortality.rates import Mortality
from calc.valuation.benefits import BENEFITS, Shape, Size, keys_of
from calc.valuation.indices import Index, Rate
from calc.valuation.marriage import Marriage
from calc.valuation.timing import Timing

FOR_LIFE = 10_000  # months
# The benefits whose sizes are arguments of Lives, and those that follow from the pension unless they are given.
_ARGUMENTS = {"own": "paid", "cash": "cash", "death_lump": "death_lump", "death_grant": "death_grant"}
_IMPLIED = {"ill_health": 1.0, "spouse": 1.0}
_EVERYONE = slice(None)


@dataclass(frozen=True, eq=False)
class Lives(Remembers):
    """Members valued on the same terms, each with an accrued `pension`.

    Multiples of that pension: `spouse_share` is the spouse's fraction times the chance of a spouse; `paid` is what is
    paid from retirement; `cash` is taken at retirement; `death_lump` is paid on death before it. `death_grant` is in
    pounds, on death after it. The pension is paid, alive or not, for `guarantee_months` from when it starts, and ends
    `stop_months` from now. `other_sizes` are those of any other BENEFITS.

    Every benefit that grows is projected from `uplift` times its amount today, and grows until retirement by each
    member's `own_growth` a year on top of the terms'.

    The chance of a spouse applies after `married_months`, or on earlier death, by the terms' `marriage` for that `sex`.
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
    other_sizes: Mapping[str, Size] = field(default_factory=dict)
    uplift: Floats | float = 1.0
    own_growth: Floats | float = 0.0
    married_months: Ints | int = 0
    sex: Ints | int = 0

    @cached_property
    def sizes(self) -> dict[str, Size]:
        """Of every benefit, as its definition means it."""
        given = {**_IMPLIED, **{key: getattr(self, name) for key, name in _ARGUMENTS.items()}, **self.other_sizes}
        return {key: given.get(key, 0.0) for key in BENEFITS}

    def sized(self, sizes: Mapping[str, Size]) -> "Lives":
        """With these benefits' sizes in place of what they were."""
        named: dict[str, Any] = {_ARGUMENTS[key]: size for key, size in sizes.items() if key in _ARGUMENTS}
        others = {key: size for key, size in sizes.items() if key not in _ARGUMENTS}
        return replace(self, **named, other_sizes={**self.other_sizes, **others})

    def size(self, shape: Shape) -> Size:
        """Of all the benefits of one shape. Those that grow must be multiples: see `as_multiples`."""
        return sum((self.sizes[key] for key in keys_of(shape)), 0.0)

    def factor(self, key: str) -> Size:
        """A benefit's size, allowing for the uplift and the spouse's share."""
        shape = BENEFITS[key].shape
        size = self.sizes[key] * self.uplift if shape.grows else self.sizes[key]
        return size * self.spouse_share if shape is Shape.SPOUSES_PENSION else size

    def brought_up_to_date(self, factors: Floats) -> "Lives":
        """From amounts at an earlier date."""
        return self.times(factors)

    def times(self, factors: Size) -> "Lives":
        """The pension, and each sum in pounds that grows with it."""
        held = {key: size for key, size in self.sizes.items() if BENEFITS[key].grows_in_pounds and np.any(size)}
        in_pounds = {key: size * factors for key, size in held.items()}
        return replace(self.sized(in_pounds), pension=self.pension * factors)

    def as_multiples(self) -> Iterator["Lives"]:
        """These lives and, if they have sums in pounds that grow, the same again holding those on a pension of 1."""
        apart = [key for key in self.amounts if BENEFITS[key].grows_in_pounds]
        yield self.sized(dict.fromkeys(apart, 0.0)) if apart else self
        if apart:
            unit = replace(self, pension=np.ones(len(self.age)))
            yield unit.sized({key: 0.0 for key in BENEFITS if key not in apart})

    @cached_property
    def fingerprint(self) -> bytes:
        """Of all but the amounts."""
        digest = hashlib.sha1(usedforsecurity=False)
        months = (self.wait_months, self.guarantee_months, self.stop_months)
        for part in (self.age, self.spouse_age, *months, self.own_growth, self.married_months, self.sex):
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
        amounts = {key: self._amount(key) for key, size in self.sizes.items() if np.any(size)}
        return {key: held for key, held in amounts.items() if held.any()}

    def _amount(self, key: str) -> Floats:
        unit, factor = np.ones(len(self.age)) if BENEFITS[key].in_pounds else self.pension, self.factor(key)
        return np.asarray(unit, float) if np.all(factor == 1) else unit * factor

    def has(self, shape: Shape) -> bool:
        return any(key in self.amounts for key in keys_of(shape))

    def total(self, shape: Shape, among: Ints | slice = _EVERYONE) -> Floats:
        """The `amounts` of all the benefits of one shape."""
        held = (self.amounts[key][among] for key in keys_of(shape) if key in self.amounts)
        return sum(held, np.zeros_like(self.age[among], float))


@dataclass(frozen=True)
class Service:
    """How active members leave before retirement. Each table is by age last birthday from 0, and its last carries on.

    The rates compete: they are shares of those in service at the start of a year. Without a table of `deaths`, members
    in service die at the same rates as leavers. `pay_scale` is the yearly rise in pay beyond general growth.
    With `ill_health_as_cash`, someone who retires ill takes their cash there and then, and has no pension.
    """

    leaver_growth: Rate
    # Long tables are slow to hash, and quick to compare when they are the same object.
    withdrawal: tuple[float, ...] = field(default=(0.0,), hash=False)
    ill_health: tuple[float, ...] = field(default=(0.0,), hash=False)
    deaths: tuple[float, ...] = field(default=(), hash=False)
    pay_scale: tuple[float, ...] = field(default=(0.0,), hash=False)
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
    marriage: Marriage = field(default_factory=Marriage)

    @property
    def pay_scale(self) -> tuple[float, ...]:
        return self.service.pay_scale if self.service else ()

    def discounted_before_retirement(self, rate: Rate, discount: Index) -> "Terms":
        """Discounting at another rate until a benefit starts is the same as its growing by the difference till then."""
        tilt = discount / Index.of(rate)
        service = self.service and replace(self.service, leaver_growth=Index.of(self.service.leaver_growth) * tilt)
        return replace(self, growth=Index.of(self.growth) * tilt, service=service)


def wait_in_months(ages: Floats, retirement_ages: Floats | float) -> Ints:
    return np.maximum(0, np.floor((retirement_ages - ages) * 12 + 0.5)).astype(np.int64)
