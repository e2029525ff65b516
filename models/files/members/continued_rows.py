"""Fills the cells that were merged, left blank or marked ditto, because they say the same as the row above."""

from dataclasses import replace

import numpy as np

from calc.arrays import Flags
from models.files.members import content
from models.files.members.column import RawColumn
from models.files.members.headings import MONEY_FIELDS
from models.files.members.matching import Matching
from models.files.members.money import Kind, is_total, kind_of, may_be_money
from models.files.members.table import MemberTable
from models.files.members.vocabulary import Fit, says
from models.files.sheets import column_letter
from models.formats import counted

_ELEMENT = r"element|tranche|component|slice|\bpart\b|(?:benefit|pension|pay) (?:type|code|item)|description|^item$"
_DITTOS = {'"', "''", "〃", "”", "ditto", "Ditto", "as above", "As above"}
_MOST_ELEMENTS = 40
# With fewer of the rows than this, such blanks are more likely gaps in the data.
_SHARE_CONTINUED = 0.1


def find_elements(matching: Matching) -> None:
    """The column that says which element of a member's pension each row has."""
    if not matching.is_open("pension_element") or "pension" not in matching.letters:
        return
    for letter, column in matching.spare.items():
        if not 1 < len(column.texts) <= _MOST_ELEMENTS or content.holds_dates(column) or may_be_money(column):
            continue
        is_part = np.array([kind_of(text) in (Kind.PART, Kind.ADDED) for text in column.texts.tolist()])
        seems_so = says(column.heading, _ELEMENT) or column.counts[is_part].sum() > 0.3 * column.filled.sum()
        if seems_so and _share_repeated(matching) > _SHARE_CONTINUED:
            matching.take("pension_element", letter, Fit.GOOD)
            return


def _share_repeated(matching: Matching) -> float:
    born, ids = matching.table.columns[matching.letters["date_of_birth"]], matching.column("id")
    if ids is None:
        return float(((born.codes[1:] == born.codes[:-1]) | ~born.filled[1:]).mean()) if len(born.codes) > 1 else 0
    return 1 - np.count_nonzero(ids.counts[ids.texts.astype(bool)]) / len(ids.codes)


def fill_dittos(table: MemberTable) -> MemberTable:
    """Looked for only where a short column has one, since that is quick."""
    if not any(
        len(each.texts) < _MOST_ELEMENTS and _DITTOS & set(each.texts.tolist()) for each in table.columns.values()
    ):
        return table
    dittos = {letter: np.isin(each.texts, list(_DITTOS))[each.codes] for letter, each in table.columns.items()}
    return replace(table, columns={letter: each.only(_above(dittos[letter])) for letter, each in table.columns.items()})


def fill_merged_cells(matching: Matching) -> None:
    """A cell merged down several rows holds for them all, unless it is an amount."""
    table = matching.table
    if not table.sheet.merged or not len(table.rows):
        return
    tops, lefts, bottoms, rights = np.array(table.sheet.merged).T
    amounts = set(map(matching.letters.get, MONEY_FIELDS))
    for place in np.unique(lefts).tolist():
        letter = column_letter(place)
        if (
            letter not in table.columns
            or letter in amounts
            or (letter in matching.spare and may_be_money(table.columns[letter]))
        ):
            continue
        own = (lefts == place) & (rights == place) & np.isin(tops + 1, table.rows)
        changes = np.zeros(max(bottoms.max(), table.rows.max()) + 3, dtype=np.int64)
        np.add.at(changes, tops[own] + 2, 1)
        np.add.at(changes, bottoms[own] + 2, -1)
        under = np.cumsum(changes)[table.rows] > 0
        _fill(matching, [letter], under, _above(under))


def fill_continued_rows(matching: Matching) -> None:
    """A row with an amount but nobody to have it carries on the member above."""
    table, elements = matching.table, matching.column("pension_element")
    sex, born = (table.columns[matching.letters[field]] for field in ("sex", "date_of_birth"))
    nobody = ~sex.filled & ~born.filled
    if not matching.pension_letters or not nobody.any():
        return
    rows = nobody & np.any([table.columns[letter].filled for letter in matching.pension_letters], axis=0)
    above = _above(nobody)
    rows &= sex.filled[above] & born.filled[above]
    if ids := matching.column("id"):
        rows &= ~ids.filled | (ids.codes == ids.codes[above])
    for column in table.columns.values():
        # Only an element's label may say "Total" of one member. Anywhere else it is a total of the table.
        held = np.unique(column.codes[rows]) if not may_be_money(column) else np.zeros(0, dtype=int)
        totals = rows & np.isin(column.codes, [code for code in held.tolist() if is_total(column.texts[code])])
        if column is not elements or totals.sum() < _SHARE_CONTINUED * (~nobody).sum() + 1:
            rows &= ~totals
    if elements:
        rows &= elements.filled
    elif rows.sum() < max(3, _SHARE_CONTINUED * len(rows)):
        return
    own = {*matching.pension_letters, *map(matching.letters.get, ("pension_element", "spouse_pension"))}
    shared = [
        x for x, each in table.columns.items() if x not in own and not (x in matching.spare and may_be_money(each))
    ]
    _fill(matching, shared, rows, above)
    if rows.any() and not elements:
        text = f"{counted(int(rows.sum()), 'row')} with an amount but no member's details"
        matching.log.say(f"{table.place}{text} were each read as more pension for the member above.", warning=True)


def fill_statuses(matching: Matching) -> None:
    """A status written once, at the head of its rows."""
    status = matching.column("status")
    if status is None or status.heading == "status" or not len(status.codes) or not status.filled[0]:
        return
    written = status.codes[status.filled]
    if len(written) == len(set(written.tolist())) and 2 * len(written) < len(status.codes):
        _fill(matching, [matching.letters["status"]], ~status.filled, _above(~status.filled))
        text = f'"{status.heading}" gives each status once. It was taken to hold for the blank rows under it.'
        matching.log.doubt(status.heading, "status", matching.table.place + text)


def _above(blank: Flags) -> np.ndarray:
    return np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))


def _fill(matching: Matching, letters: list[str], rows: Flags, above: np.ndarray) -> None:
    def filled(column: RawColumn) -> RawColumn:
        return column.only(np.where(rows & ~column.filled, above, np.arange(len(rows))))

    columns = matching.table.columns
    matching.table = replace(matching.table, columns={**columns, **{each: filled(columns[each]) for each in letters}})
