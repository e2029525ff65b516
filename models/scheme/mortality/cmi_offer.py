"""The nearest of our own models to a CMI projection that the user hasn't imported. It is offered, never assumed."""

from contextlib import suppress

from models.errors import InputError
from models.scheme.mortality.apci import BUILT_IN_YEARS
from models.scheme.mortality.improvement_models import ApciImprovement
from models.scheme.mortality.notation import read_notation, write_improvement
from models.scheme.table_names import projection_in, sex_of_table

# The CMI's versions whose method ours follows.
_SAME_METHOD = range(2016, 2024)


def nearest_model(name: str, table: str) -> ApciImprovement | None:
    """None unless `name` is a CMI projection whose sex and parameters can all be carried over."""
    projection = projection_in(name)
    if projection is None or projection.family != "CMI" or projection.rate is None:
        return None
    year = min(max(projection.year, BUILT_IN_YEARS[0]), BUILT_IN_YEARS[-1])
    sex = projection.sex or sex_of_table(table) or ""
    with suppress(InputError):
        model = read_notation(f"Any, EW_{year}_{sex} [{projection.rate}; {projection.options}]").improvement
        return model if isinstance(model, ApciImprovement) else None
    return None


def offer_in_words(name: str, table: str) -> str:
    projection, model = projection_in(name), nearest_model(name, table)
    if projection is None or projection.family != "CMI":
        return ""
    if model is None:
        return 'Or choose one of our own models, such as "EW_2022_M [1.25%]". They are not the CMI\'s.'
    return f'Or choose our nearest model, "{write_improvement(model)}". {difference_in_words(name, model)}'


def difference_in_words(name: str, model: ApciImprovement) -> str:
    projection = projection_in(name)
    assert projection is not None
    differences = "it is fitted to public England and Wales data, which differ a little from the CMI's"
    if model.year != projection.year:
        differences += f" and end in {model.year}"
    if projection.year not in _SAME_METHOD:
        differences += f", and it follows the CMI's method of 2016 to 2023, not that of CMI_{projection.year}"
    return f"It is not the CMI's: {differences}."
