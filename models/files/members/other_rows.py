"""Sets aside the rows of a table that aren't members: totals, repeated headings, labels and footnotes."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from calc.arrays import Flags, Floats
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn, rows_named
from models.files.members.content import looks_like_date
from models.files.members.log import Log, one_line
from models.files.members.outside import Line
from models.files.members.table import MemberTable
from models.files.members.vocabulary import field_meant, plain
from models.files.members.words import is_label

_TOTAL = re.compile(r"\b(?:sub ?-?)?totals?\b|^sum\b", re.I)
_SUMMARY = re.compile(r"^(?:count|average|mean|m(?:ax|in)(?:imum)?|(?:number|no\.?) of|records?|members|rows)\b", re.I)
_RULE = re.compile(r"[-=_*+ ]+")
_SEX_OF_A_MEMBER = re.compile(r"[mf12]|(?:fe)?male", re.I)


def without_other_rows(
    table: MemberTable, letters: Mapping[str, str], log: Log
) -> tuple[MemberTable, RawColumn | None]:
    """The members' rows, and for each the label, such as "Pensioners", of the block that it is in."""
    sex, born = table.columns[letters["sex"]], table.columns[letters["date_of_birth"]]
    has_sex = np.array([bool(_SEX_OF_A_MEMBER.fullmatch(text)) for text in sex.texts.tolist()])[sex.codes]
    suspects = [
        place
        for place in np.flatnonzero(~has_sex | ~born.filled).tolist()
        if not _is_dated(born.texts[born.codes[place]])
    ]
    last_member = np.delete(np.arange(len(table.rows)), suspects).max(initial=-1)
    headings = [table.sheet.row_text(row) for row in range(table.header.first, table.header.last + 1)]
    kinds: dict[str, list[int]] = defaultdict(list)
    labels, remarks = {}, []
    for place in suspects:
        cells = table.sheet.row_text(table.rows[place] - 1)
        texts = [text for text in cells if text]
        if len(texts) <= 3 and " " in "".join(texts):
            remarks.append(Line(one_line(" ".join(texts)), f"row {table.rows[place]}"))
        if any(list(map(plain, cells)) == list(map(plain, line)) for line in headings):
            kinds["Repeated headings"].append(place)
        elif {"sex", "date_of_birth"} <= {field_meant(text)[0] for text in texts}:
            row = table.rows[place]
            text = f"row {row} starts another table, with different headings. Move it to a sheet of its own."
            log.ask(None, "sheets", table.place + text)
        elif any(map(_TOTAL.search, texts)) or (not has_sex[place] and _is_bare_sum(table, letters, place, texts)):
            kinds["Totals"].append(place)
        elif has_sex[place]:
            continue
        elif len(texts) <= 2 and is_label(texts[0]) and not _is_dated(texts[-1]) and place < last_member:
            kinds["Labels"].append(place)
            labels[place] = texts[0]
        elif one_line(" ".join(texts)) in table.titles:
            kinds["Repeated titles"].append(place)
        elif all(map(_RULE.fullmatch, texts)) or _is_remark(texts, after_members=place > last_member):
            kinds["Remarks"].append(place)
    members = np.ones(len(table.rows), dtype=bool)
    for kind, places in kinds.items():
        members[places] = False
        log.say(f"{table.place}{kind} were skipped: {rows_named(table.rows[places])}.")
    if kinds.get("Totals") and "pension" in letters:
        _check_totals(table, table.columns[letters["pension"]], members, kinds["Totals"], log)
    blocks = _blocks(table, labels).only(members) if labels else None
    return replace(table.only(members), outside=(*table.outside, *remarks)), blocks


def _is_dated(text: str) -> bool:
    return bool(text) and looks_like_date(text, serials=len(text) == 5)


def _is_remark(texts: list[str], *, after_members: bool) -> bool:
    """A lone id is not a remark: it is a member with nothing known."""
    is_prose = " " in texts[0] or texts[0].rstrip(":").isalpha()
    is_page = len(texts) <= 2 and re.search(r"\bpage\b\D{0,8}\d", texts[-1], re.I) is not None
    is_summary = len(texts) <= 4 and _SUMMARY.match(texts[0]) is not None
    is_sentence = len(texts) == 1 and len(texts[0].split()) > 3
    return is_page or is_summary or is_sentence or (after_members and len(texts) <= 2 and is_prose)


def _is_bare_sum(table: MemberTable, letters: Mapping[str, str], place: int, texts: list[str]) -> bool:
    """An unlabelled total: on the last row, a pension with nobody to have it."""
    if place != len(table.rows) - 1 or "pension" not in letters:
        return False
    empty = not any(table.columns[letters[field]].filled[place] for field in ("id", "sex") if field in letters)
    numbers = not any(re.search(r"[a-z]", text, re.I) for text in texts)
    return empty and numbers and bool(table.columns[letters["pension"]].filled[place])


def _blocks(table: MemberTable, labels: Mapping[int, str]) -> RawColumn:
    """The first block's label may be above the headings."""
    first = next(filter(is_label, reversed(table.titles)), "")
    names = np.array([first, *labels.values()], dtype=object)
    return RawColumn.of("Label above", names[np.searchsorted(list(labels), np.arange(len(table.rows)), side="right")])


def _check_totals(table: MemberTable, column: RawColumn, members: Flags, totals: list[int], log: Log) -> None:
    """A total may be for the rows since the last, or for all so far."""
    amounts: Floats = parse_amounts(column).values
    running = np.cumsum(np.where(members, np.nan_to_num(amounts), 0))
    agreed, previous = [], 0.0
    for place in totals:
        stated, sums = amounts[place], (running[place], running[place] - previous)
        previous = running[place]
        if np.isnan(stated):
            continue
        # A total in whole pounds may be rounded, and so may each of the amounts as shown.
        slack = (0.5 if stated.is_integer() else 0.005) + 0.01 * np.sqrt(place)
        if min(abs(stated - each) for each in sums) <= slack:
            agreed.append(place)
        else:
            nearest = min(sums, key=lambda each: abs(stated - each))
            log.doubt(
                column.heading,
                "pension",
                f'{table.place}The total of "{column.heading}" on row {table.rows[place]} is {stated:,.2f}, but the '
                f"rows above it add up to {nearest:,.2f}. Check that none is missing.",
            )
    if agreed:
        log.say(f'{table.place}"{column.heading}" agrees with the total on {rows_named(table.rows[agreed])}.')
