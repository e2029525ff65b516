"""Decides which of a file's sheets hold the members."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from models.errors import InputError, suggest
from models.files.members.content import looks_like_date
from models.files.members.header import ROWS_SEARCHED, Header, find_header
from models.files.members.log import Log
from models.files.members.vocabulary import says
from models.files.sheets import Sheet
from models.scheme.sections.reading import Reading

_LINES_OF_A_COVER_SHEET = 20
_ENDINGS = {"date_of_death", "exit_date", "ceased_date"}
_NO_TABLE = "has no table of members under headings"


@dataclass(frozen=True, eq=False)
class Choice:
    """`skipped` is why the sheet is not used, or "" if it is."""

    sheet: Sheet
    header: Header | None
    skipped: str


def choose_sheets(sheets: Sequence[Sheet], chosen: Mapping[str, str], reading: Reading) -> list[Choice]:
    wanted = {_key(name) for name in reading.sheets} if any(sheet.name for sheet in sheets) else set()
    choices = []
    for sheet in sheets:
        unwanted = bool(wanted) and _key(sheet.name) not in wanted
        header = find_header(sheet, chosen, None if unwanted else reading.header_row)
        skipped = "was not chosen" if unwanted else _why_skipped(sheet, header, bool(wanted))
        choices.append(Choice(sheet, header, skipped))
    if all(choice.skipped for choice in choices):
        # The likeliest sheet is tried, so that the message can say which column it lacks.
        tables = [choice for choice in choices if choice.header and choice.skipped == _NO_TABLE]
        best = max(tables, key=lambda choice: choice.sheet.height, default=None)
        choices = [Choice(each.sheet, each.header, "") if each is best else each for each in choices]
    return choices


def account_for(choices: Sequence[Choice], reading: Reading, log: Log) -> None:
    """Say which sheets were skipped, and stop if none can be used or one that matters would be left out."""
    names = [choice.sheet.name for choice in choices]
    for name in reading.sheets if any(names) else ():
        if _key(name) not in map(_key, names):
            raise InputError(f'sheets under [scheme.reading] names "{name}", which is not here. {suggest(name, names)}')
    used = [choice.sheet.name for choice in choices if not choice.skipped]
    if not used and any(choice.header for choice in choices):
        raise InputError("there are headings but no members under them. Check that this is the right file.")
    if not used:
        raise InputError(
            f"no row of headings was found in the first {ROWS_SEARCHED} rows. A member file needs columns for sex and "
            "date of birth. Name them under [scheme.columns] in the job file, or give header_row under "
            "[scheme.reading]."
        )
    listed = ", ".join(f'"{name}"' for name in used)
    if len(choices) > 1:
        log.say(f"The members were read from {'sheets' if len(used) > 1 else 'sheet'} {listed}.")
    for choice in choices:
        sheet, fields = choice.sheet, choice.header.fields if choice.header else frozenset()
        if not choice.skipped or sheet.is_blank():
            continue
        if choice.skipped == _NO_TABLE and "id" in fields and fields & _ENDINGS and not reading.sheets:
            log.ask(
                None,
                "sheets",
                f'sheet "{sheet.name}" seems to list deaths or exits, but has no dates of birth. Put them with their '
                f"members, or leave them out under [scheme.reading] in the job file: sheets = [{listed}].",
            )
        lines = int((sheet.cells != "").any(axis=1).sum())
        log.say(
            f'Sheet "{sheet.name}" ({lines:,} {"row" if lines == 1 else "rows"}) {choice.skipped}, and was skipped.',
            warning=choice.skipped == _NO_TABLE and (lines > _LINES_OF_A_COVER_SHEET or "id" in fields),
        )


def _why_skipped(sheet: Sheet, header: Header | None, wanted: bool) -> str:
    if header is None:
        return "is empty" if sheet.is_blank() else _NO_TABLE
    if sheet.is_blank(header.last + 1):
        return "has headings but no members"
    below = sheet.rows(header.last + 1, header.last + 51).ravel().tolist()
    born = "date_of_birth" in header.fields or "spouse_date_of_birth" in header.fields
    dated = any(looks_like_date(cell, serials=born) for cell in below if cell != "")
    if wanted or (dated and (born or "sex" in header.fields) and not says(sheet.name, r"dictionary|glossary|^key$")):
        return ""
    return _NO_TABLE


def _key(name: str) -> str:
    return name.strip().casefold()
