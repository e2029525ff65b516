"""Is anything doubtful about the imported tables that the bases use?"""

from collections.abc import Iterator

from models.analyses import Analysis
from models.result import Note, Result
from models.scheme.imported import cautions
from models.scheme.library import ImportedGrid, ImportedTable
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.long_term_rate import derivations
from models.scheme.mortality.projections import doubtful_rate
from models.scheme.mortality.rates import imports_used, mortality_for
from models.scheme.scheme import Scheme
from models.scheme.settings import settings_in


def import_warnings(scheme: Scheme) -> Result:
    return Result("Imported tables", notes=_notes(scheme))


def _notes(scheme: Scheme) -> tuple[Note, ...]:
    derived = derivations((each for _, each in settings_in(scheme.job, Assumption)), scheme.library)
    warnings = list(_warnings(scheme))
    return tuple(Note(text, text in warnings) for text in dict.fromkeys([*warnings, *derived]))


def _warnings(scheme: Scheme) -> Iterator[str]:
    for _, assumption in settings_in(scheme.job, Assumption):
        for item in imports_used(assumption, scheme.library):
            if isinstance(item, ImportedTable):
                yield from cautions(item)
            elif isinstance(item, ImportedGrid):
                if doubt := doubtful_rate(item):
                    yield doubt
                base_year, starts = int(mortality_for(assumption, scheme.library).base_time), item.grid.first_year - 1
                if starts > base_year:
                    yield (
                        f"{item.name} starts from 1 January {starts}, so {assumption.table} gets no improvement from"
                        f" {base_year} until then. If it should, import a grid with the earlier years."
                    )


ANALYSIS = Analysis(
    import_warnings, order=990, page="Mortality", applies=lambda scheme: bool(_notes(scheme)), rests_on_bases=False
)
