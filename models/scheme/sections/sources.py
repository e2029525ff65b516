"""The job file's sections on member data: further files, the last valuation's extract, and corrections."""

import datetime
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, model_validator

from models import formats
from models.errors import InputError, suggest
from models.scheme.members import FIELDS
from models.scheme.sections.reading import READER_FIELDS, Reading
from models.scheme.setting import Kind, Setting, read_date, read_number
from models.scheme.settings import FrozenDict, SettingError, Settings


def _known_fields(columns: Mapping[str, str]) -> FrozenDict[str, str]:
    for name in columns:
        if name not in READER_FIELDS:
            raise SettingError(f"This is not a member field. {suggest(name, READER_FIELDS)}", name)
    return FrozenDict(columns)


Headings = Annotated[Mapping[str, str], AfterValidator(_known_fields)]


class FurtherFile(Settings):
    """One of the job file's [[sources]]."""

    file: Annotated[str, Setting("File", Kind.TEXT, "Relative to the job file. It is joined to the others by id.")]
    columns: Headings = FrozenDict()
    reading: Reading = Reading()


class Previous(Settings):
    """The job file's [previous]."""

    date: Annotated[datetime.date, Setting("Last valuation", Kind.DATE, "The date of the earlier extract.")]
    members: Annotated[str, Setting("Member file", Kind.TEXT, "The extract at that date, relative to the job file.")]
    columns: Headings = FrozenDict()
    reading: Reading = Reading()


def _cell(label: str, help: str) -> Setting:
    return Setting(label, Kind.TEXT, help, may_be_blank=True)


class Correction(Settings):
    """One of the job file's [[corrections]]: a new value for a cell, or a row left out."""

    id: Annotated[str, _cell("Id", "As the file gives it.")]
    row: Annotated[
        int | None, Setting("Row", Kind.WHOLE, "Needed where the id is on several rows.", low=1, high=1e8)
    ] = None
    sheet: Annotated[str | None, Setting("Sheet", Kind.TEXT, "Where the members are on several.")] = None
    source: Annotated[
        int | None,
        Setting("Source", Kind.WHOLE, "Which further file, from 1. By default the main file.", low=1, high=999),
    ] = None
    born: Annotated[str | None, _cell("Date of birth", "As the file gives it, to be sure of the member.")] = None
    field: Annotated[str | None, Setting("Field", Kind.TEXT, "A member field, or another column's heading.")] = None
    old: Annotated[str | None, _cell("Old value", "What the file must still say.")] = None
    new: Annotated[str | None, _cell("New value", "Dates are day first, and amounts are pounds a year.")] = None
    exclude: Annotated[bool, Setting("Exclude the row", Kind.SWITCH, "It then counts as rejected.")] = False
    reason: Annotated[str | None, Setting("Reason", Kind.TEXT)] = None

    @model_validator(mode="before")
    @classmethod
    def _cells_as_text(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        cells = {key: str(data[key]) for key in ("born", "old", "new") if type(data.get(key)) in (float, datetime.date)}
        data = {**data, **cells}
        if type(data.get("new")) in (str, int):
            try:
                data["new"] = plain_cell(str(data.get("field")), str(data["new"]))
            except InputError as error:
                raise SettingError(str(error), "new") from None
        return data

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        for key in ("field", "old", "new"):
            if self.exclude and getattr(self, key) is not None:
                raise SettingError("A correction changes a cell or excludes a row, not both. Remove one.", key)
            if not self.exclude and getattr(self, key) is None:
                raise SettingError('Give field, old and new ("" for a blank), or else exclude = true.', key)
        if self.field == "id" and not self.new:
            raise SettingError("An id can't be blank.", "new")
        return self


def plain_cell(field: str, text: str) -> str:
    """A date or a number in the one spelling that can't be misread."""
    text, format = text.strip(), FIELDS[field].format if field in FIELDS else formats.TEXT
    if not text or format is formats.TEXT:
        return text
    if format is formats.DATE:
        return read_date(text).isoformat()
    digits = formats.plain_number(read_number(text, percent=format is formats.PERCENT))
    # With three decimal places, 1.234 could be taken for over a thousand.
    return digits + "0" if digits[-4:-3] == "." else digits


def same_cell(field: str, one: str, other: str) -> bool:
    try:
        one, other = plain_cell(field, one), plain_cell(field, other)
    except InputError:
        return one.strip() == other.strip()
    return one.casefold() == other.casefold() if field in ("sex", "status") else one == other
