"""Warns where the pensions may be at another date than the one that they are taken to be at."""

import re
from collections.abc import Iterator

import numpy as np

from calc.arrays import Flags
from calc.dates import calendar_time
from models.files.members import content
from models.files.members.column import RawColumn
from models.files.members.footing import footing_meant
from models.files.members.ledger import Ledger
from models.files.members.money import AT_LEAVING, AT_RETIREMENT, BROUGHT_UP_TO_DATE, CURRENT
from models.files.members.outside import Line, extract_date
from models.files.members.vocabulary import says, words_of
from models.scheme.members import DEFERRED, PENSIONER

_AMOUNTS = r"pension|amount|figure|benefit|value|entitlement|revalu|deferred|preserved"
_WHEN_DUE = r"\b(?:payable|paid|due|starts?|commences?|retire) (?:\w+ )?(?:at|from)|increase"
_DATE_OF_AMOUNT = r"\bas (?:at|of)\b|effective|calc|revalued to|\b(?:value|amount) date\b|(?:pension|benefit) date"
_TOO_LOW, _TOO_HIGH = "probably too low", "probably too high"
# In place of an effect: too low, unless the amount is revalued from leaving.
_UNREVALUED = "unrevalued"
# A round figure of our own for what revaluation adds, only to rank the warning.
_ROUGH_SHARE = 0.4
_YEARS_OUT_OF_DATE = 1.5
_TO_REVALUE = (
    'To revalue deferred pensions from leaving, import the file with "Deferred amounts are" set to "At leaving". In'
    ' the job file, that is deferred_amounts = "at-leaving" under [scheme.reading].'
)


def warn_of_dated_amounts(ledger: Ledger, footings: RawColumn | None) -> None:
    matching, deferred = ledger.matching, ledger.standing[ledger.rows] == DEFERRED
    meant = (
        footings.each(lambda cell: footing_meant(str(cell)), object)[footings.codes[ledger.rows]] if footings else ""
    )
    settled = deferred & (meant != "")
    _warn_of_revaluing_twice(ledger, settled & (meant != CURRENT))
    taken = np.zeros(len(ledger.rows), dtype=bool)
    for letters in (matching.pension_letters, matching.more_pensions):
        for money in map(ledger.money.__getitem__, letters):
            for what, effect, rows in _signs(ledger, money.heading):
                is_of_leaving = effect == _UNREVALUED
                rows = rows & ~(settled & is_of_leaving)
                if (rows := rows & (money.amounts > 0) & ~taken & ledger.living).any():
                    text = f'{matching.table.place}"{money.heading}" {what}. It is valued as it stands,'
                    text += f" so the liability is {_TOO_LOW if is_of_leaving else effect}."
                    at_stake = _ROUGH_SHARE * ledger.total(ledger.as_headed(money) * rows)
                    can_revalue = is_of_leaving and (rows & deferred).any()
                    remedy = _TO_REVALUE if can_revalue else "Ask for gross amounts at the valuation date."
                    matching.log.doubt(money.heading, "pension", f"{text} {remedy}", at_stake)
                    break
        taken = np.any([taken, *(ledger.money[letter].amounts != 0 for letter in letters)], axis=0)


def _warn_of_revaluing_twice(ledger: Ledger, at_leaving: Flags) -> None:
    for each in ledger.said if at_leaving.any() else ():
        if not each.columns and re.search(BROUGHT_UP_TO_DATE, each.words):
            text = f"Deferred amounts were taken as at leaving, but {each.line.quoted}. They may be revalued twice."
            ledger.matching.log.say(text, warning=True)


def _dated(words: str) -> tuple[str, str] | None:
    if re.search(AT_LEAVING, words) and not re.search(BROUGHT_UP_TO_DATE, words):
        return "at leaving, without revaluation", _UNREVALUED
    return ("projected to retirement (NRD)", _TOO_HIGH) if re.search(AT_RETIREMENT, words) else None


def _signs(ledger: Ledger, heading: str) -> Iterator[tuple[str, str, Flags]]:
    matching, standing = ledger.matching, ledger.standing[ledger.rows]
    if found := _dated(words_of(heading)):
        yield f"seems to be the pension {found[0]}", found[1], standing < PENSIONER
    if found or says(heading, "original|initial|starting"):
        yield "seems to be the pension before any increases", _TOO_LOW, standing >= PENSIONER
    if says(heading, r"\bnet\b(?! of gmp)|after tax"):
        yield "seems to be after tax", _TOO_LOW, standing >= 0
    for each in ledger.said:
        is_about_it = (not each.columns or heading in each.columns) and re.search(_AMOUNTS, each.words)
        if is_about_it and (found := _dated(re.sub(_WHEN_DUE, "", each.words))):
            yield f"may be the pension {found[0]}, as {each.line.quoted}", found[1], standing == DEFERRED
    for other in (each for each in ledger.others if says(each.heading, AT_LEAVING)):
        own = next(each.amounts for each in ledger.money.values() if each.heading == heading)
        rows = (standing == DEFERRED) & (other.amounts > 0)
        if rows.any() and (own == other.amounts)[rows].mean() > 0.8:
            yield f'is the same as "{other.heading}" for deferred members, so may not be revalued', _UNREVALUED, rows
    on = matching.on
    if on and (dated := extract_date([Line(heading)])) and (on - dated[0]).days > 365 * _YEARS_OUT_OF_DATE:
        yield "is at a date well before the valuation date", _TOO_LOW, standing >= 0
    for column in matching.spare.values():
        if len(column.texts) < 10:
            for text in column.texts.tolist():
                if (
                    len(text) < 30
                    and (found := _dated(words_of(text)))
                    and not says(column.heading, "reason|type|status")
                ):
                    rows = (column.texts[column.codes[ledger.rows]] == text) & (standing < PENSIONER)
                    yield f'may be the pension {found[0]}, where "{column.heading}" says "{text}"', found[1], rows
        if on and says(column.heading, _DATE_OF_AMOUNT) and content.holds_dates(column):
            old = content.rough_years(column, ledger.rows) < calendar_time(on) - _YEARS_OUT_OF_DATE
            yield f'may be out of date, or at leaving, going by "{column.heading}"', _UNREVALUED, old
