"""A setting is declared once. Validation, the job file, the form and the statement of assumptions all read that."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, auto
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from models.errors import InputError, at, suggest
from models.formats import long_date, plain_number, plain_percent
from models.scheme.schedule import NamedCurve, Schedule, is_name, pairs_in

EARLIEST, LATEST = date(1700, 1, 1), date(2200, 12, 31)
LONGEST_TEXT = 2000
_NUMBER = re.compile(r"([-+]?(?:\d{1,3}(?:,\d{3})+|\d+)?(?:\.\d*)?(?:[eE][-+]?\d{1,3})?)\s*(%?)")
_FRACTION = re.compile(r"(\d{1,3}) ?/ ?([1-9]\d{0,3})(?:ths?)?%?")


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    WHOLE = auto()
    PERCENT = auto()
    POUNDS = auto()
    DATE = auto()
    CHOICE = auto()
    SWITCH = auto()
    SCHEDULE = auto()


@dataclass(frozen=True, eq=False)
class Setting:
    """Annotates a field of a Settings class, whose default is the setting's default."""

    label: str
    kind: Kind
    help: str = ""
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    choices: Mapping[str, str] | None = None
    advanced: bool = False
    may_be_blank: bool = False
    # What it means to leave an optional setting, or a schedule, empty.
    blank: str = "Not given"
    # A schedule's two columns.
    columns: tuple["Setting", ...] = ()
    # It holds the name of a basis, and follows that basis when it is renamed.
    names_basis: bool = False
    # A schedule that may be given as the name of one of the job's curves.
    names_curve: bool = False
    # What each whole number is called, such as a month.
    names: Mapping[int, str] | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self.read, handler(source))

    def read(self, value: Any) -> Any:
        """The value as we hold it, from the value as a person wrote it."""
        if value is None:
            return None
        match self.kind:
            case Kind.TEXT:
                return self._read_text(value)
            case Kind.DATE:
                return read_date(value)
            case Kind.CHOICE:
                return self._read_choice(str(value))
            case Kind.SWITCH:
                if not isinstance(value, bool):
                    raise InputError(f'"{value}" must be true or false, without quotation marks.')
                return value
            case Kind.SCHEDULE:
                return self._read_schedule(value)
        return self._read_number(value)

    def as_typed(self, text: str) -> str:
        """In a form, percentages are typed as percentages, with or without the sign."""
        return f"{text}%" if self.kind is Kind.PERCENT and text[-1:] in tuple("0123456789.") else text

    def show(self, value: Any) -> str:
        """The value in full, with its unit."""
        if value is None:
            return self.blank
        if self.names:
            return self.names[value]
        match self.kind:
            case Kind.DATE:
                return long_date(value)
            case Kind.CHOICE:
                return (self.choices or {})[value]
            case Kind.SWITCH:
                return "Yes" if value else "No"
            case Kind.TEXT:
                return str(value)
            case Kind.SCHEDULE if isinstance(value, NamedCurve):
                return value.in_words
            case Kind.SCHEDULE:
                place, entry = self.columns
                return (
                    ", ".join(f"{place.show_number(x)}: {entry.show_number(y)}" for x, y in value.points) or self.blank
                )
        return f"{self.show_number(value)} {self.unit}".strip()

    def show_number(self, value: float) -> str:
        if self.kind is Kind.POUNDS:
            return f"£{value:,.2f}".removesuffix(".00")
        if (
            self.kind is Kind.PERCENT
            and 0.001 < value < 1
            and round(value, 8) != value
            and 1 / round(1 / value) == value
        ):
            return f"1/{round(1 / value)}"
        return plain_percent(value) if self.kind is Kind.PERCENT else plain_number(value)

    def _read_text(self, value: Any) -> str:
        if not isinstance(value, str | int) or isinstance(value, bool):
            raise InputError("It must be text, in quotation marks.")
        text = str(value).strip()
        if not text and not self.may_be_blank:
            raise InputError("It can't be blank.")
        if len(text) > LONGEST_TEXT:
            raise InputError(f"It is too long. Keep it to {LONGEST_TEXT:,} characters.")
        return text

    def _read_choice(self, value: str) -> str:
        for choice in self.choices or ():
            if choice.casefold() == value.strip().casefold():
                return choice
        raise InputError(f'"{value}" is not one of the choices. {suggest(value, self.choices or ())}')

    def _read_schedule(self, value: Any) -> Schedule:
        if self.names_curve and isinstance(value, NamedCurve):
            return value
        if self.names_curve and is_name(value):
            return NamedCurve(name=self._read_text(value))
        place, entry = self.columns
        points = {}
        for key, held in pairs_in(value):
            with at(f"{place.label} {key}"):
                if place.read(key) in points:
                    raise InputError("It is given twice. Remove one.")
                points[place.read(key)] = entry.read(held)
        if not points and not self.may_be_blank:
            raise InputError(f"It can't be blank. Give at least one {place.label.lower()} and its figure.")
        return Schedule.of(points)

    def _read_number(self, value: Any) -> float:
        number = read_number(value, percent=self.kind is Kind.PERCENT)
        if self.kind is Kind.WHOLE and not number.is_integer():
            raise InputError(f"{plain_number(number)} must be a whole number.")
        if not self.low <= number <= self.high:
            limits = f"from {self.show_number(self.low)} to {self.show_number(self.high)}"
            message = f"{self.show_number(number)} is out of range. Enter a value {limits}."
            if self.kind is Kind.PERCENT and not isinstance(value, str) and self.low <= number / 100 <= self.high:
                message += f' For {number:g}%, write {plain_number(number / 100)} or "{number:g}%".'
            raise InputError(message)
        return int(number) if self.kind is Kind.WHOLE else number


AGE = Setting("Age", Kind.NUMBER, low=0, high=150)
YEAR = Setting("Year", Kind.WHOLE, low=EARLIEST.year, high=LATEST.year)


def schedule_setting(
    label: str, help: str, place: Setting, entry: Setting, *, blank: str = "", advanced: bool = False
) -> Setting:
    """It may be empty only if `blank` says what that means."""
    return Setting(
        label, Kind.SCHEDULE, help, advanced=advanced, may_be_blank=bool(blank), blank=blank, columns=(place, entry)
    )


def basis_setting(label: str, help: str = "", blank: str = "The headline basis") -> Setting:
    return Setting(label, Kind.TEXT, help, blank=blank, names_basis=True)


def read_number(value: Any, *, percent: bool = True) -> float:
    """A finite number, from a number or from text such as "£1,200" or, if `percent`, "4%" or "1/60"."""
    number = math.nan
    if isinstance(value, str) and percent and (share := _FRACTION.fullmatch(value.strip())):
        number = float(share[1]) / float(share[2])
    elif isinstance(value, str):
        found = _NUMBER.fullmatch(value.replace("£", "").replace("−", "-").strip())
        if found and re.match(r"[-+]?\.?\d", found[1]) and (percent or not found[2]):
            # Decimal, so that "1.1%" is exactly the float that 0.011 is.
            number = float(Decimal(found[1].replace(",", "")).scaleb(-2 if found[2] else 0))
    elif isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        number = float(value)
    if not math.isfinite(number):
        raise InputError(f'"{value}" is not a number. Use digits, with a point for decimals.')
    return number


def read_date(value: Any) -> date:
    day = value.date() if isinstance(value, datetime) else value
    if isinstance(value, str):
        for pattern in ("%Y-%m-%d", "%d/%m/%Y", "%d %B %Y", "%d %b %Y"):
            try:
                day = datetime.strptime(value.strip(), pattern).date()
                break
            except ValueError:
                continue
    if not isinstance(day, date):
        raise InputError(f'"{value}" is not a date. Write it as 2025-12-31 or 31/12/2025.')
    if not EARLIEST <= day <= LATEST:
        raise InputError(f"{long_date(day)} is out of range. Enter a date from {EARLIEST.year} to {LATEST.year}.")
    return day
