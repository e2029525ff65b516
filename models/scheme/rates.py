"""From an assumption's settings to the rates that calculations use."""

from functools import lru_cache

from calc.dates import calendar_time
from calc.mortality.improvements import Flat, Improvement, Series92
from calc.mortality.rates import Mortality
from models.errors import suggest
from models.scheme.assumption import Assumption, FlatImprovement, ImprovementModel, Series92Improvement
from models.scheme.setting import SettingError
from models.scheme.standard_tables import StandardTable, standard_rates, standard_tables


def find_table(name: str) -> StandardTable:
    tables = standard_tables()
    if name.upper() not in tables:
        hint = suggest(name, (table.name for table in tables.values()))
        raise SettingError(f'There is no table named "{name}". {hint}', "table")
    return tables[name.upper()]


@lru_cache(maxsize=256)
def mortality_for(assumption: Assumption) -> Mortality:
    table = find_table(assumption.table)
    return Mortality(
        standard_rates(table),
        calendar_time(table.base_date),
        assumption.multiplier,
        assumption.rating,
        _improvement(assumption.improvement),
    )


def _improvement(settings: ImprovementModel) -> Improvement:
    match settings:
        case FlatImprovement():
            return Flat(settings.rate)
        case Series92Improvement():
            return Series92()
    return Flat()
