"""A contracted-out scheme, and three years of it lived by the law with books kept apart from the code under test."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from models.files.members.assembly import members_from_text
from models.scheme.job import Job
from models.scheme.members import Members
from models.scheme.scheme import Scheme
from tests.models.analyses.small_scheme import GROUPS

OPENED, CPI = date(2026, 3, 31), 0.027
TRANCHES = [
    {
        **{"name": "GMP", "column": "gmp", "gmp_age_column": "gmp_later"},
        **{"increase": {"index": "cpi", "floor": 0, "cap": 0.03}, "revaluation": {"index": "gmp-fixed"}},
    },
    {"name": "Excess", "increase": {"index": "cpi", "cap": 0.05}, "revaluation": {"index": "statutory", "cap": 0.05}},
]
BASIS = {"name": "Last", "date": OPENED, "discount": 0.05, "cpi": CPI, "retirement_age": 62}
BASIS["mortality"] = {"Men": "S1PMA", "Women": "S1PFA"}


def members_of(rows, on=OPENED):
    text = pd.DataFrame(rows, index=range(2, len(rows) + 2), dtype=object).fillna("").astype(str)
    frame = members_from_text(text.assign(id=[f"m{row}" for row in text.index]), on).frame
    sums = [row.get("lump_sum") or np.nan for row in rows]
    return Members(frame.assign(deferred_amounts="at-leaving", lump_sum=sums))


def rows_of(lives=60, seed=1):
    """Deferred members who are years from retirement, and pensioners, some of whom have a step-up to come."""
    random, rows = np.random.default_rng(seed), []
    for place in range(lives):
        age = random.uniform(60, 75) if place % 2 else random.uniform(52, 58)
        row = {"sex": "MMF"[place % 3], "date_of_birth": OPENED - timedelta(round(age * 365.25)), "pension": 4000.0}
        row |= {"gmp": 1000.0, "gmp_later": 0.0, "status": "pensioner" if place % 2 else "deferred"}
        if not place % 2:
            row |= {"date_left_service": date(1993, 1, 1) + timedelta(int(random.integers(4000))), "lump_sum": 12000}
        elif row["sex"] == "M" and age < 64.9:
            row["gmp_later"] = 1800.0
        rows.append(row)
    return rows


def scheme_of(rows=None, benefits=(), on=OPENED, **basis):
    benefits = {"tranches": TRANCHES, "increase_month": 4, **dict(benefits)}
    job = {"scheme": {"name": "Out", "valuation_date": on}, "groups": GROUPS, "benefits": benefits}
    return Scheme(Job.read(job | {"bases": [BASIS | basis]}), members_of(rows or rows_of(), on))


def actives_of(lives=10):
    row = {"sex": "M", "status": "active", "pension": 4000.0, "gmp": 1000.0, "gmp_later": 0.0}
    return [row | {"date_of_birth": date(1970, 1 + place, 15)} for place in range(lives)]


def lived(rows, cpi=CPI, benefits=(), is_given=True, months=36, deaths=(), **basis):
    """Deferred amounts stay as they were at leaving, and pensions rise each 1 April.

    `deaths` gives the month in which each of some rows dies, leaving nobody. Actives' pensions follow their pay.
    """
    later, paid, deaths = [dict(row) for row in rows], 0.0, dict(deaths)
    closed = date(2026 + (months + 3) // 12, (months + 3) % 12 + 1, 1) - timedelta(1)
    for place, row in enumerate(later):
        if place in deaths:
            row["date_of_death"] = OPENED + timedelta(round((deaths[place] + 0.5) * 365.25 / 12))
        if row["status"] == "active":
            row |= {key: row[key] * (1 + basis["salary_growth"]) ** (months / 12) for key in ("pension", "gmp")}
        if row["status"] != "pensioner":
            continue
        gmp, excess, born = row["gmp"], row["pension"] - row["gmp"], row["date_of_birth"]
        steps_up = round((born + timedelta(round(65 * 365.25)) - OPENED).days / 365.25 * 12)
        stepped = 0.0
        for month in range(deaths.get(place, months - 1) + 1):
            if month % 12 == 0:  # a step-up's first rise is in proportion
                rise = 1 + min(cpi, 0.03)
                gmp, excess = gmp * rise, excess * (1 + min(cpi, 0.05))
                stepped *= rise ** min(1, (month - steps_up) / 12)
            if month == steps_up and row.get("gmp_later"):
                stepped = row["gmp_later"] - gmp * rise ** (month % 12 / 12)
            paid += (gmp + stepped + excess) / 12
        if stepped:  # as it stands before a full rise
            gmp += stepped * rise ** (min(1, (-(-months // 12) * 12 - steps_up) / 12) - 1)
        row |= {"gmp": gmp, "pension": gmp + excess}
    scheme = scheme_of(later, benefits, closed, **basis)
    job = scheme.job.changed(
        previous={"date": OPENED, "members": "last.csv"},
        statutory={"september_inflation": dict.fromkeys((2026, 2027, 2028), cpi)},
        surplus={"benefits_paid": paid, "cash_paid": 0, **({"cpi": cpi} if is_given else {})},
    )
    return Scheme(job, scheme.members, previous=members_of(rows))
