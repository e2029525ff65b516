"""Tells leaving service from leaving the scheme, and joining from a pension's start, by whose rows have the dates."""

from dataclasses import dataclass

import numpy as np

from models.files.members import content
from models.files.members.column import RawColumn
from models.files.members.matching import Matching
from models.files.members.status_columns import rows_said_to_be
from models.files.members.vocabulary import Fit, field_meant, says
from models.files.members.words import ENDED, reason_meant, standing_meant, status_meant

_YOUNG_FOR_A_PENSION = 45


@dataclass(frozen=True)
class _Signs:
    """Of those with a date: how many it precedes a pension for, and follows one for; and how many are deferred or
    active. `of_deferreds` is the share of all deferred members who have one."""

    before_pension: int
    after_pension: int
    not_yet_paid: int
    of_deferreds: float
    ended: int
    dated: int

    @property
    def of_service(self) -> bool:
        return self.of_deferreds > 0.8 or self.before_pension > max(self.after_pension, 1)

    @property
    def of_exits(self) -> bool:
        return self.after_pension > 0.1 * self.before_pension and self.after_pension > 0


def settle_start(matching: Matching) -> None:
    column = matching.column("start_date")
    if column is None or matching.is_settled("start_date") or says(column.heading, r"pen|ret|pay|paid|\bd ?o ?r\b"):
        return
    rows = content.some_of(column.filled)
    ages = (content.rough_years(column, rows) - content.rough_years(matching.column("date_of_birth"), rows)) % 100
    if content.middle(ages) < _YOUNG_FOR_A_PENSION and standing_meant(matching.table.sheet.name) != "dependant":
        letter = matching.letters.pop("start_date")
        if matching.is_open("date_joined"):
            matching.guess("date_joined", letter, "as members were too young then for a pension to start")
        better = [each for each, other in matching.spare.items() if _is_retirement(other)]
        if len(better) == 1:
            matching.take("start_date", better[0], Fit.GOOD)
    elif better := [each for each, other in matching.spare.items() if _is_retirement(other)]:
        matching.ask_which("start_date", [matching.letters["start_date"], *better])


def _is_retirement(column: RawColumn) -> bool:
    field, fit = field_meant(column.heading)
    return field == "start_date" and fit >= Fit.GOOD and content.holds_dates(column, serials=True)


def settle_endings(matching: Matching) -> None:
    if matching.is_settled("exit_date") and matching.is_settled("date_of_death"):
        # Our own layout, or the user's: nothing else has a say in who has gone.
        for field in {"ceased_date", "ceased_reason"} - matching.chosen:
            matching.letters.pop(field, None)
        return
    is_status_date = matching.fits.get("ceased_date") is Fit.LOOSE
    if is_status_date and {"date_of_death", "exit_date"} <= set(matching.letters):
        del matching.letters["ceased_date"]
    reason = matching.column("ceased_reason")
    has_dates = {"ceased_date", "exit_date", "date_left_service"} & set(matching.letters)
    if reason and not matching.is_settled("ceased_reason"):
        known = content.share_known(content.meanings_in(reason, reason_meant))
        if not known and (
            not has_dates
            or not content.sample(reason)
            or (matching.fits["ceased_reason"] is Fit.LOOSE and "date_of_death" in matching.letters)
        ):
            del matching.letters["ceased_reason"]
    for field in ("exit_date", "ceased_date", "date_left_service"):
        column = matching.column(field)
        if column and not matching.is_settled(field) and matching.fits[field] is not Fit.LOOSE:
            if field == "date_left_service":
                _settle_leaving(matching, column)
            else:
                _settle_exit(matching, field, column)


def is_leaving_service(matching: Matching, column: RawColumn) -> bool:
    signs = _signs(matching, column)
    return signs.of_service and not signs.of_exits


def _settle_exit(matching: Matching, field: str, column: RawColumn) -> None:
    signs, letter = _signs(matching, column), matching.letters[field]
    if "ceased_reason" in matching.letters and (signs.of_exits or not signs.of_service):
        return
    if signs.of_service and signs.of_exits:
        problem = f'"{column.heading}" has dates both before and after pensions started. '
        problem += "Are they all exits from the scheme, or from service?"
        matching.ask(field, letter, problem, "exit_date", "date_left_service")
    elif signs.of_service:
        why = "and not as leaving the scheme, since deferred members or later pensioners have one"
        matching.guess("date_left_service", letter, why)
    elif "date_of_death" in matching.letters or "date_of_death" in matching.chosen or signs.ended or not _any(column):
        return
    elif field == "ceased_date":
        problem = (
            f'"{column.heading}" has no reason beside it, and there is no date of death. Are these deaths or exits?'
        )
        matching.ask(field, letter, problem, "date_of_death", "exit_date")
    else:
        matching.guess(field, letter, "and none of them as a death, though the file has no date of death")


def _settle_leaving(matching: Matching, column: RawColumn) -> None:
    """A bare "Date left" is from service, unless its rows say otherwise."""
    signs, letter = _signs(matching, column), matching.letters["date_left_service"]
    has_exits = {"exit_date", "ceased_date"} & {*matching.letters, *matching.chosen}
    if matching.fits["date_left_service"] >= Fit.BEST or has_exits or not _any(column):
        return
    if "ceased_reason" in matching.letters or (signs.of_service and not signs.of_exits):
        return
    if signs.ended and signs.ended == signs.dated:
        matching.guess("ceased_date", letter, "as only those who have died or left have one")
        return
    if signs.of_exits and not signs.before_pension and not signs.of_service and "date_of_death" in matching.letters:
        matching.guess("exit_date", letter, "from the scheme, as its dates come after pensions started")
    elif signs.of_exits or (signs.not_yet_paid and not signs.before_pension and not signs.ended):
        problem = f'"{column.heading}" could be when members left service, or left the scheme altogether. Which is it?'
        matching.ask("date_left_service", letter, problem, "date_left_service", "exit_date")
    else:
        matching.guess("date_left_service", letter, "so these members are still in the scheme")


def _any(column: RawColumn) -> bool:
    return any(content.looks_like_date(cell, serials=True) for cell in content.sample(column))


def _signs(matching: Matching, column: RawColumn) -> _Signs:
    status, count = matching.column("status"), len(column.codes)
    if status is None:
        status = RawColumn.constant("", matching.table.sheet.name, count)
    # The commonest value may stand for none, and would crowd out the dates.
    usual = np.array([int(column.counts.argmax())])
    is_none = np.isnan(content.rough_years(column, np.flatnonzero(column.codes == usual)[:1])).all()
    rows = content.some_of(column.filled & ~(is_none & (column.codes == usual)))
    years = content.rough_years(column, rows)
    gaps = years - content.rough_years(matching.column("start_date"), rows)
    dated = rows[~np.isnan(years)]
    is_deferred = content.rows_meaning(status, _letter_or_status, "deferred")
    is_unpaid = is_deferred | content.rows_meaning(status, _letter_or_status, "active")
    deferreds = content.rough_years(column, content.some_of(is_deferred))
    ended = content.rows_meaning(status, status_meant, *ENDED)
    for letter in matching.more_statuses:
        ended |= rows_said_to_be(matching.table.columns[letter], "deceased")
    return _Signs(
        before_pension=int(((gaps <= 0) & ~is_unpaid[rows]).sum()),
        after_pension=int(((gaps > 0.1) & ~is_unpaid[rows]).sum()),
        not_yet_paid=int(is_unpaid[dated].sum()),
        of_deferreds=float((~np.isnan(deferreds)).mean()) if len(deferreds) else 0.0,
        ended=int(ended[dated].sum()),
        dated=len(dated),
    )


def _letter_or_status(text: str) -> str | None:
    return {"A": "active", "D": "deferred"}.get(text.upper()) or status_meant(text)
