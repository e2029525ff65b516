"""Holds the members read against the count or the total that the file gives for itself, outside its table."""

import re
from collections.abc import Sequence

import numpy as np

from models.files.members.log import Log
from models.files.members.matching import Matching
from models.files.members.outside import FILE_NAME, TITLE
from models.files.members.period_words import TIMES_A_YEAR
from models.files.members.words import standing_meant, status_meant
from models.scheme.members import Members

_THINGS = r"(?:records?|rows|members|lives|lines)"
_COUNT = re.compile(
    rf"(?:\b(?:number|no\.?|count|total) (?:of )?{_THINGS}|\b{_THINGS} (?:count|selected|extracted|exported|found)|"
    rf"^(?:{_THINGS}|count))\W+(\d[\d,]*)(?![\d.,/]| [a-z]{{3}})|(?<![\d/.,-])\b(\d[\d,]*) (?:records|rows)\b",
    re.I,
)
_TOTAL = re.compile(r"\btotal\b[a-z ()]*(?:pension|amount)s?[a-z .()]*\W+(\d[\d,]*\.\d\d)\b", re.I)


def check_control_totals(matchings: Sequence[Matching], members: Members, log: Log) -> None:
    """A figure for one status, or for one of several tables, may be right without being the whole."""
    sizes = [len(each.table.rows) for each in matchings]
    lines = dict.fromkeys(line for each in matchings for line in each.table.outside if line.place != FILE_NAME)
    lines_of_all = [line for line in lines if not (standing_meant(line.text) or status_meant(line.text))]
    counts = {
        int((found[1] or found[2]).replace(",", "")): line
        for line in lines_of_all
        if (found := _COUNT.search(line.text))
    }
    read = {*sizes, sum(sizes), len(members) + len(members.rejects)}
    if counts and not read & {*counts, sum(counts)}:
        log.say(
            f"{sum(sizes):,} rows were read, but {counts[max(counts)].quoted}. Check that none is missing.",
            warning=True,
        )
    total = float(members.numbers("pension").sum())
    for line in lines_of_all if len(matchings) == 1 and members.rejects.empty else ():
        if line.place == TITLE and (found := _TOTAL.search(line.text)):
            stated = float(found[1].replace(",", ""))
            if not np.isclose(total, stated * np.array(list(TIMES_A_YEAR.values())), rtol=1e-4).any():
                text = f"The pensions add up to £{total:,.2f} a year, but {line.quoted}. Check that none is missing."
                log.say(text, warning=True, pension=abs(stated - total))
