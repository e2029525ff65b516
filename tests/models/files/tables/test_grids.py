from functools import partial

import numpy as np
import pytest

from models.errors import InputError

AGES, YEARS = np.arange(60, 101), np.arange(2001, 2041)
RATES = np.round(0.03 - 0.0005 * (AGES[:, None] - 60) - 0.0003 * (YEARS - 2001), 6)
FACTORS = np.cumprod(np.c_[np.ones(41), 1 - RATES], axis=1)
PROJECTED_Q = 0.005 * 1.1 ** (AGES[:, None] - 60) * FACTORS


def laid_out(values, *titles, corner="Age"):
    years = range(2041 - len(values[0]), 2041)
    body = ([int(age), *row] for age, row in zip(AGES, np.asarray(values).tolist(), strict=True))
    return [*([title] for title in titles), [corner, *years], *body]


def spoiled(row, column, value):
    table = laid_out(RATES)
    table[row][column] = value
    return table


@pytest.fixture
def grid(imported):
    return partial(imported, name="CMI_2022_M [1.5%]", section="improvement_tables")


LAYOUTS = {
    "ages down": (laid_out(RATES, "CMI_2022_M [1.5%]", "Long-term rate 1.5%", ""), ""),
    "no corner": (laid_out(RATES, corner=""), ""),
    "ages across": ([["Mortality improvements"], *zip(*laid_out(RATES, corner="Year"), strict=True)], ""),
    "percent signs": (laid_out([[f"{rate * 100:.4f}%" for rate in row] for row in RATES]), ""),
    "percent title": (laid_out(RATES * 100, "Improvements (%)"), ""),
    "percent key": (laid_out(RATES * 100), 'scale = "percent"'),
    "reduction factors": (laid_out(FACTORS, "Reduction factors"), ""),
    "untitled reduction factors": (laid_out(FACTORS), ""),
    "yearly factors": (laid_out(1 - RATES), 'holds = "yearly factors"'),
    "projected q": (laid_out(PROJECTED_Q), 'holds = "q"'),
    "a blank first year": (laid_out([["", *row] for row in RATES.tolist()]), ""),
    "a sheet each": ({"F": laid_out(RATES / 2, "CMI_2022_F [1.5%]"), "M": laid_out(RATES, "CMI_2022_M [1.5%]")}, ""),
    "stacked": ([*laid_out(RATES / 2, "Females"), [], *laid_out(RATES, "Males")], 'column = "Males"'),
    "a list": ([("year", "age", "rate"), *((YEARS[y], AGES[x], RATES[x, y]) for y, x in np.ndindex(40, 41))], ""),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_grid(grid, layout):
    found = grid(*LAYOUTS[layout]).grid
    assert (found.first_age, found.first_year) == (60, 2001)
    assert found.rates == pytest.approx(RATES, abs=1e-12)


def test_one_column_is_the_same_in_every_year(grid):
    found = grid([("Age", "Rate"), (60, 0.02), (61, 0.01), (62, 0.01)]).grid
    assert found.factor(np.array([60]), np.array([2002.0])) / found.factor(np.array([60]), np.array([2000.0])) == (
        pytest.approx(0.98**2)
    )


REFUSALS = [
    (laid_out(RATES * 100), "holds: It isn't clear"),
    (laid_out(RATES * 100, "Improvements"), "scale: It isn't clear"),
    (laid_out(RATES, "Improvements (%)"), "scale: It isn't clear"),
    (laid_out(1 - RATES, "Reduction factors"), "holds: It isn't clear"),
    (laid_out(PROJECTED_Q), "holds: It isn't clear"),
    (laid_out(RATES, "CMI_2022_M [1.25%]"), "column: The file calls these rates"),
    (laid_out(RATES, "By year of birth"), "by year of birth"),
    (spoiled(3, 2, ""), "Cell C4: The cell is empty"),
    (spoiled(3, 2, 1.5), "Cell C4: 1.5 would change mortality by 150%"),
    (laid_out([[*row, ""] for row in RATES.tolist()]), "Cell AP1: 2040 has no figures"),
    (spoiled(0, 2, 2001), "Cell C1: 2001 is given twice"),
    (spoiled(0, 40, 2050), "Cell AO1: The years jump from 2039 to 2050"),
    (spoiled(0, 40, "Ultimate"), 'Cell AO1: "Ultimate" is not a year'),
    (list(zip(*spoiled(3, 2, "x"), strict=True)), 'Cell D3: "x" is not a number'),
]


@pytest.mark.parametrize(("content", "message"), REFUSALS, ids=[message[:30] for _, message in REFUSALS])
def test_a_fault_names_its_cell_and_a_doubt_names_its_key(grid, content, message):
    with pytest.raises(InputError, match=message):
        grid(content)
