"""The study should find the mortality that the demo's deaths were drawn from."""

from datetime import date
from math import exp, sqrt

import numpy as np
import pytest

from calc.experience.exposure import Spells, count_cells
from calc.experience.ratios import force
from calc.mortality.improvements import Flat
from calc.mortality.rates import Mortality
from models.demo.people import DEFAULT_SEED, invent_members
from models.scheme.mortality.rates import find_table
from models.scheme.mortality.standard_tables import standard_rates

TRUTH = {"M": ("S1PMA", 1.04), "F": ("S1PFA", 1.18)}


@pytest.mark.parametrize(("lives", "seed"), [(10_000, DEFAULT_SEED), (100_000, 1)])
def test_deaths_are_within_three_standard_errors_of_the_truth(lives, seed):
    frame = invent_members(lives, seed).frame.query("status in ('pensioner', 'dependant')")
    results = []
    for (sex, section, decile), part in frame.groupby(["sex", "section", "deprivation_decile"]):
        dates = (part[name].to_numpy("datetime64[D]") for name in ("date_of_birth", "start_date", "date_of_death"))
        spells = Spells.of(*dates, np.full(len(part), np.datetime64("NaT", "D")), date(2011, 4, 1), date(2026, 3, 31))
        cells = count_cells(spells, np.ones(len(part)), np.zeros(len(part), dtype=int))
        table, multiplier = TRUTH[sex]
        standard = Mortality(standard_rates(find_table(table)), 2002 + 243 / 365, multiplier, improvement=Flat(0.0125))
        risk = exp(-0.09 * (decile - 5.5)) ** np.clip((105 - cells.age) / 40, 0, 1)
        expected = cells.years @ (force(cells, standard) * risk) * (0.9 if section == "Executive" else 1)
        results.append(({sex, section, "poorer" if decile <= 5 else "richer"}, cells.deaths.sum(), expected))

    for kind in ("M", "F", "Executive", "Staff", "poorer", "richer"):
        actual, expected = np.sum([sums for kinds, *sums in results if kind in kinds], axis=0)
        assert abs(actual - expected) < 3 * sqrt(expected), kind
