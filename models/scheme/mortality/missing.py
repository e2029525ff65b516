"""Everything that some assumptions name and the library lacks, so that it can all be asked for at once."""

from collections.abc import Iterable, Iterator

from models.formats import listed
from models.scheme.library import ImportedGrid, ImportedTable, Item, Library, Missing, Population
from models.scheme.mortality.apci import find_population
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.cmi_offer import offer_in_words
from models.scheme.mortality.improvement_models import ApciImprovement, TableImprovement
from models.scheme.mortality.rates import find_projection, find_table
from models.scheme.table_names import licensed_base_date, name_key, projection_in

_KINDS: dict[type[Item], tuple[str, str]] = {
    ImportedTable: ("base table", "[[tables]]"),
    ImportedGrid: ("improvement table", "[[improvement_tables]]"),
    Population: ("population", "[[populations]]"),
}


def missing_from(assumptions: Iterable[Assumption], library: Library) -> list[Missing]:
    """Each once, with base tables first."""
    found: dict[object, Missing] = {}
    for missing in (each for assumption in assumptions for each in _lacked(assumption, library)):
        found.setdefault((missing.kind, name_key(missing.name)), missing)
    return sorted(found.values(), key=lambda each: list(_KINDS).index(each.kind))


def in_one_message(missing: list[Missing]) -> str:
    if len(missing) == 1:
        return missing[0].problem
    names = {kind: [each.name for each in missing if each.kind is kind] for kind in _KINDS}
    wanted = [f"the {_KINDS[kind][0]}{'s' * (len(held) > 1)} {listed(held)}" for kind, held in names.items() if held]
    sections = listed(_KINDS[kind][1] for kind, held in names.items() if held)
    words = f"These have yet to be imported: {'; '.join(wanted)}."
    if any(licensed_base_date(each.name) or projection_in(each.name) for each in missing):
        words += " The CMI's tables and projections are licensed to its subscribers, and don't come with Lifebasis."
    words += f" Import your copies in the Library, or name their files under {sections} in the job file."
    offer = next(filter(None, (offer_in_words(name, "") for name in names[ImportedGrid])), "")
    return " ".join(filter(None, (words, *dict.fromkeys(each.hint for each in missing), offer)))


def _lacked(assumption: Assumption, library: Library) -> Iterator[Missing]:
    model = assumption.improvement
    try:
        find_table(assumption.table, library)
    except Missing as missing:
        yield missing
    try:
        if isinstance(model, TableImprovement):
            find_projection(model.name, assumption.table, library)
        if isinstance(model, ApciImprovement):
            find_population(model.population, library)
    except Missing as missing:
        yield missing
