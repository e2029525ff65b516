"""The example's members, on groups and bases that a test chooses."""

from datetime import date
from functools import cache
from pathlib import Path

from models.files.job_file import open_job
from models.scheme.job import Job
from models.scheme.library import NO_IMPORTS
from models.scheme.scheme import Scheme

GROUPS = [{"name": "Men", "where": {"sex": "M"}, "spouse": "Women"}, {"name": "Women", "spouse": "Men"}]
SPOUSES = {"spouse_fraction": 0.5, "married": {"M": 0.8, "F": 0.7}}


@cache
def _members():
    return open_job(Path(__file__).parents[2] / "data" / "example" / "valuation.toml").members


def basis(name, men, women=None, year=2026, **rest):
    mortality = men if isinstance(men, dict) and "Men" in men else {"Men": men, "Women": women or men}
    return {"name": name, "date": date(year, 1, 1), "discount": 0.04, "mortality": mortality, **rest}


def scheme_on(*bases, library=NO_IMPORTS, **sections):
    """Valued on 1 January 2026."""
    details = {"name": "Small", "valuation_date": date(2026, 1, 1)}
    return Scheme(Job.read({"scheme": details, "groups": GROUPS, "bases": bases, **sections}), _members(), library)


def flat(table, rate, **rest):
    return {"table": table, "improvement": {"model": "flat", "rate": rate}, **rest}


def expectancy_by_hand(q_at, age=65):
    """Of a life whose rate k years on is `q_at(age + k, k)`."""
    alive, total = 1.0, 0.5
    for k in range(125 - age):
        alive *= 1 - min(1, q_at(age + k, k))
        total += alive
    return total
