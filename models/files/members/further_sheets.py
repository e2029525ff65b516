"""Asks about a skipped sheet that lists members by id, with more pension, other terms, deaths or exits."""

from collections.abc import Sequence

import numpy as np

from models.files.members.column import RawColumn
from models.files.members.findings import Answer
from models.files.members.log import Log
from models.files.members.money import Kind, kind_of, may_be_money
from models.files.members.sheet_choice import Choice
from models.files.members.vocabulary import field_meant, says
from models.files.members.words import reason_meant
from models.files.sheets import Sheet

_ROWS_LOOKED_AT = 200
_TERMS = ("retirement_date", "retirement_age", "spouse_fraction", "date_of_death", "exit_date", "ceased_date")


def ask_about_further_sheets(choices: Sequence[Choice], ids: RawColumn, log: Log) -> None:
    skipped = [each.sheet for each in choices if each.skipped and each.sheet.height > 1]
    known = set(ids.texts.tolist()) - {""} if skipped else set()
    for sheet in skipped:
        if heading := _telling_heading(sheet, known):
            problem = (
                f'sheet "{sheet.name}" has "{heading}" for some of the members, but no dates of birth. To use it, put'
                " its columns with the members."
            )
            used = tuple(each.sheet.name for each in choices if not each.skipped)
            log.offer(None, "sheets", problem, Answer("Leave that sheet out", reading={"sheets": used}))


def _telling_heading(sheet: Sheet, known: set[str]) -> str:
    rows = [sheet.row_text(row) for row in range(min(sheet.height, _ROWS_LOOKED_AT))]
    listed = max(
        ([n for n, row in enumerate(rows) if row[place] in known] for place in range(sheet.width)), key=len, default=[]
    )
    # A count in a summary may be a short id by chance.
    if (
        not listed
        or not listed[0]
        or any(says(each, r"^(?:number|count|lives|members|total)$") for each in rows[listed[0] - 1])
    ):
        return ""
    for place, heading in enumerate(rows[listed[0] - 1]):
        column, field = (
            RawColumn.of(heading, np.array([rows[n][place] for n in listed], dtype=object)),
            field_meant(heading)[0],
        )
        is_pension = (
            not set(column.texts) <= known
            and may_be_money(column)
            and kind_of(heading) not in (Kind.OTHER, Kind.LUMP_SUM, Kind.DATED)
        )
        if is_pension or field in _TERMS or any(reason_meant(text) in ("death", "exit") for text in column.texts):
            return heading
    return ""
