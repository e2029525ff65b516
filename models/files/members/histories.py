"""A history has several dated rows for each member, of which only one is current."""

from datetime import date

import numpy as np
import pandas as pd

from models.files.members import content
from models.files.members.dates import parse_dates
from models.files.members.findings import Answer
from models.files.members.matching import Matching
from models.files.members.stack import Stack
from models.files.members.vocabulary import says
from models.formats import counted

FIELD = "amount_date"
_SHARE_REPEATED = 0.25


def ask_about_histories(matching: Matching) -> None:
    ids = matching.column("id")
    if ids is None or not matching.is_open(FIELD) or "pension_element" in matching.letters:
        return
    if len(ids.texts) > (1 - _SHARE_REPEATED) * ids.filled.sum():
        return
    for letter, column in matching.spare.items():
        if content.holds_dates(column) and not says(column.heading, r"\b(?:to|until|end)$"):
            rows = pd.DataFrame({"id": ids.codes, "date": column.codes})[ids.filled]
            if len(rows.drop_duplicates()) * (1 - _SHARE_REPEATED) > len(ids.texts):
                key = matching.key(letter)
                problem = f'members have several rows, with different dates under "{key}". Is it a history?'
                latest = Answer("Only each member's latest row is current", {FIELD: key})
                matching.offer(FIELD, letter, problem, latest, Answer("Every row is a pension of its own", {FIELD: ""}))
                return


def current_rows(matching: Matching, stack: Stack, date_order: str | None) -> Stack:
    """Each member's last up to the valuation date or, if there is none, the first after it. Undated rows stay."""
    if FIELD not in stack.fields or "id" not in stack.fields:
        return stack
    column, ids = stack.fields[FIELD], stack.fields["id"]
    dates = parse_dates({FIELD: column}, stack.date_origin, date_order)[FIELD].values
    days = (np.datetime64(matching.on or date.today()) - dates) / np.timedelta64(1, "D")
    distance = pd.Series(np.where(days < 0, 1e6 - days, days))
    is_current = np.isnan(days) | ~ids.filled | (distance == distance.groupby(ids.codes).transform("min")).to_numpy()
    superseded = counted(int((~is_current).sum()), "row")
    matching.log.say(f'{matching.table.place}Going by "{column.heading}", {superseded} for other dates were left out.')
    return stack.only(np.flatnonzero(is_current))
