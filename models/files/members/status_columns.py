"""Picks what gives the status. A column headed "Status" may say only who is alive, and leave the rest to another."""

import re
from collections import Counter
from collections.abc import Mapping
from datetime import date

import numpy as np

from calc.arrays import Flags, Ints
from models.files.members import content
from models.files.members.column import RawColumn
from models.files.members.matching import Matching
from models.files.members.outside import FILE_NAME, TITLE
from models.files.members.vocabulary import PARTNER, Fit, says
from models.files.members.words import ALIVE, ENDED, is_label, legend, standing_meant, status_meant
from models.scheme.members import PENSIONER, STATUSES

# "Active" counts for less, as it may mean only that a record is live.
_TELLING = {"active": 0.5, "deferred": 1.0, "pensioner": 1.0, "dependant": 1.0}
_NOT_A_STATUS = (
    r"marit|marriage|civil|reason|previous|prior|\bold\b|\blast\b|original|opening|name|note|comment|nominee"
)
_ABOUT_THE_MEMBER = r"status|type|categ|class|member"
_LETTERS = {"a": "active", "d": "deferred", "w": "dependant", "s": "dependant"}
_MOST_WORDS, _OLD_TO_BE_UNPAID = 500, 66
_YES, _NO = ("y", "yes", "true", "1", "x"), ("n", "no", "false", "0")


def choose_status(matching: Matching, candidates: list[tuple[Fit, str]]) -> None:
    columns = matching.spare
    fits = {letter: fit for fit, letter in candidates if letter in columns}
    meanings = {
        letter: content.meanings_in(column, status_meant)
        for letter, column in columns.items()
        if letter in fits or not says(column.heading, rf"{_NOT_A_STATUS}|{PARTNER}")
    }
    born = matching.column("date_of_birth")
    members = born.filled.sum() if born else len(matching.table.rows)
    likely = [
        letter
        for letter, found in meanings.items()
        if fits.get(letter, Fit.UNSAFE) >= Fit.GOOD
        or (
            content.share_known(found) > 0.6
            and (_telling(found) or found[ALIVE])
            and columns[letter].filled.sum() > 0.5 * members
        )
        or (fits.get(letter) is Fit.LOOSE and all(len(str(cell)) <= 3 for cell in content.sample(columns[letter])))
        or _has_status_letters(columns[letter])
    ]
    if matching.is_open("status"):
        _take_best(matching, likely, fits, meanings)
    if matching.is_settled("status") and "status" not in matching.chosen and matching.is_settled("date_of_death"):
        return
    matching.more_statuses = [
        letter
        for letter, column in matching.spare.items()
        if _is_flag(column)
        or (
            letter in meanings
            and (letter in likely or says(column.heading, _ABOUT_THE_MEMBER))
            and not says(column.heading, _NOT_A_STATUS)
            and any(meanings[letter][each] for each in (*ENDED, "dependant"))
        )
    ]


def _take_best(
    matching: Matching, likely: list[str], fits: dict[str, Fit], meanings: dict[str, Counter[str | None]]
) -> None:
    columns = matching.table.columns

    def merit(letter: str) -> tuple[bool, bool, float, Fit]:
        heading, telling = columns[letter].heading, _telling(meanings[letter])
        is_ours = heading == "status" and set(columns[letter].texts.tolist()) <= set(_TELLING)
        # Codes under a status heading must be asked about, not passed over for a column that we happen to understand.
        is_coded = fits.get(letter, Fit.UNSAFE) >= Fit.GOOD and content.share_known(meanings[letter]) < 0.5
        telling = max(telling, 1.25) if is_coded and meanings[letter] else telling
        return is_ours, not says(heading, _NOT_A_STATUS), telling, fits.get(letter, Fit.UNSAFE)

    best = max(likely, key=merit, default=None)
    by_sheet = _TELLING.get(standing_meant(matching.table.sheet.name) or "", 0)
    if best is None or (not merit(best)[0] and by_sheet > merit(best)[2]):
        matching.sheet_is_status = bool(by_sheet)
        return
    matching.take("status", best, fits.get(best, Fit.LOOSE))
    tied = [letter for letter in likely if merit(letter) == merit(best)]
    if len(tied) > 1 and any(_differ(columns[best], columns[letter]) for letter in tied):
        matching.ask_which("status", tied)
    elif best not in fits or any(fit > fits[best] for fit in fits.values()):
        matching.guess("status", best, "going by its values")


def _has_status_letters(column: RawColumn) -> bool:
    """A, D and P are statuses, where A, B and C would be sections."""
    letters = {str(cell).strip().upper() for cell in content.sample(column)}
    return len(letters & set("ADPRW")) > 1 and bool(letters & set("PR")) and letters <= set("ADPRWSCXT")


def _telling(meanings: Counter[str | None]) -> float:
    return sum(weight for status, weight in _TELLING.items() if meanings[status])


def _differ(one: RawColumn, other: RawColumn) -> bool:
    return bool((one.text != other.text).any())


def _is_flag(column: RawColumn) -> bool:
    """Such as "Deceased?", with Y and N under it."""
    about = r"^(?:is |member )?(?:deceased|dead|died|death|alive|living)(?: flag| ind\w*| y n| marker)?$"
    return says(column.heading, about) and all(text.lower() in (*_YES, *_NO, "") for text in column.texts[:5].tolist())


def rows_said_to_be(column: RawColumn, meaning: str) -> Flags:
    """What one of `more_statuses` adds."""
    if not _is_flag(column):
        return content.rows_meaning(column, status_meant, meaning)
    dead = _NO if says(column.heading, "alive|living") else _YES
    return np.array([meaning == "deceased" and text.lower() in dead for text in column.texts.tolist()])[column.codes]


def rough_statuses(column: RawColumn | None, chosen: Mapping[str, str], count: int) -> tuple[Ints, Flags]:
    """Each row's status as its code, and whether it has ended, near enough to judge the amounts by."""
    if column is None or len(column.texts) > _MOST_WORDS:
        return np.full(count, PENSIONER, dtype=np.int8), np.zeros(count, dtype=bool)
    given = _LETTERS | legend(column.heading, "statuses") | {word.casefold(): each for word, each in chosen.items()}
    meant = [given.get(text.casefold()) or status_meant(text) or "" for text in column.texts.tolist()]
    codes = np.array([STATUSES.index(each) if each in STATUSES else PENSIONER for each in meant], dtype=np.int8)
    return codes[column.codes], np.isin(meant, ENDED)[column.codes]


def status_from_titles(matching: Matching) -> RawColumn | None:
    """A file of one kind of member may say which only in its title or its name."""
    lines = [line for line in matching.table.outside if line.place in (TITLE, FILE_NAME)]
    said = [
        (standing_meant(part), line) for line in lines for part in re.split(r": | [-–] ", line.text) if is_label(part)
    ]
    found = {status: line for status, line in said if status}
    if len(found) != 1 or "pensioner" in found or not len(matching.table.rows):
        return None
    ((status, line),) = found.items()
    births = content.rough_years(
        matching.column("date_of_birth"), content.some_of(np.ones(len(matching.table.rows), bool))
    )
    if status != "dependant" and (matching.on or date.today()).year - content.middle(births) > _OLD_TO_BE_UNPAID:
        return None
    matching.log.doubt(None, "status", f"There is no status column. Everyone was taken as {status}, as {line.quoted}.")
    return RawColumn.constant("Title", status, len(matching.table.rows))
