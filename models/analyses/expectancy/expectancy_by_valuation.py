"""How has life expectancy moved from one valuation to the next?"""

from dataclasses import replace

import numpy as np

from calc.dates import calendar_time
from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import ROLE
from models.analyses.expectancy.progression_tables import across_bases, below_table_notes, settings_of, years_column
from models.engine.expectancy.life_expectancy import YEARS_AHEAD, expectancy_at
from models.result import Column, Note, Result, Shown, Table
from models.scheme.scheme import Scheme

_COLUMNS = (
    Column("basis", "Basis"),
    Column("date", "Adopted on", formats.DATE),
    Column("group", "Group"),
    Column("age", "Age", formats.WHOLE),
    years_column("at_own_date", "At its own date"),
    years_column("at_valuation_date", "At the valuation date"),
    years_column("in_20_years", "Twenty years later"),
    ROLE,
)


def by_valuation(scheme: Scheme) -> Result:
    job, age, on = scheme.job, settings_of(scheme).age, scheme.job.scheme.valuation_date
    rows = []
    for basis in sorted(job.bases, key=lambda basis: basis.date):
        times = np.array([calendar_time(basis.date), calendar_time(on), calendar_time(on) + YEARS_AHEAD])
        for group in job.groups_of(basis):
            values = (
                basis.name,
                basis.date,
                group.name,
                age,
                *expectancy_at(scheme.mortality(basis, group.name), age, times),
                job.role_of(basis).value,
            )
            rows.append({column.key: value for column, value in zip(_COLUMNS, values, strict=True)})
    title, day = "Life expectancy by valuation", formats.long_date(on)
    every = Table.of("expectancy_by_valuation", title, _COLUMNS, rows, shown=Shown.JSON)
    order = [basis.name for basis in job.time_line]
    rows = [row for name in order for row in rows if row["basis"] == name]
    then = across_bases(rows, "at_own_date", "own_date_by_basis", f"Aged {age} when each basis was adopted", age)
    now = across_bases(rows, "at_valuation_date", "today_by_basis", f"Aged {age} on {day}, on each basis", age)
    later = across_bases(rows, "in_20_years", "later_by_basis", f"Aged {age} twenty years later, on each basis", age)
    blocks = [*then, *now, replace(later[0], shown=Shown.SCREEN), later[1]]
    if len(order) == 1:
        blocks = [block for block in blocks if isinstance(block, Table)]
    note = Note(
        "At its own date, each basis gives the figure reported at the time. At one date, bases differ only by their"
        " assumptions. All the figures allow for future improvements.",
        shown=Shown.TO_READERS,
    )
    return Result(title, (every, *blocks), notes=(*below_table_notes(scheme, job.time_line), note))


ANALYSIS = Analysis(by_valuation, order=41, page="Life expectancy", tab="By valuation")
