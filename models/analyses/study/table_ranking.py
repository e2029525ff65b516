"""Which table has the shape of the scheme's own deaths?"""

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from calc.caching import cached
from calc.dates import calendar_time
from calc.experience.fit_tests import FEWEST_EXPECTED, fit_tests, pools
from calc.experience.ratios import experience_multiplier, experience_rating
from calc.progress import checkpoint
from models import formats
from models.analyses import Analysis
from models.analyses.study.experience_fit import CHANCES, by_age
from models.engine.experience.study import GroupExperience, group_experience, studied_spells
from models.result import Column, Note, Result, Shown, Table
from models.scheme.library import ImportedTable, Library
from models.scheme.members import SEXES
from models.scheme.mortality.rates import every_table
from models.scheme.scheme import Scheme
from models.scheme.table_names import sex_of_table

FEWEST_DEATHS = 4 * FEWEST_EXPECTED
_ABOUT = (
    "Each table takes the group's improvements and is adjusted until it expects the actual number of deaths."
    " The lower the deviance, the better its shape. The data can hardly tell apart tables within about 4 of the best."
    ' "Below table" is the share of time at risk at ages before the table starts, which take its first rate.'
)


def table_ranking(scheme: Scheme) -> Result:
    study = scheme.job.study
    assert study is not None
    rated = study.adjustment == "rating"
    word, shape = ("Age rating", formats.TWO_PLACES) if rated else ("Multiplier", formats.PERCENT)
    columns = (
        Column("rank", "Rank", formats.WHOLE),
        Column("table", "Table"),
        Column("by_lives", f"{word} by lives", shape),
        Column("by_amounts", f"{word} by amounts", shape),
        Column("deviance", "Deviance", formats.ONE_PLACE, shown=Shown.JSON),
        Column("behind", "Deviance over best", formats.ONE_PLACE),
        *CHANCES,
        Column("below_table", "Below table", formats.PERCENT),
    )
    positions, spells, _ = studied_spells(scheme.members, study)
    positions = positions[spells.in_study]
    places = scheme.group_places(scheme.job.basis(study.basis))[positions]
    tables, everything, notes = [], list[dict[str, Any]](), [Note(_ABOUT, shown=Shown.TO_ACTUARY)]
    for place, group in enumerate(group_experience(scheme)):
        sexes = frozenset(SEXES[sex] for sex in np.unique(scheme.members.sex[positions[places == place]]))
        if group.comparison.deaths >= FEWEST_DEATHS and (rows := _ranked(group, sexes, scheme.library, rated)):
            title = f"{group.name}: tables by shape, on {group.comparison.deaths:,.0f} deaths"
            tables.append(Table.of(f"table_ranking_{place}", title, columns, rows, shown=Shown.SCREEN))
            everything += rows
        else:
            text = f'"{group.name}" has too little experience to rank tables, which needs {FEWEST_DEATHS:.0f} deaths.'
            notes.append(Note(text, shown=Shown.TO_ACTUARY))
    whole = Table.of("table_ranking", "Tables by shape", (Column("group", "Group"), *columns), everything)
    return Result("Tables by shape", (*tables, replace(whole, shown=Shown.JSON)), notes=tuple(notes))


@cached(16)
def _ranked(group: GroupExperience, sexes: frozenset[str], library: Library, rated: bool) -> list[dict[str, Any]]:
    cells, method, solve = group.cells, group.method, experience_rating if rated else experience_multiplier
    # Deviances can be compared only if every table's ages are pooled alike.
    pool = pools(by_age(group, cells.years * group.rates) * (group.comparison.by_lives or 0))[cells.age]
    rows: list[dict[str, Any]] = []
    for table in every_table(library):
        checkpoint()
        sex = sex_of_table(table.name)
        if sex not in sexes and not (sex is None and isinstance(table, ImportedTable)):
            continue
        base_time = calendar_time(table.base_date)
        plain = replace(group.mortality.at_multiplier(1.0), table=table.rates, base_time=base_time, rating=0.0)
        if (best := solve(cells, plain, method, by_lives=True)) is None:
            continue
        fitted = replace(plain, rating=best) if rated else plain.at_multiplier(best)
        expected = np.bincount(pool, cells.years * method.rates(cells, fitted)).astype(float)
        # A table that rules out deaths which happened must come last, not have those ages ignored.
        tests = fit_tests(np.bincount(pool, cells.deaths).astype(float), np.maximum(expected, 1e-9), 1, fewest=0)
        below = cells.years[fitted.below_table(cells.age)].sum() / cells.years.sum()
        found = {"by_lives": best, "by_amounts": solve(cells, plain, method), "below_table": below}
        rows.append({"group": group.name, "table": table.name, **found, **asdict(tests)})
    rows.sort(key=lambda row: row["deviance"])
    return [row | {"rank": rank, "behind": row["deviance"] - rows[0]["deviance"]} for rank, row in enumerate(rows, 1)]


ANALYSIS = Analysis(
    table_ranking,
    order=33,
    page="Experience",
    tab="Tables",
    applies=lambda scheme: scheme.job.study is not None,
    section="models",
)
