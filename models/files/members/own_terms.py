"""A member's own retirement date and spouse's pension. One that can't be used leaves the member on the basis's."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from calc.arrays import Flags
from models.files.members.centuries import years_between
from models.files.members.column import Parsed, RawColumn, rows_named
from models.files.members.log import Log
from models.files.members.stack import Stack
from models.files.members.vocabulary import says
from models.formats import counted

_YOUNGEST, _OLDEST = 16, 100
_CENTURY = np.timedelta64(1200, "M")


def with_retirement_century(dates: Mapping[str, Parsed]) -> dict[str, Parsed]:
    """A two-digit year has been read as this century's."""
    if (due := dates.get("retirement_date")) is None:
        return dict(dates)
    months = due.values.astype("datetime64[M]")
    earlier = (months - _CENTURY).astype("datetime64[D]") + (due.values - months.astype("datetime64[D]"))
    too_late = due.short_year & (years_between(dates["date_of_birth"].values, due.values) > 120)
    return {**dates, "retirement_date": replace(due, values=np.where(too_late, earlier, due.values))}


def settle_own_terms(stack: Stack, fields: dict[str, Parsed], unpaid: Flags, on: date, log: Log) -> None:
    if "retirement_date" not in fields and "start_date" in stack.fields:
        _take_planned_starts(stack.fields["start_date"], fields, unpaid, on, log)
    elif due := fields.get("retirement_date"):
        ages = years_between(fields["date_of_birth"].values, due.values)
        _blank(stack, fields, "retirement_date", (ages < _YOUNGEST) | (ages > _OLDEST), unpaid, log)
    if amounts := fields.get("spouse_pension"):
        _blank(stack, fields, "spouse_pension", amounts.values < 0, np.ones(len(unpaid), dtype=bool), log)
    if paid := fields.get("spouse_pension_in_payment"):
        for rows, problem in (fault for fault in paid.faults if fault[0].any()):
            heading = stack.fields["spouse_pension_in_payment"].heading
            log.say(f'"{heading}" {problem} on {rows_named(stack.rows[rows])}, so no spouse is valued.', warning=True)


def lump_sums(column: RawColumn, sums: Parsed, unpaid: Flags, log: Log) -> Parsed:
    """One that can't be used rejects its row only if it is still to be paid."""
    heading, due = column.heading, int((unpaid & (sums.values > 0)).sum())
    text = f'"{heading}" was read as cash due at retirement on top of the pension, for {counted(due, "member")}.'
    if due and heading != "lump_sum" and not says(heading, "separate|automatic|additional|80"):
        remedy = 'Cash from commuting the pension is to be left out. In the job file, that is lump_sum = ""'
        log.doubt(heading, "lump_sum", f"{text} {remedy} under [scheme.columns].")
    elif due:
        log.say(text)
    if taken := int((~unpaid & (sums.values > 0)).sum()):
        log.say(f'"{heading}" is filled for {counted(taken, "other member")}. Cash already taken is not valued.')
    values = np.where(~unpaid & (sums.values < 0), np.nan, sums.values)
    return replace(sums, values=values, faults=tuple((rows & unpaid, why) for rows, why in sums.faults))


def _blank(stack: Stack, fields: dict[str, Parsed], key: str, impossible: Flags, matters: Flags, log: Log) -> None:
    column, heading = fields[key], stack.fields[key].heading
    wrong = np.any([impossible, *(rows for rows, _ in column.faults)], axis=0)
    values = column.values.copy()
    values[wrong] = None
    fields[key] = replace(column, values=values, blank=column.blank | wrong, faults=())
    if (rows := wrong & matters).any():
        text = f'"{heading}" can\'t be used on {rows_named(stack.rows[rows])}, so the basis applies there. Correct it.'
        log.doubt(heading, key, text)


def _take_planned_starts(column: RawColumn, fields: dict[str, Parsed], unpaid: Flags, on: date, log: Log) -> None:
    """Under "Retirement date", a deferred member has the date on which the pension is due."""
    starts = fields["start_date"].values
    rows = unpaid & (starts > np.datetime64(on))
    if not rows.any():
        return
    ages = years_between(fields["date_of_birth"].values, starts)
    rows &= (ages > _YOUNGEST) & (ages < _OLDEST)
    if "retirement_age" in fields and not (rows & ~(np.abs(ages - fields["retirement_age"].values) < 0.1)).any():
        return
    members = f"{counted(int(rows.sum()), 'member')} not yet retired"
    if column.heading == "start_date" and rows.any():
        text = f"start_date is in the future for {members}, but is not used for them."
        log.doubt(column.heading, "retirement_date", f"{text} If pensions are due then, give it as retirement_date.")
    elif rows.any():
        fields["retirement_date"] = Parsed(np.where(rows, starts, np.datetime64("NaT", "D")), ~rows)
        log.say(f'For {members}, "{column.heading}" was read as the date on which the pension is due.')
