"""What does one group's improvement model look like, and how well does it fit its data?"""

from dataclasses import replace

import numpy as np

from calc.arrays import Floats, Ints
from calc.mortality.apci.projection import initial_improvements
from models import formats
from models.analyses.bases import improvement_charts as rates
from models.analyses.bases.improvements import model_notes
from models.engine.expectancy.life_expectancy import REPORTED_AGE, now_and_later
from models.engine.expectancy.population import population_expectancy
from models.result import Block, Chart, Column, Figure, Mark, Note, Result, Series, Table
from models.scheme.job import assumption_of
from models.scheme.library import Library
from models.scheme.mortality.apci import ApciModel
from models.scheme.mortality.improvement_models import ApciImprovement, NoImprovement
from models.scheme.mortality.notation import write_improvement
from models.scheme.scheme import Scheme

_PARAMETER = formats.Format("0.0000", 4)


def improvement_detail(scheme: Scheme, group: str) -> Result:
    """On the headline basis."""
    basis, on = scheme.job.headline, scheme.job.scheme.valuation_date
    model, mortality = assumption_of(basis, group).improvement, scheme.mortality(basis, group)
    improvement = mortality.improvement
    labels = ("Life expectancy, aged 65 now", "Aged 65 in twenty years")
    figures = tuple(
        Figure(label, years, formats.TWO_PLACES, "years", f'{group}, on the basis "{basis.name}"')
        for label, years in zip(labels, now_and_later(mortality, on), strict=True)
    )
    if isinstance(model, NoImprovement):
        note = Note(f'"{group}" has no improvements. Choose a model on the left to see it here.', warning=True)
        return Result("Improvements", (_population_chart(scheme.library, None),), figures, (note,))

    chart = rates.improvement_map("improvement_map", f"Improvements: {write_improvement(model)}", improvement, on.year)
    averages = rates.averages_table("improvement_averages", "Average yearly improvement", improvement, on.year)
    notes = model_notes(scheme, improvement, [group])
    if not isinstance(improvement, ApciModel) or not isinstance(model, ApciImprovement):
        return Result("Improvements", (chart, averages, _population_chart(scheme.library, None)), figures, tuple(notes))

    blocks: list[Block] = [replace(chart, divider=model.year + 0.5), averages]
    blocks += [_population_chart(scheme.library, model), *_components(improvement), *_residuals(improvement)]
    fit = improvement.fit
    notes.append(
        Note(
            f"The fit's weighted deviance is {fit.deviance:,.2f}. Outlying exposures adjusted: {fit.cells_adjusted:,}."
        )
    )
    if fit.residuals is None:
        notes.append(
            Note(
                "Residuals come with the program only for the standard smoothing. To see these, import the population's"
                " deaths and exposures in the Library, and name them as this model's population."
            )
        )
    return Result("Improvements", tuple(blocks), figures, tuple(notes))


def _population_chart(library: Library, model: ApciImprovement | None) -> Chart:
    # An imported population may have only the model's sex.
    sexes = [model.sex] if model and model.population else ["M", "F"]
    found = {sex: population_expectancy(sex, REPORTED_AGE, library, model) for sex in sexes}
    columns = [Column(sex, "Men" if sex == "M" else "Women", formats.TWO_PLACES) for sex in sexes]
    table = Table.of(
        "population_expectancy",
        f"Period life expectancy at {REPORTED_AGE}: {(model and model.population) or 'England and Wales'}",
        [Column("year", "Year", formats.WHOLE), *columns],
        {"year": found[sexes[0]][0], **{sex: values for sex, (_, values) in found.items()}},
        note="On each year's smoothed rates. Years with no weight (usually 2020 and 2021) show only the trend.",
    )
    return Chart(table, "Years", tuple(Series(sex, colour=int(sex == "F")) for sex in sexes))


def _components(model: ApciModel) -> list[Chart]:
    surface = model.fit.surface
    period, cohort = (part[: len(surface.ages)] for part in initial_improvements(surface, model.outlook.extended_to))
    parts = {"total": "Total", "period": "Age-period part", "cohort": "Cohort part"}
    table = Table.of(
        "initial_improvements",
        f"Where the projection starts: improvements in {surface.last_year}",
        [Column("age", "Age", formats.WHOLE), *(Column(key, label, formats.RATE) for key, label in parts.items())],
        {"age": surface.ages, "total": period + cohort, "period": period, "cohort": cohort},
        note="The fall in ln m, before any initial addition.",
    )
    return [
        Chart(table, "A year", (Series("total"), Series("period", Mark.DASHED), Series("cohort", Mark.DASHED))),
        _component("alpha", "α", "the level of mortality at each age", "Age", surface.ages, surface.alpha),
        _component("beta", "β", "its average yearly change at each age", "Age", surface.ages, surface.beta),
        _component("kappa", "κ", "the effect of each calendar year", "Year", surface.years, surface.kappa),
        _component("gamma", "γ", "the effect of each year of birth", "Year of birth", surface.cohorts, surface.gamma),
    ]


def _component(key: str, symbol: str, meaning: str, by: str, places: Ints, values: Floats) -> Chart:
    columns = (Column("place", by, formats.WHOLE), Column(key, symbol, _PARAMETER))
    table = Table.of(f"apci_{key}", f"Fitted {symbol}: {meaning}", columns, {"place": places, key: values})
    return Chart(table, "Part of ln m", (Series(key),))


def _residuals(model: ApciModel) -> list[Chart]:
    surface, residuals = model.fit.surface, model.fit.residuals
    if residuals is None:
        return []
    shown = np.where(np.array(model.choice.weights) > 0, residuals, np.nan)
    note = "Blue cells had more deaths than the fit, and red fewer. Years with no weight are blank."
    value = Column("residual", "Residual", formats.ONE_PLACE)
    return [rates.heat_map("apci_residuals", "Deviance residuals", value, surface.ages, surface.years, shown, note)]
