"""Matches a table's columns to fields, by heading and by content, and asks where a guess would be unsafe."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date

from models import formats
from models.errors import InputError, suggest
from models.files.members import content, unheaded
from models.files.members.column import RawColumn
from models.files.members.leaving import is_leaving_service, settle_endings, settle_start
from models.files.members.log import Log, column_key
from models.files.members.matching import Matching
from models.files.members.pension_columns import choose_pension, choose_spouses_pension, in_step_with_pension
from models.files.members.status_columns import choose_status
from models.files.members.table import MemberTable
from models.files.members.vocabulary import PARTNER, Fit, field_meant, plain, says
from models.files.members.words import reason_meant, standing_meant
from models.scheme.groups import is_under_caption
from models.scheme.members import FIELDS
from models.scheme.sections.reading import READER_FIELDS

DATE_FIELDS = (
    *(field for field, column in FIELDS.items() if column.format == formats.DATE),
    "ceased_date",
)
MONEY_FIELDS = ("pension", "salary", "spouse_pension", "spouse_pension_in_payment", "lump_sum")
NUMBER_FIELDS = (*MONEY_FIELDS, "deprivation_decile", "retirement_age", "spouse_fraction")
SUMMABLE = ("pension", "spouse_pension")
PLUS, OTHERWISE = " + ", " | "
_CHOSEN_APART = (
    *("status", "pension", "exit_date", "spouse_pension", "spouse_pension_in_payment"),
    *("amount_frequency", "amount_date", "lump_sum"),
)
_READ_IF_THEY_FIT = ("spouse_pension", "spouse_pension_in_payment", "retirement_date", "lump_sum")
# Which of two such columns is read makes no difference to any figure.
_HARMLESS = ("id", "name", "date_left_service", "date_joined", "salary")

Candidates = dict[str, list[tuple[Fit, str]]]


def check_choices(chosen: Mapping[str, str]) -> None:
    for field, heading in chosen.items():
        if field not in READER_FIELDS:
            raise InputError(f'[scheme.columns] names "{field}", which is not a field. {suggest(field, READER_FIELDS)}')
        if field in unheaded.NEEDED and not heading:
            raise InputError(f"[scheme.columns] gives no heading for {field}, which is needed. Give one.")


def letters_called(columns: Mapping[str, RawColumn], name: str) -> list[str]:
    """The columns with that heading or, failing any, that letter."""
    return (
        [letter for letter, column in columns.items() if column.heading == name]
        or [letter for letter, column in columns.items() if plain(name) and plain(column.heading) == plain(name)]
        or [letter for letter in columns if letter == name.upper().removeprefix("COLUMN ")]
        or [letter for letter, column in columns.items() if is_under_caption(column.heading, name)]
    )


def headings_in(columns: Mapping[str, RawColumn], name: str) -> list[list[str]]:
    """From "A + B | C + D": the parts to add up, and then those to add up on the rows left nil."""
    return [[name]] if letters_called(columns, name) else [each.split(PLUS) for each in name.split(OTHERWISE, 1)]


def match_headings(
    table: MemberTable, chosen: Mapping[str, str], log: Log, named: Iterable[str] = (), on: date | None = None
) -> Matching:
    """`chosen` gives fields' headings or letters, with "" for a field that the file doesn't hold."""
    matching = Matching(table, log, named=frozenset(named), on=on)
    for field, heading in chosen.items():
        if field not in SUMMABLE or not _take_several(matching, field, heading):
            _take_chosen(matching, field, heading)
    candidates = _candidates(matching)
    for field in READER_FIELDS:
        if matching.is_open(field) and field not in _CHOSEN_APART:
            _take_best(matching, field, candidates[field])
    unheaded.find_needed_by_content(matching)
    choose_pension(matching, candidates["pension"])
    choose_spouses_pension(matching, candidates["spouse_pension"] + candidates["spouse_pension_in_payment"])
    if matching.is_open("lump_sum"):
        _take_best(matching, "lump_sum", in_step_with_pension(matching, candidates["lump_sum"]))
    choose_status(matching, candidates["status"])
    _choose_exit(matching, candidates["exit_date"])
    unheaded.find_reason_by_content(matching)
    settle_start(matching)
    settle_endings(matching)
    return matching


def _take_several(matching: Matching, field: str, name: str) -> bool:
    """A pension from several columns. A sheet that has only some of them uses those."""
    columns = matching.table.columns
    names = headings_in(columns, name)
    found = [letters for each in names if (letters := [x for part in each for x in letters_called(columns, part)[:1]])]
    if names == [[name]] or not found:
        return False
    matching.chosen.add(field)
    matching.more_pensions += [letter for letters in found[1:] for letter in letters if field == "pension"]
    if len(found[0]) > 1:
        matching.parts[field] = found[0]
    else:
        matching.take(field, found[0][0], Fit.NAMED)
    return True


def _take_chosen(matching: Matching, field: str, heading: str) -> None:
    found = letters_called(matching.table.columns, heading) if heading else []
    if len(found) > 1:
        text = f'columns {" and ".join(found)} are each headed "{heading}". Give the letter under [scheme.columns]: '
        matching.log.ask(heading, field, f"{text}{column_key(field, found[0])}.")
    if found and found[0] in matching.letters.values():
        matching.log.ask(heading, field, f'[scheme.columns] gives "{heading}" for two fields. Give each its own.')
    elif found:
        matching.take(field, found[0], Fit.NAMED)
    # A heading that isn't on this sheet may be on another.
    if found or not heading:
        matching.chosen.add(field)


def _candidates(matching: Matching) -> Candidates:
    candidates: Candidates = defaultdict(list)
    spare = matching.spare
    of_dependants = standing_meant(matching.table.sheet.name) == "dependant"
    # Beside the member's date of birth, a beneficiary is a second life.
    births = {
        says(each.heading, "beneficiar") for each in spare.values() if field_meant(each.heading)[0] == "date_of_birth"
    }
    for letter, column in spare.items():
        heading = re.sub(r"(?i)beneficiary", "Spouse", column.heading) if len(births) > 1 else column.heading
        field, fit = field_meant(heading)
        if field == "deferred_amounts" and heading != field and content.could_hold_numbers(column):
            field, fit = "pension", Fit.LOOSE  # "Deferred amounts" may head the amounts themselves
        if field and ((fit is Fit.NAMED and field not in _READ_IF_THEY_FIT) or _could_hold(field, column)):
            candidates[field].append((fit, letter))
    # On a sheet of widows, "Spouse's date of birth" is the widow's own, and "Member's date of death" is not.
    for field in ("sex", "date_of_birth", "pension", "start_date", "date_of_death", "id") if of_dependants else ():
        own = [
            (Fit.BEST, letter)
            for letter, column in spare.items()
            if says(column.heading, PARTNER) and _field_without_partner(column) == field and column.filled.any()
        ]
        late = [
            each for each in candidates[field] if says(spare[each[1]].heading, r"member|original|\blate\b|^deceased \w")
        ]
        if own and len(late) == len(candidates[field]):
            candidates[field] = own
        elif field == "date_of_death" and late and not any(says(spare[each].heading, "^deceased") for _, each in late):
            candidates[field] = [each for each in candidates[field] if each not in late]
    return candidates


def _field_without_partner(column: RawColumn) -> str | None:
    return field_meant(" ".join(word for word in column.heading.split() if not says(word, PARTNER)))[0]


def _could_hold(field: str, column: RawColumn) -> bool:
    if field == "ceased_reason":
        known = content.share_known(content.meanings_in(column, reason_meant))
        return known > 0 or not content.holds_dates(column)
    if field in DATE_FIELDS:
        return field == "date_of_birth" or content.could_hold_dates(column)
    return field not in NUMBER_FIELDS or content.could_hold_numbers(column)


def _take_best(matching: Matching, field: str, candidates: list[tuple[Fit, str]]) -> None:
    columns = matching.spare
    candidates = [(fit, letter) for fit, letter in candidates if letter in columns]
    if len(candidates) > 1 and field in DATE_FIELDS:
        dated = [each for each in candidates if content.holds_dates(columns[each[1]], serials=True)]
        candidates = [each for each in candidates if each in dated or columns[each[1]].heading == field] or candidates
    if not candidates:
        return
    best = max(fit for fit, _ in candidates)
    letters = [letter for fit, letter in candidates if fit == best]
    matching.take(field, letters[0], best)
    first = columns[letters[0]].text if len(letters) > 1 else None
    if first is not None and field not in _HARMLESS and any((columns[each].text != first).any() for each in letters):
        matching.ask_which(field, letters)


def _choose_exit(matching: Matching, candidates: list[tuple[Fit, str]]) -> None:
    """Beside "Date transferred out", "Date of exit" may be from service."""
    for fit, letter in list(candidates) if len(candidates) > 1 else ():
        if matching.is_open("date_left_service") and is_leaving_service(matching, matching.table.columns[letter]):
            matching.guess("date_left_service", letter, "since deferred members or later pensioners have one")
            candidates.remove((fit, letter))
    if matching.is_open("exit_date"):
        _take_best(matching, "exit_date", candidates)
