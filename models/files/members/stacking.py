"""Makes one set of columns, by field, from the tables of one or more sheets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from models.files.members import unheaded
from models.files.members.column import RawColumn
from models.files.members.continued_rows import fill_continued_rows, fill_merged_cells, fill_statuses, find_elements
from models.files.members.dated_amounts import warn_of_dated_amounts
from models.files.members.elements import one_row_each
from models.files.members.footing import footings, take_pensions_at_leaving
from models.files.members.further_columns import account_for_further_columns
from models.files.members.further_money import FurtherMoney, take_dependants_pensions
from models.files.members.histories import ask_about_histories, current_rows
from models.files.members.ledger import Ledger
from models.files.members.log import Log
from models.files.members.matching import Matching
from models.files.members.other_rows import without_other_rows
from models.files.members.period_words import without_periods
from models.files.members.scaling import Scaled, fill_nil_pensions, scaled
from models.files.members.stack import Stack
from models.files.members.status_columns import rough_statuses, rows_said_to_be, status_from_titles
from models.files.members.table import misshapen
from models.files.members.telling_words import warn_of_words_outside
from models.files.members.vocabulary import field_named
from models.files.members.whole_pension import settle_pension
from models.files.members.words import ALIVE, ENDED, standing_meant, status_meant
from models.scheme.members import FIELDS, FROM_SHEET, TIMES_A_YEAR_ENDING
from models.scheme.sections.reading import Reading

__all__ = ["SHEET_NAME", "Stack", "kept_names", "stack"]

SHEET_NAME = "Sheet name"
# They are read, and kept as text too.
_ALSO_KEPT = ("ceased_reason", "amount_frequency", "amount_date", "pension_element")


def stack(matchings: Sequence[Matching], reading: Reading, log: Log) -> Stack:
    mapped = {word.casefold() for word in reading.statuses}
    names = [each.table.sheet.name for each in matchings]
    # Once one sheet has a status, the others can't quietly be taken for pensioners.
    by_name = any(each.sheet_is_status or "status" in each.letters for each in matchings) or any(
        name.casefold() in mapped or (len(names) > 1 and status_meant(name) == ALIVE) for name in names
    )
    parts = [_one_sheet(each, reading, by_name, log) for each in matchings]
    if len(parts) == 1:
        return parts[0]
    sizes = [len(part.rows) for part in parts]
    for name, part, size in zip(names, parts, sizes, strict=True):
        if size and "pension" not in part.fields and any("pension" in each.fields for each in parts):
            log.say(f'Sheet "{name}" has no pension column, so its rows are rejected.', warning=True)

    def columns(held: list[Mapping[str, RawColumn]]) -> dict[str, RawColumn]:
        keys = dict.fromkeys(key for each in held for key in each)
        return {key: RawColumn.joined([each.get(key) for each in held], sizes) for key in keys}

    def arrays(held: list[Mapping[str, np.ndarray]], usual: float) -> dict[str, np.ndarray]:
        keys = dict.fromkeys(key for each in held for key in each)
        pairs = list(zip(held, sizes, strict=True))
        return {key: np.concatenate([each.get(key, np.full(size, usual)) for each, size in pairs]) for key in keys}

    sheets = RawColumn.of(FROM_SHEET, np.repeat(np.array(names, dtype=object), sizes))
    spelling: dict[str, str] = {}
    others = [{spelling.setdefault(key.casefold(), key): each for key, each in part.others.items()} for part in parts]
    return Stack(
        np.concatenate([part.rows for part in parts]),
        columns([part.fields for part in parts]),
        columns(list(others)) | {FROM_SHEET: sheets},
        parts[0].date_origin,
        arrays([part.scales for part in parts], 1.0),
        arrays([part.said for part in parts], False),
    )


def _one_sheet(matching: Matching, reading: Reading, by_name: bool, log: Log) -> Stack:
    fill_merged_cells(matching)
    find_elements(matching)
    fill_continued_rows(matching)
    matching.table, blocks = without_other_rows(matching.table, matching.letters, log)
    fill_statuses(matching)
    table = matching.table
    count, name = len(table.rows), table.sheet.name
    status = matching.column("status")
    if status is None and "status" not in matching.chosen:
        if blocks:
            status = blocks
            log.say(f"{table.place}Each status was taken from the label above its block of rows.")
        elif by_name or status_meant(name) in ENDED:
            status = RawColumn.constant(SHEET_NAME, name, count)
        else:
            status = status_from_titles(matching)
    money = _money(matching, reading, status) if count else Scaled()
    ask_about_histories(matching)
    warn_of_words_outside(table, log)
    unheaded.point_out_unused_dates(matching)
    fields = {name: matching.table.columns[letter] for name, letter in matching.letters.items()} | money.fields
    witnesses = [table.columns[letter] for letter in matching.more_statuses]
    if status_meant(name) in ENDED or (standing_meant(name) == "dependant" and not matching.is_settled("status")):
        witnesses.append(RawColumn.constant(SHEET_NAME, name, count))
    said = {
        meaning: np.any([rows_said_to_be(column, meaning) for column in witnesses], axis=0)
        for meaning in ((*ENDED, "dependant") if witnesses else ())
    }
    for letter in matching.more_statuses:
        log.say(f'"{table.columns[letter].heading}" was also read, for who has died, left or is a dependant.')
        log.used[table.columns[letter].heading] = "For who has died, left or is a dependant"
    shapes = {reason: rows for rows, reason in misshapen(table, log)}
    fields |= {"status": status} if status else {}
    rows = Stack(table.rows, fields, _others(matching, money, log), table.sheet.date_origin, money.scales, said, shapes)
    rows = current_rows(matching, rows, reading.date_order)
    elements = matching.letters.get("pension_element")
    if elements and count and "pension" in fields and not matching.is_named(elements):
        return one_row_each(rows, log, table.place)
    return rows


def _money(matching: Matching, reading: Reading, status: RawColumn | None) -> Scaled:
    """Settles which amounts are the pension, makes them all yearly, and accounts for the rest."""
    pairs = {letter: without_periods(column) for letter, column in matching.table.columns.items()}
    in_cells = {letter: times for letter, (_, times) in pairs.items() if times is not None}
    matching.table = replace(matching.table, columns={letter: column for letter, (column, _) in pairs.items()})
    elements = matching.column("pension_element")
    standing, ended = rough_statuses(status, reading.statuses, len(matching.table.rows))
    ledger = Ledger(matching, reading, standing, ended, elements.texts.tolist() if elements else ())
    settle_pension(ledger)
    take_pensions_at_leaving(ledger)
    take_dependants_pensions(ledger)
    money = scaled(ledger, in_cells, elements)
    fill_nil_pensions(ledger, money)
    for letter, scale in money.by_letter.items():
        if (scale != 1).any():
            how = f"multiplied by {scale[0]:g}" if (scale == scale[0]).all() else "made yearly row by row"
            matching.log.conversions[matching.table.columns[letter].heading] = how
    FurtherMoney(ledger, money).account()
    if footing := footings(ledger):
        money.fields["deferred_amounts"] = footing
    warn_of_dated_amounts(ledger, footing)
    account_for_further_columns(ledger)
    return money


def kept_names(matching: Matching) -> dict[str, str]:
    """By letter, the columns that are kept as text, each with a name that no field has."""
    kept = {*matching.spare, *map(matching.letters.get, _ALSO_KEPT)}
    names: dict[str, str] = {}
    if column := matching.column("name"):
        names[matching.letters["name"]] = column.heading if field_named(column.heading) == "name" else "name"
    for letter, column in matching.table.columns.items():
        name = column.heading or f"Column {letter}"
        while name in names.values() or field_named(name) in FIELDS:
            name = f"{name} (column {letter})"
        names |= {letter: name} if letter in kept else {}
    return names


def _others(matching: Matching, money: Scaled, log: Log) -> dict[str, RawColumn]:
    """An amount that isn't pounds a year as it stands is followed by what makes it so."""
    others, names = {}, kept_names(matching)
    for letter, name in names.items():
        others[name] = column = matching.table.columns[letter]
        if name != column.heading and letter != matching.letters.get("name"):
            problem = "has a heading that is already in use" if column.heading else "has values but no heading"
            log.say(f'Column {letter} {problem}. It was kept as text, as "{name}".', warning=not column.heading)
        scale, times = money.by_letter.get(letter), name + TIMES_A_YEAR_ENDING
        if scale is not None and (scale != 1).any() and times not in names.values():
            distinct, codes = np.unique(np.nan_to_num(scale, nan=1), return_inverse=True)
            texts = np.array([f"{each:g}" for each in distinct], dtype=object)
            others[times] = RawColumn(times, codes, texts, texts)
    return others
