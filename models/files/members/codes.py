"""Reads sexes, statuses and reasons. A code that schemes use in different senses is settled by its rows, or asked."""

from collections.abc import Callable, Mapping, Sequence
from typing import cast

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats
from models.files.members import content
from models.files.members.column import Parsed, RawColumn, is_none, parsed, quoted
from models.files.members.findings import WordFound
from models.files.members.log import Log
from models.files.members.words import ALIVE, MEANT, REJECT, legend, sex_meant
from models.files.sheets import Cells
from models.scheme.sections.reading import MEANINGS

FIELD_OF = {"sexes": "sex", "statuses": "status", "reasons": "ceased_reason"}
_FAULTS = {
    "sexes": "is not M, F, male or female",
    "statuses": "is not active, deferred, pensioner or dependant",
    "reasons": "is not one that we know",
}
# Up to this share of rows, or this many, may have unknown words and be rejected. With more, reading stops.
_SHARE_OF_SLIPS, _SLIPS = 0.02, 2
_MOST_WORDS = 60

# The meaning of a code, from the rows that have it.
Evidence = Callable[[str, Flags], str | None]


def read_words(
    key: str, column: RawColumn, chosen: Mapping[str, str], log: Log, evidence: Evidence | None = None
) -> Parsed:
    """Each row's meaning, as one of MEANINGS[key] or ALIVE, or else ""."""
    given = legend(column.heading, key) | {word.strip().casefold(): meaning for word, meaning in chosen.items()}
    meanings = np.full(len(column.texts), "", dtype=object)
    spellings: dict[str, list[int]] = {}
    for each in np.flatnonzero(column.counts).tolist():
        spellings.setdefault(column.texts[each].casefold(), []).append(each)
    words = []
    guessed: dict[str, str] = {}
    for folded, places in spellings.items():
        text = column.texts[places[0]]
        if (is_none(text) and folded not in given) or (text.startswith("#") and len(text) > 3):
            continue
        meaning = given.get(folded) or MEANT[key](text)
        if meaning is None and evidence and len(spellings) < _MOST_WORDS:
            meaning = evidence(folded, np.isin(column.codes, places))
            guessed |= {text: meaning} if meaning else {}
        meanings[places] = "" if meaning in (None, REJECT) else meaning
        words.append((text, int(column.counts[places].sum()), meaning))
    _report(key, column, words, guessed, log)
    return parsed(column, as_words(meanings, key), meanings == "", lambda _: _FAULTS[key])


def as_words(meanings: Sequence[str] | Cells, key: str) -> Cells:
    """Held as categories, which a million rows compare with a word far sooner than text does."""
    return cast(Cells, pd.Categorical(np.asarray(meanings), pd.Index(["", ALIVE, *MEANINGS[key], *meanings]).unique()))


def _report(
    key: str, column: RawColumn, words: list[tuple[str, int, str | None]], guessed: dict[str, str], log: Log
) -> None:
    field, heading = FIELD_OF[key], column.heading
    words.sort(key=lambda word: -word[1])
    unknown = {text: rows for text, rows, meaning in words if meaning is None}
    total = sum(rows for _, rows, _ in words)
    unsafe = sum(unknown.values()) > max(_SLIPS, _SHARE_OF_SLIPS * total) or 0 < sum(unknown.values()) == total
    shown = [(text, rows, "pensioner" if meaning == ALIVE else meaning) for text, rows, meaning in words[:_MOST_WORDS]]
    log.words += [WordFound(key, text, rows, meaning, unsafe and not meaning) for text, rows, meaning in shown]
    read = [f'"{text}" as {meaning}' for text, _, meaning in shown if meaning and meaning != REJECT]
    log.readings[field] = ", ".join(read[:8]) + (" and others" if len(read) > 8 else "")
    plain = ("m", "f", "male", "female")
    if any(meaning not in (None, REJECT, text.lower()) and text.lower() not in plain for text, _, meaning in shown):
        log.say(f'In "{heading}", we read {", ".join(read)}.')
    remedy = f"under [scheme.reading.{key}] in the job file"
    if guessed:
        log.guessed_words[key] = guessed
        pairs = ", ".join(f'"{text}" as {meaning}' for text, meaning in guessed.items())
        log.doubt(
            heading, field, f'In "{heading}", we guessed {pairs}, going by their rows. If wrong, say so {remedy}.'
        )
    if unknown:
        *most, last = MEANINGS[key]
        text = (
            f'"{heading}" has {quoted(list(unknown))}, which we can\'t safely interpret. Say what each means {remedy}, '
            f'like "{next(iter(unknown))}" = "…". The choices are {", ".join(most)} and {last}.'
        )
        (log.ask if unsafe else log.doubt)(heading, field, text)


def sex_from_titles(others: Mapping[str, RawColumn]) -> Evidence:
    """1 and 2 are settled by a column of Mr and Mrs."""

    def evidence(_: str, rows: Flags) -> str | None:
        for name, column in others.items():
            if name.casefold() in ("title", "salutation"):
                found = content.meanings_in(column.only(rows), sex_meant)
                for sex, other in ("MF", "FM"):
                    if found[sex] > max(20 * found[other], 2):
                        return sex
        return None

    return evidence


def reason_from_rows(dates: Mapping[str, Parsed], in_scheme: Flags) -> Evidence:
    """D after a pension has started is a death. `in_scheme` marks rows whose status is one of our four."""

    def evidence(code: str, rows: Flags) -> str | None:
        ended = [dates[key].values[rows] for key in ("ceased_date", "exit_date") if key in dates]
        if ended and "start_date" in dates and (ended[0] > dates["start_date"].values[rows]).mean() > 0.7:
            return {"d": "death", "t": "exit", "c": "exit"}.get(code)
        only_left_service = "date_left_service" in dates and all(np.isnat(each).all() for each in ended)
        return "stays" if only_left_service and "date_of_death" in dates and in_scheme[rows].all() else None

    return evidence


def status_from_rows(ages: Floats, started: Flags | None, died: Flags) -> Evidence:
    """D may be deferred, dependant or deceased, and P pensioner or preserved. `started` is None with no such dates."""

    def evidence(code: str, rows: Flags) -> str | None:
        age, dead = content.middle(ages[rows]), died[rows].mean()
        share = started[rows].mean() if started is not None and started.any() else np.nan
        paid = share > 0.8 or (np.isnan(share) and age > 68)
        unpaid = age < 66 and (share < 0.2 or (np.isnan(share) and age < 60))
        if code in ("d", "x") and dead > 0.9:
            return "deceased"
        if paid and code.startswith("susp"):
            return "pensioner"
        if paid and not (code == "d" and (np.isnan(share) or not died.any())):
            return {"p": "pensioner", "r": "pensioner", "w": "dependant", "s": "dependant", "d": "dependant"}.get(code)
        return {"a": "active", "d": "deferred", "p": "deferred"}.get(code) if unpaid else None

    return evidence
