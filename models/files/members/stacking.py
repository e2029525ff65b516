"""Makes one set of columns, by field, from the tables of one or more sheets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from calc.arrays import Flags, Floats, Ints
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn
from models.files.members.log import Log
from models.files.members.matching import Matching
from models.files.members.other_rows import without_other_rows
from models.files.members.periods import to_pounds_a_year
from models.files.members.status_columns import rows_said_to_be
from models.files.members.table import misshapen
from models.files.members.vocabulary import field_named
from models.files.members.words import ALIVE, ENDED, standing_meant, status_meant
from models.files.sheets.sheet import ORIGIN_1900
from models.scheme.members import FIELDS, FROM_SHEET
from models.scheme.sections.reading import Reading

SHEET_NAME = "Sheet name"


@dataclass(frozen=True, eq=False)
class Stack:
    """`others` are kept as text. `scales` turn amounts into pounds a year. `said` marks the rows that something other
    than the status column calls "deceased", "exited" or "dependant". `misshapen` rows are by their reason."""

    rows: Ints
    fields: Mapping[str, RawColumn]
    others: Mapping[str, RawColumn]
    date_origin: date = ORIGIN_1900
    scales: Mapping[str, Floats] = field(default_factory=dict)
    said: Mapping[str, Flags] = field(default_factory=dict)
    misshapen: Mapping[str, Flags] = field(default_factory=dict)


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
    table, blocks = without_other_rows(matching.table, matching.letters, log)
    matching = replace(matching, table=table)
    fields = {name: table.columns[letter] for name, letter in matching.letters.items()}
    count, name = len(table.rows), table.sheet.name
    scales = {
        key: to_pounds_a_year(key, fields[key], period, matching.spare.values(), table.titles, log)
        for key, period in (("salary", reading.salary_period), ("pension", reading.pension_period))
        if key in fields
    }
    for column in (table.columns[letter] for letter in matching.more_pensions):
        amounts = parse_amounts(column)
        rows = ~amounts.blank & ((amounts.values != 0) | parse_amounts(fields["pension"]).blank)
        scale = to_pounds_a_year("pension", column, reading.pension_period, (), table.titles, log)
        scales["pension"] = np.where(rows, scale, scales["pension"])
        fields["pension"] = RawColumn.of(
            fields["pension"].heading, np.where(rows, column.cells, fields["pension"].cells)
        )
    witnesses = [table.columns[letter] for letter in matching.more_statuses]
    if "status" not in fields and "status" not in matching.chosen:
        if blocks:
            fields["status"] = blocks
            log.say(f"{table.place}Each status was taken from the label above its block of rows.")
        elif by_name or status_meant(name) in ENDED:
            fields["status"] = RawColumn.constant(SHEET_NAME, name, count)
    if status_meant(name) in ENDED or (standing_meant(name) == "dependant" and not matching.is_settled("status")):
        witnesses.append(RawColumn.constant(SHEET_NAME, name, count))
    said = {
        meaning: np.any([rows_said_to_be(column, meaning) for column in witnesses], axis=0)
        for meaning in ((*ENDED, "dependant") if witnesses else ())
    }
    for letter in matching.more_statuses:
        log.say(f'"{table.columns[letter].heading}" was also read, for who has died, left or is a dependant.')
    shapes = {reason: rows for rows, reason in misshapen(table, log)}
    return Stack(table.rows, fields, _others(matching, log), table.sheet.date_origin, scales, said, shapes)


def _others(matching: Matching, log: Log) -> dict[str, RawColumn]:
    """The columns kept for grouping, each by a name that no field has."""
    kept = {matching.letters.get("ceased_reason")}
    others: dict[str, RawColumn] = {}
    if names := matching.column("name"):
        others[names.heading if field_named(names.heading) == "name" else "name"] = names
    spare = matching.spare
    for letter, column in matching.table.columns.items():
        if letter not in spare and letter not in kept:
            continue
        name = column.heading or f"Column {letter}"
        while name in others or field_named(name) in FIELDS:
            name = f"{name} (column {letter})"
        others[name] = column
        if name != column.heading:
            problem = "has a heading that is already in use" if column.heading else "has values but no heading"
            log.say(f'Column {letter} {problem}. It was kept as text, as "{name}".', warning=not column.heading)
    return others
