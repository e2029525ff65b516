"""How a figure is written, on the screen and in a spreadsheet cell."""

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass
from datetime import date
from typing import Any


@dataclass(frozen=True)
class Format:
    """A kind of figure. A value is always held unscaled: pounds as pounds, and percentages as fractions."""

    excel: str
    places: int | None = None
    prefix: str = ""
    suffix: str = ""
    scale: float = 1
    commas: bool = True

    @property
    def is_number(self) -> bool:
        return self.places is not None

    def __reduce__(self) -> Any:
        """Those named here are told apart with `is`, so a copy from another process must be the very same one."""
        named = (name for name, each in globals().items() if each is self)
        return next(named, (Format, astuple(self)))

    def show(self, value: Any, *, signed: bool = False) -> str:
        if is_missing(value):
            return ""
        if isinstance(value, date):
            return f"{value.day:02}/{value.month:02}/{value.year}"
        if self.places is None or isinstance(value, str):
            return str(value)
        digits = f"{abs(value) * self.scale:{',' if self.commas else ''}.{self.places}f}"
        is_nil = not digits.strip("0.,")
        sign = "" if is_nil else "−" if value < 0 else "+" if signed else ""
        return f"{sign}{self.prefix}{digits}{self.suffix}"


TEXT = Format("@")
DATE = Format("dd/mm/yyyy")
COUNT = Format("#,##0", 0)
WHOLE = Format("0", 0, commas=False)
ONE_PLACE = Format("#,##0.0", 1)
TWO_PLACES = Format("#,##0.00", 2)
FACTOR = Format("0.000", 3)
PROBABILITY = Format("0.00000", 5)
PERCENT = Format("0.0%", 1, suffix="%", scale=100)
RATE = Format("0.00%", 2, suffix="%", scale=100)
POUNDS = Format('"£"#,##0;-"£"#,##0', 0, prefix="£")
PENCE = Format('"£"#,##0.00;-"£"#,##0.00', 2, prefix="£")
MILLIONS = Format('"£"#,##0.0,,"m";-"£"#,##0.0,,"m"', 1, prefix="£", suffix="m", scale=1e-6)


def is_missing(value: Any) -> bool:
    if isinstance(value, float):
        return not math.isfinite(value)
    # By name, so that the start page needn't load pandas.
    return value is None or type(value).__name__ in ("NaTType", "NAType")


def pounds_for(amount: float) -> Format:
    """Millions where that keeps three figures, and whole pounds otherwise."""
    return MILLIONS if abs(amount) >= 1e7 else POUNDS


def long_date(day: date) -> str:
    months = "January February March April May June July August September October November December"
    return f"{day.day} {months.split(' ')[day.month - 1]} {day.year}"


def plain_number(value: float) -> str:
    """A setting in full, with no trailing zeros or floating-point dust."""
    return f"{value:.10f}".rstrip("0").rstrip(".") if round(value, 10) else "0"


def plain_percent(value: float) -> str:
    return f"{plain_number(value * 100)}%"


def counted(number: int, one: str, many: str = "") -> str:
    """Such as "1 life" or "1,200 lives"."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def listed(items: Iterable[str]) -> str:
    """Such as "a, b and c"."""
    *first, last = [item for item in items if item] or [""]
    return f"{', '.join(first)} and {last}" if first else last
