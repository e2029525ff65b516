"""Reads one cell as a date, both day first and month first. The column decides between them."""

import re
from datetime import date, datetime, time, timedelta
from enum import IntEnum

from models.errors import InputError
from models.files.sheets import Cell, cell_text

NO_DAY = 0
NO_ZONE = -1
FIRST_YEAR, LAST_YEAR = 1600, 2200


class DateError(InputError):
    """A column whose dates can't safely be read at all."""

    def __init__(self, heading: str, problem: str) -> None:
        super().__init__(f'"{heading}" {problem}')
        self.heading = heading


class Spelling(IntEnum):
    OTHER = 0
    DATE_CELL = 1
    SERIAL = 2
    # Read as this century, until the rest of the record is looked at.
    SHORT_YEAR = 3
    # Six digits, which only their column can show to be a date. Read with the year last, in this century.
    PACKED = 4


BARE_NUMBERS = (Spelling.SERIAL, Spelling.PACKED)


# Days are ordinals: day first, then month first, then how the cell was spelt.
Reading = tuple[int, int, Spelling]

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:end]: month for month, name in enumerate(_MONTH_NAMES.split(), 1) for end in (3, 9)} | {"sept": 9}
_TIME_OF_DAY = re.compile(
    r"(?:t|,? |(?<=[a-z]\d{4}):)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?"
    r"(z|utc|gmt|bst)? ?(?:([-+])(\d\d)(?::?(\d\d))?)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_ORDINAL_ENDING = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b(?: of\b)?")
_THREE_PARTS = re.compile(
    r"(\d{1,4}(?!\d)|[a-z]+(?![a-z]))[-/., ]*(\d{1,2}(?!\d)|[a-z]+)[-/., ]*(\d{1,4})\.?", re.ASCII
)
_YEAR_MONTH_DAY = re.compile(r"(\d{4})(\d\d)(\d\d)", re.ASCII)
_SERIAL = re.compile(r"([1-9]\d{2,4})(?:[.,]0+|(?<=\d{5})[.,]\d+)?", re.ASCII)
_PACKED = re.compile(r"'?(\d{6})(?:[.,]0+)?", re.ASCII)
_DAY_MONTH_YEAR = re.compile(r"(\d?\d)(\d\d)((?:19|20)\d\d)", re.ASCII)
_NO_DATE = re.compile(
    r"0[-0/.: ]*|9{2}[-9/. ]{4,}|00?[-/.](?:0?1|jan)[-/.](?:19)?00|1900-01-00|2958465|-1|n|no|false|open|"
    r"ongoing|current|"
    r"(?:still )?(?:alive|living|live|active|in payment|in service|in scheme)|not (?:yet )?(?:dead|deceased|died|left|"
    r"retired|started|ceased|in payment)|dd/mm/yy(?:yy)?"
)
_UNREAD: Reading = (NO_DAY, NO_DAY, Spelling.OTHER)


def read_date(cell: Cell, origin: date) -> Reading:
    if isinstance(cell, date):
        day = _day(cell.year, cell.month, cell.day)
        return day, day, Spelling.DATE_CELL
    if isinstance(cell, float) and cell > 0:
        cell = cell // 1
    text = cell_text(cell)
    if serial := _SERIAL.fullmatch(text):
        number = int(serial[1])
        day = NO_DAY if _could_be_a_year(number) else origin.toordinal() + number
        return day, day, Spelling.SERIAL
    if (packed := _PACKED.fullmatch(text)) and not is_stand_in(packed[1]):
        first, second, year = int(packed[1][:2]), int(packed[1][2:4]), 2000 + int(packed[1][4:])
        return _day(year, second, first), _day(year, first, second), Spelling.PACKED
    parts = _parts(text)
    if parts is None:
        return _UNREAD
    year, month, day_of_month, could_swap = parts
    spelling = Spelling.SHORT_YEAR if year < 0 else Spelling.OTHER
    day = _day(abs(year), month, day_of_month)
    return day, _day(abs(year), day_of_month, month) if could_swap else day, spelling


def bare_number(cell: Cell) -> int:
    """Of a cell that is spelt as one. 0 if it has a fraction, as only a serial number can."""
    number = float(cell_text(cell).lstrip("'").replace(",", "."))
    return int(number) if number.is_integer() else 0


def time_of_day(cell: Cell) -> tuple[int, int]:
    """Seconds since midnight, and the seconds by which its zone is ahead of UTC, or NO_ZONE."""
    if isinstance(cell, datetime):
        return 3600 * cell.hour + 60 * cell.minute + round(cell.second + cell.microsecond / 1e6), NO_ZONE
    text = " ".join(cell_text(cell).lower().split())
    if _SERIAL.fullmatch(text):
        return 60 * round(float(text.replace(",", ".")) % 1 * 1440), NO_ZONE
    if (found := _TIME_OF_DAY.search(text)) is None:
        return 0, NO_ZONE
    hours, minutes, seconds, half, zone, sign, zone_hours, zone_minutes = found.groups("")
    hour = int(hours) % 12 + 12 * (half == "pm") if half else int(hours)
    offset = 3600 * (zone == "bst") if zone else NO_ZONE
    if sign:
        offset = 3600 * int(sign + zone_hours) + 60 * int(sign + (zone_minutes or "0"))
    return 3600 * hour + 60 * int(minutes) + int(seconds or 0), offset


def is_stand_in(cell: Cell) -> bool:
    """A way of saying that there is no date which could not be a real one: 0, 31/12/9999 or "alive"."""
    if isinstance(cell, time | timedelta):
        return cell in (time(), timedelta())
    text = " ".join(cell_text(cell).lower().split())
    if _NO_DATE.fullmatch(text):
        return True
    year, month, day, _ = _parts(text) or (FIRST_YEAR, 0, 0, False)
    is_extreme = 0 <= year <= 1000 or year >= 2999
    return year == 9999 or (is_extreme and (month, day) in ((1, 1), (12, 31), (31, 12)))


def why_not_a_date(cell: Cell) -> str:
    """For a cell that is no date whichever of day and month comes first."""
    if isinstance(cell, time | timedelta):
        return "is a time, or a date cell from before 1900: type such a date as text, like 1899-12-31"
    text = cell_text(cell)
    if text.isdecimal() and len(text) == 4 and _could_be_a_year(int(text)):
        return "looks like a year alone: give the whole date"
    parts = _parts(text)
    if parts is None:
        return "is not a date"
    if not FIRST_YEAR <= abs(parts[0]) <= LAST_YEAR:
        return f"is not between {FIRST_YEAR} and {LAST_YEAR}: if it stands for none, leave the cell blank"
    return "is not a day in the calendar"


def _could_be_a_year(number: int) -> bool:
    return FIRST_YEAR <= number <= LAST_YEAR


def _parts(text: str) -> tuple[int, int, int, bool] | None:
    """Year, month and day, and whether the last two could be the other way round. A year of 50 is given as -2050."""
    text = " ".join(text.lower().split()).removeprefix("'")
    if ":" in text:
        text = _TIME_OF_DAY.sub("", text)
    if len(text) > 10:
        text = _ORDINAL_ENDING.sub("", _WEEKDAY.sub("", text))
    # No month is 19 or 20, so 31011950 can't be taken for a date with its year first.
    match = _THREE_PARTS.fullmatch(text) or _DAY_MONTH_YEAR.fullmatch(text) or _YEAR_MONTH_DAY.fullmatch(text)
    if match is None:
        return None
    first, second, third = match.groups()
    if first.isalpha():
        year, month, day = third, first, second
    elif len(first) == 4:
        year, month, day = first, second, third
    else:
        year, month, day = third, second, first
    if not day.isdigit() or not (month.isdigit() or month in _MONTHS):
        return None
    return (
        -2000 - int(year) if len(year) == 2 else int(year),
        _MONTHS.get(month) or int(month),
        int(day),
        month.isdigit() and len(first) <= 2,
    )


def _day(year: int, month: int, day: int) -> int:
    try:
        return date(year, month, day).toordinal() if _could_be_a_year(year) else NO_DAY
    except ValueError:
        return NO_DAY
