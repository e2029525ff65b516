"""Tells whether a file's bare numbers are dates without separators, such as 310150, or Excel's serial numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Flags, Ints
from models.files.members.column import RawColumn
from models.files.members.date_spellings import NO_DAY, DateError, bare_number
from models.files.members.regular_dates import days_of

SERIAL, YEAR_LAST, YEAR_FIRST = "serial", "year-last", "year-first"

_SHARE_OF_SLIPS = 0.05
_LEAST_SHARE_READ = 0.8
# One serial number in eight is also a date with the day first, and one in three with the month first.
_TOO_MANY_FOR_CHANCE = (3, 6)
_SPELT = {YEAR_LAST: "DDMMYY", YEAR_FIRST: "YYMMDD", SERIAL: "Excel's serial numbers"}


@dataclass(frozen=True, eq=False)
class Numbers:
    """Those of a column's distinct values that are bare numbers, which `among` marks. `six` have six digits."""

    column: RawColumn
    among: Flags
    six: Flags

    @cached_property
    def _values(self) -> Ints:
        return self.column.each(bare_number, np.int64, self.among)

    @cached_property
    def _has_six_digits(self) -> bool:
        """Then 10150 is 1 January 1950 without its nought."""
        return self._rows(self.six[self.among]) > _SHARE_OF_SLIPS * self.rows

    @property
    def rows(self) -> int:
        return int(self.column.counts[self.among].sum())

    def _rows(self, values: Flags) -> int:
        return int(self.column.counts[self.among][values].sum())

    def days(self, way: str) -> tuple[Ints, Ints]:
        """Day first and month first, in this century."""
        first, second, third = self._values // 10_000, self._values // 100 % 100, self._values % 100
        if way == YEAR_FIRST:
            return (days_of(2000 + first, second, third),) * 2
        # 031950 is a month and a year, if every one is like it.
        is_month_alone = len(second) > 2 and np.isin(second, (19, 20)).all()
        return days_of(2000 + third, second, first), days_of(2000 + third, first * (not is_month_alone), second)

    def rows_read(self, way: str) -> int:
        if way == SERIAL:
            return 0 if self._has_six_digits else self.rows
        return max(self._rows(days != NO_DAY) for days in self.days(way))

    def fits(self, way: str) -> bool:
        return self.rows_read(way) >= max(1, int(_LEAST_SHARE_READ * self.rows))

    @property
    def are_strays(self) -> bool:
        return bool(self.rows <= _SHARE_OF_SLIPS * self.column.filled.sum())

    @property
    def could_have_lost_noughts(self) -> bool:
        """As when all are on the 1st. Serial numbers from a few years, such as 40101 to 41231, look so by chance."""
        is_one_run = len(leading := np.unique(self._values // 10_000)) == 1 and leading[0] != 1
        ways = zip(self.days(YEAR_LAST), _TOO_MANY_FOR_CHANCE, strict=True)
        return not is_one_run and any(len(days) >= enough and (days != NO_DAY).all() for days, enough in ways)

    def question(self, problem: str) -> DateError:
        example = self.column.texts[self.among.argmax()]
        return DateError(self.column.heading, f'has numbers such as "{example}", which {problem}')


def ways_of_numbers(columns: Mapping[str, Numbers], chosen: str | None) -> dict[str, str | None]:
    """How to read each column, or None if its numbers are no dates. One file packs all its dates in one way."""
    if chosen:
        for numbers in columns.values():
            if 2 * numbers.rows_read(chosen) < numbers.rows > 2:
                remedy = "Change or remove number_dates under [scheme.reading] in the job file."
                raise numbers.question(f"aren't {_SPELT[chosen]}. {remedy}")
        return dict.fromkeys(columns, chosen)
    packed = [numbers for numbers in columns.values() if not numbers.fits(SERIAL)]
    if readable := [each for each in packed if not each.are_strays and (each.fits(YEAR_LAST) or each.fits(YEAR_FIRST))]:
        way = _place_of_year(readable)
        return {key: way if each.fits(way) else None if each in packed else SERIAL for key, each in columns.items()}
    doubtful = [each for each in columns.values() if each not in packed and each.could_have_lost_noughts]
    if doubtful and all(each.fits(YEAR_LAST) for each in columns.values()):
        raise _either(doubtful[0], YEAR_LAST, SERIAL)
    return {key: None if each in packed else SERIAL for key, each in columns.items()}


def _place_of_year(columns: list[Numbers]) -> str:
    """Dates of birth usually show it, since no month has a 45th day. Recent dates can be read either way."""
    last, first = (sum(numbers.rows_read(way) for numbers in columns) for way in (YEAR_LAST, YEAR_FIRST))
    if abs(last - first) <= max(_SHARE_OF_SLIPS * max(last, first), min(last, first) > 0):
        raise _either(columns[0], YEAR_LAST, YEAR_FIRST)
    return YEAR_LAST if last > first else YEAR_FIRST


def _either(numbers: Numbers, one: str, other: str) -> DateError:
    keys = f'number_dates = "{one}" or "{other}" under [scheme.reading] in the job file'
    return numbers.question(f"could be {_SPELT[one]} or {_SPELT[other]}. Say which, with {keys}.")
