"""The words round a table: its titles and footnotes, sheets of notes, and the names of its sheet and file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from models.files.members.date_spellings import NO_DAY, read_date
from models.files.members.log import one_line
from models.files.members.sheet_choice import Choice
from models.files.sheets.sheet import ORIGIN_1900

_ROWS_OF_NOTES, _LONGEST, _QUOTED = 200, 1000, 110
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = (
    rf"(?<!\d)(?P<day>\d\d?(?:st|nd|rd|th)?[-/. ]?(?:of )?{_MONTH}[-/., ]*(?:\d{{4}}|\d\d)|{_MONTH} \d\d?,? \d{{4}}|"
    r"\d\d?[-/. ]\d\d?[-/. ](?:\d{4}|\d\d)|\d{4}[-/. ]\d\d[-/. ]\d\d|\d{8})(?!\d)"
)
# The surest ways first.
_EXTRACT_DATES = tuple(
    re.compile(rf"{lead}\W*(?:the )?{_DATE}", re.I)
    for lead in (
        r"\b(?:as at|as of|as on|at|(?:valuation|effective|census|data) date(?: is| of)?)",
        r"\b(?:extract(?:ed)?|extract date|date of extract|taken|snapshot)(?: on)?",
    )
)
_OF_SOMETHING_ELSE = re.compile(r"previous|\blast\b|prior|since|increase|closed|ceased|revalued|\bnext\b", re.I)
TITLE, FILE_NAME = "the title", "the file's name"


@dataclass(frozen=True)
class Line:
    """It is `near` if it belongs to one table, and not to the whole file."""

    text: str
    place: str = TITLE
    near: bool = True

    @property
    def quoted(self) -> str:
        text = self.text if len(self.text) <= _QUOTED else f"{self.text[:_QUOTED]}…"
        return f'{self.place} says "{text.rstrip(".")}"'


def lines_of_file(choices: Sequence[Choice], file_name: str) -> list[Line]:
    lines = [
        Line(text[:_LONGEST], f'sheet "{choice.sheet.name}"', near=False)
        for choice in choices
        if choice.skipped and not _lists_members(choice)
        for row in range(min(choice.sheet.height, _ROWS_OF_NOTES))
        if (text := one_line(" ".join(choice.sheet.row_text(row))))
    ]
    return lines + ([Line(file_name.replace("_", " "), FILE_NAME, near=False)] if file_name else [])


def _lists_members(choice: Choice) -> bool:
    return choice.header is not None and {"sex", "date_of_birth"} <= choice.header.fields


def about_sheet(lines: Iterable[Line], name: str, names: Iterable[str]) -> Iterator[Line]:
    """Without the sentences that speak only of other sheets."""

    def mentions(text: str, sheet: str) -> bool:
        word = re.escape(sheet)
        return bool(re.search(rf"(?:sheet|tab)\W+{word}\b|\b{word}\W+(?:sheet|tab)\b|^\W*{word}\b", text, re.I))

    others = [each for each in names if each and each != name]
    for line in lines:
        for text in re.split(r"(?<=[a-z]{2}[.;]) ", line.text) if others else [line.text]:
            if mentions(text, name) or not any(mentions(text, other) for other in others):
                yield Line(text, line.place, line.near)


def extract_date(lines: Sequence[Line]) -> tuple[date, Line] | None:
    """The date at which the file says that it stands."""
    lines = sorted(lines, key=lambda line: not line.near)
    found = [(pattern.search(line.text), line) for pattern in _EXTRACT_DATES for line in lines]
    found += [(re.search(_DATE, line.text, re.I), line) for line in lines if line.place == FILE_NAME]
    for match, line in found:
        if match and not _OF_SOMETHING_ELSE.search(line.text[: match.start()][-40:]):
            day_first, month_first, _ = read_date(match["day"], ORIGIN_1900)
            if (day := day_first or month_first) != NO_DAY and 1950 < date.fromordinal(day).year < 2100:
                return date.fromordinal(day), line
    return None
