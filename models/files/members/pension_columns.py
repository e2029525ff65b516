"""Picks the pension from among a table's amounts, which may include its parts, its history and a spouse's."""

from models.files.members import content
from models.files.members.matching import Matching
from models.files.members.money import Kind, amounts_on, footing_in, is_total, kind_of
from models.files.members.period_words import periods_in
from models.files.members.vocabulary import Fit, field_meant, says
from models.scheme.members import AT_LEAVING, FIELDS

IN_PAYMENT = r"in payment|being paid|\bpaid\b|\bnow\b|actual"


def choose_pension(matching: Matching, candidates: list[tuple[Fit, str]]) -> None:
    """By the headings alone. The amounts have their say once the members' rows are known."""
    if not matching.is_open("pension"):
        return
    columns = matching.spare
    candidates = [(fit, letter) for fit, letter in candidates if letter in columns]
    candidates = [each for each in candidates if columns[each[1]].filled.any()] or candidates
    if any(kind_of(columns[letter].heading) is Kind.PART for _, letter in candidates):
        candidates = [each for each in candidates if kind_of(columns[each[1]].heading) is not Kind.UNKNOWN]
    if all(fit is Fit.UNSAFE for fit, _ in candidates):
        candidates += [(Fit.LOOSE, letter) for letter, each in columns.items() if _is_bare_total(each.heading)]
    if candidates:
        fit, letter = max(candidates, key=lambda each: merit(columns[each[1]].heading, each[0]))
        matching.take("pension", letter, fit)


def merit(heading: str, fit: Fit) -> tuple[bool, bool, Fit, bool, bool]:
    is_whole = fit > Fit.UNSAFE and kind_of(heading) is Kind.WHOLE
    return heading == "pension", is_whole, fit, says(heading, "total"), periods_in(heading) == ["year"]


def _is_bare_total(heading: str) -> bool:
    return says(heading, r"^(?:grand |annual |monthly |weekly )?tot(?:al)?(?: p ?c? ?[amw]| \w+ly| annual| per \w+)?$")


def in_step_with_pension(matching: Matching, candidates: list[tuple[Fit, str]]) -> list[tuple[Fit, str]]:
    """Where an amount is given both at leaving and as it is now, those at the same date as the pension."""
    columns = matching.table.columns
    is_then = any(footing_in(columns[each].heading) == AT_LEAVING for each in matching.pension_letters)
    same = [each for each in candidates if (footing_in(columns[each[1]].heading) == AT_LEAVING) == is_then]
    return [each for each in candidates if columns[each[1]].heading in FIELDS] or same or candidates


def choose_spouses_pension(matching: Matching, candidates: list[tuple[Fit, str]]) -> None:
    """It may be a share and not an amount, and it may be in payment already."""
    # One that stands in for the pension of dependants is still the spouse's pension of the others.
    columns = matching.spare | {letter: matching.table.columns[letter] for letter in matching.more_pensions}
    found: dict[str, list[str]] = {}
    for letter in (letter for _, letter in candidates if letter in columns):
        column = columns[letter]
        amounts = amounts_on(column, content.some_of(column.filled))
        texts = [str(cell) for cell in content.sample(column)]
        held = set(amounts[amounts > 0].round(2).tolist())
        is_share = any("%" in text or "/" in text for text in texts) or (held and max(held) <= 1)
        if column.heading == "spouse_pension":
            field = "spouse_pension"
        elif is_share or (held and held <= {25, 33.33, 40, 50, 60, 66, 66.66, 66.67, 66.7, 67, 75, 100}):
            field = "spouse_fraction"
        else:
            field = "spouse_pension_in_payment" if says(column.heading, IN_PAYMENT) else "spouse_pension"
        if not matching.is_named(letter) or field == "spouse_pension":
            found.setdefault(field, []).append(letter)
    for field, letters in found.items():
        if matching.is_open(field):
            letters = [letter for _, letter in in_step_with_pension(matching, [(Fit.GOOD, each) for each in letters])]
            ranks = {letter: _rank(columns[letter].heading) for letter in letters}
            best = [letter for letter in letters if ranks[letter] == max(ranks.values())]
            matching.take(field, best[0], field_meant(columns[best[0]].heading)[1])
            if len(best) > 1:
                matching.ask_which(field, best)


def _rank(heading: str) -> tuple[bool, ...]:
    now = not says(heading, r"leaving|\bdol\b|retirement|previous|original")
    return heading == "spouse_pension", now, is_total(heading), periods_in(heading) == ["year"]
