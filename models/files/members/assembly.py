"""Puts the steps together."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import chain
from pathlib import Path
from types import MappingProxyType

import pandas as pd

from calc.progress import checkpoint
from models.errors import InputError, at, suggest
from models.files.members.account import account_of
from models.files.members.blocks import tables_in
from models.files.members.checks import to_be_revalued
from models.files.members.column import RawColumn
from models.files.members.continued_rows import fill_dittos
from models.files.members.control_totals import check_control_totals
from models.files.members.footing import ARE_CURRENT
from models.files.members.framing import members_of
from models.files.members.further_sheets import ask_about_further_sheets
from models.files.members.headings import SUMMABLE, check_choices, headings_in, letters_called, match_headings
from models.files.members.log import Log
from models.files.members.matching import Matching
from models.files.members.outside import about_sheet, extract_date, lines_of_file
from models.files.members.sheet_choice import Choice, account_for, choose_sheets
from models.files.members.stacking import Stack, stack
from models.files.members.survivors import with_survivors
from models.files.members.table import MemberTable
from models.files.members.values import Values, parse_stack
from models.files.members.vocabulary import field_named
from models.files.safe_read import read_file
from models.files.sheets import Sheet, sheets_from_bytes
from models.formats import long_date
from models.result import Note
from models.scheme.members import AT_LEAVING, FIELDS, FROM_SHEET, STATUSES, Members, Source
from models.scheme.sections.reading import NO_CHOICES, READER_FIELDS, Reading

NO_COLUMNS: Mapping[str, str] = MappingProxyType({})
_WITH_DEFAULTS = ("id", "status", "pension")


def read_members(
    path: Path,
    *,
    columns: Mapping[str, str] = NO_COLUMNS,
    reading: Reading = NO_CHOICES,
    valuation_date: date | None = None,
    prepare: Callable[[Sequence[Sheet]], Sequence[Sheet]] = tuple,
    named: Iterable[str] = (),
) -> Members:
    """`columns` gives any field's heading or letter, or "" for one that the file doesn't hold.

    `named` are the further columns that the job uses, which need no explaining.
    """
    data = read_file(path)
    with at(path):
        source = Source(path, hashlib.sha256(data).hexdigest())
        sheets = prepare(sheets_from_bytes(data))
        del data
        attempt = Attempt(columns, reading, valuation_date, named=frozenset(named), file_name=path.stem)
        return replace(attempt.read(sheets), source=source)


def members_from_sheets(
    sheets: Sequence[Sheet],
    *,
    columns: Mapping[str, str] = NO_COLUMNS,
    reading: Reading = NO_CHOICES,
    valuation_date: date | None = None,
) -> Members:
    return Attempt(columns, reading, valuation_date).read(sheets)


def members_from_text(text: pd.DataFrame, valuation_date: date | None = None) -> Members:
    """Parse and check rows like those of `Members.rejected_cells`. They keep their index, and all may be rejected."""
    columns = {name: RawColumn.of(name, text[name].fillna("").to_numpy(dtype=object)) for name in text.columns}
    fields = {name: column for name, column in columns.items() if name in FIELDS}
    rows = Stack(text.index.to_numpy(), fields, {name: each for name, each in columns.items() if name not in fields})
    log = Log()
    values = parse_stack(rows, Reading(date_order="day-first"), valuation_date, log, guessing=False)
    return members_of(rows, values, valuation_date, log)


@dataclass(eq=False)
class Attempt:
    """One reading of a file. It keeps what it had found out if it has to stop."""

    columns: Mapping[str, str]
    reading: Reading
    valuation_date: date | None
    log: Log = field(default_factory=Log)
    choices: list[Choice] = field(default_factory=list)
    matchings: list[Matching] = field(default_factory=list)
    named: frozenset[str] = frozenset()
    file_name: str = ""

    def read(self, sheets: Sequence[Sheet]) -> Members:
        log = self.log
        self._match(sheets)
        rows = self._with_blank_columns(stack(self.matchings, self.reading, log))
        self._say_columns()
        if not len(rows.rows):
            raise InputError("there are headings but no members under them. Check that this is the right file.")
        if "id" in rows.fields and not self.reading.sheets:
            ask_about_further_sheets(self.choices, rows.fields["id"], log)
        values = parse_stack(rows, self.reading, self.valuation_date, log)
        rows, values = with_survivors(rows, values, self.columns, self.reading, log)
        checkpoint()
        members = members_of(rows, values, self.valuation_date, log)
        _ask_for_dates_of_leaving(values, self.valuation_date, log)
        if len(self.matchings) > 1 and not self.reading.sheets:
            _check_sheets_differ(members.frame, "id" in rows.fields, log)
        if len(members) or len(members.rejects) > 2:
            log.stop_if_unsafe()
        if not len(members):
            first = members.rejects.iloc[0]
            value = f' ("{first["value"]}")' if first["value"] else ""
            text = f"no row can be used. Row {first['row']}{value}, for one, needs correcting. {first['reason']}"
            raise InputError(text)
        if self.reading.deferred_amounts == AT_LEAVING and not members.at_leaving.any():
            text = "Deferred amounts are said to be at leaving, but no member in use has any, so none is revalued."
            log.say(text, warning="status" not in rows.fields)
        check_control_totals(self.matchings, members, log)
        dated = extract_date([line for each in self.matchings for line in each.table.outside])
        if dated:
            log.say(f"The extract was taken to be at {long_date(dated[0])}, as {dated[1].quoted}.")
        notes = tuple(dict.fromkeys((*_defaults_taken(rows), *log.notes)))
        return replace(members, notes=notes, account=account_of(self.matchings, log), extract_date=dated and dated[0])

    def _match(self, sheets: Sequence[Sheet]) -> None:
        log = self.log
        self.choices = choose_sheets(sheets, self.columns, self.reading)
        account_for(self.choices, self.reading, log)
        check_choices(self.columns)
        used = [(each.sheet, each.header) for each in self.choices if each.header and not each.skipped]
        lines, names = lines_of_file(self.choices, self.file_name), [sheet.name for sheet, _ in used]
        tables = [
            replace(fill_dittos(table), outside=(*table.outside, *about_sheet(lines, sheet.name, names)))
            for sheet, header in used
            for table in tables_in(sheet, header, self.columns, log, one_of_several=len(used) > 1)
        ]
        self.matchings = [match_headings(table, self.columns, log, self.named, self.valuation_date) for table in tables]
        self._check_choices_fit(tables)
        if any(name not in each.letters for each in self.matchings for name in ("sex", "date_of_birth")):
            log.stop_if_unsafe()

    def _say_columns(self) -> None:
        read_as = dict.fromkeys(
            f'"{each.key(letter)}" as {READER_FIELDS[name].lower()}'
            for each in self.matchings
            for name, letter in each.letters.items()
            if field_named(each.key(letter)) != name
        )
        if read_as:
            self.log.say(f"Columns were read as follows: {', '.join(read_as)}.")

    def _check_choices_fit(self, tables: Sequence[MemberTable]) -> None:
        headings = [each for table in tables for each in table.header.headings if each]
        for name, given in self.columns.items():
            if not given or any(letters_called(table.columns, given) for table in tables):
                continue
            for heading in chain(*headings_in({}, given)) if name in SUMMABLE else [given]:
                if not any(letters_called(table.columns, heading) for table in tables):
                    text = f'[scheme.columns] gives "{heading}" for {name}, but no column has that heading.'
                    self.log.ask(None, name, f"{text} {suggest(heading, headings)}")
        words = [
            text for table in tables for each in table.columns.values() if len(each.texts) < 50 for text in each.texts
        ]
        known = [*headings, *(table.sheet.name for table in tables), *STATUSES]
        for name in self.reading.periods:
            if name.strip().casefold() not in map(str.casefold, (*known, *words)):
                text = f'periods under [scheme.reading] names "{name}", which is not in the file.'
                self.log.ask(None, "pension", f"{text} {suggest(name, known)}")

    def _with_blank_columns(self, rows: Stack) -> Stack:
        """A field said to be absent gets a blank column, so that the answer lasts when the members are written out."""
        absent = [name for name in FIELDS if self.columns.get(name) == "" and name not in _WITH_DEFAULTS]
        absent = [name for name in absent if name != "deferred_amounts" or name not in rows.fields]
        blanks = {name: RawColumn.constant(name, "", len(rows.rows)) for name in absent}
        return replace(rows, fields={**rows.fields, **blanks})


def _ask_for_dates_of_leaving(values: Values, on: date | None, log: Log) -> None:
    """With none at all, rejecting the rows would leave a figure with no deferred members in it."""
    rows, left = to_be_revalued(values.fields, on), values.fields.get("date_left_service")
    if rows.any() and (left is None or left.blank.all()):
        problem = (
            "deferred members' amounts are at leaving, but no column gives their dates of leaving, from which to"
            " revalue them. Add one to the file, headed date_left_service, or say which column it is. If the amounts"
            " have been revalued already, say so."
        )
        log.offer(None, "deferred_amounts", problem, ARE_CURRENT)
        log.stop_if_unsafe()


def _check_sheets_differ(frame: pd.DataFrame, has_ids: bool, log: Log) -> None:
    """Two extracts of one scheme, or a sheet and a selection from it, would count members twice."""
    keys = (
        ["id", "date_of_birth"] if has_ids else [key for key in FIELDS if key in frame and key not in ("id", "pension")]
    )
    once = frame.drop_duplicates([*keys, FROM_SHEET])
    shares = once.duplicated(keys, keep=False).groupby(once[FROM_SHEET].to_numpy(), sort=False).mean()
    if len(shares) and shares.max() > (0.3 if has_ids else 0.8):
        names = [f'"{name}"' for name in shares.index[shares > 0]]
        log.ask(
            None,
            "sheets",
            f"sheets {' and '.join(names)} have many of the same members. Say which to read under [scheme.reading] "
            f"in the job file, like sheets = [{names[0]}].",
        )


def _defaults_taken(rows: Stack) -> Iterable[Note]:
    if "pension" not in rows.fields:
        yield Note("The member file has no pension column, so every pension is taken as £1 a year.", warning=True)
    if "status" not in rows.fields:
        yield Note("The member file has no status column, so every member is taken as a pensioner.")
