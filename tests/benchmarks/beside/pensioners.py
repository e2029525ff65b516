"""Invented pensioners, and the job that studies and values them."""

from datetime import date
from functools import cache

import numpy as np
import pandas as pd

FIRST, LAST = date(2023, 1, 1), date(2025, 12, 31)
JOB = f"""
groups = [
  {{ name = "Men", where = {{ sex = "M" }}, spouse = "Women" }},
  {{ name = "Women", where = {{ sex = "F" }}, spouse = "Men" }},
]

[scheme]
name = "Invented pensioners"
valuation_date = {LAST}
members = "members.csv"

[study]
start = {FIRST}
end = {LAST}

[[bases]]
name = "Funding"
date = {LAST}
discount = 0.04
increase = 0.025
spouse_fraction = 0.5
married = {{ M = 0.85, F = 0.65 }}
timing = "monthly-advance"

[bases.mortality]
Men = {{ table = "S1PMA", improvement = {{ model = "flat", rate = 0.015 }} }}
Women = {{ table = "S1PFA", improvement = {{ model = "flat", rate = 0.0125 }} }}
"""


@cache
def pensioners(lives):
    """Aged 55 to 95 when the study starts. Each retires at 55 to 66, and then dies by Gompertz's law."""
    random, first, last = np.random.default_rng(1), np.datetime64(FIRST), np.datetime64(LAST)
    born = first - (365.25 * random.triangular(55, 68, 95, lives)).astype(int)
    started = np.minimum(born + random.integers(20_100, 24_100, lives), last - random.integers(1, 1_000, lives))
    entry = np.maximum(started, first)
    force = 0.009 * np.exp(0.11 * ((entry - born).astype(int) / 365.25 - 65))
    death = entry + 1 + (365.25 * np.log1p(0.11 * random.exponential(size=lives) / force) / 0.11).astype(int)
    return pd.DataFrame(
        {
            "id": np.arange(1, lives + 1),
            "sex": random.choice(["M", "F"], lives),
            "date_of_birth": born,
            "status": "pensioner",
            "pension": random.lognormal(8.3, 0.9, lives).round(2),
            "start_date": started,
            "date_of_death": np.where(death <= last, death, np.datetime64("NaT", "D")),
        }
    )


def job_file(folder, lives):
    """Written once, with members.csv beside it."""
    job = folder / str(lives) / "valuation.toml"
    if not job.exists():
        job.parent.mkdir()
        pensioners(lives).to_csv(job.with_name("members.csv"), index=False)
        job.write_text(JOB)
    return job
