"""Gives two-digit years the century that makes each record possible, and blanks the dates that stand for none."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from calc.arrays import Dates, Flags, Floats, Ints
from models.files.members.column import Parsed, RawColumn, quoted, rows_named
from models.files.members.log import Log

_EVENTS = ("start_date", "date_of_death", "exit_date", "ceased_date", "date_joined", "date_left_service")
_ENDS = ("date_of_death", "exit_date", "ceased_date")
_YEARS_AHEAD, _OLDEST, _YOUNGEST_WORKER = 15, 112, 15
_NONE = np.datetime64("NaT", "D")
# What systems count their days from, or take as the last. Some could be real in a historical cohort.
_EARLY = np.array(
    ["1753-01-01", "1800-01-01", "1858-11-17", "1899-12-30", "1899-12-31", "1900-01-01", "1901-01-01", "1904-01-01"],
    dtype="datetime64[D]",
)
_LATE = np.array(["2079-06-06", "2099-01-01", "2099-12-31", "2100-01-01", "2100-12-31", "2199-12-31"], "datetime64[D]")
_SHORT = np.array(["2099-12-31", "2000-01-01"], dtype="datetime64[D]")


def years_between(earlier: Dates, later: Dates | np.datetime64) -> Floats:
    return (later - earlier) / np.timedelta64(1, "D") / 365.25


def without_stand_ins(
    dates: Mapping[str, Parsed], columns: Mapping[str, RawColumn], on: date, log: Log
) -> dict[str, Parsed]:
    born, result = dates["date_of_birth"], {}
    for field, column in dates.items():
        early, short = _among(column.values, _EARLY) & ~column.short_year, column.short_year
        if not early.any():
            none = early
        elif field == "date_of_birth":
            none = early & (years_between(column.values, _last_seen(dates, on)) > 120)
            for day in np.unique(column.values[none]):
                # In an old cohort, others were born about then.
                if (np.abs(years_between(column.values[~early], day)) < 2).sum() > 2:
                    none &= column.values != day
        elif field == "spouse_date_of_birth":
            none = early & ~(years_between(column.values, born.values) < 30)
        else:
            none = early & (born.short_year | ~(column.values > born.values))
        none |= _among(column.values, _LATE) & ~short
        for day in _SHORT if field in _ENDS and short.any() else ():
            heap = short & (column.values == day)
            none |= heap & (heap.sum() > max(4, 0.3 * (~column.blank).sum()))
        if none.any():
            texts = quoted(sorted(set(columns[field].text[none].tolist())))
            log.say(f'In "{columns[field].heading}", {texts} stands for no date, and was read as a blank.')
            column = replace(column, values=np.where(none, _NONE, column.values), blank=column.blank | none)
            column = replace(column, short_year=short & ~none)
        result[field] = column
    return result


def with_centuries(
    dates: Mapping[str, Parsed], on: date, unpaid: Flags, dependant: Flags
) -> tuple[dict[str, Parsed], Flags]:
    """The dates, and the rows whose birth could as well be a century later."""
    result, today = dict(dates), np.datetime64(on)
    if not any(column.short_year.any() for column in dates.values()):
        return result, np.zeros(len(unpaid), dtype=bool)

    def settle(field: str, values: Dates) -> None:
        result[field] = replace(dates[field], values=np.where(dates[field].short_year, values, dates[field].values))

    for field in _EVENTS:
        if field in dates:
            settle(field, _latest(dates[field].values, today + np.timedelta64(365 * _YEARS_AHEAD, "D")))
    started = result["start_date"].values if "start_date" in result else np.full(len(unpaid), _NONE)
    last = first = _last_seen(result, on)
    for field in set(_EVENTS) & set(result):
        first = np.fmin(first, np.where(unpaid, _NONE, started) if field == "start_date" else result[field].values)
    young = _latest(dates["date_of_birth"].values, today)
    old = _moved(young, np.full(len(young), -1))
    could_be_young = years_between(young, first) >= np.where(unpaid, _YOUNGEST_WORKER, 0)
    could_be_old = years_between(old, last) <= np.where(could_be_young, _OLDEST, 125)
    # A pension that starts for someone over 100 who is still alive is likelier a child's.
    is_child = dependant & (years_between(old, started) > 100) & (last >= today)
    settle("date_of_birth", np.where(could_be_old & ~(could_be_young & (unpaid | is_child)), old, young))
    born = result["date_of_birth"].values
    if "start_date" in result:
        settle("start_date", _moved(started, (unpaid & (years_between(born, started) < _YOUNGEST_WORKER)).astype(int)))
    if "spouse_date_of_birth" in result:
        limit = np.fmin(born + np.timedelta64(365 * 55, "D"), today)
        settle("spouse_date_of_birth", _latest(dates["spouse_date_of_birth"].values, limit))
    return result, dates["date_of_birth"].short_year & could_be_young & could_be_old & dependant


def report_centuries(dates: Mapping[str, Parsed], columns: Mapping[str, RawColumn], either: Ints, log: Log) -> None:
    for field, column in dates.items():
        if column.short_year.any():
            years = column.values[column.short_year].astype("datetime64[Y]")
            heading = columns[field].heading
            text = (
                f'"{heading}" has two-digit years. Each was given the century that makes its record possible, '
                f"from {years.min()} to {years.max()}."
            )
            if field == "date_of_birth":
                doubt = f" On {rows_named(either)} it could be a child or someone very old." if len(either) else ""
                log.doubt(heading, field, text + doubt)
            else:
                log.say(text)


def _among(days: Dates, few: Dates) -> Flags:
    """As `np.isin`, which would compare every day with each of the few."""
    found = (days >= few.min()) & (days <= few.max())
    found[found.copy()] = np.isin(days[found], few)
    return found


def _last_seen(dates: Mapping[str, Parsed], on: date) -> Dates:
    last = np.full(len(dates["date_of_birth"].values), np.datetime64(on))
    for field in set(_ENDS) & set(dates):
        last = np.fmin(last, np.where(np.isin(dates[field].values, _EARLY), _NONE, dates[field].values))
    return last


def _latest(days: Dates, limit: Dates | np.datetime64) -> Dates:
    """In the last century that doesn't put them after `limit`."""
    near = _moved(days, np.nan_to_num(np.round(years_between(days, limit) / 100)).astype(int))
    return _moved(near, -(near > limit).astype(int))


def _moved(days: Dates, centuries: Ints) -> Dates:
    months = days.astype("datetime64[M]")
    moved = months + (1200 * centuries).astype("timedelta64[M]")
    return moved.astype("datetime64[D]") + (days - months.astype("datetime64[D]"))
