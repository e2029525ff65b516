"""Members with cash balances or money-purchase funds, lived month by month with books of their own."""

from datetime import date

import numpy as np

from models.scheme.job import Job
from models.scheme.members import ACTIVE, DEFERRED, PENSIONER
from models.scheme.scheme import Scheme
from tests.models.analyses import simulated_period as period
from tests.models.analyses.simulated_period import DISCOUNT, ILL_HEALTH, INCREASE, OPENED, PAY, REVALUATION, WITHDRAWAL

CREDITS, ANNUITY = 0.2, 18


def simulate_funds(design, annuity=None, months=33, extra_growth=0.0, records_end=False, lives=20_000):
    """A fund is taken as cash at 65, or buys a pension at the `annuity` factor. Transfers are of the whole fund."""
    random, closed = np.random.default_rng(1), date(OPENED.year + months // 12, months % 12 + 1, 1)
    growth = (REVALUATION if design == "cash-balance" else DISCOUNT) + extra_growth
    rules = {"name": "Funds", "design": design, "accrual_rate": CREDITS, "column": "fund", "annuity_factor": annuity}
    job = {"scheme": {"name": "Funds", "valuation_date": closed}, "benefits": {"designs": [rules]}}
    job = Job.read(period.JOB | job | {"bases": [period.BASIS | {"spouse_fraction": 0}]})
    status, sex, age = random.integers(0, 2, lives), random.integers(0, 2, lives), random.uniform(45, 65, lives)
    fund, salary, pension = random.uniform(5e4, 15e4, lives), random.uniform(25e3, 45e3, lives), np.zeros(lives)

    def extract(**dates):
        more = {"fund": fund.astype(str), "salary": np.where(status == ACTIVE, salary, np.nan)}
        more |= {key: period._day(years) for key, years in dates.items()}
        return period._members(range(lives), sex, age, status.copy(), pension.copy(), **more)

    before = extract()
    tables = [Scheme(job, before).mortality(job.headline, group) for group in ("Men", "Women")]
    q = np.stack([table.q(np.arange(120), 2024.0) for table in tables])
    started, died, gone, left = np.full((4, lives), np.nan)
    due, present = np.floor((65 - age) * 12 + 0.5), np.ones(lives, bool)
    assets = opening_assets = fund.sum()
    books = dict.fromkeys(("normal_contributions", "benefits_paid", "cash_paid", "transfers_paid"), 0.0)
    for month in range(months):
        now, (death, exit) = month / 12, random.random((2, lives))
        saving = present & (status < PENSIONER)
        retiring = saving & (due <= month)
        dying = present & ~retiring & (death < 1 - (1 - q[sex, (age + now + 1 / 24).astype(int)]) ** (1 / 12))
        moving = saving & ~retiring & ~dying & (status == DEFERRED) & (exit < 0.002)
        working = saving & ~retiring & ~dying & (status == ACTIVE)
        ill = working & (exit < ILL_HEALTH / 12)
        retiring |= ill & (design == "cash-balance")
        working &= ~retiring
        if annuity:
            pension[retiring] = fund[retiring] / annuity
        status[retiring], started[retiring] = PENSIONER, now + 1 / 365
        benefits = fund[dying].sum() + pension[present].sum() / 12
        flows = CREDITS * salary[working].sum() / 12, benefits, fund[retiring].sum() * (not annuity), fund[moving].sum()
        books = {key: books[key] + flow for key, flow in zip(books, flows, strict=True)}
        assets = (assets + flows[0] - sum(flows[1:])) * (1 + DISCOUNT) ** (1 / 12)
        ending = moving | retiring & ~ill & records_end
        died[dying], gone[ending], present = now + 1 / 24, now + 1 / 365, present & ~dying & ~ending
        fund = (fund * (present & ~retiring) + working * salary * CREDITS / 12) * (1 + growth) ** (1 / 12)
        salary = salary * (1 + PAY) ** (1 / 12)
        leaving = working & (ill | (exit > 1 + np.log(1 - WITHDRAWAL) / 12))
        status[leaving], left[leaving] = DEFERRED, now + 1 / 12
        if month % 12 == 11:
            pension = pension * (1 + INCREASE) ** np.fmin(1, now + 1 / 12 - started)

    inputs = {"opening_assets": opening_assets, "deficit_contributions": 0, "expenses_paid": 0, "increase": INCREASE}
    previous = {"date": OPENED, "members": "last.csv"}
    job = job.changed(scheme=job.scheme.changed(assets=assets), previous=previous, surplus=inputs | books)
    return Scheme(
        job, extract(start_date=started, date_of_death=died, exit_date=gone, date_left_service=left), previous=before
    )
