"""From settings to notation that reads back as the same settings."""

import json
from contextlib import suppress
from decimal import Decimal
from typing import Any

from models.errors import InputError
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import (
    ApciImprovement,
    FlatImprovement,
    ImprovementModel,
    NoImprovement,
    Series92Improvement,
    TableImprovement,
)
from models.scheme.mortality.notation.reading import SHORT_OPTIONS, read_notation
from models.scheme.schedule import Schedule
from models.scheme.setting import Kind, Setting

_IN_THE_NAME = ("sex", "year", "long_term_rate")


def write_notation(assumption: Assumption, *, braces: bool = False) -> str:
    """In the shortest usual form, or with `braces`. A name goes in quotation marks only if it would be misread."""
    forms = [] if braces else [_traditional(assumption), _as_reported(assumption)]
    for text in (*forms, _in_braces(assumption, quoted=False)):
        with suppress(InputError):
            if read_notation(text) == assumption:
                return text
    return _in_braces(assumption, quoted=True)


def write_improvement(model: ImprovementModel, *, quoted: bool = False) -> str:
    match model:
        case FlatImprovement():
            return f"flat {_percent(model.rate)}"
        case TableImprovement():
            floor = "" if model.floor is None else f":{_percent(model.floor)}"
            if model.floor is not None and float(1 - Decimal(factor := f"{1 - _exact(model.floor):f}")) == model.floor:
                floor = f":{factor}"
            return _name(model.name, quoted) + floor + (f" since {model.floor_from}" if model.floor_from else "")
        case ApciImprovement():
            short = {key: letter for letter, key in SHORT_OPTIONS.items()}
            options = [
                f"{short.get(key, key)}={_option(setting, getattr(model, key))}"
                for key, setting in model.declared()
                if key not in _IN_THE_NAME and getattr(model, key) != type(model).model_fields[key].default
            ]
            return f"{model.name} [{'; '.join([_percent(model.long_term_rate), *options])}]"
    return model.model


def _traditional(assumption: Assumption) -> str:
    """`PA90(m-2)` or `PMA92C20`, which serve only if they read back whole."""
    lead = "" if assumption.multiplier == 1 else f"{_percent(assumption.multiplier)} "
    if isinstance(assumption.improvement, Series92Improvement):
        return f"{lead}{assumption.table}{assumption.use}{(assumption.use_year or 0) % 100:02}"
    return f"{lead}PA90({assumption.table[-1].lower()}{_rating(assumption)})"


def _as_reported(assumption: Assumption) -> str:
    text = f"{_percent(assumption.multiplier)}{_bands(assumption)} {assumption.table} {_rating(assumption)}".strip()
    if not isinstance(assumption.improvement, NoImprovement):
        text += f", {write_improvement(assumption.improvement)}"
    return text + (f" from {assumption.start_year}" if assumption.start_year else "") + _ending(assumption)


def _in_braces(assumption: Assumption, *, quoted: bool) -> str:
    fields = [
        _number(assumption.rating),
        _number(assumption.multiplier) + _bands(assumption),
        write_improvement(assumption.improvement, quoted=quoted),
        *([str(assumption.start_year)] if assumption.start_year else []),
    ]
    return f"{_name(assumption.table, quoted)}{{{'; '.join(fields)}}}{_ending(assumption)}"


def _rating(assumption: Assumption) -> str:
    return f"{'+' if assumption.rating > 0 else ''}{_number(assumption.rating)}" if assumption.rating else ""


def _bands(assumption: Assumption) -> str:
    return f" {_option(Assumption.setting('bands'), assumption.bands)}" if assumption.bands else ""


def _ending(assumption: Assumption) -> str:
    return f", {assumption.use}, {assumption.use_year}" if assumption.use_year else ""


def _option(setting: Setting, value: Any) -> str:
    if isinstance(value, Schedule):
        entry = setting.columns[1]
        return f"({', '.join(f'{_number(place)}: {_option(entry, held)}' for place, held in value.points)})"
    if isinstance(value, bool | str):
        return json.dumps(value, ensure_ascii=False)
    return _percent(value) if setting.kind is Kind.PERCENT else _number(value)


def _name(name: str, quoted: bool) -> str:
    return json.dumps(name, ensure_ascii=False) if quoted else name


def _exact(value: float) -> Decimal:
    return Decimal(repr(value + 0)).normalize()


def _number(value: float) -> str:
    return f"{_exact(value):f}"


def _percent(value: float) -> str:
    return f"{_exact(value).scaleb(2).normalize():f}%"
