"""Exposure beside R's pyears, and annuities beside pyliferisk."""

import json
from pathlib import Path
from statistics import median

import numpy as np

from calc.dates import calendar_time, exact_age
from calc.experience.exposure import Spells, count_cells
from calc.valuation.lives import Lives, Terms
from calc.valuation.pensions import member_values
from calc.valuation.timing import TIMINGS
from models.files.opening import open_scheme
from tests.benchmarks.beside.pensioners import FIRST, LAST, job_file, pensioners
from tests.benchmarks.beside.processes import output_of
from tests.benchmarks.timing import seconds, verdict

HERE = Path(__file__).parent
DISCOUNT = 0.04


def exposure(options, folder):
    people = pensioners(1_000_000)
    dates = [people[name].to_numpy("datetime64[D]") for name in ("date_of_birth", "start_date", "date_of_death")]
    never = np.full(len(people), np.datetime64("NaT", "D"))
    pensions, is_man = people["pension"].to_numpy(), (people["sex"] == "M").to_numpy(dtype=int)

    def count():
        return count_cells(Spells.of(*dates, never, FIRST, LAST), pensions, is_man)

    members = job_file(folder, len(people)).with_name("members.csv")
    peer = json.loads(output_of(["Rscript", HERE / "pyears.R", members, FIRST, LAST, options.runs], folder))
    cells = count()
    # R's years of age are all 365.25 days long, and it puts a death on the day before ours: a few change cells.
    for name in ("years", "deaths"):
        theirs = np.reshape(peer[name], (2, 120, -1), order="F")
        own = np.zeros_like(theirs)
        own[cells.label, cells.age, cells.year - FIRST.year] = getattr(cells, name)
        np.testing.assert_allclose(own.sum(axis=(1, 2)), theirs.sum(axis=(1, 2)), rtol=1e-9)
        np.testing.assert_allclose(own, theirs, rtol=0.005, atol=10)
    ours, theirs = median(seconds(count) for _ in range(options.runs)), median(peer["times"])
    print(f"Exposure, 1,000,000 lives: {ours:.3f} s; pyears {theirs:.3f} s")
    verdict("share of its time", ours / theirs, at_most=0.5)


def annuities(options, folder):
    scheme = open_scheme(job_file(folder, 1_000), None)
    mortality, now = scheme.mortality(scheme.job.headline, "Men"), calendar_time(LAST)
    # No two share a birthday, so neither side can reuse an answer.
    born = pensioners(100_000)["date_of_birth"].unique()[:10_000].to_numpy("datetime64[D]")
    ages, nil = exact_age(born, LAST), np.zeros(10_000)
    terms = Terms(mortality, None, now, 0.0, 0.0, TIMINGS["annual-advance"])

    def value():
        return member_values(Lives(ages, nil.astype(int), nil + 1, ages, nil), terms, DISCOUNT)["own"]

    rates = mortality.q(np.arange(mortality.closing_age + 1), now)
    given = {"ages": ages.tolist(), "rates": rates[rates < 1].tolist()}
    given |= {"improvement": mortality.improvement.rate, "discount": DISCOUNT}
    command = [options.python, HERE / "pyliferisk_annuities.py"]
    peer = [json.loads(output_of(command, folder, json.dumps(given))) for _ in range(options.runs)]
    np.testing.assert_allclose(value(), peer[0]["values"], rtol=1e-8)
    ours, theirs = median(seconds(value) for _ in range(options.runs)), median(run["seconds"] for run in peer)
    print(f"10,000 cohort annuities: {ours:.4f} s; pyliferisk {theirs:.2f} s")
    verdict("times faster", theirs / ours, at_least=200)
