"""The scheme's members, as read from a file and checked."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from types import EllipsisType

import numpy as np
import pandas as pd

from calc.arrays import Dates, Flags, Floats, Ints
from calc.caching import Remembers, cached, read_only
from calc.dates import exact_age, whole_days
from models import formats
from models.result import Column, Note

SEXES = ("M", "F")
STATUSES = ("active", "deferred", "pensioner", "dependant")
ACTIVE, DEFERRED, PENSIONER, DEPENDANT = range(4)

FIELDS = {
    column.key: column
    for column in (
        Column("id", "Id"),
        Column("sex", "Sex"),
        Column("date_of_birth", "Date of birth", formats.DATE),
        Column("status", "Status"),
        Column("pension", "Pension", formats.PENCE, "a year"),
        Column("start_date", "Start date", formats.DATE),
        Column("date_of_death", "Date of death", formats.DATE),
        Column("exit_date", "Exit date", formats.DATE),
        Column("postcode", "Postcode"),
        Column("deprivation_decile", "Deprivation decile", formats.WHOLE),
        Column("retirement_age", "Retirement age", formats.ONE_PLACE),
        Column("retirement_date", "Normal retirement date", formats.DATE),
        Column("spouse_fraction", "Spouse's fraction", formats.PERCENT),
        Column("spouse_pension", "Spouse's pension", formats.PENCE, "a year"),
        Column("lump_sum", "Separate lump sum", formats.PENCE),
        Column("spouse_date_of_birth", "Spouse's date of birth", formats.DATE),
        Column("salary", "Salary", formats.POUNDS, "a year"),
        Column("date_joined", "Date joined", formats.DATE),
        Column("date_left_service", "Date left service", formats.DATE),
        Column("deferred_amounts", "Deferred amounts"),
    )
}
AT_LEAVING = "at-leaving"
YOUNGEST_LEAVER = 16
DEFERRED_AMOUNTS = {"current": "Current", AT_LEAVING: "At leaving"}
REJECT_COLUMNS = ("row", "id", "field", "value", "reason")
FROM_SHEET = "from_sheet"
# After the heading of a further column of amounts, it heads a column of what makes each of them pounds a year.
TIMES_A_YEAR_ENDING = " (times a year)"


@dataclass(frozen=True)
class Source:
    """The file that the members came from, and the SHA-256 of its bytes then."""

    path: Path
    fingerprint: str


@dataclass(frozen=True)
class ColumnUse:
    """What became of one of a file's columns. `name` is its name in the members' frame, if it is there.

    `use` says what the reader used it for, or is blank. `caution` says why it may matter, should the job not use it
    either, and `pension` is roughly the yearly pension that would then be in doubt.
    """

    heading: str
    name: str = ""
    use: str = ""
    caution: str = ""
    pension: float | None = None


@dataclass(frozen=True, eq=False)
class Members(Remembers):
    """`frame` has a row for each member in use, indexed by spreadsheet row, and is never changed.

    It always has `id` (text), `sex` and `status` (categories in the order above), `date_of_birth` and `pension`.
    Other FIELDS are there when the file had them: dates as `datetime64[s]`, numbers as floats, blanks as NaT or NaN.
    Any further column is text under its own heading. `rejects` has one row, of REJECT_COLUMNS, for each row left out.
    From several sheets, rows may repeat: the frame then has a text column FROM_SHEET, and the rejects have `sheet`.
    `rejected_cells` has the rejects as text, in their order and the frame's columns, indexed by spreadsheet row: a cell
    that could be read is in our own form (ISO dates, pounds a year, our codes), and any other is as it was typed.
    `account` has every column of the file, and `extract_date` is the date that the file gives for itself.
    Members are equal only to themselves, which makes them a cheap cache key.
    """

    frame: pd.DataFrame
    rejects: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=REJECT_COLUMNS))
    notes: tuple[Note, ...] = ()
    source: Source | None = None
    rejected_cells: pd.DataFrame = field(default_factory=pd.DataFrame)
    account: tuple[ColumnUse, ...] = ()
    extract_date: date | None = None

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def columns(self) -> tuple[Column, ...]:
        return tuple(FIELDS[name] if self.has(name) else Column(name, name) for name in self.frame.columns)

    def has(self, name: str) -> bool:
        """A project saved before a field was known holds a column of that name as text, and unused."""
        if name not in FIELDS or name not in self.frame:
            return False
        return FIELDS[name].format is formats.TEXT or self.frame[name].dtype != "str"

    @cached_property
    def sex(self) -> Ints:
        return read_only(self.frame["sex"].cat.codes.to_numpy().astype(np.int64))

    @cached_property
    def status(self) -> Ints:
        return read_only(self.frame["status"].cat.codes.to_numpy().astype(np.int64))

    @cached_property
    def has_pensions(self) -> bool:
        """A member file with none is read as £1 each."""
        return bool((self.numbers("pension") != 1).any())

    def dates(self, name: str, among: Ints | Flags | EllipsisType = ...) -> Dates:
        if not self.has(name):
            return np.full(len(self), np.datetime64("NaT", "D"))[among]
        return whole_days(self.frame[name].to_numpy()[among])

    def numbers(self, name: str) -> Floats:
        return self.frame[name].to_numpy(dtype=float) if self.has(name) else np.broadcast_to(np.nan, len(self))

    def ages_at(self, name: str) -> Floats:
        """The exact age on the date in that field, and NaN where it is blank."""
        ages = np.full(len(self), np.nan)
        if self.has(name):
            known = ~np.isnat(days := self.dates(name))
            ages[known] = exact_age(self.dates("date_of_birth")[known], days[known])
        return ages

    def retirement_ages(self, usual: float = np.nan) -> Floats:
        """The exact age at the member's retirement date, or else their own retirement age, or else `usual`."""
        return np.where(np.isnan(own := self._own_retirement_ages), usual, own)

    @cached_property
    def _own_retirement_ages(self) -> Floats:
        if not self.has("retirement_date") and not self.has("retirement_age"):
            return np.broadcast_to(np.nan, len(self))
        dated = self.ages_at("retirement_date")
        return np.where(np.isnan(dated), self.numbers("retirement_age"), dated)

    @cached_property
    def at_leaving(self) -> Flags:
        """The deferred members whose pensions, tranches, spouses' pensions and lump sums are as they were then."""
        if not self.has("deferred_amounts"):
            return read_only(np.zeros(len(self), dtype=bool))
        return read_only((self.frame["deferred_amounts"] == AT_LEAVING).to_numpy() & (self.status == DEFERRED))

    def in_scheme(self, on: date) -> Flags:
        """Born, with no death or exit by the end of that day. A dependant's pension must also have started."""
        return _in_scheme(self, on).copy()

    def retired_since(self, on: date) -> Flags:
        """Pensioners whose pensions began after that day."""
        return _retired_since(self, on).copy()

    def as_at(self, on: date) -> "Members":
        """The same rows as they stood that day: those who have retired since are deferred, with no start date."""
        return _as_at(self, on)


@cached(2)
def _in_scheme(members: Members, on: date) -> Flags:
    day = np.datetime64(on)
    gone = (members.dates("date_of_death") <= day) | (members.dates("exit_date") <= day)
    not_started = (members.status >= PENSIONER) & (members.dates("start_date") > day) & ~_retired_since(members, on)
    to_come = (members.dates("date_of_birth") > day) | not_started
    return ~gone & ~to_come


@cached(2)
def _retired_since(members: Members, on: date) -> Flags:
    # A file with no pensions is a study of lives, in which a start is an entry and not a retirement.
    return (members.status == PENSIONER) & (members.dates("start_date") > np.datetime64(on)) & members.has_pensions


@cached(2)
def _as_at(members: Members, on: date) -> Members:
    since, frame = members.retired_since(on), members.frame
    if not since.any():
        return members
    stood = {"status": frame["status"].mask(since, STATUSES[DEFERRED]), "start_date": frame["start_date"].mask(since)}
    if members.has("deferred_amounts"):  # their pensions are as they started
        stood["deferred_amounts"] = frame["deferred_amounts"].mask(since, "")
    return replace(members, frame=frame.assign(**stood))
