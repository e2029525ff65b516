"""What may be imported, what to warn of, and what a scheme must take with it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calc.mortality import extension
from models.formats import PERCENT
from models.scheme.job import Job
from models.scheme.library import ImportedGrid, ImportedTable, Item, Library
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import TableImprovement
from models.scheme.mortality.long_term_rate import derivation
from models.scheme.mortality.projections import at_any_rate
from models.scheme.mortality.standard_tables import standard_grids, standard_key, standard_tables
from models.scheme.scheme import Scheme
from models.scheme.settings import SettingError, settings_in
from models.scheme.table_names import name_key, projection_in

LONGEST_NAME = 100
# Mortality in infancy and youth does move in steps.
_SMOOTH_FROM_AGE, _LARGEST_STEP = 40, 3.0


def check_name(kind: type[Item], name: str) -> None:
    """An import can't pass for something built in."""
    key, projection = standard_key(name), projection_in(name)
    is_model = key in ("92", "NONE") or (projection is not None and projection.family != "CMI")
    if (kind is ImportedTable and key in standard_tables()) or (
        kind is ImportedGrid and (key in standard_grids() or is_model)
    ):
        raise SettingError(f'"{name}" is built in. Give yours another name, such as "Our {name}".', "name")
    if not name_key(name) or len(name) > LONGEST_NAME or not name.isprintable():
        raise SettingError(f"Give it a name of one line, with up to {LONGEST_NAME} characters.", "name")


def carried(scheme: Scheme) -> list[Item]:
    """What a project or job file needs: the items that the bases use, and those that the job declared."""
    keys = scheme.library.declared | {item.key for item in scheme.imports_used().items}
    return sorted((item for item in scheme.library.items if item.key in keys), key=lambda item: str(item.key))


def beneath_project(library: Library, own: Library, job: Job) -> Library:
    """The user's `library` and a project's `own`, whose derived projections stay as they were when it was saved."""
    for _, each in settings_in(job, Assumption):
        if isinstance(each.improvement, TableImprovement) and derivation(each, own):
            for rival in at_any_rate(each.improvement.name, each.table, library):
                library = library.without(rival)
    return library.beneath(own)


def extended_table(table: ImportedTable) -> ImportedTable:
    if not extension.ends_with_survivors(table.rates):
        return table
    if not extension.can_be_extended(table.rates):
        raise SettingError(f"It can't be extended without rates for its last {extension.FEWEST_AGES} ages.", "extend")
    source = f"{table.source}, extended by Lifebasis beyond age {table.rates.last_age}"
    return replace(table, source=source, rates=extension.extended(table.rates))


def cautions(table: ImportedTable) -> Iterator[str]:
    """Things that are allowed, but more likely to be mistakes."""
    q, first, last = table.rates.rates, table.rates.first_age, table.rates.last_age
    if extension.ends_with_survivors(table.rates):
        start = min(max(65, first), last)
        alive = PERCENT.show(float(np.prod(1 - q[start - first :])))
        yield (
            f"{table.name} stops at age {last}, which {alive} of those aged {start} outlive. All are taken to die in"
            " the next year, which understates life expectancy and liabilities. Extend it to 120 on the Library"
            " page, or with extend = true in the job file."
        )
    yield from doubtful_rates(table)


def doubtful_rates(table: ImportedTable) -> Iterator[str]:
    q = table.rates.rates
    ages = table.rates.first_age + np.arange(len(q))
    if len(nil := ages[(q == 0) & (ages >= 16)]):
        span = f"age {nil[0]}" if len(nil) == 1 else f"{len(nil)} ages from {nil[0]} to {nil[-1]}"
        yield f"In {table.name}, nobody dies at {span}. Check that q is meant to be 0."
    lower, higher = np.minimum(q[:-1], q[1:]), np.maximum(q[:-1], q[1:])
    closes = np.arange(len(q) - 1) == len(q) - 2 if q[-1] == 1 else False
    jumps = (higher > _LARGEST_STEP * lower) & (lower > 0) & (ages[1:] > _SMOOTH_FROM_AGE) & np.logical_not(closes)
    for place in np.flatnonzero(jumps)[:1]:
        yield f"In {table.name}, q goes from {q[place]:.3g} to {q[place + 1]:.3g} at age {ages[place + 1]}. Check it."
