"""How long are members expected to live, on the new basis and on the old?"""

import numpy as np

from calc.dates import calendar_time
from calc.mortality.survival import period_expectancy
from models import formats
from models.analyses import Analysis
from models.analyses.bases.role_notes import ROLE, name_and_role
from models.engine.expectancy.bridge import predecessor
from models.engine.expectancy.life_expectancy import REPORTED_AGE, now_and_later
from models.result import Block, Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import Basis
from models.scheme.job import same_name
from models.scheme.scheme import Scheme

_COLUMNS = (
    Column("basis", "Basis"),
    Column("group", "Group"),
    Column("now_65", "Aged 65 now", formats.TWO_PLACES, "years"),
    Column("now_45", "Aged 65 in 20 years", formats.TWO_PLACES, "years"),
    Column("period_65", "With no further improvement", formats.TWO_PLACES, "years"),
)
_WHEN = {"now_65": "65 now", "now_45": "65 in 20 years"}


def life_expectancy(scheme: Scheme) -> Result:
    job, on = scheme.job, scheme.job.scheme.valuation_date
    rows = []
    for basis in job.bases:
        for group in job.groups_of(basis):
            mortality = scheme.mortality(basis, group.name)
            now, later = now_and_later(mortality, on)
            period = period_expectancy(mortality, np.array([float(REPORTED_AGE)]), calendar_time(on))[0]
            figures = {"group": group.name, "now_65": now, "now_45": later, "period_65": period}
            rows.append(name_and_role(job, basis) | figures)
    every = Table.of("life_expectancy", "Life expectancy at 65", (*_COLUMNS, ROLE), rows, shown=Shown.JSON)
    current = Table.of(
        "headline_life_expectancy",
        f'Life expectancy at 65 on the basis "{job.headline.name}"',
        _COLUMNS[1:],
        [row for row in rows if row["basis"] == job.headline.name],
        note="The first two columns are by cohort: they allow for any future improvements. The last is by period.",
        shown=Shown.TO_READERS,
    )
    blocks: list[Block] = [every, current]
    if job.comparison is None:
        blocks.append(Chart(current, "Years", (Series("now_65", Mark.BARS), Series("now_45", Mark.BARS))))
    else:
        blocks += _old_and_new(scheme, job.comparison, job.headline)
    note = Note(f"Life expectancies are at {formats.long_date(on)}.", shown=Shown.TO_READERS)
    return Result("Life expectancy", tuple(blocks), notes=(note,))


def _old_and_new(scheme: Scheme, old: Basis, new: Basis) -> list[Block]:
    on, rows = scheme.job.scheme.valuation_date, []
    origins = {group.name: predecessor(scheme, new, group.name, old) for group in scheme.job.groups_of(new)}
    for group, origin in origins.items():
        before, after = (now_and_later(scheme.mortality(*each), on) for each in ((old, origin), (new, group)))
        row: dict[str, object] = {"group": group, "old_group": origin}
        for key, was, now in zip(_WHEN, before, after, strict=True):
            row |= {f"old_{key}": was, f"new_{key}": now, f"change_{key}": now - was}
        rows.append(row)
    columns = [Column("group", "Group"), Column("old_group", "Old group", shown=Shown.JSON)]
    columns += [
        Column(f"{side}_{key}", f"{when}: {side}", formats.TWO_PLACES)
        for key, when in _WHEN.items()
        for side in ("old", "new", "change")
    ]
    title = f'Years of life from 65: old ("{old.name}") and new ("{new.name}")'
    table = Table.of("expectancy_old_and_new", title, columns, rows, note=origins_in_words(origins))
    series = tuple(Series(f"{side}_{key}", Mark.BARS) for key in _WHEN for side in ("old", "new"))
    return [table, Chart(table, "Life expectancy at 65 (years)", series)]


def origins_in_words(origins: dict[str, str]) -> str:
    moved = [f'"{group}" with "{origin}"' for group, origin in origins.items() if not same_name(group, origin)]
    return f"The old basis has other groups, so we compare {', '.join(moved)}." if moved else ""


ANALYSIS = Analysis(life_expectancy, order=40, page="Life expectancy")
