"""Some months of a scheme, lived month by month from its own basis, with books kept apart from the code under test."""

from datetime import date
from functools import cache

import numpy as np
import pandas as pd

from models.scheme.job import Job
from models.scheme.members import ACTIVE, DEFERRED, DEPENDANT, PENSIONER, SEXES, STATUSES, Members
from models.scheme.scheme import Scheme

OPENED, CLOSED = date(2023, 1, 1), date(2026, 1, 1)
DISCOUNT, INCREASE, REVALUATION, PAY, MARRIED, COMMUTED, FACTOR = 0.045, 0.03, 0.02, 0.04, 0.8, 0.2, 12
WITHDRAWAL, ILL_HEALTH, CONTRIBUTIONS = 0.05, 0.005, 0.25
YIELDS, PRICES = ((1, 10, 30), (0.03, 0.045, 0.05)), ((1, 10, 30), (0.04, 0.032, 0.03))
BASIS = {
    **{"name": "Last", "date": OPENED, "discount": DISCOUNT, "increase": INCREASE, "revaluation": REVALUATION},
    **{"salary_growth": PAY, "spouse_fraction": 0.5, "married": {"M": MARRIED, "F": MARRIED}},
    "decrements": {"withdrawal": {20: WITHDRAWAL}, "ill_health": {20: ILL_HEALTH}},
    "mortality": {"Men": "S1PMA", "Women": "S1PFA"},
}
JOB = {
    "groups": [{"name": "Men", "where": {"sex": "M"}, "spouse": "Women"}, {"name": "Women", "spouse": "Men"}],
    "benefits": {
        **{"commuted": COMMUTED, "commutation_factors": {65: FACTOR}},
        "designs": [{"name": "Sixtieths", "accrual_rate": "1/60"}],
    },
    "bases": [BASIS],
}


def _day(years):
    days = np.datetime64(OPENED) + np.nan_to_num(np.round(years * 365.25)).astype("timedelta64[D]")
    return np.where(np.isnan(years), np.datetime64("NaT", "D"), days).astype("datetime64[s]")


def _forward(curve, year):
    return (1 + np.interp(year + 1, *curve)) ** (year + 1) / (1 + np.interp(year, *curve)) ** year - 1


def _members(ids, sex, age, status, pension, **more):
    frame = {"id": [f"m{each}" for each in ids], "sex": pd.Categorical.from_codes(sex, SEXES)}
    frame |= {"date_of_birth": _day(-age), "status": pd.Categorical.from_codes(status, STATUSES), "pension": pension}
    return Members(pd.DataFrame(frame | more))


@cache
def simulate(
    lives=40_000,
    seed=1,
    deaths=1.0,
    increase=INCREASE,
    returns=DISCOUNT,
    pay=PAY,
    leaving=1.0,
    cash=COMMUTED,
    months=36,
    increase_month=None,
    timing="monthly-advance",
    transfers=0.0,
    curves=False,
):
    """The second half of each array holds the spouses, who are dependants from their member's death.

    `transfers` is the yearly share of deferred members who leave, each with 12 years' pension.
    """
    random = np.random.default_rng(seed)
    status = random.choice(4, lives, p=[0.25, 0.25, 0.4, 0.1])
    sex, age = random.integers(0, 2, lives), np.where(status < PENSIONER, 35, 62) + random.uniform(0, 29.9, lives)
    service = np.where(status == ACTIVE, random.uniform(2, 15, lives), np.nan)
    salary = np.where(status == ACTIVE, random.uniform(25e3, 45e3, lives), np.nan)
    pension = np.where(status == ACTIVE, salary * service / 60, random.uniform(4e3, 8e3, lives))
    before = _members(range(lives), sex, age, status, pension, salary=salary, date_joined=_day(-service))
    closed, basis = date(OPENED.year + months // 12, months % 12 + 1, 1), BASIS | {"timing": timing}
    benefits = JOB["benefits"] | {"increase_month": increase_month}
    if curves:
        basis |= {"yield_curve": dict(zip(*YIELDS, strict=True)), "rpi_curve": dict(zip(*PRICES, strict=True))}
        benefits["tranches"] = [{"name": "All", "increase": {"index": "rpi"}}]
    details = {"name": "Simulated", "valuation_date": closed}
    job = Job.read(JOB | {"scheme": details, "benefits": benefits, "bases": [basis]})
    tables = [Scheme(job, before).mortality(job.headline, group) for group in ("Men", "Women")]
    q = np.stack([table.q(np.arange(120), 2024.0) for table in tables])

    nobody = np.full(lives, np.nan)
    alive = np.append(np.ones(lives, bool), (random.random(lives) < MARRIED) & (status != DEPENDANT))
    sex, age = np.append(sex, 1 - sex), np.append(age, age + np.where(sex, 3, -3))
    status, pension = np.append(status, np.full(lives, -1)), np.append(pension, np.zeros(lives))
    salary, service = np.append(salary, nobody), np.append(service, nobody)
    started, died, due = np.full(2 * lives, np.nan), np.full(2 * lives, np.nan), np.floor((65 - age) * 12 + 0.5)
    left, gone = np.full((2, 2 * lives), np.nan)
    assets = opening_assets = 100_000.0 * lives
    books = dict.fromkeys(("normal_contributions", "benefits_paid", "cash_paid", "transfers_paid"), 0.0)
    for month in range(months):
        now, (death, exit) = month / 12, random.random((2, 2 * lives))
        retiring = alive & np.isin(status, (ACTIVE, DEFERRED)) & (due <= month)
        lump = pension[retiring].sum() * cash * FACTOR
        pension[retiring] *= 1 - cash
        status[retiring], started[retiring] = PENSIONER, now
        working = alive & (status == ACTIVE)
        moving = alive & (status == DEFERRED) & (exit < transfers / 12)
        alive[moving], gone[moving] = False, now + 1 / 365
        drawing, share = alive & (status >= PENSIONER), np.full(2 * lives, 1 / 12)
        if timing == "annual-advance":  # a new pension has the rest of the year at once
            share = np.where(started >= now - 0.05, 1 - month % 12 / 12, month % 12 == 0)
            share = np.where((status == DEPENDANT) & (month % 12 > 0), 0, share)
        elif timing == "annual-arrears":
            share = np.where(status == DEPENDANT, 1, np.fmin(1, now + 1 / 12 - started)) * (month % 12 == 11)
        flows = (
            salary[working].sum() * CONTRIBUTIONS / 12,
            (pension * share)[drawing].sum(),
            lump,
            12 * pension[moving].sum(),
        )
        books = {key: books[key] + flow for key, flow in zip(books, flows, strict=True)}
        assets = (assets + flows[0] - sum(flows[1:])) * (
            1 + (_forward(YIELDS, month // 12) if curves else returns)
        ) ** (1 / 12)

        salary[working] *= (1 + pay) ** (1 / 12)
        pension[working] = (salary * (service + now + 1 / 12) / 60)[working]
        pension[status == DEFERRED] *= (1 + REVALUATION) ** (1 / 12)
        rate = q[sex, (age + now + 1 / 24).astype(int)]
        dying = alive & (death < (1 - (1 - rate) ** (1 / 12)) * np.where(status < 0, 1, deaths))
        alive, died[dying] = alive & ~dying, now + 1 / 24
        widowed = lives + np.flatnonzero(dying[:lives] & alive[lives:])
        # A spouse's pension ignores commutation.
        whole = pension / np.where((status == PENSIONER) & (started * 12 >= due - 0.01), 1 - cash, 1)
        status[widowed], started[widowed], pension[widowed] = DEPENDANT, now + 1 / 24, whole[widowed - lives] / 2
        force = -np.log(1 - WITHDRAWAL - ILL_HEALTH) / (WITHDRAWAL + ILL_HEALTH) / 12
        ill = working & alive & (exit < ILL_HEALTH * force)
        leavers = working & alive & (exit > 1 - WITHDRAWAL * leaving * force)
        status[leavers], left[leavers] = DEFERRED, now + 1 / 12
        status[ill], started[ill] = PENSIONER, now + 1 / 12
        if (month + 1) % 12 == (increase_month or 1) - 1:  # a new pension's first rise is in proportion
            rise = (1 + (_forward(PRICES, month // 12) if curves else increase)) ** np.fmin(1, now + 1 / 12 - started)
            pension = np.where(alive & (status >= PENSIONER), pension * rise, pension)

    kept = np.flatnonzero(status >= 0)
    commuted = (status == PENSIONER) & (started * 12 >= due - 0.01)
    more = {"start_date": _day(started), "date_of_death": _day(died), "date_joined": _day(-service), "salary": salary}
    more |= {"date_left_service": _day(left), "exit_date": _day(gone)}
    more["spouse_fraction"] = np.where(commuted, 0.5 / (1 - cash), np.nan)
    after = _members(kept, sex[kept], age[kept], status[kept], pension[kept], **{k: v[kept] for k, v in more.items()})
    inputs = {"opening_assets": opening_assets, "deficit_contributions": 0, "expenses_paid": 0, **books}
    job = job.changed(
        scheme=job.scheme.changed(assets=assets),
        previous={"date": OPENED, "members": "last.csv"},
        surplus=inputs | {"increase": increase, "revaluation": REVALUATION, "salary_growth": pay},
    )
    return Scheme(job, after, previous=before)
