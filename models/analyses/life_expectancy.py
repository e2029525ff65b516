"""How long are members expected to live, and how has that moved from one basis to the next?"""

import numpy as np
import pandas as pd

from calc.dates import calendar_time
from calc.mortality.survival import period_expectancy
from models import formats
from models.analyses import Analysis
from models.analyses.workings.expectancy import REPORTED_AGE, now_and_later
from models.result import Block, Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme

_COLUMNS = (
    Column("basis", "Basis"),
    Column("group", "Group"),
    Column("now_65", "Aged 65 now", formats.TWO_PLACES, "years"),
    Column("now_45", "Aged 65 in 20 years", formats.TWO_PLACES, "years"),
    Column("period_65", "With no further improvement", formats.TWO_PLACES, "years"),
)


def life_expectancy(scheme: Scheme) -> Result:
    job, on = scheme.job, scheme.job.scheme.valuation_date
    rows = []
    for basis in job.bases:
        for group in job.groups_of(basis):
            mortality = scheme.mortality(basis, group.name)
            now, later = now_and_later(mortality, on)
            period = period_expectancy(mortality, np.array([float(REPORTED_AGE)]), calendar_time(on))[0]
            rows.append({"basis": basis.name, "group": group.name, "now_65": now, "now_45": later, "period_65": period})
    every = Table.of("life_expectancy", "Life expectancy at 65", _COLUMNS, rows, shown=Shown.JSON)
    current = Table.of(
        "headline_life_expectancy",
        f'Life expectancy at 65 on the basis "{job.headline.name}"',
        _COLUMNS[1:],
        [row for row in rows if row["basis"] == job.headline.name],
        note="The first two columns are by cohort: they allow for future improvements. The last is by period.",
        shown=Shown.TO_READERS,
    )
    blocks: list[Block] = [every, current]
    if len(job.bases) == 1:
        blocks.append(Chart(current, "Years", (Series("now_65", Mark.BARS), Series("now_45", Mark.BARS))))
    else:
        blocks += across_bases(every.frame, "now_65", "Aged 65 now, on each basis")
        blocks += across_bases(every.frame, "now_45", "Aged 65 in twenty years, on each basis")
    note = Note(f"Life expectancies are at {formats.long_date(on)}.", shown=Shown.TO_READERS)
    return Result("Life expectancy", tuple(blocks), notes=(note,))


def across_bases(frame: pd.DataFrame, key: str, title: str) -> list[Block]:
    """A chart and a table of one figure, with a row for each basis and a column for each group."""
    wide = frame.pivot(index="basis", columns="group", values=key).reindex(frame["basis"].unique())
    groups = {f"group_{place}": name for place, name in enumerate(frame["group"].unique())}
    columns = [_COLUMNS[0], *(Column(column, name, formats.TWO_PLACES) for column, name in groups.items())]
    data = {"basis": wide.index.to_numpy(), **{column: wide[name].to_numpy() for column, name in groups.items()}}
    table = Table.of(f"{key}_by_basis", title, columns, data, shown=Shown.TO_READERS)
    series = tuple(Series(column, Mark.LINE_AND_POINTS) for column in groups)
    return [Chart(table, "Life expectancy at 65 (years)", series), table]


ANALYSIS = Analysis(life_expectancy, order=40, page="Life expectancy")
