"""Reads columns of dates. Day or month first is decided once for a column, from all its values."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from calc.arrays import Dates, Flags, Ints
from calc.progress import checkpoint
from models.files.members.column import Parsed, RawColumn, parsed, private_note
from models.files.members.date_spellings import (
    BARE_NUMBERS,
    NO_DAY,
    NO_ZONE,
    DateError,
    Spelling,
    is_stand_in,
    read_date,
    time_of_day,
    why_not_a_date,
)
from models.files.members.midnights import uk_midnights
from models.files.members.number_dates import SERIAL, Numbers, ways_of_numbers
from models.files.members.regular_dates import ORDINAL_OF_1970, read_regular_dates
from models.files.sheets import Cell
from models.result import Note

# Up to this share of dates written the other way round are taken for slips, and rejected one by one.
_SHARE_OF_SLIPS = 0.05
_TOO_MANY_FOR_CHANCE = 8


def parse_dates(
    columns: Mapping[str, RawColumn], origin: date, order: str | None = None, number_dates: str | None = None
) -> dict[str, Parsed]:
    """A column that doesn't settle its own order follows the others, or else is read day first."""
    readings = {field: _Readings(column, origin, order) for field, column in columns.items()}
    numbers = {field: each.numbers for field, each in readings.items() if each.numbers.rows}
    for field, way in ways_of_numbers(numbers, number_dates).items():
        readings[field].read_numbers(way)
    for reading in readings.values():
        reading.settle()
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
        self.irregular = ~regular
        self.numbers = Numbers(column, np.isin(self.spelling, BARE_NUMBERS), self.spelling == Spelling.PACKED)
        self.is_packed = False

    def read_numbers(self, way: str | None) -> None:
        among = self.numbers.among
        if way is None or way == SERIAL:
            unread = among if way is None else self.numbers.six
            self.day_first[unread] = self.month_first[unread] = NO_DAY
        else:
            self.day_first[among], self.month_first[among] = self.numbers.days(way)
            self.spelling[among], self.is_packed = Spelling.SHORT_YEAR, True

    def settle(self) -> None:
        self.only_day_first = (self.day_first != NO_DAY) & (self.month_first == NO_DAY)
        self.only_month_first = (self.day_first == NO_DAY) & (self.month_first != NO_DAY)
        self.either_way = (self.day_first != self.month_first) & ~self.only_day_first & ~self.only_month_first
        self.is_month_first = self._settle_order()
        self._check_not_half_converted()
        self._check_year_is_last()

    def parse(self, *, month_first_elsewhere: bool) -> Parsed:
        month_first = month_first_elsewhere if self.is_month_first is None else self.is_month_first
        days, on_times = self._in_uk_time(self.month_first if month_first else self.day_first)

        def why(cell: Cell) -> str:
            day_first, other_way, spelling = read_date(cell, self.origin)
            if day_first != other_way and spelling != Spelling.PACKED:
                return "has its day and month the other way round from the rest of its column"
            return why_not_a_date(cell)

        notes = [*self._notes(days, month_first), *on_times]
        result = parsed(self.column, _as_dates(days), days == NO_DAY, why, notes, is_stand_in)
        short = (self.spelling == Spelling.SHORT_YEAR) & (days != NO_DAY)
        has_order = (self.day_first != self.month_first).any()
        words = ["Dates", *[f"{'month' if month_first else 'day'} first"] * bool(has_order)]
        words += ["two-digit years"] * bool(short.any())
        return replace(result, reading=", ".join(words), short_year=short[self.column.codes])

    def _in_uk_time(self, days: Ints) -> tuple[Ints, list[Note]]:
        timed = self.irregular & (days != NO_DAY)
        # A time has a colon, or is the fraction of a serial number.
        timed[timed] = [":" in text or text[5:6] in (".", ",") for text in self.column.texts[timed].tolist()]
        seconds, offsets = np.zeros_like(days), np.full_like(days, NO_ZONE)
        seconds[timed], offsets[timed] = self.column.each(time_of_day, np.dtype((np.int64, 2)), timed).T
        if not seconds.any():
            return days, []
        moves, unexplained = uk_midnights(days, seconds, offsets, self.spelling == Spelling.SHORT_YEAR)
        days, moved, heading, notes = days + moves, moves != 0, self.column.heading, []
        if moved.any():
            text = (
                f'"{heading}" has UK midnights written in UTC or another time zone. They were read in UK time, which'
                f" moved {self._rows(moved):,} of its dates by a day: {self._as_read(days, moved)}."
            )
            notes.append(private_note(text, warning=bool((offsets[moved] == NO_ZONE).any())))
        if unexplained.any():
            text = (
                f'"{heading}" has times such as {self._example(unexplained)}, which may be midnights in another time'
                " zone, but don't follow the UK's clocks. They were read as written. They may be a day early."
            )
            notes.append(private_note(text, warning=True))
        return days, notes

    def _check_year_is_last(self) -> None:
        """Read day first, 50-01-31 is no date, but 25-01-31 would quietly be the wrong one."""
        short = (self.spelling == Spelling.SHORT_YEAR) & ~self.numbers.among
        impossible = short & (self.day_first == NO_DAY) & (self.month_first == NO_DAY)
        impossible[impossible] = ~self.column.each(is_stand_in, bool, impossible)
        if impossible.sum() > max(2, 0.2 * short.sum()):
            problem = f"may have two-digit years first, as in {self._example(impossible)}. Write them with four digits."
            raise DateError(self.column.heading, problem)

    def _rows(self, values: Flags) -> int:
        return int(self.column.counts[values].sum())

    def _example(self, values: Flags) -> str:
        return f'"{self.column.texts[values.argmax()]}"'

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
        if self.is_packed and (packed := self.numbers.among & (days != NO_DAY)).any():
            text = f'Numbers in "{heading}" were read as dates with no separators: {self._as_read(days, packed)}.'
            notes.append(private_note(text))
        return notes

    def _as_read(self, days: Ints, values: Flags) -> str:
        day = date.fromordinal(days[values.argmax()])
        # The century of a two-digit year is settled later.
        year = f"'{day:%y}" if self.spelling[values.argmax()] == Spelling.SHORT_YEAR else day.year
        return f"{self._example(values)} is {day.day} {day:%B} {year}"


def _as_dates(days: Ints) -> Dates:
    dates = (days - ORDINAL_OF_1970).astype("datetime64[D]")
    dates[days == NO_DAY] = np.datetime64("NaT", "D")
    return dates
