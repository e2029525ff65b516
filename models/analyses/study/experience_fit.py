"""Does the basis have the right shape, age by age?"""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from calc.arrays import Floats
from calc.experience.fit_tests import deviance_residuals, fit_tests
from calc.experience.ratios import Comparison
from models import formats
from models.analyses import Analysis
from models.engine.experience.study import GroupExperience, group_experience
from models.result import Block, Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

SIGNIFICANT = 0.05
CHANCES = (
    Column("chi_squared_p", "Chi-squared p", formats.FACTOR),
    Column("signs_p", "Signs p", formats.FACTOR),
    Column("runs_p", "Runs p", formats.FACTOR),
)
_TESTS = (
    Column("group", "Group"),
    Column("against", "Against"),
    Column("chi_squared", "Chi-squared", formats.ONE_PLACE),
    Column("degrees_of_freedom", "Degrees of freedom", formats.COUNT),
    Column("positive", "Ages above", formats.COUNT, shown=Shown.JSON),
    Column("negative", "Ages below", formats.COUNT, shown=Shown.JSON),
    Column("runs", "Runs", formats.COUNT, shown=Shown.JSON),
    *CHANCES,
    Column("verdict", "At 5%"),
)
_AGE = Column("age", "Age", formats.WHOLE)
_RATES = (
    _AGE,
    Column("crude", "Crude rate", formats.PROBABILITY),
    Column("low", "95% interval from", formats.PROBABILITY),
    Column("high", "95% interval to", formats.PROBABILITY),
    Column("assumed", "The basis", formats.PROBABILITY),
)
_RESIDUAL = Column("residual", "Deviance residual", formats.TWO_PLACES)


def experience_fit(scheme: Scheme) -> Result:
    studied = [group for group in group_experience(scheme) if group.comparison.expected]
    if not studied:
        return Result("Fit by age", notes=(Note("Nobody was at risk in the study.", True, Shown.TO_ACTUARY),))
    tests = Table.of(
        "fit_tests",
        "Tests of fit, by lives",
        _TESTS,
        [row for group in studied for row in _tests(group)],
        note="A p below 0.05 is evidence of a poor fit. Rescaling to the actual deaths tests the shape alone."
        " Neighbouring ages are pooled until they expect five deaths.",
        shown=Shown.TO_ACTUARY,
    )
    ages = [_ages(group) for group in studied]
    charts = [chart for n, group in enumerate(studied) for chart in _charts(n, group.name, ages[n])]
    columns = (_TESTS[0], *_RATES, Column("deaths", "Deaths"), Column("expected", "Expected deaths"), _RESIDUAL)
    detail = Table.of("crude_rates", "Crude rates", columns, [row for rows in ages for row in rows], shown=Shown.JSON)
    return Result("Fit by age", (tests, *charts, detail))


def by_age(group: GroupExperience, values: Floats) -> Floats:
    """Sums of a figure for each cell, for every age from 0."""
    return np.bincount(group.cells.age, values).astype(float)


def _tests(group: GroupExperience) -> Iterator[dict[str, object]]:
    deaths, expected = by_age(group, group.cells.deaths), by_age(group, group.cells.years * group.rates)
    for against, scale, fitted in (("The basis", 1.0, 0), ("Rescaled", group.comparison.by_lives, 1)):
        if scale:
            found = asdict(fit_tests(deaths, scale * expected, fitted))
            chances = [found[column.key] for column in CHANCES if found[column.key] is not None]
            verdict = "Too few deaths" if not chances else "Poor fit" if min(chances) < SIGNIFICANT else "Passes"
            yield {"group": group.name, "against": against, **found, "verdict": verdict}


def _ages(group: GroupExperience) -> list[dict[str, object]]:
    cells = group.cells
    years, deaths, expected = (by_age(group, each) for each in (cells.years, cells.deaths, cells.years * group.rates))
    residuals, rows = deviance_residuals(deaths, expected), []
    for age in np.flatnonzero(expected):
        low, high = Comparison(deaths=deaths[age], expected=years[age]).lives_interval()
        rates = {"crude": deaths[age] / years[age], "low": low, "high": high, "assumed": expected[age] / years[age]}
        counts = {"deaths": round(deaths[age]), "expected": expected[age], "residual": residuals[age]}
        rows.append({"group": group.name, "age": int(age), **rates, **counts})
    return rows


def _charts(place: int, name: str, ages: list[dict[str, object]]) -> list[Block]:
    # A log scale has no room for nil.
    drawn = [row if row["deaths"] else {"age": row["age"], "assumed": row["assumed"]} for row in ages]
    rates = Table.of(f"crude_rates_{place}", f"{name}: crude rates, where anyone died", _RATES, drawn)
    residuals = Table.of(f"residuals_{place}", f"{name}: residuals (most should be within ±2)", (_AGE, _RESIDUAL), ages)
    series = (Series("crude", Mark.POINTS, interval=("low", "high")), Series("assumed"))
    return [
        Chart(rates, "Death rate (log scale)", series, log_scale=True, shown=Shown.SCREEN),
        Chart(residuals, "Deviance residual", (Series("residual", Mark.BARS),), shown=Shown.SCREEN),
    ]


ANALYSIS = Analysis(
    experience_fit, order=32, page="Experience", tab="Fit", applies=lambda scheme: scheme.job.study is not None
)
