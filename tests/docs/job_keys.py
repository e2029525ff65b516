"""Writes docs/job-keys.md from the declared settings. Run it as `python -m tests.docs.job_keys`."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from models.scheme.job import Job
from models.scheme.schedule import Schedule
from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings

PAGE = Path(__file__).parents[2] / "docs" / "job-keys.md"

_INTRODUCTION = """\
# Job-file keys

<!-- Generated from the settings by `python -m tests.docs.job_keys`. Change them, not this page. -->

Every key that a [job file](job-file.md) may hold. NAME stands for a name of your own, such as a group's. A percentage
is written `0.04` or `"4%"`."""
_HEADINGS = "| Key | Meaning | Value | Default |\n|---|---|---|---|"
_KINDS = {Kind.WHOLE: "whole number", Kind.PERCENT: "percentage", Kind.SWITCH: "`true` or `false`"}


@dataclass(frozen=True)
class Section:
    path: tuple[str, ...]
    settings: type[Settings]
    repeats: bool = False

    @property
    def title(self) -> str:
        name = ".".join(self.path)
        return f"`[[{name}]]`" if self.repeats else f"`[{name}]`"


def reference(root: type[Settings]) -> str:
    return "\n\n".join([_INTRODUCTION, *_describe(Section((), root), {})]) + "\n"


def _describe(section: Section, described: dict[type[Settings], Section]) -> Iterator[str]:
    """A section's table, then those of the sections inside it. Settings used in two places are listed in the first."""
    heading = f"## {section.title.strip('`') if section.path else 'Sections'}"
    if section.settings in described:
        yield f"{heading}\n\nThe same keys as {described[section.settings].title}."
        return
    described[section.settings] = section
    inner: list[Section] = []
    tables = []
    for variant in _variants(section.settings):
        rows, declared = [_HEADINGS], dict(variant.declared())
        for key, field in variant.model_fields.items():
            if field.exclude:
                continue
            sections = list(_sections_in(field.annotation, (*section.path, key)))
            inner += [each for each in sections if each not in inner]
            meaning, value = _in_words(declared[key]) if key in declared else _undeclared(field, variant, sections)
            rows.append(f"| `{key}` | {meaning} | {value} | {_default(field)} |")
        tables.append("\n".join(rows))
    yield "\n\n".join([heading, *(["One of these:"] if len(tables) > 1 else []), *tables])
    for each in inner:
        yield from _describe(each, described)


def _variants(settings: type[Settings]) -> list[type[Settings]]:
    """A class with subclasses stands for any one of them."""
    return [variant for subclass in settings.__subclasses__() for variant in _variants(subclass)] or [settings]


def _sections_in(annotation: Any, path: tuple[str, ...]) -> Iterator[Section]:
    """The settings that a field holds, through any optionals, lists and tables of names."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is None and isinstance(annotation, type) and issubclass(annotation, Settings):
        yield Section(path, annotation)
    elif origin in (Mapping, dict):
        yield from _sections_in(arguments[1], (*path, "NAME"))
    elif origin in (tuple, list):
        yield from (replace(section, repeats=True) for section in _sections_in(arguments[0], path))
    else:
        for argument in arguments:
            yield from _sections_in(argument, path)


def _in_words(setting: Setting) -> tuple[str, str]:
    meaning = f"{setting.label}. {setting.help}".strip()
    if setting.choices:
        return meaning, ", ".join(map(_as_toml, setting.choices))
    if setting.columns:
        return meaning, f"`{{ {setting.columns[0].label.lower()} = {setting.columns[1].label.lower()}, … }}`"
    limits = [
        f"{word} {setting.show_number(limit)}"
        for word, limit in (("from", setting.low), ("to", setting.high))
        if math.isfinite(limit)
    ]
    kind = _KINDS.get(setting.kind, setting.kind.name.lower())
    return meaning, " ".join([kind, *limits, setting.unit]).strip()


def _undeclared(field: FieldInfo, owner: type[Settings], sections: list[Section]) -> tuple[str, str]:
    """A field with no Setting holds sections, names a variant, or has a form of its own."""
    if sections:
        return f"See {sections[0].title} below.", "list of sections" if sections[0].repeats else "section"
    if get_origin(field.annotation) is Literal:
        return f"{getattr(owner, 'label', owner.__name__)}.", ", ".join(map(_as_toml, get_args(field.annotation)))
    return "See [Job files](job-file.md).", "table" if get_origin(field.annotation) in (Mapping, dict) else "list"


def _default(field: FieldInfo) -> str:
    if field.is_required() or get_origin(field.annotation) is Literal:
        return "required"
    default = field.get_default(call_default_factory=True)
    if isinstance(default, Settings):
        default = default.model_dump(exclude_none=True)
    if isinstance(default, Schedule):
        default = default.as_table()
    return "optional" if default in (None, (), {}) else _as_toml(default)


def _as_toml(value: Any) -> str:
    return f"`{_toml(value)}`"


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{key} = {_toml(item)}' for key, item in value.items())} }}"
    return json.dumps(value, ensure_ascii=False, default=str).removesuffix(".0")


if __name__ == "__main__":
    PAGE.write_text(reference(Job), encoding="utf-8")
