"""Lives and pensions in the scheme, split by class."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calc.arrays import Floats, Ints
from models import formats
from models.analyses.members.revalued import revalued_note
from models.engine.valuation.revaluation import current_pensions
from models.result import Column, Table
from models.scheme.scheme import Scheme


def lives_and_pensions(scheme: Scheme, classes: Ints, count: int) -> tuple[Ints, Floats]:
    """At the valuation date. `classes` are by member, from 0."""
    present = scheme.members.in_scheme(scheme.job.scheme.valuation_date)
    places = (classes + 1) * present  # the rest go in a class of their own, which is quicker than picking them out
    pensions = np.bincount(places, current_pensions(scheme), count + 1)[1:]
    return np.bincount(places, minlength=count + 1)[1:], pensions.astype(float)


def pensions_by_class(scheme: Scheme, classes: Ints, wanted: Ints) -> list[Floats]:
    """Each member's, for `Table.behind`."""
    present, pensions = scheme.members.in_scheme(scheme.job.scheme.valuation_date), current_pensions(scheme)
    return [pensions[present & (classes == each)] for each in wanted]


def share_table(
    name: str, title: str, heading: str, labels: Sequence[str], classes: Ints, scheme: Scheme, note: str = ""
) -> Table:
    """A row for each class that has members, and a total."""
    lives, pensions = lives_and_pensions(scheme, classes, len(labels))
    kept = np.append(lives > 0, True)
    lives, pensions = np.append(lives, lives.sum()), np.append(pensions, pensions.sum())
    columns = (
        Column("class", heading),
        Column("lives", "Members", formats.COUNT),
        Column("share_of_lives", "Share of lives", formats.PERCENT),
        Column("pension", "Pensions", formats.POUNDS, "a year", lives="lives"),
        Column("share_of_pensions", "Share of pensions", formats.PERCENT, lives="lives"),
    )
    values = (
        np.array([*labels, "All"]),
        lives,
        lives / (lives[-1] or np.nan),
        pensions,
        pensions / (pensions[-1] or np.nan),
    )
    data = {column.key: each[kept] for column, each in zip(columns, values, strict=True)}
    table = Table.of(name, title, columns, data, note=f"{note} {revalued_note(scheme)}".strip(), total_rows=1)
    return replace(table, behind=lambda: pensions_by_class(scheme, classes, np.flatnonzero(kept[:-1])))
