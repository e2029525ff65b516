"""A member file on its way in: the reader's survey of it, under the user's choices so far."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from models.errors import InputError, at
from models.files.completing import completed
from models.files.home import home_folder
from models.files.members import Answer, ColumnFound, Survey, WordFound, survey
from models.files.members.pension_parts import as_sum, parts_in
from models.files.opening import with_user_library
from models.files.patience import patiently
from models.files.safe_read import read_file
from models.files.safe_write import write_file
from models.files.sheets import Sheet, sheets_from_bytes
from models.scheme.edits import change_details
from models.scheme.members import AT_LEAVING, Members, Source
from models.scheme.scheme import Scheme
from models.scheme.sections.reading import NO_CHOICES, Reading
from models.scheme.starter import starter_scheme

# In place of a field: the column is added to the others that make up the pension.
PART = "part"


@dataclass(frozen=True)
class Choices:
    """What the user has settled. The reader works out the rest."""

    columns: Mapping[str, str] = field(default_factory=dict)
    reading: Reading = NO_CHOICES

    @property
    def pension_parts(self) -> list[str]:
        return parts_in(self.columns.get("pension", ""))

    def with_field(self, column: ColumnFound, chosen: str | None) -> "Choices":
        """The column is read as the field `chosen`, or kept as text."""
        others = [key for key in self.pension_parts if key != column.key]
        if chosen == PART or (column.key in self.pension_parts and others and chosen != "pension"):
            summed = replace(
                self, columns={**self.columns, "pension": as_sum([*others, *[column.key] * (chosen == PART)])}
            )
            return summed if chosen in (PART, None) else summed.with_field(column, chosen)
        columns = {name: key for name, key in self.columns.items() if key != column.key}
        if column.field not in (None, chosen):
            columns[str(column.field)] = ""
        if chosen is None and column.about:
            columns.setdefault(column.about, "")
        return replace(self, columns=columns | ({chosen: column.key} if chosen else {}))

    def with_answer(self, answer: Answer) -> "Choices":
        others = {name: key for name, key in self.columns.items() if not key or key not in answer.columns.values()}
        return Choices({**others, **answer.columns}, self.reading.changed(**answer.reading))

    def with_meaning(self, word: WordFound, meaning: str) -> "Choices":
        return self.with_reading(word.key, {**getattr(self.reading, word.key), word.word: meaning})

    def with_reading(self, key: str, value: Any) -> "Choices":
        return replace(self, reading=self.reading.changed(**{key: value}))


@dataclass(frozen=True, eq=False)
class MemberImport:
    """`layout` is the file's layout as the reader found it unaided, which is how it will be met next time."""

    source: Source
    sheets: tuple[Sheet, ...]
    valuation_date: date | None
    layout: str
    choices: Choices
    found: Survey
    remembered: bool = False
    named: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        path: Path,
        valuation_date: date | None = None,
        in_use: Choices | None = None,
        known: Members | None = None,
        named: Iterable[str] = (),
        *,
        is_earlier: bool = False,
    ) -> "MemberImport":
        """With the choices remembered for its layout, or else those `in_use` if they name its columns.

        A file that gives no sex or date of birth takes those of the `known` members. `named` are the columns that the
        scheme's settings use. An extract that `is_earlier` takes the choice of deferred amounts in use, as in a job.
        """
        data = read_file(path)
        with at(path):
            sheets = sheets_from_bytes(data)
        sheets = sheets if known is None else completed(sheets, known, {}, NO_CHOICES)
        found = survey(sheets, valuation_date=valuation_date, named=named, file_name=path.stem)
        source = Source(path, hashlib.sha256(data).hexdigest())
        unaided = cls(source, sheets, valuation_date, found.layout_key, Choices(), found, named=tuple(named))
        earlier = _remembered(found.layout_key) or (in_use if in_use and any(in_use.columns.values()) else None)
        held = in_use.reading.deferred_amounts if in_use else None
        if held and is_earlier:
            unaided = unaided.choosing(Choices().with_reading("deferred_amounts", held))
            earlier = earlier and earlier.with_reading("deferred_amounts", held)
        elif not earlier and held == AT_LEAVING and found.members is not None:
            # Amounts that were at leaving last time probably still are, unless this file says.
            is_silent = not found.members.has("deferred_amounts")
            earlier = Choices().with_reading("deferred_amounts", AT_LEAVING) if is_silent else None
        if earlier and (aided := unaided.choosing(earlier)).found.members is not None:
            return replace(aided, remembered=True)
        return unaided

    def choosing(self, choices: Choices) -> "MemberImport":
        found = survey(
            self.sheets,
            columns=choices.columns,
            reading=choices.reading,
            valuation_date=self.valuation_date,
            named=self.named,
            file_name=self.source.path.stem,
        )
        return replace(self, choices=choices, found=found, remembered=False)

    @property
    def members(self) -> Members:
        if self.found.members is None:
            raise InputError(f"{self.source.path}: {self.found.problem}")
        return replace(self.found.members, source=self.source)

    @property
    def needs_no_guess(self) -> bool:
        """It has our own headings, and nothing in it was rejected or doubted."""
        members, columns = self.found.members, self.found.columns
        is_plain = all(column.field in (None, column.heading) and not column.doubt for column in columns)
        is_whole = members is not None and members.rejects.empty and not any(note.warning for note in members.notes)
        return is_plain and is_whole and not self.remembered

    def starter_scheme(self) -> Scheme:
        scheme = starter_scheme(self.members, self.source.path.stem, date.today())
        return with_user_library(change_details(scheme, columns=self.choices.columns, reading=self.choices.reading))

    def remember(self) -> None:
        """For the next file of this layout. Failing to is no reason to fail the import."""
        path = _layout_file(self.layout)
        with suppress(OSError, InputError):
            if self.choices == Choices():
                patiently(path.unlink)
                return
            path.parent.mkdir(parents=True, exist_ok=True)
            reading = self.choices.reading.model_dump(exclude_none=True)
            write_file(path, json.dumps({"columns": dict(self.choices.columns), "reading": reading}).encode())


def _layout_file(layout: str) -> Path:
    return home_folder() / "layouts" / f"{layout}.json"


def _remembered(layout: str) -> Choices | None:
    with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
        data = json.loads(patiently(_layout_file(layout).read_bytes))
        return Choices({name: str(key) for name, key in data["columns"].items()}, Reading.read(data["reading"]))
    return None
