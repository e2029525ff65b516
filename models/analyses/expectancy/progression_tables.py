"""What the progressions of life expectancy share."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from models import formats
from models.engine.expectancy.life_expectancy import group_named, main_groups
from models.errors import InputError
from models.result import Block, Chart, Column, Mark, Note, Series, Shown, Table
from models.scheme.basis import Basis
from models.scheme.mortality.assumption import table_of
from models.scheme.scheme import Scheme
from models.scheme.sections.expectancy import Progression


def settings_of(scheme: Scheme) -> Progression:
    return scheme.job.progression or Progression()


def years_column(key: str, label: str) -> Column:
    return Column(key, label, formats.TWO_PLACES, "years")


def charted_groups(scheme: Scheme, basis: Basis) -> tuple[list[str], tuple[Note, ...]]:
    """The chosen group, or else the largest of each sex, with a warning if the choice has gone."""
    largest = list(dict.fromkeys(main_groups(scheme, basis).values())) or [scheme.job.groups_of(basis)[0].name]
    chosen = settings_of(scheme).group
    try:
        return [group_named(scheme, basis, chosen)] if chosen else largest, ()
    except InputError as error:
        return largest, (Note(f"{error} The largest group of each sex is charted instead.", warning=True),)


def below_table_notes(scheme: Scheme, bases: Sequence[Basis]) -> tuple[Note, ...]:
    age = settings_of(scheme).age
    short = dict.fromkeys(
        table_of(assumption)
        for basis in bases
        for group, assumption in basis.mortality.items()
        if scheme.mortality(basis, group).below_table(np.array(age))
    )
    text = (
        f"Age {age} is below the first age of {formats.listed(short)}. A table's first rate stands in for younger ages,"
        " so these figures are rough. Choose an older age, or import a table that starts younger."
    )
    return (Note(text, warning=True),) if short else ()


def across_bases(rows: Sequence[Mapping[str, object]], key: str, name: str, title: str, age: int) -> list[Block]:
    """A chart and a table of one figure, with a row for each basis and a column for each group."""
    frame = pd.DataFrame(rows)
    frame["group"] = frame.groupby(frame["group"].str.casefold())["group"].transform("last")
    wide = frame.pivot(index="basis", columns="group", values=key).reindex(frame["basis"].unique())
    groups = {f"group_{place}": group for place, group in enumerate(frame["group"].unique())}
    columns = [
        Column("basis", "Basis"),
        *(Column(column, group, formats.TWO_PLACES) for column, group in groups.items()),
    ]
    data = {"basis": wide.index.to_numpy(), **{column: wide[group].to_numpy() for column, group in groups.items()}}
    table = Table.of(name, title, columns, data, shown=Shown.TO_READERS)
    series = tuple(Series(column, Mark.LINE_AND_POINTS) for column in groups)
    return [Chart(table, f"Life expectancy at {age} (years)", series), table]
