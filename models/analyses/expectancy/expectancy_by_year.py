"""How does life expectancy move with the calendar, on one basis?"""

import numpy as np

from calc.arrays import Ints
from models import formats
from models.analyses import Analysis
from models.analyses.expectancy.progression_tables import below_table_notes, charted_groups, settings_of, years_column
from models.engine.expectancy.life_expectancy import expectancy_at
from models.result import Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.job import assumption_of
from models.scheme.mortality.improvement_models import NoImprovement
from models.scheme.scheme import Scheme

YEARS_BACK, YEARS_ON = 20, 30
_PRINTED_EVERY = 5
_YEAR = Column("year", "Year", formats.WHOLE)
_KINDS = {"cohort": Mark.LINE, "period": Mark.DASHED}
_TWO_KINDS = "By cohort allows for improvements after that day; by period keeps that day's rates for life."
_NO_IMPROVEMENTS = "The basis has no improvements, so life expectancy is the same in every year, by cohort or period."


def by_year(scheme: Scheme) -> Result:
    asked, years = settings_of(scheme), charted_years(scheme)
    basis = scheme.job.basis(asked.basis)
    groups = [group.name for group in scheme.job.groups_of(basis)]
    found = {
        (group, kind): expectancy_at(
            scheme.mortality(basis, group), asked.age, years.astype(float), period=kind == "period"
        )
        for group in groups
        for kind in _KINDS
    }
    title = f'Life expectancy at {asked.age} by year, on the basis "{basis.name}"'
    long = {"basis": basis.name, "group": np.repeat(groups, len(years)), "age": asked.age}
    long |= {"year": np.tile(years, len(groups))}
    long |= {kind: np.concatenate([found[group, kind] for group in groups]) for kind in _KINDS}
    every = Table.of("expectancy_by_year", title, [Column(key, key) for key in long], long, shown=Shown.JSON)

    charted, warnings = charted_groups(scheme, basis)
    is_level = all(isinstance(assumption_of(basis, group).improvement, NoImprovement) for group in groups)
    kinds = ["cohort"] if is_level else _KINDS
    lines = [(f"{kind}_{place}", place, group, kind) for place, group in enumerate(charted) for kind in kinds]
    columns = [_YEAR, *(years_column(key, group if is_level else f"{group}, {kind}") for key, _, group, kind in lines)]
    data = {"year": years} | {key: found[group, kind] for key, _, group, kind in lines}
    yearly = Table.of("charted_by_year", title, columns, data, shown=Shown.SCREEN)
    series = tuple(Series(key, _KINDS[kind], place) for key, place, _, kind in lines)
    printed = (years % _PRINTED_EVERY == 0) | (len(years) <= 2 * _PRINTED_EVERY)
    short = Table("every_fifth_year", "In figures", yearly.columns, yearly.frame[printed], shown=Shown.WORKBOOK)
    words = _NO_IMPROVEMENTS if is_level else f"For someone exactly {asked.age} on 1 January. {_TWO_KINDS}"
    note = Note(words, shown=Shown.TO_READERS)
    blocks = (every, Chart(yearly, "Years", series), yearly, short)
    return Result("Life expectancy by year", blocks, notes=(*warnings, *below_table_notes(scheme, [basis]), note))


def charted_years(scheme: Scheme) -> Ints:
    """A default gives way to the other end, where that is given and they would cross."""
    asked, now = settings_of(scheme), scheme.job.scheme.valuation_date.year
    first = asked.first_year or min(now, asked.last_year or now) - YEARS_BACK
    return np.arange(first, (asked.last_year or max(now, first) + YEARS_ON) + 1)


ANALYSIS = Analysis(by_year, order=42, page="Life expectancy", tab="By year")
