"""100,000 members with six tranches, each deferred member with a date of leaving, on one basis with nothing cached."""

import resource
from dataclasses import replace

import numpy as np

from models.demo import demo_scheme
from models.engine.valuation.liabilities import value
from models.scheme.members import DEFERRED
from tests.benchmarks.timing import report, seconds

CPI, RPI = ({"index": index, "floor": 0} for index in ("cpi", "rpi"))
TRANCHES = [
    {"name": "Pre-88 GMP", "column": "a", "increase": "none", "revaluation": "gmp-fixed"},
    {"name": "Post-88 GMP", "column": "b", "increase": CPI | {"cap": 0.03}, "revaluation": "gmp-fixed"},
    {"name": "Pre-97 excess", "column": "c", "increase": "3%", "revaluation": "statutory"},
    {"name": "1997 to 2005", "column": "d", "increase": RPI | {"cap": 0.05}, "revaluation": "statutory"},
    {"name": "2005 to 2009", "column": "e", "increase": CPI | {"cap": 0.025}, "revaluation": "statutory"},
    {"name": "Later", "increase": CPI | {"cap": 0.025}, "revaluation": {"index": "statutory", "cap": 0.025}},
]


def contracted_out(deferred_share):
    """The demo's members, of whom that share are made deferred, at ages from 35 to 68. Everyone has every tranche."""
    scheme, random = demo_scheme(100_000), np.random.default_rng(1)
    frame, today = scheme.members.frame, np.datetime64(scheme.job.scheme.valuation_date)
    made = (random.random(len(frame)) < deferred_share) | (scheme.members.status == DEFERRED)
    ages = random.uniform(35, 68, len(frame))
    born, left = (today - (365.25 * years).astype("m8[D]") for years in (ages, random.uniform(0, ages - 22)))
    frame = frame.assign(
        status=frame["status"].mask(made, "deferred"),
        date_of_birth=frame["date_of_birth"].mask(made, born.astype("M8[s]")),
        date_left_service=frame["date_left_service"].mask(made, left.astype("M8[s]")),
        date_of_death=frame["date_of_death"].mask(made),
        start_date=frame["start_date"].mask(made),
        deferred_amounts="at-leaving",
        **dict.fromkeys("abcde", (frame["pension"] * 0.15).round(2).astype(str)),
    )
    basis = scheme.job.headline.changed(inflation_volatility=0.015)
    job = scheme.job.changed(benefits={"tranches": TRANCHES, "increase_month": 4}, bases=[basis], previous=None)
    return replace(scheme, job=job, members=replace(scheme.members, frame=frame), previous=None)


def value_afresh(scheme, run):
    """The members are checked again, and another age gap keeps model points from being shared."""
    fresh = replace(scheme, members=replace(scheme.members))
    return value(fresh, fresh.job.headline.changed(spouse_age_gap=run)).liability


if __name__ == "__main__":
    for name, share in (("the demo's mix", 0), ("all deferred", 1)):
        scheme = contracted_out(share)
        report(f"Six tranches, {name}", [seconds(lambda: value_afresh(scheme, run)) for run in range(3)], 2)  # noqa: B023
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB, target 1,000")
