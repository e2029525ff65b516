"""Where an axis has its ticks, and how they are written, in the window, the report and the workbook alike."""

import math
from dataclasses import dataclass, replace

from models.formats import MILLIONS, Format

_ROUND = (1, 2, 5)
# Keeps floating-point dust from adding or dropping a tick or a decimal place.
_DUST = 1e-9
# In powers of ten. Over less than this, a logarithmic axis would have too few ticks.
_NARROW = 0.7


@dataclass(frozen=True)
class Ticks:
    """At each multiple of `step`. `format` has just the places that they need, so no label is a rounded value."""

    step: float
    format: Format

    @classmethod
    def every(cls, step: float, format: Format) -> "Ticks":
        if format.prefix == "£" and step >= 5e5:
            format = MILLIONS
        return cls(step, replace(format, places=max(0, math.ceil(-math.log10(step * format.scale) - _DUST))))

    @classmethod
    def over(cls, span: float, most: float, format: Format) -> "Ticks":
        """At most `most` steps, and none within a unit of a whole-numbered figure."""
        return cls.every(round_step(max(span / most, 1 / format.scale if format.places == 0 else 0)), format)

    def labels(self, low: float, high: float) -> dict[float, str]:
        numbers = range(math.ceil(low / self.step - _DUST), math.floor(high / self.step + _DUST) + 1)
        return {self.step * number: self.format.show(self.step * number) for number in numbers}

    def around(self, low: float, high: float) -> tuple[float, float]:
        """The nearest ticks that take in both."""
        first, last = math.floor(low / self.step + _DUST), math.ceil(high / self.step - _DUST)
        return round(first * self.step, 12), round(last * self.step, 12)


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on, in either direction, that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(multiple * power for multiple in (*_ROUND, 10) if multiple * power >= least * (1 - _DUST))


def linear_labels(low: float, high: float, most: float, format: Format) -> dict[float, str]:
    return Ticks.over(high - low, most, format).labels(low, high)


def log_labels(low: float, high: float, most: float, format: Format) -> dict[float, str]:
    """`low`, `high` and the places of the labels are logarithms."""
    if high - low <= _NARROW:
        plain = linear_labels(10**low, 10**high, most, format)
        return {math.log10(value): label for value, label in plain.items() if value > 0}
    multiples = _ROUND if high - low < most / 2 else (1,)
    values = (multiple * 10.0**power for power in range(math.floor(low), math.ceil(high)) for multiple in multiples)
    return {
        math.log10(value): Ticks.every(value, format).format.show(value)
        for value in values
        if low <= math.log10(value) <= high
    }


def with_room(low: float, high: float, format: Format) -> tuple[float, float]:
    """Figures that are all the same still need an axis with some length."""
    if high - low > 1e-6 * abs(high):
        return low, high
    room = abs(high) * 0.05 or 1 / format.scale
    return low - room * (low != 0), high + room
