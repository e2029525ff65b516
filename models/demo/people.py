"""The demo's members, simulated from a known mortality."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from calc.arrays import Dates, Flags, Floats, Ints
from calc.dates import DAYS_IN_YEAR, Birthdays, day_numbers, new_year_day
from models.demo.profiles import USUAL, DemoProfile
from models.result import Note
from models.scheme.members import ACTIVE, DEFERRED, DEPENDANT, PENSIONER, SEXES, STATUSES, Members
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.rates import mortality_for
from resources import FOLDER

DEFAULT_LIVES = 10_000
DEFAULT_SEED = 2003  # one whose deaths fall near the truth in every group
RECORDS_START = date(2011, 4, 1)
LAST_VALUATION, VALUATION_DATE = date(2023, 3, 31), date(2026, 3, 31)
ABOUT = "Everyone in the demo is invented, as are its bases and assets."

# The truth, for a man and a woman of middling deprivation.
TRUE_MORTALITY = tuple(
    Assumption.read({"table": table, "multiplier": multiplier, "improvement": {"model": "flat", "rate": 0.0125}})
    for table, multiplier in (("S1PMA", 1.04), ("S1PFA", 1.18))
)
OLDEST, LARGEST_PENSION = 110, 180_000
EXECUTIVE_RISK = 0.9
# The fall in ln(force) for each decile less deprived, at 65. It fades to nothing at 105.
DECILE_SLOPE = 0.09

# The latitude and longitude of the invented employer's works, around which most members live.
_WORKS = np.array([(53.4, -1.45), (52.5, -1.9), (51.6, -3.2), (55.85, -4.25), (51.45, -0.95)])
_FIRST, _LAST = int(day_numbers(RECORDS_START)), int(day_numbers(VALUATION_DATE))
_NEVER = _LAST + 1
_FIRST_LEAVERS, _LAST_LEAVERS = (int(day_numbers(day)) for day in (date(1991, 1, 1), date(2023, 1, 1)))
_TRANCHE_ENDS = (date(1997, 4, 6), date(2009, 4, 6))


def true_force(sex: Ints, ages: Ints, year: int, decile: Floats, executive: Flags) -> Floats:
    every_age = np.arange(130)
    rates = np.stack([mortality_for(truth).q(every_age, float(year)) for truth in TRUE_MORTALITY])
    standard = -np.log1p(-np.minimum(rates, 0.99))[sex, np.clip(ages, 0, every_age[-1])]
    fade = np.clip((105 - ages) / 40, 0, 1)
    return standard * np.exp(-DECILE_SLOPE * fade * (decile - 5.5)) * np.where(executive, EXECUTIVE_RISK, 1)


def invent_members(lives: int, seed: int, profile: DemoProfile = USUAL) -> Members:
    """Exactly `lives` records. So far, the pensions of the dead are in today's money, like everyone else's."""
    random = np.random.default_rng(seed)
    employees = _employees(random, int(lives * 1.8) + 100, profile)
    everyone = pd.concat([employees, _dependants(random, employees)], ignore_index=True)
    # Of those who died before their pension began, the extract has only the deaths since the last valuation.
    recorded = everyone[(everyone["death"] >= everyone["start"]) | (everyone["death"] > day_numbers(LAST_VALUATION))]
    recorded = recorded[np.minimum(recorded["death"], _LAST) - recorded["born"] < OLDEST * DAYS_IN_YEAR]
    people = recorded.iloc[random.permutation(len(recorded))[:lives]]
    people = people.assign(pension=(LARGEST_PENSION * np.tanh(people["pension"] / LARGEST_PENSION)).round(2))

    service = _service(random, people)
    in_payment = people["status"].to_numpy() >= PENSIONER
    frame = pd.DataFrame(
        {
            "id": np.char.zfill(np.arange(1, len(people) + 1).astype(str), 7),
            "sex": pd.Categorical.from_codes(people["sex"].to_numpy(), pd.Index(SEXES)),
            "date_of_birth": _dates(people["born"].to_numpy()),
            "status": pd.Categorical.from_codes(people["status"].to_numpy(), pd.Index(STATUSES)),
            "pension": service.pop("pension"),
            "start_date": _dates(np.where(in_payment, people["start"], _NEVER)),
            "date_of_death": _dates(people["death"].to_numpy()),
            "postcode": _postcodes(random, len(people)),
            "deprivation_decile": people["decile"].to_numpy(),
            "section": np.where(people["executive"], "Executive", "Staff"),
            **service,
        },
        index=pd.RangeIndex(2, len(people) + 2),
    )
    return Members(frame, notes=(Note(ABOUT),))


def typical_salary(pension: Floats) -> Floats:
    return (38_000 * (pension / 4000) ** 0.45).clip(16_000).round(-1)


def _service(random: np.random.Generator, people: pd.DataFrame) -> dict[str, Any]:
    """Pay and dates of service, with everyone's pension today and its parts from before 1997 and 2009."""
    born, status, pension = (people[name].to_numpy() for name in ("born", "status", "pension"))
    along = random.random(len(people))
    earliest = np.maximum(born + 19 * DAYS_IN_YEAR, _FIRST_LEAVERS)
    left = (
        earliest
        + (np.minimum(born + 55 * DAYS_IN_YEAR, _LAST_LEAVERS) - earliest)
        * random.spawn(1)[0].random(len(along)) ** 0.6
    )
    last_day = np.minimum(people["death"].to_numpy(), _LAST)
    ended = np.select(
        [status == ACTIVE, status == DEFERRED], [last_day, left], np.minimum(born + 61 * DAYS_IN_YEAR, _LAST)
    )
    joins_at = np.where(status == DEFERRED, 18 + 14 * along, 22 + 23 * along)
    joined = np.minimum(born + joins_at * DAYS_IN_YEAR, ended - DAYS_IN_YEAR).astype(np.int64)
    early, middle = (np.clip((day_numbers(day) - joined) / (ended - joined), 0, 1) for day in _TRANCHE_ENDS)
    salary = typical_salary(pension)
    pension = np.where(status == ACTIVE, salary * (ended - joined) / DAYS_IN_YEAR / 60, pension).round(2)
    return {
        "pension": pension,
        "salary": np.where(status == ACTIVE, salary, np.nan),
        "date_joined": _dates(np.where(status == ACTIVE, joined, _NEVER)),
        "date_left_service": _dates(np.where(status == DEFERRED, ended.astype(np.int64), _NEVER)),
        "pre_1997": (pension * early).round(2).astype(str),
        "pre_2009": (pension * (middle - early)).round(2).astype(str),
    }


def _employees(random: np.random.Generator, count: int, profile: DemoProfile) -> pd.DataFrame:
    """Those alive when the records start, each with what then became of them."""
    age_at_start = 8 + 94 * random.beta(*profile.ages, count)
    sex = (random.random(count) < profile.women).astype(np.int64)
    executive = random.random(count) < np.where(sex, 0.015, 0.055) * profile.executives_scale
    affluence = random.standard_normal(count) + 1.6 * executive
    middle = 5 + profile.decile_shift
    decile = np.clip(np.ceil(middle + 2.7 * (0.55 * affluence + 0.83 * random.standard_normal(count))), 1, 10)
    born = _FIRST - (age_at_start * DAYS_IN_YEAR).astype(np.int64)
    retires_at = random.choice([52, 55, 60, 63, 65], count, p=[0.04, 0.13, 0.3, 0.13, 0.4]).astype(float)
    retires_at += np.where(retires_at < 65, random.uniform(0, 2, count), 0.01)
    start = born + (retires_at * DAYS_IN_YEAR).astype(np.int64)

    waiting = np.where(random.random(count) < 0.36, ACTIVE, DEFERRED)
    status = np.where(start <= _LAST, PENSIONER, waiting)
    career = np.clip((np.minimum(age_at_start + 15, 60) - 20) / 40, 0.08, 1) * np.where(status == DEFERRED, 0.55, 1)
    typical = 5600 * profile.pension_scale
    pension = typical * np.exp(0.9 * affluence) * career * np.where(sex, 0.6, 1) * np.where(executive, 1.5, 1)
    people = pd.DataFrame(
        {"sex": sex, "born": born, "status": status, "pension": pension, "start": start, "decile": decile}
    ).assign(executive=executive)
    survived = random.random(count) < np.exp(-np.exp((age_at_start - 88) / 9))
    people = people[survived]
    death = _deaths(random, people, np.full(len(people), _FIRST))
    return people.assign(death=death, status=people["status"].mask(death < people["start"], waiting[survived]))


def _dependants(random: np.random.Generator, employees: pd.DataFrame) -> pd.DataFrame:
    """The spouses of those who die, and the widows and widowers already being paid when the records start."""
    died = employees["death"].to_numpy() < _NEVER
    age_at_start = (_FIRST - employees["born"].to_numpy()) / DAYS_IN_YEAR
    earlier = random.random(len(employees)) < np.clip((age_at_start - 58) / 70, 0, 1)
    bereaved = died & (random.random(len(employees)) < np.where(employees["sex"], 0.3, 0.58))
    long_ago = _FIRST - (random.uniform(0, 14, earlier.sum()) * DAYS_IN_YEAR).astype(np.int64)
    spouses = pd.concat(
        [employees[bereaved].assign(start=lambda of: of["death"]), employees[earlier].assign(start=long_ago)]
    )
    younger_by = np.where(spouses["sex"], -3, 3) + random.normal(0, 3, len(spouses))
    spouses = spouses.assign(
        sex=1 - spouses["sex"],
        born=spouses["born"] + (younger_by * DAYS_IN_YEAR).astype(np.int64),
        status=DEPENDANT,
        pension=spouses["pension"] / 2,
    )
    spouses = spouses[spouses["start"] - spouses["born"] > 20 * DAYS_IN_YEAR]
    return spouses.assign(death=_deaths(random, spouses, np.maximum(spouses["start"].to_numpy(), _FIRST)))


def _deaths(random: np.random.Generator, people: pd.DataFrame, at_risk_from: Ints) -> Ints:
    """Each life dies on the day that its accumulated force passes an exponential draw."""
    birthdays = Birthdays.of(people["born"].to_numpy().astype("datetime64[D]"))
    sex, decile, executive = (people[name].to_numpy() for name in ("sex", "decile", "executive"))
    left = random.exponential(size=len(people))
    death = np.full(len(people), _NEVER)
    for year in range(RECORDS_START.year, VALUATION_DATE.year + 1):
        birthday = birthdays.in_year(year)
        for start, end, older in ((new_year_day(year), birthday, -1), (birthday, new_year_day(year + 1), 0)):
            start = np.maximum(start, at_risk_from)
            daily = true_force(sex, year - birthdays.year + older, year, decile, executive) / DAYS_IN_YEAR
            spent = daily * np.maximum(0, np.minimum(end, _NEVER) - start)
            dies = (left >= 0) & (left < spent)
            death[dies] = (start + left / daily)[dies]
            left -= spent
    return death


def _dates(days: Ints) -> Dates:
    return np.where(days == _NEVER, np.datetime64("NaT", "D"), days.astype("datetime64[D]")).astype("datetime64[s]")


def _postcodes(random: np.random.Generator, count: int) -> "np.typing.NDArray[np.str_]":
    """A real district, with an invented second half."""
    districts = pd.read_csv(FOLDER / "district_centroids.csv")
    offsets = (districts[["latitude", "longitude"]].to_numpy()[:, None] - _WORKS) * (111, 68)
    kilometres = np.hypot(offsets[..., 0], offsets[..., 1]).min(axis=1)
    weights = districts["postcodes"].to_numpy() * (0.03 + np.exp(-kilometres / 18))
    outward = random.choice(districts["district"].to_numpy(dtype=str), count, p=weights / weights.sum())
    letters = np.array(list("ABDEFGHJLNPQRSTUWXYZ"))
    postcodes = np.char.add(np.char.add(outward, " "), random.integers(1, 10, count).astype(str))
    return np.char.add(postcodes, np.char.add(random.choice(letters, count), random.choice(letters, count)))
