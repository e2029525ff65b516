"""The long-term rate of any improvement model that has one. A flat rate is its own."""

from dataclasses import replace

from models.scheme.mortality.improvement_models import (
    ApciImprovement,
    FlatImprovement,
    ImprovementModel,
    TableImprovement,
)
from models.scheme.setting import read_number
from models.scheme.table_names import projection_in

_KEYS: dict[type[ImprovementModel], str] = {FlatImprovement: "rate", ApciImprovement: "long_term_rate"}


def rate_key(model: ImprovementModel) -> str | None:
    """The setting that holds it, where it can be changed."""
    return _KEYS.get(type(model))


def long_term_rate(model: ImprovementModel) -> float | None:
    """An imported projection's is read from its name."""
    if isinstance(model, TableImprovement):
        projection = projection_in(model.name)
        return read_number(projection.rate) if projection and projection.rate else None
    return getattr(model, key) if (key := rate_key(model)) else None


def with_long_term_rate(model: ImprovementModel, rate: float) -> ImprovementModel | None:
    key = rate_key(model)
    return model.changed(**{key: rate}) if key and abs(rate) <= model.setting(key).high else None


def differ_only_in_rate(one: ImprovementModel, other: ImprovementModel) -> bool:
    """Whether they are imports of one projection, which their names tell apart by nothing but the rate."""
    if not (isinstance(one, TableImprovement) and isinstance(other, TableImprovement)):
        return False
    first, second = projection_in(one.name), projection_in(other.name)
    if not (first and second and first.rate and second.rate) or long_term_rate(one) == long_term_rate(other):
        return False
    sex = first.sex if first.sex and second.sex else second.sex
    return replace(first, rate=second.rate, sex=sex) == second and one.changed(name=other.name) == other
