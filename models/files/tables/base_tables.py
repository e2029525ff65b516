"""From a column of rates to a base table."""

from datetime import date

import numpy as np

from calc.arrays import Floats
from calc.mortality.extension import q_from_force
from calc.mortality.tables import BaseTable
from models.errors import InputError
from models.files.tables.candidates import Candidate
from models.files.tables.numbers import NO_VALUE, has_own_scale, read_numbers
from models.formats import long_date
from models.scheme.imported import check_name, extended_table
from models.scheme.library import ImportedTable
from models.scheme.sections.imports import POWERS, TableImport
from models.scheme.settings import SettingError
from models.scheme.table_names import licensed_base_date

_HIGHEST_FORCE = 5.0
# Real rates at this age are from about 0.1 to 0.3, so a scale that is ten times out shows.
_OLD_AGE, _LEAST_IN_OLD_AGE = 90, 0.04


def read_table(found: Candidate, wanted: TableImport) -> ImportedTable:
    """A SettingError is a question, which that key of `wanted` answers."""
    rates, how = table_rates(found, wanted)
    check_name(ImportedTable, wanted.name)
    table = ImportedTable(wanted.name, found.source + how, base_date_for(found, wanted), rates)
    return extended_table(table) if wanted.extend else table


def table_rates(found: Candidate, wanted: TableImport) -> tuple[BaseTable, str]:
    """The rates, and any words to add to their source about how they were read."""
    block, column = found.block, found.column
    assert column is not None
    block.check_no_stray_rows(column)
    block.check_is_whole()
    # Tables side by side needn't share their ages, so blanks at either end are no fault.
    ages = [block.age(row) for row in block.rows if block.text[row, column] not in NO_VALUE]
    youngest = min(map(block.age, block.rows))
    first = youngest if min(ages) == youngest + 1 else min(ages)  # but a single one is more likely a slip
    rows = block.rows_by_age([row for row in block.rows if first <= block.age(row) <= max(ages)])
    texts, places = list(block.text[rows, column]), [block.place(row, column) for row in rows]

    holds = wanted.holds or found.measure or "q"
    if holds == "doubtful":
        raise SettingError("It isn't clear whether these rates are q, μ or m. Say which.", "holds")
    highest = 1.0 if holds == "q" else _HIGHEST_FORCE
    scale = wanted.scale or _scale(found, texts, read_numbers(texts, places), first, highest)
    values = read_numbers(texts, places, POWERS[scale])
    if len(outside := np.flatnonzero((values < 0) | (values > highest))):
        problem = f"{places[outside[0]]}: {texts[outside[0]]} can't be {holds}, which runs from 0 to {highest:g}."
        if values[outside[0]] < 0 or len(outside) == 1:
            raise InputError(f"{problem} Correct it.")
        raise SettingError(f"{problem} Correct it, or say how the rates are written, such as per thousand.", "scale")
    if not values.any():
        raise InputError(f"{places[0]}: Every rate in this column is 0. Choose the column that has the rates.")
    if holds == "mu" and not values.all():
        raise InputError(f"{places[int(values.argmin())]}: μ must be above 0. Correct it.")

    rates = values if holds == "q" else q_from_force(values) if holds == "mu" else -np.expm1(-values)
    how = ("" if scale == "fraction" else f", {scale}") + ("" if holds == "q" else f", converted from {holds}")
    return BaseTable(first, rates), how


def base_date_for(found: Candidate, wanted: TableImport) -> date:
    stated, licensed = found.stated_base_date, licensed_base_date(wanted.name)
    if wanted.base_date is None and stated and licensed and stated != licensed:
        raise SettingError(
            f"The file says {long_date(stated)}, but {wanted.name} is dated {long_date(licensed)}. Say which.",
            "base_date",
        )
    if day := wanted.base_date or stated or licensed or licensed_base_date(found.published_name or ""):
        return day
    raise SettingError("The date at which these rates apply is needed. Give it.", "base_date")


def _scale(found: Candidate, texts: list[str], values: Floats, first_age: int, highest: float) -> str:
    stated = found.stated_scale
    if stated is None or stated == "fraction" or all(map(has_own_scale, texts)):
        return "fraction"
    if values.max() <= highest:
        if POWERS[stated] > POWERS["per thousand"]:
            return "fraction"  # nobody would die, so those words are about something else, such as the radix
        # As when cells hold fractions and are only shown as percentages.
        raise SettingError(f"The headings say {stated}, but the rates look like fractions. Say which.", "scale")
    if 0 <= _OLD_AGE - first_age < len(values):
        rate = values[_OLD_AGE - first_age] / 10 ** POWERS[stated]
        if 0 < rate < _LEAST_IN_OLD_AGE:
            problem = f"The headings say {stated}, which makes the rate at age {_OLD_AGE} only {rate:.2g}."
            raise SettingError(f"{problem} Say how the rates are written.", "scale")
    return stated
