"""Whether deferred members' amounts are at leaving or current. The row decides, then the job, then headings."""

import re

import numpy as np

from calc.arrays import Flags
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn, is_none, quoted
from models.files.members.findings import Answer
from models.files.members.ledger import Ledger
from models.files.members.money import CURRENT, Kind, Money, footing_in, is_pension_at_leaving
from models.files.members.vocabulary import Fit, says, words_of
from models.formats import counted
from models.scheme.members import AT_LEAVING, DEFERRED, DEFERRED_AMOUNTS

FIELD = "deferred_amounts"
ARE_CURRENT = Answer("They are all current", reading={FIELD: CURRENT})
_ARE_AT_LEAVING = Answer("They are all at leaving", reading={FIELD: AT_LEAVING})
_BESIDE = ("spouse_pension", "lump_sum")
_MOST_WORDS = 10


def footing_meant(text: str) -> str | None:
    """Of a cell, or a blank for one that says nothing."""
    if is_none(text):
        return ""
    return AT_LEAVING if re.fullmatch("(?:date of )?(?:leaving|exit)", words_of(text)) else footing_in(text)


def take_pensions_at_leaving(ledger: Ledger) -> None:
    """Deferred members often have a column to themselves. A current amount is preferred, where they have both."""
    matching, deferred = ledger.matching, _deferred(ledger)
    found = [each for each in ledger.others if is_pension_at_leaving(each.heading)]
    if len(found) != 1 or not matching.pension_letters or not deferred.any():
        return
    then, letters = found[0], (*matching.pension_letters, *matching.more_pensions)
    given = np.sum([ledger.money[letter].amounts for letter in letters], axis=0)
    filling, names = (given == 0) & (then.amounts > 0), quoted([ledger.money[each].heading for each in letters])
    is_free = "pension" not in matching.chosen and not matching.is_named(then.letter)
    if filling[deferred].mean() > 0.6:
        if is_free and not matching.more_pensions and not (filling & ledger.living & ~deferred).any():
            matching.more_pensions.append(then.letter)
            matching.log.say(f'{matching.table.place}Where {names} is nil, the pension is "{then.heading}".')
    elif is_free and (given > then.amounts)[deferred & (then.amounts > 0)].any():
        if ledger.reading.deferred_amounts == AT_LEAVING:
            problem = f"deferred amounts are said to be at leaving, but the pension is read from {names}, which is more"
            as_it_is = Answer(f"{names} is at leaving", {"pension": matching.key(letters[0])})
            matching.offer(FIELD, then.letter, f'{problem} than "{then.heading}".', ARE_CURRENT, as_it_is)
        else:
            matching.log.say(f'{matching.table.place}{names} was taken as current, and preferred to "{then.heading}".')


def footings(ledger: Ledger) -> RawColumn | None:
    """For every row, since a status may yet be corrected. None if nothing in the file or the job speaks of it."""
    matching, chosen = ledger.matching, ledger.reading.deferred_amounts
    deferred, column = ledger.standing == DEFERRED, _column_that_says(ledger)
    sources = [(each, rows, AT_LEAVING in (footing_in(m.heading) for m in each)) for each, rows in _sources(ledger)]
    if not (column or chosen or deferred.any() or any(is_then for *_, is_then in sources)):
        return None
    texts = column.text if column else np.full(len(deferred), "", dtype=object)
    unsaid = column.each(lambda cell: is_none(str(cell)), bool)[column.codes] if column else texts == ""
    if (column and column.heading != FIELD) or (column and chosen and (texts[deferred & ~unsaid] != chosen).any()):
        matching.log.say(
            f'{matching.table.place}"{column.heading}" says whose deferred amounts are at leaving. Where it is filled'
            " in, it comes before any heading or setting.",
            warning=bool(chosen),
        )
    for amounts, rows, is_then in sources:
        texts[rows & unsaid] = chosen or AT_LEAVING * is_then
        if (theirs := rows & unsaid & deferred).any():
            _account_for(ledger, amounts, theirs, is_then)
    return RawColumn.of(column.heading if column else FIELD, texts) if column or (texts != "").any() else None


def _deferred(ledger: Ledger) -> Flags:
    return (ledger.standing[ledger.rows] == DEFERRED) & ledger.living


def _column_that_says(ledger: Ledger) -> RawColumn | None:
    matching = ledger.matching
    for letter, column in matching.spare.items() if matching.is_open(FIELD) else ():
        if len(column.texts) > _MOST_WORDS or says(column.heading, r"reason|status|salar|gmp|lump|spouse"):
            continue
        texts = [text for text in column.only(ledger.standing == DEFERRED).texts.tolist() if not is_none(text)]
        meant = {footing_in(text) if len(text) < 30 else None for text in texts}
        if AT_LEAVING in meant and None not in meant and not matching.is_named(letter):
            matching.take(FIELD, letter, Fit.GOOD)
            break
    return matching.column(FIELD)


def _sources(ledger: Ledger) -> list[tuple[list[Money], Flags]]:
    """The columns that make up the pension, with the rows that take it from them."""
    matching, everyone = ledger.matching, np.ones(len(ledger.standing), dtype=bool)
    first = [ledger.money[letter] for letter in matching.pension_letters]
    then = [each for letter in matching.more_pensions if (each := ledger.money[letter]).kind is not Kind.SPOUSE]
    if not then:
        return [(first, everyone)]

    def held(columns: list[Money]) -> Flags:
        return np.any([~everyone, *(parse_amounts(ledger.column(each)).values > 0 for each in columns)], axis=0)

    filled = ~held(first) & held(then)
    # A deferred member with no amount at all goes with the rest of them.
    if (deferred := ledger.standing == DEFERRED).any() and filled[deferred].mean() > 0.5:
        filled |= deferred & ~held(first)
    return [(first, ~filled), (then, filled)]


def _account_for(ledger: Ledger, sources: list[Money], rows: Flags, is_then: bool) -> None:
    """Says what was decided for these deferred members, or asks if their amounts' headings disagree."""
    matching, chosen, judged = ledger.matching, ledger.reading.deferred_amounts, rows[ledger.rows]
    fields = {*map(matching.letters.get, _BESIDE), *matching.parts.get("spouse_pension", ())}
    beside = [
        each
        for letter, each in ledger.money.items()
        if letter in fields or (letter in matching.spare and matching.is_named(letter) and each.kind is not Kind.OTHER)
    ]
    used = [each for each in dict.fromkeys((*sources, *beside)) if each.amounts[judged].any()]
    then = [each for each in used if footing_in(each.heading) == AT_LEAVING]
    # A plain heading means current for the pension, and follows the pension for the amounts beside it.
    now = [each for each in used if footing_in(each.heading) == CURRENT or (each in sources and each not in then)]
    place, members = matching.table.place, counted(int(rows.sum()), "deferred member")
    if chosen:
        taken = f"The amounts of {members} were taken as {DEFERRED_AMOUNTS[chosen].lower()}, as chosen"
        if others := [each.heading for each in used if footing_in(each.heading) not in (None, chosen)]:
            matching.log.doubt(others[0], FIELD, f"{place}{taken}, despite the heading of {quoted(others)}.")
        else:
            matching.log.say(f"{place}{taken}.")
    elif then and now:
        problem = (
            f'for deferred members, "{then[0].heading}" seems to be at leaving but "{now[0].heading}" current. All of'
            " a member's amounts must be at one date: if these are not, use other columns."
        )
        odd = {each.letter for each in (now if is_then else then)}
        leave_out = (
            Answer(f'Leave out "{matching.key(letter)}"', {field: ""})
            for field in _BESIDE
            if (letter := matching.letters.get(field, "")) in odd
        )
        matching.offer(FIELD, then[0].letter, problem, _ARE_AT_LEAVING, ARE_CURRENT, *leave_out)
    elif is_then:
        matching.log.say(
            f"{place}The amounts of {members} were taken as at leaving, going by"
            f" {quoted([each.heading for each in sources])}. They are revalued from each date of leaving."
        )
