"""Matches a table's columns to fields, by heading and by content, and asks where a guess would be unsafe."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

import numpy as np

from models import formats
from models.errors import InputError, suggest
from models.files.members import content
from models.files.members.column import RawColumn, quoted
from models.files.members.leaving import settle_endings, settle_start
from models.files.members.log import Log, column_key
from models.files.members.matching import Matching
from models.files.members.pension_columns import choose_pension
from models.files.members.status_columns import choose_status
from models.files.members.table import MemberTable
from models.files.members.vocabulary import PARTNER, Fit, field_meant, plain, says
from models.files.members.words import reason_meant, sex_meant, standing_meant
from models.scheme.members import FIELDS
from models.scheme.reading import READER_FIELDS

NEEDED = ("sex", "date_of_birth")
DATE_FIELDS = (
    *(field for field, column in FIELDS.items() if column.format == formats.DATE),
    *("ceased_date", "date_left_service"),
)
NUMBER_FIELDS = ("pension", "salary", "deprivation_decile", "retirement_age", "spouse_fraction")
# Which of two such columns is read makes no difference to any figure.
_HARMLESS = ("id", "name", "date_left_service", "date_joined", "salary")

Candidates = dict[str, list[tuple[Fit, str]]]


def check_choices(chosen: Mapping[str, str]) -> None:
    for field, heading in chosen.items():
        if field not in READER_FIELDS:
            raise InputError(f'[scheme.columns] names "{field}", which is not a field. {suggest(field, READER_FIELDS)}')
        if field in NEEDED and not heading:
            raise InputError(f"[scheme.columns] gives no heading for {field}, which is needed. Give one.")


def letters_called(columns: Mapping[str, RawColumn], name: str) -> list[str]:
    """The columns with that heading or, failing any, that letter."""
    return (
        [letter for letter, column in columns.items() if column.heading == name]
        or [letter for letter, column in columns.items() if plain(name) and plain(column.heading) == plain(name)]
        or [letter for letter in columns if letter == name.upper().removeprefix("COLUMN ")]
    )


def match_headings(table: MemberTable, chosen: Mapping[str, str], log: Log) -> Matching:
    """`chosen` gives fields' headings or letters, with "" for a field that the file doesn't hold."""
    matching = Matching(table, log)
    for field, heading in chosen.items():
        _take_chosen(matching, field, heading)
    candidates = _candidates(matching)
    for field in READER_FIELDS:
        if matching.is_open(field) and field not in ("status", "pension"):
            _take_best(matching, field, candidates[field])
    _find_by_content(matching)
    choose_pension(matching, candidates["pension"])
    choose_status(matching, candidates["status"])
    settle_start(matching)
    settle_endings(matching)
    _point_out_unused_dates(matching)
    return matching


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
    for letter, column in spare.items():
        field, fit = field_meant(column.heading)
        if field and (fit is Fit.NAMED or _could_hold(field, column)):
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


def _find_by_content(matching: Matching) -> None:
    unknown = {letter: each for letter, each in matching.spare.items() if not field_meant(each.heading)[0]}
    if "sex" not in matching.letters:
        found = [letter for letter, column in unknown.items() if _holds_sexes(column)]
        if len(found) == 1:
            matching.guess("sex", found[0], "going by its values")
    if "date_of_birth" not in matching.letters and (letter := _earliest_dates(matching, unknown)):
        matching.guess("date_of_birth", letter, "as it has the earliest dates")
    for field in NEEDED:
        if field not in matching.letters:
            text = (
                f"{matching.table.place}no column is headed {field}. Add it, or give its heading under "
                f"[scheme.columns] in the job file: {column_key(field, 'Heading in the file')}."
            )
            matching.log.ask(None, field, text)
    if matching.is_open("ceased_reason") and {"ceased_date", "exit_date"} & set(matching.letters):
        for letter, column in unknown.items():
            meanings = content.meanings_in(column, reason_meant)
            if meanings["death"] and content.share_known(meanings) > 0.5 and not column.filled.all():
                matching.guess("ceased_reason", letter, "going by its values")
                break


def _holds_sexes(column: RawColumn) -> bool:
    meanings = content.meanings_in(column, sex_meant)
    # Married and widowed are M and W too.
    is_marital = says(column.heading, r"marit|married") or not {"F", "FEMALE", "MRS", "MS", "WOMAN"} & {
        text.upper() for text in column.texts[:50].tolist()
    }
    return content.share_known(meanings) > 0.9 and not is_marital and not says(column.heading, PARTNER)


def _earliest_dates(matching: Matching, unknown: Mapping[str, RawColumn]) -> str | None:
    """Births are on every row, and well before any other date or else long ago."""
    rows = content.some_of(np.ones(len(matching.table.rows), dtype=bool))
    dated = {letter: column for letter, column in matching.table.columns.items() if content.holds_dates(column)}
    years = {letter: content.middle(content.rough_years(column, rows)) for letter, column in dated.items()}
    for letter in [each for each in dated if each in unknown and dated[each].filled.mean() > 0.9]:
        others = [year for other, year in years.items() if other != letter and not np.isnan(year)]
        if years[letter] < (min(others) - 15 if others else date.today().year - 55):
            return letter
    return None


def _point_out_unused_dates(matching: Matching) -> None:
    wanted = [field for field in ("date_of_death", "start_date") if matching.is_open(field)]
    if "date_of_death" in wanted and "ceased_date" in matching.letters:
        wanted.remove("date_of_death")
    for column in matching.spare.values() if wanted else ():
        if content.holds_dates(column):
            matching.log.doubt(
                column.heading,
                wanted[0],
                f"{quoted([column.heading])} holds dates that are not used, and there is no {' or '.join(wanted)} "
                "column. If they are deaths, exits or starts, say so under [scheme.columns] in the job file.",
            )
