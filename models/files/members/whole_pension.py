"""Holds the column that the headings chose as the pension against the other amounts: it may be only a part."""

import numpy as np

from models.files.members.column import quoted
from models.files.members.findings import Answer
from models.files.members.ledger import PART_LIKE, Ledger
from models.files.members.money import Kind, Money, is_pension_at_leaving
from models.files.members.pension_columns import merit
from models.files.members.pension_parts import as_sum
from models.files.members.period_words import periods_in
from models.files.members.vocabulary import Fit, field_meant
from models.scheme.members import DEFERRED


def settle_pension(ledger: Ledger) -> None:
    matching = ledger.matching
    if "pension" in matching.chosen:
        return None
    pension = ledger.money.get(matching.letters.get("pension", ""))
    others = ledger.others
    if pension and is_pension_at_leaving(pension.heading) and (ledger.standing == DEFERRED).any():
        is_whole = True
    elif pension and matching.fits["pension"] is Fit.UNSAFE:
        is_whole = False
    else:
        beside_parts = any(each.kind in PART_LIKE for each in others)
        is_whole = pension is not None and not (pension.kind in (Kind.PART, Kind.ADDED) and beside_parts)
    if _take_total(ledger, pension, is_whole):
        return None
    if pension is None or not is_whole:
        return _ask_for_whole(ledger, pension)
    fit, parts = matching.fits["pension"], ledger.parts_of(pension, others)
    rivals = [
        each
        for each in others
        if each.kind is Kind.WHOLE
        and field_meant(each.heading)[0] == "pension"
        and field_meant(each.heading)[1] >= min(fit, Fit.GOOD)
        and each not in parts
        and not matching.is_named(each.letter)
        and not ledger.is_same_pension(each, pension.amounts, pension.heading)
    ]
    if pension.heading != "pension" and rivals:
        _weigh_rivals(ledger, pension, rivals)
    elif fit is Fit.LOOSE and not periods_in(pension.heading) and not parts:
        matching.guess("pension", pension.letter, "as no other column is")
    return None


def sum_of(ledger: Ledger, parts: list[Money], *, named: bool = False) -> Answer:
    name = as_sum(ledger.matching.key(each.letter) for each in ledger.money.values() if each in parts)
    return Answer(f"It is {name}" if named else "They add up to the pension", {"pension": name})


def _take_total(ledger: Ledger, pension: Money | None, is_whole: bool) -> bool:
    """Another column may be the sum of this and others, whatever its heading."""
    matching, among = ledger.matching, [*ledger.others, *filter(None, [pension])]
    totals = (each for each in ledger.others if each.kind in (Kind.WHOLE, Kind.UNKNOWN))
    for total in sorted(totals, key=lambda each: -ledger.as_headed(each).sum()):
        if not (parts := ledger.parts_of(total, among)) or (pension and pension not in parts):
            continue
        why = f"as {quoted([each.heading for each in parts])} add up to it"
        is_plain = all(each.kind is not Kind.UNKNOWN for each in (total, *parts))
        if pension and is_whole and (pension.heading == "pension" or not is_plain):
            answers = (matching.answer("pension", matching.key(each.letter)) for each in (total, pension))
            problem = f'"{total.heading}" may be the pension, and not "{pension.heading}", {why}. Which is?'
            matching.offer("pension", pension.letter, problem, *answers)
        elif total.kind is Kind.UNKNOWN:
            problem = f'"{total.heading}" may be the whole pension, {why}. Is it?'
            whole = matching.answer("pension", matching.key(total.letter))
            matching.offer("pension", total.letter, problem, whole, sum_of(ledger, [total, *parts]))
        else:
            matching.guess("pension", total.letter, why)
        return True
    return False


def _ask_for_whole(ledger: Ledger, pension: Money | None) -> None:
    matching, others = ledger.matching, ledger.others
    parts = ledger.without_subtotals([each for each in ledger.money.values() if each.kind in PART_LIKE])
    first = pension or next((each for each in [*parts, *others] if each.kind is not Kind.OTHER or each in others), None)
    if first is None:
        return
    in_parts = len(parts) > 1 and first.kind is not Kind.DATED
    likeliest = max(parts, key=lambda each: ledger.as_headed(each).sum()) if in_parts else first
    alone = matching.answer("pension", matching.key(likeliest.letter))
    if in_parts:
        headings = ", ".join(f'"{each.heading}"' for each in parts)
        problem = f"the pension seems to come in parts, with no total: {headings}. Do they add up to it?"
        sure = [each for each in parts if each.kind is not Kind.UNKNOWN]
        sums = (
            [sum_of(ledger, parts)]
            if len(sure) < 2 or sure == parts
            else [sum_of(ledger, each, named=True) for each in (sure, parts)]
        )
        matching.offer("pension", first.letter, problem, *sums, alone)
    elif pension:
        problem = f'"{first.heading}" seems to be only part of the pension, or the pension at another date.'
        matching.offer("pension", first.letter, problem, alone)
    else:
        problem = f'no column is headed as the pension. Is it "{first.heading}"?'
        matching.offer("pension", first.letter, problem, alone, matching.answer("pension", ""))


def _weigh_rivals(ledger: Ledger, pension: Money, rivals: list[Money]) -> None:
    matching, fit = ledger.matching, ledger.matching.fits["pension"]
    fill_gaps = [each for each in rivals if ((each.amounts != 0) & (pension.amounts == 0)).any()]
    overlap = np.sum([each.amounts != 0 for each in (pension, *fill_gaps)], axis=0) > 1
    merits = [merit(each.heading, field_meant(each.heading)[1]) for each in rivals]
    # A plain "Pension" beside a "Total pension" may be only a part.
    any_better = fit is Fit.NAMED and any(field_meant(each.heading)[1] >= Fit.BEST for each in rivals)
    if fill_gaps and not overlap.any():
        matching.more_pensions = [each.letter for each in fill_gaps]
        headings = quoted([each.heading for each in (pension, *fill_gaps)])
        matching.log.say(f"{matching.table.place}Each pension was taken from whichever of {headings} has one.")
    elif merit(pension.heading, fit) in merits or fill_gaps or any_better:
        both = [pension, *rivals]
        in_turn = [in_turn_with(ledger, fill_gaps[:1])] if fill_gaps else []
        matching.ask_which("pension", [each.letter for each in both], *in_turn, sum_of(ledger, both))
    else:
        matching.guess("pension", pension.letter, f"rather than {quoted([each.heading for each in rivals])}")


def in_turn_with(ledger: Ledger, others: list[Money]) -> Answer:
    key = ledger.matching.key
    first, then = as_sum(map(key, ledger.matching.pension_letters)), as_sum(key(each.letter) for each in others)
    return Answer(f'Use "{then}" for those members', {"pension": f"{first} | {then}"})
