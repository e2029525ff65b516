"""The long-term rate of any improvement model that has one. A flat rate is its own.

An improvement table's is in its name, or was given when it was imported. So only `rate_of`, `at_rate` and `can_move`,
which have the library, know every table's rate and whether it can be moved.
"""

from collections.abc import Iterable
from dataclasses import replace

from models.scheme.library import ImportedGrid, Library
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import (
    ApciImprovement,
    FlatImprovement,
    ImprovementModel,
    TableImprovement,
)
from models.scheme.mortality.projections import (
    LARGEST_RATE,
    Projection,
    at_any_rate,
    doubtful_rate,
    is_movable,
    projection_for,
)
from models.scheme.table_names import data_year_in, projection_in, rate_in

_KEYS: dict[type[ImprovementModel], str] = {
    FlatImprovement: "rate",
    ApciImprovement: "long_term_rate",
    TableImprovement: "long_term_rate",
}


def rate_key(model: ImprovementModel) -> str | None:
    """The setting that changes it, where the model alone shows that it can be changed."""
    if isinstance(model, TableImprovement) and (rate_in(model.name) is None or data_year_in(model.name) is None):
        return None
    return _KEYS.get(type(model))


def long_term_rate(model: ImprovementModel) -> float | None:
    """An imported projection's is read from its name."""
    if isinstance(model, TableImprovement):
        return rate_in(model.name)
    return getattr(model, key) if (key := rate_key(model)) else None


def with_long_term_rate(model: ImprovementModel, rate: float) -> ImprovementModel | None:
    key = rate_key(model)
    return model.changed(**{key: rate}) if key and abs(rate) <= LARGEST_RATE else None


def rate_of(assumption: Assumption, library: Library) -> float | None:
    model = assumption.improvement
    if (rate := long_term_rate(model)) is not None or not isinstance(model, TableImprovement):
        return rate
    found = projection_for(model.name, assumption.table, library)
    return found.source.rate if found and isinstance(found.source, ImportedGrid) else None


def can_move(assumption: Assumption, library: Library) -> bool:
    """Whether it can take any long-term rate."""
    model = assumption.improvement
    if not isinstance(model, TableImprovement):
        return rate_key(model) is not None
    imports = at_any_rate(model.name, assumption.table, library)
    return rate_of(assumption, library) is not None and any(map(is_movable, imports))


def at_rate(assumption: Assumption, rate: float, library: Library) -> Assumption | None:
    """None where it has no long-term rate, or can't take this one."""
    model, own = assumption.improvement, rate_of(assumption, library)
    if own is None or abs(rate) > LARGEST_RATE:
        return None
    if own == rate:
        return assumption
    model = model.changed(**{_KEYS[type(model)]: rate})
    if isinstance(model, TableImprovement) and not projection_for(model.name, assumption.table, library):
        return None
    return assumption.changed(improvement=model)


def raised(assumption: Assumption, extra: float, library: Library) -> Assumption | None:
    rate = rate_of(assumption, library)
    return None if rate is None else at_rate(assumption, round(rate + extra, 10), library)


def derivation(assumption: Assumption, library: Library) -> str:
    """Such as "derived from CMI_2022_M [1.5%], on core convergence". Blank unless its improvements are derived."""
    found = _projection_of(assumption, library)
    return found.derivation if found else ""


def _projection_of(assumption: Assumption, library: Library) -> Projection | None:
    model = assumption.improvement
    return projection_for(model.name, assumption.table, library) if isinstance(model, TableImprovement) else None


def derivations(assumptions: Iterable[Assumption | None], library: Library) -> list[str]:
    """A sentence for each import that any of them is derived from, and for each whose stated rate is doubtful."""
    used = [found for each in assumptions if each and (found := _projection_of(each, library))]
    derived = dict.fromkeys(each.derivation for each in used)
    doubts = map(doubtful_rate, dict.fromkeys(each.source for each in used if isinstance(each.source, ImportedGrid)))
    said = [f"Improvements at a long-term rate that wasn't imported are {words}." for words in derived if words]
    return [*said, *filter(None, doubts)]


def differ_only_in_rate(one: ImprovementModel, other: ImprovementModel) -> bool:
    """Whether they are imports of one projection, which their names tell apart by nothing but the rate."""
    if not (isinstance(one, TableImprovement) and isinstance(other, TableImprovement)):
        return False
    first, second = projection_in(one.name), projection_in(other.name)
    if not (first and second and first.rate and second.rate) or long_term_rate(one) == long_term_rate(other):
        return False
    sex = first.sex if first.sex and second.sex else second.sex
    return replace(first, rate=second.rate, sex=sex) == second and one.changed(name=other.name) == other
