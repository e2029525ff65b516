"""From an assumption's settings to the rates that calculations use."""

from datetime import date

from calc.caching import cached
from calc.dates import calendar_time
from calc.mortality.improvements import Flat, Grid, Improvement, Series92
from calc.mortality.rates import Mortality
from models.errors import suggest
from models.formats import listed
from models.scheme.library import NO_IMPORTS, ImportedGrid, ImportedTable, Item, Library, Missing, Population
from models.scheme.mortality.apci import apci_improvement
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.cmi_offer import offer_in_words
from models.scheme.mortality.improvement_models import (
    ApciImprovement,
    FlatImprovement,
    Series92Improvement,
    TableImprovement,
)
from models.scheme.mortality.projections import Projection, at_any_rate, names_for, projection_for
from models.scheme.mortality.standard_tables import (
    StandardGrid,
    StandardTable,
    standard_grids,
    standard_key,
    standard_tables,
)
from models.scheme.table_names import key_but_for_rate, licensed_base_date, rate_in


def every_table(library: Library) -> list[StandardTable | ImportedTable]:
    return [*library.of_kind(ImportedTable), *standard_tables().values()]


def every_grid(library: Library) -> list[StandardGrid | ImportedGrid]:
    return [*library.of_kind(ImportedGrid), *standard_grids().values()]


def find_table(name: str, library: Library = NO_IMPORTS) -> StandardTable | ImportedTable:
    if found := library.find(ImportedTable, name) or standard_tables().get(standard_key(name)):
        return found
    remedy = "your copy in the Library, or name its file under [[tables]] in the job file"
    hint = "" if licensed_base_date(name) else suggest(name, [table.name for table in every_table(library)])
    if licensed_base_date(name):
        problem = f"{name} is licensed to the CMI's subscribers, and doesn't come with Lifebasis. Import {remedy}."
    else:
        problem = f'There is no table named "{name}". {hint} Or import {remedy}.'
    raise Missing(ImportedTable, (name,), problem, "table", hint=hint)


def find_projection(name: str, table: str, library: Library = NO_IMPORTS) -> Projection:
    """A name that gives no sex takes that of the base `table`."""
    if found := projection_for(name, table, library):
        return found
    offer, hint = offer_in_words(name, table), _why_not_derived(name, table, library)
    if not (offer or hint):
        hint = suggest(name, [grid.name for grid in every_grid(library)])
    problem = (
        f'There is no improvement table named "{name}". Import it in the Library, or name its file under'
        f" [[improvement_tables]] in the job file. {hint or offer}"
    )
    raise Missing(ImportedGrid, names_for(name, table), problem, "improvement", hint=hint)


def find_grid(name: str, table: str, library: Library = NO_IMPORTS) -> StandardGrid | ImportedGrid:
    """The grid that it is, or that it is derived from."""
    return find_projection(name, table, library).source


def _why_not_derived(name: str, table: str, library: Library) -> str:
    if rate_in(name) is None:
        return ""
    for grid in at_any_rate(name, table, library):
        unknown = [key for key, held in (("long_term_rate", grid.rate), ("last_data_year", grid.year)) if held is None]
        if not unknown:
            return f"It can't be derived from {grid.name} at so large a long-term rate."
        lacking = listed(key.replace("long_", "long-").replace("_", " ") for key in unknown)
        return f"Or, to derive it from {grid.name}, import that again with the {lacking} that it was made with."
    stems = {key_but_for_rate(each) for each in names_for(name, table)}
    built_in = (grid.name for grid in standard_grids().values() if key_but_for_rate(grid.name) in stems)
    return next((f"{each} is built in, and has no long-term rate to change." for each in built_in), "")


def imports_used(assumption: Assumption, library: Library) -> list[Item]:
    model = assumption.improvement
    found: list[object] = [find_table(assumption.table, library)]
    if isinstance(model, TableImprovement):
        found.append(find_grid(model.name, assumption.table, library))
    if isinstance(model, ApciImprovement) and model.population:
        found.append(library.find(Population, model.population))
    return [item for item in found if isinstance(item, Item)]


@cached(256)
def mortality_for(assumption: Assumption, library: Library = NO_IMPORTS) -> Mortality:
    """Quick, so that it can check an edit: any fitting waits until a rate is wanted."""
    table = find_table(assumption.table, library)
    own_start = assumption.start_year in (None, table.base_date.year)
    mid_year = assumption.use_year and calendar_time(date(assumption.use_year, 7, 1))
    return Mortality(
        table.rates,
        calendar_time(table.base_date) if own_start else float(assumption.start_year or 0),
        assumption.multiplier,
        assumption.rating,
        _improvement(assumption, library),
        frozen_at=mid_year if assumption.use == "C" else None,
        born_at=mid_year if assumption.use == "B" else None,
        bands=assumption.bands.points,
    )


def _improvement(assumption: Assumption, library: Library) -> Improvement:
    match model := assumption.improvement:
        case FlatImprovement():
            return Flat(model.rate)
        case Series92Improvement():
            return Series92()
        case TableImprovement():
            return _floored(find_projection(model.name, assumption.table, library).grid, model.floor, model.floor_from)
        case ApciImprovement():
            return apci_improvement(model, library)
    return Flat()


@cached(32)
def _floored(grid: Grid, floor: float | None, from_year: int | None) -> Grid:
    return grid if floor is None else grid.floored(floor, from_year or grid.first_year)
