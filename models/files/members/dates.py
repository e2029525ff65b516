"""Reads columns of dates. Day or month first is decided once for a column, from all its values."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from calc.arrays import Dates, Flags, Ints
from calc.progress import checkpoint
from models.errors import InputError
from models.files.members.column import Parsed, RawColumn, parsed, private_note
from models.files.members.date_spellings import NO_DAY, Spelling, is_stand_in, read_date, why_not_a_date
from models.files.members.regular_dates import ORDINAL_OF_1970, read_regular_dates
from models.files.sheets import Cell
from models.result import Note

# Up to this share of dates written the other way round are taken for slips, and rejected one by one.
_SHARE_OF_SLIPS = 0.05
_TOO_MANY_FOR_CHANCE = 8


class DateError(InputError):
    """A column whose dates can't safely be read at all."""

    def __init__(self, heading: str, problem: str) -> None:
        super().__init__(f'"{heading}" {problem}')
        self.heading = heading


def parse_dates(columns: Mapping[str, RawColumn], origin: date, order: str | None = None) -> dict[str, Parsed]:
    """A column that doesn't settle its own order follows the others, or else is read day first."""
    readings = {field: _Readings(column, origin, order) for field, column in columns.items()}
    orders = {reading.is_month_first for reading in readings.values()} - {None}
    return {field: reading.parse(month_first_elsewhere=orders == {True}) for field, reading in readings.items()}


class _Readings:
    """A column's distinct values, each read both ways."""

    def __init__(self, column: RawColumn, origin: date, order: str | None) -> None:
        checkpoint()
        self.column, self.origin, self.order = column, origin, order
        regular, both = read_regular_dates(column.texts)
        both[~regular] = column.each(partial(read_date, origin=origin), np.dtype((np.int64, 3)), ~regular)
        both[column.each(lambda cell: isinstance(cell, date), bool), 2] = Spelling.DATE_CELL
        self.day_first, self.month_first, self.spelling = both.T
        self._refuse_serials_among_packed_dates()
        self.only_day_first = (self.day_first != NO_DAY) & (self.month_first == NO_DAY)
        self.only_month_first = (self.day_first == NO_DAY) & (self.month_first != NO_DAY)
        self.either_way = (self.day_first != self.month_first) & ~self.only_day_first & ~self.only_month_first
        self.is_month_first = self._settle_order()
        self._check_not_half_converted()
        self._check_year_is_last()

    def parse(self, *, month_first_elsewhere: bool) -> Parsed:
        month_first = month_first_elsewhere if self.is_month_first is None else self.is_month_first
        days = self.month_first if month_first else self.day_first

        def why(cell: Cell) -> str:
            day_first, other_way, _ = read_date(cell, self.origin)
            if day_first != other_way:
                return "has its day and month the other way round from the rest of its column"
            return why_not_a_date(cell)

        result = parsed(self.column, _as_dates(days), days == NO_DAY, why, self._notes(days, month_first), is_stand_in)
        short = (self.spelling == Spelling.SHORT_YEAR) & (days != NO_DAY)
        has_order = (self.day_first != self.month_first).any()
        words = ["Dates", *[f"{'month' if month_first else 'day'} first"] * bool(has_order)]
        words += ["two-digit years"] * bool(short.any())
        return replace(result, reading=", ".join(words), short_year=short[self.column.codes])

    def _check_year_is_last(self) -> None:
        """Read day first, 50-01-31 is no date, but 25-01-31 would quietly be the wrong one."""
        short = self.spelling == Spelling.SHORT_YEAR
        impossible = short & (self.day_first == NO_DAY) & (self.month_first == NO_DAY)
        impossible[impossible] = ~self.column.each(is_stand_in, bool, impossible)
        if impossible.sum() > max(2, 0.2 * short.sum()):
            problem = f"may have two-digit years first, as in {self._example(impossible)}. Write them with four digits."
            raise DateError(self.column.heading, problem)

    def _rows(self, values: Flags) -> int:
        return int(self.column.counts[values].sum())

    def _example(self, values: Flags) -> str:
        return f'"{self.column.texts[values.argmax()]}"'

    def _refuse_serials_among_packed_dates(self) -> None:
        """Among dates like 310150, 10150 is 1 January 1950 without its nought, and no serial number."""
        serial = self.spelling == Spelling.SERIAL
        if serial.any():
            packed = np.fromiter((len(text) == 6 and text.isdigit() for text in self.column.texts), dtype=bool)
            if self._rows(packed) > _SHARE_OF_SLIPS * self._rows(serial):
                self.day_first[serial] = self.month_first[serial] = NO_DAY

    def _settle_order(self) -> bool | None:
        for_day, for_month = self._rows(self.only_day_first), self._rows(self.only_month_first)
        if self.order:
            month_first = self.order == "month-first"
            agree, against = (for_month, self.only_day_first) if month_first else (for_day, self.only_month_first)
            if self._rows(against) > max(agree, 2):
                problem = f"is not written {self.order}: it has {self._example(against)}."
                raise DateError(self.column.heading, f"{problem} Change or remove date_order under [scheme.reading].")
            return month_first
        if min(for_day, for_month) > _SHARE_OF_SLIPS * (for_day + for_month):
            raise DateError(
                self.column.heading,
                f"has dates with the day first, such as {self._example(self.only_day_first)}, and with the month "
                f"first, such as {self._example(self.only_month_first)}. Write them all one way, or reject one kind "
                'with date_order = "day-first" or "month-first" under [scheme.reading] in the job file.',
            )
        return for_month > for_day if for_day or for_month else None

    def _check_not_half_converted(self) -> None:
        """Excel, expecting the other order, swaps day and month wherever it can, and leaves the rest as text."""
        is_cell = (self.spelling == Spelling.DATE_CELL) & (self.day_first != NO_DAY)
        has_text = (self.only_day_first | self.only_month_first).any()
        if not has_text or self.either_way.any() or is_cell.sum() < _TOO_MANY_FOR_CHANCE:
            return
        days = _as_dates(self.day_first[is_cell])
        day_of_month = (days - days.astype("datetime64[M]")).astype(int) + 1
        if 1 < day_of_month.max() <= 12 or (self.is_month_first and day_of_month.max() == 1):
            raise DateError(
                self.column.heading,
                "mixes text, such as "
                f"{self._example(self.only_day_first | self.only_month_first)}, with date cells that never pass the "
                "12th of a month. Excel has probably swapped their days and months. Use the file as it was before "
                "Excel opened it.",
            )

    def _notes(self, days: Ints, month_first: bool) -> list[Note]:
        heading, notes = self.column.heading, []
        if self.is_month_first is None and self.either_way.any():
            text = (
                f'Nothing in "{heading}" settles whether the day or the month comes first. It was read '
                f"{'month first, like the other dates' if month_first else 'day first'}: "
                f"{self._as_read(days, self.either_way)}."
            )
            notes.append(private_note(text, warning=True))
        elif self.is_month_first and not self.order:
            text = f'"{heading}" was read month first: {self._as_read(days, self.only_month_first)}.'
            notes.append(private_note(text, warning=True))
        if (serial := (self.spelling == Spelling.SERIAL) & (days != NO_DAY)).any():
            text = f'Numbers in "{heading}" were read as Excel\'s serial dates: {self._as_read(days, serial)}.'
            notes.append(private_note(text))
        return notes

    def _as_read(self, days: Ints, values: Flags) -> str:
        day = date.fromordinal(days[values.argmax()])
        return f"{self._example(values)} is {day.day} {day:%B %Y}"


def _as_dates(days: Ints) -> Dates:
    dates = (days - ORDINAL_OF_1970).astype("datetime64[D]")
    dates[days == NO_DAY] = np.datetime64("NaT", "D")
    return dates
