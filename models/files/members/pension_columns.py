"""Picks the pension from among a table's amounts, which may include its parts, its history and a spouse's."""

import numpy as np

from calc.arrays import Flags
from models.files.members import content
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn, quoted
from models.files.members.matching import Matching
from models.files.members.periods import periods_in
from models.files.members.vocabulary import PARTNER, Fit, field_meant, says
from models.files.sheets import cell_text


def choose_pension(matching: Matching, candidates: list[tuple[Fit, str]]) -> None:
    if not matching.is_open("pension"):
        return None
    columns = matching.spare
    candidates = [(fit, letter) for fit, letter in candidates if letter in columns]
    candidates = [each for each in candidates if columns[each[1]].filled.any()] or candidates
    if all(fit is Fit.UNSAFE for fit, _ in candidates):
        candidates += [
            (Fit.LOOSE, letter) for letter, each in columns.items() if says(each.heading, r"^total(?: p ?a)?$")
        ]
    if not candidates:
        return _ask_about_money(matching)

    def merit(candidate: tuple[Fit, str]) -> tuple[bool, Fit, bool, bool]:
        fit, heading = candidate[0], columns[candidate[1]].heading
        return heading == "pension", fit, says(heading, "total"), periods_in(heading) == ["year"]

    fit, letter = best = max(candidates, key=merit)
    heading = columns[letter].heading
    matching.take("pension", letter, fit)
    rivals = [each for each in candidates if each != best and each[0] >= min(fit, Fit.GOOD)]
    if fit is Fit.UNSAFE:
        problem = f'"{heading}" seems to be only part of the pension, or the pension at another date.'
        matching.ask("pension", letter, f"{problem} Name all its parts, with + between them. Or is this it?")
    elif heading != "pension" and rivals:
        _weigh_rivals(matching, letter, [each for _, each in rivals], tied=merit(best) in map(merit, rivals))
    elif fit is Fit.LOOSE and not periods_in(heading):
        matching.guess("pension", letter, "for a year, as no other column is")
    return None


def _weigh_rivals(matching: Matching, letter: str, rivals: list[str], *, tied: bool) -> None:
    columns = matching.table.columns
    paid = {each: _has_amount(columns[each]) for each in (letter, *rivals)}
    fill_gaps = [each for each in rivals if (paid[each] & ~paid[letter]).any()]
    overlap = np.sum([paid[each] for each in (letter, *fill_gaps)], axis=0) > 1
    # A total at the foot is in every column.
    if fill_gaps and not (overlap & _has_birth(matching)).any():
        matching.more_pensions = fill_gaps
        headings = quoted([columns[each].heading for each in (letter, *fill_gaps)])
        matching.log.say(f"{matching.table.place}Each pension was taken from whichever of {headings} has one.")
    elif tied or fill_gaps or (matching.fits["pension"] is Fit.NAMED and _any_better(matching, rivals)):
        matching.ask_which("pension", [letter, *rivals])
    else:
        matching.guess("pension", letter, f"rather than {quoted([columns[each].heading for each in rivals])}")


def _any_better(matching: Matching, rivals: list[str]) -> bool:
    """A plain "Pension" beside a "Total pension" may be only a part."""
    return any(field_meant(matching.table.columns[each].heading)[1] >= Fit.BEST for each in rivals)


def _has_birth(matching: Matching) -> Flags:
    born = matching.column("date_of_birth")
    return born.filled if born else np.ones(len(matching.table.rows), dtype=bool)


def _has_amount(column: RawColumn) -> Flags:
    return np.nan_to_num(parse_amounts(column).values) != 0


def _ask_about_money(matching: Matching) -> None:
    for letter, column in matching.spare.items():
        in_pounds = "£" in column.heading or any("£" in cell_text(cell) for cell in content.sample(column))
        amounts = parse_amounts(column).values if content.could_hold_numbers(column) else np.zeros(1)
        in_pounds |= content.middle(amounts) > 100 and (np.nan_to_num(amounts) % 1 > 0).mean() > 0.5
        is_pension = says(column.heading, r"\bpension\b") and says(column.heading, PARTNER)
        if (in_pounds or is_pension) and not field_meant(column.heading)[0] and content.could_hold_numbers(column):
            problem = f'no column is headed as the pension. Is it "{column.heading}"? If there is none, give "".'
            return matching.ask("pension", letter, problem)
    return None
