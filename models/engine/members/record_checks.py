"""Records that are possible, and are used, but that the administrator should confirm."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from scipy.special import bdtrc

from calc.arrays import Flags, Floats, Ints, numbered
from calc.caching import cached
from calc.dates import DAYS_IN_YEAR, Birthdays, day_numbers
from models.scheme.members import PENSIONER, Members
from models.scheme.postcodes import postcodes_of

OLDEST = 110
LARGEST_PENSION = 200_000
EARLIEST_RETIREMENT, LATEST_RETIREMENT = 45, 75
# A heap of birthdays is this many times its fair share, and this unlikely by chance.
HEAP, HEAP_CHANCE = 1.5, 1e-4
# Records that are alike are doubted at this many times the number that chance would give.
COPIES = 3


@dataclass(frozen=True, eq=False)
class Doubt:
    """`records` marks the members in doubt, and `question` is put to the administrator about their `field`.

    `in_pounds` is whether the answer is likely to move the liability much.
    """

    check: str
    field: str
    question: str
    records: Flags
    in_pounds: bool = True


@cached(2)
def doubts_in(members: Members, valuation_date: date) -> tuple[Doubt, ...]:
    """Every check, including those that found nothing."""
    return (*_ages(members, valuation_date), *_heaps(members), *_values(members, valuation_date))


def _ages(members: Members, valuation_date: date) -> Iterator[Doubt]:
    birthdays = Birthdays.of(members.dates("date_of_birth"))
    last_seen = np.fmin(
        np.fmin(members.dates("date_of_death"), members.dates("exit_date")), np.datetime64(valuation_date)
    )
    age = birthdays.age_last_birthday(day_numbers(last_seen))
    yield Doubt(f"Aged {OLDEST} or more", "date_of_birth", "Is this right, or is a death missing?", age >= OLDEST)

    def implausible(ages: Ints | Floats) -> Flags:
        return (ages < EARLIEST_RETIREMENT) | (ages >= LATEST_RETIREMENT + 1)

    limits = f"under {EARLIEST_RETIREMENT} or over {LATEST_RETIREMENT}"
    started = members.dates("start_date")
    retired = (members.status == PENSIONER) & ~np.isnat(started)
    odd = retired & implausible(birthdays.age_last_birthday(day_numbers(np.where(retired, started, last_seen))))
    yield Doubt(f"Retired when {limits}", "start_date", "Are this and the date of birth right?", odd, False)
    waiting = (members.status < PENSIONER) & members.in_scheme(valuation_date)
    odd = waiting & implausible(members.retirement_ages())
    field = "retirement_date" if members.has("retirement_date") else "retirement_age"
    yield Doubt(f"Due to retire when {limits}", field, "Is this right?", odd)
    overdue = waiting & (age > LATEST_RETIREMENT)
    yield Doubt(f"Over {LATEST_RETIREMENT} and not retired", "status", "Has the member retired or died?", overdue)


def _heaps(members: Members) -> Iterator[Doubt]:
    born = members.dates("date_of_birth")
    distinct, which = numbered(day_numbers(born))
    dates = distinct.astype(born.dtype)
    new_year, first = ((dates.astype(unit) == dates)[which] for unit in ("datetime64[Y]", "datetime64[M]"))
    for name, records, days in (("1 January", new_year, 1), ("the 1st of other months", first & ~new_year, 11)):
        count, share = int(records.sum()), days / DAYS_IN_YEAR
        heaped = count > HEAP * share * len(born) and bdtrc(count - 1, len(born), share) < HEAP_CHANCE
        question = "Is this the true date, or a stand-in?"
        yield Doubt(f"Too many born on {name}", "date_of_birth", question, records & heaped, False)


def _copies(members: Members) -> Flags:
    """Records alike in birth, sex and pension but not in id, if there are more than chance would give."""
    born = numbered(day_numbers(members.dates("date_of_birth")) * 2 + members.sex)[1]
    paid = pd.factorize(members.numbers("pension"))[0]
    alike = pd.factorize(born.astype(np.int64) * (paid.max(initial=0) + 1) + paid)[0]

    def pairs(classes: Ints) -> float:
        sizes = np.bincount(classes).astype(float)
        return float(sizes @ (sizes - 1) / 2)

    by_chance = pairs(born) * pairs(paid) / max(len(born) * (len(born) - 1) / 2, 1)
    copies = (np.bincount(alike)[alike] > 1) & (pairs(alike) > COPIES * (by_chance + 0.5))
    ids = pd.DataFrame({"alike": alike[copies], "id": members.frame["id"].array[copies]})
    copies[copies] = ids.groupby("alike")["id"].transform("nunique") > 1
    return copies


def _values(members: Members, valuation_date: date) -> Iterator[Doubt]:
    pension, death = members.numbers("pension"), members.dates("date_of_death")
    # The pensions of the dead matter too: they are what the study counts by amounts.
    counts = members.in_scheme(valuation_date) | ((members.status >= PENSIONER) & ~np.isnat(death))
    yield Doubt("Nil pension", "pension", "What is the pension, or what was it at death?", counts & (pension == 0))
    huge = pension > LARGEST_PENSION
    yield Doubt(f"Pension over £{LARGEST_PENSION:,}", "pension", "Is this right, in pounds a year?", huge)
    stand_in = np.isin(np.floor(pension), (9_999, 99_999, 999_999)) & (np.isin(np.round(pension % 1, 2), (0, 0.99)))
    stand_in &= stand_in.sum() > 1e-4 * len(pension) or (pension > 10_000)
    yield Doubt("Pension all nines", "pension", "Is this the true amount, or a stand-in?", counts & stand_in)
    question = "Is this one pension under two ids?"
    yield Doubt("Same birth, sex and pension as another id", "id", question, _copies(members))
    to_come = death > np.datetime64(max(date.today(), valuation_date))
    yield Doubt("Death in the future", "date_of_death", "What is the right date?", to_come)
    bad = postcodes_of(members).bad
    yield Doubt("Not a full UK postcode", "postcode", "What is the postcode, or is the member abroad?", bad, False)
