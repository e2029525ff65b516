"""How fast does the headline basis assume that mortality improves?"""

import numpy as np

from calc.mortality.improvements import Flat, Improvement
from models import formats
from models.analyses import Analysis
from models.analyses.bases import improvement_charts as rates
from models.result import Block, Column, Figure, Note, Result, Shown, Table
from models.scheme.job import assumption_of
from models.scheme.mortality.apci import ApciModel
from models.scheme.mortality.apci_fits import BUILT_IN_SOURCE
from models.scheme.mortality.improvement_models import NoImprovement
from models.scheme.mortality.notation import write_improvement
from models.scheme.scheme import Scheme

# More would make the trustees' sheet long.
_MOST_MAPS = 2

_COLUMNS = (
    Column("model", "Model"),
    Column("groups", "Groups"),
    *(Column(key, key, formats.WHOLE) for key in ("from_age", "to_age", "from_year", "to_year")),
    Column("rate", "Average improvement", formats.RATE),
)


def improvements(scheme: Scheme) -> Result:
    basis, year = scheme.job.headline, scheme.job.scheme.valuation_date.year
    starts, models = rates.period_starts(year), _distinct_models(scheme)
    blocks: list[Block] = []
    figures, rows = [], []
    for place, (improvement, groups) in enumerate(models.items(), 1):
        name, used_by = write_improvement(assumption_of(basis, groups[0]).improvement), ", ".join(groups)
        if isinstance(improvement, Flat):
            figures.append(Figure("Flat improvement", improvement.rate, formats.RATE, "a year", f"For: {used_by}."))
        else:
            title = f"Average yearly improvement: {name}"
            blocks.append(rates.averages_table(f"improvements_{place}", title, improvement, year, f"For: {used_by}."))
            if sum(not isinstance(model, Flat) for model in models) <= _MOST_MAPS:
                title = f"By age and year: {name}"
                blocks.append(rates.improvement_map(f"improvement_map_{place}", title, improvement, year))
        for (band, period), rate in np.ndenumerate(rates.average_improvements(improvement, starts)):
            values = (name, used_by, *rates.AGE_BANDS[band], starts[period], starts[period] + rates.PERIOD - 1, rate)
            rows.append({column.key: value for column, value in zip(_COLUMNS, values, strict=True)})
    blocks.append(Table.of("improvements", "Average yearly improvements", _COLUMNS, rows, shown=Shown.JSON))
    about = (
        f'An improvement is the yearly fall in the chance of dying at an age. These are on the basis "{basis.name}".'
    )
    notes = [Note(about, shown=Shown.TO_READERS)]
    notes += [note for model, groups in models.items() for note in model_notes(scheme, model, groups)]
    return Result("Improvements", tuple(blocks), tuple(figures), tuple(dict.fromkeys(notes)))


def model_notes(scheme: Scheme, improvement: Improvement, groups: list[str]) -> list[Note]:
    """Whose data a fit rests on, and which of these groups of the headline basis don't follow the model onwards."""
    notes = []
    if isinstance(improvement, ApciModel):
        population = improvement.choice.population
        data = f'"{population.name}", from {population.source}' if population else BUILT_IN_SOURCE
        notes.append(
            Note(
                f"{'APCI' if population else 'EW'}_{improvement.choice.year} is not the CMI's model. It follows the"
                f" method that the CMI used from 2016 to 2023, in our own fit to {data}."
            )
        )
        if improvement.outlook.initial_addition:
            reach = "applies to" if improvement.outlook.addition_in_past else "is left out of"
            notes.append(
                Note(
                    f"The initial addition {reach} past years. We understand that the CMI's reaches them, but couldn't"
                    " confirm it."
                )
            )
    for group in groups:
        if (assumption := assumption_of(scheme.job.headline, group)).use != "U":
            how = "frozen in" if assumption.use == "C" else "those of someone born in"
            notes.append(Note(f'The rates of "{group}" are {how} {assumption.use_year}, whatever the calendar year.'))
    return notes


def _distinct_models(scheme: Scheme) -> dict[Improvement, list[str]]:
    """Each with the groups that use it."""
    basis, found = scheme.job.headline, dict[Improvement, list[str]]()
    for group in scheme.job.groups_of(basis):
        if not isinstance(assumption_of(basis, group.name).improvement, NoImprovement):
            found.setdefault(scheme.mortality(basis, group.name).improvement, []).append(group.name)
    return found


ANALYSIS = Analysis(improvements, order=45, applies=lambda scheme: bool(_distinct_models(scheme)))
