"""What multiplier, age rating or long-term rate matches a life expectancy or an annuity?"""

from dataclasses import replace

import numpy as np

from calc.dates import calendar_time
from models import formats
from models.analyses import Analysis
from models.analyses.settings.idle_sections import noting_idle
from models.engine.expectancy.life_expectancy import expectancy_at
from models.engine.expectancy.solver import OutOfReach, Problem, Solution, problem_of, solve
from models.errors import InputError
from models.formats import Format, plain_percent
from models.result import Chart, Column, Figure, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import TIMING_LABELS
from models.scheme.mortality.long_term_rate import derivations
from models.scheme.mortality.notation import write_notation
from models.scheme.mortality.rates import mortality_for
from models.scheme.scheme import Scheme
from models.scheme.sections.expectancy import MEASURES, UNKNOWNS

_TITLE = "Solver"
_AGES = np.arange(50, 101, 5)
_FORMATS = {
    "multiplier": formats.RATE,
    "rating": formats.FACTOR,
    "long_term_rate": Format("0.0000%", 4, suffix="%", scale=100),
}
_KEYS = ("basis", "group", "solve_for", "measure", "age", "target", "value", "rounded", "achieved", "mortality")


@noting_idle("solver")
def solver(scheme: Scheme) -> Result:
    """It has key figures only where there is an answer."""
    try:
        problem = problem_of(scheme)
        found = solve_or_explain(scheme, problem)
    except InputError as error:
        return Result(_TITLE, notes=(Note(f"The solver has no answer. {error}", True, Shown.TO_ACTUARY),))
    asked, notation = problem.asked, write_notation(found.assumption)
    source = "As typed" if asked.target is not None else f"On {write_notation(problem.match)}"
    unit = "" if asked.measure == "annuity" else "years"
    figures = (
        Figure(UNKNOWNS[asked.solve_for], found.rounded, _FORMATS[asked.solve_for], detail=notation),
        Figure(
            f"{MEASURES[asked.measure]} at {asked.age}",
            found.achieved,
            formats.FACTOR,
            unit,
            f"{found.before:.3f} before adjusting",
        ),
        Figure("Target", found.target, formats.FACTOR, unit, source),
    )
    row = (problem.basis.name, problem.group, asked.solve_for, asked.measure, asked.age)
    row_end = (found.target, found.exact, found.rounded, found.achieved, notation)
    data = [dict(zip(_KEYS, row + row_end, strict=True))]
    answer = Table.of("solver", _TITLE, [Column(key, key) for key in _KEYS], data, shown=Shown.JSON)
    said = [_terms_in_words(scheme, problem), *derivations((found.assumption, problem.match), scheme.library)]
    notes = tuple(Note(text, shown=Shown.TO_ACTUARY) for text in said)
    chart, table = _at_other_ages(scheme, problem, found)
    if asked.target is None and not (asked.match or asked.mortality):  # matched with itself: every difference is nil
        prompt = Note("Enter a target, or an assumption to match. Until then nothing changes.", shown=Shown.SCREEN)
        return Result(_TITLE, (answer, table), figures, (prompt, *notes))
    return Result(_TITLE, (answer, chart, table), figures, notes)


def solve_or_explain(scheme: Scheme, problem: Problem) -> Solution:
    """Raises an InputError that says why, where there is no answer."""
    try:
        return solve(scheme, problem)
    except OutOfReach as failure:
        raise InputError(_why_not(problem, failure)) from None


def _why_not(problem: Problem, failure: OutOfReach) -> str:
    asked, found = problem.asked, failure.searched
    name, what = UNKNOWNS[asked.solve_for].lower(), MEASURES[asked.measure].lower()
    least, most, wanted = map(formats.FACTOR.show, (found.least, found.most, failure.target))
    limits = " to ".join(failure.setting.show_number(round(limit, 4)) for limit in failure.limits)
    if least == most:
        reason = f"Here the {name} makes no difference: the {what} stays at {least}."
    elif found.least < failure.target < found.most:
        reason = f"As the {name} changes, the {what} jumps past that figure, at the end of the table."
    else:
        reason = f"As the {name} goes from {limits}, the {what} keeps between {least} and {most}."
    return f"No {name} gives {wanted}. {reason} Change the target, or solve for something else."


def _at_other_ages(scheme: Scheme, problem: Problem, found: Solution) -> tuple[Chart, Table]:
    """A match at one age is seldom a match at all of them."""
    time = np.array([calendar_time(scheme.job.scheme.valuation_date)])
    matched, solved = (
        np.concatenate([expectancy_at(mortality_for(assumption, scheme.library), age, time) for age in _AGES.tolist()])
        for assumption in (problem.match, found.assumption)
    )
    against = "the assumption matched" if problem.asked.match else f"{problem.group} now"
    columns = [
        Column("age", "Age", formats.WHOLE),
        Column("matched", against[0].upper() + against[1:], formats.TWO_PLACES, "years"),
        Column("solved", "The answer", formats.TWO_PLACES, "years"),
        Column("difference", "Difference", formats.FACTOR, "years"),
    ]
    data = {"age": _AGES, "matched": matched, "solved": solved, "difference": solved - matched}
    table = Table.of("solver_by_age", "Life expectancy at other ages", columns, data, shown=Shown.TO_ACTUARY)
    drawn = replace(table, title=f"Life expectancy on the answer, less that of {against}")
    return Chart(drawn, "Years", (Series("difference", Mark.LINE_AND_POINTS),), shown=Shown.SCREEN), table


def _terms_in_words(scheme: Scheme, problem: Problem) -> str:
    asked = problem.asked
    when = f"{formats.counted(asked.years_ahead, 'year')} after" if asked.years_ahead else "on"
    words = f"The solver's life is exactly {asked.age} {when} {formats.long_date(scheme.job.scheme.valuation_date)}."
    if asked.measure != "annuity":
        return words
    return (
        f"{words} Its annuity rises by {plain_percent(problem.increase)} a year, is paid"
        f" {TIMING_LABELS[problem.basis.timing].lower()} and is discounted at {plain_percent(problem.discount)}."
    )


def _for_export(scheme: Scheme) -> Result:
    """Key figures would reach the trustees' workbook, and this is the actuary's working."""
    return replace(solver(scheme), figures=())


ANALYSIS = Analysis(
    _for_export,
    order=46,
    page="Life expectancy",
    tab="Solver",
    rests_on_bases=False,
    applies=lambda scheme: scheme.job.solver is not None,
)
