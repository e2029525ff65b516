"""Which imported grid serves a projection at the long-term rate in its name, and what is derived from it."""

import math
from dataclasses import dataclass, replace

from calc.caching import cached
from calc.mortality.apci.moving import moved
from calc.mortality.improvements import Grid, settled_rate
from models.formats import plain_percent
from models.scheme.library import NO_IMPORTS, ImportedGrid, Library
from models.scheme.mortality.apci import BUILT_IN_YEARS, apci_improvement
from models.scheme.mortality.improvement_models import ApciImprovement
from models.scheme.mortality.standard_tables import StandardGrid, standard_grids, standard_key
from models.scheme.table_names import key_but_for_rate, rate_in, sex_of_table, with_rate, with_sex

LARGEST_RATE = ApciImprovement.setting("long_term_rate").high
_RATE_TOLERANCE, _YEARS_TO_CONVERGE = 0.001, 20


@dataclass(frozen=True)
class Projection:
    """The `source` as it stands, or moved to the long-term rate `derived_at`."""

    source: StandardGrid | ImportedGrid
    derived_at: float | None = None

    @property
    def name(self) -> str:
        return self.source.name if self.derived_at is None else with_rate(self.source.name, self.derived_at)

    @property
    def grid(self) -> Grid:
        if self.derived_at is None or not isinstance(self.source, ImportedGrid):
            return self.source.grid
        return _derived(self.source, self.derived_at)

    @property
    def derivation(self) -> str:
        """To follow its name. Blank for one that stands as it was imported."""
        if self.derived_at is None or not isinstance(self.source, ImportedGrid):
            return ""
        made_at = "" if rate_in(self.source.name) is not None else f" at {plain_percent(self.source.rate or 0)}"
        return f"derived from {self.source.name}{made_at}, on core convergence"


def names_for(name: str, table: str) -> tuple[str, ...]:
    """A name that gives no sex takes that of the base `table`."""
    return (name, with_sex(name, sex)) if (sex := sex_of_table(table)) else (name,)


def at_any_rate(name: str, table: str, library: Library) -> list[ImportedGrid]:
    """The imports of that projection, whatever long-term rate each was made with."""
    keys = [key_but_for_rate(each) for each in names_for(name, table)]
    return [grid for key in keys for grid in library.of_kind(ImportedGrid) if key_but_for_rate(grid.name) == key]


def projection_for(name: str, table: str, library: Library) -> Projection | None:
    """An import at that very rate if there is one, and otherwise derived from the nearest that can be moved."""
    rate = rate_in(name)
    for each in names_for(name, table):
        found = library.find(ImportedGrid, each) or standard_grids().get(standard_key(each))
        # Names are matched without their hyphens, but -1% is not 1%.
        if found and (rate is None or rate_in(found.name) in (None, rate)):
            return Projection(found)
    if rate is None or abs(rate) > LARGEST_RATE:
        return None
    imports = at_any_rate(name, table, library)
    if exact := next((grid for grid in imports if grid.rate == rate), None):
        return Projection(exact)
    movable = sorted(filter(is_movable, imports), key=lambda grid: grid.rate or 0)
    nearest = min(movable, key=lambda grid: round(abs((grid.rate or 0) - rate), 10), default=None)
    return None if nearest is None else Projection(nearest, rate)


def is_movable(grid: ImportedGrid) -> bool:
    return grid.rate is not None and abs(grid.rate) <= LARGEST_RATE and grid.year is not None


def doubtful_rate(grid: ImportedGrid) -> str:
    """A warning if its own figures belie its long-term rate, which may be a fall in q or in ln m."""
    stated, found = grid.rate, settled_rate(grid.grid)
    if stated is None or found is None or grid.grid.years[-1] < (grid.year or 0) + _YEARS_TO_CONVERGE:
        return ""
    if min(abs(found - stated), abs(math.log1p(-found) + stated)) <= _RATE_TOLERANCE:
        return ""
    return (
        f"{grid.name} is said to have a long-term rate of {plain_percent(stated)}, but its own rates at ages 40 to 80"
        f" settle near {plain_percent(round(found, 4))}. Other long-term rates are derived as if"
        f" {plain_percent(stated)} were right. Check the file, or import it again with the rate it was made with."
    )


@cached(64)
def _derived(source: ImportedGrid, rate: float) -> Grid:
    assert source.rate is not None and source.year is not None
    men, women = (
        apci_improvement(ApciImprovement(sex=sex, year=BUILT_IN_YEARS[-1], long_term_rate=source.rate), NO_IMPORTS)
        for sex in "MF"
    )
    level = replace(men.projection, log_rates=(men.projection.log_rates + women.projection.log_rates) / 2)
    return moved(source.grid, replace(men.outlook, long_term_rate=rate - source.rate), source.year, level)
