"""What is said of any fitted model: its estimates, and how well it fits."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from calc.arrays import Floats
from calc.graduation.laws import Fit, State, Term
from calc.graduation.likelihood import CONSTANT, LEVEL, PIVOT_AGE, PLATEAU, SLOPE
from calc.statistics import poisson_interval, ratio_and_interval
from models import formats
from models.engine.experience.model_lives import Factor
from models.errors import InputError
from models.result import Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

FEW_DEATHS = 100
AGE = Column("age", "Age", formats.WHOLE)
_PARTS = {LEVEL: f"Level at {PIVOT_AGE}", SLOPE: "Age", CONSTANT: "Makeham's constant", PLATEAU: "Beard's parameter"}
_REMARKS = {
    State.FITTED: "",
    State.REFERENCE: "Reference",
    State.NO_DEATHS: "No deaths",
    State.ALIASED: "Repeats others",
    State.ON_BOUNDARY: "On its boundary",
}
_WARNINGS = {
    State.NO_DEATHS: "No deaths, so no estimate, for {}. Those lives are left out of the fit.",
    State.ALIASED: "No estimate for {}: earlier terms already divide the lives in that way, and carry the effect.",
    State.ON_BOUNDARY: "On the boundary at nil, with no standard error: {}. The data support only a simpler law.",
}


def or_reason(title: str, report: Callable[[Scheme], Result]) -> Callable[[Scheme], Result]:
    """The models are the actuary's workings, so nothing of them goes to the trustees' workbook."""

    def run(scheme: Scheme) -> Result:
        try:
            result = report(scheme)
        except InputError as error:
            result = Result(title, notes=(Note(str(error), warning=True),))
        return replace(result, notes=tuple(replace(note, shown=Shown.TO_ACTUARY) for note in result.notes))

    return run


def term_name(term: Term, factors: Sequence[Factor], level: int | None = None) -> str:
    if term.factor is None:
        return _PARTS[term.part]
    factor = factors[term.factor]
    name = factor.name if level is None else f"{factor.name}: {factor.labels[level]}"
    return name if term.part == LEVEL else f"{name} × age"


def estimates(name: str, fit: Fit, factors: Sequence[Factor], note: str) -> Table:
    columns = (
        Column("term", "Term"),
        Column("estimate", "Estimate", formats.PROBABILITY),
        Column("standard_error", "Standard error", formats.PROBABILITY),
        Column("ratio", "Ratio", formats.PERCENT),
        Column("ratio_low", "95% from", formats.PERCENT),
        Column("ratio_high", "95% to", formats.PERCENT),
        Column("remark", "Remark"),
    )
    rows = []
    for found in fit.parameters:
        is_log = found.term.part in (LEVEL, SLOPE)
        ratios = ratio_and_interval(found.estimate, found.error) if is_log else [np.nan] * 3
        cells = term_name(found.term, factors, found.level), found.estimate, found.error, *ratios, _REMARKS[found.state]
        rows.append({column.key: cell for column, cell in zip(columns, cells, strict=True)})
    return Table.of(name, "Estimates", columns, rows, note=note, shown=Shown.TO_ACTUARY)


def cautions(fit: Fit, factors: Sequence[Factor]) -> Iterator[Note]:
    for state, words in _WARNINGS.items():
        if names := [term_name(p.term, factors, p.level) for p in fit.parameters if p.state is state]:
            yield Note(words.format("; ".join(names)), True)
    yield from thin("The fit", fit.deaths)


def thin(what: str, deaths: float) -> Iterator[Note]:
    if deaths < FEW_DEATHS:
        count = formats.counted(round(deaths), "death")
        yield Note(f"{what} rests on only {count}. Its standard errors and tests are rough.", True)


def fit_chart(
    name: str, title: str, ages: Floats, deaths: Floats, exposure: Floats, fitted: Floats, *, relative: bool = False
) -> Chart:
    """Crude rates with exact intervals. A rate of nil has no place on a log scale, so is left blank."""
    exposure, counted = np.where(exposure > 0, exposure, np.nan), np.where(deaths > 0, deaths, np.nan)
    labels = {"crude": "Observed", "low": "95% from", "high": "95% to", "fitted": "Fitted"}
    counts = counted, *poisson_interval(counted), fitted
    style = formats.PERCENT if relative else formats.PROBABILITY
    data = {"age": ages, **{key: count / exposure for key, count in zip(labels, counts, strict=True)}}
    table = Table.of(name, title, (AGE, *(Column(key, text, style) for key, text in labels.items())), data)
    series = Series("crude", Mark.POINTS, interval=("low", "high")), Series("fitted")
    y_label = "Actual over expected" if relative else "Deaths a year for each life"
    return Chart(table, y_label, series, log_scale=True, shown=Shown.SCREEN)


def empty_ages(who: str, ages: Floats, deaths: Floats) -> Iterator[Note]:
    if empty := [str(int(age)) for age in ages[deaths == 0]]:
        text = (
            f"{who} died at age {', '.join(empty)}. The fitted rates there rest on other ages, and no point is drawn."
        )
        yield Note(text)
