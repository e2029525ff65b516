"""What became of each of a file's columns."""

from collections.abc import Iterator, Sequence

from models.files.members.log import Log
from models.files.members.matching import Matching
from models.files.members.money import DEBIT
from models.files.members.stacking import kept_names
from models.files.members.vocabulary import says
from models.scheme.members import FIELDS, ColumnUse
from models.scheme.sections.reading import READER_FIELDS


def account_of(matchings: Sequence[Matching], log: Log) -> tuple[ColumnUse, ...]:
    return tuple(dict.fromkeys(use for matching in matchings for use in uses_in(matching, log).values()))


def uses_in(matching: Matching, log: Log) -> dict[str, ColumnUse]:
    """By letter."""
    names, fields = kept_names(matching), {letter: field for field, letter in matching.letters.items()}
    found = {}
    for letter, column in matching.table.columns.items():
        field = fields.get(letter, "")
        use = ", and ".join(_uses(matching, letter, field)) or log.used.get(column.heading, "")
        if conversion := log.conversions.get(column.heading):
            use = use and f"{use}, {conversion}"
        caution = ("", None) if use else log.cautions.get(column.heading, ("", None))
        name = field if field in FIELDS else names.get(letter, "")
        found[letter] = ColumnUse(column.heading or f"Column {letter}", name, use, *caution)
    return found


def _uses(matching: Matching, letter: str, field: str) -> Iterator[str]:
    if field:
        yield READER_FIELDS[field]
    for name, parts in matching.parts.items():
        if letter in parts:
            is_debit = says(matching.table.columns[letter].heading, DEBIT)
            yield f"{'Taken off' if is_debit else 'Part of'} the {READER_FIELDS[name].lower()}"
    if letter in matching.more_pensions:
        yield f"{'t' if field else 'T'}he pension of those with no other"
