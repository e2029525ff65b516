"""The demo's members at the last valuation, and the books since, worked back from today's records."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats
from calc.dates import DAYS_IN_YEAR
from models.demo.deferreds import FIXED_INCREASE, at_leaving, holding, revaluation_to
from models.demo.people import LAST_VALUATION, VALUATION_DATE, typical_salary
from models.engine.experience.restating import increase_factors
from models.scheme.members import ACTIVE, DEFERRED, PENSIONER, STATUSES, Members
from models.scheme.sections.study import Restating

YEARS = VALUATION_DATE.year - LAST_VALUATION.year
ACTUAL = {"rpi": 0.042, "cpi": 0.033, "salary_growth": 0.048}
COMMUTATION_FACTOR, GUARANTEE_YEARS, CPI_CAP, DEATH_IN_SERVICE = 16, 5, 0.025, 3
EXPENSES = 0.0012  # of the assets, each year
_RISES = 1 + np.array([[FIXED_INCREASE], [ACTUAL["rpi"]], [CPI_CAP]])  # by tranche
_COMMUTED, _EARLY_REDUCTION, _CONTRIBUTIONS, _RETURN = 0.18, 0.04, 0.27, 0.056
# The share of deferreds who transfer in a year, and a transfer value: so much for 1 a year at 65, discounted from then.
_TRANSFERRING, _TRANSFER_FACTOR, _TRANSFER_DISCOUNT = 0.012, 17, 0.023
_TRANCHE_COLUMNS = ("pre_1997", "pre_2009")
_NO_DATE = np.datetime64("NaT", "D")


@dataclass(frozen=True)
class History:
    """`members` are today's, with the dates of withdrawals and transfers. `books` are totals over the period."""

    members: Members
    previous: Members
    books: dict[str, float]

    def inputs(self, assets: float) -> dict[str, float]:
        """The job's [surplus]."""
        books = self.books | {"deficit_contributions": 0.06 * assets, "expenses_paid": YEARS * EXPENSES * assets}
        net = sum(held if key.endswith("contributions") else -held for key, held in books.items())
        books["opening_assets"] = max(0, assets - net * (1 + _RETURN) ** (YEARS / 2)) / (1 + _RETURN) ** YEARS
        return ACTUAL | {key: float(f"{n:.4g}") for key, n in books.items()}


def invent_history(members: Members, seed: int) -> History:
    random, frame, status = np.random.default_rng([seed, 1]), members.frame, members.status
    born, joined, started, died = (
        (members.dates(name) - np.datetime64(LAST_VALUATION)) / np.timedelta64(1, "D") / DAYS_IN_YEAR
        for name in ("date_of_birth", "date_joined", "start_date", "date_of_death")
    )
    early = frame[list(_TRANCHE_COLUMNS)].to_numpy().astype(float).T
    today = np.vstack([early, np.maximum(0, members.numbers("pension") - early.sum(axis=0))])
    retired = (status == PENSIONER) & (started > 0)
    draw = random.random(len(members))
    from_service = retired & (draw < 0.36)
    ill = from_service & (started - born < 55)
    deferred = (status == DEFERRED) & np.isnan(died)
    withdrew = deferred & (draw < np.interp(-born, (25, 45, 60), (0.12, 0.055, 0)))
    transferred, exited = deferred & (draw > 1 - YEARS * _TRANSFERRING), random.uniform(0.01, YEARS - 0.01, len(draw))
    left = np.select([withdrew, from_service], [random.uniform(0.01, YEARS, len(draw)), started], np.nan)

    # Undo each April's increase, of which the first is proportionate, and then any cash and early reduction.
    first = today / _RISES ** np.where(started > 0, np.maximum(0, YEARS - 1 - started), YEARS)
    takes_cash = retired & ~ill
    reduction = (1 - _EARLY_REDUCTION) ** np.maximum(0, 65 - (started - born))
    whole = np.where(takes_cash, first / (1 - _COMMUTED) / reduction, np.where(status >= PENSIONER, first, today))
    leaver, working = ~np.isnan(left), (status == ACTIVE) | ~np.isnan(left)
    left_on = np.select(
        [withdrew, retired & leaver, retired],
        [_dates(left), members.dates("start_date"), _dates(-10 * draw)],
        members.dates("date_left_service"),
    ).astype("datetime64[D]")
    until_day = np.where(retired, members.dates("start_date"), np.datetime64(VALUATION_DATE))
    on_leaving = at_leaving(whole, revaluation_to(members, np.where(retired & leaver, _NO_DATE, left_on), until_day))
    amounts = np.vstack([on_leaving[:2].sum(axis=0), on_leaving[2:]])

    until, earned = np.where(leaver, left, np.fmin(died, YEARS)), np.maximum(amounts.sum(axis=0), 0.01)
    joined = np.where(leaver, np.clip(until - 60 * earned / typical_salary(earned), born + 18, -0.5), joined)
    until = np.where(working, until, YEARS)
    growth = (1 + ACTUAL["salary_growth"] + random.normal(0, 0.01, len(draw))) ** until
    salary = (60 * earned / (until - joined) / growth).round()
    accrued = salary * -joined / 60
    amounts = np.where(working, amounts / growth, amounts)
    pension = np.where(working, accrued, amounts.sum(axis=0))
    amounts[:2] *= np.minimum(1, pension / np.maximum(amounts[:2].sum(axis=0), 0.01))

    was = np.select([working, retired], [ACTIVE, DEFERRED], status)
    joined_on = frame["date_joined"].mask(leaver, _dates(joined))
    then = frame.assign(
        status=pd.Categorical.from_codes(was, pd.Index(STATUSES)),
        pension=pension.round(2),
        start_date=frame["start_date"].mask(retired),
        salary=np.where(working, salary, np.nan),
        date_joined=joined_on,
        date_left_service=np.where(was == DEFERRED, left_on, _NO_DATE).astype("datetime64[s]"),
        **{name: amounts[place].round(2).astype(str) for place, name in enumerate(_TRANCHE_COLUMNS)},
    ).drop(columns="date_of_death")
    then = holding(then, was == DEFERRED, on_leaving)[
        ~(died <= 0) & ~(joined > 0) & ((was < PENSIONER) | (started <= 0))
    ]
    pay = salary * np.sqrt(growth) * (until - np.maximum(joined, 0))
    lump_sums = DEATH_IN_SERVICE * members.numbers("salary")[(status == ACTIVE) & (died > 0)].sum()
    transfer_values = today.sum(axis=0) * _TRANSFER_FACTOR / (1 + _TRANSFER_DISCOUNT) ** (65 + born - exited)
    books = {
        "normal_contributions": _CONTRIBUTIONS * pay[working].sum(),
        "benefits_paid": _pensions_paid(today, started, died, status == PENSIONER) + lump_sums,
        "transfers_paid": transfer_values[transferred].sum(),
        "cash_paid": first[:, takes_cash].sum() * _COMMUTED / (1 - _COMMUTED) * COMMUTATION_FACTOR,
    }
    now = frame.assign(date_joined=joined_on, date_left_service=left_on.astype("datetime64[s]"))
    after_death = list(now).index("date_of_death") + 1
    now.insert(after_death, "exit_date", np.where(transferred, _dates(exited), _NO_DATE))
    now = holding(now, status == DEFERRED, on_leaving)
    return History(
        replace(members, frame=_as_at_death(now, members)),
        Members(then.set_axis(pd.RangeIndex(2, len(then) + 2))),
        books,
    )


def _as_at_death(frame: pd.DataFrame, members: Members) -> pd.DataFrame:
    """An administrator keeps a ceased pension as it last was."""
    ceased = np.where(members.status >= PENSIONER, members.dates("date_of_death"), _NO_DATE)
    since = increase_factors(ceased, VALUATION_DATE, Restating())
    early = {name: (frame[name].astype(float) / since).round(2).astype(str) for name in _TRANCHE_COLUMNS}
    return frame.assign(pension=(frame["pension"] / since).round(2), **early)


def _pensions_paid(today: Floats, started: Floats, died: Floats, guaranteed: Flags) -> float:
    """The rest of a guarantee is paid at death."""
    stopped, total = np.fmin(died, YEARS), 0.0
    for year in range(YEARS):
        drawn = np.clip(np.minimum(stopped, year + 1) - np.maximum(started, year), 0, 1)
        total += np.nansum(today / _RISES ** (YEARS - 1 - year) * drawn)
    unpaid = np.maximum(0, started + GUARANTEE_YEARS - died) * (guaranteed & (died > 0))
    return float(total + np.nansum(today / _RISES ** (YEARS - stopped) * unpaid))


def _dates(years: Floats) -> np.ndarray:
    days = np.round(np.nan_to_num(years) * DAYS_IN_YEAR).astype("timedelta64[D]")
    return (np.datetime64(LAST_VALUATION) + days).astype("datetime64[s]")
