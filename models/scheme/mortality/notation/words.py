"""An assumption in plain English."""

from models.formats import plain_number, plain_percent
from models.scheme.library import NO_IMPORTS, Library
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import (
    ApciImprovement,
    FlatImprovement,
    ImprovementModel,
    Series92Improvement,
    TableImprovement,
)
from models.scheme.mortality.long_term_rate import derivation
from models.scheme.mortality.notation.writing import write_notation

_SAID_ALREADY = ("sex", "year", "long_term_rate", "population")


def labelled_notation(assumption: Assumption, library: Library) -> str:
    """For a report: the notation, and where its projection is derived, from what."""
    derived = derivation(assumption, library)
    return write_notation(assumption) + (derived and f" ({derived})")


def in_words(assumption: Assumption, library: Library = NO_IMPORTS) -> str:
    """With the `library`, it says where a projection is derived."""
    words = f"{plain_percent(assumption.multiplier)} of the {assumption.table} table"
    if assumption.bands:
        bands = (f"{plain_percent(share)} from age {plain_number(age)}" for age, share in assumption.bands.points)
        words += f" ({', '.join(bands)})"
    if assumption.rating:
        years = plain_number(abs(assumption.rating))
        direction = "older" if assumption.rating > 0 else "younger"
        words += f", treating lives as {years} year{'' if years == '1' else 's'} {direction} than they are"
    words += f", {improvement_in_words(assumption.improvement)}"
    if assumption.start_year and assumption.improvement.model != "none":
        words += f", starting in {assumption.start_year}"
    endings = {
        "C": f" Rates are frozen at 1 July {assumption.use_year}.",
        "B": f" Everyone has the rates of someone born on 1 July {assumption.use_year}.",
    }
    derived = derivation(assumption, library)
    return f"{words}.{endings.get(assumption.use, '')}" + (derived and f" The improvements are {derived}.")


def improvement_in_words(model: ImprovementModel) -> str:
    match model:
        case FlatImprovement():
            return f"improving by {plain_percent(model.rate)} a year"
        case Series92Improvement():
            return "with the improvements published with the 92 series"
        case TableImprovement():
            floor = "" if model.floor is None else f", but at least {plain_percent(model.floor)} a year"
            return f"improving as in {model.name}{floor}" + (f" from {model.floor_from}" if model.floor_from else "")
        case ApciImprovement():
            others = "; ".join(
                f"{setting.label.lower()} {setting.show(getattr(model, key)).lower()}"
                for key, setting in model.declared()
                if key not in _SAID_ALREADY and getattr(model, key) != type(model).model_fields[key].default
            )
            return (
                f"improving as in {model.name}, our own fit to {model.population or 'England and Wales'} data, towards"
                f" a long-term rate of {plain_percent(model.long_term_rate)} a year" + (others and f" ({others})")
            )
    return "with no improvement"
