"""Accounts for the unused columns that aren't money: one may give a retirement date or age, or qualify the amounts."""

import re

import numpy as np

from calc.arrays import Floats, Ints
from models.files.members import content
from models.files.members.amounts import in_years, parse_amounts
from models.files.members.column import RawColumn
from models.files.members.ledger import Ledger
from models.files.members.money import GMP, amounts_on
from models.files.members.telling_words import caution_of_words
from models.files.members.vocabulary import says, words_of
from models.scheme.members import PENSIONER

_NOT_THE_SCHEMES = rf"\bstate\b|\bs ?p ?[ad]\b|{GMP}|bridg|\bend\b|\bceas|guarantee"
_RETIREMENT_AGE = (
    r"\b(?:n ?[rp] ?a|retirement age|pension age|retire at|payable (?:at|from)(?: age)?) (?:\w+ ){0,6}?(5[05]|6[0-8])\b"
)


def account_for_further_columns(ledger: Ledger) -> None:
    matching, log = ledger.matching, ledger.matching.log
    unpaid = content.some_of(ledger.standing < PENSIONER)
    has_own = not (matching.is_open("retirement_date") and matching.is_open("retirement_age"))
    for letter, column in matching.spare.items():
        if letter in ledger.money or column.heading in log.used:
            continue
        key = matching.key(letter)
        if content.holds_dates(column, serials=True):
            field, found = "retirement_date", _birthdays(ledger, column, unpaid)
            text = "has dates near members' 60th to 68th birthdays"
            if not found and _birthdays(ledger, column, content.some_of(column.filled)):
                log.cautions[column.heading] = f'"{key}" {text}, but is not used.', None
        else:
            field, found = "retirement_age", _holds_retirement_ages(ledger, column, unpaid)
            text = "has what look like retirement ages"
        if found:
            log.cautions[column.heading] = f'"{key}" {text}, but is not used.', None
            if not (has_own or says(column.heading, _NOT_THE_SCHEMES) or matching.is_named(letter)):
                problem = f'"{key}" {text}. Is that when their pensions are due?'
                matching.offer(field, letter, problem, matching.answer(field, key), matching.answer(field, ""))
        elif len(unpaid) and not has_own and len(column.texts) < 20 and any(map(_names_an_age, column.texts.tolist())):
            log.cautions[column.heading] = f'"{key}" seems to give retirement ages, but is not used.', None
        elif _holds_shares(column):
            log.cautions[column.heading] = f'"{key}" has what look like spouses\' fractions, but is not used.', None
        else:
            caution_of_words(matching, letter)
    if (
        len(unpaid)
        and not has_own
        and (line := next((e for e in matching.table.outside if _names_an_age(e.text)), None))
    ):
        log.say(f"The file gives no member's own retirement age, but {line.quoted}. Check the basis's.", warning=True)


def _holds_shares(column: RawColumn) -> bool:
    if len(column.texts) > 12 or says(column.heading, r"\bage\b|part time|\bfte\b|increase|code|section"):
        return False
    shares = parse_amounts(column, percentages=True).values[content.some_of(column.filled)]
    shares = np.where(shares > 1, shares / 100, shares)[shares > 0]
    return bool(len(shares) and (shares >= 0.25).all() and (shares <= 1).all() and (shares == 0.5).any())


def _names_an_age(text: str) -> bool:
    return bool(re.search(_RETIREMENT_AGE, words_of(text))) and not says(text, r"\bstate\b")


def _births(ledger: Ledger, rows: Ints) -> Floats:
    return content.rough_years(ledger.matching.column("date_of_birth"), rows)


def _birthdays(ledger: Ledger, column: RawColumn, rows: Ints) -> bool:
    """Schemes often take the month's end, or the first of the next. A year may have lost its century."""
    ages = (content.rough_years(column, rows) - _births(ledger, rows)) % 100
    ages = ages[~np.isnan(ages)]
    in_range = (ages > 59.9) & (ages < 69)
    on_birthdays = in_range & (np.abs(ages - ages.round()) < 0.1)
    return bool(len(ages) and (on_birthdays.mean() > 0.6 or (len(ages) > 4 and in_range.mean() > 0.95)))


def _holds_retirement_ages(ledger: Ledger, column: RawColumn, rows: Ints) -> bool:
    if len(column.texts) > 20 or len(rows) < 2 or says(column.heading, r"^(?:current )?age\b(?! due)|%|percent|pct"):
        return False
    ages = amounts_on(in_years(column), rows)
    ages = ages[ages > 0]
    return bool(len(ages) and ((ages >= 55) & (ages <= 68)).all() and np.isin(ages, (60, 62, 63, 65)).mean() > 0.7)
