"""A fitted model's residuals by age, and the tests of them."""

import numpy as np

from calc.arrays import Floats
from calc.experience.fit_tests import FEWEST_EXPECTED, deviance_residuals, fit_tests
from models import formats
from models.analyses.study.model_report import AGE
from models.result import Block, Chart, Column, Mark, Series, Shown, Table

SIGNIFICANT = 0.05
_COLUMNS = (
    Column("test", "Test"),
    Column("found", "Found"),
    Column("p_value", "p-value", formats.FACTOR),
    Column("verdict", "Verdict"),
)


def fit_checks(name: str, prefix: str, ages: Floats, deaths: Floats, fitted: Floats, parameters: float) -> list[Block]:
    tests = fit_tests(deaths, fitted, parameters)
    found = (
        (
            "Chi-squared",
            f"{tests.chi_squared:,.1f} on {tests.degrees_of_freedom} degrees of freedom",
            tests.chi_squared_p,
        ),
        ("Signs", f"{tests.positive} above and {tests.negative} below", tests.signs_p),
        ("Runs", formats.counted(tests.runs, "run"), tests.runs_p),
    )
    rows = [{"test": test, "found": words, "p_value": p, "verdict": _verdict(p)} for test, words, p in found]
    note = f"At the 5% level. Ages are pooled until {FEWEST_EXPECTED:g} deaths are expected."
    residuals = Table.of(
        f"{name}_residuals",
        f"{prefix}deviance residuals by age".capitalize(),
        (AGE, Column("residual", "Deviance residual", formats.TWO_PLACES)),
        {"age": ages, "residual": np.where(fitted > 0, deviance_residuals(deaths, fitted), np.nan)},
        shown=Shown.JSON,
    )
    return [
        Chart(residuals, "Residual", (Series("residual", Mark.BARS),), shown=Shown.SCREEN),
        residuals,
        Table.of(
            f"{name}_tests", f"{prefix}tests of the fit".capitalize(), _COLUMNS, rows, note=note, shown=Shown.TO_ACTUARY
        ),
    ]


def _verdict(p_value: float | None) -> str:
    return "Too few deaths to test" if p_value is None else "Fails" if p_value < SIGNIFICANT else "Passes"
