"""Finds a sheet's headings, which may be under titles and may take two or three lines."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from models.files.members.content import looks_like_date
from models.files.members.money import Kind, kind_of
from models.files.members.period_words import periods_in, says_units, units_in
from models.files.members.vocabulary import PARTNER, field_meant, plain, says
from models.files.members.words import sex_meant, status_meant
from models.files.sheets import Sheet

ROWS_SEARCHED = 100
_MERGED_SEARCHED = 2000
_PARTS = (Kind.PART, Kind.ADDED)
_NUMBER = re.compile(r"[-£\s\d.,%]*\d")


@dataclass(frozen=True)
class Header:
    """`first` and `last` are its rows, from 0. `fields` are those that the headings seem to name."""

    first: int
    last: int
    headings: tuple[str, ...]
    fields: frozenset[str]


def find_header(sheet: Sheet, chosen: Mapping[str, str], given_row: int | None = None) -> Header | None:
    search = _Search(sheet, {plain(heading): field for field, heading in chosen.items() if heading})
    if given_row is not None:
        return (
            search.with_lines_above(search.lines(given_row - 1, given_row - 1)) if given_row <= sheet.height else None
        )
    best: Header | None = None
    for row in range(min(sheet.height, ROWS_SEARCHED)):
        texts = sheet.row_text(row)
        if _is_member(sheet, row):
            # Headings that we don't know are still headings, if members start straight under them.
            if (best is None or "date_of_birth" not in best.fields) and row and _is_all_words(sheet, row - 1):
                return search.with_lines_above(search.lines(row - 1, row - 1))
            if best is not None:
                break
        elif sum(map(bool, texts)) > 1 and _values_in(sheet, row) <= sum(map(bool, texts)) // 3:
            header = search.with_lines_above(search.with_lines_below(search.lines(row, row)))
            if len(header.fields) > 1 and (best is None or _merit(sheet, header) > _merit(sheet, best)):
                best = header
        elif best is not None and _merit(sheet, best)[:2] == (True, True):
            break
    return best


def _merit(sheet: Sheet, header: Header) -> tuple[bool, bool, int]:
    below = range(header.last + 1, min(header.last + 6, sheet.height))
    return "date_of_birth" in header.fields, any(_values_in(sheet, row) for row in below), len(header.fields)


@dataclass(frozen=True)
class _Search:
    sheet: Sheet
    by_heading: Mapping[str, str]

    def lines(self, first: int, last: int) -> Header:
        headings = self.sheet.row_text(last)
        if first < last:  # in a line of units, a dash stands for none
            headings = [text if text.strip("-–") else "" for text in headings]
        for row in range(last - 1, first - 1, -1):
            above = _spread(self._with_merged_captions(row), headings)
            headings = [f"{upper} {lower}".strip() for upper, lower in zip(above, headings, strict=True)]
        fields = (self.by_heading.get(plain(text)) or field_meant(text)[0] for text in headings if 0 < len(text) < 100)
        return Header(first, last, tuple(headings), frozenset(filter(None, fields)))

    def _with_merged_captions(self, row: int) -> list[str]:
        texts = self.sheet.row_text(row)
        for top, left, _, right in self.sheet.merged[:_MERGED_SEARCHED]:
            if top == row and 0 < left < len(texts) and _gives_period(texts[left]):
                texts[left : right + 1] = [texts[left]] * len(texts[left : right + 1])
        return texts

    def with_lines_below(self, header: Header) -> Header:
        row = header.last + 1
        if row >= self.sheet.height or row - header.first > 2 or _has_sex(self.sheet, row):
            return header
        texts = [text for text in self.sheet.row_text(row) if text]
        longer, values = self.lines(header.first, row), _values_in(self.sheet, row)
        is_label = len(texts) == 1 and status_meant(texts[0]) is not None
        if not texts or is_label or values > 1 or not _are_short(self.sheet.row_text(header.last)):
            return header
        # A row that is a whole header by itself takes in the one above only if that adds something.
        if {"sex", "date_of_birth"} <= self.lines(row, row).fields:
            return header
        fuller = len(longer.fields) > len(header.fields)
        harmless = not values and len(longer.fields) == len(header.fields) and _are_short(texts)
        ends_heading = len(texts) > 1 or says_units(texts[0])
        return self.with_lines_below(longer) if fuller or (harmless and ends_heading) else header

    def with_lines_above(self, header: Header) -> Header:
        row = header.first - 1
        if row < 0 or header.last - row > 2 or _values_in(self.sheet, row):
            return header
        texts = self.sheet.row_text(row)
        start = next((place for place, heading in enumerate(header.headings) if heading), 0)
        if not any(texts[start + 1 :]) or not _are_short(texts):
            return header
        longer = self.lines(row, header.last)
        matters = any(says_units(text) or says(text, rf"{PARTNER}|^date\b|^pension$") for text in texts)
        clearer = len(set(longer.headings)) > len(set(header.headings))
        gain = len(longer.fields) - len(header.fields)
        return self.with_lines_above(longer) if gain > 0 or (gain == 0 and (matters or clearer)) else header


def _spread(above: Sequence[str], below: Sequence[str]) -> list[str]:
    """A merged cell holds its text on the left. It is carried along to tell repeated headings apart, and to give
    each part of a pension its period."""
    meant = [field_meant(text)[0] or text for text in below]
    spread, latest = [], ""
    for upper, lower, meaning in zip(above, below, meant, strict=True):
        latest = upper or latest
        is_amount = field_meant(lower)[0] in (None, "pension") and not says_units(lower) and kind_of(lower) in _PARTS
        under_caption = is_amount and _gives_period(latest) and (len(latest.split()) > 1 or "£" in latest)
        spread.append(upper or (latest if lower and (meant.count(meaning) > 1 or under_caption) else ""))
    return spread


def _gives_period(caption: str) -> bool:
    return periods_in(caption) not in ([], ["year"]) or bool(units_in(caption))


def _are_short(texts: Sequence[str]) -> bool:
    return all(len(text.split()) <= 5 and not text.endswith(":") for text in texts)


def _values_in(sheet: Sheet, row: int) -> int:
    texts = (text for text in sheet.row_text(row) if text and text != "£000")
    return sum(bool(_NUMBER.fullmatch(text)) or looks_like_date(text) for text in texts)


def _has_sex(sheet: Sheet, row: int) -> bool:
    return any(0 < len(text) < 8 and sex_meant(text) in ("M", "F") for text in sheet.row_text(row))


def _is_member(sheet: Sheet, row: int) -> bool:
    return _has_sex(sheet, row) and any(looks_like_date(cell) for cell in sheet.row(row))


def _is_all_words(sheet: Sheet, row: int) -> bool:
    filled, under = (sum(map(bool, sheet.row_text(each))) for each in (row, row + 1))
    return filled >= under and not _values_in(sheet, row)
