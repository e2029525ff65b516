"""Settings as short, readable TOML that reads back as the same settings."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import tomli_w

from calc.caching import cached
from models.errors import InputError
from models.scheme.benefits import Design, Rule
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import ImprovementModel
from models.scheme.mortality.notation import read_notation, write_notation
from models.scheme.settings import Settings

_WIDTH = 120
_LARGEST_WHOLE, _SPACED_FROM = 1e15, 10_000


def chosen(settings: Settings) -> dict[str, Any]:
    """As plain data, with no defaults, and with mortality and rules in their short forms."""
    return _chosen_keys(settings, settings.model_dump())


def _chosen_keys(settings: Settings, dumped: dict[str, Any]) -> dict[str, Any]:
    given = (key for key in dumped if dumped[key] is not None and settings.is_given(key))
    return {key: _short(getattr(settings, key), dumped[key]) for key in given}


def _short(held: Any, dumped: Any) -> Any:
    if isinstance(held, Assumption) and (notation := _notation(held)):
        return notation
    if isinstance(held, Rule) and held == Rule(index=held.index, rate=held.rate):
        return held.index if held.rate is None else held.rate
    if isinstance(held, Settings):
        data = _chosen_keys(held, dumped)
        if isinstance(held, Design):
            data["accrual_rate"] = _as_fraction(held.accrual_rate)
        return {"model": held.model} | data if isinstance(held, ImprovementModel) else data
    if isinstance(held, Mapping):
        return {key: _short(held[key], inner) for key, inner in dumped.items()}
    if isinstance(held, tuple) and any(isinstance(item, Settings) for item in held):
        return list(map(_short, held, dumped))
    return dumped


@cached(256)
def _notation(assumption: Assumption) -> str | None:
    with suppress(InputError):
        if read_notation(text := write_notation(assumption)) == assumption:
            return text
    return None


def _as_fraction(rate: float) -> float | str:
    """Sixtieths, which have no short decimal."""
    is_fraction = rate > 0.001 and rate != round(rate, 3) and rate == 1 / round(1 / rate)
    return f"1/{round(1 / rate)}" if is_fraction else rate


def toml_text(sections: Mapping[str, Any], comments: Mapping[str, str]) -> str:
    """Each section is a table or a list of them, and may have a comment above it."""
    paragraphs = []
    for name, section in sections.items():
        comment = f"# {comments[name]}\n" if name in comments else ""
        paragraphs.append(comment + "\n\n".join(_tables(name, section)))
    return "\n\n".join(paragraphs) + "\n"


def _tables(name: str, section: Any) -> Iterator[str]:
    heading, tables = (f"[{name}]", [section]) if isinstance(section, Mapping) else (f"[[{name}]]", section)
    for table in tables:
        lines, beneath = [heading], list[str]()
        for key, value in _entries(table):
            if len(line := f"{key} = {_inline(value)}") <= _WIDTH or not isinstance(value, list | tuple):
                lines.append(line)
                continue
            rows = [f"    {_inline(item)}," for item in value]
            if max(map(len, rows), default=0) > _WIDTH and "." not in key and _are_tables(value):
                beneath += _tables(f"{name}.{key}", value)
            else:
                lines += [f"{key} = [", *rows, "]"]
        yield from ("\n".join(lines), *beneath)


def _are_tables(items: Sequence[Any]) -> bool:
    return all(isinstance(item, Mapping) for item in items)


def _entries(table: Mapping[str, Any], within: str = "") -> Iterator[tuple[str, Any]]:
    """A table that is too wide for one line has a dotted key for each of its entries."""
    for name, value in table.items():
        key = within + _key(name)
        if isinstance(value, Mapping) and value and len(f"{key} = {_inline(value)}") > _WIDTH:
            yield from _entries(value, f"{key}.")
        else:
            yield key, value


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_key(key)} = {_inline(inner)}" for key, inner in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, float) and value.is_integer() and abs(value) < _LARGEST_WHOLE:
        return f"{int(value):_}" if abs(value) >= _SPACED_FROM else str(int(value))
    return tomli_w.dumps({"key": value}).removeprefix("key = ").removesuffix("\n")


def _key(name: str) -> str:
    return tomli_w.dumps({name: 0}).removesuffix(" = 0\n")
