"""Settings in words, one to a line, so that two sets can be laid side by side."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from models.formats import DATE, counted, plain_number
from models.scheme.basis import Basis
from models.scheme.groups import Band
from models.scheme.job import Job
from models.scheme.mortality.improvement_models import ImprovementModel
from models.scheme.setting import Setting
from models.scheme.settings import Settings

Place = tuple[str, ...]
# Where the setting is, ending in its label; and its value.
Lines = dict[Place, str]
_WORDS = {"where": "Who is in it", "married": "Proportion married", "blend": "Proposal", "previous": "Last valuation"}


def basis_lines(job: Job, basis: Basis) -> Lines:
    """With the groups and benefits that it uses, whether its own or the scheme's."""
    names = {group.name.casefold(): group.name for group in job.groups_of(basis)}
    whole = basis.changed(
        groups=job.groups_of(basis),
        benefits=job.benefits_of(basis),
        mortality={names[name.casefold()]: held for name, held in basis.mortality.items()},
    )
    return dict(_lines(whole, ()))


def job_lines(job: Job, basis: Basis, in_full: Collection[str]) -> Lines:
    """`basis` comes first, under no name, so that it meets its opposite number.

    The others go by their names, and are only mentioned unless they are wanted `in_full`.
    """
    lines = {("Basis", *place): text for place, text in basis_lines(job, basis).items()}
    for section, held in job:
        if section == "corrections":
            lines["Members", "Corrections"] = counted(len(held), "correction")
        elif section not in ("bases", "groups", "benefits"):
            lines |= _lines(held, (_words(section),))
    for key, named in (("basis", job.headline), ("comparison", job.comparison)):
        lines["Scheme", job.scheme.setting(key).label] = named.name if named else "None"
    for other in job.bases:
        if other is not basis:
            lines[(f'Other basis "{other.name}"',)] = "Held"
        if other is not basis and other.name in in_full:
            lines |= {(f'Other basis "{other.name}"', *place): text for place, text in basis_lines(job, other).items()}
    return lines


def _lines(held: Any, place: Place) -> Iterator[tuple[Place, str]]:
    if isinstance(held, Settings):
        yield from _settings_lines(held, place)
    elif isinstance(held, Mapping):
        for key, inner in held.items():
            yield from _lines(inner, (*place, _words(key) if key.islower() else key))
    elif isinstance(held, tuple) and held and isinstance(held[0], Settings):
        names = [getattr(inner, "name", None) for inner in held]
        if None in names or len(set(names)) < len(names):
            names = [f"Number {number}" for number in range(1, len(held) + 1)]
        elif len(names) > 1:
            yield (*place, "In order"), _text(tuple(names))
        for name, inner in zip(names, held, strict=True):
            yield from _lines(inner, (*place, str(name)))
    elif held is not None and held != ():
        yield place, _text(held)


def _settings_lines(held: Settings, place: Place) -> Iterator[tuple[Place, str]]:
    declared: dict[str, Setting] = dict(held.declared())
    labels = [setting.label for setting in declared.values()]
    for key, inner in held:
        if setting := declared.get(key):
            label = setting.label if labels.count(setting.label) == 1 else f"{setting.label} ({_words(key).lower()})"
            yield (*place, label), setting.show(inner)
        elif isinstance(held, ImprovementModel) and key == "model":
            yield (*place, "Model"), held.label
        else:
            yield from _lines(inner, (*place, _words(key)))


def _words(key: str) -> str:
    return _WORDS.get(key) or key.replace("_", " ").capitalize()


def _text(held: Any) -> str:
    if isinstance(held, Band):
        ends = (("from", held.start), ("below", held.below))
        return ", ".join(f"{word} {_text(end)}" for word, end in ends if end is not None)
    if isinstance(held, tuple):
        return ", ".join(map(_text, held))
    return plain_number(held) if isinstance(held, float) else DATE.show(held)
