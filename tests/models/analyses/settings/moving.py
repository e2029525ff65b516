"""Every declared setting, found by introspection, and other values to give it."""

from collections.abc import Mapping
from datetime import timedelta

from models.errors import InputError
from models.scheme.job import Job
from models.scheme.setting import Kind
from models.scheme.settings import Settings
from tests.docs.job_keys import _sections_in, _variants


def kinds_under(kind, found=None):
    """That class of settings, and all that it can hold."""
    found = set() if found is None else found
    for variant in set(_variants(kind) if kind.__name__ == "ImprovementModel" else [kind]) - found:
        found.add(variant)
        for field in variant.model_fields.values():
            for section in _sections_in(field.annotation, ()):
                kinds_under(section.settings, found)
    return found


def kinds_in(*sections):
    fields = (Job.model_fields[name].annotation for name in sections)
    return {kind for field in fields for each in _sections_in(field, ()) for kind in kinds_under(each.settings)}


def names_of(kinds):
    return {f"{kind.__name__}.{key}" for kind in kinds for key, _ in kind.declared()}


def declared_in(held, place):
    """Each setting's place, the settings that hold it, and its name."""
    if isinstance(held, Settings):
        yield from (((*place, key), held, f"{type(held).__name__}.{key}") for key, _ in held.declared())
    if isinstance(held, Settings | Mapping | tuple):
        for key, inner in enumerate(held) if isinstance(held, tuple) else dict(held).items():
            yield from declared_in(inner, (*place, key))


def put(held, place, value):
    if not place:
        return value
    key, *rest = place
    if isinstance(held, Settings):
        return held.changed(**{key: put(getattr(held, key), rest, value)})
    if isinstance(held, tuple):
        return (*held[:key], put(held[key], rest, value), *held[key + 1 :])
    return {**held, key: put(held[key], rest, value)}


def other_values(holder, name, hints, text=()):
    """`hints` gives them by name, where they can't be guessed, and `text` gives them for any other text."""
    key = name.partition(".")[2]
    setting, value = holder.setting(key), getattr(holder, key)
    values = hints.get(name) or (text if setting.kind is Kind.TEXT else _guesses(setting, value))
    return [each for each in values if setting.read(each) != value]


def moved(job, place, values, make):
    """What `make` gives for each job that isn't refused."""
    for value in values:
        try:
            yield make(put(job, place, value))
        except InputError:
            continue


def contents(result):
    """Its figures, and its notes."""
    tables = [getattr(block, "data", block) for block in result.blocks]
    figures = [each.frame.to_numpy(dtype=object).astype(str).tolist() for each in tables]
    return [*figures, *(str(each.value) for each in result.figures)], [*(each.note for each in tables), *result.notes]


def _guesses(setting, value):
    match setting.kind:
        case Kind.SWITCH:
            return [not value]
        case Kind.CHOICE:
            return list(setting.choices)
        case Kind.DATE:
            return [value - timedelta(400)] if value else []
        case Kind.SCHEDULE:
            places, figures = setting.columns
            points = value.points or [(_numbers(places, None)[0], None)]
            return [{place: _numbers(figures, figure)[0] for place, figure in points}]
    return _numbers(setting, value)


def _numbers(setting, value):
    if setting.kind is Kind.PERCENT:
        step = max(0.007, abs(value or 0) / 10)
        value = value or 0
    elif value is None:
        value, step = (2015, 3) if setting.low >= 1700 else (min(57, setting.high), 1)
    else:
        step = 3 if setting.low >= 1700 else max(1, round(abs(value) / 10))
    return [each for each in (value + step, value - step) if setting.low <= each <= setting.high]
