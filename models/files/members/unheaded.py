"""Goes by the values in columns whose headings mean nothing to us."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from models.files.members import content
from models.files.members.column import RawColumn, quoted
from models.files.members.log import column_key
from models.files.members.matching import Matching
from models.files.members.vocabulary import PARTNER, field_meant, says
from models.files.members.words import reason_meant, sex_meant

NEEDED = ("sex", "date_of_birth")
_OTHER_DATES = (
    rf"{PARTNER}|marri|increase|normal|\bn ?r ?d\b|last pa|updated|review|guarantee|extract|valuation|existence|"
    r"contact|quot|statement|next pa"
)
_OLD_FOR_OTHER_EVENTS = 68


def _unknown(matching: Matching) -> dict[str, RawColumn]:
    return {letter: each for letter, each in matching.spare.items() if not field_meant(each.heading)[0]}


def find_needed_by_content(matching: Matching) -> None:
    unknown = _unknown(matching)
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


def find_reason_by_content(matching: Matching) -> None:
    if matching.is_open("ceased_reason") and {"ceased_date", "exit_date"} & set(matching.letters):
        for letter, column in _unknown(matching).items():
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


def point_out_unused_dates(matching: Matching) -> None:
    ended = ("date_of_death", "exit_date") if "ceased_date" in matching.letters else ()
    wanted = [
        each for each in ("date_of_death", "start_date", "exit_date") if matching.is_open(each) and each not in ended
    ]
    for letter, column in matching.spare.items() if wanted else ():
        if (
            not content.holds_dates(column)
            or column.heading in matching.log.cautions
            or says(column.heading, _OTHER_DATES)
        ):
            continue
        rows = content.some_of(np.ones(len(column.codes), dtype=bool))
        years = content.rough_years(column, rows)
        is_sparse = np.isnan(years).mean() > 0.3
        age = content.middle(years - content.rough_years(matching.column("date_of_birth"), rows))
        if wanted[0] == "date_of_death" and is_sparse and age > _OLD_FOR_OTHER_EVENTS:
            problem = f'there is no date of death, unless it is "{matching.key(letter)}".'
            answers = (matching.answer("date_of_death", key) for key in (matching.key(letter), ""))
            matching.offer("date_of_death", letter, problem, *answers)
        elif is_sparse or wanted != ["exit_date"]:
            matching.log.doubt(
                column.heading,
                wanted[0],
                f"{quoted([column.heading])} holds dates that are not used, and there is no {' or '.join(wanted)} "
                "column. If they are deaths, exits or starts, say so under [scheme.columns] in the job file.",
            )
