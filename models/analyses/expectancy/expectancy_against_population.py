"""Are members assumed to live longer than the population?"""

import pandas as pd

from models import formats
from models.analyses import Analysis
from models.analyses.expectancy.progression_tables import below_table_notes, charted_groups, settings_of, years_column
from models.engine.expectancy.life_expectancy import expectancy_at, sex_of_group
from models.engine.expectancy.population import population_expectancy
from models.result import Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

_TITLE = "Against the population"
_PEOPLE = {"M": "men", "F": "women"}
_COLUMNS = (
    Column("group", "Group"),
    Column("sex", "Compared with"),
    Column("age", "Age", formats.WHOLE, shown=Shown.JSON),
    Column("year", "Year", formats.WHOLE),
    years_column("assumed", "Assumed"),
    years_column("population", "England and Wales"),
    years_column("difference", "Difference"),
)


def against_population(scheme: Scheme) -> Result:
    asked = settings_of(scheme)
    basis = scheme.job.basis(asked.basis)
    parts = {}
    for group in scheme.job.groups_of(basis):
        if sex := sex_of_group(scheme, basis, group.name):
            years, theirs = population_expectancy(sex, asked.age, scheme.library)
            ours = expectancy_at(scheme.mortality(basis, group.name), asked.age, years.astype(float), period=True)
            values = (group.name, _PEOPLE[sex], asked.age, years, ours, theirs, ours - theirs)
            parts[group.name] = pd.DataFrame(dict(zip((column.key for column in _COLUMNS), values, strict=True)))
    if not parts or any(part["population"].isna().all() for part in parts.values()):
        need = f"The population's figures don't reach age {asked.age}. Choose an older age."
        return Result(_TITLE, notes=(Note(need if parts else "There are no members to compare with the population."),))

    frame = pd.concat(parts.values(), ignore_index=True)
    every = Table("expectancy_against_population", _TITLE, _COLUMNS, frame, shown=Shown.JSON)
    last = frame["year"].max()
    title = f"Period life expectancy at {asked.age} in {last}, the population's latest year"
    columns = tuple(column for column in _COLUMNS if column.key != "year")
    latest = Table("latest_against_population", title, columns, frame[frame["year"] == last], shown=Shown.TO_READERS)
    charted, warnings = charted_groups(scheme, basis)
    drawn = [parts[group] for group in charted if group in parts]
    title = f'Period life expectancy at {asked.age}: the basis "{basis.name}" and England and Wales'
    note = Note(
        "Both are by period, with no allowance for later improvements. The population's rates are smoothed, and give no"
        " weight to 2020 and 2021. For earlier years the basis is run back by its own improvements.",
        shown=Shown.TO_READERS,
    )
    return Result(
        _TITLE,
        (every, *([_chart(title, drawn)] if drawn else []), latest),
        notes=(*warnings, *below_table_notes(scheme, [basis]), note),
    )


def _chart(title: str, parts: list[pd.DataFrame]) -> Chart:
    columns, series, data = [Column("year", "Year", formats.WHOLE)], [], {"year": parts[0]["year"]}
    for place, part in enumerate(parts):
        lines = {
            "assumed": (part["group"][0], Mark.LINE),
            "population": (f"England and Wales, {part['sex'][0]}", Mark.DASHED),
        }
        for key, (label, mark) in lines.items():
            data[f"{key}_{place}"] = part[key]
            columns.append(years_column(f"{key}_{place}", label))
            series.append(Series(f"{key}_{place}", mark, place))
    return Chart(Table.of("charted_against_population", title, columns, data), "Years", tuple(series))


ANALYSIS = Analysis(against_population, order=43, page="Life expectancy", tab="Population")
