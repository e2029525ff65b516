"""The tables that come with the program, against published figures."""

from dataclasses import replace
from datetime import date
from importlib.resources import files

import numpy as np
import pytest
from pymort import MortXML

from calc.dates import calendar_time
from calc.mortality.improvements import Series92
from calc.mortality.survival import period_expectancy, survival
from calc.valuation.annuities import annuity
from calc.valuation.timing import TIMINGS
from models.scheme.mortality.notation import read_notation
from models.scheme.mortality.rates import find_table, mortality_for
from models.scheme.mortality.standard_tables import standard_grids, standard_rates, standard_tables

# pymort's reader is the second opinion here. The program doesn't call it.
pytestmark = pytest.mark.filterwarnings("ignore:The inplace keyword in DataFrame.set_index::pymort.XML")


def read_by_pymort(number):
    return MortXML((files("pymort.table_xml") / f"t{number}.xml").read_text(encoding="utf-8"))


def mortality(text):
    return mortality_for(read_notation(text))


# Tchouache Ndayong, Measuring the Impact of Mortality Experience on an Actuarial Valuation (2017); the last is ours.
@pytest.mark.parametrize(
    ("text", "years"),
    [("PA90(m-2)", 15.916), ("PA90(f-2)", 20.021), ("PMA92", 16.943), ("PFA92", 19.886), ("PA90(f-3)", 20.844)],
)
def test_period_expectancy_at_65(text, years):
    assert period_expectancy(mortality(text), np.array([65.0]), 2025.0) == pytest.approx([years], abs=5e-4)


# A 2011 sample report from mortalityrating.com.
@pytest.mark.parametrize(
    ("name", "men", "women"),
    [
        ("PC{}A00", 10.87, 6.82),
        ("S1N{}A", 10.39, 7.17),
        ("S1P{}A", 11.24, 7.94),
        ("S1P{}A_H", 18.33, 9.18),
        ("PN{}A00", 10.40, 6.54),
    ],
)
def test_deaths_per_thousand_at_65(name, men, women):
    found = [1000 * mortality(name.format(sex)).q(np.array([65]), 2025.0)[0] for sex in "MF"]
    assert found == pytest.approx([men, women], abs=5e-3)


# Formulae and Tables for Examinations (2002): annuities-due at 4% from 60, 65, 70 and 75, and e65.
@pytest.mark.parametrize(
    ("name", "annuities", "years"),
    [("PMA92", [15.632, 13.666, 11.562, 9.456], 19.832), ("PFA92", [16.652, 14.871, 12.934, 10.933], 22.776)],
)
def test_the_92_series_projected_to_2020(name, annuities, years):
    frozen = replace(mortality(name), improvement=Series92(), frozen_at=calendar_time(date(2020, 7, 1)))
    alive = survival(frozen, np.array([60.0, 65, 70, 75]), 2025.0)
    assert annuity(alive, 0.04, TIMINGS["annual-advance"]) == pytest.approx(annuities, abs=5e-4)
    assert period_expectancy(frozen, np.array([65.0]), 2025.0) == pytest.approx([years], abs=5e-4)


@pytest.mark.parametrize(
    ("name", "day"),
    [("PA90M", (1990, 7, 1)), ("pfa92", (1992, 7, 1)), ("WA00", (2000, 7, 1)), ("S1PMA_L", (2002, 9, 1))],
)
def test_base_dates(name, day):
    assert find_table(name).base_date == date(*day)


@pytest.mark.parametrize("table", standard_tables().values(), ids=lambda table: table.name)
def test_each_table_is_the_one_named_and_has_a_rate_at_every_age(table):
    source, rates = read_by_pymort(table.pymort_id), standard_rates(table)
    about = f"{source.ContentClassification.TableName} {source.Tables[0].MetaData.TableDescription}"
    series, _, sex = table.name.partition(" ")
    assert series in about.replace("PA(90)", "PA90")
    assert {"M": "Male", "F": "Female", "": ""}[sex] in about
    assert source.Tables[0].Values.index.tolist() == list(range(rates.first_age, rates.last_age + 1))
    assert source.Tables[0].Values["vals"].tolist() == rates.rates.tolist()
    assert ((rates.rates > 0) & (rates.rates <= 1)).all()
    assert rates.rates[-1] == 1


@pytest.mark.parametrize("scale", standard_grids().values(), ids=lambda scale: scale.name)
def test_each_scale_has_its_published_rates(scale):
    published, grid = read_by_pymort(scale.pymort_id).Tables[0].Values["vals"], scale.grid
    assert grid.rates.ravel().tolist() == published.tolist()
    assert published.index[0] in (grid.first_age, (grid.first_age, grid.first_year))
